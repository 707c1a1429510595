"""Floating-point guesses for `ratio_one`. Each is checked exactly, so a wrong one costs only time."""

from collections.abc import Sequence

import numpy as np
from flint import fmpq

from riskratio.exact.linear import Entries, Table
from riskratio.exact.scalars import Rows, Vector
from riskratio.regression.bulk import BulkDataset
from riskratio.regression.bulk_cells import Array, to_float

_TOLERANCE = 1e-9
_BLOCK = 8192


def _floats(rows: Table) -> Array:
    return np.array([list(map(to_float, row)) for row in rows])


def _whitening(blocks: list[Array]) -> Array:
    """W such that the columns of A W are about orthonormal, for the matrix A of all the blocks' rows."""
    sizes = np.max([abs(rows).max(axis=0) for rows in blocks], axis=0).clip(min=1e-290)
    scaled = (rows / sizes for rows in blocks)
    values, axes = np.linalg.eigh(sum(rows.T @ rows for rows in scaled))
    kept = values > 1e-14 * values[-1]
    return np.asarray(axes[:, kept] / np.sqrt(values[kept]) / sizes[:, None])


def _least(values: Array, count: int) -> list[int]:
    some = np.argpartition(values, count)[:count] if count < len(values) else np.arange(len(values))
    return [int(i) for i in some[np.argsort(values[some], kind="stable")]]


class Scout:
    """Finds promising rows of a large dataset, without making any."""

    def __init__(self, data: BulkDataset, coordinates: Rows) -> None:
        fit = _floats([(*data.minimizer, fmpq(-1))])[0]
        self._blocks = [slice(start, start + _BLOCK) for start in range(0, data.size, _BLOCK)]
        self._pulls = np.empty((data.size, len(coordinates)))
        for rows in self._blocks:
            values = data.cells[rows].floats()
            with np.errstate(all="ignore"):
                signs = np.where(values @ fit > 0, -1.0, 1.0)
            self._pulls[rows] = values[:, list(coordinates)] * signs[:, None]

    def high_leverage(self, count: int) -> list[int]:
        whitening = _whitening([self._pulls[rows] for rows in self._blocks])
        leverage = [np.square(self._pulls[rows] @ whitening).sum(axis=1) for rows in self._blocks]
        return _least(-np.concatenate(leverage), count)

    def opposed(self, direction: Entries, count: int) -> list[int]:
        """The rows that pull hardest against the direction."""
        largest = max(map(abs, direction))
        with np.errstate(all="ignore"):
            return _least(self._pulls @ _floats([[x / largest for x in direction]])[0], count)


def guess_cone(vectors: Table, target: Entries) -> tuple[Sequence[int], Vector | None]:
    """Vectors that may combine positively to the target and, if they fall short, a separating direction.

    This is the method of Lawson and Hanson for least squares with coefficients of at least 0.
    """
    rows = _floats([*vectors, target])
    whitening = _whitening([rows])
    rows = rows @ whitening
    rows /= np.linalg.norm(rows, axis=1, keepdims=True).clip(min=1e-290)
    rows, goal = rows[:-1], rows[-1]
    chosen, weights, gap = np.zeros(0, int), np.zeros(0), goal
    for _ in range(10 * len(goal)):
        gains = rows @ gap
        if gains.max() <= _TOLERANCE:
            break
        chosen, weights = np.append(chosen, gains.argmax()), np.append(weights, 0.0)
        while (best := np.linalg.lstsq(rows[chosen].T, goal)[0]).min(initial=1) <= 0:
            steps = np.where(best <= 0, weights / (weights - best).clip(min=1e-290), np.inf)
            weights = np.delete(weights + steps.min() * (best - weights), steps.argmin())
            chosen = np.delete(chosen, steps.argmin())
        weights = best
        gap = goal - weights @ rows[chosen]
    if np.linalg.norm(gap) <= 1e3 * _TOLERANCE:
        return chosen.tolist(), None
    direction = tuple(fmpq(*x.as_integer_ratio()) for x in (-whitening @ gap).tolist())
    return chosen.tolist(), direction if any(direction) else None
