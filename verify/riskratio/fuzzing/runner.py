"""Running one statement: its explicit examples, draws under Hypothesis, the known extremes, and the climb.

Hypothesis draws in batches. A batch is stopped whenever something else is due: the extremes after the first
dataset, and the climb once early and once at the end.
"""

import math
import time
from contextlib import suppress
from dataclasses import dataclass
from random import Random
from typing import Any

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis import strategies as st
from hypothesis.errors import Unsatisfiable

from riskratio.fuzzing.adapter import FRESH_BACKEND, OWN_BACKEND, repeatable
from riskratio.fuzzing.checks import Trial
from riskratio.fuzzing.climb import Climb
from riskratio.fuzzing.examples import Example, Tape, with_extremes
from riskratio.fuzzing.shrinking import shrunk
from riskratio.fuzzing.statement import Statement
from riskratio.fuzzing.tallies import SPARSEST, Approach, Tally, closer
from riskratio.fuzzing.trials import Drawn, Reading, attempt, attempt_explicit, replay
from riskratio.surcharge import collecting_charges

# How many examples to spend, at least, on a branch not yet reached or a false statement not yet refuted.
PATIENCE = 20_000
_LEAST_DRAWS = 1000
# Draws for each wanted example, once a rare hypothesis has given the climb enough to start from.
_DRAWS_BEFORE_A_CLIMB, _FEWEST_STARTS = 2, 3
# The draws of Hypothesis's own backend, before a statement on datasets goes over to the fresh one.
_SIMPLE_DRAWS = 3
_SHRINK_STEPS = 400
# Hypothesis remembers each example of a batch.
_BATCH = 1000
# The climb has its first turn after this share of the draws, so that a false bound is met early.
_FIRST_TURN = 0.3
# A climb is still gaining if its last quarter came closer by this share of the bound.
_GAIN = 1e-3
# The default climb is this much longer from dimension 5 on, and again while it is promising.
_HIGH_DIMENSION, _IN_HIGH_DIMENSION, _WHILE_PROMISING = 5, 2.5, 1.4
_NEAR, _RECENT_STEPS = 0.85, 200
# However costly its steps, the default climb takes this share of them.
_LEAST_SHARE = 0.15


@dataclass(frozen=True)
class Effort:
    """How hard to try one statement. `examples` must meet the hypothesis, and the climb takes `climb` steps.

    With `default_examples` or `default_climb`, the user did not choose that count, and the run may adapt it.
    A `patient` run goes on for the sake of unreached branches, and until a false statement is refuted.
    """

    examples: int
    climb: int = 0
    shrink: bool = True
    patient: bool = True
    deadline: float = math.inf
    default_examples: bool = False
    default_climb: bool = False

    @property
    def late(self) -> bool:
        return time.time() >= self.deadline


class _StopError(BaseException):
    """Ends a batch. Hypothesis would take an Exception for a failure of the example."""


class _FailedError(Exception):
    """All failures look alike to Hypothesis, so that it shrinks freely among them."""


def run(statement: Statement, seed: str, effort: Effort) -> Tally:
    """Fuzz until the effort is spent, an example fails, or the clock reaches the deadline."""
    state = _Run(statement, seed, effort)
    with repeatable(statement.constants):
        state.try_explicit()
        batch = 0
        while not state.finished():
            state.batch(f"{seed}/{statement.name}/{batch}")
            state.between_batches()
            batch += 1
    return state.tally


