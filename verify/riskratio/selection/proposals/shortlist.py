"""The few hundred rows of a large table that a good selection is likely to need."""

from functools import cached_property

import numpy as np

from riskratio.exact.linalg.matrices import Entries
from riskratio.exact.numbers.doubles import Array
from riskratio.regression.dataset import ExactDataset
from riskratio.selection.guesses import (
    NEGLIGIBLE,
    floats,
    guessing,
    least,
    lengths,
    nearest_in_cone,
)
from riskratio.selection.proposals.anchoring import Frame
from riskratio.selection.proposals.whitening import Whitening, whitening_of

# A table with no more rows than this, or with no more rays of gradients than half of it, is taken whole.
_FEW = 1024
_BLOCK = 8192
_CHEAP_ROWS, _FIRM_ROWS, _RANDOM_ROWS = 24, 8, 128
_ROWS_OF_HIGH_LEVERAGE = 8
_MOST_ROUNDS = 30
_FAR_ROWS, _FAR_ROWS_AN_AXIS = 192, 16
# In units of the root of L*.
_LARGE_RESIDUAL = 6


class Shortlist:
    """Picks rows from a view of them all in doubles. It makes no exact row of a large table."""

    def __init__(self, data: ExactDataset) -> None:
        self.data = data

    @property
    def _whitening(self) -> Whitening:
        return whitening_of(self.data)

    @cached_property
    def _view(self) -> tuple[Frame, Array]:
        """The rows, and the leverage of each."""
        size = self.data.size
        normals, offsets, leverages = np.empty((size, self.data.rank)), np.empty(size), np.empty(size)
        for rows in (slice(start, start + _BLOCK) for start in range(0, size, _BLOCK)):
            with np.errstate(all="ignore"):
                features, residuals = self._whitening.of_doubles(self._whitening.doubles(rows))
                leverages[rows] = lengths(features)
            part = Frame.of(features, residuals)
            normals[rows], offsets[rows] = part.normals, part.offsets
        return Frame(normals, offsets), leverages

    @property
    def frame(self) -> Frame:
        return self._view[0]

    def high_leverage(self, count: int) -> list[int]:
        """So many rows of the highest leverage, or none if doubles fail."""
        with guessing():
            return [int(i) for i in least(-self._view[1], count)]
        return []

    def opposed(self, direction: Entries, count: int) -> list[int]:
        """The rows that pull hardest against a direction, which has a coordinate for each feature."""
        largest = max(map(abs, direction))
        along = floats([[x / largest for x in direction]])[0]
        blocks = (slice(start, start + _BLOCK) for start in range(0, self.data.size, _BLOCK))
        with guessing():
            pulls = np.concatenate([self._whitening.doubles(rows)[:, :-1] @ along for rows in blocks])
            return [int(i) for i in least(np.where(self.frame.offsets < 0, -pulls, pulls), count)]
        return []

    def influential(self, budget: int) -> list[int]:
        """Rows for a steady selection of that size: those far out, on the whole and along each axis."""
        if self.data.size <= _FEW + budget:
            return list(range(self.data.size))
        frame, leverages = self._view
        # A row with a large residual can get only a small weight.
        merits = leverages / (1 + (frame.offsets * leverages / _LARGE_RESIDUAL) ** 2)
        found = [least(-merits, _FAR_ROWS + budget)]
        for axis in frame.normals.T:
            found.append(least(-abs(axis) * merits, _FAR_ROWS_AN_AXIS + budget // frame.dim))
        found.append(
            np.random.default_rng(0).choice(self.data.size, _RANDOM_ROWS + budget // 2, replace=False)
        )
        return [int(i) for i in np.unique(np.concatenate(found))]

    def promising(self) -> list[int]:
        """Cheap anchors in every direction, and gradients of every kind, which positively span."""
        if self.data.size <= _FEW:
            return list(range(self.data.size))
        draw = np.random.default_rng(0)
        distinct, firm = self._without_repeats(draw)
        frame, found = self.frame, []
        pulls = frame.normals[firm] * np.sign(frame.offsets[firm])[:, None]
        reach = abs(frame.offsets[firm])
        lines = Frame(frame.normals[distinct], frame.offsets[distinct])
        for step in lines.cheapest(lines.normals):
            found.append(distinct[least(step.costs, _CHEAP_ROWS)])
            along = pulls @ step.axis * reach
            found += [firm[least(along, _FIRM_ROWS)], firm[least(-along, _FIRM_ROWS)]]
        found.append(firm[least(-self._view[1][firm], _ROWS_OF_HIGH_LEVERAGE * frame.dim)])
        found.append(firm if 2 * len(firm) <= _FEW else draw.choice(firm, _RANDOM_ROWS, replace=False))
        rows = np.unique(np.concatenate(found))
        return [int(i) for i in self._balanced(rows, firm, pulls)]

    def _without_repeats(self, draw: np.random.Generator) -> tuple[Array, Array]:
        """One row for each hyperplane, and for each ray of gradients the row furthest from being fitted.

        Rows with one random projection, to 11 places, count as equal.
        """
        frame = self.frame
        keys = (frame.normals @ draw.normal(size=frame.dim) * np.where(frame.offsets < 0, -1, 1)).round(11)
        order = np.argsort(abs(frame.offsets))
        order = order[np.argsort(keys[order], kind="stable")]
        keys, reach = keys[order], abs(frame.offsets[order])
        last_of_ray = np.append(keys[1:] != keys[:-1], True)
        last_of_plane = last_of_ray | np.append(reach[1:] > reach[:-1] * (1 + NEGLIGIBLE), True)
        return np.sort(order[last_of_plane]), np.sort(order[last_of_ray])

    def _balanced(self, rows: Array, others: Array, their_pulls: Array) -> Array:
        """Add rows until the opposite of the sum of their gradients is in their cone."""
        frame = self.frame
        for _ in range(_MOST_ROUNDS):
            pulls = frame.normals[rows] * np.sign(frame.offsets[rows])[:, None]
            goal = -pulls.sum(axis=0)
            gap = nearest_in_cone(pulls, goal / max(1.0, float(np.linalg.norm(goal))))[2]
            gains = their_pulls @ gap
            if gains.max() <= NEGLIGIBLE:
                break
            rows = np.union1d(rows, others[least(-gains, _FIRM_ROWS)])
        return rows
