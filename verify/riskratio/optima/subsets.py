"""Below the rank: all sets of a few independent rows, with their costs, in integers.

A set's point lies in the outputs of its span: where its rows are fitted, or else where the loss is least.
Both come from one elimination, since each row adds a direction and a linear condition on the point.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, cast

import numpy as np
from flint import fmpq

from riskratio.exact.linalg.matrices import Table, as_vector, inverse
from riskratio.exact.linalg.rays import ray
from riskratio.exact.numbers.doubles import Array
from riskratio.exact.numbers.scalars import Rows, Scalar, total
from riskratio.regression.dataset import ExactDataset

_PAIRS_AT_ONCE = 4096


class _Node(NamedTuple):
    """Some rows, their point, and the directions of the earlier rows that leave their conditions met.

    A point is D (w, -1), and a direction ends in 0. Each is followed by its image under the joint moment.
    """

    chosen: Rows
    point: Array
    directions: Array
    # Bareiss's divisor: it keeps every entry a minor, so that integers stay short.
    divisor: object


class Subsets:
    """The cheap sets of independent rows.

    Sets are positions in `rows`. Those that cost more than `bound()` are passed over.
    """

    def __init__(
        self,
        data: ExactDataset,
        rows: Sequence[int],
        bound: Callable[[], Scalar],
        tick: Callable[[], None],
        *,
        fitting: bool,
    ) -> None:
        self._data, self._bound, self._tick, self._fitting = data, bound, tick, fitting
        self._width = width = data.dim + 1
        moment = _scaled(data.joint_moment)
        self._loss_unit: Scalar = total(row[j] for j, row in enumerate(data.joint_moment)) / moment.trace()
        self._rows = np.array([ray((*data.features[i], data.labels[i])) for i in rows], dtype=object)
        vectors = np.zeros((len(rows) + 1, width), dtype=object)
        vectors[:-1, :-1], vectors[-1, -1] = self._rows[:, :-1], -1
        if data.metric is not None:
            vectors[:, :-1] = vectors[:, :-1] @ _scaled(inverse(data.metric))
        vectors = np.hstack([vectors, vectors @ moment])
        self._integral = all(type(x) is int for table in (vectors, self._rows) for x in table.flat)
        if not self._integral:
            vectors = np.array(list(map(as_vector, vectors)), dtype=object)
        self._root = _Node((), vectors[-1], vectors[:-1], 1)

    def cheap(self, size: int, lasts: range) -> Iterator[tuple[Rows, Scalar]]:
        """The sets of that size whose last position is in the range, with the excess loss of their points."""
        return self._extend(self._root, size, lasts)

    def _extend(self, node: _Node, size: int, lasts: range) -> Iterator[tuple[Rows, Scalar]]:
        self._tick()
        if size == 0:
            cost = self._cost(self._square(node.point), node.point[self._width - 1])
            if cost <= self._bound():
                yield node.chosen, cost
        elif size == 2:
            step = 1 + _PAIRS_AT_ONCE // (lasts.stop + 1)
            for start in lasts[::step]:
                yield from self._pairs(node, start, min(start + step, lasts.stop))
        else:
            for j in range(max(lasts.start, size - 1), lasts.stop):
                if child := self._child(node, j, j if size > 1 else 0):
                    yield from self._extend(child, size - 1, range(j))

    def _conditions(self, node: _Node, stop: int) -> Array:
        """The forms that vanish on a point which fits a row, or is best along its direction."""
        return self._rows[:stop] if self._fitting else node.directions[:stop, self._width :]

    def _child(self, node: _Node, j: int, kept: int) -> _Node | None:
        condition, direction = self._conditions(node, j + 1)[j], node.directions[j]
        if not (pivot := condition @ direction[: self._width]):
            return None
        vectors = np.vstack([node.directions[:kept], node.point])
        vectors = vectors * pivot - np.outer(vectors[:, : self._width] @ condition, direction)
        vectors = vectors // node.divisor if self._integral else vectors / node.divisor
        return _Node((*node.chosen, j), vectors[-1], vectors[:-1], pivot)

    def _pairs(self, node: _Node, start: int, stop: int) -> Iterator[tuple[Rows, Scalar]]:
        """The last two rows at once, by Cramer's rule: the point becomes det P - a q_i - b q_j."""
        self._tick()
        width, conditions = self._width, self._conditions(node, stop)
        directions, images = node.directions[:stop, :width], node.directions[:stop, width:]
        pivots, squares = (conditions * directions).sum(axis=1), (images * directions).sum(axis=1)
        misses, slopes = conditions @ node.point[:width], 2 * (images @ node.point[:width])
        j, i = np.nonzero(np.arange(stop) < np.arange(start, stop)[:, None])
        j += start
        across = (conditions[i, :-1] * directions[j, :-1]).sum(axis=1)
        mixed = (images[i, :-1] * directions[j, :-1]).sum(axis=1) if self._fitting else across
        det = pivots[i] * pivots[j] - across * across
        a, b = misses[i] * pivots[j] - across * misses[j], misses[j] * pivots[i] - across * misses[i]
        quadratic = a * (a * squares[i] + 2 * b * mixed) + b * b * squares[j]
        linear = a * slopes[i] + b * slopes[j]
        square, scale = self._square(node.point), node.point[width - 1]
        for k in np.flatnonzero(quadratic <= det * (linear + det * self._room(square, scale))):
            if det[k]:
                cost = self._cost(det[k] * (det[k] * square - linear[k]) + quadratic[k], det[k] * scale)
                if cost <= self._bound():
                    yield (*node.chosen, int(j[k]), int(i[k])), cost

    def _square(self, point: Array) -> Scalar:
        return cast(Scalar, point[: self._width] @ point[self._width :])

    def _cost(self, square: Scalar, scale: Scalar) -> Scalar:
        return self._loss_unit * square / (scale * scale) - self._data.loss

    def _room(self, square: Scalar, scale: Scalar) -> Scalar | int:
        """An upper estimate of what the bound allows beyond this point's loss, in the units of its square."""
        room = (self._bound() + self._data.loss) * scale * scale / self._loss_unit - square
        return int(room.ceil()) if isinstance(room, fmpq) else room


def _scaled(matrix: Table) -> Array:
    """A positive multiple of a square matrix, in integers if there is one."""
    return np.array(ray([x for row in matrix for x in row]), dtype=object).reshape(len(matrix), -1)
