"""The grammar of exact values, as in docs/certificate-format.md. Nothing here is passed to `eval`."""

import re
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise
from typing import TypeAlias

from flint import fmpq, fmpz

from riskratio.errors import InputError, LimitError
from riskratio.exact.scalars import INF, Scalar
from riskratio.exact.text import shorten
from riskratio.exact.values import FUNCTIONS, Value, arithmetic, as_scalar, index, limited

MAX_DIGITS = 100_000
MAX_EXPONENT = 10_000
MAX_NESTING = 40

NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_NUMBER = re.compile(r"([0-9]+)(?:\.([0-9]+))?(?:e([+-]?[0-9]+))?")
_TOKEN = re.compile(rf"{_NUMBER.pattern}|{NAME.pattern}|[^ ]", re.DOTALL)

Lookup: TypeAlias = Callable[[str], Value]
_Term: TypeAlias = Callable[[Lookup], Value]


def no_names(name: str) -> Value:
    raise InputError(f"unknown name {shorten(name)!r}")


def evaluate(text: str, lookup: Lookup = no_names) -> Value:
    """The value of an expression.

    >>> evaluate("[1, 2]/sqrt(8) + 0.5")
    (1/2 + sqrt(2)/4, 1/2 + sqrt(2)/2)
    """
    return _parse(text)(lookup)


def parse_number(text: str) -> Scalar:
    """One finite number, such as `-2.5e-3`, `5/3` or `-30 + sqrt(5)/3`."""
    return as_scalar(evaluate(text))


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


def names_in(text: str) -> list[str]:
    """The names that an expression looks up. It must be well formed."""
    _parse(text)
    return [a for a, b in pairwise([*tokens(text), ""]) if NAME.fullmatch(a) and a != "inf" and b != "("]


@lru_cache(maxsize=4096)
def _parse(text: str) -> _Term:
    parser = _Parser(text)
    term = parser.sum()
    parser.expect("")
    return term


class _Parser:
    """Recursive descent. Each rule returns a function from the names to a value."""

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
        hint = "; a power is written with ^" if start and self.text.startswith("**", start - 1) else ""
        return InputError(f"cannot read {shorten(self.text)!r}: expected {wanted}, found {found}{hint}")

    def chain(self, operators: tuple[str, str], operand: Callable[[], _Term]) -> _Term:
        first, rest = operand(), []
        while operator := self.take(*operators):
            rest.append((operator, operand()))

        def fold(lookup: Lookup) -> Value:
            value = first(lookup)
            for operator, term in rest:
                value = arithmetic(operator, value, term(lookup))
            return value

        return fold if rest else first

    def sum(self) -> _Term:
        return self.chain(("+", "-"), lambda: self.chain(("*", "/"), self.unary))

    def unary(self) -> _Term:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise LimitError(f"an expression is nested more than {MAX_NESTING} deep, the limit")
        if operator := self.take("+", "-"):
            term = _binary(operator, lambda _: fmpq(0), self.unary())
        else:
            term = self.postfix()
            if self.take("^"):
                term = _binary("^", term, self.unary())
        self.depth -= 1
        return term

    def postfix(self) -> _Term:
        atom, positions = self.atom(), []
        while self.take("["):
            positions.append(self.sum())
            self.expect("]")

        def pick(lookup: Lookup) -> Value:
            value = atom(lookup)
            for position in positions:
                value = limited(index(value, position(lookup)))
            return value

        return pick if positions else atom

    def items(self, closer: str) -> list[_Term]:
        terms = [self.sum()]
        while self.take(","):
            terms.append(self.sum())
        self.expect(closer)
        return terms

    def atom(self) -> _Term:
        if self.take("("):
            term = self.sum()
            self.expect(")")
            return term
        if self.take("["):
            entries = [] if self.take("]") else self.items("]")
            return lambda lookup: limited(tuple(entry(lookup) for entry in entries))
        token = self.tokens[self.position][0]
        number = numeral(token)
        if number is None and not NAME.fullmatch(token):
            raise self.error("a number, a name or a bracket")
        self.position += 1
        if number is not None:
            return lambda _: number
        if self.take("("):
            return _call(token, self.items(")"))
        return (lambda _: INF) if token == "inf" else (lambda lookup: lookup(token))


def _binary(operator: str, left: _Term, right: _Term) -> _Term:
    return lambda lookup: arithmetic(operator, left(lookup), right(lookup))


def _call(name: str, arguments: list[_Term]) -> _Term:
    if name not in FUNCTIONS:
        raise InputError(f"unknown function {shorten(name)!r}; there are {', '.join(FUNCTIONS)}")
    count, function = FUNCTIONS[name]
    if len(arguments) != count:
        raise InputError(f"{name} takes {count} argument{'s' * (count > 1)}, not {len(arguments)}")
    return lambda lookup: function(*(argument(lookup) for argument in arguments))
