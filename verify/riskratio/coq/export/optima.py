"""Exporters for `optimum` and `lower-bound`. The key `lower` is not read: Coq gets an argument of its own."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from flint import fmpq

from riskratio.coq.export import numbers, syntax
from riskratio.coq.export.bounds import Bounds
from riskratio.coq.export.cuts import Cuts, find_cuts
from riskratio.coq.export.fits import fit_witness, point, spanning_coefficients, spread
from riskratio.coq.export.parts import Cell, Goal
from riskratio.coq.export.reading import Statement
from riskratio.coq.export.syntax import Coq
from riskratio.errors import InputError
from riskratio.exact.expressions.values import as_extended, as_scalars
from riskratio.exact.linalg import matrices
from riskratio.exact.numbers.scalars import ONE, ZERO, Extended, Infinity, Scalar, Vector, identical, total
from riskratio.regression import learner
from riskratio.regression.dataset import ExactDataset, second_moment

# Coq reads a long list in quadratic time.
_CUTS_A_LIST = 50
_SHORT_BITS = 24
_FILES = ("Tables", "Cuts")
_NO_CUTS = Coq("(Lower [::] 1 [::] [::])")
_NO_SELECTION = Coq("(Upper [::] (Point [::] [::]) [::] [::])")


class _Reached(NamedTuple):
    """Rows, the point that their outputs reach or approach, and the dependence that balances them there."""

    rows: list[int]
    point: Vector
    dependence: Vector


def export_lower_bound(statement: Statement, cell: Cell) -> Goal:
    witness = syntax.tupled(fit_witness(cell), _lower(statement, cell))
    arguments = _arguments(statement, cell)
    return Goal("is_lower_bound", "check_lower_bound", "lower_bound_sound", arguments, witness, _FILES)


def export_optimum(statement: Statement, cell: Cell) -> Goal:
    arguments, data, value = _arguments(statement, cell), cell.dataset, _value(statement, cell)
    if isinstance(value, Infinity):
        upper, lower = _NO_SELECTION, _lower(statement, cell)
    elif statement["upper"] is None:
        upper, lower = _NO_SELECTION, _NO_CUTS
    else:
        reached = _reached(statement["upper"], cell)
        upper = _upper(reached, statement["full_rank"], cell)
        # Coq refuses a wrong upper half whatever the lower one is, so the search would be in vain.
        lower = _lower(statement, cell) if identical(data.ratio(reached.point), value) else _NO_CUTS
    witness = syntax.tupled(fit_witness(cell), upper, lower)
    return Goal("is_optimum", "check_optimum", "optimum_sound", arguments, witness, (*_FILES, "Optimum"))


def _value(statement: Statement, cell: Cell) -> Extended:
    return as_extended(cell.value(statement["value"]))


def _arguments(statement: Statement, cell: Cell) -> tuple[Coq, ...]:
    budget, full_rank = syntax.nat(statement["budget"]), syntax.boolean(statement["full_rank"])
    return cell.table, budget, full_rank, cell.extended(statement["value"])


def _reached(upper: Mapping[str, Any], cell: Cell) -> _Reached:
    data = cell.dataset
    if "anchors" in upper:
        return _limit(
            data, upper["anchors"], upper["rows"], as_scalars(cell.value(upper.get("coefficients", [])))
        )
    weights = as_scalars(cell.value(upper.get("weights", [])))
    w = learner.output(data, learner.Weighting(tuple(upper["rows"]), weights))
    rows = [i for i, a in zip(upper["rows"], weights, strict=True) if a]
    return _Reached(rows, w, _pulls(data, spread(data, upper["rows"], weights), w))


def _pulls(data: ExactDataset, weights: Vector, w: Vector) -> Vector:
    errors = matrices.sub(data.labels, matrices.apply(data.features, w))
    return tuple(a * r for a, r in zip(weights, errors, strict=True))


def _limit(data: ExactDataset, anchors: list[int], rows: list[int], coefficients: Vector) -> _Reached:
    """The point of least loss that fits the anchors, among the outputs that the rows' span allows."""
    used = [*anchors, *rows]
    weights = spread(data, used, [*[ZERO] * len(anchors), *coefficients])
    w = (ZERO,) * data.dim
    if basis := data.outputs_of(matrices.echelon([data.features[i] for i in used])[0]):
        coordinates = matrices.product(data.features, matrices.transpose(basis))
        fitted = [coordinates[i] for i in anchors]
        # The equations of Lagrange.
        moment = second_moment(coordinates, data.shares)
        equations = [(*row, *(x[j] for x in fitted)) for j, row in enumerate(moment)]
        equations += [(*x, *[ZERO] * len(anchors)) for x in fitted]
        right = matrices.combine([p * y for p, y in zip(data.shares, data.labels, strict=True)], coordinates)
        solution = matrices.solve(equations, [*right, *(data.labels[i] for i in anchors)])
        if solution is None:
            raise InputError("no point fits the anchors")
        w = matrices.combine(solution[: len(basis)], basis)
    pulls = _pulls(data, weights, w)
    resisted = spanning_coefficients(data, _indicator(data, anchors), matrices.combine(pulls, data.features))
    return _Reached(used, w, matrices.sub(pulls, resisted))


