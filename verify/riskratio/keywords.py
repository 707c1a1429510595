"""How a message names an option: as a keyword in the library, and as a flag in the command."""

import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_AS_FLAGS = ContextVar("as_flags", default=False)


@contextmanager
def naming_flags() -> Iterator[None]:
    token = _AS_FLAGS.set(True)
    try:
        yield
    finally:
        _AS_FLAGS.reset(token)


def option(keyword: str, value: bool | int | str | None = None, *, flag: str | None = None) -> str:
    """The option as its user would type it. `flag` is for one that is not named after its keyword.

    >>> option("skip", 2), option("header", False), option("label")
    ('skip=2', 'header=False', 'label=')
    >>> with naming_flags():
    ...     option("skip", 2), option("header", False), option("drop_missing", True)
    ('--skip 2', '--no-header', '--drop-missing')
    """
    if not _AS_FLAGS.get():
        return f"{keyword}=" if value is None else f"{keyword}={value!r}"
    flag = flag or f"--{'no-' if value is False else ''}{keyword.replace('_', '-')}"
    if value is None or isinstance(value, bool):
        return flag
    return f"{flag} {shlex.quote(str(value))}"
