"""Quotients of polynomials in the symbols. The variables of a linear program and `pi` are symbols too."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import TypeAlias

from certrules.limits import keep, spend, within
from certrules.refusals import Refused, need
from certrules.scalars.rationals import (
    MINUS_ONE,
    MIXED,
    ONE,
    RATIONAL,
    SYMBOLS,
    ZERO,
    Real,
)

Monomial: TypeAlias = tuple[int, ...]  # the positions of its symbols, in order: a^2 c is (0, 0, 2)


class Multivariate:
    """A polynomial in the symbols, as the coefficients that are not the zero form."""

    def __init__(self, terms: dict[Monomial, Real]) -> None:
        self.terms = {monomial: c for monomial, c in terms.items() if c}
        self.degree = max(map(len, self.terms), default=0)
        self.bits = sum(c.bits + 256 + 64 * len(monomial) for monomial, c in self.terms.items())
        spend(4 + len(terms))
        keep(self.bits // 2)
        within("MAX_DEGREE", self.degree)

    def __add__(self, other: Multivariate) -> Multivariate:
        total = dict(self.terms)
        for monomial, c in other.terms.items():
            total[monomial] = total.get(monomial, ZERO) + c
        return Multivariate(total)

    def __mul__(self, other: Multivariate) -> Multivariate:
        within("MAX_TERMS", len(self.terms) * len(other.terms))
        spend(len(self.terms) * len(other.terms) * (1 + (self.degree + other.degree) // 16))
        total: dict[Monomial, Real] = {}
        for m, a in self.terms.items():
            for n, b in other.terms.items():
                monomial = tuple(sorted(m + n))
                total[monomial] = total.get(monomial, ZERO) + a * b
        return Multivariate(total)

    def lead(self) -> Monomial:
        """The last monomial, by degree and then by position. Multiplying by a monomial keeps that order."""
        return max(self.terms, key=lambda monomial: (len(monomial), monomial))

    def exact_quotient(self, divisor: Multivariate) -> Multivariate | None:
        """None if the division leaves a remainder."""
        rest, quotient = self, {}
        under = divisor.lead()
        while rest.terms:
            spend(8 + (len(rest.terms) + len(divisor.terms)) * (1 + self.degree // 16))
            over = rest.lead()
            if not Counter(under) <= Counter(over):
                return None
            monomial = tuple((Counter(over) - Counter(under)).elements())
            quotient[monomial] = rest.terms[over] / divisor.terms[under]
            rest += divisor * Multivariate({monomial: quotient[monomial] * MINUS_ONE})
        return Multivariate(quotient)


class Symbols:
    """Some symbols, and the polynomials in them that are not 0.

    `mixes` says whether a coefficient may be other than rational, and `bad_divisor` is the refusal of a
    divisor that may be 0.
    """

    def __init__(self, names: Sequence[str], mixes: bool, bad_divisor: str) -> None:
        self.names, self.mixes, self.bad_divisor = names, mixes, bad_divisor
        self.nonzero: list[Multivariate] = []
        self.each = [SymbolQuotient(Multivariate({(i,): ONE}), Counter(), self) for i in range(len(names))]

    def assume_nonzero(self, polynomials: Sequence[Real]) -> None:
        for a in polynomials:
            if not isinstance(a, SymbolQuotient) or a.symbols is not self:
                raise Refused("a polynomial in the symbols is needed")
            need(a.top.terms[a.top.lead()].sign(), "a polynomial is 0")
            self.nonzero.append(a.top)

    def times_powers(self, top: Multivariate, powers: Counter[int]) -> Multivariate:
        for i in powers.elements():
            top *= self.nonzero[i]
        return top

    def quotient(self, top: Multivariate, powers: Counter[int]) -> Real:
        """top over these powers of the nonzero polynomials, cancelled. A constant is no SymbolQuotient."""
        spend(8 + 2 * len(powers))
        within("MAX_DEGREE", powers.total())
        for i in powers:
            while powers[i] and (smaller := top.exact_quotient(self.nonzero[i])):
                top, powers[i] = smaller, powers[i] - 1
        if top.degree or +powers:
            return SymbolQuotient(top, +powers, self)
        return top.terms.get((), ZERO)


class SymbolQuotient(Real):
    """A polynomial over a product of the nonzero ones, which `powers` counts. It is not constant."""

    __slots__ = ("powers", "symbols", "top")
    sort = SYMBOLS

    def __init__(self, top: Multivariate, powers: Counter[int], symbols: Symbols) -> None:
        self.top, self.powers, self.symbols = top, powers, symbols
        self.bits = top.bits + 4096 + 512 * len(powers)

    def parts_of(self, other: Real) -> tuple[Multivariate, Counter[int]]:
        if isinstance(other, SymbolQuotient):
            need(other.symbols is self.symbols, MIXED)
            return other.top, other.powers
        need(other.sort == RATIONAL or self.symbols.mixes, MIXED)
        return Multivariate({(): other}), Counter()

    def plus(self, other: Real) -> Real:
        top, powers = self.parts_of(other)
        common = self.powers | powers
        mine = self.symbols.times_powers(self.top, common - self.powers)
        theirs = self.symbols.times_powers(top, common - powers)
        return self.symbols.quotient(mine + theirs, common)

    def times(self, other: Real) -> Real:
        top, powers = self.parts_of(other)
        return self.symbols.quotient(self.top * top, self.powers + powers)

    def inverse(self) -> Real:
        """The top must be a number times a product of polynomials that are not 0."""
        rest, powers = self.top, Counter[int]()
        for i, factor in enumerate(self.symbols.nonzero):
            while smaller := rest.exact_quotient(factor):
                rest, powers[i] = smaller, powers[i] + 1
        need(rest.degree == 0, self.symbols.bad_divisor)
        unit = Multivariate({(): rest.terms[()].inverse()})
        return self.symbols.quotient(self.symbols.times_powers(unit, self.powers), powers)

    def sign_if_any(self) -> None:
        return None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SymbolQuotient) and other.symbols is self.symbols and not self - other

    def __hash__(self) -> int:
        """Equal quotients may have different forms, so all share one hash."""
        return 0
