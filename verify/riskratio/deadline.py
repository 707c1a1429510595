"""A time limit that also stops work which never looks at the clock."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

# The work looks at the clock often, so it gets this long to stop by itself.
_GRACE = 0.25


class OutOfTime(BaseException):
    """Like Ctrl-C it can arrive anywhere, so no `except Exception` may swallow it."""


@contextmanager
def hard_stop(seconds: float | None) -> Iterator[None]:
    """Raise OutOfTime soon after that long. It does nothing where the alarm signal is absent or in use."""
    if (
        sys.platform == "win32"
        or seconds is None
        or seconds > 10**8
        or threading.current_thread() is not threading.main_thread()
        or signal.getsignal(signal.SIGALRM) != signal.SIG_DFL
        or signal.getitimer(signal.ITIMER_REAL)[0]
    ):
        yield
        return

    def stop(*_: object) -> None:
        raise OutOfTime

    signal.signal(signal.SIGALRM, stop)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds + _GRACE)
        yield
    finally:
        try:
            signal.setitimer(signal.ITIMER_REAL, 0)
        finally:
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
