"""Local worker processes."""

import os
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import loky  # type: ignore[import-untyped]
from loky import process_executor
from loky.backend.utils import kill_process_tree  # type: ignore[import-untyped]

from riskratio.errors import LimitError

# The matrices are tiny, and each worker has one core.
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
_MOST_A_CORE = 8


def worker_count(asked: int | None) -> int:
    """One a core by default."""
    cores: int = loky.cpu_count()
    if asked is not None and asked > _MOST_A_CORE * cores:
        raise LimitError(f"{asked} workers are past the limit of {_MOST_A_CORE * cores} on this machine")
    return asked or cores


def start_workers(count: int, prepare: Callable[[], None] | None = None) -> Any:
    """An executor on fresh processes. Unlike the standard library's, they do not run the caller's script."""
    process_executor.kill_process_tree = _end
    return loky.ProcessPoolExecutor(
        count, initializer=_serve, initargs=(os.getpid(), prepare), env=_ONE_THREAD
    )


def _end(process: Any) -> None:
    """End a worker of ours at once, and leave any other to loky.

    loky first looks for a worker's children, with psutil or `pgrep`. With neither it fails, and the program
    never exits. It has no option for that, and our workers need no such search.
    """
    if getattr(process, "env", None) != _ONE_THREAD:
        kill_process_tree(process)
        return
    if process.is_alive():
        with suppress(ProcessLookupError):
            os.kill(process.pid, getattr(signal, "SIGKILL", signal.SIGTERM))
    process.join()


def _serve(parent: int, prepare: Callable[[], None] | None) -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive a parent that was killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    if prepare:
        prepare()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
