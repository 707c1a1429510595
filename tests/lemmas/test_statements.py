"""Each statement holds on generated data, and each false one is refuted by a certified instance."""

import pytest

from riskratio.certificates.verification import verify_instance
from riskratio.claims.instances import load_dataset, load_instance
from riskratio.fuzzing.counterexamples import save
from riskratio.fuzzing.runner import Effort, run
from riskratio.lemmas.registry import STATEMENTS
from riskratio.selection.branches import REDUCTIONS, TERMINAL_BRANCHES

pytestmark = pytest.mark.slow

EXAMPLES = 15
UNSHRUNK = Effort(100, 200, shrink=False)
HOPES = ["R", "cheap-generated", "low-cover"]
SLOW = dict.fromkeys(["six-seven", "one-extra-row-from-six"], pytest.mark.slow)
TRUE = [pytest.param(name, marks=SLOW.get(name, ())) for name, each in STATEMENTS.items() if not each.false]
SPOILED = [name for name, statement in STATEMENTS.items() if statement.spoiling]


def certified(name, failure, folder):
    path = save(name, failure, failure.data, folder)
    verified = verify_instance(load_instance(path))
    assert verified.holds, verified.refusal
    assert list(load_dataset(path).features) == list(failure.data.features)
    return verified.verdicts


@pytest.mark.parametrize("name", TRUE)
def test_it_holds(name):
    tally = run(STATEMENTS[name], "tests", Effort(EXAMPLES, 10))
    assert tally.failure is None
    assert tally.met >= EXAMPLES
    assert tally.unreached(STATEMENTS[name].branches) == []


def test_every_branch_is_demanded_of_some_statement():
    demanded = {branch for statement in STATEMENTS.values() for branch in statement.branches}
    # Only a clock takes the last one, and a seed must repeat a run.
    assert demanded == {*TERMINAL_BRANCHES, *REDUCTIONS} - {"cut-short"}


@pytest.mark.parametrize("name", SPOILED)
def test_a_spoiled_lemma_is_caught(name, tmp_path):
    failure = run(STATEMENTS[name], "tests", UNSHRUNK).failure
    assert failure and failure.claims and not failure.fault
    certified(name, failure, tmp_path)


def test_lemmas_are_spoiled_in_each_way():
    ways = {name.partition("/")[2].partition("-")[0] for name in SPOILED}
    assert len(SPOILED) >= 20
    assert ways == {"lowered", "without", "inclusion"}


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("name", HOPES)
def test_a_false_hope_is_refuted_soon(name, seed):
    tally = run(STATEMENTS[name], f"{seed}/0", UNSHRUNK)
    assert tally.failure and not tally.failure.fault
    assert tally.drawn <= 500


@pytest.mark.parametrize(
    ("name", "violation"),
    [
        ("R", [("<", "1/2"), (">", "1/3")]),
        ("cheap-generated", [(">", "1")]),
        ("low-cover", [(">", "7")]),
    ],
)
def test_its_counterexample_is_shrunk_and_states_the_violation(name, violation, tmp_path):
    failure = run(STATEMENTS[name], "tests", Effort(100)).failure
    assert failure.data.size <= 8
    assert failure.size < run(STATEMENTS[name], "tests", Effort(100, shrink=False)).failure.size
    claims = [verdict.claim for verdict in certified(name, failure, tmp_path)]
    assert [(claim.relation, claim.printed) for claim in claims if claim.relation != "="] == violation
