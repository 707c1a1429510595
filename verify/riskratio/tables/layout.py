"""What the top of a file shows: the delimiter, the titles, the header, and where the data starts."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from riskratio.errors import InputError, LimitError
from riskratio.tables.cells import looks_missing, looks_numeric
from riskratio.tables.limits import MAX_CELL_LENGTH, MAX_COLUMNS

# Not #N/A, which is a cell, nor #12, which may name a row. Code fences come with a pasted table.
COMMENT = re.compile(r"\s*(#(\s|#|$)|```)")
_GARBLED = re.compile(r"[\W_]*+[0-9](?:[\W_0-9]|(?<=[0-9.])[eE])*+")
_EXCEL_DELIMITER = re.compile(r'"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)


DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " "}


def records(lines: Iterable[str], delimiter: str, start: int) -> Iterator[tuple[int, list[str]]]:
    """The cells of each row, with the number of its first line. A space stands for any run of blanks."""
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip(" \n") for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number = start
    try:
        for cells in reader:
            following = start + reader.line_num
            if following > number + 1 or (cells and "\n" in cells[-1]):
                _check_quotes(number, cells, delimiter)
            yield number, cells
            number = following
    except csv.Error:
        raise LimitError(
            f"line {number}: a cell has more than {MAX_CELL_LENGTH:,} characters, the limit, or an open quote"
        ) from None


def _check_quotes(number: int, cells: list[str], delimiter: str) -> None:
    """A quote left open in a column that nobody reads would swallow the rows below it."""
    for cell in cells:
        for line in cell.split("\n")[1:]:
            parts = line.split(delimiter)
            if len(parts) >= max(len(cells), 2) and any(map(looks_numeric, parts)):
                raise InputError(f"line {number}: a quote is left open, and takes in the rows below")
    if delimiter == " ":
        raise InputError(f"line {number}: a quote is left open")


@dataclass(frozen=True)
class Layout:
    """`names` has one entry for each column, empty where the header gives none. Lines count from 1."""

    delimiter: str
    titles: list[int]
    header: int | None
    start: int
    names: list[str]
    blank_columns: frozenset[int]


@dataclass(frozen=True)
class _Line:
    number: int
    text: str
    cells: list[str]

    @cached_property
    def comment(self) -> bool:
        return bool(COMMENT.match(self.text))

    @cached_property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell.strip()]

    @cached_property
    def width(self) -> int:
        return max((j + 1 for j, cell in enumerate(self.cells) if cell.strip()), default=0)

    @cached_property
    def numbers(self) -> tuple[int, ...]:
        cells = () if self.comment else self.cells[: MAX_COLUMNS + 1]
        return tuple(j for j, cell in enumerate(cells) if looks_numeric(cell))

    @property
    def all_numbers(self) -> bool:
        return len(self.numbers) >= max(len(self.filled), 2)

    @property
    def is_text(self) -> bool:
        return self.comment or not (self.numbers or self.garbled or all(map(looks_missing, self.filled)))

    @property
    def garbled(self) -> bool:
        """Digits and no word: a row, however badly it is written."""
        return bool(_GARBLED.fullmatch("".join(self.cells).replace("sqrt", "")))


def _split(head: Sequence[str], delimiter: str, start: int) -> Iterator[_Line]:
    for number, cells in records(head, delimiter, start):
        if "".join(cells).strip():
            yield _Line(number, head[number - start], cells)


def _guess_delimiter(head: Sequence[str]) -> str:
    def score(delimiter: str) -> tuple[int, int, int]:
        lines: list[_Line] = []
        if delimiter == " " or any(delimiter in line for line in head):
            # A fault under a wrong delimiter means nothing, and under the right one it is met again.
            with suppress(InputError):
                lines.extend(line for line in _split(head, delimiter, 1) if len(line.cells) > 1)
        return sum(line.all_numbers for line in lines), sum(bool(line.numbers) for line in lines), len(lines)

    scores = {delimiter: score(delimiter) for delimiter in "\t;,| "}
    best = max("\t;,|", key=scores.__getitem__)
    (full, partial, split), (spaced_full, spaced_partial, _) = scores[best], scores[" "]
    # Commas between spaced numbers are decimal marks, but a tab or a semicolon is never part of a number.
    spaced = spaced_full > (full if best == "," else partial) or (spaced_partial > split and not partial)
    return best if split and not spaced else " "


def find_layout(head: Sequence[str], start: int, delimiter: str | None, header: bool | None) -> Layout:
    """The layout, from the first lines of the table. The first of them has the number `start`."""
    titles = []
    if head and (stated := _EXCEL_DELIMITER.fullmatch(head[0])) and stated[1] != '"':
        titles, head, start, delimiter = [start], head[1:], start + 1, delimiter or stated[1]
    delimiter = delimiter or _guess_delimiter(head)
    lines = list(_split(head, delimiter, start))
    if all(line.comment for line in lines):
        raise InputError("there are no rows")

    model = _first_plain_row(lines, delimiter)
    above = [line for line in lines if line.number < model.number]
    top = _header(above, model, delimiter)
    if top is None or header is False:
        first = top if top and not top.comment else _first_row(above, model, delimiter)
        top = first if header or (header is None and first.is_text) else None
    else:
        first = top
    body = [line for line in lines if line.number >= first.number and line is not top and not line.comment]
    names = _names(top, model, delimiter) if top else [""] * len(model.cells)
    used = {j for line in body for j, cell in enumerate(line.cells) if cell.strip()}
    return Layout(
        delimiter,
        titles + [line.number for line in lines if line.number < first.number],
        top.number if top else None,
        first.number,
        names,
        frozenset(j for j, name in enumerate(names) if not name and j not in used),
    )


def _first_plain_row(lines: list[_Line], delimiter: str) -> _Line:
    """The first line that is surely data: all numbers or, beside columns of text, of the commonest form."""
    model = next((line for line in lines if line.all_numbers), None)
    if model is None:
        forms = Counter((line.width, line.numbers) for line in reversed(lines) if line.numbers)
        if not forms:
            return max((line for line in lines if not line.comment), key=lambda line: line.width)
        ((form, _),) = forms.most_common(1)
        model = next(line for line in lines if (line.width, line.numbers) == form)
    if delimiter == " ":
        return model
    # A row with a bad cell must not pass for a title.
    return next(
        line for line in lines if line is model or (len(line.cells) == len(model.cells) and 0 in line.numbers)
    )


def _names(line: _Line, model: _Line, delimiter: str) -> list[str]:
    names = [" ".join(cell.split()).removeprefix("'") for cell in line.cells]
    if names[0].startswith("#") and names[0] != "#":
        names[0] = names[0].lstrip("# ")
    # As in "# x y" or "Data: x y".
    if delimiter == " " and (names[0] == "#" or (names[0].endswith(":") and len(names) == model.width + 1)):
        names = names[1:] or [""]
    # R quotes the name of each row, and gives their column no cell in the header.
    if len(names) == len(model.cells) - 1 > 1 and line.text[0] == model.text[0] == '"':
        names.insert(0, "")
    return names


def _header(above: list[_Line], model: _Line, delimiter: str) -> _Line | None:
    """A line of text with a name over each cell of the data. The first may lack one, as an index does."""

    def fits(line: _Line) -> bool:
        names = _names(line, model, delimiter)
        if delimiter == " " and len(names) != model.width:
            return False
        return (
            line.is_text
            and not any(map(looks_numeric, names) if line.comment else ())
            and len(line.filled) >= min(2, len(model.filled))
            and len(names) >= model.width
            and not any(names[len(model.cells) :])
            and all(names[j] for j in range(1, model.width) if model.cells[j].strip())
        )

    def is_prose(line: _Line, below: _Line) -> bool:
        return delimiter == " " or (f"{delimiter} " in line.text and f"{delimiter} " not in below.text)

    fitting = [line for line in above if fits(line)]
    if plain := [line for line in fitting if not line.comment]:
        # Of two such lines that touch, the lower is a row of text or of units, and must be reported.
        top = plain.pop()
        while plain and plain[-1].number == top.number - 1 and not is_prose(plain[-1], top):
            top = plain.pop()
        return top
    return above[-1] if fitting and fitting[-1] is above[-1] else None


def _first_row(above: list[_Line], model: _Line, delimiter: str) -> _Line:
    """Where the titles end if no header fits: at a row with a bad cell, or a header of the wrong width."""
    first = model
    for line in reversed(above):
        if line.comment:
            continue
        touches = line.number == first.number - 1
        if line.is_text:
            if touches and len(line.filled) > 1 and delimiter != " " and not first.is_text:
                first = line
        elif (
            line.garbled
            or looks_numeric(line.filled[0])
            or line.width == model.width
            or (touches and delimiter != " ")
        ):
            first = line
    return first
