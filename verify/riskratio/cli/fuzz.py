"""`riskratio fuzz`."""

from __future__ import annotations

import os
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from riskratio.cli.options import FAILED, OUT_OF_TIME, Json, Key, notice, print_json
from riskratio.errors import RiskRatioError

if TYPE_CHECKING:
    from riskratio.certificates.store import SigningKey
    from riskratio.fuzzing.campaign import Entry

_FOLDER = Path("build/fuzz")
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

    A counterexample is shrunk, and saved as an instance file with a signed certificate. With no name, the
    statements that are known to be false run too, as controls that must be refuted. A pass is evidence,
    not proof.
    """
    with tempfile.TemporaryDirectory() as scratch:
        # Hypothesis would leave its caches in the current folder.
        os.environ.setdefault("HYPOTHESIS_STORAGE_DIRECTORY", scratch)
        from riskratio.api.fuzzing import entries_for
        from riskratio.certificates.store import load_key
        from riskratio.cli import fuzz_report
        from riskratio.fuzzing.campaign import Campaign

        entries = entries_for(targets or [])
        if list_names:
            fuzz_report.print_names(entries, as_json=as_json)
            return
        # A bad key or folder must not cost a long run.
        signer = load_key(key, notify=notice) if key else None
        if out:
            out.mkdir(parents=True, exist_ok=True)
        campaign = Campaign(entries, seed=seed, examples=examples, seconds=seconds, shrink_controls=bool(out))
        interrupted = False
        try:
            campaign.run(workers, _progress(entries))
        except KeyboardInterrupt:
            notice("Interrupted. These are the counts so far.")
            interrupted = True
    cut = interrupted or time.time() >= campaign.deadline
    for entry in entries:
        if out or not entry.control:
            signer = _save(entry, out or _FOLDER, signer)
    if as_json:
        print_json(fuzz_report.as_json(entries, seed))
    else:
        fuzz_report.print_text(entries, seed)
    if any(entry.tally.failure and not entry.passed for entry in entries):
        raise typer.Exit(FAILED)
    if interrupted or not all(entry.passed for entry in entries):
        if cut and not interrupted:
            notice("The time ran out first. Allow more with --seconds.")
        raise typer.Exit(OUT_OF_TIME if cut else FAILED)


def _progress(entries: list[Entry]) -> Callable[[], None]:
    started = last = time.monotonic()

    def report() -> None:
        nonlocal last
        if time.monotonic() >= last + _SECONDS_A_LINE:
            last = time.monotonic()
            begun, met = sum(bool(e.tally.drawn) for e in entries), sum(e.tally.met for e in entries)
            failed = sum(bool(e.tally.failure) for e in entries if not e.control)
            counts = f"{begun} of {len(entries)} statements, {met:,} examples, {failed} failed"
            notice(f"{last - started:.0f} s: {counts}")

    return report


def _save(entry: Entry, folder: Path, signer: SigningKey | None) -> SigningKey | None:
    """The counts of a long run are printed even if a file cannot be written."""
    from riskratio.certificates.store import load_key
    from riskratio.fuzzing.counterexamples import certify, save

    failure = entry.tally.failure
    if failure and failure.data:
        try:
            entry.counterexample = save(entry.statement.name, failure, failure.data, folder)
            signer = load_key(signer, notify=notice)
            entry.certificate = certify(entry.counterexample, signer)
        except (RiskRatioError, OSError) as error:
            notice(f"riskratio: the counterexample to {entry.statement.name}: {error}")
    return signer
