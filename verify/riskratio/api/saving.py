"""Where results may be written, and the signed certificate of results on one dataset."""

import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from riskratio.api.data import Dataset, unwrap
from riskratio.api.results import Result, proof_of
from riskratio.errors import InputError, LimitError


class PendingCertificate:
    """A certificate's path with its key, which is loaded at once so that a bad one costs no work."""

    def __init__(self, path: Path, key: Path | None, notify: Callable[[str], None]) -> None:
        from riskratio.certificates.keys import load_key

        self.path, self._notify = path, notify
        self._key = load_key(key, notify=notify)

    def write(self, results: Sequence[Result], title: str | None = None) -> None:
        from riskratio.certificates.store import write_certificate

        write_certificate(self.path, certificate(results, title), self._key, notify=self._notify)


def certificate(results: Sequence[Result], title: str | None = None) -> bytes:
    """Of results on one dataset."""
    from riskratio.certificates.document import dataset_certificate
    from riskratio.certificates.foresight import check_certifiable

    proofs = list(map(proof_of, results))
    check_certifiable(unwrap(proofs[0].data))
    statements = [each for proof in proofs for each in proof.statements()]
    claims = [each for proof in proofs for each in proof.claims]
    data = proofs[0].data
    numbers = data.row_numbers if data.left_out else None
    return dataset_certificate(
        title or proofs[0].title, unwrap(data), statements, claims, row_numbers=numbers
    )


def certificate_obstacle(data: Dataset) -> str | None:
    """Why no result on this data can have a certificate, if that is known already."""
    from riskratio.certificates.foresight import check_certifiable

    try:
        check_certifiable(unwrap(data))
    except LimitError as error:
        return str(error)
    return None


def certificate_files(path: Path) -> list[Path]:
    """All that writing this certificate may write."""
    from riskratio.certificates.folder import (
        ALLOWED_SIGNERS,
        MANIFEST,
        check_certificate_name,
        is_stream,
        signature_path,
    )

    check_certificate_name(path)
    if is_stream(path):
        return [path]
    signed = [path, path.with_name(MANIFEST)]
    return [*signed, *map(signature_path, signed), path.with_name(ALLOWED_SIGNERS)]


def check_targets(targets: Iterable[Path], inputs: Iterable[Path | None]) -> None:
    """Refuse files that cannot be written, or that would replace an input or each other."""
    taken = {_identity(path): "it is an input, and would be lost" for path in inputs if path}
    for path in targets:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder, but the name of a file is needed")
        if path.exists() and not path.is_file():
            continue
        if os.path.islink(os.path.realpath(path)):
            raise InputError(f"{path}: this link leads in a circle")
        if _identity(path) in taken:
            raise InputError(f"{path}: {taken[_identity(path)]}; choose another name")
        taken[_identity(path)] = "two outputs would share this file"
        folder = next(parent for parent in Path(os.path.realpath(path)).parents if parent.exists())
        if not folder.is_dir():
            raise InputError(f"{path}: {folder} is not a folder")
        if not os.access(folder, os.W_OK | os.X_OK):
            raise InputError(f"{path}: there is no permission to write in {folder}")


def _identity(path: Path) -> object:
    """The same for two names of one file, links included."""
    if not path.exists():
        return os.path.realpath(path)
    status = path.stat()
    return status.st_dev, status.st_ino
