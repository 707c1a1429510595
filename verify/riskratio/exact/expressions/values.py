"""What expressions evaluate to: scalars, infinity, and nested lists of them."""

from collections.abc import Iterator
from typing import TypeAlias

from flint import fmpq

from riskratio.errors import InputError, LimitError
from riskratio.exact.numbers.scalars import (
    Element,
    Extended,
    Infinity,
    Matrix,
    Scalar,
    Vector,
    bits_of,
    identical,
)
from riskratio.exact.numbers.text import shorten, show
from riskratio.exact.numbers.work import spend, steps_for

Value: TypeAlias = Extended | tuple["Value", ...]

MAX_ENTRIES = 200_000
MAX_DEPTH = 8
_STEPS_PER_ELEMENT = 5


def unexpected(wanted: str, value: Value) -> InputError:
    return InputError(f"expected {wanted}, found {shorten(show(value))}")


def as_list(value: Value) -> tuple[Value, ...]:
    if not isinstance(value, tuple):
        raise unexpected("a list", value)
    return value


def as_extended(value: Value) -> Extended:
    if isinstance(value, tuple):
        raise unexpected("one number", value)
    return value


def as_scalar(value: Value) -> Scalar:
    if isinstance(value, tuple | Infinity):
        raise unexpected("one finite number", value)
    return value


def as_integer(value: Value) -> int:
    if not isinstance(value, fmpq) or value.q != 1 or abs(value) > 10**18:
        raise unexpected("an integer of at most 18 digits", value)
    return int(value.p)


def as_integers(value: Value) -> tuple[int, ...]:
    return tuple(map(as_integer, as_list(value)))


def as_scalars(value: Value) -> Vector:
    return tuple(map(as_scalar, as_list(value)))


def as_matrix(value: Value) -> Matrix:
    rows = tuple(map(as_scalars, as_list(value)))
    if len({len(row) for row in rows}) != 1 or not rows[0]:
        raise unexpected("a list of vectors of one length", value)
    return rows


def leaves(value: Value) -> Iterator[Extended]:
    if isinstance(value, tuple):
        for entry in value:
            yield from leaves(entry)
    else:
        yield value


def _steps_of(entry: Value) -> int:
    """What one place of a list costs."""
    if isinstance(entry, tuple):
        return 1
    return steps_for(bits_of(entry)) + (_STEPS_PER_ELEMENT if isinstance(entry, Element) else 0)


def limited(value: Value) -> Value:
    """The value, if it is within the limits on lists.

    Lists can double at each step, so each new one is measured. A long entry pays at each of its places.
    """
    level, count, depth = [value], 0, 0
    while level:
        if depth > MAX_DEPTH:
            raise LimitError(f"lists are nested more than {MAX_DEPTH} deep, the limit")
        lists = [entry for entry in level if isinstance(entry, tuple)]
        count += sum(map(len, lists))
        if count > MAX_ENTRIES:
            raise LimitError(f"a list has more than {MAX_ENTRIES:,} entries, the limit")
        for entry in level:
            spend(_steps_of(entry))
        level, depth = [entry for each in lists for entry in each], depth + 1
    return value


def same_value(a: Value, b: Value) -> bool:
    if isinstance(a, tuple) and isinstance(b, tuple):
        return len(a) == len(b) and all(map(same_value, a, b))
    return not isinstance(a, tuple) and not isinstance(b, tuple) and identical(a, b)
