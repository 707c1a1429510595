"""Check riskratio certificates, version 1:  python3 -I -S certcheck.py [--quiet] FILE...

This file follows docs/certificate-format.md, which says why each rule is sound. It uses the standard
library alone. No float and no `assert` occurs in it, and it divides only through `Fraction` and `inverse`.
"""

from __future__ import annotations

import argparse
import json
import operator
import os
import re
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, cmp_to_key, lru_cache, partial, reduce
from itertools import accumulate, combinations, zip_longest
from math import comb, floor, isqrt, lcm, prod
from typing import Any

Json = Any  # unchecked input
Scalar = Any  # an int, a Fraction, a Surd, a Function or a Polynomial
Value = Any  # a scalar, INF, or a list of values
Vector = Sequence[Scalar]
Matrix = Sequence[Vector]
Span = list[tuple[int, Vector]]  # an echelon basis: each vector with its pivot, where it is 1
Rows = tuple[int, ...]
Ray = tuple[int, int]  # the first row on a line, and a side of that line
INF = "inf"

# ---- Refusals and limits

MAX_BYTES, MAX_ITEMS, MAX_EXPRESSION, MAX_NESTING = 128_000_000, 5_000_000, 4_000_000, 50
MAX_DIGITS, MAX_BITS, MAX_EXPONENT, MAX_DEGREE, MAX_TERMS = 250_000, 4_000_000, 250_000, 200, 65_536
MAX_ROOTS, MAX_DIMENSION, MAX_PARTITIONED, MAX_SUBSETS = 8, 200, 40, 1_000_000
BASE_WORK, WORK_PER_BYTE, MAX_WORK = 10_000_000, 30, 200_000_000
WORK_LEFT: ContextVar[list[int]] = ContextVar("WORK_LEFT")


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
    left = WORK_LEFT.get()
    left[0] -= steps
    if left[0] < 0:
        raise Refused("past the limit on work")


def counted(a: Scalar) -> Scalar:
    """Pay for a result by its length. A whole number always comes out as an int."""
    bits = 0
    if type(a) is int:
        bits = a.bit_length()
    elif type(a) is Fraction:
        p, q = a.as_integer_ratio()
        a, bits = p if q == 1 else a, p.bit_length() + q.bit_length()
    if bits > MAX_BITS:
        raise Refused("a result is past the limit on digits")
    spend(1 + (bits >> 8) + (bits >> 12) ** 2)
    return a


def subsets(count: int, size: int) -> Iterator[Rows]:
    few = size > count or comb(count, min(size, count - size, 20)) <= MAX_SUBSETS
    need(few, "past the limit on subsets")
    return combinations(range(count), min(size, count + 1))


def brief(item: Json, width: int = 160) -> str:
    """Text from a file as one quoted line of printable ASCII."""
    line = json.dumps(item)
    return line if len(line) <= width else f"{line[:width]}... (cut)"


# ---- Scalars and signs


class Irrational:
    """A scalar of one of the three sorts. Each has one normal form, so == is equality. None is rational."""

    def __radd__(self: Scalar, other: Scalar) -> Scalar:
        return self + other

    def __rmul__(self: Scalar, other: Scalar) -> Scalar:
        return self * other

    def __neg__(self: Scalar) -> Scalar:
        return self * -1

    def __sub__(self: Scalar, other: Scalar) -> Scalar:
        return self + -other

    def __rsub__(self: Scalar, other: Scalar) -> Scalar:
        return -self + other

    def matches(self, other: Scalar) -> bool:
        """Whether the other operand is of this sort. If not, it must be rational."""
        same = type(other) is type(self)
        need(same or is_rational(other), "an operation mixes square roots, the parameter and symbols")
        return same


Monomial = frozenset[Any]
ONE: Monomial = frozenset()


@dataclass(frozen=True)
class Terms(Irrational):
    """A sum of monomials with nonzero rational coefficients."""

    terms: dict[Monomial, Scalar]

    def __hash__(self) -> int:
        return hash(frozenset(self.terms.items()))

    def collect(self, terms: Iterable[tuple[Monomial, Scalar]]) -> Scalar:
        sums: dict[Monomial, Scalar] = {}
        for monomial, c in terms:
            sums[monomial] = counted(sums[monomial] + c if monomial in sums else c)
        sums = {monomial: c for monomial, c in sums.items() if c}
        return sums.get(ONE, 0) if sums.keys() <= {ONE} else type(self)(sums)

    def __add__(self, other: Scalar) -> Scalar:
        return self.collect(
            [*self.terms.items(), *(other.terms.items() if self.matches(other) else [(ONE, other)])]
        )

    def __mul__(self, other: Scalar) -> Scalar:
        if not self.matches(other):
            return self.collect((m, c * other) for m, c in self.terms.items())
        need(len(self.terms) * len(other.terms) <= MAX_TERMS, "past the limit on terms")
        return self.collect(
            other.times(m, n, a * b) for m, a in self.terms.items() for n, b in other.terms.items()
        )


class Surd(Terms):
    """A monomial is a set of the independent integers g, and stands for the product of their roots."""

    def times(self, m: Monomial, n: Monomial, c: Scalar) -> tuple[Monomial, Scalar]:
        return m ^ n, c * prod(m & n) if m & n else c

    def split(self) -> tuple[Scalar, Scalar, int]:
        """The a, b and g of a + b sqrt(g)."""
        g = max(frozenset().union(*self.terms))
        a = self.collect((m, c) for m, c in self.terms.items() if g not in m)
        return a, self.collect((m - {g}, c) for m, c in self.terms.items() if g in m), g

    def sign(self) -> int:
        a, b, g = self.split()
        first, second = sign(a), sign(b)
        return second if first != -second else first * sign(a * a - b * b * g)

    def inverse(self) -> Scalar:
        a, b, g = self.split()
        return (a - b * Surd({frozenset([g]): 1})) * inverse(counted(a * a - b * b * g))


def square_root(roots: list[int], a: Scalar) -> Scalar:
    need(rational(a) >= 0, "the square root of a negative number")
    for chosen in (s for size in range(len(roots) + 1) for s in combinations(roots, size)):
        square = counted(a.numerator * a.denominator * prod(chosen))
        if (root := isqrt(square)) ** 2 == square:
            factor = counted(Fraction(root, a.denominator * prod(chosen)))
            return Surd({frozenset(chosen): factor}) if chosen else factor
    need(len(roots) < MAX_ROOTS, "past the limit on independent square roots")
    roots.append(a.numerator * a.denominator)
    return square_root(roots, a)


class Polynomial(Terms):
    """A monomial is a set of pairs of a symbol and its nonzero exponent."""

    def times(self, m: Monomial, n: Monomial, c: Scalar) -> tuple[Monomial, Scalar]:
        spend(4 + len(m) + len(n))
        powers = dict(m)
        powers.update((name, powers.get(name, 0) + e) for name, e in n)
        need(sum(map(abs, powers.values())) <= MAX_DEGREE, "past the limit on degree")
        return frozenset((name, e) for name, e in powers.items() if e), c

    def sign(self) -> None:
        return None

    def inverse(self) -> Scalar:
        need(len(self.terms) == 1, "a divisor in the symbols is not a single term")
        return self.collect((frozenset((s, -e) for s, e in m), inverse(c)) for m, c in self.terms.items())


Poly = tuple[Scalar, ...]  # in the parameter: rational coefficients from the constant up, the last not 0


