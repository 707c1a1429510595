"""Polynomials in several symbols, for the identities inside proofs.

Exponents may be negative, so one can divide by a single term, and by nothing else. An identity then
holds wherever the symbols that divide are nonzero, with no hidden pole.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import TypeAlias

from flint import fmpq

from riskratio.errors import InputError, LimitError, SignError
from riskratio.exact.scalars import ZERO, Element, Scalar, sum_text

Monomial: TypeAlias = tuple[tuple[str, int], ...]

MAX_TERMS = 1000


class Polynomial(Element):
    __slots__ = ("terms",)
    sort = "symbols"

    def __init__(self, terms: dict[Monomial, fmpq]) -> None:
        self.terms = terms

    def _plus(self, other: Polynomial | fmpq) -> Scalar:
        terms = dict(self.terms)
        for monomial, c in terms_of(other).items():
            terms[monomial] = terms.get(monomial, 0) + c
        return _collect(terms)

    def _times(self, other: Polynomial | fmpq) -> Scalar:
        terms: dict[Monomial, fmpq] = {}
        for first, a in self.terms.items():
            for second, b in terms_of(other).items():
                powers = dict(first)
                for name, exponent in second:
                    powers[name] = powers.get(name, 0) + exponent
                monomial = tuple(sorted(item for item in powers.items() if item[1]))
                terms[monomial] = terms.get(monomial, 0) + a * b
            if len(terms) > MAX_TERMS:
                break
        return _collect(terms)

    def _inverse(self) -> Scalar:
        if len(self.terms) > 1:
            raise InputError(f"cannot divide by the sum {self}: multiply it out, or use a parameter")
        [(monomial, c)] = self.terms.items()
        return Polynomial({tuple((name, -exponent) for name, exponent in monomial): 1 / c})

    def sign(self) -> int:
        raise SignError(f"{self} has no one sign for all values of its symbols")

    def key(self) -> Hashable:
        return tuple(sorted(self.terms.items()))

    def bits(self) -> int:
        return sum(c.height_bits() for c in self.terms.values())

    def __str__(self) -> str:
        return sum_text(
            (c, "*".join(name if exponent == 1 else f"{name}^{exponent}" for name, exponent in monomial))
            for monomial, c in sorted(self.terms.items(), key=lambda term: (not term[0], term[0]))
        )


def symbol(name: str) -> Polynomial:
    return Polynomial({((name, 1),): fmpq(1)})


def terms_of(x: object) -> dict[Monomial, fmpq]:
    if isinstance(x, Polynomial):
        return x.terms
    if isinstance(x, fmpq):
        return {(): x}
    raise InputError("expected a polynomial with rational coefficients")


def _collect(terms: dict[Monomial, fmpq]) -> Scalar:
    if len(terms) > MAX_TERMS:
        raise LimitError(f"a polynomial has more than {MAX_TERMS} terms, the limit")
    terms = {monomial: c for monomial, c in terms.items() if c}
    return Polynomial(terms) if any(terms) else terms.get((), ZERO)
