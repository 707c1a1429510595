"""What is proved of a configuration's optimum, whatever its masses, from its longest positive circuit."""

from collections.abc import Callable
from typing import TypeAlias

from flint import fmpq

from riskratio.exact.numbers.scalars import ONE, Scalar

# A proved upper bound on F(dim, budget), for dim <= budget. The search is told it, and reads no record.
UpperBound: TypeAlias = Callable[[int, int], Scalar]


def ceiling(dim: int, budget: int, longest: int, upper: UpperBound) -> Scalar:
    """A bound on the ratio of data with no fitted row whose longest circuit has this rank, for dim < budget.

    Keeping that circuit leaves the quotient by its span, with the rest of the budget. If every circuit is a
    pair or a triangle, the circuits are the edges of a graph, and the best k edges cover enough of it.
    """
    kept = upper(dim - longest, budget - longest - 1) if longest < dim else ONE
    if longest > 2:
        return kept
    share = fmpq(budget - dim, dim)
    return min(kept, max(2 - share, 3 - 4 * share))


def hopeless_ranks(dim: int, budget: int, bound: Scalar, upper: UpperBound) -> tuple[int, ...]:
    """The ranks of a longest circuit with which no masses can exceed the bound."""
    return tuple(rank for rank in range(1, dim + 1) if ceiling(dim, budget, rank, upper) <= bound)
