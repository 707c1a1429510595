import json

import pytest
from flint import fmpq

import certcheck
from examples import EXPECTED, case, dataset
from riskratio.certificates.document import dataset_certificate
from riskratio.claims.statements import optimum_statements
from riskratio.errors import InputError, SignError
from riskratio.exact.numbers.rational_functions import Parameter
from riskratio.exact.numbers.scalars import INF
from riskratio.exact.numbers.surds import sqrt
from riskratio.exact.numbers.zeros import Interval
from riskratio.optima import flats
from riskratio.optima import optimum as module
from riskratio.optima.optimum import optimum
from riskratio.regression.constructions import cross_polytope, simplex_blocks
from riskratio.regression.learner import risk_ratio


def certified(data, found):
    raw = dataset_certificate("test", data, optimum_statements(data, found))
    assert certcheck.check_bytes(raw)
    return json.loads(raw)["cases"][0]["statements"]


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_both_optima_of_each_example(row):
    data, budget = case(row["file"]), int(row["budget"])
    for full_rank, key in (False, "optimum"), (True, "full_rank_optimum"):
        found = optimum(data, budget, full_rank=full_rank)
        assert str(found.ratio) == certified(data, found)[0]["value"] == row[key]


def test_the_same_optima_when_hyperplanes_are_too_many_to_list(monkeypatch):
    expected = [optimum(case(row["file"]), int(row["budget"])) for row in EXPECTED[::3]]
    monkeypatch.setattr(flats, "_LISTED", 0)
    for row, listed in zip(EXPECTED[::3], expected, strict=True):
        data = case(row["file"])
        found = optimum(data, listed.budget)
        assert (certified(data, found)[0]["value"], found.attained) == (row["optimum"], listed.attained)


@pytest.mark.parametrize("steps", [0, 25])
def test_the_same_optima_when_a_selector_joins_in(monkeypatch, steps):
    expected = [optimum(case(row["file"]), int(row["budget"])) for row in EXPECTED]
    monkeypatch.setattr(module, "_EASY_STEPS", steps)
    for row, alone in zip(EXPECTED, expected, strict=True):
        found = optimum(case(row["file"]), alone.budget)
        assert (str(found.ratio), found.attained) == (row["optimum"], alone.attained)


@pytest.mark.parametrize("tolerance", [fmpq(1, 10**6), fmpq(1, 10**60)])
def test_an_optimum_that_is_only_approached(tolerance):
    data = case("4d-unattained.csv")
    found = optimum(data, 5, tolerance=tolerance)
    assert found.attained is False
    assert 0 < risk_ratio(data, found.selection) - fmpq(7897, 7872) <= tolerance


def test_weights_shed_the_square_roots_that_they_do_not_need():
    found = optimum(simplex_blocks((2, 1), fmpq(10)), 4)
    assert found.selection.weights == (fmpq(1, 4),) * 4


def test_irrational_features():
    root = sqrt(fmpq(2))
    data = dataset([(1, root, 1), (-1, 0, 1), (0, -root, 1), (root, 1, 0)])
    assert [certified(data, optimum(data, n))[0]["kind"] for n in (1, 2, 3)] == ["optimum"] * 3


@pytest.mark.parametrize(
    ("rows", "budget", "ratio"),
    [
        ([(0, 0, 1), (0, 0, 2)], 1, 1),
        ([(0, 1), (1, 1), (1, -1)], 1, 1),
        ([(1, 0, 1), (0, 1, 1)], 1, INF),
        ([(1, 0, 1), (0, 1, 0)], 1, 1),
        ([(1, 1), (1, -1)], 10**9, 1),
    ],
)
def test_degenerate_data(rows, budget, ratio):
    data = dataset(rows)
    assert certified(data, optimum(data, budget))[0]["value"] == str(ratio)


def test_a_search_that_is_cut_short_gives_true_bounds(monkeypatch):
    data = simplex_blocks((2, 2, 1), fmpq(100))
    truth, lowers = optimum(data, 6).ratio, set()
    for limit in (0, 30, 100, 300, 600):
        clock = iter(range(10**9))
        monkeypatch.setattr(module.time, "monotonic", clock.__next__)
        found = optimum(data, 6, time_limit=limit)
        monkeypatch.undo()
        assert found.lower <= truth <= found.upper == risk_ratio(data, found.selection)
        if found.ratio is None:
            assert [each["kind"] for each in certified(data, found)] == ["lower-bound", "ratio"]
            lowers.add(found.lower)
    assert len(lowers) > 1


def test_a_parameter_whose_answer_changes_is_refused():
    t = Parameter("t", Interval(fmpq(0), fmpq(1))).variable()
    with pytest.raises(SignError, match="t = 1/2"):
        optimum(dataset([(t - fmpq(1, 2), 1), (t - fmpq(1, 2), -1)]), 1)
    with pytest.raises(SignError, match="c = 1"):
        optimum(cross_polytope(2, Parameter("c", Interval(fmpq(0), None)).variable()), 3)


@pytest.mark.parametrize("options", [{"budget": 0}, {"tolerance": fmpq(0)}, {"time_limit": float("nan")}])
def test_bad_options(options):
    with pytest.raises(InputError, match=r"must be|needs"):
        optimum(dataset([(1, 1)]), **{"budget": 1} | options)
