"""Lines of text as records of cells, and the delimiter that parts them."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from riskratio.errors import InputError, LimitError
from riskratio.exact.text import shorten
from riskratio.tables.cells import looks_boolean, looks_foreign, looks_like_name, looks_missing, looks_numeric
from riskratio.tables.limits import MAX_CELL_LENGTH, MAX_COLUMNS

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " "}

# Not #N/A, which is a cell, nor #12, which may name a row. Code fences come with a pasted table.
COMMENT = re.compile(r"\s*(#(\s|#|$)|```)")
# A drawn line, as Markdown has under its header.
RULE = re.compile(r"(?=.*(?:---|===|:-|-:|\+[-=]|──|━━|══))[-=+:|,;\s─-╿]++$")
_GARBLED = re.compile(r"[\W_]*+[0-9](?:[\W_0-9]|(?<=[0-9.])[eE])*+")
# The csv module would read "2"3 as 23.
_GLUED = re.compile(r'"[-+]?[0-9.]++"[0-9.eE]+')
# R prints a matrix with rows named [1,], [2,] and so on.
_R_MATRIX_ROW = re.compile(r" *\[[0-9]+,\] ")


@dataclass(frozen=True)
class Dialect:
    """A space stands for any run of blanks. A table that is `ruled` may also have a bar at each side.

    If row labels hold blanks, `margin` is the width of the labels and the first column of values together.
    """

    delimiter: str
    ruled: bool = False
    margin: int = 0

    def with_joined_label(self, line: str) -> str:
        """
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


def lines_of(text: bytes) -> Iterator[str]:
    return io.TextIOWrapper(io.BytesIO(text), encoding="utf-8")


