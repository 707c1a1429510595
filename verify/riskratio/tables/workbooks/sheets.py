"""One sheet's cells, as they are stored. Rows count from 1, and columns from 0."""

import math
import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from riskratio.tables.cells import looks_numeric
from riskratio.tables.limits import check_shape
from riskratio.tables.source import check_size
from riskratio.tables.workbooks.package import Attributes, Package, Tab, Text, is_true, unescaped

# No row of a spreadsheet has more cells, empty ones included.
_LONGEST_ROW = 16_384
_REFERENCE = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]+)")


class Date(NamedTuple):
    """A number in the format of a date or a time. `text` names it as a category."""

    text: str


class Uncalculated(NamedTuple):
    """A formula with no stored value."""

    formula: str


Value: TypeAlias = bool | int | float | str | Date | Uncalculated


class Range(NamedTuple):
    text: str
    rows: range
    columns: range


class Formula(NamedTuple):
    """The formula of a cell.

    `text` is empty in a copy of a shared formula. `filled_down` says that rows below have copies.
    """

    text: str
    filled_down: bool


@dataclass
class Sheet:
    """One sheet, as it is stored.

    `rows` holds only the cells that have a value. `totals` are the total rows of the sheet's tables.
    """

    name: str
    rows: dict[int, dict[int, Value]] = field(default_factory=dict)
    formulas: dict[int, dict[int, Formula]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)
    merged: list[Range] = field(default_factory=list)
    totals: list[Range] = field(default_factory=list)

    def holds_a_number(self) -> bool:
        return any(is_number(value) for row in self.rows.values() for value in row.values())


def is_number(value: Value) -> bool:
    """Tell whether a cell holds a number, as text too, or may hold one once it is calculated."""
    if isinstance(value, str):
        return looks_numeric(value)
    return not isinstance(value, bool | Date)


@lru_cache(maxsize=_LONGEST_ROW)
def column_of(letters: str) -> int:
    """Give the position of a column.

    >>> column_of("A"), column_of("AB")
    (0, 27)
    """
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"{letters!r} names no column")
    return sum((ord(letter) - ord("@")) * 26**k for k, letter in enumerate(reversed(letters.upper()))) - 1


def range_of(text: str) -> Range:
    """Read a range such as A2:C5, or one cell."""
    corners = _REFERENCE.findall(text)
    rows, columns = [int(row) for _, row in corners], [column_of(letters) for letters, _ in corners]
    return Range(text, range(min(rows), max(rows) + 1), range(min(columns), max(columns) + 1))


def read_sheet(package: Package, tab: Tab) -> Sheet:
    reader = _Reader(package, tab.name)
    package.parse(tab.part, reader.start, reader.end, reader.text.add)
    sheet = reader.sheet
    # A file may store its rows in any order.
    sheet.rows = dict(sorted(sheet.rows.items()))
    for part in package.linked(tab.part, "table"):
        for _, table in package.elements(part, "table"):
            if count := int(table.get("totalsRowCount", 0)):
                whole = range_of(table["ref"])
                sheet.totals.append(whole._replace(rows=whole.rows[-count:]))
    return sheet


