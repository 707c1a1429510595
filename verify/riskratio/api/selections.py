"""`riskratio.select` and `riskratio.evaluate`."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

from flint import fmpq

from riskratio.api.arguments import integer, items, wrong
from riskratio.api.data import Dataset, as_dataset, unwrap
from riskratio.api.results import Proof, Result
from riskratio.api.values import Value, Values, public, publics
from riskratio.errors import located
from riskratio.exact import grammar
from riskratio.exact.convert import to_public, to_scalar
from riskratio.exact.functions import Parameter, RationalFunction
from riskratio.exact.scalars import ONE, Scalar
from riskratio.exact.surds import check_roots
from riskratio.exact.text import show
from riskratio.exact.values import as_scalar
from riskratio.regression import learner


@dataclass(frozen=True, repr=False)
class Selection(Result):
    """`ratio` comes from re-solving the weights, and `guarantee` is what the method promises beforehand.

    `branch` is the path taken through its proof. `ratio_with_doubles` is the exact ratio after rounding.
    """

    budget: int
    rows: tuple[int, ...]
    weights: Values
    ratio: Value
    guarantee: Value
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


def select(data: Any, budget: int, *, method: str | None = None) -> Selection:
    """At most `budget` weighted rows with a proved guarantee. The budget must be at least the rank.

    The default takes ratio 1 where one linear program finds it, and else the best guarantee. `method` forces
    one of "endpoint", "three-four", "four-five", "blocks", "upper-half" and "anchors".
    """
    from riskratio.selection import select as methods

    budget = integer("budget", budget, 1)
    if method is not None and not isinstance(method, str):
        raise wrong("method", f"one of {', '.join(methods.METHODS)}", method)
    data = as_dataset(data)
    found = methods.select(unwrap(data), budget, method)
    chosen = found.selection
    doubles = tuple(fmpq(*float(to_public(a)).as_integer_ratio()) for a in chosen.weights)
    claim = {"id": "guarantee", "where": f"the method {found.method}", "lines": [], "quantity": "ratio"}
    claim |= {"relation": "<=", "printed": show(found.guarantee), "computed": show(found.ratio)}
    statements = partial(_statements, data, chosen, budget)
    return Selection(
        budget=budget,
        rows=chosen.rows,
        weights=publics(chosen.weights),
        ratio=public(found.ratio),
        guarantee=public(found.guarantee),
        method=found.method,
        branch=found.branch,
        ratio_with_doubles=public(learner.risk_ratio(unwrap(data), learner.Weighting(chosen.rows, doubles))),
    )._with_proof(Proof(f"A selection at budget {budget}", data, statements, [{**claim, "holds": True}]))


def evaluate(data: Any, rows: Iterable[int], weights: Iterable[Any] | None = None) -> Evaluation:
    """The output and the ratio of weights on rows, which count from 0. The default weights are equal.

    Only the proportions of the weights matter. They take the place of the masses of these rows.

    >>> evaluate([[1, 1], [1, -1]], [0, 1], ["1/4", "3/4"])
    Evaluation(rows=(0, 1), weights=(1/4, 3/4), output=(-1/2,), ratio=5/4)
    """
    indices = tuple(integer("each of rows", i, 0) for i in items("rows", rows))
    given = [ONE / len(indices) for _ in indices] if weights is None else items("weights", weights)
    data = as_dataset(data)
    exact = unwrap(data)
    with located("rows"):
        exact.check_indices(indices)
    with located("rows" if weights is None else "weights"):
        chosen = learner.Weighting(indices, tuple(_weight(a, exact.parameter) for a in given))
        check_roots(chosen.weights)
    output = learner.output(exact, chosen)
    proof = Proof("The ratio of a selection", data, partial(_statements, data, chosen, len(indices)))
    result = Evaluation(indices, publics(chosen.weights), publics(output), public(exact.ratio(output)))
    return result._with_proof(proof)


def _weight(value: Any, parameter: Parameter | None) -> Scalar:
    if parameter and isinstance(value, str) and parameter.name in value:
        name, variable = parameter.name, parameter.variable()
        return as_scalar(grammar.evaluate(value, lambda n: variable if n == name else grammar.no_names(n)))
    weight = to_scalar(value)
    if isinstance(weight, RationalFunction) and weight.parameter != parameter:
        raise wrong("a weight", "free of parameters that the data lacks", value)
    return weight


def _statements(data: Dataset, chosen: learner.Weighting, budget: int) -> list[dict[str, Any]]:
    from riskratio.claims.statements import statement

    keys = {"rows": chosen.rows, "weights": chosen.weights}
    return [
        statement(unwrap(data), "output", "output", **keys),
        statement(unwrap(data), "ratio", "ratio", **keys, budget=budget),
    ]
