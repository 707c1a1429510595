"""The number in one cell, and what the way it is written says about the decimal mark."""

import re
from collections.abc import Sequence
from enum import IntEnum

from flint import fmpq

from riskratio.errors import InputError, LimitError
from riskratio.exact.convert import to_scalar
from riskratio.exact.expressions.syntax import numeral
from riskratio.exact.numbers.scalars import Scalar
from riskratio.exact.numbers.text import shorten
from riskratio.keywords import option
from riskratio.tables.limits import MAX_CELL_LENGTH, MAX_OPERATORS


class Mark(IntEnum):
    NONE = 0
    POINT = 1  # 1.5
    COMMA = 2  # 1,5
    DOUBTFUL_POINT = 3  # 1.234, which may be 1234
    DOUBTFUL_COMMA = 4  # 1,234
    GROUPED_POINT = 5  # 1,234.5 and 1,234,567
    GROUPED_COMMA = 6  # 1.234,5 and 1.234.567


class MissingValue(InputError):
    """The error for a cell that is empty, or says that it has no value."""


class TextCell(InputError):
    """The cell holds words, a date or a range, and so may name a category."""


TRUTH_VALUES = {"false": 0, "true": 1}

_TYPOGRAPHY = str.maketrans(
    "−–×·’\xa0\u202f\u2009０１２３４５６７８９．，－＋／",
    "--**'\xa0\xa0\xa00123456789.,-+/",
    "\ufeff\u200b\u200e\u200f",
)
_MISSING = re.compile(
    r"[-+]?nan|n/?a|n\.a\.|nat|<na>|null|none|missing|\\n|[-.?—]|#(n/?a|div/0|value|ref|name|num|null|spill|calc)[!?]?",
    re.IGNORECASE,
)
_INFINITE = re.compile(r"[-+]?(inf|infinity|∞)", re.IGNORECASE)
_NUMERAL = r"(?:[0-9]+(?:[.,][0-9]+|\.)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_OPERAND = rf"(?:[-+( ]|(?:sqrt|cos|sin)(?= *\())*+(?:{_NUMERAL}|pi)[ )]*+"
_EXPRESSION = re.compile(rf"(?!pi$){_OPERAND}(?:[-+*/^]{_OPERAND})*+")
# The root of a polynomial in an interval. Its commas are not decimal marks.
_ROOT = re.compile(r"root\(\[[-+0-9/, ]+\],[-+0-9/.e ]+,[-+0-9/.e ]+\)")
# Fortran writes D for the E of a double, and leaves the letter out before an exponent of three digits.
_FORTRAN_D = re.compile(r"([-+]?(?:[0-9]+\.|[0-9]*[.,][0-9]+|[0-9]+(?=[dD][-+])))[dD]([-+]?[0-9]+)")
_FORTRAN_BARE = re.compile(r"([-+]?[0-9]?\.[0-9]{3,})([-+][1-3][0-9]{2})")
_FRACTION = re.compile(r"(-?[1-9][0-9]{0,99})/([1-9][0-9]{0,99})")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,'\xa0])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)([.,])[0-9]+)?")
_DOUBTFUL = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9.,eE])")

# Fields of fixed width touch where a minus sign fills the gap.
_FIELD = r"[0-9]*+[.,][0-9]*+(?:[eE][-+]?[0-9]++)?"
_RUN_TOGETHER = re.compile(rf"[-+]?(?:[0-9]++(?:-[0-9]++)++|{_FIELD}(?:-{_FIELD})++)")
# Arithmetic would give most of these a value that nobody meant.
_LOOKALIKES = (
    (
        r"[-+]?[0-9]*[.,][0-9]*[-+][0-9]{1,3}",
        "may be a range, or Fortran's exponent without its E: write the E, or spaces around the sign",
        TextCell,
    ),
    (r"\+?[0-9.,]+(-[0-9.,]+)+", "looks like a date or a range, not a number", TextCell),
    (r"[0-9]+/[0-9]+/[0-9]+|0[0-9]+/[0-9]+|[0-9]+/0[0-9]+", "looks like a date, not a number", TextCell),
    (
        r"\([0-9., '\xa0]+\)",
        "is ambiguous, as brackets may mean a negative: use a minus sign or none",
        InputError,
    ),
    (r"[-+]{2,}[0-9.,]+", "has two signs", InputError),
    (r"[0-9.,]+-", "has its minus sign at the end: put it first", InputError),
    (r"[-+]?[0-9]+ +[0-9]+/[0-9]+", "is a mixed number: write it as one fraction, such as 5/3", InputError),
    (
        r"[-+]?[0-9.,]+( +[0-9.,]+)+",
        "has a space between digits: remove it, or check {delimiter}",
        InputError,
    ),
    (r"[-+]?[0-9.,]+ ?%", "is a percentage: write it as a plain number", InputError),
    (
        r"#+",
        "is how a spreadsheet shows a number in too narrow a column: widen it, and save again",
        InputError,
    ),
    (r"\*{2,}", "is how Fortran shows a number that is too wide for its format", InputError),
    (r"\.\.\.?|…|⋮|⋯", "marks a part that was not printed: save the whole table as CSV", InputError),
    (r"=.+", "is a formula with no stored value: save the file from a spreadsheet", InputError),
)
_LOOKALIKE = re.compile("|".join(f"(?P<k{k}>{entry[0]})" for k, entry in enumerate(_LOOKALIKES)))

