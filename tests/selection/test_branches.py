"""Each branch of the proofs, on a dataset made for it."""

import pytest

from examples import EXPECTED, case, vector
from riskratio.regression.learner import risk_ratio
from riskratio.selection.branches import PAPER_BRANCHES, REDUCTIONS
from riskratio.selection.select import select

BRANCH_CASES = [row for row in EXPECTED if row["branch"]]


def method_of(row):
    if row["branch"].startswith(("block-", "end-")):
        return "blocks" if row["branch"].startswith("block-") else "endpoint"
    return "three-four" if row["file"].startswith("3d") else "four-five"


@pytest.mark.parametrize("row", BRANCH_CASES, ids=lambda row: row["file"])
def test_takes_the_listed_branch(row):
    data, budget = case(row["file"]), int(row["budget"])
    found = select(data, budget, method_of(row))
    assert found.branch == row["branch"]
    assert vector(row["optimum"])[0] <= found.ratio == risk_ratio(data, found.selection) <= found.guarantee
    assert len(found.selection.rows) <= budget
    assert sum(found.selection.weights) == 1
    assert all(a > 0 for a in found.selection.weights)


def test_the_cases_reach_every_branch_of_the_paper():
    paths = [row["branch"].split("+") for row in BRANCH_CASES]
    assert {path[-1] for path in paths} == set(PAPER_BRANCHES)
    assert {step for path in paths for step in path[:-1]} <= set(REDUCTIONS)
