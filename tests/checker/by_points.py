"""Oracles for version 2 that try a case at points, with no field, no witness and no sign test.

A root is found by bisection, as a fraction within 2^-300, and numbers within 10^-60 count as equal. So these
oracles can miss a falsehood that lies between their points or below that size. They share no code with the
checker or with riskratio.
"""

import ast
import json
import operator
import re
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise, product
from math import inf

import mpmath
from flint import fmpq, fmpq_poly

from checker.by_weights import SmallData

BITS = 300
TINY, BESIDE = fmpq(1, 10**60), fmpq(1, 10**20)
# A loss is a square, so a true one may be far below TINY.
TINY_LOSS = fmpq(1, 10**160)
# Stands for infinity, which is only ever compared.
HUGE = fmpq(10**200)
SIGNS = {"=": (0,), "!=": (-1, 1), "<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1)}


class NoValueError(Exception):
    pass


def sign(a):
    return 0 if abs(a) < TINY else 1 if a > 0 else -1


def snapped(a):
    """A number that is all but a simple fraction is that fraction."""
    simple = fmpq((a * 5040 + fmpq(1, 2)).floor(), 5040)
    return a if sign(a - simple) else simple


def by_mpmath(function):
    with mpmath.workprec(BITS + 60):
        return snapped(fmpq(int(function() * 2**BITS), 2**BITS))


def real(a):
    return mpmath.mpf(int(a.p)) / int(a.q)


def divided(a, b):
    if not sign(b):
        raise NoValueError
    return a / b


def power(a, e):
    a, e = snapped(a), snapped(e)
    if e.q > 1:
        if a < 0 and e.q % 2 == 0:
            raise NoValueError
        a = sign(a) * by_mpmath(lambda: mpmath.root(real(abs(a)), int(e.q)))
    return a ** int(e.p) if e >= 0 else divided(1, a ** int(-e.p))


@lru_cache(10_000)
def only_zero(coefficients, above, below):
    """Between ends at which the polynomial need not change sign."""
    p = fmpq_poly(list(coefficients))
    p //= p.gcd(p.derivative())
    grid = [above + (below - above) * fmpq(i, 64) for i in range(65)]
    grid[0], grid[-1] = above + BESIDE, below - BESIDE
    found = [(a, a) for a in grid if not p(a)] + [(a, b) for a, b in pairwise(grid) if p(a) * p(b) < 0]
    if len(found) != 1 or above >= below:
        raise NoValueError
    [(low, high)] = found
    for _ in range(BITS):
        middle = (low + high) / 2
        low, high = (middle, high) if p(middle) * p(low) > 0 else (low, middle)
    return snapped(low)


PI = by_mpmath(lambda: mpmath.pi)
OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul}
OPERATORS |= {ast.Div: divided, ast.Pow: power}
FUNCTIONS = {
    "sqrt": lambda a: power(a, fmpq(1, 2)),
    "cos": lambda a: by_mpmath(lambda: mpmath.cos(real(a))),
    "sin": lambda a: by_mpmath(lambda: mpmath.sin(real(a))),
    "root": lambda coefficients, *ends: only_zero(tuple(map(snapped, coefficients)), *ends),
    "floor": lambda a: fmpq(snapped(a).floor()),
    "min": min,
    "max": max,
    "det": lambda m: m[0][0] * m[1][1] - m[0][1] * m[1][0],
}


@lru_cache(10_000)
def tree_of(source):
    source = re.sub(r"\b\d+(\.\d+)?(e[+-]?\d+)?", r"'\g<0>'", source).replace("^", "**")
    return ast.parse(source.strip(), mode="eval").body


@lru_cache(10_000)
def numeral(text):
    return fmpq(*Fraction(text).as_integer_ratio())


def evaluate(item, names):
    def walk(node):
        match node:
            case ast.Constant(value=text):
                return numeral(text)
            case ast.Name(id=name):
                return names[name] if name in names else {"inf": HUGE, "pi": PI}[name]
            case ast.List(elts=entries) | ast.Tuple(elts=entries):
                return list(map(walk, entries))
            case ast.UnaryOp(op=op, operand=a):
                return -walk(a) if isinstance(op, ast.USub) else walk(a)
            case ast.BinOp(left=a, op=op, right=b):
                return OPERATORS[type(op)](walk(a), walk(b))
        return FUNCTIONS[node.func.id](*map(walk, node.args))

    return [evaluate(a, names) for a in item] if isinstance(item, list) else walk(tree_of(str(item)))


def same(a, b):
    if isinstance(a, list) or isinstance(b, list):
        return isinstance(a, list) and isinstance(b, list) and len(a) == len(b) and all(map(same, a, b))
    return not sign(a - b)


class NearData(SmallData):
    """The features are exact. The labels may be rounded, so a tiny loss is 0."""

    def ratio_of(self, loss):
        if self.least > TINY_LOSS:
            return super().ratio_of(loss)
        return inf if loss > TINY_LOSS else Fraction(1)


@lru_cache(2000)
def known(data_text):
    data = NearData(json.loads(data_text))
    return data, lru_cache(data.optimum)


def texts(item):
    return list(map(texts, item)) if isinstance(item, list) else str(snapped(item))


def as_number(ratio):
    return HUGE if ratio == inf else fmpq(*ratio.as_integer_ratio())


def on_data(s, item, names):
    data, optimum = known(json.dumps({key: texts(evaluate(part, names)) for key, part in item.items()}))
    if min(map(Fraction, data.masses)) <= 0:
        raise NoValueError
    match s["kind"]:
        case "rank":
            return fmpq(data.rank(tuple(s.get("rows", range(data.count)))))
        case "loss":
            return data.least / sum(map(fmpq, data.masses))
        case "ratio":
            weights = evaluate(s["weights"], names)
            if min(map(sign, weights)) < 0 or not any(map(sign, weights)):
                raise NoValueError
            return as_number(data.ratio(s["rows"], texts(weights)))
    return as_number(optimum(s["budget"], s["full_rank"]))


def holds(claim, names):
    a, b, relation = evaluate(claim["quantity"], names), evaluate(claim["printed"], names), claim["relation"]
    unit = fmpq(1, 10 ** len(claim["printed"].partition(".")[2]))
    if relation == "rounds":
        return sign(abs(a - b) - unit / 2) <= 0
    if relation == "truncates":
        beyond = b - a if claim["printed"].startswith("-") else a - b
        return sign(beyond) >= 0 > sign(beyond - unit)
    return sign(a - b) in SIGNS[relation]


def field_of(part):
    if "field" not in part:
        return {}
    coefficients, *ends = (evaluate(part["field"][key], {}) for key in ("polynomial", "above", "below"))
    return {part["field"]["name"]: only_zero(tuple(coefficients), *ends)}


def is_true_at(case, part, point, asked=()):
    """Whether a case or a piece is true at these values of its variables, and so are the claims `asked`."""
    try:
        names = field_of(part) | point
        for s in part["statements"]:
            names[s["name"]] = stated = evaluate(s["value"], names)
            if s["kind"] == "root":
                (t,) = point.values()
                right = bool(sign(evaluate(s["expression"], names))) == bool(sign(t - stated))
            elif s["kind"] == "formula":
                right = same(evaluate(s["expression"], names), stated)
            else:
                right = same(on_data(s, case["data"], names), stated)
            if not right:
                return False
        computed = (same(*evaluate([c["quantity"], c["computed"]], names)) for c in part["claims"])
        return all(computed) and all(holds(c, names) for c in (*part["claims"], *asked))
    except NoValueError:
        return False


def is_true_in_its_field(case):
    """Each root has its own meaning, whatever its witness says."""
    return is_true_at(case, case, {})


SPECIAL = [evaluate(text, {}) for text in ("sqrt(2)", "-sqrt(2)", "sqrt(3)", "-sqrt(3)", "2^(1/3)")]
SPECIAL += [fmpq(k, 2) for k in range(-6, 7)]


def is_true_on_its_interval(case):
    """At each point where a generated expression turns, at each cut, and just beside the cuts and the ends.

    Each must lie in some piece, and the first piece's claims must hold at all of them.
    """
    pieces, name = case.get("pieces", [case]), case["parameter"]["name"]
    try:
        cuts = [snapped(evaluate(p["at"], field_of(p))) if "at" in p else None for p in pieces]
        low, high = (evaluate(case["parameter"][end], {}) for end in ("above", "below"))
        roots = [
            evaluate(s["value"], field_of(p)) for p in pieces for s in p["statements"] if s["kind"] == "root"
        ]
    except NoValueError:
        return False
    marks = [a for a in (low, *cuts, high, *roots) if a is not None and abs(a) < HUGE]
    points = [*SPECIAL, *(a + step for a in marks for step in (-BESIDE, 0, BESIDE))]
    for t in (t for t in points if sign(t - low) > 0 > sign(t - high)):
        holding = [piece for n, piece in enumerate(pieces) if lies_in(t, n, cuts)]
        if not holding or not all(is_true_at(case, p, {name: t}, pieces[0]["claims"]) for p in holding):
            return False
    return all(same(a, roots[0]) and low < a < high for a in roots)


def lies_in(t, n, cuts):
    """An open piece reaches to the nearest points on each side of it in the list."""
    if cuts[n] is not None:
        return not sign(t - cuts[n])
    before, after = ([a for a in side if a is not None] for side in (cuts[:n], cuts[n:]))
    return all(sign(t - a) > 0 for a in before[-1:]) and all(sign(t - a) < 0 for a in after[:1])


GRID = [*map(fmpq, (-2, -1, 0, 1, 2)), fmpq(37, 11), *SPECIAL[:2]]


def is_true_for_its_symbols(case):
    """On a grid that meets the zeros of the generated divisors, wherever no listed polynomial is 0."""
    for values in product(GRID, repeat=len(case["symbols"])):
        point = dict(zip(case["symbols"], values, strict=True))
        try:
            is_left_out = not all(map(sign, evaluate(case.get("nonzero", []), field_of(case) | point)))
        except NoValueError:
            continue
        if not is_left_out and not is_true_at(case, case, point):
            return False
    return True
