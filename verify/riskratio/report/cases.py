"""A checked case as the page shows it: each claim with its values, and the statements that it rests on."""

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from markupsafe import Markup

from certrules.records import Case, Claim, Limit, Part, Selection, Statement
from certrules.refusals import Refused
from certrules.scalars.rationals import Real
from certrules.values import Value, as_value
from certwords.exact import zero_text
from certwords.pieces import changing_selections, portable
from riskratio.report.drawing import Figure
from riskratio.report.typeset import typeset
from riskratio.report.values import formula, place_of

_NAME = re.compile(r"(?<![0-9])[A-Za-z_][A-Za-z0-9_]*")
_DEEPEST = 20

# Values, each with the piece that it is for. That is None if there is one value for all pieces.
Placed = list[tuple[Markup | None, Value]]


class Argument(NamedTuple):
    key: str
    shown: Markup


@dataclass(frozen=True)
class ShownCase:
    anchor: str
    record: Case
    figures: list[Figure]
    under_coq: frozenset[str] = frozenset()

    @cached_property
    def claims(self) -> "list[ShownClaim]":
        return [ShownClaim(self, position, claim) for position, claim in enumerate(self.record.claims)]

    @property
    def failed(self) -> "list[ShownClaim]":
        return [claim for claim in self.claims if not claim.holds]

    @property
    def families(self) -> "list[list[ShownClaim]]":
        return [[claim] for claim in self.claims]

    @cached_property
    def changing(self) -> set[str]:
        """The names of the statements whose rows or weights are not the same on all pieces."""
        return set(changing_selections(self.record))

    @cached_property
    def positions(self) -> dict[str, int]:
        return {statement.name: i for i, statement in enumerate(self.record.parts[0].statements)}

    def place(self, part: Part) -> Markup | None:
        parameter = self.record.parameter
        return None if parameter is None or part.where is None else place_of(parameter.name, part.where)

    def placed(self, values: Sequence[Value]) -> Placed:
        """A value for each piece, or just one if they are all the same."""
        if len(values) == 1 or _are_same(values):
            return [(None, values[0])]
        return [(self.place(part), value) for part, value in zip(self.record.parts, values, strict=True)]

    def on_pieces(self, name: str) -> list[tuple[Markup | None, Statement]]:
        return [(self.place(part), part.statements[self.positions[name]]) for part in self.record.parts]

    def statements_under(self, *sources: str) -> list[Statement]:
        """The statements that these expressions name, directly or through others, as on the first piece."""
        statements, found = self.record.parts[0].statements, dict[str, Statement]()
        pending = [name for source in sources for name in _NAME.findall(source)]
        for name in pending:
            if name in self.positions and name not in found:
                found[name] = statement = statements[self.positions[name]]
                pending += [name for source in _sources(statement) for name in _NAME.findall(source)]
        return list(found.values())


@dataclass(frozen=True)
class ShownClaim:
    """A claim as the page shows it. `record` is from the piece on which the claim fares worst."""

    case: ShownCase
    position: int
    record: Claim

    @property
    def holds(self) -> bool:
        return self.record.status == "holds"

    @property
    def is_under_coq(self) -> bool:
        return self.holds and self.record.id in self.case.under_coq

    @property
    def family(self) -> str:
        """The id that the claim shares with its like in other cases."""
        return self.record.id.removesuffix(f"[{self.case.record.label}]")

    @property
    def computed(self) -> Placed:
        """The computed values of a claim that holds."""
        values = [part.claims[self.position].computed for part in self.case.record.parts]
        return self.case.placed([value for value in values if value is not None])

    @property
    def expected(self) -> Placed:
        """The value of the printed expression, if a reader cannot take it from the text or the quantity."""
        if self.record.relation == "=" or not self.case.statements_under(self.record.printed):
            return []
        values = [part.claims[self.position].expected for part in self.case.record.parts]
        return self.case.placed([value for value in values if value is not None])

    @cached_property
    def statements(self) -> list[Statement]:
        return self.case.statements_under(self.record.quantity, self.record.printed)

    @property
    def is_arithmetic(self) -> bool:
        """Whether its quantity reads well as a formula."""
        named = self.case.statements_under(self.record.quantity)
        short = len(self.record.quantity) <= 60 and "[" not in self.record.quantity
        return short and all(statement.kind == "formula" for statement in named)


def _sources(statement: Statement) -> Iterator[str]:
    """The expressions of a statement that are shown as written, and so may hold names."""
    yield from (given.source for given in (statement.expression, statement.vectors) if given)
    yield statement.objective or ""
    for pair in statement.constraints or ():
        yield from pair


def _are_same(values: Sequence[Value]) -> bool:
    def key(value: Value, depth: int) -> Hashable:
        if isinstance(value, list):
            return tuple(key(entry, depth + 1) for entry in value) if depth < _DEEPEST else object()
        return portable(value) if isinstance(value, Real) else value

    try:
        return len({key(value, 0) for value in values}) == 1
    except Refused:
        return False


def question(s: Statement) -> list[Argument]:
    """The keys that say what a statement asks, but for its rows and weights."""
    numbers = {"budget": s.budget, "size": s.size, "d": s.d, "s": s.s, "parts": s.parts, "k": s.k}
    found = [Argument(key, formula(as_value(given))) for key, given in numbers.items() if given is not None]
    return [*found, Argument("at full rank", Markup())] if s.full_rank else found


def selection(s: Statement) -> list[Argument]:
    keys = {"rows": s.rows, "weights": s.weights}
    return [Argument(key, formula(as_value(given))) for key, given in keys.items() if given is not None]


def arguments(s: Statement) -> list[Argument]:
    """All that a statement is about, with its short witnesses. Proof trees are for the checker alone."""
    written: dict[str, object] = {
        "vectors": s.vectors and s.vectors.source,
        "expression": s.expression and s.expression.source,
        "zero": s.zero and zero_text(s.zero),
        "goal": s.goal,
        "variables": s.variables,
        "objective": s.objective,
        "constraints": s.constraints and [list(pair) for pair in s.constraints],
    }
    witnesses = {"point": s.point, "multipliers": s.multipliers}
    if isinstance(s.upper, Selection | Limit):
        verb = "attained" if isinstance(s.upper, Selection) else "approached"
        witnesses |= {f"{verb} with {key}": given for key, given in s.upper._asdict().items()}
    return [
        *question(s),
        *selection(s),
        *(Argument(key, typeset(given)) for key, given in written.items() if given is not None),
        *(Argument(key, formula(as_value(given))) for key, given in witnesses.items() if given is not None),
    ]
