"""Good selections to start from. They prune the walk, and are the answer if time runs out."""

from collections.abc import Callable, Iterator

from riskratio.exact.numbers.scalars import ONE, Scalar
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.learner import Weighting, normalized, output

_GREEDY_ROWS = 200


def better_selections(data: ExactDataset, budget: int, tick: Callable[[], None]) -> Iterator[Weighting]:
    pool = range(0, data.size, -(-data.size // _GREEDY_ROWS))
    if budget >= data.rank:
        # Imported late, since most walks end without it.
        from riskratio.selection.select import select

        yield select(data, budget).selection
        return
    # No method has a guarantee below the rank, so add the best of some rows, one at a time.
    rows: tuple[int, ...] = ()

    def loss(selection: Weighting) -> Scalar:
        tick()
        return data.excess_loss(output(data, selection))

    for _ in range(min(budget, len(pool))):
        best = min((normalized(dict.fromkeys((*rows, i), ONE)) for i in pool if i not in rows), key=loss)
        rows = best.rows
        yield best
