"""`riskratio report`."""

from pathlib import Path
from typing import Annotated

import typer

from riskratio.cli.audit import AllowedSigners, Folder, print_verdicts
from riskratio.cli.display import notice, printable
from riskratio.cli.options import FAILED


def report(
    folder: Folder,
    out: Annotated[Path, typer.Option("--out", metavar="FILE", help="The page to write.")] = Path(
        "report.html"
    ),
    allowed_signers: AllowedSigners = None,
) -> None:
    """Audit certificates, and show them on one offline HTML page.

    If the audit fails, the page is written and says so, and the exit code is 1.
    """
    from riskratio.api.reporting import write_report

    result = write_report(folder, out, allowed_signers)
    for text in result.notices:
        notice(text)
    print_verdicts(result)
    print(f"Wrote {printable(str(out))}.")
    if not result.holds:
        raise typer.Exit(FAILED)
