"""Vectors and their spans. A pivot is an entry that has a sign, so it is 0 at no value of the parameter."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from certrules.limits import keep, spend
from certrules.refusals import need
from certrules.scalars.rationals import ONE, ZERO, Real, sum_of_products


class Vector:
    """`u + v`, `u - v`, `c * v`, and `u @ v` for the inner product. `bool` and `==` look at the form."""

    __slots__ = ("entries",)

    def __init__(self, entries: Iterable[Real]) -> None:
        self.entries = tuple(entries)
        spend(2 + len(self.entries) // 4)

    def __len__(self) -> int:
        return len(self.entries)

    def __iter__(self) -> Iterator[Real]:
        return iter(self.entries)

    def __getitem__(self, i: int) -> Real:
        return self.entries[i]

    def __bool__(self) -> bool:
        return any(self.entries)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Vector) and self.entries == other.entries

    def __hash__(self) -> int:
        return hash(self.entries)

    def __add__(self, other: Vector) -> Vector:
        return Vector([a + b if b else a for a, b in zip(self.entries, other.entries, strict=True)])

    def __sub__(self, other: Vector) -> Vector:
        return Vector([a + -b if b else a for a, b in zip(self.entries, other.entries, strict=True)])

    def __rmul__(self, factor: Real) -> Vector:
        return Vector([a and factor * a for a in self.entries])

    def __matmul__(self, other: Vector) -> Real:
        return sum_of_products(self.entries, other.entries)

    def kept(self) -> Vector:
        """The same vector, once it has paid for its memory."""
        keep(sum(a.bits for a in self.entries), 3 + len(self.entries))
        return self

    def head(self, length: int) -> Vector:
        return Vector(self.entries[:length])

    def tail(self, start: int) -> Vector:
        return Vector(self.entries[start:])

    def pivot(self) -> int | None:
        """The first entry that has a sign other than 0, or None for the zero vector."""
        spend(1 + len(self.entries) // 8)
        for j, a in enumerate(self.entries):
            if a and a.sign_if_any():
                return j
        for a in filter(None, self.entries):
            raise a.no_sign("no entry of a vector has a sign, so it may be zero at some values")
        return None

    def is_zero(self) -> bool:
        """Unlike `not v`, this shows that any other vector is zero nowhere."""
        return self.pivot() is None


Matrix: TypeAlias = Sequence[Vector]  # its rows


def same_length(*lists: Sequence[object] | Vector) -> None:
    need(len(set(map(len, lists))) == 1, "two lists differ in length")


def identity(size: int) -> Matrix:
    return [Vector(ONE if i == j else ZERO for j in range(size)) for i in range(size)]


def columns(matrix: Matrix, width: int) -> Matrix:
    return [Vector([row.entries[j] for row in matrix]) for j in range(width)]


def apply(matrix: Matrix, v: Vector) -> Vector:
    return Vector([row @ v for row in matrix])


class Span:
    """A subspace, with a basis by pivots: each vector is 1 at its own pivot, and 0 at the earlier ones."""

    def __init__(self, vectors: Iterable[Vector] = ()) -> None:
        self.basis: dict[int, Vector] = {}
        for v in vectors:
            self.add(v)

    @property
    def dim(self) -> int:
        return len(self.basis)

    def add(self, v: Vector) -> None:
        rest = v % self if self.dim < len(v) else Vector([])
        if (j := rest.pivot()) is not None:
            self.basis[j] = rest[j].inverse() * rest

    def __rmod__(self, v: Vector) -> Vector:
        """`v % span` is the vector that differs from v by a member of the span, and is 0 at each pivot."""
        spend(1 + self.dim // 4)
        for j, b in self.basis.items():
            if factor := v.entries[j]:
                v -= factor * b
        return v

    def __contains__(self, v: Vector) -> bool:
        spend(1)
        return self.dim == len(v) or (v % self).is_zero()

    def members(self, vectors: Matrix) -> tuple[int, ...]:
        """The positions of the vectors that lie in the span."""
        return tuple(i for i, v in enumerate(vectors) if v in self)

    def solution(self, unknowns: int, column: int) -> Vector:
        """Read as equations with their right side in this column: the solution that is 0 off the pivots."""
        found: list[Real] = [ZERO] * unknowns
        for j, equation in reversed(self.basis.items()):
            found[j] = equation[column] - equation.head(unknowns) @ Vector(found)
        return Vector(found)


def solve_definite(matrix: Matrix, targets: Matrix) -> Matrix:
    """The solution for each target. The matrix is positive definite, so its pivots are on the diagonal."""
    size = len(matrix)
    equations = Span(Vector([*row, *(t[i] for t in targets)]) for i, row in enumerate(matrix))
    return [equations.solution(size, size + k) for k in range(len(targets))]
