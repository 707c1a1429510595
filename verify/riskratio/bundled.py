"""Where the paper's instances, their certificates and the Coq proofs are."""

from pathlib import Path


def _folder(name: str) -> Path:
    package = Path(__file__).resolve().parent
    packed = package / "_bundled" / name
    # An editable install has no packed copy, and runs from the checkout.
    return packed if packed.is_dir() else package.parent.parent / name


def instances_dir() -> Path:
    return _folder("instances")


def certificates_dir() -> Path:
    return _folder("certificates")


def proofs_dir() -> Path:
    return _folder("proofs")
