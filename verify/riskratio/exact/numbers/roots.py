"""The ways to write an algebraic number: an m-th root, a cosine or a sine, and a zero of a polynomial."""

from collections.abc import Sequence
from functools import partial

from flint import arb, fmpq, fmpq_poly, fmpz, fmpz_poly

from riskratio.errors import InputError
from riskratio.exact.numbers.algebraic import field_containing, in_theta, simplified, value_of_root
from riskratio.exact.numbers.fields import MAX_FIELD_DEGREE, MAX_JOINT_DEGREE, RATIONALS, Root, check_degree
from riskratio.exact.numbers.isolation import RealZero
from riskratio.exact.numbers.reals import ball_of
from riskratio.exact.numbers.scalars import ONE, Scalar, is_number
from riskratio.exact.numbers.surds import MAX_RADICAND_DIGITS, sqrt
from riskratio.exact.numbers.text import shorten, show
from riskratio.exact.numbers.work import spend, steps_for


def nth_root(x: Scalar, m: int) -> Scalar:
    """The real m-th root, which for an even m is the one that is at least 0.

    >>> nth_root(3 + 2 * sqrt(fmpq(2)), 2), nth_root(fmpq(-2), 3)
    (1 + sqrt(2), -2^(1/3))
    """
    if not is_number(x):
        raise InputError(f"only a number can stand under a root, and {shorten(str(x))} is not one")
    if x < 0:
        if m % 2 == 0:
            raise InputError(f"a negative number has no real {'square' if m == 2 else 'even'} root")
        return -nth_root(-x, m)
    x = simplified(x)
    if isinstance(x, fmpq):
        if m == 2:
            return sqrt(x)
        spend(steps_for(x.height_bits()))
        if (exact := fmpq(x.p.root(m), x.q.root(m))) ** m == x:
            return exact
    if m > MAX_JOINT_DEGREE:
        check_degree(m)
    base, text = field_containing([x]), show(x)
    polynomial = (-in_theta(x, base), *[fmpq_poly()] * (m - 1), fmpq_poly([1]))
    text = f"sqrt({text})" if m == 2 else f"{text if text.isdigit() else f'({text})'}^(1/{m})"
    return _value(Root(text, base, polynomial, partial(_ball_of_root, x, m)))


def _ball_of_root(x: Scalar, m: int) -> arb:
    return ball_of(x).root(m)


def _value(root: Root) -> Scalar:
    return simplified(value_of_root(root))


def _over_rationals(monic: fmpq_poly) -> tuple[fmpq_poly, ...]:
    return tuple(fmpq_poly([c]) for c in monic.coeffs())


def cos_pi(r: fmpq) -> Scalar:
    """cos(r pi).

    >>> cos_pi(fmpq(1, 5)), cos_pi(fmpq(8, 7)), sin_pi(fmpq(2, 7))
    (1/4 + sqrt(5)/4, -cos(pi/7), sin(2*pi/7))
    """
    r = abs(r - 2 * (r / 2 + fmpq(1, 2)).floor())
    if r > fmpq(1, 2):
        return -cos_pi(1 - r)
    turns = r / 2
    # The degree is half of Euler's phi(n), and phi(n) is at least the square root of n/2.
    if turns.q > 8 * MAX_FIELD_DEGREE**2:
        check_degree(MAX_FIELD_DEGREE + 1)
    check_degree(int(turns.q.euler_phi()) // 2)
    doubled = fmpq_poly(fmpz_poly.cos_minpoly(int(turns.q)))(fmpq_poly([0, 2]))
    rest = fmpq(1, 2) - r
    name, angle = ("sin", rest) if rest and rest.q < r.q else ("cos", r)
    text = f"{name}(pi/{angle.q})" if angle.p == 1 else f"{name}({angle.p}*pi/{angle.q})"
    polynomial = _over_rationals(doubled / doubled.leading_coefficient())
    return _value(Root(text, RATIONALS, polynomial, partial(arb.cos_pi_fmpq, r), turns=turns))


def sin_pi(r: fmpq) -> Scalar:
    return cos_pi(fmpq(1, 2) - r)


def value_of_zero(zero: RealZero) -> Scalar:
    """A zero as a scalar: with radicals where they are plain, and else as root([c_0, ..., c_n], a, b)."""
    check_degree(zero.degree)
    monic = zero.polynomial
    if zero.degree == 1:
        return -monic[0]
    side = ONE if zero.position else -ONE
    if zero.degree == 2:
        c, b, a = zero.coefficients
        if b * b - 4 * a * c < 10**MAX_RADICAND_DIGITS:
            return (side * sqrt(fmpq(b * b - 4 * a * c)) - b) / (2 * a)
    elif not any(zero.coefficients[1:-1]):
        return nth_root(-monic[0], zero.degree) * (ONE if zero.degree % 2 else side)
    text = root_text(list(map(fmpz, zero.coefficients)), *zero.bracket())
    return value_of_root(Root(text, RATIONALS, _over_rationals(monic), zero.ball))


def root_text(coefficients: Sequence[object], above: object, below: object) -> str:
    return f"root({show(coefficients)}, {above}, {below})"
