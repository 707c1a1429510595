"""Polynomials in one variable, whose coefficients are numbers, and Sturm's count of their zeros."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise, zip_longest
from typing import TypeAlias

from certrules.limits import spend, within
from certrules.refusals import need
from certrules.scalars.rationals import MINUS_ONE, ZERO, Rational, Real


class Univariate:
    """Its coefficients start with the constant term, and the last is not the zero form."""

    __slots__ = ("coefficients", "degree")

    def __init__(self, coefficients: Iterable[Real]) -> None:
        kept = list(coefficients)
        spend(2 + len(kept) // 4)
        while kept and not kept[-1]:
            kept.pop()
        self.coefficients = tuple(kept)
        self.degree = len(kept) - 1

    @property
    def lead(self) -> Real:
        return self.coefficients[-1]

    @property
    def bits(self) -> int:
        return sum(c.bits + 256 for c in self.coefficients)

    def __bool__(self) -> bool:
        return self.degree >= 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Univariate) and self.coefficients == other.coefficients

    def __hash__(self) -> int:
        return hash(self.coefficients)

    def __add__(self, other: Univariate) -> Univariate:
        pairs = zip_longest(self.coefficients, other.coefficients, fillvalue=ZERO)
        return Univariate(a + b if a and b else a or b for a, b in pairs)

    def __neg__(self) -> Univariate:
        return self * MINUS_ONE

    def __mul__(self, other: Univariate | Real) -> Univariate:
        if not isinstance(other, Univariate):
            return Univariate(c and c * other for c in self.coefficients)
        product: list[Real] = [ZERO] * (self.degree + other.degree + 1)
        terms = [(j, b) for j, b in enumerate(other.coefficients) if b]
        for i, a in enumerate(self.coefficients):
            for j, b in terms if a else []:
                product[i + j] += a * b
        return Univariate(product)

    def __divmod__(self, divisor: Univariate) -> tuple[Univariate, Univariate]:
        rest, quotient = list(self.coefficients), []
        unit = divisor.lead.inverse()
        terms = [(j, b) for j, b in enumerate(divisor.coefficients[:-1]) if b]
        for shift in reversed(range(self.degree - divisor.degree + 1)):
            step = rest.pop() * unit
            quotient.append(step)
            for j, b in terms if step else []:
                rest[shift + j] -= step * b
        return Univariate(reversed(quotient)), Univariate(rest)

    def __floordiv__(self, divisor: Univariate) -> Univariate:
        return divmod(self, divisor)[0]

    def __mod__(self, divisor: Univariate) -> Univariate:
        return divmod(self, divisor)[1]

    def __call__(self, point: Real) -> Real:
        value: Real = ZERO
        for c in reversed(self.coefficients):
            value = value * point + c
        return value

    def derivative(self) -> Univariate:
        return Univariate(c * k for k, c in enumerate(self.coefficients) if k)

    def monic(self) -> Univariate:
        return self * self.lead.inverse()


def written_polynomial(coefficients: Sequence[Real]) -> Univariate:
    within("MAX_DEGREE", len(coefficients) - 1)
    p = Univariate(coefficients)
    need(p.degree >= 1, "a polynomial is constant")
    return p


def greatest_common_divisor(p: Univariate, q: Univariate) -> Univariate:
    """Monic, by Euclid's algorithm. q is not zero."""
    while q:
        q = q.monic()
        p, q = q, p % q
    return p


def sturm_chain(p: Univariate, q: Univariate) -> list[Univariate]:
    """p, q, and the negated remainders that follow, each scaled by a positive number."""
    chain = [p]
    while q:
        chain.append(q.monic() * Rational(q.lead.sign()))
        q = -(chain[-2] % chain[-1])
    return chain


def sign_changes(signs: Iterable[int]) -> int:
    return sum(a != b for a, b in pairwise(sign for sign in signs if sign))


class Zero:
    """The format's "zero": the number at which a polynomial vanishes between two rationals."""

    def __init__(self, polynomial: Univariate, above: Rational, below: Rational) -> None:
        need(above < below, "the interval of a zero is empty")
        count = count_zeros(polynomial, above, below)
        need(count == 1, f"the polynomial has {count} zeros between its ends")
        change = polynomial(above).sign() * polynomial(below).sign()
        need(change < 0, "the polynomial does not have opposite signs at its ends")
        self.polynomial, self.above, self.below = polynomial, above, below

    def is_at(self, number: Real) -> bool:
        return self.above < number < self.below and not self.polynomial(number)

    def sign_of(self, f: Univariate) -> int:
        """The sign of f here. By Sturm and Tarski, this count sums the signs of f over the zeros."""
        p = self.polynomial
        chain = sturm_chain(p, p.derivative() * (f % p) % p)
        low = sign_changes(q(self.above).sign() for q in chain)
        high = sign_changes(q(self.below).sign() for q in chain)
        return low - high


End: TypeAlias = Real | Zero | None  # of an open interval, or None if it has none on that side
RIGHT, LEFT = 1, -1


def sign_at(p: Univariate, point: Real | Zero) -> int:
    return point.sign_of(p) if isinstance(point, Zero) else p(point).sign()


def sign_beside(p: Univariate, end: End, side: int) -> int:
    """The sign of p, which is not zero, just to the RIGHT of a lower end or to the LEFT of an upper end."""
    if end is None:
        return p.lead.sign() * (-side if p.degree % 2 else 1)
    turn = 1
    while not (sign := sign_at(p, end)):
        p, turn = p.derivative(), turn * side
    return turn * sign


def count_zeros(p: Univariate, low: End, high: End) -> int:
    """Sturm's count of the distinct zeros of p strictly between the ends."""
    chain = sturm_chain(p, p.derivative())
    at_low = sign_changes(sign_beside(q, low, RIGHT) for q in chain)
    at_high = sign_changes(sign_beside(q, high, LEFT) for q in chain)
    return at_low - at_high
