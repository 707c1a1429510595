"""Many statements, on many cores, for a count of examples or a span of time."""

import math
import time
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import nullcontext
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import count, islice
from pathlib import Path
from typing import Literal

from riskratio.errors import InputError
from riskratio.fuzzing.files import load_lemmas, users_code
from riskratio.fuzzing.runner import EXAMPLES, FEWEST, Tally, run
from riskratio.fuzzing.statement import Statement
from riskratio.workers import start_workers, worker_count

# In a timed run, all statements get a few examples before any gets many.
_ROUNDS = (FEWEST, EXAMPLES, 500)
# A new lemma is far likelier to be false than a published one.
_EXAMPLES_OF_A_FILE = 500
# Past the deadline, a worker has this long to finish its example.
_GRACE_SECONDS = 5

Status = Literal["ok", "refuted", "error", "too few", "unreached", "not refuted"]


@dataclass
class Entry:
    """A statement and its counts. A `control` is a false statement that runs to show the fuzzer's power.

    `load` gives the statement again in a worker process.
    """

    statement: Statement
    load: Callable[[], Statement]
    file: Path | None = None
    control: bool = False
    tally: Tally = field(default_factory=Tally)
    wanted: int = EXAMPLES
    counterexample: Path | None = None
    certificate: Path | None = None

    @property
    def passed(self) -> bool:
        return self.status == ("refuted" if self.control else "ok")

    @property
    def status(self) -> Status:
        if self.tally.failure:
            return "error" if self.tally.failure.fault else "refuted"
        if self.statement.false:
            return "not refuted"
        if not self.tally.enough(self.wanted):
            return "too few"
        return "unreached" if self.tally.unreached(self.statement) else "ok"


@dataclass(frozen=True)
class _Task:
    file: Path | None
    load: Callable[[], Statement]
    seed: str
    examples: int
    deadline: float
    shrink: bool
    patient: bool


@cache
def _lemmas_of(file: Path) -> dict[str, Statement]:
    return {lemma.name: lemma for lemma in load_lemmas(file)}


def entries_of(file: Path) -> list[Entry]:
    return [Entry(each, partial(_lemma_of, file, name), file) for name, each in _lemmas_of(file).items()]


def _lemma_of(file: Path, name: str) -> Statement:
    return _lemmas_of(file)[name]


def _perform(task: _Task) -> Tally:
    statement = task.load()
    line = statement.source.co_firstlineno if statement.source else None
    with users_code(task.file, line) if task.file else nullcontext():
        return run(
            statement,
            task.seed,
            task.examples,
            deadline=task.deadline,
            shrink=task.shrink,
            patient=task.patient,
        )


class Campaign:
    """Without `seconds`, the seed fixes every count and counterexample, whatever the number of workers."""

    def __init__(
        self,
        entries: list[Entry],
        *,
        seed: int,
        examples: int | None,
        seconds: float | None,
        shrink_controls: bool,
    ) -> None:
        if seconds is not None and not 0 < seconds < math.inf:
            raise InputError(f"the time is {seconds}, but it must be a positive number of seconds")
        self.entries, self.seed, self.shrink_controls = entries, seed, shrink_controls
        for entry in entries:
            entry.wanted = examples or (_EXAMPLES_OF_A_FILE if entry.file else EXAMPLES)
        self.endless = seconds is not None and examples is None
        self.deadline = math.inf if seconds is None else time.time() + seconds

    def _tasks(self) -> Iterator[tuple[Entry, _Task]]:
        for turn in count() if self.endless else range(1):
            patient = not self.endless or turn == 1
            open_ = [entry for entry in self.entries if not entry.tally.failure and not entry.tally.ended]
            if not open_:
                return
            # The long ones go first, so that no core is left waiting at the end.
            for entry in sorted(
                open_, key=lambda e: not (patient and (e.statement.branches or e.statement.false))
            ):
                if time.time() >= self.deadline:
                    return
                examples = _ROUNDS[min(turn, len(_ROUNDS) - 1)] if self.endless else entry.wanted
                shrink = self.shrink_controls or not entry.control
                seed = f"{self.seed}/{turn}"
                yield (
                    entry,
                    _Task(entry.file, entry.load, seed, examples, self.deadline, shrink, patient),
                )

    def run(self, workers: int | None, progress: Callable[[], None]) -> None:
        """Add to the entries' tallies, which stay valid after Ctrl-C."""
        slots = worker_count(workers)
        slots = slots if self.endless else min(slots, len(self.entries))
        # Only a separate process can be stopped in the middle of a user's endless loop.
        if slots > 1 or self.deadline < math.inf:
            self._run_on(slots, progress)
            return
        for entry, task in self._tasks():
            entry.tally.add(_perform(task))
            progress()

    def _run_on(self, slots: int, progress: Callable[[], None]) -> None:
        executor, tasks = start_workers(slots), self._tasks()
        running: dict[Future[Tally], Entry] = {}
        try:
            while time.time() < self.deadline + _GRACE_SECONDS:
                for entry, task in islice(tasks, slots - len(running)):
                    running[executor.submit(_perform, task)] = entry
                if not running:
                    return
                for future in wait(running, 1, FIRST_COMPLETED).done:
                    running[future].tally.add(future.result())
                    del running[future]
                progress()
        except BrokenExecutor:
            names = " or ".join(entry.statement.name for entry in running.values())
            raise InputError(f"a worker died, perhaps out of memory, while it ran {names}") from None
        finally:
            executor.shutdown(kill_workers=True)
