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

    It lists the numbers that no claim covers. Exit 1 if a claim is misplaced, or a main theorem is stated
    with other constants than we prove. Whether the claims hold is for `riskratio verify` to say.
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
    changed = [theorem for theorem in result.theorems if theorem.status != "same"]
    rows = [[f"{t.number}", t.label, str(t.line or ""), t.reason] for t in changed]
    section("CHANGED main theorems:", ["theorem", "label", "line", "why"], rows)
    if result.theorems:
        same = len(result.theorems) - len(changed)
        totals.insert(0, f"Main theorems: {same} with the constants that we prove, {len(changed)} changed.")
    statuses = [claim.status for claim in result.claims]
    print(*totals, sep="\n")
    print(
        f"Claims: {statuses.count('found')} found in place, {statuses.count('misplaced')} misplaced, "
        f"{statuses.count('not compared')} not compared, {statuses.count('no place')} that name no place."
    )
