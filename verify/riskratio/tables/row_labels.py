"""Columns that only label the rows, as pandas and R print and save them."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise

from riskratio.errors import InputError
from riskratio.keywords import option
from riskratio.tables.cells import looks_missing, looks_numeric
from riskratio.tables.lines import HeadLine

# What pandas, readr and others call a column that had no name.
_LABEL_NAME = re.compile(r"row[._ ]?names?|Unnamed: 0(\.[0-9]+)*|\.\.\.1", re.IGNORECASE)
# pyarrow puts a frame's index last.
_ARROW_INDEX = re.compile(r"__index_level_[0-9]+__")
# R's tibble and data.table print the types under the names.
_TYPES = re.compile(r"(\s*<\w+>)+\s*")
# A letter, or a column of a matrix of R.
_NAME = re.compile(r"[^\W\d]|\[,[0-9]+\]")
_WORD = re.compile(r"\S+")
_SENTENCE = re.compile(r"\s*[A-Z](?=.*[a-z]{2})[A-Za-z]*(,? [A-Za-z]+)*\s*")
_PLAIN_WORDS = re.compile(r"\s*[^\W\d_]{2,}( [^\W\d_]{2,})*\s*")
# No name ends as "Source:" or "here." does, or is a bare sign.
_TITLE_WORD = re.compile(r".*[:.=,]|\W+")


@dataclass(frozen=True)
class Heading:
    """A header, with an empty name for each column that it leaves out. It ends on line `last`."""

    line: HeadLine
    names: list[str]
    last: int
    labels: int = 0


def label_columns(names: Sequence[str], blank: Collection[int] = ()) -> list[int]:
    """The columns of row labels, as far as the names show them. `blank` columns hold nothing."""
    found = []
    for j, name in enumerate(names if any(names) else ()):
        if name and not _LABEL_NAME.fullmatch(name):
            break
        if j not in blank:
            found.append(j)
    return found + [j for j, name in enumerate(names) if _ARROW_INDEX.fullmatch(name)]


def label_notice(name: str) -> str:
    """`name` is what messages call the column."""
    return f"column {name} is taken for row labels and left out; {option('features')} can bring it back"


def printed_heading(above: Sequence[HeadLine], model: HeadLine) -> Heading | None:
    """The header of a printed frame: blank over the labels, with each name flush right over its column."""
    above = [line for line in above if not line.comment]
    for k, line in enumerate(above):
        below = above[k + 1 :]
        if below and line.is_text and _TYPES.fullmatch(below[0].text) and len(line.cells) == model.width - 1:
            return Heading(line, ["", *line.cells], below[0].number, 1)
        if names := _aligned_names(line.text, model.text):
            labels, last = names.count(""), line.number
            indent = len(line.text) - len(line.text.lstrip())
            # pandas prints the name of the index on a line of its own.
            if below and below[0].number == last + 1 and len(below[0].text.rstrip()) <= indent:
                last += 1
                if len(below[0].cells) == labels:
                    names[:labels] = below[0].cells
            elif (below[0] if below else model).number > last + 2:
                continue
            return Heading(line, names, last, labels)
    return None


def _aligned_names(header: str, row: str) -> list[str] | None:
    header = header.rstrip()
    edges = [word.end() for word in _WORD.finditer(row)]
    if "\t" in header + row or '"' in row or edges[-1] != len(header):
        return None
    names = [" ".join(header[left:right].split()) for left, right in pairwise([0, *edges])]
    labels = next(j for j, name in enumerate(names) if name)
    ends = {word.end() for word in _WORD.finditer(header)}
    # One word ends at the last column by chance too often, unless the labels start at the margin.
    plausible = len(names) - labels > 1 or row[0] != " "
    is_text = not any(map(looks_numeric, names)) and any(map(_NAME.search, names))
    is_text = is_text and not all(map(looks_missing, names[labels:]))
    return names if labels and plausible and is_text and ends.issuperset(edges[labels:]) else None


def has_row_names(line: HeadLine, rows: Sequence[HeadLine], delimiter: str) -> bool:
    """Whether a line of text with one name too few is a header, as R writes it, and not a title."""
    # R quotes names, those of rows too, and never a number.
    if line.text[0] == rows[0].text[0] == '"' and rows[0].text.count('"') == 2:
        return True
    firsts = [row.cells[0].strip() for row in rows]
    if len(rows) < 2 or len(set(firsts)) < len(firsts) or len(line.filled) < min(2, len(rows[0].cells) - 1):
        return False
    spaced = delimiter == " "
    if spaced and any(map(_TITLE_WORD.fullmatch, line.filled)):
        return False
    if not any(map(looks_numeric, firsts)):
        return len(line.filled) > 1
    if not all(first.isdecimal() for first in firsts):
        return False
    counting, sentence = counts_rows(firsts), bool(_SENTENCE.fullmatch(line.text))
    if len(line.filled) == 1 or (sentence and not counting):
        return False
    if counting and not sentence and not _PLAIN_WORDS.fullmatch(line.text):
        return True
    raise InputError(
        f"line {line.number} has one name fewer than the rows have cells. If it is a header and the first "
        f"column holds row names, give {option('header', True)}; if it is a title, {option('header', False)}"
    )


def counts_rows(cells: Sequence[str], starts: Collection[int] = (0, 1)) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(all(cell == str(k) for k, cell in enumerate(cells, start)) for start in starts)
