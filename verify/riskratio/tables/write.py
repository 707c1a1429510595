"""A selection as CSV: exact, safe in a spreadsheet, and fit for `read_table`."""

import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path

from flint import fmpq

from riskratio.exact.convert import to_scalar
from riskratio.exact.numbers.doubles import to_float
from riskratio.exact.numbers.scalars import Scalar
from riskratio.exact.numbers.text import decimal, show
from riskratio.files import write_atomic
from riskratio.regression.learner import Weighting
from riskratio.tables.cells import looks_numeric
from riskratio.tables.columns import NamedDataset

# These three names are version 1 of the format. Another version would take other names.
ROW, WEIGHT, DECIMAL_WEIGHT = "row", "weight", "weight_decimal"

# A spreadsheet that is set to another delimiter starts a cell after any of these, quoted or not.
_FORMULA = re.compile(r"""(^|[,;|])(?=[\s"]*[-=+@－＝＋＠])""")


def selection_columns(names: Sequence[str]) -> dict[str, int]:
    """Where the format's own columns are, or nothing if this is no saved selection.

    A spreadsheet may have moved them, or changed how their names are written.
    """
    folded = [re.sub(r"[-_\s]+", "_", name.strip().lower()) for name in names]
    found = {
        own: names.index(own) if own in names else folded.index(own)
        for own in (ROW, WEIGHT, DECIMAL_WEIGHT)
        if own in folded
    }
    return found if WEIGHT in found and DECIMAL_WEIGHT in found else {}


def write_selection(path: str | Path, table: NamedDataset, selection: Weighting) -> None:
    """One line for each row of positive weight: its number, its features, its label and its weight."""
    data = table.data
    data.check_indices(selection.rows)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([ROW, *_names([*table.feature_names, table.label_name]), WEIGHT, DECIMAL_WEIGHT])
    for i, weight in zip(selection.rows, selection.weights, strict=True):
        if weight:
            writer.writerow(
                [
                    table.number_of(i),
                    *map(_cell, (*data.features[i], data.labels[i], weight)),
                    decimal(weight, 17),
                ]
            )
    content = text.getvalue()
    # Excel takes a file for UTF-8 only if it has the mark.
    write_atomic(Path(path), content.encode("ascii" if content.isascii() else "utf-8-sig"))


def _cell(x: Scalar) -> str:
    """A plain decimal if it is how a double prints. Else text, which 1/3 must be, or it becomes a date."""
    if isinstance(x, fmpq):
        double = to_float(x)
        for text in repr(double).removesuffix(".0"), f"{double:.18e}":
            if to_scalar(text) == x:
                return text
    return "'" + show(x)


def _names(names: list[str]) -> list[str]:
    taken = [ROW, WEIGHT, DECIMAL_WEIGHT]
    for name in names:
        name = " ".join("".join(c if c.isprintable() else " " for c in name).split()) or "x"
        if looks_numeric(name):
            name = f"column {name}"
        name = _FORMULA.sub(r"\1'", "'" + name if name.startswith("'") else name)
        while name in taken:
            name += "_"
        taken.append(name)
    return taken[3:]
