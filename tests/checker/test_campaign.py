"""A short run of the forger, and the proof that it and its oracle can tell true from false."""

import random
from fractions import Fraction
from math import inf

import pytest

from certrules.statements import optimum
from checker import campaign
from checker.by_weights import SmallData, number, some_selection_is_below
from checker.samples import bound, case, check, table


def test_no_accepted_mutant_is_false():
    counts, false = campaign.run(2000, seed=0)
    assert not false
    assert counts["accepted"] >= counts["mutants"] / 10
    assert min(counts[f"accepted with changed {part}"] for part in campaign.CHANGES) >= 50
    assert counts["accepted with a refutation"] >= 20


def unless(cause):
    """`need`, but for one rule."""
    need = optimum.need
    return lambda condition, why: need(condition or cause in why, why)


FAULTS = {
    "no walk": (optimum.CandidateWalk, "flats_within", lambda *_: None),
    "no trees": (optimum.Trees, "refute", lambda *_: None),
    "any direction": (optimum, "need", unless("is 0 on the whole flat")),
    "any budget": (optimum, "need", unless("more rows than the budget")),
    "any rank": (optimum, "need", unless("do not span")),
    "no balance": (optimum, "need", unless("do not balance")),
}


@pytest.mark.parametrize("name", FAULTS)
def test_the_forger_gets_past_a_checker_that_lacks_a_rule(name, monkeypatch):
    monkeypatch.setattr(*FAULTS[name])
    _, false = campaign.run(20_000, seed=0, stop_at_first=True)
    assert false


def is_the_infimum(item, budget, full_rank, value):
    """By z3: no selection is below the value, and some selection is below a little more."""
    if value == inf:
        return not some_selection_is_below(item, budget, full_rank, 10**9)
    ends = (value, value + Fraction(1, 10**6))
    return [some_selection_is_below(item, budget, full_rank, end) for end in ends] == [False, True]


@pytest.mark.parametrize("seed", range(25))
def test_the_checker_the_quick_oracle_and_the_definition_agree(seed):
    honest = campaign.honest_case(random.Random(seed))
    (s,) = honest["statements"]
    assert check(honest)
    assert SmallData(honest["data"]).optimum(s["budget"], s["full_rank"]) == number(s["value"])
    assert is_the_infimum(honest["data"], s["budget"], s["full_rank"], number(s["value"]))


def test_the_definition_confirms_a_block_instance_in_dimension_3():
    blocks = table("1 0 0 11; 0 1 0 21; -1 -1 0 -29; 0 0 1 11; 0 0 -1 -9", masses=["2", "2", "2", "9", "9"])
    assert check(case(bound(blocks, 4, "3/2"), data=blocks))
    assert is_the_infimum(blocks, 4, False, Fraction(3, 2))
