"""Symbols stay apart, floats keep their digits, and the caller's precision of flint is left alone."""

import random
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import mpmath
import pytest
import sympy
from flint import ctx
from sympy import Dummy, Float, Symbol

from riskratio import Dataset, InputError, LimitError, evaluate

PAIRS = [
    (Symbol("α"), Symbol("β")),
    (Symbol("x_{1}"), Symbol("x_{2}")),
    (Symbol("α"), Symbol("t")),
    (Symbol("x"), Symbol("x", real=True)),
    (Dummy("x"), Dummy("x")),
]


@pytest.mark.parametrize(("a", "b"), PAIRS)
def test_two_symbols_never_become_one(a, b):
    for rows in [[1, a], [1, b]], [[1, a - b]], [[1, a * b]]:
        with pytest.raises(InputError, match="one parameter"):
            Dataset(rows)
    with pytest.raises(InputError, match="one parameter"):
        Dataset([[1, a]]).labels[0] - Dataset([[1, b]]).labels[0]
    with pytest.raises(InputError, match="parameters that the data lacks"):
        evaluate(Dataset([[1, a], [1, 0]]), [0, 1], [1, 1 + b**2])
    assert sympy.sympify(Dataset([[1, a], [1, 3 * a]]).minimizer[0]) == 2 * a


def test_the_message_has_the_callers_names():
    with pytest.raises(InputError, match=r"< α < .* < β < "):
        Dataset([[1, Symbol("α")], [1, Symbol("β")]])


@pytest.mark.parametrize(("assumption", "side"), [("nonnegative", 1), ("positive", 1), ("nonpositive", -1)])
def test_a_sign_gives_a_half_line(assumption, side):
    c = Symbol("c", **{assumption: True})
    (fit,) = Dataset([[c + side, 1], [c + side, 2]]).minimizer
    assert sympy.simplify(sympy.sympify(fit) - 3 / (2 * (c + side))) == 0


@pytest.mark.parametrize(
    "assumption",
    [{"imaginary": True}, {"real": False}, {"infinite": True}, {"commutative": False}, {"zero": True}],
)
def test_a_symbol_that_is_not_a_real_variable_is_refused(assumption):
    with pytest.raises(InputError, match="interval of real numbers"):
        Dataset([[1, Symbol("c", **assumption)]])


def read(x):
    return Dataset([[1, x]]).labels[0]


def test_a_float_of_sympy_is_the_double_that_it_came_from():
    assert Dataset(sympy.Matrix([[1.0, 1.0, 0], [1.0, 1.0000000000000002, 1]])).rank == 2
    assert Dataset(mpmath.matrix([[1.0, 1.0, 0], [1.0, 1.0000000000000002, 1]])).rank == 2
    rng = random.Random(0)
    doubles = [rng.uniform(-1, 1) * 10.0 ** rng.randint(-300, 300) for _ in range(100)]
    for x in *doubles, 0.0, 0.1 + 0.2, 5e-324, sys.float_info.max:
        assert read(Float(x)) == read(mpmath.mpf(x)) == read(x)


@pytest.mark.parametrize("digits", [3, 15, 20, 50])
@pytest.mark.parametrize("text", ["0.1", "-2.5", "1", "0", "1e400", "-1.25e-400"])
def test_a_float_of_any_precision_is_the_decimal_that_was_typed(text, digits):
    assert read(Float(text, digits)) == Fraction(text)


def test_neighbouring_floats_of_a_high_precision_stay_apart():
    near = [Float(sympy.Rational(2**99 + k, 2**99), precision=100) for k in range(20)]
    assert len(set(map(read, near))) == 20
    with pytest.raises(LimitError):
        read(Float(2) ** 10**9)


def test_signs_in_threads_leave_the_precision_of_flint_alone():
    x = read("2^(1/3)")
    close = [round(x, places) for places in range(20, 200, 6)]
    expected = [y**3 < 2 for y in close]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ctx.workprec(77), ThreadPoolExecutor(4) as pool:
            assert list(pool.map(lambda _: [y < x for y in close], range(24))) == [expected] * 24
            assert ctx.prec == 77
    finally:
        sys.setswitchinterval(interval)
