"""From a peak in floats to a dataset of small integers, on which only full-rank selections count."""

from collections.abc import Callable

import numpy as np

from riskratio.generators.realization import realized, rescaled, shifted
from riskratio.hunt.landscape import Floats, Landscape
from riskratio.hunt.records import Peak
from riskratio.regression.dataset import ExactDataset

# What rounding may cost the ratio, and what floats cannot tell from nothing.
LOSS = 1e-4
_NOISE = 1e-9
# The largest integer of a rounding. The small ones are all tried, since the extremal masses are among them.
_HEIGHTS = np.concatenate([np.arange(1, 100), np.geomspace(100, 1e10, 200).round()])


def rounded(peak: Peak, budget: int, bound: float) -> ExactDataset:
    """The peak with the smallest integer masses and flows that keep its ratio, and its side of the bound."""
    landscape = Landscape(peak.rays, budget)
    masses, flows = np.array(peak.masses), np.array(peak.flows)
    top = float(landscape.ratios(masses[None], flows[None])[0])
    loss = min(LOSS, (top - bound) / 2) if top > bound + _NOISE else LOSS
    masses = _integers(masses, lambda m: landscape.ratios(m, np.tile(flows, (len(m), 1))), top - loss / 2)
    flows = _integers(flows, lambda f: landscape.ratios(np.tile(masses, (len(f), 1)), f), top - loss)
    energies = list(map(int, masses))
    # Times its mass, each row is one of integers.
    return shifted(rescaled(realized(peak.rays, energies, list(map(int, flows))), energies))


def _integers(values: Floats, ratios: Callable[[Floats], Floats], floor: float) -> Floats:
    """The first rounding whose ratio reaches the floor, or else the best. Only proportions matter."""
    roundings = np.maximum(1, np.outer(_HEIGHTS, values / values.max()).round())
    chosen: Floats = roundings[np.minimum(ratios(roundings), floor).argmax()]
    return chosen
