"""The public dataset, and the readers that give one."""

import math
import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from riskratio.api.arguments import PathName, flag, integer, items, path_of, wrong
from riskratio.api.values import Value, Values, public, publics
from riskratio.errors import InputError, located
from riskratio.exact.convert import to_scalar
from riskratio.exact.numbers.scalars import is_number
from riskratio.exact.numbers.zeros import Interval
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.learner import Weighting
from riskratio.tables import read
from riskratio.tables.arrays import entries_of, from_arrays, vectors_of
from riskratio.tables.columns import (
    INTERCEPT,
    Column,
    Columns,
    NamedDataset,
    several_columns,
    with_default_names,
)
from riskratio.tables.frames import check_order


class Dataset:
    """Rows (x_i, y_i) of exact numbers, from a list of rows, a mapping of columns, an array or a data frame.

    `labels` and `masses` each hold a value for every row, or name a column. With no labels, the last column
    is the label. Nameless columns are named 0, 1, and so on, as in numpy. Among tied fits the learner takes
    the one of least wᵀMw, where M is `metric`, by default the identity.

    Each `categorical` column becomes a 0/1 feature for each of its levels. A row of mass 0 is left out, and
    with `drop_missing` so is one that lacks a value. The other rows keep their numbers.

    Cells may depend on one symbol of sympy, which ranges over the open `interval` (a, b) if that is given.
    A float means the shortest decimal that prints it, so 0.1 is 1/10, and 1/3 is best written "1/3".

    >>> Dataset([[1], [1]], [0.1, "1/5"]).minimizer
    (Fraction(3, 20),)
    """

    _table: NamedDataset
    # The file that a certificate must not replace.
    _source: Path | None = None

    def __init__(
        self,
        table: Any,
        labels: Any = None,
        *,
        masses: Any = None,
        features: Columns | None = None,
        intercept: bool = False,
        metric: Any = None,
        categorical: Columns | None = None,
        drop_missing: bool = False,
        interval: Any = None,
    ) -> None:
        ends = None if interval is None else _interval(interval)
        named = from_arrays(
            table,
            labels,
            masses,
            features=_columns("features", features),
            intercept=flag("intercept", intercept),
            categorical=_columns("categorical", categorical),
            drop_missing=flag("drop_missing", drop_missing),
            interval=ends,
        )
        if metric is not None:
            for row in metric if isinstance(metric, list | tuple) else ():
                items("each row of metric", row)
            with located("metric"):
                check_order(metric, named.feature_names)
                matrix = vectors_of(metric, "matrix", ends)
            data = named.data
            named = replace(named, data=ExactDataset(data.features, data.labels, data.masses, matrix))
        if ends is not None and not named.data.varies:
            raise InputError("interval is for data with a symbol of sympy, and this data has none")
        self._table = named

    @property
    def size(self) -> int:
        """The number of rows."""
        return self._table.data.size

    @property
    def dim(self) -> int:
        """The number of features."""
        return self._table.data.dim

    @property
    def rank(self) -> int:
        return self._table.data.rank

    @property
    def feature_names(self) -> tuple[str, ...]:
        return self._table.feature_names

    @property
    def notices(self) -> tuple[str, ...]:
        """What the reader skipped or assumed."""
        return self._table.notices

    @property
    def left_out(self) -> tuple[int, ...]:
        """The numbers of the table's rows that were left out, for a missing value or a mass of 0."""
        return self._table.left_out

    @cached_property
    def row_numbers(self) -> tuple[int, ...]:
        """The number that each row has in the table. Results name rows by these."""
        return numbers_of(self, range(self.size))

    @property
    def has_intercept(self) -> bool:
        return self.feature_names[0] == INTERCEPT

    @cached_property
    def features(self) -> tuple[Values, ...]:
        return tuple(map(publics, self._table.data.features))

    @cached_property
    def labels(self) -> Values:
        return publics(self._table.data.labels)

    @cached_property
    def masses(self) -> Values:
        """Scaled to sum to 1."""
        return publics(self._table.data.shares)

    @cached_property
    def minimizer(self) -> Values:
        """w*, the least-squares fit of least norm."""
        return publics(self._table.data.minimizer)

    @cached_property
    def loss(self) -> Value:
        """L*, the mean squared residual of w*."""
        return public(self._table.data.loss)

    @cached_property
    def residuals(self) -> Values:
        return publics(self._table.data.residuals)

    @cached_property
    def gradients(self) -> tuple[Values, ...]:
        """r_i x_i at w*."""
        return tuple(map(publics, self._table.data.gradients))

    def __repr__(self) -> str:
        return f"<Dataset of size {self.size} and dim {self.dim}>"


