"""Polynomials in several symbols and their quotients, for the identities inside proofs.

An identity holds wherever no divisor is 0. Exponents may be negative, so a single term divides at no cost.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from riskratio.errors import InputError, LimitError, SignError
from riskratio.exact.numbers.scalars import (
    ONE,
    ZERO,
    Element,
    Scalar,
    all_rational,
    bracketed,
    identical,
    pay_for_product,
    pay_for_sum,
    power_text,
    sum_text,
)
from riskratio.exact.numbers.text import shorten
from riskratio.exact.numbers.work import spend

Powers: TypeAlias = tuple[tuple[str, int], ...]
Terms: TypeAlias = dict[Powers, Scalar]

MAX_TERMS = 1000
# The degree of a polynomial that is factored, or of which a common factor is sought.
MAX_QUOTIENT_DEGREE = 200
# No user's symbol can have this name, so a user's own pi is never taken for the number.
_PI = "π"


class _InSymbols(Element):
    __slots__ = ()

    def sign(self) -> int:
        if symbols_in(self) == [_PI]:
            raise SignError(f"{self} is not algebraic: pi may stand only inside cos and sin")
        raise SignError(f"this needs the sign of {self}, and in symbols only equalities are decided")


class Polynomial(_InSymbols):
    __slots__ = ("terms",)
    level = 4

    def __init__(self, terms: Terms) -> None:
        self.terms = terms

    def _plus(self, other: Scalar) -> Scalar:
        pay_for_sum(self, other)
        terms = dict(self.terms)
        for powers, c in terms_of(other).items():
            terms[powers] = terms.get(powers, ZERO) + c
        return _collect(terms)

    def _times(self, other: Scalar) -> Scalar:
        pay_for_product(self, other)
        terms: Terms = {}
        for first, a in self.terms.items():
            spend(len(terms_of(other)) * (2 + len(first)))
            for second, b in terms_of(other).items():
                exponents = dict(first)
                for name, exponent in second:
                    exponents[name] = exponents.get(name, 0) + exponent
                powers = tuple(sorted(item for item in exponents.items() if item[1]))
                terms[powers] = terms.get(powers, ZERO) + a * b
            if len(terms) > MAX_TERMS:
                break
        return _collect(terms)

    def _inverse(self) -> Scalar:
        if len(self.terms) > 1:
            return _quotient(ONE, self)
        [(powers, c)] = self.terms.items()
        return Polynomial({tuple((name, -exponent) for name, exponent in powers): 1 / c})

    def key(self) -> Hashable:
        return frozenset(self.terms.items())

    def coefficients(self) -> Sequence[Scalar]:
        return list(self.terms.values())

    def __str__(self) -> str:
        return sum_text(
            (c, "*".join(power_text("pi" if name == _PI else name, k) for name, k in powers))
            for powers, c in sorted(self.terms.items(), key=lambda term: (not term[0], term[0]))
        )


class PolynomialRatio(_InSymbols):
    """Over a sum of terms. It is in lowest terms if its coefficients are rational, and never a number."""

    __slots__ = ("denominator", "numerator")
    level = 5

    def __init__(self, numerator: Scalar, denominator: Scalar) -> None:
        self.numerator, self.denominator = numerator, denominator

    def _plus(self, other: Scalar) -> Scalar:
        (a, b), (c, d) = _parts(self), _parts(other)
        return _quotient(a + c, b) if identical(b, d) else _quotient(a * d + c * b, b * d)

    def _times(self, other: Scalar) -> Scalar:
        (a, b), (c, d) = _parts(self), _parts(other)
        return _quotient(a * c, b * d)

    def _inverse(self) -> Scalar:
        return _quotient(self.denominator, self.numerator)

    def is_identical(self, other: Element) -> bool:
        return identical(self - other, ZERO)

    def key(self) -> Hashable:
        # With irrational coefficients, one quotient has many forms.
        return None

    def coefficients(self) -> Sequence[Scalar]:
        return [self.numerator, self.denominator]

    def __str__(self) -> str:
        return f"{bracketed(str(self.numerator))}/({self.denominator})"


def symbol(name: str) -> Polynomial:
    return Polynomial({((name, 1),): fmpq(1)})


PI = symbol(_PI)


def multiple_of_pi(x: Scalar) -> fmpq | None:
    ratio = x / PI
    return ratio if isinstance(ratio, fmpq) else None


def terms_of(x: Scalar) -> Terms:
    if isinstance(x, Polynomial):
        return x.terms
    if isinstance(x, PolynomialRatio):
        raise InputError(f"expected a polynomial, found {shorten(str(x))}")
    return {(): x}


def symbols_in(x: Scalar) -> list[str]:
    parts = [part for part in _parts(x) if isinstance(part, Polynomial)]
    return sorted({name for part in parts for powers in part.terms for name, _ in powers})


def vanishing_factors(divisor: Scalar) -> list[Scalar]:
    """Polynomials, one of which is 0 wherever the divisor is. They are irreducible, if it is rational."""
    term, rest = _split_off_term(_parts(divisor)[0])
    factors: list[Scalar] = [symbol(name) for name in symbols_in(term)]
    if not isinstance(rest, Polynomial):
        return factors
    if not all_rational([rest.coefficients()]):
        return [*factors, rest]
    [polynomial] = _to_flint([rest])
    return factors + [_from_flint(factor) for factor, _ in polynomial.factor()[1]]


def _parts(x: Scalar) -> tuple[Scalar, Scalar]:
    return (x.numerator, x.denominator) if isinstance(x, PolynomialRatio) else (x, ONE)


def _collect(terms: Terms) -> Scalar:
    if len(terms) > MAX_TERMS:
        raise LimitError(f"a polynomial has more than {MAX_TERMS} terms, the limit")
    terms = {powers: c for powers, c in terms.items() if isinstance(c, Element) or c}
    return Polynomial(terms) if any(terms) else terms.get((), ZERO)


def _split_off_term(x: Scalar) -> tuple[Scalar, Scalar]:
    """A nonzero x as one term times a monic polynomial that no symbol divides."""
    terms = terms_of(x)
    least = ((name, min(dict(powers).get(name, 0) for powers in terms)) for name in symbols_in(x))
    common = _collect({tuple(item for item in least if item[1]): ONE})
    rest = x / common
    lead = terms_of(rest)[max(terms_of(rest))]
    return common * lead, rest / lead


def _quotient(top: Scalar, bottom: Scalar) -> Scalar:
    if identical(top, ZERO):
        return ZERO
    (top_term, top), (bottom_term, bottom) = _split_off_term(top), _split_off_term(bottom)
    if identical(top, bottom):
        top = bottom = ONE
    elif all(isinstance(x, Polynomial) and all_rational([x.coefficients()]) for x in (top, bottom)):
        a, b = _to_flint([top, bottom])
        common = a.gcd(b)
        top, bottom = _from_flint(a / common), _from_flint(b / common)
    top = top * top_term / bottom_term
    return PolynomialRatio(top, bottom) if isinstance(bottom, Polynomial) else top / bottom


def _to_flint(polynomials: Iterable[Scalar]) -> list[fmpq_mpoly]:
    all_terms: list[Any] = list(map(terms_of, polynomials))
    names = sorted({name for terms in all_terms for powers in terms for name, _ in powers})
    degree = max(sum(k for _, k in powers) for terms in all_terms for powers in terms)
    if degree > MAX_QUOTIENT_DEGREE:
        raise LimitError(f"a quotient in the symbols has degree above {MAX_QUOTIENT_DEGREE}, the limit")
    spend((sum(map(len, all_terms)) + degree) * len(names) * (4 + degree))
    if _PI in names:
        raise InputError("pi may stand only inside cos and sin")
    ring = fmpq_mpoly_ctx.get(tuple(names), "lex")
    return [
        ring.from_dict({tuple(dict(powers).get(name, 0) for name in names): c for powers, c in terms.items()})
        for terms in all_terms
    ]


def _from_flint(polynomial: fmpq_mpoly) -> Scalar:
    names = polynomial.context().names()
    return _collect(
        {
            tuple((name, int(k)) for name, k in zip(names, exponents, strict=True) if k): c
            for exponents, c in polynomial.terms()
        }
    )
