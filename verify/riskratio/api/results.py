"""What the results share: their text, their JSON form and their certificate."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any, NamedTuple, Self

from riskratio.api.arguments import PathName, path_of
from riskratio.api.data import Dataset, unwrap
from riskratio.api.values import internal
from riskratio.errors import InputError
from riskratio.exact.text import shorten, show


class Proof(NamedTuple):
    """All that a certificate needs. The statements are made only when one is asked for."""

    title: str
    data: Dataset
    statements: Callable[[], list[dict[str, Any]]]
    claims: Sequence[dict[str, Any]] = ()


class Result:
    """The base of frozen dataclasses whose fields are the JSON keys of a command."""

    _proof: Proof | None = None

    def _with_proof(self, proof: Proof) -> Self:
        # Not a field, so that comparison and `dataclasses.asdict` pass over it.
        object.__setattr__(self, "_proof", proof)
        return self

    def save_certificate(self, path: PathName, *, key: PathName | None = None) -> None:
        """Write a certificate of this result, if the independent checker accepts it, and sign it.

        `key` is the file of an SSH key. The default is one made on first use.
        """
        from riskratio.certificates.store import write_certificate

        target, signer = path_of("path", path), None if key is None else path_of("key", key)
        check_targets(certificate_files(target), [proof_of(self).data._source, signer])
        write_certificate(target, certificate([self]), signer)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{k}={_brief(v)}' for k, v in _fields(self).items())})"


def proof_of(result: Result) -> Proof:
    if result._proof is None:
        raise InputError("this result was not computed by riskratio, so it has no certificate")
    return result._proof


def certificate(results: Sequence[Result], title: str | None = None) -> bytes:
    """Of results on one dataset."""
    from riskratio.certificates.document import dataset_certificate

    proofs = list(map(proof_of, results))
    statements = [each for proof in proofs for each in proof.statements()]
    claims = [each for proof in proofs for each in proof.claims]
    return dataset_certificate(title or proofs[0].title, unwrap(proofs[0].data), statements, claims)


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


def as_json(value: Any) -> Any:
    """Rows and counts stay integers, and every other number becomes a string."""
    if value is None or isinstance(value, int | str):
        return value
    if named := _fields(value):
        return {name: as_json(part) for name, part in named.items()}
    return list(map(as_json, value)) if isinstance(value, tuple | list) else show(internal(value))


def _fields(value: Any) -> dict[str, Any]:
    if is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in fields(value)}
    return dict(value._asdict()) if hasattr(value, "_asdict") else {}


def _brief(value: Any, most: int = 20) -> str:
    """Unlike the `repr` of a Fraction, this is short, and does not fail past 4,300 digits."""
    if isinstance(value, tuple):
        parts = [*map(_brief, value[:most]), *["..."] * (len(value) > most)]
        return f"({', '.join(parts)}{',' * (len(value) == 1)})"
    return repr(value) if value is None or isinstance(value, int | str) else shorten(show(internal(value)))
