"""From a file or standard input to its bytes, unpacked, and to UTF-8 text."""

import gzip
import io
import sys
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

from riskratio.errors import InputError, LimitError
from riskratio.files import decode_text, evident_encoding
from riskratio.keywords import option
from riskratio.tables.limits import MAX_BYTES

_BLOCK = 1 << 24
_GZIP = b"\x1f\x8b"
_BINARY_FORMATS = {
    b"\xd0\xcf\x11\xe0": "a workbook with a password, or in Excel's old format",
    _GZIP: "a gzip archive inside another",
    b"\xfd7zXZ\0": "an xz archive",
    b"BZh91AY": "a bzip2 archive",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive",
    b"MATLAB 5.0 MAT": "a binary MATLAB file",
    b"MATLAB 7.3 MAT": "a binary MATLAB file",
    b"PAR1\x15": "a Parquet file",
    b"%PDF-": "a PDF file",
}


def read_bytes(source: str | Path) -> bytes:
    """The content of a file, or of standard input for `-`. That of a gzip archive is what it unpacks to."""
    raw = _read(source)
    return _unpack(raw) if raw.startswith(_GZIP) else raw


def _read(source: str | Path) -> bytes:
    try:
        if str(source) == "-":
            if sys.stdin is None:
                raise InputError("it is closed")
            return _read_stream(sys.stdin.buffer)
        check_size(Path(source).stat().st_size)
        with open(source, "rb") as file:
            return file.read() if Path(source).is_file() else _read_stream(file)
    except OSError as error:
        raise InputError(error.strerror or str(error)) from None


def _read_stream(stream: BinaryIO) -> bytes:
    blocks: list[bytes] = []
    while block := stream.read(_BLOCK):
        blocks.append(block)
        check_size(sum(map(len, blocks)))
    return b"".join(blocks)


def _unpack(raw: bytes) -> bytes:
    # The last four bytes state the size. An archive that owns to being too large is counted, and not kept.
    keep = int.from_bytes(raw[-4:], "little") <= MAX_BYTES
    content, size = io.BytesIO(), 0
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(raw)) as archive:
            while block := archive.read(_BLOCK):
                size += len(block)
                check_size(size, "unpacks to")
                if keep:
                    content.write(block)
    except (OSError, EOFError, zlib.error):
        raise InputError("this gzip archive is damaged or cut short") from None
    return content.getvalue()


def check_size(size: int, verb: str = "has") -> None:
    if size > MAX_BYTES:
        raise LimitError(f"it {verb} more than {MAX_BYTES:,} bytes, the limit")


def to_utf8(raw: bytes, encoding: str | None, announce: Callable[[str], None]) -> bytes:
    """The text as UTF-8, with no byte-order mark and no NUL."""
    for magic, name in _BINARY_FORMATS.items():
        if raw.startswith(magic):
            raise InputError(f"this is {name}, not text: save the table as CSV")
    encoding = encoding or evident_encoding(raw)
    if encoding is not None:
        raw = decode_text(raw, encoding).encode(errors="replace")
    elif not raw.isascii():
        try:
            raw.decode()
        except UnicodeDecodeError:
            raw = raw.decode("cp1252", errors="replace").encode()
            announce(
                f"it is not UTF-8, and is read as Windows-1252; {option('encoding')} names another encoding"
            )
    if b"\0" in raw:
        line = raw.count(b"\n", 0, raw.index(b"\0")) + 1
        raise InputError(f"line {line} has a NUL byte: this is not text, or it needs {option('encoding')}")
    # DOS programs end a file with Ctrl-Z.
    return raw.removesuffix(b"\x1a")
