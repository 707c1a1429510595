"""The numbers and formulas that a TeX source prints, as expressions of our grammar."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import NamedTuple

from riskratio.errors import LimitError
from riskratio.paper.lexer import Token, tex_tokens
from riskratio.paper.source import Source

MAX_NESTING = 60


class Number(NamedTuple):
    """A fraction, a root or a decimal. `lettered` marks a fraction such as 1/N."""

    start: int
    end: int
    lettered: bool = False


class TexReading(NamedTuple):
    """A whole expression, never a part of a numeric one. A subscript may name a row, but is no value."""

    start: int
    end: int
    expression: str
    subscript: bool = False


@dataclass(frozen=True)
class _Piece:
    """A parsed stretch of the source.

    `expression` is None if the piece holds something unknown. `numeric` means that it has no letter.
    """

    start: int
    end: int
    expression: str | None
    numeric: bool = False
    numbers: list[Number] = field(default_factory=list)
    inner: list[TexReading] = field(default_factory=list)

    @property
    def readings(self) -> list[TexReading]:
        return (
            [*self.inner, TexReading(self.start, self.end, self.expression)]
            if self.expression
            else self.inner
        )


def _join(pattern: str, parts: Sequence[_Piece], start: int, end: int) -> _Piece:
    known = all(part.expression for part in parts)
    return _Piece(
        start,
        end,
        pattern.format(*(part.expression for part in parts)) if known else None,
        all(part.numeric for part in parts),
        [number for part in parts for number in part.numbers],
        [reading for part in parts for reading in part.inner],
    )


def _chain(operator: str, parts: Sequence[_Piece]) -> _Piece:
    """A sum or a product. Beside letters, a run of numbers is a constant that a claim may give."""
    if len(parts) == 1:
        return parts[0]
    whole = _join(operator.join(["({})"] * len(parts)), parts, parts[0].start, parts[-1].end)
    for numeric, group in groupby(parts, lambda part: part.numeric) if not whole.numeric else ():
        if numeric and (run := _chain(operator, list(group))).numbers:
            whole.inner.extend(run.readings)
            if operator == "+" and run.start > whole.start and (run.expression or "").startswith("-"):
                # In x - 1/2, the sign may be the number's or the formula's.
                whole.inner.append(TexReading(run.start, run.end, f"-({run.expression})"))
    return whole


def _coefficients(terms: Sequence[Sequence[_Piece]]) -> str | None:
    """[1, -100] for d_4 - 100 d_6: a relation is often claimed by its coefficients."""
    found = []
    for *factors, last in terms:
        vector = re.fullmatch(r"(-\()?[a-zA-Z]+_\w+\)?", last.expression or "")
        if not vector or not all(factor.expression for factor in factors):
            return None
        found.append("*".join(["-1" if vector[1] else "1", *(f"({f.expression})" for f in factors)]))
    return f"[{', '.join(found)}]"


def _fraction(top: _Piece, bottom: _Piece, start: int, end: int) -> _Piece:
    whole = _join("({})/({})", [top, bottom], start, end)
    if whole.numeric:
        return replace(whole, numbers=[Number(start, end)])
    for part in (top, bottom):
        whole.inner.extend(part.readings[-1:] if part.numeric and part.numbers else ())
    whole.numbers.extend([Number(start, end, lettered=True)] if top.numeric or bottom.numeric else ())
    return whole


def _negate(factors: list[_Piece], sign: Token, *, is_first_term: bool) -> None:
    """Give a term's minus sign to its first factor. In a - 2b, the coefficient is also read without it."""
    head = factors[0]
    if not is_first_term and head.numeric and head.numbers and not all(f.numeric for f in factors):
        head.inner.extend(head.readings[-1:])
    factors[0] = _join("-({})", [head], sign.start, head.end)


