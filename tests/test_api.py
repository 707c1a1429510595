import dataclasses
import math
import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy
from hypothesis import HealthCheck, given, settings

import riskratio
from examples import ROOT, dataset
from program import certified, run, save
from riskratio import Dataset, InputError

CROSS = [[1, 0, 11], [1, 0, 9], [0, 1, 21], [0, 1, 19]]
FAMILY = ROOT / "instances" / "coupled-family.toml"


def results(data):
    return {
        ("optimum", "-n", 3): riskratio.optimum(data, 3),
        ("select", "-n", 3): riskratio.select(data, 3),
        ("evaluate", "--rows", "0,2"): riskratio.evaluate(data, [0, 2]),
        ("inspect", "--circuits", "--anchors", 2): riskratio.inspect(data, circuits=True, anchors=2),
    }


def leaves(value):
    return [leaf for part in value for leaf in leaves(part)] if isinstance(value, tuple) else [value]


def test_every_public_name_loads_and_is_documented():
    manual = (ROOT / "docs" / "library.md").read_text()
    for name in riskratio.__all__:
        assert name == "__version__" or getattr(riskratio, name).__name__ == name
        assert f"`{name}" in manual
    assert not hasattr(riskratio, "optimise")


def test_help_gives_each_command_a_whole_sentence(cli):
    run = cli("--help")
    summaries = run.stdout.partition("Commands:\n")[2].splitlines()
    assert (run.returncode, len(summaries)) == (0, 14)
    assert [line for line in summaries if line.endswith("...") or not line.endswith(".")] == []


def test_the_version_is_that_of_the_package(cli):
    built = subprocess.check_output([sys.executable, "-m", "hatchling", "version"], cwd=ROOT, text=True)
    assert cli("--version").stdout == f"riskratio {built.strip()}\n"


def test_help_loads_nothing_heavy():
    code = "import sys, riskratio.cli.main as m; m.build_app(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.split()
    assert "riskratio.cli.optimum" in loaded
    assert not {"flint", "numpy", "hypothesis", "sympy", "cryptography"} & set(loaded)


@pytest.mark.parametrize(
    "convert",
    [
        list,
        dataset,
        Dataset,
        np.array,
        sympy.Matrix,
        pd.DataFrame,
        lambda rows: np.array(rows, np.float32),
        lambda rows: [[str(x) for x in row] for row in rows],
        lambda rows: Dataset([row[:2] for row in rows], [Decimal(row[2]) for row in rows]),
        lambda rows: Dataset(pd.DataFrame(rows, columns=["a", "b", "y"])[["y", "a", "b"]], "y"),
    ],
)
def test_every_form_of_data_gives_the_same_results(convert):
    assert results(convert(CROSS)) == results(Dataset(CROSS))
    assert riskratio.optimum(convert(CROSS), np.int64(3)).ratio == Fraction(3, 2)


def test_results_have_the_keys_of_the_commands_and_no_flint_numbers(tmp_path):
    path = save(tmp_path, CROSS)
    for (command, *flags), result in results(path).items():
        assert list(run(command, path, *flags, "--json").json) == list(dataclasses.asdict(result))
        found = leaves(dataclasses.astuple(result))
        decimals = {float} if command == "select" else set()
        assert {type(x) for x in found if x != math.inf} <= {Fraction, int, bool, str, type(None)} | decimals
        with pytest.raises(dataclasses.FrozenInstanceError):
            result.rows = ()
        copy = pickle.loads(pickle.dumps(result))
        assert copy == result
        copy.save_certificate(tmp_path / "c.json")
        assert certified(tmp_path / "c.json")


