"""One cell (d, n): whether there is anything to search in it, what may be skipped, and in which journal."""

import hashlib
from collections.abc import Callable, Collection
from pathlib import Path
from typing import TypeAlias

from flint import fmpq
from msgspec.structs import replace

from riskratio.errors import InputError, LimitError
from riskratio.exact.numbers.scalars import ONE, Scalar
from riskratio.hunt.configurations import MAX_DIM
from riskratio.hunt.journal import settings_in
from riskratio.hunt.records import Settings

# A proved upper bound on F(dim, budget), for dim <= budget. The search is told it, and reads no record.
UpperBound: TypeAlias = Callable[[int, int], Scalar]


def check_cell(dim: int, budget: int) -> None:
    if dim > MAX_DIM:
        raise LimitError(f"the dimension is {dim}, past the search's limit of {MAX_DIM}")
    if not dim <= budget < 2 * dim:
        known = "infinite" if budget < dim else "1"
        raise InputError(
            f"F({dim},{budget}) is {known}, so there is nothing to search for. "
            f"In dimension {dim}, the budget must be from {dim} to {2 * dim - 1}"
        )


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


def journal_for(folder: Path, settings: Settings, hopeless: Collection[int]) -> tuple[Path, Settings]:
    """The journal to start or resume, and the settings of its tasks.

    The first search of a cell and a seed takes the plain name. A later one goes on with that journal if all
    the ranks that it skips are `hopeless` for the new bound too, and otherwise gets a journal of its own.
    """
    name = f"search-{settings.dim}-{settings.budget}-seed{settings.seed}"
    if settings.rays is not None:
        name += f"-rays-{hashlib.sha256(repr(settings.rays).encode()).hexdigest()[:8]}"
    plain = folder / f"{name}.jsonl"
    own = folder / f"{name}-skip-{'-'.join(map(str, settings.skip or ['none']))}.jsonl"
    if own.exists():
        return own, settings
    stored = settings_in(plain)
    if stored is None:
        return plain, settings
    if set(stored.skip or ()) <= set(hopeless):
        return plain, replace(settings, skip=stored.skip)
    return own, settings