def records(
    lines: Iterable[str], dialect: Dialect, start: int, set_aside: Callable[[int, str], bool]
) -> Iterator[tuple[int, list[str]]]:
    """The cells of each record, with the number of its first line.

    `set_aside` sees each line that may be a comment or a rule, and says whether to pass over it.
    It never sees one that lies inside a quoted cell.
    """

    def screened() -> Iterator[str]:
        ruled = dialect.ruled
        for at, line in enumerate(lines, start):
            if (ruled or line[0] in "#` \t") and at == number and set_aside(at, line):
                line = "\n"
            elif '"' in line and (glued := _GLUED.search(line)):
                raise InputError(f"line {at}: {shorten(glued[0])} goes on after its closing quote")
            yield line

    number = start
    reader = csv.reader(dialect.trimmed(screened()), delimiter=dialect.delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            following = start + reader.line_num
            if following > number + 1 or (cells and "\n" in cells[-1]):
                _check_quotes(number, cells, dialect)
            yield number, cells
            number = following
    except csv.Error:
        raise LimitError(
            f"line {number}: a cell has more than {MAX_CELL_LENGTH:,} characters, the limit, or an open quote"
        ) from None


def _check_quotes(number: int, cells: list[str], dialect: Dialect) -> None:
    """A quote left open in a column that nobody reads would swallow the rows below it."""
    for cell in cells:
        for line in cell.split("\n")[1:]:
            parts = line.split(dialect.delimiter)
            if len(parts) >= max(len(cells), 2) and any(map(looks_numeric, parts)):
                raise InputError(f"line {number}: a quote is left open, and takes in the rows below")
    if dialect.delimiter == " " or (dialect.delimiter == "|" and dialect.ruled):
        raise InputError(f"line {number}: a quote is left open")


def cells_of(line: str, dialect: Dialect) -> list[str]:
    """The cells of one line on its own, as in a comment, where a quote need not be closed."""
    trimmed = dialect.trimmed([line[:MAX_CELL_LENGTH].rstrip("\n")])
    return next(csv.reader(trimmed, delimiter=dialect.delimiter, skipinitialspace=True), [])


@dataclass(frozen=True)
class HeadLine:
    """A record near the top of a file. `numbers` are the positions of its cells that look like numbers."""

    number: int
    text: str
    cells: list[str]
    comment: bool
    numbers: tuple[int, ...]
    # Shown to be a row by the rows around it.
    is_row: bool = False

    @cached_property
    def filled(self) -> list[str]:
        return [cell.strip() for cell in self.cells if cell.strip()]

    @cached_property
    def width(self) -> int:
        return max((j + 1 for j, cell in enumerate(self.cells) if cell.strip()), default=0)

    @property
    def all_numbers(self) -> bool:
        return len(self.numbers) >= max(len(self.filled), 2)

    @cached_property
    def is_text(self) -> bool:
        if self.comment:
            return True
        values = self.numbers or any(map(looks_foreign, self.filled)) or all(map(looks_missing, self.filled))
        return not (self.is_row or values or self.garbled)

    @property
    def garbled(self) -> bool:
        """Digits and no word: a row, however badly it is written."""
        return bool(_GARBLED.fullmatch("".join(self.cells)))


def split_head(
    head: Sequence[str], dialect: Dialect, start: int, rules: Sequence[int] = ()
) -> list[HeadLine]:
    """The first lines of a file, less the empty ones and the `rules`."""
    comments = {}

    def set_aside(number: int, line: str) -> bool:
        if COMMENT.match(line):
            comments[number] = cells_of(line, dialect)
        return number in comments or number in rules

    found = [(n, comments.get(n, cells)) for n, cells in records(head, dialect, start, set_aside)]
    found = [(number, cells) for number, cells in found if "".join(cells).strip()]
    booleans = {n: _positions(looks_boolean, cells) for n, cells in found if n not in comments}
    counts = Counter(j for positions in booleans.values() for j in positions)

    def may_be_header(number: int, cells: list[str]) -> bool:
        if any(map(looks_like_name, cells)):
            return True
        first, *rest = [n for n, other in found if len(other) == len(cells) and n not in comments]
        is_top = number == first and bool(rest)
        is_apart = all(counts[j] == 1 for j in booleans[number]) and not any(map(looks_numeric, cells))
        return is_top and is_apart and len(set(cells)) == len(cells)

    def numbers(number: int, cells: list[str]) -> tuple[int, ...]:
        if number in comments:
            return ()
        truths = booleans[number]
        # A column that holds no other truth value may be named True, as in True,Predicted or False,True.
        if any(counts[j] == 1 for j in truths) and may_be_header(number, cells):
            truths = [j for j in truths if counts[j] > 1]
        return tuple(sorted(_positions(looks_numeric, cells) + truths))

    return [HeadLine(n, head[n - start], cells, n in comments, numbers(n, cells)) for n, cells in found]


def _positions(test: Callable[[str], bool], cells: list[str]) -> list[int]:
    return [j for j, cell in enumerate(cells[: MAX_COLUMNS + 1]) if test(cell)]


def guess_delimiter(head: Sequence[str], rules: Sequence[int]) -> str:
    """`rules` count the lines of `head` from 0."""

    def score(delimiter: str) -> tuple[int, int, int]:
        lines: list[HeadLine] = []
        if delimiter == " " or any(delimiter in line for line in head):
            dialect = Dialect(delimiter, bool(rules))
            # A fault under a wrong delimiter means nothing, and under the right one it is met again.
            lines = [line for line in _sound_lines(head, dialect, rules) if len(line.cells) > 1]
        return sum(line.all_numbers for line in lines), sum(bool(line.numbers) for line in lines), len(lines)

    if any(map(_R_MATRIX_ROW.match, head)):
        return " "
    if any("|" in head[k] for k in rules):
        return "|"
    scores = {delimiter: score(delimiter) for delimiter in "\t;,| "}
    best = max("\t;,|", key=scores.__getitem__)
    (full, partial, split), (spaced_full, spaced_partial, _) = scores[best], scores[" "]
    # Commas between spaced numbers are decimal marks, but a tab or a semicolon is never part of a number.
    spaced = spaced_full > (full if best == "," else partial) or (spaced_partial > split and not partial)
    return best if split and not spaced else " "


def _sound_lines(head: Sequence[str], dialect: Dialect, rules: Sequence[int]) -> list[HeadLine]:
    """The lines above the first that cannot be split."""
    last = 0
    with suppress(InputError):
        for number, _ in records(head, dialect, 0, lambda _, line: bool(COMMENT.match(line))):
            last = number
        return split_head(head, dialect, 0, rules)
    with suppress(InputError):
        return split_head(head[: last + 1], dialect, 0, rules)
    return []
