"""Number fields: the rationals with some roots adjoined, and one number theta that generates them all.

Arithmetic is on polynomials in theta. People read a number in the roots that they wrote, so a field also
has a basis of products of its roots.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import count
from typing import TypeAlias

from flint import arb, arb_poly, fmpq, fmpq_mat, fmpq_poly, fmpz_poly

from riskratio.errors import LimitError
from riskratio.exact.numbers import norms
from riskratio.exact.numbers.isolation import RealZero, isolating_intervals
from riskratio.exact.numbers.norms import THETA
from riskratio.exact.numbers.reals import refine
from riskratio.exact.numbers.work import spend, steps_for
from riskratio.exact.numbers.zeros import (
    height_of,
    integer_coefficients,
    irreducible_factors,
)

MAX_FIELD_DEGREE = 64
# Adjoining a root factors a polynomial whose degree is that of the root times that of the field.
MAX_JOINT_DEGREE = 512
MAX_FIELD_ROOTS = 200


@dataclass(frozen=True)
class Root:
    """A number as it is written, such as 2^(1/3) or cos(2*pi/7). Its text identifies it.

    It is the zero, in `ball`, of a monic squarefree `polynomial` over the field `base`.
    """

    text: str
    base: NumberField = field(compare=False)
    polynomial: tuple[fmpq_poly, ...] = field(compare=False)
    ball: Callable[[], arb] = field(compare=False)
    # m, if this is the square root of the squarefree integer m.
    radicand: int | None = field(default=None, compare=False)
    # r, if this is cos(2 pi r).
    turns: fmpq | None = field(default=None, compare=False)

    def order(self) -> tuple[object, ...]:
        """The key that sorts roots. Simple roots come first, and each after those that stand inside it."""
        return len(self.base.roots), self.radicand is None, len(self.polynomial), len(self.text), self.text


Monomial: TypeAlias = tuple[tuple[Root, int], ...]


@dataclass(frozen=True, eq=False)
class NumberField:
    """The field that theta generates.

    `images` has each root as a polynomial in theta. `degrees` has the degree of each over the earlier.
    """

    theta: RealZero
    images: dict[Root, fmpq_poly]
    degrees: dict[Root, int]

    @cached_property
    def roots(self) -> frozenset[Root]:
        return frozenset(self.images)

    @cached_property
    def modulus(self) -> fmpq_poly:
        return self.theta.polynomial

    @property
    def degree(self) -> int:
        return self.theta.degree

    @cached_property
    def basis(self) -> list[Monomial]:
        monomials: list[Monomial] = [()]
        for root, degree in self.degrees.items():
            monomials += [(*monomial, (root, k)) for k in range(1, degree) for monomial in monomials]
        return monomials

    @cached_property
    def _to_basis(self) -> fmpq_mat:
        values = list(map(self.value_of, self.basis))
        spend(self.degree**3 * steps_for(max(map(height_of, values))) // 4)
        return _columns(values, self.degree).inv()

    def value_of(self, monomial: Monomial) -> fmpq_poly:
        value = fmpq_poly([1])
        for root, exponent in monomial:
            for _ in range(exponent):
                value = norms.times(value, self.images[root], self.modulus)
        return value

    def in_roots(self, number: fmpq_poly) -> list[tuple[fmpq, Monomial]]:
        """The number as a sum of multiples of products of roots."""
        coordinates = (self._to_basis * _columns([number], self.degree)).entries()
        return [(c, monomial) for c, monomial in zip(coordinates, self.basis, strict=True) if c]

    def ball(self, number: fmpq_poly) -> arb:
        return arb_poly(number)(self.theta.ball())

    def embed(self, number: fmpq_poly, subfield: NumberField) -> fmpq_poly:
        """A number of a field whose roots are all among ours."""
        if subfield.theta == self.theta or number.degree() < 1:
            return number
        return _apply(_embedding(subfield, self), number)


RATIONALS = NumberField(RealZero((0, 1), 0), {}, {})


def _columns(numbers: Sequence[fmpq_poly], height: int) -> fmpq_mat:
    return fmpq_mat([[number[i] for number in numbers] for i in range(height)])


def _apply(matrix: fmpq_mat, number: fmpq_poly) -> fmpq_poly:
    spend(matrix.nrows() * matrix.ncols() * steps_for(height_of(number)) // 2)
    return fmpq_poly((matrix * _columns([number], matrix.ncols())).entries())


def _substitution(image: fmpq_poly, degree: int, modulus: fmpq_poly) -> fmpq_mat:
    """The map that puts `image` in the place of a theta of that degree."""
    return _columns(norms.powers(image, degree, modulus), modulus.degree())


@lru_cache(maxsize=1024)
def _embedding(small: NumberField, large: NumberField) -> fmpq_mat:
    image = sum((c * large.value_of(monomial) for c, monomial in small.in_roots(THETA)), fmpq_poly())
    return _substitution(image, small.degree, large.modulus)


def field_of(roots: Iterable[Root]) -> NumberField:
    """The field of these roots.

    It depends on the set of roots alone, so the same input always prints the same.
    """
    given = set(roots)
    ordered = sorted(given.union(*(root.base.roots for root in given)), key=Root.order)
    if len(ordered) > MAX_FIELD_ROOTS:
        raise LimitError(f"one calculation has more than {MAX_FIELD_ROOTS} different roots, the limit")
    tower = RATIONALS
    for root in ordered:
        tower = _adjoin(tower, root)
    return tower


@lru_cache(maxsize=1024)
def join(first: NumberField, second: NumberField) -> NumberField:
    return field_of(first.roots | second.roots)


def check_degree(degree: int) -> None:
    if degree > MAX_FIELD_DEGREE:
        raise LimitError(f"the algebraic numbers need a field of degree above {MAX_FIELD_DEGREE}, the limit")


@lru_cache(maxsize=4096)
def _adjoin(old: NumberField, root: Root) -> NumberField:
    """Trager's method: gamma = root + c theta generates both, for the first c whose norm is squarefree."""
    if (image := _by_multiple_angle(old, root)) is not None:
        return _with_member(old, root, image)
    if old.degree * (len(root.polynomial) - 1) > MAX_JOINT_DEGREE:
        raise LimitError(
            f"a root of degree {len(root.polynomial) - 1} meets algebraic numbers of degree {old.degree}, "
            f"and the product of the two is above {MAX_JOINT_DEGREE}, the limit"
        )
    polynomial = [old.embed(c, root.base) for c in root.polynomial]
    for c in count(0 if old.degree == 1 or any(a.degree() > 0 for a in polynomial) else 1):
        sums = norms.power_sums(norms.shifted(polynomial, c * THETA, old.modulus), old.modulus)
        norm = norms.with_power_sums(norms.traces(sums, old.modulus))
        if norm.gcd(norm.derivative()).degree() == 0:
            break
    gamma = zero_in_ball(norm, lambda: root.ball() + c * old.theta.ball())
    modulus = gamma.polynomial
    theta = _theta_in_gamma(norm, norms.traces([THETA * s for s in sums[:-1]], old.modulus), modulus)
    to_new = _substitution(theta, old.degree, modulus)
    image = (THETA - c * theta) % modulus
    if gamma.degree == old.degree:
        return _with_member(old, root, fmpq_poly(to_new.solve(_columns([image], old.degree)).entries()))
    images = {known: _apply(to_new, number) for known, number in old.images.items()}
    return NumberField(gamma, images | {root: image}, old.degrees | {root: gamma.degree // old.degree})


def _with_member(old: NumberField, root: Root, image: fmpq_poly) -> NumberField:
    return NumberField(old.theta, old.images | {root: image}, old.degrees)


def _theta_in_gamma(norm: fmpq_poly, traces: Sequence[fmpq], modulus: fmpq_poly) -> fmpq_poly:
    """From the traces of theta gamma^j. Over all conjugates, the sum of theta/(z - gamma) is top/norm."""
    top = (norm * fmpq_poly(list(reversed(traces)))).right_shift(norm.degree())
    return norms.times(top % modulus, norms.inverse(norm.derivative() % modulus, modulus), modulus)


def _by_multiple_angle(old: NumberField, root: Root) -> fmpq_poly | None:
    """A cosine as an element of the old field, if its angle is a multiple of one there.

    cos(k a) is Chebyshev's T_k at cos(a). That spares a polygon a factorisation for each vertex.
    """
    cosines = [(known.turns, image) for known, image in old.images.items() if known.turns is not None]
    for turns, image in cosines + [(fmpq(1, 2) - turns, -image) for turns, image in cosines]:
        if root.turns is not None and turns.q % root.turns.q == 0:
            n = int(turns.q)
            k = int((root.turns * n).p) * pow(int(turns.p), -1, n) % n
            value = fmpq_poly()
            for coefficient in reversed(fmpz_poly.chebyshev_t(min(k, n - k)).coeffs()):
                value = norms.times(value, image, old.modulus) + coefficient
            return value
    return None


def zero_in_ball(polynomial: fmpq_poly, ball: Callable[[], arb]) -> RealZero:
    """The number that `ball` encloses at every precision, which is known to be a zero of the polynomial."""
    factors = irreducible_factors(polynomial)

    def only_factor() -> fmpq_poly | None:
        x = ball()
        possible = [factor for factor in factors if arb_poly(factor)(x).contains(0)]
        return possible[0] if len(possible) == 1 else None

    minimal = integer_coefficients(refine(only_factor, polynomial.length()))
    check_degree(len(minimal) - 1)

    def only_position() -> int | None:
        x = ball()
        inside = (i for i, (low, high) in enumerate(isolating_intervals(minimal)) if arb(low) < x < arb(high))
        return next(inside, None)

    return RealZero(minimal, refine(only_position) if len(minimal) > 2 else 0)
