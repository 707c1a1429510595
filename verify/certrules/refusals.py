"""The ways in which a file is not accepted."""

import json
from types import TracebackType
from typing import Any, TypeAlias

Json: TypeAlias = Any


class Refused(Exception):
    """The file is not accepted. The message gives the place and the cause."""


class ClaimsFailed(Refused):
    """The file itself marks some claims as failed or undecided. All the rest of it is right."""


class ClaimsUndecided(ClaimsFailed):
    """Each of those claims is marked as undecided, so the file calls none false."""


class PastLimit(Refused):
    """The file asks for more than a limit allows. That says nothing on its truth."""


class NoSign(Refused):
    """A sign is needed that does not exist.

    If the parameter is the cause, `polynomial` lists the coefficients of one that has a zero in the
    interval. A producer can cut there. `case` and `piece` are the positions of that interval in the file.
    """

    polynomial: list[str] | None = None
    case: int | None = None
    piece: int | None = None


def need(condition: object, cause: str) -> None:
    if not condition:
        raise Refused(cause)


class place:
    """`with place(name)` puts the name in front of any refusal from inside."""

    def __init__(self, name: str, **positions: int) -> None:
        self.name, self.positions = name, positions

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        if isinstance(error, Refused):
            error.args = (f"{self.name}: {error}",)
            vars(error).update(self.positions)


def quoted(item: Json, width: int = 200) -> str:
    """A label, or other unchecked text of the file, as one line of printable ASCII."""
    line = " ".join(json.dumps(item).split())
    return line if len(line) <= width else f"{line[:width]}... (cut)"
