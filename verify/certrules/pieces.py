"""The chapter "Pieces": the rules that make what holds on each piece hold on the whole interval."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from certrules.cases import Body, CaseState, WrittenParameter, body, zero
from certrules.expressions import tokens_of
from certrules.records import Interval, Point
from certrules.refusals import Json, JsonObject, need, place
from certrules.scalars.functions import OpenInterval
from certrules.scalars.polynomials import Zero
from certrules.scalars.rationals import Rational, rational
from certrules.shapes import Layout, Surroundings, text
from certrules.values import number

PIECE = Layout("at? zero? field? witnesses? statements claims")
ANSWERS = {"value", "entries", "rows", "weights", "upper", "lower", "point", "mixture", "multipliers"}
ANSWERS |= {"computed", "holds", "status", "reason"}
LABELS = {"kind", "goal", "id", "where", "relation"}  # the other keys with text that is no expression


class Piece(NamedTuple):
    at: str | None
    zero: Zero | None
    body: Body


class Breakpoint(NamedTuple):
    point: Point  # in the field of its own piece
    end: Rational | Zero  # as the open pieces on each side know it
    above: Rational  # its bracket
    below: Rational


def piece(item: Json, around: Surroundings) -> Piece:
    keys = PIECE(item, around)
    return Piece(keys.optional("at", text), keys.optional("zero", zero), body(keys))


def cover(pieces: Sequence[Piece]) -> None:
    """Pieces are open and points in turn, and the first and the last are open."""
    for n, each in enumerate(pieces):
        found, wanted = "open" if each.at is None else "a point", "a point" if n % 2 else "open"
        need(found == wanted, f"piece {n} is {found}, but to leave no gap it must be {wanted}")
        need(each.at is not None or each.zero is None, f"piece {n} has a zero, but is no point")
    need(len(pieces) % 2, "the pieces do not reach the end of the interval")


def point(case: CaseState, source: str, named: Zero | None) -> Breakpoint:
    """The number `at` is rational, or it is the zero that the piece names."""
    at = number(case.names.evaluate(source))
    if named is None:
        return Breakpoint(Point(at), rational(at), rational(at), rational(at))
    need(named.is_at(at), "the point is not the zero that is named")
    return Breakpoint(Point(at, named), named, named.above, named.below)


def order(points: Sequence[Breakpoint], interval: OpenInterval) -> None:
    """Each bracket lies strictly below the next, and strictly inside the interval of the case."""
    need(all(p.below < q.above for p, q in pairwise(points)), "the points are not in order, or too close")
    inside = not points or (points[0].above in interval and points[-1].below in interval)
    need(inside, "a point is not inside the interval")


def questions(each: Piece) -> list[Json]:
    """The statements and the claims, without their answers."""
    items = (*each.body.statements, *each.body.claims)
    return [{key: item[key] for key in item if key not in ANSWERS} for item in items]


def same_questions(pieces: Sequence[Piece]) -> None:
    """All pieces have the same statements and the same claims, but for their answers."""
    first = questions(pieces[0])
    for n, each in enumerate(pieces):
        need(questions(each) == first, f"piece {n} has other statements or claims than piece 0")


def tokens_in(item: Json) -> Iterator[str]:
    if type(item) is str:
        yield from tokens_of(item)
    elif type(item) is list:
        for each in item:
            yield from tokens_in(each)
    elif type(item) is dict:
        yield from tokens_in([item[key] for key in item if key not in LABELS])


def fields_stay_in_answers(pieces: Sequence[Piece], ends: WrittenParameter, data: JsonObject | None) -> None:
    """The name of a field means another number on each piece, so nothing that the pieces share may use it."""
    shared = set(tokens_in([*ends, data, questions(pieces[0])]))
    for n, each in enumerate(pieces):
        stays = each.body.field is None or each.body.field.theta_name not in shared
        need(stays, f"the name of the field of piece {n} stands outside its answers")


def cut(
    pieces: Sequence[Piece], ends: WrittenParameter, data: JsonObject | None, version: int
) -> list[tuple[CaseState, Interval | Point]]:
    """Each piece with its numbers read and its parameter bound, and where it lies. They cover the case."""
    cover(pieces)
    same_questions(pieces)
    states, intervals, points = [], [], []
    for n, each in enumerate(pieces):
        with place("piece", n):
            states.append(state := CaseState(version, is_piece=True))
            state.read_numbers(each.body)
            intervals.append(state.read_interval(ends))
            if each.at is not None:
                points.append(point(state, each.at, each.zero))
    fields_stay_in_answers(pieces, ends, data)
    order(points, intervals[0])

    found: list[tuple[CaseState, Interval | Point]] = []
    for n, (state, whole) in enumerate(zip(states, intervals, strict=True)):
        if n % 2:
            state.bind_parameter(ends.name, points[n // 2].point.value)
            found.append((state, points[n // 2].point))
            continue
        low, high, (above, below) = whole.low, whole.high, state.ends
        if n > 0:
            above, low, _, _ = points[n // 2 - 1]
        if n // 2 < len(points):
            below, high, _, _ = points[n // 2]
        state.bind_parameter(ends.name, OpenInterval(ends.name, low, high, mixes=True))
        found.append((state, Interval(above, below)))
    return found
