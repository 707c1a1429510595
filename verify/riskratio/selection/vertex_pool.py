"""The rows that exact searches look at: all of a small dataset, and of a large one those that they need."""

import random
from collections.abc import Iterable, Iterator
from itertools import islice

from riskratio.exact.linalg.matrices import Entries, dot, echelon, independent_subset, product, scale
from riskratio.exact.numbers.scalars import ONE, ZERO, Vector, sign
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.learner import Weighting, normalized

_ROWS_A_DIMENSION = 8
_SMALL = 64
_BLOCK = 256


class Pool:
    """The rows that a search has looked at.

    Vectors have one coordinate for each dimension of the features' span. `pulls` holds sign(r_i) x_i, which
    has the direction of the gradient and far fewer digits. `fitted` holds x_i where r_i = 0. Rows of high
    leverage come first.
    """

    def __init__(self, data: ExactDataset) -> None:
        self._data = data
        self._coordinates = echelon(data.span)[1]
        self._batch = _ROWS_A_DIMENSION * data.rank
        self._seen: set[int] = set()
        self._shortlist = None
        self.pulls: dict[int, Vector] = {}
        self.fitted: dict[int, Vector] = {}
        count = _SMALL + self._batch
        if data.size <= count:
            self._admit(range(data.size))
            return
        # These bring in numpy, which a small dataset can do without.
        from riskratio.regression.bulk import BulkDataset
        from riskratio.selection.proposals.shortlist import Shortlist

        if isinstance(data, BulkDataset):
            self._shortlist = Shortlist(data)
            self._admit(self._shortlist.high_leverage(self._batch))
        self._admit(random.Random(0).sample(range(data.size), count))

    def _unseen(self, rows: Iterable[int]) -> Iterator[tuple[int, int, Vector]]:
        """Each new row, with the sign of its residual and its features."""
        data = self._data
        fit = [(w,) for w in (*scale(-ONE, data.minimizer), ONE)]
        fresh = (i for i in rows if i not in self._seen)
        while block := list(islice(fresh, 256)):
            residuals = product([(*data.features[i], data.labels[i]) for i in block], fit)
            for i, (r,) in zip(block, residuals, strict=True):
                yield i, sign(r), tuple(data.features[i][j] for j in self._coordinates)

    def _keep(self, i: int, side: int, x: Vector) -> None:
        self._seen.add(i)
        if any(x):
            (self.pulls if side else self.fitted)[i] = scale(-ONE, x) if side < 0 else x

    def _admit(self, rows: Iterable[int]) -> None:
        for row in self._unseen(rows):
            self._keep(*row)

    def recruit(self, direction: Entries, *, thorough: bool, fitted: bool = False) -> bool:
        """Take in rows that pull against the direction, and say whether there were any.

        With `fitted`, a fitted row that is not orthogonal to it will do too. A thorough search misses none.
        """
        along = dict(zip(self._coordinates, direction, strict=True))
        whole = [along.get(j, ZERO) for j in range(self._data.dim)]
        searches: list[Iterable[int]] = (
            [self._shortlist.opposed(whole, self._batch)] if self._shortlist else []
        )
        for rows in [*searches, range(self._data.size)] if thorough else searches:
            useful = (
                (i, side, x)
                for i, side, x in self._unseen(rows)
                if (side * dot(direction, x) < 0 if side else fitted and dot(direction, x))
            )
            if found := list(islice(useful, self._batch)):
                for row in found:
                    self._keep(*row)
                return True
        return False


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
            pool = Pool(data)
            yield [*pool.pulls, *pool.fitted]
