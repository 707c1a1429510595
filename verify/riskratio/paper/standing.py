"""The standing of a statement, derived from its evidence: Coq's record, certificates and properties."""

import json
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Literal, TypeAlias

from riskratio.bundled import certificates_dir
from riskratio.coq.certified import shipped_certificate_record
from riskratio.coq.record import ProofRecord
from riskratio.lemmas.labels import PROPERTIES
from riskratio.paper.cells import proved_cells
from riskratio.paper.routes import Route, route_of
from riskratio.paper.statements import ListedStatement, listed_statements

StandingName: TypeAlias = Literal[
    "machine-proved", "certified", "partly", "fuzzed", "refuted", "open", "unchecked"
]

MEANINGS: Mapping[StandingName, str] = {
    "machine-proved": "Coq proves it, with no axiom.",
    "certified": "It is about named instances, and certificates prove all of it.",
    "partly": "Certificates prove the part that is named.",
    "fuzzed": "`riskratio fuzz` tests it on generated data. That is evidence, not proof.",
    "refuted": "Coq, or a certificate, holds a counterexample.",
    "open": "It is a conjecture.",
    "unchecked": "Nothing checks it. A definition has nothing to check.",
}


@dataclass(frozen=True)
class Theorem:
    """A statement with its evidence.

    `proof` is a name that proofs/Theorems.v brings into scope, and `coq` is its statement as Coq prints it.
    For a refuted statement, that is the negation. `also` has Coq's examples and counterexamples beside it.
    `uses` has the labels that the paper's proof cites, and `route` says whether Coq derives it from those.
    `claims` are in the files `certificates`, and Coq proved the statements under `claims_under_coq`.
    `properties` are names for `riskratio fuzz`.
    """

    label: str
    number: str | None
    statement: str
    standing: StandingName
    part: str | None
    main: bool
    proof: str | None
    coq: str | None
    claims: tuple[str, ...]
    certificates: tuple[str, ...]
    properties: tuple[str, ...]
    section: str = ""
    uses: tuple[str, ...] = ()
    used_by: tuple[str, ...] = ()
    route: Route | None = None
    notes: tuple[str, ...] = ()
    file: str | None = None
    also: tuple[str, ...] = ()
    claims_under_coq: tuple[str, ...] = ()


class CertifiedClaims:
    """The claims of some certificates. `accepts` runs the checker on a file, if a standing rests on it."""

    def __init__(self, certificates: Mapping[str, bytes], accepts: Callable[[str], bool]) -> None:
        self._accepts = accepts
        self._files: defaultdict[str, dict[str, None]] = defaultdict(dict)
        self._placed: defaultdict[str, dict[str, None]] = defaultdict(dict)
        self._outside_coq: set[str] = set()
        for name, raw in certificates.items():
            under_coq = shipped_certificate_record().claims_of(raw)
            for full_id, where in _claims_in(raw):
                # A claim's id ends with the label of its case, in brackets.
                claim = full_id.partition("[")[0]
                self._files[claim][name] = self._placed[where][claim] = None
                if full_id not in under_coq:
                    self._outside_coq.add(claim)

    def is_under_coq(self, claim: str) -> bool:
        """Whether Coq proved the statements under this claim, in each of its cases."""
        return claim in self._files and claim not in self._outside_coq

    def placed_at(self, label: str) -> list[str]:
        return list(self._placed.get(label, ()))

    def files_of(self, claim: str) -> list[str]:
        return list(self._files.get(claim, ()))

    def prove(self, claims: tuple[str, ...]) -> bool:
        found = [self.files_of(claim) for claim in claims]
        return bool(found) and all(files and all(map(self._accepts, files)) for files in found)


def shipped_certificates() -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in sorted(certificates_dir().glob("*.json"))}


def shipped_claims() -> CertifiedClaims:
    import certcheck

    certificates = shipped_certificates()

    @cache
    def accepts(name: str) -> bool:
        try:
            certcheck.confirm(certificates[name])
        except certcheck.Refused:
            return False
        return True

    return CertifiedClaims(certificates, accepts)


def _claims_in(raw: bytes) -> list[tuple[str, str]]:
    """The id and the place of each claim. A damaged file has none."""
    try:
        return [
            (str(claim["id"]), str(claim["where"]))
            for case in json.loads(raw)["cases"]
            # The pieces of a case all have the same claims.
            for claim in case.get("pieces", [case])[0]["claims"]
        ]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return []


def _standing(statement: ListedStatement, record: ProofRecord, claims: CertifiedClaims) -> StandingName:
    if statement.proof in record.proved:
        return "refuted" if statement.refuted_by else "machine-proved"
    if claims.prove(statement.refuted_by):
        return "refuted"
    if claims.prove(statement.claims):
        return "partly" if statement.part else "certified"
    if statement.kind == "Conjecture":
        return "open"
    properties = PROPERTIES.get(statement.label, ())
    # A property of a numbered statement may test a mere step of it, unless it bears the statement's label.
    is_tested = statement.label in properties if statement.kind else bool(properties)
    return "fuzzed" if is_tested else "unchecked"


def _notes(statement: ListedStatement, record: ProofRecord) -> tuple[str, ...]:
    if statement.kind == "Conjecture":
        return (proved_cells(record), *statement.notes)
    if statement.proof in record.accepted and statement.proof not in record.proved:
        warning = f"Coq's {statement.proof} is not the statement that was compared with this one."
        return (warning, *statement.notes)
    return statement.notes


def _claim_ids(statement: ListedStatement, claims: CertifiedClaims) -> tuple[str, ...]:
    """The certified claims that the statement names, and then those that name it or one of its formulas."""
    placed = [claim for label in (statement.label, *statement.formulas) for claim in claims.placed_at(label)]
    named = [claim for claim in (*statement.claims, *statement.refuted_by) if claims.files_of(claim)]
    return tuple(dict.fromkeys([*named, *placed]))


def judge(statement: ListedStatement, record: ProofRecord, claims: CertifiedClaims) -> Theorem:
    """Gather a statement's evidence, and give it the standing that this earns."""
    standing, ids = _standing(statement, record, claims), _claim_ids(statement, claims)
    labels = (statement.label, *statement.formulas)
    # What Coq accepted is shown even if it does not count, so that a reader sees what is wrong with it.
    accepted = record.accepted.get(statement.proof or "")
    others = (*statement.coq_names, *statement.also)
    return Theorem(
        label=statement.label,
        number=statement.number,
        statement=statement.says,
        standing=standing,
        part=statement.part if standing == "partly" else None,
        main=statement.is_main,
        proof=statement.proof if statement.proof in record.proved else None,
        coq=accepted.statement if accepted else None,
        claims=ids,
        certificates=tuple(sorted({file for claim in ids for file in claims.files_of(claim)})),
        properties=tuple(dict.fromkeys(name for label in labels for name in PROPERTIES.get(label, ()))),
        section=statement.section.title,
        uses=statement.cites,
        used_by=tuple(other.label for other in listed_statements() if statement.label in other.cites),
        route=route_of(statement, record),
        notes=_notes(statement, record),
        file=f"proofs/{accepted.file}" if accepted else None,
        also=tuple(name for name in others if name in record.proved and name != statement.proof),
        claims_under_coq=tuple(filter(claims.is_under_coq, ids)),
    )
