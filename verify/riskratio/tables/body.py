"""The rows under the header, as exact cells."""

import math
import re
from array import array
from collections.abc import Callable, Iterator

import numpy as np

from riskratio.errors import InputError
from riskratio.exact.numbers.doubles import Array
from riskratio.exact.numbers.scalars import Scalar
from riskratio.exact.numbers.text import shorten
from riskratio.keywords import option
from riskratio.regression.bulk_cells import OTHER, Cells
from riskratio.tables.assembly import TableCells
from riskratio.tables.batches import BATCH_CELLS, Batch, blocks, plain_batch
from riskratio.tables.cells import (
    Mark,
    MissingValue,
    TextCell,
    looks_like_name,
    looks_numeric,
    may_have_run_together,
    read_cell,
)
from riskratio.tables.columns import ColumnChoice, Roles, category_advice, listing, missing_advice, title
from riskratio.tables.layout import Layout
from riskratio.tables.layout.head import is_overflow
from riskratio.tables.levels import MISSING_LEVELS, Levels
from riskratio.tables.limits import Others
from riskratio.tables.lines import COMMENT, DELIMITERS, RULE, cells_of, holds_rows, numbered_lines, records
from riskratio.tables.marks import thousands_mark
from riskratio.tables.numerals import read_truths

_TOTAL = re.compile(r"\s*(grand )?(totals?|sum|all)\s*:?\s*", re.IGNORECASE)
_MEAN = re.compile(r"\s*(means?|averages?|avg)\s*:?\s*", re.IGNORECASE)
_NO_ROW = ". If this line is no row, remove it"


