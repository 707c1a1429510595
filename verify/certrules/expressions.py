"""The chapter "Expressions": the grammar, and the names that an expression may use."""

import operator
import re
from collections.abc import Callable
from functools import cache, partial

from certrules import values
from certrules.limits import pay, spend, within
from certrules.refusals import Quoted, Refused, need, place
from certrules.roots import KnownRoots
from certrules.scalars.rationals import ZERO, Rational, Real, fraction, rational
from certrules.values import INF, Value, entry, entrywise

NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
NUMERAL = re.compile(r"([0-9]+)(?:\.([0-9]+))?(?:e([+-]?)([0-9]+))?")
TOKEN = re.compile(rf"{NUMERAL.pattern}|{NAME.pattern}|[^ ]")
# A short integer, decimal or fraction, which needs no parser.
PLAIN = re.compile(r"-?[0-9]{1,60}(?:\.[0-9]{1,60}|/[1-9][0-9]{0,60})?")
OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
END = "the end"


def digits(numeral: str) -> int:
    """Python's int() refuses long numerals, so read those in halves."""
    within("MAX_DIGITS", len(numeral))
    pay(4 * len(numeral), len(numeral) // 8)
    half = len(numeral) // 2
    if half < 300:
        return int(numeral)
    return digits(numeral[:-half]) * int(10**half) + digits(numeral[-half:])


def numeral_value(token: str) -> Real:
    whole, places, side, exponent = NUMERAL.findall(token)[0]
    shift = -digits(exponent) if side == "-" else digits(exponent or "0")
    return Rational(digits(whole + places)) * Rational(10) ** (shift - len(places))


def plain_parts(plain: str) -> tuple[int, int]:
    """A numerator and a denominator of a PLAIN number."""
    top, _, bottom = plain.partition("/")
    whole, _, places = top.partition(".")
    return int(whole + places), int(bottom or 10 ** len(places))


def tokens_of(source: str) -> list[str]:
    within("MAX_EXPRESSION", len(source))
    tokens = [token[0] for token in TOKEN.finditer(source)]
    spend(len(source) // 8 + 4 * len(tokens))
    return tokens


class Names:
    """What the names and the functions of a case mean so far."""

    def __init__(self, version: int) -> None:
        self.version = version
        self.roots = roots = KnownRoots(version)
        self.meanings: dict[str, Callable[[], Value]] = {"inf": lambda: INF}
        self.evaluated: dict[str, Value] = {}
        floor = values.floor if version > 1 else lambda a: rational(a).floor()
        # Each function, with the number of its arguments.
        self.functions: dict[str, tuple[Callable[..., Value], int]] = {
            "sqrt": (partial(entrywise, roots.sqrt), 1),
            "floor": (partial(entrywise, floor), 1),
            "range": (values.integers, 2),
            "count": (values.count, 1),
            "sum": (values.total, 1),
            "min": (values.least, 1),
            "max": (values.largest, 1),
            "where": (values.where, 2),
            "det": (values.det, 1),
            "solve": (values.solve, 2),
        }
        self.reserved = set(self.functions)
        if version > 1:
            self.functions["cos"] = (partial(entrywise, roots.cos), 1)
            self.functions["sin"] = (partial(entrywise, roots.sin), 1)
            self.functions["root"] = (roots.root, 3)

    def bind(self, name: str, value: Value) -> None:
        self.bind_lazily(name, lambda: value)

    def bind_lazily(self, name: str, meaning: Callable[[], Value]) -> None:
        need(NAME.fullmatch(name), "{} is not a name", Quoted(name))
        need(name not in self.meanings and name not in self.reserved, f"the name {name} is taken")
        self.meanings[name] = cache(meaning)
        if name == "pi":
            self.evaluated.clear()

    def unbind(self, name: str) -> None:
        del self.meanings[name]
        self.evaluated.clear()

    def meaning_of(self, name: str) -> Value:
        if name in self.meanings:
            return self.meanings[name]()
        need(name == "pi" and self.version > 1, f"unknown name {name}")
        return self.roots.pi

    def evaluate(self, source: str) -> Value:
        if PLAIN.fullmatch(source):
            return fraction(*plain_parts(source))
        if source not in self.evaluated:
            with place("in", Quoted(source)):
                self.evaluated[source] = Evaluator(source, self).sums(END, 1)[0]
        return self.evaluated[source]


class Evaluator:
    """Evaluates an expression as it reads it, with one method for each line of the grammar."""

    def __init__(self, source: str, names: Names) -> None:
        self.tokens = [END, *reversed(tokens_of(source))]
        self.names = names
        self.depth = 0

    def take(self, *tokens: str) -> str | None:
        """The next token, if it is one of these."""
        return self.tokens.pop() if self.tokens[-1] in tokens else None

    def sums(self, closing: str, count: int | None = None) -> list[Value]:
        """Sums between commas, up to the closing token."""
        found = [self.sum()]
        while len(found) != count and self.take(","):
            found.append(self.sum())
        need(count in (None, len(found)), "bad syntax: an argument is missing")
        need(self.take(closing), f"bad syntax: {closing} is expected")
        return found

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
        within("MAX_NESTING", self.depth)
        if token := self.take("+", "-"):
            value = entrywise(OPERATORS[token], ZERO, self.unary())
        else:
            value = self.postfix()
            if self.take("^"):
                value = entrywise(self.names.roots.power, value, self.unary())
        self.depth -= 1
        return value

    def postfix(self) -> Value:
        value = self.atom()
        while self.take("["):
            value = entry(value, self.sums("]", 1)[0])
        return value

    def atom(self) -> Value:
        token = self.tokens.pop()
        if token == "(":
            return self.sums(")", 1)[0]
        if token == "[":
            return [] if self.take("]") else self.sums("]")
        if token in self.names.functions and self.take("("):
            function, count = self.names.functions[token]
            return function(*self.sums(")", count))
        if token[0] in "0123456789":
            return numeral_value(token)
        if NAME.fullmatch(token):
            return self.names.meaning_of(token)
        raise Refused("bad syntax: a number, a name or a bracket is expected")
