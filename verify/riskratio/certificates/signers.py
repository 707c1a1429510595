"""OpenSSH's allowed_signers file: which keys go by which names (ssh-keygen(1), ALLOWED SIGNERS)."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from fnmatch import fnmatchcase
from pathlib import Path

from riskratio.certificates.folder import ALLOWED_SIGNERS, read_file, write_if_changed
from riskratio.certificates.sshsig import NAMESPACE, PublicKey
from riskratio.errors import InputError, located
from riskratio.files import decode_text, read_limited

PRODUCER = "riskratio"
MAX_SIGNERS_BYTES = 10_000_000

_WORD = re.compile(r'(?:[^\s"]|"[^"]*")+')
_OPTION = re.compile(r'(cert-authority)|(namespaces|valid-after|valid-before)="([^"]*)"', re.IGNORECASE)
_OPTIONS = re.compile(rf"(?:{_OPTION.pattern})(?:,(?:{_OPTION.pattern}))*", re.IGNORECASE)
_TIME = re.compile(r"([0-9]{8}|[0-9]{12}|[0-9]{14})(Z|UTC)?", re.IGNORECASE)


@dataclass(frozen=True)
class Signer:
    principals: str
    key: PublicKey


def parse_signers(raw: bytes, *, strict: bool = True) -> list[Signer]:
    """The lines that let a key sign certificates now. Unless strict, a malformed line is passed over."""
    signers = []
    for number, line in enumerate(decode_text(raw, lenient=True).split("\n"), 1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        try:
            with located(f"line {number}"):
                signer = _parse_line(line)
        except InputError:
            if strict:
                raise
        else:
            signers += [signer] if signer else []
    return signers


def read_signers(path: Path) -> list[Signer]:
    """The reviewer's own list. It may be a pipe."""
    with located(str(path)):
        return parse_signers(read_limited(path, MAX_SIGNERS_BYTES))


def principals_of(key: PublicKey, signers: Sequence[Signer]) -> list[str]:
    return list(dict.fromkeys(signer.principals for signer in signers if signer.key == key))


def add_signer(folder: Path, key: PublicKey, principal: str) -> None:
    path = folder / ALLOWED_SIGNERS
    old = read_file(path) or b""
    if principal not in principals_of(key, parse_signers(old, strict=False)):
        gap = b"\n" if old and not old.endswith(b"\n") else b""
        write_if_changed(path, old + gap + _line(principal, key))


def remove_producers(folder: Path, keys: Collection[PublicKey | None]) -> None:
    """Drop the lines that `add_signer` wrote for these keys, and no line that a person wrote."""
    path = folder / ALLOWED_SIGNERS
    unwanted = {_line(PRODUCER, key) for key in keys if key}
    lines = (read_file(path) or b"").splitlines(keepends=True)
    write_if_changed(path, b"".join(line for line in lines if line not in unwanted))


def _line(principal: str, key: PublicKey) -> bytes:
    return f'{principal} namespaces="{NAMESPACE}" {key}\n'.encode()


def _parse_line(line: str) -> Signer | None:
    principals, *words = _WORD.findall(line) or [""]
    options = words.pop(0) if words and _OPTIONS.fullmatch(words[0]) else ""
    key = PublicKey.parse(words[0], words[1]) if len(words) > 1 else None
    if key is None:
        raise InputError("expected a name, then any options of ssh-keygen, then a public key")
    allowed = [_allows(*match.groups("")) for match in _OPTION.finditer(options)]
    return Signer(principals.strip('"'), key) if all(allowed) else None


def _allows(authority: str, option: str, value: str) -> bool:
    if authority:
        # Such a key vouches for other keys, and does not itself sign files.
        return False
    if option.lower() == "namespaces":
        matching = [
            pattern
            for pattern in value.split(",")
            if fnmatchcase(NAMESPACE, pattern.removeprefix("!").replace("[", "[[]"))
        ]
        return bool(matching) and not any(pattern.startswith("!") for pattern in matching)
    now = datetime.now(UTC)
    return _time(value) <= now if option.lower() == "valid-after" else now <= _time(value)


def _time(text: str) -> datetime:
    match = _TIME.fullmatch(text)
    try:
        time = datetime.strptime(match[1].ljust(14, "0") if match else "", "%Y%m%d%H%M%S")
        return time.replace(tzinfo=UTC) if match and match[2] else time.astimezone()
    except (ValueError, OverflowError):
        raise InputError(f"expected a time as YYYYMMDD[HHMM[SS]][Z], found {text[:40]!r}") from None
