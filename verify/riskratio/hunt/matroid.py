"""The oriented matroid of a ray configuration: all that the masses and flows do not change.

A set of rays is a bit mask, so that many sets are tested at once.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from riskratio.exact.linalg.matrices import as_vector
from riskratio.exact.numbers.scalars import Vector
from riskratio.generators.realization import Rays
from riskratio.geometry.circuits import positive_circuits
from riskratio.geometry.components import block_ranks
from riskratio.hunt.records import Kind

Masks = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Matroid:
    """Each circuit stands twice, once for each sign of its dependence."""

    size: int
    dim: int
    supports: Masks
    negatives: Masks
    ranks: NDArray[np.uint8]  # of every set of rays


def as_vectors(rays: Rays) -> list[Vector]:
    """The rays in exact scalars."""
    return [as_vector(ray) for ray in rays]


@lru_cache(maxsize=16)
def matroid_of(rays: Rays) -> Matroid:
    """The signed circuits of nonzero rays, found exactly, and the ranks that they imply."""
    size = len(rays)
    opposites = tuple(tuple(-entry for entry in ray) for ray in rays)
    supports, negatives = [], []
    for circuit in positive_circuits(as_vectors(rays + opposites)):
        plus = sum(1 << i for i in circuit if i < size)
        minus = sum(1 << (i - size) for i in circuit if i >= size)
        if plus != minus:  # else it is a ray and its own opposite
            supports.append(plus | minus)
            negatives.append(minus)
    masks = np.array(supports, dtype=np.int64)
    return Matroid(size, len(rays[0]), masks, np.array(negatives, dtype=np.int64), _ranks(size, masks))


def _ranks(size: int, circuits: Masks) -> NDArray[np.uint8]:
    dependent = np.zeros(1 << size, dtype=np.uint8)
    dependent[circuits] = 1
    _spread_to_supersets(dependent, size)
    ranks = np.bitwise_count(np.arange(1 << size, dtype=np.uint32)) * (1 - dependent)
    _spread_to_supersets(ranks, size)
    return ranks


def _spread_to_supersets(table: NDArray[np.uint8], size: int) -> None:
    for bit in range(size):
        halves = table.reshape(-1, 2, 1 << bit)
        np.maximum(halves[:, 1], halves[:, 0], out=halves[:, 1])


def independent_sets(matroid: Matroid) -> list[Masks]:
    """The independent sets of each size from 0 to the dimension, in increasing order."""
    sizes = np.bitwise_count(np.arange(1 << matroid.size, dtype=np.uint32))
    sets = np.flatnonzero(matroid.ranks == sizes)
    return [sets[sizes[sets] == size] for size in range(matroid.dim + 1)]


def kind_of(rays: Rays) -> Kind:
    return "coupled" if block_ranks(rays) is None else "block"


def feasible(matroid: Matroid, budget: int, anchors: Masks, negative: Masks) -> NDArray[np.bool_]:
    """Whether each candidate, given by its anchors and its rays of negative residual, is feasible.

    The gradients of a set positively span modulo the anchors exactly when the set and the anchors
    span, and circuits that agree in sign with the residuals off the anchors cover the set. So grow
    each set of anchors by such circuits. Each uses up at least one of the budget - dim spare rows.
    """
    spare = budget - matroid.dim
    answers: NDArray[np.bool_] = matroid.ranks[anchors] == matroid.dim
    agree = (negative[:, None] ^ matroid.negatives) & matroid.supports & ~anchors[:, None] == 0
    candidates, sets = np.arange(len(anchors)), anchors
    for remaining in reversed(range(spare)):
        states, circuits = np.nonzero(agree[candidates])
        grown = sets[states] | matroid.supports[circuits]
        ranks = matroid.ranks[grown]
        nullities = np.bitwise_count(grown) - ranks
        candidates = candidates[states]
        answers[candidates[(ranks == matroid.dim) & (nullities <= spare)]] = True
        alive = (grown != sets[states]) & (nullities < spare) & ~answers[candidates]
        if not remaining or not alive.any():
            break
        distinct = np.unique(candidates[alive] << matroid.size | grown[alive])
        candidates, sets = distinct >> matroid.size, distinct & ((1 << matroid.size) - 1)
    return answers
