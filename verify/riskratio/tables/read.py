"""Tables as people save them, read exactly. docs/tables.md has the rules."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from riskratio.errors import InputError, LimitError, located
from riskratio.exact.scalars import Matrix
from riskratio.exact.text import shorten
from riskratio.regression.bulk_cells import Cells
from riskratio.tables.body import Body
from riskratio.tables.columns import (
    INTERCEPT,
    Column,
    NamedDataset,
    assign_roles,
    build,
    find_columns,
    listing,
    title,
)
from riskratio.tables.layout import DELIMITERS, Layout, find_layout
from riskratio.tables.limits import MAX_CELL_LENGTH, MAX_COLUMNS, MAX_ROWS, check_shape
from riskratio.tables.source import read_bytes, to_utf8
from riskratio.tables.write import DECIMAL_WEIGHT, ROW, WEIGHT

_HEAD_LINES = 200
_HEAD_CHARACTERS = 100_000
_PIECE = re.compile(r"[,;|\t]| +")
_DECIMALS = {"point": ".", "comma": ",", ".": ".", ",": ","}


@dataclass(frozen=True)
class Vectors:
    """Rows with no label."""

    rows: Matrix
    notices: tuple[str, ...]


def read_table(
    source: str | Path,
    *,
    label: Column | None = None,
    features: Column | Sequence[Column] | None = None,
    mass: Column | None = None,
    intercept: bool = False,
    delimiter: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    skip: int = 0,
) -> NamedDataset:
    """The dataset in a file, or on standard input for `-`. An option left at None is found from the file.

    A column is given by its name, or else by its position from 1. The intercept is the first feature.
    """
    with _reading(source):
        file = _File(source, delimiter, decimal, header, encoding, skip)
        names, usable = file.layout.names, file.usable_columns()
        if names[0] == ROW and names[-2:] == [WEIGHT, DECIMAL_WEIGHT]:
            usable, mass = usable[1:-2], WEIGHT if mass is None else mass
            file.notices.append(f"this is a saved selection: {ROW} and {DECIMAL_WEIGHT} are left out")
            # The options that made the selection may be given again.
            chosen = usable if features is None else find_columns(names, features)
            intercept = intercept and not any(names[j] == INTERCEPT for j in chosen)
        roles = assign_roles(names, usable, label=label, features=features, mass=mass, intercept=intercept)
        if file.layout.header is not None:
            masses = "" if roles.mass is None else f", and the mass is {title(names, roles.mass)}"
            file.notices.append(
                f"line {file.layout.header} is the header; the label is {title(names, roles.label)}{masses}"
            )
        cells, body = file.read(roles.columns)
        return replace(build(cells, roles, names, body.place), notices=tuple(file.notices))


def read_vectors(
    source: str | Path,
    *,
    columns: Column | Sequence[Column] | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    skip: int = 0,
) -> Vectors:
    """A table in which each row is a vector, read as `read_table` reads."""
    with _reading(source):
        file = _File(source, delimiter, decimal, header, encoding, skip)
        chosen = file.usable_columns() if columns is None else find_columns(file.layout.names, columns)
        if not chosen:
            raise InputError("there is no column to read")
        if file.layout.header is not None:
            file.notices.append(f"line {file.layout.header} is the header")
        return Vectors(tuple(file.read(chosen)[0].rows()), tuple(file.notices))


def source_name(source: str | Path) -> str:
    return "standard input" if str(source) == "-" else str(source)


@contextmanager
def _reading(source: str | Path) -> Iterator[None]:
    # The limit belongs to the whole process, so the caller gets theirs back.
    theirs = csv.field_size_limit(MAX_CELL_LENGTH)
    try:
        with located(source_name(source)):
            yield
    finally:
        csv.field_size_limit(theirs)


class _File:
    """The text of a table, and its layout."""

    def __init__(
        self,
        source: str | Path,
        delimiter: str | None,
        decimal: str | None,
        header: bool | None,
        encoding: str | None,
        skip: int,
    ) -> None:
        if delimiter is not None:
            delimiter = DELIMITERS.get(delimiter, delimiter).replace("\\t", "\t")
            if len(delimiter) != 1 or delimiter.isalnum() or delimiter in '"\r\n\0.+-':
                raise InputError(
                    f"{shorten(delimiter)!r} is no delimiter: give comma, semicolon, tab, space or one sign"
                )
        if decimal is not None and decimal not in _DECIMALS:
            raise InputError(f"{shorten(decimal)!r} is no decimal mark: give point or comma")
        if not 0 <= skip <= MAX_ROWS:
            raise InputError(f"the number of lines to skip must be from 0 to {MAX_ROWS:,}")
        self.notices: list[str] = []
        self._decimal = decimal and _DECIMALS[decimal]
        self._text = to_utf8(read_bytes(source), encoding, self.notices.append)
        lines = self._text.count(b"\n") + 1
        if b"\r" in self._text:
            lines += self._text.count(b"\r") - self._text.count(b"\r\n")
        if lines > MAX_ROWS + _HEAD_LINES:
            raise LimitError(f"there are {lines - 1:,} lines, past the limit of {MAX_ROWS:,} rows")
        self.layout: Layout = find_layout(self._head(skip), skip + 1, delimiter, header)
        self._most_rows = lines - self.layout.start + 1
        # A header and the empty line after the last line end are no rows.
        check_shape(max(self._most_rows - 2, 1), len(self.usable_columns()))
        self._announce_top()

    def _lines(self, start: int) -> Iterator[str]:
        return islice(io.TextIOWrapper(io.BytesIO(self._text), encoding="utf-8"), start - 1, None)

    def _head(self, skip: int) -> list[str]:
        head, count, size = [], 0, 0
        for line in self._lines(skip + 1):
            head.append(line)
            # No delimiter is known yet, so this refuses only what is far too wide under any.
            if len(line) > _HEAD_CHARACTERS and len(_PIECE.split(line, 50 * MAX_COLUMNS)) > 50 * MAX_COLUMNS:
                raise LimitError(f"line {skip + len(head)} is past the limit of {MAX_COLUMNS:,} columns")
            count += bool(line.strip(" ,;\t\n"))
            size += len(line)
            if count == _HEAD_LINES or (size > _HEAD_CHARACTERS and count >= 5):
                break
        return head

    def _announce_top(self) -> None:
        if titles := self.layout.titles:
            text = shorten(next(self._lines(titles[0])).strip())
            lines = f"line{'s' * (len(titles) > 1)} {listing([str(n) for n in titles], 6)}"
            self.notices.append(f"skipped above the table: {lines} ({text!r})")
        if self.layout.header is None:
            first = next(self._lines(self.layout.start)).strip().split(self.layout.delimiter)
            # This is how pandas saves columns that have no names.
            counts = first == [str(j) for j in range(len(first))]
            hint = "; give --header if it only numbers the columns" if counts else ""
            self.notices.append(f"there is no header: line {self.layout.start} is row 0{hint}")

    def _has_index(self) -> bool:
        names = self.layout.names
        return not names[0] and any(names) and 0 not in self.layout.blank_columns

    def usable_columns(self) -> list[int]:
        """All but the empty columns, and the nameless first one in which pandas and R save an index."""
        blank = self.layout.blank_columns
        return [j for j in range(self._has_index(), len(self.layout.names)) if j not in blank]

    def read(self, columns: list[int]) -> tuple[Cells, Body]:
        if self._has_index() and 0 not in columns:
            self.notices.append("column 1 has no name, so it is taken for an index and left out")
        body = Body(self.layout, columns, self.notices.append)
        return body.read(self._lines(self.layout.start), self._most_rows, self._decimal), body
