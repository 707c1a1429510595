"""Whether a result can be written: the files that it needs, and the limits of a certificate."""

import os
from collections.abc import Iterable
from pathlib import Path

from riskratio.api.data import Dataset, unwrap
from riskratio.errors import InputError, LimitError


def certificate_obstacle(data: Dataset) -> str | None:
    """Why no result on this data can have a certificate, if that is known already."""
    from riskratio.certificates.preflight import check_certifiable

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
