"""A table that is text: its layout, and what is said about it."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from riskratio.errors import InputError, LimitError
from riskratio.exact.text import shorten
from riskratio.keywords import option
from riskratio.tables.assembly import TableCells
from riskratio.tables.body import Body
from riskratio.tables.columns import ColumnChoice, Roles, listing, title
from riskratio.tables.layout import Layout, find_layout
from riskratio.tables.limits import MAX_COLUMNS, MAX_ROWS, check_shape
from riskratio.tables.lines import DELIMITERS, lines_of
from riskratio.tables.printouts import check_printout, explain_printout, size_line
from riskratio.tables.row_labels import counts_rows, label_notice

_HEAD_LINES = 200
_HEAD_CHARACTERS = 100_000
_PIECE = re.compile(r"[,;|\t]| +")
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
    """UTF-8 text with its layout. If it is `sized`, its first line may count its rows and columns."""

    def __init__(self, text: bytes, form: Format, notices: list[str], *, sized: bool = False) -> None:
        if b"\r" in text:
            text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        self._text, self._form, self.notices = text, form, notices
        lines = text.count(b"\n") + 1
        if lines > MAX_ROWS + _HEAD_LINES:
            raise LimitError(f"there are {lines - 1:,} lines, past the limit of {MAX_ROWS:,} rows")
        start, header = form.skip + 1, form.header
        if sized and header is not False and (number := size_line(self._lines(start), start)):
            notices.append(
                f"line {number} counts the rows and columns under it, so it is taken for a size line; "
                f"{option('header', False)} makes it a row"
            )
            start, header = number + 1, None
        head = self._head(start)
        check_printout(head, start)
        self._top = head, start
        self.layout: Layout = find_layout(head, start, form.delimiter_sign, header)
        self._most_rows = max(lines - self.layout.start + 1, 0)
        # The empty line after the last line end is no row.
        check_shape(max(self._most_rows - 1, 1), len(self.usable_columns()))
        self._announce_top()

    def _lines(self, start: int) -> Iterator[str]:
        return islice(lines_of(self._text), start - 1, None)

    def _head(self, start: int) -> list[str]:
        head, count, size = [], 0, 0
        for number, line in enumerate(self._lines(start), start):
            head.append(line)
            # No delimiter is known yet, so this refuses only what is far too wide under any.
            if len(line) > _HEAD_CHARACTERS and len(_PIECE.split(line, 50 * MAX_COLUMNS)) > 50 * MAX_COLUMNS:
                raise LimitError(f"line {number} is past the limit of {MAX_COLUMNS:,} columns")
            count += bool(line.strip(" ,;\t\n"))
            size += len(line)
            if count == _HEAD_LINES or (size > _HEAD_CHARACTERS and count >= 5):
                break
        return head

    def _announce_top(self) -> None:
        layout = self.layout
        if titles := layout.titles:
            text = shorten(next(self._lines(titles[0])).strip())
            lines = f"line{'s' * (len(titles) > 1)} {listing([str(n) for n in titles], 6)}"
            self.notices.append(f"skipped above the table: {lines} ({text!r})")
        if layout.header is None:
            first = next(self._lines(layout.start)).strip().split(layout.dialect.delimiter)
            # This is how pandas saves columns that have no names.
            hint = f"; give {option('header', True)} if it only numbers the columns"
            self.notices.append(
                f"there is no header: line {layout.start} is row 0{hint * counts_rows(first, [0])}"
            )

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
            self.notices += [
                f"column {title(layout.names, j)} counts the rows, and is a feature all the same; "
                f"{option('features')} can leave it out"
                for j in layout.counting_columns
                if j in roles.features
            ]
        body = Body(layout, roles, choice, self.notices.append)
        offset = sum(map(len, islice(io.BytesIO(self._text), layout.start - 1)))
        try:
            return body.read(self._text, offset, self._most_rows, self._form.decimal_sign)
        except InputError:
            explain_printout(*self._top)
            raise
