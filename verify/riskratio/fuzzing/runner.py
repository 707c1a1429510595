"""Running one statement: draws under Hypothesis, the known extremes, and the climb."""

import math
import time
from contextlib import suppress
from random import Random
from typing import Any

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis import strategies as st
from hypothesis.errors import Unsatisfiable
from hypothesis.internal.conjecture.providers import AVAILABLE_PROVIDERS

from riskratio.fuzzing.ascents import Reading
from riskratio.fuzzing.checks import Trial
from riskratio.fuzzing.climb import Climb
from riskratio.fuzzing.drawn import Drawn
from riskratio.fuzzing.effort import Effort, Meter
from riskratio.fuzzing.examples import Example, Tape, with_extremes
from riskratio.fuzzing.shrinking import shrunk
from riskratio.fuzzing.statement import Statement
from riskratio.fuzzing.tallies import SPARSEST, Approach, Tally, closer
from riskratio.fuzzing.trials import attempt, replay

# How many examples to spend, at least, on a branch not yet reached or a false statement not yet refuted.
PATIENCE = 20_000
_LEAST_DRAWS = 1000
# Draws for each wanted example, once a rare hypothesis has given the climb enough to start from.
_DRAWS_BEFORE_A_CLIMB, _FEWEST_STARTS = 2, 3
_SHRINK_STEPS = 400
# Hypothesis remembers each example of a batch.
_BATCH = 1000
# The climb has its first turn after this share of the draws, so that a false bound is met early.
_FIRST_PAUSE = 0.3
# A climb is still gaining if its last quarter came closer by this share of the bound.
_GAIN = 1e-3
# By default, a promising climb goes on for up to this multiple of its effort.
_OVERTIME = 1.4
_NEAR, _RECENT_STEPS = 0.85, 200

# Hypothesis's own backend starts with the simplest example and notices when a finite space is used up, but
# it follows each fresh example with six that differ in one choice. On datasets that choice is mostly part of
# the disguise, so after a few examples they come from the same source under another name, with no mutation.
_FRESH = "riskratio-fresh"
AVAILABLE_PROVIDERS[_FRESH] = AVAILABLE_PROVIDERS["hypothesis"]
_SIMPLE_DRAWS = 3


class _StopError(BaseException):
    """Hypothesis would take an Exception for a failure of the example."""


class _FailedError(Exception):
    """All failures look alike to Hypothesis, so that it shrinks freely among them."""


def run(statement: Statement, seed: str, effort: Effort) -> Tally:
    """Until the effort is spent, an example fails, or the clock reaches the deadline."""
    state = _Run(statement, seed, effort)
    batch = 0
    while not state.finished():
        state.batch(f"{seed}/{statement.name}/{batch}")
        state.between_batches()
        batch += 1
    return state.tally


