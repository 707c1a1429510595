import random

import numpy as np
import pytest
from flint import fmpq

from riskratio.generators.realization import dependences, realized, shifted
from riskratio.hunt.configurations import draw_rays
from riskratio.hunt.evolution import polished
from riskratio.hunt.landscape import Landscape
from riskratio.hunt.records import Peak
from riskratio.hunt.rounding import LOSS, rounded
from riskratio.optima.optimum import optimum

BLOCKS = ((1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, 0, 1), (0, -1, -1))


def peak_at(landscape, masses, flows):
    ratio = landscape.ratios(np.array([masses]), np.array([flows]))[0]
    return Peak(float(ratio), landscape.rays, masses, flows)


def test_a_peak_near_the_extremal_masses_is_rounded_to_them():
    landscape = Landscape(BLOCKS, 4)
    data = rounded(peak_at(landscape, (2.10001, 2.1, 0.7, 0.699998, 0.7), (0.3, 17.0)), 4, 5 / 3)
    assert data.residuals == (3, 3, 1, 1, 1)
    assert optimum(data, 4).ratio == fmpq(5, 3)


@pytest.mark.parametrize("margin", [1e-2, 1e-5, 1e-8])
def test_rounding_does_not_lose_a_narrow_excess(margin):
    landscape = Landscape(BLOCKS, 4)
    peak = peak_at(landscape, (2.718281, 3.141592, 1.414213, 1.732050, 0.577215), (1.0, 1.0))
    ratio = float(optimum(rounded(peak, 4, peak.ratio - margin), 4, full_rank=True).ratio)
    assert ratio > peak.ratio - min(margin, LOSS)


@pytest.mark.parametrize("cell", [(2, 2), (2, 3), (3, 4), (4, 5), (5, 7)])
def test_after_the_shift_no_selection_of_lower_rank_helps(cell):
    rng, helped = random.Random(1), 0
    for _ in range(6):
        rays = draw_rays(*cell, rng)
        masses, flows = ([rng.randint(1, 99) for _ in each] for each in (rays, dependences(rays)))
        data = realized(rays, masses, flows)
        full = optimum(data, cell[1], full_rank=True).ratio
        helped += optimum(data, cell[1]).ratio < full
        assert optimum(shifted(data), cell[1]).ratio == full
    assert helped


def test_the_shift_avoids_a_hyperplane_through_its_first_direction():
    rays = ((1, 2), (-1, -2), (1, 3), (-1, -3))
    data = shifted(realized(rays, [1, 1, 1, 1], [1, 1]))
    assert data.minimizer[1] == 4 * data.minimizer[0]
    assert optimum(data, 3).ratio == fmpq(3, 2)


def test_polishing_climbs_and_never_falls():
    landscape = Landscape(BLOCKS, 4)
    near = peak_at(landscape, (3.2, 2.9, 1.0, 1.1, 0.9), (1.0, 1.0))
    top = peak_at(landscape, (3.0, 3.0, 1.0, 1.0, 1.0), (1.0, 1.0))
    assert near.ratio < 1.65 < 1.6666 < polished(near, landscape).ratio
    assert polished(top, landscape) == top
