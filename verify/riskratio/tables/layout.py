"""What the top of a file shows: the titles, the header, and where the data starts."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from riskratio.errors import InputError
from riskratio.keywords import option
from riskratio.tables.cells import are_constants, looks_like_name, looks_missing, looks_numeric
from riskratio.tables.lines import RULE, Dialect, HeadLine, guess_delimiter, split_head
from riskratio.tables.row_labels import (
    LABEL_NAME,
    Heading,
    counting_columns,
    counts_rows,
    has_lost_indent,
    has_row_names,
    label_columns,
    label_margin,
    printed_heading,
    with_wide_names,
)
from riskratio.tables.write import selection_columns

_EXCEL_DELIMITER = re.compile(r'"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)
# Markdown needs only one dash for each column. Lower down, such a line is a row of missing values.
_SHORT_RULE = re.compile(r"\s*+\|?( *+-++ *+\|)+( *+-++)?\s*")


@dataclass(frozen=True)
class Layout:
    """`names` has one entry for each column, empty where the header gives none. Lines count from 1.

    The rows begin at line `start`. `model` is one of them, which shows the columns that hold numbers.
    """

    dialect: Dialect
    titles: list[int]
    header: int | None
    rules: list[int]
    start: int
    names: list[str]
    blank_columns: frozenset[int]
    label_columns: list[int]
    counting_columns: list[int]
    model: HeadLine
    first_row: HeadLine


def find_layout(head: Sequence[str], start: int, delimiter: str | None, header: bool | None) -> Layout:
    """The layout, from the first lines of the table. The first of them has the number `start`."""
    titles = []
    if head and (stated := _EXCEL_DELIMITER.fullmatch(head[0])) and stated[1] != '"':
        titles, head, start, delimiter = [start], head[1:], start + 1, delimiter or stated[1]
    ruled = _rules(head)
    dialect = Dialect(delimiter or guess_delimiter(head, ruled), bool(ruled))
    return _layout(head, start, dialect, ruled, titles, header)


def _layout(
    head: Sequence[str],
    start: int,
    dialect: Dialect,
    ruled: list[int],
    titles: list[int],
    header: bool | None,
) -> Layout:
    rules = [start + k for k in ruled]
    lines = split_head(head, dialect, start, rules)
    if all(line.comment for line in lines):
        raise InputError("there are no rows")

    markdown = [start + k for k in ruled[:1] if "|" in head[k] and not head[k].lstrip().startswith("+")]
    certain = None if header is False else _certain_header(lines, dialect.delimiter, markdown, header)
    if certain:
        lines = [replace(line, numbers=()) if line is certain else line for line in lines]
    below = [line for line in lines if certain is None or line.number > certain.number]
    model = _first_plain_row(lines if all(line.comment for line in below) else below, dialect.delimiter)
    lines = [_as_row(line) if _is_row(line, model, lines, dialect.delimiter) else line for line in lines]
    heading, first = _find_heading(lines, model, dialect, header, certain)

    names = heading.names if heading else [""] * len(model.cells)
    top = heading.line.number if heading else first
    rows = [line for line in lines if line.number >= first and not line.comment]
    if heading and not dialect.margin and (margin := label_margin(heading, model, rows)):
        dialect = replace(dialect, margin=margin)
        return _layout(list(map(dialect.with_joined_label, head)), start, dialect, ruled, titles, header)
    used = {j for line in rows for j, cell in enumerate(line.cells) if cell.strip()}
    blank = frozenset(j for j, name in enumerate(names) if not name and j not in used)
    labels = sorted({*range(heading.labels if heading else 0), *label_columns(names, blank)})
    if selection_columns(names):
        # What a selection holds was chosen already, whatever it is called.
        labels = [j for j in labels if not names[j]]
    titles = titles + [line.number for line in lines if line.number < top]
    return Layout(
        dialect=dialect,
        titles=titles,
        header=top if heading else None,
        rules=rules,
        start=first,
        names=names,
        blank_columns=blank,
        label_columns=labels,
        counting_columns=counting_columns(names, rows, has_title=bool(titles)),
        model=model,
        first_row=rows[0] if rows else model,
    )


def _rules(head: Sequence[str]) -> list[int]:
    """The positions of the drawn lines."""
    barred = [k for k, line in enumerate(head) if "|" in line]
    short = [k for k in barred[1:2] if _SHORT_RULE.fullmatch(head[k]) and barred[0] == k - 1]
    return [k for k, line in enumerate(head) if RULE.match(line) or k in short]


def _certain_header(
    lines: list[HeadLine], delimiter: str, markdown: list[int], header: bool | None
) -> HeadLine | None:
    """A header that its form shows to be one, even if its names look like numbers."""
    first, *rest = [line for line in lines if not line.comment]
    if selection_columns(first.cells):
        return first
    for line in first, *rest:
        if line.number + 1 in markdown:
            if header or counts_rows(line.filled, [0]) or any(map(looks_like_name, line.cells)):
                return line
            raise _header_or_row(line, "stands over a rule, as a header does, but it holds no name")
    if not rest:
        return None
    if first.numbers and len(first.cells) == len(rest[0].cells) and (doubt := _numbers_as_names(first, rest)):
        if header or LABEL_NAME.fullmatch(first.cells[0]):
            return first
        raise _header_or_row(first, doubt)
    # pandas numbers the columns that have no names, and leaves a gap over the index.
    short = delimiter == " " and len(rest[0].cells) == len(first.cells) + 1
    if short or (len(first.cells) > 2 and not first.cells[0].strip() and rest[0].cells[0].strip()):
        if counts_rows(first.filled, [0]) and len(first.filled) > 1:
            return first
        if first.numbers and len(rest) > 1 and counts_rows([row.cells[0].strip() for row in rest], [0]):
            if header:
                return first
            if len(first.numbers) == len(first.filled) > 1:
                raise _header_or_row(first, "has a gap over what looks like an index, but it holds no name")
    return None


def _numbers_as_names(first: HeadLine, rest: list[HeadLine]) -> str | None:
    """What sets a first line of numbers apart from the rows under it, if anything does."""
    if LABEL_NAME.fullmatch(first.cells[0]) and first.cells[0] != "..":
        return "starts with the name of an index"
    if not first.all_numbers:
        return None
    # A decimal comma or a formula is a reason of its own for quotes.
    quoted = all(f'"{cell}"' in first.text and cell.isdecimal() for cell in first.cells)
    if quoted and not any('"' in row.text for row in rest):
        return "has its numbers in quotes, as names are, and the rows have not"
    # pandas calls nameless columns 0, 1, 2, ..., and writes every float with a point.
    floats = len(rest) > 2 and all("." in cell for row in rest for cell in row.cells)
    if floats and len(first.cells) > 2 and counts_rows(first.filled, [0]):
        return "counts the columns, and the rows hold decimals only"
    return None


def _header_or_row(line: HeadLine, doubt: str) -> InputError:
    return InputError(
        f"line {line.number} {doubt}. If it is a row, give {option('header', False)}; "
        f"if it names the columns, {option('header', True)}"
    )


def _first_plain_row(lines: list[HeadLine], delimiter: str) -> HeadLine:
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


def is_overflow(cells: list[str], model: HeadLine, delimiter: str) -> bool:
    """Whether what looks like a comment is a row, whose first number a spreadsheet shows as ########."""
    filled = [j for j, cell in enumerate(cells) if cell.strip()]
    if not filled or cells[filled[0]].strip().strip("#") or len(filled) < min(2, len(model.filled)):
        return False
    if len(cells) < model.width or filled[-1] >= len(model.cells):
        return False
    values = [cells[j] for j in model.numbers]
    if delimiter == " ":
        return len(cells[0]) > 1 and not any(map(looks_like_name, values))
    return not values or not all(map(looks_like_name, [cell for cell in values if cell.strip("# ")] or [""]))


