"""Expressions as MathML, in the form in which they are written. Nothing here evaluates one."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from markupsafe import Markup

from riskratio.errors import InputError
from riskratio.exact.expressions.syntax import (
    Bracketed,
    Call,
    Chain,
    Indexed,
    Listed,
    Name,
    Numeral,
    Power,
    Signed,
    Syntax,
    parse,
)
from riskratio.exact.expressions.values import MAX_DEPTH
from riskratio.exact.numbers.text import shorten
from riskratio.report.markup import tag

MAX_ENTRIES = 60
MAX_LENGTH = 2000
MAX_DIGITS = 32

_SPELLED = (
    "alpha beta gamma delta eps epsilon eta theta kappa lam lambda mu nu xi pi rho sigma tau Gamma Phi inf"
)
_GREEK = dict(zip(_SPELLED.split(), "αβγδεεηθκλλμνξπρστΓΦ∞", strict=True))
_TIGHT = ("sqrt", "cos", "sin")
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


def _typeset(tree: Syntax) -> _Node:
    match tree:
        case Chain(first, rest) if rest[0][0] in _SIGNS:
            signed = (tag("mo", _SIGNS[sign], form="infix") + _term(term).shown for sign, term in rest)
            pieces = (_term(first).shown, *signed)
            row = tag("mrow", *pieces)
            return _Node(row, row, pieces)
    return _term(tree)


def _term(tree: Syntax) -> _Node:
    first, rest = tree if isinstance(tree, Chain) else (tree, ())
    # A leading sign stands before the fraction bar.
    sign, first = first if isinstance(first, Signed) else ("", first)
    left = _factor(first)
    for operator, operand in rest:
        right = _factor(operand)
        if operator == "/":
            left = _node(tag("mfrac", left.bare, right.bare))
        else:
            times = tag("mspace", width="0.12em") if _needs_no_dot(operand) else tag("mo", "⋅")
            left = _node(tag("mrow", left.shown, times, right.shown))
    return _node(tag("mrow", tag("mo", _SIGNS[sign]), left.shown)) if sign else left


def _needs_no_dot(factor: Syntax) -> bool:
    """Whether a factor may follow another with no sign between.

    Side by side, "2*3" would read as 23 and "a*b" as one name.
    """
    match factor:
        case Power(base, _) | Indexed(base, _):
            return _needs_no_dot(base)
        case Name(name):
            return len(symbol(name.rstrip("0123456789"))) == 1 and name[0].isalpha() and name != "inf"
    return isinstance(factor, Bracketed) or (isinstance(factor, Call) and factor.function in _TIGHT)


def _factor(tree: Syntax) -> _Node:
    match tree:
        case Numeral(text, _):
            return _node(tag("mn", shorten(text, MAX_DIGITS)))
        case Name(name):
            return _node(_name(name))
        case Signed(sign, operand):
            signed = _node(tag("mrow", tag("mo", _SIGNS[sign]), _factor(operand).shown))
            return _Node(_fenced("(", [signed], ")"), signed.shown)
        case Power(base, exponent):
            return _node(tag("msup", _factor(base).shown, _factor(exponent).bare))
        case Indexed(base, positions):
            brackets = (_fenced("[", [_typeset(position)], "]") for position in positions)
            return _node(tag("mrow", _factor(base).shown, *brackets))
        case Listed(entries):
            nodes = list(map(_typeset, entries))
            row = _fenced("(", nodes, ")")
            return _Node(row, row, entries=tuple(nodes))
        case Call("sqrt", (argument,)):
            return _node(tag("msqrt", _typeset(argument).bare))
        case Call(function, arguments):
            return _node(tag("mrow", tag("mi", function), _fenced("(", list(map(_typeset, arguments)), ")")))
    inner = _typeset(tree.inner if isinstance(tree, Bracketed) else tree)
    return _Node(_fenced("(", [inner], ")"), inner.bare)


def list_of(entries: list[Markup], total: int) -> Markup:
    """The first entries of a list that has `total` in all."""
    parts: list[str] = [*entries, f"… {total - len(entries):,} more"] if total > len(entries) else [*entries]
    parts = parts or [""]
    # A line breaks between entries where it can, and never before a comma.
    items = [
        tag("span", "(" if i == 0 else "", part, "," if i + 1 < len(parts) else ")")
        for i, part in enumerate(parts)
    ]
    return tag("span", Markup(" ").join(items), class_="list")


def _flow(node: _Node) -> Markup:
    if node.entries is not None:
        return list_of([_flow(entry) for entry in node.entries[:MAX_ENTRIES]], len(node.entries))
    if whole := re.fullmatch(r"<mn>([0-9]+)</mn>", node.shown):
        return tag("span", whole[1], class_="n")
    return Markup("<wbr>").join(tag("math", piece) for piece in node.pieces or [node.shown])


@lru_cache(maxsize=4096)
def _expression(text: str) -> Markup:
    if len(text) <= MAX_LENGTH:
        with suppress(InputError):
            return _flow(_typeset(parse(text)))
    return tag("code", shorten(text, 120))


def typeset(value: object, depth: int = 0) -> Markup:
    """An expression, a list of them, or any JSON: the checker does not read what a failed claim computed."""
    if isinstance(value, list):
        shown = value[: MAX_ENTRIES if depth < MAX_DEPTH else 0]
        return list_of([typeset(entry, depth + 1) for entry in shown], len(value))
    return _expression(str(value)) if isinstance(value, str | int) else tag("i", "no value")
