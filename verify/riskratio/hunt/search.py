"""Search one cell (d, n) for a dataset whose optimum exceeds a bound."""

import hashlib
import math
import os
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from riskratio.certificates.keys import load_key
from riskratio.errors import InputError, LimitError, located
from riskratio.exact.convert import Number, to_public, to_scalar
from riskratio.exact.scalars import Matrix
from riskratio.hunt.findings import Finding, certify
from riskratio.hunt.journal import open_journal
from riskratio.hunt.pools import check_pool, open_pool
from riskratio.hunt.rays import MAX_DIM, checked_rays
from riskratio.hunt.records import KINDS, Settings
from riskratio.hunt.survey import Progress, survey
from riskratio.regression.gamma import gamma
from riskratio.tables.arrays import from_arrays

DEFAULT_SECONDS = 60
MAX_SEED = 2**63 - 1


@dataclass(frozen=True)
class SearchResult:
    """`best` is the larger exact ratio of `block` and `coupled`, and `certificate` proves it of `instance`.

    If it does not exceed the bound, that is evidence and no proof. The same seed and `tasks` repeat it.
    """

    best: Fraction
    bound: Number
    exceeds: bool
    instance: Path
    certificate: Path
    block: Finding | None
    coupled: Finding | None
    configurations: int
    tasks: int
    seconds: float
    journal: Path


def search(
    dim: int,
    budget: int,
    *,
    seconds: float | None = None,
    tasks: int | None = None,
    seed: int = 0,
    bound: Any = None,
    rays: Any = None,
    out: str | os.PathLike[str] = "build/search",
    workers: int | None = None,
    scheduler: str | None = None,
    key: str | os.PathLike[str] | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> SearchResult:
    """Look for a dataset of rank `dim` whose optimum at `budget` exceeds `bound`, by default 1 + Gamma.

    It stops after `seconds` or `tasks`, whichever comes first, or with neither after a minute. Both count
    what the journal in `out` already holds, so the same call resumes. `rays` is a table to use, a ray a row.
    Tasks run on `workers` local processes, by default one a core, or on the Dask cluster at `scheduler`.
    """
    check_cell(dim, budget)
    _check_run(seconds, tasks, seed, workers)
    if seconds is None and tasks is None:
        seconds = DEFAULT_SECONDS
    with located("the bound"):
        target = 1 + gamma(dim, budget - dim) if bound is None else to_scalar(bound)
        public_bound = to_public(target)
    given = None if rays is None else checked_rays(_rows(rays), dim, budget)
    settings = Settings(int(dim), int(budget), int(seed), given)
    check_pool(workers, scheduler)
    signer = load_key(None if key is None else Path(key))

    with open_journal(Path(out) / f"{_name(settings)}.jsonl", settings, tasks) as journal:
        with closing(open_pool(workers, scheduler, tasks)) as pool:
            survey(journal, pool, seconds, progress or (lambda _: None))
        found = {kind: certify(journal, kind, target, signer) for kind in KINDS if kind in journal.peaks}
    best = max(found.values(), key=lambda finding: finding.ratio)
    return SearchResult(
        best=best.ratio,
        bound=public_bound,
        exceeds=to_scalar(best.ratio) > target,
        instance=best.instance,
        certificate=best.certificate,
        block=found.get("block"),
        coupled=found.get("coupled"),
        configurations=journal.configurations,
        tasks=len(journal.done),
        seconds=journal.seconds,
        journal=journal.path,
    )


def _rows(table: Any) -> Matrix:
    """A list of rows, or a numpy or pandas table. It is read as a dataset, whose last column is a label."""
    with located("the rays"):
        data = from_arrays(table, intercept=True).data
    return tuple((*x[1:], y) for x, y in zip(data.features, data.labels, strict=True))


def _name(settings: Settings) -> str:
    """Searches with other settings share a folder, and never a file."""
    name = f"search-{settings.dim}-{settings.budget}-seed{settings.seed}"
    if settings.rays is None:
        return name
    return f"{name}-rays-{hashlib.sha256(repr(settings.rays).encode()).hexdigest()[:8]}"


def check_cell(dim: int, budget: int) -> None:
    _check_integer("the dimension", dim, 1)
    _check_integer("the budget", budget, 1)
    if dim > MAX_DIM:
        raise LimitError(f"the dimension is {dim}, past the search's limit of {MAX_DIM}")
    if not dim <= budget < 2 * dim:
        known = "infinite" if budget < dim else "1"
        raise InputError(
            f"F({dim},{budget}) is {known}, so there is nothing to search for. "
            f"In dimension {dim}, the budget must be from {dim} to {2 * dim - 1}"
        )


def _check_run(seconds: float | None, tasks: int | None, seed: int, workers: int | None) -> None:
    if seconds is not None and not (isinstance(seconds, Real) and 0 < seconds < math.inf):
        raise InputError(f"the number of seconds is {seconds!r}, but it must be positive and finite")
    for name, count in ("the number of tasks", tasks), ("the number of workers", workers):
        if count is not None:
            _check_integer(name, count, 1)
    _check_integer("the seed", seed, 0)
    if seed > MAX_SEED:
        raise LimitError(f"the seed is past the limit of {MAX_SEED}")


def _check_integer(name: str, value: Any, least: int) -> None:
    if not isinstance(value, Integral) or value < least:
        raise InputError(f"{name} is {value!r}, but it must be an integer from {least} on")