def _indicator(data: ExactDataset, rows: Sequence[int]) -> Vector:
    return spread(data, rows, [ONE] * len(rows))


def _upper(reached: _Reached, full_rank: bool, cell: Cell) -> Coq:
    data = cell.dataset
    used = _indicator(data, reached.rows)
    features = [spanning_coefficients(data, used, x) for x in data.features] if full_rank else []
    dependence = cell.vector(numbers.cleared(reached.dependence))
    limit = point(cell, used, reached.point)
    return syntax.call("Upper", syntax.nats(reached.rows), limit, dependence, cell.vectors(features))


def _lower(statement: Statement, cell: Cell) -> Coq:
    data, value = cell.dataset, _value(statement, cell)
    if not isinstance(value, Infinity) and value <= ONE:
        return _NO_CUTS
    bounds = None
    if not data.loss:
        bounds = Bounds(data, ZERO)
    elif not isinstance(value, Infinity):
        bounds = Bounds(data, (value - 1) * data.loss)
    cuts = _written_cuts(find_cuts(data, statement["budget"], statement["full_rank"], bounds), cell)
    lists = [syntax.listed(cuts[i : i + _CUTS_A_LIST]) for i in range(0, len(cuts), _CUTS_A_LIST)]
    # The moment of the written masses is that of the shares, times their sum.
    inverse = [matrices.scale(1 / total(cell.masses), row) for row in data.inverse_moment]
    scale: Scalar = numbers.clearing_factor([x for row in inverse for x in row])
    matrix = cell.vectors(matrices.scale(scale, row) for row in inverse)
    excesses = _short_first(bounds.excess * total(cell.masses)) if bounds else []
    return syntax.call("Lower", matrix, cell.scalar(scale), cell.vector(excesses), syntax.listed(lists))


def _short_first(excess: Scalar) -> list[Scalar]:
    """A long rational is preceded by a short one just above it, which serves every cut that is not tight."""
    if not isinstance(excess, fmpq) or excess.height_bits() < 4 * _SHORT_BITS:
        return [excess]
    unit = fmpq(2) ** (excess.p.bit_length() - excess.q.bit_length() - _SHORT_BITS)
    return [(excess / unit).ceil() * unit, excess]


def _written_cuts(cuts: Cuts, cell: Cell) -> list[Coq]:
    return [
        *(syntax.call("Bound", cell.vector(cut.multipliers), cell.vector(cut.normal)) for cut in cuts.bounds),
        *(syntax.call("Span", cell.vector(u)) for u in cuts.spans),
        *(syntax.call("Balance", cell.vector(u), syntax.nats(rows)) for u, rows in cuts.balances),
    ]
