"""A program written against commit 414475c, using each public name. Add to it, and never weaken it."""

import dataclasses
import math
from fractions import Fraction

import numpy
import pytest
import sympy
from hypothesis import find

import riskratio
from examples import ROOT
from riskratio import strategies

STORED = ROOT / "tests/release/stored/1"
ROWS = [[1, 0, 11], [1, 0, 9], [0, 1, 21], [0, 1, 19]]
NAMES = """Dataset Evaluation InputError Inspection LimitError Optimum ProofError RiskRatioError Selection
SignError Surd __version__ audit evaluate gamma inspect lemma optimum read_instance read_table search select
verify"""
FIELDS = {
    "Optimum": "budget full_rank ratio lower upper attained rows weights weights_ratio",
    "Selection": "budget rows weights ratio guarantee method branch ratio_with_doubles",
    "Evaluation": "rows weights output ratio",
    "Inspection": "size dim rank minimizer loss circuits anchors planes",
}


def test_each_name_is_still_public():
    assert set(NAMES.split()) <= set(riskratio.__all__)
    assert all(getattr(riskratio, name) for name in riskratio.__all__)


@pytest.mark.parametrize("name", FIELDS)
def test_a_result_is_still_built_from_its_fields(name):
    fields = FIELDS[name].split()
    result = getattr(riskratio, name)(*range(len(fields)))
    assert [getattr(result, field) for field in fields] == list(range(len(fields)))
    assert dataclasses.replace(result) == result


def test_a_dataset():
    data = riskratio.Dataset(
        {"a": [1, 2], "b": [7, 7], "y": [0.1, "1/5"], "m": [1, 3]},
        labels="y",
        masses="m",
        features=["a"],
        intercept=True,
        metric=[[1, 0], [0, 2]],
    )
    assert (data.size, data.dim, data.rank, data.loss) == (2, 2, 2, 0)
    assert data.features == ((1, 1), (1, 2)) and data.labels == (Fraction(1, 10), Fraction(1, 5))
    assert data.masses == (Fraction(1, 4), Fraction(3, 4)) and data.minimizer == (0, Fraction(1, 10))
    assert data.residuals == (0, 0) and data.gradients == ((0, 0), (0, 0))
    assert data.feature_names[1] == "a" and isinstance(data.notices, tuple)
    assert riskratio.Dataset(table=numpy.array([[1.0], [1.0]]), labels=[1, 2]).minimizer == (Fraction(3, 2),)


def test_a_table_with_every_option(tmp_path):
    (tmp_path / "t.txt").write_text("title\ny;é;b;m\n1,5;1;9;1\n2,5;1;9;3\n", "latin-1")
    data = riskratio.read_table(
        path=tmp_path / "t.txt",
        label="y",
        features=["é"],
        mass="m",
        intercept=False,
        delimiter="semicolon",
        decimal="comma",
        header=True,
        encoding="latin-1",
        skip=1,
    )
    assert data.minimizer == (Fraction(9, 4),)


def test_numbers():
    root = riskratio.Dataset([[1, "sqrt(2)"]]).labels[0]
    assert isinstance(root, riskratio.Surd) and str(root + 1) == "1 + sqrt(2)"
    assert 1 < root < Fraction(3, 2) and float(root) == math.sqrt(2)
    assert root * root == 2
    assert sympy.sympify(1 / root) == sympy.sqrt(2) / 2
    assert riskratio.optimum(ROWS, 1, full_rank=True).ratio == math.inf


def test_a_parameter():
    data = riskratio.read_instance(path=STORED / "instance.toml", case="parameter")
    ratio = riskratio.optimum(data, 3).ratio
    assert sympy.expand(sympy.sympify(ratio)) == 1 + sympy.Symbol("c") ** 2 / 2
    assert 1 < ratio < 2 and str(2 * ratio - 2) == "c^2"
    with pytest.raises(riskratio.SignError):
        bool(ratio < Fraction(17, 16))


