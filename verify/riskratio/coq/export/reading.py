"""A certificate file as typed records. Only its shape is tested here, and none of its mathematics."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, TypeAlias

import msgspec

from riskratio.errors import InputError
from riskratio.exact.expressions.syntax import NAME
from riskratio.exact.numbers.text import shorten

MOST_BYTES = 64 << 20

# An expression, an integer, or a list of such.
Written: TypeAlias = Any
Statement: TypeAlias = Mapping[str, Any]
_Count: TypeAlias = Annotated[int, msgspec.Meta(ge=0)]
_Positive: TypeAlias = Annotated[int, msgspec.Meta(ge=1)]
# A name, and not the exponent of a numeral such as 1e5.
_USED_NAME = re.compile(rf"(?<![0-9]){NAME.pattern}")


class _Record(msgspec.Struct, forbid_unknown_fields=True, frozen=True, kw_only=True):
    pass


class Zero(_Record, frozen=True):
    polynomial: list[str]
    above: str
    below: str


class Field(Zero, frozen=True):
    name: str


class Interval(_Record, frozen=True):
    name: str
    above: str
    below: str


class Data(_Record, frozen=True):
    rows: Annotated[list[Annotated[list[str], msgspec.Meta(min_length=2)]], msgspec.Meta(min_length=1)]
    masses: list[str] | None = None
    metric: list[list[str]] | None = None
    row_numbers: list[int] | None = None


class Claim(msgspec.Struct, frozen=True):
    id: str
    quantity: str
    printed: str
    computed: Any = None


class Body(_Record, frozen=True):
    """What a case and a piece both have."""

    statements: list[dict[str, Any]] = []
    claims: list[Claim] = []
    field: Field | None = None
    witnesses: list[dict[str, str]] = []


class Piece(Body, frozen=True):
    at: str | None = None
    zero: Zero | None = None


class Case(Body, frozen=True, kw_only=True):
    label: str
    scope: str
    parameter: Interval | None = None
    symbols: list[str] = []
    nonzero: list[str] = []
    data: Data | None = None
    pieces: list[Piece] = []

    @property
    def bodies(self) -> list[Body]:
        return [*self.pieces] or [self]


class Certificate(_Record, frozen=True):
    format: Literal["riskratio-certificate"]
    version: Literal[1, 2]
    title: str
    cases: list[Case]


class _Entry(_Record, frozen=True):
    rows: list[_Count]
    value: str


class _Upper(_Record, frozen=True):
    rows: list[_Count]
    weights: list[str] = []
    anchors: list[_Count] = []
    coefficients: list[str] = []


class _Keys(_Record, frozen=True):
    """The type of each key that a statement of some kind may have."""

    name: str
    kind: str
    value: Any = None
    lower: Any = None
    upper: _Upper | None = None
    rows: list[_Count] = []
    weights: list[str] = []
    budget: _Positive = 1
    full_rank: bool = False
    entries: list[_Entry] = []
    size: _Positive = 1
    vectors: str = ""
    expression: str = ""
    zero: Zero | None = None
    d: _Count = 0
    s: _Count = 0
    k: _Count = 0
    parts: list[_Positive] = []
    point: list[str] = []
    mixture: list[_Entry] = []
    goal: Literal["max", "min"] = "max"
    variables: list[str] = []
    objective: str = ""
    constraints: list[tuple[str, str]] = []
    multipliers: list[str] = []


def read_certificate(raw: bytes) -> Certificate:
    try:
        certificate = msgspec.convert(json.loads(raw, object_pairs_hook=_unique_keys), Certificate)
        for case in certificate.cases:
            _check_case(case)
    except msgspec.ValidationError as error:
        raise InputError(f"not a certificate: {error}") from None
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"the file is empty, cut off or not JSON: {error}") from None
    return certificate


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    item = dict(pairs)
    if len(item) < len(pairs):
        raise InputError("not a certificate: an object has one key twice")
    return item


def _alternate(case: Case) -> bool:
    """Whether the pieces are open intervals, with a point between each two."""
    are_points = [piece.at is not None for piece in case.pieces]
    return are_points == [False, True] * (len(are_points) // 2) + [False]


def _check_case(case: Case) -> None:
    def refuse(cause: str) -> InputError:
        return InputError(f"not a certificate: in the case {shorten(case.label)!r}, {cause}")

    for body in case.bodies:
        msgspec.convert(body.statements, list[_Keys])
    questions = [[(each["name"], each["kind"]) for each in body.statements] for body in case.bodies]
    if any(other != questions[0] for other in questions):
        raise refuse("the pieces have different statements")
    names = [name for name, _ in questions[0]] + case.symbols
    if case.parameter:
        names.append(case.parameter.name)
    if len(set(names)) < len(names):
        raise refuse("a name is bound twice")
    if case.pieces and (case.parameter is None or case.statements or case.claims):
        raise refuse("pieces need a parameter, and hold all statements and claims")
    if case.pieces and not _alternate(case):
        raise refuse("the pieces are not open and points in turn")


def under(body: Body, *expressions: str) -> set[str]:
    """The names of the statements that these expressions use, at any depth."""
    statements = {each["name"]: each for each in body.statements}
    found: set[str] = set()
    pending = list(expressions)
    while pending:
        for name in set(_USED_NAME.findall(pending.pop())) & statements.keys() - found:
            found.add(name)
            keys = statements[name].items()
            pending += _texts([item for key, item in keys if key not in ("name", "kind", "goal", "lower")])
    return found


def _texts(item: object) -> Iterator[str]:
    if isinstance(item, str):
        yield item
    elif isinstance(item, list | dict):
        for inner in item.values() if isinstance(item, dict) else item:
            yield from _texts(inner)
