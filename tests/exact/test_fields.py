"""The field laws and the signs of each sort of scalar, against high precision and against substitution."""

import mpmath
import pytest
from flint import fmpq, fmpq_poly
from hypothesis import given, settings
from hypothesis import strategies as st

from riskratio.errors import LimitError, SignError
from riskratio.exact.expressions.interpreter import evaluate, parse_number
from riskratio.exact.expressions.symbols import symbol
from riskratio.exact.numbers.algebraic import CommonField
from riskratio.exact.numbers.polynomials import zeros
from riskratio.exact.numbers.rational_functions import Parameter, RationalFunction
from riskratio.exact.numbers.scalars import identical, sign, total
from riskratio.exact.numbers.surds import RootSum, sqrt
from riskratio.exact.numbers.zeros import Interval, count_zeros

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=100)
rationals = st.builds(fmpq, st.integers(-50, 50), st.integers(1, 12))
surds = st.lists(st.tuples(rationals, st.sampled_from([1, 2, 3, 5, 6, 8, 15, 33])), max_size=4).map(
    lambda terms: total(c * sqrt(fmpq(m)) for c, m in terms)
)
T = Parameter("t", Interval(fmpq(0), fmpq(1))).variable()
functions = st.tuples(st.lists(rationals, max_size=4), st.integers(1, 5)).map(
    lambda drawn: total(c * T**k for k, c in enumerate(drawn[0])) / (T + drawn[1])
)
polynomials = st.lists(st.tuples(rationals, st.integers(-2, 2), st.integers(0, 2)), max_size=3).map(
    lambda terms: total(c * symbol("a") ** i * symbol("b") ** j for c, i, j in terms)
)


def real(x):
    terms = x.terms if isinstance(x, RootSum) else {1: x}
    return sum(mpmath.mpf(int(c.p)) / int(c.q) * mpmath.sqrt(m) for m, c in terms.items())


def at(f, point):
    return f.at(point) if isinstance(f, RationalFunction) else f


@pytest.mark.parametrize(
    "scalars", [surds, functions, polynomials], ids=["surds", "functions", "polynomials"]
)
@seeded
@given(st.data())
def test_ring_laws_and_printing(scalars, data):
    a, b, c = (data.draw(scalars) for _ in range(3))
    assert identical((a + b) + c, a + (b + c))
    assert identical((a * b) * c, a * (b * c))
    assert identical(a * (b - c), b * a - c * a)
    assert identical(a - a, fmpq(0))
    assert identical(a**3, a * a * a)
    assert identical(evaluate(str(a), lambda name: T if name == "t" else symbol(name)), a)


@seeded
@given(surds, surds)
def test_surds_agree_with_high_precision(a, b):
    with mpmath.workdps(80):
        assert sign(a) == mpmath.sign(real(a))
        assert abs(real(a * b) - real(a) * real(b)) < 1e-60
        if b:
            assert abs(real(a / b) - real(a) / real(b)) < 1e-50
            assert a / b * b == a


@seeded
@given(surds, st.integers(1, 300))
def test_the_sign_of_a_surd_next_to_a_rational(a, digits):
    if isinstance(a, RootSum):
        with mpmath.workdps(digits + 60):
            below = fmpq(int(mpmath.floor(real(a) * 10**digits)), 10**digits)
        assert below < a < below + fmpq(1, 10**digits)


@seeded
@given(functions)
def test_a_function_has_a_sign_only_if_it_holds_throughout(f):
    grid = {sign(at(f, fmpq(i, 64))) for i in range(1, 64)}
    try:
        assert grid == {sign(f)}
    except SignError:
        with mpmath.workdps(60):
            simple = f.numerator // f.numerator.gcd(f.numerator.derivative())
            roots = mpmath.polyroots(
                [real(c) for c in reversed(simple.coeffs())], maxsteps=500, extraprec=200
            )
        assert any(abs(mpmath.im(z)) < 1e-40 and 1e-40 < mpmath.re(z) < 1 - 1e-40 for z in roots)


@seeded
@given(st.lists(rationals, min_size=1, max_size=5), rationals, rationals)
def test_zeros_are_counted_in_the_open_interval(roots, a, b):
    polynomial = fmpq_poly([1, 0, 1])
    for root in roots:
        polynomial *= fmpq_poly([-root, 1])
    if a < b:
        inside = {root for root in roots if a < root < b}
        assert count_zeros(polynomial, Interval(a, b)) == len(inside)
        assert set(zeros(polynomial, Interval(a, b))) == inside


def test_a_sign_that_changes_says_where():
    with pytest.raises(SignError, match=r"t = -1/4 \+ sqrt\(33\)/12"):
        sign(6 * T**2 + 3 * T - 1)
    with pytest.raises(SignError, match=r"t = root\(\[-1, 1, 0, 2\], 0, 1\)"):
        sign(2 * T**3 + T - 1)


def test_a_zero_that_is_only_touched_is_no_sign_and_no_divisor():
    with pytest.raises(SignError, match="t = 1/2"):
        1 / (T - fmpq(1, 2)) ** 2


def test_too_many_roots_are_refused():
    with pytest.raises(LimitError, match="square roots"):
        CommonField(parse_number(f"sqrt({p})") for p in (2, 3, 5, 7, 11, 13, 17, 19, 23))
