"""The chosen cells of many rows at a time. Plain text is cut up by numpy, with no step for each row."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from riskratio.exact.numbers.doubles import Array
from riskratio.regression.bulk_cells import Cells
from riskratio.tables.numerals import scan

# The arrays of one batch stay in the processor's cache.
BATCH_CELLS = 16_384
_BLOCK_BYTES = 100_000


class Batch:
    """Rows of `width` cells, with a NUL between each two cells of `raw`. Only `columns` are wanted."""

    def __init__(self, raw: bytes, width: int, columns: Sequence[int] | None = None) -> None:
        self._raw, self._width, self._columns = raw, width, columns

    @classmethod
    def of(cls, texts: Sequence[str], width: int) -> "Batch":
        return cls("\0".join(texts).encode(), width)

    def scan(self) -> tuple[Cells, Array]:
        return scan(self._raw, self._width, self._columns)

    @cached_property
    def texts(self) -> list[str]:
        """The wanted cells, one row after another."""
        cells = self._raw.decode().split("\0")
        if self._columns is None:
            return cells
        table = np.fromiter(cells, object, len(cells)).reshape(-1, self._width)
        return list(table[:, self._columns].ravel())


def blocks(text: bytes, offset: int) -> Iterator[bytes]:
    """The text from `offset` on, in whole lines. From a quote on it is one block: a cell may span lines."""
    while offset < len(text):
        end = text.find(b"\n", offset + _BLOCK_BYTES) + 1 or len(text)
        if text.find(b'"', offset, end) >= 0:
            end = len(text)
        yield text[offset:end]
        offset = end


def plain_batch(block: bytes, delimiter: str, width: int, columns: Sequence[int]) -> Batch | None:
    """The block's cells, if each of its lines is a row of `width` cells that needs no more than cutting."""
    special = b'"#`\t' if delimiter == " " else b'"#`'
    if not delimiter.isascii() or any(sign in block for sign in special):
        return None
    block = block.removesuffix(b"\n")
    characters = np.frombuffer(block + b"\n", np.uint8)
    is_end = (characters == ord(delimiter)) | (characters == ord("\n"))
    ends = np.flatnonzero(is_end)
    line_ends = np.flatnonzero(characters == ord("\n"))
    if not np.array_equal(line_ends, ends[width - 1 :: width]) or len(ends) % width:
        return None
    # A row that neither starts nor ends with something visible might be empty.
    visible = (characters > ord(" ")) & (characters < 127) & ~is_end
    if not (visible[line_ends - 1] | visible[np.concatenate([[0], line_ends[:-1] + 1])]).all():
        return None
    if delimiter == " " and not visible[ends - 1].all():
        return None
    raw = block.translate(bytes.maketrans(delimiter.encode() + b"\n", b"\0\0"))
    return Batch(raw, width, None if list(columns) == list(range(width)) else columns)
