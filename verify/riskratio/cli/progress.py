"""A status line on standard error, once work proves long."""

import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_QUIET_SECONDS = 1.0
_SECONDS_A_REDRAW = 0.25
_SECONDS_A_LINE = 10.0


@contextmanager
def working(activity: str) -> Iterator[Callable[[str], None]]:
    """A live line on a terminal, and elsewhere a new line now and then. It yields a way to add a detail.

    A thread keeps the time, so that work which reports nothing shows a sign of life too.
    """
    started, done, details = time.monotonic(), threading.Event(), [""]

    def report() -> None:
        live, width, pause = sys.stderr.isatty(), 0, _QUIET_SECONDS
        while not done.wait(pause):
            line = f"{activity}, {time.monotonic() - started:.0f} s{details[0]}"
            if live:
                line = line[: shutil.get_terminal_size().columns - 1]
                width = max(width, len(line))
            # The cursor goes back to the margin, so that a notice overwrites the line.
            print(line.ljust(width), end="\r" if live else "\n", file=sys.stderr, flush=True)
            pause = _SECONDS_A_REDRAW if live else _SECONDS_A_LINE
        if width:
            print(" " * width, end="\r", file=sys.stderr, flush=True)

    def detail(text: str) -> None:
        details[0] = f": {text}"

    thread = threading.Thread(target=report, daemon=True)
    thread.start()
    try:
        yield detail
    finally:
        done.set()
        thread.join()
