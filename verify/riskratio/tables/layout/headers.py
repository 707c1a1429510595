"""The rules that find a header. The first one that applies decides, and a doubt is an error.

The evident rules look at the form of a line alone, so its names may look like numbers. The others compare
the lines above the model row with that row.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from riskratio.errors import InputError
from riskratio.keywords import option
from riskratio.tables.cells import looks_like_name, looks_numeric
from riskratio.tables.layout.head import Head, HeadLine
from riskratio.tables.layout.row_labels import (
    LABEL_NAME,
    Heading,
    counts_rows,
    has_lost_indent,
    has_row_names,
    printed_heading,
    with_wide_names,
)
from riskratio.tables.lines import Dialect
from riskratio.tables.write import selection_columns


@dataclass(frozen=True)
class _Lines:
    """What the evident rules see: the lines that are no comments. `promised` says that there is a header."""

    first: HeadLine
    rest: list[HeadLine]
    delimiter: str
    markdown_rule: int | None
    promised: bool

    def header_if_promised(self, line: HeadLine, doubt: str) -> HeadLine:
        if self.promised:
            return line
        raise InputError(
            f"line {line.number} {doubt}. If it is a row, give {option('header', False)}; "
            f"if it names the columns, {option('header', True)}"
        )


def _saved_selection(lines: _Lines) -> HeadLine | None:
    """The first line, if it has the names that `select` writes."""
    return lines.first if selection_columns(lines.first.cells) else None


def _markdown(lines: _Lines) -> HeadLine | None:
    """The line stands over Markdown's rule."""
    for line in lines.first, *lines.rest:
        if line.number + 1 == lines.markdown_rule:
            if counts_rows(line.filled, [0]) or any(map(looks_like_name, line.cells)):
                return line
            return lines.header_if_promised(
                line, "stands over a rule, as a header does, but it holds no name"
            )
    return None


def _numbers_as_names(lines: _Lines) -> HeadLine | None:
    """The first line holds numbers, but something sets it apart from the rows."""
    first, rest = lines.first, lines.rest
    if not (rest and first.numbers and len(first.cells) == len(rest[0].cells)):
        return None
    is_index = LABEL_NAME.fullmatch(first.cells[0])
    if is_index and first.cells[0] != "..":
        return first
    doubt = _unlike_the_rows(first, rest) if first.all_numbers else None
    if doubt is None:
        return None
    return first if is_index else lines.header_if_promised(first, doubt)


def _unlike_the_rows(first: HeadLine, rest: list[HeadLine]) -> str | None:
    # A decimal comma or a formula is a reason of its own for quotes.
    quoted = all(f'"{cell}"' in first.text and cell.isdecimal() for cell in first.cells)
    if quoted and not any('"' in row.text for row in rest):
        return "has its numbers in quotes, as names are, and the rows have not"
    # pandas calls nameless columns 0, 1, 2, ..., and writes every float with a point.
    floats = len(rest) > 2 and all("." in cell for row in rest for cell in row.cells)
    if floats and len(first.cells) > 2 and counts_rows(first.filled, [0]):
        return "counts the columns, and the rows hold decimals only"
    return None


def _gap_over_an_index(lines: _Lines) -> HeadLine | None:
    """The first line holds numbers, and leaves a gap over the first column, as pandas does."""
    first, rest = lines.first, lines.rest
    if not rest or not _has_gap(first, rest[0], lines.delimiter):
        return None
    if counts_rows(first.filled, [0]) and len(first.filled) > 1:
        return first
    is_indexed = len(rest) > 1 and counts_rows([row.cells[0].strip() for row in rest], [0])
    if first.numbers and is_indexed and (lines.promised or len(first.numbers) == len(first.filled) > 1):
        return lines.header_if_promised(
            first, "has a gap over what looks like an index, but it holds no name"
        )
    return None


def _has_gap(line: HeadLine, row: HeadLine, delimiter: str) -> bool:
    if delimiter == " " and len(row.cells) == len(line.cells) + 1:
        return True
    return len(line.cells) > 2 and not line.cells[0].strip() and bool(row.cells[0].strip())


