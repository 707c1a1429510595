"""Polynomials in one variable whose coefficients are any numbers, and their real zeros."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import zip_longest
from typing import Any, TypeAlias

from flint import fmpq, fmpq_poly

from riskratio.exact.numbers import norms
from riskratio.exact.numbers.algebraic import field_containing, in_theta
from riskratio.exact.numbers.isolation import RealZero
from riskratio.exact.numbers.roots import value_of_zero
from riskratio.exact.numbers.scalars import ZERO, Scalar, sign
from riskratio.exact.numbers.work import spend
from riskratio.exact.numbers.zeros import (
    Interval,
    count_zeros,
    integer_coefficients,
    irreducible_factors,
    value_at,
)


class IrrationalPolynomial:
    """A polynomial with an irrational coefficient. It has those methods of `fmpq_poly` that we use."""

    def __init__(self, coefficients: list[Scalar]) -> None:
        self._coefficients = coefficients

    def coeffs(self) -> list[Scalar]:
        return self._coefficients

    def degree(self) -> int:
        return len(self._coefficients) - 1

    def leading_coefficient(self) -> Scalar:
        return self._coefficients[-1]

    def __call__(self, x: Scalar) -> Scalar:
        return value_at(self._coefficients, x)


Univariate: TypeAlias = fmpq_poly | IrrationalPolynomial


def univariate(coefficients: Iterable[Scalar]) -> Univariate:
    """The polynomial with these coefficients. The constant term comes first."""
    found: list[Any] = list(coefficients)
    if all(type(c) is fmpq for c in found):
        return fmpq_poly(found)
    while not found[-1]:
        found.pop()
    return IrrationalPolynomial(found)


def plus(f: Univariate, g: Univariate) -> Univariate:
    if type(f) is fmpq_poly and type(g) is fmpq_poly:
        return f + g
    return univariate(a + b for a, b in zip_longest(f.coeffs(), g.coeffs(), fillvalue=ZERO))


def scaled(f: Univariate, c: Scalar) -> Univariate:
    if type(f) is fmpq_poly and type(c) is fmpq:
        return f * c
    return univariate(a * c for a in f.coeffs())


def times(f: Univariate, g: Univariate) -> Univariate:
    if type(f) is fmpq_poly and type(g) is fmpq_poly:
        return f * g
    product = [ZERO] * (f.degree() + g.degree() + 1)
    for i, a in enumerate(f.coeffs()):
        for j, b in enumerate(g.coeffs()):
            product[i + j] += a * b
    return univariate(product)


def divided(f: Univariate, monic: Univariate) -> tuple[Univariate, Univariate]:
    """The quotient and the remainder."""
    if type(f) is fmpq_poly and type(monic) is fmpq_poly:
        return divmod(f, monic)
    rest: list[Scalar] = list(f.coeffs())
    lower, quotient = monic.coeffs()[:-1], []
    while len(rest) > len(lower):
        quotient.append(rest.pop())
        for i, c in enumerate(lower, len(rest) - len(lower)):
            rest[i] -= quotient[-1] * c
    return univariate(reversed(quotient)), univariate(rest)


def made_monic(f: Univariate) -> Univariate:
    return scaled(f, 1 / f.leading_coefficient())


def gcd(f: Univariate, g: Univariate) -> Univariate:
    """Monic."""
    while not (type(f) is fmpq_poly and type(g) is fmpq_poly):
        if g.degree() < 0:
            return made_monic(f)
        g = made_monic(g)
        f, g = g, divided(f, g)[1]
    return f.gcd(g)


def _rational_multiple(f: Univariate) -> fmpq_poly:
    """A rational polynomial that has all the zeros of f."""
    if isinstance(f, fmpq_poly):
        return f
    monic = made_monic(f).coeffs()
    field = field_containing(monic)
    return norms.norm([in_theta(c, field) for c in monic], field.modulus)


def has_zero(f: Univariate, interval: Interval) -> bool:
    if isinstance(f, fmpq_poly):
        return count_zeros(f, interval) > 0
    return f.degree() > 0 and count_zeros(_rational_multiple(f), interval) > 0 and bool(zeros(f, interval))


def zeros(f: Univariate, interval: Interval) -> list[Scalar]:
    """The distinct zeros of a nonzero polynomial in the interval, in increasing order."""
    found: list[Scalar] = []
    for factor in irreducible_factors(_rational_multiple(f)) if f.degree() > 0 else ():
        inside = count_zeros(factor, interval)
        if not inside:
            continue
        part = factor if isinstance(f, fmpq_poly) else gcd(f, factor)
        if part.degree() == 1:
            point = -part.coeffs()[0] / part.leading_coefficient()
            if point in interval:
                found.append(point)
            continue
        # The lower end may itself be a zero, so count from above.
        first = count_zeros(factor, Interval(None, interval.below)) - inside
        candidates = (RealZero(integer_coefficients(factor), first + i) for i in range(inside))
        found += [value_of_zero(zero) for zero in candidates if part is factor or _vanishes(part, zero)]
    return sorted(found)


def _vanishes(part: Univariate, zero: RealZero) -> bool:
    """Whether `part` is 0 at the zero.

    `part` divides the zero's minimal polynomial, so in the bracket it has that simple zero or none.
    """
    spend(10 * zero.degree)
    low, high = zero.bracket()
    return sign(part(low)) != sign(part(high))
