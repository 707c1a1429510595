"""A parameter's interval, cut wherever a calculation needs a sign that changes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TypeAlias, TypeVar

from riskratio.errors import LimitError
from riskratio.exact.expressions.values import Value, leaves, same_value
from riskratio.exact.numbers.polynomials import has_zero
from riskratio.exact.numbers.rational_functions import Parameter, RationalFunction, SignChange
from riskratio.exact.numbers.scalars import Scalar
from riskratio.exact.numbers.zeros import Interval

MAX_PIECES = 201

_T = TypeVar("_T")


@dataclass(frozen=True)
class Piece:
    """The open interval of `parameter`, or the one point `at`."""

    parameter: Parameter
    at: Scalar | None = None

    @property
    def place(self) -> Interval | Scalar:
        return self.parameter.interval if self.at is None else self.at

    def variable(self) -> Scalar:
        return self.parameter.variable() if self.at is None else self.at

    def restrict(self, x: Scalar) -> Scalar:
        """A scalar that has no pole on this piece, as one of this piece."""
        if not isinstance(x, RationalFunction):
            return x
        return (
            RationalFunction(x.numerator, x.denominator, self.parameter) if self.at is None else x.at(self.at)
        )

    def restrict_all(self, value: Value) -> Value:
        if isinstance(value, tuple):
            return tuple(map(self.restrict_all, value))
        return self.restrict(value) if isinstance(value, RationalFunction) else value

    def has_pole(self, value: Value) -> bool:
        denominators = (x.denominator for x in leaves(value) if isinstance(x, RationalFunction))
        if self.at is None:
            return any(has_zero(polynomial, self.parameter.interval) for polynomial in denominators)
        unit = self.parameter.variable().denominator
        return not all(RationalFunction(p, unit, self.parameter).at(self.at) for p in denominators)

    def points(self) -> Iterator[Piece]:
        """The point itself, or ever more points of an open piece that are easy to read."""
        rest = self.parameter.interval
        while self.at is None:
            yield Piece(self.parameter, rest.short_decimal)
            rest = Interval(rest.short_decimal, rest.below)
        yield self

    def __str__(self) -> str:
        return str(self.parameter) if self.at is None else f"{self.parameter.name} = {self.at}"


Piecewise: TypeAlias = list[tuple[Piece, _T]]


def cut(parameter: Parameter, points: Iterable[Scalar]) -> list[Piece]:
    """Open pieces and points in turn. A point outside the interval is passed over."""
    interval = parameter.interval
    ends = [interval.above, *sorted({x for x in points if x in interval}), interval.below]
    pieces = []
    for above, below in pairwise(ends):
        pieces += [Piece(parameter, above), Piece(replace(parameter, interval=Interval(above, below)))]
    return pieces[1:]


def by_pieces(
    parameter: Parameter,
    compute: Callable[[Piece], _T],
    earlier: Sequence[tuple[Piece, _T]] = (),
    cuts: Iterable[Scalar] = (),
) -> Piecewise[_T]:
    """The result on each piece, from left to right. A piece on which a sign changes is cut, and done again.

    An `earlier` answer is refined by the further `cuts`, and is kept on each piece that they leave whole.

    >>> t = Parameter("t", Interval(None, None))
    >>> [f"{piece}: {value}" for piece, value in by_pieces(t, lambda piece: abs(piece.variable() - 1))]
    ['-inf < t < 1: -t + 1', 't = 1: 0', '1 < t < inf: t - 1']
    """
    done: Piecewise[_T] = []
    known = {piece.place: result for piece, result in earlier}
    pending = cut(parameter, [*cuts, *(piece.at for piece, _ in earlier if piece.at is not None)])[::-1]
    while pending:
        if len(done) + len(pending) > MAX_PIECES:
            raise LimitError(
                f"signs change so often on {parameter} that it has over {MAX_PIECES} pieces, the limit"
            )
        piece = pending.pop()
        try:
            done.append((piece, known[piece.place] if piece.place in known else compute(piece)))
        except SignChange as change:
            if change.parameter != piece.parameter or piece.at is not None:
                raise
            if not change.points:
                raise LimitError(str(change)) from None
            pending += cut(piece.parameter, change.points)[::-1]
    return done


def merged(values: Sequence[tuple[Piece, Value]]) -> list[tuple[Piece, Value, slice]]:
    """Join the pieces across whose cuts one formula holds. Each slice tells which were joined."""
    joined = [(*values[0], slice(0, 1))]
    for i in range(1, len(values), 2):
        (left, formula, span), (point, at_point), (right, next_formula) = joined[-1], values[i], values[i + 1]
        is_same = same_value(formula, next_formula) and not point.has_pole(formula)
        if is_same and same_value(point.restrict_all(formula), at_point):
            interval = Interval(left.parameter.interval.above, right.parameter.interval.below)
            whole = Piece(replace(left.parameter, interval=interval))
            joined[-1] = whole, whole.restrict_all(formula), slice(span.start, i + 2)
        else:
            joined += [(point, at_point, slice(i, i + 1)), (right, next_formula, slice(i + 1, i + 2))]
    return joined
