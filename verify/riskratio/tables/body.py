"""The rows under the header, as exact cells."""

import re
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from riskratio.errors import InputError
from riskratio.exact.text import shorten
from riskratio.regression.bulk_cells import OTHER, Array, Cells
from riskratio.tables.cells import Mark, looks_missing, looks_numeric, read_cell
from riskratio.tables.columns import listing, title
from riskratio.tables.layout import COMMENT, DELIMITERS, Layout, records
from riskratio.tables.limits import Others
from riskratio.tables.marks import thousands_mark
from riskratio.tables.numerals import scan

# The arrays of one batch stay in the processor's cache.
_BATCH_CELLS = 16_384
# The csv module would read "2"3 as 23.
_GLUED = re.compile(r'"[-+]?[0-9.]++"[0-9.eE]+')


class Body:
    """Reads the chosen columns of every row. A row that is not empty or a comment is kept or refused."""

    def __init__(self, layout: Layout, columns: Sequence[int], announce: Callable[[str], None]) -> None:
        self._layout, self._columns, self._announce = layout, list(columns), announce
        self._lines = array("L")
        self._first_row: list[str] = []
        self._comments: list[int] = []
        self._others = Others()
        self._seen: dict[Mark, str] = {}

    def place(self, row: int, column: int) -> str:
        return f"line {self._lines[row]}, column {title(self._layout.names, self._columns[column])}"

    def read(self, lines: Iterable[str], most: int, decimal: str | None) -> Cells:
        """The cells, from at most `most` lines that begin at the layout's start."""
        shape = most, len(self._columns)
        signs, digits, exponents, marks = (
            np.empty(shape, t) for t in (np.int8, np.uint64, np.int16, np.int8)
        )
        done = 0
        for batch in self._batches(lines):
            rows = slice(done, len(self._lines))
            part, marks[rows] = self._parse(batch, done)
            signs[rows], digits[rows], exponents[rows] = part.signs, part.digits, part.exponents
            done = rows.stop
        if not done:
            raise InputError(
                f"line {self._layout.start} is taken for the header, and there are no rows under it"
            )
        if self._comments:
            self._announce(f"skipped as comments: line {listing([str(n) for n in self._comments])}")
        cells = Cells(signs, digits, exponents, self._others.values)[:done]
        thousands = thousands_mark(self._seen, decimal, self._layout.delimiter, self._announce)
        if thousands in self._seen:
            grouped, other = marks[:done] == thousands.value, cells.exponents == OTHER
            cells.exponents[grouped & ~other] += 3
            for k in cells.digits[grouped & other].tolist():
                self._others.values[k] *= 1000
        return cells

    def _uncommented(self, lines: Iterable[str]) -> Iterator[str]:
        for number, line in enumerate(lines, self._layout.start):
            if line[0] in "#` \t" and COMMENT.match(line) and number != self._layout.header:
                self._comments.append(number)
                line = "\n"
            elif '"' in line and (glued := _GLUED.search(line)):
                raise InputError(f"line {number}: {shorten(glued[0])} goes on after its closing quote")
            yield line

    def _batches(self, lines: Iterable[str]) -> Iterator[list[str]]:
        """The chosen cells of some rows, one row after another."""
        layout, columns = self._layout, self._columns
        width, blank, probe = len(layout.names), layout.blank_columns, columns[0]
        every_column = columns == list(range(width))
        rows = records(self._uncommented(lines), layout.delimiter, layout.start)
        if layout.header is not None:
            next(rows)
        batch: list[str] = []
        for number, row in rows:
            if len(row) != width or not row[probe].strip() or (blank and any(row[j] for j in blank)):
                if not "".join(row).strip():
                    continue
                if fault := self._misfit(row):
                    # An earlier fault is reported first.
                    yield from [batch] if batch else []
                    raise InputError(f"line {number}{fault}")
                row = (row + [""] * width)[:width]
            self._first_row = self._first_row or row
            self._lines.append(number)
            batch += row if every_column else map(row.__getitem__, columns)
            if len(batch) >= _BATCH_CELLS:
                yield batch
                batch = []
        yield from [batch] if batch else []

    def _misfit(self, row: list[str]) -> str | None:
        names, blank = self._layout.names, self._layout.blank_columns
        width = max(j + 1 for j in range(len(names)) if j not in blank)
        filled = [j for j, cell in enumerate(row) if cell.strip()]
        if len(row) < width or filled[-1] >= width:
            found = len(row) if len(row) < width else filled[-1] + 1
            model = (
                "the table" if self._layout.header is None else f"the header on line {self._layout.header}"
            )
            column = title(names, found) if found < width else width + 1
            delimiter = self._layout.delimiter
            name = next(
                (f"{name}s" for name, sign in DELIMITERS.items() if sign == delimiter), repr(delimiter)
            )
            cells = f"{found} cell{'s' * (found > 1)}"
            return f", column {column}: split at {name}, the row has {cells}, but {model} has {width}"
        stray = [j for j in filled if j in blank]
        return f", column {stray[0] + 1}: a value stands in a column that is empty above" if stray else None

    def _parse(self, batch: list[str], offset: int) -> tuple[Cells, Array]:
        width = len(self._columns)
        cells, marks = scan("\0".join(batch).encode(), width)
        for position in np.flatnonzero(cells.exponents == OTHER).tolist():
            i, k = divmod(position, width)
            try:
                value, marks[i, k] = read_cell(batch[position])
                cells.digits[i, k] = self._others.add(value, k)
            except InputError as error:
                hint = self._hint(batch[position]) if offset + i == 0 and type(error) is InputError else ""
                raise type(error)(f"{self.place(offset + i, k)}: {error}{hint}") from None
        new = [mark for mark in Mark if mark and mark not in self._seen and (marks == mark.value).any()]
        for position, mark in sorted((int((marks == mark.value).argmax()), mark) for mark in new):
            i, k = divmod(position, width)
            self._seen[mark] = f"{self.place(offset + i, k)}: {shorten(batch[position].strip())!r}"
        return cells, marks

    def _hint(self, cell: str) -> str:
        if self._layout.header is None:
            return ". If this line names the columns, give --header; if it is a title, --skip"
        if not any(map(looks_numeric, self._first_row)):
            return f". To take this line for the header, give --skip {self._lines[0] - 1}"
        is_text = any(map(str.isalpha, cell)) and not looks_missing(cell) and not looks_numeric(cell)
        advice = ". To leave a column out, name the label with --label and the features with --features"
        return advice if is_text else ""
