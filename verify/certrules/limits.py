"""The chapter "Limits": the meter that counts steps.

Numbers, lists and sets pay for their own work, so the rules never mention it. `within`, `spend`, `pay` and
`keep` return nothing and may raise PastLimit, so a call of one can stop a file and cannot make it pass.
"""

import sys
import threading
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

from certrules.refusals import PastLimit


class Allowance(NamedTuple):
    """A limit, such as "MAX_WORK", with its value. certcheck.py has them all."""

    limit: str
    value: int


class Meter:
    """Of the file in hand: its limits, the steps that are left, and remembered questions and answers."""

    __slots__ = ("left", "limits", "memory")

    def __init__(self) -> None:
        self.reset(NO_LIMITS)

    def reset(self, limits: Mapping[str, int]) -> None:
        self.limits, self.left = limits, limits["MAX_WORK"]
        self.memory: dict[Hashable, tuple[object, object]] = {}


NO_LIMITS: Mapping[str, int] = defaultdict(lambda: sys.maxsize)
METER = Meter()
ONE_FILE_AT_A_TIME = threading.Lock()


@contextmanager
def metered(limits: Mapping[str, int]) -> Iterator[None]:
    """Outside such a block, the scalars of a record compute without a limit."""
    with ONE_FILE_AT_A_TIME:
        METER.reset(limits)
        try:
            yield
        finally:
            METER.reset(NO_LIMITS)


def past(limit: str) -> PastLimit:
    return PastLimit("past {}", Allowance(limit, METER.limits[limit]))


def within(limit: str, amount: int) -> None:
    if amount > METER.limits[limit]:
        raise past(limit)


def spend(steps: int) -> None:
    """A step is about one operation on short numbers."""
    METER.left -= steps
    if METER.left < 0:
        raise past("MAX_WORK")


def pay(bits: int, other_bits: int) -> None:
    """For a product, a quotient or a greatest common divisor of integers of these lengths, in advance."""
    METER.left -= 1 + ((bits + other_bits) >> 9) + ((bits * other_bits) >> 19)
    if METER.left < 0:
        raise past("MAX_WORK")


def keep(bits: int, entries: int = 0) -> None:
    """For memory that may stay in use, at a step for about 8 bytes: bits of numbers, or entries of lists."""
    spend((bits >> 6) + 14 * entries)
