"""The minimum-norm learner on weighted rows."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import cast

from flint import fmpq

from riskratio.errors import InputError
from riskratio.exact.linear import (
    apply,
    combine,
    echelon,
    inverse_on,
    kernel,
    product,
    scale,
    solve,
    sub,
    transpose,
)
from riskratio.exact.scalars import ZERO, Extended, Rows, Scalar, Vector, all_rational, total
from riskratio.regression.dataset import ExactDataset, second_moment

_LONG_BITS = 500_000


@dataclass(frozen=True)
class Weighting:
    """Rows with weights that are at least 0 and not all 0. Only the proportions of the weights matter."""

    rows: Rows
    weights: Vector

    def __post_init__(self) -> None:
        if len(self.rows) != len(self.weights):
            raise InputError(f"there are {len(self.rows)} rows but {len(self.weights)} weights")
        for i, a in zip(self.rows, self.weights, strict=True):
            if a < 0:
                raise InputError(f"the weight of row {i} is {a}, but a weight cannot be negative")
        if not any(self.weights):
            raise InputError("a selection needs a row of positive weight")


def normalized(weights: Mapping[int, Scalar]) -> Weighting:
    """The rows of nonzero weight in order, with weights that sum to 1."""
    rows = tuple(sorted(i for i, a in weights.items() if a))
    return Weighting(rows, scale(1 / total(weights.values()), [weights[i] for i in rows]) if rows else ())


def _proportions(weights: Vector) -> Vector:
    """Weights that sum to 1 can share a factor of a million digits, which dividing by one of them removes."""
    unit = next(filter(None, weights))
    return tuple(a / unit for a in weights)


def certified_weights(selection: Weighting) -> Vector:
    """As they are, unless they are very long."""
    weights = selection.weights
    is_long = sum(a.height_bits() for a in weights if isinstance(a, fmpq)) > _LONG_BITS
    return _proportions(weights) if is_long else weights


def output(data: ExactDataset, selection: Weighting) -> Vector:
    """The minimiser of least norm of the weighted squared residuals."""
    data.check_indices(selection.rows)
    features = [data.features[i] for i in selection.rows]
    if len(features) <= 2 * data.dim and not data.varies and all_rational([selection.weights, *features]):
        return _output_of_few(data, selection)
    form = second_moment(features, selection.weights)
    pull = combine(
        [a * data.labels[i] for i, a in zip(selection.rows, selection.weights, strict=True)], features
    )
    return apply(inverse_on(form, data.outputs_of(echelon(form)[0])), pull)


def _output_of_few(data: ExactDataset, selection: Weighting) -> Vector:
    """The same output, by way of the residuals: the a_i r_i are a dependence of the rows.

    The weights, which can be very long numbers, then enter a system with one unknown for each dependence.
    """
    weights = {i: a for i, a in zip(selection.rows, _proportions(selection.weights), strict=True) if a}
    features, fitted = [data.features[i] for i in weights], tuple(data.labels[i] for i in weights)
    if dependences := kernel(transpose(features), len(features)):
        shapes = [[c / a for c, a in zip(n, weights.values(), strict=True)] for n in dependences]
        amounts = solve([apply(shapes, n) for n in dependences], apply(dependences, fitted))
        fitted = sub(fitted, combine(cast(Vector, amounts), shapes))
    if not (basis := data.outputs_of(echelon(features)[0])):
        return (ZERO,) * data.dim
    return apply(transpose(basis), cast(Vector, solve(product(features, transpose(basis)), fitted)))


def risk_ratio(data: ExactDataset, selection: Weighting) -> Extended:
    return data.ratio(output(data, selection))


def check_budget(budget: int) -> None:
    if budget < 1:
        raise InputError(f"the budget is {budget}, but a selection needs at least 1 row")
