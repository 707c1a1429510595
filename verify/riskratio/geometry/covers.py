"""How the flats of the positive circuits cover the vectors, and how they overlap."""

from collections.abc import Mapping
from heapq import heappop, heappush
from itertools import combinations
from math import comb

from flint import fmpq

from riskratio.errors import LimitError
from riskratio.exact.linalg.matrices import Table, as_vector, is_zero, rank
from riskratio.exact.linalg.rays import ray
from riskratio.exact.numbers.scalars import INF, Extended
from riskratio.geometry.circuits import circuits_of_rays, positive_circuits
from riskratio.geometry.flats import Flats, mask_of, merge_rays

MAX_STEPS = 5_000_000


def circuit_flats(vectors: Table) -> dict[int, int]:
    """The distinct flats of the positive circuits: the mask of the vectors in each, and its dimension."""
    groups = merge_rays(vectors)
    firsts = [rows[0] for rows in groups.values()]
    flats = Flats([ray(v) for v in vectors])
    circuits = [tuple(firsts[i] for i in circuit) for circuit in circuits_of_rays(list(groups))]
    return {flat: flats.ranks[flat] for flat in flats.of_circuits(circuits)}


def incidence(vectors: Table) -> tuple[int, ...]:
    """For each vector, the number of distinct flats of positive circuits that hold it."""
    flats = circuit_flats(vectors)
    return tuple(sum(flat >> i & 1 for flat in flats) for i in range(len(vectors)))


def overlaps(vectors: Table) -> tuple[int, ...]:
    """The rank of the union of each two positive circuits that share a vector, in the order of the pairs."""
    circuits = [set(circuit) for circuit in positive_circuits(vectors)]
    _check_steps(comb(len(circuits), 2))
    rays = [as_vector(ray(v)) for v in vectors]
    return tuple(rank([rays[i] for i in a | b]) for a, b in combinations(circuits, 2) if a & b)


def cover(vectors: Table) -> tuple[Extended, Extended]:
    """The least number, and the least total dimension, of circuit flats that hold every nonzero vector.

    The two are minimised apart. Both are INF if some nonzero vector is in no such flat.
    """
    flats = circuit_flats(vectors)
    needed = mask_of(i for i, v in enumerate(vectors) if not is_zero(v))
    return _cheapest_cover(needed, dict.fromkeys(flats, 1)), _cheapest_cover(needed, flats)


def _cheapest_cover(needed: int, costs: Mapping[int, int]) -> Extended:
    """Dijkstra's search over what is left to cover. Each step covers the first vector left."""
    if any(needed >> i & 1 and not any(flat >> i & 1 for flat in costs) for i in range(needed.bit_length())):
        return INF
    queue, best, steps = [(0, needed)], {needed: 0}, 0
    while True:
        spent, left = heappop(queue)
        if not left:
            return fmpq(spent)
        steps += len(costs)
        _check_steps(steps)
        for flat, cost in costs.items():
            rest = left & ~flat
            if flat & left & -left and (rest not in best or spent + cost < best[rest]):
                best[rest] = spent + cost
                heappush(queue, (spent + cost, rest))


def _check_steps(steps: int) -> None:
    if steps > MAX_STEPS:
        raise LimitError(f"comparing the positive circuits takes more than {MAX_STEPS:,} steps, the limit")
