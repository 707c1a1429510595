"""The first step of `make proofs`: build the Coq project, question Coq on each theorem, and write the record.

    python -m riskratio.coq.theorems proofs build/proofs [--compared]

It uses the standard library alone, and builds in a copy, so the sources' folder gains no file but the record.
"""

import argparse
import sys
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fnmatch import fnmatch
from pathlib import Path

from riskratio.coq import questions
from riskratio.coq.build import JOBS, build_library
from riskratio.coq.compared import COMPARED, Compared, read_compared
from riskratio.coq.record import RECORD, Recorded, read_record, record_of
from riskratio.coq.sources import THEOREMS, Sources, declared_theorems, digest_of
from riskratio.coq.toolchain import coq_version, failure
from riskratio.errors import InputError, ProofError, RiskRatioError
from riskratio.files import write_atomic

# The files that a referee reads. A recorded statement may use no other name of ours.
VOCABULARY = ("Definitions.v", "paper/*.v")
# Our own upper bounds on F. A proof that reaches into these does not check the paper's argument.
GENERAL_BOUNDS = (
    "thin/*",
    "graph/*",
    "beyond/*",
    "asymptotic/*",
    "asymptotic/*",
    "upper/CheapAnchor.v",
    "upper/Dichotomy.v",
    "upper/Guarantees.v",
    "upper/KeepCircuits.v",
    "upper/UpperBounds.v",
)


def prove(folder: Path, build: Path, *, renew: bool = False) -> None:
    """Raise unless Coq accepts every file, and each theorem has no assumption and its compared statement.

    With `renew`, the statements as they now stand count as compared.
    """
    sources = build_library(folder, build, progress=_show)
    theorems = _question(sources, build)
    compared = read_compared(folder)
    if renew:
        release = ".".join(coq_version().split(".")[:2])
        compared = compared.renewed({name: each.statement for name, each in theorems.items()}, release)
        write_atomic(folder / COMPARED, compared.to_bytes())
    write_atomic(folder / RECORD, record_of(digest_of(sources), _as_recorded(theorems, folder, compared)))
    _check_compared(theorems, compared)
    print(f"Coq accepts all {len(theorems)} theorems, with no assumption.")


def _show(done: int, total: int, name: str) -> None:
    print(f"[{done}/{total}] {name}", flush=True)


def _question(sources: Sources, build: Path) -> dict[str, Recorded]:
    files = declared_theorems(sources)
    if THEOREMS not in files.values():
        raise InputError(f"{THEOREMS} states no theorem")
    short = {f"{questions.module_of(file)}.{name}": name for name, file in files.items()}
    names = list(short)
    vocabulary = _modules(sources, VOCABULARY)
    with ThreadPoolExecutor(JOBS) as pool:
        closed = pool.submit(questions.check_assumptions, names, build)
        printed = pool.submit(questions.statements, names, vocabulary, build)
        used = pool.submit(questions.uses, names, build)
        in_scope = pool.submit(questions.check_in_scope, questions.module_of(THEOREMS), names, build)
    closed.result()
    in_scope.result()
    uses = used.result()
    general = _modules(sources, GENERAL_BOUNDS)
    theorems = {}
    for name, statement in zip(names, printed.result(), strict=True):
        if strange := sorted(x for x in uses.reached(uses.statement[name]) if not _is_in(x, vocabulary)):
            raise ProofError(f"the statement of {short[name]} uses {strange[0]}, which no referee reads")
        called = uses.reached(uses.body[name], stop_at=short)
        theorems[short[name]] = Recorded(
            file=files[short[name]],
            statement=f"{short[name]}\n{statement}",
            uses=tuple(short[other] for other in names if other in called),
            general=any(_is_in(other, general) for other in uses.reached([name])),
        )
    return theorems


def _modules(sources: Sources, patterns: tuple[str, ...]) -> list[str]:
    return [questions.module_of(file) for pattern in patterns for file in sources if fnmatch(file, pattern)]


def _is_in(name: str, modules: list[str]) -> bool:
    return name.startswith(tuple(f"{module}." for module in modules))


def _as_recorded(theorems: Mapping[str, Recorded], folder: Path, compared: Compared) -> dict[str, Recorded]:
    """Keep the record's own print of a compared statement, so that no version of Coq rewrites the file."""
    before = read_record(folder).proved
    return {
        name: replace(theorem, statement=before[name].statement)
        if name in before and compared.has(name, theorem.statement)
        else theorem
        for name, theorem in theorems.items()
    }


def _check_compared(theorems: Mapping[str, Recorded], compared: Compared) -> None:
    faults = [f"{name} is gone." for name in compared.digests if name not in theorems]
    faults += [
        f"Coq proves another statement than {COMPARED} lists:\n{theorem.statement}"
        for name, theorem in theorems.items()
        if not compared.has(name, theorem.statement)
    ]
    if faults:
        advice = "If the change is meant, compare it with the paper, and run `make proofs ARGS=--compared`."
        raise failure("\n".join([*faults, advice]))


def main() -> None:
    parser = argparse.ArgumentParser(prog="make proofs")
    parser.add_argument("folder", type=Path)
    parser.add_argument("build", type=Path)
    parser.add_argument("--compared", action="store_true", help="take the statements as they now stand")
    arguments = parser.parse_args()
    try:
        prove(arguments.folder, arguments.build, renew=arguments.compared)
    except (RiskRatioError, OSError) as error:
        sys.exit(f"make proofs: {error}")


if __name__ == "__main__":
    main()
