from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from riskratio.cli.options import FAILED, Json, notice, print_json, printable

if TYPE_CHECKING:
    from riskratio.certificates.audit import Audit, SignedFile

_MOST_NAMED = 10

Folder = Annotated[Path, typer.Argument(metavar="DIR", help="A folder of certificates, or one certificate.")]
AllowedSigners = Annotated[
    Path | None,
    typer.Option("--allowed-signers", metavar="FILE", help="The keys that you trust, in OpenSSH's format."),
]


def audit(folder: Folder, allowed_signers: AllowedSigners = None, json: Json = False) -> None:
    """Check the mathematics, signatures and manifest of certificates.

    Exit 1 if the checker refuses a file, a signature is bad or absent, or the manifest disagrees.
    With --allowed-signers, each file also needs a signature by one of those keys.
    """
    result = run_audit(folder, allowed_signers)
    if json:
        print_json(_as_json(result))
    else:
        _print(result)
    if not result.holds:
        raise typer.Exit(FAILED)


def run_audit(folder: Path, allowed_signers: Path | None) -> "Audit":
    from riskratio.certificates import audit, signers

    result = audit.audit(folder, None if allowed_signers is None else signers.read_signers(allowed_signers))
    if allowed_signers and allowed_signers.absolute().parent.samefile(result.folder):
        notice(
            f"{allowed_signers} lies beside the certificates, and whoever could change them could change it. "
            "Compare its fingerprints with ones that you got another way."
        )
    return result


def print_verdicts(result: "Audit") -> None:
    for fault in (*result.mathematics_faults, *result.signature_faults, *result.manifest_faults):
        print(f"FAILED {printable(fault)}")
    for subject, verdict in result.summary().items():
        print(f"{subject.capitalize()}: {verdict}.")


def _print(result: "Audit") -> None:
    from riskratio.cli.display import print_table

    keys: dict[str, list[str]] = {}
    for signature in (s for file in result.signed_files for s in file.signatures):
        if signature.fingerprint and signature.fingerprint not in keys:
            name = ", ".join(signature.names)
            if not name and signature.claimed_names:
                name = f"the folder calls it {', '.join(signature.claimed_names)}"
            keys[signature.fingerprint] = [
                f"key {len(keys) + 1}",
                signature.fingerprint,
                signature.status,
                name,
            ]

    def signatures(file: "SignedFile") -> str:
        found = [
            f"{s.status} ({keys[s.fingerprint][0]})" if s.fingerprint else "BAD" for s in file.signatures
        ]
        return ", ".join(found) or ("-" if file.raw is None else "UNSIGNED")

    def loud(word: str) -> str:
        return word if word in ("accepted", "listed", "unchecked", "absent") else word.upper()

    rows = [[c.name, loud(c.mathematics), signatures(c), loud(c.listing)] for c in result.certificates]
    if result.manifest:
        rows.append([result.manifest.name, "-", signatures(result.manifest), "-"])
    print_table(rows, ["file", "mathematics", "signatures", "manifest"])
    print()
    if keys:
        print_table(keys.values())
        print()
    if result.unexamined:
        named, more = ", ".join(map(ascii, result.unexamined[:_MOST_NAMED])), result.unexamined[_MOST_NAMED:]
        print(f"Not examined: {named}{f' and {len(more)} more' if more else ''}.")
    print_verdicts(result)


def _as_json(result: "Audit") -> dict[str, object]:
    def signed(file: "SignedFile") -> dict[str, object]:
        return {"file": file.name, "signatures": file.trust, "signers": list(map(asdict, file.signatures))}

    return {
        "holds": result.holds,
        "files": [
            signed(c) | {"mathematics": c.mathematics, "reason": c.reason, "manifest": c.listing}
            for c in result.certificates
        ],
        "manifest": result.manifest and signed(result.manifest),
        "unexamined": result.unexamined,
        "faults": {
            "mathematics": result.mathematics_faults,
            "signatures": result.signature_faults,
            "manifest": result.manifest_faults,
        },
    }
