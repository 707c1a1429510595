"""What all exact numbers share.

A rational is always flint's `fmpq`. The other sorts derive from `Element`, and their operations hand
back an `fmpq` whenever the result is rational, so an `Element` is never zero. `bool`, `==` and `<` are
all sign tests: an algorithm written for rationals is therefore right for every value of a parameter,
or raises `SignError`.
"""

from __future__ import annotations

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, ClassVar, Protocol, SupportsFloat, TypeAlias, cast

from flint import fmpq, fmpz

from riskratio.exact.numbers.work import is_metered, spend, steps_for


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
    """An irrational or non-constant scalar: all its operators, from a few primitives.

    Of two operands, the one of higher `level` does the work, and takes the other as a coefficient.
    """

    __slots__ = ()
    level: ClassVar[int]
    is_constant: ClassVar[bool] = False

    @abstractmethod
    def _plus(self, other: Any) -> Scalar: ...

    @abstractmethod
    def _times(self, other: Any) -> Scalar: ...

    @abstractmethod
    def _inverse(self) -> Scalar: ...

    @abstractmethod
    def sign(self) -> int: ...

    @abstractmethod
    def key(self) -> Hashable:
        """The same for identical elements."""

    @abstractmethod
    def coefficients(self) -> Sequence[Scalar]:
        """The simpler scalars that it is made of, which tell its size."""

    def is_identical(self, other: Element) -> bool:
        """Whether the two are the same scalar, with no sign test. `other` has no higher level."""
        return type(self) is type(other) and self.key() == other.key()

    def _sign_against(self, other: Any) -> int:
        return sign(self - other)

    def _operand(self, other: object) -> Any:
        if type(other) is fmpq or type(other) is type(self):
            return other
        if isinstance(other, int | fmpz):
            return fmpq(other)
        return other if isinstance(other, Element) and other.level < self.level else None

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
        other = self._operand(other)
        return NotImplemented if other is None else holds(self._sign_against(other), 0)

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
        return a.is_identical(b) if a.level >= b.level else b.is_identical(a)
    return not isinstance(a, Element) and not isinstance(b, Element) and a == b


def is_number(x: Extended) -> bool:
    """Whether it is finite, and free of the parameter and the symbols."""
    return type(x) is fmpq or (isinstance(x, Element) and x.is_constant)


def rationals_in(x: Extended) -> list[fmpq]:
    if isinstance(x, Element):
        return [q for c in x.coefficients() for q in rationals_in(c)]
    return [x] if isinstance(x, fmpq) else []


def bits_of(x: Extended) -> int:
    """About how much room it takes."""
    return x.height_bits() if type(x) is fmpq else sum(q.height_bits() for q in rationals_in(x))


def pay_for_sum(a: Scalar, b: Scalar) -> None:
    if is_metered():
        spend(20 + sum(1 + steps_for(2 * q.height_bits()) for q in rationals_in(a) + rationals_in(b)))


def pay_for_product(a: Scalar, b: Scalar, speedup: int = 1) -> None:
    """Each term meets each term. `speedup` is for a product that flint computes as a whole."""
    if is_metered():
        left, right = ([q.height_bits() for q in rationals_in(x)] for x in (a, b))
        pairs = len(left) * len(right) // speedup + len(left) + len(right)
        spend(20 + pairs * steps_for(max(left) + max(right)))


def total(terms: Iterable[Scalar]) -> Scalar:
    return sum(terms, ZERO)


def all_rational(vectors: Iterable[Iterable[Scalar]]) -> bool:
    return all(type(x) is fmpq for vector in vectors for x in vector)


def sum_text(terms: Iterable[tuple[Scalar, str]]) -> str:
    """A sum of multiples of named things, the empty name standing for 1."""
    text = ""
    for coefficient, name in terms:
        term = _term_text(coefficient, name)
        if text:
            text += " - " + term[1:] if term.startswith("-") else " + " + term
        else:
            text = term
    return text or "0"


def _term_text(coefficient: Scalar, name: str) -> str:
    if not isinstance(coefficient, fmpq):
        return f"{bracketed(str(coefficient))}*{name}" if name else str(coefficient)
    top = abs(coefficient.p)
    term = str(top) if not name else name if top == 1 else f"{top}*{name}"
    if coefficient.q != 1:
        term += f"/{coefficient.q}"
    return f"-{term}" if coefficient < 0 else term


def power_text(base: str, exponent: int) -> str:
    return "" if exponent == 0 else base if exponent == 1 else f"{base}^{exponent}"


def bracketed(text: str) -> str:
    """Our own text of a scalar, fit to be a factor. Only a sum has a space outside all brackets."""
    depth = 0
    for character in text:
        depth += (character == "(") - (character == ")")
        if character == " " and depth == 0:
            return f"({text})"
    return text


def as_float(x: Scalar) -> float:
    """A float near x, for a guess. It must be a number, and not a function of a parameter."""
    return float(cast(SupportsFloat, x))
