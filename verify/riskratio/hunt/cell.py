"""One cell (d, n): whether there is anything to search in it, and in which journal."""

import hashlib
from pathlib import Path

from msgspec.structs import replace

from riskratio.errors import InputError, LimitError
from riskratio.exact.scalars import Scalar
from riskratio.generators.realization import Rays
from riskratio.hunt.ceilings import hopeless_ranks
from riskratio.hunt.journal import settings_in
from riskratio.hunt.rays import MAX_DIM
from riskratio.hunt.records import METHOD, Settings
from riskratio.regression.standing import standing


def check_cell(dim: int, budget: int) -> None:
    if dim > MAX_DIM:
        raise LimitError(f"the dimension is {dim}, past the search's limit of {MAX_DIM}")
    if not dim <= budget < 2 * dim:
        known = "infinite" if budget < dim else "1"
        raise InputError(
            f"F({dim},{budget}) is {known}, so there is nothing to search for. "
            f"In dimension {dim}, the budget must be from {dim} to {2 * dim - 1}"
        )


def settings_for(dim: int, budget: int, seed: int, rays: Rays | None, bound: Scalar) -> Settings:
    """A proved cell is searched in full, since it serves to calibrate the search."""
    skips = rays is None and standing(dim, budget).status != "proved"
    return Settings(dim, budget, seed, rays, METHOD, hopeless_ranks(dim, budget, bound) if skips else None)


def journal_for(folder: Path, settings: Settings) -> tuple[Path, Settings]:
    """The journal to start or resume, and the settings of its tasks.

    The first search of a cell and a seed takes the plain name, and one that skips other configurations gets
    a journal of its own. A journal of version 1 skips nothing, and so serves every bound.
    """
    name = f"search-{settings.dim}-{settings.budget}-seed{settings.seed}"
    if settings.rays is not None:
        name += f"-rays-{hashlib.sha256(repr(settings.rays).encode()).hexdigest()[:8]}"
    plain = folder / f"{name}.jsonl"
    own = folder / f"{name}-skip-{'-'.join(map(str, settings.skip or ['none']))}.jsonl"
    if own.exists():
        return own, settings
    stored = settings_in(plain)
    if stored is None or stored.skip == settings.skip:
        return plain, settings
    return (plain, replace(settings, skip=None)) if stored.skip is None else (own, settings)
