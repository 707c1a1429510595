"""`riskratio.audit`, and countersigning."""

from dataclasses import dataclass, field

from riskratio.api.arguments import PathName, path_of
from riskratio.certificates import audit as examining
from riskratio.certificates.audit import Examination, Listing, Mathematics, Signature, Trust
from riskratio.certificates.countersign import countersign, signer_name
from riskratio.certificates.keys import load_key
from riskratio.certificates.signers import read_signers


@dataclass(frozen=True)
class AuditedFile:
    """The audit of one certificate. `signatures` is the verdict on all of `signers` together.

    `undecided` says that the mathematics has "failed" only because some claims are undecided.
    """

    file: str
    mathematics: Mathematics
    reason: str | None
    signatures: Trust
    manifest: Listing
    signers: tuple[Signature, ...] = field(default=(), repr=False)
    undecided: bool = field(default=False, repr=False)


@dataclass(frozen=True)
class AuditedManifest:
    file: str
    present: bool
    signatures: Trust
    signers: tuple[Signature, ...]


@dataclass(frozen=True)
class Audit:
    """The audit of some certificates.

    `faults` lists what fails under "mathematics", "signatures" and "manifest". `summary` has a sentence under
    each of these. `manifest` is None in the audit of a single file.
    """

    holds: bool
    files: tuple[AuditedFile, ...]
    faults: dict[str, list[str]]
    summary: dict[str, str] = field(default_factory=dict, repr=False)
    manifest: AuditedManifest | None = field(default=None, repr=False)
    unexamined: tuple[str, ...] = field(default=(), repr=False)
    notices: tuple[str, ...] = field(default=(), repr=False)

    def __bool__(self) -> bool:
        return self.holds


@dataclass(frozen=True)
class Countersigned:
    """What countersigning did.

    `before` is the audit of the bytes that were signed, and `tag` is in the name of each signature.
    """

    before: Audit
    name: str
    fingerprint: str
    tag: str
    new_signatures: int


def audit(path: PathName, *, allowed_signers: PathName | None = None) -> Audit:
    """Check a folder of certificates, or one: the mathematics, the signatures and the manifest.

    Only a key in the file `allowed_signers` makes a signature good. The result is false on any fault.
    """
    return examine(path, allowed_signers)[0]


def examine(path: PathName, allowed_signers: PathName | None) -> tuple[Audit, Examination]:
    """An audit with the very bytes that it judged, for a caller in api/ that goes on to show them."""
    signers = None if allowed_signers is None else path_of("allowed_signers", allowed_signers)
    notices: list[str] = []
    trusted = None if signers is None else read_signers(signers, notices.append)
    found = examining.audit(path_of("path", path), trusted)
    if signers and signers.absolute().parent.samefile(found.folder):
        notices.append(
            f"{signers} lies beside the certificates, and whoever could change them could change it. "
            "Compare its fingerprints with ones that you got another way."
        )
    return _public(found, notices), found


def sign(path: PathName, key: PathName, name: str | None) -> Countersigned:
    """Countersign a folder of certificates, or one, if the mathematics passes."""
    key_path = path_of("key", key)
    name = signer_name(name, key_path)
    signing_key = load_key(key_path)
    before, found = examine(path, None)
    new = countersign(found, signing_key, name)
    return Countersigned(before, name, signing_key.public.fingerprint, signing_key.public.tag, new)


def _public(found: Examination, notices: list[str]) -> Audit:
    files = [
        AuditedFile(c.name, c.mathematics, c.reason, c.trust, c.listing, c.signatures, c.undecided)
        for c in found.certificates
    ]
    faults = {
        "mathematics": found.mathematics_faults,
        "signatures": found.signature_faults,
        "manifest": found.manifest_faults,
    }
    manifest = None
    if listing := found.manifest:
        manifest = AuditedManifest(listing.name, listing.raw is not None, listing.trust, listing.signatures)
    return Audit(
        found.holds, tuple(files), faults, found.summary(), manifest, found.unexamined, tuple(notices)
    )