def _is_row(line: HeadLine, model: HeadLine, lines: list[HeadLine], delimiter: str) -> bool:
    """Whether a line with no number is a row all the same."""
    if line.comment:
        return is_overflow(line.cells, model, delimiter)
    if line.numbers or not model.numbers or len(line.cells) != len(model.cells):
        return False
    rows = [row for row in lines if row.numbers and len(row.cells) == len(model.cells)]
    # In a column of categories, some may be numbers.
    numeric = [j for j in model.numbers if all(row.cells[j] != line.cells[j] for row in rows)]
    values = [line.cells[j].strip() for j in numeric]
    if any(values):
        return are_constants(values) or all(
            not value or looks_missing(value) or set(value) == {"#"} for value in values
        )
    # Categories beside empty cells, and not a title, if a row has them too.
    pairs = [(j, cell) for j, cell in enumerate(line.cells) if cell.strip()]
    return any(all(row.cells[j] == cell for j, cell in pairs) for row in rows)


def _as_row(line: HeadLine) -> HeadLine:
    return replace(line, comment=False, is_row=True)


def _find_heading(
    lines: list[HeadLine], model: HeadLine, dialect: Dialect, header: bool | None, certain: HeadLine | None
) -> tuple[Heading | None, int]:
    """The header if there is one, and the number of the line at which the rows begin."""
    above = [line for line in lines if line.number < model.number]
    heading, delimiter = None, dialect.delimiter
    if header is not False and delimiter == " ":
        heading = printed_heading(above, model)
    if heading:
        return heading, heading.last + 1
    top = certain or _fitting_header(above, model, delimiter)
    if top and not (certain or top.comment) and delimiter == " " and has_lost_indent(top, model):
        # It has a word for each cell only because a name holds a blank.
        top = None
    if top is None or header is False:
        first = top if top and not top.comment else _first_row(above, model, delimiter)
        if header is False:
            # A line of the wrong width is a title, now that it cannot be the header.
            rest = (line.number for line in lines if line.number > first.number and not line.comment)
            is_title = first.is_text and first.width < model.width
            return None, next(rest) if is_title else first.number
        if heading := _short_header(lines, first, model, dialect, header):
            return heading, heading.last + 1
        if not header and not first.is_text:
            return None, first.number
        top = first
    names = _names(top, model, delimiter)
    # R quotes the name of each row, and gives their column no cell in the header.
    if len(names) == model.width - 1 and (certain or top.text[0] == model.text[0] == '"'):
        names.insert(0, "")
    return Heading(top, names, _last_line(top)), _last_line(top) + 1


