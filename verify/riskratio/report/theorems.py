"""What the page says of the paper's statements."""

from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from riskratio.certificates.audit import CertificateFile
from riskratio.coq.record import ProofRecord, shipped_record
from riskratio.paper.routes import ROUTES
from riskratio.paper.standing import MEANINGS, CertifiedClaims, Theorem, judge, shipped_certificates
from riskratio.paper.statements import Section, citation, listed_statements
from riskratio.report.cells import known_cells
from riskratio.report.citations import citation_graph

_LARGEST_DIMENSION = 8


@dataclass(frozen=True)
class Overview:
    """The paper's statements, as the page lists them.

    `absent` counts the paper's certificates that the folder lacks, whose evidence is missing here.
    """

    headlines: list[Theorem]
    sections: dict[Section, list[Theorem]]
    numbers: dict[str, str]
    graph: Markup
    cells: Markup
    paper: str
    record: ProofRecord
    absent: int
    meanings = MEANINGS
    routes = ROUTES


def overview_of(files: Sequence[CertificateFile]) -> Overview | None:
    """Judge the paper's statements by these files. None if the files have nothing to do with the paper.

    A claim's id is only a label, so a file counts as evidence only if it has the very bytes of ours.
    """
    shipped = shipped_certificates()
    ours = {file.name: file for file in files if file.raw is not None and file.raw == shipped.get(file.name)}
    if not ours:
        return None
    claims = CertifiedClaims(
        {name: shipped[name] for name in ours}, lambda n: ours[n].mathematics == "accepted"
    )
    record = shipped_record()
    judged = {statement: judge(statement, record, claims) for statement in listed_statements()}
    sections: dict[Section, list[Theorem]] = {}
    for statement, theorem in judged.items():
        sections.setdefault(statement.section, []).append(theorem)
    return Overview(
        headlines=[theorem for statement, theorem in judged.items() if statement.is_headline],
        sections=sections,
        numbers={theorem.label: theorem.number or theorem.label for theorem in judged.values()},
        graph=citation_graph(list(judged.values())),
        paper=citation(),
        cells=known_cells(_LARGEST_DIMENSION),
        record=record,
        absent=len(shipped) - len(ours),
    )
