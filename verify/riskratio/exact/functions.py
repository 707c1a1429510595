"""Rational functions of one parameter, with signs that hold on a whole open interval."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from functools import lru_cache
from importlib import import_module
from typing import Any

from flint import fmpq, fmpq_poly

from riskratio.errors import InputError, LimitError, SignError
from riskratio.exact.scalars import ZERO, Element, Scalar, sign, sum_text
from riskratio.exact.zeros import Interval, IsolatedZero, count_zeros, zeros

MAX_DEGREE = 200
_UNIT = fmpq_poly([1])


@dataclass(frozen=True)
class Parameter:
    name: str
    interval: Interval

    def __post_init__(self) -> None:
        above, below = self.interval.above, self.interval.below
        if above is not None and below is not None and above >= below:
            raise InputError(f"the interval {self} is empty")

    def variable(self) -> RationalFunction:
        return RationalFunction(fmpq_poly([0, 1]), _UNIT, self)

    def ends(self) -> tuple[str, str]:
        above, below = self.interval.above, self.interval.below
        return "-inf" if above is None else str(above), "inf" if below is None else str(below)

    def __str__(self) -> str:
        return f" < {self.name} < ".join(self.ends())


class RationalFunction(Element):
    """In lowest terms, with a monic denominator. It has no pole, because every divisor had a sign."""

    __slots__ = ("denominator", "numerator", "parameter")
    sort = "a parameter"

    def __init__(self, numerator: fmpq_poly, denominator: fmpq_poly, parameter: Parameter) -> None:
        self.numerator, self.denominator, self.parameter = numerator, denominator, parameter

    def _reduced(self, top: fmpq_poly, bottom: fmpq_poly) -> Scalar:
        common = top.gcd(bottom) * bottom.leading_coefficient()
        top, bottom = top // common, bottom // common
        degree = max(top.degree(), bottom.degree())
        if degree > MAX_DEGREE:
            raise LimitError(f"a function of {self.parameter.name} has degree above {MAX_DEGREE}, the limit")
        return RationalFunction(top, bottom, self.parameter) if degree > 0 else top[0]

    def _plus(self, other: RationalFunction | fmpq) -> Scalar:
        a, b = self.numerator, self.denominator
        if isinstance(other, fmpq):
            return RationalFunction(a + b * other, b, self.parameter)
        return self._reduced(a * other.denominator + other.numerator * b, b * other.denominator)

    def _times(self, other: RationalFunction | fmpq) -> Scalar:
        if isinstance(other, fmpq):
            return (
                RationalFunction(self.numerator * other, self.denominator, self.parameter) if other else ZERO
            )
        return self._reduced(self.numerator * other.numerator, self.denominator * other.denominator)

    def _inverse(self) -> Scalar:
        self.sign()
        return self._reduced(self.denominator, self.numerator)

    def at(self, value: fmpq) -> Scalar:
        return self.numerator(value) / self.denominator(value)

    def zeros(self) -> list[Scalar | IsolatedZero]:
        return zeros(self.numerator, self.parameter.interval)

    def sign(self) -> int:
        if _has_zero(_coefficients(self.numerator), self.parameter.interval):
            raise SignError(f"{self} has no one sign on {self.parameter}: it is 0 at {self.zeros_text()}")
        return sign(self.at(self.parameter.interval.sample))

    def zeros_text(self) -> str:
        name = self.parameter.name
        return " and at ".join(
            f"the zero of {_text(zero.polynomial, name)} in {Parameter(name, zero.interval)}"
            if isinstance(zero, IsolatedZero)
            else f"{name} = {zero}"
            for zero in self.zeros()
        )

    def key(self) -> Hashable:
        return _coefficients(self.numerator), int(self.numerator.denom()), _coefficients(self.denominator)

    def bits(self) -> int:
        return sum(c.height_bits() for c in self.numerator.coeffs() + self.denominator.coeffs())

    def _sympy_(self) -> Any:
        sympy = import_module("sympy")
        t = sympy.Symbol(self.parameter.name)
        common = self.numerator.denom() * self.denominator.denom()
        top, bottom = (
            sympy.Poly(_coefficients(p * common)[::-1], t) for p in (self.numerator, self.denominator)
        )
        return sympy.cancel(top.as_expr() / bottom.as_expr())

    def __str__(self) -> str:
        name = self.parameter.name
        if self.denominator.degree() == 0:
            return _text(self.numerator, name)
        common = self.numerator.denom().lcm(self.denominator.denom())
        top, bottom = _text(self.numerator * common, name), _text(self.denominator * common, name)
        return f"{f'({top})' if ' ' in top else top}/{bottom if bottom == name else f'({bottom})'}"


def at_sample(x: Scalar) -> Scalar:
    """The value at one point of the interval: good for choosing an order of work, and for no verdict."""
    return x.at(x.parameter.interval.sample) if isinstance(x, RationalFunction) else x


def _coefficients(polynomial: fmpq_poly) -> tuple[int, ...]:
    return tuple(map(int, polynomial.numer().coeffs()))


@lru_cache(maxsize=8192)
def _has_zero(coefficients: tuple[int, ...], interval: Interval) -> bool:
    return count_zeros(fmpq_poly(list(coefficients)), interval) > 0


def _text(polynomial: fmpq_poly, name: str) -> str:
    terms = reversed(list(enumerate(polynomial.coeffs())))
    return sum_text((c, "" if k == 0 else name if k == 1 else f"{name}^{k}") for k, c in terms if c)
