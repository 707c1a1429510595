"""Exporters for the kinds of proofs/checker/Fits.v, which speak of one fit, and for the kind `root`."""

from collections.abc import Sequence
from functools import partial
from typing import cast

from riskratio.coq.export import numbers, syntax
from riskratio.coq.export.parts import Goal, Site, as_entries, as_term, term_list
from riskratio.coq.export.reading import Statement
from riskratio.coq.export.syntax import Coq
from riskratio.errors import InputError
from riskratio.exact.expressions.interpreter import parse_number
from riskratio.exact.expressions.values import as_scalar, as_scalars
from riskratio.exact.linalg import matrices
from riskratio.exact.numbers import polynomials
from riskratio.exact.numbers.rational_functions import RationalFunction
from riskratio.exact.numbers.scalars import ONE, ZERO, Matrix, Scalar, Vector, identical
from riskratio.regression import learner
from riskratio.regression.dataset import ExactDataset

_goal = partial(Goal, files=("Tables", "Fits"))


def spanning_coefficients(data: ExactDataset, weights: Sequence[Scalar], target: Vector) -> Vector:
    """Some c with sum a_i c_i x_i = target, for the weights a. It is 0 if there is none."""
    columns = [matrices.scale(a, x) for a, x in zip(weights, data.features, strict=True)]
    return matrices.solve(matrices.transpose(columns), target) or (ZERO,) * data.size


def point(site: Site, weights: Sequence[Scalar], w: Vector) -> Coq:
    """The witness that w M lies in the span of the rows of nonzero weight."""
    data = site.dataset
    image = w if data.metric is None else matrices.apply(data.metric, w)
    return syntax.call("Point", site.vector(w), site.vector(spanning_coefficients(data, weights, image)))


def fit_witness(site: Site) -> Coq:
    data = site.dataset
    basis = () if data.metric is None else _orthogonal_basis(data.metric)
    return site.shared(syntax.call("Fit", point(site, site.masses, data.minimizer), site.vectors(basis)))


def _orthogonal_basis(metric: Matrix) -> list[Vector]:
    """A basis that is orthogonal in the metric, by the method of Gram and Schmidt."""
    basis: list[Vector] = []
    for v in matrices.identity(len(metric)):
        for b in basis:
            image = matrices.apply(metric, b)
            v = matrices.add_multiple(v, -matrices.dot(v, image) / matrices.dot(b, image), b)
        basis.append(numbers.cleared(v))
    return basis


def spread(data: ExactDataset, rows: Sequence[int], values: Sequence[Scalar]) -> Vector:
    """A value for each row, which is 0 on those that are not named."""
    data.check_indices(rows)
    if len(rows) != len(values):
        raise InputError(f"there are {len(rows)} rows but {len(values)} numbers for them")
    named = dict(zip(rows, values, strict=True))
    return tuple(named.get(i, ZERO) for i in range(data.size))


def _output(site: Site, weights: Vector) -> Coq:
    rows = tuple(i for i, a in enumerate(weights) if not identical(a, ZERO))
    w = learner.output(site.dataset, learner.Weighting(rows, tuple(weights[i] for i in rows)))
    return point(site, weights, w)


def _selection(statement: Statement, site: Site) -> tuple[tuple[Coq, Coq], Vector]:
    """The keys `rows` and `weights` for Coq, and the weight of each row."""
    rows, weights = statement.get("rows", []), statement.get("weights", [])
    return (syntax.nats(rows), site.terms(weights)), spread(
        site.dataset, rows, as_scalars(site.value(weights))
    )


def export_rank(statement: Statement, site: Site) -> Goal:
    data = site.dataset
    rows = statement.get("rows", range(data.size))
    data.check_indices(rows)
    basis = [rows[k] for k in matrices.independent_subset([data.features[i] for i in rows])]
    units = matrices.identity(len(basis))
    duals = [cast(Vector, matrices.solve([data.features[i] for i in basis], unit)) for unit in units]
    witness = syntax.tupled(site.vectors(spread(data, [i], [ONE]) for i in basis), site.vectors(duals))
    arguments = site.table, syntax.nats(rows), syntax.nat(site.count(statement["value"]))
    return _goal("is_rank", "check_rank", "rank_sound", arguments, witness)