@settings(
    max_examples=8, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
@given(riskratio.strategies.datasets(2))
def test_drawn_datasets_are_public_datasets(data):
    assert isinstance(data, Dataset)
    assert riskratio.optimum(data, 3).ratio <= riskratio.select(data, 3).ratio <= 1 + riskratio.gamma(2, 1)


def test_a_dataset_gives_fractions():
    data = Dataset([[1], [1]], [0.1, "2/5"], masses=[2, 1])
    assert (data.size, data.dim, data.rank) == (2, 1, 1)
    values = leaves((data.features, data.labels, data.masses, data.minimizer, data.loss, data.gradients))
    assert {type(x) for x in values} == {Fraction}
    assert " ".join(map(str, values)) == "1 1 1/10 2/5 2/3 1/3 1/5 1/50 -1/10 1/5"


def test_the_metric_breaks_ties():
    rows = [[1, 1, 3], [1, 0, 0]]
    assert riskratio.evaluate(Dataset(rows, metric=np.diag([1, 2])), [0]).output == (2, 1)
    assert riskratio.evaluate(rows, [0]).ratio == math.inf


def test_an_irrational_turns_into_sympy_and_float():
    ratio = riskratio.evaluate(CROSS, np.array([0, 1, 3]), [sympy.sqrt(2), sympy.Integer(1), 1.0]).ratio
    assert isinstance(ratio, riskratio.Surd)
    assert sympy.sympify(ratio) == 10 - 6 * sympy.sqrt(2)
    assert float(ratio) == pytest.approx(10 - 6 * 2**0.5)
    assert -math.inf < Fraction(3, 2) < ratio < math.inf
    assert ratio != math.inf


def test_a_function_of_the_parameter_turns_into_sympy():
    family, rho = riskratio.read_instance(FAMILY, case="0<rho<1"), sympy.Symbol("rho")
    best = riskratio.optimum(family, 4)
    assert sympy.sympify(best.ratio) == (12 + 3 * rho**2) / (8 + 3 * rho**2)
    assert sympy.sympify(family.features[0][0] / 3) == 4 / (3 * rho)
    with pytest.raises(InputError, match="parameter"):
        riskratio.evaluate(CROSS, [0], [best.ratio])


def test_a_result_with_huge_numbers_can_be_printed():
    assert len(repr(riskratio.evaluate([[3, "1e5000"], [1, 0], [1, 1]], [0]))) < 200


def test_bounds_at_the_time_limit():
    best = riskratio.optimum(CROSS, 3, time_limit=0)
    assert (best.ratio, best.attained) == (None, None)
    assert best.lower <= Fraction(3, 2) < best.upper == best.weights_ratio
    assert riskratio.optimum(CROSS, 3, time_limit=math.inf).ratio == Fraction(3, 2)


def test_a_certificate_spares_the_input_and_needs_a_true_result(tmp_path):
    path = save(tmp_path, CROSS)
    best = riskratio.optimum(riskratio.read_table(path), 3)
    with pytest.raises(InputError, match="it is an input"):
        best.save_certificate(path)
    with pytest.raises(InputError, match="no certificate"):
        dataclasses.replace(best, ratio=Fraction(1)).save_certificate(tmp_path / "c.json")
    assert list(tmp_path.iterdir()) == [path]


def test_verify_and_audit_can_fail(tmp_path):
    out, wrong = tmp_path / "out", tmp_path / "wrong.toml"
    assert riskratio.verify(FAMILY, out=out)
    [file] = riskratio.audit(out, allowed_signers=out / "allowed_signers").files
    assert (file.mathematics, file.signatures, file.manifest) == ("accepted", "good", "listed")
    assert riskratio.audit(out).files[0].signatures == "unknown"
    wrong.write_text(FAMILY.read_text().replace("(12 + 3", "(13 + 3"))
    verdict = riskratio.verify(wrong, out=out)
    assert not verdict
    assert {claim.id.partition("[")[0] for claim in verdict.claims if not claim.holds} == {"coupled5.optimum"}
    assert not riskratio.audit(out)
    assert riskratio.audit(out).faults["mathematics"]


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: riskratio.optimum(CROSS, 2.0), "budget must be an integer"),
        (lambda: riskratio.optimum(CROSS, True), "budget must be an integer"),
        (lambda: riskratio.optimum(CROSS, -(10**5000)), "budget must be an integer"),
        (lambda: riskratio.optimum(CROSS, 2, full_rank="no"), "full_rank must be True or False"),
        (lambda: riskratio.optimum(CROSS, 2, time_limit="1"), "time_limit must be"),
        (lambda: riskratio.optimum(CROSS, 2, tolerance=math.nan), "tolerance: "),
        (lambda: riskratio.optimum(None, 2), "data: "),
        (lambda: riskratio.optimum([[1, math.nan]], 2), "data: row 0, column 1"),
        (lambda: riskratio.optimum("absent.csv", 2), "absent.csv"),
        (lambda: riskratio.optimum("absent.toml", 2), "absent.toml"),
        (lambda: riskratio.select(CROSS, 3, method=1), "method must be one of"),
        (lambda: riskratio.evaluate(CROSS, 0), "rows must be a list"),
        (lambda: riskratio.evaluate(CROSS, []), "rows: "),
        (lambda: riskratio.evaluate(CROSS, [True, False]), "each of rows"),
        (lambda: riskratio.evaluate(CROSS, [0, 1], "12"), "weights must be a list"),
        (lambda: riskratio.evaluate(CROSS, [0, 1], {0: 1, 1: 2}), "weights must be a list"),
        (lambda: riskratio.evaluate(CROSS, [0], [None]), "weights: "),
        (lambda: riskratio.inspect(CROSS, anchors=True), "anchors must be an integer"),
        (lambda: riskratio.inspect([[1, 1]], planes=True), "undefined"),
        (lambda: riskratio.gamma(3, -1), "k must be"),
        (lambda: riskratio.gamma(10**9, 1), "limit"),
        (lambda: riskratio.read_table(3), "path must be a path"),
        (lambda: riskratio.read_table("a.csv", delimiter=9), "delimiter must be a string"),
        (lambda: riskratio.verify([FAMILY]), "each path must be"),
        (lambda: Dataset(CROSS, metric=[[1, 0], [0, -1]]), "metric is not positive definite"),
        (lambda: Dataset(CROSS, metric=[1, 1]), "each row of metric"),
    ],
)
def test_a_bad_argument_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
