"""`riskratio.select` and `riskratio.evaluate`."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from riskratio.api.arguments import checked_seconds, integer, items, wrong
from riskratio.api.data import Dataset, as_dataset, number_list, numbers_of, positions_of, unwrap
from riskratio.api.results import Proof, Result
from riskratio.api.selection_notices import intercept_notice, rounding_notice, solver_notice
from riskratio.api.taking import take_rows
from riskratio.api.values import Value, Values, public, publics
from riskratio.errors import located
from riskratio.exact.convert import to_scalar
from riskratio.exact.expressions import interpreter
from riskratio.exact.expressions.values import as_scalar
from riskratio.exact.numbers.algebraic import CommonField
from riskratio.exact.numbers.doubles import to_float
from riskratio.exact.numbers.rational_functions import Parameter, RationalFunction
from riskratio.exact.numbers.scalars import INF, ONE, Extended, Infinity, Scalar
from riskratio.exact.numbers.text import show
from riskratio.keywords import option
from riskratio.regression import learner
from riskratio.regression.dataset import check_distinct

if TYPE_CHECKING:
    from riskratio.selection.select import Selected


@dataclass(frozen=True, repr=False)
class Selection(Result):
    """Weighted rows. `ratio` comes from re-solving the weights, and `guarantee` is what a theorem promises.

    The guarantee is None if time ran out before a selection met it. `method` and `branch` name the step that
    found the fit, or "cut-short". `ratio_with_doubles` is the exact ratio after rounding the weights.

    The other fields say what to expect in floats. `noise_gain` is the mean squared change in the predictions
    for noise of variance 1 in the chosen labels. `weight_spread` is the largest weight over the least.
    `ratio_refitted` is the ratio of numpy's fit to these rows, and None if doubles cannot tell it.
    `intercept` says whether a feature is constant. `notices` has the warnings, with their remedies.
    """

    budget: int
    rows: tuple[int, ...]
    weights: Values
    ratio: Value
    guarantee: Value | None
    method: str
    branch: str
    ratio_with_doubles: Value
    noise_gain: float | None = None
    weight_spread: float | None = None
    ratio_refitted: float | None = None
    intercept: bool | None = None
    notices: tuple[str, ...] = ()

    @property
    def sample_weight(self) -> NDArray[np.float64]:
        """The weights as an array of floats, in the order of `rows` and of `take`."""
        return np.array([float(a) for a in self.weights])  # type: ignore[arg-type]

    def take(self, table: Any) -> Any:
        """The chosen rows of a data frame, a series, an array or a list, in its own type.

        It must have all rows of the table that the dataset was made from, in the same order.

        >>> select([[1, 1], [1, 3], [1, 2]]).take(["a", "b", "c"])
        ['c']
        """
        data = self._proof.data if self._proof else None
        return take_rows(table, self.rows, None if data is None else data.size + len(data.left_out))


@dataclass(frozen=True, repr=False)
class Evaluation(Result):
    """What some weighted rows achieve.

    `output` is the learner's fit to the weighted rows, and `ratio` its loss on all rows over L*.
    """

    rows: tuple[int, ...]
    weights: Values
    output: Values
    ratio: Value


def select(
    data: Any, budget: int | None = None, *, method: str | None = None, time_limit: float | None = None
) -> Selection:
    """At most `budget` weighted rows with a proved guarantee. The budget must be at least the rank.

    Without a budget, the fewest rows that it finds with ratio 1.

    By default floats propose the rows, and their exact ratio must meet the best guarantee, or else a proof
    runs. Then the noise gain is lowered at that ratio, which spends any spare budget. `method` forces one of
    the proofs "endpoint", "three-four", "four-five", "blocks", "upper-half", "two-thirds" and "anchors".
    After `time_limit` seconds the result is the best selection so far.
    """
    return run_selection(data, budget, method, checked_seconds("time_limit", time_limit))


def run_selection(
    data: Any,
    budget: int | None,
    method: str | None,
    seconds: float | None,
    say: Callable[[str], None] | None = None,
) -> Selection:
    """The work of `select` and of the command. It tells `say` now and then what it is doing."""
    from riskratio.selection import select as methods

    budget = None if budget is None else integer("budget", budget, 1)
    if method is not None and not isinstance(method, str):
        raise wrong("method", f"one of {', '.join(methods.METHODS)}", method)

    def progress(stage: str, ratio: float | None) -> None:
        if say:
            say(stage if ratio is None else f"{stage}; the best ratio so far is about {ratio:.9g}")

    data = as_dataset(data)
    found = methods.select(unwrap(data), budget, method, steady=True, time_limit=seconds, progress=progress)
    return _selection(data, found)


def _selection(data: Dataset, found: "Selected") -> Selection:
    from riskratio.selection.refit import has_constant, refit
    from riskratio.selection.steadying.gain import noise_gain

    exact, chosen, guarantee = unwrap(data), found.selection, found.guarantee
    rows, weights = numbers_of(data, chosen.rows), publics(chosen.weights)
    doubles = learner.Weighting(
        chosen.rows, tuple(fmpq(*to_float(a).as_integer_ratio()) for a in chosen.weights)
    )
    with_doubles, refitted = learner.risk_ratio(exact, doubles), refit(exact, doubles)
    notices = (
        rounding_notice(found.ratio, with_doubles),
        solver_notice(data, doubles, with_doubles, refitted),
        intercept_notice(data, rows),
    )
    result = Selection(
        budget=found.budget,
        rows=rows,
        weights=weights,
        ratio=public(found.ratio),
        guarantee=None if guarantee is None else public(guarantee),
        method=found.method,
        branch=found.branch,
        ratio_with_doubles=public(with_doubles),
        noise_gain=_decimal(noise_gain(exact, chosen)),
        weight_spread=_decimal(max(doubles.weights) / least if (least := min(doubles.weights)) else INF),
        ratio_refitted=_decimal(refitted.ratio) if refitted and exact.loss else None,
        intercept=has_constant(exact),
        notices=tuple(filter(None, notices)),
    )
    claims = [] if guarantee is None else [_claim(found.method, guarantee, show(found.ratio))]
    statements = partial(_statements, data, chosen, found.budget)
    return result._with_proof(Proof(f"A selection at budget {found.budget}", data, statements, claims))


def _decimal(x: Extended | float) -> float:
    """A number that is not negative, to nine digits. It is inf past the range of doubles."""
    near = math.inf if isinstance(x, Infinity) else to_float(x) or (math.inf if x > 1 else 0.0)
    return float(f"{near:.9g}")


def _claim(method: str, guarantee: Scalar, ratio: str) -> dict[str, Any]:
    place = {"id": "guarantee", "where": f"the method {method}", "lines": [], "quantity": "ratio"}
    return place | {"relation": "<=", "printed": show(guarantee), "computed": ratio, "holds": True}


def evaluate(data: Any, rows: Iterable[int], weights: Iterable[Any] | None = None) -> Evaluation:
    """The output and the ratio of weights on rows, which count from 0. The default weights are equal.

    Only the proportions of the weights matter. They take the place of the masses of these rows.

    >>> evaluate([[1, 1], [1, -1]], [0, 1], ["1/4", "3/4"])
    Evaluation(rows=(0, 1), weights=(1/4, 3/4), output=(-1/2,), ratio=5/4)
    """
    numbers = tuple(integer("each of rows", i, 0) for i in items("rows", rows))
    given = [ONE / len(numbers) for _ in numbers] if weights is None else number_list("weights", weights)
    data = as_dataset(data)
    exact = unwrap(data)
    with located(option("rows").rstrip("=")):
        positions = positions_of(data, numbers)
        check_distinct(numbers)
    with located(option("rows" if weights is None else "weights").rstrip("=")):
        # Under the user's numbers first, so that an error names the row as they did.
        amounts = learner.Weighting(numbers, tuple(_weight(a, exact.parameter) for a in given)).weights
        CommonField(amounts)
    chosen = learner.Weighting(positions, amounts)
    output = learner.output(exact, chosen)
    proof = Proof("The ratio of a selection", data, partial(_statements, data, chosen, len(numbers)))
    result = Evaluation(numbers, publics(amounts), publics(output), public(exact.ratio(output)))
    return result._with_proof(proof)


def _weight(value: Any, parameter: Parameter | None) -> Scalar:
    if parameter and isinstance(value, str) and parameter.name in value:
        return as_scalar(
            interpreter.evaluate(value, interpreter.one_name(parameter.name, parameter.variable()))
        )
    weight = to_scalar(value, parameter.interval if parameter else None)
    if isinstance(weight, RationalFunction) and weight.parameter != parameter:
        raise wrong("a weight", "free of parameters that the data lacks", value)
    return weight


def _statements(data: Dataset, chosen: learner.Weighting, budget: int) -> list[dict[str, Any]]:
    from riskratio.claims.statements import statement

    keys = {"rows": chosen.rows, "weights": learner.certified_weights(chosen)}
    return [
        statement(unwrap(data), "output", "output", **keys),
        statement(unwrap(data), "ratio", "ratio", **keys, budget=budget),
    ]