class _Reader:
    """Takes a sheet's XML as it streams by. A limit is met at the cell that passes it."""

    def __init__(self, package: Package, name: str) -> None:
        self._package = package
        self.sheet, self.text = Sheet(name), Text()
        self._row, self._column = 0, -1
        self._width = self._characters = 0
        # Of the cell that is open: its attributes, those of its formula, and the text of its value.
        self._cell: Attributes | None = None
        self._formula: Attributes | None = None
        self._stored: str | None = None

    def start(self, tag: str, attributes: Attributes) -> None:
        if self._cell is not None:
            self.text.start(tag)
            if tag == "f":
                self._formula = attributes
        elif tag == "c":
            self._start_cell(attributes)
        elif tag == "row":
            self._start_row(attributes)
        elif tag == "col" and _is_hidden(attributes, "width"):
            self.sheet.hidden_columns.append(range(int(attributes["min"]) - 1, int(attributes["max"])))
        elif tag == "mergeCell":
            self.sheet.merged.append(range_of(attributes["ref"]))

    def _start_row(self, attributes: Attributes) -> None:
        self._row = int(float(attributes["r"])) if "r" in attributes else self._row + 1
        self._column = -1
        check_shape(self._row, 1)
        if _is_hidden(attributes, "ht"):
            self.sheet.hidden_rows.add(self._row)

    def _start_cell(self, attributes: Attributes) -> None:
        self._cell, self._formula, self._stored = attributes, None, None
        if reference := attributes.get("r"):
            letters = reference.rstrip("0123456789")
            self._row, self._column = int(reference[len(letters) :] or self._row), column_of(letters)
        else:
            self._column += 1
        if self._column >= _LONGEST_ROW:
            check_shape(1, self._column + 1, at_least=True)

    def end(self, tag: str) -> None:
        if self._cell is None:
            return
        self.text.end(tag)
        if tag == "v" or tag == "is":
            self._stored = self.text.take()
        elif tag == "f" and self._formula is not None:
            filled_down = "ref" in self._formula and len(range_of(self._formula["ref"]).rows) > 1
            self.sheet.formulas.setdefault(self._row, {})[self._column] = Formula(
                self.text.take(), filled_down
            )
        elif tag == "c":
            self._end_cell(self._cell)
            self._cell = None

    def _end_cell(self, cell: Attributes) -> None:
        kind = cell.get("t", "n")
        if self._formula is not None and self._is_uncalculated(kind):
            value = Uncalculated(self.sheet.formulas[self._row][self._column].text)
            self._put(self._column, value)
            # The other columns of an array formula have no formula of their own.
            if self._formula.get("t") == "array" and "ref" in self._formula:
                for column in range_of(self._formula["ref"]).columns[1:]:
                    self._put(column, value)
        elif self._stored and (stored := self._value(kind, self._stored, cell)) != "":
            self._put(self._column, stored)

    def _is_uncalculated(self, kind: str) -> bool:
        stale = self._package.uncalculated
        if not self._stored:
            # A formula whose value is the empty text has that type.
            return stale or kind != "str"
        return stale and kind in ("n", "str") and self._stored in ("0", "0.0")

    def _value(self, kind: str, stored: str, cell: Attributes) -> Value:
        if kind == "n":
            if not stored.strip():
                return ""
            number = int(stored) if stored.lstrip("-").isdecimal() else float(stored)
            is_date = "s" in cell and int(cell["s"] or 0) in self._package.date_styles
            return _date(number, self._package) if is_date else number
        if kind == "s":
            return self._package.texts[int(stored)]
        if kind == "b":
            return is_true(stored.strip())
        return Date(stored.replace("T", " ")) if kind == "d" else unescaped(stored)

    def _put(self, column: int, value: Value) -> None:
        rows = self.sheet.rows
        if self._row not in rows or column >= self._width:
            self._width = max(self._width, column + 1)
            rows.setdefault(self._row, {})
            check_shape(self._row, 1)
            check_shape(len(rows), self._width, at_least=True)
        row = rows[self._row]
        if self._row < 1 or (
            row.setdefault(column, value) is not value and not _may_repeat(row[column], value)
        ):
            raise ValueError(f"row {self._row} has no place, or two values in column {column + 1}")
        if isinstance(value, str):
            # A cell may stand for a long text that the workbook holds only once.
            self._characters += len(value)
            check_size(self._characters, "unpacks to")


def _may_repeat(first: Value, second: Value) -> bool:
    return first == second or isinstance(first, Uncalculated)


def _is_hidden(attributes: Attributes, size: str) -> bool:
    return is_true(attributes.get("hidden")) or (size in attributes and not float(attributes[size] or 1))


def _date(number: float, package: Package) -> Date:
    from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900, from_excel

    epoch = CALENDAR_MAC_1904 if package.counts_from_1904 else CALENDAR_WINDOWS_1900
    try:
        return Date(str(from_excel(number, epoch) if 0 <= number < math.inf else number))
    except (OverflowError, ValueError):
        return Date(str(number))
