"""What expressions evaluate to, scalars and nested lists of them, with their operators and functions."""

from collections.abc import Callable, Iterator
from functools import partial, reduce
from itertools import islice
from typing import TypeAlias

from flint import fmpq

from riskratio.errors import InputError, LimitError
from riskratio.exact.linear import apply, det, inverse, transpose
from riskratio.exact.scalars import Element, Extended, Infinity, Matrix, Scalar, Vector, identical
from riskratio.exact.surds import sqrt
from riskratio.exact.text import shorten, show

Value: TypeAlias = "Extended | tuple[Value, ...]"

MAX_BITS = 1_000_000
MAX_ENTRIES = 200_000
MAX_DEPTH = 8
MAX_ORDER = 30


def _unexpected(wanted: str, value: Value) -> InputError:
    return InputError(f"expected {wanted}, found {shorten(show(value))}")


def as_list(value: Value) -> tuple[Value, ...]:
    if not isinstance(value, tuple):
        raise _unexpected("a list", value)
    return value


def as_extended(value: Value) -> Extended:
    if isinstance(value, tuple):
        raise _unexpected("one number", value)
    return value


def as_scalar(value: Value) -> Scalar:
    if isinstance(value, tuple | Infinity):
        raise _unexpected("one finite number", value)
    return value


def as_integer(value: Value) -> int:
    if not isinstance(value, fmpq) or value.q != 1 or abs(value) > 10**18:
        raise _unexpected("an integer of at most 18 digits", value)
    return int(value.p)


def as_integers(value: Value) -> tuple[int, ...]:
    return tuple(map(as_integer, as_list(value)))


def as_scalars(value: Value) -> Vector:
    return tuple(map(as_scalar, as_list(value)))


def as_matrix(value: Value) -> Matrix:
    rows = tuple(map(as_scalars, as_list(value)))
    if len({len(row) for row in rows}) != 1 or not rows[0]:
        raise _unexpected("a list of vectors of one length", value)
    return rows


def _nodes(value: Value, depth: int = 0) -> Iterator[Value]:
    if depth > MAX_DEPTH:
        raise LimitError(f"lists are nested more than {MAX_DEPTH} deep, the limit")
    yield value
    if isinstance(value, tuple):
        for entry in value:
            yield from _nodes(entry, depth + 1)


def limited(value: Value) -> Value:
    """Lists can double at each step, so each new one is measured."""
    if next(islice(_nodes(value), MAX_ENTRIES, None), None) is not None:
        raise LimitError(f"a list has more than {MAX_ENTRIES:,} entries, the limit")
    return value


def _check_bits(x: Scalar, power: int = 1) -> Scalar:
    bits = x.bits() if isinstance(x, Element) else x.height_bits() - 1 if isinstance(x, fmpq) else 0
    if bits * power > MAX_BITS:
        raise LimitError(f"a number would have more than {MAX_BITS:,} bits, the limit")
    return x


def arithmetic(operator: str, a: Value, b: Value) -> Value:
    """Entry by entry; a scalar pairs with every entry of a list."""
    if isinstance(a, tuple) or isinstance(b, tuple):
        if isinstance(a, tuple) and isinstance(b, tuple) and len(a) != len(b):
            raise InputError(f"'{operator}' joins lists of {len(a)} and {len(b)} entries")
        left = a if isinstance(a, tuple) else (a,) * len(as_list(b))
        right = b if isinstance(b, tuple) else (b,) * len(left)
        return limited(tuple(map(partial(arithmetic, operator), left, right)))
    x, y = as_scalar(a), as_scalar(b)
    try:
        if operator == "^":
            exponent = as_integer(y)
            return _check_bits(x, abs(exponent)) ** exponent
        return _check_bits(
            x + y if operator == "+" else x - y if operator == "-" else x * y if operator == "*" else x / y
        )
    except ZeroDivisionError:
        raise InputError("division by zero") from None


def index(value: Value, position: Value) -> Value:
    entries = as_list(value)
    if isinstance(position, tuple):
        return tuple(index(entries, entry) for entry in position)
    i = as_integer(position)
    if not 0 <= i < len(entries):
        raise InputError(f"there is no entry {i} in a list of {len(entries)}, counted from 0")
    return entries[i]


def _entrywise(function: Callable[[Scalar], Scalar], value: Value) -> Value:
    if isinstance(value, tuple):
        return tuple(_entrywise(function, entry) for entry in value)
    return function(as_scalar(value))


def _floor(x: Scalar) -> Scalar:
    if not isinstance(x, fmpq):
        raise _unexpected("a rational number", x)
    return fmpq(x.floor())


def _range(first: Value, last: Value) -> Value:
    numbers = range(as_integer(first), as_integer(last) + 1)
    return limited(tuple(map(fmpq, numbers[: MAX_ENTRIES + 1])))


def _filled(value: Value) -> tuple[Value, ...]:
    if not as_list(value):
        raise _unexpected("a list that is not empty", value)
    return as_list(value)


def _where(value: Value, wanted: Value) -> Value:
    return tuple(fmpq(i) for i, x in enumerate(as_list(value)) if as_extended(x) == as_extended(wanted))


def _square(value: Value) -> Matrix:
    matrix = as_matrix(value)
    if len(matrix) != len(matrix[0]):
        raise _unexpected("a square matrix", value)
    if len(matrix) > MAX_ORDER:
        raise LimitError(f"a matrix has more than {MAX_ORDER} rows, the limit")
    return matrix


def _solve(vectors: Value, target: Value) -> Value:
    basis = _square(vectors)
    if len(as_scalars(target)) != len(basis):
        raise _unexpected(f"a vector of length {len(basis)}", target)
    return apply(inverse(transpose(basis)), as_scalars(target))


def same_value(a: Value, b: Value) -> bool:
    if isinstance(a, tuple) and isinstance(b, tuple):
        return len(a) == len(b) and all(map(same_value, a, b))
    return not isinstance(a, tuple) and not isinstance(b, tuple) and identical(a, b)


FUNCTIONS: dict[str, tuple[int, Callable[..., Value]]] = {
    "sqrt": (1, partial(_entrywise, sqrt)),
    "floor": (1, partial(_entrywise, _floor)),
    "range": (2, _range),
    "count": (1, lambda value: fmpq(len(as_list(value)))),
    "sum": (1, lambda value: reduce(partial(arithmetic, "+"), _filled(value))),
    "min": (1, lambda value: min(map(as_extended, _filled(value)))),
    "max": (1, lambda value: max(map(as_extended, _filled(value)))),
    "where": (2, _where),
    "det": (1, lambda value: det(_square(value))),
    "solve": (2, _solve),
}
