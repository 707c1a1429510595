"""Lines of text as records of cells."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from riskratio.errors import InputError, LimitError
from riskratio.exact.numbers.text import shorten
from riskratio.tables.cells import looks_numeric
from riskratio.tables.limits import MAX_CELL_LENGTH

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " "}

# Not #N/A, which is a cell, nor #12, which may name a row. Code fences come with a pasted table.
COMMENT = re.compile(r"\s*(#(\s|#|$)|```)")
# A drawn line, as Markdown has under its header.
RULE = re.compile(r"(?=.*(?:---|===|:-|-:|\+[-=]|──|━━|══))[-=+:|,;\s─-╿]++$")
# The csv module would read "2"3 as 23.
_GLUED = re.compile(r'"[-+]?[0-9.]++"[0-9.eE]+')
_EMPTY_LINES = re.compile(rb"\n+")
# The rest of a quoted cell, and the start of one under any of the usual delimiters.
_REST_OF_CELL = re.compile(r'(?:[^"]|"")*+"')
_OPENING = re.compile(r'(?:^|[,;\t|:]) *+"')


@dataclass(frozen=True)
class Dialect:
    """A space stands for any run of blanks. A table that is `ruled` may also have a bar at each side.

    If row labels hold blanks, `margin` is the width of the labels and the first column of values together.
    """

    delimiter: str
    ruled: bool = False
    margin: int = 0

    def with_joined_label(self, line: str) -> str:
        """Make one word of a row label that holds blanks.

        >>> Dialect(" ", margin=13).with_joined_label("Fiat 128 32.4  4")
        'Fiat_128 32.4  4'
        """
        ends_at_margin = line[self.margin - 1 : self.margin].strip() and not line[self.margin :][:1].strip()
        if line[:1] == " " or not ends_at_margin:
            return line
        label = line[: self.margin].rpartition(" ")[0].rstrip()
        return label.replace(" ", "_") + line[len(label) :]

    def trimmed(self, lines: Iterable[str]) -> Iterable[str]:
        if self.margin:
            lines = map(self.with_joined_label, lines)
        if self.delimiter == " ":
            return (line.replace("\t", " ").strip(" \n") for line in lines)
        if self.delimiter == "|" and self.ruled:
            return (line.strip().removeprefix("|").removesuffix("|").replace("\\|", "¦") for line in lines)
        return lines


def numbered_lines(text: bytes, first: int = 1) -> Iterator[tuple[int, str]]:
    """Yield each line that is not empty, with its number."""
    stream = io.BytesIO(text)
    number = first
    for line in stream:
        if line != b"\n":
            yield number, line.decode()
        elif gap := _EMPTY_LINES.match(text, stream.tell()):
            # A sheet may have a million empty rows between two others.
            stream.seek(gap.end())
            number += gap.end() - gap.start()
        number += 1


def ends_in_quotes(line: str, starts_in_quotes: bool) -> bool:
    """Tell whether a quoted cell goes on after this line, while the delimiter is not yet known."""
    if not starts_in_quotes and COMMENT.match(line):
        return False
    position, inside = 0, starts_in_quotes
    while found := _REST_OF_CELL.match(line, position) if inside else _OPENING.search(line, position):
        position, inside = found.end(), not inside
    return inside


def records(
    lines: Iterable[tuple[int, str]], dialect: Dialect, set_aside: Callable[[int, str], bool]
) -> Iterator[tuple[int, int, list[str]]]:
    """Yield the numbers of each record's first and last line, and its cells.

    `set_aside` sees each line that may be a comment or a rule, and says whether to pass over it.
    It never sees one that lies inside a quoted cell.
    """
    first = last = 0
    pending: list[str] = []

    def screened() -> Iterator[str]:
        nonlocal first, last
        ruled = dialect.ruled
        for last, line in lines:
            if not pending:
                if (ruled or line[0] in "#` \t") and set_aside(last, line):
                    continue
                first = last
            pending.append(line)
            yield line

    try:
        for cells in csv.reader(
            dialect.trimmed(screened()), delimiter=dialect.delimiter, skipinitialspace=True
        ):
            if '"' in pending[0]:
                _check_quotes(first, pending, cells, dialect)
            yield first, last, cells
            pending.clear()
    except csv.Error:
        raise LimitError(
            f"line {first}: a cell has more than {MAX_CELL_LENGTH:,} characters, the limit, or an open quote"
        ) from None


def _check_quotes(number: int, lines: list[str], cells: list[str], dialect: Dialect) -> None:
    """Refuse a record that is not valid CSV, where a lenient reading would lose rows or join digits."""
    spans_lines = len(lines) > 1 or "\n" in cells[-1]
    if spans_lines and (dialect.delimiter == " " or (dialect.delimiter == "|" and dialect.ruled)):
        raise InputError(f"line {number}: a quote is left open")
    glued = _GLUED.search("".join(lines))
    if not (glued or spans_lines) or _is_valid(lines, dialect):
        return
    if spans_lines and holds_rows(cells, dialect):
        raise InputError(f"line {number}: a quote is left open, and takes in the rows below")
    if glued:
        raise InputError(f"line {number}: {shorten(glued[0])} goes on after its closing quote")


def _is_valid(lines: list[str], dialect: Dialect) -> bool:
    try:
        next(
            csv.reader(
                dialect.trimmed(lines), delimiter=dialect.delimiter, skipinitialspace=True, strict=True
            )
        )
    except csv.Error:
        return False
    return True


def holds_rows(cells: list[str], dialect: Dialect) -> bool:
    """Tell whether a cell has further lines that look like rows of the table."""
    inner = (line.split(dialect.delimiter) for cell in cells for line in cell.split("\n")[1:])
    return any(len(parts) >= max(len(cells), 2) and any(map(looks_numeric, parts)) for parts in inner)


def cells_of(line: str, dialect: Dialect) -> list[str]:
    """Split one line on its own, as in a comment, where a quote need not be closed."""
    trimmed = dialect.trimmed([line[:MAX_CELL_LENGTH].rstrip("\n")])
    return next(csv.reader(trimmed, delimiter=dialect.delimiter, skipinitialspace=True), [])
