"""Standard output and error that outlive their reader.

`riskratio ... | head -1` closes the pipe early. The run then goes on in silence, so that it still writes its
files and ends with the exit code that it would have had.
"""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO, cast

# Windows reports a closed pipe as an invalid argument.
_CLOSED = (errno.EPIPE, errno.EINVAL) if os.name == "nt" else (errno.EPIPE,)


class _PatientFile(io.FileIO):
    def write(self, content: Any) -> int:
        try:
            return super().write(content)
        except OSError as error:
            if error.errno not in _CLOSED:
                raise
        # Worker processes and Python's own last flush use the same descriptor.
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), self.fileno())
        return super().write(content)


def _patient(stream: TextIO | None) -> TextIO:
    if stream is None:
        # The program was started with this descriptor closed.
        return io.StringIO()
    if stream not in (sys.__stdout__, sys.__stderr__):
        return stream
    original = cast(io.TextIOWrapper, stream)
    # A title or a column name may hold letters that the terminal's encoding lacks.
    original.reconfigure(errors="backslashreplace")
    if original.isatty():
        return original
    return io.TextIOWrapper(
        io.BufferedWriter(_PatientFile(original.fileno(), "w", closefd=False)),
        encoding=original.encoding,
        errors=original.errors,
        line_buffering=original.line_buffering or original.write_through,
    )


@contextmanager
def patient_streams() -> Iterator[None]:
    with redirect_stdout(_patient(sys.stdout)), redirect_stderr(_patient(sys.stderr)):
        yield
