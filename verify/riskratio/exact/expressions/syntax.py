"""The syntax tree of an expression (docs/certificate-format.md), which is evaluated and typeset."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from flint import fmpq, fmpz

from riskratio.errors import InputError, LimitError
from riskratio.exact.numbers.text import shorten

MAX_DIGITS = 100_000
MAX_EXPONENT = 10_000
MAX_NESTING = 40

NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_NUMBER = re.compile(r"([0-9]+)(?:\.([0-9]+))?(?:e([+-]?[0-9]+))?")
# Besides the plain space: the no-break, the thin and the narrow no-break space.
SPACES = " \u00a0\u2009\u202f"
_TOKEN = re.compile(rf"{_NUMBER.pattern}|{NAME.pattern}|\*\*|[^{SPACES}]", re.DOTALL)


class Numeral(NamedTuple):
    text: str
    value: fmpq


class Name(NamedTuple):
    name: str


class Bracketed(NamedTuple):
    inner: Syntax


class Listed(NamedTuple):
    entries: tuple[Syntax, ...]


class Call(NamedTuple):
    function: str
    arguments: tuple[Syntax, ...]


class Indexed(NamedTuple):
    base: Syntax
    positions: tuple[Syntax, ...]


class Signed(NamedTuple):
    sign: str
    operand: Syntax


class Power(NamedTuple):
    base: Syntax
    exponent: Syntax


class Chain(NamedTuple):
    """A sum or a product, from left to right. It is flat, so that a long one needs no deep recursion."""

    first: Syntax
    rest: tuple[tuple[str, Syntax], ...]


Syntax: TypeAlias = Numeral | Name | Bracketed | Listed | Call | Indexed | Signed | Power | Chain


@lru_cache(maxsize=4096)
def parse(text: str) -> Syntax:
    """
    >>> parse("-a**b")
    Signed(sign='-', operand=Power(base=Name(name='a'), exponent=Name(name='b')))
    """
    parser = _Parser(text)
    tree = parser.sum()
    parser.expect("")
    return tree


def subtrees(tree: Syntax) -> Iterator[Syntax]:
    """The tree and all inside it, in the order in which they are written."""
    yield tree
    children: tuple[Syntax, ...] = ()
    match tree:
        case Bracketed(inner) | Signed(_, inner):
            children = (inner,)
        case Listed(entries) | Call(_, entries):
            children = entries
        case Indexed(base, positions):
            children = (base, *positions)
        case Power(base, exponent):
            children = (base, exponent)
        case Chain(first, rest):
            children = (first, *(operand for _, operand in rest))
    for child in children:
        yield from subtrees(child)


def numeral(text: str) -> fmpq | None:
    """An unsigned decimal numeral, exactly, or None if the text is not one."""
    match = _NUMBER.fullmatch(text)
    if not match:
        return None
    whole, places, exponent = match.groups("")
    if len(whole) + len(places) > MAX_DIGITS:
        raise LimitError(f"a number has more than {MAX_DIGITS:,} digits, the limit")
    if len(exponent) > 12 or abs(int(exponent or 0)) > MAX_EXPONENT:
        raise LimitError(f"the exponent of {shorten(text)} is past the limit of {MAX_EXPONENT:,}")
    return fmpz(whole + places) * fmpq(10) ** (int(exponent or 0) - len(places))


def rename(text: str, old: str, new: str) -> str:
    return _TOKEN.sub(lambda token: new if token[0] == old else token[0], text)


def tokens(text: str) -> list[str]:
    """
    >>> tokens("2.5e3*x1 ^ -2")
    ['2.5e3', '*', 'x1', '^', '-', '2']
    """
    return [token[0] for token in _TOKEN.finditer(text)]


class _Parser:
    """Recursive descent, with a method for each rule of the grammar."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = [(token[0], token.start()) for token in _TOKEN.finditer(text)] + [("", len(text))]
        self.position = 0
        self.depth = 0

    def take(self, *options: str) -> str | None:
        token = self.tokens[self.position][0]
        if token not in options:
            return None
        self.position += 1
        return token

    def expect(self, token: str) -> None:
        if self.take(token) is None:
            raise self.error(repr(token) if token else "an operator or the end")

    def error(self, wanted: str) -> InputError:
        token, start = self.tokens[self.position]
        found = f"{shorten(token)!r} at character {start + 1}" if token else "the end"
        return InputError(f"cannot read {shorten(self.text)!r}: expected {wanted}, found {found}")

    def chain(self, operators: tuple[str, str], operand: Callable[[], Syntax]) -> Syntax:
        first, rest = operand(), []
        while operator := self.take(*operators):
            rest.append((operator, operand()))
        return Chain(first, tuple(rest)) if rest else first

    def sum(self) -> Syntax:
        return self.chain(("+", "-"), lambda: self.chain(("*", "/"), self.unary))

    def unary(self) -> Syntax:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise LimitError(f"an expression is nested more than {MAX_NESTING} deep, the limit")
        tree: Syntax
        if sign := self.take("+", "-"):
            tree = Signed(sign, self.unary())
        else:
            tree = self.postfix()
            if self.take("^", "**"):
                tree = Power(tree, self.unary())
        self.depth -= 1
        return tree

    def postfix(self) -> Syntax:
        atom, positions = self.atom(), []
        while self.take("["):
            positions.append(self.sum())
            self.expect("]")
        return Indexed(atom, tuple(positions)) if positions else atom

    def items(self, closer: str) -> tuple[Syntax, ...]:
        trees = [self.sum()]
        while self.take(","):
            trees.append(self.sum())
        self.expect(closer)
        return tuple(trees)

    def atom(self) -> Syntax:
        if self.take("("):
            inner = self.sum()
            self.expect(")")
            return Bracketed(inner)
        if self.take("["):
            return Listed(() if self.take("]") else self.items("]"))
        token = self.tokens[self.position][0]
        number = numeral(token)
        if number is None and not NAME.fullmatch(token):
            raise self.error("a number, a name or a bracket")
        self.position += 1
        if number is not None:
            return Numeral(token, number)
        return Call(token, self.items(")")) if self.take("(") else Name(token)
