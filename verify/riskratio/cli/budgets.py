"""The optimum at one budget or at several, under one time limit, with progress and Ctrl-C."""

import time
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from functools import partial

from riskratio.api.data import Dataset, unwrap
from riskratio.api.optima import Optimum, result_of
from riskratio.cli.progress import working
from riskratio.errors import located
from riskratio.exact.scalars import Extended, Scalar
from riskratio.exact.text import decimal
from riskratio.optima.optimum import optimum


def solve(
    data: Dataset, budgets: Sequence[int], *, full_rank: bool, seconds: float | None, tolerance: Scalar
) -> list[Optimum]:
    """Each budget gets an equal share of the time left. The high ones go first, as they are mostly quick."""
    deadline = None if seconds is None else time.monotonic() + seconds
    results: list[Optimum] = []
    with working("Searching") as detail:
        for budget in reversed(budgets):
            started = time.monotonic()
            share = None if deadline is None else max(0, deadline - started) / (len(budgets) - len(results))
            detail(f"n = {budget}")
            with located(f"at budget {budget}") if len(budgets) > 1 else nullcontext():
                found = optimum(
                    unwrap(data),
                    budget,
                    full_rank=full_rank,
                    time_limit=share,
                    tolerance=tolerance,
                    progress=partial(_report, detail, budget),
                    bounds_on_interrupt=True,
                )
            if found.attained is None and (share is None or time.monotonic() < started + share):
                # Only Ctrl-C ends a search before its time, and it ends the others too.
                deadline = started
            results.append(result_of(data, found))
    return results[::-1]


def _report(detail: Callable[[str], None], budget: int, lower: Extended, upper: Extended, count: int) -> None:
    bounds = (
        f", optimum about {decimal(lower)} to {decimal(upper)}" if decimal(lower) and decimal(upper) else ""
    )
    detail(f"n = {budget}{bounds}, {count:,} candidates")