def test_the_four_results(tmp_path):
    best = riskratio.optimum(data=ROWS, budget=3, full_rank=True, time_limit=600, tolerance="1e-3")
    assert best.ratio == best.lower == best.upper == best.weights_ratio == Fraction(3, 2) and best.attained
    chosen = riskratio.select(data=ROWS, budget=3, method="endpoint")
    assert chosen.ratio == chosen.guarantee == chosen.ratio_with_doubles == Fraction(3, 2)
    own = riskratio.evaluate(data=ROWS, rows=[0, 2], weights=[1, 2])
    assert (own.output, own.ratio) == ((11, 21), 2)
    fit = riskratio.inspect(data=ROWS, circuits=True, anchors=2, planes=True)
    assert (fit.circuits, fit.planes, dict(fit.anchors)[0, 2]) == (((0, 1), (2, 3)), (), 1)
    assert (fit.anchors[0].rows, fit.anchors[0].cost) == ((0, 1), math.inf)
    for number, result in enumerate([best, chosen, own, fit]):
        result.save_certificate(path=tmp_path / f"{number}.json", key=None)
    audit = riskratio.audit(path=tmp_path, allowed_signers=tmp_path / "allowed_signers")
    assert audit and audit.holds and audit.faults == {"mathematics": [], "signatures": [], "manifest": []}
    assert [(f.file, f.mathematics, f.reason, f.signatures, f.manifest) for f in audit.files] == [
        (f"{number}.json", "accepted", None, "good", "listed") for number in range(4)
    ]


@pytest.mark.parametrize(
    ("method", "dim", "budget"),
    [("three-four", 3, 4), ("four-five", 4, 5), ("blocks", 3, 4), ("upper-half", 4, 6), ("anchors", 3, 3)],
)
def test_each_method(method, dim, budget):
    rows = [[*(int(i == j) for j in range(dim)), label] for i in range(dim) for label in (9, 11)]
    result = riskratio.select(rows, budget, method=method)
    assert result.method == method and result.ratio == 3 - Fraction(budget, dim) <= result.guarantee


def test_gamma_and_verify(tmp_path):
    assert riskratio.gamma(d=5, k=1) == Fraction(6, 5)
    result = riskratio.verify(STORED / "instance.toml", out=tmp_path, key=None)
    assert result and (result.holds, result.refused, result.differences) == (True, {}, None)
    claim = result.claims[0]
    assert (claim.id, claim.holds, claim.printed, claim.computed) == ("best", True, "3/2", "3/2")
    assert (claim.scope, claim.relation, claim.where) == ("instance", "=", "")
    assert (claim.file, claim.reason) == ("instance.toml", None) and (tmp_path / "instance.json").is_file()


def test_search(tmp_path):
    states = []
    result = riskratio.search(
        dim=2,
        budget=3,
        seconds=600,
        tasks=1,
        seed=1,
        bound="5/4",
        rays=[[1, 0], [-1, 0], [0, 1], [0, -1]],
        out=tmp_path,
        workers=1,
        scheduler=None,
        key=None,
        progress=states.append,
    )
    assert (result.best, result.bound, result.exceeds) == (Fraction(3, 2), Fraction(5, 4), True)
    assert result.block.ratio == result.best and result.block.estimate > 1.49 and result.coupled is None
    assert (result.instance, result.certificate) == (result.block.instance, result.block.certificate)
    assert result.instance.is_file() and result.certificate.is_file() and result.journal.is_file()
    assert result.tasks == 1 and result.configurations >= 1 and result.seconds >= 0 and states


@pytest.mark.parametrize(
    ("strategy", "dim"),
    [
        (lambda: strategies.datasets(dim=2), 2),
        (lambda: strategies.positive_bases(dim=3, shape=(2, 1), max_extras=1), 3),
        (lambda: strategies.block_systems(dim=3, shape=(2, 1)), 3),
        (lambda: strategies.rectangles(crosses=2), 4),
        (lambda: strategies.boundary_layers(dim=3), 3),
        (lambda: strategies.disguises(base=strategies.block_systems(2)), 2),
        (
            lambda: strategies.extensions(
                base=strategies.block_systems(2), repeated=True, parallel=True, fitted=True, featureless=True
            ),
            2,
        ),
    ],
)
def test_each_strategy(strategy, dim):
    data = find(strategy(), lambda _: True)
    assert isinstance(data, riskratio.Dataset) and data.dim == dim


def test_the_errors():
    assert issubclass(riskratio.InputError, riskratio.RiskRatioError | ValueError)
    assert issubclass(riskratio.SignError, riskratio.InputError)
    assert issubclass(riskratio.ProofError, riskratio.RiskRatioError)
    with pytest.raises(ValueError, match="budget"):
        riskratio.optimum(ROWS, 0)
    with pytest.raises(riskratio.LimitError) as caught:
        riskratio.gamma(10**7, 1)
    assert isinstance(caught.value, riskratio.InputError)
