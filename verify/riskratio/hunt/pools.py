"""Where tasks run: on local processes, or on a Dask cluster."""

import logging
import sys
from concurrent.futures import BrokenExecutor, Executor, Future
from typing import Any, Protocol

from riskratio.errors import InputError
from riskratio.hunt.evolution import forgo_scipy
from riskratio.hunt.records import Outcome, Settings
from riskratio.hunt.tasks import run_task
from riskratio.keywords import option
from riskratio.workers import start_workers, worker_count

_CONNECT_SECONDS = 10


class TaskPool(Protocol):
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
    worker_count(workers)


def open_pool(workers: int | None, scheduler: str | None, tasks: int | None) -> TaskPool:
    """The cluster at `scheduler`, or else local workers: one a core by default, and no more than tasks."""
    if scheduler is not None:
        return ClusterPool(scheduler)
    return LocalPool(min(worker_count(workers), tasks or sys.maxsize))


class LocalPool:
    def __init__(self, workers: int) -> None:
        self._workers = workers
        self._executor = self._start()

    def _start(self) -> Executor:
        executor: Executor = start_workers(self._workers, forgo_scipy)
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


class ClusterPool:
    """A client of a running Dask scheduler, which itself moves the tasks of a lost worker."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            advice = 'pip install ".[cluster]" in a clone'
            raise InputError(f"{option('scheduler')} needs Dask: {advice}") from None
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
