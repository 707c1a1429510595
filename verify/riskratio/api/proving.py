"""`riskratio.prove`."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from riskratio.api.arguments import PathName, path_of
from riskratio.certificates.folder import certificate_names
from riskratio.certificates.keys import to_stderr
from riskratio.coq import proving
from riskratio.coq.export.reading import MOST_BYTES
from riskratio.coq.library import cached_checker
from riskratio.coq.proving import Status
from riskratio.errors import InputError, located
from riskratio.files import read_limited, write_atomic

# For each statement. Together they stay under a minute.
_SEARCH_SECONDS, _COQ_SECONDS = 25, 25


@dataclass(frozen=True)
class ProvedStatement:
    """Coq's verdict on one statement.

    `case` is the label of its case. `theorems` are its names in the Coq file, one for each piece.
    """

    file: str
    case: str
    name: str
    kind: str
    status: Status
    reason: str | None
    theorems: tuple[str, ...]


@dataclass(frozen=True)
class Proof:
    """Coq's verdicts on some certificates.

    `written` are the Coq files in `out`. They compile with `coqc -Q <library> RiskRatio`.
    """

    holds: bool
    statements: tuple[ProvedStatement, ...]
    written: tuple[str, ...]
    library: str

    def __bool__(self) -> bool:
        return self.holds


def prove(*certificates: PathName, out: PathName | None = None) -> Proof:
    """Have Coq prove the statements of certificates, or of folders of them.

    `out` is a folder for the Coq files. The result is false unless every statement is proved.
    """
    paths = [path_of("each certificate", path) for path in certificates]
    return prove_files(paths, None if out is None else path_of("out", out))


def prove_files(
    paths: Sequence[Path],
    out: Path | None,
    notify: Callable[[str], None] = to_stderr,
    show: Callable[[str], None] = lambda _: None,
) -> Proof:
    """Have Coq prove the statements of these certificates. `show` is told each step as it begins."""
    files = {path: _load(path) for path in _certificates(paths)}
    if not any(
        body.statements for file in files.values() for case in file.certificate.cases for body in case.bodies
    ):
        raise InputError("there is no statement to prove")
    if out:
        _make_folder(out)

    def built(done: int, total: int, name: str) -> None:
        if done == 1:
            notify("Building the Coq library. This is done once, and takes a minute or two.")
        show(f"building the library, {done} of {total} files")

    library = cached_checker(built)
    for path, file in files.items():
        show(f"finding witnesses for {path.name}")
        proving.find_witnesses(file, _SEARCH_SECONDS)
    show("Coq is checking")
    proving.ask_coq(list(files.values()), library, _COQ_SECONDS)
    statements = tuple(each for path, file in files.items() for each in _statements(path, file))
    written = tuple(map(str, _write(files, out))) if out else ()
    return Proof(all(each.status == "proved" for each in statements), statements, written, str(library))


def _certificates(paths: Sequence[Path]) -> Iterator[Path]:
    if not paths:
        raise InputError("name at least one certificate")
    for path in paths:
        if not path.is_dir():
            yield path
        elif names := certificate_names(path):
            yield from (path / name for name in names)
        else:
            raise InputError(f"{path}: the folder has no certificate (*.json)")


def _load(path: Path) -> proving.File:
    with located(str(path)):
        if path.suffix.lower() == ".toml":
            raise InputError("expected a certificate; `riskratio verify --out` makes one of an instance file")
        return proving.load(read_limited(path, MOST_BYTES))


def _make_folder(out: Path) -> None:
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{out}: it cannot be made a folder: {error.strerror}") from None


def _statements(path: Path, file: proving.File) -> Iterator[ProvedStatement]:
    for each in proving.verdicts(file):
        label = file.certificate.cases[each.case].label
        yield ProvedStatement(path.name, label, each.name, each.kind, each.status, each.reason, each.theorems)


def _write(files: dict[Path, proving.File], out: Path) -> Iterator[Path]:
    """Write the Coq files. Each file is named after its certificate, as far as Coq allows."""
    taken: set[str] = set()
    for path, file in files.items():
        name = "Certificate_" + re.sub(r"[^A-Za-z0-9]", "_", path.stem)[:100]
        while name.casefold() in taken:
            name += "_"
        taken.add(name.casefold())
        write_atomic(out / f"{name}.v", proving.coq_text(file).encode("ascii"))
        yield out / f"{name}.v"
