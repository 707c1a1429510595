"""`riskratio verify`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from riskratio.cli.display import notice, print_json, printable
from riskratio.cli.options import FAILED, Json, Key

if TYPE_CHECKING:
    from riskratio.api.checking import Claim, Verification, VerifiedFile

_STRENGTHS = {
    "instance": "exact for one instance",
    "finite-range": "exact on a finite range",
    "every-parameter": "for every parameter value",
}
_WORDS = {"=": "", "rounds": "about ", "truncates": "beginning ", "sets": "the set "}
_MARKS = {"holds": "ok", "false": "FAILED", "undecided": "UNDECIDED"}
_NARROW, _WIDE = 60, 2000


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
    from riskratio.api.checking import verify_by_file

    result, files = verify_by_file(paths or [], out, key, notice, parallel=True)
    if out and result.holds:
        notice(f"Wrote signed certificates to {out}.")
    if as_json:
        print_json(asdict(result))
    else:
        _print(result, files, verbose)
    if result.holds and not paths and not as_json:
        from riskratio.api.checking import coq_sentence
        from riskratio.cli.theorems import print_main_theorems

        print(coq_sentence(result))
        print()
        print_main_theorems()
    if not result.holds:
        raise typer.Exit(FAILED)


def _print(result: Verification, files: Sequence[VerifiedFile], verbose: bool) -> None:
    from riskratio.cli.display import print_table

    if verbose:
        print_table(
            (row for claim in result.claims for row in _rows(claim)), ("claim", "", "printed", "computed")
        )
        print()
    print_table(map(_summary, files), ("instance", "claims", "", "what was checked"))
    print()
    for file in files:
        for claim in file.claims:
            if not claim.holds:
                _print_fault(file.path, claim)
        if file.refusal:
            print(printable(f"FAILED {file.certificate}: the independent checker refuses it: {file.refusal}"))
    for difference in result.differences or ():
        print(printable(f"FAILED {difference}"))
    _print_conclusion(result, len(files))


def _print_conclusion(result: Verification, files: int) -> None:
    total, statuses = len(result.claims), Counter(claim.status for claim in result.claims)
    failed, undecided = statuses["false"], statuses["undecided"]
    are_undecided = f"{'is' if undecided == 1 else 'are'} undecided"
    if result.refused and not failed:
        print(f"NOT VERIFIED: the independent checker refused {len(result.refused)} of {files} certificates.")
    elif failed:
        others = f", and {undecided} {are_undecided}" if undecided else ""
        print(f"NOT VERIFIED: {failed} of {total} claims failed{others}.")
    elif undecided:
        print(f"NOT VERIFIED: {undecided} of {total} claims {are_undecided}: neither proved nor refuted.")
    elif result.differences:
        print("NOT VERIFIED: the claims hold, but the stored certificates differ. See `make certificates`.")
    else:
        same = "" if result.differences is None else ", and each equals the stored one byte for byte"
        print(f"The independent checker accepts {files} of {files} certificates{same}.")
        scopes = Counter(claim.scope for claim in result.claims)
        counts = ", ".join(f"{scopes[scope]} {words}" for scope, words in _STRENGTHS.items())
        print(f"{total} of {total} claims hold: {counts}.")


def _summary(file: VerifiedFile) -> tuple[str, ...]:
    statuses = Counter(claim.status for claim in file.claims)
    worst = (
        "false" if file.refusal or statuses["false"] else "undecided" if statuses["undecided"] else "holds"
    )
    return file.path.stem, f"{statuses['holds']}/{len(file.claims)}", _MARKS[worst], file.title


def _rows(claim: Claim) -> list[tuple[str, ...]]:
    first, *more = _computed(claim, _NARROW)
    if claim.nonzero and claim.holds:
        more.append("provided that " + ", ".join(f"{_whole(text, _NARROW)} != 0" for text in claim.nonzero))
    return [
        (claim.id, _MARKS[claim.status], _printed(claim, _NARROW), first),
        *(("", "", "", line) for line in more),
    ]


def _print_fault(path: Path, claim: Claim) -> None:
    lines = ", ".join(map(str, claim.lines))
    noun = "lines" if len(claim.lines) > 1 else "line"
    place = ", ".join(filter(None, [claim.where, lines and f"{noun} {lines}"]))
    print(printable(f"{_MARKS[claim.status]} {claim.id}{f' ({place})' if place else ''}, in {path}"))
    print(printable(f"  printed:  {_printed(claim, _WIDE)}"))
    for i, line in enumerate(_computed(claim, _WIDE)):
        print(printable(f"  {'' if i else 'computed:':9} {line}"))
    if claim.reason:
        print(printable(f"  because:  {claim.reason}"))


def _whole(expression: str, width: int) -> str:
    """The expression, or its length if it is too wide.

    No value is cut, since a part of one reads as another.
    """
    return expression if len(expression) <= width else f"({len(expression):,} characters: see --json)"


def _printed(claim: Claim, width: int) -> str:
    text = _WORDS.get(claim.relation, f"{claim.relation} ") + _whole(claim.printed, width)
    if claim.expected not in (None, claim.printed) and len(f"{text} = {claim.expected}") <= width:
        text += f" = {claim.expected}"
    return text


def _computed(claim: Claim, width: int) -> list[str]:
    if claim.pieces:
        return [
            f"{_whole(piece['computed'], width)} for {_whole(piece['where'], _WIDE)}"
            for piece in claim.pieces
        ]
    if claim.computed is None:
        return ["no value"]
    if claim.rounded in (None, claim.computed):
        return [_whole(claim.computed, width)]
    return [
        f"{claim.computed} ({claim.rounded})" if len(claim.computed) <= width else f"about {claim.rounded}"
    ]
