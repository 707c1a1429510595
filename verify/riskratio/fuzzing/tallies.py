"""What a run of one statement met."""

import math
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeAlias

from riskratio.exact.numbers.scalars import INF, ZERO, Extended, Infinity, Scalar
from riskratio.exact.numbers.text import decimal, show
from riskratio.regression.dataset import ExactDataset

# A run that is cut short still counts if this many examples, and one draw in SPARSEST, met the hypothesis.
FEWEST = 10
SPARSEST = 20
_DIGITS = 15

# A claim of an instance file. It needs no id.
Claim: TypeAlias = dict[str, Any]


@dataclass(frozen=True)
class Approach:
    """A value beside the bound that it must not pass."""

    value: Extended
    bound: Extended

    @property
    def gap(self) -> Extended:
        if isinstance(self.value, Infinity) or isinstance(self.bound, Infinity):
            return INF
        return self.bound - self.value

    @property
    def share(self) -> Scalar | None:
        """The value over the bound, if both are finite and the bound is positive."""
        if isinstance(self.value, Infinity) or isinstance(self.bound, Infinity) or not self.bound > 0:
            return None
        return self.value / self.bound

    @cached_property
    def score(self) -> float:
        """A float that grows towards the bound. It is 1 at any bound but 0."""
        if isinstance(self.bound, Infinity) or isinstance(self.value, Infinity):
            return -math.inf if isinstance(self.bound, Infinity) else math.inf
        if not self.bound:
            return float(decimal(self.value, _DIGITS) or 0)
        return float(decimal(1 + (self.value - self.bound) / abs(self.bound), _DIGITS) or 0)


def closer(a: Approach | None, b: Approach | None) -> Approach | None:
    """The one that uses more of a positive bound, or else has the smaller gap; in a tie, the larger."""

    def nearness(each: Approach) -> tuple[int, Scalar, Scalar]:
        value, bound = each.value, each.bound
        if isinstance(value, Infinity) or isinstance(bound, Infinity):
            return 0, ZERO, ZERO
        return (2, value / bound, value) if bound > 0 else (1, value - bound, value)

    return max(filter(None, (a, b)), key=nearness, default=None)


def size_of(data: ExactDataset | None) -> tuple[int, int]:
    """How large a dataset is: its rows, and then the length of its numbers."""
    return (data.size, len(show([data.features, data.labels, data.masses or ()]))) if data else (0, 0)


@dataclass(frozen=True)
class Failure:
    """An example on which a statement fails.

    `example` has the arguments other than the dataset. `approach` is a value that passed its bound. A `fault`
    is an error in the toolkit, which says nothing about the statement.
    """

    reason: str
    example: dict[str, str]
    data: ExactDataset | None
    claims: tuple[Claim, ...]
    approach: Approach | None
    fault: bool

    @property
    def size(self) -> tuple[int, int]:
        return size_of(self.data)


@dataclass
class Tally:
    """The counts of a run.

    `met` counts the draws that met the hypothesis and had a conclusion checked, before any shrinking. `ended`
    says that the strategies have no more to give. `climbed` counts the examples that the climb tried, and
    `values` their different values, where these may stand in for draws. `gaining` says that it still came
    closer towards its end.
    """

    drawn: int = 0
    met: int = 0
    closest: Approach | None = None
    branches: Counter[str] = field(default_factory=Counter)
    failure: Failure | None = None
    ended: bool = False
    climbed: int = 0
    values: int = 0
    gaining: bool = False

    def add(self, other: "Tally") -> None:
        if other.closest and closer(self.closest, other.closest) is other.closest:
            self.closest, self.gaining = other.closest, other.gaining
        self.drawn += other.drawn
        self.met += other.met
        self.branches += other.branches
        self.failure = self.failure or other.failure
        self.ended |= other.ended
        self.climbed += other.climbed
        self.values += other.values

    def unreached(self, branches: tuple[str, ...]) -> list[str]:
        return [branch for branch in branches if not self.branches[branch]]

    @property
    def exhaustive(self) -> bool:
        """Whether a finite space is used up, and at least half of it met the hypothesis."""
        return self.ended and 0 < self.drawn <= 2 * self.met

    def enough(self, examples: int) -> bool:
        dense = self.met >= max(FEWEST, self.drawn / SPARSEST)
        return max(self.met, self.values) >= examples or self.exhaustive or dense
