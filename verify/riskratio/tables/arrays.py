"""Datasets from lists, numpy arrays and pandas tables.

A float means the shortest decimal that prints it, so 0.1 is 1/10. Rows count from 0, by position.
"""

from collections.abc import Iterable, Mapping, Sequence, Set
from decimal import Decimal
from typing import Any

import msgspec
import numpy as np
from flint import fmpq

from riskratio.errors import InputError
from riskratio.exact.convert import to_scalar
from riskratio.exact.scalars import Scalar
from riskratio.exact.surds import Surd
from riskratio.exact.text import shorten
from riskratio.regression.bulk_cells import OTHER, Array, Cells, from_integers, joined
from riskratio.tables.cells import Mark, read_cell
from riskratio.tables.columns import Column, NamedDataset, assign_roles, build, title
from riskratio.tables.limits import Others, check_shape
from riskratio.tables.numerals import scan

_BATCH = 16_384


def from_arrays(
    table: Any,
    labels: Any = None,
    masses: Any = None,
    *,
    features: Column | Sequence[Column] | None = None,
    intercept: bool = False,
) -> NamedDataset:
    """The dataset of a table: a list of rows, a mapping of columns, a numpy array or a pandas table.

    `labels` and `masses` each hold a value for every row, or name a column of the table. Nameless columns
    are named 0, 1, ... With no labels, the last column is the label. The intercept is the first feature.

    >>> from_arrays([[1, 0.1], [1, "1/5"]]).data.minimizer
    (3/20,)
    """
    given, columns = _columns(table)
    names = [name or str(j) for j, name in enumerate(given)]
    usable, size = range(len(columns)), len(columns[0])
    titles = [title(names, j) for j in usable]

    def column_for(values: Any, what: str) -> Column | None:
        if values is None or isinstance(values, str | int | np.integer):
            return None if values is None else str(values)
        indexes = [x.index for x in (table, values) if hasattr(x, "iloc")]
        columns.append(_single_column(values, what))
        if len(columns[-1]) != size:
            raise InputError(f"there are {size} rows but {len(columns[-1])} {what}")
        if len(indexes) == 2 and not indexes[0].equals(indexes[1]):
            raise InputError(f"the table and the {what} have different indexes: align them, or pass arrays")
        # A name that no column of the table has.
        names.append(f"\0{what}")
        name = getattr(values, "name", None)
        given.append(name if isinstance(name, str) else "")
        titles.append(what)
        return names[-1]

    label, mass = column_for(labels, "labels"), column_for(masses, "masses")
    roles = assign_roles(
        names, usable, label=label, features=features, mass=mass, intercept=intercept, numbered=False
    )

    def place(row: int, k: int) -> str:
        j = roles.columns[k]
        return f"row {row}, column {titles[j]}" if j in usable else f"row {row} of the {titles[j]}"

    others, parts = Others(), []
    for k, j in enumerate(roles.columns):
        cells = _decimals(columns[j])
        for i in np.flatnonzero(cells.exponents == OTHER).tolist():
            try:
                cells.digits[i] = others.add(_scalar(columns[j][i]), k)
            except InputError as error:
                raise type(error)(f"{place(i, k)}: {error}") from None
        parts.append(cells)
    return build(joined(parts, others.values, axis=1), roles, given, place)


def _is_sequence(x: Any) -> bool:
    return (
        isinstance(x, Iterable)
        and not isinstance(x, str | bytes | Mapping | Set)
        and getattr(x, "ndim", 1) > 0
    )


