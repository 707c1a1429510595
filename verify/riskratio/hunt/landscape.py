"""The full-rank optimum of a ray configuration, in floats, for many masses and flows at once.

The dataset is that of `generators.realization`.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from riskratio.generators.realization import Rays, dependences
from riskratio.hunt.matroid import Masks, feasible, independent_sets, kind_of, matroid_of

Floats = NDArray[np.float64]

# A prime, so that keys that differ only in their high bits fall into different slots.
_CACHE_SLOTS = 262_139
# Numbers in one working array. A larger batch is cut up.
_BATCH_ENTRIES = 1 << 20
# Candidates times circuits in one feasibility test.
_TEST_ENTRIES = 1 << 18


@dataclass(frozen=True, eq=False)
class _Level:
    """The anchor sets Z + {i, j} of one size, with i < j last, and where to find the smaller ones."""

    last: Masks  # j
    previous: Masks  # i
    parents: Masks  # the position of Z + {i}
    uncles: Masks  # the position of Z + {j}


class Landscape:
    """The ratio of one configuration at one budget, as a function of its masses and flows."""

    def __init__(self, rays: Rays, budget: int) -> None:
        self.rays, self.budget = rays, budget
        self.matroid = matroid_of(rays)
        self.kind = kind_of(rays)
        self.circuits = np.array(dependences(rays), dtype=np.float64)
        self._vectors = np.array(rays, dtype=np.float64)
        sets = independent_sets(self.matroid)
        self._levels = [_level(sets[size], sets[size - 1]) for size in range(2, len(sets))]
        self._anchors = np.concatenate(sets[1:])
        self._vertices = len(sets[-1])
        self._batch = max(1, _BATCH_ENTRIES // (len(rays) * max(map(len, sets))))
        self._cache = np.zeros(_CACHE_SLOTS, dtype=np.int64)

    def ratios(self, masses: Floats, flows: Floats) -> Floats:
        """The full-rank optimum for each row of masses and of flows, given that no budget of rays spans."""
        batches = [slice(start, start + self._batch) for start in range(0, len(masses), self._batch)]
        return 1 + np.concatenate([self._excess(masses[batch], flows[batch]) for batch in batches])

    def _whitened(self, masses: Floats, flows: Floats) -> Floats:
        """For each row of masses and of flows, the features scaled so that their moment is the identity."""
        lengths = flows @ self.circuits / np.sqrt(masses)
        return np.asarray(np.linalg.qr(lengths[:, :, None] * self._vectors).Q)

    def _excess(self, masses: Floats, flows: Floats) -> Floats:
        with np.errstate(all="ignore"):
            costs, negative = self._candidates(masses, flows)
        # A cost lost to rounding counts as 0: it can spoil this point, but cannot pass for a record.
        costs[np.isnan(costs)] = 0
        best: Floats = costs[-self._vertices :].min(axis=0)
        places = np.flatnonzero(costs[: -self._vertices] < best)
        sets = places // len(best)
        members, anchors, cheaper = places - sets * len(best), self._anchors[sets], costs.take(places)
        keys = anchors << self.matroid.size | (negative.take(places).astype(np.int64) & ~anchors)

        cached = self._cache[keys % _CACHE_SLOTS]
        known = cached == 2 * keys + 1
        np.minimum.at(best, members[known], cheaper[known])
        unknown = np.flatnonzero((cached >> 1 != keys) & (cheaper < best[members]))
        if len(unknown):
            found = unknown[self._decide(keys[unknown])]
            np.minimum.at(best, members[found], cheaper[found])
        return best

    def _candidates(self, masses: Floats, flows: Floats) -> tuple[Floats, NDArray[np.float32]]:
        """For each anchor set and each member of the batch, the cost and the rays of negative residual.

        Anchoring one more ray is one pivot on the hat matrix: `geometry.anchors`, for a batch of floats.
        Only the pivot's column is kept, and it follows from the columns of two smaller sets.
        Arrays are indexed by ray, anchor set and member.
        """
        features = self._whitened(masses, flows)
        columns = np.ascontiguousarray((features @ features.transpose(0, 2, 1)).transpose(1, 2, 0))
        start = np.sqrt(masses / masses.sum(axis=1, keepdims=True)).T

        rays = np.arange(self.matroid.size)
        pivots = columns[rays, rays]
        residuals = start[:, None] - columns * (start / pivots)
        costs = [start**2 / pivots]
        negative = [_negative(residuals)]
        for level in self._levels:
            factors = _at(columns, level.previous, level.uncles) / pivots.take(level.parents, axis=0)
            pivots = _at(columns, level.last, level.uncles)
            pivots = np.abs(pivots - _at(columns, level.last, level.parents) * factors)
            gaps = _at(residuals, level.last, level.parents)
            costs.append(costs[-1].take(level.parents, axis=0) + gaps**2 / pivots)
            if level is self._levels[-1]:  # a vertex is feasible whatever its signs
                break
            eliminated = columns.take(level.parents, axis=1)
            eliminated *= factors
            columns = columns.take(level.uncles, axis=1)
            columns -= eliminated
            residuals = residuals.take(level.parents, axis=1)
            residuals -= np.multiply(columns, gaps / pivots, out=eliminated)
            negative.append(_negative(residuals))
        return np.concatenate(costs), np.concatenate(negative)

    def _decide(self, keys: Masks) -> NDArray[np.bool_]:
        """Feasibility depends on the anchors and the signs alone, so it is kept under that key."""
        distinct, positions = np.unique(keys, return_inverse=True)
        size = self.matroid.size
        pieces = 1 + len(distinct) * len(self.matroid.supports) // _TEST_ENTRIES
        answers = np.concatenate(
            [
                feasible(self.matroid, self.budget, piece >> size, piece & ((1 << size) - 1))
                for piece in np.array_split(distinct, pieces)
            ]
        )
        self._cache[distinct % _CACHE_SLOTS] = 2 * distinct + answers
        return answers[positions]


def _at(table: Floats, rays: Masks, sets: Masks) -> Floats:
    """`table[rays, sets]`, in half the time."""
    entries: Floats = table.reshape(-1, table.shape[2]).take(rays * table.shape[1] + sets, axis=0)
    return entries


def _negative(residuals: Floats) -> NDArray[np.float32]:
    """The mask of the negative entries along the first axis. Single precision holds it up to 24 rays."""
    size, *shape = residuals.shape
    bits = 2 ** np.arange(size, dtype=np.float32)
    return (bits @ (residuals < 0).reshape(size, -1).astype(np.float32)).reshape(shape)


def _level(sets: Masks, smaller: Masks) -> _Level:
    last = _highest_bit(sets)
    previous = _highest_bit(sets ^ 1 << last)
    parents = np.searchsorted(smaller, sets ^ 1 << last)
    uncles = np.searchsorted(smaller, sets ^ 1 << previous)
    return _Level(last, previous, parents, uncles)


def _highest_bit(masks: Masks) -> Masks:
    return np.frexp(masks)[1].astype(np.int64) - 1
