"""What the benchmarks share."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]


@dataclass(frozen=True)
class Row:
    """One line of the table. `met` is None where the peer is absent."""

    work: str
    ours: str
    peer: str
    goal: str
    met: bool | None


def timed(work, repeats=3):
    """The least wall time in seconds, and the last result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def process(*command, **options):
    """Wall seconds and peak megabytes of a command that must succeed."""
    start = time.perf_counter()
    child = subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL, **options)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, command)
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def best_process(*command, **options):
    """As `process`, for the quickest of three runs."""
    return min(process(*command, **options) for _ in range(3))


def lone_process(*command, **options):
    """As `process`. A child's peak memory counts its parent's at the fork, so a small process starts it."""
    script = "import sys, harness; print(*harness.process(*sys.argv[1:]))"
    words = [sys.executable, "-c", script, *map(str, command)]
    done = subprocess.run(words, cwd=HERE, capture_output=True, text=True, check=True, **options)
    return tuple(map(float, done.stdout.split()))


def duration(seconds):
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"
