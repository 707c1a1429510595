"""What is proved of a configuration's optimum, whatever its masses, from its longest positive circuit."""

from flint import fmpq

from riskratio.exact.scalars import ONE, Infinity, Scalar
from riskratio.regression.standing import standing


def ceiling(dim: int, budget: int, longest: int) -> Scalar:
    """A bound on the ratio of data with no fitted row whose longest circuit has this rank, for dim < budget.

    Keeping that circuit leaves the quotient by its span, with the rest of the budget. If every circuit is a
    pair or a triangle, the circuits are the edges of a graph, and the best k edges cover enough of it.

    >>> ceiling(6, 7, 2), ceiling(6, 7, 3), ceiling(6, 7, 5)
    (7/3, 4, 2)
    """
    kept = _worst_case(dim - longest, budget - longest - 1)
    if longest > 2:
        return kept
    share = fmpq(budget - dim, dim)
    return min(kept, max(2 - share, 3 - 4 * share))


def _worst_case(dim: int, budget: int) -> Scalar:
    """A proved upper bound on F. In an open cell, anchoring the cheapest row costs a factor of 1 + 1/dim."""
    if not dim:
        return ONE
    known = standing(dim, budget)
    if known.status == "proved" and not isinstance(known.value, Infinity):
        return known.value
    return (1 + ONE / dim) * _worst_case(dim - 1, budget - 1)


def hopeless_ranks(dim: int, budget: int, bound: Scalar) -> tuple[int, ...]:
    """The ranks of a longest circuit with which no masses can exceed the bound."""
    return tuple(rank for rank in range(1, dim + 1) if ceiling(dim, budget, rank) <= bound)
