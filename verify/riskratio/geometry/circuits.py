"""Positive circuits, as the extreme rays of the cone of nonnegative dependences.

The method is double description. Fix a basis among the vectors. A dependence is determined by its
coefficients outside the basis, so the cone starts as an orthant, and is then cut by one inequality for
each basis vector. An extreme ray is kept as its support, in bits, and its coefficients on the basis
vectors that are still to come.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from math import prod
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from riskratio.errors import LimitError, ProofError
from riskratio.exact.linear import Table, as_vector, echelon, kernel, transpose
from riskratio.exact.rays import Ray, ray
from riskratio.exact.scalars import Rows, Vector, sign
from riskratio.geometry.flats import merge_rays

MAX_CIRCUITS = 2_000_000
MAX_COMPARISONS = 4_000_000_000
_BLOCK = 1 << 17
_SAFE_FACTOR = 1 << 31

Array: TypeAlias = NDArray[Any]


def positive_circuits(vectors: Table) -> list[Rows]:
    """All minimal sets of nonzero vectors with a positive dependence, in lexicographic order.

    >>> positive_circuits([(1, 0), (0, 1), (-1, -1), (-2, 0)])
    [(0, 1, 2), (0, 3)]
    """
    groups = merge_rays(vectors)
    circuits = circuits_of_rays(list(groups))
    if len(groups) == len(vectors):
        return circuits
    copies = list(groups.values())
    _check_count(sum(prod(len(copies[i]) for i in circuit) for circuit in circuits))
    return sorted(
        tuple(sorted(rows)) for circuit in circuits for rows in product(*(copies[i] for i in circuit))
    )


def circuit_coefficients(vectors: Table) -> Vector:
    """The positive dependence of vectors that must form a positive circuit."""
    dependences = kernel(transpose([as_vector(v) for v in vectors]), len(vectors))
    if len(dependences) != 1 or not all(c > 0 for c in dependences[0]):
        raise ProofError("vectors that should form a positive circuit do not")
    return dependences[0]


def circuits_of_rays(rays: Sequence[Ray]) -> list[Rows]:
    """The positive circuits of nonzero rays, in lexicographic order."""
    reduced, basis = echelon(transpose([as_vector(r) for r in rays]))
    free = sorted(set(range(len(rays))) - set(basis))
    if not free:
        return []
    words = -(-len(rays) // 64)
    _check_count(len(rays) * words)
    columns = [ray([-row[j] for j in free]) for row in reduced]
    integral = all(type(x) is int for column in columns for x in column)
    values = np.array(columns if integral else [as_vector(c) for c in columns], dtype=object).T
    supports = _singletons(free, words)
    pending = list(basis)
    for done in range(len(basis)):
        if integral:
            values = _narrowed(values)
        signs = np.sign(values).astype(np.int8) if integral else np.vectorize(sign, otypes=[np.int8])(values)
        k = int(np.argmin((signs > 0).sum(axis=0) * (signs < 0).sum(axis=0)))
        above, below = _adjacent_pairs(supports, signs[:, k], done + 2)
        kept = np.flatnonzero(signs[:, k] >= 0)
        marked = supports[kept] | _singletons([pending.pop(k)], words) * (signs[kept, k, None] > 0)
        supports = np.concatenate([marked, supports[above] | supports[below]])
        if not len(supports):
            return []
        if pending:
            cut, rest = values[:, k, None], np.delete(values, k, axis=1)
            fresh = cut[above] * rest[below] - cut[below] * rest[above]
            if integral:
                fresh //= np.maximum(np.gcd.reduce(np.abs(fresh), axis=1), 1)[:, None]
            values = np.concatenate([rest[kept], fresh])
    return _unpacked(supports)


def _check_count(count: int) -> None:
    if count > MAX_CIRCUITS:
        raise LimitError(f"listing the positive circuits takes more than {MAX_CIRCUITS:,} sets, the limit")


def _check_work(comparisons: int) -> None:
    if comparisons > MAX_COMPARISONS:
        raise LimitError(
            f"listing the positive circuits takes more than {MAX_COMPARISONS:,} comparisons, the limit"
        )


def _singletons(positions: Sequence[int], words: int) -> Array:
    masks = np.zeros((len(positions), words), dtype=np.uint64)
    for row, i in enumerate(positions):
        masks[row, i // 64] = 1 << i % 64
    return masks


def _narrowed(values: Array) -> Array:
    """Machine integers only while a difference of two products cannot overflow."""
    return values.astype(np.int64 if np.abs(values).max() < _SAFE_FACTOR else object)


def _sizes(masks: Array) -> Array:
    sizes: Array = np.bitwise_count(masks).sum(axis=1)
    return sizes


def _blocks(count: int, width: int) -> Iterator[slice]:
    step = max(1, _BLOCK // max(1, width))
    return (slice(start, start + step) for start in range(0, count, step))


def _adjacent_pairs(supports: Array, signs: Array, most: int) -> tuple[Array, Array]:
    """The pairs of opposite sign that span a face. Together they have a support of at most `most`."""
    above, below = np.flatnonzero(signs > 0), np.flatnonzero(signs < 0)
    words = supports.shape[1]
    _check_work(len(above) * len(below) * words)
    left, right = supports[above], np.ascontiguousarray(supports[below].T)
    found, count = [np.zeros(0, dtype=np.intp)], 0
    for block in _blocks(len(above), len(below)):
        sizes = np.bitwise_count(left[block, :1] | right[0])
        for word in range(1, words):
            sizes = sizes + np.bitwise_count(left[block, word, None] | right[word]).astype(np.uint16)
        found.append(np.flatnonzero(sizes <= most) + block.start * len(below))
        count += len(found[-1])
        _check_count(count * words // 4)
    i, j = np.divmod(np.concatenate(found), max(1, len(below)))
    above, below = above[i], below[j]
    unions, sizes = supports[above] | supports[below], _sizes(supports)
    # One more vector adds at most one dimension to a circuit's dependences, so such a pair needs no test.
    adjacent = _sizes(unions) == np.maximum(sizes[above], sizes[below]) + 1
    doubtful = np.flatnonzero(~adjacent)
    adjacent[doubtful] = _count_inside(unions[doubtful], supports) == 2
    _check_count(int(adjacent.sum() + (signs >= 0).sum()))
    return above[adjacent], below[adjacent]


def _count_inside(unions: Array, supports: Array) -> Array:
    """For each union, the number of supports that it holds."""
    _check_work(len(unions) * supports.size)
    counts = np.zeros(len(unions), dtype=np.intp)
    outside, columns = ~unions, np.ascontiguousarray(supports.T)
    for block in _blocks(len(unions), len(supports)):
        spill = outside[block, :1] & columns[0]
        for word in range(1, len(columns)):
            spill |= outside[block, word, None] & columns[word]
        counts[block] = np.bincount(np.flatnonzero(spill == 0) // len(supports), minlength=len(spill))
    return counts


def _unpacked(supports: Array) -> list[Rows]:
    sizes = _sizes(supports)
    circuits: list[Rows] = []
    for size in np.unique(sizes):
        masks = supports[sizes == size].astype("<u8")
        for block in _blocks(len(masks), masks.shape[1]):
            bits = np.unpackbits(masks[block].view(np.uint8), axis=1, bitorder="little")
            rows = (np.flatnonzero(bits.view(bool)) % bits.shape[1]).reshape(-1, size).T
            circuits.extend(zip(*rows[:, np.lexsort(rows[::-1])].tolist(), strict=True))
    return sorted(circuits)
