"""The optimum at one budget or at several, under one time limit, with progress and Ctrl-C; and their plot."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate
from pathlib import Path

from riskratio.api.data import Dataset, unwrap
from riskratio.api.optima import Optimum, piecewise_result, result_of
from riskratio.api.text import readable
from riskratio.api.values import internal
from riskratio.errors import LimitError
from riskratio.exact.scalars import Extended, Scalar, identical
from riskratio.exact.text import decimal
from riskratio.files import write_atomic
from riskratio.optima.optimum import Bracket, optimum
from riskratio.optima.piecewise import greatest_rank

Message = Callable[[str], None]


def rank_of(data: Dataset) -> int:
    """Under a parameter, the rank at all but a few points."""
    return greatest_rank(unwrap(data))


def solve_budgets(
    data: Dataset,
    budgets: Sequence[int],
    *,
    full_rank: bool,
    seconds: float | None,
    tolerance: Scalar,
    detail: Message,
    notify: Message,
) -> list[Optimum]:
    """Each budget gets an equal share of the time left. The high ones go first, as they are mostly quick.

    Under a parameter, a budget whose pieces pass a limit is left out, with a notice.
    """
    deadline = None if seconds is None else time.monotonic() + seconds
    found: list[Bracket] = []
    piecewise: list[Optimum] = []
    pending = list(budgets)
    while pending:
        budget, started = pending[-1], time.monotonic()
        share = None if deadline is None else max(0, deadline - started) / len(pending)
        detail(f"n = {budget}")
        search = partial(
            optimum,
            budget=budget,
            full_rank=full_rank,
            tolerance=tolerance,
            progress=partial(_report, detail, budget),
            bounds_on_interrupt=True,
        )
        if unwrap(data).varies:
            try:
                piecewise.insert(0, piecewise_result(data, search, share))
            except LimitError as error:
                if pending == [budget] and not piecewise:
                    raise
                notify(f"Budget {budget} is left out: {error}")
        else:
            try:
                found.append(search(unwrap(data), time_limit=share))
            except KeyboardInterrupt:
                # It came before or after the walk. A second one gives up.
                if share == 0:
                    raise
                deadline = started
                continue
            if found[-1].attained is None and (share is None or time.monotonic() < started + share):
                # Only Ctrl-C ends a search before its time, and it ends the others too.
                deadline = started
        pending.pop()
    return piecewise or [result_of(data, each) for each in accumulate(reversed(found), _improved)]


def _improved(smaller: Bracket, found: Bracket) -> Bracket:
    """A selection for a smaller budget is one for this budget too."""
    if found.ratio is not None or smaller.limit or not smaller.upper < found.upper:
        return found
    attained = True if identical(found.lower, smaller.upper) else None
    return replace(found, upper=smaller.upper, selection=smaller.selection, limit=None, attained=attained)


def _report(detail: Message, budget: int, lower: Extended, upper: Extended, count: int) -> None:
    low, high = decimal(lower), decimal(upper)
    bounds = f", optimum from about {low} to {high}" if low and high else ""
    detail(f"n = {budget}{bounds}, {count:,} candidates")


def save_plot(path: Path, results: Sequence[Optimum], rank: int) -> None:
    """The results are those of the budgets from 1 on, for data with no parameter."""
    from riskratio.report.budget_plot import BudgetMark, draw

    marks = []
    for result in results:
        if result.lower is not None and result.upper is not None:
            bounds = f"from {readable(result.lower)} to {readable(result.upper)}"
            words = bounds if result.ratio is None else readable(result.ratio)
            marks.append(BudgetMark(internal(result.lower), internal(result.upper), result.attained, words))
    write_atomic(path, draw(marks, rank, full_rank=results[0].full_rank))
