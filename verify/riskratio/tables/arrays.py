"""Datasets from lists, arrays and data frames.

A float means the shortest decimal that prints it, so 0.1 is 1/10. Rows count from 0, by position.
"""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from decimal import Decimal
from typing import Any

import msgspec
import numpy as np

from riskratio.errors import InputError
from riskratio.exact.convert import to_scalar
from riskratio.exact.numbers.doubles import Array
from riskratio.exact.numbers.scalars import Matrix, Scalar, Vector
from riskratio.exact.numbers.text import shorten
from riskratio.exact.numbers.zeros import Interval
from riskratio.regression.bulk_cells import OTHER, Cells, from_integers, joined
from riskratio.tables.assembly import TableCells, build
from riskratio.tables.cells import Mark, MissingValue, TextCell, looks_like_name, read_cell
from riskratio.tables.columns import (
    Column,
    ColumnChoice,
    Columns,
    NamedDataset,
    Roles,
    assign_roles,
    category_advice,
    missing_advice,
    several_columns,
    title,
)
from riskratio.tables.frames import check_indexes, column_of, columns_of, index_columns
from riskratio.tables.layout.row_labels import COUNTER_NAME, counting_notice, label_columns, label_notice
from riskratio.tables.levels import Levels
from riskratio.tables.limits import Others
from riskratio.tables.numerals import read_truths, scan

_BATCH = 16_384


def from_arrays(
    table: Any,
    labels: Any = None,
    masses: Any = None,
    *,
    features: Columns | None = None,
    intercept: bool = False,
    categorical: Columns | None = None,
    drop_missing: bool = False,
    interval: Interval | None = None,
) -> NamedDataset:
    """The dataset of a table: a list of rows, a mapping of columns, an array or a data frame.

    `labels` and `masses` each hold a value for every row, or name a column of the table. Nameless columns
    are named 0, 1, ... With no labels, the last column is the label. The intercept is the first feature.

    >>> from_arrays([[1, 0.1], [1, "1/5"]]).data.minimizer
    (3/20,)
    """
    given, columns = columns_of(table)
    names = [name or str(j) for j, name in enumerate(given)]
    width, size = len(columns), len(columns[0])

    def is_name(x: Any) -> bool:
        return isinstance(x, str) and x in given and looks_like_name(x)

    def column_for(values: Any, what: str) -> Column | None:
        if values is None or isinstance(values, str | int | np.integer):
            return None if values is None else str(values)
        if isinstance(values, list | tuple) and len(values) > 1 and all(map(is_name, values)):
            raise several_columns("label" if what == "labels" else "mass", what)
        columns.append(column_of(values, what))
        if len(columns[-1]) != size:
            raise InputError(f"there are {size} rows but {len(columns[-1])} {what}")
        # A name that no column of the table has.
        names.append(f"\0{what}")
        name = getattr(values, "name", None)
        given.append(name if isinstance(name, str) else "")
        return names[-1]

    label, mass = column_for(labels, "labels"), column_for(masses, "masses")
    check_indexes({"the table": table, "the labels": labels, "the masses": masses})
    choice = ColumnChoice(label, features, mass, intercept, categorical, drop_missing, interval)
    return _dataset(columns, names, given, width, choice, numbered=False, index=index_columns(table))


def from_saved_array(array: Array, choice: ColumnChoice) -> NamedDataset:
    """The dataset of an array from a file, whose columns count from 1 as those of any file do."""
    names, columns = columns_of(array, "array")
    return _dataset(columns, names, names, len(columns), choice, numbered=True)


def vectors_of(table: Any, what: str = "table", interval: Interval | None = None) -> Matrix:
    """The rows of a small table with no label, such as a metric."""
    _, columns = columns_of(table, what)
    return tuple(
        zip(*(_vector(column, f"column {j}", interval) for j, column in enumerate(columns)), strict=True)
    )


def entries_of(values: Any, what: str) -> list[Any]:
    """The entries of a list or an array, such as weights, with each float as the text that it means."""
    with _shortest_floats():
        entries = list(column_of(values, what) if hasattr(values, "__array__") else values)
        return [None if x is np.ma.masked else str(x) if isinstance(x, np.floating) else x for x in entries]


def _vector(column: Array, name: str, interval: Interval | None) -> Vector:
    values = []
    with _shortest_floats():
        for i, x in enumerate(column):
            try:
                _check_present(x)
                values.append(to_scalar(x, interval))
            except InputError as error:
                raise type(error)(f"row {i} of {name}: {error}") from None
    return tuple(values)


def _shortest_floats() -> AbstractContextManager[object]:
    """A context in which numpy prints floats in full.

    numpy's legacy print options would round a float's text.
    """
    return np.printoptions(legacy=False)


