"""Feed tasks to a pool, and write their outcomes to the journal as they come."""

import heapq
import itertools
import math
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Future, wait
from dataclasses import dataclass

from riskratio.errors import InputError
from riskratio.hunt.journal import Journal
from riskratio.hunt.pools import TaskPool
from riskratio.hunt.records import Kind, Outcome

_TICK_SECONDS = 0.5
_MOST_LOSSES = 3


@dataclass(frozen=True)
class Progress:
    """The state of a search. Its ratios are floating-point estimates."""

    seconds: float
    tasks: int
    configurations: int
    workers: int
    estimates: dict[Kind, float]
    certifying: bool


def survey(
    journal: Journal, pool: TaskPool, seconds: float | None, progress: Callable[[Progress], None]
) -> None:
    """Run until the journal has its limit of tasks, or has been written for `seconds` over all runs."""
    start = time.monotonic() - journal.seconds
    queue = _Queue(journal, pool)
    while True:
        spent = time.monotonic() - start
        late = seconds is not None and spent >= seconds
        # Out of time, only the gaps are filled, so that a count of tasks names the result.
        goal = max(journal.done, default=0) + 1 if late else journal.limit or math.inf
        if len(journal.done) >= goal:
            break
        workers = queue.fill(goal)
        progress(_state(journal, spent, workers, certifying=False))
        if late and not workers:
            raise InputError("time ran out while the cluster had no workers. Finished tasks are saved")
        for outcome in queue.collect():
            journal.record(time.monotonic() - start, outcome)
    # Without this, the same command would search on for the time since the last task ended.
    if late and journal.seconds < (seconds or 0):
        journal.record(spent)
    progress(_state(journal, journal.seconds, 0, certifying=True))


def _state(journal: Journal, seconds: float, workers: int, *, certifying: bool) -> Progress:
    estimates = {kind: peak.ratio for kind, peak in journal.peaks.items()}
    return Progress(seconds, len(journal.done), journal.configurations, workers, estimates, certifying)


class _Queue:
    """The tasks that a journal lacks, sent to a pool from the lowest number on."""

    def __init__(self, journal: Journal, pool: TaskPool) -> None:
        self.running: dict[Future[Outcome], int] = {}
        self._settings, self._pool = journal.settings, pool
        self._fresh = (task for task in itertools.count() if task not in journal.done)
        self._waiting = [next(self._fresh)]  # a heap: lost tasks, and one fresh one
        self._losses: Counter[int] = Counter()

    def fill(self, goal: float) -> int:
        """Give each idle worker a task below the goal, and tell how many workers there are."""
        try:
            slots = self._pool.slots()
            while len(self.running) < slots and self._waiting[0] < goal:
                task = heapq.heappop(self._waiting)
                self._waiting = self._waiting or [next(self._fresh)]
                self.running[self._pool.submit(self._settings, task)] = task
        except Exception as error:
            raise _failure(error) from error
        return slots

    def collect(self) -> list[Outcome]:
        """Wait a tick for tasks to end. One that lost its worker is sent again."""
        if not self.running:
            time.sleep(_TICK_SECONDS)
        ended = wait(self.running, _TICK_SECONDS, FIRST_COMPLETED).done
        succeeded = [future for future in ended if not future.cancelled() and not future.exception()]
        outcomes = []
        # Failures wait for the next tick, so that none can cost a finished task.
        for future in succeeded or ended:
            task = self.running.pop(future)
            try:
                outcomes.append(future.result())
            except Exception as error:
                self._losses[task] += 1
                if not isinstance(error, BrokenExecutor) or self._losses[task] > _MOST_LOSSES:
                    raise _failure(error) from error
                heapq.heappush(self._waiting, task)
        return outcomes


def _failure(error: Exception) -> InputError:
    who = "the scheduler was lost" if isinstance(error, CancelledError) else "the workers failed"
    cause = ": ".join([type(error).__name__, *str(error).splitlines()[:1]])
    return InputError(f"{who} ({cause}). Finished tasks are saved, and the same command resumes")
