"""The chapter "Limits": the meter that counts steps.

Numbers, lists and sets pay for their own work, so the rules never mention it. Nothing here can make a
file pass: a reader who asks only whether the checker is sound can skip each call into this file.
"""

import threading
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from functools import wraps
from typing import Any, TypeVar, TypeVarTuple

from certrules.refusals import PastLimit

Question = TypeVarTuple("Question")
Answer = TypeVar("Answer")

# What each limit is on, and what it counts. certcheck.py has the values.
SUBJECTS = {
    "MAX_BYTES": ("size", "bytes in a file"),
    "MAX_ITEMS": ("size", "commas and opening brackets in a file"),
    "MAX_EXPRESSION": ("the length of an expression", "characters in an expression"),
    "MAX_NESTING": ("nesting", "levels in an expression"),
    "MAX_DIGITS": ("digits", "digits in a number as written, or as the size of an exponent"),
    "MAX_BITS": ("digits", "bits in a computed number"),
    "MAX_DIMENSION": ("dimension", "entries in a row or a vector"),
    "MAX_ROOTS": ("independent square roots", "square roots in a case with no field"),
    "MAX_DEGREE": ("degree", "as the degree of a polynomial"),
    "MAX_TERMS": ("terms", "terms in a product of polynomials in the symbols"),
    "MAX_WORK": ("work", "steps for the file"),
}
MOST_REMEMBERED = 20_000


class Meter:
    """Of the file in hand: its limits, the steps that are left, and remembered answers."""

    __slots__ = ("left", "limits", "memory")

    def __init__(self) -> None:
        self.left = 0
        self.limits: Mapping[str, int] = {}
        self.memory: dict[Hashable, Any] = {}


METER = Meter()
ONE_FILE_AT_A_TIME = threading.Lock()


@contextmanager
def metered(limits: Mapping[str, int]) -> Iterator[None]:
    with ONE_FILE_AT_A_TIME:
        METER.limits, METER.left = limits, limits["MAX_WORK"]
        try:
            yield
        finally:
            METER.memory.clear()


def flag_of(limit: str) -> str:
    return "--" + limit.lower().replace("_", "-")


def past(limit: str, value: int) -> PastLimit:
    subject, unit = SUBJECTS[limit]
    advice = f"raise it with certcheck.py {flag_of(limit)} N, or with CERTCHECK_{limit}=N in the environment"
    return PastLimit(f"past the limit on {subject}, which is {value:,} {unit}: {advice}")


def within(limit: str, amount: int) -> None:
    if amount > METER.limits[limit]:
        raise past(limit, METER.limits[limit])


def spend(steps: int) -> None:
    """A step is about one operation on short numbers."""
    METER.left -= steps
    if METER.left < 0:
        raise past("MAX_WORK", METER.limits["MAX_WORK"])


def pay(bits: int, other_bits: int) -> None:
    """For a product, a quotient or a greatest common divisor of integers of these lengths, in advance."""
    METER.left -= 1 + ((bits + other_bits) >> 9) + ((bits * other_bits) >> 19)
    if METER.left < 0:
        spend(0)


def keep(bits: int, entries: int = 0) -> None:
    """For memory that may stay in use, at a step for about 8 bytes: bits of numbers, or entries of lists."""
    spend((bits >> 6) + 14 * entries)


def remembered(pure: Callable[[*Question], Answer]) -> Callable[[*Question], Answer]:
    """Symmetric data asks the same questions again. Unlike lru_cache, colliding hashes cannot slow this."""

    @wraps(pure)
    def answer(*question: *Question) -> Answer:
        spend(1)
        slot = (pure, hash(question))
        known: tuple[object, Answer] | None = METER.memory.get(slot)
        if known is None or known[0] != question:
            if len(METER.memory) >= MOST_REMEMBERED:
                METER.memory.clear()
            known = METER.memory[slot] = (question, pure(*question))
        return known[1]

    return answer