_EVIDENT_RULES = (_saved_selection, _markdown, _numbers_as_names, _gap_over_an_index)


def evident_header(
    head: Head, lines: list[HeadLine], dialect: Dialect, rules: list[int], promised: bool
) -> HeadLine | None:
    """Find the line that its form shows to be the header, if there is one."""
    drawn = head.lines[rules[0]].lstrip() if rules else ""
    markdown_rule = rules[0] if "|" in drawn and not drawn.startswith("+") else None
    first, *rest = [line for line in lines if not line.comment]
    seen = _Lines(first, rest, dialect.delimiter, markdown_rule, promised)
    return next(filter(None, (rule(seen) for rule in _EVIDENT_RULES)), None)


@dataclass(frozen=True)
class Top:
    """What the other rules see. `header` is the user's word on whether there is one, or None."""

    lines: list[HeadLine]
    model: HeadLine
    dialect: Dialect
    header: bool | None
    evident: HeadLine | None

    @property
    def spaced(self) -> bool:
        return self.dialect.delimiter == " "

    @cached_property
    def above(self) -> list[HeadLine]:
        return [line for line in self.lines if line.number < self.model.number]

    def rows_from(self, number: int) -> list[HeadLine]:
        return [line for line in self.lines if line.number >= number and not line.comment]


def _printed_frame(top: Top) -> Heading | None:
    """Each name stands flush right over its column, with a gap over the row labels."""
    return printed_heading(top.above, top.model) if top.spaced else None


def _name_over_each_column(top: Top) -> Heading | None:
    """The line that is evidently the header, or is text with a name over each cell of the model row."""
    line = top.evident or _fitting_line(top)
    return None if line is None else _heading(line, top)


def _one_name_too_few(top: Top) -> Heading | None:
    """The line of text just above the rows names each column but the first, as R writes it."""
    first = _end_of_titles(top)
    rows = top.rows_from(first.number + 1 if first.is_text else first.number)
    above = [line for line in top.rows_from(0) if rows and line.number < rows[0].number]
    if not above:
        return None
    line, index_name = _names_above_index(above, top)
    is_one_short = len(line.cells) == len(top.model.cells) - 1 and line.width >= top.model.width - 1
    if not (
        line.is_text and is_one_short and _is_close(above[-1], rows, top) and _names_rows(line, rows, top)
    ):
        return None
    return Heading(line, [index_name, *_names(line, top)], above[-1].last, labels=1)


def _text_above_the_rows(top: Top) -> Heading | None:
    """Text touches the rows, or the user promised a header. If its width is wrong, the rows will say so."""
    first = _end_of_titles(top)
    return _heading(first, top) if top.header or first.is_text else None


_RULES: tuple[Callable[[Top], Heading | None], ...] = (
    _printed_frame,
    _name_over_each_column,
    _one_name_too_few,
    _text_above_the_rows,
)


def find_header(top: Top) -> Heading | None:
    if top.header is False:
        return None
    return next(filter(None, (rule(top) for rule in _RULES)), None)


def first_row_without_header(top: Top) -> int:
    """Give the line at which the rows begin, when there is no header."""
    if top.header is not False:
        return _end_of_titles(top).number
    fitting = _fitting_line(top)
    first = fitting if fitting and not fitting.comment else _end_of_titles(top)
    # A line of the wrong width is a title, now that it cannot be the header.
    is_title = first.is_text and first.width < top.model.width
    return top.rows_from(first.number + 1)[0].number if is_title else first.number


def _heading(line: HeadLine, top: Top) -> Heading:
    names = _names(line, top)
    # R quotes the name of each row, and gives their column no cell in the header.
    if len(names) == top.model.width - 1 and (top.evident or _both_start_quoted(line, top.model)):
        names.insert(0, "")
    return Heading(line, names, line.last)


