"""Auditing certificates: the mathematics, the signatures and the manifest, each judged apart."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, TypeAlias

import certcheck
from certrules.records import Certificate
from riskratio.certificates.folder import (
    ALLOWED_SIGNERS,
    ATTRIBUTES,
    MANIFEST,
    certificate_names,
    locked,
    read_file,
    signature_files,
    with_other_line_ends,
)
from riskratio.certificates.manifest import LINE_ENDS, digest, parse_manifest
from riskratio.certificates.signers import Signer, parse_signers, principals_of
from riskratio.certificates.sshsig import BadSignature, signer_of, verify
from riskratio.errors import InputError

Mathematics: TypeAlias = Literal["accepted", "failed", "refused", "absent"]
Trust: TypeAlias = Literal["good", "unknown", "bad", "unsigned"]
Listing: TypeAlias = Literal["listed", "changed", "extra", "missing", "unchecked"]


@dataclass(frozen=True)
class Signature:
    """The verdict on one signature.

    `names` are the reviewer's names for the key. `claimed_names` are the folder's, and prove nothing.
    """

    file: str
    status: Trust
    fingerprint: str | None = None
    names: tuple[str, ...] = ()
    claimed_names: tuple[str, ...] = ()
    reason: str | None = None


@dataclass(frozen=True)
class SignedFile:
    name: str
    # The very bytes that were judged: signing and showing must not read the file again.
    raw: bytes | None
    signatures: tuple[Signature, ...]

    @property
    def trust(self) -> Trust:
        found = {signature.status for signature in self.signatures}
        order: tuple[Trust, ...] = ("bad", "good", "unknown")
        return next((status for status in order if status in found), "unsigned")


@dataclass(frozen=True)
class CertificateFile(SignedFile):
    """A certificate with its verdicts.

    `undecided` says that it has "failed" only because it marks some claims as undecided. `checked` has the
    checker's records of it, unless it is refused or absent.
    """

    mathematics: Mathematics
    reason: str | None
    listing: Listing
    undecided: bool = False
    checked: Certificate | None = None


@dataclass(frozen=True)
class Examination:
    folder: Path
    certificates: tuple[CertificateFile, ...]
    # None for the audit of a single file.
    manifest: SignedFile | None
    manifest_fault: str | None
    has_trusted_list: bool
    unexamined: tuple[str, ...]

    @property
    def signed_files(self) -> list[SignedFile]:
        return [file for file in (*self.certificates, self.manifest) if file and file.raw is not None]

    @property
    def mathematics_faults(self) -> list[str]:
        return [f"{c.name}: {c.reason}" for c in self.certificates if c.mathematics in ("failed", "refused")]

    @property
    def signature_faults(self) -> list[str]:
        faults = []
        for file in self.signed_files:
            faults += [f"{s.file}: a bad signature: {s.reason}" for s in file.signatures if s.status == "bad"]
            if file.trust == "unsigned":
                faults.append(f"{file.name}: it has no signature")
            elif file.trust == "unknown" and self.has_trusted_list:
                faults.append(f"{file.name}: no key among your allowed signers has signed it")
        return faults

    @property
    def manifest_faults(self) -> list[str]:
        words = {
            "changed": "it differs from the file that the manifest lists",
            "extra": "it is extra: the manifest does not list it",
            "missing": "it is missing, though the manifest lists it",
        }
        faults = [f"{c.name}: {words[c.listing]}" for c in self.certificates if c.listing in words]
        return [f"{MANIFEST}: {self.manifest_fault}"] if self.manifest_fault else faults

    @property
    def holds(self) -> bool:
        return not (self.mathematics_faults or self.signature_faults or self.manifest_faults)

    @property
    def lacks_only_signatures(self) -> bool:
        """The mathematics holds and nothing was altered, as when a certificate is copied on its own."""
        altered = self.manifest is not None and self.manifest.raw is not None and self.manifest_faults
        forged = any(file.trust == "bad" for file in self.signed_files)
        unsigned = all(c.trust == "unsigned" for c in self.certificates)
        return unsigned and not (self.mathematics_faults or altered or forged)

    @property
    def lacks_only_decisions(self) -> bool:
        """Some claim is undecided, and nothing is false, forged or altered."""
        return self._only_undecided and not (self.signature_faults or self.manifest_faults)

    @property
    def _only_undecided(self) -> bool:
        return 0 < sum(c.undecided for c in self.certificates) == len(self.mathematics_faults)

    def summary(self) -> dict[str, str]:
        """One sentence for each of the three verdicts."""
        present = [c for c in self.certificates if c.mathematics != "absent"]
        accepted = sum(c.mathematics == "accepted" for c in present)
        if self.signature_faults:
            signatures = f"FAILED, with {_faults(self.signature_faults)}"
        elif self.has_trusted_list:
            signatures = "good: each file is signed by one of your allowed signers"
        else:
            signatures = "unknown: they fit the files, but no list of allowed signers was given"
        if self.manifest_faults:
            manifest = f"FAILED, with {_faults(self.manifest_faults)}"
        else:
            manifest = (
                "it lists exactly these certificates" if self.manifest else "not examined for a single file"
            )
        failed = "NOT PROVED: " if self._only_undecided else "FAILED: " if self.mathematics_faults else ""
        return {
            "mathematics": f"{failed}the checker accepts {accepted} of {len(present)}",
            "signatures": signatures,
            "manifest": manifest,
        }


def _faults(faults: Sequence[str]) -> str:
    return "1 fault" if len(faults) == 1 else f"{len(faults)} faults"


def audit(path: Path, trusted: Sequence[Signer] | None = None) -> Examination:
    """Audit a folder, or one certificate. Only a key in `trusted` makes a signature good."""
    if not path.exists():
        raise InputError(f"{path}: there is no such folder or file")
    whole = path.is_dir()
    folder = path if whole else path.parent
    # Not halfway through another process's writing.
    with locked(folder):
        names = certificate_names(folder) if whole else [path.name]
        claimed = parse_signers(read_file(folder / ALLOWED_SIGNERS) or b"")
        signatures = signature_files(folder)

        def read(name: str) -> SignedFile:
            raw = read_file(folder / name)
            paths = [] if raw is None else signatures[name]
            return SignedFile(name, raw, tuple(_judge(p, raw or b"", trusted or (), claimed) for p in paths))

        files = {name: read(name) for name in names}
        manifest = read(MANIFEST) if whole else None
        unexamined = _unexamined(folder, names, signatures) if whole else ()
    listed, fault = _listed(manifest)
    if not files and not listed:
        raise InputError(f"{path}: it holds no certificate (NAME.json), so nothing was checked")
    certificates = [_check(file, listed) for file in files.values()]
    certificates += [
        CertificateFile(name, None, (), "absent", None, "missing")
        for name in listed or ()
        if name not in files
    ]
    return Examination(folder, tuple(certificates), manifest, fault, trusted is not None, unexamined)


def _unexamined(folder: Path, names: Sequence[str], signatures: Mapping[str, list[Path]]) -> tuple[str, ...]:
    examined = {*names, MANIFEST, ALLOWED_SIGNERS, ATTRIBUTES}
    examined |= {signature.name for name in (*names, MANIFEST) for signature in signatures[name]}
    return tuple(sorted({*os.listdir(folder)} - examined))


def _listed(manifest: SignedFile | None) -> tuple[dict[str, str] | None, str | None]:
    if manifest is None:
        return None, None
    if manifest.raw is None:
        return None, "there is none, so a missing or extra certificate would go unnoticed"
    try:
        return parse_manifest(manifest.raw), None
    except InputError as error:
        return None, str(error)


def _judge(path: Path, raw: bytes, trusted: Sequence[Signer], claimed: Sequence[Signer]) -> Signature:
    armoured = read_file(path) or b""
    try:
        key = verify(armoured, raw)
    except BadSignature as error:
        if signer_of(armoured, with_other_line_ends(raw)):
            return Signature(path.name, "bad", reason=f"{error}, because {LINE_ENDS}")
        return Signature(path.name, "bad", reason=str(error))
    names = tuple(principals_of(key, trusted))
    status: Trust = "good" if names else "unknown"
    return Signature(path.name, status, key.fingerprint, names, tuple(principals_of(key, claimed)))


def _check(file: SignedFile, listed: dict[str, str] | None) -> CertificateFile:
    mathematics: Mathematics = "accepted"
    reason, undecided, checked = None, False, None
    try:
        if file.raw is None:
            raise certcheck.Refused("it is not a plain file")
        checked = certcheck.check(file.raw)
    except certcheck.ClaimsFailed as refusal:
        mathematics, reason, checked = "failed", str(refusal), refusal.certificate
        undecided = isinstance(refusal, certcheck.ClaimsUndecided)
    except certcheck.Refused as refusal:
        mathematics, reason = "refused", str(refusal)
    listing: Listing = "unchecked" if listed is None else "extra"
    if listed and file.name in listed:
        listing = "listed" if listed[file.name] == digest(file.raw or b"") else "changed"
    return CertificateFile(
        file.name, file.raw, file.signatures, mathematics, reason, listing, undecided, checked
    )
