"""The statements of a case in pieces that do not speak of the same rows and weights on all of them.

Weights are compared by value, since one spelling can mean another number on each piece.
"""

from collections.abc import Hashable, Sequence

from certrules.records import Case, Part, Point, Statement
from certrules.refusals import Refused
from certrules.scalars.fields import SquareRoots, ThetaField
from certrules.scalars.functions import Function
from certrules.scalars.irrationals import Irrational
from certrules.scalars.polynomials import Univariate
from certrules.scalars.rationals import ZERO, Rational, Real


def changing_selections(case: Case) -> list[str]:
    """The names of those statements. Weights that cannot be shown to be the same count as different."""
    on_parts = zip(*(part.statements for part in case.parts), strict=True)
    return [same[0].name for same in on_parts if not is_one_selection(case.parts, same)]


def is_one_selection(parts: Sequence[Part], same: Sequence[Statement]) -> bool:
    first = same[0]
    try:
        return all(
            other.rows == first.rows and are_equal(first.weights or (), other.weights or (), part)
            for part, other in zip(parts[1:], same[1:], strict=True)
        )
    except Refused:
        return False


def are_equal(first: Sequence[Real], other: Sequence[Real], part: Part) -> bool:
    """Whether the formulas of the first piece give the weights of this part."""
    if isinstance(part.where, Point):
        first = [at_point(a, part.where.value) for a in first]
    return list(map(portable, first)) == list(map(portable, other))


def at_point(a: Real, point: Real) -> Real:
    if not isinstance(a, Function):
        return a
    top, bottom = (Univariate(moved(c, point) for c in p.coefficients) for p in (a.top, a.bottom))
    return top(point) / bottom(point)


def moved(a: Real, point: Real) -> Real:
    """A number of another piece, in a form that can be multiplied by the point."""
    if not isinstance(a, Irrational) or not isinstance(point, Irrational):
        return a
    if isinstance(a.basis, SquareRoots) and isinstance(point.basis, SquareRoots):
        return sum((c * point.basis.root(Rational(a.basis.squares[k])) for k, c in a.terms()), ZERO)
    if field_key(a) == field_key(point):
        return point.basis.number(a.coordinates, a.bottom)
    raise Refused("the numbers lie in different fields")


def field_key(a: Irrational) -> Hashable:
    if not isinstance(a.basis, ThetaField):
        return None
    return a.basis.zero.polynomial, a.basis.zero.above, a.basis.zero.below


def portable(a: Real) -> Hashable:
    """A key for a scalar of any piece. Equal keys are equal scalars."""
    if isinstance(a, Function):
        return tuple(map(portable, a.top.coefficients)), tuple(map(portable, a.bottom.coefficients))
    if not isinstance(a, Irrational):
        return a
    if isinstance(a.basis, SquareRoots):
        # A term is known by its sign and its square.
        return frozenset((c.sign(), c * c * a.basis.squares[k]) for k, c in a.terms())
    return field_key(a), frozenset(a.terms())
