"""Tables, as people read them."""

from collections.abc import Iterable, Sequence

from riskratio.cli.options import printable


def print_table(rows: Iterable[Sequence[str]], header: Sequence[str] = ()) -> None:
    """Aligned plain text, the same on a terminal and in a pipe. No cell is cut or read as markup."""
    lines = [[printable(cell) for cell in row] for row in ([header, *rows] if header else rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip())
