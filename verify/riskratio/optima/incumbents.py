"""Good selections to start from. They prune the walk, and are the answer if time runs out."""

from collections.abc import Callable, Iterator

from riskratio.exact.linear import independent_subset
from riskratio.exact.scalars import ONE, Scalar
from riskratio.regression.dataset import Dataset
from riskratio.regression.learner import Selection, normalized, output

_GREEDY_ROWS = 200
_BLOCK = 256


def first_selection(data: Dataset, budget: int) -> Selection:
    """The earliest independent rows. They have full rank if the budget allows."""
    rows: list[int] = []
    for start in range(0, data.size, _BLOCK):
        if len(rows) == min(budget, data.rank):
            break
        pool = [*rows, *range(start, min(start + _BLOCK, data.size))]
        rows = [pool[j] for j in independent_subset([data.features[i] for i in pool])[:budget]]
    return normalized(dict.fromkeys(rows or [0], ONE))


def better_selections(data: Dataset, budget: int, tick: Callable[[], None]) -> Iterator[Selection]:
    if budget >= data.rank:
        # Imported late, since most walks end without it.
        from riskratio.selection.select import select

        yield select(data, budget).selection
        return
    # No method has a guarantee below the rank, so add the best of some rows, one at a time.
    pool = range(0, data.size, -(-data.size // _GREEDY_ROWS))
    rows: tuple[int, ...] = ()

    def loss(selection: Selection) -> Scalar:
        tick()
        return data.excess_loss(output(data, selection))

    for _ in range(min(budget, len(pool))):
        best = min((normalized(dict.fromkeys((*rows, i), ONE)) for i in pool if i not in rows), key=loss)
        rows = best.rows
        yield best
