"""The optimum at one budget or at several, under one time limit, with progress and Ctrl-C."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate

from riskratio.api import optima
from riskratio.api.data import Dataset, unwrap
from riskratio.cli.options import notice
from riskratio.cli.progress import working
from riskratio.errors import SignError
from riskratio.exact.scalars import Extended, Scalar, identical
from riskratio.exact.text import decimal
from riskratio.optima.optimum import Optimum, optimum


def solve(
    data: Dataset, budgets: Sequence[int], *, full_rank: bool, seconds: float | None, tolerance: Scalar
) -> list[optima.Optimum]:
    """Each budget gets an equal share of the time left. The high ones go first, as they are mostly quick."""
    search = partial(
        optimum, unwrap(data), full_rank=full_rank, tolerance=tolerance, bounds_on_interrupt=True
    )
    deadline = None if seconds is None else time.monotonic() + seconds
    found: list[Optimum] = []
    pending = list(budgets)
    with working("Searching (Ctrl-C gives bounds)") as detail:
        while pending:
            budget, started = pending[-1], time.monotonic()
            share = None if deadline is None else max(0, deadline - started) / len(pending)
            detail(f"n = {budget}")
            try:
                best = search(budget, time_limit=share, progress=partial(_report, detail, budget))
            except SignError as error:
                if pending == [budget] and not found:
                    raise
                notice(f"Budget {pending.pop()} is left out: {error}")
                continue
            except KeyboardInterrupt:
                # It came before or after the walk. A second one gives up.
                if share == 0:
                    raise
                deadline = started
                continue
            found.append(best)
            pending.pop()
            if best.attained is None and (share is None or time.monotonic() < started + share):
                # Only Ctrl-C ends a search before its time, and it ends the others too.
                deadline = started
        return [optima.result_of(data, each) for each in accumulate(reversed(found), _improved)]


def _improved(smaller: Optimum, found: Optimum) -> Optimum:
    """A selection for a smaller budget is one for this budget too."""
    if found.ratio is not None or smaller.limit or not smaller.upper < found.upper:
        return found
    attained = True if identical(found.lower, smaller.upper) else None
    return replace(found, upper=smaller.upper, selection=smaller.selection, limit=None, attained=attained)


def _report(detail: Callable[[str], None], budget: int, lower: Extended, upper: Extended, count: int) -> None:
    low, high = decimal(lower), decimal(upper)
    bounds = f", optimum from about {low} to {high}" if low and high else ""
    detail(f"n = {budget}{bounds}, {count:,} candidates")
