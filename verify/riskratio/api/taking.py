"""Some rows of a caller's table, in the table's own type."""

from collections.abc import Mapping, Sequence
from typing import Any

from riskratio.api.arguments import wrong
from riskratio.errors import InputError


def take_rows(table: Any, rows: Sequence[int], size: int | None) -> Any:
    """The rows at these positions. If `size` is known, a table with another number of rows is refused."""
    if isinstance(table, Mapping):
        return {name: take_rows(column, rows, size) for name, column in table.items()}
    length = _length(table)
    if size is not None and length != size:
        raise InputError(
            f"table has {length:,} rows, but the selection was made from {size:,}: "
            "give the whole table, with any rows that were left out"
        )
    if length <= max(rows):
        raise InputError(f"table has {length:,} rows, so it lacks row {max(rows)}")
    positions = list(rows)
    if isinstance(table, list | tuple):
        chosen = [table[i] for i in positions]
        return chosen if isinstance(table, list) else tuple(chosen)
    if hasattr(table, "iloc"):
        # By position, whatever the index of a pandas object holds.
        return table.iloc[positions]
    library = type(table).__module__.partition(".")[0]
    if library == "pyarrow":
        return table.take(positions)
    if hasattr(table, "tocsr"):
        # Not every sparse format of scipy can be indexed.
        return table.tocsr()[positions].asformat(table.format)
    return table[positions, :] if library == "sympy" else table[positions]


def _length(table: Any) -> int:
    if shape := getattr(table, "shape", None):
        return int(shape[0])
    if isinstance(table, list | tuple) or (
        hasattr(table, "take") and hasattr(table, "__len__") and shape is None
    ):
        return len(table)
    raise wrong("table", "a data frame or a series in memory, an array or a list", table)
