"""`riskratio verify`."""

from __future__ import annotations

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from riskratio.cli.options import FAILED, Json, Key, notice, print_json, printable

if TYPE_CHECKING:
    from riskratio.certificates.verification import Run, Verified
    from riskratio.claims.cases import Verdict

_STRENGTHS = {
    "instance": "exact for one instance",
    "finite-range": "exact on a finite range",
    "every-parameter": "for every parameter value",
}
_WORDS = {"=": "", "rounds": "about ", "truncates": "beginning ", "sets": "the set "}


def verify(
    paths: Annotated[
        list[Path] | None,
        typer.Argument(metavar="FILE_OR_DIR", help="Instance files. Default: the paper's instances."),
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write signed certificates here.")] = None,
    key: Key = None,
    verbose: Annotated[bool, typer.Option("--verbose", "-v", help="List every claim.")] = False,
    as_json: Json = False,
) -> None:
    """Recompute every claim of instance files, exactly.

    The independent checker re-derives each certificate. Those of the paper's instances are also compared,
    byte for byte, with the ones that ship with riskratio, unless --out is about to replace them.
    """
    from riskratio.certificates.verification import verify_files

    run = verify_files(paths or [], out, key, notice, parallel=True)
    if out and run.holds:
        notice(f"Wrote signed certificates to {out}.")
    if as_json:
        print_json(_json(run))
    else:
        _print(run.results, run.stale, verbose)
    if not run.holds:
        raise typer.Exit(FAILED)


def _json(run: Run) -> dict[str, Any]:
    from riskratio.exact.text import show

    claims = [
        {
            "id": verdict.claim.id,
            "holds": verdict.holds,
            "printed": verdict.claim.printed,
            "computed": None if verdict.computed is None else show(verdict.computed),
            "scope": verdict.scope,
            "relation": verdict.claim.relation,
            "where": verdict.claim.where,
            "lines": verdict.claim.lines,
            "file": result.instance.path.name,
            "reason": verdict.reason or None,
        }
        for result in run.results
        for verdict in result.verdicts
    ]
    return {
        "holds": run.holds,
        "claims": claims,
        "refused": {result.name: result.refusal for result in run.results if result.refusal},
        "differences": run.stale,
    }


def _print(results: list[Verified], stale: list[str] | None, verbose: bool) -> None:
    from riskratio.cli.display import print_table

    verdicts = [verdict for result in results for verdict in result.verdicts]
    if verbose:
        rows = [
            (v.claim.id, "ok" if v.holds else "FAILED", _printed(v, 60), _computed(v, 60)) for v in verdicts
        ]
        print_table(rows, ("claim", "", "printed", "computed"))
        print()
    print_table(map(_summary, results), ("instance", "claims", "", "what was checked"))
    print()
    for result in results:
        for verdict in result.verdicts:
            if not verdict.holds:
                _print_failure(result.instance.path, verdict)
        if result.refusal:
            print(printable(f"FAILED {result.name}: the independent checker refuses it: {result.refusal}"))
    for difference in stale or ():
        print(printable(f"FAILED {difference}"))
    failed, refused = sum(not v.holds for v in verdicts), sum(bool(r.refusal) for r in results)
    if failed:
        print(f"NOT VERIFIED: {failed} of {len(verdicts)} claims failed.")
    elif refused:
        print(f"NOT VERIFIED: the independent checker refused {refused} of {len(results)} certificates.")
    elif stale:
        print("NOT VERIFIED: the claims hold, but the stored certificates differ. See `make certificates`.")
    else:
        same = "" if stale is None else ", and each equals the stored one byte for byte"
        print(f"The independent checker accepts {len(results)} of {len(results)} certificates{same}.")
        scopes = Counter(verdict.scope for verdict in verdicts)
        counts = ", ".join(f"{scopes[scope]} {words}" for scope, words in _STRENGTHS.items())
        print(f"{len(verdicts)} of {len(verdicts)} claims hold: {counts}.")


def _summary(result: Verified) -> tuple[str, ...]:
    count = f"{sum(verdict.holds for verdict in result.verdicts)}/{len(result.verdicts)}"
    return result.instance.path.stem, count, "ok" if result.holds else "FAILED", result.instance.title


def _print_failure(path: Path, verdict: Verdict) -> None:
    claim = verdict.claim
    lines = ", ".join(map(str, claim.lines))
    place = ", ".join(filter(None, [claim.where, lines and f"line{'s' * (len(claim.lines) > 1)} {lines}"]))
    print(printable(f"FAILED {claim.id}{f' ({place})' if place else ''}, in {path}"))
    print(printable(f"  printed:  {_printed(verdict, 2000)}"))
    print(printable(f"  computed: {_computed(verdict, 2000)}"))
    if verdict.reason:
        print(printable(f"  because:  {verdict.reason}"))


def _printed(verdict: Verdict, width: int) -> str:
    from riskratio.exact.grammar import names_in
    from riskratio.exact.text import shorten, show

    claim = verdict.claim
    text = _WORDS.get(claim.relation, f"{claim.relation} ") + claim.printed
    if verdict.expected is not None and names_in(claim.printed) and show(verdict.expected) != claim.printed:
        text += f" = {show(verdict.expected)}"
    return shorten(text, width)


def _computed(verdict: Verdict, width: int) -> str:
    from riskratio.exact.text import decimal, shorten, show

    if verdict.computed is None:
        return "no value"
    exact = show(verdict.computed)
    rounded = "" if isinstance(verdict.computed, tuple) else decimal(verdict.computed, 9)
    return shorten(exact, width) + ("" if rounded in ("", exact) else f" ({rounded})")
