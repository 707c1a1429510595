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
from riskratio.fuzzing.lemma_files import load_lemmas, users_code
from riskratio.fuzzing.runner import Effort, run
from riskratio.fuzzing.statement import Statement
from riskratio.fuzzing.tallies import FEWEST, Tally
from riskratio.workers import start_workers, worker_count

# Examples, and steps of the climb for each. A new lemma is far likelier to be false than a published one.
_PUBLISHED = (100, 2)
_NEW = (500, 12)
# In a timed run, all statements get a few examples before any gets many.
_ROUNDS = (FEWEST, 100, 500)
# Past the deadline, a worker has this long to finish its example.
_GRACE_SECONDS = 5

Status = Literal["ok", "refuted", "error", "too few", "unreached", "not refuted"]


@dataclass
class Entry:
    """A statement and its counts. A `control` is a false statement that runs to show the fuzzer's power.

    `load` gives the statement again in a worker process. A caller's function has none, and stays with them.
    """

    statement: Statement
    load: Callable[[], Statement] | None = None
    file: Path | None = None
    control: bool = False
    tally: Tally = field(default_factory=Tally)
    wanted: int = _PUBLISHED[0]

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
        return "unreached" if self.tally.unreached(self.statement.branches) else "ok"


def entries_of(file: Path) -> list[Entry]:
    return [Entry(each, partial(_lemma_of, file, each.name), file) for each in load_lemmas(file)]


def _lemma_of(file: Path, name: str) -> Statement:
    return _lemmas_in_worker(file)[name]


@cache
def _lemmas_in_worker(file: Path) -> dict[str, Statement]:
    return {lemma.name: lemma for lemma in load_lemmas(file)}


def _perform(statement: Statement | Callable[[], Statement], seed: str, effort: Effort) -> Tally:
    statement = statement() if callable(statement) else statement
    source = statement.source
    with users_code(source.co_filename, source.co_firstlineno) if source else nullcontext():
        return run(statement, seed, effort)


class Campaign:
    """A run of many statements.

    Without `seconds`, the seed fixes every count and counterexample, whatever the number of workers.
    """

    def __init__(
        self,
        entries: list[Entry],
        *,
        seed: int,
        examples: int | None,
        climb: int | None,
        seconds: float | None,
        shrink_controls: bool,
    ) -> None:
        self.entries, self.seed, self.climb, self.shrink_controls = entries, seed, climb, shrink_controls
        for entry in entries:
            entry.wanted = examples or _defaults(entry)[0]
        self.examples = examples
        self.endless = seconds is not None and examples is None
        self.deadline = math.inf if seconds is None else time.time() + seconds

    def _tasks(self) -> Iterator[tuple[Entry, str, Effort]]:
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
                yield entry, f"{self.seed}/{turn}", self._effort(entry, turn, patient=patient)

    def _effort(self, entry: Entry, turn: int, *, patient: bool) -> Effort:
        examples = _ROUNDS[min(turn, len(_ROUNDS) - 1)] if self.endless else entry.wanted
        if self.climb is None:
            steps = examples * _defaults(entry)[1]
        else:
            steps = self.climb * examples // _ROUNDS[-1] if self.endless else self.climb
        users = entry.statement.source is not None
        return Effort(
            examples,
            steps,
            shrink=self.shrink_controls or not entry.control,
            patient=patient,
            deadline=self.deadline,
            default_examples=users and self.examples is None,
            default_climb=users and self.climb is None,
        )

    def run(self, workers: int | None, progress: Callable[[], None]) -> None:
        """Add to the entries' tallies, which stay valid after Ctrl-C."""
        slots = worker_count(workers)
        slots = slots if self.endless else min(slots, len(self.entries))
        # Only a separate process can be stopped in the middle of a user's endless loop.
        if (slots > 1 or self.deadline < math.inf) and all(entry.load for entry in self.entries):
            self._run_on(slots, progress)
            return
        for entry, seed, effort in self._tasks():
            entry.tally.add(_perform(entry.statement, seed, effort))
            progress()

    def _run_on(self, slots: int, progress: Callable[[], None]) -> None:
        executor, tasks = start_workers(slots), self._tasks()
        running: dict[Future[Tally], Entry] = {}
        try:
            while time.time() < self.deadline + _GRACE_SECONDS:
                for entry, seed, effort in islice(tasks, slots - len(running)):
                    running[executor.submit(_perform, entry.load, seed, effort)] = entry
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


def _defaults(entry: Entry) -> tuple[int, int]:
    return _NEW if entry.statement.source else _PUBLISHED
