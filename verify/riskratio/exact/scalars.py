"""What all exact numbers share.

A rational is always flint's `fmpq`. The other sorts derive from `Element`, and their operations hand
back an `fmpq` whenever the result is rational, so an `Element` is never zero. `bool`, `==` and `<` are
all sign tests: an algorithm written for rationals is therefore right for every value of a parameter,
or raises `SignError`.
"""

from __future__ import annotations

import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from typing import Any, Protocol, Self, TypeAlias

from flint import fmpq, fmpz

from riskratio.errors import InputError


class Scalar(Protocol):
    def __add__(self, other: Any, /) -> Scalar: ...
    def __radd__(self, other: Any, /) -> Scalar: ...
    def __sub__(self, other: Any, /) -> Scalar: ...
    def __rsub__(self, other: Any, /) -> Scalar: ...
    def __mul__(self, other: Any, /) -> Scalar: ...
    def __rmul__(self, other: Any, /) -> Scalar: ...
    def __truediv__(self, other: Any, /) -> Scalar: ...
    def __rtruediv__(self, other: Any, /) -> Scalar: ...
    def __pow__(self, exponent: int, /) -> Scalar: ...
    def __neg__(self) -> Scalar: ...
    def __abs__(self) -> Scalar: ...
    def __lt__(self, other: Any, /) -> bool: ...
    def __le__(self, other: Any, /) -> bool: ...
    def __gt__(self, other: Any, /) -> bool: ...
    def __ge__(self, other: Any, /) -> bool: ...


class Infinity:
    """Above every scalar, and part of no arithmetic. Test for it with `isinstance`."""

    def __lt__(self, other: object) -> bool:
        return False

    def __le__(self, other: object) -> bool:
        return isinstance(other, Infinity)

    def __gt__(self, other: object) -> bool:
        return not isinstance(other, Infinity)

    def __ge__(self, other: object) -> bool:
        return True

    def __repr__(self) -> str:
        return "inf"

    def __reduce__(self) -> str:
        return "INF"


Vector: TypeAlias = tuple[Scalar, ...]
Matrix: TypeAlias = tuple[Vector, ...]
Extended: TypeAlias = Scalar | Infinity
Rows: TypeAlias = tuple[int, ...]

ZERO: Scalar = fmpq(0)
ONE: Scalar = fmpq(1)
INF = Infinity()


class Element(ABC):
    """An irrational or non-constant scalar: all its operators, from a few primitives."""

    __slots__ = ()
    sort: str

    @abstractmethod
    def _plus(self, other: Self | fmpq) -> Scalar: ...

    @abstractmethod
    def _times(self, other: Self | fmpq) -> Scalar: ...

    @abstractmethod
    def _inverse(self) -> Scalar: ...

    @abstractmethod
    def sign(self) -> int: ...

    @abstractmethod
    def key(self) -> Hashable:
        """A canonical form: equal exactly for identical elements."""

    @abstractmethod
    def bits(self) -> int:
        """About how much room the element takes."""

    def _operand(self, other: object) -> Any:
        if type(other) is fmpq or type(other) is type(self):
            return other
        if isinstance(other, int | fmpz | Fraction):
            return fmpq(other.numerator, other.denominator)
        if isinstance(other, Element):
            raise InputError(f"{self.sort} and {other.sort} cannot be mixed in one calculation")
        return None

    def __add__(self, other: Any) -> Scalar:
        other = self._operand(other)
        return NotImplemented if other is None else self._plus(other)

    def __mul__(self, other: Any) -> Scalar:
        other = self._operand(other)
        return NotImplemented if other is None else self._times(other)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Scalar:
        return self._times(fmpq(-1))

    def __sub__(self, other: Any) -> Scalar:
        other = self._operand(other)
        return NotImplemented if other is None else self._plus(-other)

    def __rsub__(self, other: Any) -> Scalar:
        other = self._operand(other)
        return NotImplemented if other is None else -self + other

    def __truediv__(self, other: Any) -> Scalar:
        other = self._operand(other)
        return NotImplemented if other is None else self * (1 / other)

    def __rtruediv__(self, other: Any) -> Scalar:
        other = self._operand(other)
        return NotImplemented if other is None else self._inverse() * other

    def __pow__(self, exponent: int) -> Scalar:
        if exponent < 0:
            return self._inverse() ** -exponent
        if exponent == 0:
            return ONE
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __abs__(self) -> Scalar:
        return self if self.sign() > 0 else -self

    def __bool__(self) -> bool:
        return self.sign() != 0

    def _compare(self, other: Any, holds: Callable[[int, int], bool]) -> bool:
        # Callers get math.inf for an infinite ratio, and compare it with the finite ones.
        if isinstance(other, float) and math.isinf(other):
            return holds(0, 1 if other > 0 else -1)
        other = self._operand(other)
        return NotImplemented if other is None else holds(sign(self - other), 0)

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

    def __hash__(self) -> int:
        return hash(self.key())

    def __repr__(self) -> str:
        return str(self)


def sign(x: Scalar) -> int:
    if isinstance(x, Element):
        return x.sign()
    return 0 if not x else 1 if x > ZERO else -1


def identical(a: Extended, b: Extended) -> bool:
    """Equality as functions. Unlike `==`, it answers False for two curves that merely cross."""
    if isinstance(a, Element) and isinstance(b, Element):
        return type(a) is type(b) and a.key() == b.key()
    return not isinstance(a, Element) and not isinstance(b, Element) and a == b


def total(terms: Iterable[Scalar]) -> Scalar:
    return sum(terms, ZERO)


def all_rational(vectors: Iterable[Iterable[Scalar]]) -> bool:
    return all(type(x) is fmpq for vector in vectors for x in vector)


def sum_text(terms: Iterable[tuple[fmpq, str]]) -> str:
    """A sum of rational multiples of named things, the empty name standing for 1."""
    text = ""
    for coefficient, name in terms:
        top = abs(coefficient.p)
        term = str(top) if not name else name if top == 1 else f"{top}*{name}"
        if coefficient.q != 1:
            term += f"/{coefficient.q}"
        if text:
            text += " - " if coefficient < 0 else " + "
        elif coefficient < 0:
            text = "-"
        text += term
    return text or "0"
