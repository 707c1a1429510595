"""`riskratio.verify` and `riskratio.audit`."""

from dataclasses import dataclass

from riskratio.api.arguments import PathName, path_of
from riskratio.certificates import audit as auditing
from riskratio.certificates.signers import read_signers
from riskratio.certificates.verification import verify_files
from riskratio.exact.text import show


@dataclass(frozen=True)
class Claim:
    """`printed` and `computed` are expressions. `scope` says how strong the evidence is."""

    id: str
    holds: bool
    printed: str
    computed: str | None
    scope: str
    relation: str
    where: str
    file: str
    reason: str | None


@dataclass(frozen=True)
class Verification:
    """`refused` has the checker's reason for each certificate that it refuses."""

    holds: bool
    claims: tuple[Claim, ...]
    refused: dict[str, str]
    differences: tuple[str, ...] | None

    def __bool__(self) -> bool:
        return self.holds


@dataclass(frozen=True)
class AuditedFile:
    file: str
    mathematics: auditing.Mathematics
    reason: str | None
    signatures: auditing.Trust
    manifest: auditing.Listing


@dataclass(frozen=True)
class Audit:
    """`faults` lists what fails under "mathematics", "signatures" and "manifest"."""

    holds: bool
    files: tuple[AuditedFile, ...]
    faults: dict[str, list[str]]

    def __bool__(self) -> bool:
        return self.holds


def verify(*paths: PathName, out: PathName | None = None, key: PathName | None = None) -> Verification:
    """Recompute every claim of instance files or folders of them, and have the checker re-derive it.

    With no path, these are the paper's instances, whose certificates must also equal the stored ones.
    `out` is a folder for signed certificates. The result is false unless everything holds.
    """
    run = verify_files(
        [path_of("each path", path) for path in paths],
        None if out is None else path_of("out", out),
        None if key is None else path_of("key", key),
    )
    claims = [
        Claim(
            id=verdict.claim.id,
            holds=verdict.holds,
            printed=verdict.claim.printed,
            computed=None if verdict.computed is None else show(verdict.computed),
            scope=verdict.scope,
            relation=verdict.claim.relation,
            where=verdict.claim.where,
            file=result.instance.path.name,
            reason=verdict.reason or None,
        )
        for result in run.results
        for verdict in result.verdicts
    ]
    refused = {result.name: result.refusal for result in run.results if result.refusal}
    return Verification(run.holds, tuple(claims), refused, None if run.stale is None else tuple(run.stale))


def audit(path: PathName, *, allowed_signers: PathName | None = None) -> Audit:
    """Check a folder of certificates, or one: the mathematics, the signatures and the manifest.

    Only a key in the file `allowed_signers` makes a signature good. The result is false on any fault.
    """
    trusted = None if allowed_signers is None else read_signers(path_of("allowed_signers", allowed_signers))
    found = auditing.audit(path_of("path", path), trusted)
    files = [AuditedFile(c.name, c.mathematics, c.reason, c.trust, c.listing) for c in found.certificates]
    faults = {
        "mathematics": found.mathematics_faults,
        "signatures": found.signature_faults,
        "manifest": found.manifest_faults,
    }
    return Audit(found.holds, tuple(files), faults)
