"""Whitened rows in doubles, and cheap anchors among them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from riskratio.exact.numbers.doubles import Array
from riskratio.selection.guesses import NEGLIGIBLE, lengths

# Squared lengths are kept up by subtraction, so one below this may be 0.
_NOISE = 1e-13
_MOST_EXCHANGES = 50


class Anchoring(NamedTuple):
    """One step of the greedy choice: the row, its cost, and the costs of all rows at that point."""

    row: int
    cost: float
    costs: Array
    # The direction that the row adds to the span of those before it, in the coordinates of `outside`.
    axis: Array


@dataclass(frozen=True)
class Frame:
    """A shift u fits row i when <u, normals[i]> = offsets[i], and has the excess `cost` + |u|².

    The rows `anchors` are fitted already, and the normals are taken modulo them. None is longer than 1.
    """

    normals: Array
    offsets: Array
    anchors: tuple[int, ...] = ()
    cost: float = 0.0

    @classmethod
    def of(cls, features: Array, residuals: Array) -> Frame:
        """What doubles cannot hold counts as a row without features."""
        with np.errstate(all="ignore"):
            sizes = lengths(features)
            normals, offsets = features / sizes[:, None], residuals / sizes
            lost = ~np.isfinite(offsets * offsets + sizes)
        normals[lost], offsets[lost] = 0, 0
        return cls(normals, offsets)

    @property
    def dim(self) -> int:
        return int(self.normals.shape[1])

    def shift(self, rows: list[int]) -> Array:
        """The shortest one that fits these independent rows."""
        return np.asarray(np.linalg.lstsq(self.normals[rows], self.offsets[rows])[0])

    def anchored(self, rows: list[int]) -> Frame:
        shift = self.shift(rows)
        offsets = self.offsets - self.normals @ shift
        offsets[abs(offsets) <= NEGLIGIBLE * abs(self.offsets)] = 0
        normals = self.normals @ orthogonal_to(self.normals[rows], len(rows))
        return Frame(normals, offsets, (*self.anchors, *rows), self.cost + float(shift @ shift))

    def cheapest(self, outside: Array, prices: Array | float = 1.0) -> Iterator[Anchoring]:
        """Fit the cheapest row in turn (`prop:anchor1`), until those fitted are a basis of a quotient.

        `outside` has the normals in that quotient. `prices` distort the costs, so as to try other rows.
        """
        whole = _Remainders(self.normals)
        part = whole if outside is self.normals else _Remainders(outside)
        offsets = self.offsets.copy()
        for _ in range(outside.shape[1]):
            costs = np.where(
                part.squares > _NOISE, offsets * offsets / whole.squares.clip(min=_NOISE), np.inf
            )
            row = int((costs * prices).argmin())
            if not np.isfinite(costs[row]):
                return
            axis, along = whole.remove(row)
            offsets -= offsets[row] / along[row] * along
            yield Anchoring(row, float(costs[row]), costs, axis if part is whole else part.remove(row)[0])

    def exchanged(self, rows: list[int], outside: Array) -> list[int]:
        """A basis of the same quotient that no exchange of one row makes cheaper."""
        rows = list(rows)
        for _ in range(_MOST_EXCHANGES if rows else 0):
            duals = np.linalg.pinv(self.normals[rows])
            shift = duals @ self.offsets[rows]
            # Releasing anchor j frees the direction of its dual, and saves the square of the shift along it.
            freed = duals / lengths(duals.T)
            saved, along = shift @ freed, self.normals @ freed
            misses = (self.offsets - self.normals @ shift)[:, None] + along * saved
            remainders = lengths(self.normals - self.normals @ duals @ self.normals[rows])
            changes = misses**2 / (remainders[:, None] ** 2 + along**2).clip(min=_NOISE) - saved**2
            coordinates = np.linalg.pinv(outside[rows])
            changes[(outside @ (coordinates / lengths(coordinates.T))) ** 2 <= _NOISE] = 0
            entering, leaving = divmod(int(changes.argmin()), len(rows))
            if changes[entering, leaving] >= -1e-7 * (shift @ shift):
                break
            rows[leaving] = entering
        return rows


class _Remainders:
    """Gram and Schmidt's process: the squared distance of each row from a span that grows."""

    def __init__(self, rows: Array) -> None:
        self._rows = rows
        self._axes = np.zeros((rows.shape[1], rows.shape[1]))
        self._count = 0
        self.squares = np.einsum("ij,ij->i", rows, rows)

    def remove(self, row: int) -> tuple[Array, Array]:
        """Add a row to the span. Return the new axis, and each row's coordinate on it."""
        axis = self._rows[row]
        # A second pass restores the orthogonality that rounding costs the first.
        known = self._axes[: self._count]
        for _ in range(2):
            axis = axis - known @ axis @ known
        self._axes[self._count] = axis = axis / np.sqrt(axis @ axis)
        self._count += 1
        along = self._rows @ axis
        self.squares -= along * along
        return axis, along


def orthogonal_to(rows: Array, rank: int) -> Array:
    """Orthonormal columns that span the directions orthogonal to rows of that rank."""
    return np.asarray(np.linalg.svd(rows)[2][rank:].T)
