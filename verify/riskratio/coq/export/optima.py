"""Exporters for `optimum` and `lower-bound`. The key `lower` is not read: Coq gets an argument of its own."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from flint import fmpq

from riskratio.coq.export import numbers, syntax
from riskratio.coq.export.bounds import Bounds
from riskratio.coq.export.cuts import Cuts, find_cuts
from riskratio.coq.export.fits import fit_witness, point, spanning_coefficients, spread
from riskratio.coq.export.parts import Goal, Site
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


def export_lower_bound(statement: Statement, site: Site) -> Goal:
    witness = syntax.tupled(fit_witness(site), _lower(statement, site))
    arguments = _arguments(statement, site)
    return Goal("is_lower_bound", "check_lower_bound", "lower_bound_sound", arguments, witness, _FILES)


def export_optimum(statement: Statement, site: Site) -> Goal:
    arguments, data, value = _arguments(statement, site), site.dataset, _value(statement, site)
    if isinstance(value, Infinity):
        upper, lower = _NO_SELECTION, _lower(statement, site)
    elif statement["upper"] is None:
        upper, lower = _NO_SELECTION, _NO_CUTS
    else:
        reached = _reached(statement["upper"], site)
        upper = _upper(reached, statement["full_rank"], site)
        # Coq refuses a wrong upper half whatever the lower one is, so the search would be in vain.
        lower = _lower(statement, site) if identical(data.ratio(reached.point), value) else _NO_CUTS
    witness = syntax.tupled(fit_witness(site), upper, lower)
    return Goal("is_optimum", "check_optimum", "optimum_sound", arguments, witness, (*_FILES, "Optimum"))


def _value(statement: Statement, site: Site) -> Extended:
    return as_extended(site.value(statement["value"]))


def _arguments(statement: Statement, site: Site) -> tuple[Coq, ...]:
    budget, full_rank = syntax.nat(statement["budget"]), syntax.boolean(statement["full_rank"])
    return site.table, budget, full_rank, site.extended(statement["value"])


def _reached(upper: Mapping[str, Any], site: Site) -> _Reached:
    data = site.dataset
    if "anchors" in upper:
        return _limit(
            data, upper["anchors"], upper["rows"], as_scalars(site.value(upper.get("coefficients", [])))
        )
    weights = as_scalars(site.value(upper.get("weights", [])))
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


def _upper(reached: _Reached, full_rank: bool, site: Site) -> Coq:
    data = site.dataset
    used = _indicator(data, reached.rows)
    features = [spanning_coefficients(data, used, x) for x in data.features] if full_rank else []
    dependence = site.vector(numbers.cleared(reached.dependence))
    limit = point(site, used, reached.point)
    return syntax.call("Upper", syntax.nats(reached.rows), limit, dependence, site.vectors(features))


def _lower(statement: Statement, site: Site) -> Coq:
    data, value = site.dataset, _value(statement, site)
    if not isinstance(value, Infinity) and value <= ONE:
        return _NO_CUTS
    bounds = None
    if not data.loss:
        bounds = Bounds(data, ZERO)
    elif not isinstance(value, Infinity):
        bounds = Bounds(data, (value - 1) * data.loss)
    cuts = _written_cuts(find_cuts(data, statement["budget"], statement["full_rank"], bounds), site)
    lists = [syntax.listed(cuts[i : i + _CUTS_A_LIST]) for i in range(0, len(cuts), _CUTS_A_LIST)]
    # The moment of the written masses is that of the shares, times their sum.
    inverse = [matrices.scale(1 / total(site.masses), row) for row in data.inverse_moment]
    scale: Scalar = numbers.clearing_factor([x for row in inverse for x in row])
    matrix = site.vectors(matrices.scale(scale, row) for row in inverse)
    excesses = _short_first(bounds.excess * total(site.masses)) if bounds else []
    return syntax.call("Lower", matrix, site.scalar(scale), site.vector(excesses), syntax.listed(lists))


def _short_first(excess: Scalar) -> list[Scalar]:
    """A long rational is preceded by a short one just above it, which serves every cut that is not tight."""
    if not isinstance(excess, fmpq) or excess.height_bits() < 4 * _SHORT_BITS:
        return [excess]
    unit = fmpq(2) ** (excess.p.bit_length() - excess.q.bit_length() - _SHORT_BITS)
    return [(excess / unit).ceil() * unit, excess]


def _written_cuts(cuts: Cuts, site: Site) -> list[Coq]:
    return [
        *(syntax.call("Bound", site.vector(cut.multipliers), site.vector(cut.normal)) for cut in cuts.bounds),
        *(syntax.call("Span", site.vector(u)) for u in cuts.spans),
        *(syntax.call("Balance", site.vector(u), syntax.nats(rows)) for u, rows in cuts.balances),
    ]
