"""`riskratio.search`."""

import math
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from riskratio.api.arguments import PathName, integer, path_of, wrong
from riskratio.api.text import readable
from riskratio.api.values import Value, public
from riskratio.certificates.keys import load_key
from riskratio.claims.instances import load_dataset
from riskratio.errors import InputError, LimitError, located
from riskratio.exact.convert import to_public, to_scalar
from riskratio.exact.numbers.scalars import Matrix
from riskratio.generators.realization import Rays
from riskratio.hunt.cell import check_cell, hopeless_ranks, journal_for
from riskratio.hunt.configurations import checked_rays
from riskratio.hunt.evolution import forgo_scipy as forgo_scipy
from riskratio.hunt.findings import CertifiedPeak, certify
from riskratio.hunt.journal import open_journal
from riskratio.hunt.pools import check_pool, open_pool
from riskratio.hunt.records import KINDS, METHOD, Settings
from riskratio.hunt.survey import Progress as Progress
from riskratio.hunt.survey import survey
from riskratio.keywords import option
from riskratio.paper.cells import standing, upper_bound
from riskratio.regression.gamma import gamma
from riskratio.tables.arrays import from_arrays
from riskratio.tables.read import read_vectors

DEFAULT_SECONDS = 60
MAX_SEED = 2**63 - 1


@dataclass(frozen=True)
class Finding:
    """A dataset with the exact optimum `ratio`, which floats had put at `estimate`."""

    ratio: Value
    estimate: float
    instance: Path
    certificate: Path


@dataclass(frozen=True)
class SearchResult:
    """What a search has found.

    `best` is the larger exact ratio of `block` and `coupled`, and `certificate` proves it of `instance`. If
    it does not exceed the bound, that is evidence and no proof. The same seed and `tasks` repeat it.
    `skipped` counts the configurations that are proved to stay within the bound, and so were not tried.
    """

    best: Value
    bound: Value
    exceeds: bool
    instance: Path
    certificate: Path
    block: Finding | None
    coupled: Finding | None
    configurations: int
    tasks: int
    seconds: float
    journal: Path
    skipped: int
    notices: tuple[str, ...]


def search(
    dim: int,
    budget: int,
    *,
    seconds: float | None = None,
    tasks: int | None = None,
    seed: int = 0,
    bound: Any = None,
    rays: Any = None,
    out: PathName = "build/search",
    workers: int | None = None,
    scheduler: str | None = None,
    key: PathName | None = None,
    progress: Callable[[Progress], None] | None = None,
    notify: Callable[[str], None] | None = None,
) -> SearchResult:
    """Look for a dataset of rank `dim` whose optimum at `budget` exceeds `bound`, by default 1 + Gamma.

    It stops after `seconds` or `tasks`, whichever comes first, or with neither after a minute. Both count
    what the journal in `out` already holds, so the same call resumes. `rays` is a table to use, a ray a row.
    Tasks run on `workers` local processes, by default one a core, or on the Dask cluster at `scheduler`.
    `notify` gets each of the result's `notices` before the work starts.
    """
    dim, budget = _cell(dim, budget)
    tasks, workers, seconds = _effort(tasks, workers, seconds)
    with located("the bound"):
        target = 1 + gamma(dim, budget - dim) if bound is None else to_scalar(bound)
        public_bound = to_public(target)
    given = None if rays is None else checked_rays(_rows(rays), dim, budget)
    proved = standing(dim, budget).status == "proved"
    hopeless = hopeless_ranks(dim, budget, target, upper_bound) if dim < budget else ()
    # A proved cell is searched in full, since it serves to calibrate the search.
    wanted = Settings(dim, budget, _seed(seed), given, METHOD, None if given or proved else hopeless)
    path, settings = journal_for(path_of("out", out), wanted, hopeless)
    check_pool(workers, scheduler)
    signer = load_key(None if key is None else path_of("key", key))

    notices = _notices(dim, budget, path, proved=proved, has_other_settings=settings != wanted)
    if notify:
        for text in notices:
            notify(text)

    with open_journal(path, settings, tasks) as journal:
        with closing(open_pool(workers, scheduler, tasks)) as pool:
            survey(journal, pool, seconds, progress or (lambda _: None))
        found = {kind: certify(journal, kind, target, signer) for kind in KINDS if kind in journal.peaks}
    best = max(found.values(), key=lambda peak: peak.ratio)
    return SearchResult(
        best=public(best.ratio),
        bound=public_bound,
        exceeds=best.ratio > target,
        instance=best.instance,
        certificate=best.certificate,
        block=_finding(found.get("block")),
        coupled=_finding(found.get("coupled")),
        configurations=journal.configurations,
        tasks=len(journal.done),
        seconds=journal.seconds,
        journal=journal.path,
        skipped=journal.skipped,
        notices=tuple(notices),
    )


