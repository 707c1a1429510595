"""Columns that only label the rows, as pandas and R print and save them."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from riskratio.errors import InputError
from riskratio.keywords import option
from riskratio.tables.cells import looks_missing, looks_numeric
from riskratio.tables.layout.head import HeadLine

# What pandas, readr and others call a column that had no name.
LABEL_NAME = re.compile(r"row[._ ]?names?|Unnamed(: |\.\.|_)0(\.[0-9]+)*|\.\.\.1|\.\.", re.IGNORECASE)
_FURTHER_LEVEL = re.compile(r"Unnamed: [0-9]+|\.\.\.[0-9]+")
# pyarrow puts a frame's index last, and a merge of frames moves it to the middle.
_INDEX_ANYWHERE = re.compile(r"__index_level_[0-9]+__|Unnamed: 0(\.[0-9]+)*(_[xy])?")
# These may as well name a feature, so such a column is only pointed out.
COUNTER_NAME = re.compile(r"X|(?i:index|idx|id|row|row_nr|obs|n[or]\.?|#|level_0|_c0|column0+)")
# R's tibble and data.table print the types under the names.
_TYPES = re.compile(r"(\s*<\w+>)+\s*")
# A letter, or a column of a matrix of R.
_NAME = re.compile(r"[^\W\d]|\[,[0-9]+\]")
_WORD = re.compile(r"\S+")
_SENTENCE = re.compile(r"\s*[A-Z](?=.*[a-z]{2})[A-Za-z]*(,? [A-Za-z]+)*\s*")
_PLAIN_WORDS = re.compile(r"\s*[^\W\d_]{2,}( [^\W\d_]{2,})*\s*")
_SYMBOL = re.compile(r"[^\W\d_]_?[0-9]*")
_WIDE_GAP = re.compile(r" {2,}")
# No name ends as "Source:" or "here." does, or is a bare sign. Titles have these words, and headers hardly.
_TITLE_WORD = re.compile(
    r".*[:.=,]|\W+|the|of|for|and|with|my|our|some|this|these|vs|versus|"
    r"data|dataset|results|measurements|observations|readings|values|table|matrix|example|report|export",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Heading:
    """A header, with an empty name for each column that it leaves out. It ends on line `last`."""

    line: HeadLine
    names: list[str]
    last: int
    labels: int = 0


def label_columns(names: Sequence[str], blank: Collection[int] = ()) -> list[int]:
    """The columns of row labels, as far as the names show them. `blank` columns hold nothing."""
    found = set()
    # Where no column had a name, only the first is taken for labels.
    has_levels = not _FURTHER_LEVEL.fullmatch(names[-1]) if names else False
    for j, name in enumerate(names if any(names) else ()):
        if name and not (LABEL_NAME.fullmatch(name) or (j and has_levels and _FURTHER_LEVEL.fullmatch(name))):
            break
        if j not in blank:
            found.add(j)
    return sorted(found | {j for j, name in enumerate(names) if _INDEX_ANYWHERE.fullmatch(name)})


def counting_columns(names: Sequence[str], rows: Sequence[HeadLine], *, has_title: bool) -> list[int]:
    """The columns that count the rows, under a name such as `id`, or under a title that may be a header."""
    full = [row.cells for row in rows if len(row.cells) == len(names)]
    named = [j for j, name in enumerate(names) if COUNTER_NAME.fullmatch(name)]
    if has_title and not any(names):
        named = [0]
    return [j for j in named if len(full) > 2 and counts_rows([cells[j].strip() for cells in full])]


def label_notice(name: str) -> str:
    """The notice that a column is left out. `name` is what messages call the column."""
    return f"column {name} is taken for row labels and left out; {option('features')} can bring it back"


def counting_notice(name: str) -> str:
    return (
        f"column {name} counts the rows, and is a feature all the same; {option('features')} can leave it out"
    )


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


def label_margin(heading: Heading, model: HeadLine, rows: Sequence[HeadLine]) -> int:
    """Where the first column of numbers ends in a printed frame with labels of several words."""
    is_ragged = any(len(row.cells) != len(model.cells) for row in rows)
    if not (is_ragged and heading.labels in model.numbers and _aligned_names(heading.line.text, model.text)):
        return 0
    edges = [word.end() for word in _WORD.finditer(model.text)]
    return 0 if 0 in model.numbers else edges[heading.labels]


def with_wide_names(line: HeadLine, count: int) -> HeadLine:
    """The line split at its wide gaps if that gives `count` names, which then may hold single blanks."""
    names = _WIDE_GAP.split(line.text.strip())
    return replace(line, cells=names) if len(line.cells) > len(names) == count > 1 else line


def has_lost_indent(line: HeadLine, model: HeadLine) -> bool:
    """Whether the line is the header of a printed frame, moved to the margin as it is in a stripped text."""
    row = model.text.rstrip()
    names = _aligned_names(line.text.strip().rjust(len(row)), row)
    is_printed = row.startswith(f"{model.cells[0]}  ")
    return is_printed and names == ["", *_WIDE_GAP.split(line.text.strip())] and len(names or ()) > 2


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
    is_text = _are_names(names, labels)
    return names if labels and plausible and is_text and ends.issuperset(edges[labels:]) else None


def _are_names(cells: list[str], labels: int) -> bool:
    """Whether the cells read as names, and not as numbers or missing values. The first `labels` are empty."""
    if any(map(looks_numeric, cells)) or all(map(looks_missing, cells[labels:])):
        return False
    return any(map(_NAME.search, cells))


def has_row_names(line: HeadLine, rows: Sequence[HeadLine], delimiter: str, *, promised: bool) -> bool:
    """Whether a line of text with one name too few is a header, as R writes it, and not a title.

    A doubt is an error, unless the user has `promised` a header.
    """
    # R quotes names, those of rows too, and never a number.
    if line.text[0] == rows[0].text[0] == '"' and rows[0].text.count('"') == 2:
        return True
    firsts = [row.cells[0].strip() for row in rows]
    if len(line.filled) < 2:
        return False
    # A title is not set in columns, and is more than letters such as x1 and y.
    spaced = delimiter == " "
    in_columns = spaced and _is_set_in_columns(line)
    if spaced and not in_columns and any(map(_TITLE_WORD.fullmatch, line.filled)):
        return False
    distinct = len(set(firsts)) == len(firsts) > 1
    if distinct and _are_row_names(firsts, line):
        return True
    are_symbols = spaced and all(map(_SYMBOL.fullmatch, line.filled))
    may_number_rows = distinct and all(map(str.isdecimal, firsts))
    if not any((in_columns, are_symbols, may_number_rows)):
        return False
    if promised:
        return True
    raise InputError(
        f"line {line.number} has one name fewer than the rows have cells. If it is a header and the first "
        f"column holds row names, give {option('header', True)}; if it is a title, {option('header', False)}"
    )


def _is_set_in_columns(line: HeadLine) -> bool:
    has_wide_gaps = len(_WIDE_GAP.split(line.text.strip())) == len(line.cells)
    return has_wide_gaps and not any(name[-1] in ":=" for name in line.filled)


def _are_row_names(firsts: Sequence[str], above: HeadLine) -> bool:
    """Tell whether distinct first cells are words, or count the rows under a line that is no phrase."""
    is_phrase = _SENTENCE.fullmatch(above.text) or _PLAIN_WORDS.fullmatch(above.text)
    return not any(map(looks_numeric, firsts)) or (counts_rows(firsts) and not is_phrase)


def counts_rows(cells: Sequence[str], starts: Collection[int] = (0, 1)) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(all(cell == str(k) for k, cell in enumerate(cells, start)) for start in starts)
