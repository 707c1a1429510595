"""`riskratio.theorems`, and what is known of each cell of F(d,n)."""

from collections.abc import Iterator
from dataclasses import dataclass

from riskratio.api.values import Value, public
from riskratio.paper.standing import MEANINGS, CertifiedClaims, Theorem, judge, shipped_claims
from riskratio.paper.statements import listed_statements
from riskratio.proof_record import shipped_record
from riskratio.regression.standing import standing

__all__ = ["MEANINGS", "Cell", "Theorem", "Theorems", "cell", "headlines", "theorems"]


@dataclass(frozen=True)
class Theorems:
    """`record` is "current", "stale" or "absent": the state of what `make proofs` wrote.

    `digest` is that of the Coq sources, and `notice` says what machine-proved rests on.
    """

    theorems: tuple[Theorem, ...]
    record: str
    digest: str
    notice: str

    def __iter__(self) -> Iterator[Theorem]:
        return iter(self.theorems)


@dataclass(frozen=True)
class Cell:
    """`value` is 1 + Gamma, and `status` says whether it is F(d,n). `upper` is what Coq proves."""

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


def headlines() -> Theorems:
    """The main theorems and `two-thirds`. No certificate bears on their standing, so this is quick."""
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
