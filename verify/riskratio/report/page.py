"""From an audit to the page. Only what the checker has read is shown of a certificate."""

import json
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from importlib.resources import files
from typing import Any, TypeVar

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup

from riskratio.certificates.audit import CertificateFile, Examination
from riskratio.certificates.manifest import digest
from riskratio.exact.grammar import tokens
from riskratio.report.cells import gamma_figures
from riskratio.report.circuits import circuit_figures
from riskratio.report.costs import anchor_figures, energy_figures
from riskratio.report.curves import curve_figures, piecewise_figures
from riskratio.report.drawing import Figure, Item, is_undecided
from riskratio.report.markup import as_text
from riskratio.report.pieces import CasePiece, pieces_of, plain_cases, spelled_out
from riskratio.report.ratios import claim_figures, ratio_figures
from riskratio.report.theorems import overview_of
from riskratio.report.typeset import approximation, symbol, typeset

# Up to this many cases stand open. More are folded away behind one row for each claim.
FEW_CASES = 3
MAX_FIGURES, MAX_ROWS = 4, 40

SCOPES = {"instance": "this instance", "every-parameter": "every value", "finite-range": "finite range"}
RELATIONS = {
    "!=": "≠",
    "<=": "≤",
    ">=": "≥",
    "rounds": "rounds to",
    "truncates": "truncates to",
    "sets": "= as sets",
}

Source = TypeVar("Source")


@dataclass(frozen=True)
class ShownCase:
    """Of a case in pieces, `item` has the statements and claims of the first piece. All ask the same."""

    anchor: str
    item: Item
    figures: list[Figure]
    pieces: list[CasePiece]

    @property
    def failed(self) -> list[Item]:
        return [claim for claim in self.item["claims"] if not claim["holds"]]

    @property
    def families(self) -> "list[list[tuple[ShownCase, Item]]]":
        return [[(self, claim)] for claim in self.item["claims"]]

    def computed(self, claim: Item) -> list[tuple[CasePiece | None, Any]]:
        """The claim's value on each piece, or just once if it is the same on all."""
        if not self.pieces:
            return [(None, claim["computed"])]
        place = next(i for i, each in enumerate(self.item["claims"]) if each is claim)
        values = [
            spelled_out(piece.written["claims"][place]["computed"], piece.written.get("field"))
            for piece in self.pieces
        ]
        return (
            [(None, values[0])]
            if values.count(values[0]) == len(values)
            else [*zip(self.pieces, values, strict=True)]
        )

    def family(self, claim: Item) -> str:
        """The id that the claim shares with its like in other cases."""
        return str(claim["id"]).removesuffix(f"[{self.item['label']}]")

    def statements_in(self, expression: str) -> list[Item]:
        names = set(tokens(expression))
        return [s for s in self.item["statements"] if s["name"] in names and s["kind"] != "formula"]


