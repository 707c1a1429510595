"""`riskratio optimum`."""

from __future__ import annotations

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from riskratio.cli.display import notice, print_json
from riskratio.cli.options import BAD_INPUT, OUT_OF_TIME, Certificate, Json, Key
from riskratio.cli.table_options import Data, TableFlags, with_table_options
from riskratio.errors import InputError

if TYPE_CHECKING:
    from riskratio.api.optimum_results import Optimum, OptimumPiece
    from riskratio.cli.job import Job

_ATTAINED = {True: "yes", False: "no", None: "unknown"}
_ATTAINED_ON_A_PIECE = _ATTAINED | {None: "in part"}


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
    table_options: TableFlags,
) -> None:
    """Find the least risk ratio of a dataset at a budget, exactly.

    It is the infimum over all rows and weights, limits included. At the time limit or Ctrl-C you get proved
    bounds and the best selection so far.
    """
    from riskratio.api.arguments import checked_seconds, integer
    from riskratio.api.inspection import parameter_of
    from riskratio.api.optima import Search, Watcher, checked_tolerance, rank_of, save_plot
    from riskratio.api.results import as_json as json_of
    from riskratio.cli.job import printing, start
    from riskratio.cli.progress import working

    every = all_budgets or plot is not None
    _check_flags(budget, plot, every=every)
    budgets = [] if budget is None else [integer("the budget", budget, 1)]
    seconds, gap = checked_seconds("--time-limit", time_limit), checked_tolerance("--tolerance", tolerance)
    job = start(source, table_options, certificate, key, plot)
    if plot and parameter_of(job.data):
        raise InputError(
            "--plot needs numbers, but this data depends on a parameter; "
            "`riskratio report` draws the optimum of its certificate against the parameter"
        )
    rank = rank_of(job.data)
    if every:
        # From twice the rank on, the optimum is 1.
        budgets = list(range(1, min([*budgets, max(1, 2 * rank)]) + 1))
    with working("Searching (Ctrl-C gives bounds)") as detail:
        results = Search(full_rank, seconds, gap, Watcher(detail, notice)).run(job.data, budgets)
    with printing():
        if as_json:
            print_json({"rank": rank, "budgets": json_of(results)} if every else json_of(results[0]))
        else:
            _print(job, results, rank, every=every)
    _notice_intercept(job, results)
    if plot:
        save_plot(plot, results, rank)
        notice(f"Wrote the plot to {plot}.")
    job.certify(results, "The optimum at each budget" if every else None)
    if len(results) < len(budgets):
        raise typer.Exit(BAD_INPUT)
    if not all(result.is_complete for result in results):
        raise typer.Exit(OUT_OF_TIME)


def _check_flags(budget: int | None, plot: Path | None, *, every: bool) -> None:
    if budget is None and not every:
        raise InputError("give a budget with -n, or ask for --all-budgets")
    if plot and plot.suffix.lower() not in (".svg", ""):
        raise InputError(f"{plot}: the plot is an SVG image, so name it {plot.stem}.svg")


def _print(job: Job, results: list[Optimum], rank: int, *, every: bool) -> None:
    _print_heading(job, rank)
    if every:
        _print_all(results, rank)
    else:
        _print_one(results[0])


def _notice_intercept(job: Job, results: list[Optimum]) -> None:
    from riskratio.api.selection_notices import intercept_notice

    notices = (
        intercept_notice(job.data, result.rows) for result in results if result.rows and not result.pieces
    )
    if words := next(filter(None, notices), None):
        notice(words)


def _print_heading(job: Job, rank: int) -> None:
    from riskratio.api.inspection import parameter_of
    from riskratio.cli.job import counted

    parameter = parameter_of(job.data)
    if parameter is None:
        job.print_heading()
        return
    # The usual heading needs one rank, and one sign of the loss, for the whole interval.
    shape = f"{counted(job.data.size, 'row')}, {counted(job.data.dim, 'feature')}"
    print(f"{shape}, rank {rank} at almost all values, for every {parameter}.\n")


def _name(result: Optimum) -> str:
    return "full-rank optimum" if result.full_rank else "optimum"


def _print_one(result: Optimum) -> None:
    from riskratio.api.text import readable
    from riskratio.cli.display import print_table
    from riskratio.cli.job import print_values

    if result.lower is None or result.upper is None:
        _print_pieces(result)
        return
    lines = [("budget", str(result.budget))]
    if result.ratio is None:
        lines += [
            (_name(result), "not found: the search was cut short"),
            ("proved at least", readable(result.lower)),
            ("proved at most", f"{readable(result.upper)}, by the weights below"),
        ]
    elif result.weights_ratio is not None:
        attained = {
            True: "yes, by the weights below",
            False: "no: it is a limit, as some weights grow without bound",
            None: "unknown: the search was cut short",
        }
        lines += [(_name(result), readable(result.ratio)), ("attained", attained[result.attained])]
        if not result.attained:
            lines.append(("these weights", readable(result.weights_ratio)))
    elif result.full_rank and result.ratio == math.inf:
        lines.append((_name(result), "inf: no selection of so few rows has full rank"))
    else:
        lines += [
            (_name(result), readable(result.ratio)),
            ("attained", _ATTAINED_ON_A_PIECE[result.attained]),
        ]
        lines.append(("weights", "they change with the parameter; a certificate lists them"))
    print_table(lines)
    if result.rows:
        print()
        print_values("row", "weight", result.rows, result.weights)


def _print_pieces(result: Optimum) -> None:
    from riskratio.cli.display import print_table

    print(f"At budget {result.budget}, the {_name(result)} has {len(result.pieces or ())} pieces.\n")
    print_table(map(_piece_row, result.pieces or ()), ("where", _name(result), "attained", "rows"))


def _piece_row(piece: OptimumPiece) -> tuple[str, ...]:
    from riskratio.api.text import decimal_text, exact_text, readable

    where = piece.where
    if piece.at is not None and decimal_text(piece.at) != exact_text(piece.at):
        where += f" ({decimal_text(piece.at)})"
    return where, readable(piece.ratio), _ATTAINED_ON_A_PIECE[piece.attained], ",".join(map(str, piece.rows))


def _print_all(results: list[Optimum], rank: int) -> None:
    from riskratio.api.statements import cell
    from riskratio.api.text import readable
    from riskratio.cli.display import print_table

    d, rows = max(1, rank), []
    for result in results:
        known = cell(d, result.budget)
        if result.lower is None or result.upper is None:
            lines = [
                (f"{ratio} for {where}", *rest)
                for where, ratio, *rest in map(_piece_row, result.pieces or ())
            ]
        else:
            low, high = (readable(x, 21) for x in (result.lower, result.upper))
            attained = (_ATTAINED_ON_A_PIECE if result.pieces else _ATTAINED)[result.attained]
            value = f"from {low} to {high}" if result.ratio is None else high
            lines = [(value, attained, ",".join(map(str, result.rows)))]
        for value, attained, chosen in lines:
            rows.append((str(result.budget), value, attained, readable(known.value), known.status, chosen))
    print_table(rows, ("n", _name(results[0]), "attained", "1 + Gamma", f"F({d},n) = 1 + Gamma", "rows"))
    print(f"\nF({d},n) is the worst case over all data. One dataset can bound it only from below.")
