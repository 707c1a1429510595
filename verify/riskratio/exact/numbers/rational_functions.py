"""Rational functions of one parameter, with signs that hold on a whole open interval."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from flint import fmpq_poly

from riskratio.errors import InputError, LimitError, SignError
from riskratio.exact.numbers import polynomials
from riskratio.exact.numbers.polynomials import Univariate, divided, gcd, plus, scaled, times, univariate
from riskratio.exact.numbers.scalars import (
    ZERO,
    Element,
    Scalar,
    bracketed,
    pay_for_product,
    pay_for_sum,
    power_text,
    sign,
    sum_text,
)
from riskratio.exact.numbers.zeros import Interval, value_at

MAX_DEGREE = 200
_LONGEST_SHOWN = 200
_UNIT = fmpq_poly([1])


@dataclass(frozen=True, eq=False)
class Parameter:
    """A name that ranges over an open interval.

    `symbol` is the sympy symbol that a caller gave for it, and gets back.
    """

    name: str
    interval: Interval
    symbol: Any = None

    def __post_init__(self) -> None:
        above, below = self.interval.above, self.interval.below
        if above is not None and below is not None and above >= below:
            raise InputError(f"the interval {self} is empty")

    def __eq__(self, other: object) -> bool:
        """Two symbols differ though they print alike. One matches a file's parameter of its own name."""
        if not isinstance(other, Parameter) or (self.name, self.interval) != (other.name, other.interval):
            return False
        symbols = [x for x in (self.symbol, other.symbol) if x is not None]
        if len(symbols) == 2:
            return bool(symbols[0] == symbols[1])
        return all(symbol.name == self.name for symbol in symbols)

    def __hash__(self) -> int:
        return hash((self.name, self.interval))

    def beside(self, other: Parameter) -> str:
        """Name this parameter and a different one, as the caller knows them."""
        mine, theirs = (
            f" < {each.name if each.symbol is None else each.symbol.name} < ".join(each.ends())
            for each in (self, other)
        )
        return f"{mine} and {theirs}" if mine != theirs else f"two different symbols with {mine}"

    def variable(self) -> RationalFunction:
        return RationalFunction(fmpq_poly([0, 1]), _UNIT, self)

    def ends(self) -> tuple[str, str]:
        above, below = self.interval.above, self.interval.below
        return "-inf" if above is None else str(above), "inf" if below is None else str(below)

    def __str__(self) -> str:
        return f" < {self.name} < ".join(self.ends())


class SignChange(SignError):
    """A sign was needed that is not the same on the whole interval.

    The interval of `parameter` can be cut at `points`. There are none if finding them is past a limit.
    """

    parameter: Parameter
    points: list[Scalar]


