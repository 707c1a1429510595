"""`riskratio gamma`."""

from typing import Annotated

import typer

from riskratio.cli.options import Json, print_json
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
    from riskratio.cli.display import print_table, with_decimal
    from riskratio.exact.text import show
    from riskratio.regression.gamma import standing

    if dim > MAX_DIM:
        raise LimitError(f"the dimension is past the limit of {MAX_DIM}")
    cells = {(d, n): standing(d, n) for d in range(1, dim + 1) for n in range(d, 2 * d + 1)}
    if as_json:
        listed = [
            {
                "dim": d,
                "budget": n,
                "k": n - d,
                "value": show(c.value),
                "status": c.status,
                "source": c.source,
            }
            for (d, n), c in cells.items()
        ]
        print_json({"dim": dim, "cells": listed})
        return
    if dim <= _GRID_DIM:
        print("1 + Gamma at budget n = d + k. It equals F(d,n) unless marked: * claimed, ? conjectured.\n")
        marked = {(d, n - d): show(c.value) + _MARKS[c.status] for (d, n), c in cells.items()}
        grid = [[f"d={d}", *(marked.get((d, k), "") for k in range(dim + 1))] for d in range(1, dim + 1)]
        print_table(grid, ["", *(f"k={k}" for k in range(dim + 1))])
        print()
    rows = [
        (str(d), str(n), with_decimal(c.value), c.status, c.source)
        for (d, n), c in cells.items()
        if d == dim or dim > _GRID_DIM
    ]
    print_table(rows, ("d", "n", "1 + Gamma", "equal to F(d,n)", "source"))
    print("\nEach value is a proved lower bound on F(d,n). F is infinite below n = d, and 1 from n = 2d on.")
    print("The status is that of the literature: riskratio proves no upper bound on F.")
