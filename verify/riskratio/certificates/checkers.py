"""The independent checker, here or on other cores while the next certificate is computed."""

from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager, suppress
from functools import partial
from typing import TypeAlias

import certcheck

# Takes a certificate. Calling the result waits for the checker, and raises its refusal.
Checker: TypeAlias = Callable[[bytes], Callable[[], object]]
_MOST_WORKERS = 3
_NO_WORKERS = (BrokenExecutor, NotImplementedError, OSError)


def check_here(raw: bytes) -> Callable[[], object]:
    return partial(certcheck.confirm, raw)


@contextmanager
def checker(*, parallel: bool) -> Iterator[Checker]:
    """A certificate that no worker can finish is checked here, so a lost worker never passes one."""
    executor = None
    if parallel:
        from riskratio.workers import start_workers, worker_count

        with suppress(*_NO_WORKERS):
            count = min(worker_count(None), _MOST_WORKERS)
            executor = start_workers(count) if count > 1 else None
    if executor is None:
        yield check_here
        return

    def submit(raw: bytes) -> Callable[[], object]:
        try:
            future = executor.submit(certcheck.confirm, raw)
        except _NO_WORKERS:
            return check_here(raw)
        return lambda: check_here(raw)() if isinstance(future.exception(), _NO_WORKERS) else future.result()

    try:
        yield submit
    finally:
        executor.shutdown(kill_workers=True)
