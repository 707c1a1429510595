"""From the cells that were read to a dataset: rows are left out, and categories become 0/1 features."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from riskratio.errors import InputError, LimitError
from riskratio.exact.numbers.doubles import Array
from riskratio.exact.numbers.text import shorten
from riskratio.regression.bulk import dataset_of
from riskratio.regression.bulk_cells import OTHER, Cells, from_integers, joined
from riskratio.tables.columns import INTERCEPT, NamedDataset, Roles, listing
from riskratio.tables.levels import Levels, lookalikes
from riskratio.tables.limits import MAX_COLUMNS, check_shape


@dataclass(frozen=True)
class TableCells:
    """Cells in the order of `Roles.columns`, and the rows that lack a value.

    A column that has an entry in `levels` holds their codes. `place` words a row and a column of the cells.
    """

    cells: Cells
    missing: Array
    levels: Mapping[int, Levels]
    place: Callable[[int, int], str]


def build(
    reading: TableCells, roles: Roles, names: Sequence[str], notices: Sequence[str], *, intercept: bool
) -> NamedDataset:
    notices = list(notices)
    cells, masses = reading.cells, None
    reasons = {"a missing value": reading.missing}
    if roles.mass is not None:
        reasons["a mass of 0"] = _massless(reading)
    left_out = np.logical_or.reduce(list(reasons.values()))
    if left_out.all():
        causes = " or ".join(reason for reason, rows in reasons.items() if rows.any())
        raise InputError(f"every row has {causes}, so no row is left")
    if left_out.any():
        cells = cells[~left_out]
        notices += [_left_out_notice(reason, rows) for reason, rows in reasons.items() if rows.any()]
    if roles.mass is not None:
        cells, masses = cells[:, :-1], cells[:, -1:]

    feature_names = [names[j] or f"x{j + 1}" for j in roles.features]
    if reading.levels:
        cells, feature_names = _expand(cells, feature_names, reading.levels, intercept, notices.append)
    if intercept:
        cells = joined([from_integers(np.ones((len(cells), 1), np.int8)), cells], cells.others, axis=1)
        feature_names.insert(0, INTERCEPT)
    return NamedDataset(
        dataset_of(cells, masses),
        tuple(feature_names),
        names[roles.label] or "y",
        tuple(notices),
        tuple(np.flatnonzero(left_out).tolist()),
    )


def _massless(reading: TableCells) -> Array:
    """The rows of mass 0. The mass is the last column."""
    masses = reading.cells[:, -1:]
    other = masses.exponents[:, 0] == OTHER
    zero: Array = (masses.digits[:, 0] == 0) & ~other & ~reading.missing
    suspect = ((masses.signs[:, 0] < 0) | other) & ~zero & ~reading.missing
    for i in np.flatnonzero(suspect).tolist():
        ((mass,),) = masses[i : i + 1].rows()
        if mass < 0:
            where = reading.place(i, reading.cells.digits.shape[1] - 1)
            raise InputError(f"{where}: the mass is {shorten(str(mass))}, but a mass cannot be negative")
        zero[i] = not mass
    return zero


def _left_out_notice(reason: str, rows: Array) -> str:
    numbers = [str(i) for i in np.flatnonzero(rows).tolist()]
    if len(numbers) == 1:
        return f"dropped 1 row of {len(rows):,} for {reason}: row {numbers[0]}"
    return f"dropped {len(numbers):,} rows of {len(rows):,} for {reason}: rows {listing(numbers, 20)}"


def _expand(
    cells: Cells,
    names: Sequence[str],
    levels: Mapping[int, Levels],
    intercept: bool,
    announce: Callable[[str], None],
) -> tuple[Cells, list[str]]:
    """Each categorical column becomes, in its place, a 0/1 feature for each level that a row still has."""
    parts, new_names = [], []
    width = len(names) + 1
    for k, name in enumerate(names):
        if k not in levels:
            parts.append(cells[:, k : k + 1])
            new_names.append(name)
            continue
        codes, inverse = np.unique(cells.digits[:, k], return_inverse=True)
        sorted_levels, places = levels[k].in_order(codes.tolist())
        # Beside an intercept, a feature for the first level would add nothing to the span.
        first = int(intercept)
        width += len(sorted_levels) - first - 1
        if width > MAX_COLUMNS:
            raise LimitError(
                f"column {shorten(name)} has {len(sorted_levels):,} levels, "
                f"which takes the table past the limit of {MAX_COLUMNS:,} columns"
            )
        check_shape(len(cells), width)
        level_of_row = np.array(places)[inverse]
        parts.append(from_integers(level_of_row[:, None] == np.arange(first, len(sorted_levels))))
        new_names += [level_name(name, level) for level in sorted_levels[first:]]
        shown = listing([repr(shorten(level)) for level in sorted_levels])
        exception = " but the first, since there is an intercept" if intercept else ""
        announce(f"column {shorten(name)} becomes a 0/1 feature for each of its levels{exception}: {shown}")
        if len(sorted_levels) < len(codes):
            announce(f"column {shorten(name)} has a level that is written in several ways, as 1 and 1.0 are")
        if alike := lookalikes(sorted_levels):
            shown = listing([repr(shorten(level)) for level in alike])
            announce(f"column {shorten(name)} has levels that look alike, and are kept apart: {shown}")
    return joined([*parts, cells[:, -1:]], cells.others, axis=1), new_names


def level_name(column: str, level: str) -> str:
    return f"{column}={level}"
