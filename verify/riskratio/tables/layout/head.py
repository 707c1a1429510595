"""The first lines of a text: their delimiter, their cells, and which of them are rows."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from riskratio.errors import InputError, LimitError
from riskratio.tables.cells import (
    are_constants,
    looks_boolean,
    looks_foreign,
    looks_like_name,
    looks_missing,
    looks_numeric,
)
from riskratio.tables.limits import MAX_CELL_LENGTH, MAX_COLUMNS
from riskratio.tables.lines import COMMENT, RULE, Dialect, cells_of, ends_in_quotes, records

HEAD_LINES = 200
# With this many characters, a few lines are enough.
_HEAD_CHARACTERS, _FEWEST_LINES = 100_000, 5
_PIECE = re.compile(r"[,;|\t]| +")
_MOST_PIECES = 50 * MAX_COLUMNS
_GARBLED = re.compile(r"[\W_]*+[0-9](?:[\W_0-9]|(?<=[0-9.])[eE])*+")
# R prints a matrix with rows named [1,], [2,] and so on.
_R_MATRIX_ROW = re.compile(r" *\[[0-9]+,\] ")
# Markdown needs only one dash for each column. Lower down, such a line is a row of missing values.
_SHORT_RULE = re.compile(r"\s*+\|?( *+-++ *+\|)+( *+-++)?\s*")
_QUOTED = re.compile(r'"(?:[^"]|"")*+"')


@dataclass(frozen=True)
class Head:
    """The first lines from line `start` on, by their numbers. The `quoted` ones begin inside a cell."""

    start: int
    lines: dict[int, str]
    quoted: frozenset[int]

    @cached_property
    def unquoted(self) -> dict[int, str]:
        return {number: line for number, line in self.lines.items() if number not in self.quoted}

    def without_first_line(self) -> "Head":
        return replace(self, lines={n: line for n, line in self.lines.items() if n != self.start})

    def up_to(self, last: int) -> "Head":
        return replace(self, lines={n: line for n, line in self.lines.items() if n <= last})

    def mapped(self, change: Callable[[str], str]) -> "Head":
        return replace(self, lines={n: change(line) for n, line in self.lines.items()})


def take_head(lines: Iterable[tuple[int, str]], start: int) -> Head:
    """Take the first lines, and do not stop in the middle of a quoted cell."""
    taken, quoted = {}, []
    opened = 0
    count = size = 0
    in_quotes = False
    for number, line in lines:
        taken[number] = line
        _check_width(number, line)
        size += len(line)
        if in_quotes:
            quoted.append(number)
        elif line.strip(" ,;\t\n"):
            count, opened = count + 1, number
        in_quotes = ends_in_quotes(line, in_quotes)
        is_enough = count >= HEAD_LINES or (size > _HEAD_CHARACTERS and count >= _FEWEST_LINES)
        # A cell that is longer than this is refused anyway.
        if size > _FEWEST_LINES * MAX_CELL_LENGTH if in_quotes else is_enough:
            break
    if in_quotes:
        # A quote that is never closed may be a stray one, as in a title.
        head = Head(start, taken, frozenset(number for number in quoted if number < opened))
        return head.up_to(opened + HEAD_LINES)
    return Head(start, taken, frozenset(quoted))


def _check_width(number: int, line: str) -> None:
    """Refuse a line that is far too wide under any delimiter."""
    if len(line) > _HEAD_CHARACTERS and len(_PIECE.split(_QUOTED.sub("", line), _MOST_PIECES)) > _MOST_PIECES:
        raise LimitError(f"line {number} is past the limit of {MAX_COLUMNS:,} columns")


def drawn_lines(head: Head) -> list[int]:
    """List the numbers of the drawn lines, such as the one under Markdown's header."""
    lines = head.unquoted
    barred = [number for number, line in lines.items() if "|" in line]
    short = [n for n in barred[1:2] if _SHORT_RULE.fullmatch(lines[n]) and barred[0] == n - 1]
    return [number for number, line in lines.items() if RULE.match(line) or number in short]