class Body:
    """Reads the chosen columns of every row. A row that is not empty or a comment is kept or refused.

    With no `choice`, the rows are plain vectors, and messages name no option that is about columns.
    """

    def __init__(
        self, layout: Layout, roles: Roles, choice: ColumnChoice | None, announce: Callable[[str], None]
    ) -> None:
        self._layout, self._roles, self._choice, self._announce = layout, roles, choice, announce
        self._columns = roles.columns
        self._levels = {k: Levels() for k, j in enumerate(self._columns) if j in roles.categorical}
        self._drop_missing = choice is not None and choice.drop_missing
        self._lines = array("q")
        self._missing = array("q")
        self._last_row: list[str] = []
        self._comments: list[int] = []
        self._long_cells: list[int] = []
        self._others = Others()
        self._seen: dict[Mark, str] = {}

    def place(self, row: int, column: int) -> str:
        return f"line {self._lines[row]}, column {title(self._layout.names, self._columns[column])}"

    def read(self, text: bytes, offset: int, most: int, decimal: str | None) -> TableCells:
        """The cells, from at most `most` lines. The line at the layout's start is at `offset` in the text."""
        shape = most, len(self._columns)
        signs, digits, exponents, marks = (
            np.empty(shape, t) for t in (np.int8, np.uint64, np.int16, np.int8)
        )
        done = 0
        for batch in self._batches(text, offset):
            rows = slice(done, len(self._lines))
            part, marks[rows] = self._parse(batch, done)
            signs[rows], digits[rows], exponents[rows] = part.signs, part.digits, part.exponents
            done = rows.stop
        if not done:
            raise InputError(
                f"line {self._layout.header} is taken for the header, and there are no rows under it"
            )
        if self._comments:
            self._announce(f"skipped as comments: line {listing([str(n) for n in self._comments])}")
        if self._long_cells:
            lines = listing([str(n) for n in self._long_cells])
            self._announce(f"line {lines}: a quoted cell takes in lines that look like rows, and are none")
        cells = Cells(signs, digits, exponents, self._others.values)[:done]
        thousands = thousands_mark(self._seen, decimal, self._layout.dialect.delimiter, self._announce)
        if thousands in self._seen:
            grouped, other = marks[:done] == thousands.value, cells.exponents == OTHER
            cells.exponents[grouped & ~other] += 3
            for k in cells.digits[grouped & other].tolist():
                self._others.values[k] *= 1000
        self._refuse_summary(cells)
        missing = np.zeros(done, bool)
        missing[np.asarray(self._missing)] = True
        return TableCells(cells, missing, self._levels, self.place)

    def _set_aside(self, number: int, line: str) -> bool:
        dialect = self._layout.dialect
        if COMMENT.match(line):
            cells = cells_of(line, dialect)
            if is_overflow(cells, self._layout.model, dialect.delimiter):
                return False
            if self._may_start_with_level(cells):
                raise InputError(
                    f"line {number} may be a comment, or a row whose category starts with #: "
                    "remove the line, or put the category in quotes"
                )
            self._comments.append(number)
            return True
        return dialect.ruled and (number in self._layout.rules or bool(RULE.match(line)))

    def _may_start_with_level(self, cells: list[str]) -> bool:
        model = self._layout.model
        is_full = len(cells) == len(model.cells) and any(map(looks_numeric, cells[1:]))
        return is_full and 0 in self._roles.categorical and self._layout.dialect.delimiter != " "

    def _batches(self, text: bytes, offset: int) -> Iterator[Batch]:
        layout, start = self._layout, self._layout.start
        may_be_plain = not (layout.dialect.ruled or layout.dialect.margin or layout.blank_columns)
        for block in blocks(text, offset):
            count = block.count(b"\n") + (not block.endswith(b"\n"))
            batch = None
            if may_be_plain:
                batch = plain_batch(block, layout.dialect.delimiter, len(layout.names), self._columns)
            if batch:
                self._lines.frombytes(np.arange(start, start + count, dtype=np.int64).tobytes())
                self._last_row = cells_of(block.rstrip(b"\n").rpartition(b"\n")[2].decode(), layout.dialect)
                yield batch
            else:
                parts = filter(None, self._row_by_row(block, start))
                yield from (Batch.of(texts, len(self._columns)) for texts in parts)
            start += count

    def _row_by_row(self, block: bytes, start: int) -> Iterator[list[str]]:
        """Yield the chosen cells of some rows at a time, one row after another."""
        layout, columns = self._layout, self._columns
        width, blank, probe = len(layout.names), layout.blank_columns, columns[0]
        every_column = columns == list(range(width))
        batch: list[str] = []
        last = self._last_row
        for number, end, row in records(numbered_lines(block, start), layout.dialect, self._set_aside):
            if end > number and holds_rows(row, layout.dialect):
                self._long_cells.append(number)
            if len(row) != width or not row[probe].strip() or (blank and any(row[j] for j in blank)):
                if not "".join(row).strip():
                    continue
                if fault := self._misfit(row):
                    # An earlier fault is reported first.
                    yield batch
                    raise InputError(f"line {number}{fault}")
                row = (row + [""] * width)[:width]
            last = row
            self._lines.append(number)
            batch += row if every_column else map(row.__getitem__, columns)
            if len(batch) >= BATCH_CELLS:
                yield batch
                batch = []
        self._last_row = last
        yield batch

    def _misfit(self, row: list[str]) -> str | None:
        """Say where and why the row does not fit the columns, if it does not."""
        names, blank = self._layout.names, self._layout.blank_columns
        width = max(j + 1 for j in range(len(names)) if j not in blank)
        filled = [j for j, cell in enumerate(row) if cell.strip()]
        if len(row) < width:
            return f", column {title(names, len(row))}: {self._wrong_count(len(row), width)}"
        if filled[-1] >= width:
            return f", column {width + 1}: {self._wrong_count(filled[-1] + 1, width)}"
        stray = [j for j in filled if j in blank]
        return f", column {stray[0] + 1}: a value stands in a column that is empty above" if stray else None

    def _wrong_count(self, found: int, width: int) -> str:
        header, delimiter = self._layout.header, self._layout.dialect.delimiter
        model = "the table" if header is None else f"the header on line {header}"
        signs = next((f"{name}s" for name, sign in DELIMITERS.items() if sign == delimiter), repr(delimiter))
        cells = f"{found} cells" if found > 1 else f"{found} cell"
        return f"split at {signs}, the row has {cells}, but {model} has {width}"

    def _parse(self, batch: Batch, offset: int) -> tuple[Cells, Array]:
        width = len(self._columns)
        codes = {k: self._level_codes(batch.texts, k, offset) for k in self._levels}
        cells, marks = batch.scan()
        for k, column in codes.items():
            cells.signs[:, k], cells.digits[:, k], cells.exponents[:, k], marks[:, k] = 1, column, 0, 0
        if (cells.exponents == OTHER).any():
            read_truths(cells, batch.texts)
        for position in np.flatnonzero(cells.exponents == OTHER).tolist():
            i, k = divmod(position, width)
            try:
                value, marks[i, k] = self._read_cell(batch.texts[position])
                cells.digits[i, k] = self._others.add(value, k)
            except InputError as error:
                self._drop_or_refuse(error, batch.texts[i * width : (i + 1) * width], offset + i, k)
                cells.digits[i, k] = cells.exponents[i, k] = marks[i, k] = 0
        new = [mark for mark in Mark if mark and mark not in self._seen and (marks == mark.value).any()]
        for position, mark in sorted((int((marks == mark.value).argmax()), mark) for mark in new):
            i, k = divmod(position, width)
            self._seen[mark] = f"{self.place(offset + i, k)}: {shorten(batch.texts[position].strip())!r}"
        return cells, marks

    def _read_cell(self, cell: str) -> tuple[Scalar, Mark]:
        found = read_cell(cell)
        # Under a header, a row that has lost a gap is too short, and is refused for that.
        layout = self._layout
        if layout.dialect.delimiter == " " and layout.header is None and may_have_run_together(cell):
            raise InputError(
                f"{shorten(cell)!r} may be numbers that ran together: "
                "part them, or put a difference in brackets"
            )
        return found

    def _level_codes(self, cells: list[str], k: int, offset: int) -> list[int]:
        width = len(self._columns)
        texts = list(map(str.strip, cells[k::width]))
        for i, text in enumerate(() if MISSING_LEVELS.isdisjoint(texts) else texts):
            if text in MISSING_LEVELS:
                cause = f"{text!r} marks a missing value" if text else "the cell is empty"
                self._drop_or_refuse(MissingValue(cause), cells[i * width : (i + 1) * width], offset + i, k)
        return self._levels[k].codes(texts)

    def _drop_or_refuse(self, error: InputError, texts: list[str], row: int, k: int) -> None:
        """Deal with a bad cell in the k-th chosen column. `texts` are the chosen cells of its row."""
        if isinstance(error, MissingValue) and self._drop_missing:
            self._missing.append(row)
            return
        advice = ""
        if isinstance(error, MissingValue) and self._choice:
            advice = _NO_ROW if self._is_words(texts) else missing_advice()
        elif isinstance(error, TextCell):
            advice = self._text_advice(texts, row, k)
        raise type(error)(f"{self.place(row, k)}: {error}{advice}") from None

    def _text_advice(self, texts: list[str], row: int, k: int) -> str:
        """Advise on a cell of text. An option is named only if the line reads as if it would help."""
        layout, cell, j = self._layout, texts[k], self._columns[k]
        if self._choice is None:
            return ""
        if row == 0 and j in layout.model.numbers and looks_like_name(cell) and not layout.first_row.is_row:
            if layout.header is None:
                return f". If this line is no row, and names the columns, give {option('header', True)}"
            if all(map(looks_like_name, layout.first_row.filled)):
                skip = option("skip", self._lines[0] - 1)
                return f". If this line is the header, and line {layout.header} a title, give {skip}"
        if j in layout.model.numbers and self._is_words(texts):
            return _NO_ROW
        return category_advice(layout.names, j, self._roles, self._choice)

    def _is_words(self, texts: list[str]) -> bool:
        """Tell whether a row has no number, and a word in place of one, as a footnote or units have."""
        numeric = [text for k, text in enumerate(texts) if k not in self._levels]
        return any(map(looks_like_name, numeric)) and not any(map(looks_numeric, numeric))

    def _refuse_summary(self, cells: Cells) -> None:
        """A last row that is called a total or a mean, and is one, would count every row twice."""
        is_total, is_mean = (any(map(name.fullmatch, self._last_row)) for name in (_TOTAL, _MEAN))
        if len(cells) < 3 or not (is_total or is_mean):
            return
        *labels, last = cells[:, len(self._roles.features)].floats().tolist()
        if is_total and math.isclose(sum(labels), last, rel_tol=1e-6):
            raise InputError(f"line {self._lines[-1]} is the total of the rows above it: remove it")
        # A mean is mostly rounded. "Average" may also be a level among "Good" and "Poor".
        is_mean = is_mean and not any(_MEAN.fullmatch(self._last_row[j]) for j in self._roles.categorical)
        if is_mean and math.isclose(sum(labels) / len(labels), last, rel_tol=1e-3):
            raise InputError(f"line {self._lines[-1]} is the mean of the rows above it: remove it")
