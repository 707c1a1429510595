"""Printing: safe text, notices, JSON, and tables as people read them."""

import json
import sys
from collections.abc import Iterable, Sequence


def printable(text: str) -> str:
    """Escape what is not printable. Text from a file must not move the cursor or fake a line of ours."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def notice(text: str) -> None:
    print("\n".join(map(printable, text.split("\n"))), file=sys.stderr)


def print_json(result: object) -> None:
    print(json.dumps(result, indent=2))


def print_table(rows: Iterable[Sequence[str]], header: Sequence[str] = ()) -> None:
    """Aligned plain text, the same on a terminal and in a pipe. No cell is cut or read as markup."""
    lines = [[printable(cell) for cell in row] for row in ([header, *rows] if header else rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip())
