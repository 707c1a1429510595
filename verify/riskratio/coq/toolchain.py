"""Finding Coq, and running it."""

import re
import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from riskratio.errors import InputError, ProofError

LIBRARY = "RiskRatio"
PACKAGES = "coq libcoq-mathcomp-algebra libcoq-mathcomp-algebra-tactics libcoq-mathcomp-zify"

_LIBRARIES = "From mathcomp Require all_algebra ring zify.\n"


class Tried(NamedTuple):
    """Versions of Coq and of its library on which the proofs were tried.

    `telltale` is Coq text that passes with this version of the library, and not with its neighbours.
    """

    coq: str
    mathcomp: str
    system: str
    telltale: str


TRIED = (
    Tried(
        "8.16",
        "1.15",
        "Debian 12",
        "From mathcomp Require Import order.\nImport Order.TTheory.\nFail Check le_bigmax.\n",
    ),
    Tried(
        "8.20",
        "2.3",
        "Debian 13",
        "From mathcomp Require spectral.\nFail From mathcomp Require interval_inference.\n",
    ),
)
_TRIED_VERSIONS = " or ".join(
    f"Coq {tried.coq} with Mathematical Components {tried.mathcomp} ({tried.system})" for tried in TRIED
)
_INSTALL = (
    f"the proofs need {_TRIED_VERSIONS}. On Debian:\n    apt-get install --no-install-recommends {PACKAGES}"
)


def coq_version() -> str:
    """The installed version, such as 8.16.1. Without Coq, an error that says how to install it."""
    if shutil.which("coqc") and shutil.which("coqdep"):
        answer = subprocess.run(["coqc", "--version"], capture_output=True, text=True)
        if found := re.search(r"version (\S+)", answer.stdout):
            return found[1]
    raise InputError(_INSTALL)


def check_installed() -> None:
    """Raise unless Coq is there, with the libraries that the proofs import."""
    coq_version()
    if ask(_LIBRARIES).returncode:
        raise InputError(_INSTALL)


def coqc(
    path: Path, library: Path | None = None, *, timeout: float | None = None
) -> subprocess.CompletedProcess[str]:
    """Compile one file, beside a built library. Its `stderr` has the first error, which ends the run."""
    loaded = ["-Q", str(library.resolve()), LIBRARY] if library else []
    return subprocess.run(
        ["coqc", "-w", "none", "-noglob", *loaded, str(path.resolve())],
        cwd=path.parent,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=timeout,
    )


def ask(commands: str, library: Path | None = None) -> subprocess.CompletedProcess[str]:
    """Run Coq commands, and keep only what they print."""
    with TemporaryDirectory() as scratch:
        path = Path(scratch) / "Question.v"
        path.write_text(commands, "utf-8")
        return coqc(path, library)


def refusal(what: str, message: str) -> ProofError:
    """The error for a file that Coq refused."""
    return failure(f"Coq does not accept {what}:\n{message.strip()}")


def failure(text: str) -> ProofError:
    """An error that says first if the version is untried, since that is then the likeliest cause."""
    version = coq_version()
    if any(version.startswith(f"{t.coq}.") and not ask(t.telltale).returncode for t in TRIED):
        return ProofError(text)
    return ProofError(
        f"this version of Coq ({version}) or of its libraries is untried, so what follows need not be a "
        f"fault of the proofs. They build on {_TRIED_VERSIONS}.\n{text}"
    )
