"""A costly call tells the fuzzer what it is worth in steps, so that a costly lemma is climbed for fewer.

A clock would tell the same, but then a seed would not fix a run.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_CHARGES: ContextVar[list[float]] = ContextVar("charges")


def charge_optimum(dim: int) -> None:
    """Count one exact optimum on this many features. Outside a climb this does nothing."""
    _CHARGES.get([]).append(dim * dim / 8)


@contextmanager
def collecting_charges() -> Iterator[list[float]]:
    token = _CHARGES.set([])
    try:
        yield _CHARGES.get()
    finally:
        _CHARGES.reset(token)
