"""Rays, quotients and flats of a list of vectors. A set of positions is often a bit mask."""

from collections.abc import Iterable, Sequence

from riskratio.exact.linalg.matrices import Table, nonzero_position
from riskratio.exact.linalg.rays import Ray, line, modulo, ray
from riskratio.exact.numbers.scalars import Rows


def mask_of(rows: Iterable[int]) -> int:
    return sum(1 << i for i in set(rows))


def rows_of(mask: int) -> Rows:
    return tuple(i for i in range(mask.bit_length()) if mask >> i & 1)


def merge_rays(vectors: Table) -> dict[Ray, list[int]]:
    """The positions of the nonzero vectors on each ray, in the order of first appearance."""
    groups: dict[Ray, list[int]] = {}
    for i, v in enumerate(vectors):
        r = ray(v)
        if nonzero_position(r) is not None:
            groups.setdefault(r, []).append(i)
    return groups


def quotient(rays: Sequence[Ray], generators: Iterable[Ray]) -> tuple[list[Ray], int]:
    """The rays modulo the span of the generators, which is cleared coordinate by coordinate, and its rank."""
    pending = list(generators)
    images, rank = list(rays), 0
    while pending:
        _, pivot = line(pending.pop())
        k = nonzero_position(pivot)
        if k is not None:
            pending = [ray(modulo(v, pivot, k)) for v in pending]
            images = [ray(modulo(v, pivot, k)) for v in images]
            rank += 1
    return images, rank


def rows_in_span(rays: Sequence[Ray], generators: Iterable[Ray]) -> Rows:
    """The positions of the rays in the span of the generators. Zero is in every span."""
    return tuple(i for i, v in enumerate(quotient(rays, generators)[0]) if nonzero_position(v) is None)


class Flats:
    """The flats of some rays, each found once. A flat is the mask of all the rays in it."""

    def __init__(self, rays: Sequence[Ray]) -> None:
        self.rays = rays
        self.ranks: dict[int, int] = {}
        self._closures: dict[int, int] = {}

    def closure(self, mask: int) -> int:
        if mask not in self._closures:
            images, rank = quotient(self.rays, [self.rays[i] for i in rows_of(mask)])
            flat = mask_of(i for i, v in enumerate(images) if nonzero_position(v) is None)
            self.ranks[flat] = rank
            self._closures[mask] = self._closures[flat] = flat
        return self._closures[mask]

    def of_circuits(self, circuits: Iterable[Rows]) -> dict[int, list[int]]:
        """The masks of the circuits, grouped by their flat."""
        groups: dict[int, list[int]] = {}
        # Flats through each ray, by rank: a circuit inside a known flat of its own rank spans that flat.
        known: dict[tuple[int, int], list[int]] = {}
        for circuit in circuits:
            mask, rank = mask_of(circuit), len(circuit) - 1
            near = min((known.get((i, rank), []) for i in circuit), key=len)
            flat = next((flat for flat in near if flat & mask == mask), None)
            if flat is None:
                flat = self.closure(mask)
                for i in rows_of(flat):
                    known.setdefault((i, rank), []).append(flat)
            groups.setdefault(flat, []).append(mask)
        return groups
