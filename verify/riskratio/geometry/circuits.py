"""Positive circuits, as the extreme rays of the cone of nonnegative dependences.

The method is double description. Fix a basis among the vectors. A dependence is determined by its
coefficients outside the basis, so the cone starts as an orthant, and is then cut by one inequality for
each basis vector. An extreme ray is kept as its support, in bits, and its coefficients on the basis
vectors that are still to come.
"""

from collections.abc import Sequence

import numpy as np

from riskratio.errors import ProofError
from riskratio.exact.linalg.matrices import Table, as_vector, echelon, kernel, transpose
from riskratio.exact.linalg.rays import Ray, ray
from riskratio.exact.numbers.doubles import Array
from riskratio.exact.numbers.scalars import Rows, Vector, sign
from riskratio.geometry.flats import merge_rays
from riskratio.geometry.supports import (
    check_count,
    count_inside,
    near_pairs,
    singletons,
    sizes_of,
    unpacked,
)

_SAFE_FACTOR = 1 << 31


def positive_circuits(vectors: Table) -> list[Rows]:
    """All minimal sets of nonzero vectors with a positive dependence, in lexicographic order.

    >>> positive_circuits([(1, 0), (0, 1), (-1, -1), (-2, 0)])
    [(0, 1, 2), (0, 3)]
    """
    groups = merge_rays(vectors)
    copies = None if len(groups) == len(vectors) else list(groups.values())
    return unpacked(_supports(list(groups)), copies)


def circuit_coefficients(vectors: Table) -> Vector:
    """The positive dependence of vectors that must form a positive circuit."""
    dependences = kernel(transpose([as_vector(v) for v in vectors]), len(vectors))
    if len(dependences) != 1 or not all(c > 0 for c in dependences[0]):
        raise ProofError("vectors that should form a positive circuit do not")
    return dependences[0]


def circuits_of_rays(rays: Sequence[Ray]) -> list[Rows]:
    """The positive circuits of nonzero rays, in lexicographic order."""
    return unpacked(_supports(rays))


def _supports(rays: Sequence[Ray]) -> Array:
    reduced, basis = echelon(transpose([as_vector(r) for r in rays]))
    free = sorted(set(range(len(rays))) - set(basis))
    words = -(-len(rays) // 64)
    if not free:
        return singletons([], words)
    check_count(len(rays) * words)
    columns = [ray([-row[j] for j in free]) for row in reduced]
    integral = all(type(x) is int for column in columns for x in column)
    values = np.array(columns if integral else [as_vector(c) for c in columns], dtype=object).T
    supports = singletons(free, words)
    pending = list(basis)
    for done in range(len(basis)):
        if integral:
            values = _narrowed(values)
        signs = np.sign(values).astype(np.int8) if integral else np.vectorize(sign, otypes=[np.int8])(values)
        k = int(np.argmin((signs > 0).sum(axis=0) * (signs < 0).sum(axis=0)))
        above, below = _adjacent_pairs(supports, signs[:, k], done + 2)
        kept = np.flatnonzero(signs[:, k] >= 0)
        marked = supports[kept] | singletons([pending.pop(k)], words) * (signs[kept, k, None] > 0)
        supports = np.concatenate([marked, supports[above] | supports[below]])
        if not len(supports):
            break
        if pending:
            cut, rest = values[:, k, None], np.delete(values, k, axis=1)
            fresh = cut[above] * rest[below] - cut[below] * rest[above]
            if integral:
                fresh //= np.maximum(np.gcd.reduce(np.abs(fresh), axis=1), 1)[:, None]
            values = np.concatenate([rest[kept], fresh])
    return supports


def _narrowed(values: Array) -> Array:
    """The values as machine integers, if a difference of two products cannot overflow."""
    return values.astype(np.int64 if np.abs(values).max() < _SAFE_FACTOR else object)


def _adjacent_pairs(supports: Array, signs: Array, most: int) -> tuple[Array, Array]:
    """The pairs of opposite sign that span a face. Together they have a support of at most `most`."""
    above, below = np.flatnonzero(signs > 0), np.flatnonzero(signs < 0)
    i, j = near_pairs(supports[above], supports[below], most)
    above, below = above[i], below[j]
    unions, sizes = supports[above] | supports[below], sizes_of(supports)
    # One more vector adds at most one dimension to a circuit's dependences, so such a pair needs no test.
    adjacent = sizes_of(unions) == np.maximum(sizes[above], sizes[below]) + 1
    doubtful = np.flatnonzero(~adjacent)
    adjacent[doubtful] = count_inside(unions[doubtful], supports) == 2
    check_count(int(adjacent.sum() + (signs >= 0).sum()))
    return above[adjacent], below[adjacent]
