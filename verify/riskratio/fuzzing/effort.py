"""How much a run may do. All of it is counted and none is timed, so that a seed repeats a run."""

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from types import FrameType

from riskratio.fuzzing.tallies import Tally

# The calls that a run may spend for each wanted example, up to dimension 4, and above it.
_CALLS_AN_EXAMPLE, _CALLS_IN_HIGH_DIMENSION = 22_000, 60_000
# What a step and a draw cost besides the statement, as a number of calls.
_CALLS_A_STEP, _CALLS_A_DRAW = 1000, 3500
_STEPS_A_MEASUREMENT = 40
_LEAST_STEPS_AN_EXAMPLE = 1.8


@dataclass(frozen=True)
class Effort:
    """`examples` must meet the hypothesis, and the climb takes `climb` steps.

    With `thrifty_draws` or `thrifty_climb`, these are defaults, which a rare hypothesis or a costly statement
    may cut short. A `patient` run goes on for the sake of unreached branches, and until a false statement is
    refuted.
    """

    examples: int
    climb: int = 0
    shrink: bool = True
    patient: bool = True
    deadline: float = math.inf
    thrifty_draws: bool = False
    thrifty_climb: bool = False


class Meter:
    """The steps of a climb, and their cost in calls of this package's functions, which stand in for time."""

    def __init__(self, effort: Effort) -> None:
        self.steps = 0
        self._effort = effort
        self._costs: list[int] = []
        self._high_dimension = False

    def sample(self, repeat: Callable[[], object], dim: int) -> None:
        """Now and then, do a step once more and count. Its first run has filled any cache."""
        self._high_dimension |= dim > 4
        if self._effort.thrifty_climb and self.steps >= _STEPS_A_MEASUREMENT * len(self._costs):
            self._costs.append(_calls_in(repeat))

    def spent(self, tally: Tally) -> float:
        """The share of the climb that is done, after the draws of this tally."""
        effort = self._effort
        share = self.steps / effort.climb
        if not self._costs:
            return share
        allowed = effort.examples * (_CALLS_IN_HIGH_DIMENSION if self._high_dimension else _CALLS_AN_EXAMPLE)
        cost = sum(self._costs) / len(self._costs)
        calls = self.steps * (_CALLS_A_STEP + cost) + tally.drawn * _CALLS_A_DRAW + tally.met * cost
        return max(share, min(calls / allowed, self.steps / (_LEAST_STEPS_AN_EXAMPLE * effort.examples)))


def _calls_in(work: Callable[[], object]) -> int:
    calls = 0

    def count(frame: FrameType, event: str, _: object) -> None:
        nonlocal calls
        calls += event == "call" and frame.f_globals.get("__name__", "").startswith("riskratio.")

    # A profiler that is at work must be left alone.
    if sys.getprofile() is None:
        sys.setprofile(count)
        try:
            work()
        finally:
            sys.setprofile(None)
    return calls
