"""Tables and exact values, as people read them."""

from collections.abc import Iterable, Sequence

from riskratio.cli.options import printable
from riskratio.exact.scalars import Extended
from riskratio.exact.text import decimal, shorten, show


def with_decimal(x: Extended, width: int = 48) -> str:
    """The exact value, shortened if it is huge, with its decimal beside it."""
    exact, rounded = show(x), decimal(x, 9)
    return shorten(exact, width) + ("" if rounded in ("", exact) else f" ({rounded})")


def print_table(rows: Iterable[Sequence[str]], header: Sequence[str] = ()) -> None:
    """Aligned plain text, the same on a terminal and in a pipe. No cell is cut or read as markup."""
    lines = [[printable(cell) for cell in row] for row in ([header, *rows] if header else rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip())
