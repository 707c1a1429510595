"""Small true cases that use all that version 2 adds, and the pieces to write others."""

import copy
from functools import cache

from checker.samples import (
    NO_TREES,
    PROGRAM,
    between,
    case,
    claim,
    formula,
    statement,
    table,
    weights,
)


def zero(coefficients, above, below):
    return {"polynomial": coefficients.split(), "above": above, "below": below}


def field(*keys, name="theta"):
    return {"name": name, **zero(*keys)}


def witnesses(*pairs):
    return [{"of": of, "value": value} for of, value in pairs]


def piece(*items, **keys):
    return {key: part for key, part in case(*items, **keys).items() if key not in ("label", "scope")}


def in_pieces(parameter, *pieces, **keys):
    return {
        "label": "a case",
        "scope": "every-parameter",
        "parameter": parameter,
        **keys,
        "pieces": [*pieces],
    }


def asserts(of, value, **keys):
    """A claim that a root has this value, with the value as its witness."""
    return case(claim(of, "=", value, value), witnesses=witnesses((of, value)), **keys)


def positive(source, **keys):
    return piece(claim(source, ">", "0"), **keys)


ONE = zero("-1 1", "0", "2")
CUBE_ROOT = field("-2 0 0 1", "1", "2")
HEPTAGON = field("-1 -2 1 1", "1", "2")  # 2 cos(2 pi/7)
PENTAGON = field("80 0 -20 0 1", "3", "4")  # sqrt(10 + 2 sqrt(5))
ROOT_2 = zero("-2 0 1", "1", "3/2")
VANISHING = table("t-1/2 1; t-1/2 -1")
UNIT = between("0", "1")


def best(value):
    return statement("optimum", value, "best", budget=1, full_rank=False, lower=NO_TREES, upper=weights([0]))


def least_of_square_and_2(value, **keys):
    return piece(formula("min([t^2, 2])", value, "m"), claim("m", "<=", "2", value), **keys)


def root_of_cubic(**keys):
    cubic = statement("root", "theta", "r", expression="t^3 - 2", zero=zero("-2 0 0 1", "1", "2"))
    return piece(cubic, claim("r", "rounds", "1.26", "theta"), field=CUBE_ROOT, **keys)


@cache
def _cases():
    return {
        "cube root": case(
            statement("minimizer", ["theta^2/2"], "w"),
            best("2"),
            statement("rank", 1, rows=[1]),
            formula(
                "[(-2)^(1/3), 2^(-2/3), 8^(1/3), sqrt(9/4), floor(-theta)]",
                "[-theta, theta/2, 2, 3/2, -2]",
                "f",
            ),
            claim("4^(2/3)", ">", "2.5198420997897463295344212145564567011405", "2*theta"),
            field=CUBE_ROOT,
            witnesses=witnesses(
                ("2^(1/3)", "theta"), ("4^(1/3)", "theta^2"), ("(-2)^(1/3)", "-theta"), ("8^(1/3)", "2")
            ),
            data=table("2^(1/3) 2; 2^(1/3) 0", row_numbers=[3, 7]),
        ),
        "nested roots": case(
            claim("sqrt(10 + 2*sqrt(5))*sqrt(10 - 2*sqrt(5))", "=", "4*sqrt(5)", "2*theta^2 - 20"),
            field=PENTAGON,
            witnesses=witnesses(
                ("sqrt(5)", "theta^2/2 - 5"),
                ("sqrt(10 + 2*sqrt(5))", "theta"),
                ("sqrt(20 - theta^2)", "theta^3/4 - 3*theta"),
            ),
        ),
        "cosines": case(
            claim("sum(cos(2*pi*range(0, 6)/7))", "=", "0", "0", status="holds"),
            claim("[sin(3*pi/14), cos(-pi)]", "=", "[root([-1, -2, 1, 1], 0, 2)/2, -1]", ["theta/2", -1]),
            field=HEPTAGON,
            witnesses=witnesses(
                ("cos(0)", "1"),
                ("cos(pi)", "-1"),
                ("cos(2*pi/7)", "theta/2"),
                ("cos(4*pi/7)", "theta^2/2 - 1"),
                ("cos(6*pi/7)", "(1 - theta - theta^2)/2"),
                ("root([-1, -2, 1, 1], 0, 2)", "theta"),
            ),
        ),
        "own names": case(
            formula("cos(pi/4)", "sqrt(2)/2", "cos"),
            formula("3", 3, "pi"),
            claim("pi*cos^2", "=", "3/2", "3/2"),
            witnesses=witnesses(("cos(pi/4)", "sqrt(1/2)")),
        ),
        "cubic root": case(
            statement("root", "theta", "r", expression="t^3 + t^2 - 2*t - 1"),
            claim("33*r^2 + 71*r - 36", ">", "0", "33*theta^2 + 71*theta - 36"),
            claim("(t - r)^2 + r*t", ">", "1", "t^2 - theta*t + theta^2"),
            parameter=between("1", "2"),
            field=HEPTAGON,
        ),
        "roots and a parameter": case(
            best("2"),
            statement(
                "linear-program",
                "2*t + sqrt(2)",
                **PROGRAM
                | {
                    "objective": "t*b + sqrt(2)",
                    "constraints": [["a + b", "2"]],
                    "point": ["0", "2"],
                    "multipliers": ["t"],
                },
            ),
            claim("floor(t/2)", "=", "0", "0"),
            parameter=between("0", "sqrt(3)"),
            data=table("1 t+sqrt(2); -1 -t+sqrt(2)"),
        ),
        "a field and a parameter": case(
            best("1 + t/theta"),
            field=CUBE_ROOT,
            parameter=UNIT,
            data=table("1 1; 1 -1", masses=["theta", "t"]),
        ),
        "a rational point": in_pieces(
            UNIT,
            piece(best("2"), claim("best", "<=", "2", "2")),
            piece(best("1"), claim("best", "<=", "2", "1"), at="1/2"),
            piece(best("2"), claim("best", "<=", "2", "2")),
            data=VANISHING,
        ),
        "irrational points": in_pieces(
            between("-inf", "inf"),
            least_of_square_and_2("2"),
            least_of_square_and_2("2", at="-sqrt(2)", zero=zero("-2 0 1", "-2", "-1")),
            least_of_square_and_2("t^2"),
            least_of_square_and_2("2", at="theta^2", zero=ROOT_2, field=field("-2 0 0 0 1", "1", "2")),
            least_of_square_and_2("2"),
        ),
        "a root in pieces": in_pieces(
            between("0", "3"),
            root_of_cubic(),
            root_of_cubic(at="1"),
            root_of_cubic(),
            root_of_cubic(at="2"),
            root_of_cubic(),
        ),
        "a root at a point": in_pieces(
            between("0", "3"),
            root_of_cubic(),
            root_of_cubic(at="theta", zero=zero("-2 0 0 1", "1", "2")),
            root_of_cubic(),
        ),
        "quotients": case(
            formula("1/(a + b) + 1/(a - b)", "2*a/(a^2 - b^2)"),
            claim("solve([[a, b], [b, a]], [1, 1])", "=", "1/(a + b)", ["1/(a + b)", "1/(a + b)"]),
            claim("(a^2 - 2)/(a - sqrt(2))", "=", "a + sqrt(2)", "a + sqrt(2)"),
            symbols=["a", "b"],
            nonzero=["a + b", "a - b", "a - sqrt(2)"],
        ),
    }


NAMES = list(_cases())


def sample(name):
    return copy.deepcopy(_cases()[name])
