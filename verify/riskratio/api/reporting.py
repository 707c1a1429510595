"""An audit as one offline page."""

from pathlib import Path

from riskratio.api.auditing import Audit, examine
from riskratio.certificates.folder import is_reserved
from riskratio.errors import InputError
from riskratio.files import write_atomic
from riskratio.keywords import option
from riskratio.report.page import render


def write_report(folder: Path, out: Path, allowed_signers: Path | None) -> Audit:
    if is_reserved(out.name) or out.suffix.lower() in (".json", ".toml"):
        raise InputError(f"{option('out')}: {out} could be one of your files; name the page NAME.html")
    result, examination = examine(folder, allowed_signers)
    write_atomic(out, render(examination))
    return result
