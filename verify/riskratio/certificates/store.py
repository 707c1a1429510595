"""Writing certificates with their signatures, as docs/signatures.md describes."""

import os
from collections.abc import Mapping
from pathlib import Path

import certcheck
from riskratio.certificates.folder import (
    ALLOWED_SIGNERS,
    MANIFEST,
    SUPERSEDED,
    certificate_names,
    locked,
    read_file,
    signature_files,
    signature_path,
    write_if_changed,
)
from riskratio.certificates.keys import Notify, SigningKey, load_key, to_stderr
from riskratio.certificates.manifest import digest, listable, manifest_bytes, parse_manifest
from riskratio.certificates.signers import PRODUCER, add_signer
from riskratio.certificates.sshsig import signer_of
from riskratio.errors import InputError, LimitError, ProofError
from riskratio.files import write_atomic

__all__ = ["SigningKey", "load_key", "write_certificate", "write_folder"]


def write_certificate(
    path: Path, raw: bytes, key: SigningKey | Path | None = None, *, notify: Notify = to_stderr
) -> None:
    """Write and sign one certificate, if the independent checker accepts it."""
    if path.name in (MANIFEST, ALLOWED_SIGNERS) or path.suffix == ".sig":
        raise InputError(f"{path}: that name is kept for the signatures; use NAME.json")
    try:
        certcheck.check_bytes(raw)
    except certcheck.Refused as refusal:
        error = LimitError if "past the limit" in str(refusal) else ProofError
        raise error(f"{path} was not written, since the checker refuses it: {refusal}") from None
    if path.exists() and (not path.is_file() or path.absolute().parent in (Path("/dev"), Path("/dev/fd"))):
        path.write_bytes(raw)
        notify(f"{path} is not a plain file, so the certificate is not signed.")
        return
    key = load_key(key, notify=notify)
    folder = path.parent
    folder.mkdir(parents=True, exist_ok=True)
    with locked(folder):
        signatures = signature_files(folder)
        add_signer(folder, key.public, PRODUCER)
        _publish(path, raw, key, signatures[path.name], notify)
        manifest = read_file(folder / MANIFEST)
        if manifest is None or not listable(path.name):
            return
        # Signing the list anew vouches for all of it, so it must be one that this key signed before.
        if signer_of(read_file(signature_path(folder / MANIFEST)), manifest) == key.public:
            listing = manifest_bytes(parse_manifest(manifest) | {path.name: digest(raw)})
            _publish(folder / MANIFEST, listing, key, signatures[MANIFEST], notify)
        elif signatures[MANIFEST]:
            notify(f"{folder / MANIFEST} is not signed by this key, so {path.name} was not entered in it.")


def write_folder(
    folder: Path,
    certificates: Mapping[str, bytes],
    key: SigningKey | Path | None = None,
    *,
    notify: Notify = to_stderr,
) -> None:
    """Write and sign certificates, unchecked, with a manifest that lists exactly these."""
    for name in certificates:
        if not listable(name):
            raise InputError(f"{name!r} cannot name a certificate: use a plain NAME.json")
    key = load_key(key, notify=notify)
    folder.mkdir(parents=True, exist_ok=True)
    with locked(folder):
        listed, signatures = _listed(folder), signature_files(folder)
        add_signer(folder, key.public, PRODUCER)
        for name in sorted({*listed, *certificates}):
            path, old = folder / name, read_file(folder / name)
            if name not in certificates or (
                old not in (None, certificates[name]) and digest(old or b"") != listed.get(name)
            ):
                _set_aside(path, signatures.pop(name, []), notify)
            if name in certificates:
                _publish(path, certificates[name], key, signatures[name], notify)
        # The manifest comes last: a run that is cut short leaves a folder that fails its audit.
        listing = manifest_bytes({name: digest(raw) for name, raw in certificates.items()})
        _publish(folder / MANIFEST, listing, key, signatures[MANIFEST], notify)
        if extra := [name for name in certificate_names(folder) if name not in certificates]:
            notify(f"{folder} also holds {', '.join(extra)}, which the manifest does not list.")


def _listed(folder: Path) -> dict[str, str]:
    raw = read_file(folder / MANIFEST)
    try:
        return {} if raw is None else parse_manifest(raw)
    except InputError as error:
        raise InputError(f"{folder / MANIFEST}: {error}; move that file, or use another folder") from None


def _publish(path: Path, raw: bytes, key: SigningKey, signatures: list[Path], notify: Notify) -> None:
    own = signature_path(path)
    # ECDSA signs differently each time, so a signature that still holds is kept.
    signature = read_file(own)
    if signature is None or signer_of(signature, raw) != key.public:
        signature = key.sign(raw)
    if read_file(path) != raw and any(signer_of(read_file(s), raw) is None for s in signatures if s != own):
        _set_aside(path, signatures, notify)
    write_if_changed(path, raw)
    write_if_changed(own, signature)


def _set_aside(path: Path, signatures: list[Path], notify: Notify) -> None:
    """Move a file with its signatures, which stay valid for it, to a folder named by its content."""
    old = read_file(path)
    if old is None and not signatures:
        return
    archive = path.parent / SUPERSEDED / digest(old or b"")[:16]
    archive.mkdir(parents=True, exist_ok=True)
    if (signers := read_file(path.parent / ALLOWED_SIGNERS)) is not None:
        write_atomic(archive / ALLOWED_SIGNERS, signers)
    for file in signatures if old is None else [*signatures, path]:
        os.replace(file, archive / file.name)
    notify(f"Moved the earlier {path.name}{' and its signatures' if signatures else ''} to {archive}.")
