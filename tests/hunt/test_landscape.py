"""The floating-point ratio and the matroid under it, against exact arithmetic."""

import random

import numpy as np
import pytest

from riskratio.exact.linalg.matrices import rank
from riskratio.generators.realization import realized
from riskratio.geometry.flats import rows_of
from riskratio.hunt import landscape as module
from riskratio.hunt.configurations import draw_rays
from riskratio.hunt.landscape import Landscape
from riskratio.hunt.matroid import as_vectors, kind_of, matroid_of
from riskratio.optima.optimum import optimum

PAIR_AND_TRIANGLE = ((1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, 0, 1), (0, -1, -1))
FIVE_POINTS = ((1, 0, 0), (-1, 1, 0), (-1, -1, 0), (-1, 0, 1), (-1, 0, -1))


@pytest.mark.parametrize(
    "cell", [(1, 1), (2, 2), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6), (5, 7), (5, 8), (6, 8)]
)
def test_floats_give_the_exact_full_rank_optimum(cell):
    rng = random.Random(str(cell))
    for _ in range(5):
        landscape = Landscape(draw_rays(*cell, rng), cell[1])
        masses = [[rng.randint(1, 99) for _ in landscape.rays] for _ in range(3)]
        flows = [[rng.randint(1, 99) for _ in landscape.circuits] for _ in range(3)]
        exact = [
            float(optimum(realized(landscape.rays, *point), cell[1], full_rank=True).ratio)
            for point in zip(masses, flows, strict=True)
        ]
        for _cache in ("cold", "warm"):
            ratios = landscape.ratios(np.array(masses, float), np.array(flows, float))
            assert ratios == pytest.approx(exact, abs=1e-9)


def test_small_batches_and_a_crowded_cache_change_nothing(monkeypatch):
    rays = (*FIVE_POINTS, (2, 1, 0), (2, -1, 0))
    roomy = Landscape(rays, 4)
    rng = np.random.default_rng(0)
    point = rng.lognormal(size=(40, len(rays))), rng.lognormal(size=(40, len(roomy.circuits)))
    expected = roomy.ratios(*point)
    for name, value in ("_CACHE_SLOTS", 3), ("_BATCH_ENTRIES", 1000), ("_TEST_ENTRIES", 100):
        monkeypatch.setattr(module, name, value)
    assert Landscape(rays, 4).ratios(*point) == pytest.approx(expected, abs=1e-12)


def test_ranks():
    matroid, vectors = matroid_of(FIVE_POINTS), as_vectors(FIVE_POINTS)
    assert matroid.ranks.tolist() == [rank([vectors[i] for i in rows_of(mask)]) for mask in range(32)]


@pytest.mark.parametrize(
    ("rays", "kind"),
    [
        (PAIR_AND_TRIANGLE, "block"),
        ((*PAIR_AND_TRIANGLE, (0, 1, 1), (1, 0, 0)), "block"),
        (((1, 1), (-1, -1), (1, 2), (-1, -2)), "block"),
        (FIVE_POINTS, "coupled"),
        ((*FIVE_POINTS, (0, 1, 0)), "coupled"),
    ],
)
def test_kinds(rays, kind):
    assert kind_of(rays) == kind
