"""Exact scalars as terms of proofs/checker/Meaning.v, and the square roots that reading them takes."""

import re
from collections.abc import Iterable, Sequence
from functools import reduce
from math import gcd

from flint import fmpq, fmpq_poly, fmpz

from riskratio.coq.export import syntax
from riskratio.coq.export.syntax import VAR, Coq, NotCovered
from riskratio.exact.expressions.symbols import symbols_in
from riskratio.exact.linalg import matrices
from riskratio.exact.numbers.algebraic import FieldElement, field_containing, in_theta, simplified
from riskratio.exact.numbers.fields import NumberField
from riskratio.exact.numbers.rational_functions import RationalFunction
from riskratio.exact.numbers.reals import Irrational
from riskratio.exact.numbers.scalars import ONE, ZERO, Matrix, Scalar, Vector, rationals_in, sign
from riskratio.exact.numbers.surds import RootSum

# Each root doubles the size of a number, and triples the cost of a sign.
MOST_ROOTS = 6

_SQUARE_ROOT = re.compile(r"\(Sqrt (\d+)\)")


def term_of(x: Scalar) -> Coq:
    """A sum of square roots, or a quotient of polynomials in Var with such coefficients."""
    if isinstance(x, FieldElement):
        x = simplified(x)
    if isinstance(x, fmpq):
        return syntax.rational(x)
    if isinstance(x, RootSum):
        roots = {m: syntax.call("Sqrt", syntax.integer(m)) if m > 1 else syntax.integer(1) for m in x.terms}
        return syntax.summed(syntax.multiple(syntax.rational(x.terms[m]), roots[m]) for m in sorted(roots))
    if isinstance(x, RationalFunction):
        top, bottom = (polynomial_term(p.coeffs()) for p in (x.numerator, x.denominator))
        return top if x.denominator.degree() == 0 else syntax.infix(top, "/", bottom)
    if symbols_in(x):
        raise NotCovered("it is in symbols, which Coq checks in formulas only")
    raise NotCovered("it needs a number that is no sum of square roots, and lies in no field of the case")


def polynomial_term(coefficients: Iterable[Scalar]) -> Coq:
    powers = [(c, k) for k, c in enumerate(coefficients) if c]
    return syntax.summed(syntax.multiple(term_of(c), syntax.power(VAR, k)) for c, k in powers)


class InField:
    """Writes the numbers of a field as polynomials in its generator, for which Var then stands."""

    def __init__(self, generator: Scalar, degree: int) -> None:
        self.generator, self.degree = generator, degree
        self._powers: dict[NumberField, Matrix] = {}

    def term_of(self, x: Scalar) -> Coq:
        if not isinstance(x, Irrational):
            return term_of(x)
        field = field_containing([self.generator, x])

        def coordinates(number: Scalar) -> Vector:
            polynomial: fmpq_poly = in_theta(number, field)
            return tuple(polynomial[k] for k in range(field.degree))

        if field not in self._powers:
            self._powers[field] = matrices.transpose(
                [coordinates(self.generator**k) for k in range(self.degree)]
            )
        coefficients = matrices.solve(self._powers[field], coordinates(x))
        if coefficients is None:
            raise NotCovered("it needs a number outside the field of the case")
        return polynomial_term(coefficients)


def independent_roots(text: str) -> list[int]:
    """Integers whose square roots are independent, and give every square root in this Coq text."""
    found: list[int] = []
    products = {1}
    for m in sorted(set(map(int, _SQUARE_ROOT.findall(text)))):
        if m not in products:
            if len(found) == MOST_ROOTS:
                raise NotCovered(f"it needs more than {MOST_ROOTS} independent square roots, the limit")
            found.append(m)
            products |= {m * n // gcd(m, n) ** 2 for n in products}
    return found


def clearing_factor(entries: Sequence[Scalar]) -> Scalar:
    """A positive scalar whose products with the entries have no denominator, and no common integer factor."""
    factor = ONE
    for x in entries:
        if isinstance(x, RationalFunction) and isinstance(y := x * factor, RationalFunction):
            bottom = sum(
                (c * y.parameter.variable() ** k for k, c in enumerate(y.denominator.coeffs())), ZERO
            )
            factor *= bottom * sign(bottom)
    rationals = [q for x in entries for q in rationals_in(x * factor) if q]
    common = reduce(fmpz.lcm, (q.q for q in rationals), fmpz(1))
    content = reduce(fmpz.gcd, (q.p for q in rationals), fmpz(0))
    scaled: Scalar = factor * fmpq(common, content or 1)
    return scaled


def cleared(entries: Sequence[Scalar]) -> Vector:
    """A positive multiple of the vector with no denominator, which is quicker for Coq."""
    return matrices.scale(clearing_factor(entries), entries)
