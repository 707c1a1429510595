"""A forgery for each rule of version 2, refused for its own reason. Unless one of form, it is false."""

import re

import pytest

import certcheck
from checker import oracle
from checker.samples import (
    DROP,
    PAIR,
    PROGRAM,
    between,
    case,
    changed,
    check,
    claim,
    formula,
    statement,
    table,
)
from checker.samples_2 import (
    CUBE_ROOT,
    HEPTAGON,
    ONE,
    ROOT_2,
    UNIT,
    VANISHING,
    asserts,
    best,
    field,
    in_pieces,
    least_of_square_and_2,
    piece,
    positive,
    sample,
    witnesses,
    zero,
)


def edit(name, path, value):
    return changed(sample(name), path, value)


def is_2(value, **keys):
    return piece(best(value), claim("best", "=", "2", value), **keys)


def root_in(expression, value, named, *points):
    """A statement that `value` is the only zero in (0, 4), on the pieces that these points make."""
    only = statement("root", value, expression=expression, **({"zero": named} if named else {}))
    pieces = [piece(only)]
    for at in points:
        pieces += [piece(only, at=at), piece(only)]
    return in_pieces(between("0", "4"), *pieces)


def two_roots():
    item = root_in("(t - 1)*(t - 3)", "1", zero("-1 1", "0", "2"), "2")
    return changed(item, "pieces 2 statements", [item["pieces"][2]["statements"][0] | {"value": "3"}])


def quotient(*items, nonzero=("a + b",)):
    return case(*items, symbols=["a", "b"], nonzero=list(nonzero))


MINUS = field("-2 0 1", "-2", "-1")
HIDDEN = field("6 -2 -3 1", "1", "2")  # (z^2 - 2)(z - 3), at sqrt(2)

FALSE = {
    # Witnesses
    "the negative square root": (lambda: asserts("sqrt(2)", "theta", field=MINUS), "even root is negative"),
    "a rounded cube root": (lambda: asserts("2^(1/3)", "1.26"), "the power of the witness is not"),
    "a conjugate cosine": (lambda: asserts("cos(4*pi/7)", "theta/2", field=HEPTAGON), "of another angle"),
    "a wrong sine": (lambda: asserts("sin(pi/4)", "1/2"), "the witness is not the cosine"),
    "a wrong cosine of pi": (lambda: asserts("cos(3*pi)", "1"), "the witness is not the cosine"),
    "a zero outside its interval": (lambda: asserts("root([-2, 0, 1], 1, 2)", "-sqrt(2)"), "not between the"),
    "a rounded zero": (lambda: asserts("root([-2, 0, 1], 1, 2)", "1.414"), "the witness is not a zero"),
    "a witness of another expression": (lambda: asserts("1 + 8^(1/3)", "2"), "witness 0: the value is 3"),
    "a bound on a cube root 10^-40 too high": (
        lambda: edit("cube root", "claims 0 printed", "2.5198420997897463295344212145564567011406"),
        "it is false that 4^(2/3) > 2.5198",
    ),
    "a zero that a reducible polynomial hides": (
        lambda: case(claim("theta^2", ">", "2"), field=HIDDEN),
        "write the minimal polynomial",
    ),
    "a wrong conjugate as a root": (
        lambda: edit("cubic root", "statements 0 value", "theta^2 - 2"),
        "the value is below the interval",
    ),
    "a wrong floor": (lambda: case(formula("floor(sqrt(10^40 - 1))", "10^20")), "is 99999999999999999999,"),
    "the rank of all rows for that of some": (
        lambda: case(statement("rank", 2, rows=[0, 1]), data=table("1 0 1; 2 0 1; 0 1 1")),
        "the value is 1,",
    ),
    # Pieces
    "a missing breakpoint": (
        lambda: in_pieces(UNIT, is_2("2"), data=VANISHING),
        "no entry of a vector has a sign",
    ),
    "a gap at the point": (
        lambda: in_pieces(UNIT, is_2("2"), is_2("2"), data=VANISHING),
        "piece 1 is open, but to leave no gap it must be a point",
    ),
    "a point with the value of its sides": (
        lambda: in_pieces(UNIT, is_2("2"), is_2("2", at="1/2"), is_2("2"), data=VANISHING),
        'piece 1: statement "best": upper: the value is 1,',
    ),
    "the formula of one side on the other": (
        lambda: edit("irrational points", "pieces 4", least_of_square_and_2("t^2")),
        "piece 4: statement",
    ),
    "two roots, one on each piece": (two_roots, "the value is not the zero that is named"),
    "a second root on another piece": (lambda: root_in("(t - 1)*(t - 3)", "1", ONE, "2"), "has 1 zeros in"),
    "a second root at a point": (lambda: root_in("(t - 1)*(t - 3)", "1", ONE, "3"), "is not the only zero"),
    "a root of a constant": (
        lambda: root_in("2 + 0*t", "1", ONE, "3"),
        'piece 0: statement "s": the value is not the only',
    ),
    # Symbols
    "a wrong quotient": (lambda: quotient(formula("a/(a + b)", "b/(a + b)")), "is (a)/(a + b), but the file"),
}

