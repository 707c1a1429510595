"""From one example towards the bound, over the dials that the statement's value depends on."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from random import Random
from typing import TypeAlias

import numpy as np

from riskratio.fuzzing.dials import Dial, Group, choice_dials, dials_of, turned
from riskratio.fuzzing.examples import Example
from riskratio.fuzzing.maximizers import TOLERANCE, Maximizer, bfgs, evolution, nelder_mead
from riskratio.fuzzing.tallies import Approach, Failure
from riskratio.generators.moves import far, merged
from riskratio.generators.symmetry import Ties, symmetrized, ties_of, untied

_MOST_DIALS = 30
# In one leg, a factor stays within e to the power of this.
_REACH = 9.0
# The maximizers get finite values.
_HIGHEST = 1e100
# A symmetric start is worth this share of the score.
_PRICE_OF_SYMMETRY = 0.1
# A leg ran along the edge of the hypothesis if this share of its steps was outside.
_EDGE = 0.1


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
    """An ascent in legs, each with one method from the best example so far. It can be paused at any step.

    The first legs turn like rows together, which takes far fewer steps, and the later ones each on its own.
    """

    def __init__(self, start: Reading, judge: Judge, rng: Random) -> None:
        self._judge, self._rng = judge, rng
        self._floats = np.random.default_rng(rng.getrandbits(64))
        self.best = start
        self._tidy()
        self._groups = set(self._felt_groups())
        self.settled = not self._groups
        # Gradients are of no use at the edge of the hypothesis, or on integers.
        self._rough = ("choices", 0) in self._groups
        self._steps = self._legs()

    def climb(self, steps: int) -> None:
        if not self.settled and len(list(islice(self._steps, steps))) < steps:
            self.settled = True

    def _tidy(self) -> None:
        """Fewer rows climb faster, and a far shift removes the kinks of the rank-deficient selections."""
        example = self.best.example
        if len(example.members) > 1:
            # The earlier datasets may be those that a filter refused.
            self._take_unless_worse(replace(example, members=example.members[-1:]))
        for place, makeup in self.best.example.makeups():
            fewer = merged(makeup)
            if fewer and len(fewer.masses) < len(makeup.masses):
                self._take_unless_worse(self.best.example.with_makeup(place, fewer))
        for place, makeup in self.best.example.makeups():
            if makeup != far(makeup):
                self._take_unless_worse(self.best.example.with_makeup(place, far(makeup)))

    def _take_unless_worse(self, example: Example | None) -> None:
        reading = self._judge(example)
        if reading and reading.score >= self.best.score:
            self.best = reading

    def _felt_groups(self) -> Iterator[tuple[Group, int]]:
        """Exact values tell for certain when a turn changed nothing, and each dial fewer speeds the climb."""
        example = self.best.example
        if self._effect(choice_dials(example)):
            yield "choices", 0
        for place, makeup in example.makeups():
            dials = dials_of(makeup, place, untied(makeup))
            disguise: list[Group] = ["scales", "frame", "fit"]
            if self._effect([dial for group in disguise for dial in dials[group]]) is False:
                disguise = []
            yield from (
                (group, place) for group in (*disguise, "flows", "directions") if self._effect(dials[group])
            )
            effect = self._effect(dials["masses"])
            # A hypothesis may fix the masses, and the residuals then carry the energies.
            if effect is None and self._effect(dials["residuals"]):
                yield "residuals", place
            elif effect is not False:
                yield "masses", place

    def _effect(self, dials: Sequence[Dial]) -> bool | None:
        """Whether turning these changes the value. None if each turn broke the hypothesis."""
        if not dials:
            return False
        for size in 1, 0.3, 0.1, 0.01, 0.01:
            amounts = [self._rng.gauss(0, size) for _ in dials]
            if reading := self._judge(turned(self.best.example, dials, amounts)):
                return reading.approach != self.best.approach
        return None

    def _legs(self) -> Iterator[None]:
        # `_at` is where the next leg starts. At first it may lie below the best example.
        self._at, ties = self._symmetric_start()
        yield from self._leg(partial(nelder_mead, step=1.0), ties, steps_a_dial=10)
        while True:
            before = self.best.score
            if ties:
                yield from self._leg(partial(nelder_mead, step=0.5) if self._rough else bfgs, ties)
                yield from self._leg(partial(nelder_mead, step=0.3), ties, steps_a_dial=20)
            if self._at.score < self.best.score:
                self._at, ties = self.best, {}
            tied = self.best.score
            yield from self._leg(partial(nelder_mead, step=0.5) if self._rough else bfgs, {})
            if self._rough:
                yield from self._leg(partial(evolution, step=0.2), {})
            slack = TOLERANCE * abs(self.best.score)
            if self.best.score <= before + slack:
                return
            ties = ties if self.best.score <= tied + slack else {}

    def _symmetric_start(self) -> tuple[Reading, dict[int, Ties]]:
        """For each dataset, the coarsest ties that cost little. Now and then, not the very coarsest."""
        start, chosen = self.best, {}
        for place, makeup in start.example.makeups():
            for ties in ties_of(makeup)[self._rng.random() < 0.2 :]:
                reading = self._measure(start.example.with_makeup(place, symmetrized(makeup, ties)))
                if reading and reading.score >= start.score - _PRICE_OF_SYMMETRY * abs(start.score):
                    start, chosen[place] = reading, ties
                    break
        return start, chosen

    def _dials(self, ties: dict[int, Ties]) -> list[Dial]:
        example = self._at.example
        dials = choice_dials(example) if ("choices", 0) in self._groups else []
        for place, makeup in example.makeups():
            own = ties.get(place)
            # A bent ray may have changed the circuits.
            fits = own and sum(map(len, own.circuits)) == len(makeup.flows)
            groups = dials_of(makeup, place, own if own and fits else untied(makeup))
            dials += [dial for group in groups if (group, place) in self._groups for dial in groups[group]]
        return dials if len(dials) <= _MOST_DIALS else self._rng.sample(dials, _MOST_DIALS)

    def _leg(
        self,
        method: Callable[[int, np.random.Generator], Maximizer],
        ties: dict[int, Ties],
        steps_a_dial: int = 60,
    ) -> Iterator[None]:
        origin, dials = self._at, self._dials(ties)
        if not dials:
            return
        maximizer, outside = method(len(dials), self._floats), []
        point = next(maximizer)
        for _ in range(steps_a_dial * (len(dials) + 1)):
            amounts = np.clip(point, -_REACH, _REACH).tolist()
            reading = self._measure(turned(origin.example, dials, amounts)) if any(amounts) else origin
            if reading and reading.score > self._at.score:
                self._at = reading
            outside.append(reading is None)
            yield
            try:
                point = maximizer.send(max(-_HIGHEST, min(reading.score, _HIGHEST)) if reading else -math.inf)
            except StopIteration:
                break
        self._rough |= sum(outside) > _EDGE * len(outside)

    def _measure(self, example: Example | None) -> Reading | None:
        reading = self._judge(example)
        if reading and reading.score > self.best.score:
            self.best = reading
        return reading