class RationalFunction(Element):
    """A quotient of polynomials in a parameter.

    In lowest terms, with a monic denominator. It has no pole, because every divisor had a sign.
    """

    __slots__ = ("denominator", "numerator", "parameter")
    level = 3

    def __init__(self, numerator: Univariate, denominator: Univariate, parameter: Parameter) -> None:
        self.numerator, self.denominator, self.parameter = numerator, denominator, parameter

    def _reduced(self, top: Univariate, bottom: Univariate) -> Scalar:
        """The scalar top/bottom, for a monic `bottom`."""
        if bottom.degree() > 0 and (common := gcd(top, bottom)).degree() > 0:
            top, bottom = divided(top, common)[0], divided(bottom, common)[0]
        degree = max(top.degree(), bottom.degree())
        if degree > MAX_DEGREE:
            raise LimitError(f"a function of {self.parameter.name} has degree above {MAX_DEGREE}, the limit")
        return RationalFunction(top, bottom, self.parameter) if degree > 0 else value_at(top.coeffs(), ZERO)

    def _meet(self, other: RationalFunction) -> None:
        if other.parameter is not self.parameter and other.parameter != self.parameter:
            raise InputError(
                f"one calculation has one parameter, not {self.parameter.beside(other.parameter)}"
            )
        pay_for_product(self, other, speedup=4)

    def _plus(self, other: Scalar) -> Scalar:
        a, b = self.numerator, self.denominator
        if not isinstance(other, RationalFunction):
            pay_for_sum(self, other)
            return RationalFunction(plus(a, scaled(b, other)), b, self.parameter)
        self._meet(other)
        c, d = other.numerator, other.denominator
        if b.degree() == d.degree() and b.coeffs() == d.coeffs():
            return self._reduced(plus(a, c), b)
        return self._reduced(plus(times(a, d), times(c, b)), times(b, d))

    def _times(self, other: Scalar) -> Scalar:
        a, b = self.numerator, self.denominator
        if not isinstance(other, RationalFunction):
            pay_for_product(self, other)
            return RationalFunction(scaled(a, other), b, self.parameter) if other else ZERO
        self._meet(other)
        return self._reduced(times(a, other.numerator), times(b, other.denominator))

    def _inverse(self) -> Scalar:
        self.sign()
        factor = 1 / self.numerator.leading_coefficient()
        return RationalFunction(
            scaled(self.denominator, factor), scaled(self.numerator, factor), self.parameter
        )

    def at(self, value: Scalar) -> Scalar:
        """The value at a number in the interval."""
        top, bottom = (value_at(p.coeffs(), value) for p in (self.numerator, self.denominator))
        return top / bottom

    def zeros(self) -> list[Scalar]:
        return polynomials.zeros(self.numerator, self.parameter.interval)

    def sign(self) -> int:
        sample = self.parameter.interval.sample
        if _has_zero(_key(self.numerator), self.parameter.interval):
            raise self._sign_change()
        return sign(self.numerator(sample)) * sign(self.denominator(sample))

    def _sign_change(self) -> SignChange:
        try:
            points = self.zeros()
            cause = "it is 0 at " + " and at ".join(f"{self.parameter.name} = {zero}" for zero in points)
        except LimitError as limit:
            points, cause = [], f"it has a zero there, but {limit}"
        text = str(self)
        subject = text if len(text) <= _LONGEST_SHOWN else f"a function of degree {self.numerator.degree()}"
        error = SignChange(f"{subject} has no one sign on {self.parameter}: {cause}")
        error.parameter, error.points = self.parameter, points
        return error

    def key(self) -> Hashable:
        return _key(self.numerator), _key(self.denominator)

    def coefficients(self) -> Sequence[Scalar]:
        return [*self.numerator.coeffs(), *self.denominator.coeffs()]

    def __str__(self) -> str:
        name, top, bottom = self.parameter.name, self.numerator, self.denominator
        if bottom.degree() == 0:
            return polynomial_text(top, name)
        if isinstance(top, fmpq_poly) and isinstance(bottom, fmpq_poly):
            common = top.denom().lcm(bottom.denom())
            top, bottom = top * common, bottom * common
        below = polynomial_text(bottom, name)
        return f"{bracketed(polynomial_text(top, name))}/{below if below == name else f'({below})'}"


def at_sample(x: Scalar) -> Scalar:
    """The value at one point of the interval: good for choosing an order of work, and for no verdict."""
    if not isinstance(x, RationalFunction):
        return x
    sample = x.parameter.interval.sample
    return x.numerator(sample) / x.denominator(sample)


def _key(polynomial: Univariate) -> tuple[Any, ...]:
    """A common denominator, then the coefficients times it: Python's integers hash faster than flint's."""
    if isinstance(polynomial, fmpq_poly):
        return int(polynomial.denom()), *map(int, polynomial.numer().coeffs())
    return 1, *polynomial.coeffs()


@lru_cache(maxsize=8192)
def _has_zero(key: tuple[Any, ...], interval: Interval) -> bool:
    return polynomials.has_zero(univariate(c + ZERO for c in key[1:]), interval)


def polynomial_text(polynomial: Univariate, name: str) -> str:
    terms = reversed(list(enumerate(polynomial.coeffs())))
    return sum_text((c, power_text(name, k)) for k, c in terms if c)
