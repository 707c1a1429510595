"""The columns of a caller's table, with no value rounded on the way.

A column is a numpy array of one dimension. It is a masked array if its library marks missing values apart.
"""

import sys
from array import array as TypedList
from collections.abc import Iterable, Mapping, Sequence, Set
from contextlib import suppress
from importlib import import_module
from typing import Any

import numpy as np

from riskratio.errors import InputError
from riskratio.exact.numbers.doubles import Array
from riskratio.exact.numbers.text import shorten
from riskratio.tables.columns import listing, title
from riskratio.tables.limits import check_shape

# These have their own conversion here. Any other library's frame goes through narwhals.
_FAMILIAR = ("builtins", "mpmath", "numpy", "pandas", "scipy", "sympy")


def columns_of(table: Any, what: str = "table") -> tuple[list[str], list[Array]]:
    """The names, which are empty if the table has none, and the columns."""
    named = _named_columns(table)
    if named is not None:
        names = [" ".join(str(name).split()) for name, _ in named]
        columns = [column_of(values, f"values of column {name}") for name, values in named]
        check_indexes({f"column {name}": values for name, values in named})
    else:
        array = _as_array(table, what)
        if array.ndim not in (1, 2):
            raise InputError(f"the {what} must have rows and columns, but its shape is {array.shape}")
        check_shape(len(array), array.shape[1] if array.ndim == 2 else 1)
        columns = list(array.T) if array.ndim == 2 else [array]
        names = [""] * len(columns)
    if not columns or not len(columns[0]):
        raise InputError(f"the {what} is empty")
    check_shape(len(columns[0]), len(columns))
    for j, column in enumerate(columns):
        if len(column) != len(columns[0]):
            raise InputError(
                f"column {title(names, j)} has {len(column)} rows, but the first has {len(columns[0])}"
            )
    return names, columns


def column_of(values: Any, what: str) -> Array:
    named = None if isinstance(values, Mapping) else _named_columns(values)
    if named is not None:
        if len(named) != 1:
            raise InputError(f"the {what} must be one column, but there are {len(named)}")
        values = named[0][1]
    array = _as_array(values, what)
    if array.ndim == 0 or array.shape[1:] not in ((), (1,)):
        raise InputError(f"the {what} must be one column, but their shape is {array.shape}")
    return array.ravel()


def check_indexes(parts: Mapping[str, Any]) -> None:
    """Refuse parts whose indexes differ.

    pandas would pair these by their indexes, and we pair them by position. The two must agree.
    """
    indexes = [(name, index) for name, part in parts.items() if (index := _index(part)) is not None]
    for name, index in indexes[1:]:
        if not index.equals(indexes[0][1]):
            raise InputError(f"{indexes[0][0]} and {name} have different indexes: align them, or pass arrays")


def index_columns(table: Any) -> list[str]:
    """The names of the columns in which a table of pyarrow keeps the index of the frame that it came from."""
    if not type(table).__module__.startswith("pyarrow"):
        return []
    metadata = getattr(getattr(table, "schema", None), "pandas_metadata", None) or {}
    return [" ".join(name.split()) for name in metadata.get("index_columns", ()) if isinstance(name, str)]


def check_order(matrix: Any, names: Sequence[str]) -> None:
    """Refuse a matrix that names the features in another order.

    A matrix over the features is read by position, so its own names must not say otherwise.
    """
    for axis in getattr(matrix, "column_names", getattr(matrix, "columns", None)), _index(matrix):
        given = [] if axis is None else list(map(str, axis))
        if given != list(names) and sorted(given) == sorted(names):
            raise InputError(f"it names the features in another order than theirs: {listing(names)}")


def _index(part: Any) -> Any:
    if isinstance(part, Mapping):
        return next((index for index in map(_index, part.values()) if index is not None), None)
    return part.index if hasattr(part, "iloc") else None


def _named_columns(table: Any) -> list[tuple[Any, Any]] | None:
    """The columns of a frame with their names, or None if it is no frame.

    Column by column, or a library would round large integers to the type of the floats beside them.
    """
    if isinstance(table, np.ndarray):
        return [(name, table[name]) for name in table.dtype.names] if table.dtype.names else None
    if _is_sparse(table):
        return None
    if isinstance(table, Mapping) or (hasattr(table, "iloc") and table.ndim == 2):
        return list(table.items())
    if isinstance(table, list | tuple) and table and all(isinstance(row, Mapping) for row in table):
        return _columns_of_records(table)
    frame = _through_narwhals(table)
    if hasattr(frame, "get_column"):
        return [(name, frame.get_column(name)) for name in frame.columns]
    return None


def _columns_of_records(rows: Sequence[Mapping[Any, Any]]) -> list[tuple[Any, Any]]:
    names = dict.fromkeys(name for row in rows for name in row)
    check_shape(len(rows), len(names))
    return [(name, [row.get(name) for row in rows]) for name in names]