_LONGEST_NAME = 300
# How other programs write exact numbers. Square brackets after a small letter are an index, as in exp[0].
_FUNCTIONS = (
    "sqrt|cbrt|root|nthroot|surd|cuberoot|exp|ln|log(?:2|10)?|a?(?:rc)?(?:sin|cos|tan|cot)h?|sec|csc|"
    "pow(?:er)?(?=.*,)"
)
_CONSTRUCTORS = "[dt]?frac|fraction|rational|decimal|integer|(?:float|u?int)[0-9]*|qq|mp[fqz]|fmp[qz]"
# A constant has no digit to show that it is a number. Small e and pi name columns too often to count.
_CONSTANT = re.compile(r"-?(N\[)?(Pi|E|π|ℯ|GoldenRatio|EulerGamma|Catalan)\]?")
# Hexadecimal, complex, other precisions of Julia and Fortran, and any function of Mathematica at a fraction,
# and sympy's Float and S.
_FOREIGN_NUMERAL = re.compile(
    r"[-+]?(0[xX][0-9a-fA-F.]+([pP][-+]?[0-9]+)?|\(?[0-9.]+ ?[-+] ?[0-9.]*\*?(im?|j|I)\)?"
    r"|[0-9]+\.[0-9]*([fqQ][-+]?[0-9]+|_\w+)|[A-Z]\w{2,}\[[0-9]+/[0-9]+\]"
    r"|Float\('.*\)|S\([-0-9]+\)/[0-9]+)"
)
# The zero of a polynomial, as sympy, Maple and Mathematica print it. It holds a variable, and is no name.
_ROOT_OBJECT = re.compile(r"\b(((C|Complex)?RootOf|rootof|AlgebraicNumber)\(|Root\[).*[0-9]")
_FOREIGN_WORD = re.compile(
    rf"(?<![^\W\d])(?:\w+\.)?(?:(?i:{_FUNCTIONS}|{_CONSTRUCTORS})(?= ?[({{])"
    rf"|(?=[A-Z]|(?<=\\))(?i:{_FUNCTIONS}|rational)(?=\[)|(?i:sqrt)(?!_)"
    r"|(?:(?i:pi)|GoldenRatio|[Ee](?=\^|\*\*))(?![\w\[(]))|\\(?:left|right|cdot)|π(?!\w)|[√∛¼-¾⅐-⅞]"
)


def _plain(cell: str) -> str:
    # A leading apostrophe is how a spreadsheet, and our writer, keep a cell as text.
    text = (cell if cell.isascii() else cell.translate(_TYPOGRAPHY)).strip().removeprefix("'")
    if fortran := _FORTRAN_D.fullmatch(text) or _FORTRAN_BARE.fullmatch(text):
        return f"{fortran[1]}e{fortran[2]}"
    return text


def _expression(text: str) -> str | None:
    """The text in the grammar's own spelling, if it has the form of one number."""
    text = text.replace("**", "^").replace("\xa0", " ")
    return text if _EXPRESSION.fullmatch(_ROOT.sub("1", text)) else None


def looks_numeric(cell: str) -> bool:
    """Whether the cell has the form of a number. It may still have no value, as 1/0."""
    text = _plain(cell)
    return bool(_expression(text) or _GROUPED.fullmatch(text))