class _Run:
    def __init__(self, statement: Statement, seed: str, effort: Effort) -> None:
        self.statement, self.effort = statement, effort
        self.steps_left = _SHRINK_STEPS if effort.shrink else 0
        self.tally = Tally()
        self.backend = "hypothesis"
        self.error: BaseException | None = None
        self.tape = Tape()
        # The first example with a dataset, until the known extremes have taken its place.
        self.template: Example | None = None
        self.climb = Climb(self.judge, Random(f"{seed}/{statement.name}"))
        self.climbing = self.climb.steps(effort.climb)
        self.meter = Meter(effort)
        self.has_datasets = False
        self.values: set[Approach] = set()
        self.pause = _FIRST_PAUSE
        self.scores: list[float] = []  # the best so far, at each step of the climb
        self.found: Reading | None = None  # the failure that is furthest past the bound

    def late(self) -> bool:
        return time.time() >= self.effort.deadline

    def progress(self) -> float:
        """The share of the draws that is done. A patient run goes past 1."""
        tally, examples = self.tally, self.effort.examples
        climbs = self.effort.thrifty_draws and self.climb.can_start and tally.met >= _FEWEST_STARTS
        draws = (_DRAWS_BEFORE_A_CLIMB if climbs else SPARSEST) * examples
        return max(tally.met / examples, tally.drawn / max(_LEAST_DRAWS, draws))

    def finished(self) -> bool:
        tally, statement = self.tally, self.statement
        if tally.failure or tally.ended or self.late():
            return True
        wanting = statement.false or tally.unreached(statement.branches)
        return self.progress() >= 1 and not (self.effort.patient and wanting and tally.drawn < PATIENCE)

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
            arguments = dict(zip(self.statement.arguments, values[1:], strict=True))
            self.step(Drawn(arguments, self.statement.unwrap))

        before = self.tally.met
        with self.tape.running(), suppress(_StopError):
            with suppress(_FailedError, Unsatisfiable):
                test()
            # On datasets Hypothesis stops early only because few meet the hypothesis.
            self.tally.ended = self.tally.met - before < _BATCH and not self.has_datasets
        if self.error:
            raise self.error

    def begin(self) -> None:
        """Counted before the strategies run, since their filters may discard the example."""
        self.tally.drawn += not self.tally.failure
        self.tape.clear()

    def step(self, drawn: Drawn) -> None:
        tally, shrinking = self.tally, self.tally.failure is not None
        try:
            trial, failure = attempt(self.statement, drawn)
        except (Exception, SystemExit) as error:
            self.error = error
            raise _StopError from None
        if not shrinking:
            self.count(trial, failed=bool(failure))
            if trial.closest and self.effort.climb:
                self.climb.offer(Reading(self.tape.example(), trial.closest))
        if failure:
            tally.failure = min(failure, tally.failure or failure, key=lambda each: each.size)
        self.steps_left -= shrinking
        # A stop before the check would cut its draws short, which Hypothesis takes for a flaky strategy.
        if self.finished() and (not tally.failure or self.steps_left <= 0 or self.late()):
            raise _StopError
        if failure:
            raise _FailedError
        if self.backend != _FRESH and not tally.failure and tally.drawn >= _SIMPLE_DRAWS and drawn.dataset():
            self.backend, self.template = _FRESH, self.tape.example()
            self.has_datasets = bool(self.template.members)
            raise _StopError
        if self.backend == _FRESH and not tally.failure and self.climb_is_due():
            raise _StopError
        hypothesis.assume(failure or trial.checks)

    def count(self, trial: Trial, *, failed: bool) -> None:
        self.tally.met += bool(failed or trial.checks)
        self.tally.closest = closer(self.tally.closest, trial.closest)
        self.tally.branches.update(trial.branches)

    def climb_is_due(self) -> bool:
        return (
            self.climb.can_start
            and self.pause <= self.progress()
            and (self.pause < 1 or self.statement.false)
        )

    def between_batches(self) -> None:
        if self.template:
            self.try_extremes(self.template)
            self.template = None
        due = self.climb_is_due() or (self.climb.can_start and self.finished())
        if due and not (self.tally.failure or self.found):
            self.go_on_climbing(1 if self.finished() and not self.statement.false else self.pause)
            self.pause = math.floor(self.pause) + 1
        if self.found:
            found = self.found
            self.tally.failure = (self.shrink(found) if self.effort.shrink else found).failure

    def try_extremes(self, template: Example) -> None:
        """They count as draws, and get up to half of them."""
        self.climb.landmarks = list(with_extremes(template))
        for example in self.climb.landmarks:
            if self.found or self.late() or 2 * self.tally.met >= self.effort.examples:
                return
            trial, reading = replay(self.statement, example)
            self.tally.drawn += 1
            self.count(trial, failed=bool(reading and reading.failure))
            if reading and reading.failure:
                self.found = reading
            elif reading and self.effort.climb:
                self.climb.offer(reading)

    def go_on_climbing(self, share: float) -> None:
        tally = self.tally
        if tally.exhaustive:
            return
        while not self.found and not self.late():
            overtime = _OVERTIME if self.effort.thrifty_climb and self.promising() else 1
            if self.meter.spent(tally) >= share * overtime:
                break
            next(self.climbing)
        if self.found:
            self.climb.overshoot()
        else:
            tally.gaining = self.gained(len(self.scores) // 4)

    def promising(self) -> bool:
        """A sharp bound is soon reached, so one that is only nearly reached is worth more effort."""
        return (
            bool(self.scores)
            and _NEAR < self.scores[-1] < 1
            and (self.scores[-1] < 1 - _GAIN or self.gained(_RECENT_STEPS))
        )

    def gained(self, steps: int) -> bool:
        return len(self.scores) > steps and self.scores[-1] - self.scores[-1 - steps] > _GAIN

    def judge(self, example: Example | None) -> Reading | None:
        """One step of the climb."""
        tally = self.tally
        self.meter.steps += 1
        if example is None or self.late():
            return None
        trial, reading = replay(self.statement, example)
        dim = max((member.data.dim for member in example.members), default=0)
        self.meter.sample(lambda: replay(self.statement, example), dim)
        if trial.closest and self.effort.thrifty_draws:
            self.values.add(trial.closest)
        tally.climbed, tally.values = tally.climbed + 1, len(self.values)
        if reading and reading.failure:
            self.found = max(self.found or reading, reading, key=lambda each: each.score)
        else:
            tally.closest = closer(tally.closest, trial.closest)
        self.scores += [tally.closest.score] if tally.closest else []
        return reading

    def shrink(self, found: Reading) -> Reading:
        def judge(example: Example | None) -> Reading | None:
            self.steps_left -= 1
            return None if example is None else replay(self.statement, example)[1]

        return shrunk(found, judge, lambda: self.steps_left <= 0 or self.late())
