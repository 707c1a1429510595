"""From one example towards the bound, over the dials that the statement's value depends on."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import Any, TypeAlias

import numpy as np

from riskratio.fuzzing.dials import REACH, Dial, Group, choice_dials, dials_of, turned
from riskratio.fuzzing.examples import Example
from riskratio.fuzzing.tallies import Approach, Failure
from riskratio.generators.moves import far, merged
from riskratio.hunt.evolution import evolution_strategy

_MOST_DIALS = 24
_FIRST_STEP = 0.6
# An ascent has settled when the better scores of a few generations lie close together, or many gain nothing.
_WINDOW, _SPREAD = 4, 7e-4
_MOST_IDLE = 20


@dataclass(frozen=True)
class Reading:
    """An example that met the hypothesis. Its `score` is a float that guides, and only `failure` decides."""

    example: Example
    approach: Approach | None
    failure: Failure | None = None

    @property
    def score(self) -> float:
        return float("inf") if self.approach is None else self.approach.score


# Runs the statement on an example. None stands for one that is outside the strategy or the hypothesis.
Judge: TypeAlias = Callable[[Example | None], Reading | None]


class ExactAscent:
    """CMA-ES on the exact values of a statement. It can be paused and taken further."""

    def __init__(self, start: Reading, judge: Judge, rng: Random) -> None:
        self._judge, self._rng = judge, rng
        self.best = start
        self._tidy()
        self._start = self.best
        dials = self._dials()
        self._turning = dials if len(dials) <= _MOST_DIALS else rng.sample(dials, _MOST_DIALS)
        self.settled = not dials
        self._strategy: Any = None
        self._best_point = np.zeros(max(2, len(self._turning)))
        self._ranges: list[tuple[float, float]] = []  # each generation's median and best
        self._record = -float("inf")
        self._idle = 0

    def _tidy(self) -> None:
        """Fewer rows climb faster, and a far shift removes the kinks of the rank-deficient selections."""
        example = self.best.example
        if len(example.members) > 1:
            # The earlier datasets may be those that a filter refused.
            self._take_unless_worse(replace(example, members=example.members[-1:]))
        for place, sketch in self.best.example.sketches():
            fewer = merged(sketch)
            if fewer and len(fewer.masses) < len(sketch.masses):
                self._take_unless_worse(self.best.example.with_sketch(place, fewer))
        for place, sketch in self.best.example.sketches():
            if sketch != far(sketch):
                self._take_unless_worse(self.best.example.with_sketch(place, far(sketch)))

    def _take_unless_worse(self, example: Example | None) -> None:
        reading = self._judge(example)
        if reading and reading.score >= self.best.score:
            self.best = reading

    def _dials(self) -> list[Dial]:
        """Exact values tell for certain when a turn changed nothing, and each dial fewer speeds the climb."""
        example = self._start.example
        found = choice_dials(example) if self._effect(choice_dials(example)) else []
        for place, sketch in example.sketches():
            groups = dials_of(sketch, place)
            disguise: list[Group] = ["scales", "frame", "fit"]
            if self._effect([dial for group in disguise for dial in groups[group]]) is False:
                disguise = []
            for group in (*disguise, "flows", "directions"):
                found += groups[group] if self._effect(groups[group]) else []
            effect = self._effect(groups["masses"])
            # A hypothesis may fix the masses, and the residuals then carry the energies.
            if effect is None and self._effect(groups["residuals"]):
                found += groups["residuals"]
            elif effect is not False:
                found += groups["masses"]
        return found

    def _effect(self, dials: Sequence[Dial]) -> bool | None:
        """Whether turning these changes the value. None if each turn broke the hypothesis."""
        if not dials:
            return False
        for size in 1, 0.3, 0.1, 0.01, 0.01:
            amounts = [self._rng.gauss(0, size) for _ in dials]
            if reading := self._judge(turned(self._start.example, dials, amounts)):
                return reading.approach != self._start.approach
        return None

    def climb(self, generations: int) -> None:
        for _ in range(generations):
            if not self.settled:
                self._generation()

    def _generation(self) -> None:
        if self._strategy is None:
            population = 6 + len(self._best_point) // 3
            rng = np.random.default_rng(self._rng.getrandbits(64))
            self._strategy = evolution_strategy(self._best_point, _FIRST_STEP, rng, population)
        asked = self._strategy.ask()
        keys, scores = [], []
        for point in np.clip(asked, -REACH, REACH):
            amounts = point[: len(self._turning)].tolist()
            reading = self._judge(turned(self._start.example, self._turning, amounts))
            if reading and reading.score > self.best.score:
                self.best, self._best_point = reading, point
            # Outside the hypothesis there is no value, so the way back to the best point has to do.
            distance = float(np.linalg.norm(point - self._best_point))
            keys.append((0, -reading.score, distance) if reading else (1, 0.0, distance))
            scores += [reading.score] if reading else []
        order = sorted(keys)
        with warnings.catch_warnings(action="ignore"):
            self._strategy.tell(asked, [float(order.index(key)) for key in keys])
        self._settle(sorted(scores))

    def _settle(self, scores: list[float]) -> None:
        gained = scores and scores[-1] - self._record > _SPREAD / 10 * abs(scores[-1])
        self._record, self._idle = (scores[-1], 0) if gained else (self._record, self._idle + 1)
        self._ranges += [(scores[len(scores) // 2], scores[-1])] if scores else []
        recent = [score for pair in self._ranges[-_WINDOW:] for score in pair]
        close = len(self._ranges) >= _WINDOW and max(recent) - min(recent) <= _SPREAD * abs(recent[-1])
        self.settled = close or self._idle >= _MOST_IDLE
