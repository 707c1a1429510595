"""The Coq text of one statement's theorem, with the plan that proves it on the whole of its range."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import cast

from flint import fmpq, fmpq_poly

from riskratio.coq.export import numbers, syntax
from riskratio.coq.export.kinds import EXPORTERS
from riskratio.coq.export.parts import Goal, Part, Site
from riskratio.coq.export.reading import Field, Statement
from riskratio.coq.export.syntax import Coq, NotCovered
from riskratio.errors import InputError
from riskratio.exact.numbers.rational_functions import SignChange
from riskratio.exact.numbers.reals import floor_of
from riskratio.exact.numbers.scalars import ZERO, Scalar
from riskratio.exact.numbers.surds import RootSum
from riskratio.exact.numbers.text import shorten
from riskratio.exact.numbers.zeros import Interval, integer_coefficients

MOST_CUTS_OF_RANGE = 24
MOST_CHARACTERS = 2_000_000
# The generator of a field is enclosed this narrowly, so that the numbers of the field show their signs.
_FIELD_SCALE = 2**32

_DEFINED_NAME = re.compile(r"\b(?:data|shared_\d+)\b")


@dataclass(frozen=True)
class Theorem:
    """What Coq is asked to prove of one statement.

    `range` is None if the statement does not depend on Var. `definitions` are the texts that it names.
    """

    goal: Goal
    range: Coq | None
    plan: Coq
    definitions: dict[Coq, Coq]

    @property
    def accepted(self) -> str:
        """The boolean that Coq computes."""
        check = syntax.call(self.goal.check, *self.goal.arguments)
        return f"accepts {check}\n  {self.range or '(Between None None)'}\n  {self.plan}"

    def text(self, name: str) -> str:
        goal = self.goal
        premise = f" inside t {self.range} ->" if self.range else ""
        assertion = " ".join([goal.assertion, "t", *goal.arguments])
        rule = syntax.call(f"@{goal.rule}", *[Coq("_")] * len(goal.arguments))
        on_range = f"@by_checking _ _ _ {rule} _" if self.range else f"@by_checking_numbers _ _ _ {rule}"
        return (
            f"Theorem {name} : forall (R : rcfType) (t : R),{premise}\n  {assertion}.\n"
            f"Proof.\nrefine ({on_range}\n  {self.plan} _).\nvm_cast_no_check (@eq_refl bool true).\nQed.\n"
        )


def theorem_for(statement: Statement, part: Part) -> Theorem:
    planner = _Planner(statement, part)
    where = part.whole.where
    extent: Coq | None
    if part.field:
        extent, plan = planner.in_field(cast(Field, part.body.field), part.field.generator)
    elif isinstance(where, Interval):
        extent, plan = _between(where), planner.on_interval(where)
    else:
        extent = None if where is None else syntax.call("At", part.scalar(where))
        plan = planner.on(part.whole)
    goal = planner.goals[0]
    if any(other.arguments != goal.arguments for other in planner.goals):
        raise NotCovered("its assertion is not the same on the whole interval")
    return Theorem(goal, extent, plan, dict(_definitions(part, " ".join([*goal.arguments, plan]))))


def _between(where: Interval) -> Coq:
    ends = (None if end is None else numbers.term_of(end) for end in (where.above, where.below))
    return syntax.call("Between", *map(syntax.optional, ends))


def _definitions(part: Part, text: str) -> Iterator[tuple[Coq, Coq]]:
    used = set(_DEFINED_NAME.findall(text))
    return ((name, body) for body, name in part.definitions.items() if name in used)


class _Planner:
    """Calls the exporter on a site, and cuts the site wherever the exporter meets a change of sign."""

    def __init__(self, statement: Statement, part: Part) -> None:
        self.statement, self.part = statement, part
        self.goals: list[Goal] = []
        self.cuts = 0

    def on(self, site: Site) -> Coq:
        kind = self.statement["kind"]
        if kind not in EXPORTERS:
            raise InputError(f"unknown kind {shorten(kind)!r}")
        exporter, keys = EXPORTERS[kind]
        if missing := [key for key in keys.split() if key not in self.statement]:
            raise InputError(f"the key {missing[0]} is missing")
        goal = exporter(self.statement, site)
        self.goals.append(goal)
        text = " ".join([*goal.arguments, goal.witness])
        text += "".join(body for _, body in _definitions(self.part, text))
        if len(text) > MOST_CHARACTERS:
            raise NotCovered(f"its witness has more than {MOST_CHARACTERS:,} characters, the limit")
        if isinstance(site.where, Interval):
            text += _between(site.where)
        elif site.where is not None:
            text += site.scalar(site.where)
        roots = syntax.listed(map(syntax.integer, numbers.independent_roots(text)))
        return syntax.call("Whole", Coq(f"{roots}%positive"), goal.witness)

    def on_interval(self, where: Interval) -> Coq:
        if where.above is None and where.below is None:
            # The checker reads signs off a half line.
            return self._split(where, ZERO)
        try:
            return self.on(self.part.whole if where == self.part.whole.where else Site(self.part, where))
        except SignChange as change:
            if change.parameter.interval != where:
                raise
            simple = [x for x in change.points if isinstance(x, fmpq | RootSum)]
            return self._split(where, simple[len(simple) // 2] if simple else where.sample)

    def _split(self, where: Interval, middle: Scalar) -> Coq:
        self.cuts += 1
        if self.cuts > MOST_CUTS_OF_RANGE:
            raise NotCovered(f"its witness changes at more than {MOST_CUTS_OF_RANGE} values of the parameter")
        lower = self.on_interval(Interval(where.above, middle))
        at_middle = self.on(Site(self.part, middle))
        upper = self.on_interval(Interval(middle, where.below))
        return syntax.call("Split", numbers.term_of(middle), lower, at_middle, upper)

    def in_field(self, field: Field, generator: Scalar) -> tuple[Coq, Coq]:
        """The range of the generator, and a plan that first finds it in a narrow interval."""
        site, nowhere = self.part.whole, syntax.call("Nowhere")
        polynomial = integer_coefficients(
            fmpq_poly(list(cast(tuple[fmpq, ...], site.value(field.polynomial))))
        )
        coefficients = Coq(f"{syntax.listed(map(syntax.integer, polynomial))}%Z")
        extent = syntax.call("Zero_between", coefficients, site.term(field.above), site.term(field.below))
        floor = floor_of(generator, _FIELD_SCALE)
        low, high = (syntax.rational(fmpq(floor + step, _FIELD_SCALE)) for step in (-1, 2))
        above_low = syntax.call("Split", high, self.on(site), nowhere, nowhere)
        return extent, syntax.call("Split", low, nowhere, nowhere, above_low)
