"""`riskratio select`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from riskratio.cli.options import Budget, Certificate, Json, Key, notice, print_json
from riskratio.cli.table_options import Data, TableOptions, with_table_options
from riskratio.errors import InputError

if TYPE_CHECKING:
    from riskratio.api.selections import Selection

# A change of one part in this many shows in the digits that are printed.
_NOTICEABLE = 10**8


@with_table_options
def select(
    source: Data,
    budget: Budget,
    method: Annotated[
        str | None,
        typer.Option(
            metavar="M", help="Force endpoint, three-four, four-five, blocks, upper-half or anchors."
        ),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the chosen rows and weights as CSV.")
    ] = None,
    certificate: Certificate = None,
    key: Key = None,
    as_json: Json = False,
    *,
    table_options: TableOptions,
) -> None:
    """Choose rows and weights with a proved guarantee.

    The default takes ratio 1 where one linear program finds it, and else the method with the best
    guarantee. The budget must be at least the rank of the features.
    """
    from riskratio.api import results, selections
    from riskratio.cli.display import print_table
    from riskratio.cli.job import print_values, printing, readable, start
    from riskratio.cli.progress import working

    if out and out.suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise InputError(f"{out}: the selection is a CSV file, so name it {out.stem}.csv")
    job = start(source, table_options, certificate, key, out)
    with working("Selecting"):
        result = selections.select(job.data, budget, method=method)
    with printing():
        if as_json:
            print_json(results.as_json(result))
        else:
            job.print_heading()
            values = [("ratio", readable(result.ratio)), ("guarantee", readable(result.guarantee))]
            print_table([*values, ("method", result.method), ("branch", result.branch)])
            print()
            print_values("row", "weight", result.rows, result.weights)
    _warn_of_rounding(result)
    if out:
        from riskratio.exact.convert import to_scalar
        from riskratio.regression import learner
        from riskratio.tables.write import write_selection

        write_selection(out, job.table, learner.Weighting(result.rows, tuple(map(to_scalar, result.weights))))
        notice(f"Wrote the selection to {out}.")
    job.certify([result])


def _warn_of_rounding(result: Selection) -> None:
    from riskratio.api.values import internal
    from riskratio.exact.convert import to_scalar
    from riskratio.exact.scalars import Infinity
    from riskratio.exact.text import decimal

    exact, rounded = to_scalar(result.ratio), internal(result.ratio_with_doubles)
    if isinstance(rounded, Infinity) or abs(rounded - exact) * _NOTICEABLE > exact:
        notice(
            f"Warning: rounding the weights to doubles moves the ratio from {decimal(exact, 9)} "
            f"to {decimal(rounded, 9)}. Use the exact weights."
        )
