"""Running one statement under Hypothesis, and counting what it met."""

import time
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis import strategies as st
from hypothesis.errors import Unsatisfiable, UnsatisfiedAssumption
from hypothesis.internal.conjecture.providers import AVAILABLE_PROVIDERS

from riskratio.exact.text import show
from riskratio.fuzzing.checks import Approach, Claim, Trial, ViolationError, closer, running
from riskratio.fuzzing.drawn import Drawn
from riskratio.fuzzing.statement import Statement
from riskratio.regression.dataset import Dataset

EXAMPLES = 100
# A run that is cut short still counts if this many examples, and one draw in SPARSEST, met the hypothesis.
FEWEST = 10
SPARSEST = 20
# How many examples to spend, at least, on a branch not yet reached or a false statement not yet refuted.
PATIENCE = 20_000
_LEAST_DRAWS = 1000
_SHRINK_STEPS = 400
# Hypothesis remembers each example of a batch.
_BATCH = 1000

# Hypothesis's own backend starts with the simplest example and notices when a finite space is used up, but
# it follows each fresh example with six that differ in one choice. On datasets that choice is mostly part of
# the disguise, so after a few examples they come from the same source under another name, with no mutation.
_FRESH = "riskratio-fresh"
AVAILABLE_PROVIDERS[_FRESH] = AVAILABLE_PROVIDERS["hypothesis"]
_SIMPLE_DRAWS = 3


@dataclass(frozen=True)
class Failure:
    """`example` has the arguments other than the dataset. `approach` is a value that passed its bound.

    A `fault` is an error in the toolkit, which says nothing about the statement.
    """

    reason: str
    example: dict[str, str]
    data: Dataset | None
    claims: tuple[Claim, ...]
    approach: Approach | None
    fault: bool

    @property
    def size(self) -> tuple[int, int]:
        data = self.data
        return (data.size, len(show([data.features, data.labels, data.masses or ()]))) if data else (0, 0)


@dataclass
class Tally:
    """`met` counts the examples that met the hypothesis and had a conclusion checked, before any shrinking.

    `ended` says that the strategies have no more to give.
    """

    drawn: int = 0
    met: int = 0
    closest: Approach | None = None
    branches: Counter[str] = field(default_factory=Counter)
    failure: Failure | None = None
    ended: bool = False

    def add(self, other: "Tally") -> None:
        self.drawn += other.drawn
        self.met += other.met
        self.closest = closer(self.closest, other.closest)
        self.branches += other.branches
        self.failure = self.failure or other.failure
        self.ended |= other.ended

    def unreached(self, statement: Statement) -> list[str]:
        return [branch for branch in statement.branches if not self.branches[branch]]

    def enough(self, examples: int) -> bool:
        whole_space = self.ended and 0 < self.drawn <= 2 * self.met
        return self.met >= examples or whole_space or self.met >= max(FEWEST, self.drawn / SPARSEST)


class _StopError(BaseException):
    """Hypothesis would take an Exception for a failure of the example."""


class _FailedError(Exception):
    """All failures look alike to Hypothesis, so that it shrinks freely among them."""


def run(
    statement: Statement,
    seed: str,
    examples: int = EXAMPLES,
    *,
    deadline: float = float("inf"),
    shrink: bool = True,
    patient: bool = True,
) -> Tally:
    """Draw until `examples` have met the hypothesis, one fails, or the clock reaches the deadline.

    A `patient` run goes on for the sake of unreached branches, and until a false statement is refuted.
    """
    state = _Run(statement, examples, deadline, shrink=shrink, patient=patient)
    batch = 0
    while not state.finished():
        state.batch(f"{seed}/{statement.name}/{batch}")
        batch += 1
    return state.tally


class _Run:
    def __init__(
        self, statement: Statement, examples: int, deadline: float, *, shrink: bool, patient: bool
    ) -> None:
        self.statement, self.examples, self.deadline, self.patient = statement, examples, deadline, patient
        self.steps_left = _SHRINK_STEPS if shrink else 0
        self.tally = Tally()
        self.backend = "hypothesis"
        self.error: BaseException | None = None

    def finished(self) -> bool:
        tally, statement = self.tally, self.statement
        if tally.failure or tally.ended or time.time() >= self.deadline:
            return True
        if self.patient and tally.drawn < PATIENCE and (statement.false or tally.unreached(statement)):
            return False
        return tally.met >= self.examples or tally.drawn >= max(_LEAST_DRAWS, SPARSEST * self.examples)

    def batch(self, seed: str) -> None:
        @hypothesis.seed(seed)
        @hypothesis.settings(
            max_examples=_BATCH,
            backend=self.backend,
            database=None,
            deadline=None,
            derandomize=False,
            phases=(Phase.generate, Phase.shrink),
            report_multiple_bugs=False,
            print_blob=False,
            suppress_health_check=list(HealthCheck),
            verbosity=Verbosity.quiet,
        )
        @hypothesis.given(st.tuples(st.builds(self.begin), *self.statement.arguments.values()))
        def test(values: tuple[Any, ...]) -> None:
            self.step(Drawn(dict(zip(self.statement.arguments, values[1:], strict=True))))

        before = self.tally.met
        with suppress(_StopError):
            with suppress(_FailedError, Unsatisfiable):
                test()
            self.tally.ended = self.tally.met - before < _BATCH
        if self.error:
            raise self.error

    def begin(self) -> None:
        """Counted before the strategies run, since their filters may discard the example."""
        self.tally.drawn += not self.tally.failure

    def step(self, drawn: Drawn) -> None:
        tally, shrinking = self.tally, self.tally.failure is not None
        trial = Trial(self.statement.spoiling)
        failure = self.attempt(trial, drawn)
        met = bool(failure or trial.checks)
        if not shrinking:
            tally.met += met
            tally.closest = closer(tally.closest, trial.closest)
            tally.branches.update(trial.branches)
        if failure:
            tally.failure = min(failure, tally.failure or failure, key=lambda each: each.size)
        self.steps_left -= shrinking
        # A stop before the check would cut its draws short, which Hypothesis takes for a flaky strategy.
        if self.finished() and (not tally.failure or self.steps_left <= 0 or time.time() >= self.deadline):
            raise _StopError
        if failure:
            raise _FailedError
        if self.backend != _FRESH and not tally.failure and tally.drawn >= _SIMPLE_DRAWS and drawn.dataset():
            self.backend = _FRESH
            raise _StopError
        hypothesis.assume(met)

    def attempt(self, trial: Trial, drawn: Drawn) -> Failure | None:
        try:
            with running(trial):
                self.statement.check(**drawn.arguments)
        except UnsatisfiedAssumption:
            trial.checks, trial.closest = 0, None
            return None
        except ViolationError as error:
            reason, claims, fault = str(error), error.claims, False
        except (Exception, SystemExit) as error:
            if self.statement.source:
                self.error = error
                raise _StopError from None
            # In a property of our own, an error is a fault of the toolkit, and its data is worth keeping.
            reason, claims, fault = f"the toolkit failed: {type(error).__name__}: {error}", (), True
        else:
            return None
        return Failure(reason, drawn.others(), trial.data or drawn.dataset(), claims, trial.passed, fault)
