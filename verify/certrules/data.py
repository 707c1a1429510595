"""The chapter "Data": rows with their masses and metric, the loss, outputs and ratios.

All that the loss of some weighted rows depends on is their *moments*, the sum of a_i z_i z_i^T, where z_i is
a row's feature followed by its label. The loss of w is the form of that matrix at (-w, 1).
"""

from collections.abc import Iterable, Sequence
from functools import cached_property

from certrules.linear import Matrix, Span, Vector, apply, columns, identity, same_length, solve_definite
from certrules.memory import remembered
from certrules.refusals import need
from certrules.scalars.rationals import ONE, Real
from certrules.sets import Rows
from certrules.tables import ScalarTable, ScaledTable, moments_of
from certrules.values import INF, Extended


def inverse_of_metric(metric: Matrix, dim: int) -> Matrix:
    """The metric is symmetric and positive definite. Each pivot is a quotient of two leading minors."""
    need(list(metric) == columns(metric, dim), "the metric is not symmetric")
    above = Span()
    for j, row in enumerate(metric):
        rest = row % above
        need(rest[j] > 0, "the metric is not positive definite")
        above.add(rest)
    return solve_definite(metric, identity(dim))


def residual_form(w: Vector) -> Vector:
    """(-w, 1), whose inner product with a row is that row's residual at w."""
    return Vector([*(-a for a in w), ONE])


class Data:
    def __init__(self, table: ScalarTable | ScaledTable, count: int, metric: Matrix | None) -> None:
        self.table, self.count = table, count
        self.dim = len(table.row(0)) - 1
        need(self.dim, "there is no feature")
        self.metric_inverse = None if metric is None else inverse_of_metric(metric, self.dim)
        self.moments = table.moments()
        self.span, self.minimizer = self.solve_normal_equations(self.moments)
        self.rank = self.span.dim
        self.least_loss = self.loss_at(self.minimizer)

    @cached_property
    def rows(self) -> Matrix:
        return [self.table.row(i) for i in range(self.count)]

    @cached_property
    def x(self) -> Matrix:
        return [row.head(self.dim) for row in self.rows]

    @cached_property
    def masses(self) -> Vector:
        """As written."""
        return Vector(self.table.mass(i) for i in range(self.count))

    @cached_property
    def shares(self) -> Vector:
        """The masses p_i, which sum to 1."""
        return (self.masses @ Vector([ONE] * self.count)).inverse() * self.masses

    @cached_property
    def residuals(self) -> Vector:
        """At w*."""
        return apply(self.rows, residual_form(self.minimizer))

    def span_of(self, rows: Iterable[int]) -> Span:
        return Span(self.table.row(i).head(self.dim) for i in rows)

    def pulls(self, moments: Matrix, span: Span, targets: Matrix) -> Matrix:
        """For each target t, the w in M^-1 U for which Hw - t is orthogonal to M^-1 U."""
        h = [row.head(self.dim) for row in moments[:-1]]
        if span.dim == self.dim:
            return solve_definite(h, targets)
        basis = list(span.basis.values())
        if self.metric_inverse is not None:
            basis = [apply(self.metric_inverse, u) for u in basis]
        restricted = [apply(basis, apply(h, u)) for u in basis]
        coordinates = solve_definite(restricted, [apply(basis, t) for t in targets])
        across = columns(basis, self.dim)
        return [apply(across, c) for c in coordinates]

    def fit(self, moments: Matrix, span: Span) -> Vector:
        """The minimiser in M^-1 U of the loss with these moments."""
        return self.pulls(moments, span, [moments[-1].head(self.dim)])[0]

    def solve_normal_equations(self, moments: Matrix) -> tuple[Span, Vector]:
        """The span U of the weighted features, which is that of the rows of H, and the output."""
        equations = Span(moments[:-1])
        span = Span(e.head(self.dim) for e in equations.basis.values())
        only_one = span.dim == self.dim
        return span, equations.solution(self.dim, self.dim) if only_one else self.fit(moments, span)

    def loss_at(self, w: Vector) -> Real:
        form = residual_form(w)
        return form @ apply(self.moments, form)

    def ratio_of(self, loss: Real) -> Extended:
        """L/L*, with 0/0 = 1 and c/0 = inf."""
        if self.least_loss:
            return loss / self.least_loss
        return INF if loss.sign() else ONE


@remembered
def proportions(weights: tuple[Real, ...]) -> Vector:
    """Weights that sum to 1 often share a very long factor, which dividing by one of them removes."""
    return next(filter(None, weights)).inverse() * Vector(weights)


class WeightedRows:
    """A selection: its weights are at least 0, and not all 0."""

    def __init__(self, data: Data, rows: Rows, weights: Sequence[Real]) -> None:
        same_length(rows, weights)
        need(all(a >= 0 for a in weights), "a weight is negative")
        need(any(weights), "no weight is positive")
        self.data, self.weights = data, weights
        self.rows = [data.table.row(i) for i in rows]
        self.span = data.span_of(i for i, a in zip(rows, weights, strict=True) if a)

    def moments(self) -> Matrix:
        return moments_of(self.rows, self.weights, self.data.dim + 1)

    def balances(self, w: Vector) -> bool:
        """The weighted gradients at w sum to 0, so w is a minimiser."""
        residuals = apply(self.rows, residual_form(w))
        flows = Vector(a * r for a, r in zip(proportions(tuple(self.weights)), residuals, strict=True))
        return not apply(columns(self.rows, self.data.dim), flows)

    def output(self) -> Vector:
        """If w* is a minimiser and lies in M^-1 U, then it is the output, and nothing need be solved."""
        data = self.data
        if self.span.dim == data.rank and self.balances(data.minimizer):
            return data.minimizer
        return data.fit(self.moments(), self.span)

    def ratio(self) -> Extended:
        return self.data.ratio_of(self.data.loss_at(self.output()))
