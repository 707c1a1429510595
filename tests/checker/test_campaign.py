"""A short run of the forger, and the proof that it and its oracle can tell true from false."""

import random
from fractions import Fraction
from math import inf

import pytest

from certrules import data, roots
from certrules.linear import identity
from certrules.scalars import functions, symbols
from certrules.statements import arithmetic, optimum
from certrules.statements.kinds import KINDS
from checker import campaign, forging_optima, honest
from checker.by_weights import SmallData, number, some_selection_is_below
from checker.samples import bound, case, check, table

pytestmark = pytest.mark.slow


def test_no_accepted_mutant_of_an_optimum_is_false():
    counts, false = campaign.run("optimum", 1000, seed=0)
    assert not false
    assert counts["accepted"] >= counts["mutants"] / 10
    assert min(counts[f"accepted with changed {part}"] for part in forging_optima.CHANGES) >= 25
    assert counts["accepted with a refutation"] >= 10


@pytest.mark.parametrize(
    ("family", "trait"),
    [
        ("other kinds", "the kind circuits"),
        ("fields", "a key field"),
        ("pieces", "several pieces"),
        ("quotients", "a key nonzero"),
    ],
)
def test_no_accepted_mutant_is_false(family, trait):
    counts, false = campaign.run(family, 600, seed=0)
    assert not false
    assert counts["accepted"] >= counts["mutants"] / 10 and counts[f"accepted with {trait}"]


def test_the_families_have_every_kind():
    assert {*honest.KINDS, "optimum", "lower-bound", "root"} == set(KINDS)


def unless(module, cause):
    """A module's `need`, but for one rule."""
    need = module.need
    return module, "need", lambda condition, why, *more: need(condition or cause in why, why, *more)


def assume_more(ring, polynomials, assume=symbols.Symbols.assume_nonzero):
    """As version 1 does, take each single symbol as not 0."""
    assume(ring, [*polynomials, *ring.each])


def ignore_the_metric(metric, dim, invert=data.inverse_of_metric):
    return identity(len(invert(metric, dim)))


FAULTS = {
    "no walk": ("optimum", optimum.CandidateWalk, "flats_within", lambda *_: None),
    "no trees": ("optimum", optimum.Trees, "refute", lambda *_: None),
    "any direction": ("optimum", *unless(optimum, "is 0 on the whole flat")),
    "any budget": ("optimum", *unless(optimum, "more rows than the budget")),
    "any rank": ("optimum", *unless(optimum, "do not span")),
    "no balance": ("optimum", *unless(optimum, "do not balance")),
    "any point": ("other kinds", *unless(arithmetic, "the point is not feasible")),
    "no metric": ("other kinds", data, "inverse_of_metric", ignore_the_metric),
    "any angle": ("fields", *unless(roots, "of another angle")),
    "any radical": ("fields", *unless(roots, "the power of the witness")),
    "no zeros": ("pieces", functions, "count_zeros", lambda *_: 0),
    "any divisor": ("quotients", symbols.Symbols, "assume_nonzero", assume_more),
}


@pytest.mark.parametrize("name", FAULTS)
def test_the_forger_gets_past_a_checker_that_lacks_a_rule(name, monkeypatch):
    family, *fault = FAULTS[name]
    monkeypatch.setattr(*fault)
    _, false = campaign.run(family, 20_000, seed=0, stop_at_first=True)
    assert false


def is_the_infimum(item, budget, full_rank, value):
    """By z3: no selection is below the value, and some selection is below a little more."""
    if value == inf:
        return not some_selection_is_below(item, budget, full_rank, 10**9)
    ends = (value, value + Fraction(1, 10**6))
    return [some_selection_is_below(item, budget, full_rank, end) for end in ends] == [False, True]


@pytest.mark.parametrize("seed", range(25))
def test_the_checker_the_quick_oracle_and_the_definition_agree(seed):
    original = forging_optima.honest_case(random.Random(seed))
    (s,) = original["statements"]
    assert check(original)
    assert SmallData(original["data"]).optimum(s["budget"], s["full_rank"]) == number(s["value"])
    assert is_the_infimum(original["data"], s["budget"], s["full_rank"], number(s["value"]))


def test_the_definition_confirms_a_block_instance_in_dimension_3():
    blocks = table("1 0 0 11; 0 1 0 21; -1 -1 0 -29; 0 0 1 11; 0 0 -1 -9", masses=["2", "2", "2", "9", "9"])
    assert check(case(bound(blocks, 4, "3/2"), data=blocks))
    assert is_the_infimum(blocks, 4, False, Fraction(3, 2))
