"""How a computed value must compare with a printed one."""

import operator
import re
from collections.abc import Callable

from flint import fmpq

from riskratio.errors import InputError
from riskratio.exact.expressions.operations import pay_for_pair
from riskratio.exact.expressions.values import Value, as_integer, as_scalar
from riskratio.exact.numbers.scalars import Extended, Infinity, identical

_ORDERS: dict[str, Callable[[Extended, Extended], bool]] = {
    "=": identical,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
RELATIONS = (*_ORDERS, "rounds", "truncates", "sets")
_DECIMAL = re.compile(r"-?[0-9]+(?:\.([0-9]+))?")


def last_place(text: str) -> fmpq:
    """The unit of the last printed digit."""
    match = _DECIMAL.fullmatch(text)
    if not match:
        raise InputError("a value that rounds or truncates must be a plain decimal, such as 0.25")
    return fmpq(1, 10) ** len(match[1] or "")


def holds(computed: Value, relation: str, printed: Value, text: str) -> bool:
    """Whether the computed value stands in this relation to the printed one.

    `text` is the printed value as written, since 0.20 says more than 0.2.

    >>> holds(fmpq(2, 3), "rounds", fmpq(67, 100), "0.67"), holds(fmpq(2, 3), "rounds", fmpq(7, 10), "0.70")
    (True, False)
    """
    if relation == "sets":
        return _sorted(computed) == _sorted(printed)
    if relation in _ORDERS:
        return _entrywise(_ORDERS[relation], computed, printed)
    if isinstance(computed, tuple | Infinity):
        return False
    gap, unit = computed - as_scalar(printed), last_place(text)
    if relation == "rounds":
        return -unit / 2 <= gap <= unit / 2
    return 0 <= (-gap if text.startswith("-") else gap) < unit


def _entrywise(order: Callable[[Extended, Extended], bool], a: Value, b: Value) -> bool:
    if not isinstance(a, tuple):
        if isinstance(b, tuple):
            return False
        pay_for_pair(a, b)
        return order(a, b)
    if not a:
        # Or `[] < []` would hold, for want of an entry that fails.
        return order is identical and isinstance(b, tuple) and not b
    others = b if isinstance(b, tuple) else (b,) * len(a)
    return len(a) == len(others) and all(_entrywise(order, x, y) for x, y in zip(a, others, strict=True))


def _sorted(value: Value) -> list[int] | list[list[int]]:
    if not isinstance(value, tuple):
        raise InputError("the relation 'sets' compares lists of integers, or lists of such lists")
    lists = [entry for entry in value if isinstance(entry, tuple)]
    if len(lists) == len(value):
        return sorted(sorted(map(as_integer, entry)) for entry in lists)
    return sorted(map(as_integer, value))
