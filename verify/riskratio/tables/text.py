"""A table that is text: its layout, and what is said about it."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import dropwhile, islice

from riskratio.errors import InputError, LimitError
from riskratio.exact.numbers.text import shorten
from riskratio.keywords import option
from riskratio.tables.assembly import TableCells
from riskratio.tables.body import Body
from riskratio.tables.columns import ColumnChoice, Roles, listing, title
from riskratio.tables.layout import Layout, find_layout
from riskratio.tables.layout.head import HEAD_LINES, take_head
from riskratio.tables.layout.row_labels import counting_notice, counts_rows, label_notice
from riskratio.tables.limits import MAX_ROWS, check_shape
from riskratio.tables.lines import DELIMITERS, numbered_lines
from riskratio.tables.printouts import check_printout, explain_printout, size_line
from riskratio.tables.workbooks.view import SheetView

_EMPTY_LINES = re.compile(rb"\n\n+")
_DECIMALS = {"point": ".", "comma": ",", ".": ".", ",": ","}


@dataclass(frozen=True)
class Format:
    """How the user says that a file is written. What is None is found from the file."""

    delimiter: str | None = None
    decimal: str | None = None
    header: bool | None = None
    encoding: str | None = None
    skip: int = 0
    sheet: str | None = None

    def __post_init__(self) -> None:
        sign = self.delimiter_sign
        if sign is not None and (len(sign) != 1 or sign.isalnum() or sign in '"\r\n\0.+-'):
            raise InputError(
                f"{shorten(sign)!r} is no delimiter: give comma, semicolon, tab, space or one sign"
            )
        if self.decimal is not None and self.decimal not in _DECIMALS:
            raise InputError(f"{shorten(self.decimal)!r} is no decimal mark: give point or comma")
        if not 0 <= self.skip <= MAX_ROWS:
            raise InputError(f"the number of lines to skip must be from 0 to {MAX_ROWS:,}")

    @property
    def delimiter_sign(self) -> str | None:
        return self.delimiter and DELIMITERS.get(self.delimiter, self.delimiter).replace("\\t", "\t")

    @property
    def decimal_sign(self) -> str | None:
        return self.decimal and _DECIMALS[self.decimal]


class TextTable:
    """UTF-8 text with its layout. If it is `sized`, its first line may count its rows and columns.

    `sheet` is the sheet of a workbook that the text stands for, if any.
    """

    def __init__(
        self,
        text: bytes,
        form: Format,
        notices: list[str],
        *,
        sized: bool = False,
        sheet: SheetView | None = None,
    ) -> None:
        if b"\r" in text:
            text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        self._text, self._form, self.notices, self._sheet = text, form, notices, sheet
        lines = text.count(b"\n") + 1
        if lines > MAX_ROWS + HEAD_LINES:
            raise LimitError(f"there are {lines - 1:,} lines, past the limit of {MAX_ROWS:,} rows")
        start, header = form.skip + 1, form.header
        if sized and header is not False and (number := size_line(self._lines(start))):
            notices.append(
                f"line {number} counts the rows and columns under it, so it is taken for a size line; "
                f"{option('header', False)} makes it a row"
            )
            start, header = number + 1, None
        self._head = take_head(self._lines(start), start)
        check_printout(self._head.unquoted)
        self.layout: Layout = find_layout(self._head, form.delimiter_sign, header)
        self._offset = sum(map(len, islice(io.BytesIO(text), self.layout.start - 1)))
        empty = sum(run.end() - run.start() - 1 for run in _EMPTY_LINES.finditer(text, self._offset))
        self._most_rows = max(lines - self.layout.start + 1 - empty, 0)
        # The empty line after the last line end is no row.
        check_shape(max(self._most_rows - 1, 1), len(self.usable_columns()))
        self._announce_top()

    def _lines(self, start: int) -> Iterator[tuple[int, str]]:
        return dropwhile(lambda numbered: numbered[0] < start, numbered_lines(self._text))

    def _announce_top(self) -> None:
        layout, lines = self.layout, self._head.lines
        if titles := layout.titles:
            numbers = listing([str(n) for n in titles], 6)
            skipped = f"lines {numbers}" if len(titles) > 1 else f"line {numbers}"
            self.notices.append(f"skipped above the table: {skipped} ({shorten(lines[titles[0]].strip())!r})")
        if layout.header is None:
            notice = f"there is no header: line {layout.start} is row 0"
            # This is how pandas saves columns that have no names.
            if counts_rows(lines[layout.start].strip().split(layout.dialect.delimiter), [0]):
                notice += f"; give {option('header', True)} if it only numbers the columns"
            self.notices.append(notice)

    def usable_columns(self) -> list[int]:
        """All but the empty columns and those of row labels."""
        unusable = {*self.layout.blank_columns, *self.layout.label_columns}
        return [j for j in range(len(self.layout.names)) if j not in unusable]

    def read(self, roles: Roles, choice: ColumnChoice | None) -> TableCells:
        layout = self.layout
        self.notices += [
            label_notice(title(layout.names, j)) for j in layout.label_columns if j not in roles.columns
        ]
        if choice and choice.features is None:
            counting = [j for j in layout.counting_columns if j in roles.features]
            self.notices += [counting_notice(title(layout.names, j)) for j in counting]
        if self._sheet:
            self._sheet.check(layout.start, layout.names, roles, self.notices.append)
        body = Body(layout, roles, choice, self.notices.append)
        try:
            return body.read(self._text, self._offset, self._most_rows, self._form.decimal_sign)
        except InputError:
            explain_printout(self._head.unquoted)
            raise
