"""The record of which certificates Coq proved, which `make proofs` writes and the other commands read.

It names each certificate and each Coq source of the checker by its digest. Reading it runs no Coq.
"""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from typing import Literal

from riskratio.bundled import proofs_dir

RECORD = "certificates.json"

_HEADER = {"format": "riskratio-certificate-record", "version": 1}

# All that a claim with Coq under it still takes on trust from Python.
LEFT_TO_PYTHON = (
    "Python still reads each file, writes its data and statements as Coq terms, evaluates the printed "
    "formula of each claim and compares it."
)


@dataclass(frozen=True)
class Proved:
    """What Coq proved of one certificate.

    `claims` has the ids of the claims under which every statement is a theorem, and `other_claims` the rest.
    `other_statements` says which statements are no theorems, and why.
    """

    sha256: str
    statements: int
    other_statements: tuple[str, ...]
    claims: tuple[str, ...]
    other_claims: tuple[str, ...]


@dataclass(frozen=True)
class CertificateRecord:
    """What Coq proved of the stored certificates.

    `certificates` is by file name, and is empty unless the record fits the Coq sources.
    """

    state: Literal["current", "stale", "absent"]
    certificates: Mapping[str, Proved]

    def of(self, certificate: bytes) -> Proved | None:
        """The entry for exactly these bytes."""
        digest = digest_of(certificate)
        return next((each for each in self.certificates.values() if each.sha256 == digest), None)

    def claims_of(self, certificate: bytes) -> frozenset[str]:
        """The ids of the claims of this certificate that Coq stands under."""
        proved = self.of(certificate)
        return frozenset(proved.claims if proved else ())

    def sentence(self, proved: int, total: int) -> str:
        """Say, for a reader, that Coq stands under so many of the claims."""
        if self.state != "current":
            cause = "is missing or unreadable" if self.state == "absent" else "does not fit the Coq sources"
            return f"Coq stands under none of the claims, since the record of `make proofs` {cause}."
        return (
            f"Coq proved the statements under {proved} of {total} claims, by the record of `make proofs`. "
            + LEFT_TO_PYTHON
        )


def digest_of(raw: bytes) -> str:
    return hashlib.sha256(raw).hexdigest()


def record_of(sources: Mapping[str, bytes], certificates: Mapping[str, Proved]) -> bytes:
    record = _HEADER | {
        "sources": {name: digest_of(sources[name]) for name in sorted(sources)},
        "certificates": {name: asdict(certificates[name]) for name in sorted(certificates)},
    }
    return (json.dumps(record, indent=1) + "\n").encode()


def read_certificate_record(folder: Path) -> CertificateRecord:
    try:
        stored = json.loads((folder / RECORD).read_bytes())
        if any(stored[key] != value for key, value in _HEADER.items()):
            raise ValueError("another format")
        certificates = {
            name: Proved(
                str(entry["sha256"]),
                int(entry["statements"]),
                *(tuple(map(str, entry[key])) for key in ("other_statements", "claims", "other_claims")),
            )
            for name, entry in stored["certificates"].items()
        }
        fits = [_fits(folder / name, digest) for name, digest in stored["sources"].items()]
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return CertificateRecord("absent", {})
    return (
        CertificateRecord("current", certificates) if fits and all(fits) else CertificateRecord("stale", {})
    )


def _fits(path: Path, digest: str) -> bool:
    return path.is_file() and digest_of(path.read_bytes()) == digest


@cache
def shipped_certificate_record() -> CertificateRecord:
    """The record that comes with riskratio."""
    return read_certificate_record(proofs_dir())


def shipped_standing(folder: Path) -> str:
    """Say how many of the claims of the recorded certificates Coq stands under.

    A file that has changed since it was recorded counts for nothing.
    """
    record, proved, total = shipped_certificate_record(), 0, 0
    for name, entry in record.certificates.items():
        total += len(entry.claims) + len(entry.other_claims)
        proved += len(entry.claims) if _fits(folder / name, entry.sha256) else 0
    return record.sentence(proved, total)
