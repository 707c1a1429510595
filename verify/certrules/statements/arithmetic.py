"""Statements of arithmetic, which need no data."""

from collections.abc import Sequence
from functools import cmp_to_key
from itertools import accumulate

from certrules.cases import CaseState
from certrules.linear import Vector, apply, columns, same_length
from certrules.records import Entry, Expression
from certrules.refusals import Refused, need
from certrules.scalars.functions import Function, OpenInterval
from certrules.scalars.polynomials import Zero
from certrules.scalars.rationals import FUNCTION, ONE, RATIONAL, SYMBOLS, ZERO, Rational, Real, fraction
from certrules.scalars.symbols import Monomial, SymbolQuotient, Symbols
from certrules.sets import Members, partitions
from certrules.values import Value, compare, largest, least, scalar


def formula(expression: Expression) -> Value:
    """The value of the expression."""
    return expression.value


def root(case: CaseState, expression: Expression, value: Value, zero: Zero | None) -> Real:
    """`value` is the only zero of the expression in the case's interval.

    A piece shows its share of that: the expression vanishes at `value`, if the piece holds it, and nowhere
    else. `zero` makes `value` the same number on all pieces.
    """
    f, z, here = scalar(expression.value), scalar(value), case.parameter_range
    if case.interval is None or here is None or not (case.is_piece or isinstance(f, Function)):
        raise Refused("the expression does not depend on the parameter")
    need(f.sort <= FUNCTION, "the expression holds a symbol")
    need(z.sort < FUNCTION, "the value depends on the parameter")
    need(not case.interval.is_above(z), "the value is below the interval")
    need(not case.interval.is_below(z), "the value is above the interval")
    need(zero is not None or not case.is_piece, 'in a piece, the key "zero" is needed')
    need(zero is None or zero.is_at(z), "the value is not the zero that is named")
    if not isinstance(here, OpenInterval):
        need((f.sign() == 0) == (compare(here, z) == 0), "the value is not the only zero")
    elif isinstance(f, Function):
        need(f.zeros() == (z in here), f"the function has {f.zeros()} zeros in the interval")
        need(z not in here or not f.top(z), "the value is not a zero")
    else:
        need(f.sign() and z not in here, "the value is not the only zero")
    return z


def reciprocal_sum(parts: Sequence[int]) -> Real:
    return Vector(fraction(1, r) for r in parts) @ Vector([ONE] * len(parts))


def harmonic(d: int, s: int) -> Value:
    """The least sum of 1/r_j over the partitions of d into s parts."""
    need(s <= d, "there are more parts than d")
    return least([reciprocal_sum(parts) for parts in partitions(d) if len(parts) == s])


def gamma(d: int, k: int) -> Value:
    """The largest (s - k) / sum 1/r_j over the partitions of d into s > k parts."""
    need(k < d, "k is not below d")
    return largest([(len(parts) - k) / reciprocal_sum(parts) for parts in partitions(d) if len(parts) > k])


def phi(parts: Sequence[int], k: int) -> Value:
    """The largest (|J| - k) / sum 1/r_j over the sets J of more than k parts.

    Among the sets of one size, the largest parts give the least sum.
    """
    need(k < len(parts), "k is not below the number of parts")
    sums = accumulate(scalar(fraction(1, r)) for r in sorted(parts, reverse=True))
    return largest([(size - k) / total for size, total in enumerate(sums, 1) if size > k])


def phi_max(d: int, k: int) -> Value:
    """The largest phi over the partitions of d into more than k parts."""
    need(k < d, "k is not below d")
    return largest([phi(parts, k) for parts in partitions(d) if len(parts) > k])


def allocation(parts: Sequence[int], k: int, point: Sequence[Real], mixture: Sequence[Entry]) -> Real:
    """The largest sum of the s - k smallest x_j, over x >= 0 with sum x_j/r_j <= 1.

    The point reaches the value. The mixture of sets of k parts shows that no point does better.
    """
    need(k < len(parts), "k is not below the number of parts")
    same_length(point, parts)
    shares = Vector(fraction(1, r) for r in parts)
    need(all(a >= 0 for a in point) and Vector(point) @ shares <= 1, "the point is not feasible")
    value = sum(sorted(point, key=cmp_to_key(compare))[: len(parts) - k], scalar(ZERO))

    sets = [Members(j for j in entry.rows if j < len(parts)) for entry in mixture]
    weights = [scalar(entry.value) for entry in mixture]
    is_of_k_parts = (len(each) == len(entry.rows) == k for each, entry in zip(sets, mixture, strict=True))
    need(all(is_of_k_parts), "a set is not of k parts")
    need(all(y >= 0 for y in weights) and sum(weights, scalar(ZERO)) == ONE, "the mixture is not convex")
    for j, share in enumerate(shares):
        outside = Vector(weights) @ Vector(Rational(int(j not in each)) for each in sets)
        need(outside <= value * share, f"the mixture does not bound part {j}")
    return value


def linear_forms(case: CaseState, variables: Sequence[str], sources: Sequence[str]) -> list[Vector]:
    """Each expression as its constant, followed by its coefficient of each variable."""
    names = case.names
    ring = Symbols(
        variables, mixes=names.version > 1, bad_divisor="a divisor holds a variable, which may be 0"
    )
    for name, variable in zip(variables, ring.each, strict=True):
        names.bind(name, variable)
    evaluated = [scalar(names.evaluate(source)) for source in sources]
    for name in variables:
        names.unbind(name)

    monomials: list[Monomial] = [(), *((i,) for i in range(len(variables)))]
    forms = []
    for a in evaluated:
        terms: dict[Monomial, Real] = {(): a}
        if isinstance(a, SymbolQuotient):
            need(a.symbols is ring and a.top.degree == 1, "an expression is not linear in the variables")
            terms = a.top.terms
        forms.append(Vector(terms.get(monomial, ZERO) for monomial in monomials))
    return forms


def linear_program(
    case: CaseState,
    goal: str,
    variables: Sequence[str],
    objective: str,
    constraints: Sequence[tuple[str, str]],
    point: Sequence[Real],
    multipliers: Sequence[Real],
) -> Real:
    """The optimum over variables >= 0. The point reaches it, and the multipliers bound all others."""
    target, *sides = linear_forms(case, variables, [objective, *(a for pair in constraints for a in pair)])
    slacks = [b - a for a, b in zip(sides[::2], sides[1::2], strict=True)]
    scalars = [*point, *multipliers, *(a for form in (target, *sides) for a in form)]
    if case.names.version == 1:
        need(all(a.sort == RATIONAL for a in scalars), "a rational number is needed")
    need(all(a.sort < SYMBOLS for a in scalars), "the point or a multiplier holds a symbol")
    same_length(point, variables)
    same_length(multipliers, slacks)

    at = Vector([ONE, *point])
    need(all(a >= 0 for a in (*point, *apply(slacks, at))), "the point is not feasible")
    value = target @ at

    need(all(y >= 0 for y in multipliers), "a multiplier is negative")
    gain = Vector([target[0] - value, *target.tail(1)])
    factors = Vector([Rational(1 if goal == "max" else -1), *multipliers])
    combined = apply(columns([gain, *slacks], len(at)), factors)
    need(all(c <= 0 for c in combined), "the multipliers give no such bound")
    return value