def _effort(
    tasks: int | None, workers: int | None, seconds: float | None
) -> tuple[int | None, int | None, float | None]:
    """Check the three options, and give a search with no limit the default time."""
    tasks = None if tasks is None else integer("tasks", tasks, 1)
    workers = None if workers is None else integer("workers", workers, 1)
    seconds = DEFAULT_SECONDS if seconds is None and tasks is None else duration(seconds)
    return tasks, workers, seconds


def _notices(dim: int, budget: int, path: Path, *, proved: bool, has_other_settings: bool) -> list[str]:
    notices = []
    if proved:
        notices.append(f"{standing_of(dim, budget)} No dataset exceeds that, so this search only calibrates.")
    if has_other_settings:
        notices.append(
            f"The tasks of {path} skip other configurations than a new search would. It goes on with them. "
            f"For a new search, give another {option('seed')} or {option('out')}"
        )
    return notices


def standing_of(dim: int, budget: int) -> str:
    known = standing(dim, budget)
    return f"F({dim},{budget}) = {readable(public(known.value))} is {known.status}: {known.source}."


def read_rays(path: Path, dim: int | None, budget: int, notify: Callable[[str], None]) -> Rays:
    """The rows of a table, or the nonzero gradients of an instance file, if they are worth a search."""
    if path.suffix.lower() == ".toml":
        vectors = tuple(gradient for gradient in load_dataset(path).gradients if any(gradient))
    else:
        try:
            table = read_vectors(path)
        except InputError as error:
            if not path.is_file():
                raise
            # The reader may suggest options of the commands that take a dataset.
            advice = f"{option('rays')} has no table option: save plain CSV in UTF-8, a ray a line."
            raise type(error)(f"{error}\n{advice}") from None
        vectors = table.rows
        for text in table.notices:
            notify(f"{path}: {text}")
    with located(str(path)):
        if not vectors:
            raise InputError("every gradient is zero, so there are no rays")
        return checked_rays(vectors, *_cell(len(vectors[0]) if dim is None else dim, budget))


def _cell(dim: Any, budget: Any) -> tuple[int, int]:
    cell = integer("dim", dim, 1), integer("budget", budget, 1)
    check_cell(*cell)
    return cell


def _seed(seed: Any) -> int:
    """Check a seed. A seed may be larger than any count."""
    if not isinstance(seed, Integral) or seed <= 0:
        return integer("seed", seed, 0)
    if int(seed) > MAX_SEED:
        raise LimitError(f"the seed is past the limit of {MAX_SEED}")
    return int(seed)


def duration(seconds: Any) -> float | None:
    if seconds is None:
        return None
    if not isinstance(seconds, Real) or not 0 < float(seconds) < math.inf:
        raise wrong("seconds", "a positive number of seconds", seconds)
    return float(seconds)


def _rows(table: Any) -> Matrix:
    """A list of rows, or a numpy or pandas table. It is read as a dataset, whose last column is a label."""
    with located("the rays"):
        data = from_arrays(table, intercept=True).data
    return tuple((*x[1:], y) for x, y in zip(data.features, data.labels, strict=True))


def _finding(peak: CertifiedPeak | None) -> Finding | None:
    if peak is None:
        return None
    return Finding(public(peak.ratio), peak.estimate, peak.instance, peak.certificate)
