"""Section 2: whitening, the exact certificate, and volume sampling."""

from itertools import combinations
from math import prod

from hypothesis import assume, reject
from hypothesis import strategies as st

from riskratio.errors import LimitError
from riskratio.exact.linalg.matrices import (
    add_multiple,
    apply,
    combine,
    det,
    dot,
    identity,
    rank,
    scale,
    solve,
    sub,
)
from riskratio.exact.numbers.scalars import INF, ONE, ZERO, Matrix, Scalar, Vector, total
from riskratio.exact.numbers.surds import sqrt
from riskratio.fuzzing.checks import LOWERED, at_most, claim, equal, require, suppose
from riskratio.fuzzing.statement import statement
from riskratio.generators.choices import POSITIVE, drawers, pick, sample, vector
from riskratio.generators.families import anything, datasets, hard, mixture, table
from riskratio.geometry.circuits import circuit_coefficients
from riskratio.lemmas.common import whitened
from riskratio.lemmas.definitions import anchors, mean_loss
from riskratio.regression.dataset import ExactDataset, second_moment
from riskratio.regression.learner import normalized, output

_SMALL = datasets(mixture(table, hard), (1, 2, 3))
_ANY = datasets(mixture(anything, table), (1, 2, 3, 4))


def root(x: Scalar) -> Scalar:
    """An example whose root is too long to factor is passed over."""
    try:
        return sqrt(x)
    except LimitError:
        reject()


def inverse_root(form: Matrix) -> Matrix:
    """T with T form Tᵀ = I, exactly. It is form^(-1/2) up to a rotation, which no identity sees."""
    rows: list[Vector] = []
    for unit in identity(len(form)):
        for earlier in rows:
            dual = apply(form, earlier)
            unit = add_multiple(unit, -dot(unit, dual) / dot(earlier, dual), earlier)
        rows.append(unit)
    return tuple(scale(1 / root(dot(row, apply(form, row))), row) for row in rows)


def _system(data: ExactDataset) -> tuple[Matrix, Vector]:
    whitened(data)
    factor = inverse_root(data.moment)
    return tuple(apply(factor, x) for x in data.features), scale(1 / root(data.loss), data.residuals)


@statement("whiten.cov", _SMALL)
def covariance(data: ExactDataset) -> None:
    """The whitened features have the identity as their second moment."""
    equal("the second moment", second_moment(_system(data)[0], data.shares), identity(data.dim))


@statement("whiten.normal", _SMALL)
def normal_equation(data: ExactDataset) -> None:
    """The whitened gradients sum to zero."""
    xi, eta = _system(data)
    equal("the mean gradient", combine(data.shares, list(map(scale, eta, xi))), (ZERO,) * data.dim)


@statement("whiten.energy", _SMALL)
def energy(data: ExactDataset) -> None:
    """The whitened residuals have mean square 1."""
    equal("the energy", dot(data.shares, [eta * eta for eta in _system(data)[1]]), ONE)


@statement("whiten.ratio", _SMALL, drawers())
def ratio(data: ExactDataset, draw: st.DrawFn) -> None:
    """L(w)/L* = 1 + |q|² for every w."""
    whitened(data)
    w = scale(pick(draw, POSITIVE), vector(draw, data.dim))
    pull = apply(data.moment, sub(w, data.minimizer))
    q = scale(1 / root(data.loss), apply(inverse_root(data.moment), pull))
    equal("1 + |q|²", 1 + dot(q, q), mean_loss(data, w) / data.loss)


@statement("lem:whiten", _SMALL, drawers())
def whitening(data: ExactDataset, draw: st.DrawFn) -> None:
    """The three identities and the ratio, with exact square roots."""
    covariance(data)
    normal_equation(data)
    energy(data)
    ratio(data, draw)


@statement("lem:cert", datasets(anything, (1, 2, 3, 4, 5)), drawers(), spoil=("features-span",))
def certificate(data: ExactDataset, draw: st.DrawFn) -> None:
    """Weights that cancel the gradients, on features that span, give w* and ratio 1."""
    gradients = whitened(data)
    weights: dict[int, Scalar] = {i: pick(draw, POSITIVE) for i in anchors(data)}
    for circuit in sample(draw, gradients.circuits, pick(draw, (4, 3, 2, 1))):
        flow = pick(draw, POSITIVE)
        for i, c in zip(circuit, circuit_coefficients(gradients[circuit]), strict=True):
            weights[i] = weights.get(i, ZERO) + flow * c
    assume(weights)
    suppose("features-span", rank([data.features[i] for i in weights]) == data.dim)
    chosen = normalized(weights)
    arguments = {"rows": list(chosen.rows), "weights": list(map(str, chosen.weights)), "budget": len(weights)}
    require(
        mean_loss(data, output(data, chosen)) == data.loss,
        "weights that cancel the gradients do not give ratio 1",
        lambda: [claim("ratio", ">", 1, **arguments)],
    )


def _interpolations(data: ExactDataset) -> list[tuple[Scalar, Scalar | None]]:
    """For each set of d rows, its squared volume, and the loss of its interpolant if there is just one."""
    assume(data.rank == data.dim)
    found = []
    for rows in combinations(range(data.size), data.dim):
        features = [data.features[i] for i in rows]
        volume = det(features) ** 2 * prod(data.shares[i] for i in rows)
        w = solve(features, [data.labels[i] for i in rows]) if volume else None
        found.append((volume, None if w is None else mean_loss(data, w)))
    return found


def _expected_ratio(data: ExactDataset, *, generic: bool) -> Scalar:
    assume(data.loss)
    found = _interpolations(data)
    suppose("general-position", not generic or all(volume for volume, _ in found))
    return total(v * loss for v, loss in found if loss is not None) / total(v for v, _ in found) / data.loss


@statement("lem:L2", _ANY, spoil=(LOWERED,))
def interpolation(data: ExactDataset) -> None:
    """Some d independent rows interpolate with a loss of at most (d + 1) L*."""
    least = min(loss for _, loss in _interpolations(data) if loss is not None)
    at_most(
        "the least ratio of an interpolant",
        least / data.loss if data.loss else INF if least else ONE,
        ONE + data.dim,
        lambda bound: [claim("optimum", ">", bound, budget=data.dim, full_rank=True)],
    )


@statement("volume.bound", _ANY)
def volume_bound(data: ExactDataset) -> None:
    """Under volume sampling the expected ratio is at most d + 1."""
    at_most("the expected ratio", _expected_ratio(data, generic=False), ONE + data.dim)


@statement("volume.equality", datasets(table, (1, 2, 3, 4), ()))
def volume_equality(data: ExactDataset) -> None:
    """In general position it is exactly d + 1."""
    equal("the expected ratio", _expected_ratio(data, generic=True), ONE + data.dim)
