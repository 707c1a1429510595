"""The values in the checker's records, as formulas and as points of a picture. Nothing here reads a file."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from flint import fmpq
from markupsafe import Markup

from certrules.records import Expression, Interval, Point
from certrules.refusals import Refused
from certrules.scalars.fields import ThetaField
from certrules.scalars.rationals import FUNCTION, NUMBER, Rational, Real
from certrules.values import Value
from certwords.exact import close_fraction, field_of, text_within, zero_text
from riskratio.errors import InputError
from riskratio.exact.numbers.scalars import INF, Extended
from riskratio.exact.numbers.text import decimal
from riskratio.report.markup import tag
from riskratio.report.typeset import MAX_ENTRIES, MAX_LENGTH, list_of, symbol, typeset

_DEEPEST = 20
_SHORT_LABEL = 9
# An integer below this is easier to read than its decimal.
_READABLE = 10**19
_NUMERAL = re.compile(r"-?[0-9]+(\.[0-9]+)?")


class Number(NamedTuple):
    """A number or infinity, for a picture. `near` is the number itself if that is rational."""

    near: Extended
    label: str


def number_of(value: Value) -> Number:
    """A value as a point of a picture. Raises InputError for a list, or for a value that varies."""
    if isinstance(value, list) or (isinstance(value, Real) and value.sort > NUMBER):
        raise InputError("not one number")
    if not isinstance(value, Real):
        return Number(INF, "∞")
    near = fmpq(*close_fraction(value))
    exact = None if field_of(value) else text_within(value, _SHORT_LABEL)
    return Number(near, exact or f"≈ {decimal(near, 4)}")


def rounded(value: Value, digits: int = 6) -> str:
    """The decimal of a number, after the sign that says whether it is exact. Any other value has none."""
    if not isinstance(value, Real) or value.sort > NUMBER:
        return ""
    try:
        near = fmpq(*close_fraction(value))
    except Refused:
        return ""
    text = decimal(near, digits)
    is_exact = isinstance(value, Rational) and Decimal(text).as_integer_ratio() == (value.top, value.bottom)
    return f"{'=' if is_exact else '≈'} {text}"


def formula(value: Value, depth: int = 0) -> Markup:
    """A value in full, or what is known of one that is too long for that."""
    if isinstance(value, list):
        shown = value[: MAX_ENTRIES if depth < _DEEPEST else 0]
        return list_of([formula(entry, depth + 1) for entry in shown], len(value))
    if not isinstance(value, Real):
        return typeset("inf")
    if text := text_within(value, MAX_LENGTH):
        return typeset(text)
    if value.sort > NUMBER:
        return tag("i", f"a long function of the {'parameter' if value.sort == FUNCTION else 'symbols'}")
    return tag("i", f"a long number {rounded(value)}")


def explained(value: Value) -> Markup:
    """The formula, and then its decimal, or else the meaning of a field's name in it."""
    shown, note = tag("span", formula(value), class_="value"), ""
    if isinstance(value, Real) and value.sort <= NUMBER:
        is_plain = isinstance(value, Rational) and value.bottom == 1 and abs(value.top) < _READABLE
        note = "" if is_plain or not text_within(value, MAX_LENGTH) else rounded(value)
    elif field := next(_fields(value), None):
        note = f"where {symbol(field.theta_name)} {rounded(field.theta)}"
    return shown + " " + tag("span", note.replace(" -", " −"), class_="note nowrap") if note else shown


def _fields(value: Value, depth: int = 0) -> Iterator[ThetaField]:
    if isinstance(value, list) and depth < _DEEPEST:
        for entry in value[:MAX_ENTRIES]:
            yield from _fields(entry, depth + 1)
    elif isinstance(value, Real) and (field := field_of(value)):
        yield field


def cell(entry: Expression, in_pieces: bool) -> Markup:
    """An entry of the data. Its value is shown, unless that has another formula on each piece."""
    if in_pieces or _NUMERAL.fullmatch(entry.source):
        return typeset(entry.source)
    if next(_fields(entry.value), None):
        return typeset(entry.source) + " " + tag("span", rounded(entry.value), class_="note nowrap")
    return formula(entry.value)


def matrix(rows: Sequence[Sequence[Expression]], in_pieces: bool) -> Markup:
    def row(entries: Sequence[Expression]) -> Markup:
        return list_of([cell(entry, in_pieces) for entry in entries[:MAX_ENTRIES]], len(entries))

    return list_of(list(map(row, rows[:MAX_ENTRIES])), len(rows))


def theta(field: ThetaField) -> Markup:
    """The number that a field is named after, as a call of `root`."""
    return typeset(zero_text(field.zero)) + " " + tag("span", rounded(field.theta), class_="note nowrap")


def place_of(name: str, where: Interval | Point) -> Markup:
    """The values of the parameter that a case or a piece speaks of."""
    if isinstance(where, Point):
        return tag("span", f"{symbol(name)} = ", _end(where), class_="where")
    above = typeset("-inf") if where.above is None else _end(where.above)
    below = typeset("inf") if where.below is None else _end(where.below)
    return tag("span", above, f" < {symbol(name)} < ", below, class_="where")


def _end(point: Point) -> Markup:
    """An end of a piece, typeset.

    The name of a field means nothing on the next piece, so such a number is given by its polynomial.
    """
    field = field_of(point.value)
    if field is None:
        return formula(point.value)
    if point.zero is not None:
        return typeset(zero_text(point.zero))
    return formula(point.value) + tag("span", f" ({rounded(point.value)})", class_="note nowrap")
