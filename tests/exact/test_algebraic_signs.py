"""Signs and equalities of seeded random expressions, against mpmath and sympy."""

import random
from fractions import Fraction

import mpmath
import pytest
import sympy

from riskratio import Dataset, LimitError
from riskratio.exact.expressions.interpreter import parse_number
from riskratio.exact.numbers.scalars import sign

DIGITS = 400
ATOMS = [
    ["sqrt(2)", "sqrt(3)", "sqrt(2 + sqrt(3))", "cos(pi/12)", "sqrt(1 + sqrt(2))"],
    ["2^(1/3)", "4^(2/3)", "sqrt(3)", "(1 + 2^(1/3))^(1/2)"],
    ["cos(pi/7)", "sin(2*pi/7)", "cos(3*pi/7)", "sqrt(7)"],
    ["cos(pi/5)", "sin(pi/5)", "5^(1/4)", "sqrt(5)"],
    ["cos(2*pi/9)", "sin(pi/9)", "3^(1/3)"],
]
# Each is zero, and none looks it.
ZEROS = [
    "sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3)",
    "(2 + sqrt(5))^(1/3) - (sqrt(5) - 2)^(1/3) - 1",
    "cos(pi/7) - cos(2*pi/7) + cos(3*pi/7) - 1/2",
    "4*sin(pi/5)^2 - (5 - sqrt(5))/2",
    "8*cos(pi/9)^3 - 6*cos(pi/9) - 1",
    "(2^(1/3) - 1)^(1/3) - (1 - 2^(1/3) + 4^(1/3))/9^(1/3)",
]


def expression(draw, atoms, depth):
    if not depth:
        return draw.choice([*atoms, f"{draw.randint(1, 9)}/{draw.randint(1, 9)}"])
    a, b = (expression(draw, atoms, draw.randrange(depth)) for _ in range(2))
    return draw.choice(["({}) + ({})", "({}) - ({})", "({})*({})", "({})/(1 + ({})^2)"]).format(a, b)


def hidden_zero(draw, atoms):
    a, b = expression(draw, atoms, 2), expression(draw, atoms, 1)
    return draw.choice(
        [
            f"(({a}) + ({b}))*(({a}) - ({b})) - ({a})^2 + ({b})^2",
            f"(({a})^3)^(1/3) - ({a})",
            f"sqrt((1 + ({b})^2)^2) - 1 - ({b})^2",
            f"({draw.choice(ZEROS)})*({b})",
        ]
    )


def reference(text):
    return mpmath.mpf(str(sympy.sympify(text.replace("^", "**")).evalf(DIGITS, chop=True)))


@pytest.mark.parametrize("seed", range(150))
def test_a_sign_agrees_with_hundreds_of_digits(seed):
    draw = random.Random(seed)
    text = expression(draw, draw.choice(ATOMS), 4)
    with mpmath.workdps(DIGITS):
        # The decimals of 60 places next to the value, which may be one itself.
        scaled, hair = reference(text) * 10**60, mpmath.mpf(10) ** -200
        below, above = int(mpmath.ceil(scaled - hair)) - 1, int(mpmath.floor(scaled + hair)) + 1
    assert sign(parse_number(f"{text} - ({below})/10^60")) == 1
    assert sign(parse_number(f"{text} - ({above})/10^60")) == -1


@pytest.mark.parametrize("seed", range(150))
def test_a_planted_zero_is_zero_and_a_hair_more_is_not(seed):
    draw = random.Random(seed)
    zero = hidden_zero(draw, draw.choice(ATOMS))
    assert [sign(parse_number(f"{zero} + {step}/10^40")) for step in (-1, 0, 1)] == [-1, 0, 1]


@pytest.mark.parametrize("seed", range(15))
def test_a_number_goes_to_sympy_and_back_and_is_a_zero_of_sympys_polynomial(seed):
    draw = random.Random(seed)
    text = expression(draw, draw.choice(ATOMS)[:2], 2)
    (ours,) = Dataset([[1, text]]).labels
    assert Dataset([[1, sympy.sympify(ours)]]).labels == (ours,)
    polynomial = sympy.minimal_polynomial(sympy.sympify(text.replace("^", "**")), polys=True)
    value = sum(int(c) * ours**k for (k,), c in polynomial.terms())
    assert type(value) is Fraction and value == 0


def test_a_field_past_the_limit_is_refused():
    with pytest.raises(LimitError, match="degree above 64"):
        parse_number("2^(1/7) + 3^(1/7) + 5^(1/7)")
