"""All the guessing of a text's layout, behind `find_layout`. docs/tables.md states each rule by its name.

    head        the first lines, their delimiter, and the model row, which is surely data
    headers     the named rules that find the header, in the order in which they are tried
    row_labels  the columns that only label the rows

The list of rules is closed. Where a file is in doubt, it is refused or gets a notice.
"""

import re
from dataclasses import dataclass, replace

from riskratio.errors import InputError
from riskratio.tables.layout.head import (
    Head,
    HeadLine,
    drawn_lines,
    guess_delimiter,
    model_row,
    split_head,
    with_rows_marked,
)
from riskratio.tables.layout.headers import Top, evident_header, find_header, first_row_without_header
from riskratio.tables.layout.row_labels import Heading, counting_columns, label_columns, label_margin
from riskratio.tables.lines import Dialect
from riskratio.tables.write import selection_columns

_EXCEL_DELIMITER = re.compile(r'"?sep=([^"])"?[,;\t]*\s*', re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    """Where a text has its header and its data, and how it is split.

    `names` has one entry for each column, empty where the header gives none. Lines count from 1. The rows
    begin at line `start`. `model` is one of them, which shows the columns that hold numbers.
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


def find_layout(head: Head, delimiter: str | None, header: bool | None) -> Layout:
    """Find the layout from the first lines. `delimiter` and `header` are the user's word, or None."""
    titles = []
    if stated := _EXCEL_DELIMITER.fullmatch(head.lines.get(head.start, "")):
        titles, head, delimiter = [head.start], head.without_first_line(), delimiter or stated[1]
    rules = drawn_lines(head)
    dialect = Dialect(delimiter or guess_delimiter(head, rules), bool(rules))
    top = _top(head, dialect, rules, header)
    heading = find_header(top)
    if heading and (margin := label_margin(heading, top.model, top.rows_from(heading.last + 1))):
        # Row labels hold blanks. With each made one word, the lines split otherwise.
        dialect = replace(dialect, margin=margin)
        top = _top(head.mapped(dialect.with_joined_label), dialect, rules, header)
        heading = find_header(top)
    return _layout(top, heading, titles, rules)


def _top(head: Head, dialect: Dialect, rules: list[int], header: bool | None) -> Top:
    lines = split_head(head, dialect, rules)
    if all(line.comment for line in lines):
        raise InputError("there are no rows")
    evident = None if header is False else evident_header(head, lines, dialect, rules, bool(header))
    candidates = lines
    if evident:
        lines = [replace(line, numbers=()) if line is evident else line for line in lines]
        below = [line for line in lines if line.number > evident.number]
        candidates = lines if all(line.comment for line in below) else below
    model = model_row(candidates, dialect.delimiter)
    return Top(with_rows_marked(lines, model, dialect.delimiter), model, dialect, header, evident)


def _layout(top: Top, heading: Heading | None, titles: list[int], rules: list[int]) -> Layout:
    if heading:
        names, header, start = heading.names, heading.line.number, heading.last + 1
    else:
        names, header, start = [""] * len(top.model.cells), None, first_row_without_header(top)
    rows = top.rows_from(start)
    titles = titles + [line.number for line in top.lines if line.number < (header or start)]
    blank = _blank_columns(names, rows)
    return Layout(
        dialect=top.dialect,
        titles=titles,
        header=header,
        rules=rules,
        start=start,
        names=names,
        blank_columns=blank,
        label_columns=_label_columns(heading, blank) if heading else [],
        counting_columns=counting_columns(names, rows, has_title=bool(titles)),
        model=top.model,
        first_row=rows[0] if rows else top.model,
    )


def _blank_columns(names: list[str], rows: list[HeadLine]) -> frozenset[int]:
    used = {j for line in rows for j, cell in enumerate(line.cells) if cell.strip()}
    return frozenset(j for j, name in enumerate(names) if not name and j not in used)


def _label_columns(heading: Heading, blank: frozenset[int]) -> list[int]:
    labels = sorted({*range(heading.labels), *label_columns(heading.names, blank)})
    if selection_columns(heading.names):
        # What a selection holds was chosen already, whatever it is called.
        return [j for j in labels if not heading.names[j]]
    return labels
