"""The files of a folder of certificates: their names, and careful reading and writing."""

import hashlib
import os
import re
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path

from riskratio.errors import InputError, LimitError
from riskratio.files import write_atomic

MANIFEST = "MANIFEST"
ALLOWED_SIGNERS = "allowed_signers"
SUPERSEDED = "superseded"
ATTRIBUTES = ".gitattributes"
MAX_FILE_BYTES = 200_000_000

# Only the files of this folder are named, since it may be the root of the user's repository.
_ATTRIBUTES_TEXT = b"""\
# Signatures cover exact bytes, so Git must not change the line ends of these files.
/*.json -text
/*.sig -text
/MANIFEST -text
/allowed_signers -text
"""
_COUNTERSIGNATURE = re.compile(r"(.+\.json|MANIFEST)\.[^/]+\.sig|(.+)\.[0-9a-f]{16}\.sig")


def is_reserved(name: str) -> bool:
    return name in (MANIFEST, ALLOWED_SIGNERS, SUPERSEDED, ATTRIBUTES) or name.endswith(".sig")


def check_certificate_name(path: Path) -> None:
    if is_reserved(path.name):
        raise InputError(f"{path}: that name is kept for the signatures; use NAME.json")


def is_stream(path: Path) -> bool:
    """A pipe, a device or an open descriptor, beside which no signature can be put."""
    return path.exists() and (not path.is_file() or path.absolute().parent in (Path("/dev"), Path("/dev/fd")))


def signature_path(path: Path, tag: str = "") -> Path:
    """The producer's signature, or with a tag a countersignature."""
    return path.with_name(f"{path.name}.{tag}.sig" if tag else f"{path.name}.sig")


def signature_files(folder: Path) -> defaultdict[str, list[Path]]:
    """The signatures in a folder by the name of the signed file, the producer's first."""
    found: defaultdict[str, list[Path]] = defaultdict(list)
    for name in sorted(name for name in os.listdir(folder) if name.endswith(".sig")):
        match = None if name.endswith(".json.sig") else _COUNTERSIGNATURE.fullmatch(name)
        if match:
            found[match[1] or match[2]].append(folder / name)
        else:
            found[name.removesuffix(".sig")].insert(0, folder / name)
    return found


def certificate_names(folder: Path) -> list[str]:
    """The names of a folder's certificates.

    Hidden files are left out, as the shell's `*.json` leaves them out.
    """
    names = os.listdir(folder)
    return sorted(name for name in names if name.lower().endswith(".json") and not name.startswith("."))


def read_file(path: Path) -> bytes | None:
    """The bytes of a file.

    None unless it is a plain file: a pipe or a device in a stranger's folder might never end.
    """
    if not path.is_file():
        return None
    if path.stat().st_size > MAX_FILE_BYTES:
        raise LimitError(f"{path}: larger than {MAX_FILE_BYTES:,} bytes, the limit")
    return path.read_bytes()


def write_if_changed(path: Path, content: bytes) -> None:
    if read_file(path) != content:
        if path.is_symlink() or not (path.is_file() or path.is_dir()):
            # A link in a stranger's folder must not lead the write elsewhere.
            path.unlink(missing_ok=True)
        write_atomic(path, content)


def protect(folder: Path, notify: Callable[[str], None]) -> None:
    """Keep Git from changing line ends. A user's own .gitattributes is never touched."""
    path = folder / ATTRIBUTES
    if not os.path.lexists(path):
        write_atomic(path, _ATTRIBUTES_TEXT)
    elif not re.search(rb"\s(-text|binary)", read_file(path) or b""):
        notify(
            f"{path} is yours, and was left as it is. Add `-text` there for *.json, *.sig and {MANIFEST}, "
            "or Git may change their line ends and break the signatures."
        )


def with_other_line_ends(raw: bytes) -> bytes:
    """LF for CRLF, or else CRLF for LF."""
    return raw.replace(b"\r\n", b"\n") if b"\r\n" in raw else raw.replace(b"\n", b"\r\n")


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """One writer at a time, so that two runs do not drop each other's lines."""
    if sys.platform == "win32":
        with _lock_elsewhere(folder):
            yield
        return
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY)
    try:
        # Some network file systems have no locks.
        with suppress(OSError):
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)


def _lock_elsewhere(folder: Path) -> AbstractContextManager[object]:
    """A lock for the folder, among the temporary files.

    Windows cannot lock a folder, and a lock file inside it would stay there.
    """
    import tempfile

    from filelock import FileLock

    name = hashlib.sha256(os.fsencode(os.path.normcase(os.path.realpath(folder)))).hexdigest()[:16]
    return FileLock(Path(tempfile.gettempdir()) / f"riskratio-{name}.lock")
