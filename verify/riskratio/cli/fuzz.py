"""`riskratio fuzz`."""

from __future__ import annotations

import time
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from riskratio.cli.display import notice, print_json
from riskratio.cli.options import FAILED, OUT_OF_TIME, Json, Key

if TYPE_CHECKING:
    from riskratio.api.fuzz_results import FuzzResult
    from riskratio.api.fuzzing import FuzzCounts

_SECONDS_A_LINE = 10


def fuzz(
    targets: Annotated[
        list[str] | None,
        typer.Argument(metavar="NAME_OR_FILE", help="Statements, or Python files of lemmas. Default: all."),
    ] = None,
    seed: Annotated[int, typer.Option(metavar="S", help="The seed of all examples.")] = 0,
    examples: Annotated[
        int | None,
        typer.Option(
            metavar="K", min=1, help="Examples that meet each hypothesis. Default: 100, or 500 for a file."
        ),
    ] = None,
    climb: Annotated[
        int | None,
        typer.Option(
            metavar="STEPS",
            min=0,
            help="Steps towards each bound, or 0 for none. Default: up to 6,000 for a file.",
        ),
    ] = None,
    seconds: Annotated[
        float | None,
        typer.Option(metavar="S", help="Stop after this long. Without --examples, use all of it."),
    ] = None,
    workers: Annotated[
        int | None, typer.Option(metavar="W", min=1, help="Local processes. Default: one a core.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="Save counterexamples here, the controls' too. Default: build/fuzz."
        ),
    ] = None,
    key: Key = None,
    list_names: Annotated[bool, typer.Option("--list", help="List the statements, and run none.")] = False,
    as_json: Json = False,
) -> None:
    """Test statements on generated data, in exact arithmetic.

    The examples that come closest to a bound are pushed towards it. A counterexample is shrunk, and saved as
    an instance file with a signed certificate. With no name, the statements that are known to be false run
    too, as controls that must be refuted. A pass is evidence, not proof.
    """
    from riskratio.api.fuzzing import FuzzRun, summaries
    from riskratio.cli import fuzz_report

    if list_names:
        fuzz_report.print_names(summaries(targets or []), as_json=as_json)
        return
    run = FuzzRun(
        targets or [],
        seed=seed,
        examples=examples,
        climb=climb,
        seconds=seconds,
        workers=workers,
        out=out,
        key=key,
    )
    interrupted = False
    try:
        run.perform(_progress())
    except KeyboardInterrupt:
        notice("Interrupted. These are the counts so far.")
        interrupted = True
    result = run.result()
    for text in result.notices:
        notice(f"riskratio: {text}")
    if as_json:
        print_json(fuzz_report.as_json(result))
    else:
        fuzz_report.print_text(result)
    _exit_unless_passed(result, interrupted=interrupted)


def _exit_unless_passed(result: FuzzResult, *, interrupted: bool) -> None:
    is_refuted = any(each.reason for each in result.statements)
    if is_refuted or any(each.status == "error" for each in result.controls):
        raise typer.Exit(FAILED)
    if interrupted:
        raise typer.Exit(OUT_OF_TIME)
    if result.holds:
        return
    if result.out_of_time:
        notice("The time ran out first. Allow more with --seconds.")
    raise typer.Exit(OUT_OF_TIME if result.out_of_time else FAILED)


def _progress() -> Callable[[FuzzCounts], None]:
    started = last = time.monotonic()

    def report(counts: FuzzCounts) -> None:
        nonlocal last
        if time.monotonic() >= last + _SECONDS_A_LINE:
            last = time.monotonic()
            notice(
                f"{last - started:.0f} s: {counts.begun} of {counts.statements} statements, "
                f"{counts.examples:,} examples, {counts.failed} failed"
            )

    return report
