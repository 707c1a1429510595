"""Sums of rational multiples of square roots."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import lru_cache
from importlib import import_module
from math import gcd, isqrt
from typing import Any

from flint import fmpq, fmpz

from riskratio.errors import InputError, LimitError
from riskratio.exact.scalars import ZERO, Element, Scalar, sum_text

# A radicand has to be factored, and each independent root doubles the size of a number.
MAX_RADICAND_DIGITS = 40
MAX_ROOTS = 8
_TOO_MANY_ROOTS = f"more than {MAX_ROOTS} independent square roots, which is the limit"


class Surd(Element):
    """An irrational number such as -30 + sqrt(5)/3, with exact arithmetic and comparison.

    The roots of distinct squarefree integers are linearly independent, so the terms are a canonical form.
    """

    __slots__ = ("terms",)
    sort = "square roots"

    def __init__(self, terms: dict[int, fmpq]) -> None:
        self.terms = terms

    def _plus(self, other: Surd | fmpq) -> Scalar:
        if not other:
            return self
        terms = dict(self.terms)
        for m, c in other.terms.items() if isinstance(other, Surd) else ((1, other),):
            terms[m] = terms[m] + c if m in terms else c
        return _collect(terms)

    def _times(self, other: Surd | fmpq) -> Scalar:
        if not isinstance(other, Surd):
            return Surd({m: c * other for m, c in self.terms.items()}) if other else ZERO
        terms: dict[int, fmpq] = {}
        for m, a in self.terms.items():
            for n, b in other.terms.items():
                g = gcd(m, n)
                k, c = (m // g) * (n // g), a * b * g
                terms[k] = terms[k] + c if k in terms else c
        return _collect(terms)

    def _inverse(self) -> Scalar:
        # Find g that divides or is coprime to each radicand: then sqrt(g) -> -sqrt(g) is a conjugation.
        g = max(self.terms)
        for m in self.terms:
            g = gcd(g, m) if gcd(g, m) > 1 else g
        conjugate = Surd({m: c if m % g else -c for m, c in self.terms.items()})
        return conjugate / (self * conjugate)

    def approximation(self, bits: int) -> fmpq:
        """A rational of the same sign, with relative error below 2^-bits."""
        error = sum(map(abs, self.terms.values()), fmpq(0)) * 2**bits
        precision = bits + 32
        while True:
            scaled = sum((c * isqrt(m << 2 * precision) for m, c in self.terms.items()), fmpq(0))
            if abs(scaled) > 2 * error:
                return scaled / (1 << precision)
            precision *= 2

    def sign(self) -> int:
        positive = {c > 0 for c in self.terms.values()}
        return 1 if (positive.pop() if len(positive) == 1 else self.approximation(0) > 0) else -1

    def key(self) -> Hashable:
        return tuple(sorted((m, c.p, c.q) for m, c in self.terms.items()))

    def bits(self) -> int:
        return sum(c.height_bits() for c in self.terms.values())

    def __bool__(self) -> bool:
        return True

    def __float__(self) -> float:
        return float(self.approximation(64))

    def _sympy_(self) -> Any:
        sympy = import_module("sympy")
        return sympy.Add(*(sympy.Rational(int(c.p), int(c.q)) * sympy.sqrt(m) for m, c in self.terms.items()))

    def __str__(self) -> str:
        return sum_text((self.terms[m], f"sqrt({m})" if m > 1 else "") for m in sorted(self.terms))


def _collect(terms: dict[int, fmpq]) -> Scalar:
    terms = {m: c for m, c in terms.items() if c}
    if len(terms) > 2**MAX_ROOTS:
        raise LimitError(_TOO_MANY_ROOTS)
    if len(terms) > 1 or (terms and 1 not in terms):
        return Surd(terms)
    return terms.get(1, ZERO)


def sqrt(x: Scalar) -> Scalar:
    """The square root of a rational.

    >>> sqrt(fmpq(5, 3))
    sqrt(15)/3
    """
    if not isinstance(x, fmpq):
        raise InputError("only a rational number can stand under a square root")
    if x < 0:
        raise InputError("a negative number has no real square root")
    (a, m), (b, n) = _split_square(int(x.p)), _split_square(int(x.q))
    return _collect({m * n: fmpq(a, b * n)})


@lru_cache(maxsize=4096)
def _split_square(n: int) -> tuple[int, int]:
    """(a, m) with n = a^2 m and m squarefree."""
    if isqrt(n) ** 2 == n:
        return isqrt(n), 1
    if n >= 10**MAX_RADICAND_DIGITS:
        raise LimitError(
            f"a number under a square root has more than {MAX_RADICAND_DIGITS} digits, the limit"
        )
    a = m = 1
    for prime, exponent in fmpz(n).factor():
        a *= int(prime) ** (exponent // 2)
        m *= int(prime) ** (exponent % 2)
    return a, m


def check_roots(values: Iterable[Scalar]) -> None:
    """Refuse at once a set of numbers whose field would be too large."""
    field = {1}
    for value in values:
        if isinstance(value, Surd):
            for m in value.terms:
                if m not in field:
                    field |= {m * n // gcd(m, n) ** 2 for n in field}
                    if len(field) > 2**MAX_ROOTS:
                        raise LimitError(_TOO_MANY_ROOTS)
