"""Sums of rational multiples of square roots."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import gcd

from flint import arb, fmpq, fmpz

from riskratio.errors import InputError, LimitError
from riskratio.exact.numbers.reals import Irrational
from riskratio.exact.numbers.scalars import ZERO, Scalar, pay_for_product, pay_for_sum, sum_text
from riskratio.exact.numbers.work import spend, steps_for

# A radicand has to be factored, and each independent root doubles the size of a number.
MAX_RADICAND_DIGITS = 40
MAX_ROOTS = 8
_TOO_MANY_ROOTS = f"more than {MAX_ROOTS} independent square roots, which is the limit"


class RootSum(Irrational):
    """An irrational number such as -30 + sqrt(5)/3, with exact arithmetic and comparison.

    The roots of distinct squarefree integers are linearly independent, so the terms are a canonical form.
    """

    __slots__ = ("terms",)
    level = 1

    def __init__(self, terms: dict[int, fmpq]) -> None:
        self.terms = terms

    def _plus(self, other: RootSum | fmpq) -> Scalar:
        if not other:
            return self
        pay_for_sum(self, other)
        terms = dict(self.terms)
        for m, c in other.terms.items() if isinstance(other, RootSum) else ((1, other),):
            terms[m] = terms[m] + c if m in terms else c
        return _collect(terms)

    def _times(self, other: RootSum | fmpq) -> Scalar:
        pay_for_product(self, other)
        if not isinstance(other, RootSum):
            return RootSum({m: c * other for m, c in self.terms.items()}) if other else ZERO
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
        conjugate = RootSum({m: c if m % g else -c for m, c in self.terms.items()})
        return conjugate / (self * conjugate)

    def ball(self) -> arb:
        return sum((arb(m).sqrt() * c for m, c in self.terms.items()), arb(0))

    def sign(self) -> int:
        positive = {c > 0 for c in self.terms.values()}
        if len(positive) > 1:
            return super().sign()
        return 1 if positive.pop() else -1

    def coefficients(self) -> Sequence[Scalar]:
        return list(self.terms.values())

    def __str__(self) -> str:
        return sum_text((self.terms[m], f"sqrt({m})" if m > 1 else "") for m in sorted(self.terms))


def _collect(terms: dict[int, fmpq]) -> Scalar:
    terms = {m: c for m, c in terms.items() if c}
    if len(terms) > 2**MAX_ROOTS:
        raise LimitError(_TOO_MANY_ROOTS)
    if len(terms) > 1 or (terms and 1 not in terms):
        return RootSum(terms)
    return terms.get(1, ZERO)


def sqrt(x: Scalar) -> Scalar:
    """The square root of a rational. Other roots are in roots.py.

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
    spend(steps_for(n.bit_length()))
    root, rest = fmpz(n).sqrtrem()
    if not rest:
        return int(root), 1
    if n >= 10**MAX_RADICAND_DIGITS:
        raise LimitError(
            f"a number under a square root has more than {MAX_RADICAND_DIGITS} digits, the limit"
        )
    spend(3 << n.bit_length() // 8)
    # flint may list one prime several times.
    exponents: Counter[int] = Counter()
    for prime, exponent in fmpz(n).factor():
        exponents[int(prime)] += exponent
    a = m = 1
    for p, exponent in exponents.items():
        a *= p ** (exponent // 2)
        m *= p ** (exponent % 2)
    return a, m


def check_square_roots(radicands: Iterable[int]) -> None:
    """Refuse at once the squarefree integers whose roots would make too large a field."""
    field = {1}
    for m in radicands:
        if m not in field:
            field |= {m * n // gcd(m, n) ** 2 for n in field}
            if len(field) > 2**MAX_ROOTS:
                raise LimitError(_TOO_MANY_ROOTS)
