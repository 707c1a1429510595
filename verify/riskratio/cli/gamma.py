"""`riskratio gamma`."""

from typing import Annotated

import typer

from riskratio.cli.display import print_json
from riskratio.cli.options import Json
from riskratio.errors import LimitError

MAX_DIM = 100
_MARKS = {"proved": "", "claimed": "*", "conjectured": "?"}
# A wider grid would wrap on a terminal.
_GRID_DIM = 10


def gamma(
    dim: Annotated[int, typer.Argument(metavar="D", min=1, help=f"The dimension, at most {MAX_DIM}.")],
    as_json: Json = False,
) -> None:
    """Give the table of 1 + Gamma, with what is proved in each cell.

    The paper proves F(d,n) >= 1 + Gamma_{d,n-d}, and conjectures equality. The table goes up to dimension D.
    """
    from riskratio.api.results import as_json as json_of
    from riskratio.api.statements import cell, headlines
    from riskratio.api.text import exact_text, readable
    from riskratio.cli.display import print_table

    if dim > MAX_DIM:
        raise LimitError(f"the dimension is past the limit of {MAX_DIM}")
    cells = [cell(d, n) for d in range(1, dim + 1) for n in range(d, 2 * d + 1)]
    notice = headlines().notice
    if as_json:
        print_json({"dim": dim, "cells": json_of(cells), "notice": notice})
        return
    if dim <= _GRID_DIM:
        print("1 + Gamma at budget n = d + k. It equals F(d,n) unless marked: * claimed, ? conjectured.\n")
        marked = {(c.dim, c.k): exact_text(c.value) + _MARKS[c.status] for c in cells}
        grid = [[f"d={d}", *(marked.get((d, k), "") for k in range(dim + 1))] for d in range(1, dim + 1)]
        print_table(grid, ["", *(f"k={k}" for k in range(dim + 1))])
        print()
    rows = []
    for c in cells:
        if c.dim == dim or dim > _GRID_DIM:
            upper = "" if c.upper is None else exact_text(c.upper)
            rows.append((str(c.dim), str(c.budget), readable(c.value), c.status, upper, c.source))
    print_table(rows, ("d", "n", "1 + Gamma", "equal to F(d,n)", "F at most", "source"))
    print("\nEach value is a proved lower bound on F(d,n). F is infinite below n = d, and 1 from n = 2d on.")
    print(notice)
