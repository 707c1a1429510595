"""An example in a form that can be changed and drawn again.

It is the datasets that our strategies gave, and Hypothesis's choices for all else. To replay it is to run
the statement's own strategies, with their maps and filters, so whatever comes out is one of their values.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, zip_longest
from random import Random
from typing import Any

from hypothesis import reject
from hypothesis import strategies as st
from hypothesis.control import BuildContext, current_build_context
from hypothesis.internal.conjecture.data import ConjectureData

from riskratio.exact.linear import rank
from riskratio.generators.domains import SUPPLIER, Domain
from riskratio.generators.extremes import extremes
from riskratio.generators.makeups import Makeup, makeup_of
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
    """A dataset of a domain. `source` is the makeup that it was made from, if any."""

    domain: Domain
    data: ExactDataset
    source: Makeup | None = None

    @cached_property
    def makeup(self) -> Makeup | None:
        return self.source or makeup_of(self.data)

    def changed(self, makeup: Makeup) -> "Member | None":
        """None if that would leave the domain."""
        own = self.makeup
        if own is None or (makeup.frame != own.frame and rank(makeup.frame) < len(own.frame)):
            return None
        if (makeup.directions, makeup.rays) != (own.directions, own.rays):
            spans = rank(makeup.directions) == len(makeup.frame)
            if not (spans and self.domain.admits(makeup.rays, self.data.dim)):
                return None
        return Member(self.domain, makeup.dataset(), makeup)


@dataclass(frozen=True)
class Example:
    choices: tuple[Choice, ...]
    members: tuple[Member, ...]

    def with_choice(self, place: int, choice: Choice) -> "Example":
        return replace(self, choices=(*self.choices[:place], choice, *self.choices[place + 1 :]))

    def with_makeup(self, place: int, makeup: Makeup | None) -> "Example | None":
        member = None if makeup is None else self.members[place].changed(makeup)
        if member is None:
            return None
        return replace(self, members=(*self.members[:place], member, *self.members[place + 1 :]))

    def makeups(self) -> list[tuple[int, Makeup]]:
        return [(place, member.makeup) for place, member in enumerate(self.members) if member.makeup]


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
            source = current_build_context().data
            start = len(source.nodes)
            self._members.append(Member(domain, draw()))
            self._spent.update(range(start, len(source.nodes)))
        else:
            place = len(self._members)
            # A filter that refuses a dataset asks for one more.
            if place == len(self._script) or self._script[place].domain != domain:
                reject()
            self._members.append(self._script[place])
        return self._members[-1].data

    def example(self) -> Example:
        """What has been drawn so far."""
        choices = []
        for place, node in enumerate(current_build_context().data.nodes):
            if place not in self._spent:
                limits: Any = node.constraints
                choices.append(Choice(node.value, limits.get("min_value"), limits.get("max_value")))
        return Example(tuple(choices), tuple(self._members))

    @contextmanager
    def running(self) -> Iterator[None]:
        token = SUPPLIER.set(self.supply)
        try:
            yield
        finally:
            SUPPLIER.reset(token)


@contextmanager
def replayed(
    example: Example, strategies: Mapping[str, st.SearchStrategy[Any]]
) -> Iterator[tuple[dict[str, Any], Tape]]:
    """The arguments that the strategies make of an example. Hypothesis mends a choice that does not fit."""
    source = ConjectureData(random=Random(0), prefix=[choice.value for choice in example.choices])
    tape = Tape(example.members)
    with BuildContext(source, wrapped_test=replayed), tape.running():
        yield {name: source.draw(strategy) for name, strategy in strategies.items()}, tape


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
