"""What the results share: their text, their JSON form and their certificate."""

from collections.abc import Callable, Sequence
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any, NamedTuple, Self

from riskratio.api.arguments import PathName, path_of
from riskratio.api.data import Dataset, unwrap
from riskratio.api.saving import certificate_files, check_targets
from riskratio.api.text import brief_text, exact_text
from riskratio.errors import InputError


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
    """The certificate of results on one dataset."""
    from riskratio.certificates.document import dataset_certificate
    from riskratio.certificates.preflight import check_certifiable

    proofs = list(map(proof_of, results))
    check_certifiable(unwrap(proofs[0].data))
    statements = [each for proof in proofs for each in proof.statements()]
    claims = [each for proof in proofs for each in proof.claims]
    data = proofs[0].data
    numbers = data.row_numbers if data.left_out else None
    return dataset_certificate(
        title or proofs[0].title, unwrap(data), statements, claims, row_numbers=numbers
    )


def as_json(value: Any) -> Any:
    """A result in the types of JSON.

    Rows and counts stay integers, and every other number becomes a string.
    """
    if value is None or isinstance(value, int | str):
        return value
    if isinstance(value, float):
        return f"{value:.9g}"
    if named := _fields(value):
        return {name: as_json(part) for name, part in named.items()}
    return list(map(as_json, value)) if isinstance(value, tuple | list) else exact_text(value)


def _fields(value: Any) -> dict[str, Any]:
    if is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in fields(value)}
    return dict(value._asdict()) if hasattr(value, "_asdict") else {}


def _brief(value: Any, most: int = 20) -> str:
    """A value as text.

    Unlike the `repr` of a Fraction, this is short, and does not fail past 4,300 digits.
    """
    if is_dataclass(value):
        return f"({', '.join(f'{name}={_brief(part)}' for name, part in _fields(value).items())})"
    if isinstance(value, tuple):
        parts = list(map(_brief, value[:most]))
        if len(value) > most:
            parts.append("...")
        return f"({parts[0]},)" if len(value) == 1 else f"({', '.join(parts)})"
    return repr(value) if value is None or isinstance(value, int | float | str) else brief_text(value)
