"""What a statement was given: its dataset, and the rest in words."""

from collections.abc import Mapping
from typing import Any

from hypothesis import strategies as st

from riskratio.exact.text import shorten, show
from riskratio.regression.dataset import Dataset
from riskratio.tables.columns import NamedDataset


class Drawn:
    """`values` has the arguments, and whatever the statement goes on to draw from `st.data()`."""

    def __init__(self, arguments: Mapping[str, object]) -> None:
        self.values = {name: x for name, x in arguments.items() if not isinstance(x, st.DataObject)}
        self.arguments = {
            name: x if name in self.values else _Recorder(x, self.values) for name, x in arguments.items()
        }

    def dataset(self) -> Dataset | None:
        return _dataset_in(list(self.values.values()))

    def others(self) -> dict[str, str]:
        data = self.dataset()
        return {
            name: shorten(show(x), 400)
            for name, x in self.values.items()
            if not callable(x) and (data is None or isinstance(x, tuple | list) or _dataset_in(x) is not data)
        }


class _Recorder:
    def __init__(self, source: Any, values: dict[str, object]) -> None:
        self._source, self._values, self._count = source, values, 0

    def draw(self, strategy: st.SearchStrategy[Any], label: object = None) -> Any:
        self._count += 1
        value = self._values[f"draw {self._count}" + (f" ({label})" if label else "")] = self._source.draw(
            strategy
        )
        return value


def _dataset_in(x: object) -> Dataset | None:
    """The first one. A user's lemma gets the public dataset, which holds ours in a table."""
    if isinstance(x, tuple | list):
        return next(filter(None, map(_dataset_in, x)), None)
    table = getattr(x, "_table", None)
    return table.data if isinstance(table, NamedDataset) else x if isinstance(x, Dataset) else None