@dataclass(frozen=True)
class HeadLine:
    """A record on the lines `number` to `last`. `numbers` are the positions of its numbers."""

    number: int
    last: int
    text: str
    cells: list[str]
    comment: bool
    numbers: tuple[int, ...] = ()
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
        """Whether it has digits and no word, and so is a row, however badly it is written."""
        return bool(_GARBLED.fullmatch("".join(self.cells)))


def split_head(head: Head, dialect: Dialect, rules: Sequence[int]) -> list[HeadLine]:
    """Split the lines into cells, less the empty ones and the `rules`."""
    comments = []

    def set_aside(number: int, line: str) -> bool:
        if COMMENT.match(line):
            comments.append(HeadLine(number, number, line, cells_of(line, dialect), comment=True))
            return True
        return number in rules

    plain = [
        HeadLine(first, last, head.lines[first], cells, comment=False)
        for first, last, cells in records(head.lines.items(), dialect, set_aside)
        if "".join(cells).strip()
    ]
    truths = Counter(j for line in plain for j in _positions(looks_boolean, line.cells))
    plain = [replace(line, numbers=_numbers(line, plain, truths)) for line in plain]
    return sorted([*plain, *comments], key=lambda line: line.number)


def _numbers(line: HeadLine, lines: list[HeadLine], truths: Counter[int]) -> tuple[int, ...]:
    """Find the numbers and truth values of a line. `truths` counts the truth values in each column."""
    own = _positions(looks_boolean, line.cells)
    shared = [j for j in own if truths[j] > 1]
    # A column that holds no other truth value may be named True, as in True,Predicted or False,True.
    if shared != own and (any(map(looks_like_name, line.cells)) or (not shared and _tops_table(line, lines))):
        own = shared
    return tuple(sorted(_positions(looks_numeric, line.cells) + own))


def _tops_table(line: HeadLine, lines: list[HeadLine]) -> bool:
    """Tell whether the line is the first of several of its width, with distinct cells and no number."""
    first, *rest = [other for other in lines if len(other.cells) == len(line.cells)]
    is_distinct = len(set(line.cells)) == len(line.cells)
    return first is line and bool(rest) and is_distinct and not any(map(looks_numeric, line.cells))


def _positions(test: Callable[[str], bool], cells: list[str]) -> list[int]:
    return [j for j, cell in enumerate(cells[: MAX_COLUMNS + 1]) if test(cell)]


def guess_delimiter(head: Head, rules: Sequence[int]) -> str:
    """Choose the delimiter that gives the most lines of numbers, or else the most lines with one.

    One that gives a regular table comes first, unless another makes half of the lines all numbers.
    """
    if any(map(_R_MATRIX_ROW.match, head.unquoted.values())):
        return " "
    if any("|" in head.lines[number] for number in rules):
        return "|"
    splits = {delimiter: _split_lines(head, delimiter, rules) for delimiter in "\t;,| "}
    scores = {delimiter: _score(lines) for delimiter, lines in splits.items()}
    best = max("\t;,|", key=scores.__getitem__)
    (full, partial, split), (spaced_full, spaced_partial, _) = scores[best], scores[" "]
    # A few notes may happen to split into numbers at another sign.
    for delimiter in "\t;,":
        if _is_regular(splits[delimiter]) and 2 * max(full, spaced_full) < len(splits[delimiter]) - 1:
            return best if _is_regular(splits[best]) else delimiter
    # Commas between spaced numbers are decimal marks, but a tab or a semicolon is never part of a number.
    spaced = spaced_full > (full if best == "," else partial) or (spaced_partial > split and not partial)
    return best if split and not spaced else " "


def _split_lines(head: Head, delimiter: str, rules: Sequence[int]) -> list[HeadLine]:
    if delimiter != " " and not any(delimiter in line for line in head.lines.values()):
        return []
    sound = _sound_lines(head, Dialect(delimiter, bool(rules)), rules)
    return [line for line in sound if line.number not in head.quoted]


