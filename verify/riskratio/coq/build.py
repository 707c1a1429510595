"""Compiling the Coq project in a copy, on every core, and again only where it changed."""

import hashlib
import os
import re
import subprocess
from collections.abc import Callable, Collection, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import TypeAlias

from riskratio.coq.sources import Sources, read_sources, without_comments
from riskratio.coq.toolchain import LIBRARY, check_installed, coq_version, coqc, refusal
from riskratio.errors import InputError, ProofError
from riskratio.files import write_atomic

# Each Coq process takes up to a gigabyte.
JOBS = min(os.cpu_count() or 1, 4)

# It is told how many files are compiled, how many there are to compile, and the last one's name.
Progress: TypeAlias = Callable[[int, int, str], None]
Imports: TypeAlias = Mapping[str, list[str]]

# Coq reports only the assumptions that a theorem uses. These words are refused in unused lemmas too.
_UNPROVED = re.compile(r"\b(Admitted|Admit|admit|give_up|Abort|Axioms?|Parameters?|Conjectures?)\b")


def build_library(
    folder: Path, build: Path, *, only: Collection[str] | None = None, progress: Progress | None = None
) -> Sources:
    """Compile the project in `folder` inside `build`, and return the very sources that Coq accepted.

    `only` names files, such as "Theorems.v". Then just those are built, with what they import.
    """
    sources = read_sources(folder)
    _refuse_unproved(folder, sources)
    version = coq_version()
    _mirror(sources, build)
    imports = _imports([name for name in sources if name.endswith(".v")], build)
    if only is not None:
        imports = _needed_by(only, imports)
    keys = _keys(imports, sources, version)
    stale = {name for name in imports if not _is_built(build / name, keys[name])}
    if stale:
        check_installed()
        _compile({name: [x for x in imports[name] if x in stale] for name in stale}, keys, build, progress)
    return sources if only is None else {name: raw for name, raw in sources.items() if name in imports}


def _refuse_unproved(folder: Path, sources: Sources) -> None:
    for name, raw in sources.items():
        text = without_comments(raw)
        if word := _UNPROVED.search(text):
            line = text.count("\n", 0, word.start()) + 1
            raise ProofError(f"{folder / name}, line {line}: {word[0]} leaves something unproved")


def _mirror(sources: Sources, build: Path) -> None:
    """Make `build` hold these sources, and nothing compiled from a file that is gone."""
    copied = read_sources(build)
    for name in copied.keys() - sources.keys():
        (build / name).unlink()
    for path in build.rglob("*.vo"):
        if path.relative_to(build).with_suffix(".v").as_posix() not in sources:
            path.unlink()
    for name, raw in sources.items():
        if copied.get(name) != raw:
            write_atomic(build / name, raw)


def _imports(names: list[str], build: Path) -> Imports:
    """The files of the project that each file requires."""
    if not names:
        return {}
    command = ["coqdep", "-Q", ".", LIBRARY, *names]
    answer = subprocess.run(command, cwd=build, capture_output=True, encoding="utf-8", errors="replace")
    if answer.returncode:
        raise refusal("the project", answer.stderr)
    imports: dict[str, list[str]] = {name: [] for name in names}
    for line in answer.stdout.splitlines():
        targets, _, needed = line.partition(": ")
        for name in _compiled_among(targets, imports):
            imports[name] = _compiled_among(needed, imports)
    return imports


def _compiled_among(paths: str, names: Collection[str]) -> list[str]:
    found = [path.removeprefix("./").removesuffix("o") for path in paths.split() if path.endswith(".vo")]
    return [name for name in found if name in names]


def _needed_by(wanted: Collection[str], imports: Imports) -> Imports:
    needed: dict[str, list[str]] = {}
    pending = list(wanted)
    while pending:
        name = pending.pop()
        if name not in imports:
            raise InputError(f"the proofs have no file {name}")
        if name not in needed:
            needed[name] = imports[name]
            pending += imports[name]
    return needed


def _keys(imports: Imports, sources: Sources, version: str) -> dict[str, str]:
    """For each file, a digest of all that its compiled form depends on."""
    try:
        order = list(TopologicalSorter(imports).static_order())
    except CycleError as error:
        raise ProofError(f"these files import each other: {', '.join(error.args[1])}") from None
    keys: dict[str, str] = {}
    for name in order:
        context = " ".join([version, *(keys[other] for other in imports[name])])
        keys[name] = hashlib.sha256(context.encode() + b"\n" + sources[name]).hexdigest()
    return keys


def _is_built(path: Path, key: str) -> bool:
    stamp = path.with_suffix(".key")
    return path.with_suffix(".vo").is_file() and stamp.is_file() and stamp.read_bytes() == key.encode()


def _compile(imports: Imports, keys: Mapping[str, str], build: Path, progress: Progress | None) -> None:
    def compile_one(name: str) -> str:
        stamp = (build / name).with_suffix(".key")
        stamp.unlink(missing_ok=True)
        answer = coqc(build / name, build)
        if answer.returncode:
            raise refusal(name, answer.stderr)
        stamp.write_text(keys[name], "ascii")
        return name

    order = TopologicalSorter(imports)
    order.prepare()
    running: set[Future[str]] = set()
    count = 0
    pool = ThreadPoolExecutor(JOBS)
    try:
        while order.is_active():
            running |= {pool.submit(compile_one, name) for name in order.get_ready()}
            finished, running = wait(running, return_when=FIRST_COMPLETED)
            for future in finished:
                order.done(future.result())
                count += 1
                if progress:
                    progress(count, len(imports), future.result())
    finally:
        pool.shutdown(cancel_futures=True)
