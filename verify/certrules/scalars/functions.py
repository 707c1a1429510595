"""Rational functions of the parameter, on an open interval."""

from __future__ import annotations

from certrules.limits import keep, spend, within
from certrules.memory import remembered
from certrules.refusals import need
from certrules.scalars.polynomials import (
    RIGHT,
    End,
    Univariate,
    count_zeros,
    greatest_common_divisor,
    sign_at,
    sign_beside,
)
from certrules.scalars.rationals import FUNCTION, LONG, MIXED, ONE, RATIONAL, ZERO, Real


class OpenInterval:
    """The values of the parameter. `mixes` says whether a coefficient may be irrational."""

    def __init__(self, name: str, low: End, high: End, mixes: bool) -> None:
        self.name, self.low, self.high, self.mixes = name, low, high, mixes

    def parameter(self) -> Real:
        return Function(Univariate([ZERO, ONE]), Univariate([ONE]), self)

    def is_above(self, number: Real) -> bool:
        return self.low is not None and sign_at(Univariate([-number, ONE]), self.low) >= 0

    def is_below(self, number: Real) -> bool:
        return self.high is not None and sign_at(Univariate([-number, ONE]), self.high) <= 0

    def __contains__(self, number: Real) -> bool:
        return not self.is_above(number) and not self.is_below(number)

    def function(self, top: Univariate, bottom: Univariate) -> Real:
        """top/bottom, given in lowest terms and with a monic bottom. A constant is a number."""
        if top.degree > 0 or (top and bottom.degree > 0):
            return Function(top, bottom, self)
        return top.lead if top else ZERO


def cancelled(p: Univariate, q: Univariate) -> tuple[Univariate, Univariate]:
    """Both, divided by their monic greatest common divisor."""
    if p.degree <= 0 or q.degree <= 0:
        return p, q
    common = greatest_common_divisor(p, q)
    return (p // common, q // common) if common.degree else (p, q)


class Function(Real):
    """Not constant, in lowest terms, and with a monic bottom that has no zero in the interval."""

    __slots__ = ("bottom", "hashed", "interval", "top")
    sort = FUNCTION

    def __init__(self, top: Univariate, bottom: Univariate, interval: OpenInterval) -> None:
        within("MAX_DEGREE", max(top.degree, bottom.degree))
        self.top, self.bottom, self.interval = top, bottom, interval
        self.bits = top.bits + bottom.bits
        self.hashed = hash((top, bottom))
        spend(4 + top.degree + bottom.degree)
        if self.bits > LONG:
            keep(self.bits)

    def coefficient(self, number: Real) -> Real:
        need(number.sort == RATIONAL or self.interval.mixes, MIXED)
        return number

    @remembered
    def plus(self, other: Real) -> Real:
        if not isinstance(other, Function):
            return self.interval.function(self.top + self.bottom * self.coefficient(other), self.bottom)
        mine, theirs = cancelled(self.bottom, other.bottom)
        # Only the part that the two bottoms share can cancel against the new top.
        top, shared = cancelled(self.top * theirs + other.top * mine, self.bottom // mine)
        return self.interval.function(top, mine * theirs * shared)

    @remembered
    def times(self, other: Real) -> Real:
        if not isinstance(other, Function):
            return self.interval.function(self.top * self.coefficient(other), self.bottom)
        my_top, their_bottom = cancelled(self.top, other.bottom)
        their_top, my_bottom = cancelled(other.top, self.bottom)
        return self.interval.function(my_top * their_top, my_bottom * their_bottom)

    def inverse(self) -> Real:
        if self.zeros():
            raise self.no_sign("a divisor has a zero in the interval")
        return Function(self.bottom * self.top.lead.inverse(), self.top.monic(), self.interval)

    @remembered
    def zeros(self) -> int:
        """The number of distinct zeros in the interval."""
        return count_zeros(self.top, self.interval.low, self.interval.high)

    @remembered
    def sign_if_any(self) -> int | None:
        """With no zero and no pole, the sign is the same as just inside the lower end."""
        if self.zeros():
            return None
        low = self.interval.low
        return sign_beside(self.top, low, RIGHT) * sign_beside(self.bottom, low, RIGHT)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Function) or self.interval is not other.interval:
            return False
        return self.top == other.top and self.bottom == other.bottom

    def __hash__(self) -> int:
        return self.hashed