def looks_boolean(cell: str) -> bool:
    return _plain(cell).lower() in TRUTH_VALUES


def looks_missing(cell: str) -> bool:
    """Whether the cell stands where a number would, and holds none."""
    text = _plain(cell)
    return bool(_MISSING.fullmatch(text) or _INFINITE.fullmatch(text))


def looks_foreign(cell: str) -> bool:
    r"""Whether the cell is a number in a notation that is not read.

    >>> [looks_foreign(cell) for cell in ("Sqrt[2]", r"\frac{1}{2}", "Pi/4", "x[0]", "log(x)", "pi")]
    [True, True, True, False, False, False]
    """
    text = _plain(cell[:_LONGEST_NAME])
    if _FOREIGN_NUMERAL.fullmatch(text):
        return True
    if _ROOT_OBJECT.search(text):
        return True
    rest, words = _FOREIGN_WORD.subn("", text)
    has_number = any(map(str.isnumeric, rest if cell.isascii() else cell))
    return bool(words) and has_number and not any(map(str.isalpha, re.sub("(?<=[0-9])[eEijI]", "", rest)))


def are_constants(cells: Sequence[str]) -> bool:
    """Whether the cells are a row of a computer algebra system's constants, and not names.

    >>> are_constants(["Pi", "E"]), are_constants(["pi", "pi"]), are_constants(["e", "pi"])
    (True, True, False)
    """
    if len(cells) < 2 or not all(cell in ("e", "pi") or _CONSTANT.fullmatch(cell) for cell in cells):
        return False
    return len(set(cells)) < len(cells) or "Pi" in cells or any(len(cell) > 2 for cell in cells)


def may_have_run_together(cell: str) -> bool:
    """Whether a difference, such as -1.5-2.5, may be two numbers that were printed with no gap."""
    return bool(_RUN_TOGETHER.fullmatch(_plain(cell)))


def looks_like_name(cell: str) -> bool:
    """Whether the cell could name a column or a category."""
    is_value = looks_numeric(cell) or looks_boolean(cell) or looks_missing(cell) or looks_foreign(cell)
    return any(map(str.isalpha, cell)) and not is_value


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
    if text.lower() in TRUTH_VALUES:
        return fmpq(TRUTH_VALUES[text.lower()]), Mark.NONE
    text = _checked_expression(text)
    has_comma = "," in _ROOT.sub("", text)
    if has_comma and ("." in text or _DOUBTFUL.search(text)):
        raise InputError(f"{shorten(text)!r} is ambiguous: its comma may mark decimals or thousands")
    if sum(map(text.count, "+-*/^(")) > MAX_OPERATORS:
        raise LimitError(f"a cell has more than {MAX_OPERATORS:,} operators, the limit")
    if has_comma:
        return to_scalar(text.replace(",", ".")), Mark.COMMA
    return to_scalar(text), Mark.POINT if "." in text else Mark.NONE


def _checked_expression(text: str) -> str:
    shown = repr(shorten(text))
    if not text:
        raise MissingValue("the cell is empty")
    if _MISSING.fullmatch(text):
        raise MissingValue(f"{shown} marks a missing value")
    if _INFINITE.fullmatch(text):
        raise InputError(f"{shown} is not a finite number")
    if lookalike := _LOOKALIKE.fullmatch(text):
        _, cause, error = _LOOKALIKES[int(str(lookalike.lastgroup)[1:])]
        raise error(f"{shown} {cause.format(delimiter=option('delimiter'))}")
    if expression := _expression(text):
        return expression
    error = InputError if looks_foreign(text) else TextCell
    raise error(f"{shown} is not a number such as -1.5, 2e-3, 5/3 or sqrt(5)/3")


def _read_grouped(text: str, separator: str, decimal: str | None) -> tuple[Scalar, Mark]:
    if separator not in ".,":
        mark = {None: Mark.NONE, ".": Mark.POINT, ",": Mark.COMMA}[decimal]
    elif decimal or text.count(separator) > 1:
        mark = Mark.GROUPED_POINT if separator == "," else Mark.GROUPED_COMMA
    else:
        mark = Mark.DOUBTFUL_COMMA if separator == "," else Mark.DOUBTFUL_POINT
        return to_scalar(text.replace(",", ".")), mark
    return to_scalar(text.replace(separator, "").replace(",", ".")), mark
