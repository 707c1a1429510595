"""Irrational numbers, as rational combinations of a basis. fields.py has the two kinds of basis."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator
from math import gcd
from typing import TypeAlias

from certrules.limits import keep, pay, spend, within
from certrules.memory import remembered
from certrules.scalars.rationals import LONG, NUMBER, ZERO, Rational, Real, fraction, rational

Coordinates: TypeAlias = dict[int, int]  # an integer for each element of the basis that occurs
FIRST_PRECISION = 64


class Basis:
    """The numbers of one case are the rational combinations of e_0 = 1, e_1, e_2 and so on."""

    @abstractmethod
    def product(self, a: Irrational, b: Irrational) -> Real: ...

    @abstractmethod
    def inverse(self, a: Irrational) -> Real: ...

    @abstractmethod
    def bounds(self, k: int, precision: int) -> tuple[int, int]:
        """Integers between which e_k 2^precision lies."""

    def confirm_nonzero(self, a: Irrational) -> None:
        """Refuses a form that hides a zero, whose sign no precision could show. Most bases have none."""
        return None

    def number(self, coordinates: Coordinates, bottom: int) -> Real:
        """The combination with these coordinates, over a positive denominator, in its normal form."""
        kept = {k: c for k, c in sorted(coordinates.items()) if c}
        if kept.keys() <= {0}:
            return fraction(kept[0], bottom) if kept else ZERO
        pay(sum(map(int.bit_length, kept.values())), 2 * bottom.bit_length())
        common = gcd(bottom, *kept.values())
        if common > 1:
            kept = {k: c // common for k, c in kept.items()}
        return Irrational(self, kept, bottom // common)


class Irrational(Real):
    """Made by `Basis.number`, so some coordinate other than that of 1 occurs, and none is 0."""

    __slots__ = ("basis", "bottom", "coordinates", "hashed")
    sort = NUMBER

    def __init__(self, basis: Basis, coordinates: Coordinates, bottom: int) -> None:
        self.basis, self.coordinates, self.bottom = basis, coordinates, bottom
        self.bits = sum(map(int.bit_length, coordinates.values())) + bottom.bit_length()
        self.hashed = hash((bottom, *coordinates.items()))
        spend(8 + len(coordinates))
        if self.bits + 512 * len(coordinates) > LONG:
            within("MAX_BITS", self.bits // len(coordinates))
            keep(self.bits + 512 * len(coordinates))

    def plus(self, other: Real) -> Real:
        if isinstance(other, Irrational):
            coordinates, bottom = other.coordinates, other.bottom
        else:
            coordinates, bottom = {0: rational(other).top}, rational(other).bottom
        pay(self.bits, bottom.bit_length() * len(self.coordinates))
        pay(other.bits, self.bottom.bit_length() * len(coordinates))
        shared = gcd(self.bottom, bottom)
        mine, theirs = bottom // shared, self.bottom // shared
        total = {k: c * mine for k, c in self.coordinates.items()}
        for k, c in coordinates.items():
            total[k] = total.get(k, 0) + c * theirs
        return self.basis.number(total, self.bottom * mine)

    def times(self, other: Real) -> Real:
        if isinstance(other, Irrational):
            return product(self, other)
        factor = rational(other)
        pay(self.bits, factor.bits)
        scaled = {k: c * factor.top for k, c in self.coordinates.items()}
        return self.basis.number(scaled, self.bottom * factor.bottom)

    @remembered
    def inverse(self) -> Real:
        return self.basis.inverse(self)

    def enclosures(self) -> Iterator[tuple[int, int, int]]:
        """Ever closer (low, high, scale) with low <= self * scale <= high, until the caller has enough."""
        precision = FIRST_PRECISION
        while True:
            low = high = 0
            for k, c in self.coordinates.items():
                under, over = self.basis.bounds(k, precision)
                pay(2 * c.bit_length(), over.bit_length())
                low += c * (under if c > 0 else over)
                high += c * (over if c > 0 else under)
            yield low, high, self.bottom << precision
            precision *= 2
            if precision > 8 * FIRST_PRECISION:
                self.basis.confirm_nonzero(self)

    @remembered
    def sign_if_any(self) -> int:
        return next(1 if low > 0 else -1 for low, high, _ in self.enclosures() if low > 0 or high < 0)

    def terms(self) -> list[tuple[int, Rational]]:
        return [(k, fraction(c, self.bottom)) for k, c in self.coordinates.items()]

    def __eq__(self, other: object) -> bool:
        spend(1 + (self.bits >> 12))
        if not isinstance(other, Irrational) or self.basis is not other.basis:
            return False
        return self.bottom == other.bottom and self.coordinates == other.coordinates

    def __hash__(self) -> int:
        return self.hashed


@remembered
def product(a: Irrational, b: Irrational) -> Real:
    spend(len(a.coordinates) * len(b.coordinates) // 3)
    pay(a.bits, b.bits)
    return a.basis.product(a, b)
