"""The whitened system of the proofs, without its square roots, and what a proof makes of it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import cast

from flint import fmpq

from riskratio.errors import ProofError
from riskratio.exact.linalg.matrices import (
    apply,
    as_vector,
    dot,
    echelon,
    inverse,
    is_zero,
    kernel,
    product,
    solve,
    transpose,
)
from riskratio.exact.linalg.rays import Ray, ray, side
from riskratio.exact.numbers.scalars import ZERO, Matrix, Rows, Scalar, Vector, total
from riskratio.geometry.anchors import anchoring_move
from riskratio.regression.dataset import ExactDataset, second_moment

# How far a finite selection may stay from a ratio that the proof reaches only in a limit.
TOLERANCE = fmpq(1, 10**6)


def failed(claim: str) -> ProofError:
    return ProofError(f"a step of the proof fails on this data: it claims that {claim}")


def require(holds: object, claim: str) -> None:
    if not holds:
        raise failed(claim)


@dataclass(frozen=True)
class Plan:
    """The rows that a proof selects, each with its residual at the point that they are to output."""

    branch: str
    residuals: Mapping[int, Scalar]

    def after(self, step: str, residuals: Mapping[int, Scalar] | None = None) -> Plan:
        """This plan for a quotient, with the rows that the reduction to it has spent."""
        return Plan(f"{step}+{self.branch}", {**(residuals or {}), **self.residuals})


@dataclass(frozen=True, eq=False)
class System:
    """Rows of `data` whose nonzero features span all `dim` coordinates, and whose gradients sum to 0.

    A point is a shift u from the best fit. Energies and excesses are losses: they are not divided by L*.
    `loss` is that of the point 0, over all rows of `data`. Long steps call `tick`, which may end the work.
    """

    data: ExactDataset
    loss: Scalar
    dim: int
    features: Mapping[int, Vector]
    residuals: Mapping[int, Scalar]
    tick: Callable[[], None]

    @classmethod
    def of(cls, data: ExactDataset, tick: Callable[[], None]) -> System:
        features = {i: x for i, x in enumerate(data.features) if not is_zero(x)}
        whole = cls(data, data.loss, data.dim, features, dict(enumerate(data.residuals)), tick)
        return whole._on_pivots(data.span)

    def rotated(self) -> System:
        """The system with its first row last."""
        first, *rest = self.features
        return replace(self, features={i: self.features[i] for i in (*rest, first)})

    def block(self, rows: Rows) -> System:
        """The system of a direct summand."""
        part = replace(self, features={i: self.features[i] for i in rows})
        return part._on_pivots(part.moment)

    def _on_pivots(self, span: Matrix) -> System:
        self.tick()
        columns = echelon(span)[1]
        features = {i: tuple([x[j] for j in columns]) for i, x in self.features.items()}
        return replace(self, dim=len(columns), features=features)

    @cached_property
    def moment(self) -> Matrix:
        return second_moment(list(self.features.values()), [self.data.shares[i] for i in self.features])

    @cached_property
    def anchors(self) -> Rows:
        """The rows that are fitted already."""
        return tuple(i for i in self.features if not self.residuals[i])

    @cached_property
    def gradients(self) -> dict[int, Ray]:
        """The ray of each nonzero gradient."""
        rays = {i: ray(x) for i, x in self.features.items() if self.residuals[i]}
        return {i: r if self.residuals[i] > 0 else tuple([-x for x in r]) for i, r in rays.items()}

    @cached_property
    def _first_on_ray(self) -> dict[Ray, int]:
        return {r: i for i, r in reversed(self.gradients.items())}

    @cached_property
    def distinct(self) -> Rows:
        """The first row on each ray of gradients."""
        return tuple(sorted(self._first_on_ray.values()))

    def firsts(self, rows: Iterable[int]) -> set[int]:
        """The first rows on the rays of these."""
        return {self._first_on_ray[self.gradients[i]] for i in rows}

    def rays(self, rows: Iterable[int]) -> list[Vector]:
        return [as_vector(self.gradients[i]) for i in rows]

    def kept(self, rows: Iterable[int]) -> dict[int, Scalar]:
        """The residuals of rows that the output is not to move."""
        return {i: self.residuals[i] for i in rows}

    def energy(self, rows: Iterable[int]) -> Scalar:
        return total(self.data.shares[i] * self.residuals[i] ** 2 for i in rows)

    @cached_property
    def total_energy(self) -> Scalar:
        return self.energy(self.features)

    def flat(self, rows: Iterable[int]) -> list[int]:
        """The rows of nonzero gradient in the span of these."""
        normals = [ray(u) for u in kernel([self.features[i] for i in rows], self.dim)]
        return [i for i, g in self.gradients.items() if not any(side(u, g) for u in normals)]

    def flat_energy(self, rows: Iterable[int]) -> Scalar:
        """R(P), for the flat that the rows span."""
        return self.energy(self.flat(rows))

    def shift(self, residuals: Mapping[int, Scalar]) -> Vector:
        """The point at which some rows of full rank have the given residuals."""
        u = solve(
            [self.features[i] for i in residuals], [self.residuals[i] - e for i, e in residuals.items()]
        )
        require(u is not None, "the selected rows agree on one point")
        return u or ()

    def excess(self, u: Vector) -> Scalar:
        return dot(u, apply(self.moment, u))

    def modulo(self, rows: Sequence[int]) -> System:
        """The system of the points that leave the residuals of these rows as they are."""
        self.tick()
        normals = kernel([self.features[i] for i in rows], self.dim)
        if not normals:
            return replace(self, dim=0, features={})
        images = zip(self.features, product(list(self.features.values()), transpose(normals)), strict=True)
        return replace(self, dim=len(normals), features={i: x for i, x in images if not is_zero(x)})

    @cached_property
    def _inverse_moment(self) -> Matrix:
        return inverse(self.moment)

    def costs(self) -> dict[int, Scalar]:
        """For each row, the least excess at which it is fitted."""
        # Without its denominator the matrix needs no long gcd for each product.
        entries = as_vector(ray([x for row in self._inverse_moment for x in row]))
        form = [entries[j : j + self.dim] for j in range(0, len(entries), self.dim)]
        factor = entries[0] / self._inverse_moment[0][0]
        duals = product(list(self.features.values()), form)
        return {
            i: self.residuals[i] ** 2 * (factor / dot(x, dual))
            for (i, x), dual in zip(self.features.items(), duals, strict=True)
        }

    def anchored(self, row: int) -> System:
        """The system of the points that fit this row, around the best of them (`prop:anchor1`)."""
        if not self.residuals[row]:
            return self.modulo([row])
        x = self.features[row]
        found = anchoring_move([x], [apply(self._inverse_moment, x)], [self.residuals[row]])
        u, cost = cast(tuple[Vector, Scalar], found)
        moves = zip(self.features, product(list(self.features.values()), transpose([u])), strict=True)
        residuals = {i: self.residuals[i] - move for i, (move,) in moves}
        return replace(self, loss=self.loss + cost, residuals=residuals).modulo([row])


def fitted(rows: Iterable[int]) -> dict[int, Scalar]:
    """The residuals of rows that the output is to interpolate."""
    return dict.fromkeys(rows, ZERO)
