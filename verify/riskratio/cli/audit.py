"""`riskratio audit`."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from riskratio.cli.display import notice, print_json, printable
from riskratio.cli.options import FAILED, Json

if TYPE_CHECKING:
    from riskratio.api.auditing import Audit, AuditedFile, AuditedManifest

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
    from riskratio.api import auditing

    result = auditing.audit(folder, allowed_signers=allowed_signers)
    for text in result.notices:
        notice(text)
    if json:
        print_json(_as_json(result))
    else:
        _print(result)
    if not result.holds:
        raise typer.Exit(FAILED)


def print_verdicts(result: "Audit") -> None:
    for file in result.files:
        if file.mathematics in ("failed", "refused"):
            print(f"{'UNDECIDED' if file.undecided else 'FAILED'} {printable(f'{file.file}: {file.reason}')}")
    for fault in (*result.faults["signatures"], *result.faults["manifest"]):
        print(f"FAILED {printable(fault)}")
    for subject, verdict in result.summary.items():
        print(f"{subject.capitalize()}: {verdict}.")


def _print(result: "Audit") -> None:
    from riskratio.cli.display import print_table

    keys = _keys(result)

    def signatures(file: "AuditedFile | AuditedManifest", present: bool) -> str:
        found = [f"{s.status} ({keys[s.fingerprint][0]})" if s.fingerprint else "BAD" for s in file.signers]
        return ", ".join(found) or ("UNSIGNED" if present else "-")

    def loud(word: str) -> str:
        return word if word in ("accepted", "listed", "unchecked", "absent") else word.upper()

    rows = [
        [
            c.file,
            loud("undecided" if c.undecided else c.mathematics),
            signatures(c, c.mathematics != "absent"),
            loud(c.manifest),
        ]
        for c in result.files
    ]
    if manifest := result.manifest:
        rows.append([manifest.file, "-", signatures(manifest, manifest.present), "-"])
    print_table(rows, ["file", "mathematics", "signatures", "manifest"])
    print()
    if keys:
        print_table(keys.values())
        print()
    if result.unexamined:
        named, more = ", ".join(map(ascii, result.unexamined[:_MOST_NAMED])), result.unexamined[_MOST_NAMED:]
        print(f"Not examined: {named}{f' and {len(more)} more' if more else ''}.")
    print_verdicts(result)


def _keys(result: "Audit") -> dict[str, list[str]]:
    """A line for each key that signed, by its fingerprint."""
    signatures = [signature for file in result.files for signature in file.signers]
    signatures += result.manifest.signers if result.manifest else ()
    keys: dict[str, list[str]] = {}
    for signature in signatures:
        if signature.fingerprint and signature.fingerprint not in keys:
            name = ", ".join(signature.names)
            if not name and signature.claimed_names:
                name = f"the folder calls it {', '.join(signature.claimed_names)}"
            label = f"key {len(keys) + 1}"
            keys[signature.fingerprint] = [label, signature.fingerprint, signature.status, name]
    return keys


def _as_json(result: "Audit") -> dict[str, object]:
    def signed(file: "AuditedFile | AuditedManifest") -> dict[str, object]:
        return {"file": file.file, "signatures": file.signatures, "signers": list(map(asdict, file.signers))}

    return {
        "holds": result.holds,
        "files": [
            signed(c) | {"mathematics": c.mathematics, "reason": c.reason, "manifest": c.manifest}
            for c in result.files
        ],
        "manifest": result.manifest and signed(result.manifest),
        "unexamined": result.unexamined,
        "faults": result.faults,
    }
