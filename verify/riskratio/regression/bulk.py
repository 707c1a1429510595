"""A dataset of many rows, each of which is made only when it is asked for."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import chain
from operator import itemgetter
from typing import TypeVar, overload

import numpy as np

from riskratio.exact.linalg.matrices import rank, scale
from riskratio.exact.numbers.scalars import ONE, Matrix, Vector, is_number
from riskratio.regression.bulk_cells import Cells, from_integers
from riskratio.regression.bulk_gram import gram
from riskratio.regression.bulk_text import decimal_texts
from riskratio.regression.dataset import ExactDataset

# Up to this many rows, making them all costs less than a hundredth of a second a column.
_FEW_ROWS = 1000
_BLOCK = 1024

_Item = TypeVar("_Item")


class _OnDemand(Sequence[_Item]):
    """One item for each row of the cells. An item that has been made is kept."""

    def __init__(self, cells: Cells, item: Callable[[Vector], _Item]) -> None:
        self._cells, self._item = cells, item
        self._made: dict[int, _Item] = {}

    def __len__(self) -> int:
        return len(self._cells)

    def _make(self, rows: range) -> list[_Item]:
        if new := [i for i in rows if i not in self._made]:
            self._made.update(zip(new, map(self._item, self._cells[new].rows()), strict=True))
        return [self._made[i] for i in rows]

    @overload
    def __getitem__(self, index: int) -> _Item: ...
    @overload
    def __getitem__(self, index: slice) -> list[_Item]: ...
    def __getitem__(self, index: int | slice) -> _Item | list[_Item]:
        if isinstance(index, slice):
            return self._make(range(len(self))[index])
        if index in self._made:
            return self._made[index]
        i = range(len(self))[index]
        return self._make(range(i, i + 1))[0]

    def __iter__(self) -> Iterator[_Item]:
        for start in range(0, len(self), _BLOCK):
            yield from self[start : start + _BLOCK]


class BulkDataset(ExactDataset):
    """A dataset that keeps its numbers in arrays.

    The last column of `cells` is the label. Whoever made the cells has checked the masses and roots.
    """

    def __init__(self, cells: Cells, masses: Cells | None) -> None:
        self.cells, self._mass_cells = cells, masses
        super().__init__(
            _OnDemand(cells[:, :-1], tuple),
            _OnDemand(cells[:, -1:], itemgetter(0)),
            None if masses is None else _OnDemand(masses, itemgetter(0)),
        )

    def _check_rows(self) -> None:
        pass

    @cached_property
    def varies(self) -> bool:
        return False

    def rank_of(self, rows: Sequence[int]) -> int:
        return rank(gram(self.cells[np.array(rows, int), :-1], None))

    def decimal_rows(self) -> list[list[str]] | None:
        return decimal_texts(self.cells)

    @cached_property
    def joint_moment(self) -> Matrix:
        mass = ONE * self.size
        if self._mass_cells is not None:
            ((mass,),) = gram(from_integers(np.ones((self.size, 1), np.int8)), self._mass_cells)
        return tuple(scale(1 / mass, row) for row in gram(self.cells, self._mass_cells))


def dataset_of(cells: Cells, masses: Cells | None) -> ExactDataset:
    """The dataset whose label is the last column."""
    others = chain(cells.others, masses.others if masses else ())
    if len(cells) > _FEW_ROWS and all(map(is_number, others)):
        return BulkDataset(cells, masses)
    rows = cells.rows()
    return ExactDataset(
        [row[:-1] for row in rows],
        [row[-1] for row in rows],
        None if masses is None else [p for (p,) in masses.rows()],
    )
