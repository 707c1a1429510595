"""What a statement was given: its dataset, and the rest in words."""

from collections.abc import Callable, Mapping
from typing import Any

from hypothesis import strategies as st

from riskratio.exact.text import shorten, show
from riskratio.regression.dataset import ExactDataset


class Drawn:
    """`values` has the arguments, and whatever the statement goes on to draw from `st.data()`."""

    def __init__(
        self, arguments: Mapping[str, object], unwrap: Callable[[object], ExactDataset | None]
    ) -> None:
        self._unwrap = unwrap
        self.values = {name: x for name, x in arguments.items() if not isinstance(x, st.DataObject)}
        self.arguments = {
            name: x if name in self.values else _Recorder(x, self.values) for name, x in arguments.items()
        }

    def dataset(self) -> ExactDataset | None:
        return self._dataset_in(list(self.values.values()))

    def others(self) -> dict[str, str]:
        data = self.dataset()
        return {
            name: shorten(show(x), 400)
            for name, x in self.values.items()
            if not callable(x) and (data is None or self._unwrap(x) is not data)
        }

    def _dataset_in(self, x: object) -> ExactDataset | None:
        """The first one."""
        if isinstance(x, tuple | list):
            return next(filter(None, map(self._dataset_in, x)), None)
        return self._unwrap(x)


class _Recorder:
    def __init__(self, source: Any, values: dict[str, object]) -> None:
        self._source, self._values, self._count = source, values, 0

    def draw(self, strategy: st.SearchStrategy[Any], label: object = None) -> Any:
        self._count += 1
        value = self._values[f"draw {self._count}" + (f" ({label})" if label else "")] = self._source.draw(
            strategy
        )
        return value
