"""The list of a folder's certificates with their hashes, in a form that `sha256sum -c` reads."""

import hashlib
import os
import re
from collections.abc import Mapping

from riskratio.errors import InputError

HEADER = "# riskratio-manifest 1"
LINE_ENDS = (
    "the line ends were changed (CRLF), as Git does on Windows: check out again with core.autocrlf=false"
)

_NAME = re.compile(r"[^./\\\x00-\x1f\ud800-\udfff][^/\\\x00-\x1f\ud800-\udfff]*\.json")
_LINE = re.compile(rf"([0-9a-f]{{64}})  ({_NAME.pattern})")


def digest(raw: bytes) -> str:
    return hashlib.sha256(raw).hexdigest()


def listable(name: str) -> bool:
    """A plain NAME.json, which needs no escape in the list and cannot lead out of the folder."""
    try:
        return _NAME.fullmatch(os.fsencode(name).decode()) is not None
    except UnicodeError:
        return False


def manifest_bytes(digests: Mapping[str, str]) -> bytes:
    """The manifest of these digests.

    A name is listed in the bytes that it has on the disk, whatever the locale makes of them.
    """
    entries = sorted((os.fsencode(name), value.encode()) for name, value in digests.items())
    return b"".join([f"{HEADER}\n".encode(), *(value + b"  " + name + b"\n" for name, value in entries)])


def parse_manifest(raw: bytes) -> dict[str, str]:
    header, *lines = raw.decode(errors="surrogateescape").removesuffix("\n").split("\n")
    if header == f"{HEADER}\r":
        raise InputError(LINE_ENDS)
    if header != HEADER:
        raise InputError(f"line 1: expected {HEADER!r}")
    digests: dict[str, str] = {}
    for number, line in enumerate(lines, 2):
        match = _LINE.fullmatch(line)
        if not match:
            raise InputError(f"line {number}: expected a SHA-256 hash, two spaces and NAME.json")
        name = os.fsdecode(match[2].encode())
        if name in digests:
            raise InputError(f"line {number}: {match[2]} is listed twice")
        digests[name] = match[1]
    return digests
