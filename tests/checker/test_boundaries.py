"""Files that lie exactly on the boundary of a rule: the last that it accepts, or the first that it refuses.

`make mutants` shows which boundaries are still missing.
"""

import re
from itertools import product
from math import isqrt

import pytest

import certcheck
from certrules import limits
from certrules.scalars.fields import SquareRoots, ThetaField
from certrules.scalars.polynomials import Univariate, Zero
from certrules.scalars.rationals import Rational
from checker.samples import (
    CROSS,
    FITTED,
    PAIR,
    between,
    case,
    claim,
    document,
    encode,
    formula,
    statement,
    table,
    weights,
)
from checker.samples_2 import (
    CUBE_ROOT,
    ONE,
    ROOT_2,
    UNIT,
    asserts,
    field,
    in_pieces,
    piece,
    witnesses,
    zero,
)
from checker.test_forgeries import allocation, at_least, at_most, limit, on, program, root

TRUE = claim("1", "=", "1")
WIDE = between("0", "4")
SIGNS = {"=": "0", "!=": "-+", "<": "-", "<=": "-0", ">": "+", ">=": "0+"}


def first(item):
    """In version 1."""
    return document(item)


def says(*words, **keys):
    return case(claim(*words), **keys)


def equals(source, value, **keys):
    return case(formula(source, value), **keys)


def cut_at(*points, parameter=WIDE, **keys):
    pieces = [piece(TRUE)]
    for point in points:
        pieces += [piece(TRUE, **({"at": point} if isinstance(point, str) else point)), piece(TRUE)]
    return in_pieces(parameter, *pieces, **keys)


def root_2(above, below):
    return {"at": "sqrt(2)", "zero": zero("-2 0 1", above, below)}


def in_field(*keys):
    return case(TRUE, field=field(*keys))


def root_on_pieces(expression, value, named, *points):
    only = statement("root", value, expression=expression, zero=named)
    item = cut_at(*points)
    return item | {"pieces": [each | {"statements": [only]} for each in item["pieces"]]}


def one_variable(value, goal, objective, constraints, point, multipliers, **keys):
    words = {"objective": objective, "constraints": constraints, "point": [point], "multipliers": multipliers}
    return case(statement("linear-program", value, goal=goal, variables=["u"], **words), **keys)


def axes(d):
    """The best d - 1 rows are the last with a feature. They have the ratio 2, and no others are below 26."""
    rows = [[str(int(i == j)) for j in range(d)] + ["5" if i else "1"] for i in range(d)]
    return {"rows": [*rows, ["0"] * d + ["1"]]}


