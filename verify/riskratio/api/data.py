"""The public dataset, and the readers that give one."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from riskratio.api.arguments import PathName, flag, integer, items, path_of, wrong
from riskratio.api.values import Value, Values, public, publics
from riskratio.errors import located
from riskratio.exact.convert import to_scalar
from riskratio.regression import dataset
from riskratio.regression.learner import Selection
from riskratio.tables import read
from riskratio.tables.columns import Column, NamedDataset, with_default_names


class Dataset:
    """Rows (x_i, y_i) of exact numbers, from a list of rows, a mapping of columns, numpy, pandas or sympy.

    `labels` and `masses` each hold a value for every row, or name a column. With no labels, the last column
    is the label. Nameless columns are named 0, 1, and so on, as in numpy. Among tied fits the learner takes
    the one of least wᵀMw, where M is `metric`, by default the identity.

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
        features: Column | Sequence[Column] | None = None,
        intercept: bool = False,
        metric: Any = None,
    ) -> None:
        from riskratio.tables.arrays import from_arrays

        intercept = flag("intercept", intercept)
        named = from_arrays(table, labels, masses, features=_columns(features), intercept=intercept)
        if metric is not None:
            rows = items("metric", metric.tolist() if hasattr(metric, "tolist") else metric)
            rows = [items("each row of metric", row) for row in rows]
            with located("metric"):
                matrix = tuple(tuple(map(to_scalar, row)) for row in rows)
            data = named.data
            named = replace(named, data=dataset.Dataset(data.features, data.labels, data.masses, matrix))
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
    def data(self) -> dataset.Dataset:
        return self._table.data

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


def wrap(table: Dataset | NamedDataset | dataset.Dataset, source: Path | None = None) -> Dataset:
    if isinstance(table, Dataset):
        return table
    data = Dataset.__new__(Dataset)
    data._table = table if isinstance(table, NamedDataset) else with_default_names(table)
    data._source = None if source is None or str(source) == "-" else source.absolute()
    return data


def unwrap(data: Dataset) -> dataset.Dataset:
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

    write_selection(path, data._table, Selection(positions_of(data, numbers), tuple(map(to_scalar, weights))))


def as_dataset(data: Any) -> Dataset:
    """A dataset, the path of a table or of an instance file, or a table whose last column is the label."""
    if isinstance(data, Dataset):
        return data
    if isinstance(data, dataset.Dataset | NamedDataset):
        return wrap(data)
    if isinstance(data, str | os.PathLike):
        return read_instance(data) if path_of("data", data).suffix.lower() == ".toml" else read_table(data)
    with located("data"):
        return Dataset(data)


def read_table(
    path: PathName,
    *,
    label: Column | None = None,
    features: Column | Sequence[Column] | None = None,
    mass: Column | None = None,
    intercept: bool = False,
    delimiter: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    skip: int = 0,
) -> Dataset:
    """The dataset in a CSV file or the like, read exactly. An option left at None is found from the file."""
    source = path_of("path", path)
    table = read.read_table(
        source,
        label=label,
        features=_columns(features),
        mass=mass,
        intercept=flag("intercept", intercept),
        delimiter=_text("delimiter", delimiter),
        decimal=_text("decimal", decimal),
        header=None if header is None else flag("header", header),
        encoding=_text("encoding", encoding),
        skip=integer("skip", skip, 0),
    )
    return wrap(table, source)


def read_instance(path: PathName, *, case: str | None = None) -> Dataset:
    """The dataset of an instance file. If its cases differ in their data, `case` is the label of one."""
    from riskratio.claims.instances import load_dataset

    source = path_of("path", path)
    return wrap(load_dataset(source, _text("case", case)), source)


def source_name(path: PathName) -> str:
    """A table's path as messages give it."""
    return read.source_name(path_of("path", path))


def _text(name: str, value: Any) -> str | None:
    if value is not None and not isinstance(value, str):
        raise wrong(name, "a string", value)
    return value


def _columns(features: Any) -> Column | list[Column] | None:
    if features is None or isinstance(features, str | int):
        return features
    return [
        x if isinstance(x, str) else integer("each of features", x, 0) for x in items("features", features)
    ]
