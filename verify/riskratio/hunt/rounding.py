"""From a peak in floats to a dataset of small integers, on which only full-rank selections count."""

import itertools
from collections.abc import Callable, Sequence

import numpy as np
from flint import fmpq

from riskratio.exact.linear import add, apply, as_vector, dot, kernel, scale
from riskratio.exact.scalars import Vector
from riskratio.hunt.landscape import Floats, Landscape
from riskratio.hunt.matroid import as_vectors, hyperplanes, matroid_of
from riskratio.hunt.rays import dependences
from riskratio.hunt.records import Peak, Rays
from riskratio.regression.dataset import Dataset

# What rounding may cost the ratio, and what floats cannot tell from nothing.
LOSS = 1e-4
_NOISE = 1e-9
# The largest integer of a rounding. The small ones are all tried, since the extremal masses are among them.
_HEIGHTS = np.concatenate([np.arange(1, 100), np.geomspace(100, 1e10, 200).round()])


def rounded(peak: Peak, budget: int, bound: float) -> Dataset:
    """The peak with the smallest integer masses and flows that keep its ratio, and its side of the bound."""
    landscape = Landscape(peak.rays, budget)
    masses, flows = np.array(peak.masses), np.array(peak.flows)
    top = float(landscape.ratios(masses[None], flows[None])[0])
    loss = min(LOSS, (top - bound) / 2) if top > bound + _NOISE else LOSS
    masses = _integers(masses, lambda m: landscape.ratios(m, np.tile(flows, (len(m), 1))), top - loss / 2)
    flows = _integers(flows, lambda f: landscape.ratios(np.tile(masses, (len(f), 1)), f), top - loss)
    return realized(peak.rays, list(map(int, masses)), list(map(int, flows)))


def _integers(values: Floats, ratios: Callable[[Floats], Floats], floor: float) -> Floats:
    """The first rounding whose ratio reaches the floor, or else the best. Only proportions matter."""
    roundings = np.maximum(1, np.outer(_HEIGHTS, values / values.max()).round())
    chosen: Floats = roundings[np.minimum(ratios(roundings), floor).argmax()]
    return chosen


def realized(rays: Rays, masses: Sequence[int], flows: Sequence[int]) -> Dataset:
    """The rows (l_i a_i; s_i) of mass 1/s_i, where the flows give the weights l_i that balance the rays a_i.

    The features sum to 0, so w* = 0, the gradients lie along the rays, and row i has the energy s_i.
    """
    columns = zip(*dependences(rays), strict=True)
    weights = [dot(as_vector(flows), as_vector(column)) for column in columns]
    features = list(map(scale, weights, as_vectors(rays)))
    return Dataset(features, as_vector(masses), [fmpq(1, mass) for mass in masses])


def shifted(data: Dataset, rays: Rays) -> Dataset:
    """Move w* from 0 to so far from every hyperplane of the rays that no rank-deficient selection helps.

    Such a selection's output lies in one of them, and then has a ratio above d + 1. Some d rows of full
    rank do at least as well as that, and a shift changes no ratio of full rank.
    """
    vectors = as_vectors(rays)
    normals = [kernel([vectors[i] for i in basis], data.dim)[0] for basis in hyperplanes(matroid_of(rays))]
    direction = _off(normals, data.dim)
    nearest = min(dot(u, direction) ** 2 / dot(u, apply(data.inverse_moment, u)) for u in normals)
    length = next(10**k for k in itertools.count() if 100**k * nearest > data.dim * data.loss)
    labels = add(data.labels, apply(data.features, scale(fmpq(length), direction)))
    return Dataset(data.features, labels, data.masses)


def _off(normals: Sequence[Vector], dim: int) -> Vector:
    """A point of the moment curve on none of the hyperplanes. Each meets the curve under `dim` times."""
    points = (as_vector(t**k for k in range(dim)) for t in itertools.count(2))
    return next(point for point in points if all(dot(u, point) for u in normals))
