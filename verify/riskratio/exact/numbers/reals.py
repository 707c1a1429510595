"""What irrational numbers share: enclosures, as narrow as a question needs.

A ball is flint's `arb`, an interval that surely holds the number. A number here is known not to be rational,
so narrowing its ball always ends by giving its sign or its floor.
"""

from __future__ import annotations

import threading
from abc import abstractmethod
from collections.abc import Callable, Hashable
from typing import TypeVar

from flint import arb, ctx, fmpq, fmpz

from riskratio.exact.numbers.scalars import Element, Scalar, rationals_in
from riskratio.exact.numbers.work import is_metered, spend, steps_for

FIRST_PRECISION = 128

# flint has one precision for the whole process. Two threads would restore each other's, and not the caller's.
_PRECISION_LOCK = threading.RLock()

_T = TypeVar("_T")


def refine(answer: Callable[[], _T | None], terms: int = 1) -> _T:
    """Ask at ever higher precision, until there is an answer. `terms` tells the cost of one question."""
    bits = FIRST_PRECISION
    while True:
        spend(4 + 2 * terms * steps_for(bits))
        with _PRECISION_LOCK, ctx.workprec(bits):
            found = answer()
        if found is not None:
            return found
        bits *= 2


def sign_of_ball(ball: arb) -> int | None:
    return 1 if ball > 0 else -1 if ball < 0 else None


class Irrational(Element):
    __slots__ = ()
    is_constant = True

    @abstractmethod
    def ball(self) -> arb:
        """An enclosure at flint's working precision."""

    def _ask(self, question: Callable[[arb], _T | None]) -> _T:
        return refine(lambda: question(self.ball()), len(rationals_in(self)) if is_metered() else 1)

    def sign(self) -> int:
        return self._ask(sign_of_ball)

    def floor_times(self, scale: int | fmpz) -> fmpz:
        return self._ask(lambda ball: (ball * scale).floor().unique_fmpz())

    def approximation(self, bits: int) -> fmpq:
        """A rational of the same sign, with relative error below 2^-bits. It depends on the value alone."""
        places = bits + 32
        while abs(scaled := self.floor_times(1 << places)) < 2 << bits:
            places *= 2
        return fmpq(scaled, 1 << places)

    def key(self) -> Hashable:
        # One number has many forms, but only one nearest double.
        return float(self)

    def is_identical(self, other: Element) -> bool:
        return self == other

    def __bool__(self) -> bool:
        return True

    def __float__(self) -> float:
        def nearest(ball: arb) -> float | None:
            low, high = float(ball.lower()), float(ball.upper())
            return low if low == high else None

        return self._ask(nearest)


def ball_of(x: Scalar) -> arb:
    return x.ball() if isinstance(x, Irrational) else arb(as_rational(x))


def as_rational(x: Scalar) -> fmpq:
    """The scalar as an `fmpq`, where it is known to be rational."""
    if not isinstance(x, fmpq):
        raise TypeError(f"{x} is not rational")
    return x


def floor_of(x: Scalar, scale: int | fmpz = 1) -> fmpz:
    """The floor of a number times a positive integer."""
    return x.floor_times(scale) if isinstance(x, Irrational) else (as_rational(x) * scale).floor()
