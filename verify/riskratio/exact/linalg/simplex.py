"""Exact linear programs: a revised simplex method whose every answer is checked before it is returned."""

from collections.abc import Callable
from dataclasses import dataclass

from flint import fmpq

from riskratio.errors import InputError, ProofError
from riskratio.exact.linalg.matrices import (
    Entries,
    Table,
    add_multiple,
    apply,
    combine,
    dot,
    identity,
    scale,
    to_flint,
    transpose,
)
from riskratio.exact.numbers.scalars import ONE, ZERO, Scalar, Vector, all_rational


@dataclass(frozen=True)
class Solution:
    """A basic optimal point, and prices y with each <y, column> <= its cost and <y, target> = value."""

    value: Scalar
    point: Vector
    prices: Vector


@dataclass(frozen=True)
class Separation:
    """Farkas's witness that there is no solution: <u, column> >= 0 for each column, and <u, target> < 0."""

    direction: Vector


def cone_coefficients(columns: Table, target: Entries) -> Vector | Separation:
    """Coefficients >= 0, nonzero on independent columns only, that combine the columns to the target."""
    found = minimize([ZERO] * len(columns), columns, target)
    return found if isinstance(found, Separation) else found.point


def minimize(costs: Entries, columns: Table, target: Entries) -> Solution | Separation:
    """The least <costs, c> over c >= 0 with sum c_j columns_j = target."""
    simplex = _Simplex(columns, target)
    prices = simplex.run([ZERO] * len(columns), artificial_cost=ONE)
    if dot(prices, target):
        u = scale(-ONE, prices)
        if dot(u, target) >= 0 or any(x < 0 for x in simplex.pair(u)):
            raise ProofError("the simplex method gave a direction that does not separate")
        return Separation(u)
    prices = simplex.run(costs, artificial_cost=ZERO) if any(costs) else (ZERO,) * len(target)
    values = dict(zip(simplex.basis, simplex.values, strict=True))
    point = tuple(values.get(j, ZERO) for j in range(len(columns)))
    solution = Solution(dot(costs, point), point, prices)
    reached = apply(transpose(columns), point) if columns else (ZERO,) * len(target)
    if reached != tuple(target) or any(c < 0 for c in point) or dot(prices, target) != solution.value:
        raise ProofError("the simplex method gave a point that is not optimal")
    return solution


class _Simplex:
    """A basis with its inverse. It starts from artificial columns, which have negative numbers."""

    def __init__(self, columns: Table, target: Entries) -> None:
        self.columns = columns
        self.pair = _pairing(columns)
        self.basis = [-1 - i for i in range(len(target))]
        self.inverse = [
            scale(-ONE, e) if b < 0 else e for e, b in zip(identity(len(target)), target, strict=True)
        ]
        self.values = [abs(b) for b in target]

    def run(self, costs: Entries, artificial_cost: Scalar) -> Vector:
        """Pivot until no column improves, and return the prices."""
        stalled = 0
        while True:
            prices = combine([costs[j] if j >= 0 else artificial_cost for j in self.basis], self.inverse)
            gains = {j: p - c for j, (p, c) in enumerate(zip(self.pair(prices), costs, strict=True)) if p > c}
            if not gains:
                return prices
            # Bland's rule cannot cycle but is slow, so it is kept for a run of degenerate steps.
            entering = min(gains) if stalled > len(self.basis) else max(gains, key=gains.__getitem__)
            moved = self._pivot(entering, pin_artificial=not artificial_cost)
            stalled = 0 if moved else stalled + 1

    def _pivot(self, entering: int, *, pin_artificial: bool) -> bool:
        step = apply(self.inverse, self.columns[entering])
        blocking = [
            (self.values[i] / s, self.basis[i], i)
            for i, s in enumerate(step)
            if s > 0 or (s and pin_artificial and self.basis[i] < 0)
        ]
        if not blocking:
            raise InputError("the linear program is unbounded")
        length, _, leaving = min(blocking)
        row = scale(1 / step[leaving], self.inverse[leaving])
        self.inverse = [
            add_multiple(old, -s, row) if s else old for old, s in zip(self.inverse, step, strict=True)
        ]
        self.values = list(add_multiple(self.values, -length, step))
        self.inverse[leaving], self.values[leaving], self.basis[leaving] = row, length, entering
        return bool(length)


def _pairing(columns: Table) -> Callable[[Vector], Entries]:
    """The map from u to its inner products with all the columns."""
    packed = to_flint(columns) if len(columns) > 16 and all_rational(columns) else None

    def pair(u: Vector) -> Entries:
        if packed is None or not all(type(x) is fmpq for x in u):
            return apply(columns, u)
        return (packed * to_flint([(x,) for x in u])).entries()

    return pair
