"""The chapter "Claims": a quantity stands in a relation to a printed value."""

import re

from certrules import shapes
from certrules.expressions import numeral_value
from certrules.records import Claim, Status
from certrules.refusals import JsonObject, need
from certrules.scalars.rationals import Rational, Real, fraction
from certrules.shapes import Layout, Shape, Surroundings, list_of, one_of, text
from certrules.values import Value, agree, compare, integer, listed, scalar

SIGNS = {"!=": (-1, 1), "<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1)}
RELATIONS = ("=", *SIGNS, "rounds", "truncates", "sets")
CLAIM = Layout("id where lines quantity relation printed computed holds", "status? reason?")
STATUS: Shape[Status] = one_of("holds", "false", "undecided")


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


def holds(c: Claim, quantity: Value, printed: Value) -> bool:
    match c.relation:
        case "rounds":
            return rounds(quantity, c.printed)
        case "truncates":
            return truncates(quantity, c.printed)
        case "sets":
            return sets(quantity, printed)
    return related(quantity, c.relation, printed)


def claim(item: JsonObject, around: Surroundings) -> Claim:
    """The quantity equals `computed`, and stands in the relation to `printed`.

    A claim that the file does not mark as holding is not evaluated, and `check_file` refuses the file for it.
    """
    keys = CLAIM(item, around)
    marked = keys.read("holds", shapes.truth)
    c = Claim(
        id=keys.read("id", text),
        where=keys.read("where", text),
        lines=keys.read("lines", list_of(shapes.json_integer)),
        quantity=keys.read("quantity", text),
        relation=keys.read("relation", one_of(*RELATIONS)),
        printed=keys.read("printed", text),
        status=keys.optional("status", STATUS) or ("holds" if marked else "false"),
        reason=keys.optional("reason", text),
    )
    need((c.status == "holds") == marked, "the keys holds and status disagree")
    if c.status != "holds":
        return c._replace(alleged=item["computed"])

    quantity, printed = around.names.evaluate(c.quantity), around.names.evaluate(c.printed)
    agree(quantity, shapes.value(item["computed"], around))
    c = c._replace(computed=quantity, expected=printed)
    need(holds(c, quantity, printed), "it is false that {}: the quantity is {}", c, quantity)
    return c
