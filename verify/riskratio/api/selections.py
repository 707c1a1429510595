"""`riskratio.select` and `riskratio.evaluate`."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from flint import fmpq

from riskratio.api.arguments import checked_seconds, integer, items, wrong
from riskratio.api.data import Dataset, as_dataset, number_list, numbers_of, positions_of, unwrap
from riskratio.api.results import Proof, Result
from riskratio.api.text import decimal_text
from riskratio.api.values import Value, Values, internal, public, publics
from riskratio.errors import located
from riskratio.exact import grammar
from riskratio.exact.algebraic import CommonField
from riskratio.exact.convert import to_public, to_scalar
from riskratio.exact.functions import Parameter, RationalFunction
from riskratio.exact.scalars import ONE, Infinity, Scalar
from riskratio.exact.text import show
from riskratio.exact.values import as_scalar
from riskratio.keywords import option
from riskratio.regression import learner
from riskratio.regression.dataset import check_distinct

# A change of one part in this many shows in the digits that are printed.
_NOTICEABLE = 10**8


@dataclass(frozen=True, repr=False)
class Selection(Result):
    """`ratio` comes from re-solving the weights, and `guarantee` is what a theorem promises beforehand.

    It is None if time ran out before a selection met it. `branch` is the path taken through the method's
    proof, or "cut-short". `ratio_with_doubles` is the exact ratio after rounding the weights.
    """

    budget: int
    rows: tuple[int, ...]
    weights: Values
    ratio: Value
    guarantee: Value | None
    method: str
    branch: str
    ratio_with_doubles: Value


@dataclass(frozen=True, repr=False)
class Evaluation(Result):
    """`output` is the learner's fit to the weighted rows, and `ratio` its loss on all rows over L*."""

    rows: tuple[int, ...]
    weights: Values
    output: Values
    ratio: Value


def select(
    data: Any, budget: int, *, method: str | None = None, time_limit: float | None = None
) -> Selection:
    """At most `budget` weighted rows with a proved guarantee. The budget must be at least the rank.

    By default floats propose the rows, and their exact ratio must meet the best guarantee, or else a proof
    runs. `method` forces one of the proofs "endpoint", "three-four", "four-five", "blocks", "upper-half",
    "two-thirds" and "anchors". After `time_limit` seconds the result is the best selection so far.
    """
    return select_aloud(data, budget, method, time_limit, None)


def select_aloud(
    data: Any, budget: int, method: str | None, time_limit: float | None, say: Callable[[str], None] | None
) -> Selection:
    """`select`, which tells `say` now and then what it is doing."""
    from riskratio.selection import select as methods

    budget, seconds = integer("budget", budget, 1), checked_seconds("time_limit", time_limit)
    if method is not None and not isinstance(method, str):
        raise wrong("method", f"one of {', '.join(methods.METHODS)}", method)

    def progress(stage: str, ratio: float | None) -> None:
        if say:
            say(stage if ratio is None else f"{stage}; the best ratio so far is about {ratio:.9g}")

    data = as_dataset(data)
    found = methods.select(unwrap(data), budget, method, time_limit=seconds, progress=progress)
    chosen, guarantee = found.selection, found.guarantee
    doubles = tuple(fmpq(*float(to_public(a)).as_integer_ratio()) for a in chosen.weights)
    claims = [] if guarantee is None else [_claim(found.method, guarantee, show(found.ratio))]
    return Selection(
        budget=budget,
        rows=numbers_of(data, chosen.rows),
        weights=publics(chosen.weights),
        ratio=public(found.ratio),
        guarantee=None if guarantee is None else public(guarantee),
        method=found.method,
        branch=found.branch,
        ratio_with_doubles=public(learner.risk_ratio(unwrap(data), learner.Weighting(chosen.rows, doubles))),
    )._with_proof(
        Proof(f"A selection at budget {budget}", data, partial(_statements, data, chosen, budget), claims)
    )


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


def intercept_notice(data: Dataset, rows: Sequence[int]) -> str | None:
    """What to tell a user if the rows of positive weight leave a tie among fits with an intercept."""
    exact = unwrap(data)
    if (
        not (data.has_intercept and rows)
        or exact.varies
        or exact.rank_of(positions_of(data, rows)) == exact.dim
    ):
        return None
    return (
        "These rows do not determine the fit, so the learner takes the one of least norm. The intercept "
        "counts in that norm, which is not scikit-learn's rule: there the data is centred first."
    )


def rounding_notice(result: Selection) -> str | None:
    """What to tell a user whose selection does not survive rounding its weights to doubles."""
    exact, rounded = internal(result.ratio), internal(result.ratio_with_doubles)
    if isinstance(exact, Infinity):
        return None
    if not isinstance(rounded, Infinity) and abs(rounded - exact) * _NOTICEABLE <= exact:
        return None
    before, after = decimal_text(result.ratio), decimal_text(result.ratio_with_doubles)
    moved = f"rounding the weights to doubles moves the ratio from {before} to {after}"
    return f"Warning: {moved}. Use the exact weights."


def _weight(value: Any, parameter: Parameter | None) -> Scalar:
    if parameter and isinstance(value, str) and parameter.name in value:
        return as_scalar(grammar.evaluate(value, grammar.one_name(parameter.name, parameter.variable())))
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
