from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from riskratio.bundled import instances_dir
from riskratio.cli.options import FAILED, Json, notice, print_json, printable

if TYPE_CHECKING:
    from riskratio.paper.coverage import Coverage


def coverage(
    paper: Annotated[Path, typer.Argument(metavar="PAPER.tex", help="The paper's TeX source.")],
    paths: Annotated[
        list[Path] | None,
        typer.Argument(metavar="FILE_OR_DIR", help="Instance files. Default: the paper's instances."),
    ] = None,
    json: Json = False,
) -> None:
    """List a paper's uncovered numbers, and the misplaced claims.

    Exit 1 if a claim is misplaced. Whether the claims hold is for `riskratio verify` to say.
    """
    from riskratio.certificates.verification import load_instances
    from riskratio.errors import located
    from riskratio.paper import coverage, source

    text, instances = source.read_source(paper), load_instances(paths or [instances_dir()])
    with located(str(paper)):
        result = coverage.coverage(text, instances)
    for name in text.inputs:
        notice(f"{paper} includes {printable(name)}, which was not read.")
    misplaced = [claim for claim in result.claims if claim.status == "misplaced"]
    if json:
        print_json(
            {
                "holds": not misplaced,
                "covered": [asdict(number) for number in result.numbers if number.claims],
                "uncovered": [asdict(number) for number in result.numbers if not number.claims],
                "misplaced": list(map(asdict, misplaced)),
                "claims": list(map(asdict, result.claims)),
                "not_read": text.inputs,
            }
        )
    else:
        _print(result)
    if misplaced:
        raise typer.Exit(FAILED)


def _print(result: "Coverage") -> None:
    from riskratio.cli.display import print_table
    from riskratio.exact.text import shorten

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
        numbers = [number for number in result.numbers if number.lettered == lettered]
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
    statuses = [claim.status for claim in result.claims]
    print(*totals, sep="\n")
    print(
        f"Claims: {statuses.count('found')} found in place, {statuses.count('misplaced')} misplaced, "
        f"{statuses.count('not compared')} not compared, {statuses.count('no place')} that name no place."
    )
