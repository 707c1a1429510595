"""The number in one cell, and what the way it is written says about the decimal mark."""

import re
from enum import IntEnum

from flint import fmpq

from riskratio.errors import InputError, LimitError
from riskratio.exact.convert import to_scalar
from riskratio.exact.grammar import numeral
from riskratio.exact.scalars import Scalar
from riskratio.exact.text import shorten
from riskratio.tables.limits import MAX_CELL_LENGTH, MAX_OPERATORS


class Mark(IntEnum):
    NONE = 0
    POINT = 1  # 1.5
    COMMA = 2  # 1,5
    DOUBTFUL_POINT = 3  # 1.234, which may be 1234
    DOUBTFUL_COMMA = 4  # 1,234
    GROUPED_POINT = 5  # 1,234.5 and 1,234,567
    GROUPED_COMMA = 6  # 1.234,5 and 1.234.567


_TYPOGRAPHY = str.maketrans(
    "−–×·’\xa0\u202f\u2009０１２３４５６７８９．，－＋／",
    "--**'\xa0\xa0\xa00123456789.,-+/",
    "\ufeff\u200b\u200e\u200f",
)
_MISSING = re.compile(r"[-+]?(nan|inf|infinity|∞)|n/?a|<na>|null|none|[-.?]|#[a-z/0]+[!?]?", re.IGNORECASE)
_NUMERAL = r"(?:[0-9]+(?:[.,][0-9]+|\.)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_OPERAND = rf"(?:[-+( ]|sqrt)*+{_NUMERAL}[ )]*+"
_EXPRESSION = re.compile(rf"{_OPERAND}(?:[-+*/^]{_OPERAND})*+")
_FRACTION = re.compile(r"(-?[1-9][0-9]{0,99})/([1-9][0-9]{0,99})")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,'\xa0])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)([.,])[0-9]+)?")
_DOUBTFUL = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9.,eE])")

# Arithmetic would give each of the first three a value that nobody meant.
_LOOKALIKES = (
    (r"\+?[0-9.,]+(-[0-9.,]+)+", "looks like a date or a range, not a number"),
    (r"[0-9]+/[0-9]+/[0-9]+|0[0-9]+/[0-9]+|[0-9]+/0[0-9]+", "looks like a date, not a number"),
    (r"\([0-9., '\xa0]+\)", "is ambiguous, as brackets may mean a negative: use a minus sign or none"),
    (r"[-+]{2,}[0-9.,]+", "has two signs"),
    (r"[0-9.,]+-", "has its minus sign at the end: put it first"),
    (r"[-+]?[0-9]+ +[0-9]+/[0-9]+", "is a mixed number: write it as one fraction, such as 5/3"),
    (r"[-+]?[0-9.,]+( +[0-9.,]+)+", "has a space between digits: remove it, or check --delimiter"),
    (r"[-+]?[0-9.,]+ ?%", "is a percentage: write it as a plain number"),
)
_LOOKALIKE = re.compile("|".join(f"(?P<k{k}>{pattern})" for k, (pattern, _) in enumerate(_LOOKALIKES)))


def _plain(cell: str) -> str:
    # A leading apostrophe is how a spreadsheet, and our writer, keep a cell as text.
    return (cell if cell.isascii() else cell.translate(_TYPOGRAPHY)).strip().removeprefix("'")


def looks_numeric(cell: str) -> bool:
    """Whether the cell has the form of a number. It may still have no value, as 1/0."""
    text = _plain(cell)
    return bool(_EXPRESSION.fullmatch(text) or _GROUPED.fullmatch(text))


def looks_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(_plain(cell)))


def read_cell(cell: str) -> tuple[Scalar, Mark]:
    """The value, taking a doubtful mark for a decimal one.

    >>> read_cell("−1.234,5")
    (-2469/2, <Mark.GROUPED_COMMA: 6>)
    """
    if len(cell) > MAX_CELL_LENGTH:
        raise LimitError(f"a cell has more than {MAX_CELL_LENGTH:,} characters, the limit")
    text = _plain(cell)
    if fraction := _FRACTION.fullmatch(text):
        return fmpq(int(fraction[1]), int(fraction[2])), Mark.NONE
    if grouped := _GROUPED.fullmatch(text):
        return _read_grouped(text, grouped[1], grouped[2])
    if (value := numeral(text.removeprefix("-"))) is not None:
        return -value if text[0] == "-" else value, Mark.POINT if "." in text else Mark.NONE
    if lookalike := _LOOKALIKE.fullmatch(text):
        raise InputError(f"{shorten(text)!r} {_LOOKALIKES[int(str(lookalike.lastgroup)[1:])][1]}")
    if not text:
        raise InputError("the cell is empty")
    if looks_missing(text):
        raise InputError(f"{shorten(text)!r} marks a missing or infinite value, not a finite number")
    if not _EXPRESSION.fullmatch(text):
        raise InputError(f"{shorten(text)!r} is not a number such as -1.5, 2e-3, 5/3 or sqrt(5)/3")
    if "," in text and ("." in text or _DOUBTFUL.search(text)):
        raise InputError(f"{shorten(text)!r} is ambiguous: its comma may mark decimals or thousands")
    if sum(map(text.count, "+-*/^(")) > MAX_OPERATORS:
        raise LimitError(f"a cell has more than {MAX_OPERATORS:,} operators, the limit")
    mark = Mark.COMMA if "," in text else Mark.POINT if "." in text else Mark.NONE
    return to_scalar(text.replace(",", ".")), mark


def _read_grouped(text: str, separator: str, decimal: str | None) -> tuple[Scalar, Mark]:
    if separator not in ".,":
        mark = {None: Mark.NONE, ".": Mark.POINT, ",": Mark.COMMA}[decimal]
    elif decimal or text.count(separator) > 1:
        mark = Mark.GROUPED_POINT if separator == "," else Mark.GROUPED_COMMA
    else:
        mark = Mark.DOUBTFUL_COMMA if separator == "," else Mark.DOUBTFUL_POINT
        return to_scalar(text.replace(",", ".")), mark
    return to_scalar(text.replace(separator, "").replace(",", ".")), mark
