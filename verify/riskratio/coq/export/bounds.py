"""The cuts `Bound` of proofs/checker/Cuts.v: regions of outputs on which the loss is too large.

The states of some rows put an output w in a polyhedron. The point of it with the least loss solves a
quadratic program, and the multipliers of that program are the cut. Floats guess them, and they are rounded
to small integers where there is room. A cut with no room is solved exactly.
"""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from itertools import product
from math import sqrt
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq

from riskratio.coq.export.nearest import Cone
from riskratio.coq.export.numbers import cleared
from riskratio.errors import SignError
from riskratio.exact.linalg import matrices
from riskratio.exact.numbers.rational_functions import at_sample
from riskratio.exact.numbers.reals import Irrational
from riskratio.exact.numbers.scalars import ONE, ZERO, Scalar, Vector, as_float, sign, total
from riskratio.regression.dataset import ExactDataset

_BITS = 100
_TOLERANCE = 1e-11
# The largest multiplier is rounded to each of these in turn, and then the smallest.
_ROUNDINGS = (1, 4, 16, 256, 65536)


class State(IntEnum):
    """A row is left out, or is selected with a residual that is positive, negative or zero."""

    OUT = 0
    OVER = 1
    UNDER = 2
    EXACT = 3


States: TypeAlias = Mapping[int, State]
Multipliers: TypeAlias = Mapping["Side", Any]

_SIGNS = {State.OUT: (), State.OVER: (1,), State.UNDER: (-1,), State.EXACT: (1, -1)}


@dataclass(eq=False)
class Side:
    """The half-space <w* - w, form> >= gap. It comes from a row and a sign, or from a normal vector."""

    row: int | None
    direction: Vector
    form: Vector
    gap: Scalar


class Bound(NamedTuple):
    """A cut, with the signs of its multipliers and the rows to which its normal is not orthogonal."""

    multipliers: Vector
    normal: Vector
    signs: list[int]
    slopes: list[bool]

    def covers(self, row: int, state: State) -> bool:
        """Whether the region of the cut admits the row in that state."""
        if state == State.OUT:
            return not self.signs[row]
        return not self.slopes[row] and self.signs[row] in (0, *_SIGNS[state])


def _rough(x: Scalar) -> Scalar:
    x = at_sample(x)
    return x.approximation(_BITS) if isinstance(x, Irrational) else x


