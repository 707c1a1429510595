"""Statements on a dataset. Each rule computes the value from its definition."""

from collections.abc import Sequence

from certrules.circuits import signed_circuits
from certrules.data import Data, WeightedRows, residual_form
from certrules.linear import Matrix, Span, Vector, apply, identity, solve_definite
from certrules.refusals import need
from certrules.scalars.rationals import Real
from certrules.sets import Rows, subsets
from certrules.statements.vectors import gradients
from certrules.values import INF, Extended


def rank(data: Data, rows: Rows | None) -> int:
    """The rank of the features of these rows, or of all."""
    return data.rank if rows is None else data.span_of(rows).dim


def minimizer(data: Data) -> Vector:
    """w*, the minimiser of the loss with the least norm."""
    return data.minimizer


def residuals(data: Data) -> Vector:
    """r_i(w*), for each row."""
    return data.residuals


def loss(data: Data) -> Real:
    """L*, the least loss."""
    return data.least_loss


def moment(data: Data, rows: Rows | None, weights: Sequence[Real] | None) -> Matrix:
    """H, or the sum of a_i x_i x_i^T over a selection."""
    need((rows is None) == (weights is None), "rows and weights come together")
    moments = data.moments if rows is None or weights is None else WeightedRows(data, rows, weights).moments()
    return [row.head(data.dim) for row in moments[:-1]]


def output(data: Data, rows: Rows, weights: Sequence[Real]) -> Vector:
    """The minimiser of the selection's loss with the least norm."""
    return WeightedRows(data, rows, weights).output()


def ratio(data: Data, rows: Rows, weights: Sequence[Real], budget: int) -> Extended:
    """The ratio of the output of a selection that is within the budget."""
    selection = WeightedRows(data, rows, weights)
    need(len(rows) <= budget, "more rows than the budget")
    return selection.ratio()


def held_out(data: Data) -> tuple[list[Real], list[Extended]]:
    """For each row, its residual and the ratio at the output of the masses without that row."""
    need(data.count > 1, "no row is left when the only one is held out")
    residual_of_each, ratio_of_each = [], []
    for z, p in zip(data.rows, data.shares, strict=True):
        without = [row - (p * a) * z for row, a in zip(data.moments, z, strict=True)]
        _, w = data.solve_normal_equations(without)
        residual_of_each.append(z @ residual_form(w))
        ratio_of_each.append(data.ratio_of(data.loss_at(w)))
    return residual_of_each, ratio_of_each


def energy(data: Data, rows: Rows) -> Real:
    """The share of L* that lies in the rows of the flat that these rows span."""
    need(data.least_loss > 0, "the least loss is 0")
    flat = data.span_of(rows).members(data.x)
    squares = Vector(data.residuals[i] ** 2 for i in flat)
    return Vector(data.shares[i] for i in flat) @ squares / data.least_loss


def plane_energies(data: Data) -> list[tuple[Rows, Real]]:
    """Each plane that a positive circuit of three gradients spans, with its energy."""
    need(data.least_loss > 0, "the least loss is 0")
    circuits = signed_circuits(gradients(data).nonzero, data.dim, largest=3)
    planes = {data.span_of(circuit).members(data.x) for circuit, signs in circuits if signs == (1, 1, 1)}
    featured = {i for i, v in enumerate(data.x) if not v.is_zero()}
    named = sorted(tuple(i for i in plane if i in featured) for plane in planes)
    return [(rows, energy(data, rows)) for rows in named]


def anchor_costs(data: Data, size: int) -> list[tuple[Rows, Extended]]:
    """For each set of rows of this size, the least ratio less 1 among the w that fit those rows.

    With K the inverse of H, the cheapest step s from w* with Bs = r adds r^T (B K B^T)^-1 r to the loss.
    """
    need(data.least_loss > 0, "the least loss is 0")
    k = data.pulls(data.moments, data.span, identity(data.dim))

    def cost(rows: Rows) -> Extended:
        equations = Span(Vector([*data.x[i], data.residuals[i]]) for i in rows)
        if equations.dim > Span(data.x[i] for i in rows).dim:
            return INF
        b = [e.head(data.dim) for e in equations.basis.values()]
        r = Vector(e[-1] for e in equations.basis.values())
        return r @ solve_definite([apply(b, apply(k, u)) for u in b], [r])[0] / data.least_loss

    return [(rows, cost(rows)) for rows in subsets(range(data.count), size)]
