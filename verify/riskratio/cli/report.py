from pathlib import Path
from typing import Annotated

import typer

from riskratio.cli.audit import AllowedSigners, Folder, print_verdicts, run_audit
from riskratio.cli.options import FAILED, printable
from riskratio.errors import InputError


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
    from riskratio.certificates.folder import is_reserved
    from riskratio.files import write_atomic
    from riskratio.report.page import render

    if is_reserved(out.name) or out.suffix.lower() in (".json", ".toml"):
        raise InputError(f"--out: {out} could be one of your files; name the page NAME.html")
    result = run_audit(folder, allowed_signers)
    write_atomic(out, render(result))
    print_verdicts(result)
    print(f"Wrote {printable(str(out))}.")
    if not result.holds:
        raise typer.Exit(FAILED)
