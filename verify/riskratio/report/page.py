"""From an audit to the page. A certificate is shown from the checker's records, and never from its JSON."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, field, replace
from importlib.resources import files
from typing import TypeVar

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup

import certcheck
from certrules.limits import metered
from certrules.records import Case, Certificate
from riskratio.certificates.audit import CertificateFile, Examination
from riskratio.certificates.manifest import digest
from riskratio.coq.certified import shipped_certificate_record
from riskratio.report import cases, values
from riskratio.report.cases import ShownCase, ShownClaim
from riskratio.report.cells import gamma_figures
from riskratio.report.circuits import circuit_figures
from riskratio.report.costs import anchor_figures, energy_figures
from riskratio.report.curves import curve_figures, piecewise_figures
from riskratio.report.drawing import Figure
from riskratio.report.markup import as_text, tag, unchecked
from riskratio.report.ratios import claim_figures, ratio_figures
from riskratio.report.theorems import overview_of
from riskratio.report.typeset import symbol, typeset

# Up to this many cases stand open. More are folded away behind one row for each claim.
FEW_CASES = 3
MAX_FIGURES, MAX_ROWS, MAX_NAMES = 4, 40, 6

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
class Section:
    """The part of the page for one file. `title` is the file's own, or empty."""

    anchor: str
    file: CertificateFile
    title: str = ""
    cases: list[ShownCase] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)

    @property
    def claims(self) -> list[ShownClaim]:
        return [claim for case in self.cases for claim in case.claims]

    @property
    def failed(self) -> list[ShownClaim]:
        return [claim for case in self.cases for claim in case.failed]

    @property
    def families(self) -> list[list[ShownClaim]]:
        """Each starts with the claim to show: a failed one, or else one from the middle of the range."""
        found: dict[tuple[str, str], list[ShownClaim]] = {}
        for claim in self.claims:
            found.setdefault((claim.family, claim.case.record.scope), []).append(claim)
        turned = [family[len(family) // 2 :] + family[: len(family) // 2] for family in found.values()]
        return [sorted(family, key=lambda claim: claim.holds) for family in turned]

    def shown_by(self, macro: Callable[["Section"], Markup]) -> Markup:
        """Render the section, within the checker's limits.

        Showing a file may take as many steps as checking it.
        """
        try:
            with _allowance(self.file):
                return macro(self)
        except (certcheck.Refused, OverflowError):
            return tag(
                "p", "Its values are too long to show here. Use certcheck.py --verbose.", class_="note"
            )


def _allowance(file: CertificateFile) -> AbstractContextManager[None]:
    return metered(certcheck.limits_for(len(file.raw or b"")))


def _figures(source: Source, *painters: Callable[[Source], Iterable[Figure]]) -> list[Figure]:
    found: list[Figure] = []
    for painter in painters:
        # A value may depend on a parameter, or be out of a float's reach. The tables still show it.
        with suppress(ValueError, ArithmeticError, certcheck.Refused):
            found += painter(source)
    return found


def _case_figures(case: Case) -> list[Figure]:
    if case.in_pieces:
        return _figures(case, piecewise_figures)
    (part,) = case.parts
    curves = _figures(case, curve_figures)
    return _figures(part, circuit_figures) + curves + _figures(part, anchor_figures, energy_figures)


def _section(anchor: str, file: CertificateFile) -> Section:
    if file.checked is None:
        return Section(anchor, file)
    with _allowance(file):
        return _drawn_section(anchor, file, file.checked)


def _with_label(figure: Figure, case: Case) -> Figure:
    """The figure, with the label of its case in its title."""
    return replace(figure, title=figure.title + " (" + unchecked(case.label) + ")") if case.label else figure


def _drawn_section(anchor: str, file: CertificateFile, certificate: Certificate) -> Section:
    """A file's section with its figures.

    The first figure of each kind opens the section, and the others stay with their cases.
    """
    parts = [part for case in certificate.cases for part in case.parts]
    figures, shown = _figures(parts, gamma_figures), []
    under_coq = shipped_certificate_record().claims_of(file.raw or b"")
    for number, case in enumerate(certificate.cases, 1):
        own = []
        for figure in _case_figures(case):
            if len(figures) < MAX_FIGURES and all(figure.kind != other.kind for other in figures):
                figures.append(_with_label(figure, case) if len(certificate.cases) > 1 else figure)
            elif all(figure.body != other.body for other in figures):
                own.append(figure)
        shown.append(ShownCase(f"{anchor}-{number}", case, own, under_coq))
    figures += _figures(parts, ratio_figures)
    figures = figures or _figures(
        [claim for case in certificate.cases for claim in case.claims], claim_figures
    )
    return Section(anchor, file, certificate.title.strip(), shown, figures)


def _asset(name: str) -> str:
    return (files(__package__) / name).read_text(encoding="utf-8")


def render(audit: Examination) -> bytes:
    sections: Sequence[Section] = [_section(f"c{n}", file) for n, file in enumerate(audit.certificates, 1)]
    claims = [claim for section in sections for claim in section.claims]
    held = Counter(claim.case.record.scope for claim in claims if claim.holds)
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
        "symbol": symbol,
        "unchecked": unchecked,
        "formula": values.formula,
        "explained": values.explained,
        "cell": values.cell,
        "matrix": values.matrix,
        "theta": values.theta,
        "question": cases.question,
        "selection": cases.selection,
        "arguments": cases.arguments,
        "digest": digest,
        "counted": lambda number, noun: f"1 {noun}" if number == 1 else f"{number:,} {noun}s",
    }
    environment.globals |= {
        "FEW_CASES": FEW_CASES,
        "MAX_ROWS": MAX_ROWS,
        "MAX_NAMES": MAX_NAMES,
        "place_of": values.place_of,
        "SCOPES": SCOPES,
        "RELATIONS": RELATIONS,
    }
    page = environment.get_template("page.html")
    return page.render(
        audit=audit,
        sections=sections,
        anchors={section.file.name: section.anchor for section in sections},
        held=held,
        coq_sentence=shipped_certificate_record().sentence(sum(c.is_under_coq for c in claims), len(claims)),
        overview=overview_of(audit.certificates),
        style=Markup(_asset("style.css")),
    ).encode()