MALFORMED = {
    # The field
    "an interval with two zeros": (
        lambda: case(claim("1", "=", "1"), field=field("-2 0 1", "-2", "2")),
        "the polynomial has 2 zeros between its ends",
    ),
    "an interval with no zero": (
        lambda: case(claim("1", "=", "1"), field=field("2 0 1", "-2", "2")),
        "has 0 zeros",
    ),
    "a double zero": (lambda: case(claim("1", "=", "1"), field=field("1 -2 1", "0", "2")), "opposite signs"),
    "ends in the wrong order": (
        lambda: case(claim("1", "=", "1"), field=field("-2 0 1", "2", "1")),
        "is empty",
    ),
    "the zero polynomial": (lambda: case(claim("1", "=", "1"), field=field("0 0", "1", "2")), "is constant"),
    "an irrational coefficient": (
        lambda: case(claim("1", "=", "1"), field=field("-sqrt(2) 1", "1", "2")),
        "a rational number is needed",
    ),
    "a division by a hidden zero": (
        lambda: case(formula("1/(theta^2 - 2)", "1"), field=HIDDEN),
        "has a factor",
    ),
    "a field named as a statement": (
        lambda: case(formula("1", "1", "theta"), field=CUBE_ROOT),
        "theta is taken",
    ),
    # Roots
    "one of two zeros": (lambda: asserts("root([-2, 0, 1], -2, 2)", "sqrt(2)"), "has 2 zeros between"),
    "a square root with no witness": (
        lambda: case(formula("sqrt(2)", "1"), field=CUBE_ROOT),
        "(2)^(1/2) has no witness",
    ),
    "a cosine with no witness": (lambda: case(formula("cos(7*pi/3)", "1/2")), "cos(1/3*pi) has no witness"),
    "a zero with no witness": (
        lambda: case(formula("root([-1, 1], 0, 2)", "1")),
        "of [-1, 1] has no witness",
    ),
    "a witness left on offer": (
        lambda: case(formula("8^(1/3)", "2"), witnesses=witnesses(("2", "2"))),
        "(8)^(1/3) has no witness",
    ),
    "an even root of a negative number": (lambda: asserts("(-4)^(1/4)", "sqrt(2)"), "of a negative number"),
    "an irrational exponent": (lambda: case(formula("2^sqrt(2)", "1")), "an exponent is not rational"),
    "the parameter under a root": (
        lambda: case(formula("sqrt(t^2)", "t"), parameter=UNIT),
        "a number is needed",
    ),
    "the parameter under a cosine": (
        lambda: case(formula("cos(t*pi)", "t"), parameter=UNIT),
        "an operation mixes",
    ),
    "a cosine of a number": (lambda: case(formula("cos(1)", "1")), "no rational multiple of pi"),
    "a cosine of a user's pi": (
        lambda: case(
            formula("cos(pi)", -1, "a"),
            formula("3", 3, "pi"),
            formula("cos(pi)", -1, "b"),
            witnesses=witnesses(("cos(pi)", "-1")),
        ),
        '"b": expression: in "cos(pi)": an angle is no',
    ),
    "a cosine of a symbol pi": (
        lambda: case(formula("cos(pi)", -1), symbols=["pi"], witnesses=witnesses(("cos(pi)", "-1"))),
        "no rational multiple",
    ),
    "a sign for pi": (lambda: case(claim("pi", ">", "3")), "pi - 3 has no sign"),
    "a floor that changes": (lambda: case(formula("floor(2*t)", "0"), parameter=UNIT), "has no sign"),
    "a root of a symbol": (
        lambda: case(statement("root", "1/2", expression="pi"), parameter=UNIT),
        "does not depend on the parameter",
    ),
    "a symbol as a point": (
        lambda: case(statement("linear-program", "4", **PROGRAM | {"point": ["pi", "2"]})),
        "holds a symbol",
    ),
    # Pieces
    "no pieces": (lambda: in_pieces(UNIT), "do not reach the end of the interval"),
    "a gap at the end": (lambda: edit("a rational point", "pieces 2", DROP), "do not reach the end"),
    "a gap at the start": (lambda: edit("a rational point", "pieces 0", DROP), "piece 0 is a point, but"),
    "a gap between two points": (
        lambda: edit("irrational points", "pieces 2", DROP),
        "piece 2 is a point, but",
    ),
    "an open piece with a zero": (lambda: edit("a rational point", "pieces 0 zero", ROOT_2), "is no point"),
    "points out of order": (
        lambda: in_pieces(UNIT, *(positive("t", **at) for at in ({}, {"at": "2/3"}, {}, {"at": "1/3"}, {}))),
        "the points are not in order",
    ),
    "a point at the end": (
        lambda: in_pieces(UNIT, positive("t"), positive("t", at="1"), positive("t")),
        "a point is not inside the interval",
    ),
    "a point beside its zero": (
        lambda: edit("irrational points", "pieces 3 at", "1.414"),
        "not the zero that is",
    ),
    "a conjugate as a point": (
        lambda: edit("irrational points", "pieces 1 at", "sqrt(2)"),
        "not the zero that",
    ),
    "an irrational point with no zero": (
        lambda: edit("irrational points", "pieces 1 zero", DROP),
        "a rational",
    ),
    "another claim at the point": (
        lambda: in_pieces(UNIT, positive("(t - 1/2)^2"), positive("1", at="1/2"), positive("(t - 1/2)^2")),
        "piece 1 has other statements or claims than piece 0",
    ),
    "another budget on a piece": (
        lambda: edit("a rational point", "pieces 2 statements 0 budget", 2),
        "piece 2 has other statements",
    ),
    "a claim on theta, which each piece picks": (
        lambda: in_pieces(UNIT, positive("theta - 1", field=CUBE_ROOT)),
        "stands outside its answers",
    ),
    "theta in the data of pieces": (
        lambda: in_pieces(UNIT, positive("t", field=CUBE_ROOT), data=table("theta 1")),
        "outside its answers",
    ),
    "a root in pieces with no zero": (lambda: root_in("t - 1", "1", None, "2"), 'the key "zero" is needed'),
    "a root of a symbol in pieces": (lambda: root_in("pi", "1", ONE, "2"), "the expression holds a symbol"),
    "pieces beside statements": (lambda: sample("a rational point") | {"claims": []}, 'unknown key "claims"'),
    # Symbols
    "a denominator that may vanish": (
        lambda: quotient(formula("(a - b)/(a - b)", "1")),
        "not a product of the",
    ),
    "a symbol taken as not 0": (lambda: quotient(formula("a/a", "1")), "is not a product of the nonzero"),
    "a denominator with a further factor": (
        lambda: quotient(formula("(a - b)/(a^2 - b^2)", "1/(a + b)")),
        "is not a product of the nonzero polynomials",
    ),
    "a denominator that always vanishes": (
        lambda: quotient(formula("1/(a - a)", "1"), nonzero=["a - a"]),
        "nonzero: a polynomial in the symbols is needed",
    ),
    "a denominator that hides 0": (
        lambda: quotient(formula("1", "1"), nonzero=["(theta^2 - 2)*a"]) | {"field": HIDDEN},
        "has a factor",
    ),
    "a quotient as a denominator": (
        lambda: quotient(formula("1", "1"), nonzero=["a", "1/a"]),
        "not a product",
    ),
    "denominators without symbols": (lambda: case(formula("1", "1"), nonzero=[]), "need symbols"),
    # The rest
    "an undecided claim that holds": (lambda: case(claim("1", "=", "1", status="undecided")), "disagree"),
    "row numbers that repeat": (
        lambda: case(claim("1", "=", "1"), data=PAIR | {"row_numbers": [4, 4]}),
        "do not increase",
    ),
    "a row number too few": (
        lambda: case(claim("1", "=", "1"), data=PAIR | {"row_numbers": [4]}),
        "in length",
    ),
}


@pytest.mark.parametrize("name", [*FALSE, *MALFORMED])
def test_a_forgery_is_refused_for_its_reason(name):
    forge, reason = (FALSE | MALFORMED)[name]
    with pytest.raises(certcheck.Refused, match=re.escape(reason)) as refusal:
        check(forge(), 2)
    assert refusal.type in (certcheck.Refused, certcheck.NoSign)


@pytest.mark.parametrize("name", FALSE)
def test_a_forgery_states_something_false(name):
    assert not oracle.is_true(FALSE[name][0]())
