"""Writing files so that an interrupted run leaves the old one or the new one, never half."""

import os
import secrets
from pathlib import Path


def write_atomic(path: Path, content: bytes, *, mode: int = 0o666) -> None:
    if path.exists() and not path.is_file():
        # A device or a pipe must not be replaced, and a folder gets the system's own error.
        path.write_bytes(content)
        return
    try:
        path = Path(os.path.realpath(path, strict=True))
    except FileNotFoundError:
        path = Path(os.path.realpath(path))
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".riskratio-{secrets.token_hex(8)}.tmp")
    try:
        with open(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode), "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)
