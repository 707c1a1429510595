"""What counts as a pass, and that a fault in the toolkit is noticed."""

from dataclasses import replace
from fractions import Fraction

import pytest
from flint import fmpq
from hypothesis import assume
from hypothesis import strategies as st

from riskratio import lemma
from riskratio.fuzzing.campaign import Entry
from riskratio.fuzzing.checks import reached, require
from riskratio.fuzzing.runner import Effort, run
from riskratio.fuzzing.statement import Statement
from riskratio.fuzzing.tallies import Approach, closer
from riskratio.lemmas import algorithms, common
from riskratio.lemmas.registry import STATEMENTS
from riskratio.regression.learner import normalized
from riskratio.strategies import positive_bases

NUMBERS = st.integers(0, 10**6)


def entry(statement, examples=30):
    return Entry(statement, tally=run(statement, "0", Effort(examples)), wanted=examples)


def own(check, strategy=NUMBERS, **fields):
    return Statement("own", "", {"n": strategy}, check, **fields)


def users(function, *strategies):
    return lemma(*strategies)(function).__statement__


def test_an_example_on_which_nothing_was_checked_does_not_count():
    found = entry(own(lambda n: None))
    assert (found.status, found.tally.met) == ("too few", 0)


def test_a_check_before_a_failed_premise_does_not_count():
    assert entry(own(lambda n: (require(True, ""), assume(False)))).tally.met == 0


@pytest.mark.parametrize(
    ("function", "strategy", "status"),
    [
        (lambda n: assume(n == 0), NUMBERS, "too few"),
        (lambda n: True, NUMBERS.filter(lambda n: str(n) == "none"), "too few"),
        (lambda n: True, st.nothing(), "too few"),
        (lambda n: True, st.integers(1, 3), "ok"),
        (lambda n: assume(n % 2), NUMBERS, "ok"),
    ],
)
def test_a_pass_needs_enough_examples(function, strategy, status):
    assert entry(users(function, strategy)).status == status


def test_a_branch_that_is_not_reached_is_no_pass():
    statement = own(
        lambda n: (require(True, ""), reached("left")), st.integers(0, 20), branches=("left", "right")
    )
    found = entry(statement)
    assert (found.status, found.tally.unreached(statement.branches)) == ("unreached", ["right"])


def test_a_control_passes_only_when_it_is_refuted():
    def control(check):
        return replace(entry(own(check, st.integers(0, 20), false=True)), control=True)

    assert control(lambda n: require(n < 20, "large")).passed
    assert control(lambda n: require(True, "")).status == "not refuted"
    crashed = control(lambda n: 1 / 0)
    assert (crashed.status, crashed.passed) == ("error", False)


def test_the_closest_value_is_reported():
    near = entry(users(lambda n: (Fraction(n, 7), 1), st.integers(0, 6))).tally.closest
    assert (near.value, near.bound, near.gap) == (fmpq(6, 7), 1, fmpq(1, 7))


def test_closeness_is_the_share_of_the_bound():
    trivial, idle, near = (Approach(fmpq(a), fmpq(b)) for a, b in ((0, 0), (0, 1), (90, 100)))
    assert closer(closer(trivial, idle), near) == near
    assert closer(None, None) is None


def test_a_counterexample_without_data_is_shrunk():
    assert entry(users(lambda n: n < 77, NUMBERS)).tally.failure.example == {"n": "77"}


def test_a_dataset_is_found_wherever_it_was_drawn():
    def later(source):
        return source.draw(positive_bases(2)).size < source.draw(st.integers(3, 9), "most")

    failure = entry(users(later, st.data())).tally.failure
    assert (failure.data.size, failure.example) == (3, {"draw 2 (most)": "3"})
    paired = users(lambda pair: pair[1].size < pair[0], st.tuples(st.integers(3, 9), positive_bases(2)))
    assert entry(paired).tally.failure.data.size == 3


def test_a_lemma_sees_fractions():
    def halves(data):
        return type(data.loss) is Fraction and sum(data.masses) == Fraction(1)

    assert entry(users(halves, positive_bases(1))).status == "ok"


def test_the_seed_fixes_the_run():
    first, again, other = (run(STATEMENTS["select.blocks"], seed, Effort(12, 20)) for seed in "112")
    assert first == again != other


def test_a_selector_with_wrong_weights_is_caught(monkeypatch):
    def careless(data, budget, method, select=algorithms.select):
        chosen = select(data, budget, method)
        return replace(chosen, selection=normalized(dict.fromkeys(chosen.selection.rows, fmpq(1))))

    monkeypatch.setattr(algorithms, "select", careless)
    assert (
        "the loss of the weights"
        in run(STATEMENTS["select.endpoint"], "0", Effort(100, shrink=False)).failure.reason
    )


def test_an_optimum_that_is_too_low_is_caught(monkeypatch):
    def hopeful(data, budget, optimum=common.optimum, **options):
        return replace(optimum(data, budget, **options), upper=fmpq(1))

    monkeypatch.setattr(common, "optimum", hopeful)
    assert (
        "do not have its ratio" in run(STATEMENTS["prop:B8"], "0", Effort(100, shrink=False)).failure.reason
    )
