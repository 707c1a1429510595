"""The list of a folder's certificates with their hashes, in a form that `sha256sum -c` reads."""

import hashlib
import re
from collections.abc import Mapping

from riskratio.errors import InputError

HEADER = "# riskratio-manifest 1"

_NAME = re.compile(r"[^./\\\x00-\x1f\ud800-\udfff][^/\\\x00-\x1f\ud800-\udfff]*\.json")
_LINE = re.compile(rf"([0-9a-f]{{64}})  ({_NAME.pattern})")


def digest(raw: bytes) -> str:
    return hashlib.sha256(raw).hexdigest()


def listable(name: str) -> bool:
    """A plain NAME.json, which needs no escape in the list and cannot lead out of the folder."""
    return _NAME.fullmatch(name) is not None


def manifest_bytes(digests: Mapping[str, str]) -> bytes:
    return "".join([f"{HEADER}\n", *(f"{digests[name]}  {name}\n" for name in sorted(digests))]).encode()


def parse_manifest(raw: bytes) -> dict[str, str]:
    header, *lines = raw.decode(errors="surrogateescape").removesuffix("\n").split("\n")
    if header != HEADER:
        raise InputError(f"line 1: expected {HEADER!r}")
    digests: dict[str, str] = {}
    for number, line in enumerate(lines, 2):
        match = _LINE.fullmatch(line)
        if not match:
            raise InputError(f"line {number}: expected a SHA-256 hash, two spaces and NAME.json")
        if match[2] in digests:
            raise InputError(f"line {number}: {match[2]} is listed twice")
        digests[match[2]] = match[1]
    return digests
