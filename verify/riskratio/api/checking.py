"""`riskratio.verify`."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from riskratio.api.arguments import PathName, path_of
from riskratio.certificates.keys import to_stderr
from riskratio.certificates.verification import Verified, verify_files
from riskratio.claims.evaluation import Status
from riskratio.coq.certified import shipped_certificate_record
from riskratio.exact.expressions.interpreter import names_in
from riskratio.exact.expressions.values import Value
from riskratio.exact.numbers.text import decimal, show

_DIGITS = 9


@dataclass(frozen=True)
class Claim:
    """The verdict on one claim.

    Its fields are the JSON keys of `riskratio verify`. Every value in it is an expression. `scope` says how
    strong the evidence is. `expected` is the value of `printed`, if that uses names, and `rounded` is the
    decimal of `computed`. A quantity whose formula changes with the parameter has no `computed`, but
    `pieces`. A claim in symbols speaks of the values at which nothing in `nonzero` is 0. `coq` is true if a
    current record of `make proofs` shows every statement under the claim proved.
    """

    id: str
    holds: bool
    printed: str
    computed: str | None
    scope: str
    relation: str
    where: str
    file: str
    reason: str | None
    status: Status
    lines: tuple[int, ...]
    expected: str | None
    rounded: str | None
    breaks_at: dict[str, str] | None
    pieces: tuple[dict[str, str], ...] | None
    nonzero: tuple[str, ...]
    coq: bool = False

    def __hash__(self) -> int:
        return hash((self.file, self.id))


@dataclass(frozen=True)
class VerifiedFile:
    """The verdicts on one instance file.

    `refusal` is the checker's reason for refusing the certificate, other than a claim's own status.
    """

    path: Path
    title: str
    claims: tuple[Claim, ...]
    certificate: str
    refusal: str | None


@dataclass(frozen=True)
class Verification:
    """The verdicts on all the instance files.

    `refused` has the checker's reason for each certificate that it refuses.
    """

    holds: bool
    claims: tuple[Claim, ...]
    refused: dict[str, str]
    differences: tuple[str, ...] | None

    def __bool__(self) -> bool:
        return self.holds


def verify(*paths: PathName, out: PathName | None = None, key: PathName | None = None) -> Verification:
    """Recompute every claim of instance files or folders of them, and have the checker re-derive it.

    With no path, these are the paper's instances, whose certificates must also equal the stored ones.
    `out` is a folder for signed certificates. The result is false unless everything holds.
    """
    return verify_by_file(
        [path_of("each path", path) for path in paths],
        None if out is None else path_of("out", out),
        None if key is None else path_of("key", key),
    )[0]


def verify_by_file(
    paths: Sequence[Path],
    out: Path | None,
    key: Path | None,
    notify: Callable[[str], None] = to_stderr,
    *,
    parallel: bool = False,
) -> tuple[Verification, list[VerifiedFile]]:
    run = verify_files(paths, out, key, notify, parallel=parallel)
    files = [
        VerifiedFile(each.instance.path, each.instance.title, tuple(_claims(each)), each.name, each.refusal)
        for each in run.results
    ]
    claims = tuple(claim for file in files for claim in file.claims)
    refused = {file.certificate: file.refusal for file in files if file.refusal}
    return Verification(run.holds, claims, refused, None if run.stale is None else tuple(run.stale)), files


def coq_sentence(result: Verification) -> str:
    """Say how many of the claims Coq stands under, and what that leaves to Python."""
    return shipped_certificate_record().sentence(
        sum(claim.coq for claim in result.claims), len(result.claims)
    )


def _claims(result: Verified) -> Iterator[Claim]:
    under_coq = shipped_certificate_record().claims_of(result.certificate)
    for case in result.cases:
        nonzero = tuple(case.nonzero)
        for verdict in case.verdicts:
            claim, computed, expected = verdict.claim, verdict.computed, verdict.expected
            pieces = tuple({"where": str(piece), "computed": show(value)} for piece, value in verdict.pieces)
            yield Claim(
                id=claim.id,
                holds=verdict.holds,
                printed=claim.printed,
                computed=None if computed is None else show(computed),
                scope=verdict.scope,
                relation=claim.relation,
                where=claim.where,
                file=result.instance.path.name,
                reason=verdict.reason or None,
                status=verdict.status,
                lines=claim.lines,
                expected=show(expected) if expected is not None and names_in(claim.printed) else None,
                rounded=_rounded(computed),
                breaks_at={name: show(value) for name, value in verdict.breaks_at.items()} or None,
                pieces=pieces or None,
                nonzero=nonzero,
                coq=claim.id in under_coq,
            )


def _rounded(value: Value | None) -> str | None:
    return None if value is None or isinstance(value, tuple) else decimal(value, _DIGITS) or None
