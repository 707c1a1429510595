"""`riskratio select`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from riskratio.cli.display import notice, print_json
from riskratio.cli.options import OUT_OF_TIME, Certificate, Json, Key
from riskratio.cli.table_options import Data, TableFlags, with_table_options
from riskratio.errors import InputError

if TYPE_CHECKING:
    from riskratio.api.selections import Selection


@with_table_options
def select(
    source: Data,
    budget: Annotated[
        int | None,
        typer.Option(
            "-n",
            "--budget",
            metavar="N",
            min=1,
            help="The most rows to select. Default: the fewest found with ratio 1.",
        ),
    ] = None,
    method: Annotated[
        str | None,
        typer.Option(
            metavar="M",
            help="Force endpoint, three-four, four-five, blocks, upper-half, two-thirds or anchors.",
        ),
    ] = None,
    time_limit: Annotated[
        float | None,
        typer.Option(
            metavar="S", help="After S seconds, give the best so far. Exit 3 if it has no guarantee."
        ),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the chosen rows and weights as CSV.")
    ] = None,
    certificate: Certificate = None,
    key: Key = None,
    as_json: Json = False,
    *,
    table_options: TableFlags,
) -> None:
    """Choose rows and weights with a proved guarantee.

    Floats propose the rows, and their exact ratio must meet the best guarantee, or else a proof runs. Spare
    budget goes to lowering the noise gain. The budget must be at least the rank of the features.
    """
    from riskratio.api import results, selections
    from riskratio.api.arguments import checked_seconds
    from riskratio.api.data import save_selection
    from riskratio.cli.display import print_table
    from riskratio.cli.job import print_values, printing, start
    from riskratio.cli.progress import working

    if out and out.suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise InputError(f"{out}: the selection is a CSV file, so name it {out.stem}.csv")
    seconds = checked_seconds("--time-limit", time_limit)
    job = start(source, table_options, certificate, key, out)
    with working("Selecting") as detail:
        result = selections.run_selection(job.data, budget, method, seconds, detail)
    with printing():
        if as_json:
            print_json(results.as_json(result))
        else:
            job.print_heading()
            print_table(_summary(result))
            print()
            print_values("row", "weight", result.rows, result.weights)
    if result.branch == "cut-short":
        notice("The time limit ended the work, so this is the best selection found until then.")
    for text in result.notices:
        notice(text)
    if out:
        save_selection(out, job.data, result.rows, result.weights)
        notice(f"Wrote the selection to {out}.")
    job.certify([result])
    if result.guarantee is None:
        raise typer.Exit(OUT_OF_TIME)


def _summary(result: "Selection") -> list[tuple[str, str]]:
    from riskratio.api.text import readable

    lines = [
        ("ratio", readable(result.ratio)),
        ("guarantee", "none: time ran out" if result.guarantee is None else readable(result.guarantee)),
        ("method", result.method),
        ("branch", result.branch),
        ("rows", str(len(result.rows))),
        ("intercept", "yes" if result.intercept else "no: refit without one, or select with --intercept"),
        ("noise gain", f"{result.noise_gain:.3g}"),
        ("weight spread", f"{result.weight_spread:.3g}"),
    ]
    if result.ratio_refitted is not None:
        lines.append(("refit in doubles", f"ratio {result.ratio_refitted:.9g}"))
    return lines
