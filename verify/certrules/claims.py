"""The chapter "Claims": a quantity stands in a relation to a printed value."""

import re
from typing import NamedTuple

from certrules import shapes
from certrules.expressions import numeral_value
from certrules.refusals import Json, Refused, need
from certrules.scalars.rationals import Rational, Real, fraction
from certrules.shapes import Record, Surroundings, list_of, one_of, text
from certrules.values import Value, compare, integer, listed, scalar
from certrules.words import agree, shown, written, written_with_value

SIGNS = {"!=": (-1, 1), "<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1)}
WORDS = {"rounds": "rounds to", "truncates": "truncates to", "sets": "is, up to order,"}
RELATIONS = ("=", *SIGNS, *WORDS)
CLAIM = Record(
    {
        "id": text,
        "where": text,
        "lines": list_of(shapes.json_integer),
        "quantity": text,
        "relation": one_of(*RELATIONS),
        "printed": text,
        "computed": shapes.unread,
        "holds": shapes.truth,
    },
    since_version_2={"status?": one_of("holds", "false", "undecided"), "reason?": text},
)


def related(a: Value, relation: str, b: Value) -> bool:
    """`=`, `!=` and the inequalities, entry by entry. A scalar b may stand for every entry of a list."""
    if not isinstance(a, list):
        return not isinstance(b, list) and (a == b if relation == "=" else compare(a, b) in SIGNS[relation])
    if not listed(a):
        return relation == "=" and b == []
    others = b if isinstance(b, list) else [b] * len(a)
    return len(a) == len(others) and all(related(p, relation, q) for p, q in zip(a, others, strict=True))


def excess(a: Value, printed: str) -> Real:
    """How far a lies beyond a plain decimal, on the side of the sign written, in units of the last place."""
    need(re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", printed), "the printed value is not a plain decimal")
    places = len(printed.partition(".")[2])
    on_its_side = -scalar(a) if printed.startswith("-") else scalar(a)
    return (on_its_side - numeral_value(printed.lstrip("-"))) * Rational(10) ** places


def rounds(a: Value, printed: str) -> bool:
    """a is within half a unit of the last place."""
    return fraction(-1, 2) <= excess(a, printed) <= fraction(1, 2)


def truncates(a: Value, printed: str) -> bool:
    """a is the decimal, or less than one unit of the last place further from 0."""
    return 0 <= excess(a, printed) < 1


def sets(a: Value, b: Value) -> bool:
    """Both are lists of integers, or lists of such lists, that are equal once sorted at each level."""

    def members(c: Value) -> list[int]:
        return sorted(integer(i, "sets hold integers, or lists of integers") for i in listed(c))

    def in_order(c: Value) -> object:
        nested = all(isinstance(each, list) for each in listed(c))
        return sorted(map(members, listed(c))) if nested else members(c)

    return in_order(a) == in_order(b)


class ClaimOutcome(NamedTuple):
    id: str
    status: str  # "holds", "false" or "undecided"
    sentence: str = ""


def claim(item: Json, around: Surroundings) -> ClaimOutcome:
    """The quantity equals `computed`, and stands in the relation to `printed`.

    A claim that the file does not mark as holding is not evaluated.
    """
    c = CLAIM(item, around)
    status = c.get("status", "holds" if c["holds"] else "false")
    need((status == "holds") == c["holds"], "the keys holds and status disagree")
    if not c["holds"]:
        return ClaimOutcome(c["id"], status)

    quantity, printed = around.names.evaluate(c["quantity"]), around.names.evaluate(c["printed"])
    agree(quantity, shapes.value(c["computed"], around))
    relation = c["relation"]
    match relation:
        case "rounds":
            holds = rounds(quantity, c["printed"])
        case "truncates":
            holds = truncates(quantity, c["printed"])
        case "sets":
            holds = sets(quantity, printed)
        case _:
            holds = related(quantity, relation, printed)

    right = written_with_value(c["printed"], printed)
    words = f"{written(c['quantity'])} {WORDS.get(relation, relation)} {right}"
    if not holds:
        raise Refused(f"it is false that {words}: the quantity is {shown(quantity)}")
    return ClaimOutcome(c["id"], status, words)
