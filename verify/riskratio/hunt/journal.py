"""The journal of a search: a header line, then a line of JSON for each finished task."""

import os
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import Annotated, BinaryIO

import msgspec
from filelock import FileLock, Timeout
from msgspec import Meta, Struct

from riskratio.errors import InputError
from riskratio.hunt.records import Kind, Outcome, Peak, Settings
from riskratio.keywords import option

FORMAT = "riskratio-search-journal"
# Version 2 adds `skip` to the settings and `skipped` to an outcome. A journal with neither has version 1.
VERSIONS = (1, 2)


class _Header(Struct, forbid_unknown_fields=True):
    format: str
    version: int
    settings: Settings


class _Entry(Struct, forbid_unknown_fields=True, omit_defaults=True):
    """The seconds searched so far over all runs, and the task that ended then, if one did."""

    seconds: Annotated[float, Meta(ge=0)]
    outcome: Outcome | None = None


class Journal:
    """An open journal, and the totals of its tasks below a limit. Only the best peaks stay in memory."""

    def __init__(self, file: BinaryIO, settings: Settings, limit: int | None) -> None:
        self.path = Path(file.name)
        self.settings = settings
        self.limit = limit
        self.seconds = 0.0
        self.done: set[int] = set()
        self.configurations = 0
        self.skipped = 0
        self.peaks: dict[Kind, Peak] = {}
        self._ranks: dict[Kind, tuple[float, int]] = {}
        self._file = file
        self._read()

    def record(self, seconds: float, outcome: Outcome | None = None) -> None:
        """Append an entry. It is on the disk before it counts."""
        entry = _Entry(round(seconds, 3), outcome)
        self._append(_line(entry))
        self._count(entry)

    def _append(self, line: bytes) -> None:
        self._file.write(line)
        self._file.flush()
        os.fsync(self._file.fileno())

    def _count(self, entry: _Entry) -> None:
        self.seconds = max(self.seconds, entry.seconds)
        outcome = entry.outcome
        if outcome is None or outcome.task in self.done:
            return
        if self.limit is not None and outcome.task >= self.limit:
            return
        self.done.add(outcome.task)
        self.configurations = 1 if self.settings.rays else self.configurations + outcome.configurations
        self.skipped += outcome.skipped
        for kind, peak in outcome.peaks.items():
            # A tie goes to the earlier task, whichever ended first.
            rank = (peak.ratio, -outcome.task)
            if kind not in self._ranks or rank > self._ranks[kind]:
                self._ranks[kind], self.peaks[kind] = rank, peak

    def _read(self) -> None:
        header = _line(_Header(FORMAT, 1 if self.settings.skip is None else 2, self.settings))
        self._file.seek(0)
        first = self._file.readline()
        if first != header and header.startswith(first):
            self._append(header[len(first) :])
            return
        self._check_header(first)
        for number, line in enumerate(self._file, start=2):
            if not line.endswith(b"\n"):
                # A kill cut this line short. Its task runs again, and gives the same result.
                self._file.truncate(self._file.tell() - len(line))
            elif line.strip():
                self._count(self._entry(line, number))

    def _check_header(self, line: bytes) -> None:
        advice = f"Move it away, or give another {option('out')}"
        try:
            header = msgspec.json.decode(line)
        except (ValueError, RecursionError):
            header = None
        if not isinstance(header, dict) or header.get("format") != FORMAT or not line.endswith(b"\n"):
            raise InputError(f"{self.path}: this is not a search journal. {advice}")
        if header.get("version") not in VERSIONS:
            raise InputError(f"{self.path}: only journals of version 1 or 2 can be read. {advice}")
        if header.get("settings") != msgspec.json.decode(msgspec.json.encode(self.settings)):
            raise InputError(
                f"{self.path}: this journal has other settings, or is from another release. {advice}"
            )

    def _entry(self, line: bytes, number: int) -> _Entry:
        try:
            return msgspec.json.decode(line, type=_Entry)
        except (ValueError, RecursionError) as error:
            raise InputError(
                f"{self.path}, line {number}: {error}. Delete that line, and its task will run again"
            ) from None


def _line(content: Struct) -> bytes:
    return msgspec.json.encode(content) + b"\n"


def settings_in(path: Path) -> Settings | None:
    """Those of the journal at `path`, if there is one with a whole header."""
    try:
        with path.open("rb") as file:
            return msgspec.json.decode(file.readline(), type=_Header).settings
    except (OSError, ValueError, RecursionError):
        return None


@contextmanager
def open_journal(path: Path, settings: Settings, limit: int | None = None) -> Iterator[Journal]:
    """The journal at `path`, new or resumed. The system frees its lock however the process ends."""
    path.parent.mkdir(parents=True, exist_ok=True)
    lock: AbstractContextManager[object]
    try:
        lock = FileLock(path.with_name(f".{path.stem}.lock")).acquire(blocking=False)
    except Timeout:
        raise InputError(
            f"{path}: the same search is running already. "
            f"Wait for it, or give another {option('seed')} or {option('out')}"
        ) from None
    except (OSError, NotImplementedError):
        # Some network file systems have no locks.
        lock = nullcontext()
    with lock, path.open("a+b") as file:
        yield Journal(file, settings, limit)