@dataclass(frozen=True)
class Section:
    anchor: str
    file: CertificateFile
    title: str
    cases: list[ShownCase] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)

    @property
    def claims(self) -> list[tuple[ShownCase, Item]]:
        return [(case, claim) for case in self.cases for claim in case.item["claims"]]

    @property
    def failed(self) -> list[tuple[ShownCase, Item]]:
        return [(case, claim) for case in self.cases for claim in case.failed]

    @property
    def families(self) -> list[list[tuple[ShownCase, Item]]]:
        """Each starts with the claim to show: a failed one, or else one from the middle of the range."""
        found: dict[tuple[str, str], list[tuple[ShownCase, Item]]] = {}
        for case, claim in self.claims:
            found.setdefault((case.family(claim), case.item["scope"]), []).append((case, claim))
        turned = [family[len(family) // 2 :] + family[: len(family) // 2] for family in found.values()]
        return [sorted(family, key=lambda pair: pair[1]["holds"]) for family in turned]


def _figures(source: Source, *painters: Callable[[Source], Iterable[Figure]]) -> list[Figure]:
    found: list[Figure] = []
    for painter in painters:
        # A value may depend on a parameter, or be out of a float's reach. The tables still show it.
        with suppress(ValueError, ArithmeticError):
            found += painter(source)
    return found


def _questions(case: Item) -> Item:
    """A claim that is marked false on some piece is false, and else one that is undecided is that."""
    if "pieces" not in case:
        return case
    on_pieces = zip(*(piece["claims"] for piece in case["pieces"]), strict=True)
    claims = [min(each, key=lambda claim: (claim["holds"], is_undecided(claim))) for each in on_pieces]
    return {**case, "statements": case["pieces"][0]["statements"], "claims": claims}


def _case_figures(case: Item, plain: Sequence[Item]) -> list[Figure]:
    if "pieces" in case:
        return _figures(case, piecewise_figures)
    return _figures(plain[0], circuit_figures, curve_figures, anchor_figures, energy_figures)


def _section(anchor: str, file: CertificateFile) -> Section:
    if file.raw is None or file.mathematics == "refused":
        return Section(anchor, file, file.name)
    document = json.loads(file.raw)
    by_case = list(map(plain_cases, document["cases"]))
    plain = [each for parts in by_case for each in parts]
    figures, cases = _figures(plain, gamma_figures), []
    for number, (item, parts) in enumerate(zip(document["cases"], by_case, strict=True), 1):
        own = []
        for figure in _case_figures(item, parts):
            if len(figures) < MAX_FIGURES and all(figure.kind != other.kind for other in figures):
                suffix = f" ({item['label']})" if item["label"] and len(document["cases"]) > 1 else ""
                figures.append(Figure(figure.kind, figure.title + suffix, figure.caption, figure.body))
            elif all(figure.body != other.body for other in figures):
                own.append(figure)
        cases.append(ShownCase(f"{anchor}-{number}", _questions(item), own, pieces_of(item)))
    figures += _figures(plain, ratio_figures)
    figures = figures or _figures([case.item for case in cases], claim_figures)
    return Section(anchor, file, document["title"].strip() or file.name, cases, figures)


def _arguments(statement: Item) -> Mapping[str, Any]:
    """The keys that say what a statement is about. Proof trees are for the checker alone."""
    hidden = ("name", "kind", "value", "entries", "lower", "upper", "mixture")
    shown = {key: value for key, value in statement.items() if key not in hidden and value is not False}
    upper = statement.get("upper") or {}
    return shown | {
        f"{'attained' if 'weights' in upper else 'approached'} with {key}": upper[key] for key in upper
    }


def _asset(name: str) -> str:
    return (files(__package__) / name).read_text(encoding="utf-8")


def render(audit: Examination) -> bytes:
    sections: Sequence[Section] = [_section(f"c{n}", file) for n, file in enumerate(audit.certificates, 1)]
    held = Counter(case.item["scope"] for s in sections for case, claim in s.claims if claim["holds"])
    environment = Environment(
        loader=FunctionLoader(_asset),
        autoescape=True,
        finalize=as_text,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "typeset": typeset,
        "approximation": approximation,
        "symbol": symbol,
        "spelled_out": spelled_out,
        "arguments": _arguments,
        "digest": digest,
        "counted": lambda number, noun: f"{number:,} {noun}{'s' * (number != 1)}",
    }
    environment.tests["undecided"] = is_undecided
    environment.globals |= {
        "FEW_CASES": FEW_CASES,
        "MAX_ROWS": MAX_ROWS,
        "SCOPES": SCOPES,
        "RELATIONS": RELATIONS,
    }
    page = environment.get_template("page.html")
    return page.render(
        audit=audit,
        sections=sections,
        anchors={section.file.name: section.anchor for section in sections},
        held=held,
        overview=overview_of(audit.certificates),
        style=Markup(_asset("style.css")),
    ).encode()