class _TexParser:
    """Recursive descent that never fails: what it cannot read ends an expression, or makes it unknown."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.rest = [
            Token("close", "", len(source.text), len(source.text)),
            *reversed(list(tex_tokens(source.text))),
        ]
        self.end = 0
        self.depth = 0

    def pop(self) -> Token:
        self.end = self.rest[-1].end
        return self.rest.pop()

    def descend(self) -> int:
        """Go one level deeper, within the limit. Returns the depth to come back to."""
        self.depth += 1
        if self.depth > MAX_NESTING:
            line = self.source.line(self.end)
            raise LimitError(f"line {line}: the text is nested more than {MAX_NESTING} deep, the limit")
        return self.depth - 1

    def at(self, *signs: str) -> bool:
        return self.rest[-1].kind == "sign" and self.rest[-1].text in signs

    def at_factor(self) -> bool:
        return self.rest[-1].kind in ("number", "name", "opaque") or self.at(
            "(", "{", r"\frac", r"\sqrt", "^", "_"
        )

    def contents(self, closer: str) -> tuple[list[_Piece], list[str]]:
        """The expressions up to a closing bracket, and what stands between them."""
        pieces, gaps = list[_Piece](), list[str]()
        while len(self.rest) > 1 and not self.at(closer):
            token = self.rest[-1]
            if closer == ")" and (token.kind == "close" or self.at("}")):
                return pieces, [*gaps, "unclosed"]
            if self.at_factor() or self.at("+", "-"):
                pieces.append(self.sum())
                continue
            gaps.append(self.pop().text)
            if token.kind == "word":
                pieces.append(_Piece(token.start, token.end, token.text))
        if len(self.rest) > 1:
            self.pop()
        return pieces, gaps

    def sum(self) -> _Piece:
        terms: list[list[_Piece]] = []
        while not terms or self.at("+", "-"):
            terms.append(self.product(self.pop() if self.at("+", "-") else None, not terms))
        whole = _chain("+", [_chain("*", factors) for factors in terms])
        if len(terms) > 1 and (coefficients := _coefficients(terms)):
            whole.inner.append(TexReading(whole.start, whole.end, coefficients))
        return whole

    def product(self, sign: Token | None, first: bool) -> list[_Piece]:
        factors, depth = list[_Piece](), self.depth
        while True:
            operator = self.pop().text if factors and self.at("*", "/") else ""
            factor = self.operand(operator, is_first=not factors)
            if factor is None:
                if operator or not factors:
                    factors.append(_Piece(self.end, self.end, None))
                break
            if operator == "/":
                self.descend()
                top = factors.pop()
                factor = _fraction(top, factor, top.start, factor.end)
            else:
                self.depth = depth
            factors.append(factor)
        self.depth = depth
        if sign and sign.text == "-":
            _negate(factors, sign, is_first_term=first)
        return factors

    def operand(self, operator: str, *, is_first: bool) -> _Piece | None:
        """The next factor of a product, after an operator or with none. None where the product ends."""
        if operator and self.at("-"):
            self.pop()
            factor = self.factor() if self.at_factor() else _Piece(self.end, self.end, None)
            return _join("-({})", [factor], factor.start, factor.end)
        # Two numerals side by side are two numbers.
        if self.at_factor() and (operator or is_first or self.rest[-1].kind != "number"):
            return self.factor()
        return None

    def factor(self) -> _Piece:
        start = self.rest[-1].start
        piece = _Piece(start, start, None) if self.at("^", "_") else self.atom()
        while self.at("^", "_"):
            self.descend()
            mark, script = self.pop().text, self.argument()
            base, piece = piece, _join("({})^({})", [piece, script], start, self.end)
            if mark == "_":
                plain = (base.expression or "").isalpha() and (script.expression or "").isalnum()
                name = f"{base.expression}_{script.expression}" if plain else None
                piece = replace(piece, expression=name, numeric=False)
                piece.inner.extend(reading._replace(subscript=True) for reading in script.readings[-1:])
            if not piece.numeric:
                piece.inner.extend(
                    r for p in (base, script) if p.numeric and p.numbers for r in p.readings[-1:]
                )
        return piece

    def argument(self) -> _Piece:
        """A group, or one character: the 5 of \\frac53."""
        token = self.rest[-1]
        if token.kind == "number" and len(token.text) > 1 and self.source.text[token.start].isdigit():
            rest = token._replace(text=token.text[1:], start=token.start + 1)
            self.rest[-1:] = [rest, token._replace(text=token.text[0], end=token.start + 1)]
        readable = self.at_factor() and not self.at("^", "_")
        return self.atom() if readable else _Piece(self.end, self.end, None)

    def atom(self) -> _Piece:
        token, depth = self.pop(), self.descend()
        if token.kind == "number":
            numbers = [] if token.text.isdigit() else [Number(token.start, token.end)]
            piece = _Piece(token.start, token.end, token.text, True, numbers)
        elif token.kind != "sign":
            piece = _Piece(token.start, token.end, token.text if token.kind == "name" else None)
        elif token.text == r"\frac":
            piece = _fraction(self.argument(), self.argument(), token.start, self.end)
        elif token.text == r"\sqrt":
            piece = self.root(token)
        else:
            piece = self.group(token)
        self.depth = depth
        return piece

    def root(self, token: Token) -> _Piece:
        order = [self.atom()] if self.at("(") and self.source.text[self.rest[-1].start] == "[" else []
        radicand = self.atom() if token.end - token.start == 1 and self.at_factor() else self.argument()
        piece = _join("root({}, {})" if order else "sqrt({})", [*order, radicand], token.start, self.end)
        return replace(piece, numbers=[Number(token.start, self.end)]) if radicand.numeric else piece

    def group(self, opener: Token) -> _Piece:
        pieces, gaps = self.contents("}" if opener.text == "{" else ")")
        if gaps == [r"\over"] and len(pieces) == 2:
            return _fraction(pieces[0], pieces[1], opener.start, self.end)
        is_single = not gaps and len(pieces) == 1
        if is_single and pieces[0].numeric:
            return replace(pieces[0], start=opener.start, end=self.end)
        is_list = opener.text == "(" and gaps and gaps == [","] * (len(pieces) - 1)
        whole = _join(
            f"[{', '.join(['{}'] * len(pieces))}]" if is_list else "{}",
            pieces or [_UNKNOWN],
            opener.start,
            self.end,
        )
        known = is_list or is_single
        inner = [reading for piece in pieces for reading in piece.readings]
        return replace(whole, expression=whole.expression if known else None, numeric=False, inner=inner)


_UNKNOWN = _Piece(0, 0, None)


def scan(source: Source) -> tuple[list[Number], list[TexReading]]:
    pieces = _TexParser(source).contents("")[0]
    return sorted(n for p in pieces for n in p.numbers), [r for p in pieces for r in p.readings]
