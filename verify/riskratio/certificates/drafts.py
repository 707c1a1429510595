"""A case on its way into a certificate. It gains the field, witnesses and breakpoints for a checker."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, count
from math import prod
from typing import Any, TypeAlias

from flint import fmpq

from riskratio.claims.evidence import zero_json
from riskratio.claims.needs import Needs, needs_of_answers, texts_in
from riskratio.exact.expressions.pieces import Piece
from riskratio.exact.expressions.syntax import tokens
from riskratio.exact.numbers.algebraic import FieldElement, as_zero, field_containing, in_theta, roots_in
from riskratio.exact.numbers.fields import Root
from riskratio.exact.numbers.rational_functions import polynomial_text
from riskratio.exact.numbers.scalars import Scalar
from riskratio.exact.numbers.zeros import Interval

Json: TypeAlias = dict[str, Any]

# The keys whose expressions are the user's own, or are no expressions. We print all the others.
_NOT_PRINTED = ("name", "expression", "vectors", "objective", "constraints", "variables")
# Claims on unrelated algebraic numbers share a field only while it surely has at most this degree.
_SMALL_DEGREE = 16


@dataclass(frozen=True)
class Item:
    """A statement or a claim, with the needs of the expressions in it that the user wrote."""

    json: Json
    written: Needs = field(default_factory=Needs)

    @cached_property
    def needs(self) -> Needs:
        if "holds" not in self.json:
            printed: Any = [part for key, part in self.json.items() if key not in _NOT_PRINTED]
        elif self.json["holds"]:
            printed = self.json["computed"]
        else:
            # A checker does not evaluate a claim that is marked as not holding.
            return Needs(version=2 if self.json.get("reason") else 1)
        return Needs.of_all([self.written, needs_of_answers(printed)])


@dataclass(frozen=True)
class Page:
    """The statements and the claims of a case on one piece, or of a case that is not cut."""

    piece: Piece | None
    statements: list[Item]
    claims: list[Item]


@dataclass(frozen=True)
class Draft:
    """A case that is not yet written.

    `head` has the case's label, scope, parameter or symbols, and data, whose needs are `data_needs`.
    """

    head: Json
    pages: list[Page]
    data_needs: Needs

    def _needs(self, page: Page) -> Needs:
        point = str(page.piece.at) if page.piece and page.piece.at is not None else ""
        ends = [self.head.get("parameter", {}).get(key) for key in ("above", "below")]
        items = (item.needs for item in page.statements + page.claims)
        return Needs.of_all([self.data_needs, needs_of_answers([point, *ends]), *items])

    @property
    def version(self) -> int:
        if len(self.pages) > 1 or "row_numbers" in self.head.get("data", {}) or self._mixes():
            return 2
        return self._needs(self.pages[0]).version

    def _mixes(self) -> bool:
        """Whether square roots meet the parameter in the data and the weights."""
        if "parameter" not in self.head:
            return False
        parts = [self.head.get("data"), *(item.json.get("weights") for item in self.pages[0].statements)]
        found = {token for text in texts_in(parts) for token in tokens(text)}
        return {"sqrt", self.head["parameter"]["name"]} <= found

    def as_json(self, version: int) -> Json:
        if len(self.pages) == 1:
            return self.head | self._page_json(self.pages[0], version)
        pages = zip(_places_json([page.piece for page in self.pages if page.piece]), self.pages, strict=True)
        return self.head | {"pieces": [place | self._page_json(page, version) for place, page in pages]}

    def _page_json(self, page: Page, version: int) -> Json:
        statements = [item.json for item in page.statements]
        if len(self.pages) == 1:
            # Only across pieces must the value of a root be pinned to one number.
            statements = [{key: part for key, part in s.items() if key != "zero"} for s in statements]
        body = {"statements": statements, "claims": [item.json for item in page.claims]}
        if version == 1:
            return body
        needs = self._needs(page)
        nonzero = needs.nonzero_texts()
        parts = _witnesses_json(Needs.of_all([needs, needs_of_answers(nonzero)]), self._free_name(statements))
        if nonzero:
            parts["nonzero"] = nonzero
        return parts | body

    def _free_name(self, statements: Sequence[Json]) -> str:
        taken = {*self.head.get("symbols", ()), self.head.get("parameter", {}).get("name")}
        taken |= {name for s in statements for name in (s["name"], *s.get("variables", ()))}
        return next(name for name in chain(["theta"], (f"theta_{i}" for i in count(2))) if name not in taken)

    def split(self) -> list[Draft]:
        """The case, as one or several.

        Claims on unrelated algebraic numbers get cases of their own, or one field would hold them all.
        """
        if len(self.pages[0].claims) < 2 or not any(_has_field(self._needs(page)) for page in self.pages):
            return [self]
        groups: list[tuple[frozenset[Root], list[int]]] = []
        for i in range(len(self.pages[0].claims)):
            alone = self._with_claims([i])
            numbers = (x for page in alone.pages for x in alone._needs(replace(page, piece=None)).numbers())
            roots = frozenset().union(*map(roots_in, numbers))
            for k, (known, members) in enumerate(groups):
                if roots <= known or known <= roots or _degree_bound(roots | known) <= _SMALL_DEGREE:
                    groups[k] = roots | known, [*members, i]
                    break
            else:
                groups.append((roots, [i]))
        return [self] if len(groups) == 1 else [self._with_claims(members) for _, members in groups]

    def _with_claims(self, positions: Sequence[int]) -> Draft:
        """A draft of these claims, with only the statements and the data that they use."""
        first = self.pages[0]
        used = Needs.of_all(first.claims[i].written for i in positions)
        for item in reversed(first.statements):
            if item.json["name"] in used.names:
                used = Needs.of_all([used, item.written])
        pages = [
            Page(
                page.piece,
                [item for item in page.statements if item.json["name"] in used.names],
                [page.claims[i] for i in positions],
            )
            for page in self.pages
        ]
        if used.data:
            return Draft(self.head, pages, self.data_needs)
        return Draft({key: part for key, part in self.head.items() if key != "data"}, pages, Needs())


def on_all_pages(pages: Sequence[Page]) -> list[Page]:
    """Keep the statements that every piece has.

    All pieces must ask the same questions, so a statement that some piece lacks is left out.
    """
    by_name = [{item.json["name"]: item for item in page.statements} for page in pages]
    common = [name for name in by_name[0] if all(name in items for items in by_name)]
    return [
        replace(page, statements=[items[name] for name in common])
        for page, items in zip(pages, by_name, strict=True)
    ]


def _degree_bound(roots: frozenset[Root]) -> int:
    return prod(len(root.polynomial) - 1 for root in roots)


def _has_field(needs: Needs) -> bool:
    return any(isinstance(x, FieldElement) for x in needs.numbers())


def _witnesses_json(needs: Needs, name: str) -> Json:
    number_field = field_containing(needs.numbers()) if _has_field(needs) else None

    def text_of(x: Scalar) -> str:
        return polynomial_text(in_theta(x, number_field), name) if number_field else str(x)

    witnesses = [
        {"of": root.text(text_of), "value": text_of(value)}
        for root, value in needs.roots.items()
        if not root.is_plain_square_root or (number_field and not isinstance(value, fmpq))
    ]
    parts = {"field": {"name": name} | zero_json(number_field.theta)} if number_field else {}
    return parts | ({"witnesses": witnesses} if witnesses else {})


def _places_json(pieces: Sequence[Piece]) -> Iterator[Json]:
    """Where each piece lies, as JSON.

    Only a point says where it is. An irrational one has a bracket that keeps clear of its neighbours.
    """
    for i, piece in enumerate(pieces):
        if piece.at is None:
            yield {}
        elif isinstance(piece.at, fmpq):
            yield {"at": str(piece.at)}
        else:
            low, high = (pieces[j].parameter.interval.short_decimal for j in (i - 1, i + 1))
            yield {"at": str(piece.at), "zero": zero_json(as_zero(piece.at), Interval(low, high))}