def _through_narwhals(values: Any) -> Any:
    """A frame or a series of narwhals, or None if the values are neither."""
    library = type(values).__module__.partition(".")[0]
    if library in _FAMILIAR or hasattr(values, "iloc"):
        return None
    import narwhals

    if library == "pyarrow":
        arrow = sys.modules["pyarrow"]
        if isinstance(values, arrow.RecordBatchReader):
            raise InputError("this is a stream of batches: call read_all() first")
        if isinstance(values, arrow.RecordBatch):
            values = arrow.Table.from_batches([values])
        elif isinstance(values, arrow.Array):
            values = arrow.chunked_array([values])
    try:
        found = narwhals.from_native(values, allow_series=True, pass_through=True)
    except narwhals.exceptions.NarwhalsError as error:
        raise InputError(f"this frame cannot be read: {shorten(' '.join(str(error).split()), 120)}") from None
    if isinstance(found, narwhals.LazyFrame):
        raise InputError("this frame is lazy: collect it first")
    return found if isinstance(found, narwhals.DataFrame | narwhals.Series) else None


def _is_sparse(x: Any) -> bool:
    return type(x).__module__.startswith("scipy.sparse")


def _is_sequence(x: Any) -> bool:
    return (
        isinstance(x, Iterable)
        and not isinstance(x, str | bytes | Mapping | Set)
        and getattr(x, "ndim", 1) > 0
    )


def _as_array(values: Any, what: str) -> Array:
    """An array of one or two dimensions, in which no value has been rounded to fit another's type."""
    if np.ma.isMaskedArray(values):
        return np.ma.array(np.asarray(values.data), mask=np.ma.getmaskarray(values))
    if _is_sparse(values):
        check_shape(values.shape[0], int(np.prod(values.shape[1:])))
        return np.asarray(values.toarray())
    if hasattr(values, "isna") and not isinstance(values.dtype, np.dtype) and values.ndim == 1:
        # Beside a missing value, pandas would turn integers into floats.
        missing = np.asarray(values.isna())
        # A sparse column would take the type of its filler.
        own_type = values.dtype.subtype if hasattr(values.dtype, "fill_value") else None
        return _with_gaps(np.asarray(values[~missing], own_type), missing)
    if (series := _through_narwhals(values)) is not None:
        return _series_array(series)
    if type(values).__module__.startswith(("sympy", "mpmath")) and hasattr(values, "tolist"):
        values = values.tolist()
    if hasattr(values, "__array__") or isinstance(values, TypedList | memoryview):
        return np.asarray(values)
    if not _is_sequence(values):
        raise InputError(f"the {what} must be a list or an array, not {shorten(repr(values))}")
    return _array_of_rows(list(values), what)


def _array_of_rows(rows: list[Any], what: str) -> Array:
    if not rows or not _is_sequence(rows[0]):
        return _objects(rows)
    check_indexes({f"row {i}": row for i, row in enumerate(rows) if type(row) is not list})
    rows = [row if type(row) is list else _row(row, what) for row in rows]
    check_shape(len(rows), len(rows[0]))
    for i, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(f"row {i} of the {what} has length {len(row)}, but row 0 has {len(rows[0])}")
    return np.fromiter((x for row in rows for x in row), object).reshape(len(rows), len(rows[0]))


def _row(row: Any, what: str) -> list[Any]:
    if not _is_sequence(row):
        return [row]
    # A series would widen its float32 if it were simply iterated over.
    is_series = not isinstance(row, tuple | np.ndarray) and hasattr(row, "__array__")
    is_series = is_series or isinstance(row, TypedList | memoryview)
    return list(_as_array(row, what) if is_series else row)


def _series_array(series: Any) -> Array:
    import narwhals

    wide = series.dtype in (narwhals.Int128, narwhals.UInt128)
    in_numpy = (series.dtype.is_integer() and not wide) or series.dtype.is_float()
    if in_numpy or series.dtype == narwhals.Boolean:
        return _with_gaps(series.drop_nulls().to_numpy(), series.is_null().to_numpy())
    native = series.to_native()
    if hasattr(getattr(native, "type", None), "value_type") and hasattr(native.type, "index_type"):
        # A dictionary of pyarrow, whose values have a type of their own.
        # It cannot decode every type, though, such as the views of text that polars gives it.
        with suppress(NotImplementedError):
            return _as_array(native.cast(native.type.value_type), "values")
    if hasattr(getattr(native, "type", None), "run_end_type"):
        return _as_array(import_module("pyarrow.compute").run_end_decode(native), "values")
    return _objects(series.to_list())


def _objects(values: Sequence[Any]) -> Array:
    return np.fromiter(values, object, len(values))


def _with_gaps(present: Array, missing: Array) -> Array:
    if not missing.any():
        return present
    values = np.zeros(len(missing), present.dtype)
    values[~missing] = present
    return np.ma.array(values, mask=missing)
