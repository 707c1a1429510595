"""A sheet as its owner sees it: merged cells are filled, totals are set apart, and doubts are kept."""

import re
from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import NamedTuple

from riskratio.errors import InputError
from riskratio.exact.numbers.text import shorten
from riskratio.keywords import option
from riskratio.tables.cells import looks_like_name, looks_missing, looks_numeric
from riskratio.tables.columns import Roles, listing, title
from riskratio.tables.limits import MAX_COLUMNS
from riskratio.tables.workbooks.sheets import Date, Range, Sheet, Uncalculated, Value, is_number
from riskratio.tables.workbooks.totals import find_totals

_THREE_PLACES = re.compile(r"-?[0-9]+\.[0-9]{3}")


class _Covered(NamedTuple):
    """The cells of one row that lie under a merged cell, to the right of its value."""

    row: int
    merged: Range


class SheetView:
    def __init__(self, sheet: Sheet) -> None:
        self._sheet, self._rows = sheet, sheet.rows
        self._totals, self._doubtful_totals = self._take_out_totals()
        self._covered: list[_Covered] = []
        # A line with numbers that a merged name reaches down to.
        self._header_of_numbers: tuple[int, Range] | None = None
        self._fill_merged()

    def _take_out_totals(self) -> tuple[list[int], list[int]]:
        sure, doubtful = find_totals(self._sheet)
        for total in self._sheet.totals:
            for number in (number for number in total.rows[:1] if number in self._rows):
                # Cells beside the table are no part of its total.
                is_alone = all(column in total.columns for column in self._rows[number])
                (sure if is_alone else doubtful).append(number)
        for number in set(sure):
            del self._rows[number]
        return sorted(set(sure)), sorted(set(doubtful) - set(sure))

    def _fill_merged(self) -> None:
        """Give a merged value to each of its rows. Among titles and names, give it to the lowest alone."""
        if not self._sheet.merged:
            return
        first_data, named = self._top()
        spans = self._clear_merged()
        # A row that only lies under merged cells is part of the row above it.
        own = {number for number, row in self._rows.items() if row}
        for merged, rows, value in spans:
            shown = [n for n in rows if n in own or n == merged.rows[0]]
            if merged.rows[0] < first_data and (merged.rows[-1] < first_data or merged.rows[0] in named):
                self._rows[shown[-1]][merged.columns[0]] = value
                if shown[-1] >= first_data:
                    self._header_of_numbers = shown[-1], merged
            else:
                self._spread(merged, shown, value)

    def _top(self) -> tuple[int, set[int]]:
        """Find the first row with a number, and the rows of several names above it."""
        first = next((n for n, row in self._rows.items() if any(map(is_number, row.values()))), 0)
        return first, {n for n, row in self._rows.items() if n < first and _has_several_names(row)}

    def _clear_merged(self) -> list[tuple[Range, list[int], Value]]:
        """Empty the merged cells, under which some programs keep values. List their rows and values."""
        numbers, spans = list(self._rows), []
        # Merged cells that do not overlap cannot cover more than this.
        room = len(numbers) * MAX_COLUMNS
        for merged in self._sheet.merged:
            value = self._rows.get(merged.rows[0], {}).get(merged.columns[0])
            rows = numbers[bisect_left(numbers, merged.rows.start) : bisect_left(numbers, merged.rows.stop)]
            room -= len(rows)
            if room < 0:
                raise ValueError("its merged cells overlap")
            for row in map(self._rows.__getitem__, rows):
                for column in [column for column in row if column in merged.columns]:
                    del row[column]
            if value is not None:
                spans.append((merged, rows, value))
        return spans

    def _spread(self, merged: Range, rows: Sequence[int], value: Value) -> None:
        is_missing = isinstance(value, str) and looks_missing(value)
        for number in rows:
            self._rows[number][merged.columns[0]] = value
            if len(merged.columns) > 1 and not is_missing:
                self._covered.append(_Covered(number, merged))

    def text(self, decimal: str | None) -> bytes:
        """Write the sheet as CSV, with this decimal mark."""
        rows = {number: row for number, row in self._rows.items() if row}
        width = max((max(row) + 1 for row in rows.values()), default=0)
        # Beside text such as 1.000,5 the number 1.234 could be taken for thousands, and 1.2340 cannot.
        pad = decimal is None and any(map(_has_numeral_with_comma, rows.values()))
        top = next((number for number, row in rows.items() if len(row) > 1), 0)
        pieces, line = [], 1
        for number, row in rows.items():
            # An uncalculated formula stands in for a number, unless it is a title or a name.
            formula = "=…" if number < top or (number == top and _are_names(row)) else "0"
            cells = _cells(row, width, formula, decimal, pad=pad)
            pieces += ["\n" * (number - line), ",".join(cells)]
            line = number
        return "".join(pieces).encode(errors="replace")

    def check(self, start: int, names: Sequence[str], roles: Roles, announce: Callable[[str], None]) -> None:
        """Refuse a doubtful cell in a column that is used, from line `start` on. Announce what is hidden."""
        for number, row in self._rows.items():
            for column, value in row.items() if number >= start else ():
                if isinstance(value, Date | Uncalculated) and (cause := _fault(value, column, roles)):
                    raise InputError(f"line {number}, column {title(names, column)}: {cause}")
        self._check_merged(start, names, roles)
        self._announce_rows(start, announce)
        for column in roles.columns:
            if any(column in columns for columns in self._sheet.hidden_columns):
                announce(f"column {title(names, column)} is hidden in the sheet, and is read all the same")

    def _check_merged(self, start: int, names: Sequence[str], roles: Roles) -> None:
        if self._header_of_numbers and self._header_of_numbers[0] >= start:
            number, merged = self._header_of_numbers
            raise InputError(
                f"line {number} holds numbers, but the merged cells {merged.text} join it to the header. "
                f"If it names the columns, give {option('skip', number - 1)} and {option('header', True)}"
            )
        for number, merged in self._covered:
            used = [column for column in roles.columns if column in merged.columns[1:]]
            if used and number >= start:
                raise InputError(
                    f"line {number}, column {title(names, used[0])}: the merged cells {merged.text} "
                    "span several columns: unmerge them, and give each column its value"
                )

    def _announce_rows(self, start: int, announce: Callable[[str], None]) -> None:
        hidden = sorted(n for n in self._sheet.hidden_rows if n >= start and self._rows.get(n))
        doubtful = [n for n in self._doubtful_totals if n >= start]
        for lines, notice in (
            (self._totals, "left out as a total of other rows"),
            (doubtful, "may be a total of other rows, and is read as a row"),
            (hidden, "hidden or filtered out in the sheet, and read all the same"),
        ):
            if lines:
                announce(f"line {listing([str(n) for n in lines], 20)}: {notice}")


