"""Lines in the output of other programs that change what the numbers around them mean."""

import re
from collections.abc import Iterable, Mapping

from riskratio.errors import InputError

_WRITE_MATRIX = "save the matrix with writematrix or csvwrite"
_MISLEADING = {
    r'"?%+ ?MatrixMarket\b.*': (
        "starts a Matrix Market file, whose lines are entries and not rows: "
        "save the matrix as CSV, or give the library what scipy.io.mmread returns"
    ),
    r"(\w+ *= *)?[0-9.]+([ed][-+]?[0-9]+|\^\(?[-+]?[0-9]+\)?)? *[*×][,;]*|(Common )?scale factor is .*": (
        f"is MATLAB's scale line, and the numbers under it are scaled and rounded: {_WRITE_MATRIX}"
    ),
    r"Columns [0-9]+ (through|and) [0-9]+:?": f"shows that the matrix is printed in pieces: {_WRITE_MATRIX}",
    r"# type: sparse .*|Compressed Column Sparse .*": (
        f"starts a sparse matrix, whose lines are entries and not rows: {_WRITE_MATRIX}"
    ),
    r"# \S+ (with )?[0-9,]+ more (rows?|variables?)\b.*": (
        "shows that only a part of the table was printed: save the whole table as CSV"
    ),
}
_PATTERNS = {re.compile(pattern, re.IGNORECASE): cause for pattern, cause in _MISLEADING.items()}
# A title may look like these too, so they only explain why a text could not be read.
_UNREADABLE = {
    re.compile(r"[│┃║].*[│┃║┆] *[-+.0-9e]+ *[│┃║]"): "is part of a table drawn in a box",
    re.compile(
        r"(\w+\()?(\[ *\[|\{ *\{) *[-+.0-9].*|\[?\{ *\"\w+\" *:.*"
    ): "is a list as a program prints it",
    re.compile(r"\\begin\{tabular\}.*|<table\b.*"): "starts a table in LaTeX or HTML",
    re.compile(r".*\w  \\"): "shows that the frame is printed in pieces",
}
_SIZE_LINE = re.compile(r"\s*([0-9]{1,9})\s+([0-9]{1,9})\s*")


def check_printout(lines: Mapping[int, str]) -> None:
    """Refuse a text that only looks like a table. The lines come by their numbers."""
    for number, line in lines.items():
        for pattern, cause in _PATTERNS.items():
            if pattern.fullmatch(line[:200].strip()):
                raise InputError(f"line {number} {cause}")


def explain_printout(lines: Mapping[int, str]) -> None:
    """For a text that was refused: raise a better error if it is in a form that is not read at all."""
    for number, line in lines.items():
        for pattern, cause in _UNREADABLE.items():
            if pattern.fullmatch(line[:200].strip()):
                raise InputError(f"line {number} {cause}, which is not read: save the table as CSV")


def size_line(lines: Iterable[tuple[int, str]]) -> int | None:
    """The number of the first line, if it gives the counts of the rows and columns under it, as in 4ti2."""
    filled = ((number, line) for number, line in lines if line.strip())
    number, first = next(filled, (0, ""))
    if not (size := _SIZE_LINE.fullmatch(first)):
        return None
    rows = 0
    for _, line in filled:
        if len(line.split()) != int(size[2]):
            return None
        rows += 1
    return number if rows == int(size[1]) > 0 else None
