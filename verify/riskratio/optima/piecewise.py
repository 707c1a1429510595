"""The optimum of data with a parameter, piece by piece where the search needs a sign that changes."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from riskratio.errors import InputError
from riskratio.exact.expressions.pieces import Piece, Piecewise, by_pieces, merged
from riskratio.exact.expressions.values import as_extended
from riskratio.exact.numbers.scalars import Extended, Scalar, identical
from riskratio.optima.optimum import Bracket
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.learner import Weighting, risk_ratio


@dataclass(frozen=True)
class Solved:
    """The optimum on one piece. `reached` is the ratio of the weights found, or None if there are none."""

    data: ExactDataset
    bracket: Bracket
    reached: Extended | None


@dataclass(frozen=True)
class Stretch:
    """A point, or as long an interval as one formula gives the optimum on.

    `attained` is None if that differs within it. `selection` is None unless one is known for all of it.
    """

    piece: Piece
    ratio: Extended
    attained: bool | None
    selection: Weighting | None


def solved(data: ExactDataset, bracket: Bracket) -> Solved:
    if bracket.selection is None:
        return Solved(data, bracket, None)
    return Solved(data, bracket, risk_ratio(data, bracket.selection) if bracket.limit else bracket.upper)


def restricted(data: ExactDataset, piece: Piece) -> ExactDataset:
    if piece.at is None and piece.parameter == data.parameter:
        return data

    def vector(entries: Iterable[Scalar]) -> tuple[Scalar, ...]:
        return tuple(map(piece.restrict, entries))

    masses = None if data.masses is None else vector(data.masses)
    metric = None if data.metric is None else tuple(map(vector, data.metric))
    return ExactDataset(list(map(vector, data.features)), vector(data.labels), masses, metric)


def greatest_rank(data: ExactDataset) -> int:
    """The rank, which under a parameter may drop at a few points."""
    if data.parameter is None:
        return data.rank
    return max(found for _, found in by_pieces(data.parameter, lambda piece: restricted(data, piece).rank))


def solve_by_pieces(
    data: ExactDataset,
    search: Callable[[ExactDataset], Bracket],
    earlier: Piecewise[Solved] | None = None,
    cuts: Iterable[Scalar] = (),
) -> Piecewise[Solved]:
    """Solve data with a parameter on each piece. With `cuts`, it refines an `earlier` answer."""

    def solve(piece: Piece) -> Solved:
        part = restricted(data, piece)
        bracket = search(part)
        if bracket.attained is None:
            raise InputError("the search was cut short, and under a parameter it has no partial result")
        return solved(part, bracket)

    if data.parameter is None:
        raise TypeError("the data has no parameter")
    return by_pieces(data.parameter, solve, earlier or [], cuts)


def stretches(data: ExactDataset, found: Piecewise[Solved]) -> list[Stretch]:
    result = []
    for piece, value, span in merged([(piece, each.bracket.upper) for piece, each in found]):
        ratio, brackets = as_extended(value), [each.bracket for _, each in found[span]]
        attained = {bracket.attained for bracket in brackets}
        selection = brackets[0].selection
        if len(brackets) > 1:
            extended = (_extended(data, bracket, piece, ratio) for bracket in brackets if bracket.attained)
            selection = next(filter(None, extended), None)
        result.append(Stretch(piece, ratio, attained.pop() if len(attained) == 1 else None, selection))
    return result


def _extended(data: ExactDataset, bracket: Bracket, piece: Piece, ratio: Extended) -> Weighting | None:
    """The selection found for a part of the piece, if it attains the optimum on all of it."""
    if bracket.selection is None or piece.has_pole(bracket.selection.weights):
        return None
    try:
        selection = Weighting(bracket.selection.rows, tuple(map(piece.restrict, bracket.selection.weights)))
        whole = restricted(data, piece)
        if bracket.full_rank and whole.rank_of(selection.rows) != whole.rank:
            return None
        return selection if identical(risk_ratio(whole, selection), ratio) else None
    except InputError:
        # A weight or a pivot changes its sign on the piece.
        return None