def wrap(table: NamedDataset | ExactDataset, source: Path | None = None) -> Dataset:
    data = Dataset.__new__(Dataset)
    data._table = table if isinstance(table, NamedDataset) else with_default_names(table)
    data._source = None if source is None or str(source) == "-" else source.absolute()
    return data


def unwrap(data: Dataset) -> ExactDataset:
    return data._table.data


def numbers_of(data: Dataset, positions: Iterable[int]) -> tuple[int, ...]:
    """The numbers that these rows have in the user's table, where rows that were left out count too."""
    return tuple(map(data._table.number_of, positions))


def positions_of(data: Dataset, numbers: Iterable[int]) -> tuple[int, ...]:
    """The inverse of `numbers_of`. It refuses a row that the table lacks, or that was left out."""
    return tuple(map(data._table.position_of, numbers))


def save_selection(path: Path, data: Dataset, numbers: Sequence[int], weights: Values) -> None:
    """Write rows, given by their numbers, with their weights as a table that `read_table` opens."""
    from riskratio.tables.write import write_selection

    write_selection(path, data._table, Weighting(positions_of(data, numbers), tuple(map(to_scalar, weights))))


def number_list(name: str, values: Any) -> list[Any]:
    """An argument as a list of numbers. Unlike `items`, it does not widen the float32 of a series."""
    is_array = hasattr(values, "__array__") and getattr(values, "ndim", 1) == 1
    return entries_of(values if is_array else items(name, values), name)


def as_dataset(data: Any) -> Dataset:
    """A dataset, the path of a table or of an instance file, or a table whose last column is the label."""
    if isinstance(data, Dataset):
        return data
    if isinstance(data, ExactDataset | NamedDataset):
        return wrap(data)
    if isinstance(data, str | os.PathLike):
        return read_instance(data) if path_of("data", data).suffix.lower() == ".toml" else read_table(data)
    with located("data"):
        return Dataset(data)


def read_table(
    path: PathName,
    *,
    label: Column | None = None,
    features: Columns | None = None,
    mass: Column | None = None,
    intercept: bool = False,
    categorical: Columns | None = None,
    drop_missing: bool = False,
    delimiter: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    skip: int = 0,
    sheet: str | int | None = None,
) -> Dataset:
    """The dataset in a CSV, .xlsx or .npy file, exactly. An option left at None is found from the file."""
    source = path_of("path", path)
    options = read.TableOptions(
        label=_column("label", label),
        features=_columns("features", features),
        mass=_column("mass", mass),
        categorical=_columns("categorical", categorical),
        drop_missing=flag("drop_missing", drop_missing),
        intercept=flag("intercept", intercept),
        delimiter=_text("delimiter", delimiter),
        decimal=_text("decimal", decimal),
        header=None if header is None else flag("header", header),
        encoding=_text("encoding", encoding),
        skip=integer("skip", skip, 0),
        sheet=None if sheet is None else str(_name_or_number("sheet", sheet)),
    )
    return wrap(read.read_table(source, options), source)


def read_instance(path: PathName, *, case: str | None = None) -> Dataset:
    """The dataset of an instance file. If its cases differ in their data, `case` is the label of one."""
    from riskratio.claims.instances import load_dataset

    source = path_of("path", path)
    return wrap(load_dataset(source, _text("case", case)), source)


def source_name(path: PathName) -> str:
    """A table's path as messages give it."""
    return read.source_name(path_of("path", path))


def _interval(value: Any) -> Interval:
    """An end that is None or infinite is open to that side."""
    ends = items("interval", value)
    if len(ends) != 2:
        raise wrong("interval", "a pair of ends", value)
    with located("interval"):
        above, below = (
            None if end is None or _is_infinite(end, sign) else to_scalar(end)
            for end, sign in zip(ends, (-1, 1), strict=True)
        )
    if not all(end is None or is_number(end) for end in (above, below)):
        raise wrong("interval", "a pair of numbers", value)
    return Interval(above, below)


def _is_infinite(end: Any, sign: int) -> bool:
    return bool(end == sign * math.inf) if not isinstance(end, str) else end == str(sign * math.inf)


def _text(name: str, value: Any) -> str | None:
    if value is not None and not isinstance(value, str):
        raise wrong(name, "a string", value)
    return value


def _name_or_number(name: str, value: Any) -> Column:
    return value if isinstance(value, str) else integer(name, value, 0)


def _column(name: str, value: Any) -> Column | None:
    """The command gives a list, with an entry for each use of the flag."""
    if value is None:
        return None
    given = {_name_or_number(name, x) for x in (value if isinstance(value, list | tuple) else [value])}
    if len(given) != 1:
        raise several_columns(name)
    return given.pop()


def _columns(name: str, value: Any) -> Columns | None:
    if value is None or isinstance(value, str | int):
        return value
    return [_name_or_number(f"each of {name}", x) for x in items(name, value)]
