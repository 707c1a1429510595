"""From a file or standard input to UTF-8 text."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

from riskratio.errors import InputError, LimitError
from riskratio.files import decode_text, evident_encoding
from riskratio.tables.limits import MAX_BYTES

_BLOCK = 1 << 24
_BINARY_FORMATS = {
    b"PK\x03\x04": "a workbook or a zip archive",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"\x1f\x8b": "a gzip archive",
    b"\x93NUMPY": "a numpy file",
    b"PAR1\x15": "a Parquet file",
    b"%PDF-": "a PDF file",
}


def read_bytes(source: str | Path) -> bytes:
    """The content of a file, or of standard input for `-`."""
    try:
        if str(source) == "-":
            if sys.stdin is None:
                raise InputError("it is closed")
            return _read_stream(sys.stdin.buffer)
        _check_size(Path(source).stat().st_size)
        with open(source, "rb") as file:
            return file.read() if Path(source).is_file() else _read_stream(file)
    except OSError as error:
        raise InputError(error.strerror or str(error)) from None


def _read_stream(stream: BinaryIO) -> bytes:
    blocks: list[bytes] = []
    while block := stream.read(_BLOCK):
        blocks.append(block)
        _check_size(sum(map(len, blocks)))
    return b"".join(blocks)


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise LimitError(f"it has more than {MAX_BYTES:,} bytes, the limit")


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
            announce("it is not UTF-8, and is read as Windows-1252; --encoding names another encoding")
    if b"\0" in raw:
        line = raw.count(b"\n", 0, raw.index(b"\0")) + 1
        raise InputError(f"line {line} has a NUL byte: this is not text, or it needs --encoding")
    # DOS programs end a file with Ctrl-Z.
    return raw.removesuffix(b"\x1a")
