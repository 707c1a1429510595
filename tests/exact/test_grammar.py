from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from riskratio.errors import InputError, LimitError
from riskratio.exact.convert import to_scalar
from riskratio.exact.expressions.interpreter import evaluate, names_in, parse_number
from riskratio.exact.expressions.values import same_value
from riskratio.exact.numbers.text import decimal, show

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=300)
TOKENS = [
    *"0129+-*/^()[],. e",
    "sqrt(",
    "inf",
    "range(",
    "sum(",
    "min(",
    "det(",
    "solve(",
    "where(",
    "floor(",
]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-2^2", "-4"),
        ("2^-1", "1/2"),
        ("2^3^2", "512"),
        ("1/2/3", "1/6"),
        ("1 - 2 - 3", "-4"),
        ("0.1 + 2.5e-3", "41/400"),
        ("sqrt(8)*sqrt(2)", "4"),
        ("1/(sqrt(3) - 2)", "-2 - sqrt(3)"),
        ("[1, 2]*[[1, 1], [3, 4]]", "[[1, 1], [6, 8]]"),
        ("range(2, 5)[[0, 3]]", "[2, 5]"),
        ("where([1, inf, 1], inf)", "[1]"),
        ("solve([[1, 1], [0, 2]], [3, 5])", "[3, 1]"),
        ("det([[sqrt(2), 1], [1, sqrt(2)]])", "1"),
        ("floor(-1/2)", "-1"),
        ("2**3\u00a0*\u202f2^(1/2)", "8*sqrt(2)"),
        ("sqrt(18452015428048792801)", "74623*sqrt(3313587169)"),
    ],
)
def test_values(text, value):
    assert show(evaluate(text)) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2/3", "expected an operator or the end, found '2' at character 3"),
        ("", "expected a number"),
        ("1/0", "division by zero"),
        ("0^-1", "division by zero"),
        ("2^sqrt(2)", "a rational exponent"),
        ("sqrt(-1)", "negative"),
        ("cos(1)", "multiple of pi"),
        ("root([-1, 0, 1], -2, 2)", "2 zeros"),
        ("inf - 1", "finite"),
        ("__import__(1)", "unknown function"),
        ("[1, 2] + [1]", "lists of 2 and 1"),
        ("[1][-1]", "no entry -1"),
        ("٣", "expected a number"),
    ],
)
def test_errors_name_their_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        evaluate(text)


@pytest.mark.parametrize(
    "text",
    ["9^9^9", "1e99999999", "(" * 500 + "1" + ")" * 500, "range(1, 10^17)", "1" * 200_000, "sqrt(10^60 + 1)"],
    ids=lambda text: text[:12],
)
def test_limits(text):
    with pytest.raises(LimitError):
        evaluate(text)


@seeded
@given(st.lists(st.sampled_from(TOKENS), max_size=12).map("".join) | st.text(max_size=20))
def test_any_text_gives_a_value_that_prints_back_or_a_clear_error(text):
    try:
        value = evaluate(text)
    except InputError as error:
        assert str(error)
    else:
        assert same_value(evaluate(show(value)), value)


@seeded
@given(st.decimals(allow_nan=False, allow_infinity=False))
def test_decimals_are_read_exactly_and_rounded_rightly(number):
    exact = Fraction(number)
    assert to_scalar(number) == fmpq(exact.numerator, exact.denominator)
    assert abs(Fraction(Decimal(decimal(to_scalar(number)))) - exact) <= abs(exact) * Fraction(5, 10**6)


def test_numbers_past_pythons_own_limit_of_digits():
    assert show(parse_number("7" * 5000 + "/2")) == "7" * 5000 + "/2"


def test_a_callers_numbers():
    numbers = [np.int64(3), np.float32(0.1), 1e-7, sympy.Rational(1, 3), sympy.sqrt(5) / 3, np.True_]
    assert show(list(map(to_scalar, numbers))) == "[3, 1/10, 1/10000000, 1/3, sqrt(5)/3, 1]"
    with pytest.raises(InputError, match="not a finite number"):
        to_scalar(float("nan"))


def test_names_in():
    assert names_in("sqrt(a) + 1e5*b[inf]") == ["a", "b"]
