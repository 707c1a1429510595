"""Many cells as exact decimals, with no Python step for each digit or number."""

import numpy as np

from riskratio.exact.numbers.doubles import Array
from riskratio.regression.bulk_cells import OTHER, Cells

_MOST_ZEROS = 40
_BLOCK = 8192


def decimal_texts(cells: Cells) -> list[list[str]] | None:
    """Such as "-1.25", "0.003" and "40". None if a cell is no decimal, or would need very many zeros."""
    if (abs(cells.exponents[cells.digits != 0]) > _MOST_ZEROS).any() or (cells.exponents == OTHER).any():
        return None
    width = cells.digits.shape[1]
    rows: list[list[str]] = []
    for start in range(0, len(cells), _BLOCK):
        block = cells[start : start + _BLOCK]
        rows += map(list, zip(*(_column(block[:, j]) for j in range(width)), strict=True))
    return rows


def _column(cells: Cells) -> list[str]:
    """The decimals of one column.

    Each cell gets one byte for each decimal place of the column, and the needless ones are deleted.
    """
    exponents = np.where(cells.digits == 0, 0, cells.exponents).astype(np.intp)
    length = len(str(cells.digits.max()))
    lowest, highest = min(0, int(exponents.min())), max(0, int(exponents.max()) + length - 1)
    places, every = np.zeros((highest - lowest + 1, len(cells)), np.uint8), np.arange(len(cells))
    left = cells.digits
    for place in range(length):
        left, places[highest - exponents - place, every] = np.divmod(left, np.uint64(10))
    whole, fraction = places[: highest + 1], places[highest + 1 :]
    shown_whole = np.logical_or.accumulate(whole, axis=0)
    shown_whole[-1] = True
    shown_fraction = np.logical_or.accumulate(fraction[::-1], axis=0)[::-1]
    lines = [
        _marks("-", (cells.signs < 0) & (cells.digits != 0)),
        (whole + ord("0")) * shown_whole,
        _marks(".", np.logical_or.reduce(fraction)),
        (fraction + ord("0")) * shown_fraction,
        _marks(" ", np.ones(len(cells), bool)),
    ]
    return np.vstack(lines).T.tobytes().replace(b"\0", b"").decode().split()


def _marks(mark: str, where: Array) -> Array:
    return np.uint8(ord(mark)) * where