class Bounds:
    """Finds cuts which show that L(w) - L* is at least `excess`, and is not 0."""

    def __init__(self, data: ExactDataset, excess: Scalar) -> None:
        self.data, self.excess = data, excess
        self._rough_inverse = [list(map(_rough, row)) for row in data.inverse_moment]
        self._rough_excess = _rough(excess)
        # The caches live as long as this object.
        self._row_side = cache(self._new_row_side)
        self._normal_sides = cache(self._new_normal_sides)
        self._normal_side: Callable[[Any], Side] = cache(self._new_normal_side)
        self._sketch = cache(self._new_sketch)
        self._inner = cache(self._exact_inner)
        self._guessing: Cone[Side] = Cone(cache(self._cosine), lambda side: self._sketch(side)[3], _TOLERANCE)

    # The sides of a region.

    def _new_row_side(self, row: int, side: int) -> Side:
        form = matrices.scale(fmpq(side), self.data.features[row])
        return Side(row, (fmpq(side),), form, -side * self.data.residuals[row])

    def _new_normal_side(self, normal: Vector) -> Side:
        form = normal if self.data.metric is None else matrices.apply(self.data.metric, normal)
        return Side(None, normal, form, matrices.dot(self.data.minimizer, form))

    def _new_normal_sides(self, left_out: frozenset[int]) -> list[Side]:
        """The sides that the least norm of an output adds.

        An output is orthogonal, in the metric, to each k that is orthogonal to the rows not left out.
        """
        data = self.data
        rows = [x for i, x in enumerate(data.features) if i not in left_out]
        if data.rank < data.dim:
            unseen = matrices.kernel(data.span, data.dim)
            rows += unseen if data.metric is None else matrices.product(unseen, data.metric)
        normals = map(cleared, matrices.kernel(rows, data.dim))
        return [self._normal_side(matrices.scale(e, k)) for k in normals for e in (ONE, -ONE)]

    def _sides(self, states: States) -> list[Side]:
        sides = [self._row_side(i, e) for i, state in states.items() for e in _SIGNS[state]]
        return sides + self._normal_sides(frozenset(i for i, state in states.items() if state == State.OUT))

    # Guessing. A side is the vector (sqrt(excess) form, gap) in the norm of the inverse moment. The region
    # is far enough from w* exactly if the cone of these comes within sqrt(1/2) of (0, 1).

    def _new_sketch(self, side: Side) -> tuple[Vector, Vector, Scalar, float, Scalar]:
        """The form, its image under the inverse moment, the gap, the pull, and the squared length."""
        form, gap = tuple(map(_rough, side.form)), _rough(side.gap)
        image = matrices.scale(self._rough_excess, matrices.apply(self._rough_inverse, form))
        length = matrices.dot(form, image) + gap * gap or ONE
        return form, image, gap, _over_root(gap, length), length

    def _cosine(self, a: Side, b: Side) -> float:
        (form, _, gap, _, length), (_, image, other_gap, _, other_length) = self._sketch(a), self._sketch(b)
        return _over_root(matrices.dot(form, image) + gap * other_gap, length * other_length)

    def guess(self, states: States, start: Multipliers) -> Multipliers:
        """Guess the multipliers in floats. `start` is the guess for fewer of the states."""
        return self._guessing.nearest(self._sides(states), start)

    def looks_far(self, guess: Multipliers) -> bool:
        return bool(self._guessing.reach(guess) > 0.5 - 100 * _TOLERANCE)

    def widen(self, states: States, guess: Multipliers) -> list[Multipliers]:
        """Guesses that rest on ever fewer states. The last is the widest, so it prunes most."""
        guesses, kept = [guess], dict(states)
        for row in reversed(list(states)[:-1]):
            fewer = {i: state for i, state in kept.items() if i != row}
            # A row that is left out acts through the normals.
            source = None if states[row] == State.OUT else row
            if all(side.row != source for side in guesses[-1]):
                kept = fewer
            elif self.looks_far(other := self.guess(fewer, {})):
                kept = fewer
                guesses.append(other)
        return guesses

    # Exact cuts. With a parameter, a sign that changes raises SignChange.

    def _exact_inner(self, a: Side, b: Side) -> Scalar:
        return matrices.dot(a.form, matrices.apply(self.data.inverse_moment, b.form))

    def rounded(self, guess: Multipliers) -> Bound | None:
        """A cut with small integers as its multipliers."""
        longest = max(self._sketch(side)[4] for side in guess)
        with suppress(OverflowError):
            sizes = {side: c * sqrt(as_float(longest / self._sketch(side)[4])) for side, c in guess.items()}
            for unit, top in product([max(sizes.values()), min(sizes.values())], _ROUNDINGS):
                whole = {side: round(top * c / unit) for side, c in sizes.items()}
                unscaled = {side: guess[side] * n / sizes[side] for side, n in whole.items() if n}
                if self._has_room(unscaled):
                    with suppress(SignError):
                        if cut := self._cut({side: fmpq(n) for side, n in whole.items() if n}):
                            return cut
        return None

    def _has_room(self, guess: Multipliers) -> bool:
        length = sum(c * e * self._guessing.inner(a, b) for a, c in guess.items() for b, e in guess.items())
        return bool(2 * self._guessing.reach(guess) ** 2 > length * (1 - 100 * _TOLERANCE))

    def tight(self, active: Iterable[Side]) -> Bound | None:
        """The cut at the nearest point of the intersection of these hyperplanes."""
        sides = list(active)
        gram, gaps = [[self._inner(a, b) for b in sides] for a in sides], [side.gap for side in sides]
        if dependences := matrices.kernel(gram, len(sides)):
            multipliers: Vector | None = matrices.scale(
                fmpq(sign(matrices.dot(dependences[0], gaps))), dependences[0]
            )
        else:
            multipliers = matrices.solve(gram, gaps)
        return self._cut(dict(zip(sides, cleared(multipliers), strict=True))) if multipliers else None

    def exactly(self, states: States) -> Bound | None:
        """Solve for the cut exactly.

        With no guess. None shows that the region comes nearer to w* than the excess.
        """

        def inner(a: Side, b: Side) -> Scalar:
            return at_sample(self.excess * self._inner(a, b) + a.gap * b.gap)

        cone = Cone[Side](cache(inner), lambda side: at_sample(side.gap), ZERO)
        found = cone.nearest(self._sides(states), {})
        return self.tight(found) if found and 2 * cone.reach(found) >= 1 else None

    def _cut(self, weights: Mapping[Side, Scalar]) -> Bound | None:
        gap = total(c * side.gap for side, c in weights.items())
        size = total(c * total(e * self._inner(a, b) for b, e in weights.items()) for a, c in weights.items())
        if sign(gap) <= 0 or sign(gap * gap - self.excess * size) < 0:
            return None
        multipliers, normal = [ZERO] * self.data.size, (ZERO,) * self.data.dim
        for side, c in weights.items():
            if side.row is None:
                normal = matrices.add_multiple(normal, c, side.direction)
            else:
                multipliers[side.row] += c * side.direction[0]
        slopes = [_is_not_zero(x) for x in matrices.apply(self.data.features, normal)]
        return Bound(tuple(multipliers), normal, list(map(sign, multipliers)), slopes)


def _is_not_zero(x: Scalar) -> bool:
    """Whether it is not the zero function, which needs no sign."""
    return not isinstance(x, fmpq) or bool(x)


def _over_root(x: Scalar, square: Scalar) -> float:
    """x / sqrt(square), however large the two are."""
    return sign(x) * sqrt(as_float(x * x / square))
