"""One cell (d, n): whether there is anything to search in it, and in which journal."""

import hashlib
from collections.abc import Collection
from pathlib import Path

from msgspec.structs import replace

from riskratio.errors import InputError, LimitError
from riskratio.hunt.journal import settings_in
from riskratio.hunt.rays import MAX_DIM
from riskratio.hunt.records import Settings


def check_cell(dim: int, budget: int) -> None:
    if dim > MAX_DIM:
        raise LimitError(f"the dimension is {dim}, past the search's limit of {MAX_DIM}")
    if not dim <= budget < 2 * dim:
        known = "infinite" if budget < dim else "1"
        raise InputError(
            f"F({dim},{budget}) is {known}, so there is nothing to search for. "
            f"In dimension {dim}, the budget must be from {dim} to {2 * dim - 1}"
        )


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