def _both_start_quoted(line: HeadLine, row: HeadLine) -> bool:
    return line.text[0] == row.text[0] == '"'


def _names(line: HeadLine, top: Top) -> list[str]:
    names = [" ".join(cell.split()).removeprefix("'") for cell in line.cells]
    if names[0].startswith("#") and names[0] != "#":
        names[0] = names[0].lstrip("# ")
    # As in "# x y" or "Data: x y".
    if top.spaced and (names[0] == "#" or (names[0].endswith(":") and len(names) == top.model.width + 1)):
        names = names[1:] or [""]
    return names


def _fitting_line(top: Top) -> HeadLine | None:
    fitting = [line for line in top.above if _fits(line, top)]
    plain = [line for line in fitting if not line.comment]
    if not plain:
        return fitting[-1] if fitting and fitting[-1] is top.above[-1] else None
    # Of two such lines that touch, the lower is a row of text or of units, and must be reported.
    line = plain.pop()
    while plain and plain[-1].last == line.number - 1 and not _is_prose(plain[-1], line, top):
        line = plain.pop()
    # It may have a word for each cell only because a name holds a blank.
    return None if top.spaced and has_lost_indent(line, top.model) else line


def _fits(line: HeadLine, top: Top) -> bool:
    """Tell whether the line is text with a name over each cell. The first may lack one, as an index does."""
    names, model = _names(line, top), top.model
    if len(names) == len(model.cells) - 1 > 1 and _both_start_quoted(line, model):
        names.insert(0, "")
    if len(names) != model.width if top.spaced else len(names) < model.width:
        return False
    if not line.is_text or (line.comment and any(map(looks_numeric, names))):
        return False
    if len(line.filled) < min(2, len(model.filled)) or not any(names) or any(names[len(model.cells) :]):
        return False
    return all(names[j] for j in range(1, model.width) if model.cells[j].strip())


def _is_prose(line: HeadLine, below: HeadLine, top: Top) -> bool:
    spaced_out = f"{top.dialect.delimiter} "
    return top.spaced or (spaced_out in line.text and spaced_out not in below.text)


def _end_of_titles(top: Top) -> HeadLine:
    """Go up from the model row, over rows with a bad cell and one header of the wrong width."""
    first = top.model
    for line in reversed(top.above):
        if line.comment:
            continue
        touches = line.last == first.number - 1 and not top.spaced
        if line.is_text:
            if touches and len(line.filled) > 1 and not first.is_text:
                first = line
        elif touches or _is_bad_row(line, top.model):
            first = line
    return first


def _is_bad_row(line: HeadLine, model: HeadLine) -> bool:
    return line.garbled or line.is_row or looks_numeric(line.filled[0]) or line.width == model.width


def _names_above_index(above: list[HeadLine], top: Top) -> tuple[HeadLine, str]:
    """Give the line of the names, and the name of the index, which pandas prints on a line of its own."""
    last = above[-1]
    if not top.spaced:
        return last, ""
    count = len(top.model.cells) - 1
    if len(above) > 1 and last.is_text and len(last.cells) == 1 and above[-2].number == last.number - 1:
        return with_wide_names(above[-2], count), last.cells[0]
    return with_wide_names(last, count), ""


def _is_close(line: HeadLine, rows: list[HeadLine], top: Top) -> bool:
    """Tell whether the line is no further from the rows than they are from each other, but for a rule."""
    spacing = rows[1].number - rows[0].number if len(rows) > 1 else 1
    return rows[0].number - line.number <= (spacing + 1 if top.dialect.ruled else spacing)


def _names_rows(line: HeadLine, rows: list[HeadLine], top: Top) -> bool:
    labels = [row.cells[0].strip() for row in rows]
    # With a header promised, a title of the right length must not take the place of a header of numbers.
    if top.header and all(label.isdecimal() or not looks_numeric(label) for label in labels):
        return len(line.filled) > 1 or counts_rows(labels)
    return has_row_names(line, rows, top.dialect.delimiter, promised=bool(top.header))
