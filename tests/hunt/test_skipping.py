"""Which configurations a search skips, and that journals keep their own tasks."""

import json
import random
import shutil
from fractions import Fraction
from pathlib import Path

import pytest
from flint import fmpq

from riskratio.api.searching import search
from riskratio.geometry.circuits import positive_circuits
from riskratio.hunt.cell import ceiling, hopeless_ranks, journal_for
from riskratio.hunt.configurations import draw_rays
from riskratio.hunt.evolution import Ascent
from riskratio.hunt.journal import open_journal, settings_in
from riskratio.hunt.landscape import Landscape
from riskratio.hunt.records import METHOD, Settings
from riskratio.hunt.tasks import _entrants
from riskratio.paper.cells import upper_bound

pytestmark = pytest.mark.slow

# Written by version 0.1.0: `riskratio search --dim 5 -n 6 --tasks 2`.
OLD_JOURNAL = Path(__file__).with_name("search-5-6-seed0.jsonl")


def settings_for(dim, budget, bound):
    return Settings(dim, budget, 0, None, METHOD, hopeless_ranks(dim, budget, bound, upper_bound))


def longest(rays):
    return max(map(len, positive_circuits(rays))) - 1


@pytest.mark.parametrize(
    ("dim", "budget", "bound", "ranks"),
    [
        (6, 7, fmpq(5, 2), (2, 5, 6)),
        (6, 7, fmpq(7, 3), (2, 5, 6)),
        (6, 7, fmpq(23, 10), (5, 6)),
        (7, 9, fmpq(9, 5), (4, 5, 6, 7)),
        (8, 10, fmpq(2), (2, 4, 5, 6, 7, 8)),
    ],
)
def test_the_ranks_that_cannot_exceed_a_bound(dim, budget, bound, ranks):
    assert [rank for rank in hopeless_ranks(dim, budget, bound, upper_bound) if rank > 1] == list(ranks)


@pytest.mark.parametrize("cell", [(4, 5), (5, 6), (5, 7)])
def test_no_ascent_passes_its_ceiling(cell):
    rng, shares = random.Random(0), []
    for seed in range(10):
        rays = draw_rays(*cell, rng)
        ascent = Ascent(Landscape(rays, cell[1]), seed)
        ascent.climb(4)
        shares.append(ascent.ratio / float(ceiling(*cell, longest(rays), upper_bound)))
    assert 0.9 < max(shares) < 1 + 1e-9


def test_only_coupled_configurations_are_skipped():
    entrants, skipped = _entrants(settings_for(6, 7, fmpq(5, 2)), random.Random(0))
    assert skipped and {longest(each.rays) for each in entrants["coupled"]} == {3, 4}
    entrants, _ = _entrants(settings_for(5, 6, fmpq(100)), random.Random(0))
    assert list(entrants) == ["block"]


@pytest.mark.parametrize(("dim", "rays"), [(3, None), (7, draw_rays(7, 8, random.Random(0)))])
def test_nothing_is_skipped_in_a_proved_cell_or_on_given_rays(tmp_path, dim, rays):
    rays = rays and [[str(x) for x in ray] for ray in rays]
    result = search(dim, dim + 1, rays=rays, bound=100, tasks=1, workers=1, out=tmp_path)
    assert settings_in(result.journal).skip is None


def test_a_proved_cell_gets_a_notice(tmp_path):
    heard = []
    result = search(1, 1, tasks=1, workers=1, out=tmp_path, notify=heard.append)
    assert heard == list(result.notices) and heard[0].startswith("F(1,1) = 2 is proved")


def test_a_bound_that_skips_less_gets_a_journal_of_its_own(tmp_path):
    names = []
    for bound in fmpq(5, 2), fmpq(2), fmpq(12, 5), fmpq(2):
        settings = settings_for(6, 7, bound)
        with open_journal(*journal_for(tmp_path, settings, settings.skip)) as journal:
            names.append(journal.path.stem)
    assert names == ["search-6-7-seed0", "search-6-7-seed0-skip-5-6"] * 2


def test_a_journal_that_skips_less_than_it_might_goes_on(tmp_path):
    first, later = settings_for(6, 7, fmpq(2)), settings_for(6, 7, fmpq(5, 2))
    with open_journal(*journal_for(tmp_path, first, first.skip)) as journal:
        path = journal.path
    assert first != later and journal_for(tmp_path, later, later.skip) == (path, first)


def test_a_journal_of_version_1_resumes_with_its_old_tasks(tmp_path):
    copy = Path(shutil.copy(OLD_JOURNAL, tmp_path))
    header, first, second = copy.read_bytes().splitlines(keepends=True)
    copy.write_bytes(header + first)
    result = search(5, 6, tasks=2, workers=1, out=tmp_path)
    assert (result.journal, result.skipped, result.best) == (copy, 0, Fraction(11, 5))
    *kept, again = copy.read_bytes().splitlines(keepends=True)
    assert kept == [header, first]
    # Floats may differ between processors, but the draws do not.
    assert configurations(again) == configurations(second)


def configurations(line):
    return json.loads(line)["outcome"]["configurations"]
