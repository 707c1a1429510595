"""`riskratio optimum`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from riskratio.cli.options import BAD_INPUT, OUT_OF_TIME, Certificate, Json, Key, notice, print_json
from riskratio.cli.table_options import Data, TableOptions, with_table_options
from riskratio.errors import InputError

if TYPE_CHECKING:
    from riskratio.api.optima import Optimum
    from riskratio.cli.job import Job


@with_table_options
def optimum(
    source: Data,
    budget: Annotated[
        int | None, typer.Option("-n", "--budget", metavar="N", min=1, help="The most rows to select.")
    ] = None,
    full_rank: Annotated[
        bool, typer.Option("--full-rank", help="Count only selections that span all the features.")
    ] = False,
    time_limit: Annotated[
        float | None, typer.Option(metavar="S", help="After S seconds, give proved bounds and exit 3.")
    ] = None,
    tolerance: Annotated[
        str, typer.Option(metavar="T", help="How near weights must come to an optimum that is only a limit.")
    ] = "1e-6",
    all_budgets: Annotated[
        bool, typer.Option("--all-budgets", help="Every budget up to twice the rank, or up to -n.")
    ] = False,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw all budgets against 1 + Gamma, as SVG.")
    ] = None,
    certificate: Certificate = None,
    key: Key = None,
    as_json: Json = False,
    *,
    table_options: TableOptions,
) -> None:
    """Find the least risk ratio of a dataset at a budget, exactly.

    It is the infimum over all rows and weights, limits included. At the time limit or Ctrl-C you get proved
    bounds and the best selection so far.
    """
    from riskratio.api.arguments import integer
    from riskratio.api.optima import checked_seconds, checked_tolerance
    from riskratio.api.results import as_json as json_of
    from riskratio.cli.budgets import solve
    from riskratio.cli.job import printing, start

    every = all_budgets or plot is not None
    if budget is None and not every:
        raise InputError("give a budget with -n, or ask for --all-budgets")
    if plot and plot.suffix.lower() not in (".svg", ""):
        raise InputError(f"{plot}: the plot is an SVG image, so name it {plot.stem}.svg")
    budgets = [] if budget is None else [integer("the budget", budget, 1)]
    seconds, gap = checked_seconds("--time-limit", time_limit), checked_tolerance("--tolerance", tolerance)
    job = start(source, table_options, certificate, key, plot)
    if plot and job.table.data.varies:
        raise InputError("--plot needs numbers, but this data depends on a parameter")
    if every:
        # From twice the rank on, the optimum is 1.
        budgets = list(range(1, min([*budgets, max(1, 2 * job.data.rank)]) + 1))
    results = solve(job.data, budgets, full_rank=full_rank, seconds=seconds, tolerance=gap)
    with printing():
        if as_json:
            print_json({"rank": job.data.rank, "budgets": json_of(results)} if every else json_of(results[0]))
        elif every:
            _print_all(job, results)
        else:
            _print_one(job, results[0])
    if plot:
        from riskratio.cli.plot import draw
        from riskratio.files import write_atomic

        write_atomic(plot, draw(results, job.data.rank))
        notice(f"Wrote the plot to {plot}.")
    job.certify(results, "The optimum at each budget" if every else None)
    if len(results) < len(budgets):
        raise typer.Exit(BAD_INPUT)
    if any(result.ratio is None for result in results):
        raise typer.Exit(OUT_OF_TIME)


def _name(result: Optimum) -> str:
    return "full-rank optimum" if result.full_rank else "optimum"


def _print_one(job: Job, result: Optimum) -> None:
    from riskratio.cli.display import print_table
    from riskratio.cli.job import print_values, readable

    job.print_heading()
    lines = [("budget", str(result.budget))]
    if result.ratio is None:
        lines += [
            (_name(result), "not found: the search was cut short"),
            ("proved at least", readable(result.lower)),
            ("proved at most", f"{readable(result.upper)}, by the weights below"),
        ]
    elif result.weights_ratio is None:
        lines.append((_name(result), "inf: no selection of so few rows has full rank"))
    else:
        attained = {
            True: "yes, by the weights below",
            False: "no: it is a limit, as some weights grow without bound",
            None: "unknown: the search was cut short",
        }
        lines += [(_name(result), readable(result.ratio)), ("attained", attained[result.attained])]
        if not result.attained:
            lines.append(("these weights", readable(result.weights_ratio)))
    print_table(lines)
    if result.rows:
        print()
        print_values("row", "weight", result.rows, result.weights)


def _print_all(job: Job, results: list[Optimum]) -> None:
    from riskratio.cli.display import print_table, with_decimal
    from riskratio.cli.job import readable
    from riskratio.regression.gamma import standing

    job.print_heading()
    d, rows = max(1, job.data.rank), []
    for result in results:
        low, high = (readable(x, 21) for x in (result.lower, result.upper))
        known = standing(d, result.budget)
        rows.append(
            (
                str(result.budget),
                f"from {low} to {high}" if result.ratio is None else high,
                {True: "yes", False: "no", None: "unknown"}[result.attained],
                with_decimal(known.value),
                known.status,
                ",".join(map(str, result.rows)),
            )
        )
    print_table(rows, ("n", _name(results[0]), "attained", "1 + Gamma", f"F({d},n) = 1 + Gamma", "rows"))
    print(f"\nF({d},n) is the worst case over all data. One dataset can bound it only from below.")
