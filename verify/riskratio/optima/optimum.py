"""L*(n)/L*: the least ratio over all selections of at most n rows, limits included."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count

from riskratio.deadline import OutOfTime, hard_stop
from riskratio.errors import InputError, ProofError
from riskratio.exact.numbers.scalars import INF, Extended, Scalar, identical
from riskratio.optima.attainment import Limit, approach
from riskratio.optima.incumbents import better_selections
from riskratio.optima.walk import Refutation, Walk, Witness
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.learner import Weighting, check_budget, output, risk_ratio
from riskratio.selection.system import TOLERANCE
from riskratio.selection.vertex_pool import first_selection

_PROGRESS_SECONDS = 0.25
# A good selection to start from pays only once the walk proves long, or may be cut short.
_EASY_ROWS = 40
_EASY_STEPS = 20_000
# On more rows than this, time may run out before the walk has taken a step.
_SLOW_TO_START = 10_000

# Called with the lower bound, the upper bound, and the number of candidates examined.
Progress = Callable[[Extended, Extended, int], None]


@dataclass(frozen=True)
class Bracket:
    """The optimum lies from `lower` to `upper`. They are equal unless the search was cut short.

    `selection` has the ratio `upper`, or, if only `limit` reaches that, comes within the tolerance of it.
    It is None when no selection has full rank. `attained` is None if the search was cut short.
    """

    budget: int
    full_rank: bool
    lower: Extended
    upper: Extended
    attained: bool | None
    selection: Weighting | None
    limit: Limit | None
    refutations: tuple[Refutation, ...]

    @property
    def ratio(self) -> Extended | None:
        return self.upper if identical(self.lower, self.upper) else None


def optimum(
    data: ExactDataset,
    budget: int,
    *,
    full_rank: bool = False,
    time_limit: float | None = None,
    tolerance: Scalar = TOLERANCE,
    progress: Progress | None = None,
    bounds_on_interrupt: bool = False,
) -> Bracket:
    """Bounds on the optimum, which meet unless time runs out.

    With `full_rank`, only selections whose features span those of the data count.
    """
    _check_request(budget, tolerance, time_limit)
    if full_rank and budget < data.rank:
        return Bracket(budget, full_rank, INF, INF, False, None, None, ())
    started = reported = time.monotonic()
    steps, improved = count(_EASY_STEPS if _starts_well(data, budget, time_limit) else 0), False

    def tick() -> None:
        nonlocal reported, improved
        now = time.monotonic()
        is_due = next(steps) == _EASY_STEPS or (time_limit and now - started > time_limit / 2)
        # The selectors compare values freely, and under a parameter most such signs do not exist.
        if is_due and not improved and not data.varies and time_limit != 0:
            improved = True
            _improve(walk)
        if time_limit is not None and now - started >= time_limit:
            raise OutOfTime
        if progress and now - reported >= _PROGRESS_SECONDS:
            reported = now
            progress(data.ratio_of_excess(walk.floor), data.ratio_of_excess(walk.best.cost), walk.examined)

    walk = Walk(data, budget, full_rank, _witness(data, first_selection(data, budget)), tick)
    stops = (OutOfTime, KeyboardInterrupt) if bounds_on_interrupt else (OutOfTime,)
    try:
        with hard_stop(time_limit):
            tick()
            walk.run()
    except stops:
        if data.varies:
            raise InputError(
                "the search was cut short, and under a parameter it has no partial result"
            ) from None
        return _conclude(walk, tolerance, finished=False)
    return _conclude(walk, tolerance, finished=True)


def _check_request(budget: int, tolerance: Scalar, time_limit: float | None) -> None:
    check_budget(budget)
    if not tolerance > 0:
        raise InputError(f"the tolerance is {tolerance}, but it must be positive")
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"the time limit is {time_limit}, but it must be at least 0 seconds")


def _starts_well(data: ExactDataset, budget: int, time_limit: float | None) -> bool:
    """Whether to look for a good selection at once, rather than when the walk proves long."""
    if data.size > _SLOW_TO_START:
        return True
    # Below the rank the walk itself soon meets good selections.
    return budget >= data.rank and (data.size > _EASY_ROWS or bool(time_limit))


def _witness(data: ExactDataset, selection: Weighting) -> Witness:
    return Witness(data.excess_loss(output(data, selection)), selection)


def _improve(walk: Walk) -> None:
    data = walk.data
    for selection in better_selections(data, walk.budget, walk.tick) if walk.best.cost else ():
        found = _witness(data, selection)
        allowed = not walk.full_rank or data.rank_of(selection.rows) == data.rank
        if allowed and found.cost < walk.best.cost:
            walk.best = found


def _conclude(walk: Walk, tolerance: Scalar, *, finished: bool) -> Bracket:
    data, best = walk.data, walk.best
    lower, upper = data.ratio_of_excess(walk.floor), data.ratio_of_excess(best.cost)
    if isinstance(best.reach, Limit):
        limit, selection = best.reach, approach(data, best.reach, best.cost + tolerance * data.loss)
        attained = False if finished else None
    else:
        limit, selection = None, best.reach
        attained = True if identical(lower, upper) else None
        if not identical(risk_ratio(data, selection), upper):
            raise ProofError(f"the weights found on rows {selection.rows} do not give the ratio {upper}")
    if len(selection.rows) > walk.budget:
        raise ProofError(f"the rows found, {selection.rows}, are over the budget")
    needed = tuple(refutation for refutation in walk.refutations if refutation.cost < walk.floor)
    return Bracket(walk.budget, walk.full_rank, lower, upper, attained, selection, limit, needed)
