"""What a file proves. Whoever shows or exports a certificate reads these records, and never its JSON.

Each scalar is one that the kernel computed, in the field of its own `Part`. A field of the type `Label` is
text for people that nothing has checked. The words are those of docs/certificate-format.md.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

from certrules.refusals import Json
from certrules.scalars.fields import ThetaField
from certrules.scalars.polynomials import Zero
from certrules.scalars.rationals import Real
from certrules.sets import Rows
from certrules.tables import ScalarTable, ScaledTable
from certrules.values import Value

Label: TypeAlias = str
Scope: TypeAlias = Literal["instance", "finite-range", "every-parameter"]
Status: TypeAlias = Literal["false", "undecided", "holds"]
WORST_FIRST: tuple[Status, ...] = ("false", "undecided", "holds")


class Expression(NamedTuple):
    """An expression as written, with the value that it had where it stood."""

    source: str
    value: Value


class Selection(NamedTuple):
    """An `upper` that attains the value."""

    rows: Rows
    weights: Sequence[Real]


class Limit(NamedTuple):
    """An `upper` that approaches the value."""

    anchors: Rows
    rows: Rows
    coefficients: Sequence[Real]


class Node(NamedTuple):
    direction: int
    children: Sequence[tuple[int, int]]  # for each, a row and a node


class Refutation(NamedTuple):
    flat: Rows
    anchors: Rows
    tree: int


class Lower(NamedTuple):
    directions: Sequence[Sequence[Real]]
    nodes: Sequence[Node]
    refutations: Sequence[Refutation]


class Entry(NamedTuple):
    rows: Rows
    value: Value


class Statement(NamedTuple):
    """A key that the statement does not have is None. With `entries`, `value` lists their values."""

    name: str
    kind: str
    value: Value
    entries: Sequence[Entry] | None
    rows: Rows | None
    weights: Sequence[Real] | None
    budget: int | None
    size: int | None
    vectors: Expression | None
    expression: Expression | None
    zero: Zero | None
    d: int | None
    s: int | None
    parts: Sequence[int] | None
    k: int | None
    goal: str | None
    variables: Sequence[str] | None
    objective: str | None
    constraints: Sequence[tuple[str, str]] | None
    point: Sequence[Real] | None
    mixture: Sequence[Entry] | None
    multipliers: Sequence[Real] | None
    full_rank: bool | None
    upper: Selection | Limit | None
    lower: Lower | None


class Claim(NamedTuple):
    """`computed` and `expected` are the values of `quantity` and of `printed`.

    A claim that does not hold is not evaluated. It has neither value, and all of it is unchecked, as is
    `alleged`: what the file gives as its computed value.
    """

    id: Label
    where: Label
    lines: Sequence[int]
    quantity: str
    relation: str
    printed: str
    status: Status
    reason: Label | None
    computed: Value | None = None
    expected: Value | None = None
    alleged: Json = None


class Dataset(NamedTuple):
    """`table` has the values of the `rows` and `masses`, which are as written. `row_numbers` is a label."""

    rows: Sequence[Sequence[str]]
    masses: Sequence[str] | None
    metric: Sequence[Sequence[Expression]] | None
    row_numbers: Sequence[int] | None
    table: ScalarTable | ScaledTable

    @property
    def dim(self) -> int:
        return len(self.rows[0]) - 1

    def row(self, i: int) -> list[Expression]:
        return [Expression(*pair) for pair in zip(self.rows[i], self.table.row(i), strict=True)]

    def mass(self, i: int) -> Expression:
        return Expression("1" if self.masses is None else self.masses[i], self.table.mass(i))


class Point(NamedTuple):
    """A value of the parameter. `zero` names it without a field, if the file does."""

    value: Real
    zero: Zero | None = None


class Interval(NamedTuple):
    """Open. An end is None if it is infinite, and else lies in the field of the piece that it comes from."""

    above: Point | None
    below: Point | None


class Part(NamedTuple):
    """One piece of a case, or the whole of a case that has no pieces. `where` is None with no parameter."""

    where: Interval | Point | None
    field: ThetaField | None
    data: Dataset | None
    statements: Sequence[Statement]
    claims: Sequence[Claim]


class Parameter(NamedTuple):
    name: str
    interval: Interval


class Case(NamedTuple):
    """The `parts` cover the case, and ask the same questions. `nonzero` is None in version 1."""

    label: Label
    scope: Scope
    parameter: Parameter | None
    symbols: Sequence[str]
    nonzero: Sequence[Real] | None
    in_pieces: bool
    parts: Sequence[Part]

    @property
    def claims(self) -> list[Claim]:
        """Each claim once, from the first part on which it fares worst."""
        on_parts = zip(*(part.claims for part in self.parts), strict=True)
        return [min(same, key=lambda claim: WORST_FIRST.index(claim.status)) for same in on_parts]


class Certificate(NamedTuple):
    version: int
    title: Label
    cases: Sequence[Case]
