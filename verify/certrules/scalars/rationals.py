"""What all scalars share, and the rational ones."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from math import gcd
from typing import ClassVar

from certrules.limits import keep, pay, spend, within
from certrules.refusals import NoSign, Refused, need

RATIONAL, NUMBER, FUNCTION, SYMBOLS = range(4)  # the sorts of scalar; each has the earlier as coefficients
LONG = 16_384  # bits, past which a scalar pays for its memory too
MIXED = "an operation mixes square roots, the parameter and symbols"


class Real:
    """A scalar: a real number, which may depend on the parameter or the symbols.

    `<`, `<=`, `>` and `>=` are sign tests, and refuse the file if the sign does not exist. `==` and `bool`
    look at the form alone. Equal forms are equal scalars, but only a sign test shows that two differ.
    """

    __slots__ = ("bits",)
    bits: int  # its size
    sort: ClassVar[int]

    @abstractmethod
    def plus(self, other: Real) -> Real:
        """The sum with a scalar of this sort or an earlier one."""

    @abstractmethod
    def times(self, other: Real) -> Real:
        """The product with a scalar of this sort or an earlier one."""

    @abstractmethod
    def inverse(self) -> Real:
        """Refuses a scalar that is 0, or that may be."""

    @abstractmethod
    def sign_if_any(self) -> int | None:
        """-1, 0 or 1, if that is the sign at every value of the parameter and the symbols."""

    def no_sign(self, cause: str, *subjects: object) -> NoSign:
        refusal = NoSign(cause, *subjects)
        refusal.scalar = self
        return refusal

    def sign(self) -> int:
        found = self.sign_if_any()
        if found is None:
            raise self.no_sign(
                "{} has no sign: it varies with the symbols, or has a zero in the interval", self
            )
        return found

    def __add__(self, other: Real | int) -> Real:
        other = real(other)
        return self.plus(other) if self.sort >= other.sort else other.plus(self)

    def __mul__(self, other: Real | int) -> Real:
        if not isinstance(other, (Real, int)):
            return NotImplemented  # a vector or a polynomial scales itself
        other = real(other)
        return self.times(other) if self.sort >= other.sort else other.times(self)

    def __neg__(self) -> Real:
        return self.times(MINUS_ONE)

    def __sub__(self, other: Real | int) -> Real:
        return self + -other

    def __truediv__(self, other: Real | int) -> Real:
        return self * real(other).inverse()

    def __rsub__(self, other: int) -> Real:
        return -self + other

    def __rmul__(self, other: int) -> Real:
        return self * other

    def __rtruediv__(self, other: int) -> Real:
        return self.inverse() * other

    def __pow__(self, exponent: int) -> Real:
        within("MAX_DIGITS", abs(exponent))
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent <= 1:
            return self if exponent else ONE
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __lt__(self, other: Real | int) -> bool:
        return (self - other).sign() < 0

    def __le__(self, other: Real | int) -> bool:
        return (self - other).sign() <= 0

    def __gt__(self, other: Real | int) -> bool:
        return (self - other).sign() > 0

    def __ge__(self, other: Real | int) -> bool:
        return (self - other).sign() >= 0


class Rational(Real):
    """In lowest terms, with a positive denominator. Python's own class is slower, and pays for nothing."""

    __slots__ = ("bottom", "top")
    sort = RATIONAL

    def __init__(self, top: int, bottom: int = 1) -> None:
        self.top = top
        self.bottom = bottom
        self.bits = top.bit_length() + bottom.bit_length()
        if self.bits > LONG:
            within("MAX_BITS", max(top.bit_length(), bottom.bit_length()))
            keep(self.bits)

    def plus(self, other: Real) -> Real:
        if type(other) is not Rational:
            return super().__add__(other)
        if self.bottom == other.bottom == 1:
            pay(self.bits + other.bits, 0)
            return Rational(self.top + other.top)
        pay(self.bits, other.bits)
        shared = gcd(self.bottom, other.bottom)
        top = self.top * (other.bottom // shared) + other.top * (self.bottom // shared)
        common = gcd(top, shared)
        return Rational(top // common, (self.bottom // shared) * (other.bottom // common))

    def times(self, other: Real) -> Real:
        if type(other) is not Rational:
            return super().__mul__(other)
        if self.bottom == other.bottom == 1:
            pay(self.bits // 2, other.bits // 2)
            return Rational(self.top * other.top)
        pay(self.bits, other.bits)
        first, second = gcd(self.top, other.bottom), gcd(other.top, self.bottom)
        top = (self.top // first) * (other.top // second)
        return Rational(top, (self.bottom // second) * (other.bottom // first))

    # Most operations are on two rationals, so these go straight there. Any other operand is sent back.
    __add__ = plus  # type: ignore[assignment]
    __mul__ = times  # type: ignore[assignment]

    def __neg__(self) -> Rational:
        return Rational(-self.top, self.bottom)

    def __pow__(self, exponent: int) -> Real:
        within("MAX_DIGITS", abs(exponent))
        within("MAX_BITS", (max(abs(self.top), self.bottom).bit_length() - 1) * abs(exponent))
        if exponent < 0:
            return self.inverse() ** -exponent
        size = 2 * (self.bits - 2) * exponent if self.top else 0
        pay(size // 16, size // 16)
        return Rational(self.top**exponent, self.bottom**exponent)

    def inverse(self) -> Rational:
        need(self.top, "a division by zero")
        pay(self.bits, 0)
        return Rational(self.bottom, self.top) if self.top > 0 else Rational(-self.bottom, -self.top)

    def floor(self) -> Rational:
        pay(self.top.bit_length(), self.bottom.bit_length())
        return Rational(self.top // self.bottom)

    def sign_if_any(self) -> int:
        return (self.top > 0) - (self.top < 0)

    sign = sign_if_any

    def __bool__(self) -> bool:
        return self.top != 0

    def __eq__(self, other: object) -> bool:
        spend(1 + (self.bits >> 12))
        if type(other) is Rational:
            return self.top == other.top and self.bottom == other.bottom
        return type(other) is int and self.top == other and self.bottom == 1

    def __hash__(self) -> int:
        if self.bits > LONG:
            pay(self.bits, 0)
        return hash((self.top, self.bottom))


ZERO, ONE, MINUS_ONE = Rational(0), Rational(1), Rational(-1)


def real(a: Real | int) -> Real:
    return Rational(a) if isinstance(a, int) else a


def fraction(top: int, bottom: int) -> Rational:
    """The rational top/bottom, for a positive bottom."""
    pay(top.bit_length(), bottom.bit_length())
    common = gcd(top, bottom)
    return Rational(top // common, bottom // common)


def rational(a: object) -> Rational:
    if type(a) is not Rational:
        raise Refused("a rational number is needed")
    return a


def sum_of_products(left: Sequence[Real], right: Sequence[Real]) -> Real:
    """The sum of all a_i b_i. The short rational terms are added as integers, and reduced only once."""
    spend(2 + len(left) // 2)
    top, bottom = 0, 1
    others: list[Real] = []
    for a, b in zip(left, right, strict=True):
        if type(a) is Rational and type(b) is Rational and a.bits + b.bits + bottom.bit_length() < 1024:
            if a.top and b.top:
                under = a.bottom * b.bottom
                shared = gcd(bottom, under)
                top = top * (under // shared) + a.top * b.top * (bottom // shared)
                bottom *= under // shared
        elif a and b:
            others.append(a * b)
    spend(len(left) * bottom.bit_length() >> 8)
    return sum(others, fraction(top, bottom))
