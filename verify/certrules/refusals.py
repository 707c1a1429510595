"""The ways in which a file is not accepted. A refusal holds values, and certwords/ spells them out."""

from __future__ import annotations

from types import TracebackType
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

if TYPE_CHECKING:
    from certrules.records import Certificate
    from certrules.scalars.rationals import Real

Json: TypeAlias = "dict[str, Json] | list[Json] | str | int | None"
JsonObject: TypeAlias = dict[str, Json]


class Quoted(NamedTuple):
    """A piece of the file that nothing has checked, so it may hold any character."""

    item: Json


class Refused(Exception):
    """The file is not accepted.

    The cause has a `{}` for each of the `subjects`. `places` lead from the file down to the fault.
    `case` and `piece` are the positions of the case and the piece that hold it.
    """

    case: int | None = None
    piece: int | None = None

    def __init__(self, cause: str = "", *subjects: object) -> None:
        super().__init__(cause)
        self.subjects = subjects
        self.places: list[place] = []


class ClaimsFailed(Refused):
    """The file itself marks some claims as failed or undecided. All the rest of `certificate` is right."""

    certificate: Certificate | None = None


class ClaimsUndecided(ClaimsFailed):
    """Each of those claims is marked as undecided, so the file calls none false."""


class PastLimit(Refused):
    """The file asks for more than a limit allows. That says nothing on its truth."""


class NoSign(Refused):
    """A sign is needed that `scalar` does not have.

    If the parameter is the cause, certcheck.py adds `polynomial`: the coefficients of one that has a zero in
    the interval. A producer can cut there.
    """

    scalar: Real | None = None
    polynomial: list[str] | None = None


def need(condition: object, cause: str, *subjects: object) -> None:
    if not condition:
        raise Refused(cause, *subjects)


class place:
    """`with place("claim", which)` adds itself to any refusal from inside, and lets that go on."""

    def __init__(self, what: str, which: Quoted | int | None = None, **positions: int) -> None:
        self.what, self.which, self.positions = what, which, positions

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        if isinstance(error, Refused):
            error.places.insert(0, self)
            vars(error).update(self.positions)
