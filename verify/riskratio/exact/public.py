"""The numbers that callers get. Each wraps one of ours, so that no flint object ever reaches a caller."""

from __future__ import annotations

import math
import numbers
import operator
import re
import sys
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpq, fmpz

from riskratio.errors import InputError
from riskratio.exact.expressions.interpreter import parse_number
from riskratio.exact.expressions.operations import power
from riskratio.exact.numbers import scalars, surds
from riskratio.exact.numbers.algebraic import as_zero, simplified
from riskratio.exact.numbers.rational_functions import RationalFunction
from riskratio.exact.numbers.reals import Irrational, floor_of
from riskratio.exact.numbers.scalars import Element, Scalar, is_number
from riskratio.exact.numbers.surds import RootSum

_DIGITS_WANTED = re.compile(r"(?:\.([0-9]+))?([eEfFgG%]?)$")
_SHORT_BITS = 256

# A pickled result names the modules of its numbers, after its own class has loaded this file. Those of
# earlier releases name these two.
sys.modules["riskratio.exact.scalars"] = scalars
sys.modules["riskratio.exact.surds"] = surds


class _Reduced(NamedTuple):
    """A fraction that is in lowest terms already.

    `Fraction` copies the two parts of any `numbers.Rational`, and does not look for their gcd again.
    """

    numerator: int
    denominator: int


numbers.Rational.register(_Reduced)


def to_fraction(x: fmpq) -> Fraction:
    if x.height_bits() < _SHORT_BITS:
        return Fraction(int(x.p), int(x.q))
    reduced: Any = _Reduced(int(x.p), int(x.q))
    return Fraction(reduced)


def wrapped(x: Scalar) -> Fraction | Algebraic | ParameterFunction:
    if isinstance(x, fmpq):
        return to_fraction(x)
    if isinstance(x, RationalFunction):
        return ParameterFunction(x)
    if not isinstance(x, Irrational):
        raise InputError(f"{x} is not one number")
    simple: Any = simplified(x)
    return Surd(simple) if isinstance(simple, RootSum) else Algebraic(simple)


def unwrapped(x: object) -> Scalar | None:
    """Our scalar for a caller's exact number, or None if it is not one."""
    if isinstance(x, Exact):
        return x._value
    return fmpq(int(x.numerator), int(x.denominator)) if isinstance(x, numbers.Rational) else None


def _operators(apply: Callable[[Any, Any], Any]) -> tuple[Callable[[Exact, Any], Any], ...]:
    """The operator, and its reflection."""

    def forward(self: Exact, other: Any) -> Any:
        y = unwrapped(other)
        return NotImplemented if y is None else wrapped(apply(self._value, y))

    def reflected(self: Exact, other: Any) -> Any:
        x = unwrapped(other)
        return NotImplemented if x is None else wrapped(apply(x, self._value))

    return forward, reflected


class Exact:
    """Arithmetic and comparison with ints, `Fraction`s and each other. A rational result is a `Fraction`."""

    __slots__ = ("_value",)

    def __init__(self, value: Element) -> None:
        self._value = value

    __add__, __radd__ = _operators(operator.add)
    __sub__, __rsub__ = _operators(operator.sub)
    __mul__, __rmul__ = _operators(operator.mul)
    __truediv__, __rtruediv__ = _operators(operator.truediv)

    def __pow__(self, exponent: Any) -> Any:
        k = unwrapped(exponent)
        if not isinstance(k, fmpq):
            return NotImplemented
        return wrapped(self._value ** int(k.p) if k.q == 1 else power(self._value, k))

    def __neg__(self) -> Any:
        return wrapped(-self._value)

    def __pos__(self) -> Any:
        return self

    def __abs__(self) -> Any:
        return wrapped(abs(self._value))

    def _compare(self, other: Any, holds: Callable[[Any, Any], bool]) -> bool:
        # Callers get math.inf for an infinite ratio, and compare it with the finite ones.
        if isinstance(other, float) and math.isinf(other):
            return holds(0, other)
        y = unwrapped(other)
        return NotImplemented if y is None else holds(self._value, y)

    def __eq__(self, other: object) -> bool:
        return self._compare(other, operator.eq)

    def __lt__(self, other: Any) -> bool:
        return self._compare(other, operator.lt)

    def __le__(self, other: Any) -> bool:
        return self._compare(other, operator.le)

    def __gt__(self, other: Any) -> bool:
        return self._compare(other, operator.gt)

    def __ge__(self, other: Any) -> bool:
        return self._compare(other, operator.ge)

    def sign(self) -> int:
        return self._value.sign()

    def __bool__(self) -> bool:
        return bool(self._value)

    def __hash__(self) -> int:
        return hash(self._value)

    def __repr__(self) -> str:
        return str(self._value)

    def __format__(self, specification: str) -> str:
        return format(str(self), specification)

    def __deepcopy__(self, memo: object) -> Any:
        return self

    def _sympy_(self) -> Any:
        from riskratio.exact.symbolic import to_sympy

        return to_sympy(self._value)


