"""`riskratio.optimum`."""

from dataclasses import dataclass
from functools import partial
from numbers import Real
from typing import Any

from riskratio.api.arguments import flag, integer, wrong
from riskratio.api.data import Dataset, as_dataset, unwrap
from riskratio.api.results import Proof, Result
from riskratio.api.values import Value, Values, public, publics
from riskratio.errors import located
from riskratio.exact.convert import to_public, to_scalar
from riskratio.exact.scalars import Scalar
from riskratio.optima import optimum as search
from riskratio.regression.learner import risk_ratio

_FOR_EVER = 10**9


@dataclass(frozen=True, repr=False)
class Optimum(Result):
    """The optimum lies from `lower` to `upper`. If these differ, time ran out and `ratio` is None.

    `weights` on `rows` have the ratio `weights_ratio`. That is `upper`, or within the tolerance of it where
    `upper` is only a limit. `attained` says whether any weights reach the optimum, and is None if unknown.
    """

    budget: int
    full_rank: bool
    ratio: Value | None
    lower: Value
    upper: Value
    attained: bool | None
    rows: tuple[int, ...]
    weights: Values
    weights_ratio: Value | None


def optimum(
    data: Any,
    budget: int,
    *,
    full_rank: bool = False,
    time_limit: float | None = None,
    tolerance: Any = "1e-6",
) -> Optimum:
    """L*(n)/L*: the least ratio over all weights on at most `budget` rows, limits included.

    With `full_rank`, only selections whose features span those of the data count. After `time_limit` seconds
    the result holds proved bounds. The optimum of one dataset is a lower bound on F(d,n).

    >>> best = optimum([[1, 1], [1, -1]], 2)
    >>> best.ratio, best.rows, best.attained
    (Fraction(1, 1), (0, 1), True)
    """
    budget, full_rank = integer("budget", budget, 1), flag("full_rank", full_rank)
    seconds, gap = checked_seconds("time_limit", time_limit), checked_tolerance("tolerance", tolerance)
    data = as_dataset(data)
    found = search.optimum(unwrap(data), budget, full_rank=full_rank, time_limit=seconds, tolerance=gap)
    return result_of(data, found)


def checked_seconds(name: str, value: Any) -> float | None:
    if value is None:
        return None
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if not (is_number and value >= 0):
        raise wrong(name, "a number of seconds, at least 0", value)
    return None if value > _FOR_EVER else float(value)


def checked_tolerance(name: str, value: Any) -> Scalar:
    with located(name):
        gap = to_scalar(value)
        to_public(gap)
    if not gap > 0:
        raise wrong(name, "positive", value)
    return gap


def result_of(data: Dataset, found: search.Optimum) -> Optimum:
    chosen = found.selection
    reached = risk_ratio(unwrap(data), chosen) if chosen and found.limit else found.upper
    kind = "full-rank optimum" if found.full_rank else "optimum"
    title = f"{'The' if found.ratio is not None else 'Bounds on the'} {kind} at budget {found.budget}"
    return Optimum(
        budget=found.budget,
        full_rank=found.full_rank,
        ratio=None if found.ratio is None else public(found.ratio),
        lower=public(found.lower),
        upper=public(found.upper),
        attained=found.attained,
        rows=chosen.rows if chosen else (),
        weights=publics(chosen.weights) if chosen else (),
        weights_ratio=public(reached) if chosen else None,
    )._with_proof(Proof(title, data, partial(_statements, data, found)))


def _statements(data: Dataset, found: search.Optimum) -> list[dict[str, Any]]:
    from riskratio.claims.statements import optimum_statements

    return optimum_statements(unwrap(data), found)
