"""`make proofs`: build the Coq project, refuse any assumption, and write the record.

    python -m riskratio.paper.coq proofs build/proofs

It uses the standard library alone, and builds in a copy, so the sources' folder gains no file but the record.
"""

import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from riskratio.errors import InputError, ProofError, RiskRatioError
from riskratio.files import write_atomic
from riskratio.proof_record import (
    PROJECT,
    RECORD,
    THEOREMS,
    Sources,
    read_sources,
    record_of,
    stated_theorems,
    without_comments,
)

PACKAGES = "coq libcoq-mathcomp-algebra libcoq-mathcomp-algebra-tactics libcoq-mathcomp-zify"

_LIBRARIES = "From mathcomp Require all_algebra ring zify.\n"
_CLOSED = "Closed under the global context"
# Coq reports only the assumptions that a theorem uses. These words are refused in unused lemmas too.
_UNPROVED = re.compile(r"\b(Admitted|Admit|admit|give_up|Axioms?|Parameters?|Conjectures?)\b")
# Each Coq process takes up to a gigabyte.
_JOBS = min(os.cpu_count() or 1, 4)


def prove(folder: Path, build: Path) -> None:
    """Raises unless Coq accepts every file, and each theorem of Theorems.v without an assumption."""
    sources = build_project(folder, build)
    _check_assumptions(list(stated_theorems(sources)), build)
    write_atomic(folder / RECORD, record_of(sources))


def build_project(folder: Path, build: Path) -> Sources:
    """Returns the very sources that Coq accepted."""
    sources = read_sources(folder)
    _check_text(folder, sources)
    build.mkdir(parents=True, exist_ok=True)
    check_installed(build)
    _mirror(sources, build)
    for command in (
        ["coq_makefile", "-f", PROJECT, "-o", "Makefile.coq"],
        ["make", "--no-print-directory", "--silent", f"-j{_JOBS}", "-f", "Makefile.coq"],
    ):
        # The options of a calling make, such as -i, must not reach this one.
        if subprocess.run(command, cwd=build, env=os.environ | {"MAKEFLAGS": ""}).returncode:
            raise ProofError(f"Coq does not accept {folder}: see its message above")
    return sources


def check_installed(build: Path) -> None:
    if not (shutil.which("coqc") and shutil.which("coq_makefile")) or _ask(_LIBRARIES, build).returncode:
        raise InputError(
            "the proofs need Coq 8.16 with Mathematical Components 1.15. On Debian 12:\n"
            f"    apt-get install --no-install-recommends {PACKAGES}"
        )


def _check_text(folder: Path, sources: Sources) -> None:
    if not stated_theorems(sources):
        raise InputError(f"{folder / THEOREMS}: it states no theorem")
    listed = sources.get(PROJECT, b"").decode().split()
    for name, raw in sources.items():
        if name == PROJECT:
            continue
        text = without_comments(raw)
        if word := _UNPROVED.search(text):
            line = text.count("\n", 0, word.start()) + 1
            raise ProofError(f"{folder / name}, line {line}: {word[0]} leaves something unproved")
        if name not in listed:
            raise ProofError(f"{folder / name}: {PROJECT} does not list it, so Coq would not check it")


def _mirror(sources: Sources, build: Path) -> None:
    """Copy only what changed, so that only that is built again."""
    copied = read_sources(build)
    if copied.get(PROJECT) != sources[PROJECT] or copied.keys() != sources.keys():
        # Nothing may rest on a file that is gone, or on other options.
        for path in [*build.rglob("*.vo"), *(build / name for name in copied.keys() - sources.keys())]:
            path.unlink()
    for name, raw in sources.items():
        if copied.get(name) != raw:
            write_atomic(build / name, raw)


def _ask(commands: str, build: Path) -> subprocess.CompletedProcess[str]:
    """Run Coq commands beside the built project. The first error ends them."""
    with TemporaryDirectory() as scratch:
        path = Path(scratch) / "Question.v"
        path.write_text(commands, "utf-8")
        command = ["coqc", "-w", "none", "-Q", str(build), "RiskRatio", str(path)]
        return subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")


def _assumptions(name: str, build: Path) -> str:
    question = f"From RiskRatio Require Theorems.\nPrint Assumptions Theorems.{name}.\n"
    answer = _ask(question, build)
    return (answer.stderr if answer.returncode else answer.stdout).strip()


def _check_assumptions(names: list[str], build: Path) -> None:
    with ThreadPoolExecutor(_JOBS) as pool:
        for name, answer in zip(names, pool.map(lambda name: _assumptions(name, build), names), strict=True):
            print(f"{name}: {answer}", flush=True)
            if answer != _CLOSED:
                raise ProofError(f"{name} rests on an assumption")
    print(f"Coq accepts all {len(names)} theorems of {THEOREMS}, with no assumption.")


if __name__ == "__main__":
    try:
        prove(Path(sys.argv[1]), Path(sys.argv[2]))
    except RiskRatioError as error:
        sys.exit(f"make proofs: {error}")