def _as_array(values: Any, what: str) -> Array:
    """An array of one or two dimensions, in which no value has been rounded to fit another's type."""
    if np.ma.isMaskedArray(values) and np.ma.is_masked(values):
        values = values.tolist()
    if type(values).__module__.startswith("sympy") and hasattr(values, "tolist"):
        values = values.tolist()
    if hasattr(values, "__array__"):
        return np.asarray(values)
    if not _is_sequence(values):
        raise InputError(f"the {what} must be a list or an array, not {shorten(repr(values))}")
    rows = list(values)
    if not rows or not _is_sequence(rows[0]):
        return np.fromiter(rows, object, len(rows))
    rows = [row if type(row) is list else list(row) if _is_sequence(row) else [row] for row in rows]
    check_shape(len(rows), len(rows[0]))
    for i, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(f"row {i} of the {what} has length {len(row)}, but row 0 has {len(rows[0])}")
    return np.fromiter((x for row in rows for x in row), object).reshape(len(rows), len(rows[0]))


def _single_column(values: Any, what: str) -> Array:
    array = _as_array(values, what)
    if array.ndim == 0 or array.shape[1:] not in ((), (1,)):
        raise InputError(f"the {what} must be one column, but their shape is {array.shape}")
    return array.ravel()


def _columns(table: Any) -> tuple[list[str], list[Array]]:
    if getattr(getattr(table, "dtype", None), "names", None):
        table = {name: table[name] for name in table.dtype.names}
    if isinstance(table, Mapping) or (hasattr(table, "columns") and hasattr(table, "items")):
        # Column by column, or pandas would round large integers to the type of the floats beside them.
        names = [" ".join(str(name).split()) for name, _ in table.items()]
        columns = [_single_column(values, f"values of column {name}") for name, values in table.items()]
    else:
        array = _as_array(table, "table")
        if array.ndim not in (1, 2):
            raise InputError(f"the table must have rows and columns, but its shape is {array.shape}")
        check_shape(len(array), array.shape[1] if array.ndim == 2 else 1)
        columns = list(array.T) if array.ndim == 2 else [array]
        names = [""] * len(columns)
    if not columns or not len(columns[0]):
        raise InputError("the table is empty")
    check_shape(len(columns[0]), len(columns))
    for j, column in enumerate(columns):
        if len(column) != len(columns[0]):
            raise InputError(
                f"column {title(names, j)} has {len(column)} rows, but the first has {len(columns[0])}"
            )
    return names, columns


def _decimals(column: Array) -> Cells:
    """The short decimals of a column. Every other value is left with the exponent OTHER."""
    if column.dtype.kind in "biu":
        return from_integers(column.reshape(-1, 1))
    parts = []
    for start in range(0, len(column), _BATCH):
        cells, marks = scan(_numerals(column[start : start + _BATCH]), 1)
        cells.exponents[(marks == Mark.COMMA) | (marks == Mark.DOUBTFUL_COMMA)] = OTHER
        parts.append(cells)
    return joined(parts, (), axis=0)


def _numerals(values: Array) -> bytes:
    if values.dtype == np.float64:
        # msgspec prints the same shortest decimals as repr, in a tenth of the time.
        return msgspec.json.encode(values.tolist())[1:-1].replace(b",", b"\0")
    if values.dtype.kind in "mM":
        return b"\0" * (len(values) - 1)
    return "\0".join(map(_numeral, values)).encode(errors="replace")


def _numeral(x: Any) -> str:
    if isinstance(x, str):
        return "" if "\0" in x else x
    return (
        str(x) if isinstance(x, float | np.floating | Decimal) or (type(x) is int and abs(x) < 10**19) else ""
    )


def _scalar(x: Any) -> Scalar:
    if x is None or type(x).__name__ in ("NAType", "NaTType"):
        raise InputError("the value is missing")
    if isinstance(x, np.datetime64 | np.timedelta64):
        raise InputError(f"{x} is a date or a time, not a number")
    if not isinstance(x, str):
        value = to_scalar(x)
        if not isinstance(value, fmpq | Surd):
            raise InputError(f"{shorten(str(value))} is not one number")
        return value
    value, mark = read_cell(x)
    if mark in (Mark.COMMA, Mark.DOUBTFUL_COMMA, Mark.GROUPED_COMMA):
        raise InputError(f"{shorten(str(x))!r} is ambiguous: write it with a decimal point and no comma")
    return value
