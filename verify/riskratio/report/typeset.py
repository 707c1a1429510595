"""Expressions and values of a certificate as MathML, in the form in which they are written."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from markupsafe import Markup

from riskratio.errors import InputError
from riskratio.exact.grammar import MAX_NESTING, NAME, parse_number, tokens
from riskratio.exact.text import decimal, shorten
from riskratio.exact.values import MAX_DEPTH
from riskratio.report.markup import tag

MAX_ENTRIES = 60
MAX_LENGTH = 2000
MAX_DIGITS = 32

_SPELLED = (
    "alpha beta gamma delta eps epsilon eta theta kappa lam lambda mu nu xi rho sigma tau Gamma Phi inf"
)
_GREEK = dict(zip(_SPELLED.split(), "αβγδεεηθκλλμνξρστΓΦ∞", strict=True))
_SIGNS = {"+": "+", "-": "−"}


class _Node(NamedTuple):
    shown: Markup
    # Without its outer parentheses, for a place that needs none.
    bare: Markup
    # Where a line may break: browsers never break inside one formula.
    pieces: tuple[Markup, ...] = ()
    entries: "tuple[_Node, ...] | None" = None


def _node(markup: Markup) -> _Node:
    return _Node(markup, markup)


def _fenced(opener: str, nodes: list[_Node], closer: str) -> Markup:
    inner = tag("mo", ",").join(node.shown for node in nodes)
    # Stretching needs a mathematical font, which a reader may lack.
    return tag("mrow", tag("mo", opener, stretchy="false"), inner, tag("mo", closer, stretchy="false"))


def symbol(name: str) -> str:
    return _GREEK.get(name, name)


def _name(name: str) -> Markup:
    if match := re.fullmatch(r"([A-Za-z]+)_?([0-9]+)", name):
        return tag("msub", tag("mi", symbol(match[1])), tag("mn", match[2]))
    return tag("mi", shorten(symbol(name)))


class _Typesetter:
    """One method for each rule of the grammar."""

    def __init__(self, text: str) -> None:
        self.rest = ["", *reversed(tokens(text))]
        self.depth = 0

    def take(self, *options: str) -> str | None:
        return self.rest.pop() if self.rest[-1] in options else None

    def expect(self, token: str) -> None:
        if self.take(token) is None:
            raise InputError(f"expected {token!r}")

    def sum(self) -> _Node:
        first = self.product()
        pieces = [first.shown]
        while sign := self.take(*_SIGNS):
            pieces.append(tag("mo", _SIGNS[sign], form="infix") + self.product().shown)
        row = tag("mrow", *pieces)
        return _Node(row, row, tuple(pieces)) if pieces[1:] else first

    def product(self) -> _Node:
        # A leading sign stands before the fraction bar.
        sign = self.take(*_SIGNS)
        left = self.unary()
        while operator := self.take("*", "/"):
            # Side by side, "2*3" would read as 23 and "a*b" as one name.
            letter = symbol(self.rest[-1].rstrip("0123456789"))
            tight = letter in ("(", "sqrt") or (len(letter) == 1 and letter.isalpha())
            right = self.unary()
            if operator == "/":
                left = _node(tag("mfrac", left.bare, right.bare))
            else:
                times = tag("mspace", width="0.12em") if tight else tag("mo", "⋅")
                left = _node(tag("mrow", left.shown, times, right.shown))
        return _node(tag("mrow", tag("mo", _SIGNS[sign]), left.shown)) if sign else left

    def unary(self) -> _Node:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise InputError("too deep")
        if sign := self.take(*_SIGNS):
            signed = _node(tag("mrow", tag("mo", _SIGNS[sign]), self.unary().shown))
            node = _Node(_fenced("(", [signed], ")"), signed.shown)
        else:
            node = self.atom()
            while self.take("["):
                node = _node(tag("mrow", node.shown, _fenced("[", self.items("]"), "]")))
            if self.take("^"):
                node = _node(tag("msup", node.shown, self.unary().bare))
        self.depth -= 1
        return node

    def items(self, closer: str) -> list[_Node]:
        if self.take(closer):
            return []
        nodes = [self.sum()]
        while self.take(","):
            nodes.append(self.sum())
        self.expect(closer)
        return nodes

    def atom(self) -> _Node:
        if self.take("("):
            inner = self.sum()
            self.expect(")")
            return _Node(_fenced("(", [inner], ")"), inner.bare)
        if self.take("["):
            entries = self.items("]")
            row = _fenced("(", entries, ")")
            return _Node(row, row, entries=tuple(entries))
        token = self.rest.pop()
        if re.match("[0-9]", token):
            return _node(tag("mn", shorten(token, MAX_DIGITS)))
        if not NAME.fullmatch(token):
            raise InputError("expected a number or a name")
        if not self.take("("):
            return _node(_name(token))
        arguments = self.items(")")
        if token == "sqrt" and len(arguments) == 1:
            return _node(tag("msqrt", arguments[0].bare))
        return _node(tag("mrow", tag("mi", token), _fenced("(", arguments, ")")))


def _list(entries: list[Markup], total: int) -> Markup:
    parts: list[str] = [*entries, f"… {total - len(entries):,} more"] if total > len(entries) else [*entries]
    parts = parts or [""]
    # A line breaks between entries where it can, and never before a comma.
    items = [
        tag("span", "(" * (i == 0), part, "," if i + 1 < len(parts) else ")") for i, part in enumerate(parts)
    ]
    return tag("span", Markup(" ").join(items), class_="list")


def _flow(node: _Node) -> Markup:
    if node.entries is not None:
        return _list([_flow(entry) for entry in node.entries[:MAX_ENTRIES]], len(node.entries))
    if whole := re.fullmatch(r"<mn>([0-9]+)</mn>", node.shown):
        return tag("span", whole[1], class_="n")
    return Markup("<wbr>").join(tag("math", piece) for piece in node.pieces or [node.shown])


@lru_cache(maxsize=4096)
def _expression(text: str) -> Markup:
    if len(text) <= MAX_LENGTH:
        with suppress(InputError):
            typesetter = _Typesetter(text)
            node = typesetter.sum()
            typesetter.expect("")
            return _flow(node)
    return tag("code", shorten(text, 120))


def typeset(value: object, depth: int = 0) -> Markup:
    """Any JSON at all: the checker does not read the values of a claim that is marked as failed."""
    if isinstance(value, list):
        shown = value[: MAX_ENTRIES if depth < MAX_DEPTH else 0]
        return _list([typeset(entry, depth + 1) for entry in shown], len(value))
    return _expression(str(value)) if isinstance(value, str | int) else tag("i", "no value")


def approximation(value: object) -> str:
    """The decimal of a fraction or a surd, with its sign of equality, and else nothing."""
    if isinstance(value, str) and re.search(r"/|sqrt|[0-9]{20}", value):
        with suppress(InputError):
            number = parse_number(value)
            rounded = decimal(number)
            return f"{'=' if parse_number(rounded) == number else '≈'} {rounded.replace('-', '−')}"
    return ""
