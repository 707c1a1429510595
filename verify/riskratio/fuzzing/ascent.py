"""From one example uphill, by Nelder-Mead on the coordinates that the statement's value depends on."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from random import Random

import numpy as np

from riskratio.fuzzing.coordinates import Coordinate, Group, choice_coordinates, coordinates_of, displaced
from riskratio.fuzzing.examples import Example
from riskratio.fuzzing.nelder_mead import TOLERANCE, nelder_mead
from riskratio.fuzzing.trials import Judge, Reading
from riskratio.generators.moves import far, merged
from riskratio.generators.parametrization import Parametrization
from riskratio.generators.symmetry import Ties, symmetrized, ties_of, untied

_MOST_COORDINATES = 30
# In one search, a factor stays within e to the power of this.
_REACH = 9.0
# Nelder-Mead gets finite values.
_HIGHEST = 1e100
# A symmetric start is worth this share of the score.
_PRICE_OF_SYMMETRY = 0.1
# How often the coarsest ties are passed over.
_FINER_TIES = 0.2
# The sizes of the random moves that test whether the value depends on a group of coordinates.
_PROBES = (1, 0.3, 0.1, 0.01, 0.01)
_DISGUISE: tuple[Group, ...] = ("scales", "frame", "fit")


class Ascent:
    """Nelder-Mead, started afresh from its best point until that gains nothing. It can pause at any step.

    The first searches move like rows together, which takes far fewer steps, and later ones each on its own.
    """

    def __init__(self, start: Reading, judge: Judge, rng: Random) -> None:
        self._judge, self._rng = judge, rng
        self._floats = np.random.default_rng(rng.getrandbits(64))
        self.best = start
        self._tidy()
        # Where the next search starts. A symmetric start may lie below the best example.
        self._at = self.best
        self._groups = set(self._groups_that_matter())
        self.settled = not self._groups
        self._steps = self._searches()

    def step(self) -> None:
        try:
            next(self._steps)
        except StopIteration:
            self.settled = True

    def _tidy(self) -> None:
        """Merge rows, which climb faster, and shift far, which removes the kinks of deficient selections."""
        example = self.best.example
        if len(example.members) > 1:
            # The earlier datasets may be those that a filter refused.
            self._take_unless_worse(replace(example, members=example.members[-1:]))
        for place, params in self.best.example.parametrizations():
            fewer = merged(params)
            if fewer and len(fewer.masses) < len(params.masses):
                self._take_unless_worse(self.best.example.with_params(place, fewer))
        for place, params in self.best.example.parametrizations():
            if params != far(params):
                self._take_unless_worse(self.best.example.with_params(place, far(params)))

    def _take_unless_worse(self, example: Example | None) -> None:
        reading = self._judge(example)
        if reading and reading.score >= self.best.score:
            self.best = reading

    def _groups_that_matter(self) -> Iterator[tuple[Group, int]]:
        """Yield each group that the value depends on, with the place of its dataset.

        Exact values tell for certain when a move changed nothing, and each coordinate fewer saves steps.
        """
        example = self.best.example
        if self._matters(choice_coordinates(example)):
            yield "choices", 0
        for place, params in example.parametrizations():
            yield from ((group, place) for group in self._groups_of_dataset(params, place))

    def _groups_of_dataset(self, params: Parametrization, place: int) -> Iterator[Group]:
        coordinates = coordinates_of(params, place, untied(params))
        groups: tuple[Group, ...] = ("flows", "directions")
        if self._matters([each for group in _DISGUISE for each in coordinates[group]]) is not False:
            groups = (*_DISGUISE, *groups)
        yield from (group for group in groups if self._matters(coordinates[group]))
        masses_matter = self._matters(coordinates["masses"])
        # A hypothesis may fix the masses, and the residuals then carry the energies.
        if masses_matter is None and self._matters(coordinates["residuals"]):
            yield "residuals"
        elif masses_matter is not False:
            yield "masses"

    def _matters(self, coordinates: Sequence[Coordinate]) -> bool | None:
        """Tell whether moving these changes the value. None if each move broke the hypothesis."""
        if not coordinates:
            return False
        for size in _PROBES:
            amounts = [self._rng.gauss(0, size) for _ in coordinates]
            if reading := self._judge(displaced(self.best.example, coordinates, amounts)):
                return reading.approach != self.best.approach
        return None

    def _searches(self) -> Iterator[None]:
        ties = self._start_symmetric()
        yield from self._search(ties, step=1.0, steps_a_coordinate=10)
        while True:
            before = self.best.score
            if ties:
                yield from self._search(ties, step=0.5, steps_a_coordinate=60)
                yield from self._search(ties, step=0.3, steps_a_coordinate=20)
            if self._at.score < self.best.score:
                self._at, ties = self.best, {}
            tied = self.best.score
            yield from self._search({}, step=0.5, steps_a_coordinate=60)
            slack = TOLERANCE * abs(self.best.score)
            if self.best.score <= before + slack:
                return
            if self.best.score > tied + slack:
                ties = {}

    def _start_symmetric(self) -> dict[int, Ties]:
        """Give each dataset the coarsest ties that cost little, and return them by its place."""
        chosen = {}
        for place, params in self._at.example.parametrizations():
            first = 1 if self._rng.random() < _FINER_TIES else 0
            for ties in ties_of(params)[first:]:
                reading = self._measure(self._at.example.with_params(place, symmetrized(params, ties)))
                if reading and reading.score >= self._at.score - _PRICE_OF_SYMMETRY * abs(self._at.score):
                    self._at, chosen[place] = reading, ties
                    break
        return chosen

    def _coordinates(self, ties: dict[int, Ties]) -> list[Coordinate]:
        example = self._at.example
        found = choice_coordinates(example) if ("choices", 0) in self._groups else []
        for place, params in example.parametrizations():
            own = ties.get(place)
            # A bent ray may have changed the circuits.
            if own is None or sum(map(len, own.circuits)) != len(params.flows):
                own = untied(params)
            for group, coordinates in coordinates_of(params, place, own).items():
                if (group, place) in self._groups:
                    found += coordinates
        return found if len(found) <= _MOST_COORDINATES else self._rng.sample(found, _MOST_COORDINATES)

    def _search(self, ties: dict[int, Ties], *, step: float, steps_a_coordinate: int) -> Iterator[None]:
        origin, coordinates = self._at, self._coordinates(ties)
        if not coordinates:
            return
        search = nelder_mead(len(coordinates), self._floats, step)
        point = next(search)
        for _ in range(steps_a_coordinate * (len(coordinates) + 1)):
            amounts = np.clip(point, -_REACH, _REACH).tolist()
            reading = (
                self._measure(displaced(origin.example, coordinates, amounts)) if any(amounts) else origin
            )
            if reading and reading.score > self._at.score:
                self._at = reading
            yield
            try:
                point = search.send(max(-_HIGHEST, min(reading.score, _HIGHEST)) if reading else -math.inf)
            except StopIteration:
                return

    def _measure(self, example: Example | None) -> Reading | None:
        reading = self._judge(example)
        if reading and reading.score > self.best.score:
            self.best = reading
        return reading
