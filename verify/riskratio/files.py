"""Reading text however an editor saved it, and writing a file so that it is never left half done."""

import codecs
import hashlib
import os
import re
import secrets
from contextlib import suppress
from pathlib import Path

from riskratio.errors import InputError, LimitError

# UTF-32 comes first, since its mark begins like that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# A file is written under such a name first. The first eight digits stand for the name that it will get.
_DRAFT = re.compile(r"\.riskratio-[0-9a-f]{16}\.tmp")
_ATTEMPTS = 5
_LINE_END = re.compile(r"\r\n?")


def read_limited(path: Path, most_bytes: int) -> bytes:
    """The content of a file or a pipe. The caller puts the path before an error's message."""
    try:
        with path.open("rb") as file:
            raw = file.read(most_bytes + 1)
    except OSError as error:
        raise InputError(error.strerror or str(error)) from None
    if len(raw) > most_bytes:
        raise LimitError(f"larger than {most_bytes:,} bytes, the limit")
    return raw


def evident_encoding(raw: bytes) -> str | None:
    """The encoding that the first bytes show, if they show one."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if raw.startswith(mark):
            return encoding
    # With no mark, UTF-16 still shows in the zero byte beside each ASCII character.
    head = raw[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 4 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def decode_text(raw: bytes, encoding: str | None = None, *, lenient: bool = False) -> str:
    """The text, with no byte-order mark and with "\\n" ending each line.

    The default encoding is the evident one, or else UTF-8. `lenient` is for text of which only the ASCII
    matters: a byte that cannot be read then becomes U+FFFD, and is no error.
    """
    encoding = encoding or evident_encoding(raw) or "utf-8"
    try:
        text = raw.decode(encoding, "replace" if lenient else "strict")
    except UnicodeDecodeError as error:
        before = _LINE_END.sub("\n", raw[: error.start].decode(encoding, "replace"))
        line = before.count("\n") + 1
        raise InputError(f"line {line} is not valid {encoding}: save the file as UTF-8") from None
    except (LookupError, ValueError):
        raise InputError(f"{encoding!r} is not an encoding that can read it") from None
    return _LINE_END.sub("\n", text.removeprefix("\ufeff"))


def write_atomic(path: Path, content: bytes, *, mode: int = 0o666) -> None:
    if path.exists() and not path.is_file():
        # A device or a pipe must not be replaced, and a folder gets the system's own error.
        path.write_bytes(content)
        return
    try:
        path = Path(os.path.realpath(path, strict=True))
    except FileNotFoundError:
        path = Path(os.path.realpath(path))
    path.parent.mkdir(parents=True, exist_ok=True)
    prefix = f".riskratio-{hashlib.sha256(os.fsencode(path.name)).hexdigest()[:8]}"
    for attempt in range(1, _ATTEMPTS + 1):
        draft = path.with_name(f"{prefix}{secrets.token_hex(4)}.tmp")
        try:
            with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            os.replace(draft, path)
            break
        except OSError as error:
            # Another run may have taken our draft for one that was left behind.
            if not isinstance(error, FileNotFoundError) or attempt == _ATTEMPTS:
                raise OSError(error.errno, error.strerror, str(path)) from None
        finally:
            with suppress(OSError):
                draft.unlink()
    remove_drafts(path.parent, prefix)


def remove_drafts(folder: Path, prefix: str = "") -> None:
    """Remove what runs that were killed in the middle of a write have left behind."""
    with suppress(OSError):
        for name in os.listdir(folder):
            if name.startswith(prefix) and _DRAFT.fullmatch(name):
                with suppress(OSError):
                    (folder / name).unlink()
