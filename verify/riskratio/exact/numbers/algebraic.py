"""Real algebraic numbers, as elements of a number field. Two of different fields meet in their join."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache, partial
from math import prod

from flint import arb, ctx, fmpq, fmpq_poly

from riskratio.exact.numbers import norms
from riskratio.exact.numbers.fields import (
    RATIONALS,
    Monomial,
    NumberField,
    Root,
    field_of,
    join,
    zero_in_ball,
)
from riskratio.exact.numbers.isolation import RealZero
from riskratio.exact.numbers.reals import (
    FIRST_PRECISION,
    Irrational,
    as_rational,
    ball_of,
    refine,
    sign_of_ball,
)
from riskratio.exact.numbers.scalars import ONE, Scalar, pay_for_sum, power_text, sign, sum_text, total
from riskratio.exact.numbers.surds import RootSum, check_square_roots, sqrt
from riskratio.exact.numbers.zeros import integer_coefficients

# A quadratic number is shown with a square root if its discriminant is this quick to factor.
_QUICK_BITS = 64


class FieldElement(Irrational):
    """A polynomial in the field's theta, of degree 1 or more. Theta's minimal polynomial makes it unique.

    `origin` is the same number as it was written, if it was moved here from a smaller field.
    """

    __slots__ = ("_ball", "field", "origin", "polynomial")
    level = 2

    def __init__(self, field: NumberField, polynomial: fmpq_poly, origin: Scalar | None = None) -> None:
        self.field, self.polynomial, self.origin = field, polynomial, origin
        self._ball: arb | None = None

    def _meet(self, other: FieldElement | RootSum) -> tuple[NumberField, fmpq_poly, fmpq_poly]:
        if type(other) is FieldElement and other.field is self.field:
            return self.field, self.polynomial, other.polynomial
        field = join(self.field, field_containing([other]))
        return field, in_theta(self, field), in_theta(other, field)

    def _plus(self, other: FieldElement | RootSum | fmpq) -> Scalar:
        pay_for_sum(self, other)
        if isinstance(other, fmpq):
            return FieldElement(self.field, self.polynomial + other) if other else self
        field, a, b = self._meet(other)
        return element(field, a + b)

    def _times(self, other: FieldElement | RootSum | fmpq) -> Scalar:
        pay_for_sum(self, other)
        if isinstance(other, fmpq):
            return element(self.field, self.polynomial * other)
        field, a, b = self._meet(other)
        return element(field, norms.times(a, b, field.modulus))

    def _inverse(self) -> Scalar:
        return FieldElement(self.field, norms.inverse(self.polynomial, self.field.modulus))

    def ball(self) -> arb:
        if ctx.prec != FIRST_PRECISION:
            return self.field.ball(self.polynomial)
        if self._ball is None:
            self._ball = self.field.ball(self.polynomial)
        return self._ball

    def _sign_against(self, other: FieldElement | RootSum | fmpq) -> int:
        if isinstance(other, fmpq) or (isinstance(other, FieldElement) and other.field is self.field):
            return sign(self - other)

        # The join of two unrelated fields can be huge, and comparing does not need it.
        def apart() -> int | None:
            found = sign_of_ball(self.ball() - other.ball())
            if found is None and ctx.prec == 4 * FIRST_PRECISION and as_zero(self) == as_zero(other):
                return 0
            return found

        return refine(apart, self.field.degree)

    def coefficients(self) -> Sequence[Scalar]:
        return self.polynomial.coeffs()

    def __str__(self) -> str:
        simple = _as_quadratic(self) if self.origin is None else self.origin
        if simple is not None:
            return str(simple)
        return sum_text(_term(c, monomial) for c, monomial in self.field.in_roots(self.polynomial))


def element(field: NumberField, polynomial: fmpq_poly) -> Scalar:
    return FieldElement(field, polynomial) if polynomial.degree() > 0 else polynomial[0]


def value_of_root(root: Root) -> Scalar:
    if root.radicand is not None:
        return RootSum({root.radicand: fmpq(1)})
    field = field_of([root])
    return element(field, field.images[root])


def _ball_of_square_root(m: int) -> arb:
    return arb(m).sqrt()


@lru_cache(maxsize=4096)
def _square_root(m: int) -> Root:
    polynomial = fmpq_poly([-m]), fmpq_poly(), fmpq_poly([1])
    return Root(f"sqrt({m})", RATIONALS, polynomial, partial(_ball_of_square_root, m), radicand=m)


def roots_in(x: Scalar) -> frozenset[Root]:
    """Those of the field that a number is in."""
    if isinstance(x, RootSum):
        return frozenset(_square_root(m) for m in x.terms if m > 1)
    return x.field.roots if isinstance(x, FieldElement) else frozenset()


def field_containing(numbers: Iterable[Scalar]) -> NumberField:
    numbers = [x for x in numbers if isinstance(x, Irrational)]
    if len(numbers) == 1 and isinstance(numbers[0], FieldElement):
        return numbers[0].field
    return field_of(frozenset().union(*map(roots_in, numbers)))


def in_theta(x: Scalar, field: NumberField) -> fmpq_poly:
    """A number as a polynomial in the theta of a field that has its roots."""
    if isinstance(x, FieldElement):
        return field.embed(x.polynomial, x.field)
    if isinstance(x, RootSum):
        images = {m: field.images[_square_root(m)] if m > 1 else fmpq_poly([1]) for m in x.terms}
        return sum((images[m] * c for m, c in x.terms.items()), fmpq_poly())
    return fmpq_poly([as_rational(x)])


def as_zero(x: Scalar) -> RealZero:
    """The minimal polynomial of a number, and which of its zeros the number is."""
    if isinstance(x, fmpq):
        return RealZero(integer_coefficients(fmpq_poly([-x, 1])), 0)
    field = field_containing([x])
    return zero_in_ball(norms.norm([-in_theta(x, field), fmpq_poly([1])], field.modulus), partial(ball_of, x))


def simplified(x: Scalar) -> Scalar:
    """The same number in the field of the roots that its text has: a `RootSum` if they are all square."""
    if not isinstance(x, FieldElement):
        return x
    simple = _as_quadratic(x) if x.origin is None else simplified(x.origin)
    if simple is not None:
        return simple
    return total(
        prod((value_of_root(root) ** k for root, k in monomial), start=c)
        for c, monomial in x.field.in_roots(x.polynomial)
    )


def _as_quadratic(x: FieldElement) -> Scalar | None:
    """The number in square roots if it is quadratic, or None.

    x is a rational plus a multiple of y. If y² = a y + b, then y is a/2 plus or minus a square root.
    """
    lead = x.polynomial.leading_coefficient()
    y = (x.polynomial - x.polynomial[0]) / lead
    square = y * y % x.field.modulus
    a, b = square[y.degree()], square[0]
    radicand = a * a / 4 + b
    if square != a * y + b or radicand.height_bits() > _QUICK_BITS:
        return None
    side = sign(FieldElement(x.field, y - a / 2))
    return x.polynomial[0] + lead * (a / 2 + side * sqrt(radicand))


def _term(coefficient: fmpq, monomial: Monomial) -> tuple[Scalar, str]:
    """One term, as its coefficient and the text of its roots.

    The square roots of a product are gathered under one sign.
    """
    square = prod((value_of_root(root) for root, _ in monomial if root.radicand), start=ONE)
    [(m, factor)] = square.terms.items() if isinstance(square, RootSum) else [(1, as_rational(square))]
    texts = [f"sqrt({m})"] if m > 1 else []
    for root, k in monomial:
        if not root.radicand:
            is_power = root.text.rpartition("^(1/")[2][:-1].isdigit()
            texts.append(power_text(f"({root.text})" if is_power and k > 1 else root.text, k))
    return coefficient * factor, "*".join(texts)


class CommonField:
    """Numbers that one calculation will combine. The one that makes their field too large is refused."""

    def __init__(self, numbers: Iterable[Scalar] = ()) -> None:
        self._roots: frozenset[Root] = frozenset()
        self._field: NumberField | None = None
        self.add(*numbers)

    def add(self, *numbers: Scalar) -> None:
        roots = self._roots.union(*{roots_in(x) for x in numbers if isinstance(x, Irrational)})
        if len(roots) == len(self._roots):
            return
        self._roots = roots
        if all(root.radicand for root in roots):
            check_square_roots(root.radicand or 1 for root in roots)
        else:
            self._field = field_of(roots)

    def __bool__(self) -> bool:
        """Whether sums of square roots are not enough for them."""
        return self._field is not None

    def move(self, x: Scalar) -> Scalar:
        """The same number, with the same text, in the common field, where arithmetic is fastest."""
        if self._field is None or not isinstance(x, Irrational):
            return x
        return FieldElement(self._field, in_theta(x, self._field), origin=x)
