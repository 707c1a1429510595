"""A dataset, and its least-squares fit."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import cast

from riskratio.errors import InputError
from riskratio.exact.linalg.matrices import (
    Table,
    apply,
    det,
    dot,
    echelon,
    inverse,
    inverse_on,
    product,
    rank,
    scale,
    solve,
    sub,
    transpose,
)
from riskratio.exact.numbers.algebraic import CommonField
from riskratio.exact.numbers.rational_functions import Parameter, RationalFunction
from riskratio.exact.numbers.scalars import INF, ONE, ZERO, Extended, Matrix, Scalar, Vector, identical, total


def second_moment(rows: Table, weights: Sequence[Scalar]) -> Matrix:
    """The sum of a_i z_i z_iᵀ, over at least one row."""
    return product(transpose(rows), [scale(a, z) for a, z in zip(weights, rows, strict=True)])


@dataclass(frozen=True, eq=False)
class ExactDataset:
    """Rows (x_i, y_i) of exact scalars.

    Masses are positive and need not sum to 1: the loss is their weighted mean. The metric is the matrix
    M of the tie rule, which takes the minimiser of least wᵀMw. None stands for equal masses, and for
    the identity.
    """

    features: Sequence[Vector]
    labels: Sequence[Scalar]
    masses: Sequence[Scalar] | None = None
    metric: Matrix | None = None

    def __post_init__(self) -> None:
        if not self.size or not self.dim:
            raise InputError("a dataset needs at least one row, with a feature and a label")
        for name, column in ("labels", self.labels), ("masses", self.masses):
            if column is not None and len(column) != self.size:
                raise InputError(f"there are {self.size} rows but {len(column)} {name}")
        self._check_rows()
        if self.metric is not None:
            _check_metric(self.metric, self.dim)

    def _check_rows(self) -> None:
        for i, x in enumerate(self.features):
            if len(x) != self.dim:
                raise InputError(f"row {i} has {len(x)} features, but row 0 has {self.dim}")
        if field := CommonField(self._entries()):
            self._move_into(field)
        for i, p in enumerate(self.masses or ()):
            if not p > 0:
                raise InputError(f"the mass of row {i} is {p}, but a mass must be positive")

    def _move_into(self, field: CommonField) -> None:
        """Rewrite every entry as an element of the field.

        Arithmetic is many times faster within one number field. The entries keep their text.
        """

        def moved(entries: Sequence[Scalar]) -> Vector:
            return tuple(map(field.move, entries))

        object.__setattr__(self, "features", tuple(map(moved, self.features)))
        object.__setattr__(self, "labels", moved(self.labels))
        object.__setattr__(self, "masses", self.masses and moved(self.masses))
        object.__setattr__(self, "metric", self.metric and tuple(map(moved, self.metric)))

    def _entries(self) -> Iterable[Scalar]:
        return chain(*self.features, self.labels, self.masses or (), *(self.metric or ()))

    @property
    def size(self) -> int:
        return len(self.features)

    @property
    def dim(self) -> int:
        return len(self.features[0])

    @cached_property
    def varies(self) -> bool:
        """Whether the data depends on a parameter."""
        return any(issubclass(kind, RationalFunction) for kind in set(map(type, self._entries())))

    @property
    def parameter(self) -> Parameter | None:
        entries = self._entries() if self.varies else ()
        return next((x.parameter for x in entries if isinstance(x, RationalFunction)), None)

    @cached_property
    def shares(self) -> Vector:
        """The masses, scaled to sum to 1."""
        if self.masses is None:
            return (ONE / self.size,) * self.size
        return scale(1 / total(self.masses), self.masses)

    @cached_property
    def joint_moment(self) -> Matrix:
        """The mean of z zᵀ for z = (x, y). The whole fit follows from it."""
        return second_moment([(*x, y) for x, y in zip(self.features, self.labels, strict=True)], self.shares)

    @cached_property
    def moment(self) -> Matrix:
        """H, the mean of x xᵀ."""
        return tuple(row[:-1] for row in self.joint_moment[:-1])

    @cached_property
    def span(self) -> Matrix:
        """A basis of the span of the features."""
        return echelon(self.moment)[0]

    @property
    def rank(self) -> int:
        return len(self.span)

    def rank_of(self, rows: Sequence[int]) -> int:
        """The rank of the features of these rows."""
        return rank([self.features[i] for i in rows])

    def decimal_rows(self) -> list[list[str]] | None:
        """Each row, label included, as exact decimals, where that is quicker than making the rows."""
        return None

    @cached_property
    def _inverse_metric(self) -> Matrix | None:
        return None if self.metric is None else inverse(self.metric)

    def outputs_of(self, basis: Table) -> Table:
        """A basis of M⁻¹U, where the outputs of selections with span U lie, from one of U."""
        if len(basis) in (0, self.dim) or self._inverse_metric is None:
            return basis
        return product(basis, self._inverse_metric)

    @cached_property
    def inverse_moment(self) -> Matrix:
        """H⁻¹, taken on the span of the features."""
        return inverse_on(self.moment, self.outputs_of(self.span))

    @cached_property
    def minimizer(self) -> Vector:
        """w*, the least-squares fit of least norm."""
        cross = self.joint_moment[-1][:-1]
        if self.rank == self.dim:
            # In a hundred dimensions, solving is a hundred times quicker than inverting.
            return cast(Vector, solve(self.moment, cross))
        if not (basis := self.outputs_of(self.span)):
            return (ZERO,) * self.dim
        on_span = solve(product(basis, product(self.moment, transpose(basis))), apply(basis, cross))
        return apply(transpose(basis), cast(Vector, on_span))

    @cached_property
    def loss(self) -> Scalar:
        """L*, the mean squared residual of w*."""
        *cross, square = self.joint_moment[-1]
        return square - dot(self.minimizer, cross)

    @cached_property
    def residuals(self) -> Vector:
        return sub(self.labels, apply(self.features, self.minimizer))

    @cached_property
    def gradients(self) -> Matrix:
        """r_i x_i at w*."""
        return tuple(map(scale, self.residuals, self.features))

    def excess_loss(self, w: Vector) -> Scalar:
        """L(w) - L*."""
        shift = sub(w, self.minimizer)
        return dot(shift, apply(self.moment, shift))

    def ratio_of_excess(self, excess_loss: Scalar) -> Extended:
        if self.loss:
            return 1 + excess_loss / self.loss
        return INF if excess_loss else ONE

    def ratio(self, w: Vector) -> Extended:
        """L(w)/L*, with 0/0 = 1 and c/0 infinite."""
        return self.ratio_of_excess(self.excess_loss(w))

    def check_indices(self, rows: Sequence[int]) -> None:
        for i in rows:
            if not 0 <= i < self.size:
                raise InputError(f"there is no row {i}: rows count from 0 to {self.size - 1}")
        check_distinct(rows)


def check_distinct(rows: Iterable[int]) -> None:
    seen = set()
    for i in rows:
        if i in seen:
            raise InputError(f"row {i} is named twice")
        seen.add(i)


def _check_metric(metric: Matrix, dim: int) -> None:
    if len(metric) != dim or any(len(row) != dim for row in metric):
        raise InputError(f"the metric must be a {dim} by {dim} matrix")
    if not all(identical(metric[i][j], metric[j][i]) for i in range(dim) for j in range(i)):
        raise InputError("the metric is not symmetric")
    if not all(det([row[:k] for row in metric[:k]]) > 0 for k in range(1, dim + 1)):
        raise InputError("the metric is not positive definite")
