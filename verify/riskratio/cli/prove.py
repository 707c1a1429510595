"""`riskratio prove`."""

import shlex
from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from riskratio.cli.display import notice, print_json, printable
from riskratio.cli.options import BAD_INPUT, FAILED, Json

if TYPE_CHECKING:
    from riskratio.api.proving import Proof


def prove(
    certificates: Annotated[
        list[Path], typer.Argument(metavar="CERTIFICATE...", help="Certificates, or folders of them.")
    ],
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Keep the Coq files here.")] = None,
    as_json: Json = False,
) -> None:
    """Have Coq prove the statements of certificates.

    It needs Coq, and builds our Coq library once, in a cache. Exit 0 if every statement is proved, 1 if
    any is refused, and 2 if some are not covered.
    """
    from riskratio.api.proving import prove_files
    from riskratio.cli.progress import working

    with working("Proving") as detail:
        result = prove_files(certificates, out, notice, lambda step: detail(printable(step)))
    if as_json:
        print_json(asdict(result))
    else:
        _print(result)
    if not result.holds:
        is_refused = any(each.status == "refused" for each in result.statements)
        raise typer.Exit(FAILED if is_refused else BAD_INPUT)


def _print(result: "Proof") -> None:
    for each in result.statements:
        if each.status != "proved":
            place = ", ".join(filter(None, [each.file, each.case, f"{each.name} ({each.kind})"]))
            print(printable(f"{each.status.upper()} {place}: {each.reason}"))
    counts = Counter(each.status for each in result.statements)
    kinds = Counter(each.kind for each in result.statements if each.status == "proved")
    listed = ", ".join(f"{count} {kind}" for kind, count in kinds.most_common())
    print(f"Coq proved {counts['proved']} of {len(result.statements)} statements{listed and ': '}{listed}.")
    if not result.holds:
        print(f"NOT PROVED: {counts['refused']} refused, and {counts['not covered']} not covered.")
    print("Python read the files and wrote their statements for Coq. `riskratio audit` checks their claims.")
    for path in result.written:
        print(printable(f"To check again: {shlex.join(['coqc', '-Q', result.library, 'RiskRatio', path])}"))
