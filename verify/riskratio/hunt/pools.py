"""Where tasks run: on local processes, or on a Dask cluster."""

import logging
import os
import signal
import sys
import threading
import time
from concurrent.futures import BrokenExecutor, Executor, Future
from typing import Any, Protocol

import loky  # type: ignore[import-untyped]

from riskratio.errors import InputError, LimitError
from riskratio.hunt.evolution import forgo_scipy
from riskratio.hunt.records import Outcome, Settings
from riskratio.hunt.tasks import run_task

# The matrices are tiny, and each worker has one core.
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
_MOST_WORKERS_A_CORE = 8
_CONNECT_SECONDS = 10


class Pool(Protocol):
    """Runs tasks, and survives the loss of a worker."""

    def slots(self) -> int:
        """How many tasks can run at once now."""

    def submit(self, settings: Settings, task: int) -> Future[Outcome]: ...

    def close(self) -> None:
        """Give up the running tasks, at once."""


def check_pool(workers: int | None, scheduler: str | None) -> None:
    if scheduler is not None and workers is not None:
        raise InputError(
            "a cluster has its own workers, so give a scheduler or a number of workers, not both"
        )
    if scheduler is not None and not scheduler.strip():
        raise InputError("the scheduler's address is empty")
    if workers is not None and workers > (most := _MOST_WORKERS_A_CORE * loky.cpu_count()):
        raise LimitError(f"{workers} workers are past the limit of {most} on this machine")


def open_pool(workers: int | None, scheduler: str | None, tasks: int | None) -> Pool:
    """The cluster at `scheduler`, or else local workers: one a core by default, and no more than tasks."""
    if scheduler is not None:
        return ClusterPool(scheduler)
    return LocalPool(min(workers or loky.cpu_count(), tasks or sys.maxsize))


class LocalPool:
    """Fresh processes. Unlike the standard library's, loky's do not run the caller's script again."""

    def __init__(self, workers: int) -> None:
        self._workers = workers
        self._executor = self._start()

    def _start(self) -> Executor:
        executor: Executor = loky.ProcessPoolExecutor(
            self._workers, initializer=_serve, initargs=(os.getpid(),), env=_ONE_THREAD
        )
        return executor

    def slots(self) -> int:
        return self._workers

    def submit(self, settings: Settings, task: int) -> Future[Outcome]:
        try:
            return self._executor.submit(run_task, settings, task)
        except BrokenExecutor:
            self.close()
            self._executor = self._start()
            return self._executor.submit(run_task, settings, task)

    def close(self) -> None:
        self._executor.shutdown(kill_workers=True)  # type: ignore[call-arg]


def _serve(parent: int) -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive a parent that was killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    forgo_scipy()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


class ClusterPool:
    """A client of a running Dask scheduler, which itself moves the tasks of a lost worker."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError('--scheduler needs Dask: pip install ".[cluster]" in a clone') from None
        # Made in two steps, since a client that failed to start hangs at exit unless it is marked closed.
        client_type: Any = distributed.Client
        self._client = object.__new__(client_type)
        try:
            client_type.__init__(self._client, address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except Exception as error:
            self._client.status = "closed"
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self._executor: Executor = self._client.get_executor(pure=False)

    def slots(self) -> int:
        return int(sum(self._client.nthreads().values()))

    def submit(self, settings: Settings, task: int) -> Future[Outcome]:
        return self._executor.submit(run_task, settings, task)

    def close(self) -> None:
        # Dask logs a traceback if it is closed while it seeks a lost scheduler. The search reports that loss.
        logger = logging.getLogger("distributed.client")
        before, logger.disabled = logger.disabled, True
        try:
            self._client.close()
        finally:
            logger.disabled = before