def export_minimizer(statement: Statement, site: Site) -> Goal:
    arguments = site.table, site.terms(statement["value"])
    return _goal("is_minimizer", "check_minimizer", "minimizer_sound", arguments, fit_witness(site))


def export_residuals(statement: Statement, site: Site) -> Goal:
    arguments = site.table, site.terms(statement["value"])
    return _goal("is_residuals", "check_residuals", "residuals_sound", arguments, fit_witness(site))


def export_loss(statement: Statement, site: Site) -> Goal:
    arguments = site.table, site.term(statement["value"])
    return _goal("is_loss", "check_loss", "loss_sound", arguments, fit_witness(site))


def export_moment(statement: Statement, site: Site) -> Goal:
    has_selection = "rows" in statement or "weights" in statement
    chosen = syntax.tupled(*_selection(statement, site)[0]) if has_selection else None
    arguments = site.table, syntax.optional(chosen), site.matrix(statement["value"])
    return _goal("is_moment", "check_moment", "moment_sound", arguments, fit_witness(site))


def export_output(statement: Statement, site: Site) -> Goal:
    keys, weights = _selection(statement, site)
    arguments = site.table, *keys, site.terms(statement["value"])
    witness = syntax.tupled(fit_witness(site), _output(site, weights))
    return _goal("is_output", "check_selected", "selected_sound", arguments, witness)


def export_ratio(statement: Statement, site: Site) -> Goal:
    keys, weights = _selection(statement, site)
    arguments = site.table, *keys, syntax.nat(statement["budget"]), site.extended(statement["value"])
    witness = syntax.tupled(fit_witness(site), _output(site, weights))
    return _goal("is_ratio", "check_ratio", "ratio_sound", arguments, witness)


def export_held_out(statement: Statement, site: Site) -> Goal:
    lists = as_entries(site.part.terms(statement["value"]))
    if len(lists) != 2:
        raise InputError("expected two lists")
    ratios = [syntax.optional(None if v is None else as_term(v)) for v in as_entries(lists[1])]
    masses = site.masses
    points = [_output(site, (*masses[:i], ZERO, *masses[i + 1 :])) for i in range(len(masses))]
    arguments = site.table, term_list(lists[0]), syntax.listed(ratios)
    witness = syntax.tupled(fit_witness(site), syntax.listed(points))
    return _goal("is_held_out", "check_held_out", "held_out_sound", arguments, witness)


def export_root(statement: Statement, site: Site) -> Goal:
    parameter = site.part.case.parameter
    if parameter is None:
        raise InputError("the case has no parameter")
    if site.part.variable != parameter.name:
        raise syntax.NotCovered("the root is no sum of square roots")
    ends = [
        syntax.optional(None if text == infinite else site.scalar(parse_number(text)))
        for text, infinite in [(parameter.above, "-inf"), (parameter.below, "inf")]
    ]
    function, root = (as_scalar(site.value(statement[key])) for key in ("expression", "value"))
    rest = _without_zero(function, as_scalar(site.lookup(parameter.name)), root)
    arguments = *ends, site.term(statement["expression"]), site.term(statement["value"])
    return _goal("is_root", "check_root", "root_sound", arguments, site.scalar(rest))


def _without_zero(function: Scalar, variable: Scalar, root: Scalar) -> Scalar:
    """The function over variable - root. Its sign is asked, so that the site is cut if it has a zero."""
    if isinstance(function, RationalFunction):
        quotient, remainder = polynomials.divided(function.numerator, polynomials.univariate([-root, ONE]))
        if remainder.degree() < 0:
            is_constant = quotient.degree() == function.denominator.degree() == 0
            rest = RationalFunction(quotient, function.denominator, function.parameter)
            return quotient.coeffs()[0] if is_constant or not rest else rest
    return ONE if identical(variable, root) else function / (variable - root)
