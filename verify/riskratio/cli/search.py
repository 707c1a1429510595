"""`riskratio search`."""

import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from riskratio.cli.display import notice, print_json, printable
from riskratio.cli.options import FAILED, Budget, Json, Key
from riskratio.errors import InputError

if TYPE_CHECKING:
    from riskratio.api.searching import Finding, Progress, SearchResult

_INTERRUPTED = 130
_SECONDS_A_LINE = 10


def search(
    budget: Budget,
    dim: Annotated[
        int | None, typer.Option("--dim", metavar="D", help="The dimension. With --rays it may be left out.")
    ] = None,
    seconds: Annotated[
        float | None,
        typer.Option(
            metavar="S", help="Stop after this long, earlier runs included. Default: 60, or --tasks."
        ),
    ] = None,
    tasks: Annotated[
        int | None, typer.Option(metavar="K", help="Stop after K tasks. With the seed, K fixes the result.")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="S", help="The seed of all tasks.")] = 0,
    bound: Annotated[
        str | None, typer.Option(metavar="B", help="The exact number to exceed. Default: 1 + Gamma.")
    ] = None,
    rays: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Optimise these rays: a table's rows, or an instance's gradients."),
    ] = None,
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="The folder of the journal, instances and certificates.")
    ] = Path("build/search"),
    workers: Annotated[
        int | None, typer.Option(metavar="W", help="Local processes. Default: one a core.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster at this address.")
    ] = None,
    key: Key = None,
    as_json: Json = False,
) -> None:
    """Hunt for a dataset whose optimum exceeds 1 + Gamma.

    Floats guide the hunt. The best datasets are then solved exactly and certified, and exit 1 means that
    one exceeds the bound. After Ctrl-C or a kill, the same command resumes.
    """
    from riskratio.api.searching import forgo_scipy, read_rays
    from riskratio.api.searching import search as run

    forgo_scipy()
    vectors = None if rays is None else read_rays(rays, dim, budget, lambda text: notice(printable(text)))
    if dim is None:
        if vectors is None:
            raise InputError("give the dimension with --dim, or a configuration with --rays")
        dim = len(vectors[0])
    try:
        with _progress() as progress:
            result = run(
                dim,
                budget,
                seconds=seconds,
                tasks=tasks,
                seed=seed,
                bound=bound,
                rays=vectors,
                out=out,
                workers=workers,
                scheduler=scheduler,
                key=key,
                progress=progress,
                notify=notice,
            )
    except KeyboardInterrupt:
        notice(f"Interrupted. Finished tasks are saved in {out}, and the same command resumes.")
        raise typer.Exit(_INTERRUPTED) from None
    if as_json:
        print_json({"dim": dim, "budget": budget, "seed": seed, **_fields(result)})
    else:
        _print(result, dim, budget, seed, conjectured=bound is None)
    if result.exceeds:
        raise typer.Exit(FAILED)


@contextmanager
def _progress() -> Iterator[Callable[["Progress"], None]]:
    """A live line on a terminal, and elsewhere a new line now and then."""
    from rich.console import Console
    from rich.live import Live
    from rich.text import Text

    if sys.stderr.isatty():
        live = Live(console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False)

        def update(state: "Progress") -> None:
            # Not before the first report, since a key's passphrase may be asked for until then.
            live.start()
            live.update(Text(_status(state)), refresh=True)

        try:
            yield update
        finally:
            live.stop()
        return
    last = -math.inf

    def report(state: "Progress") -> None:
        nonlocal last
        if state.certifying or state.seconds >= last + _SECONDS_A_LINE:
            last = state.seconds
            notice(_status(state))

    yield report


def _status(state: "Progress") -> str:
    activity = "certifying" if state.certifying else f"workers {state.workers}"
    counts = f"{state.seconds:.0f} s, tasks {state.tasks}, configurations {state.configurations}, {activity}"
    estimates = ", ".join(f"{kind} {ratio:.5f}" for kind, ratio in sorted(state.estimates.items()))
    return f"{counts}; in floats: {estimates}" if estimates else counts


def _fields(result: "SearchResult") -> dict[str, object]:
    def fields(finding: "Finding | None") -> dict[str, object] | None:
        if finding is None:
            return None
        return {
            "ratio": str(finding.ratio),
            "estimate": finding.estimate,
            "instance": str(finding.instance),
            "certificate": str(finding.certificate),
        }

    return {
        "best": str(result.best),
        "bound": str(result.bound),
        "exceeds": result.exceeds,
        "configurations": result.configurations,
        "skipped": result.skipped,
        "certificate": str(result.certificate),
        "instance": str(result.instance),
        "block": fields(result.block),
        "coupled": fields(result.coupled),
        "tasks": result.tasks,
        "seconds": result.seconds,
        "journal": str(result.journal),
    }


def _print(result: "SearchResult", dim: int, budget: int, seed: int, *, conjectured: bool) -> None:
    from riskratio.api.searching import standing_of
    from riskratio.api.text import readable
    from riskratio.cli.display import print_table

    print(standing_of(dim, budget))
    print(
        f"Configurations tried: {result.configurations}, in {result.seconds:.0f} s. "
        f"To repeat: --seed {seed} --tasks {result.tasks}"
    )
    if result.skipped:
        print(
            f"Skipped: {result.skipped} coupled ones, whose circuits prove that they stay within the bound."
        )
    print()
    rows = [
        (kind, readable(finding.ratio), str(finding.instance), finding.certificate.name)
        if finding
        else (kind, "none tried", "", "")
        for kind, finding in (("block", result.block), ("coupled", result.coupled))
    ]
    print_table(rows, header=("best", "certified ratio", "instance", "certificate"))
    bound = f"{'1 + Gamma =' if conjectured else 'the bound'} {readable(result.bound)}"
    if result.exceeds:
        print(f"\nEXCEEDS {bound}: the certificate proves an optimum of {readable(result.best)}.")
    else:
        print(f"\nNothing found exceeds {bound}. That is evidence, not proof.")