class _Run:
    def __init__(self, statement: Statement, seed: str, effort: Effort) -> None:
        self.statement, self.effort = statement, effort
        self.shrink_steps = _SHRINK_STEPS if effort.shrink else 0
        self.tally = Tally()
        self.backend = OWN_BACKEND
        self.error: BaseException | None = None
        self.tape = Tape()
        # The first example with a dataset, until the known extremes have taken its place.
        self.template: Example | None = None
        self.has_datasets = False
        self.climber = _Climber(statement, seed, effort, self.tally)
        self.next_turn = _FIRST_TURN

    def progress(self) -> float:
        """Give the share of the draws that is done. A patient run goes past 1."""
        tally, examples = self.tally, self.effort.examples
        climbs = self.effort.default_examples and self.climber.climb.can_start and tally.met >= _FEWEST_STARTS
        draws = (_DRAWS_BEFORE_A_CLIMB if climbs else SPARSEST) * examples
        return max(tally.met / examples, tally.drawn / max(_LEAST_DRAWS, draws))

    def finished(self) -> bool:
        tally, statement = self.tally, self.statement
        if tally.failure or tally.ended or self.effort.late:
            return True
        wanting = statement.false or tally.unreached(statement.branches)
        return self.progress() >= 1 and not (self.effort.patient and wanting and tally.drawn < PATIENCE)

    def try_explicit(self) -> None:
        """Run the `@example`s. One that passes takes the place of no draw."""
        for example in self.statement.explicit():
            trial, self.tally.failure = attempt_explicit(self.statement, example)
            self.tally.closest = closer(self.tally.closest, trial.closest)
            if self.tally.failure:
                self.tally.drawn = self.tally.met = 1
                return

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
        @hypothesis.given(st.tuples(st.builds(self.begin_example), *self.statement.arguments.values()))
        def test(values: tuple[Any, ...]) -> None:
            arguments = dict(zip(self.statement.arguments, values[1:], strict=True))
            self.try_drawn(Drawn(arguments, self.statement.unwrap))

        before = self.tally.met
        with self.tape.running(), suppress(_StopError):
            with suppress(_FailedError, Unsatisfiable):
                test()
            # On datasets Hypothesis stops early only because few meet the hypothesis.
            self.tally.ended = self.tally.met - before < _BATCH and not self.has_datasets
        if self.error:
            raise self.error

    def begin_example(self) -> None:
        """Count a draw before the strategies run, since their filters may discard the example."""
        if not self.tally.failure:
            self.tally.drawn += 1
        self.tape.clear()

    def try_drawn(self, drawn: Drawn) -> None:
        """Run the statement for Hypothesis, which goes on to shrink after a failure."""
        tally = self.tally
        try:
            trial, failure = attempt(self.statement, drawn)
        except (Exception, SystemExit) as error:
            self.error = error
            raise _StopError from None
        if tally.failure:
            self.shrink_steps -= 1
        else:
            self.count(trial, failed=bool(failure))
            if trial.closest and self.effort.climb:
                self.climber.climb.offer(Reading(self.tape.example(), trial.closest))
        if failure:
            tally.failure = min(failure, tally.failure or failure, key=lambda each: each.size)
        # A stop before the check would cut its draws short, which Hypothesis takes for a flaky strategy.
        if self.must_stop_shrinking() if tally.failure else self.must_stop_drawing(drawn):
            raise _StopError
        if failure:
            raise _FailedError
        hypothesis.assume(trial.checks)

    def must_stop_shrinking(self) -> bool:
        return self.shrink_steps <= 0 or self.effort.late

    def must_stop_drawing(self, drawn: Drawn) -> bool:
        """Tell whether the batch ends here, and go over to the fresh backend if that is why."""
        if self.finished():
            return True
        if self.backend == FRESH_BACKEND:
            return self.climb_is_due()
        if self.tally.drawn < _SIMPLE_DRAWS or not drawn.dataset:
            return False
        self.backend, self.template = FRESH_BACKEND, self.tape.example()
        self.has_datasets = bool(self.template.members)
        return True

    def count(self, trial: Trial, *, failed: bool) -> None:
        if failed or trial.checks:
            self.tally.met += 1
        self.tally.closest = closer(self.tally.closest, trial.closest)
        self.tally.branches.update(trial.branches)

    def climb_is_due(self) -> bool:
        """Tell whether the climb has a turn among the draws. Only a false statement gives it several."""
        has_turn = self.next_turn < 1 or self.statement.false
        return self.climber.climb.can_start and has_turn and self.next_turn <= self.progress()

    def between_batches(self) -> None:
        climber = self.climber
        if self.template:
            self.try_extremes(self.template)
            self.template = None
        due = self.climb_is_due() or (climber.climb.can_start and self.finished())
        if due and not (self.tally.failure or climber.found or self.tally.exhaustive):
            climber.go_on(1 if self.finished() and not self.statement.false else self.next_turn)
            self.next_turn = math.floor(self.next_turn) + 1
        if climber.found:
            self.tally.failure = self.shrink(climber.found).failure

    def try_extremes(self, template: Example) -> None:
        """Run the statement on the known extremes. They count as draws, and get up to half of them."""
        climb = self.climber.climb
        climb.extremes = list(with_extremes(template))
        for example in climb.extremes:
            if self.effort.late or 2 * self.tally.met >= self.effort.examples:
                return
            trial, reading = replay(self.statement, example)
            self.tally.drawn += 1
            self.count(trial, failed=bool(reading and reading.failure))
            if reading and reading.failure:
                self.climber.found = reading
                return
            if reading and self.effort.climb:
                climb.offer(reading)

    def shrink(self, found: Reading) -> Reading:
        def judge(example: Example | None) -> Reading | None:
            self.shrink_steps -= 1
            return None if example is None else replay(self.statement, example)[1]

        return shrunk(found, judge, self.must_stop_shrinking) if self.effort.shrink else found


