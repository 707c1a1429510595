"""Ray configurations: integer vectors that positively span, though no budget of them does."""

import itertools
import random

import numpy as np

from riskratio.errors import InputError, LimitError
from riskratio.exact.linalg.matrices import Table
from riskratio.exact.linalg.rays import ray
from riskratio.generators.realization import Rays
from riskratio.geometry.circuits import positive_circuits
from riskratio.geometry.spanning import smallest_spanning_set
from riskratio.hunt.matroid import as_vectors, feasible, matroid_of

MAX_DIM = 9
MAX_RAYS = 18
MAX_ENTRY = 10**6
MAX_CIRCUITS = 100

# An extra ray is one of these combinations of rays drawn before it.
_COMBINATIONS = ((-1, -1), (-1, -1), (1, 1), (1, 1), (1, -1), (-1,), (1,), (-1, -2), (-1, -1, -1), (1, 1, 1))
_MOST_EXTRAS = 3
_TRIES_AN_EXTRA = 4
# Each ray nearly doubles the work, so past this many a configuration gets one extra at most.
_CROWDED = 14


def checked_rays(vectors: Table, dim: int, budget: int) -> Rays:
    """A configuration from outside as shortest integer vectors, if there is anything to search on it."""
    if len(vectors) > MAX_RAYS:
        raise LimitError(f"there are {len(vectors)} rays, past the limit of {MAX_RAYS}")
    rays = tuple(ray(vector) for vector in vectors)
    for i, entries in enumerate(rays):
        if len(entries) != dim:
            raise InputError(f"ray {i} has {len(entries)} entries, but the dimension is {dim}")
        if not all(type(entry) is int for entry in entries):
            raise InputError(f"ray {i} is no multiple of a rational vector")
        if not any(entries):
            raise InputError(f"ray {i} is zero")
        if max(map(abs, entries)) > MAX_ENTRY:
            raise LimitError(f"ray {i}, scaled to integers, has an entry past the limit of {MAX_ENTRY}")
    count = len(positive_circuits(as_vectors(rays)))
    if count > MAX_CIRCUITS:
        raise LimitError(f"the rays have {count} positive circuits, past the limit of {MAX_CIRCUITS}")
    spanning = smallest_spanning_set(as_vectors(rays), dim) if rays else None
    if spanning is None:
        raise InputError("the rays do not positively span the space, so they are the gradients of no dataset")
    if len(spanning) <= budget:
        raise InputError(
            f"the {len(spanning)} rays {', '.join(map(str, spanning))} positively span, "
            f"so the ratio at n = {budget} is 1 whatever the masses"
        )
    return rays


def draw_rays(dim: int, budget: int, rng: random.Random) -> Rays:
    """A positive basis of glued circuits, and a few extra rays that leave it as hard to span."""
    rays = _glued_circuits(dim, budget, rng)
    while not _outlasts(rays, budget):
        rays = _glued_circuits(dim, budget, rng)
    for _ in range(min(rng.randint(0, _MOST_EXTRAS), max(1, _CROWDED - len(rays)), MAX_RAYS - len(rays))):
        for _ in range(_TRIES_AN_EXTRA):
            extra = _combination(rays, rng)
            if any(extra) and _outlasts((*rays, extra), budget):
                rays = (*rays, extra)
                break
    return rays


def core(rays: Rays) -> Rays:
    """The fewest of the rays that still positively span."""
    return tuple(rays[i] for i in smallest_spanning_set(as_vectors(rays), len(rays[0])) or ())


def _outlasts(rays: Rays, budget: int) -> bool:
    """Whether no budget of the rays positively spans: w* itself, with no anchors, is infeasible."""
    none = np.zeros(1, dtype=np.int64)
    return not feasible(matroid_of(rays), budget, none, none)[0]


def _glued_circuits(dim: int, budget: int, rng: random.Random) -> Rays:
    """Each circuit brings new axes, and a ray that balances them together with some earlier rays."""
    fewest = budget - dim + 1
    count = min(rng.randint(fewest, dim), rng.randint(fewest, dim))
    cuts = [0, *sorted(rng.sample(range(1, dim), count - 1)), dim]
    glue = rng.choice((0.0, 0.3, 0.7))
    rays: list[tuple[int, ...]] = []
    for start, stop in itertools.pairwise(cuts):
        axes = [tuple(int(i == axis) for i in range(dim)) for axis in range(start, stop)]
        shared = rng.sample(rays, rng.choice((1, 1, 2))) if rays and rng.random() < glue else []
        rays += [*axes, ray([-sum(entries) for entries in zip(*axes, *shared, strict=True)])]
    return tuple(rays)


def _combination(rays: Rays, rng: random.Random) -> tuple[int, ...]:
    factors = rng.choice([factors for factors in _COMBINATIONS if len(factors) <= len(rays)])
    terms = zip(factors, rng.sample(rays, len(factors)), strict=True)
    multiples = [[factor * entry for entry in vector] for factor, vector in terms]
    return ray([sum(entries) for entries in zip(*multiples, strict=True)])
