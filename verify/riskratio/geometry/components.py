"""How vectors split into independent groups."""

from riskratio.exact.linalg.matrices import Table, as_vector, inverse, product, rank
from riskratio.exact.numbers.scalars import Rows
from riskratio.geometry.circuits import positive_circuits
from riskratio.geometry.spanning import earliest_basis


def components(vectors: Table) -> list[Rows]:
    """The finest split into a direct sum, in the order of the first rows. The vectors must span their space.

    These are the components of their matroid. A zero vector is in none.

    >>> components([(1, 0, 0), (0, 1, 0), (2, 0, 0), (0, 0, 0), (0, 1, 1), (0, 0, 1)])
    [(0, 2), (1, 4, 5)]
    """
    rows = [as_vector(v) for v in vectors]
    basis = [rows[j] for j in earliest_basis(rows)]
    if not basis:
        return []
    supports = [frozenset(j for j, c in enumerate(x) if c) for x in product(rows, inverse(basis))]
    part_of = _linked(supports)
    groups: dict[frozenset[int], list[int]] = {}
    for i, support in enumerate(supports):
        if support:
            groups.setdefault(part_of[min(support)], []).append(i)
    return [tuple(group) for group in groups.values()]


def _linked(supports: list[frozenset[int]]) -> dict[int, frozenset[int]]:
    """For each coordinate, all those that a chain of overlapping supports links it to."""
    parts: list[frozenset[int]] = []
    for support in set(supports):
        joined = support.union(*(part for part in parts if part & support))
        parts = [joined, *(part for part in parts if not part & support)]
    return {j: part for part in parts for j in part}


def block_ranks(vectors: Table) -> tuple[int, ...] | None:
    """The ranks of the components, falling, if one positive circuit spans each, and otherwise None.

    That is the paper's circuit-block structure, since whitening makes independent groups orthogonal.
    """
    circuits = positive_circuits(vectors)
    ranks = []
    for rows in components(vectors):
        ranks.append(rank([as_vector(vectors[i]) for i in rows]))
        if not any(circuit[0] in rows and len(circuit) > ranks[-1] for circuit in circuits):
            return None
    return tuple(sorted(ranks, reverse=True))
