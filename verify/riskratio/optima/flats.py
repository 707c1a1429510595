"""Flats of the features: their best predictors, and the flats inside them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from operator import mul

from riskratio.exact.linalg.matrices import (
    apply,
    as_vector,
    dot,
    independent_subset,
    inverse_on,
    nonzero_position,
    sub,
)
from riskratio.exact.linalg.rays import Ray, modulo, ray
from riskratio.exact.numbers.scalars import Matrix, Rows, Scalar, Vector
from riskratio.geometry.flats import mask_of, rows_in_span
from riskratio.optima.parallel_rows import Line
from riskratio.regression.dataset import ExactDataset

# Hyperplanes times lines that are listed ahead. Past it, escape directions are found one at a time.
_LISTED = 400_000


class Flat:
    """The span U of some lines. Inside it, a line goes by its position in `lines`.

    A set of rays is a bit mask: bit a for the ray along line a, and bit a + len(lines) for its opposite.
    """

    def __init__(
        self, data: ExactDataset, lines: Sequence[Line], basis: Sequence[Line], tick: Callable[[], None]
    ):
        self.data, self.lines, self.basis, self.tick = data, lines, basis, tick
        self.dim = len(basis)
        self._columns: dict[int, Vector] = {}

    @cached_property
    def inverse_moment(self) -> Matrix:
        """H⁻¹ on the outputs of selections that span U."""
        if self.dim == self.data.rank:
            return self.data.inverse_moment
        return inverse_on(self.data.moment, self.data.outputs_of([line.vector for line in self.basis]))

    @cached_property
    def point(self) -> Vector:
        """w(U, no anchors)."""
        return apply(self.inverse_moment, self.data.joint_moment[-1][:-1])

    def shifts(self) -> Vector:
        """<point - w*, vector> for each line."""
        return apply([line.vector for line in self.lines], sub(self.point, self.data.minimizer))

    def leverages(self) -> Vector:
        return tuple(dot(line.vector, apply(self.inverse_moment, line.vector)) for line in self.lines)

    def kernel_column(self, b: int) -> Vector:
        """The inner products under H⁻¹ of line b with each line."""
        if b not in self._columns:
            pull = apply(self.inverse_moment, self.lines[b].vector)
            self._columns[b] = apply([line.vector for line in self.lines], pull)
        return self._columns[b]

    def inside(self, basis: Rows, functionals: Sequence[Ray]) -> Flat:
        """The flat that `subflats` describes so."""
        lines = [line for a, line in enumerate(self.lines) if not any(f[a] for f in functionals)]
        return Flat(self.data, lines, [self.lines[a] for a in basis], self.tick)

    def spanned_by(self, positions: Rows) -> Flat:
        """The flat of these lines, under its earliest basis."""
        directions = [line.direction for line in self.lines]
        lines = [self.lines[a] for a in rows_in_span(directions, [directions[a] for a in positions])]
        basis = [lines[a] for a in independent_subset([line.vector for line in lines])]
        return Flat(self.data, lines, basis, self.tick)

    def anchor_costs(self) -> Iterator[tuple[Scalar, int]]:
        """In the whole feature space, the excess loss of fitting each row alone, and the row."""
        for line, leverage in zip(self.lines, self.leverages(), strict=True):
            yield from ((t * t / leverage, i) for t, i in zip(line.offsets, line.rows, strict=True))

    def hyperplane_cost(self, functional: Ray) -> Scalar:
        """How much the least loss grows on passing to the hyperplane of U that a functional cuts out."""
        normal = as_vector(functional[len(self.lines) :])
        if self.data.metric is not None:
            normal = apply(self.data.metric, normal)
        return dot(normal, self.point) ** 2 / dot(normal, apply(self.inverse_moment, normal))

    def subflats(self, dim: int) -> Iterator[tuple[Rows, list[Ray]]]:
        """Each flat of that dimension once: its earliest basis, and the functionals that cut it out of U.

        A functional holds its values on the lines, and then its coordinates.
        """
        width = self.data.dim
        axes = independent_subset(list(zip(*(line.vector for line in self.basis), strict=True)))
        functionals = [
            ray([*(line.direction[j] for line in self.lines), *(int(j == k) for k in range(width))])
            for j in axes
        ]
        return self._extend((), [], functionals, dim)

    def _extend(
        self, basis: Rows, passed: list[int], functionals: list[Ray], dim: int
    ) -> Iterator[tuple[Rows, list[Ray]]]:
        if len(basis) == dim:
            yield basis, functionals
            return
        passed = list(passed)
        for a in range(basis[-1] + 1 if basis else 0, len(self.lines) - (dim - len(basis)) + 1):
            self.tick()
            k = nonzero_position([f[a] for f in functionals])
            if k is None:
                continue
            pivot = functionals[k] if functionals[k][a] > 0 else tuple([-x for x in functionals[k]])
            rest = [ray(modulo(f, pivot, a)) if f[a] else f for j, f in enumerate(functionals) if j != k]
            # A flat that holds a line which was passed over has an earlier basis.
            if all(any(f[b] for f in rest) for b in passed):
                yield from self._extend((*basis, a), passed, rest, dim)
                passed.append(a)

    @cached_property
    def listed_hyperplanes(self) -> list[tuple[Rows, list[Ray]]] | None:
        """All hyperplanes of U, or None if there are too many to keep."""
        most = _LISTED // len(self.lines)
        found = list(islice(self.subflats(self.dim - 1), most + 1))
        return found if len(found) <= most else None

    def hyperplanes(self) -> Iterator[tuple[Rows, list[Ray]]]:
        return iter(self.listed_hyperplanes or self.subflats(self.dim - 1))

    @cached_property
    def escapes(self) -> list[tuple[int, Ray]]:
        """Directions u, each after the mask of the rays g with <u, g> < 0.

        Rays span U positively exactly when they meet the mask of both normals of every hyperplane.
        """
        found = []
        for _, [functional] in self.listed_hyperplanes or ():
            u = ray(functional[len(self.lines) :])
            mask = self._negative_rays(functional)
            found += [(mask, u), (self.opposite(mask), tuple([-x for x in u]))]
        return found

    def escape(self, u: Vector) -> tuple[int, Ray]:
        direction = ray(u)
        return self._negative_rays(
            [sum(map(mul, direction, line.direction)) for line in self.lines]
        ), direction

    def _negative_rays(self, values: Sequence[Scalar]) -> int:
        count = len(self.lines)
        return mask_of(a if values[a] < 0 else a + count for a in range(count) if values[a])

    def opposite(self, rays: int) -> int:
        count = len(self.lines)
        return rays >> count | (rays & ((1 << count) - 1)) << count

    def vectors(self, rays: int) -> list[Vector]:
        count = len(self.lines)
        return [
            self.lines[a].vector if a < count else tuple(-x for x in self.lines[a - count].vector)
            for a in bits(rays)
        ]

    def row_on(self, bit: int) -> int:
        """A row whose gradient is on the ray, if any is: the one with the furthest offset."""
        opposite, a = divmod(bit, len(self.lines))
        return self.lines[a].rows[0 if opposite else -1]


def bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest
