"""Check riskratio certificates, version 1:  python3 -I -S certcheck.py [--quiet] FILE...

This file follows docs/certificate-format.md, which says why each rule is sound. It uses the standard
library alone, no float and no `assert`. Calls of `spend` and `pay` only meter the work, and can be skipped.
"""

from __future__ import annotations

import argparse
import json
import operator
import os
import re
import sys
import threading
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, cached_property, cmp_to_key, lru_cache, partial, reduce
from itertools import accumulate, combinations
from math import comb, gcd, isqrt
from typing import Any, NamedTuple, TypeVar

Result = TypeVar("Result")
Json = Any
Scalar = Any  # an int, a Fraction, a Polynomial or a Function
Value = Any  # a scalar, INF, or a list of values
Vector = Sequence[Scalar]
Matrix = Sequence[Vector]
Rows = Sequence[int]
Monomial = tuple[tuple[Any, int], ...]  # variables in order, with exponents; an integer g stands for sqrt(g)
Span = dict[int, Vector]  # a basis by its pivots: each vector is 1 at its own, and 0 at earlier ones
Ray = tuple[int, int]  # the first row on a line, and 1 or -1 for its side or the opposite one
INF = "inf"

# ---- Refusals and limits

MAX_BYTES, MAX_ITEMS, MAX_EXPRESSION, MAX_NESTING, MAX_DIMENSION = 128_000_000, 4_000_000, 4_000_000, 50, 200
MAX_DIGITS, MAX_BITS, MAX_DEGREE, MAX_TERMS, MAX_ROOTS = 1_000_000, 8_000_000, 200, 65_536, 8
BASE_WORK, WORK_PER_BYTE, MAX_WORK = 20_000_000, 50, 100_000_000


class Meter:
    """Of the file in hand: the steps left, the price of one, and remembered answers."""

    left: int
    price: int
    memory: dict[object, Any]


METER, ONE_FILE_AT_A_TIME = Meter(), threading.Lock()


class Refused(Exception):
    """The file is not accepted. The message gives the place and the cause."""


class ClaimsFailed(Refused):
    """The file itself marks some claims as failed. All the rest of it is right."""


def need(condition: object, cause: str) -> None:
    if not condition:
        raise Refused(cause)


@contextmanager
def place(name: str) -> Iterator[None]:
    try:
        yield
    except Refused as refusal:
        raise Refused(f"{name}: {refusal}") from None


def spend(steps: int) -> None:
    METER.left -= steps * METER.price
    if METER.left < 0:
        raise Refused("past the limit on work")


def pay(bits: int, other_bits: int) -> None:
    """For arithmetic on long numbers, before it is done. Once they exist, every step may take longer."""
    need(max(bits, other_bits) <= MAX_BITS, "a result is past the limit on digits")
    METER.left -= bits * other_bits >> 19
    METER.price = max(METER.price, max(bits, other_bits) >> 15)
    spend(1)


def remembered(pure: Callable[..., Result]) -> Callable[..., Result]:
    """Symmetric data asks the same questions again. Unlike lru_cache, colliding hashes cannot slow this."""

    def answer(*question: object) -> Any:
        slot, memory = (pure, hash(question)), METER.memory
        if (known := memory.get(slot)) is None or known[0] != question:
            if len(memory) > 20_000:
                memory.clear()
            known = memory[slot] = question, pure(*question)
        return known[1]

    return answer


def quoted(item: Json, width: int = 200) -> str:
    """A piece of the file as one line of printable ASCII."""
    line = " ".join(json.dumps(item).split())
    return line if len(line) <= width else f"{line[:width]}... (cut)"


def plainly(item: Json, width: int = 200) -> str:
    """A checked value or expression. It can hold no text of its own, so it needs no quotes."""
    return quoted(item, width).replace('"', "")


# ---- Scalars and signs. Each scalar has one normal form, so == is equality, and only the int 0 is false.


class Fraction(NamedTuple):
    """In lowest terms, with a denominator above 1. Python's own class is several times slower."""

    numerator: int
    denominator: int


class Polynomial(NamedTuple):
    """In square roots or in symbols, and not constant. The terms are in the order of their monomials."""

    terms: tuple[tuple[Monomial, Scalar], ...]
    sort: str


class Function(NamedTuple):
    """A quotient of polynomials in one symbol: not constant, in lowest terms, and with a monic bottom."""

    top: Scalar
    bottom: Scalar
    ends: tuple[Value, Value]  # of the interval, in which the bottom has no zero; INF if there is no end
    sort: str = "the parameter"


RATIONAL, LONG = (int, Fraction), 2**256


def fraction(top: int, bottom: int) -> Scalar:
    if bottom > LONG:
        pay(top.bit_length(), bottom.bit_length())
    common = gcd(top, bottom)
    return top // common if bottom == common else Fraction(top // common, bottom // common)


def terms(a: Scalar) -> Sequence[tuple[Monomial, Scalar]]:
    return a.terms if type(a) is Polynomial else [((), a)] if a else []


