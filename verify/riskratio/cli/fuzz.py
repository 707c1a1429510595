"""`riskratio fuzz`."""

from __future__ import annotations

import os
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from riskratio.cli.options import FAILED, OUT_OF_TIME, Json, Key, notice, print_json, printable
from riskratio.errors import RiskRatioError

if TYPE_CHECKING:
    from riskratio.certificates.store import SigningKey
    from riskratio.lemmas.campaign import Entry

_FOLDER = Path("build/fuzz")
_SECONDS_A_LINE = 10


def fuzz(
    targets: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[NAME_OR_FILE]...", help="Statements, or Python files of lemmas. Default: all."
        ),
    ] = None,
    seed: Annotated[int, typer.Option(metavar="S", help="The seed of all examples.")] = 0,
    examples: Annotated[
        int | None,
        typer.Option(
            metavar="K", min=1, help="Examples that meet the hypothesis, for each statement. Default: 100."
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
        from riskratio.certificates.store import load_key
        from riskratio.lemmas.campaign import Campaign, entries_for

        entries = entries_for(targets or [])
        if list_names:
            _list(entries, as_json)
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
    results = [_result(entry, campaign.examples) for entry in entries]
    for entry, result in zip(entries, results, strict=True):
        if entry.tally.failure and (out or not entry.control):
            signer = _save(entry, result, out or _FOLDER, signer)
    report = {
        "seed": seed,
        "holds": all(
            result["status"] == ("refuted" if e.control else "ok")
            for e, result in zip(entries, results, strict=True)
        ),
        "statements": [result for entry, result in zip(entries, results, strict=True) if not entry.control],
        "controls": [result for entry, result in zip(entries, results, strict=True) if entry.control],
        "branches": _branches(entries),
    }
    (print_json if as_json else _print)(report)
    if any(entry.tally.failure and not entry.control for entry in entries):
        raise typer.Exit(FAILED)
    if interrupted or not report["holds"]:
        raise typer.Exit(OUT_OF_TIME if cut else FAILED)


def _list(entries: list[Entry], as_json: bool) -> None:
    from riskratio.cli.display import print_table

    rows = [(e.statement.name, "False: " * e.statement.false + e.statement.summary) for e in entries]
    if as_json:
        print_json({"statements": [{"name": name, "summary": summary} for name, summary in rows]})
    else:
        print_table(rows)


def _progress(entries: list[Entry]) -> Callable[[], None]:
    started = last = time.monotonic()

    def report() -> None:
        nonlocal last
        if time.monotonic() >= last + _SECONDS_A_LINE:
            last = time.monotonic()
            begun, met = sum(bool(e.tally.drawn) for e in entries), sum(e.tally.met for e in entries)
            failed = sum(bool(e.tally.failure) for e in entries if not e.control)
            notice(
                f"{last - started:.0f} s: {begun} of {len(entries)} statements, {met:,} examples, {failed} failed"
            )

    return report


def _result(entry: Entry, examples: int) -> dict[str, Any]:
    from riskratio.exact.text import show

    tally, status = entry.tally, entry.status(examples)
    near, failure = tally.closest, tally.failure
    return {
        "name": entry.statement.name,
        "holds": status == "ok",
        "status": status,
        "examples": tally.met,
        "drawn": tally.drawn,
        "closest": near and {"value": show(near.value), "bound": show(near.bound), "gap": show(near.gap)},
        "unreached": tally.unreached(entry.statement),
        "reason": failure and failure.reason,
        "arguments": failure and failure.example,
        "counterexample": None,
        "certificate": None,
        "file": entry.file and str(entry.file),
    }


def _save(entry: Entry, result: dict[str, Any], folder: Path, signer: SigningKey | None) -> SigningKey | None:
    """The counts of a long run are printed even if a file cannot be written."""
    from riskratio.certificates.store import load_key
    from riskratio.lemmas.counterexamples import certify, save

    failure = entry.tally.failure
    if failure and failure.data:
        try:
            path = save(entry.statement.name, failure, failure.data, folder)
            result["counterexample"] = str(path)
            signer = load_key(signer, notify=notice)
            result["certificate"] = str(certify(path, signer))
        except (RiskRatioError, OSError) as error:
            notice(f"riskratio: the counterexample to {entry.statement.name}: {error}")
    return signer


def _branches(entries: list[Entry]) -> dict[str, int]:
    counts = Counter({branch: 0 for entry in entries for branch in entry.statement.branches})
    for entry in entries:
        counts.update(entry.tally.branches)
    return dict(counts)


def _closest(result: dict[str, Any]) -> str:
    from riskratio.exact.grammar import evaluate
    from riskratio.exact.text import decimal

    def brief(text: str) -> str:
        return text if len(text) <= 9 else f"about {decimal(evaluate(text))}"  # type: ignore[arg-type]

    near = result["closest"]
    if not near or result["reason"]:
        return ""
    return f"{brief(near['value'])} of {brief(near['bound'])}"


def _print(report: dict[str, Any]) -> None:
    from riskratio.cli.display import print_table

    statements, controls = report["statements"], report["controls"]
    rows = [
        (
            r["name"],
            "ok" if r["holds"] else r["status"].upper(),
            str(r["examples"]),
            str(r["drawn"]),
            _closest(r),
        )
        for r in statements
    ]
    print_table(rows, ("statement", "", "examples", "drawn", "closest to the bound"))
    if controls:
        print()
        rows = [
            (
                r["name"],
                "refuted" if r["reason"] else "NOT REFUTED",
                str(r["examples"]),
                str(r["drawn"]),
                r["counterexample"] or "",
            )
            for r in controls
        ]
        print_table(rows, ("false, as a control", "", "examples", "drawn", ""))
    if report["branches"]:
        print()
        print_table(
            [(name, str(count)) for name, count in report["branches"].items()], ("branch", "examples")
        )
    print()
    for result in statements:
        for line in () if result["holds"] else _explanation(result):
            print(printable(line))
    held, refuted = sum(r["holds"] for r in statements), sum(bool(r["reason"]) for r in controls)
    total = sum(r["examples"] for r in statements)
    tail = f"; {refuted} of {len(controls)} controls were refuted" if controls else ""
    counts = f"{held} of {len(statements)} statements passed, on {total:,} examples with seed {report['seed']}{tail}."
    print(f"{counts} That is evidence, not proof." if report["holds"] else f"NOT PASSED: {counts}")


def _explanation(result: dict[str, Any]) -> Iterator[str]:
    causes = {
        "too few": f"only {result['examples']} of {result['drawn']} examples met its hypothesis",
        "unreached": f"no example reached {', '.join(result['unreached'])}",
        "not refuted": "it is known to be false, but no counterexample was found",
    }
    yield f"{result['status'].upper()} {result['name']}: {result['reason'] or causes[result['status']]}"
    for name, value in (result["arguments"] or {}).items():
        yield f"  {name} = {value}"
    for key in "counterexample", "certificate":
        if result[key]:
            yield f"  {key}: {result[key]}"