def _last_line(line: HeadLine) -> int:
    return line.number + sum(cell.count("\n") for cell in line.cells)


def _names(line: HeadLine, model: HeadLine, delimiter: str) -> list[str]:
    names = [" ".join(cell.split()).removeprefix("'") for cell in line.cells]
    if names[0].startswith("#") and names[0] != "#":
        names[0] = names[0].lstrip("# ")
    # As in "# x y" or "Data: x y".
    if delimiter == " " and (names[0] == "#" or (names[0].endswith(":") and len(names) == model.width + 1)):
        names = names[1:] or [""]
    return names


def _fitting_header(above: list[HeadLine], model: HeadLine, delimiter: str) -> HeadLine | None:
    """A line of text with a name over each cell of the data. The first may lack one, as an index does."""

    def fits(line: HeadLine) -> bool:
        names = _names(line, model, delimiter)
        if len(names) == len(model.cells) - 1 > 1 and line.text[0] == model.text[0] == '"':
            names.insert(0, "")
        if delimiter == " " and len(names) != model.width:
            return False
        return (
            line.is_text
            and not any(map(looks_numeric, names) if line.comment else ())
            and len(line.filled) >= min(2, len(model.filled))
            and len(names) >= model.width
            and any(names)
            and not any(names[len(model.cells) :])
            and all(names[j] for j in range(1, model.width) if model.cells[j].strip())
        )

    def is_prose(line: HeadLine, below: HeadLine) -> bool:
        return delimiter == " " or (f"{delimiter} " in line.text and f"{delimiter} " not in below.text)

    fitting = [line for line in above if fits(line)]
    if plain := [line for line in fitting if not line.comment]:
        # Of two such lines that touch, the lower is a row of text or of units, and must be reported.
        top = plain.pop()
        while plain and plain[-1].number == top.number - 1 and not is_prose(plain[-1], top):
            top = plain.pop()
        return top
    return above[-1] if fitting and fitting[-1] is above[-1] else None


def _short_header(
    lines: list[HeadLine], first: HeadLine, model: HeadLine, dialect: Dialect, header: bool | None
) -> Heading | None:
    """A line of text just above the rows that names each column but the first."""
    plain = [line for line in lines if not line.comment]
    k = next(k for k, line in enumerate(plain) if line.number == first.number) + first.is_text
    rows = plain[k:]
    if not k or not rows:
        return None
    line = last = plain[k - 1]
    index_name = ""
    if dialect.delimiter == " ":
        # pandas prints the name of the index on a line of its own.
        if k > 1 and last.is_text and len(last.cells) == 1 and plain[k - 2].number == last.number - 1:
            line, index_name = plain[k - 2], last.cells[0]
        line = with_wide_names(line, len(model.cells) - 1)
    spacing = rows[1].number - rows[0].number if len(rows) > 1 else 1
    if not line.is_text or len(line.cells) != len(model.cells) - 1 or line.width < model.width - 1:
        return None
    if rows[0].number - last.number > spacing + dialect.ruled:
        return None
    # With a header promised, a title of the right length must not take the place of a header of numbers.
    labels = [row.cells[0].strip() for row in rows]
    if header and all(label.isdecimal() or not looks_numeric(label) for label in labels):
        is_header = len(line.filled) > 1 or counts_rows(labels)
    else:
        is_header = has_row_names(line, rows, dialect.delimiter, promised=bool(header))
    names = [index_name, *_names(line, model, dialect.delimiter)]
    return Heading(line, names, _last_line(last), 1) if is_header else None


def _first_row(above: list[HeadLine], model: HeadLine, delimiter: str) -> HeadLine:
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
            or line.is_row
            or looks_numeric(line.filled[0])
            or line.width == model.width
            or (touches and delimiter != " ")
        ):
            first = line
    return first