def plus(p: Poly, q: Poly, factor: Scalar = 1, shift: int = 0) -> Poly:
    """p + factor t^shift q."""
    spend(1 + (len(p) + shift) // 16)
    sums = [counted(a + factor * b) if b else a for a, b in zip_longest(p, (0,) * shift + q, fillvalue=0)]
    while sums and not sums[-1]:
        sums.pop()
    return tuple(sums)


def times(p: Poly, q: Poly) -> Poly:
    need(len(p) + len(q) - 2 <= MAX_DEGREE, "past the limit on degree")
    product: Poly = ()
    for shift, a in enumerate(p):
        product = plus(product, q, a, shift)
    return product


def divide(p: Poly, q: Poly) -> tuple[Poly, Poly]:
    quotient: Poly = ()
    while len(p) >= len(q):
        factor, shift = Fraction(p[-1], q[-1]), len(p) - len(q)
        quotient, p = plus(quotient, (1,), factor, shift), plus(p, q, -factor, shift)
    return quotient, p


def remainders(p: Poly, q: Poly) -> list[Poly]:
    """Sturm's chain, each remainder scaled by a positive number. It ends with the greatest common divisor."""
    chain = [p]
    while q:
        chain.append(plus((), q, inverse(abs(q[-1]))))
        q = plus((), divide(chain[-2], chain[-1])[1], -1)
    return chain


def derivative(p: Poly) -> Poly:
    return tuple(i * a for i, a in enumerate(p))[1:]


def value_at(p: Poly, point: Scalar) -> Scalar:
    return reduce(lambda value, a: counted(value * point + a), reversed(p), 0)


def sign_beside(p: Poly, end: Scalar | None, side: int) -> int:
    """The sign of p != 0 just above (side 1) or below (side -1) an end. None is an infinite end."""
    if end is None:
        return sign(p[-1]) * (-side if len(p) % 2 == 0 else 1)
    return sign(value_at(p, end)) or side * sign_beside(derivative(p), end, side)


@dataclass(frozen=True)
class Function(Irrational):
    """A quotient in lowest terms. The bottom is monic, and has no zero between the ends."""

    top: Poly
    bottom: Poly
    ends: tuple[Scalar | None, Scalar | None]

    def quotient(self, top: Poly, bottom: Poly, coprime: bool) -> Scalar:
        if not coprime and len(bottom) > 1:
            common = remainders(top, bottom)[-1]
            top, bottom = divide(top, common)[0], divide(bottom, common)[0]
        if bottom[-1] != 1:
            top, bottom = plus((), top, inverse(bottom[-1])), plus((), bottom, inverse(bottom[-1]))
        return Function(top, bottom, self.ends) if top and len(top + bottom) > 2 else sum(top)

    def __add__(self, other: Scalar) -> Scalar:
        if not self.matches(other):
            return self.quotient(plus(self.top, self.bottom, other), self.bottom, True)
        if self.bottom == other.bottom:
            return self.quotient(plus(self.top, other.top), self.bottom, False)
        top = plus(times(self.top, other.bottom), times(other.top, self.bottom))
        return self.quotient(top, times(self.bottom, other.bottom), False)

    def __mul__(self, other: Scalar) -> Scalar:
        if not self.matches(other):
            return self.quotient(plus((), self.top, other), self.bottom, True)
        return self.quotient(times(self.top, other.top), times(self.bottom, other.bottom), False)

    @cached_property
    def zeros(self) -> int:
        """Sturm's count of the distinct zeros strictly between the ends."""
        chain = remainders(self.top, derivative(self.top))
        low = [sign_beside(p, self.ends[0], 1) for p in chain]
        high = [sign_beside(p, self.ends[1], -1) for p in chain]
        return sum(map(operator.ne, low, low[1:])) - sum(map(operator.ne, high, high[1:]))

    def sign(self) -> int | None:
        return None if self.zeros else prod(sign_beside(p, self.ends[0], 1) for p in (self.top, self.bottom))

    def inverse(self) -> Scalar:
        need(self.sign(), "a divisor has a zero in the interval")
        return self.quotient(self.bottom, self.top, True)


def is_rational(a: Value) -> bool:
    return type(a) is int or type(a) is Fraction


def rational(a: Value) -> Scalar:
    need(is_rational(a), "a rational number is needed")
    return a


def scalar(a: Value) -> Scalar:
    need(a is not INF and type(a) is not list, "a finite scalar is needed, not a list or inf")
    return a


def sign_if_any(a: Scalar) -> int | None:
    found: int | None = (a.numerator > 0) - (a.numerator < 0) if is_rational(a) else a.sign()
    return found


def sign(a: Scalar) -> int:
    found = sign_if_any(a)
    if found is None:
        raise Refused(
            f"{show(a)} has no sign: it is not constant in the symbols, or has a zero in the interval"
        )
    return found


def compare(a: Value, b: Value) -> int:
    if a is INF or b is INF:
        return (a is INF) - (b is INF)
    return sign(counted(a - b))


def inverse(a: Scalar) -> Scalar:
    need(a, "a division by zero")
    return counted(Fraction(a.denominator, a.numerator)) if is_rational(a) else a.inverse()


def total(terms: Iterable[Scalar]) -> Scalar:
    return reduce(lambda a, b: counted(a + b), terms, 0)


def show(a: Value) -> str:
    """A computed value, for a refusal."""
    if isinstance(a, list):
        return f"a list of {len(a)}"
    if isinstance(a, Function):
        return "/".join(f"poly({', '.join(map(show, p))})" for p in (a.top, a.bottom))[:400]
    if isinstance(a, Surd):
        return " + ".join(f"{show(c)}*sqrt({show(prod(m))})" for m, c in a.terms.items())[:400]
    if isinstance(a, Polynomial):
        terms = ([show(c), *(f"{name}^{e}" for name, e in sorted(m))] for m, c in a.terms.items())
        return " + ".join(map("*".join, terms))[:400]
    return str(a) if a is INF or max(abs(a.numerator), a.denominator) < 10**80 else "(a long number)"


# ---- Linear algebra


def dot(u: Vector, v: Vector) -> Scalar:
    spend(1 + len(u) // 16)
    result = 0
    for a, b in zip(u, v, strict=True):
        if a and b:
            result = counted(result + a * b if result else a * b)
    return result


def apply(matrix: Matrix, v: Vector) -> list[Scalar]:
    return [dot(row, v) for row in matrix]


def scale(factor: Scalar, v: Vector) -> list[Scalar]:
    spend(1 + len(v) // 16)
    return [a and counted(factor * a) for a in v]


def add(u: Vector, factor: Scalar, v: Vector) -> Vector:
    """u + factor v."""
    spend(1 + len(u) // 16)
    return (
        [counted(a + factor * b if a else factor * b) if b else a for a, b in zip(u, v, strict=True)]
        if factor
        else u
    )


def mix(factors: Vector, vectors: Matrix, length: int) -> list[Scalar]:
    return [dot(factors, [v[j] for v in vectors]) for j in range(length)]


def pivot(v: Vector) -> int | None:
    """The first entry that has a sign other than 0, or None for the zero vector."""
    for j, a in enumerate(v):
        if a and sign_if_any(a):
            return j
    need(not any(v), "no entry of a vector has a sign, so it may be zero for some values")
    return None


def line(v: Vector) -> tuple[tuple[Scalar, ...], int]:
    """The multiple of v with 1 at its pivot, and the side of it on which v lies: 0 if v is zero."""
    j = pivot(v)
    return (tuple(v), 0) if j is None else (tuple(v if v[j] == 1 else scale(inverse(v[j]), v)), sign(v[j]))


def modulo(v: Vector, span: Span) -> Vector:
    for j, b in span:
        v = add(v, -v[j], b)
    return v


def span_of(vectors: Iterable[Vector]) -> Span:
    span: Span = []
    for v in vectors:
        v = modulo(v, span)
        if (j := pivot(v)) is not None:
            span.append((j, scale(inverse(v[j]), v)))
        if len(span) == len(v):
            break
    return span


def rows_in(span: Span, vectors: Matrix) -> Rows:
    return tuple(i for i, v in enumerate(vectors) if len(span) == len(v) or pivot(modulo(v, span)) is None)


def schur(matrix: Matrix) -> Matrix:
    """What is left of a matrix once its first row and column are eliminated."""
    factor = -inverse(matrix[0][0])
    return [add(row[1:], row[0] * factor, matrix[0][1:]) for row in matrix[1:]]


def solve_definite(matrix: Matrix, targets: Matrix) -> Matrix:
    """The solution for each target, by Gauss and Jordan. The matrix is positive definite."""
    rows: list[Vector] = [[*row, *(t[i] for t in targets)] for i, row in enumerate(matrix)]
    for k in range(len(rows)):
        unit = scale(inverse(rows[k][0]), rows[k][1:])
        rows = [unit if i == k else add(row[1:], -row[0], unit) for i, row in enumerate(rows)]
    return [[row[j] for row in rows] for j in range(len(targets))]


def adjugate(a: Matrix) -> tuple[Scalar, Matrix]:
    """The determinant and the adjugate, by Faddeev and LeVerrier: with no pivot, it needs no sign."""
    n = len(a)
    need(len(a[0]) == n, "the matrix is not square")
    spend(n**4 // 2)
    product: Matrix = [[0] * n] * n
    c = 1
    for k in range(1, n + 1):
        term = [
            [counted(c - p if i == j else -p) for j, p in enumerate(row)] for i, row in enumerate(product)
        ]
        product = [mix(row, term, n) for row in a]
        c = counted(total(product[i][i] for i in range(n)) * Fraction(1, k))
    return c, term


def gram(rows: Matrix, weights: Vector) -> Matrix:
    """The sum of a_i z_i z_i^T. Each column is cleared of denominators first, for speed."""
    units, columns = [], []
    for column in (weights, *zip(*rows, strict=True)):
        denominators = {a.denominator for a in column} if all(map(is_rational, column)) else {1}
        common = reduce(lambda a, b: int(counted(lcm(a, b))), denominators)
        units.append(inverse(common))
        columns.append(
            column if common == 1 else [counted(common // a.denominator * a.numerator) for a in column]
        )
    sums: list[list[Scalar]] = []
    for i in range(1, len(columns)):
        weighted = [a if p == 1 else counted(p * a) for p, a in zip(columns[0], columns[i], strict=True)]
        rest = [dot(weighted, column) * unit for column, unit in zip(columns[i:], units[i:], strict=True)]
        sums.append([row[i - 1] for row in sums] + scale(units[0] * units[i], rest))
    return sums


# ---- Shapes


def fields(item: Json, keys: str) -> Json:
    """An object with exactly these keys. A key that ends in ? may be absent."""
    need(type(item) is dict, "an object is needed")
    for key in item:
        if key not in keys.replace("?", "").split():
            raise Refused(f"unknown key {brief(key)}")
    for key in keys.split():
        need(key in item or key.endswith("?"), f'missing key "{key}"')
    return item


def listed(item: Json, least: int = 0, length: int | None = None) -> list[Any]:
    need(type(item) is list, "a list is needed")
    need(len(item) >= least, "a list is empty")
    need(length in (None, len(item)), f"a list has {len(item)} entries in place of {length}")
    return list(item)


def text(item: Json) -> str:
    need(type(item) is str, "a string is needed")
    return str(item)


def flag(item: Json) -> bool:
    need(type(item) is bool, "true or false is needed")
    return bool(item)


def integer(item: Json, what: str, least: int = 0, most: int | None = None) -> int:
    need(type(item) is int, f"{what} is not an integer")
    need(least <= item and (most is None or item <= most), f"{what} is out of range")
    return int(item)


def indices(item: Json, count: int, ordered: bool = True) -> Rows:
    rows = tuple(integer(i, "a row", 0, count - 1) for i in listed(item))
    need(len(set(rows)) == len(rows), "a row is repeated")
    need(not ordered or list(rows) == sorted(rows), "rows are not in increasing order")
    return rows


def matrix_of(value: Value) -> Matrix:
    width = len(listed(listed(value, 1)[0], 1))
    need(width <= MAX_DIMENSION, "past the limit on dimension")
    spend(len(value) * width)
    return [[scalar(a) for a in listed(row, length=width)] for row in value]


# ---- Expressions

NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
NUMBER = re.compile(r"([0-9]+)(?:\.([0-9]+))?(?:e([+-]?)([0-9]+))?")
TOKEN = re.compile(rf"[0-9]+(?:\.[0-9]+)?(?:e[+-]?[0-9]+)?|{NAME.pattern}|[^ ]")
DECIMAL = re.compile(r"-?[0-9]+(?:\.([0-9]+))?")
PLAIN = re.compile(r"(-?[0-9]{1,40})(?:\.([0-9]{1,40})|/([1-9][0-9]{0,40}))?")


def digits(numeral: str) -> int:
    """Python's int() refuses long numerals, so read those in halves."""
    need(len(numeral) <= MAX_DIGITS, "a number is past the limit on digits")
    half = len(numeral) // 2
    return int(
        numeral if half < 300 else counted(digits(numeral[:-half]) * 10**half + digits(numeral[-half:]))
    )


def power(a: Scalar, exponent: Scalar) -> Scalar:
    need(type(exponent) is int, "an exponent is not an integer")
    need(abs(exponent) <= MAX_EXPONENT, "past the limit on exponents")
    if exponent < 0:
        a, exponent = inverse(a), -exponent
    if is_rational(a):
        bits = a.numerator.bit_length() + a.denominator.bit_length() - 2
        need(bits * exponent <= MAX_BITS, "a power is past the limit on digits")
        return counted(a**exponent)
    half = power(a, exponent // 2) if exponent > 1 else 1
    return counted(half * half * (a if exponent % 2 else 1))


def entrywise(operation: Callable[..., Scalar], *operands: Value) -> Value:
    lengths = {len(a) for a in operands if type(a) is list}
    if not lengths:
        return counted(operation(*map(scalar, operands)))
    need(len(lengths) == 1, "two lists differ in length")
    spend(3 * max(lengths))
    return [
        entrywise(operation, *(a[i] if type(a) is list else a for a in operands)) for i in range(max(lengths))
    ]


def entry(a: Value, i: Value) -> Value:
    spend(1)
    need(type(a) is list, "only a list has entries")
    return [entry(a, j) for j in i] if type(i) is list else a[integer(i, "an index", 0, len(a) - 1)]


def comparable(a: Value, least: int = 0) -> list[Value]:
    spend(len(listed(a, least)))
    return [b if b is INF else scalar(b) for b in a]


def extremum(side: int, a: Value) -> Value:
    """The least (side -1) or greatest (side 1) entry. It alone needs a sign against all others."""
    best, *others = comparable(a, 1)
    for b in others:
        if (compare(b, best) if b is INF or best is INF else sign_if_any(counted(b - best))) == side:
            best = b
    need(all(compare(b, best) != side for b in a), "no entry is extreme on the whole interval")
    return best


def where(a: Value, b: Value) -> Value:
    (target,) = comparable([b])
    return [i for i, c in enumerate(comparable(a)) if compare(c, target) == 0]


def integers(a: Value, b: Value) -> Value:
    need(type(a) is int and type(b) is int, "the ends of a range are not integers")
    spend(max(0, b - a + 1) * (4 + a.bit_length() // 64))
    return list(range(a, b + 1))


def solve(a: Value, b: Value) -> Value:
    determinant, cofactors = adjugate(matrix_of(a))
    return scale(inverse(determinant), mix([scalar(c) for c in listed(b, length=len(a))], cofactors, len(a)))


OPERATORS: dict[str, Callable[[Scalar, Scalar], Scalar]]
OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": lambda a, b: a * inverse(b)}
FUNCTIONS: dict[str, tuple[int, Callable[..., Value]]] = {  # each takes the case's roots first
    "sqrt": (1, lambda roots, a: entrywise(partial(square_root, roots), a)),
    "floor": (1, lambda _, a: entrywise(lambda b: floor(rational(b)), a)),
    "range": (2, lambda _, a, b: integers(a, b)),
    "count": (1, lambda _, a: len(a if type(a) is list else listed(a))),
    "sum": (1, lambda _, a: reduce(partial(entrywise, operator.add), listed(a, 1), 0)),
    "min": (1, lambda _, a: extremum(-1, a)),
    "max": (1, lambda _, a: extremum(1, a)),
    "where": (2, lambda _, a, b: where(a, b)),
    "det": (1, lambda _, a: adjugate(matrix_of(a))[0]),
    "solve": (2, lambda _, a, b: solve(a, b)),
}


class Expression:
    """Evaluates as it reads, with one method for each line of the grammar."""

    def __init__(self, source: str, names: dict[str, Value], roots: list[int]) -> None:
        need(len(source) <= MAX_EXPRESSION, "past the limit on the length of an expression")
        self.tokens = ["", *reversed(TOKEN.findall(source))]
        self.names, self.roots, self.depth = names, roots, 0
        spend(2 * len(self.tokens))

    def take(self, *tokens: str) -> str:
        return str(self.tokens.pop()) if self.tokens[-1] in tokens else ""

    def expect(self, token: str) -> None:
        if self.tokens.pop() != token:
            raise Refused(f"bad syntax: {token or 'the end'} is expected")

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
        if token := self.take("+", "-"):
            value = entrywise(OPERATORS[token], 0, self.unary())
        else:
            value = self.postfix()
            value = entrywise(power, value, self.unary()) if self.take("^") else value
        self.depth -= 1
        return value

    def postfix(self) -> Value:
        value = self.atom()
        while self.take("["):
            value = entry(value, self.sum())
            self.expect("]")
        return value

    def sums(self, closing: str) -> list[Value]:
        values = [self.sum()]
        while self.take(","):
            values.append(self.sum())
        self.expect(closing)
        return values

    def atom(self) -> Value:
        token = self.tokens.pop()
        if token == "(":
            value = self.sum()
            self.expect(")")
            return value
        if token == "[":
            return [] if self.take("]") else self.sums("]")
        if number := NUMBER.fullmatch(token):
            whole, places, minus, exponent = number.groups("")
            shift = digits(exponent or "0") * (-1 if minus == "-" else 1) - len(places)
            return counted(digits(whole + places) * power(10, shift)) if shift else digits(whole + places)
        if token in FUNCTIONS:
            self.expect("(")
            (count, function), arguments = FUNCTIONS[token], self.sums(")")
            need(len(arguments) == count, f"{token} takes {count} argument(s)")
            return function(self.roots, *arguments)
        need(NAME.fullmatch(token), "bad syntax: a number, a name or a bracket is expected")
        need(token in self.names, f"unknown name {token[:80]}")
        return self.names[token]


# ---- Data


class Data:
    def __init__(self, case: Case, item: Json) -> None:
        fields(item, "rows masses? metric?")
        self.rows = matrix_of([case.scalars(row) for row in listed(item["rows"])])
        self.x, self.y = [list(row[:-1]) for row in self.rows], [row[-1] for row in self.rows]
        self.size, self.dim = len(self.x), len(self.x[0])
        need(self.dim, "there is no feature")
        self.mass = case.scalars(item["masses"], self.size) if "masses" in item else [1] * self.size
        need(all(sign(p) > 0 for p in self.mass), "a mass is not positive")
        self.unit = inverse(total(self.mass))
        self.metric: Matrix = []
        if "metric" in item:
            self.metric = [case.scalars(row, self.dim) for row in listed(item["metric"], length=self.dim)]
            need(
                self.metric == [list(c) for c in zip(*self.metric, strict=True)],
                "the metric is not symmetric",
            )
        rest: Matrix = self.metric
        while rest:
            need(sign(rest[0][0]) > 0, "the metric is not positive definite")
            rest = schur(rest)

    @cached_property
    def moments(self) -> Matrix:
        """H, bordered by the moments of the label."""
        return [scale(self.unit, row) for row in gram(self.rows, self.mass)]

    @cached_property
    def span(self) -> Span:
        return span_of(corner(self.moments))

    @cached_property
    def minimizer(self) -> Vector:
        return self.output(self.moments, self.span)

    @cached_property
    def residuals(self) -> Vector:
        return add(self.y, -1, apply(self.x, self.minimizer))

    @cached_property
    def least_loss(self) -> Scalar:
        return self.loss(self.minimizer)

    @cached_property
    def per_loss(self) -> Scalar:
        need(sign(self.least_loss), "the least loss is 0")
        return inverse(self.least_loss)

    def pulls(self, moments: Matrix, span: Span, targets: Matrix) -> Matrix:
        """For each target t, the w in M^-1 U with <b, Hw> = <b, t> for all b in M^-1 U."""
        square = corner(moments)
        if len(span) == self.dim:
            return solve_definite(square, targets)
        basis: Matrix = [b for _, b in span]
        basis = solve_definite(self.metric, basis) if self.metric else basis
        inner = [apply(basis, apply(square, b)) for b in basis]
        return [mix(c, basis, self.dim) for c in solve_definite(inner, [apply(basis, t) for t in targets])]

    def output(self, moments: Matrix, span: Span) -> Vector:
        return self.pulls(moments, span, [moments[-1][:-1]])[0]

    def loss(self, w: Vector) -> Scalar:
        return dot([*w, -1], apply(self.moments, [*w, -1]))

    def ratio(self, loss: Scalar) -> Value:
        return counted(loss * self.per_loss) if self.least_loss else INF if sign(loss) else 1

    def spanned(self, rows: Iterable[int]) -> Span:
        return span_of(self.x[i] for i in rows)

    def energy(self, rows: Rows) -> Scalar:
        return counted(
            total(self.mass[i] * power(self.residuals[i], 2) for i in rows) * self.unit * self.per_loss
        )


def corner(moments: Matrix) -> Matrix:
    return [row[:-1] for row in moments[:-1]]


class Case:
    """The names that a case has bound so far, and its data."""

    def __init__(self) -> None:
        self.names: dict[str, Value] = {}
        self.roots: list[int] = []
        self.dataset: Data | None = None
        self.configurations: dict[str | None, Vectors] = {}

    @property
    def data(self) -> Data:
        if self.dataset is None:
            raise Refused("the case has no data")
        return self.dataset

    def bind(self, name: Json, value: Value) -> None:
        need(NAME.fullmatch(text(name)), f"{brief(name)} is not a name")
        need(
            name not in self.names and name not in FUNCTIONS and name != INF,
            f"the name {brief(name)} is taken",
        )
        self.names[name] = value

    def evaluate(self, source: Json) -> Value:
        if plain := PLAIN.fullmatch(text(source)):
            whole, places, under = plain.groups("")
            return counted(
                Fraction(int(whole + places), int(under or 10 ** len(places)))
                if places or under
                else int(whole)
            )
        with place(f"in {brief(source[:200], 60)}"):
            expression = Expression(source, self.names, self.roots)
            value = expression.sum()
            expression.expect("")
        return value

    def value(self, item: Json, depth: int = 0) -> Value:
        need(depth <= MAX_NESTING, "past the limit on nesting")
        if type(item) is list:
            return [self.value(a, depth + 1) for a in item]
        return item if type(item) is int else self.evaluate(item)

    def scalars(self, item: Json, length: int | None = None) -> list[Scalar]:
        return [scalar(self.evaluate(a)) for a in listed(item, length=length)]

    def vectors(self, statement: Json) -> Vectors:
        source = text(statement["vectors"]) if "vectors" in statement else None
        if source not in self.configurations:
            if source is None:
                gradients = [scale(sign(r), x) for r, x in zip(self.data.residuals, self.data.x, strict=True)]
                self.configurations[source] = Vectors(gradients, len(self.data.span))
            else:
                vectors = matrix_of(self.evaluate(source))
                self.configurations[source] = Vectors(vectors, len(vectors[0]))
        return self.configurations[source]


def agree(computed: Value, stated: Value, at: str = "") -> None:
    spend(1)
    if type(computed) is list and type(stated) is list and len(computed) == len(stated):
        for i, pair in enumerate(zip(computed, stated, strict=True)):
            agree(*pair, f"{at}[{i}]")
    elif type(computed) is list or computed != stated:
        raise Refused(f"the value{at} is {show(computed)}, but the file says {show(stated)}")


# ---- Statements on a dataset


def selection(case: Case, item: Json) -> tuple[Matrix, Span]:
    """The moments of a selection, and the span of its features of positive weight."""
    rows = indices(item["rows"], case.data.size, ordered=False)
    weights = case.scalars(item["weights"], len(rows))
    need(all(sign(a) >= 0 for a in weights), "a weight is negative")
    need(any(weights), "no weight is positive")
    span = case.data.spanned(i for i, a in zip(rows, weights, strict=True) if a)
    return gram([case.data.rows[i] for i in rows], weights), span


def moment(case: Case, s: Json) -> Value:
    need(("rows" in s) == ("weights" in s), "rows and weights come together")
    return corner(selection(case, s)[0] if "rows" in s else case.data.moments)


def ratio(case: Case, s: Json) -> Value:
    need(len(listed(s["rows"])) <= integer(s["budget"], "the budget", 1), "more rows than the budget")
    return case.data.ratio(case.data.loss(case.data.output(*selection(case, s))))


def held_out(case: Case, s: Json) -> Value:
    data, residuals, ratios = case.data, [], []
    need(data.size > 1, "no row is left when the only one is held out")
    for z, p in zip(data.rows, data.mass, strict=True):
        rest = [add(row, a and -p * data.unit * a, z) for row, a in zip(data.moments, z, strict=True)]
        w = data.output(rest, span_of(corner(rest)))
        residuals.append(counted(z[-1] - dot(w, z[:-1])))
        ratios.append(data.ratio(data.loss(w)))
    return [residuals, ratios]


def energy(case: Case, s: Json) -> Value:
    return case.data.energy(rows_in(case.data.spanned(indices(s["rows"], case.data.size)), case.data.x))


def entries(case: Case, s: Json, computed: Iterable[tuple[Rows, Value]]) -> Value:
    values = []
    for found, item in zip_longest(computed, listed(s["entries"])):
        need(found, "there is an entry too many")
        with place(f"the entry for the rows {list(found[0])}"):
            need(
                item is not None and indices(fields(item, "rows value")["rows"], case.data.size) == found[0],
                "it is missing",
            )
            agree(found[1], case.evaluate(item["value"]))
        values.append(found[1])
    return values


def plane_energies(case: Case, s: Json) -> Value:
    data, _ = case.data, case.data.per_loss  # refused if L* = 0, even with no plane
    triples = [c for c, signs in case.vectors(s).circuits(3) if signs == (1, 1, 1)]
    planes = {rows_in(data.spanned(c), data.x) for c in triples}
    return entries(
        case, s, sorted((tuple(i for i in p if pivot(data.x[i]) is not None), data.energy(p)) for p in planes)
    )


def anchor_costs(case: Case, s: Json) -> Value:
    """With K the inverse of H, fitting S adds r_S^T (x_S K x_S^T)^-1 r_S to the loss."""
    data, per_loss = case.data, case.data.per_loss
    sets = subsets(data.size, integer(s["size"], "the size", 1))
    pulls = data.pulls(data.moments, data.span, data.x)
    inner = cache(lambda i, j: dot(pulls[i], data.x[j]))

    def cost(rows: Rows) -> Value:
        spend(len(rows) ** 2)
        rest: Matrix = [[*(inner(i, j) for j in rows), data.residuals[i]] for i in rows]
        rest = [*rest, [*(data.residuals[i] for i in rows), 0]]
        for _ in rows:
            if sign(rest[0][0]):
                rest = schur(rest)
            elif sign(rest[0][-1]):  # the earlier rows fix this residual, and not at 0
                return INF
            else:
                rest = [row[1:] for row in rest[1:]]
        return counted(-rest[0][0] * per_loss)

    return entries(case, s, ((rows, cost(rows)) for rows in sets))


# ---- Statements on vectors


class Vectors:
    def __init__(self, vectors: Matrix, dim: int) -> None:
        """Only directions matter here, so each vector is scaled by a positive number."""
        self.vectors, self.dim = [scale(side, v) for v, side in map(line, vectors)], dim
        self.nonzero = [i for i, v in enumerate(self.vectors) if any(v)]

    def rank(self, rows: Iterable[int]) -> int:
        return len(span_of(self.vectors[i] for i in rows))

    def circuits(self, largest: int) -> Iterator[tuple[Rows, Rows]]:
        """Each circuit of at most `largest` vectors, with the signs of its dependence, the last being 1."""
        length = len(self.vectors[0])

        def extend(chosen: Rows, rest: list[tuple[int, Vector]]) -> Iterator[tuple[Rows, Rows]]:
            # A later vector is kept modulo the chosen ones, followed by the multiples of them added to it.
            free = []
            for i, v in rest:
                if (j := pivot(v[:length])) is not None:
                    free.append((i, j, v))
                elif all(v[length:]):
                    yield (*chosen, i), (*map(sign, v[length:]), 1)
            for k, (i, j, v) in enumerate(free[:-1] if len(chosen) + 1 < largest else []):
                span: Span = [(j, scale(inverse(v[j]), [*v, 1]))]
                yield from extend((*chosen, i), [(n, modulo([*u, 0], span)) for n, _, u in free[k + 1 :]])

        subsets(len(self.nonzero), min(largest - 1, self.rank(self.nonzero)))  # refuses a hopeless search
        return extend((), [(i, self.vectors[i]) for i in self.nonzero])

    @cached_property
    def signed(self) -> list[tuple[Rows, Rows]]:
        return sorted(self.circuits(self.dim + 1))

    @cached_property
    def positive(self) -> list[Rows]:
        return [c for c, signs in self.signed if -1 not in signs]

    @cached_property
    def flats(self) -> dict[frozenset[int], int]:
        """The flats of the positive circuits, each as the vectors that it holds, with its dimension."""
        spans = (span_of(self.vectors[i] for i in c) for c in self.positive)
        return {frozenset(rows_in(span, self.vectors)): len(span) for span in spans}

    def combinations(self, least: int) -> set[int]:
        """The vectors that are alone in their sign in a circuit of at least `least` members."""
        spend(len(self.signed))
        large = ((c, signs) for c, signs in self.signed if len(c) >= least)
        return {c[signs.index(side)] for c, signs in large for side in (1, -1) if signs.count(side) == 1}


def spanning_sets(v: Vectors, s: Json) -> Value:
    if v.rank({i for c in v.positive for i in c}) < v.dim:
        return []
    unions: set[frozenset[int]] = {frozenset()}
    while True:
        size = min(map(len, unions))
        smallest = sorted(sorted(u) for u in unions if len(u) == size)
        if spanning := [u for u in smallest if v.rank(u) == v.dim]:
            return spanning
        spend(len(smallest) * len(v.positive) * (4 + size))
        unions = {
            u
            for u in unions.union(frozenset([*u, *c]) for u in smallest for c in v.positive)
            if len(u) > size
        }


def independent(v: Vectors, s: Json) -> Value:
    return [
        list(c) for c in subsets(len(v.vectors), integer(s["size"], "the size", 1)) if v.rank(c) == len(c)
    ]


def incidence(v: Vectors, s: Json) -> Value:
    return [total(int(i in flat) for flat in v.flats) for i in range(len(v.vectors))]


def overlaps(v: Vectors, s: Json) -> Value:
    spend(len(v.positive) ** 2 // 2)
    return [v.rank(sorted({*a, *b})) for a, b in combinations(v.positive, 2) if set(a) & set(b)]


def cover(v: Vectors, s: Json) -> Value:
    if set(v.nonzero).difference(*v.flats):
        return [INF, INF]

    @cache
    def least(left: frozenset[int]) -> tuple[int, int]:
        if not left:
            return 0, 0
        spend(len(v.flats) * (1 + len(left) // 4))
        options = [(least(left - flat), dim) for flat, dim in v.flats.items() if min(left) in flat]
        return min(rest[0] + 1 for rest, _ in options), min(rest[1] + dim for rest, dim in options)

    return list(least(frozenset(v.nonzero)))


# ---- Arithmetic


def root(case: Case, s: Json) -> Value:
    function, value = case.evaluate(s["expression"]), scalar(case.value(s["value"]))
    need(type(function) is Function, "the expression does not depend on the parameter")
    need(function.zeros == 1, f"the function has {function.zeros} zeros in the interval")
    need(type(value) is not Function, "the value depends on the parameter")
    for end, side in zip(function.ends, (1, -1), strict=True):
        need(end is None or compare(value, end) == side, "the value is outside the interval")
    need(value_at(function.top, value) == 0, "the value is not a zero")
    return value


def partitions(d: int, count: int, largest: int) -> Iterator[Rows]:
    """The partitions of d into `count` parts, none above `largest`."""
    if count == 0:
        yield ()
        return
    for first in range(-(-d // count), min(largest, d - count + 1) + 1):
        yield from ((first, *rest) for rest in partitions(d - first, count - 1, first))


def partitioned(s: Json, key: str, least: int) -> tuple[int, int]:
    d = integer(s["d"], "d", 1)
    need(d <= MAX_PARTITIONED, "d is past the limit on partitions")
    return d, integer(s[key], key, least, d - 1 + least)


def harmonic(d: int, count: int) -> Scalar:
    common = lcm(*range(1, d + 1))
    return counted(Fraction(min(total(common // r for r in p) for p in partitions(d, count, d)), common))


def gamma(d: int, k: int) -> Scalar:
    return max(counted(Fraction(count - k, harmonic(d, count))) for count in range(k + 1, d + 1))


def phi(parts: Sequence[int], k: int) -> Scalar:
    """Among the sets J of one size, the largest parts give the least sum of 1/r_j."""
    common = reduce(lambda a, b: int(counted(lcm(a, b))), parts)
    sums = accumulate(common // r for r in sorted(parts, reverse=True))
    return max(counted(Fraction((size - k) * common, t)) for size, t in enumerate(sums, 1) if size > k)


def phi_max(d: int, k: int) -> Scalar:
    return max(phi(parts, k) for count in range(k + 1, d + 1) for parts in partitions(d, count, d))


def parts_of(s: Json) -> tuple[list[int], int]:
    parts = [integer(r, "a part", 1) for r in listed(s["parts"], 1)]
    return parts, integer(s["k"], "k", 0, len(parts) - 1)


def allocation(case: Case, s: Json) -> Value:
    parts, k = parts_of(s)
    point, shares = case.scalars(s["point"], len(parts)), [inverse(r) for r in parts]
    need(
        all(sign(a) >= 0 for a in point) and compare(dot(point, shares), 1) <= 0, "the point is not feasible"
    )
    value = total(sorted(point, key=cmp_to_key(compare))[: len(parts) - k])
    sets = [set(indices(fields(item, "rows value")["rows"], len(parts))) for item in listed(s["mixture"])]
    weights = case.scalars([item["value"] for item in s["mixture"]])
    need(all(len(chosen) == k for chosen in sets), "a set of the mixture does not have k parts")
    need(all(sign(y) >= 0 for y in weights) and total(weights) == 1, "the mixture is not a distribution")
    for j, share in enumerate(shares):
        outside = dot(weights, [int(j not in chosen) for chosen in sets])
        need(compare(outside, value * share) <= 0, f"the mixture does not bound part {j}")
    return value


def symbol(name: Json) -> Polynomial:
    return Polynomial({frozenset([(text(name), 1)]): 1})


def linear_program(case: Case, s: Json) -> Value:
    need(s["goal"] in ("max", "min"), "the goal is neither max nor min")
    side, variables = 1 if s["goal"] == "max" else -1, listed(s["variables"])
    pairs = [listed(pair, length=2) for pair in listed(s["constraints"])]
    point = [1, *map(rational, case.scalars(s["point"], len(variables)))]
    multipliers = [rational(y) for y in case.scalars(s["multipliers"], len(pairs))]
    for name in variables:
        case.bind(name, symbol(name))
    monomials = [ONE, *(frozenset([(name, 1)]) for name in variables)]

    def form(source: Json) -> Vector:
        a = case.evaluate(source)
        terms = a.terms if type(a) is Polynomial else {ONE: rational(a)}
        need(terms.keys() <= set(monomials), "an expression is not linear in the variables")
        spend(len(monomials))
        return [terms.get(m, 0) for m in monomials]

    objective, slacks = form(s["objective"]), [add(form(b), -1, form(a)) for a, b in pairs]
    for name in variables:
        del case.names[name]
    need(min(point + apply(slacks, point)) >= 0, "the point is not feasible")
    need(all(y >= 0 for y in multipliers), "a multiplier is negative")
    value = dot(objective, point)
    bound = add(mix(multipliers, slacks, len(point)), side, [objective[0] - value, *objective[1:]])
    need(max(bound) <= 0, "the multipliers do not bound the objective")
    return value


# ---- The optimum


class Quotient:
    """What the candidates with one flat U and one span of anchors share.

    `pulls` holds each row of U outside that span. Its pull is the way in which w moves, at least cost, to
    change that row's residual. It is linear in x_i, and is zero exactly on the span of the anchors.
    """

    def __init__(self, x: Matrix, pulls: dict[int, Vector], known: dict[frozenset[int], Quotient]) -> None:
        self.x, self.known = x, known
        self.pulls = {i: p for i, p in pulls.items() if any(p)}
        self.cost = {i: inverse(dot(p, x[i])) for i, p in self.pulls.items()}
        self.steps: dict[int, tuple[dict[int, Scalar], Quotient]] = {}
        self.rays: dict[int, Ray] = {}  # the ray of each feature
        firsts: dict[Vector, Ray] = {}
        for i, p in self.pulls.items():
            direction, side = line(p)
            first, first_side = firsts.setdefault(direction, (i, side))
            self.rays[i] = first, side * first_side

    def anchor(self, row: int) -> tuple[dict[int, Scalar], Quotient]:
        """The share of this row's residual that each row loses when it is anchored, and the next quotient."""
        if row not in self.steps:
            pull = scale(self.cost[row], self.pulls[row])
            shares = {i: dot(pull, self.x[i]) for i in self.pulls}
            left = frozenset(i for i, ray in self.rays.items() if ray[0] != self.rays[row][0])
            if left not in self.known:
                pulls = {i: add(self.pulls[i], -shares[i], self.pulls[row]) for i in sorted(left)}
                self.known[left] = Quotient(self.x, pulls, self.known)
            self.steps[row] = shares, self.known[left]
        return self.steps[row]


@dataclass(frozen=True)
class Candidate:
    anchors: Rows
    loss: Scalar
    residuals: dict[int, Scalar]  # of the rows of U outside the span of the anchors
    quotient: Quotient

    def loss_with(self, row: int) -> Scalar:
        return counted(
            self.loss + counted(self.residuals[row] * self.residuals[row]) * self.quotient.cost[row]
        )

    def anchor(self, row: int) -> Candidate:
        need(row in self.residuals, "an anchor is outside the flat, or depends on the other anchors")
        (shares, quotient), r = self.quotient.anchor(row), self.residuals
        moved = add([r[i] for i in quotient.pulls], -r[row], [shares[i] for i in quotient.pulls])
        return Candidate(
            (*self.anchors, row), self.loss_with(row), dict(zip(quotient.pulls, moved, strict=True)), quotient
        )

    def rays(self) -> dict[int, Ray]:
        spend(len(self.residuals))
        features = self.quotient.rays
        return {i: (features[i][0], features[i][1] * sign(r)) for i, r in self.residuals.items() if r}

    def situation(self) -> tuple[Quotient, frozenset[Ray]]:
        return self.quotient, frozenset(self.rays().values())


class Flat:
    def __init__(self, data: Data, span: Span, rows: Rows) -> None:
        self.data, self.span, self.rows = data, span, rows
        self.point = data.output(data.moments, span)
        self.loss = counted(data.moments[-1][-1] - dot(self.point, data.moments[-1][:-1]))
        self.candidate = lru_cache(10_000)(self.anchored)

    def anchored(self, anchors: Rows) -> Candidate:
        if anchors:
            return self.candidate(anchors[:-1]).anchor(anchors[-1])
        data = self.data
        pulls = data.pulls(data.moments, self.span, [data.x[i] for i in self.rows])
        quotient = Quotient(data.x, dict(zip(self.rows, pulls, strict=True)), {})
        residuals = {i: counted(data.y[i] - dot(self.point, data.x[i])) for i in quotient.pulls}
        return Candidate((), self.loss, residuals, quotient)


def flat_bases(lines: dict[Vector, int], dim: int, after: int = -1) -> Iterator[Rows]:
    """The lexicographically first basis of each flat of this dimension. A line maps to its first row."""
    if dim == 0:
        yield ()
        return
    later = [(v, i) for v, i in lines.items() if i > after]
    for v, i in later[: max(0, len(later) - dim + 1)]:
        j, rest = v.index(1), dict[Vector, int]()
        for u, row in lines.items() if dim > 1 else []:
            if row != i:
                rest.setdefault(line(add(u, -u[j], v))[0] if u[j] else u, row)
        spend(len(rest))
        yield from ((i, *others) for others in flat_bases(rest, dim - 1, i))


class Optimum:
    """The two directions of a statement on the infimum."""

    def __init__(self, case: Case, s: Json) -> None:
        self.case, self.data, self.budget = case, case.data, integer(s["budget"], "the budget", 1)
        self.full_rank, (self.value,) = flag(s["full_rank"]), comparable([case.value(s["value"])])
        self.flats: dict[Rows, Flat] = {}
        self.refuted: set[tuple[Quotient, frozenset[Ray]]] = set()

    def flat(self, spanning: Iterable[int]) -> Flat:
        span = self.data.spanned(spanning)
        rows = rows_in(span, self.data.x)
        spend(len(rows))
        if rows not in self.flats:
            self.flats[rows] = Flat(self.data, span, rows)
        return self.flats[rows]

    def upper(self, item: Json) -> None:
        data = self.data
        if item is None:
            need(self.value is INF, "a finite value has no witness")
            return
        if type(item) is dict and "anchors" in item:
            count, span, loss = self.limit(fields(item, "anchors rows coefficients"))
        else:
            moments, span = selection(self.case, fields(item, "rows weights"))
            count, loss = len(item["rows"]), data.loss(data.output(moments, span))
        need(count <= self.budget, "more rows than the budget")
        need(not self.full_rank or len(span) == len(data.span), "the rows do not span the largest flat")
        agree(data.ratio(loss), self.value)

    def limit(self, item: Json) -> tuple[int, Span, Scalar]:
        data = self.data
        anchors, rows = indices(item["anchors"], data.size), indices(item["rows"], data.size)
        need(
            anchors + rows and not set(anchors) & set(rows),
            "the anchors and the rows overlap, or are both empty",
        )
        coefficients = self.case.scalars(item["coefficients"], len(rows))
        need(all(sign(c) > 0 for c in coefficients), "a coefficient is not positive")
        flat = self.flat(anchors + rows)
        candidate = reduce(Candidate.anchor, anchors, flat.candidate(()))
        # A row within the span of the anchors adds nothing modulo that span.
        flows = [c * candidate.residuals.get(i, 0) for i, c in zip(rows, coefficients, strict=True)]
        balance = modulo(mix(flows, [data.x[i] for i in rows], data.dim), data.spanned(anchors))
        need(not any(balance), "the gradients do not balance modulo the anchors")
        return len(anchors + rows), flat.span, candidate.loss

    def lower(self, item: Json) -> None:
        data, nodes = self.data, list[tuple[int, list[tuple[int, int]]]]()
        directions = [
            self.case.scalars(u, data.dim)
            for u in listed(fields(item, "directions nodes refutations")["directions"])
        ]
        for node in listed(item["nodes"]):
            direction, children = listed(node, length=2)
            pairs = [listed(child, length=2) for child in listed(children)]
            edges = [
                (integer(i, "a row", 0, data.size - 1), integer(n, "a child", 0, len(nodes) - 1))
                for i, n in pairs
            ]
            nodes.append((integer(direction, "a direction", 0, len(directions) - 1), edges))
        side, flat = cache(lambda u, i: sign(dot(directions[u], data.x[i]))), cache(self.flat)
        for number, refutation in enumerate(listed(item["refutations"])):
            with place(f"refutation {number}"):
                anchors = indices(fields(refutation, "flat anchors tree")["anchors"], data.size)
                need(
                    len(anchors) <= min(self.budget, data.dim),
                    "more anchors than the budget or the dimension",
                )
                candidate = flat(indices(refutation["flat"], data.size)).candidate(anchors)
                self.tree(candidate, nodes, integer(refutation["tree"], "the tree", 0, len(nodes) - 1), side)
                self.refuted.add(candidate.situation())
        if compare(self.value, 1) > 0 and not (self.full_rank and self.budget < len(data.span)):
            self.walk(range(data.size), min(self.budget, len(data.span)), set())

    def tree(self, candidate: Candidate, nodes: list[Any], top: int, side: Callable[[int, int], int]) -> None:
        ray_of, lines = candidate.rays(), {first for first, _ in candidate.quotient.rays.values()}
        rays = set(ray_of.values())
        pending = [(top, frozenset[Ray](), frozenset[Ray]())]
        while pending:
            node, chosen, skipped = pending.pop()
            u, children = nodes[node]
            spend(4 + len(lines) + len(children) * len(rays) // 8)
            need(
                not any(side(u, i) for i in candidate.anchors),
                f"node {node}: the direction is not 0 on an anchor",
            )
            need(any(side(u, i) for i in lines), f"node {node}: the direction is 0 on the flat")
            against = {ray for ray in rays if side(u, ray[0]) * ray[1] < 0}
            need(not against & chosen, f"node {node}: the direction is against a chosen ray")
            due = against - skipped if len(candidate.anchors) + len(chosen) < self.budget else set()
            exact = len(children) == len(due) and {ray_of.get(i) for i, _ in children} == due
            need(exact, f"node {node}: the children are not the {len(due)} ray(s) due")
            for i, child in children:
                pending.append((child, chosen | {ray_of[i]}, skipped))
                skipped |= {ray_of[i]}

    def below(self, loss: Scalar) -> bool:
        return compare(self.data.ratio(loss), self.value) < 0

    def walk(self, rows: Collection[int], dim: int, seen: set[Flat]) -> None:
        """Look at the flats of this dimension that these rows span, and at the flats inside them."""
        lines: dict[Vector, int] = {}
        for i in rows:
            if any(self.data.x[i]):
                lines.setdefault(line(self.data.x[i])[0], i)
        spend(len(rows))
        for basis in [rows] if dim == len(self.data.span) else flat_bases(lines, dim):
            flat = self.flat(basis)
            if flat not in seen and flat.rows and self.below(flat.loss):
                seen.add(flat)
                self.visit(flat, ())
                if not self.full_rank:
                    self.walk(flat.rows, dim - 1, seen)

    def visit(self, flat: Flat, anchors: Rows) -> None:
        """Look at a candidate below the value, and at those that add later anchors to it."""
        candidate, dim = flat.candidate(anchors), len(flat.span)
        if len(anchors) == dim or (dim < self.budget and candidate.situation() not in self.refuted):
            cause = "is feasible" if len(anchors) == dim else "is not refuted"
            name = f"the flat of the rows {brief(flat.rows)} with the anchors {list(anchors)}"
            raise Refused(f"{name} {cause}, and has the lower ratio {show(self.data.ratio(candidate.loss))}")
        for row in candidate.residuals:
            if row > max(anchors, default=-1) and self.below(candidate.loss_with(row)):
                self.visit(flat, (*anchors, row))


def optimum(case: Case, s: Json) -> Value:
    proof = Optimum(case, s)
    if "upper" in s:
        with place("upper"):
            proof.upper(s["upper"])
    with place("lower"):
        proof.lower(s["lower"])
    return proof.value


# ---- Statements: for each kind its keys, its rule, and what it says


def on_vectors(rule: Callable[[Vectors, Json], Value]) -> Callable[[Case, Json], Value]:
    return lambda case, s: rule(case.vectors(s), s)


# fmt: off
KINDS: dict[str, tuple[str, Callable[[Case, Json], Value], str]] = {
    "rank": ("value", lambda c, s: len(c.data.span), "the rank of the features is"),
    "minimizer": ("value", lambda c, s: c.data.minimizer, "the minimiser of least norm is"),
    "residuals": ("value", lambda c, s: c.data.residuals, "the residuals at the minimiser are"),
    "loss": ("value", lambda c, s: c.data.least_loss, "the least mean loss is"),
    "moment": ("rows? weights? value", moment, "the moment matrix of {selection} is"),
    "output": ("rows weights value", lambda c, s: c.data.output(*selection(c, s)), "{selection} output"),
    "ratio": ("rows weights budget value", ratio, "{selection}, within the budget {budget}, have the ratio"),
    "held-out": ("value", held_out, "the residual and the ratio with each row held out are"),
    "energy": ("rows value", energy, "the energy of the flat of the rows {rows} is"),
    "plane-energies": ("entries", plane_energies, "all planes of positive circuits, with energies, are"),
    "anchor-costs": ("size entries", anchor_costs, "the anchor costs of all sets of {size} row(s) are"),
    "circuits": ("vectors? value", lambda c, s: list(map(list, c.vectors(s).positive)),
                 "all positive circuits of {vectors} are"),
    "spanning-sets": ("vectors? value", on_vectors(spanning_sets),
                      "all smallest positively spanning sets of {vectors} are"),
    "generated": ("vectors? value", on_vectors(lambda v, s: sorted(v.combinations(v.dim + 1))),
                  "all strictly generated members of {vectors} are"),
    "extreme": ("vectors? value", on_vectors(lambda v, s: sorted(set(v.nonzero) - v.combinations(2))),
                "all extreme members of {vectors} are"),
    "independent": ("vectors? size value", on_vectors(independent),
                    "all independent sets of {size} of {vectors} are"),
    "incidence": ("vectors? value", on_vectors(incidence),
                  "the numbers of positive circuit flats through each of {vectors} are"),
    "overlaps": ("vectors? value", on_vectors(overlaps),
                 "the ranks of all pairs of overlapping positive circuits of {vectors} are"),
    "cover": ("vectors? value", on_vectors(cover),
              "the least number and total dimension of positive circuit flats that cover {vectors} are"),
    "formula": ("expression value", lambda c, s: c.evaluate(s["expression"]), "{expression} equals"),
    "root": ("expression value", root, "the only zero of {expression} in the interval is"),
    "harmonic": ("d s value", lambda c, s: harmonic(*partitioned(s, "s", 1)),
                 "the least sum of 1/r over partitions of {d} into {s} part(s) is"),
    "gamma": ("d k value", lambda c, s: gamma(*partitioned(s, "k", 0)), "Gamma({d}, {k}) is"),
    "phi": ("parts k value", lambda c, s: phi(*parts_of(s)), "Phi({parts}, {k}) is"),
    "phi-max": ("d k value", lambda c, s: phi_max(*partitioned(s, "k", 0)),
                "the largest Phi(r, {k}) over partitions r of {d} is"),
    "allocation": ("parts k point mixture value", allocation,
                   "the best allocation to the parts {parts}, less its {k} largest share(s), is"),
    "linear-program": ("goal variables objective constraints point multipliers value", linear_program,
                       "the {goal} of {objective} over {variables} >= 0, with a <= b in {constraints}, is"),
    "optimum": ("budget full_rank upper lower value", optimum,
                "the infimum of the ratio over all {spanning}selections of at most {budget} row(s) is{met}"),
    "lower-bound": ("budget full_rank lower value", optimum,
                    "every {spanning}selection of at most {budget} row(s) has a ratio of at least"),
}
# fmt: on


def statement(case: Case, s: Json) -> str:
    need(type(s) is dict and type(s.get("kind")) is str, "a statement needs a kind")
    need(s["kind"] in KINDS, f"unknown kind {brief(s['kind'])}")
    keys, rule, sentence = KINDS[s["kind"]]
    value = rule(case, fields(s, f"name kind {keys}"))
    if "value" in s:
        agree(value, case.value(s["value"]))
    case.bind(s["name"], value)
    words = {"vectors": "the gradients"} | {key: plainly(s[key]) for key in s if key != "lower"}
    words["selection"] = (
        "the rows {rows} with the weights {weights}".format(**words) if "weights" in s else "the data"
    )
    words["spanning"] = "full-rank " if s.get("full_rank") else ""
    words["met"] = " attained, and is" if "weights" in (s.get("upper") or {}) else ""
    return f"{s['name']}: {sentence.format(**words)} {words.get('value') or words['entries']}."


def plainly(item: Json) -> str:
    """A checked value or expression. It can hold no text of its own, so it needs no quotes."""
    return brief(item).replace('"', "")


# ---- Claims

SIGNS = {"!=": (-1, 1), "<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1)}
WORDS = {"rounds": "rounds to", "truncates": "truncates to", "sets": "is, up to order,"}


def related(a: Value, relation: str, b: Value) -> bool:
    spend(1)
    if type(a) is not list:
        return type(b) is not list and (a == b if relation == "=" else compare(a, b) in SIGNS[relation])
    if not a:
        return relation == "=" and b == []
    others = b if type(b) is list else [b] * len(a)
    return len(a) == len(others) and all(related(p, relation, q) for p, q in zip(a, others, strict=True))


def approximates(a: Value, relation: str, printed: str, b: Value) -> bool:
    need(DECIMAL.fullmatch(printed), "the printed value is not a plain decimal")
    excess = (scalar(a) - b) * power(10, len(printed.partition(".")[2])) * (-1 if printed[0] == "-" else 1)
    if relation == "rounds":
        return compare(2 * excess, -1) >= 0 and compare(2 * excess, 1) <= 0
    return sign(excess) >= 0 and compare(excess, 1) < 0


def as_sets(a: Value) -> list[Any]:
    nested = all(type(b) is list for b in listed(a))
    sets = [comparable(b) for b in (a if nested else [a])]
    need(all(type(i) is int for b in sets for i in b), "sets hold integers, or lists of integers")
    return sorted(map(sorted, sets)) if nested else sorted(a)


def claim(case: Case, c: Json) -> str | None:
    """What the claim proves, or None if the file marks it as failed."""
    fields(c, "id where lines quantity relation printed computed holds")
    label, _, source, relation, written = (
        text(c[key]) for key in ("id", "where", "quantity", "relation", "printed")
    )
    need(all(type(n) is int for n in listed(c["lines"])), "a line is not an integer")
    need(relation in ("=", *SIGNS, *WORDS), f"unknown relation {brief(relation)}")
    if not flag(c["holds"]):
        return None
    quantity, printed = case.evaluate(source), case.evaluate(written)
    agree(quantity, case.value(c["computed"]))
    if relation == "sets":
        holds = as_sets(quantity) == as_sets(printed)
    elif relation in WORDS:
        holds = approximates(quantity, relation, written, printed)
    else:
        holds = related(quantity, relation, printed)
    words = f"{plainly(source)} {WORDS.get(relation, relation)} {plainly(written)}"
    need(holds, f"it is false that {words}: the quantity is {plainly(c['computed'])}")
    return f"claim {brief(label)}: {words}."


# ---- The file


def parameter(case: Case, item: Json) -> str:
    fields(item, "name above below")
    low, high = (
        None if item[key] == end else scalar(case.evaluate(item[key]))
        for key, end in (("above", "-inf"), ("below", "inf"))
    )
    need(low is None or high is None or compare(low, high) < 0, "the interval is empty")
    case.bind(item["name"], Function((0, 1), (1,), (low, high)))
    return (
        f"for every {item['name']} with {plainly(item['above'])} < {item['name']} < {plainly(item['below'])}"
    )


def setting(case: Case, item: Json) -> str:
    """Bind the names that a case starts with, and say what it speaks of."""
    general = ("parameter" in item) + ("symbols" in item)
    need(general < 2, "a case has both a parameter and symbols")
    need(
        item["scope"] in (["every-parameter"] if general else ["instance", "finite-range"]),
        "the scope is wrong",
    )
    words = parameter(case, item["parameter"]) if "parameter" in item else "for this case alone"
    if "data" in item:
        with place("data"):
            case.dataset = data = Data(case, item["data"])
        for name, value in (("x", data.x), ("y", data.y), ("mass", data.mass)):
            case.bind(name, value)
    if "symbols" in item:
        for name in listed(item["symbols"], 1):
            case.bind(name, symbol(name))
        words = f"for all real {plainly(item['symbols'])} that make no divisor zero"
    case.names["inf"] = INF
    return words + (f", on its {data.size} row(s) of {data.dim} feature(s)" if "data" in item else "")


def named(what: str, number: int, item: Json, key: str) -> str:
    label = item.get(key) if type(item) is dict else None
    return f"{what} {brief(label) if type(label) is str and label else number}"


def check_case(item: Json, name: str, failed: list[str]) -> list[str]:
    text(fields(item, "label scope parameter? symbols? data? statements claims")["label"])
    need(listed(item["statements"]) + listed(item["claims"]), "there is no statement and no claim")
    case = Case()
    proved = [f"In {name}, {setting(case, item)}:"]
    for number, s in enumerate(item["statements"]):
        with place(named("statement", number, s, "name")):
            proved.append(f"  {statement(case, s)}")
    for number, c in enumerate(item["claims"]):
        with place(named("claim", number, c, "id")):
            if sentence := claim(case, c):
                proved.append(f"  {sentence}")
            else:
                failed.append(brief(c["id"]))
    return proved


def unique_keys(pairs: list[tuple[str, Json]]) -> Json:
    item: dict[str, Json] = {}
    for key, value in pairs:
        if key in item:
            raise Refused(f"duplicate key {brief(key)}")
        item[key] = value
    return item


def json_number(numeral: str) -> int:
    need(
        len(numeral) <= 100 and numeral.lstrip("-").isdigit(),
        "a JSON number is not an integer of at most 100 characters",
    )
    return int(numeral)


def check_file(raw: bytes) -> list[str]:
    need(len(raw) <= MAX_BYTES and sum(map(raw.count, b",[{")) <= MAX_ITEMS, "past the limit on size")
    numbers: Any = dict.fromkeys(("parse_int", "parse_float", "parse_constant"), json_number)
    try:
        item = json.loads(raw.decode("utf-8"), object_pairs_hook=unique_keys, **numbers)
    except ValueError as error:
        raise Refused(f"the file is empty, cut off, or not JSON in UTF-8: {error}") from None
    need(type(item) is dict and item.get("format") == "riskratio-certificate", "this is not a certificate")
    need(type(item.get("version")) is int and item["version"] == 1, "unknown version")
    text(fields(item, "format version title cases")["title"])
    need(listed(item["cases"]), "there is no case")
    proved, failed = list[str](), list[str]()
    for number, case in enumerate(item["cases"]):
        with place(name := named("case", number, case, "label")):
            proved += check_case(case, name, failed)
    if failed:
        raise ClaimsFailed(f"the file marks {len(failed)} claim(s) as failed: {', '.join(failed)}")
    return proved


def check_bytes(raw: bytes) -> list[str]:
    """Return what a certificate proves, in words, or raise Refused."""
    meter = WORK_LEFT.set([min(MAX_WORK, BASE_WORK + WORK_PER_BYTE * len(raw))])
    try:
        return check_file(raw)
    except RecursionError:
        raise Refused("past the limit on nesting") from None
    except MemoryError:
        raise Refused("out of memory") from None
    finally:
        WORK_LEFT.reset(meter)


CAVEATS = """Every statement and claim of an accepted file was re-checked: no kind is left un-re-checked.
Titles, labels, ids and places in a paper are not checked. Nothing here bounds F(d,n) from above."""


def report(path: str, quiet: bool) -> int:
    try:
        with open(path, "rb") as file:
            proved = check_bytes(b"".join(file.read(MAX_BYTES // 100 + 1) for _ in range(100)))
    except OSError as error:
        print(f"UNREAD {brief(path, 4096)}: {error.strerror}")
        return 2
    except Refused as refusal:
        print(f"REFUSED {brief(path, 4096)}: {refusal}")
        return 1
    print(f"ACCEPTED {brief(path, 4096)}", *([] if quiet else proved), sep="\n  ")
    return 0


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description="Check certificates, and say what each one proves.")
    parser.epilog = (
        "Exit 0: all are accepted. 1: some file is refused. 2: bad usage, or a file cannot be read."
    )
    parser.add_argument("files", metavar="FILE", nargs="+")
    parser.add_argument("--quiet", action="store_true", help="print only a verdict for each file")
    options = parser.parse_args(arguments)
    try:
        codes = [report(path, options.quiet) for path in options.files]
        print("" if options.quiet or 0 not in codes else f"{CAVEATS}\n", end="", flush=True)
    except (BrokenPipeError, KeyboardInterrupt):
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python complains as it flushes on exit
        return 2
    return max(codes)


if __name__ == "__main__":
    sys.exit(main())
