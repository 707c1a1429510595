"""An example in a form that can be changed and drawn again.

It is the datasets that our strategies gave, and Hypothesis's choices for all else. To replay it is to run
the statement's own strategies, with their maps and filters, so whatever comes out is one of their values.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, zip_longest
from typing import Any

from hypothesis import reject

from riskratio.exact.linalg.matrices import rank
from riskratio.fuzzing import adapter
from riskratio.generators.domains import SUPPLIER, Domain
from riskratio.generators.extremes import extremes
from riskratio.generators.parametrization import Parametrization, parametrize
from riskratio.regression.dataset import ExactDataset


@dataclass(frozen=True)
class Choice:
    """One of Hypothesis's choices. A number has the limits `least` and `most`, or None."""

    value: Any
    least: Any
    most: Any

    def near(self, value: float) -> "Choice":
        value = value if self.least is None else max(value, self.least)
        value = value if self.most is None else min(value, self.most)
        return replace(self, value=round(value) if isinstance(self.value, int) else float(value))


@dataclass(frozen=True)
class Member:
    """A dataset of a domain. `source` is the parametrization that it was made from, if any."""

    domain: Domain
    data: ExactDataset
    source: Parametrization | None = None

    @cached_property
    def params(self) -> Parametrization | None:
        return self.source or parametrize(self.data)

    def changed(self, params: Parametrization) -> "Member | None":
        """Make the dataset of another parametrization, or None if that would leave the domain."""
        own = self.params
        if own is None or (params.frame != own.frame and rank(params.frame) < len(own.frame)):
            return None
        if (params.directions, params.rays) != (own.directions, own.rays):
            spans = rank(params.directions) == len(params.frame)
            if not (spans and self.domain.admits(params.rays, self.data.dim)):
                return None
        return Member(self.domain, params.dataset(), params)


@dataclass(frozen=True)
class Example:
    choices: tuple[Choice, ...]
    members: tuple[Member, ...]

    def with_choice(self, place: int, choice: Choice) -> "Example":
        return replace(self, choices=(*self.choices[:place], choice, *self.choices[place + 1 :]))

    def with_params(self, place: int, params: Parametrization | None) -> "Example | None":
        member = None if params is None else self.members[place].changed(params)
        if member is None:
            return None
        return replace(self, members=(*self.members[:place], member, *self.members[place + 1 :]))

    def parametrizations(self) -> list[tuple[int, Parametrization]]:
        return [(place, member.params) for place, member in enumerate(self.members) if member.params]


class Tape:
    """Records the datasets of one example. With `script`, it gives those in turn and draws none."""

    def __init__(self, script: tuple[Member, ...] | None = None) -> None:
        self._script = script
        self.clear()

    def clear(self) -> None:
        self._members: list[Member] = []
        self._spent: set[int] = set()  # the places of the choices that went into the datasets

    def supply(self, domain: Domain, draw: Callable[[], ExactDataset]) -> ExactDataset:
        if self._script is None:
            start = adapter.choices_made()
            self._members.append(Member(domain, draw()))
            self._spent.update(range(start, adapter.choices_made()))
        else:
            place = len(self._members)
            # A filter that refuses a dataset asks for one more.
            if place == len(self._script) or self._script[place].domain != domain:
                reject()
            self._members.append(self._script[place])
        return self._members[-1].data

    def example(self) -> Example:
        """Return what has been drawn so far."""
        choices = [Choice(*each) for place, each in enumerate(adapter.choices()) if place not in self._spent]
        return Example(tuple(choices), tuple(self._members))

    @contextmanager
    def running(self) -> Iterator[None]:
        token = SUPPLIER.set(self.supply)
        try:
            yield
        finally:
            SUPPLIER.reset(token)


def with_extremes(template: Example) -> Iterator[Example]:
    """The example with each known extreme in place of those of its datasets whose domains admit it."""
    dims = dict.fromkeys(dim for member in template.members for dim in member.domain.dims)
    # The dimensions take turns, so that the first extremes of each come early.
    for data in filter(None, chain(*zip_longest(*map(extremes, dims)))):
        members = tuple(
            Member(member.domain, data) if member.domain.holds(data) else member
            for member in template.members
        )
        if any(member.data is data for member in members):
            yield replace(template, members=members)
