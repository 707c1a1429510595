"""From rays to a dataset that has them as its gradients.

A flow on each positive circuit gives weights l_i that balance the rays a_i. With masses s_i, the rows
x_i = a_i l_i / s_i, y_i = 1 then have w* = 0 and the energies s_i. Every dataset with these rays and no
fitted or featureless row is one of them, up to a shift and the scale of its rows.
"""

import itertools
from collections.abc import Sequence
from functools import lru_cache
from typing import TypeAlias

from flint import fmpq

from riskratio.exact.linalg.matrices import Entries, add, apply, as_vector, combine, dot, kernel, scale
from riskratio.exact.linalg.rays import line, ray
from riskratio.exact.numbers.scalars import ONE, Vector
from riskratio.geometry.circuits import circuit_coefficients, positive_circuits
from riskratio.regression.dataset import ExactDataset

Rays: TypeAlias = tuple[tuple[int, ...], ...]


@lru_cache(maxsize=1 << 12)
def dependences(rays: Rays) -> list[tuple[int, ...]]:
    """For each positive circuit, the least integer weights on it that balance the rays."""
    found = []
    for circuit in positive_circuits(rays):
        weights = dict(zip(circuit, ray(circuit_coefficients([rays[i] for i in circuit])), strict=True))
        found.append(tuple(weights.get(i, 0) for i in range(len(rays))))
    return found


def supports(rays: Rays) -> list[frozenset[int]]:
    """The rows of each positive circuit, in the order of `dependences`."""
    return [frozenset(i for i, weight in enumerate(weights) if weight) for weights in dependences(rays)]


def gradient_rays(data: ExactDataset) -> Rays:
    return tuple(map(ray, data.gradients))


def realized(rays: Rays, masses: Entries, flows: Entries) -> ExactDataset:
    """A ray on no positive circuit gives a featureless row."""
    circuits = dependences(rays)
    weights = combine(as_vector(flows), circuits) if circuits else as_vector([0] * len(rays))
    features = [scale(w / s, as_vector(a)) for a, w, s in zip(rays, weights, masses, strict=True)]
    return ExactDataset(features, [ONE] * len(rays), None if len(set(masses)) == 1 else as_vector(masses))


def rescaled(data: ExactDataset, factors: Entries) -> ExactDataset:
    """Each row times its factor, against its mass. The fit and every optimum stay the same."""
    masses = [mass / t**2 for mass, t in zip(data.masses or [ONE] * data.size, factors, strict=True)]
    features = [scale(t, x) for t, x in zip(as_vector(factors), data.features, strict=True)]
    labels = [t * y for t, y in zip(factors, data.labels, strict=True)]
    return ExactDataset(features, labels, None if len(set(masses)) == 1 else masses)


def with_shift(data: ExactDataset, shift: Vector) -> ExactDataset:
    """The same residuals around w* + shift. No ratio of full rank changes."""
    return ExactDataset(data.features, add(data.labels, apply(data.features, shift)), data.masses)


def shifted(data: ExactDataset) -> ExactDataset:
    """Move w* from 0 to so far from every hyperplane of the features that no rank-deficient selection helps.

    Such a selection's output lies in one of them, and then has a ratio above d + 1. Some d rows of full
    rank do at least as well as that.
    """
    normals = _normals(data)
    direction = _off(normals, data.dim)
    nearest = min(dot(u, direction) ** 2 / dot(u, apply(data.inverse_moment, u)) for u in normals)
    length = next(10**k for k in itertools.count() if 100**k * nearest > data.dim * data.loss)
    return with_shift(data, scale(fmpq(length), direction))


def _normals(data: ExactDataset) -> list[Vector]:
    """One for each hyperplane that the features span."""
    lines = [as_vector(each) for each in {line(x)[1] for x in data.features}]
    kernels = (kernel(subset, data.dim) for subset in itertools.combinations(lines, data.dim - 1))
    return list({found[0] for found in kernels if len(found) == 1})


def _off(normals: Sequence[Vector], dim: int) -> Vector:
    """A point of the moment curve on none of the hyperplanes. Each meets the curve under `dim` times."""
    points = (as_vector(t**k for k in range(dim)) for t in itertools.count(2))
    return next(point for point in points if all(dot(u, point) for u in normals))
