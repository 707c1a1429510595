"""`riskratio coverage`."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from riskratio.cli.options import FAILED, Json, notice, print_json, printable

if TYPE_CHECKING:
    from riskratio.api.covering import PaperCoverage


def coverage(
    paper: Annotated[Path, typer.Argument(metavar="PAPER.tex", help="The paper's TeX source.")],
    paths: Annotated[
        list[Path] | None,
        typer.Argument(metavar="FILE_OR_DIR", help="Instance files. Default: the paper's instances."),
    ] = None,
    json: Json = False,
) -> None:
    """Compare a paper's numbers and theorems with ours.

    It lists the numbers that no claim covers. Exit 1 if a claim is misplaced, or a numbered statement is not
    the one that we checked. Whether the claims hold is for `riskratio verify` to say.
    """
    from riskratio.api.covering import cover

    result = cover(paper, paths or [])
    for name in result.not_read:
        notice(f"{paper} includes {printable(name)}, which was not read.")
    if json:
        print_json(asdict(result))
    else:
        _print(result)
    if not result.holds:
        raise typer.Exit(FAILED)


def _print(result: "PaperCoverage") -> None:
    from riskratio.api.text import shorten
    from riskratio.cli.display import print_table

    def section(title: str, header: list[str], rows: list[list[str]]) -> None:
        if rows:
            print(title)
            print_table(rows, header)
            print()

    totals: list[str] = []
    for lettered, kind in (
        (True, "fractions of a number and letters"),
        (False, "fractions, roots and decimals"),
    ):
        numbers = [number for number in result.covered + result.uncovered if number.lettered == lettered]
        rows = [[str(n.line), shorten(n.text), shorten(n.context, 80)] for n in numbers if not n.claims]
        section(f"Uncovered {kind}:", ["line", "number", "context"], rows)
        totals.insert(0, f"{kind.capitalize()}: {len(numbers) - len(rows)} covered, {len(rows)} uncovered.")
    for status, title in (
        ("not compared", "Claims not compared by value:"),
        ("misplaced", "MISPLACED claims:"),
    ):
        claims = [claim for claim in result.claims if claim.status == status]
        rows = [[c.id, c.file, shorten(c.printed, 36), c.reason] for c in claims]
        section(title, ["claim", "file", "printed", "why"], rows)
    for kind, stated, same, other in (
        ("numbered statements", result.statements, "as we checked them", "changed, missing or new"),
        ("main theorems", result.theorems, "with the constants that we prove", "changed"),
    ):
        changed = [each for each in stated if each.status != "same"]
        rows = [[t.number or "", printable(t.label), str(t.line or ""), t.reason] for t in changed]
        section(f"CHANGED {kind}:", ["statement", "label", "line", "why"], rows)
        if stated:
            totals.insert(0, f"{kind.capitalize()}: {len(stated) - len(rows)} {same}, {len(rows)} {other}.")
    statuses = [claim.status for claim in result.claims]
    print(*totals, sep="\n")
    print(
        f"Claims: {statuses.count('found')} found in place, {statuses.count('misplaced')} misplaced, "
        f"{statuses.count('not compared')} not compared, {statuses.count('no place')} that name no place."
    )