def polynomial(pairs: Iterable[tuple[Monomial, Scalar]], sort: str = "symbols") -> Scalar:
    kept = tuple(sorted(pair for pair in pairs if pair[1]))
    pay(sum(2048 + (abs(c.numerator) + c.denominator).bit_length() for _, c in kept) // 4, 0)
    return 0 if not kept else Polynomial(kept, sort) if kept[-1][0] else kept[0][1]


def variable(name: str | int) -> Scalar:
    return polynomial([(((name, 1),), 1)], "square roots" if type(name) is int else "symbols")


def dot(u: Vector, v: Vector) -> Scalar:
    """The sum of the products u_i v_i. Every sum and every product of scalars is made here."""
    spend(2 + len(u) // 2)
    return short_dot(tuple(u), tuple(v)) if len(u) < 50 else any_dot(u, v)


def any_dot(u: Vector, v: Vector) -> Scalar:
    top, bottom = 0, 1
    for a, b in zip(u, v, strict=True):
        if type(a) not in RATIONAL or type(b) not in RATIONAL:
            sorts = {c.sort for c in (*u, *v) if type(c) not in RATIONAL}
            need(len(sorts) == 1, "an operation mixes square roots, the parameter and symbols")
            return dot_functions(u, v) if "the parameter" in sorts else dot_polynomials(u, v, *sorts)
        if a and b:
            p, q = a.numerator * b.numerator, a.denominator * b.denominator
            if (size := abs(p) + q) + abs(top) + bottom > LONG:
                pay(p.bit_length() // 16 + q.bit_length(), (size + abs(top) + bottom).bit_length())
            common = gcd(bottom, q)
            top, bottom = top * (q // common) + p * (bottom // common), bottom // common * q
    return top if bottom == 1 else fraction(top, bottom)


short_dot = remembered(any_dot)


def plus(a: Scalar, b: Scalar) -> Scalar:
    return dot((a, b), (1, 1))


def minus(a: Scalar, b: Scalar) -> Scalar:
    return dot((a, b), (1, -1))


def times(a: Scalar, b: Scalar) -> Scalar:
    return b if a == 1 else a if b == 1 else a and b and dot((a,), (b,))


def over(a: Scalar, b: Scalar) -> Scalar:
    return times(a, inverse(b))


@remembered
def merge(m: Monomial, n: Monomial) -> tuple[Monomial, list[int]]:
    """The product of two monomials, and the roots that it squares."""
    powers = Counter(dict(m))
    powers.update(dict(n))
    need(sum(map(abs, powers.values())) <= MAX_DEGREE, "past the limit on degree")
    squared = [g for g, e in powers.items() if type(g) is int and e == 2]
    return tuple(sorted((g, e) for g, e in powers.items() if e and g not in squared)), squared


def dot_polynomials(u: Vector, v: Vector, sort: str) -> Scalar:
    products: dict[Monomial, list[Vector]] = {}
    for left, right in zip(map(terms, u), map(terms, v), strict=True):
        need(len(products) + len(left) * len(right) <= MAX_TERMS, "past the limit on terms")
        for m, a in left:
            for n, b in right:
                spend(4 + 2 * len(m + n))
                monomial, squared = merge(m, n)
                products.setdefault(monomial, []).append((reduce(times, squared, a), b))
    return polynomial(((m, dot(*zip(*pairs, strict=True))) for m, pairs in products.items()), sort)


def lead(p: Scalar) -> Scalar:
    return terms(p)[-1][1]


def degree(p: Scalar) -> int:
    return sum(e for _, e in terms(p)[-1][0])


def divide(p: Scalar, q: Scalar) -> tuple[Scalar, Scalar]:
    """The quotient and the remainder."""
    quotient = 0
    while p and degree(p) >= degree(q):
        step = over(polynomial(terms(p)[-1:]), polynomial(terms(q)[-1:]))
        quotient, p = plus(quotient, step), minus(p, times(step, q))
    return quotient, p


def sturm_chain(p: Scalar, q: Scalar) -> list[Scalar]:
    """Negated remainders, each scaled by a positive number. The last is a greatest common divisor."""
    chain = [p]
    while q:
        chain.append(over(q, times(lead(q), sign(lead(q)))))
        q = minus(0, divide(*chain[-2:])[1])
    return chain


def function(top: Scalar, bottom: Scalar, ends: tuple[Value, Value]) -> Scalar:
    if bottom != 1:
        common = sturm_chain(top, bottom)[-1]
        common = times(common, over(lead(bottom), lead(common)))
        top, bottom = divide(top, common)[0], divide(bottom, common)[0]
    return top if type(top) in RATIONAL and bottom == 1 else Function(top, bottom, ends)


def dot_functions(u: Vector, v: Vector) -> Scalar:
    total, ends = 0, next(a.ends for a in (*u, *v) if type(a) is Function)
    for a, b in filter(all, zip(u, v, strict=True)):
        (m, n), (p, q), (r, s) = ((f.top, f.bottom) if type(f) is Function else (f, 1) for f in (total, a, b))
        total = function(dot((m, n), (under := times(q, s), times(p, r))), times(n, under), ends)
    return total


def derivative(p: Scalar) -> Scalar:
    return over(polynomial((m, times(m[0][1], c)) for m, c in terms(p) if m), variable("t"))


def value_at(p: Scalar, point: Scalar) -> Scalar:
    return dot([c for _, c in terms(p)], [power(point, m[0][1]) if m else 1 for m, _ in terms(p)])


def sign_beside(p: Scalar, end: Value, side: int) -> int:
    """The sign of p just above the lower end (side 1), or just below the upper end (side -1)."""
    if end is INF:
        return sign(lead(p)) * (-side if degree(p) % 2 else 1)
    return sign(value_at(p, end)) or side * sign_beside(derivative(p), end, side)


@remembered
def zeros(f: Function) -> int:
    """Sturm's count of the distinct zeros strictly between the ends."""
    chain = sturm_chain(f.top, derivative(f.top))
    low, high = [sign_beside(p, f.ends[0], 1) for p in chain], [sign_beside(p, f.ends[1], -1) for p in chain]
    return sum(map(operator.ne, low, low[1:])) - sum(map(operator.ne, high, high[1:]))


def split(a: Polynomial) -> tuple[Scalar, Scalar]:
    """The two parts of a + b sqrt(g), for one of the roots in it."""
    root = a.terms[-1][0][-1]
    rest = polynomial((term for term in a.terms if root not in term[0]), a.sort)
    return rest, minus(a, rest)


def sign_if_any(a: Scalar) -> int | None:
    if type(a) in RATIONAL:
        return int(a.numerator > 0) - int(a.numerator < 0)
    if type(a) is Function:
        return None if zeros(a) else sign_beside(a.top, a.ends[0], 1) * sign_beside(a.bottom, a.ends[0], 1)
    if a.sort != "square roots":
        return None
    if len(signs := {sign(c) for _, c in a.terms}) == 1:
        return signs.pop()
    rest, part = split(a)
    first, second = sign(rest), sign(times(part, variable(a.terms[-1][0][-1][0])))
    return second if first != -second else first * sign(times(a, minus(rest, part)))


def sign(a: Scalar) -> int:
    if (found := sign_if_any(a)) is None:
        raise Refused(f"{shown(a)} has no sign: it varies with the symbols, or has a zero in the interval")
    return found


def compare(a: Value, b: Value) -> int:
    need(list not in (type(a), type(b)), "a list stands in place of a scalar")
    return (a is INF) - (b is INF) if a is INF or b is INF else sign(minus(a, b))


@remembered
def inverse(a: Scalar) -> Scalar:
    need(a, "a division by zero")
    if type(a) in RATIONAL:
        return fraction(a.denominator * sign(a), abs(a.numerator))
    if type(a) is Function:
        need(not zeros(a), "a divisor has a zero in the interval")
        return function(a.bottom, a.top, a.ends)
    need(a.sort != "variables", "a divisor holds a variable, which may be 0")
    if a.sort == "symbols":
        need(len(a.terms) == 1, "a divisor in the symbols is not a single term")
        return polynomial((tuple((name, -e) for name, e in m), inverse(c)) for m, c in a.terms)
    conjugate = minus(*split(a))
    return over(conjugate, times(a, conjugate))


def power(a: Scalar, exponent: Scalar) -> Scalar:
    need(type(exponent) is int, "an exponent is not an integer")
    need(abs(exponent) <= MAX_DIGITS, "past the limit on exponents")
    bits = (abs(a.numerator) + a.denominator - 1).bit_length() - 1 if type(a) in RATIONAL else 0
    need(bits * abs(exponent) <= MAX_BITS, "a power is past the limit on digits")
    if exponent <= 0:
        return power(inverse(a), -exponent) if exponent else 1
    half = power(a, exponent // 2)
    return times(times(half, half), a if exponent % 2 else 1)


def square_root(roots: list[int], a: Scalar) -> Scalar:
    """No product of some of the `roots` is a square, and that stays so."""
    need(sign(rational(a)) >= 0, "the square root of a negative number")
    for chosen in (c for size in range(len(roots) + 1) for c in combinations(roots, size)):
        square = reduce(times, chosen, times(a.numerator, a.denominator))
        if times(root := isqrt(square), root) == square:
            return reduce(over, map(variable, chosen), over(root, a.denominator))
    need(len(roots) < MAX_ROOTS, "past the limit on independent square roots")
    roots.append(a.numerator * a.denominator)
    return square_root(roots, a)


def rational(a: Value) -> Scalar:
    need(type(a) in RATIONAL, "a rational number is needed")
    return a


def scalar(a: Value, or_inf: bool = False) -> Scalar:
    need(type(a) is not list and (or_inf or a is not INF), "a list or inf stands in place of a scalar")
    return a


def shown(a: Value) -> str:
    """A computed value, for a refusal."""
    if type(a) is list:
        return f"a list of {len(a)}"
    if type(a) is Function:
        return f"({shown(a.top)})/({shown(a.bottom)})"
    if type(a) is Polynomial:
        form = "sqrt({})" if a.sort == "square roots" else "{}^{}"
        parts = ([shown(c), *(form.format(shown(g), e) for g, e in m)] for m, c in a.terms)
        return plainly(" + ".join(map("*".join, parts)))
    if type(a) is Fraction:
        return f"{shown(a.numerator)}/{shown(a.denominator)}"
    return "(a long number)" if type(a) is int and abs(a) > 10**80 else str(a)


# ---- Linear algebra


def scale(factor: Scalar, v: Vector) -> Vector:
    spend(1 + len(v) // 8)
    return v if factor == 1 else [a and times(factor, a) for a in v]


def subtract(u: Vector, factor: Scalar, v: Vector) -> Vector:
    """u - factor v."""
    spend(1 + len(u) // 8)
    factors = 1, times(-1, factor)
    return [dot(pair, factors) if pair[1] else pair[0] for pair in zip(u, v, strict=True)]


def products(left: Iterable[Vector], right: Matrix) -> list[list[Scalar]]:
    return [[dot(u, v) for v in right] for u in map(tuple, left)]


def columns(matrix: Matrix, width: int) -> Matrix:
    return [[row[j] for row in matrix] for j in range(width)]


def pivot(v: Vector) -> int | None:
    """The first entry that has a sign other than 0, or None for the zero vector."""
    spend(1 + len(v) // 8)
    found = next((j for j, a in enumerate(v) if a and sign_if_any(a)), None)
    need(found is not None or not any(v), "no entry of a vector has a sign, so it may be zero at some values")
    return found


def modulo(v: Vector, span: Span) -> Vector:
    spend(1 + len(span) // 4)
    for j, b in span.items():
        v = subtract(v, v[j], b) if v[j] else v
    return v


def line(v: Vector) -> Span:
    return {} if (j := pivot(v)) is None else {j: scale(inverse(v[j]), v)}


def span_of(vectors: Iterable[Vector]) -> Span:
    """Gauss-Jordan elimination."""
    span: Span = {}
    for v in vectors:
        new = line(modulo(v, span))
        span = {j: modulo(b, new) for j, b in span.items()} | new
    return span


def rows_in(span: Span, vectors: Matrix) -> tuple[int, ...]:
    spend(len(vectors))
    return tuple(i for i, v in enumerate(vectors) if len(span) == len(v) or pivot(modulo(v, span)) is None)


def solve_definite(matrix: Matrix, targets: Matrix) -> Matrix:
    """The solution for each target. The matrix is positive definite, so its pivots are on the diagonal."""
    span = span_of([*row, *(t[i] for t in targets)] for i, row in enumerate(matrix))
    return columns([span[j][len(span) :] for j in range(len(matrix))], len(targets))


def subsets(items: Collection[int], size: int) -> Iterator[tuple[int, ...]]:
    spend(comb(len(items), min(size, len(items) - size, 30)) if size <= len(items) else 0)
    return combinations(items, min(size, len(items) + 1))


# ---- Expressions


def listed(a: Value, least: int = 0) -> list[Value]:
    need(type(a) is list, "a list is needed")
    need(len(a) >= least, "a list is empty")
    spend(len(a))
    return list(a)


def matrix_of(value: Value, width: int | None = None) -> Matrix:
    rows = [list(map(scalar, listed(row, 1))) for row in listed(value, 1)]
    need(all(len(row) == (width or len(rows[0])) for row in rows), "a row has the wrong length")
    need(len(rows[0]) <= MAX_DIMENSION, "past the limit on dimension")
    return rows


def entrywise(operation: Callable[..., Scalar], *operands: Value) -> Value:
    spend(8)
    if not (lengths := {len(a) for a in operands if type(a) is list}):
        return operation(*map(scalar, operands))
    need(len(lengths) == 1, "two lists differ in length")
    paired = ([a[i] if type(a) is list else a for a in operands] for i in range(*lengths))
    return [entrywise(operation, *pair) for pair in paired]


def entry(a: Value, i: Value) -> Value:
    need(type(a) is list and (type(i) is list or (type(i) is int and 0 <= i < len(a))), "no such entry")
    return [entry(a, j) for j in listed(i)] if type(i) is list else a[i]


def extreme_entry(side: int, a: Value) -> Value:
    """The least (side -1) or the greatest (side 1). It alone needs a sign against all the others."""
    best, *others = (scalar(b, or_inf=True) for b in listed(a, 1))
    for b in others:
        best = b if (compare(b, best) if INF in (b, best) else sign_if_any(minus(b, best))) == side else best
    need(all(compare(b, best) != side for b in a), "no entry is extreme on the whole interval")
    return best


def integers(a: Value, b: Value) -> Value:
    need(type(a) is int and type(b) is int, "the ends of a range are not integers")
    spend(max(0, b - a + 1) * (4 + a.bit_length() // 64))
    return list(range(a, b + 1))


def det(a: Value) -> Scalar:
    """Laplace's expansion: with no pivot, it needs no sign."""
    rows = matrix_of(a, len(listed(a)))

    @cache
    def minor(left: tuple[int, ...]) -> Scalar:
        spend(len(left) * (4 + len(left) // 4))
        row = [times((-1) ** k, rows[-len(left)][j]) for k, j in enumerate(left)]
        return dot(row, [c and minor(left[:k] + left[k + 1 :]) for k, c in enumerate(row)]) if left else 1

    return minor(tuple(range(len(rows))))


least, largest = partial(extreme_entry, -1), partial(extreme_entry, 1)
OPERATORS = {"+": plus, "-": minus, "*": times, "/": over}
FUNCTIONS: dict[str, Callable[..., Value]] = {  # each takes the square roots of the case first
    "sqrt": lambda roots, a: entrywise(partial(square_root, roots), a),
    "floor": lambda _, a: entrywise(lambda b: plus(0, rational(b)).numerator // b.denominator, a),
    "range": lambda _, a, b: integers(a, b),
    "count": lambda _, a: len(listed(a)),
    "sum": lambda _, a: reduce(partial(entrywise, plus), listed(a, 1), 0),
    "min": lambda _, a: least(a),
    "max": lambda _, a: largest(a),
    "where": lambda _, a, b: [i for i, c in enumerate(listed(a)) if compare(c, b) == 0],
    "det": lambda _, a: det(a),
    "solve": lambda _, a, b: scale(inverse(det(a)), [det([*a[:i], b, *a[i + 1 :]]) for i in range(len(a))]),
}
NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
NUMBER = re.compile(r"([0-9]+)(?:\.([0-9]+))?(?:e([+-]?)([0-9]+))?")
TOKEN = re.compile(rf"{NUMBER.pattern}|{NAME.pattern}|[^ ]")
PLAIN = re.compile(r"(-?[0-9]{1,60})(?:\.([0-9]{1,60})|/([1-9][0-9]{0,60}))?")  # read by a shortcut


def digits(numeral: str) -> int:
    """Python's int() refuses long numerals, so read those in halves."""
    need(len(numeral) <= MAX_DIGITS, "a number is past the limit on digits")
    pay(4 * len(numeral), len(numeral) // 8)
    half = len(numeral) // 2
    return int(numeral) if half < 300 else digits(numeral[:-half]) * int(10**half) + digits(numeral[-half:])


def number(token: str) -> Scalar:
    whole, places, side, exponent = NUMBER.findall(token)[0]
    return times(digits(whole + places), power(10, digits(exponent or "0") * int(f"{side}1") - len(places)))


class Expression:
    """Evaluates as it reads, with one method for each line of the grammar."""

    def __init__(self, source: str, case: Case) -> None:
        need(len(source) <= MAX_EXPRESSION, "past the limit on the length of an expression")
        self.tokens = ["the end", *reversed([token[0] for token in TOKEN.finditer(source)])]
        self.case, self.depth = case, 0
        spend(4 * len(self.tokens))

    def take(self, *tokens: str) -> str | None:
        return self.tokens.pop() if self.tokens[-1] in tokens else None

    def sums(self, closing: str, count: int | None = None) -> list[Value]:
        values = [self.sum()]
        while len(values) != count and self.take(","):
            values.append(self.sum())
        need(count in (None, len(values)), "bad syntax: an argument is missing")
        need(self.take(closing), f"bad syntax: {closing} is expected")
        return values

    def sum(self) -> Value:
        value = self.product()
        while token := self.take("+", "-"):
            value = entrywise(OPERATORS[token], value, self.product())
        return value

    def product(self) -> Value:
        value = self.unary()
        while token := self.take("*", "/"):
            value = entrywise(OPERATORS[token], value, self.unary())
        return value

    def unary(self) -> Value:
        self.depth += 1
        need(self.depth <= MAX_NESTING, "past the limit on nesting")
        token = self.take("+", "-")
        value = entrywise(OPERATORS[token], 0, self.unary()) if token else self.postfix()
        value = entrywise(power, value, self.unary()) if self.take("^") else value
        self.depth -= 1
        return value

    def postfix(self) -> Value:
        value = self.atom()
        while self.take("["):
            value = entry(value, *self.sums("]", 1))
        return value

    def atom(self) -> Value:
        token = self.tokens.pop()
        if token == "(":
            return self.sums(")", 1)[0]
        if token == "[":
            return [] if self.take("]") else self.sums("]")
        if token in FUNCTIONS and self.take("("):
            arguments = self.sums(")", 2 if token in ("range", "where", "solve") else 1)
            return FUNCTIONS[token](self.case.roots, *arguments)
        if token[0] in "0123456789":
            return number(token)
        need(NAME.fullmatch(token), "bad syntax: a number, a name or a bracket is expected")
        need(token in self.case.names, f"unknown name {token[:60]}")
        need(self.case.names[token] is not None, f"{token[:60]} names a lower bound, which is not a value")
        return self.case.names[token]


# ---- Shapes: a dict is an object, [a] a list of a, (a, b) a pair, a set or range a choice; None is unread

INDEX, POSITIVE, SCALARS = range(10**18), range(1, 10**18), ["scalar"]
FILE = {"format": {"riskratio-certificate"}, "version": {1}, "title": str, "cases": [dict]}
CASE: Json = {"label": str, "scope": {"instance", "finite-range", "every-parameter"}, "symbols?": [str]}
CASE |= {"parameter?": {"name": str, "above": str, "below": str}, "data?": dict}
CASE |= {"statements": [dict], "claims": [dict]}
DATA = {"rows": [SCALARS], "masses?": SCALARS, "metric?": [SCALARS]}
CLAIM: Json = dict.fromkeys(["id", "where", "quantity", "printed"], str) | {"lines": [int], "holds": bool}
CLAIM |= {"relation": {"=", "!=", "<", "<=", ">", ">=", "rounds", "truncates", "sets"}, "computed": None}
SELECTION = {"rows": "rows", "weights": SCALARS}
LIMIT = {"anchors": "rows", "rows": "rows", "coefficients": SCALARS}
REFUTATION = {"flat": "rows", "anchors": "rows", "tree": INDEX}
KEYS: Json = {  # of statements
    **dict.fromkeys(["name", "kind", "vectors", "objective"], str),
    **dict.fromkeys(["weights", "point", "multipliers"], SCALARS),
    **{"budget": POSITIVE, "size": POSITIVE, "s": POSITIVE, "parts": [POSITIVE], "d": range(1, 41)},
    **{"value": "value", "expression": "expression", "rows": "rows", "full_rank": bool, "upper": None},
    **{"goal": {"max", "min"}, "variables": [str], "constraints": [(str, str)], "k": INDEX},
    "entries": [{"rows": "rows", "value": "expression"}],
    "mixture": [{"rows": [INDEX], "value": "scalar"}],
    "lower": {"directions": [SCALARS], "nodes": [(INDEX, [(INDEX, INDEX)])], "refutations": [REFUTATION]},
}
TYPES = {str: "a string", int: "an integer", bool: "true or false", list: "a list", dict: "an object"}


class Case:
    """The data of a case and the names that it has bound so far, against which its JSON is read."""

    def __init__(self) -> None:
        self.names: dict[str, Value] = {"inf": INF}
        self.roots: list[int] = []
        self.data: Any = None
        self.vectors, self.evaluate = cache(partial(Vectors, self)), lru_cache(1000)(self.value_of)

    def bind(self, name: str, value: Value) -> None:
        need(NAME.fullmatch(name), f"{quoted(name)} is not a name")
        need(name not in self.names and name not in FUNCTIONS, f"the name {name[:60]} is taken")
        self.names[name] = value

    def value_of(self, source: str) -> Value:
        if plain := PLAIN.fullmatch(source):
            return fraction(int(plain[1] + (plain[2] or "")), int(plain[3] or 10 ** len(plain[2] or "")))
        with place(f"in {quoted(source, 60)}"):
            return Expression(source, self).sums("the end", 1)[0]

    def read(self, shape: Json, item: Json) -> Any:
        """Hold a piece of JSON to its shape, and put values in place of its expressions."""
        spend(1)
        match shape:
            case "scalar" | "expression":
                value = self.evaluate(self.read(str, item))
                return scalar(value) if shape == "scalar" else value
            case type() if type(item) is not shape:
                raise Refused(f"{TYPES[shape]} is needed")
            case "value" if type(item) is not int:
                return self.read(["value"] if type(item) is list else "expression", item)
            case "rows":
                rows = tuple(self.read([range(len(self.data.x))], item))
                need(len(set(rows)) == len(rows), "a row is repeated")
                return rows
            case set() | range():
                if type(item) is not type(next(iter(shape))) or item not in shape:
                    raise Refused(f"{quoted(item)} is unknown or out of range")
            case [inner]:
                return [self.read(inner, a) for a in self.read(list, item)]
            case (first, second):
                need(len(self.read(list, item)) == 2, "a pair is needed")
                return self.read(first, item[0]), self.read(second, item[1])
            case dict():
                keys, fields = {key.rstrip("?"): key for key in shape}, {}
                for name in [*keys, *self.read(dict, item)]:
                    if name not in keys:
                        raise Refused(f"unknown key {quoted(name)}")
                    need(name in item or name != keys[name], f'missing key "{name}"')
                    if name in item and name not in fields:
                        with place(name):
                            fields[name] = self.read(shape[keys[name]], item[name])
                return fields
        return item


def agree(computed: Value, stated: Value, at: str = "") -> None:
    spend(2)
    if type(computed) is list and type(stated) is list and len(computed) == len(stated):
        for i, pair in enumerate(zip(computed, stated, strict=True)):
            agree(*pair, f"{at}[{i}]")
    elif type(computed) is list or computed != stated:
        raise Refused(f"the value{at} is {shown(computed)}, but the file says {shown(stated)}")


def same_length(*lists: Collection[Any]) -> None:
    need(len(set(map(len, lists))) == 1, "two lists differ in length")


# ---- Statements on a dataset


class Data:
    def __init__(self, case: Case, item: Json) -> None:
        self.case, self.rows = case, matrix_of(item["rows"])
        self.x, self.y = [row[:-1] for row in self.rows], [row[-1] for row in self.rows]
        self.dim, self.mass = len(self.x[0]), item.get("masses", [1] * len(self.x))
        need(self.dim, "there is no feature")
        same_length(self.mass, self.x)
        need(all(sign(p) > 0 for p in self.mass), "a mass is not positive")
        self.identity = [[int(i == j) for j in range(self.dim)] for i in range(self.dim)]
        metric = matrix_of(item.get("metric", self.identity), self.dim)
        need(metric == columns(metric, self.dim), "the metric is not symmetric")
        above: Span = {}
        for j, row in enumerate(metric):  # each pivot is a quotient of two leading minors
            need(sign((rest := modulo(row, above))[j]) > 0, "the metric is not positive definite")
            above |= line(rest)
        self.metric_inverse = solve_definite(metric, self.identity)
        self.unit = inverse(dot(self.mass, [1] * len(self.x)))
        self.moments = [scale(self.unit, row) for row in self.moments_of(self.rows, self.mass)]
        self.span = span_of(row[:-1] for row in self.moments[:-1])
        self.minimizer = self.fit(self.moments, self.span)
        self.least = self.loss_at(self.minimizer)

    def moments_of(self, rows: Matrix, weights: Vector) -> Matrix:
        """The sum of a_i z_i z_i^T, where z_i is a row with its label."""
        left, right = (columns(z, self.dim + 1) for z in (rows, list(map(scale, weights, rows))))
        half = [[dot(u, v) for v in right[: i + 1]] for i, u in enumerate(left)]
        return [[half[max(i, j)][min(i, j)] for j in range(len(half))] for i in range(len(half))]

    def pulls(self, moments: Matrix, span: Span, targets: Matrix) -> Matrix:
        """For each target t, the w in M^-1 U such that Hw - t is orthogonal to M^-1 U."""
        basis = products(span.values(), self.metric_inverse)
        inner = products(basis, products(basis, [row[:-1] for row in moments[:-1]]))
        return products(solve_definite(inner, products(targets, basis)), columns(basis, self.dim))

    def fit(self, moments: Matrix, span: Span) -> Vector:
        return self.pulls(moments, span, [moments[-1][:-1]])[0]

    def loss_at(self, w: Vector) -> Scalar:
        return dot([*w, -1], products([[*w, -1]], self.moments)[0])

    def ratio_of(self, loss: Scalar) -> Value:
        return over(loss, self.least) if self.least else INF if sign(loss) else 1

    def spanned(self, rows: Iterable[int]) -> Span:
        return span_of(self.x[i] for i in rows)

    def selection(self, s: Json) -> tuple[Matrix, Span]:
        """The moments of a selection, and the span of its features of positive weight."""
        same_length(s["rows"], s["weights"])
        need(all(sign(a) >= 0 for a in s["weights"]), "a weight is negative")
        need(any(s["weights"]), "no weight is positive")
        need(len(s["rows"]) <= s.get("budget", len(self.x)), "more rows than the budget")
        span = self.spanned(i for i, a in zip(s["rows"], s["weights"], strict=True) if a)
        return self.moments_of([self.rows[i] for i in s["rows"]], s["weights"]), span

    @cached_property
    def residuals(self) -> Vector:
        return products([[*scale(-1, self.minimizer), 1]], self.rows)[0]

    def moment(self, s: Json) -> Value:
        need(("rows" in s) == ("weights" in s), "rows and weights come together")
        return [row[:-1] for row in (self.selection(s)[0] if "rows" in s else self.moments)[:-1]]

    def output(self, s: Json) -> Value:
        """If w* is a minimiser, and lies in M^-1 U, then it is the output, and nothing need be solved."""
        moments, span = self.selection(s)
        balanced = len(span) == len(self.span) and not any(products([[*self.minimizer, -1]], moments[:-1])[0])
        return self.minimizer if balanced else self.fit(moments, span)

    def ratio(self, s: Json) -> Value:
        return self.ratio_of(self.loss_at(self.output(s)))

    def held_out(self, s: Json) -> Value:
        need(len(self.x) > 1, "no row is left when the only one is held out")
        outputs = []
        for z, p in zip(self.rows, scale(self.unit, self.mass), strict=True):
            rest = [subtract(row, times(p, a), z) for row, a in zip(self.moments, z, strict=True)]
            outputs.append(self.fit(rest, span_of(row[:-1] for row in rest[:-1])))
        residuals = [minus(self.y[i], dot(w, self.x[i])) for i, w in enumerate(outputs)]
        return [residuals, [self.ratio_of(self.loss_at(w)) for w in outputs]]

    def energy(self, s: Json) -> Value:
        need(sign(self.least), "the least loss is 0")
        rows = rows_in(self.spanned(s["rows"]), self.x)
        loss = dot([self.mass[i] for i in rows], [times(self.residuals[i], self.residuals[i]) for i in rows])
        return self.ratio_of(times(self.unit, loss))

    def plane_energies(self, s: Json) -> Value:
        need(sign(self.least), "the least loss is 0")
        triples = [c for c, signs in self.case.vectors(None).signed_circuits(3) if signs == (1, 1, 1)]
        planes = {rows_in(self.spanned(c), self.x) for c in triples}
        nonzero = {i for i, v in enumerate(self.x) if pivot(v) is not None}
        return sorted([sorted(nonzero.intersection(p)), self.energy({"rows": p})] for p in planes)

    def anchor_costs(self, s: Json) -> Value:
        """With K the inverse of H, moving w* by a step with Bw = r adds r^T (B K B^T)^-1 r to the loss."""
        need(sign(self.least), "the least loss is 0")
        inverse_moment = self.pulls(self.moments, self.span, self.identity)

        def cost(rows: Rows) -> Value:
            equations = span_of([*self.x[i], self.residuals[i]] for i in rows).values()
            if len(equations) > len(self.spanned(rows)):
                return INF
            b, r = [e[:-1] for e in equations], [e[-1] for e in equations]
            return self.ratio_of(dot(r, solve_definite(products(b, products(b, inverse_moment)), [r])[0]))

        return [[list(rows), cost(rows)] for rows in subsets(range(len(self.x)), s["size"])]


# ---- Statements on vectors


class Vectors:
    def __init__(self, case: Case, source: str | None) -> None:
        need(source is not None or case.data, "the case has no data")
        if source is None:  # only the directions of the gradients matter
            self.all: Matrix = list(map(scale, map(sign, case.data.residuals), case.data.x))
        else:
            self.all = matrix_of(case.evaluate(source))
        self.dim = len(case.data.span if source is None else self.all[0])
        self.nonzero = {i: v for i, v in enumerate(self.all) if pivot(v) is not None}

    def rank(self, rows: Iterable[int]) -> int:
        return len(span_of(self.all[i] for i in rows))

    def signed_circuits(self, largest: int) -> list[tuple[Rows, Rows]]:
        """Each circuit of at most `largest` vectors, with the signs of its dependence, the last being 1."""
        length = len(self.all[0])

        def extend(chosen: Rows, later: dict[int, Vector]) -> Iterator[tuple[Rows, Rows]]:
            # A later vector is kept modulo the chosen ones, followed by the multiples of them added to it.
            free = {i: v for i, v in later.items() if pivot(v[:length]) is not None}
            for i, v in later.items():
                if i not in free and all(v[length:]):
                    yield (*chosen, i), (*map(sign, v[length:]), 1)
            for i in list(free)[:-1] if len(chosen) + 1 < largest else []:
                v = free.pop(i)
                step: Span = {j: scale(inverse(v[j]), [*v, 1]) for j in line(v[:length])}
                yield from extend((*chosen, i), {k: modulo([*u, 0], step) for k, u in free.items()})

        subsets(self.nonzero, min(largest - 1, self.rank(self.nonzero)))  # refuses a hopeless search at once
        return sorted(extend((), self.nonzero))

    @cached_property
    def signed(self) -> list[tuple[Rows, Rows]]:
        return self.signed_circuits(self.dim + 1)

    @cached_property
    def circuits(self) -> list[list[int]]:
        return [list(c) for c, signs in self.signed if -1 not in signs]

    @cached_property
    def flats(self) -> dict[frozenset[int], int]:
        """The flat of each positive circuit, as the vectors that it holds, with its dimension."""
        spans = (span_of(self.all[i] for i in c) for c in self.circuits)
        return {frozenset(rows_in(span, self.all)): len(span) for span in spans}

    def combined(self, least: int) -> set[int]:
        """The vectors that are alone in their sign in a circuit of at least `least` members."""
        large = [(c, signs) for c, signs in listed(self.signed) if len(c) >= least]
        return {c[signs.index(side)] for c, signs in large for side in (1, -1) if signs.count(side) == 1}

    def spanning_sets(self, s: Json) -> Value:
        unions = {frozenset[int]()} if self.rank(set().union(*listed(self.circuits))) == self.dim else set()
        while unions:  # of positive circuits, from the smallest up
            size = min(map(len, unions))
            smallest = [u for u in unions if len(u) == size]
            if spanning := sorted(sorted(u) for u in smallest if self.rank(u) == self.dim):
                return spanning
            spend(len(smallest) * len(self.circuits) * (8 + size))
            unions = unions.union(u.union(c) for u in smallest for c in self.circuits).difference(smallest)
        return []

    def independent(self, s: Json) -> Value:
        return [list(c) for c in subsets(self.nonzero, s["size"]) if self.rank(c) == len(c)]

    def incidence(self, s: Json) -> Value:
        spend(len(self.all) * len(self.flats))
        return [sum(i in flat for flat in self.flats) for i in range(len(self.all))]

    def overlaps(self, s: Json) -> Value:
        spend(len(self.circuits) ** 2)
        return [self.rank({*a, *b}) for a, b in combinations(self.circuits, 2) if set(a) & set(b)]

    def cover(self, s: Json) -> Value:
        @cache
        def cheapest(left: frozenset[int], by_dim: bool) -> int:
            spend(len(self.flats) * (1 + len(left)))
            options = [(left - flat, dim) for flat, dim in self.flats.items() if left and min(left) in flat]
            return min((cheapest(rest, by_dim) + (d if by_dim else 1) for rest, d in options), default=0)

        everything = frozenset(self.nonzero)
        return [
            INF if everything.difference(*self.flats) else cheapest(everything, by) for by in (False, True)
        ]


# ---- Arithmetic


def root(case: Case, s: Json) -> Value:
    f, value = s["expression"], scalar(s["value"])
    need(type(f) is Function, "the expression does not depend on the parameter")
    need(zeros(f) == 1, f"the function has {zeros(f)} zeros in the interval")
    need(type(value) is not Function, "the value depends on the parameter")
    need(f.ends[0] is INF or compare(value, f.ends[0]) > 0, "the value is below the interval")
    need(compare(value, f.ends[1]) < 0, "the value is above the interval")
    need(value_at(f.top, value) == 0, "the value is not a zero")
    return value


@remembered
def partitions(d: int, top: int = 40) -> list[Rows]:
    """Those with no part above `top`."""
    found = [(first, *rest) for first in range(1, min(d, top) + 1) for rest in partitions(d - first, first)]
    return listed(found) or [()]


def reciprocal_sum(parts: Rows) -> Scalar:
    return dot([fraction(1, r) for r in parts], [1] * len(parts))


def harmonic(case: Case, s: Json) -> Value:
    need(s["s"] <= s["d"], "there are more parts than d")
    return least([reciprocal_sum(p) for p in listed(partitions(s["d"])) if len(p) == s["s"]])


def gamma(case: Case, s: Json) -> Value:
    need(s["k"] < s["d"], "k is not below d")
    return largest([over(len(p) - s["k"], reciprocal_sum(p)) for p in partitions(s["d"]) if len(p) > s["k"]])


def phi(case: Case, s: Json) -> Value:
    """Among the sets J of one size, the largest parts give the least sum of 1/r_j."""
    need(s["k"] < len(s["parts"]), "k is not below the number of parts")
    sums = accumulate((fraction(1, r) for r in sorted(s["parts"], reverse=True)), plus)
    return largest([over(size - s["k"], total) for size, total in enumerate(sums, 1) if size > s["k"]])


def phi_max(case: Case, s: Json) -> Value:
    need(s["k"] < s["d"], "k is not below d")
    return largest([phi(case, s | {"parts": p}) for p in partitions(s["d"]) if len(p) > s["k"]])


def allocation(case: Case, s: Json) -> Value:
    point, k, shares = s["point"], s["k"], [inverse(r) for r in s["parts"]]
    sets, weights = [e["rows"] for e in s["mixture"]], [e["value"] for e in s["mixture"]]
    need(k < len(shares), "k is not below the number of parts")
    same_length(point, shares)
    need(all(sign(a) >= 0 for a in [*point, minus(1, dot(point, shares))]), "the point is not feasible")
    value = reduce(plus, sorted(point, key=cmp_to_key(compare))[: len(point) - k])
    need(all(len(c) == k == len({j for j in c if j < len(point)}) for c in sets), "a set is not of k parts")
    need(all(sign(y) >= 0 for y in weights) and reduce(plus, weights, 0) == 1, "the mixture is not convex")
    for j, share in enumerate(shares):
        outside = dot(weights, [int(j not in listed(c)) for c in sets])
        need(compare(outside, times(value, share)) <= 0, f"the mixture does not bound part {j}")
    return value


def linear_program(case: Case, s: Json) -> Value:
    monomials: list[Monomial] = [(), *(((name, 1),) for name in s["variables"])]

    def form(source: str) -> Vector:
        a = scalar(case.evaluate(source))
        found = dict(terms(a if type(a) is Polynomial else rational(a)))
        need(found.keys() <= set(listed(monomials)), "an expression is not linear in the variables")
        return [found.get(m, 0) for m in monomials]

    for name in s["variables"]:
        case.bind(name, variable(name)._replace(sort="variables"))
    objective, slacks = form(s["objective"]), [subtract(form(b), 1, form(a)) for a, b in s["constraints"]]
    for name in s["variables"]:
        del case.names[name]
    case.evaluate.cache_clear()
    point, multipliers = [1, *map(rational, s["point"])], list(map(rational, s["multipliers"]))
    same_length(point, monomials)
    same_length(multipliers, slacks)
    need(all(sign(a) >= 0 for a in point + products([point], slacks)[0]), "the point is not feasible")
    need(all(sign(y) >= 0 for y in multipliers), "a multiplier is negative")
    value, side = dot(objective, point), 1 if s["goal"] == "max" else -1
    forms = columns([[minus(objective[0], value), *objective[1:]], *slacks], len(point))
    need(all(sign(dot([side, *multipliers], c)) <= 0 for c in forms), "the multipliers give no such bound")
    return value


# ---- The optimum


def rays_of(vectors: dict[int, Vector]) -> dict[int, Ray]:
    """The ray of each vector that is not zero."""
    firsts, rays = dict[Vector, int](), {}
    for i, v in vectors.items():
        for j, unit in line(v).items():
            first = firsts.setdefault(tuple(unit), i)
            rays[i] = first, sign(v[j]) * sign(vectors[first][j])
    return rays


def modulo_row(vectors: dict[int, Vector], row: int) -> dict[int, Vector]:
    step = line(vectors[row])
    return {i: modulo(v, step) for i, v in vectors.items()}


def bases(vectors: dict[int, Vector], dim: int, after: int = -1) -> Iterator[Rows]:
    """The lexicographically first basis of each flat of this dimension."""
    lines = {first: vectors[first] for first, _ in rays_of(vectors).values()} if dim else {}
    later = [i for i in lines if i > after]
    for i in later[: max(0, len(later) - dim + 1)]:
        yield from ((i, *rest) for rest in bases(modulo_row(lines, i) if dim > 1 else {}, dim - 1, i))
    yield from [] if dim else [()]


class Quotient:
    """What the candidates with one flat U and one span of anchors share, for the rows of U outside that span.

    A row's pull is the direction in which w, held to the anchors, changes that row's residual at least cost.
    """

    def __init__(self, x: Matrix, features: dict[int, Vector], pulls: dict[int, Vector]) -> None:
        self.x, self.rays = x, rays_of(features)
        self.features, self.pulls = ({i: vectors[i] for i in self.rays} for vectors in (features, pulls))
        self.price = cache(lambda i: inverse(dot(self.pulls[i], x[i])))
        self.anchored = cache(self.anchor)

    def anchor(self, row: int) -> tuple[dict[int, Scalar], Quotient]:
        """How fast this row's pull changes each residual, and the quotient with this row anchored."""
        pull = self.pulls[row]
        rates = {i: rate for i in self.rays if (rate := dot(pull, self.x[i]))}
        pulls = {i: subtract(self.pulls[i], times(rate, self.price(row)), pull) for i, rate in rates.items()}
        return rates, Quotient(self.x, modulo_row(self.features, row), self.pulls | pulls)


class Candidate(NamedTuple):
    flat: Rows
    anchors: Rows
    loss: Scalar
    residuals: dict[int, Scalar]  # of the rows of the flat
    quotient: Quotient

    def loss_with(self, row: int) -> Scalar:
        r = self.residuals[row]
        return dot((self.loss, r), (1, times(r, self.quotient.price(row))))

    def anchor(self, row: int) -> Candidate:
        need(row in self.quotient.rays, "an anchor is outside the flat, or depends on the other anchors")
        spend(len(self.residuals))
        rates, after = self.quotient.anchored(self.quotient.rays[row][0])
        step = over(self.residuals[row], times(-1, rates[row]))
        moved = {i: dot((self.residuals[i], rate), (1, step)) for i, rate in rates.items()}
        return Candidate(self.flat, (*self.anchors, row), self.loss_with(row), self.residuals | moved, after)

    def rays(self) -> dict[int, Ray]:
        spend(2 * len(self.residuals))
        r = self.residuals
        return {i: (first, side * sign(r[i])) for i, (first, side) in self.quotient.rays.items() if r[i]}

    def situation(self) -> object:
        return self.flat, tuple(self.quotient.rays), frozenset(self.rays().values())


class Optimum:
    """The two directions of a statement on the infimum."""

    def __init__(self, data: Data, s: Json) -> None:
        self.data, self.budget, self.full_rank = data, s["budget"], s["full_rank"]
        self.value, self.refuted = scalar(s["value"], or_inf=True), set[object]()
        self.flat = cache(lambda rows: rows_in(data.spanned(rows), data.x))
        self.point = cache(lambda flat: data.fit(data.moments, data.spanned(flat)))
        self.loss = cache(lambda flat: dot([*scale(-1, self.point(flat)), 1], data.moments[-1]))
        self.candidate = lru_cache(10_000)(self.new_candidate)

    def new_candidate(self, flat: Rows, anchors: Rows) -> Candidate:
        if anchors:
            return self.candidate(flat, anchors[:-1]).anchor(anchors[-1])
        data, w, x = self.data, self.point(flat), {i: self.data.x[i] for i in flat}
        pulls = dict(zip(flat, data.pulls(data.moments, data.spanned(flat), [*x.values()]), strict=True))
        residuals = {i: minus(data.y[i], dot(w, data.x[i])) for i in flat}
        return Candidate(flat, (), self.loss(flat), residuals, Quotient(data.x, x, pulls))

    def upper(self, item: Json) -> None:
        if item is None:
            return need(self.value is INF, "a finite value has no witness")
        data = self.data
        s = data.case.read(LIMIT if type(item) is dict and "anchors" in item else SELECTION, item)
        span, ratio = self.limit(s) if "anchors" in s else (data.selection(s)[1], data.ratio(s))
        need(len(s["rows"]) + len(s.get("anchors", ())) <= self.budget, "more rows than the budget")
        need(not self.full_rank or len(span) == len(data.span), "the rows do not span the largest flat")
        agree(ratio, self.value)

    def limit(self, s: Json) -> tuple[Span, Value]:
        data, anchors, rows = self.data, s["anchors"], s["rows"]
        need(anchors + rows and not {*anchors} & {*rows}, "the anchors and rows overlap, or both are empty")
        same_length(rows, s["coefficients"])
        need(all(sign(c) > 0 for c in s["coefficients"]), "a coefficient is not positive")
        candidate = self.candidate(self.flat(anchors + rows), anchors)
        flows = list(map(times, s["coefficients"], (candidate.residuals[i] for i in rows)))
        (balance,) = products([flows], columns([data.x[i] for i in rows], data.dim))
        need(not any(modulo(balance, data.spanned(anchors))), "the gradients do not balance")
        return data.spanned(anchors + rows), data.ratio_of(candidate.loss)

    def lower(self, directions: Matrix, nodes: list[Json], refutations: list[Json]) -> None:
        data = self.data
        same_length(data.x[0], *directions)
        for n, (u, children) in enumerate(nodes):
            known = u < len(directions) and all(i < len(data.x) and child < n for i, child in children)
            need(known, f"node {n} names an unknown direction or row, or a child that is not earlier")
        side = cache(lambda u, i: sign(dot(directions[u], data.x[i])))
        for n, r in enumerate(refutations):
            with place(f"refutation {n}"):
                need(r["tree"] < len(nodes), "the tree is unknown")
                need(len(r["anchors"]) <= min(self.budget, data.dim), "more anchors than the budget or d")
                candidate = self.candidate(self.flat(r["flat"]), r["anchors"])
                self.tree(candidate, nodes, r["tree"], side)
                self.refuted.add(candidate.situation())
        if compare(self.value, 1) > 0 and not (self.full_rank and self.budget < len(data.span)):
            self.walk(tuple(range(len(data.x))), len(data.span), min(self.budget, len(data.span)), set())

    def tree(self, candidate: Candidate, nodes: Json, top: int, side: Callable[[int, int], int]) -> None:
        ray_of, lines = candidate.rays(), {first for first, _ in candidate.quotient.rays.values()}
        rays, pending = set(ray_of.values()), [(top, frozenset[Ray](), frozenset[Ray]())]
        while pending:
            node, chosen, skipped = pending.pop()
            u, children = nodes[node]
            spend(8 + len(lines) * (4 + len(children)) // 4)
            need(not any(side(u, i) for i in candidate.anchors), f"node {node} is not 0 on an anchor")
            need(any(side(u, i) for i in lines), f"node {node} is 0 on the whole flat")
            against = {ray for ray in rays if side(u, ray[0]) == -ray[1]}
            need(not against & chosen, f"node {node} is against a chosen ray")
            due = against - skipped if len(candidate.anchors) + len(chosen) < self.budget else set()
            exact = len(children) == len(due) and {ray_of.get(i) for i, _ in children} == due
            need(exact, f"the children of node {node} are not the {len(due)} ray(s) due")
            for i, child in children:
                pending.append((child, chosen | {ray_of[i]}, skipped))
                skipped |= {ray_of[i]}

    def below(self, loss: Scalar) -> bool:
        return compare(self.data.ratio_of(loss), self.value) < 0

    def walk(self, rows: Rows, rank: int, dim: int, seen: set[Rows]) -> None:
        """Look at the flats of dimension `dim` in the flat of these rows, and at the flats inside them."""
        for flat in [rows] if dim == rank else map(self.flat, bases({i: self.data.x[i] for i in rows}, dim)):
            if flat and flat not in seen and self.below(self.loss(flat)):
                seen.add(flat)
                self.visit(self.candidate(flat, ()), dim)
                if not self.full_rank:
                    self.walk(flat, dim, dim - 1, seen)

    def visit(self, c: Candidate, dim: int) -> None:
        """Look at a candidate below the value, and at those that add later rows to its anchors."""
        if len(c.anchors) == dim or (dim < self.budget and c.situation() not in self.refuted):
            name = f"the flat of the rows {quoted(c.flat)} with the anchors {quoted(c.anchors)}"
            cause = "is feasible" if len(c.anchors) == dim else "is not refuted"
            raise Refused(f"{name} {cause}, and has the lower ratio {shown(self.data.ratio_of(c.loss))}")
        for row in c.quotient.rays:
            if row > max(c.anchors, default=-1) and self.below(c.loss_with(row)):
                self.visit(self.candidate(c.flat, (*c.anchors, row)), dim)


def optimum(data: Data, s: Json) -> Value:
    proof = Optimum(data, s)
    if "upper" in s:
        with place("upper"):
            proof.upper(s["upper"])
    with place("lower"):
        proof.lower(**s["lower"])
    return proof.value


# ---- The kinds of statement: the rule, the keys besides the name, the kind and the value, and what it says

Kinds = dict[str, tuple[Callable[[Any, Json], Value], str, str]]
ON_DATA: Kinds = {
    "rank": (lambda data, s: len(data.span), "", "the rank of the features is"),
    "minimizer": (lambda data, s: data.minimizer, "", "the minimiser of least norm is"),
    "residuals": (lambda data, s: data.residuals, "", "the residuals at the minimiser are"),
    "loss": (lambda data, s: data.least, "", "the least mean loss is"),
    "moment": (Data.moment, "rows? weights?", "the moment matrix of rows {rows}, weighted {weights}, is"),
    "output": (Data.output, "rows weights", "rows {rows}, weighted {weights}, have the output"),
    "ratio": (Data.ratio, "rows weights budget", "rows {rows}, weighted {weights}, have the ratio"),
    "held-out": (Data.held_out, "", "the residuals and the ratios with each row held out in turn are"),
    "energy": (Data.energy, "rows", "the energy of the flat of rows {rows} is"),
    "plane-energies": (Data.plane_energies, "entries", "all planes of positive circuits have the energies"),
    "anchor-costs": (Data.anchor_costs, "size entries", "all sets of {size} row(s) have the anchor costs"),
    "optimum": (optimum, "budget full_rank upper lower", "the least ratio over {all} of <= {budget} rows is"),
    "lower-bound": (optimum, "budget full_rank lower", "{all} of <= {budget} rows have a ratio of at least"),
}
ON_VECTORS: Kinds = {
    "circuits": (lambda v, s: v.circuits, "", "all positive circuits are"),
    "spanning-sets": (Vectors.spanning_sets, "", "all smallest positively spanning sets are"),
    "generated": (lambda v, s: sorted(v.combined(v.dim + 1)), "", "all strictly generated vectors are"),
    "extreme": (lambda v, s: sorted(v.nonzero.keys() - v.combined(2)), "", "all extreme vectors are"),
    "independent": (Vectors.independent, "size", "all independent sets of size {size} are"),
    "incidence": (Vectors.incidence, "", "the numbers of flats of positive circuits through each vector are"),
    "overlaps": (Vectors.overlaps, "", "the ranks of all pairs of overlapping positive circuits are"),
    "cover": (Vectors.cover, "", "the least number and dimension of covering flats of positive circuits are"),
}
PROGRAM = "goal variables objective constraints point multipliers"
ARITHMETIC: Kinds = {
    "formula": (lambda case, s: s["expression"], "expression", "{expression} equals"),
    "root": (root, "expression", "the only zero of {expression} in the interval is"),
    "harmonic": (harmonic, "d s", "the least sum of 1/r over partitions of {d} into {s} part(s) is"),
    "gamma": (gamma, "d k", "Gamma({d}, {k}) is"),
    "phi": (phi, "parts k", "Phi({parts}, {k}) is"),
    "phi-max": (phi_max, "d k", "the largest Phi(r, {k}) over partitions r of {d} is"),
    "allocation": (allocation, "parts k point mixture", "the best allocation to {parts} less {k} part(s) is"),
    "linear-program": (linear_program, PROGRAM, "{goal} {objective} on {variables} >= 0, {constraints} is"),
}
KINDS = ON_DATA | ON_VECTORS | ARITHMETIC


def statement(case: Case, item: Json) -> str:
    with place("kind"):
        kind = case.read(set(KINDS), item.get("kind"))
    rule, keys, sentence = KINDS[kind]
    keys += " vectors?" * (kind in ON_VECTORS) + " value" * ("entries" not in keys)
    need(case.data or kind not in ON_DATA, "the case has no data")
    s = case.read({key: KEYS[key.rstrip("?")] for key in f"name kind {keys}".split()}, item)
    subject = case.vectors(s.get("vectors")) if kind in ON_VECTORS else case.data if kind in ON_DATA else case
    value = rule(subject, s)
    agree(value, s["value"] if "value" in s else [[list(e["rows"]), e["value"]] for e in s["entries"]])
    value = value if "value" in s else [e["value"] for e in s["entries"]]
    case.bind(s["name"], None if kind == "lower-bound" else value)
    words = {"vectors": "the gradients", "rows": "(all)", "weights": "by their masses scaled to sum to 1"}
    words |= {key: plainly(item[key]) for key in item if key not in ("lower", "upper")}
    words["constraints"] = plainly([" <= ".join(pair) for pair in s.get("constraints", [])])
    words["all"] = "all full-rank selections" if s.get("full_rank") else "all selections"
    sentence = "{name}: " + "among {vectors}, " * (kind in ON_VECTORS) + sentence
    ending = ", which is attained" if "weights" in (s.get("upper") or {}) else ", as an infimum"
    return f"{sentence.format(**words)} {words.get('value') or words['entries']}{ending * ('upper' in s)}."


# ---- Claims

SIGNS = {"!=": (-1, 1), "<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1)}
WORDS = {"rounds": "rounds to", "truncates": "truncates to", "sets": "is, up to order,"}


def related(a: Value, relation: str, b: Value) -> bool:
    spend(2)
    if type(a) is not list:
        return type(b) is not list and (a == b if relation == "=" else compare(a, b) in SIGNS[relation])
    if not a:
        return relation == "=" and b == []
    others = b if type(b) is list else [b] * len(a)
    return len(a) == len(others) and all(related(p, relation, q) for p, q in zip(a, others, strict=True))


def approximates(a: Value, relation: str, printed: str) -> bool:
    need(re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", printed), "the printed value is not a plain decimal")
    places, side = power(10, len(printed.partition(".")[2])), -1 if printed[0] == "-" else 1
    excess = times(minus(times(side, scalar(a)), number(printed.lstrip("-"))), places)
    if relation == "rounds":
        return compare(excess, Fraction(-1, 2)) >= 0 and compare(excess, Fraction(1, 2)) <= 0
    return sign(excess) >= 0 and compare(excess, 1) < 0


def as_sets(a: Value) -> list[Any]:
    nested = all(type(b) is list for b in listed(a))
    sets = [listed(b) for b in (a if nested else [a])]
    need(all(type(i) is int for b in sets for i in b), "sets hold integers, or lists of integers")
    return sorted(map(sorted, sets)) if nested else sorted(a)


def claim(case: Case, item: Json) -> str | None:
    """What the claim proves, or None if the file marks it as failed."""
    c = case.read(CLAIM, item)
    if not c["holds"]:
        return None
    quantity, relation, printed = case.evaluate(c["quantity"]), c["relation"], case.evaluate(c["printed"])
    agree(quantity, case.read("value", c["computed"]))
    if relation == "sets":
        holds = as_sets(quantity) == as_sets(printed)
    elif relation in WORDS:
        holds = approximates(quantity, relation, c["printed"])
    else:
        holds = related(quantity, relation, printed)
    words = f"{plainly(c['quantity'])} {WORDS.get(relation, relation)} {plainly(c['printed'])}"
    need(holds, f"it is false that {words}: the quantity is {plainly(c['computed'])}")
    return f"claim {quoted(c['id'])}: {words}."


# ---- The file


def setting(case: Case, item: Json) -> str:
    """Bind the names that a case starts with, and say what it speaks of."""
    general = ("parameter" in item) + ("symbols" in item)
    need(general == (item["scope"] == "every-parameter"), "the scope does not fit the parameter or symbols")
    words = "for this case alone"
    if p := item.get("parameter"):
        low = INF if p["above"] == "-inf" else case.read("scalar", p["above"])
        high = INF if p["below"] == "inf" else case.read("scalar", p["below"])
        need(low is INF or compare(low, high) < 0, "the interval is empty")
        case.bind(p["name"], Function(variable("t"), 1, (low, high)))
        words = "for every {name} with {above} < {name} < {below}".format(**{k: plainly(p[k]) for k in p})
    if "data" in item:
        with place("data"):
            case.data = Data(case, case.read(DATA, item["data"]))
        for name in ("x", "y", "mass"):
            case.bind(name, getattr(case.data, name))
    if "symbols" in item:
        for name in listed(item["symbols"], 1):
            case.bind(name, variable(name))
        words = f"for all real {plainly(item['symbols'])} that make no divisor zero"
    data = ", ".join(f"{key} {plainly(rows[:200], 600)}" for key, rows in item.get("data", {}).items())
    return f"{words}, on the data of {len(case.data.x)} row(s) with {data}" if data else words


def check_case(item: Json, failed: list[str]) -> Iterator[str]:
    case = Case()
    item = case.read(CASE, item)
    need(item["statements"] + item["claims"], "there is no statement and no claim")
    yield f"In the case {quoted(item['label'])}, {setting(case, item)}:"
    for n, s in enumerate(item["statements"]):
        with place(f"statement {quoted(s.get('name', n))}"):
            yield f"  {statement(case, s)}"
    for n, c in enumerate(item["claims"]):
        with place(f"claim {quoted(c.get('id', n))}"):
            if sentence := claim(case, c):
                yield f"  {sentence}"
            else:
                failed.append(quoted(c["id"]))


def unique_keys(pairs: list[tuple[str, Json]]) -> Json:
    if len(item := dict(pairs)) < len(pairs):
        raise Refused(f"duplicate key {quoted(Counter(key for key, _ in pairs).most_common(1)[0][0])}")
    return item


def json_integer(numeral: str) -> int:
    need(re.fullmatch("-?[0-9]{1,100}", numeral), "a JSON number is not an integer of at most 100 digits")
    return int(numeral)


def check_file(raw: bytes) -> list[str]:
    METER.left, METER.price, METER.memory = min(MAX_WORK, BASE_WORK + WORK_PER_BYTE * len(raw)), 1, {}
    need(len(raw) <= MAX_BYTES and sum(map(raw.count, b",[{")) <= MAX_ITEMS, "past the limit on size")
    numbers: Any = dict.fromkeys(["parse_int", "parse_float", "parse_constant"], json_integer)
    proved, failed = list[str](), list[str]()
    try:
        cases = Case().read(FILE, json.loads(raw, object_pairs_hook=unique_keys, **numbers))["cases"]
        need(cases, "there is no case")
        for n, item in enumerate(cases):
            with place(f"case {quoted(item.get('label', n))}"):
                proved += check_case(item, failed)
    except (json.JSONDecodeError, UnicodeDecodeError) as error:
        raise Refused(f"the file is empty, cut off or not JSON: {error}") from None
    except (RecursionError, MemoryError) as error:
        raise Refused(f"past the limit on {'memory' if type(error) is MemoryError else 'nesting'}") from None
    if failed:
        raise ClaimsFailed(f"the file marks {len(failed)} claim(s) as failed: {', '.join(failed)}")
    return proved


def check_bytes(raw: bytes) -> list[str]:
    """Return what a certificate proves, in words, or raise Refused."""
    with ONE_FILE_AT_A_TIME:
        return check_file(raw)


CAVEATS = """Every statement and claim of an accepted file was re-checked: no kind is skipped.
Titles, labels, ids and places in a paper are not checked. Nothing here bounds F(d,n) from above."""


def report(path: str, quiet: bool) -> int:
    try:
        with open(path, "rb") as file:
            proved = check_bytes(b"".join(file.read(MAX_BYTES // 100 + 1) for _ in range(100)))
    except (OSError, MemoryError) as error:
        print(f"UNREAD {quoted(path, 4096)}: {getattr(error, 'strerror', 'out of memory')}")
        return 2
    except Refused as refusal:
        print(f"REFUSED {quoted(path, 4096)}: {refusal}")
        return 1
    print(f"ACCEPTED {quoted(path, 4096)}", *([] if quiet else proved), sep="\n  ")
    return 0


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    # Help exits 0, so a file named -h.json must not ask for it.
    parser = argparse.ArgumentParser(add_help=arguments in (["-h"], ["--help"]))
    parser.description = "Check certificates, and say in words what each one proves."
    parser.epilog = "Exit 0: all are accepted. 1: a file is refused. 2: bad usage, or a file cannot be read."
    parser.add_argument("files", metavar="FILE", nargs="+")
    parser.add_argument("--quiet", action="store_true", help="print only the verdict on each file")
    options = parser.parse_args(arguments)
    try:
        codes = [report(path, options.quiet) for path in options.files]
        ending = f"{CAVEATS}\n" * (0 in codes) + f"{codes.count(0)} of {len(codes)} file(s) accepted.\n"
        print("" if options.quiet else ending, end="", flush=True)
    except (OSError, KeyboardInterrupt):
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python complains as it flushes on exit
        return 2
    return max(codes)


if __name__ == "__main__":
    sys.exit(main())
