"""The minimum-norm learner on weighted rows."""

from collections.abc import Mapping
from dataclasses import dataclass

from riskratio.errors import InputError
from riskratio.exact.linear import apply, combine, echelon, inverse_on, scale
from riskratio.exact.scalars import Extended, Rows, Scalar, Vector, total
from riskratio.regression.dataset import Dataset, second_moment


@dataclass(frozen=True)
class Selection:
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


def normalized(weights: Mapping[int, Scalar]) -> Selection:
    """The rows of nonzero weight in order, with weights that sum to 1."""
    rows = tuple(sorted(i for i, a in weights.items() if a))
    return Selection(rows, scale(1 / total(weights.values()), [weights[i] for i in rows]) if rows else ())


def output(data: Dataset, selection: Selection) -> Vector:
    """The minimiser of least norm of the weighted squared residuals."""
    data.check_indices(selection.rows)
    features = [data.features[i] for i in selection.rows]
    form = second_moment(features, selection.weights)
    pull = combine(
        [a * data.labels[i] for i, a in zip(selection.rows, selection.weights, strict=True)], features
    )
    return apply(inverse_on(form, data.outputs_of(echelon(form)[0])), pull)


def risk_ratio(data: Dataset, selection: Selection) -> Extended:
    return data.ratio(output(data, selection))


def check_budget(budget: int) -> None:
    if budget < 1:
        raise InputError(f"the budget is {budget}, but a selection needs at least 1 row")
