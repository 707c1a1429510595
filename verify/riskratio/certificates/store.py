"""Writing certificates with their signatures, as docs/signatures.md describes."""

import os
import shutil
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
    protect,
    read_file,
    signature_files,
    signature_path,
    write_if_changed,
)
from riskratio.certificates.keys import Notify, SigningKey, load_key, to_stderr
from riskratio.certificates.manifest import digest, listable, manifest_bytes, parse_manifest
from riskratio.certificates.signers import PRODUCER, add_signer, keep_producers
from riskratio.certificates.sshsig import PublicKey, named_key, signer_of
from riskratio.errors import InputError, LimitError, ProofError
from riskratio.files import remove_drafts, write_atomic

__all__ = ["SigningKey", "load_key", "write_certificate", "write_folder"]

_UNFINISHED = ".unfinished"


def write_certificate(
    path: Path, raw: bytes, key: SigningKey | Path | None = None, *, notify: Notify = to_stderr
) -> None:
    """Write and sign one certificate, if the independent checker accepts it, and enter it in the manifest."""
    check_certificate_name(path)
    try:
        certcheck.confirm(raw)
    except certcheck.PastLimit as refusal:
        raise LimitError(f"{path} was not written, since the checker cannot finish it: {refusal}") from None
    except certcheck.Refused as refusal:
        raise ProofError(f"{path} was not written, since the checker refuses it: {refusal}") from None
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
            if not (folder / MANIFEST).exists() or _is_own_manifest(folder, key, files, notify):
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
        if keep_others and others and _is_own_manifest(folder, key, certificates, notify):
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


def _is_own_manifest(folder: Path, key: SigningKey, replaced: Collection[str], notify: Notify) -> bool:
    """Whether this key signed the manifest, or was about to when its run was cut short.

    An unsigned list proves nothing, so each file that it lists must then bear this key's own signature.
    """
    path = folder / MANIFEST
    if _producer(path) == key.public:
        return True
    signature = read_file(signature_path(path))
    if signature is not None and named_key(signature) != key.public:
        return False
    try:
        listed = parse_manifest(read_file(path) or b"")
    except InputError:
        return False
    for name, value in listed.items():
        raw = None if name in replaced else read_file(folder / name)
        if raw is not None and (digest(raw) != value or _producer(folder / name) != key.public):
            return False
    notify(f"{path} had no valid signature, as after an interrupted run. It is signed again.")
    return True


def _publish(
    folder: Path, files: Mapping[str, bytes], dropped: Collection[str], key: SigningKey, notify: Notify
) -> None:
    """Write and sign the files.

    Only what this key alone has signed is overwritten. All else is first copied to `superseded`.
    """
    signatures = signature_files(folder)
    fresh: dict[Path, bytes] = {}
    saved = [path for name in dropped for path in (folder / name, *signatures[name])]
    stale = list(saved)
    for name, raw in files.items():
        path = folder / name
        keep, void = _displaced(path, raw, signatures[name], key)
        saved += keep
        stale += void
        # ECDSA signs differently each time, so a signature that still holds is kept.
        if read_file(path) != raw or _producer(path) != key.public:
            fresh |= {path: raw, signature_path(path): key.sign(raw)}
    remove_drafts(folder)
    _set_aside(folder, saved, files, notify)
    if fresh:
        protect(folder, notify)
    add_signer(folder, key.public, PRODUCER)
    for path in stale:
        if path.is_file():
            path.unlink()
    for path, content in fresh.items():
        write_if_changed(path, content)
    producers = {named_key(read_file(signature_path(folder / name))) for name in signature_files(folder)}
    keep_producers(folder, {key.public, *producers})


def _displaced(
    path: Path, raw: bytes, signatures: list[Path], key: SigningKey
) -> tuple[list[Path], list[Path]]:
    """The files to set aside before `raw` is written to `path`, and the countersignatures that it voids."""
    own = signature_path(path)
    if path.is_dir() or own.is_dir():
        raise InputError(f"{path if path.is_dir() else own} is a folder")
    old = read_file(path)
    void = [s for s in signatures if s != own and signer_of(read_file(s), raw) is None]
    # A run that was cut short may have written the file, and not yet its signature.
    ours = _producer(path) == key.public or (old == raw and named_key(read_file(own)) == key.public)
    if void or (not ours and (own.exists() or old not in (None, b"", raw))):
        return [path, *signatures], void
    return [], []


def _set_aside(folder: Path, paths: list[Path], coming: Mapping[str, bytes], notify: Notify) -> None:
    """Copy files to `superseded`. The copies appear all at once, and a repeated run makes none again."""
    unfinished = folder / SUPERSEDED / _UNFINISHED
    if not (folder / SUPERSEDED).is_symlink():
        shutil.rmtree(unfinished, ignore_errors=True)
    present = [path for path in paths if path.is_file()]
    number = next(n for n in count(1) if not (folder / SUPERSEDED / str(n)).exists())
    archive, last = (folder / SUPERSEDED / str(n) for n in (number, number - 1))
    if all(read_file(path) in (coming.get(path.name), read_file(last / path.name)) for path in present):
        return
    # So that refreshing a committed folder commits no leftovers.
    write_if_changed(folder / SUPERSEDED / ".gitignore", b"*\n")
    # A link in a stranger's folder must not lead the copies elsewhere.
    if os.path.lexists(unfinished):
        raise InputError(f"{unfinished} is in the way: remove it")
    for path in (*present, folder / ALLOWED_SIGNERS):
        if (raw := read_file(path)) is not None:
            write_atomic(unfinished / path.name, raw, mode=path.stat().st_mode & 0o666)
    unfinished.rename(archive)
    notify(f"The earlier {_some_names(present)}, with any signatures, can be found in {archive}.")


def _some_names(paths: list[Path]) -> str:
    """The first few names. Signatures are named only if there is nothing else."""
    names = [path.name for path in paths if path.suffix != ".sig"] or [path.name for path in paths]
    more = f" and {len(names) - 3} more" if len(names) > 3 else ""
    return ", ".join(names[:3]) + more