class ParameterFunction(Exact):
    """A rational function of a parameter. A comparison holds on its whole interval, or raises `SignError`."""

    __slots__ = ()
    _value: RationalFunction

    def at(self, value: Any) -> Any:
        """The value where the parameter is this int, `Fraction` or algebraic number."""
        point, parameter = unwrapped(value), self._value.parameter
        if point is None or not is_number(point) or point not in parameter.interval:
            raise InputError(f"expected an exact number with {parameter}")
        return wrapped(self._value.at(point))


class Algebraic(Exact):
    """An irrational real algebraic number, such as 2^(1/3) - cos(pi/7). `round` and `format` are exact.

    >>> x = wrapped(parse_number("2^(1/3)"))
    >>> x**3, round(x, 3), f"{x:.20f}", x.minimal_polynomial()
    (Fraction(2, 1), Fraction(63, 50), '1.25992104989487316477', (-2, 0, 0, 1))
    """

    __slots__ = ()
    _value: Irrational

    def minimal_polynomial(self) -> tuple[int, ...]:
        """The coprime integer coefficients of its minimal polynomial, the constant term first."""
        return as_zero(self._value).coefficients

    def __float__(self) -> float:
        return float(self._value)

    def __floor__(self) -> int:
        return int(floor_of(self._value))

    def __ceil__(self) -> int:
        return math.floor(self) + 1

    def __trunc__(self) -> int:
        return math.floor(self) + (self._value < 0)

    __int__ = __trunc__

    def __floordiv__(self, other: Any) -> Any:
        return NotImplemented if unwrapped(other) is None else math.floor(self / other)

    def __rfloordiv__(self, other: Any) -> Any:
        return NotImplemented if unwrapped(other) is None else math.floor(other / self)

    def __mod__(self, other: Any) -> Any:
        return NotImplemented if unwrapped(other) is None else self - other * (self // other)

    def __rmod__(self, other: Any) -> Any:
        return NotImplemented if unwrapped(other) is None else other - self * (other // self)

    def __round__(self, places: int | None = None) -> Any:
        """An int, or with `places` a `Fraction`. An irrational number is never halfway."""
        scale = fmpq(10) ** (places or 0)
        nearest = floor_of(self._value * scale + fmpq(1, 2))
        return int(nearest) if places is None else to_fraction(nearest / scale)

    def __format__(self, specification: str) -> str:
        """With a precision or a type, such as `.3f`, its decimal as a float has it. Otherwise its text."""
        wanted = _DIGITS_WANTED.search(specification)
        if not wanted or not wanted[0]:
            return super().__format__(specification)
        if not wanted[1]:
            specification = f"{specification[:-1]}.6{wanted[2]}"
        precision, size = int(wanted[1] or 6), abs(self._value)
        places = precision + 4 + len(str(floor_of(1 / size)))
        # The last 1 stands for all the digits that follow, so that nothing looks like a tie.
        minus = "-" if self._value < 0 else ""
        digits = Decimal(f"{minus}{floor_of(size, fmpz(10) ** places)}1e-{places + 1}")
        bare = f".{precision}{wanted[2] or 'g'}"
        exact, double = (Decimal(format(x, bare).rstrip("%")) for x in (digits, float(self)))
        return format(float(self) if exact == double else digits, specification)

    def __reduce__(self) -> tuple[Any, ...]:
        return _read, (str(self),)


class Surd(Algebraic):
    """A sum of rational multiples of square roots, such as -30 + sqrt(5)/3."""

    __slots__ = ()

    def __reduce__(self) -> tuple[Any, ...]:
        return Surd, (self._value,)


def _read(text: str) -> Fraction | Exact:
    return wrapped(parse_number(text))