def _has_several_names(row: dict[int, Value]) -> bool:
    return sum(isinstance(value, str) and looks_like_name(value) for value in row.values()) > 1


def _has_numeral_with_comma(row: dict[int, Value]) -> bool:
    return any(isinstance(value, str) and "," in value and looks_numeric(value) for value in row.values())


def _are_names(row: dict[int, Value]) -> bool:
    typed = [value for value in row.values() if not isinstance(value, Uncalculated)]
    return len(typed) > len(row) / 2 and not any(map(is_number, typed))


def _cells(row: dict[int, Value], width: int, formula: str, decimal: str | None, *, pad: bool) -> list[str]:
    cells = [""] * width
    for column, value in row.items():
        if isinstance(value, str):
            cells[column] = _quoted(value)
        elif isinstance(value, Uncalculated):
            cells[column] = formula
        else:
            cells[column] = _number_text(value, decimal, pad=pad)
    if max(row) and cells[0].lstrip().startswith(("#", "```")):
        # In a sheet, a row of several cells is no comment.
        cells[0] = f'"{cells[0]}"'
    return cells


def _fault(value: Date | Uncalculated, column: int, roles: Roles) -> str | None:
    if column not in roles.columns:
        return None
    if isinstance(value, Uncalculated):
        formula = shorten(f"={value.formula or '…'}")
        return f"{formula!r} is a formula with no stored value: calculate and save the file in a spreadsheet"
    if column in roles.categorical:
        return None
    other = "label" if column == roles.label else "features"
    return (
        f"{value.text!r} has a date format. If it is a number, give it the format General; "
        f"to pass over the column, choose others with {option(other)}"
    )


def _number_text(value: bool | int | float | Date, decimal: str | None, *, pad: bool) -> str:
    """Write a number as the shortest decimal that prints its double."""
    if isinstance(value, Date):
        return _quoted(value.text)
    text = repr(value).removesuffix(".0")
    if pad and _THREE_PLACES.fullmatch(text):
        text += "0"
    return f'"{text.replace(".", ",")}"' if decimal == "," and "." in text else text


def _quoted(text: str) -> str:
    text = " ".join(text.replace("\0", " ").splitlines())
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text
