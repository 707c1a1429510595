"""Good selections to start from. They prune the walk, and are the answer if time runs out."""

from collections.abc import Callable, Iterable, Iterator

from riskratio.exact.linear import independent_subset
from riskratio.exact.scalars import ONE, Scalar
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.learner import Weighting, normalized, output

_GREEDY_ROWS = 200
_BLOCK = 256


def first_selection(data: ExactDataset, budget: int) -> Weighting:
    """Early independent rows. They have full rank if the budget allows."""
    rows: list[int] = []
    for block in _blocks(data):
        pool = [*rows, *block]
        rows = [pool[j] for j in independent_subset([data.features[i] for i in pool])[:budget]]
        if len(rows) == min(budget, data.rank):
            break
    return normalized(dict.fromkeys(rows or [0], ONE))


def _blocks(data: ExactDataset) -> Iterator[Iterable[int]]:
    for start in range(0, data.size, _BLOCK):
        yield range(start, min(start + _BLOCK, data.size))
        if start == _BLOCK and not data.varies:
            # A rare dummy column would keep the scan going to the end, and its rows have high leverage.
            from riskratio.selection.vertex_pool import Pool

            pool = Pool(data)
            yield [*pool.pulls, *pool.fitted]


def better_selections(data: ExactDataset, budget: int, tick: Callable[[], None]) -> Iterator[Weighting]:
    pool = range(0, data.size, -(-data.size // _GREEDY_ROWS))
    if budget >= data.rank:
        # Imported late, since most walks end without it.
        from riskratio.selection.select import select

        if budget == data.rank and pool.step > 1:
            # At this budget the selector reads every row, so time may run out on it. A sample is quick.
            sample = sorted({*pool, *first_selection(data, budget).rows})
            part = ExactDataset([data.features[i] for i in sample], [data.labels[i] for i in sample])
            yield normalized({sample[j]: ONE for j in select(part, budget).selection.rows})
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
