"""A positive dependence as a sum of positive circuits, by Carathéodory's elimination.

Each circuit takes one pass over the vectors and removes one of them from the dependence. So the time is
polynomial, which is not known of the simplex method.
"""

from collections.abc import Iterator, Mapping
from typing import TypeAlias

from riskratio.exact.linalg.matrices import echelon, transpose
from riskratio.exact.numbers.scalars import ONE, ZERO, Scalar, Vector
from riskratio.selection.system import failed

# The nonzero coefficients of a combination, by row. A flow is a dependence whose coefficients are positive.
Combination: TypeAlias = dict[int, Scalar]


def decompose(vectors: Mapping[int, Vector], flow: Mapping[int, Scalar]) -> Iterator[Combination]:
    """Flows on circuits that sum to this flow on nonzero vectors."""
    left = dict(flow)
    tableau = _Tableau({i: vectors[i] for i in left})
    while left:
        yield peel(left, _circuit_in(tableau, dict(left)))


def peel(flow: Combination, dependence: Combination) -> Combination:
    """Take as large a multiple of the dependence off the flow as leaves nothing negative, and return it."""
    step = min(flow.get(i, ZERO) / c for i, c in dependence.items() if c > 0)
    add_multiple_to(flow, -step, dependence)
    return {i: step * c for i, c in dependence.items() if step}


def add_multiple_to(target: Combination, factor: Scalar, other: Combination) -> None:
    for i, c in other.items():
        target[i] = target.get(i, ZERO) + factor * c
        if not target[i]:
            del target[i]


class _Tableau:
    """The coordinates of each vector in a basis of them that changes."""

    def __init__(self, vectors: Mapping[int, Vector]) -> None:
        rows = list(vectors)
        reduced, pivots = echelon(transpose(list(vectors.values())))
        self.basis = {rows[j] for j in pivots}
        self._in_first_basis = {
            i: {rows[j]: c for j, c in zip(pivots, column, strict=True) if c}
            for i, column in zip(rows, transpose(reduced), strict=True)
        }
        # A change of basis updates these alone, so its cost does not grow with the number of vectors.
        self._first_basis = {i: {i: ONE} for i in self.basis}

    def dependence(self, row: int) -> Combination:
        """That of a vector outside the basis, with the coefficient 1, on the basis."""
        found = {row: ONE}
        for i, c in self._in_first_basis[row].items():
            add_multiple_to(found, -c, self._first_basis[i])
        return found

    def exchange(self, entering: int, leaving: int, dependence: Combination) -> None:
        for coordinates in self._first_basis.values():
            if leaving in coordinates:
                add_multiple_to(coordinates, -coordinates[leaving] / dependence[leaving], dependence)
        self.basis ^= {entering, leaving}


def _circuit_in(tableau: _Tableau, flow: Combination) -> Combination:
    """Each vector in turn leaves the flow or enters the basis, and a basis alone carries no flow."""
    for row in [i for i in flow if i not in tableau.basis]:
        dependence = tableau.dependence(row)
        if all(i in flow for i in dependence):
            if all(c > 0 for c in dependence.values()):
                return dependence
            peel(flow, dependence)
        if row in flow:
            tableau.exchange(row, next(i for i in dependence if i not in flow), dependence)
    raise failed("a positive dependence holds a positive circuit")
