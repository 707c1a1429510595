"""`riskratio coverage`."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from riskratio.cli.display import notice, print_json, print_table, printable
from riskratio.cli.options import FAILED, Json

if TYPE_CHECKING:
    from riskratio.api.paper_coverage import PaperCoverage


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
    from riskratio.api.paper_coverage import cover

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
    fractions = _print_uncovered(result, "fractions of a number and letters", lettered=True)
    numbers = _print_uncovered(result, "fractions, roots and decimals", lettered=False)
    _print_claims(result, "not compared", "Claims not compared by value:")
    _print_claims(result, "misplaced", "MISPLACED claims:")
    changes = _print_changed(result)
    print(*reversed(changes), numbers, fractions, sep="\n")
    statuses = [claim.status for claim in result.claims]
    print(
        f"Claims: {statuses.count('found')} found in place, {statuses.count('misplaced')} misplaced, "
        f"{statuses.count('not compared')} not compared, {statuses.count('no place')} that name no place."
    )


def _print_uncovered(result: "PaperCoverage", kind: str, *, lettered: bool) -> str:
    """List the numbers of one kind that no claim covers. Returns their line of the totals."""
    from riskratio.api.text import shorten

    numbers = [number for number in result.covered + result.uncovered if number.lettered == lettered]
    rows = [[str(n.line), shorten(n.text), shorten(n.context, 80)] for n in numbers if not n.claims]
    _print_section(f"Uncovered {kind}:", ["line", "number", "context"], rows)
    return f"{kind.capitalize()}: {len(numbers) - len(rows)} covered, {len(rows)} uncovered."


def _print_claims(result: "PaperCoverage", status: str, title: str) -> None:
    from riskratio.api.text import shorten

    rows = [[c.id, c.file, shorten(c.printed, 36), c.reason] for c in result.claims if c.status == status]
    _print_section(title, ["claim", "file", "printed", "why"], rows)


def _print_changed(result: "PaperCoverage") -> list[str]:
    """List the statements and main theorems that differ from ours. Returns their lines of the totals."""
    totals = []
    for kind, stated, same, other in (
        ("numbered statements", result.statements, "as we checked them", "changed, missing or new"),
        ("main theorems", result.theorems, "with the constants that we prove", "changed"),
    ):
        changed = [each for each in stated if each.status != "same"]
        rows = [[t.number or "", printable(t.label), str(t.line or ""), t.reason] for t in changed]
        _print_section(f"CHANGED {kind}:", ["statement", "label", "line", "why"], rows)
        if stated:
            totals.append(f"{kind.capitalize()}: {len(stated) - len(rows)} {same}, {len(rows)} {other}.")
    return totals


def _print_section(title: str, header: list[str], rows: list[list[str]]) -> None:
    if rows:
        print(title)
        print_table(rows, header)
        print()
