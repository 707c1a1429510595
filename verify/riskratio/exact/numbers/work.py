"""A limit on the work of expressions, by counting steps and not by the clock.

A step is about a microsecond. Arithmetic pays before it starts, by the size of its operands, and only
while an expression is being evaluated: the search for an optimum is never charged.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import isqrt

from riskratio.errors import InputError, LimitError

MAX_STEPS = 6_000_000
SETTING = "RISKRATIO_MAX_STEPS"


class Allowance:
    """The steps that are left, to one expression or to all those of a file."""

    def __init__(self) -> None:
        setting = os.environ.get(SETTING, str(MAX_STEPS))
        if not (setting.isascii() and setting.isdigit() and len(setting) < 19):
            raise InputError(f"{SETTING} must be a whole number of steps, not {setting[:40]!r}")
        self.limit = self.left = int(setting)


_shared: ContextVar[Allowance | None] = ContextVar("shared", default=None)
_paying: ContextVar[Allowance | None] = ContextVar("paying", default=None)


@contextmanager
def _setting(variable: ContextVar[Allowance | None], allowance: Allowance | None) -> Iterator[None]:
    token = variable.set(allowance)
    try:
        yield
    finally:
        variable.reset(token)


@contextmanager
def shared_allowance() -> Iterator[None]:
    """All expressions inside draw on one allowance, so that many slow ones count as one runaway."""
    with _setting(_shared, Allowance()):
        yield


@contextmanager
def metered(extra_steps: int = 0) -> Iterator[None]:
    allowance = _paying.get() or _shared.get() or Allowance()
    allowance.left += extra_steps
    with _setting(_paying, allowance):
        yield


@contextmanager
def unmetered() -> Iterator[None]:
    with _setting(_paying, None):
        yield


def is_metered() -> bool:
    return _paying.get() is not None


def spend(steps: int) -> None:
    allowance = _paying.get()
    if allowance is not None:
        allowance.left -= steps
        if allowance.left < 0:
            raise LimitError(
                f"the expressions take more than {allowance.limit:,} steps of arithmetic, the limit; "
                f"set {SETTING} to raise it"
            )


def steps_for(bits: int) -> int:
    """The cost of one operation on fractions of that many bits in all. Most of it is the final gcd."""
    words = bits >> 6
    return 1 + words * isqrt(words) // 24
