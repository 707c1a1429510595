"""`riskratio.theorems`, and what is known of each cell of F(d,n)."""

from collections.abc import Iterator
from dataclasses import dataclass

from riskratio.api.values import Value, public
from riskratio.bundled import certificates_dir
from riskratio.coq.certified import shipped_standing
from riskratio.coq.record import shipped_record
from riskratio.errors import InputError
from riskratio.paper.cells import standing
from riskratio.paper.routes import ROUTES
from riskratio.paper.standing import MEANINGS, CertifiedClaims, Theorem, judge, shipped_claims
from riskratio.paper.statements import citation, listed_statements

__all__ = ["MEANINGS", "ROUTES", "Cell", "Theorem", "Theorems", "cell", "citation", "headlines", "theorems"]


@dataclass(frozen=True)
class Theorems:
    """Statements with their evidence.

    `record` is "current", "stale" or "absent": the state of what `make proofs` wrote. `digest` is that of the
    Coq sources, and `notice` says what machine-proved rests on.
    """

    theorems: tuple[Theorem, ...]
    record: str
    digest: str
    notice: str

    def __iter__(self) -> Iterator[Theorem]:
        return iter(self.theorems)


@dataclass(frozen=True)
class Cell:
    """What is known of F(d,n) in one cell.

    `value` is 1 + Gamma, and `status` says whether it is F(d,n). `upper` is what Coq proves.
    """

    dim: int
    budget: int
    k: int
    value: Value
    status: str
    source: str
    proof: str | None
    upper: Value | None


def theorems() -> Theorems:
    """Each numbered statement of the paper, and the theorems that we add, with its standing and evidence.

    The checker runs on each certificate that a standing rests on. Coq does not run: its record is read.
    """
    return _judged(shipped_claims(), headlines_only=False)


def named(name: str, result: Theorems) -> list[Theorem]:
    """The statement with this label or number, or all of the section with this label or "Section 6"."""
    wanted = name.casefold().replace(" ", "").replace("§", "section")
    for theorem in result:
        number = (theorem.number or theorem.label).casefold()
        # A bare number is that of a statement, and never of a section.
        bare = number.split()[-1] if not number.startswith("section") else None
        if wanted in (theorem.label.casefold(), number.replace(" ", ""), bare):
            return [theorem]
    for section in {statement.section for statement in listed_statements()}:
        if wanted in (section.label, f"section{section.number}"):
            return [theorem for theorem in result if theorem.section == section.title]
    raise InputError(f"no statement has the label or number {name!r}; `riskratio theorems` lists them")


def claims_notice() -> str:
    """Under how many of the paper's claims Coq stands, and what that leaves to Python."""
    return shipped_standing(certificates_dir())


def heading(title: str) -> str:
    """A section's title, with its number and label."""
    section = next(each.section for each in listed_statements() if each.section.title == title)
    number = f"Section {section.number}. " if section.number else ""
    return f"{number}{title} ({section.label})"


def number_of(label: str) -> str:
    return next(each.number or label for each in listed_statements() if each.label == label)


def headlines() -> Theorems:
    """The paper's main theorems, and ours. No certificate bears on their standing, so this is quick."""
    return _judged(CertifiedClaims({}, lambda _: False), headlines_only=True)


def _judged(claims: CertifiedClaims, *, headlines_only: bool) -> Theorems:
    record = shipped_record()
    listed = [s for s in listed_statements() if s.is_headline or not headlines_only]
    return Theorems(
        tuple(judge(s, record, claims) for s in listed), record.state, record.digest, record.notice
    )


def cell(d: int, n: int) -> Cell:
    known = standing(d, n)
    upper = None if known.upper is None else public(known.upper)
    return Cell(d, n, n - d, public(known.value), known.status, known.source, known.proof, upper)