def _score(lines: list[HeadLine]) -> tuple[int, int, int]:
    """Count the lines that split into numbers alone, into some numbers, and at all."""
    split = [line for line in lines if len(line.cells) > 1]
    return sum(line.all_numbers for line in split), sum(bool(line.numbers) for line in split), len(split)


def _is_regular(lines: list[HeadLine]) -> bool:
    """Tell whether these are names over rows of the same width, with numbers in two columns of each."""
    if len(lines) < 3 or lines[0].numbers or len({len(line.cells) for line in lines}) > 1:
        return False
    return len(set.intersection(*(set(line.numbers) for line in lines[1:]))) > 1


def _sound_lines(head: Head, dialect: Dialect, rules: Sequence[int]) -> list[HeadLine]:
    """Split the lines above the first fault, which means nothing under a wrong delimiter."""
    with suppress(InputError):
        return split_head(head, dialect, rules)
    sound = min(head.lines)
    with suppress(InputError):
        for _, last, _ in records(head.lines.items(), dialect, lambda _, line: bool(COMMENT.match(line))):
            sound = last
    with suppress(InputError):
        return split_head(head.up_to(sound), dialect, rules)
    return []


def model_row(lines: list[HeadLine], delimiter: str) -> HeadLine:
    """Find the first line that is surely data: all numbers or, beside text, of the commonest form."""
    model = next((line for line in lines if line.all_numbers), None) or _of_commonest_form(lines)
    if model is None:
        return max((line for line in lines if not line.comment), key=lambda line: line.width)
    if delimiter == " ":
        return model
    # A row with a bad cell must not pass for a title.
    return next(
        line for line in lines if line is model or (len(line.cells) == len(model.cells) and 0 in line.numbers)
    )


def _of_commonest_form(lines: list[HeadLine]) -> HeadLine | None:
    forms = Counter((line.width, line.numbers) for line in reversed(lines) if line.numbers)
    for form, _ in forms.most_common(1):
        return next(line for line in lines if (line.width, line.numbers) == form)
    return None


def with_rows_marked(lines: list[HeadLine], model: HeadLine, delimiter: str) -> list[HeadLine]:
    """Mark the lines that hold no number, and are rows all the same."""
    rows = [row for row in lines if row.numbers and len(row.cells) == len(model.cells)]

    def is_row(line: HeadLine) -> bool:
        if line.comment:
            return is_overflow(line.cells, model, delimiter)
        is_like_model = bool(model.numbers) and len(line.cells) == len(model.cells)
        return not line.numbers and is_like_model and _lacks_its_numbers(line, model, rows)

    return [replace(line, comment=False, is_row=True) if is_row(line) else line for line in lines]


def _lacks_its_numbers(line: HeadLine, model: HeadLine, rows: list[HeadLine]) -> bool:
    """Tell whether the line has missing values or constants, and no names, where the model has numbers."""
    # In a column of categories, some may be numbers.
    numeric = [j for j in model.numbers if all(row.cells[j] != line.cells[j] for row in rows)]
    values = [line.cells[j].strip() for j in numeric]
    if any(values):
        return are_constants(values) or all(looks_missing(value) or not value.strip("#") for value in values)
    # Categories beside empty cells, and not a title, if a row has them too.
    pairs = [(j, cell) for j, cell in enumerate(line.cells) if cell.strip()]
    return any(all(row.cells[j] == cell for j, cell in pairs) for row in rows)


def is_overflow(cells: list[str], model: HeadLine, delimiter: str) -> bool:
    """Tell whether what looks like a comment is a row, whose first number a spreadsheet shows as ########."""
    filled = [j for j, cell in enumerate(cells) if cell.strip()]
    if not filled or cells[filled[0]].strip().strip("#") or len(filled) < min(2, len(model.filled)):
        return False
    if len(cells) < model.width or filled[-1] >= len(model.cells):
        return False
    values = [cells[j] for j in model.numbers]
    if delimiter == " ":
        return len(cells[0]) > 1 and not any(map(looks_like_name, values))
    shown = [cell for cell in values if cell.strip("# ")]
    return not shown or not all(map(looks_like_name, shown))
