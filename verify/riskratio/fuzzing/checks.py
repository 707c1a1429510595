"""The words in which a property states its hypothesis and its conclusion.

They report to the trial that is running. A spoiled trial lowers each bound or waives one premise, so the
very code that tests a lemma also shows that it would notice a false one.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from flint import fmpq
from hypothesis import assume

from riskratio.exact.numbers.scalars import Extended, Infinity
from riskratio.exact.numbers.text import shorten, show
from riskratio.fuzzing.tallies import Approach, closer
from riskratio.fuzzing.tallies import Claim as Claim
from riskratio.geometry.circuits import positive_circuits
from riskratio.geometry.spanning import smallest_spanning_sets
from riskratio.regression.dataset import ExactDataset

LOWERED = "lowered"
# The share of its bound that a lowered statement loses.
LOWERING = fmpq(1, 100)


class ViolationError(Exception):
    """The conclusion fails on an example that meets the hypothesis. The claims say how, to a checker."""

    def __init__(self, reason: str, claims: Sequence[Claim] = ()) -> None:
        super().__init__(reason)
        self.claims = tuple(claims)


@dataclass
class Trial:
    """What happened on one example. `passed` is a value that went past its bound.

    `spoiling` is LOWERED, or the name of a premise to waive.
    """

    spoiling: str | None = None
    data: ExactDataset | None = None
    checks: int = 0
    closest: Approach | None = None
    passed: Approach | None = None
    branches: list[str] = field(default_factory=list)


_TRIAL: ContextVar[Trial] = ContextVar("trial")


@contextmanager
def running(trial: Trial) -> Iterator[None]:
    token = _TRIAL.set(trial)
    try:
        yield
    finally:
        _TRIAL.reset(token)


def premise(name: str, holds: object) -> bool:
    return bool(holds) or _TRIAL.get().spoiling == name


def suppose(name: str, holds: object) -> None:
    """Discard the example unless the premise holds."""
    assume(premise(name, holds))


def about(data: ExactDataset) -> ExactDataset:
    """Name the dataset to save on failure, when the property builds it itself."""
    _TRIAL.get().data = data
    return data


def reached(*branches: str) -> None:
    _TRIAL.get().branches.extend(branches)


def require(holds: object, failure: str, claims: Callable[[], Sequence[Claim]] = tuple) -> None:
    _TRIAL.get().checks += 1
    if not holds:
        raise ViolationError(failure, claims())


def equal(what: str, value: object, expected: object) -> None:
    holds = value == expected
    require(holds, "" if holds else f"{what} is {_brief(value)}, not {_brief(expected)}")


def at_most(
    what: str,
    value: Extended,
    bound: Extended,
    claims: Callable[[Extended], Sequence[Claim]] = lambda _: (),
    *,
    strict: bool = False,
) -> None:
    """Conclude that the value is at most the bound. `claims` is given the bound, which spoiling lowers."""
    trial = _TRIAL.get()
    if trial.spoiling == LOWERED and not isinstance(bound, Infinity):
        bound = bound - LOWERING * abs(bound)
    holds = value < bound if strict else value <= bound
    relation = "not below" if strict else "above"
    failure = "" if holds else f"{what} is {_brief(value)}, {relation} {_brief(bound)}"
    trial.passed = None if holds else Approach(value, bound)
    require(holds, failure, lambda: claims(bound))
    trial.closest = closer(trial.closest, Approach(value, bound))


def claim(kind: str, relation: str, printed: object, **arguments: object) -> Claim:
    return {"kind": kind, **arguments, "relation": relation, "printed": show(printed)}


def geometry_of(data: ExactDataset) -> list[Claim]:
    return [
        claim("circuits", "=", positive_circuits(data.gradients)),
        claim("spanning-sets", "=", smallest_spanning_sets(data.gradients, data.rank)),
    ]


def _brief(value: object) -> str:
    return shorten(show(value), 100)
