"""Statements on vectors. All but `independent` are read off the circuits."""

from collections.abc import Iterable
from functools import cached_property

from certrules.circuits import positive_circuits, signed_circuits
from certrules.data import Data
from certrules.linear import Matrix, Span
from certrules.memory import remembered
from certrules.scalars.rationals import MINUS_ONE, Rational
from certrules.sets import Members, Rows, count_subsets, distinct, subsets
from certrules.values import INF, Unbounded

FEW_SUBSETS = 1_000_000


class VectorList:
    """The vectors that a statement speaks of, and the dimension d that it measures them by."""

    def __init__(self, vectors: Matrix, dim: int) -> None:
        self.all, self.dim, self.length = vectors, dim, len(vectors[0])
        self.nonzero = {i: v for i, v in enumerate(vectors) if not v.is_zero()}

    def span_of(self, rows: Iterable[int]) -> Span:
        return Span(self.all[i] for i in rows)

    @cached_property
    def circuits(self) -> list[Rows]:
        """The positive ones."""
        return positive_circuits(self.nonzero, self.length)

    @cached_property
    def flats(self) -> dict[Members[int], int]:
        """The flat of each positive circuit, as the vectors that it holds, with its dimension."""
        return {Members(span.members(self.all)): span.dim for span in map(self.span_of, self.circuits)}

    @cached_property
    def longest_combination(self) -> dict[int, int]:
        """For each vector, the most independent others of which it is a strictly positive combination.

        Such a vector is alone in its sign in a circuit. Where subsets are few, list all circuits.
        Otherwise negate each vector in turn, which makes its circuits of this sort positive.
        """
        found = dict.fromkeys(self.nonzero, 0)
        rank = self.span_of(self.nonzero).dim
        if count_subsets(len(self.nonzero), rank + 1) <= FEW_SUBSETS:
            for circuit, signs in signed_circuits(self.nonzero, self.length, rank + 1):
                for i in (circuit[signs.index(side)] for side in (1, -1) if signs.count(side) == 1):
                    found[i] = max(found[i], len(circuit) - 1)
        else:
            for i, v in self.nonzero.items():
                negated = positive_circuits(self.nonzero | {i: MINUS_ONE * v}, self.length)
                found[i] = max((len(circuit) - 1 for circuit in negated if i in circuit), default=0)
        return found


def gradients(data: Data) -> VectorList:
    """Only their directions matter, so each is its feature times the sign of its residual."""
    directions = [Rational(r.sign()) * x for r, x in zip(data.residuals, data.x, strict=True)]
    return VectorList(directions, data.rank)


def circuits(vectors: VectorList) -> list[Rows]:
    """All positive circuits."""
    return vectors.circuits


def spanning_sets(vectors: VectorList) -> list[list[int]]:
    """All smallest sets that positively span a space of dimension d.

    A set positively spans its own span exactly when it is a union of positive circuits. So go through
    those unions, from the smallest up.
    """

    def spans(rows: Members[int]) -> bool:
        return len(rows) >= vectors.dim and vectors.span_of(sorted(rows)).dim == vectors.dim

    parts = [Members(circuit) for circuit in vectors.circuits]
    if not spans(Members(i for part in parts for i in part)):
        return []
    unions, size = {Members[int]()}, 0
    while True:
        smallest = {union for union in unions if len(union) == size}
        if found := sorted(sorted(union) for union in smallest if spans(union)):
            return found
        unions |= distinct(union | part.items for union in smallest for part in parts)
        unions -= smallest
        size += 1


def generated(vectors: VectorList) -> list[int]:
    """The vectors that are a strictly positive combination of d independent others."""
    return [i for i, count in vectors.longest_combination.items() if count == vectors.dim]


def extreme(vectors: VectorList) -> list[int]:
    """The nonzero vectors that are no nonnegative combination of the others."""
    return [i for i, count in vectors.longest_combination.items() if count == 0]


def independent(vectors: VectorList, size: int) -> list[Rows]:
    """All independent sets of this size."""
    return [rows for rows in subsets(vectors.nonzero, size) if vectors.span_of(rows).dim == size]


def incidence(vectors: VectorList) -> list[int]:
    """For each vector, the number of distinct flats of positive circuits that hold it."""
    return [sum(i in flat for flat in vectors.flats) for i in range(len(vectors.all))]


def overlaps(vectors: VectorList) -> list[int]:
    """The rank of the union of each two positive circuits that share a vector."""
    pairs = subsets([Members(circuit) for circuit in vectors.circuits], 2)
    return [vectors.span_of(sorted(a | b)).dim for a, b in pairs if a & b.items]


def cover(vectors: VectorList) -> list[int | Unbounded]:
    """The least number, and the least total dimension, of flats of positive circuits that hold all."""

    @remembered
    def cheapest(left: Members[int]) -> tuple[int, int]:
        """Some flat of a cover holds the first vector that is left."""
        if not left:
            return 0, 0
        first = min(left)
        options = [(cheapest(left - flat), dim) for flat, dim in vectors.flats.items() if first in flat]
        return min(count + 1 for (count, _), _ in options), min(total + dim for (_, total), dim in options)

    everything = Members(vectors.nonzero)
    if everything <= Members(i for flat in vectors.flats for i in flat):
        return list(cheapest(everything))
    return [INF, INF]
