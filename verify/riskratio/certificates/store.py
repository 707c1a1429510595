"""Writing certificates with their signatures, as docs/signatures.md describes."""

from collections.abc import Collection, Mapping
from itertools import count
from pathlib import Path

import certcheck
from riskratio.certificates.folder import (
    ALLOWED_SIGNERS,
    MANIFEST,
    SUPERSEDED,
    certificate_names,
    check_certificate_name,
    is_stream,
    locked,
    read_file,
    signature_files,
    signature_path,
    write_if_changed,
)
from riskratio.certificates.keys import Notify, SigningKey, load_key, to_stderr
from riskratio.certificates.manifest import digest, listable, manifest_bytes, parse_manifest
from riskratio.certificates.signers import PRODUCER, add_signer, remove_producers
from riskratio.certificates.sshsig import PublicKey, signer_of
from riskratio.errors import InputError, LimitError, ProofError
from riskratio.files import write_atomic

__all__ = ["SigningKey", "load_key", "write_certificate", "write_folder"]


def write_certificate(
    path: Path, raw: bytes, key: SigningKey | Path | None = None, *, notify: Notify = to_stderr
) -> None:
    """Write and sign one certificate, if the independent checker accepts it, and enter it in the manifest."""
    check_certificate_name(path)
    try:
        certcheck.check_bytes(raw)
    except certcheck.Refused as refusal:
        error = LimitError if "past the limit" in str(refusal) else ProofError
        raise error(f"{path} was not written, since the checker refuses it: {refusal}") from None
    if is_stream(path):
        path.write_bytes(raw)
        notify(f"{path} is not a plain file, so the certificate is not signed.")
        return
    key = load_key(key, notify=notify)
    folder, files = path.parent, {path.name: raw}
    folder.mkdir(parents=True, exist_ok=True)
    with locked(folder):
        if listable(path.name):
            # Signing the list anew vouches for all of it, so it must be one that this key signed before.
            if not (folder / MANIFEST).exists() or _producer(folder / MANIFEST) == key.public:
                files[MANIFEST] = manifest_bytes(_listed(folder) | {path.name: digest(raw)})
            else:
                notify(f"{folder / MANIFEST} is not signed by this key, so it was left as it is.")
        else:
            notify(f"{path} is not named NAME.json, so no manifest lists it.")
        _publish(folder, files, (), key, notify)


def write_folder(
    folder: Path,
    certificates: Mapping[str, bytes],
    key: SigningKey | Path | None = None,
    *,
    keep_others: bool = False,
    notify: Notify = to_stderr,
) -> None:
    """Write and sign certificates, unchecked, with a manifest that lists them.

    What an earlier manifest listed besides is set aside. With `keep_others` it stays, if this key signed it.
    """
    for name in certificates:
        if not listable(name):
            raise InputError(f"{name!r} cannot name a certificate: use a plain NAME.json")
    key = load_key(key, notify=notify)
    folder.mkdir(parents=True, exist_ok=True)
    with locked(folder):
        others = {name: value for name, value in _listed(folder).items() if name not in certificates}
        kept = {}
        if keep_others and _producer(folder / MANIFEST) == key.public:
            kept = {name: value for name, value in others.items() if (folder / name).exists()}
        listing = kept | {name: digest(raw) for name, raw in certificates.items()}
        # The manifest comes last: a run that is cut short leaves a folder that fails its audit.
        files = {**certificates, MANIFEST: manifest_bytes(listing)}
        _publish(folder, files, sorted(others.keys() - kept), key, notify)
        if extra := [name for name in certificate_names(folder) if name not in listing]:
            notify(f"{folder} also holds {', '.join(extra)}, which the manifest does not list.")


def _listed(folder: Path) -> dict[str, str]:
    raw = read_file(folder / MANIFEST)
    try:
        return {} if raw is None else parse_manifest(raw)
    except InputError as error:
        raise InputError(f"{folder / MANIFEST}: {error}; move that file, or use another folder") from None


def _producer(path: Path) -> PublicKey | None:
    raw = read_file(path)
    return None if raw is None else signer_of(read_file(signature_path(path)), raw)


def _publish(
    folder: Path, files: Mapping[str, bytes], dropped: Collection[str], key: SigningKey, notify: Notify
) -> None:
    """Only what this key alone has signed is overwritten. All else is first copied to `superseded`."""
    signatures = signature_files(folder)
    fresh: dict[Path, bytes] = {}
    saved = [path for name in dropped for path in (folder / name, *signatures[name])]
    stale, displaced = list(saved), set()
    for name, raw in files.items():
        path, own = folder / name, signature_path(folder / name)
        if path.is_dir() or own.is_dir():
            raise InputError(f"{path if path.is_dir() else own} is a folder")
        old, producer = read_file(path), _producer(path)
        # Countersignatures speak of the old bytes.
        void = [s for s in signatures[name] if s != own and signer_of(read_file(s), raw) is None]
        if void or (producer != key.public and (own.exists() or old not in (None, b"", raw))):
            saved += [path, *signatures[name]]
            stale += void
            displaced.add(producer)
        # ECDSA signs differently each time, so a signature that still holds is kept.
        if old != raw or producer != key.public:
            fresh |= {path: raw, own: key.sign(raw)}
    _set_aside(folder, saved, notify)
    add_signer(folder, key.public, PRODUCER)
    for path in stale:
        if path.is_file():
            path.unlink()
    for path, content in fresh.items():
        write_if_changed(path, content)
    if retired := displaced - {None, key.public}:
        remove_producers(folder, retired - {_producer(folder / name) for name in signature_files(folder)})


def _set_aside(folder: Path, paths: list[Path], notify: Notify) -> None:
    present = [path for path in paths if path.is_file()]
    if not present:
        return
    archive = next(path for n in count(1) if not (path := folder / SUPERSEDED / str(n)).exists())
    # So that refreshing a committed folder commits no leftovers.
    write_if_changed(folder / SUPERSEDED / ".gitignore", b"*\n")
    for path in (*present, folder / ALLOWED_SIGNERS):
        if (raw := read_file(path)) is not None:
            write_atomic(archive / path.name, raw, mode=path.stat().st_mode & 0o666)
    names = [path.name for path in present if path.suffix != ".sig"] or [path.name for path in present]
    more = f" and {len(names) - 3} more" if len(names) > 3 else ""
    notify(f"The earlier {', '.join(names[:3])}{more}, with any signatures, can be found in {archive}.")
