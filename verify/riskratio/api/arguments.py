"""A caller's arguments, checked. Each error names the argument."""

import operator
import os
from collections.abc import Iterable, Mapping, Set
from numbers import Real
from pathlib import Path
from typing import Any, TypeAlias

from riskratio.errors import InputError, LimitError
from riskratio.exact.numbers.text import shorten

PathName: TypeAlias = str | os.PathLike[str]

_LARGEST = 10**18
_FOR_EVER = 10**9


def wrong(name: str, wanted: str, value: object) -> InputError:
    try:
        found = shorten(repr(value))
    except ValueError:
        # Python refuses to print a very long integer.
        found = f"a huge {type(value).__name__}"
    return InputError(f"{name} must be {wanted}, not {found}")


def integer(name: str, value: Any, least: int) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        number = None
    if number is None or isinstance(value, bool) or number < least:
        raise wrong(name, f"an integer from {least} on", value)
    if number > _LARGEST:
        raise LimitError(f"{name} is past the limit of 10^18")
    return number


def checked_seconds(name: str, value: Any) -> float | None:
    """A time limit, or None for no limit."""
    if value is None:
        return None
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if not (is_number and value >= 0):
        raise wrong(name, "a number of seconds, at least 0", value)
    return None if value > _FOR_EVER else float(value)


def flag(name: str, value: Any) -> bool:
    if type(value).__name__ != "bool":
        raise wrong(name, "True or False", value)
    return bool(value)


def items(name: str, values: Any) -> list[Any]:
    """An argument as a list. A set or a mapping is refused, since the order matters."""
    unfit = isinstance(values, str | bytes | Mapping | Set) or getattr(values, "ndim", 1) == 0
    if unfit or not (isinstance(values, Iterable) or hasattr(values, "tolist")):
        raise wrong(name, "a list", values)
    return list(values)


def path_of(name: str, value: Any) -> Path:
    if not isinstance(value, str | os.PathLike) or "\0" in os.fsdecode(value):
        raise wrong(name, "a path", value)
    return Path(os.fsdecode(value))