def floors():
    pieces = [
        piece(formula("floor(t)", n // 2 + n % 2), **({"at": str(n // 2 + 1)} if n % 2 else {}))
        for n in range(9)
    ]
    return in_pieces(between("0", "5"), *pieces)


# The sign of a*sqrt(2) - b is first sought from the lower bound a*UNDER - b*OVER.
UNDER, OVER = isqrt(2 << 128), 2**64 + 1
BARELY = pow(UNDER, -1, OVER)
TRIANGLE = table("1 0 0; 0 1 0; 1 1 3")
HIDDEN_ONE = field("-1 0 1", "0", "2")
APART = "[[0, 0, -1], [-1, 1, -1], [-1, -1, 0], [0, 0, 1], [1, 1, -1], [-1, -1, 1]]"
TWO_TRIANGLES = "[[1, 0, 0], [0, 1, 0], [-1, -1, 0], [2, 0, 0], [0, 0, 1], [-1, 0, -1]]"

ACCEPTED = {
    # Claims
    "truncates, exactly": says("1/2", "truncates", "0.5"),
    "truncates, just under the next digit": says("1/2 - 1e-30", "truncates", "0.4"),
    "an empty list inside a list": says("[[], 1]", "=", "[[], 1]"),
    "inf is itself": says("inf", "<=", "inf"),
    "inf exceeds a number": says("1", "<", "inf"),
    "a negative line number": case(claim("1", "=", "1", lines=[-1])),
    # Shapes
    "the largest integer": equals("10^100 - 1", 10**100 - 1),
    "the largest index": on(PAIR | {"row_numbers": [0, 10**18 - 1]}, "rank", 1),
    "the least d": case(statement("harmonic", "1", d=1, s=1)),
    # Expressions
    "the first and last entries": equals("[[5, 6][0], [5, 6][1]]", [5, 6]),
    "a range of one": equals("range(2, 2)", [2]),
    "a range that runs backwards": equals("range(5, 1)", []),
    "the floor of a negative root": equals("floor([-sqrt(2), sqrt(2), sqrt(5), 9*sqrt(2)])", [-2, 1, 2, 12]),
    "a floor that the interval touches": equals(
        "[floor(t), floor(-t), floor(t + 2)]", [0, -1, 2], parameter=UNIT
    ),
    "a minimum whose rivals have no sign": equals("min([t, 1/2, -1])", "-1", parameter=UNIT),
    "a determinant that needs no sign": equals("det([[t - 1/2, 1], [0, 1]])", "t - 1/2", parameter=UNIT),
    "pi before and after it is bound": case(
        formula("pi - pi + 2*pi/pi", 2, "a"),
        formula("2*pi", "2*pi", "b"),
        formula("3", 3, "pi"),
        formula("2*pi", 6, "c"),
    ),
    "sixty decimal places in a table": on(table(f"1 0.{'0' * 59}1"), "minimizer", ["1e-60"]),
    "lists of one": equals("[sum([3]), det([[3]])]", [3, 3]),
    "the third column of a determinant": equals(
        "det([[0, 0, t], [0, 1, 0], [1, 0, 0]])", "-t", parameter=UNIT
    ),
    "the least powers": equals("[t^0, t^-1, 0*(1/t)]", [1, "1/t", 0], parameter=UNIT),
    "signs towards -inf": says("[-t, t^2, -t^3]", ">", "0", parameter=between("-inf", "0")),
    "a lower bound of exactly 0": says(f"{OVER}*sqrt(2) - {UNDER}", ">", "0"),
    "a lower bound of exactly 1": says(f"{BARELY}*sqrt(2) - {BARELY * UNDER // OVER}", ">", "0"),
    "the first root of two cases": document(equals("sqrt(2)^2", 2), equals("sqrt(3)^2", 3)),
    "an odd root of a negative number": asserts("(-8)^(1/3)", "-2"),
    "a long multiple of a root": says("2^20000*sqrt(2)", ">", "0"),
    "a sine": case(claim("sin(pi/6)", "=", "1/2"), witnesses=witnesses(("cos(pi/3)", "1/2"))),
    "a root of 0": equals("sqrt(0) + 0^(1/2)", 0),
    "a square in a field": equals("sqrt(4/9)", "2/3", field=CUBE_ROOT),
    "an even root of 0": asserts("0^(1/4)", "0"),
    "a root of a line": asserts("root([-1, 1], 0, 2)", "1"),
    "cosines past a turn": case(
        claim("cos([2*pi, 3*pi, -2*pi/3, 4*pi/3, pi/2])", "=", "[1, -1, -1/2, -1/2, 0]"),
        witnesses=witnesses(("cos(0)", "1"), ("cos(pi)", "-1"), ("cos(2*pi/3)", "-1/2"), ("cos(pi/2)", "0")),
    ),
    "a field of degree 1": equals("theta", "3/2", field=field("-3 2", "0", "2")),
    "a field with a leading coefficient": equals("2*theta^2", 1, field=field("-1 0 2", "0", "1")),
    # Data
    "one row of rank 1": on(table("1 1 2"), "minimizer", [1, 1]),
    "one row of expressions": on(table("1+0 1+1", masses=["1+0"]), "minimizer", [2]),
    "masses that are expressions": on(table("0 1; 0 0; 0 0", masses=["1+0", "2", "4"]), "loss", "1/7"),
    "more anchors than rows": on(PAIR, "anchor-costs", size=3, entries=[]),
    "two circuits whose union is none": case(
        statement("circuits", [[0, 3], [2, 3, 4], [4, 5]], vectors=APART)
    ),
    "one vector": case(statement("circuits", [], vectors="[[1]]")),
    "no spanning set": case(statement("spanning-sets", [], vectors="[[1]]")),
    "spanning sets of two circuits": case(
        statement("spanning-sets", [[0, 1, 2, 4, 5], [1, 2, 3, 4, 5]], vectors=TWO_TRIANGLES)
    ),
    "a full-rank witness": at_most(PAIR, 1, "2", weights([0]), full_rank=True),
    "a second anchor": at_least(TRIANGLE, 2, "3", full_rank=True),
    "a zero gradient is no ray": at_least(
        table("1 0 1; 1 0 -1; 0 1 0; 1 0 0"), 3, "1", ["0 1"], [[0, []]], [([0, 2], [], 0)]
    ),
    **{f"the best flat of dimension {d - 1}": at_least(axes(d), d - 1, "2") for d in (2, 3, 4)},
    "two rows, each held out": on(PAIR, "held-out", [[2, -2], [2, 2]]),
    "a small least loss": case(
        statement("plane-energies", entries=[]),
        statement("energy", 1, "e", rows=[0]),
        statement("anchor-costs", name="c", size=2, entries=[{"rows": [0, 1], "value": "inf"}]),
        data=table("1 1/9; 1 -1/9"),
    ),
    "small masses and a small metric": on(
        table("1 1; 1 -1", masses=["1/9", "1e-2"], metric=[["1/9"]]), "rank", 1
    ),
    "a bound of 1 with no proof": at_least(PAIR, 2, "1"),
    "nothing counts below the rank": at_least(FITTED, 1, "inf", full_rank=True),
    "a small coefficient": at_most(PAIR, 2, "1", limit([], [0, 1], "1/9", "1/9")),
    "anchors alone": at_most(PAIR, 1, "2", limit([0], [])),
    # Arithmetic
    "as many parts as d": case(statement("harmonic", "3", d=3, s=3)),
    "the last k": case(statement("gamma", "1/3", d=3, k=2), statement("phi-max", "1/3", "p", d=3, k=2)),
    "an allocation with zeros": allocation("3", ([], "1"), k=0, point=["3", "0"]),
    "a mixture with a zero": allocation("6/5", ([0], "3/5"), ([1], "2/5"), ([0], "0")),
    "a program at 0 with no multiplier": one_variable("0", "min", "u", [["u", "1"]], "0", ["0"]),
    "a least value with a multiplier": one_variable("1", "min", "u", [["1", "u"]], "1", ["1"]),
    "a root above -inf": root("t - 1", "1", above="-inf"),
    "a program in version 1": first(one_variable("1/2", "max", "u", [["2*u", "1"]], "1/2", ["1/2"])),
    # Pieces
    "one piece": cut_at(),
    "brackets that nearly touch": cut_at(root_2("1", "3/2"), "3/2 + 1e-30"),
    "three points": cut_at("1", "2", "3"),
    "a field named as a label": in_pieces(
        UNIT, piece(claim("1", "=", "1", id="theta", where="theta"), field=CUBE_ROOT)
    ),
    "a field named as a kind": in_pieces(
        UNIT, piece(formula("1", "1"), field=CUBE_ROOT | {"name": "formula"})
    ),
    "a field named as a relation": in_pieces(
        UNIT, piece(claim("1", "rounds", "1"), field=CUBE_ROOT | {"name": "rounds"})
    ),
    "a value for each of nine pieces": floors(),
    "a root at a point": root_on_pieces("t - 1", "1", ONE, "1"),
    "a root of another piece's formula": root_on_pieces("max([t - 1, 2*t - 3])", "1", ONE, "2"),
    "a root beside a point": root_on_pieces("t - 1", "1", ONE, "2"),
}

REFUSED = {
    # Claims
    "truncates to the digit before": (says("1/2", "truncates", "0.4"), "it is false"),
    "truncates to the digit after": (says("1/2 - 1e-30", "truncates", "0.5"), "it is false"),
    "rounds from too far below": (says("1/4 - 1e-30", "rounds", "0.3"), "it is false"),
    "rounds from too far above": (says("1/4 + 1e-30", "rounds", "0.2"), "it is false"),
    "a scalar as a list": (says("1", "<", "[2]"), "it is false"),
    "nothing as something": (says("[]", "=", "[1]"), "it is false"),
    "nothing below nothing": (says("[]", "<", "[]"), "it is false"),
    "inf below itself": (says("inf", "<", "inf"), "it is false"),
    "sets that mix lists and integers": (says("[[1], 2]", "sets", "[[1], 2]"), "sets hold integers"),
    "a scalar computed as a list": (says("1", "=", "1", ["1"]), "the file says a list of 1"),
    "a list computed as a scalar": (says("[1]", "=", "1", "1"), "the value is a list of 1"),
    # Shapes
    "another format": (document(case(TRUE)) | {"format": "other"}, 'format: "other" is unknown'),
    "a long integer": (equals("10^100", 10**100), "at most 100 digits"),
    "the index past the largest": (on(PAIR | {"row_numbers": [0, 10**18]}, "rank", 1), "out of range"),
    "a row number twice": (on(PAIR | {"row_numbers": [3, 3]}, "rank", 1), "do not increase"),
    "one row number out of order": (
        on(table("1 1; 1 1; 1 1", row_numbers=[0, 2, 1]), "rank", 1),
        "do not increase",
    ),
    "a negative index": (case(statement("gamma", "1", d=2, k=-1)), "-1 is unknown"),
    "the largest d": (case(statement("harmonic", "1", d=40, s=41)), "more parts than d"),
    "the d past the largest": (case(statement("harmonic", "1/41", d=41, s=1)), "41 is unknown"),
    "the d before the least": (case(statement("gamma", "0", d=0, k=0)), "d: 0 is unknown"),
    "a budget of 0": (at_least(PAIR, 0, "1"), "budget: 0 is unknown"),
    "the row past the last": (on(PAIR, "rank", 1, rows=[2]), "2 is unknown"),
    "a row without data": (case(statement("formula", "1", expression="1", rows=[0])), 'unknown key "rows"'),
    "a row that is no list": (on({"rows": ["11"]}, "rank", 1), "a list is needed"),
    "vectors for a rank": (on(PAIR, "rank", 1, vectors="[[1]]"), 'unknown key "vectors"'),
    "no rows": (on({"rows": []}, "rank", 0), "a list is empty"),
    "an empty row": (on({"rows": [["1", "1"], []]}, "rank", 0), "a list is empty"),
    "no symbols": (case(TRUE, symbols=[]), "a list is empty"),
    "a parameter and symbols": (case(TRUE, symbols=["a"], parameter=UNIT), "the scope does not fit"),
    "the second of two keys twice": (b'{"a": 1, "b": 1, "b": 1}', 'duplicate key "b"'),
    # Expressions
    "the entry past the last": (equals("[5, 6][2]", 6), "no such entry"),
    "a function's name bound": (case(formula("1", "1", "sum")), "the name sum is taken"),
    "a function without its bracket": (equals("sqrt 4)", 2), "unknown name sqrt"),
    "an argument too many": (equals("sqrt(4, 9)", 2), "bad syntax"),
    "a floor of a root in version 1": (first(equals("floor(sqrt(2))", 1)), "a rational number is needed"),
    "a cosine in version 1": (first(equals("cos(0)", 1)), "unknown name cos"),
    "a maximum that is nowhere": (equals("max([t, 1 - t])", "t", parameter=UNIT), "has no sign"),
    "a wide determinant": (equals("det([[1, 2]])", 1), "the wrong length"),
    "a fraction that differs in its bottom": (equals("1/2", "1/3"), "but the file says"),
    "an irrational exponent": (equals("2^(sqrt(2)/2)", 1), "an exponent is not rational"),
    "an angle of pi squared": (equals("cos(pi*pi)", 1), "no rational multiple of pi"),
    "a cosine at which a sign is 0": (asserts("cos(3*pi/4)", "0"), "of another angle"),
    "a square over no square": (equals("sqrt(1/2)", 1, field=CUBE_ROOT), "has no witness"),
    "pi listed as not 0": (case(TRUE, symbols=["a"], nonzero=["pi"]), "a polynomial in the symbols"),
    "a hidden 0 listed as not 0": (
        case(TRUE, symbols=["a"], nonzero=["(theta - 1)*a"], field=HIDDEN_ONE),
        "has a factor",
    ),
    "an oblong determinant": (equals("det([[1, 2], [3]])", 0), "the wrong length"),
    "an empty vector": (case(statement("circuits", [], vectors="[[]]")), "a list is empty"),
    "no vectors": (case(statement("circuits", [], vectors="[]")), "a list is empty"),
    "the sum of nothing": (equals("sum([])", 0), "a list is empty"),
    "a root just below 0": (equals("sqrt(-1e-30)", 0), "of a negative number"),
    "a small negative witness": (asserts("(1/16)^(1/4)", "-1/2"), "of an even root is negative"),
    "a root at its lower end": (asserts("root([2, -3, 1], 1, 3)", "1"), "not between the ends"),
    "a root at its upper end": (asserts("root([2, -3, 1], 0, 2)", "2"), "not between the ends"),
    "a witness that outlives its turn": (
        case(claim("8^(1/3)", "=", "2"), witnesses=witnesses(("2", "2"))),
        "has no witness",
    ),
    "a witness of another value": (case(TRUE, witnesses=witnesses(("1", "2"))), "the value is 1, but"),
    "a zero with equal ends": (in_field("-1 1", "1", "1"), "the interval of a zero is empty"),
    "a zero at an end as well": (in_field("0 -1 1", "0", "2"), "opposite signs"),
    "a double zero": (in_field("1 -2 1", "0", "2"), "opposite signs"),
    "a constant polynomial": (in_field("1", "0", "2"), "a polynomial is constant"),
    "a zero that uses a name": (
        root_on_pieces("t - 1", "1", zero("-1 1", "0", "t + 2"), "2"),
        "unknown name t",
    ),
    "a root and a symbol in version 1": (
        first(equals("a*sqrt(2)", "1", symbols=["a"])),
        "an operation mixes",
    ),
    "pi and a symbol": (equals("a*pi", "1", symbols=["a"]), "an operation mixes"),
    "pi and a root": (equals("sqrt(2)*pi", "1"), "an operation mixes"),
    "a function that differs in its bottom": (
        equals("1/t", "1/(t + 1)", parameter=UNIT),
        "but the file says",
    ),
    "a function that differs in its top": (equals("t", "t + 1", parameter=UNIT), "but the file says"),
    "a root that differs in its bottom": (equals("sqrt(2)/2", "sqrt(2)/3"), "but the file says"),
    "a root taken for a rational": (equals("sqrt(2)", "1"), "but the file says"),
    "a symbol taken for a rational": (equals("a", "1", symbols=["a"]), "but the file says"),
    "a symbol taken for pi": (equals("a", "pi", symbols=["a"]), "but the file says"),
    # Data
    "two numbers in every cell": (on(table("1,1 1,1", masses=["1,1"]), "rank", 1), "bad syntax"),
    "a selection without data": (case(statement("output", [], **weights([0]))), "has no data"),
    "just above a second anchor": (at_least(TRIANGLE, 2, "3 + 1e-30", full_rank=True), "is feasible"),
    **{
        f"just above the best flat of dimension {d - 1}": (
            at_least(axes(d), d - 1, "2 + 1e-30"),
            "is feasible",
        )
        for d in (2, 3, 4)
    },
    "a mass of 0": (on(PAIR | {"masses": ["1", "0"]}, "rank", 1), "a mass is not positive"),
    "a mass of 0 as an expression": (
        on(PAIR | {"masses": ["1", "1 - 1"]}, "rank", 1),
        "a mass is not positive",
    ),
    "a mass too few": (on(PAIR | {"masses": ["1"]}, "rank", 1), "differ in length"),
    "a singular metric": (on(PAIR | {"metric": [["0"]]}, "rank", 1), "not positive definite"),
    "a weight just below 0": (
        on(PAIR, "output", ["1"], **weights([0, 1], "1", "-1e-30")),
        "a weight is negative",
    ),
    "an anchor that is a row too": (at_most(PAIR, 2, "2", limit([0], [0], "1")), "overlap"),
    "one coefficient of 0": (
        at_most(table("1 1; 1 -1; 1 0"), 3, "1", limit([], [0, 1, 2], "1", "1", "0")),
        "a coefficient is not positive",
    ),
    "a coefficient too few": (at_most(PAIR, 2, "1", limit([], [0, 1], "1")), "differ in length"),
    "a bound just above 1": (at_least(PAIR, 2, "1 + 1e-30"), "is not refuted"),
    "a budget of the rank counts": (at_least(FITTED, 2, "inf", full_rank=True), "is feasible"),
    "a direction too long": (at_least(PAIR, 1, "1", ["1 1"]), "differ in length"),
    "the direction past the last": (at_least(PAIR, 1, "1", ["1"], [[1, []]]), "unknown direction"),
    "a child on the row past the last": (
        at_least(PAIR, 1, "1", ["1"], [[0, []], [0, [[0, 0], [2, 0]]]]),
        "unknown direction or row",
    ),
    "one child twice": (
        at_least(PAIR, 2, "1", ["1", "-1"], [[0, []], [0, [[1, 0], [1, 0]]]], [([0], [], 1)]),
        "are not the 1 ray(s) due",
    ),
    "a child on another ray": (
        at_least(PAIR, 1, "1", ["1"], [[0, []], [0, [[0, 0]]]], [([0], [], 1)]),
        "are not the 1 ray(s) due",
    ),
    "one of two anchors moved": (
        at_least(CROSS, 3, "1", ["1 0"], [[0, []]], [([0, 2], [0, 2], 0)]),
        "is not 0 on an anchor",
    ),
    # Arithmetic
    "a root at the lower end": (root("t*(t - 1)", "0"), "below the interval"),
    "a root at the upper end": (root("(t - 1)*(t - 2)", "2", below="2"), "above the interval"),
    "a root without a parameter": (case(statement("root", "1", expression="0")), "does not depend on the"),
    "an allocation just below 0": (allocation("0", point=["-1e-30", "1"]), "not feasible"),
    "an allocation just over its budget": (allocation("6/5", point=["6/5", "6/5 + 1e-30"]), "not feasible"),
    "an allocation too short": (allocation("1", point=["1"]), "differ in length"),
    "a mixture just below 0": (allocation("6/5", ([0], "1 + 1e-30"), ([1], "-1e-30")), "not convex"),
    "a part past the last": (allocation("6/5", ([0], "3/5"), ([2], "2/5")), "of k parts"),
    "a part twice": (allocation("6/5", ([0, 0], "3/5"), ([1], "2/5")), "of k parts"),
    "a variable just below 0": (one_variable("-1e-30", "min", "u", [], "-1e-30", []), "not feasible"),
    "a multiplier just below 0": (program("4", multipliers=["2/5", "-1e-30"]), "a multiplier is negative"),
    "a program just short of its best": (
        one_variable("1 - 1e-30", "max", "u", [["u", "1"]], "1 - 1e-30", ["1"]),
        "give no such bound",
    ),
    "a multiplier too few": (program("4", multipliers=["1"]), "differ in length"),
    "a variable too few": (program("4", point=["1"]), "differ in length"),
    "a root in a program of version 1": (
        first(one_variable("0", "min", "u", [], "sqrt(2)", [])),
        "a rational number",
    ),
    "a root times a variable in version 1": (
        first(one_variable("0", "min", "sqrt(2)*u", [], "0", [])),
        "an operation mixes",
    ),
    "a symbol as a point": (one_variable("0", "min", "u", [], "a", [], symbols=["a"]), "holds a symbol"),
    "a symbol as an objective": (one_variable("0", "min", "a", [], "0", [], symbols=["a"]), "not linear"),
    # Pieces
    "a root beside a piece of zeros": (
        root_on_pieces("(t - 1)*floor(3/2 - t/4)", "1", ONE, "2"),
        "not the only zero",
    ),
    "no pieces": (in_pieces(UNIT), "do not reach the end"),
    "one point twice": (cut_at("1", "1"), "not in order"),
    "the last of three points out of order": (cut_at("1", "3", "2"), "not in order"),
    "brackets that touch": (cut_at(root_2("1", "3/2"), "3/2"), "not in order"),
    "brackets that overlap": (cut_at("5/4", root_2("1", "3/2")), "not in order"),
    "a point at the lower end": (cut_at("0", "1"), "not inside the interval"),
    "a point at the upper end": (cut_at("1", "2", "4"), "not inside the interval"),
    "a point at the end of its bracket": (cut_at({"at": "2", "zero": ONE}), "not the zero that is named"),
    "another zero of the polynomial": (
        cut_at({"at": "-sqrt(2)", "zero": ROOT_2}),
        "not the zero that is named",
    ),
    "pieces in version 1": (first(cut_at()), 'missing key "statements"'),
    "a field's name in the data": (
        in_pieces(UNIT, piece(TRUE, field=CUBE_ROOT), data=table("theta 1")),
        "stands outside its answers",
    ),
}


@pytest.mark.parametrize("name", ACCEPTED)
def test_the_last_file_inside_a_rule_is_accepted(name):
    assert certcheck.check(encode(ACCEPTED[name], 2)).cases


@pytest.mark.parametrize("name", REFUSED)
def test_the_first_file_outside_a_rule_is_refused_for_its_reason(name):
    item, reason = REFUSED[name]
    with pytest.raises(certcheck.Refused, match=re.escape(reason)):
        certcheck.check(encode(item, 2))


@pytest.mark.parametrize("relation", SIGNS)
@pytest.mark.parametrize(("side", "quantity"), [("-", "1 - 1e-30"), ("0", "1"), ("+", "1 + 1e-30")])
def test_a_relation_holds_on_its_own_sides_alone(relation, side, quantity):
    raw = encode(says(quantity, relation, "1"))
    if side in SIGNS[relation]:
        assert certcheck.check(raw).cases
    else:
        with pytest.raises(certcheck.Refused, match="it is false"):
            certcheck.check(raw)


ANSWERS = {
    "entries": lambda one: statement(
        "anchor-costs", size=1, entries=[{"rows": [i], "value": one} for i in (0, 1)]
    ),
    "rows": lambda one: statement("rank", 1, rows=[len(one) - 1]),
    "weights": lambda one: statement("output", ["1"], **weights([0], one)),
    "upper": lambda one: at_most(PAIR, 1, "2", weights([0], one))["statements"][0],
    "lower": lambda one: at_least(PAIR, 1, "2", [one])["statements"][0],
    "point": lambda one: program("4", point=[one, "2"])["statements"][0],
    "multipliers": lambda one: program("4", multipliers=["2/5", f"{one}/5"])["statements"][0],
    "mixture": lambda one: allocation("3", ([], one), k=0, point=["3", "0"])["statements"][0],
    "reason": lambda one: claim("1", "=", "1", reason=one),
}


@pytest.mark.parametrize("key", ANSWERS)
def test_pieces_may_differ_in_an_answer(key):
    plain, other = ANSWERS[key]("1"), ANSWERS[key]("01")
    item = in_pieces(UNIT, piece(plain), piece(other, at="1/2"), piece(plain), data=PAIR)
    assert certcheck.check(encode(item, 2)).cases


def test_a_claim_that_fails_on_one_piece_alone_fails():
    item = in_pieces(UNIT, piece(TRUE), piece(TRUE | {"holds": False}, at="1/2"), piece(TRUE))
    with pytest.raises(certcheck.ClaimsFailed, match=r"1 claim\(s\) as failed") as refusal:
        certcheck.check(encode(item, 2))
    assert refusal.type is certcheck.ClaimsFailed


@pytest.mark.parametrize(
    ("limit_name", "amount", "item"),
    [
        ("MAX_BYTES", len(encode(case(TRUE), 2)), case(TRUE)),
        ("MAX_NESTING", 3, equals("1 + 2 + ((3))", 6)),
        ("MAX_DEGREE", 2, equals("t^2", "t*t", parameter=UNIT)),
        ("MAX_DIMENSION", 2, on(PAIR, "rank", 1)),
    ],
)
def test_a_file_may_reach_a_limit_and_not_pass_it(limit_name, amount, item):
    assert certcheck.check(encode(item, 2), {limit_name: amount}).cases
    with pytest.raises(certcheck.PastLimit, match=limit_name):
        certcheck.check(encode(item, 2), {limit_name: amount - 1})


def test_a_file_that_calls_no_claim_false_is_undecided():
    with pytest.raises(certcheck.ClaimsUndecided):
        certcheck.check(encode(case(TRUE | {"holds": False, "status": "undecided"}), 2))


@pytest.mark.parametrize("name", ["spend", "pay"])
def test_the_last_step_may_be_taken_and_no_more(name):
    def step():
        return limits.spend(1) if name == "spend" else limits.pay(0, 0)

    with limits.metered({"MAX_WORK": 1}):
        step()
        with pytest.raises(certcheck.PastLimit):
            step()
    step()


def test_a_rational_equals_an_integer_and_nothing_that_looks_like_one():
    assert [Rational(1) == 1, Rational(1) == 2, Rational(1, 2) == 1, Rational(1) == True] == [1, 0, 0, 0]  # noqa: E712


@pytest.mark.parametrize("factor", [1, -1, 3])
def test_an_enclosure_holds_its_root(factor):
    number = SquareRoots().root(Rational(2)) * factor
    low, high, scale = next(number.enclosures())
    square = 2 * (factor * scale) ** 2
    assert min(low**2, high**2) < square < max(low**2, high**2) and low < high


@pytest.mark.parametrize(("top", "bottom"), [(2, 1), (-2, 1), (1, 50), (-1, 50), (1001, 1)])
def test_the_bounds_on_the_powers_of_a_cube_root_hold(top, bottom):
    zero = Zero(Univariate(map(Rational, (-top, 0, 0, bottom))), Rational(-11), Rational(11))
    theta = ThetaField("theta", zero)
    for precision, k in product(range(1, 13), (1, 2)):
        low, high = theta.bounds(k, precision)
        assert low**3 * bottom**k <= top**k * 8**precision <= high**3 * bottom**k