class _Climber:
    """Runs the statement on each step of a climb, counts the steps, and says when they are spent."""

    def __init__(self, statement: Statement, seed: str, effort: Effort, tally: Tally) -> None:
        self._statement, self._effort, self._tally = statement, effort, tally
        self.climb = Climb(self._judge, Random(f"{seed}/{statement.name}"))
        # The failure that is furthest past the bound.
        self.found: Reading | None = None
        self._climbing = self.climb.steps(effort.climb)
        self._steps = 0
        self._surcharge = 0.0
        self._dimension = 0
        self._values: set[Approach] = set()
        # The best score so far, at each step.
        self._scores: list[float] = []

    def go_on(self, share: float) -> None:
        """Climb until this share of the steps is spent."""
        while not self.found and not self._effort.late and self._spent() < share:
            next(self._climbing)
        if self.found:
            self.climb.overshoot()
        else:
            self._tally.gaining = self._gained(len(self._scores) // 4)

    def _spent(self) -> float:
        allowed: float = self._effort.climb
        if not self._effort.default_climb:
            return self._steps / allowed
        if self._dimension >= _HIGH_DIMENSION:
            allowed *= _IN_HIGH_DIMENSION
        if self._is_promising():
            allowed *= _WHILE_PROMISING
        return min(self._steps + self._surcharge, self._steps / _LEAST_SHARE) / allowed

    def _is_promising(self) -> bool:
        """Tell whether the bound is nearly reached. A sharp one is soon reached, so this one may be false."""
        if not self._scores or not _NEAR < self._scores[-1] < 1:
            return False
        return self._scores[-1] < 1 - _GAIN or self._gained(_RECENT_STEPS)

    def _gained(self, steps: int) -> bool:
        return len(self._scores) > steps and self._scores[-1] - self._scores[-1 - steps] > _GAIN

    def _judge(self, example: Example | None) -> Reading | None:
        tally = self._tally
        self._steps += 1
        if example is None or self._effort.late:
            return None
        with collecting_charges() as charges:
            trial, reading = replay(self._statement, example)
        self._surcharge += sum(charges)
        self._dimension = max([self._dimension, *(member.data.dim for member in example.members)])
        tally.climbed += 1
        if trial.closest and self._effort.default_examples:
            self._values.add(trial.closest)
            tally.values = len(self._values)
        if reading and reading.failure:
            self.found = max(self.found or reading, reading, key=lambda each: each.score)
        else:
            tally.closest = closer(tally.closest, trial.closest)
        if tally.closest:
            self._scores.append(tally.closest.score)
        return reading
