"""The minimum-norm learner on weighted rows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import cast

from flint import fmpq, fmpz

from riskratio.errors import InputError
from riskratio.exact.linalg.matrices import (
    apply,
    combine,
    echelon,
    inverse_on,
    kernel,
    product,
    rank,
    scale,
    solve,
    sub,
    transpose,
)
from riskratio.exact.numbers.scalars import ZERO, Extended, Rows, Scalar, Vector, all_rational, total
from riskratio.regression.dataset import ExactDataset, second_moment

_LONG_BITS = 500_000
# Up to this dimension every way to the output is quick.
_FEW_DIMENSIONS = 6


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
    """The weights for a certificate: as they are, or if they are very long, in the same proportions."""
    weights = selection.weights
    is_long = sum(a.height_bits() for a in weights if isinstance(a, fmpq)) > _LONG_BITS
    return _proportions(weights) if is_long else weights


def output(data: ExactDataset, selection: Weighting) -> Vector:
    """The minimiser of least norm of the weighted squared residuals."""
    data.check_indices(selection.rows)
    features = [data.features[i] for i in selection.rows]
    if not data.varies and all_rational([selection.weights, *features]):
        return _rational_output(data, selection)
    if data.dim > _FEW_DIMENSIONS and not data.varies and _keeps_the_fit(data, selection):
        return data.minimizer
    form = second_moment(features, selection.weights)
    pull = combine(
        [a * data.labels[i] for i, a in zip(selection.rows, selection.weights, strict=True)], features
    )
    return apply(inverse_on(form, data.outputs_of(echelon(form)[0])), pull)


def _rational_output(data: ExactDataset, selection: Weighting) -> Vector:
    """The output by the quickest of three ways. Weights can have thousands of digits, so it matters which."""
    weights = {i: a for i, a in zip(selection.rows, _proportions(selection.weights), strict=True) if a}
    if data.dim > _FEW_DIMENSIONS and _keeps_the_fit(
        data, Weighting(tuple(weights), tuple(weights.values()))
    ):
        return data.minimizer
    spare = len(weights) - data.dim
    if spare <= _FEW_DIMENSIONS // 2:
        return _output_by_residuals(data, weights)
    # Each way solves a system, whose numbers are as long as a common denominator.
    by_residuals = spare**2 * _common_bits([1 / a for a in weights.values()])
    if by_residuals <= data.dim**2 * _common_bits(list(weights.values())):
        return _output_by_residuals(data, weights)
    return _output_by_moments(data, weights)


def _keeps_the_fit(data: ExactDataset, selection: Weighting) -> bool:
    """Whether the output is w* because the rows span, and their weighted gradients cancel there."""
    features = [data.features[i] for i in selection.rows]
    residuals = sub([data.labels[i] for i in selection.rows], apply(features, data.minimizer))
    pulls = [a * r for a, r in zip(selection.weights, residuals, strict=True)]
    return not any(apply(transpose(features), pulls)) and rank(features) == data.rank


def _common_bits(weights: Sequence[Scalar]) -> int:
    """The length of the common denominator of rationals."""
    return int(reduce(fmpz.lcm, (a.q for a in weights if isinstance(a, fmpq)), fmpz(1)).bit_length())


def _output_by_moments(data: ExactDataset, weights: Mapping[int, Scalar]) -> Vector:
    """The output from the normal equations."""
    joint = second_moment([(*data.features[i], data.labels[i]) for i in weights], list(weights.values()))
    form, pull = [row[:-1] for row in joint[:-1]], joint[-1][:-1]
    if not (basis := data.outputs_of(echelon([data.features[i] for i in weights])[0])):
        return (ZERO,) * data.dim
    on_span = solve(product(basis, product(form, transpose(basis))), apply(basis, pull))
    return apply(transpose(basis), cast(Vector, on_span))


def _output_by_residuals(data: ExactDataset, weights: Mapping[int, Scalar]) -> Vector:
    """The output by way of the residuals: the a_i r_i are a dependence of the rows.

    The weights, which can be very long numbers, then enter a system with one unknown for each dependence.
    """
    features, fitted = [data.features[i] for i in weights], tuple(data.labels[i] for i in weights)
    if dependences := kernel(transpose(features), len(features)):
        shapes = [[c / a for c, a in zip(n, weights.values(), strict=True)] for n in dependences]
        amounts = solve(product(dependences, transpose(shapes)), apply(dependences, fitted))
        fitted = sub(fitted, apply(transpose(shapes), cast(Vector, amounts)))
    if not (basis := data.outputs_of(echelon(features)[0])):
        return (ZERO,) * data.dim
    return apply(transpose(basis), cast(Vector, solve(product(features, transpose(basis)), fitted)))


def risk_ratio(data: ExactDataset, selection: Weighting) -> Extended:
    return data.ratio(output(data, selection))


def check_budget(budget: int) -> None:
    if budget < 1:
        raise InputError(f"the budget is {budget}, but a selection needs at least 1 row")
