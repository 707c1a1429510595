"""The chapter "Pieces": the rules that make what holds on each piece hold on the whole interval."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from certrules import shapes
from certrules.cases import WITNESS, CaseState, zero
from certrules.expressions import tokens_of
from certrules.refusals import Json, need, place
from certrules.scalars.functions import OpenInterval
from certrules.scalars.polynomials import Zero
from certrules.scalars.rationals import Rational, Real, rational
from certrules.shapes import Record, any_object, list_of, text
from certrules.values import number

PIECE = Record(
    {
        "at?": text,
        "zero?": zero,
        "field?": any_object,
        "witnesses?": list_of(WITNESS),
        "statements": list_of(any_object),
        "claims": list_of(any_object),
    }
)
PIECES = shapes.list_of(PIECE)
ANSWERS = {"value", "entries", "rows", "weights", "upper", "lower", "point", "mixture", "multipliers"}
ANSWERS |= {"computed", "holds", "status", "reason"}
LABELS = {"kind", "goal", "id", "where", "relation"}  # the other keys with text that is no expression


class Breakpoint(NamedTuple):
    value: Real  # in the field of its own piece
    end: Rational | Zero  # as the open pieces on each side know it
    above: Rational  # its bracket
    below: Rational


def cover(pieces: Sequence[Json]) -> None:
    """Pieces are open and points in turn, and the first and the last are open."""
    for n, piece in enumerate(pieces):
        wanted, found = ("a point", "open") if n % 2 else ("open", "a point")
        need(
            ("at" in piece) == (n % 2 == 1), f"piece {n} is {found}, but to leave no gap it must be {wanted}"
        )
        need("at" in piece or "zero" not in piece, f"piece {n} has a zero, but is no point")
    need(len(pieces) % 2, "the pieces do not reach the end of the interval")


def point(case: CaseState, piece: Json) -> Breakpoint:
    """The number `at` is rational, or it is the zero that the piece names."""
    at = number(case.names.evaluate(piece["at"]))
    if "zero" not in piece:
        return Breakpoint(at, rational(at), rational(at), rational(at))
    named = piece["zero"]
    need(named.is_at(at), "the point is not the zero that is named")
    return Breakpoint(at, named, named.above, named.below)


def order(points: Sequence[Breakpoint], interval: OpenInterval) -> None:
    """Each bracket lies strictly below the next, and strictly inside the interval of the case."""
    need(all(p.below < q.above for p, q in pairwise(points)), "the points are not in order, or too close")
    inside = not points or (points[0].above in interval and points[-1].below in interval)
    need(inside, "a point is not inside the interval")


def questions(piece: Json) -> list[Json]:
    """The statements and the claims, without their answers."""
    items = (*piece["statements"], *piece["claims"])
    return [{key: item[key] for key in item if key not in ANSWERS} for item in items]


def same_questions(pieces: Sequence[Json]) -> None:
    """All pieces have the same statements and the same claims, but for their answers."""
    first = questions(pieces[0])
    for n, piece in enumerate(pieces):
        need(questions(piece) == first, f"piece {n} has other statements or claims than piece 0")


def tokens_in(item: Json) -> Iterator[str]:
    if type(item) is str:
        yield from tokens_of(item)
    elif type(item) is list:
        for each in item:
            yield from tokens_in(each)
    elif type(item) is dict:
        yield from tokens_in([item[key] for key in item if key not in LABELS])


def fields_stay_in_answers(item: Json) -> None:
    """The name of a field means another number on each piece, so nothing that the pieces share may use it."""
    shared = set(tokens_in([item["parameter"], item.get("data"), questions(item["pieces"][0])]))
    for n, piece in enumerate(item["pieces"]):
        name = piece.get("field", {}).get("name")
        need(name not in shared, f"the name of the field of piece {n} stands outside its answers")


def cut(item: Json, version: int) -> list[CaseState]:
    """The pieces of a case, each with its numbers read and its parameter bound. Together they cover it."""
    pieces, name = item["pieces"], item["parameter"]["name"]
    cover(pieces)
    same_questions(pieces)
    states, intervals, points = [], [], []
    for n, piece in enumerate(pieces):
        with place(f"piece {n}"):
            states.append(state := CaseState(version, is_piece=True))
            state.read_numbers(piece)
            intervals.append(state.read_interval(item["parameter"]))
            if n % 2:
                points.append(point(state, piece))
    fields_stay_in_answers(item)
    order(points, intervals[0])

    for n, (state, whole) in enumerate(zip(states, intervals, strict=True)):
        if n % 2:
            state.bind_parameter(name, points[n // 2].value)
        else:
            low = points[n // 2 - 1].end if n > 0 else whole.low
            high = points[n // 2].end if n // 2 < len(points) else whole.high
            state.bind_parameter(name, OpenInterval(name, low, high, mixes=True))
    return states
