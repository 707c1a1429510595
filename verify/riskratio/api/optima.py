"""`riskratio.optimum`, and the search behind it and the command: at one budget or several, and their plot."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate
from pathlib import Path
from typing import Any

from riskratio.api import optimum_results
from riskratio.api.arguments import checked_seconds, flag, integer, wrong
from riskratio.api.data import Dataset, as_dataset, unwrap
from riskratio.api.optimum_results import Optimum, piecewise_result, result_of
from riskratio.api.text import readable
from riskratio.api.values import internal
from riskratio.errors import LimitError, located
from riskratio.exact.convert import to_public, to_scalar
from riskratio.exact.numbers.scalars import Extended, Scalar, identical
from riskratio.exact.numbers.text import decimal
from riskratio.files import write_atomic
from riskratio.optima import optimum as searching
from riskratio.optima.optimum import Bracket
from riskratio.optima.piecewise import greatest_rank
from riskratio.surcharge import charge_optimum

Message = Callable[[str], None]

# An `Optimum` that an earlier release pickled looks for this function here.
_statements = optimum_results._statements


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
    dataset = as_dataset(data)
    charge_optimum(dataset.dim)
    return Search(full_rank, seconds, gap).run(dataset, [budget])[0]


def checked_tolerance(name: str, value: Any) -> Scalar:
    with located(name):
        gap = to_scalar(value)
        to_public(gap)
    if not gap > 0:
        raise wrong(name, "positive", value)
    return gap


def rank_of(data: Dataset) -> int:
    """Under a parameter, the rank at all but a few points."""
    return greatest_rank(unwrap(data))


@dataclass(frozen=True)
class Watcher:
    """A user who waits for the search: `detail` shows its progress, and `notify` a notice."""

    detail: Message
    notify: Message


@dataclass(frozen=True)
class Search:
    """The search for the optimum, for the library and the command. With a watcher, Ctrl-C gives bounds."""

    full_rank: bool
    seconds: float | None
    tolerance: Scalar
    watcher: Watcher | None = None

    def run(self, data: Dataset, budgets: Sequence[int]) -> list[Optimum]:
        """The optimum at each of these rising budgets.

        Each gets an equal share of the time left. The high ones go first, as they are mostly quick.
        """
        deadline = None if self.seconds is None else time.monotonic() + self.seconds
        if unwrap(data).varies:
            return self._by_pieces(data, budgets, deadline)
        brackets = self._brackets(data, budgets, deadline)
        return [result_of(data, each) for each in accumulate(brackets, _improved)]

    def _at(self, budget: int) -> Callable[..., Bracket]:
        """The search at one budget, as a function of a dataset and a `time_limit`."""
        if self.watcher:
            self.watcher.detail(f"n = {budget}")
        return partial(
            searching.optimum,
            budget=budget,
            full_rank=self.full_rank,
            tolerance=self.tolerance,
            progress=partial(_report, self.watcher.detail, budget) if self.watcher else None,
            bounds_on_interrupt=self.watcher is not None,
        )

    def _brackets(self, data: Dataset, budgets: Sequence[int], deadline: float | None) -> list[Bracket]:
        found: list[Bracket] = []
        while left := len(budgets) - len(found):
            started, share = time.monotonic(), _share(deadline, left)
            try:
                bracket = self._at(budgets[left - 1])(unwrap(data), time_limit=share)
            except KeyboardInterrupt:
                # It came before or after the walk. A second one gives up.
                if share == 0 or not self.watcher:
                    raise
                deadline = started
                continue
            found.insert(0, bracket)
            if bracket.attained is None and (share is None or time.monotonic() < started + share):
                # Only Ctrl-C ends a search before its time, and it ends the others too.
                deadline = started
        return found

    def _by_pieces(self, data: Dataset, budgets: Sequence[int], deadline: float | None) -> list[Optimum]:
        """A budget whose pieces pass a limit is left out with a notice, unless no budget has a result."""
        found: list[Optimum] = []
        for left in range(len(budgets), 0, -1):
            budget = budgets[left - 1]
            try:
                found.insert(0, piecewise_result(data, self._at(budget), _share(deadline, left)))
            except LimitError as error:
                if not self.watcher or (left == 1 and not found):
                    raise
                self.watcher.notify(f"Budget {budget} is left out: {error}")
        return found


def _share(deadline: float | None, parts: int) -> float | None:
    return None if deadline is None else max(0, deadline - time.monotonic()) / parts


def _improved(smaller: Bracket, found: Bracket) -> Bracket:
    """The bracket, with the selection of a smaller budget if that is better.

    A selection for a smaller budget is one for this budget too.
    """
    if found.ratio is not None or smaller.limit or not smaller.upper < found.upper:
        return found
    attained = True if identical(found.lower, smaller.upper) else None
    return replace(found, upper=smaller.upper, selection=smaller.selection, limit=None, attained=attained)


def _report(detail: Message, budget: int, lower: Extended, upper: Extended, count: int) -> None:
    low, high = decimal(lower), decimal(upper)
    bounds = f", optimum from about {low} to {high}" if low and high else ""
    detail(f"n = {budget}{bounds}, {count:,} candidates")


def save_plot(path: Path, results: Sequence[Optimum], rank: int) -> None:
    """Draw the optimum at each budget.

    The results are those of the budgets from 1 on, for data with no parameter.
    """
    from riskratio.report.budget_plot import BudgetMark, draw

    marks = []
    for result in results:
        if result.lower is not None and result.upper is not None:
            bounds = f"from {readable(result.lower)} to {readable(result.upper)}"
            words = bounds if result.ratio is None else readable(result.ratio)
            marks.append(BudgetMark(internal(result.lower), internal(result.upper), result.attained, words))
    write_atomic(path, draw(marks, rank, full_rank=results[0].full_rank))
