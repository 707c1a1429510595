"""OpenSSH's allowed_signers file: which keys go by which names (ssh-keygen(1), ALLOWED SIGNERS)."""

import calendar
import re
import time
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

from riskratio.certificates.folder import ALLOWED_SIGNERS, read_file, write_if_changed
from riskratio.certificates.keys import Notify, to_stderr
from riskratio.certificates.patterns import matches, matches_some_name
from riskratio.certificates.sshsig import NAMESPACE, PublicKey
from riskratio.errors import InputError, located
from riskratio.files import evident_encoding, read_limited

PRODUCER = "riskratio"
MAX_SIGNERS_BYTES = 10_000_000

# The principals end at a blank, or at the quote that closes their first quote. Only a line feed ends a line.
# A carriage return is a blank after the principals, and is skipped inside the key's base64.
_PRINCIPALS = re.compile(r'([^ \t\r"]*+)(?:"([^"]*+)"[ \t\r]*+|[ \t\r]++)')
_OPTION = re.compile(
    r'(cert-authority)|(namespaces|valid-after|valid-before)="((?:\\"|[^"])*+)"', re.IGNORECASE | re.ASCII
)
_OPTIONS = re.compile(rf",*+(?:{_OPTION.pattern})(?:,++(?:{_OPTION.pattern}))*+[ \t]++", _OPTION.flags)
_KEY = re.compile(r"([^ \t\r]++)[ \t]++([^ \t]++)")
_TIME = re.compile(r"([0-9]{8}|[0-9]{12}|[0-9]{14})(Z|UTC)?", re.IGNORECASE)
_EXPECTED = "expected a name, then any options of ssh-keygen, then a public key"


@dataclass(frozen=True)
class Signer:
    principals: str
    key: PublicKey


def parse_signers(raw: bytes, malformed: Callable[[InputError], None] = lambda _: None) -> list[Signer]:
    """The lines that let a key sign certificates now, under some name.

    Like ssh-keygen, it passes over a malformed line. `malformed` is told of each.
    """
    text = raw.decode(evident_encoding(raw) or "utf-8", "replace").removeprefix("\ufeff")
    signers = []
    for number, line in enumerate(text.split("\n"), 1):
        line = line.partition("\0")[0].lstrip(" \t")
        if not line.strip() or line.startswith("#"):
            continue
        try:
            with located(f"line {number}"):
                signer = _parse_line(line)
        except InputError as error:
            malformed(error)
        else:
            signers += [signer] if signer else []
    return signers


def read_signers(path: Path, notify: Notify = to_stderr) -> list[Signer]:
    """The reviewer's own list. It may be a pipe. A malformed line is an error if no other lets a key sign."""
    faults: list[InputError] = []
    with located(str(path)):
        signers = parse_signers(read_limited(path, MAX_SIGNERS_BYTES), faults.append)
        if faults and not signers:
            raise faults[0]
    if faults:
        more = f", and so are {len(faults) - 1:,} more" if len(faults) > 1 else ""
        notify(f"{path}: {faults[0]}. That line is passed over{more}.")
    return signers


def principals_of(key: PublicKey, signers: Sequence[Signer]) -> list[str]:
    return list(dict.fromkeys(signer.principals for signer in signers if signer.key == key))


def add_signer(folder: Path, key: PublicKey, principal: str) -> None:
    path = folder / ALLOWED_SIGNERS
    old = read_file(path) or b""
    if principal not in principals_of(key, parse_signers(old)):
        gap = b"\n" if old and not old.endswith(b"\n") else b""
        write_if_changed(path, old + gap + _line(principal, key))


def keep_producers(folder: Path, keys: Collection[PublicKey | None]) -> None:
    """Drop the lines that `add_signer` wrote for other producers, and no line that a person wrote."""
    path = folder / ALLOWED_SIGNERS
    raw = read_file(path) or b""
    unwanted = {_line(PRODUCER, signer.key) for signer in parse_signers(raw) if signer.key not in keys}
    write_if_changed(path, b"".join(line for line in BytesIO(raw) if line not in unwanted))


def _line(principal: str, key: PublicKey) -> bytes:
    return f'{principal} namespaces="{NAMESPACE}" {key}\n'.encode()


def _parse_line(line: str) -> Signer | None:
    start = _PRINCIPALS.match(line)
    if start is None:
        raise InputError(_EXPECTED)
    principals = "".join(start.groups(""))
    options = _OPTIONS.match(line, start.end())
    words = _KEY.match(line, (options or start).end())
    key = PublicKey.parse(words[1], re.sub("[\r\f\v]", "", words[2])) if words else None
    if key is None:
        raise InputError(_EXPECTED)
    given = [match.groups("") for match in _OPTION.finditer(options[0] if options else "")]
    names = [name.lower() for _, name, _ in given if name]
    if len(set(names)) < len(names):
        raise InputError("an option is given twice")
    allowed = [_allows(*each) for each in given]
    return Signer(principals, key) if all(allowed) and matches_some_name(principals) else None


def _allows(authority: str, option: str, value: str) -> bool:
    if authority:
        # Such a key vouches for other keys, and does not itself sign files.
        return False
    if option.lower() == "namespaces":
        return matches(value, NAMESPACE)
    now = int(time.time())
    return _seconds(value) <= now if option.lower() == "valid-after" else now <= _seconds(value)


def _seconds(text: str) -> int:
    """The seconds since 1970, as OpenSSH counts them.

    A day past the end of its month runs on into the next, and a local time is standard time even in summer.
    """
    if match := _TIME.fullmatch(text):
        digits = match[1].ljust(14, "0")
        month, day, hour, minute, second = (int(digits[k : k + 2]) for k in range(4, 14, 2))
        moment = (int(digits[:4]), month, day, hour, minute, second, 0, 0, 0)
        if 1 <= month <= 12 and 1 <= day <= 31 and hour < 24 and minute < 60 and second < 62:
            with suppress(OverflowError, ValueError):
                if (seconds := calendar.timegm(moment) if match[2] else int(time.mktime(moment))) > 0:
                    return seconds
    raise InputError(f"expected a time after 1970 as YYYYMMDD[HHMM[SS]][Z], found {text[:40]!r}")