def _dataset(
    columns: Sequence[Array],
    names: list[str],
    given: list[str],
    width: int,
    choice: ColumnChoice,
    *,
    numbered: bool,
    index: Sequence[str] = (),
) -> NamedDataset:
    """The dataset of some columns.

    The first `width` columns are the table's. `names` choose columns, and `given` name the features.
    """
    row_labels = [j for j in label_columns(names[:width]) if names[j]]
    row_labels += [j for j in range(width) if names[j] in index and j not in row_labels]
    roles = assign_roles(names, [j for j in range(width) if j not in row_labels], choice, numbered=numbered)
    notices = [label_notice(title(names, j)) for j in row_labels if j not in roles.columns]
    if choice.features is None:
        notices += [counting_notice(title(names, j)) for j in roles.features if _counts(names[j], columns[j])]
    reading = _cells(columns, names, width, roles, choice)
    return build(reading, roles, given, notices, intercept=choice.intercept)


def _counts(name: str, column: Array) -> bool:
    """Tell whether a column with a name such as `index` counts the rows."""
    if not COUNTER_NAME.fullmatch(name) or column.dtype.kind not in "iuf" or len(column) < 3:
        return False
    return any(np.array_equal(column, np.arange(start, start + len(column))) for start in (0, 1))


def _cells(
    columns: Sequence[Array], names: list[str], width: int, roles: Roles, choice: ColumnChoice
) -> TableCells:
    def place(row: int, k: int) -> str:
        j = roles.columns[k]
        return f"row {row}, column {title(names, j)}" if j < width else f"row {row} of the {names[j][1:]}"

    missing = np.zeros(len(columns[0]), bool)
    others, parts, levels = Others(), [], {}
    with _shortest_floats():
        for k, j in enumerate(roles.columns):
            if j in roles.categorical:
                levels[k] = Levels()
            cells = _level_codes(columns[j], levels[k]) if k in levels else _decimals(columns[j])
            for i in np.flatnonzero(cells.exponents == OTHER).tolist():
                try:
                    cells.digits[i] = others.add(_scalar(columns[j][i], choice.interval), k)
                except MissingValue as error:
                    if not choice.drop_missing:
                        raise MissingValue(f"{place(i, k)}: {error}{missing_advice()}") from None
                    missing[i] = True
                    cells.digits[i] = cells.exponents[i] = 0
                except InputError as error:
                    advice = category_advice(names, j, roles, choice) if isinstance(error, TextCell) else ""
                    raise type(error)(f"{place(i, k)}: {error}{advice}") from None
            parts.append(cells)
    return TableCells(joined(parts, others.values, axis=1), missing, levels, place)


def _level_codes(column: Array, levels: Levels) -> Cells:
    """A column of categories as their codes.

    A missing value is left with the exponent OTHER. The text NA is a level: a frame has its own mark.
    """
    texts = ["" if _is_missing(x) else str(x).strip() for x in column]
    cells = from_integers(np.array(levels.codes(texts)).reshape(-1, 1))
    cells.exponents[[not text for text in texts]] = OTHER
    return cells


def _decimals(column: Array) -> Cells:
    """The short decimals of a column. Every other value is left with the exponent OTHER."""
    values = np.ma.getdata(column)
    if values.dtype.kind in "biu":
        cells = from_integers(values.reshape(-1, 1))
    else:
        batches = [_batch(values[start : start + _BATCH]) for start in range(0, len(values), _BATCH)]
        cells = joined(batches, (), axis=0)
    if np.ma.is_masked(column):
        cells.exponents[np.ma.getmaskarray(column)] = OTHER
    return cells


def _batch(values: Array) -> Cells:
    if values.dtype == np.float64:
        # msgspec prints the same shortest decimals as repr, in a tenth of the time.
        return scan(msgspec.json.encode(values.tolist())[1:-1].replace(b",", b"\0"), 1)[0]
    texts = list(map(_numeral, values))
    cells, marks = scan("\0".join(texts).encode(errors="replace"), 1)
    cells.exponents[(marks == Mark.COMMA) | (marks == Mark.DOUBTFUL_COMMA)] = OTHER
    read_truths(cells, texts)
    return cells


def _numeral(x: Any) -> str:
    if isinstance(x, str):
        return "" if "\0" in x else x
    if isinstance(x, float | np.floating | Decimal | bool | np.bool_):
        return str(x)
    is_integer = type(x) is int or (isinstance(x, np.integer) and not isinstance(x, np.timedelta64))
    return str(x) if is_integer and abs(int(x)) < 10**19 else ""


def _is_missing(x: Any) -> bool:
    if isinstance(x, float | np.floating | np.datetime64 | np.timedelta64):
        return bool(x != x)
    if isinstance(x, Decimal):
        return x.is_nan()
    return x is None or x is np.ma.masked or type(x).__name__ in ("NAType", "NaTType")


def _check_present(x: Any) -> None:
    if _is_missing(x):
        is_nan = isinstance(x, float | np.floating | Decimal)
        raise MissingValue(f"{x} is not a finite number" if is_nan else "the value is missing")


def _scalar(x: Any, interval: Interval | None) -> Scalar:
    _check_present(x)
    if isinstance(x, np.datetime64 | np.timedelta64):
        raise TextCell(f"{x} is a date or a time, not a number")
    if not isinstance(x, str):
        return to_scalar(x, interval)
    value, mark = read_cell(x)
    if mark in (Mark.COMMA, Mark.DOUBTFUL_COMMA, Mark.GROUPED_COMMA):
        raise InputError(f"{shorten(str(x))!r} is ambiguous: write it with a decimal point and no comma")
    return value
