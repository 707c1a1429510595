"""The kinds of statement that need no dataset: formulas, zeros and the harmonic quantities.

Gamma and its relatives come from their definitions, over all partitions, and not from a closed form.
"""

from collections.abc import Iterator
from functools import cache

from flint import fmpq

from riskratio.claims.evidence import Context, Evidence, zero_json
from riskratio.errors import InputError, LimitError
from riskratio.exact.expressions.pieces import Piece
from riskratio.exact.expressions.values import as_scalar
from riskratio.exact.numbers.algebraic import as_zero
from riskratio.exact.numbers.rational_functions import RationalFunction
from riskratio.exact.numbers.scalars import Rows, Scalar
from riskratio.exact.numbers.text import shorten, show
from riskratio.exact.numbers.work import metered
from riskratio.regression import gamma as harmonics

MAX_PARTITIONED = 30


def formula(context: Context, *, expression: str) -> Evidence:
    return Evidence(context.evaluate(expression))


def root(context: Context, *, expression: str) -> Evidence:
    """The only zero on the parameter's whole interval, whichever piece of it is at hand."""
    if context.piece is None:
        value = shorten(show(context.evaluate(expression)))
        raise InputError(f"{value} is not one function that varies with a parameter")
    pieces = context.everywhere(expression)
    # The checker evaluates it on this piece, and must be told of the roots that it meets.
    context.evaluate(expression)
    with metered():
        found = [zero for piece, value in pieces for zero in _zeros_on(piece, as_scalar(value))]
        if not found:
            raise InputError(f"{shorten(expression)} has no zero on the parameter's interval")
        if len(found) > 1:
            places = " and at ".join(f"{context.piece.parameter.name} = {zero}" for zero in found)
            raise InputError(f"expected one zero, but {shorten(expression)} is 0 at {places}")
        return Evidence(found[0], {"zero": zero_json(as_zero(found[0]))})


def _zeros_on(piece: Piece, value: Scalar) -> list[Scalar]:
    if isinstance(value, RationalFunction):
        return value.zeros()
    if value:
        return []
    if piece.at is None:
        raise InputError(f"expected one zero, but the function is 0 on all of {piece}")
    return [piece.at]


def all_partitions(d: int) -> Iterator[Rows]:
    if d < 1:
        raise InputError(f"d is {d}, but it must be at least 1")
    if d > MAX_PARTITIONED:
        raise LimitError(f"d is {d}, past the limit of {MAX_PARTITIONED} for listing partitions")
    return harmonics.partitions(d)


@cache
def _least_sums(d: int) -> dict[int, fmpq]:
    least: dict[int, fmpq] = {}
    for parts in all_partitions(d):
        value = harmonics.reciprocal_sum(parts)
        least[len(parts)] = min(value, least.get(len(parts), value))
    return least


def check_range(name: str, value: int, first: int, last: int) -> None:
    if not first <= value <= last:
        raise InputError(f"{name} is {value}, but it must be from {first} to {last}")


def check_parts(parts: Rows, k: int) -> None:
    if min(parts, default=0) < 1:
        raise InputError("the parts must be positive integers, at least one")
    check_range("k", k, 0, len(parts) - 1)


def harmonic(context: Context, *, d: int, s: int) -> Evidence:
    sums = _least_sums(d)
    check_range("s", s, 1, d)
    return Evidence(sums[s])


def gamma(context: Context, *, d: int, k: int) -> Evidence:
    sums = _least_sums(d)
    check_range("k", k, 0, d - 1)
    return Evidence(max((s - k) / sums[s] for s in sums if s > k))


def phi(context: Context, *, parts: Rows, k: int) -> Evidence:
    check_parts(parts, k)
    return Evidence(harmonics.phi(parts, k))


def phi_max(context: Context, *, d: int, k: int) -> Evidence:
    partitions = all_partitions(d)
    check_range("k", k, 0, d - 1)
    return Evidence(max(harmonics.phi(parts, k) for parts in partitions if len(parts) > k))
