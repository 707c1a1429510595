"""What the page says of the paper's statements."""

from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from riskratio.certificates.audit import CertificateFile
from riskratio.paper.standing import MEANINGS, CertifiedClaims, Theorem, judge, shipped_certificates
from riskratio.paper.statements import listed_statements
from riskratio.proof_record import ProofRecord, shipped_record
from riskratio.report.cells import known_cells

_LARGEST_DIMENSION = 7


@dataclass(frozen=True)
class Overview:
    """`absent` counts the paper's certificates that the folder lacks, whose evidence is missing here."""

    headlines: list[Theorem]
    theorems: list[Theorem]
    cells: Markup
    record: ProofRecord
    absent: int
    meanings = MEANINGS


def overview_of(files: Sequence[CertificateFile]) -> Overview | None:
    """None if the files have nothing to do with the paper.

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
    return Overview(
        headlines=[theorem for statement, theorem in judged.items() if statement.is_headline],
        theorems=list(judged.values()),
        cells=known_cells(_LARGEST_DIMENSION),
        record=record,
        absent=len(shipped) - len(ours),
    )
