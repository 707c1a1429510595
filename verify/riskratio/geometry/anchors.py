"""What it costs to interpolate some rows: the t_S of the paper."""

from collections.abc import Sequence
from itertools import combinations
from math import comb

from riskratio.errors import InputError, LimitError
from riskratio.exact.linalg.matrices import Entries, Table, apply, combine, dot, product, solve
from riskratio.exact.numbers.scalars import INF, ZERO, Extended, Rows, Scalar, Vector
from riskratio.regression.dataset import ExactDataset

MAX_ANCHOR_SETS = 1_000_000


def anchor_cost(data: ExactDataset, rows: Sequence[int]) -> Extended:
    """The least ratio, less 1, among the w that fit the rows exactly, or INF if there is no such w."""
    _check_loss(data)
    data.check_indices(rows)
    return _cost(data, rows, [apply(data.inverse_moment, data.features[i]) for i in rows]) if rows else ZERO


def anchor_costs(data: ExactDataset, size: int) -> dict[Rows, Extended]:
    """The cost of every set of `size` rows, in lexicographic order."""
    _check_loss(data)
    if size < 1:
        raise InputError(f"the size of an anchor set is {size}, but it must be at least 1")
    if comb(data.size, size) > MAX_ANCHOR_SETS:
        raise LimitError(f"{data.size} rows have more than {MAX_ANCHOR_SETS:,} sets of {size}, the limit")
    if size > data.size:
        return {}
    duals = product(data.features, data.inverse_moment)
    return {
        rows: _cost(data, rows, [duals[i] for i in rows]) for rows in combinations(range(data.size), size)
    }


def anchoring_move(features: Table, duals: Table, residuals: Entries) -> tuple[Vector, Scalar] | None:
    """The cheapest move from w* that fits some rows, with the loss that it adds. None if no move fits them.

    It is a combination of the rows' duals H⁻¹x_i, where H is the second moment of all the features.
    """
    multipliers = solve([apply(duals, x) for x in features], residuals)
    return None if multipliers is None else (combine(multipliers, duals), dot(multipliers, residuals))


def _cost(data: ExactDataset, rows: Sequence[int], duals: Table) -> Extended:
    move = anchoring_move([data.features[i] for i in rows], duals, [data.residuals[i] for i in rows])
    return INF if move is None else move[1] / data.loss


def _check_loss(data: ExactDataset) -> None:
    if not data.loss:
        raise InputError("anchor costs are undefined, because the data is fitted exactly (L* = 0)")
