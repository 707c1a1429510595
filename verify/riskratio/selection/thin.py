"""Gradients whose positive circuits are all pairs and triangles form a graph (see `two_thirds.py`).

To know that there is no longer circuit is not needed. The graph is built from the circuits met so far, and
each step that fails does so on a dozen rays at most, which then hold a long circuit.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NoReturn

from riskratio.exact.linalg.matrices import as_vector, echelon, kernel, transpose
from riskratio.exact.linalg.rays import Ray, ray
from riskratio.exact.numbers.scalars import ONE, Rows, Scalar, Vector
from riskratio.geometry.circuits import circuit_coefficients, circuits_of_rays
from riskratio.geometry.flats import rows_in_span
from riskratio.selection.decomposition import Combination, add_multiple_to, decompose, peel
from riskratio.selection.system import failed, require


class LongCircuitFound(Exception):
    """A positive circuit of rank 3 or more."""

    def __init__(self, rows: Iterable[int]) -> None:
        self.rows = tuple(rows)


@dataclass(frozen=True, eq=False)
class Edge:
    """One or two vertices, which span the same flat as the circuit. It bears a share of some flows."""

    ends: Rows
    circuit: Rows
    load: list[tuple[Scalar, Combination]] = field(default_factory=list)


@dataclass(frozen=True)
class Graph:
    """The graph of a thin family of rays.

    The vertices are a basis, and `parts` are flows on circuits that sum to the whole flow. Modulo the
    circuits of some edges, a part's rank is at most the number of uncovered ends of the edges that bear it,
    each counted by its share.
    """

    edges: list[Edge]
    parts: list[Combination]
    has_grid: bool


def graph_of(rays: Mapping[int, Ray], flow: Combination, dim: int) -> Graph:
    """The graph of distinct rays that span `dim` dimensions under a flow on all. Or `LongCircuitFound`."""
    met = _Planes(rays)
    parts = met.meet(flow)
    while True:
        graph = met.graph(flow, parts)
        vertices = sorted({i for edge in graph.edges for i in edge.ends})
        if len(vertices) == dim:
            return graph
        # The circuits in known planes sum to no dependence of the vertices, so this flow holds another.
        found = kernel(transpose([met.vectors[i] for i in vertices]), len(vertices))[0]
        dependence = {i: c for i, c in zip(vertices, found, strict=True) if c}
        shifted, known = dict(flow), len(met.planes)
        add_multiple_to(shifted, min(flow[i] / abs(c) for i, c in dependence.items()), dependence)
        met.meet(shifted)
        require(len(met.planes) > known, "dependent vertices show a long circuit or a new plane")


class _Planes:
    """The planes met so far, each under one of its triangles."""

    def __init__(self, rays: Mapping[int, Ray]) -> None:
        self.rays = rays
        self.vectors = {i: as_vector(r) for i, r in rays.items()}
        self.planes: list[Rows] = []
        self._through: dict[int, list[Rows]] = {i: [] for i in rays}
        # In a basis of the rays most coordinates are 0, which shows at once that a ray is outside a flat.
        self._sparse = _in_own_basis(self.vectors)
        self._supports = {i: {j for j, c in enumerate(r) if c} for i, r in self._sparse.items()}

    def meet(self, flow: Combination) -> list[Combination]:
        """Decompose the flow, and note the planes of its triangles."""
        parts = []
        for part in decompose(self.vectors, flow):
            if len(part) > 3:
                raise LongCircuitFound(part)
            parts.append(part)
        for part in parts:
            if len(part) == 3 and self._plane_of(part) is None:
                self.planes.append(tuple(part))
                for i in self._flat(tuple(part)):
                    self._through[i].append(tuple(part))
        return parts

    def graph(self, flow: Combination, parts: list[Combination]) -> Graph:
        shared = self._shared_rays()
        edges: list[Edge] = []
        grid_parts: list[Combination] = []
        in_grids: set[int] = set()
        for triangle in self.planes:
            if shared.issuperset(triangle) and in_grids.isdisjoint(triangle):
                triangles = self._grid_around(triangle)
                in_grids.update(*triangles)
                more_edges, more_parts = self._split_grid(triangles, flow)
                edges += more_edges
                grid_parts += more_parts
        by_circuit = {
            triangle: Edge(tuple(sorted(triangle, key=lambda i: i not in shared)[:2]), triangle)
            for triangle in self.planes
            if in_grids.isdisjoint(triangle)
        }
        parts = [part for part in parts if in_grids.isdisjoint(part)]
        for part in parts:
            circuit = self._plane_of(part) or tuple(sorted(part))
            by_circuit.setdefault(circuit, Edge(circuit[:1], circuit)).load.append((ONE, part))
        return Graph([*edges, *by_circuit.values()], [*grid_parts, *parts], bool(in_grids))

    def _plane_of(self, rows: Iterable[int]) -> Rows | None:
        first, *rest = sorted(rows, key=lambda i: len(self._through[i]))
        return next((t for t in self._through[first] if all(t in self._through[i] for i in rest)), None)

    def _flat(self, rows: Rows) -> list[int]:
        support = set().union(*(self._supports[i] for i in rows))
        near = [i for i in self.rays if self._supports[i] <= support]
        cut = {i: tuple([self._sparse[i][j] for j in support]) for i in near}
        return [near[j] for j in rows_in_span(list(cut.values()), [cut[i] for i in rows])]

    def _shared_rays(self) -> set[int]:
        """Where planes meet, one ray is a member of the triangles of them all."""
        shared = set()
        for planes in self._through.values():
            for other in planes[1:]:
                if not (common := set(planes[0]) & set(other)):
                    self._refute({*planes[0], *other}, "planes that meet share a ray of their triangles")
                shared |= common
        return shared

    def _grid_around(self, triangle: Rows) -> list[Rows]:
        """The six triangles of the grid in which a triangle of shared rays lies. No other ray touches it."""
        rows = {j for i in triangle for j in next(t for t in self._through[i] if t != triangle)}
        triangles = self._short_circuits(rows)
        require((len(rows), len(triangles)) == (9, 6), "a triangle of three shared rays lies in a grid")
        for i in set(self._flat(tuple(rows))) - rows:
            self._refute({*rows, i}, "the span of a grid holds no other ray")
        for other in (t for i in rows for t in self._through[i] if not rows.issuperset(t)):
            self._refute({*rows, *other}, "a triangle that touches a grid lies in it")
        return triangles

    def _split_grid(self, triangles: list[Rows], flow: Combination) -> tuple[list[Edge], list[Combination]]:
        """Three disjoint triangles take all the flow that they can, which leaves none on a fourth."""
        left = {i: flow[i] for triangle in triangles for i in triangle}

        def taken(triangle: Rows) -> Combination:
            coefficients = circuit_coefficients([self.vectors[i] for i in triangle])
            return peel(left, dict(zip(triangle, coefficients, strict=True)))

        letters = [t for t in triangles if len(set(t) & set(triangles[0])) == 1]
        indices = [taken(t) for t in triangles if t not in letters]
        _, *heavier = sorted(((taken(t), t) for t in letters), key=lambda letter: len(letter[0]))
        halves = [(ONE / 2, part) for part in indices]
        edges = [Edge(t[:2], t, [(ONE, part), *halves]) for part, t in heavier]
        return edges, [part for part in (*indices, *(part for part, _ in heavier)) if part]

    def _short_circuits(self, rows: set[int]) -> list[Rows]:
        order = sorted(rows)
        circuits = [tuple(order[j] for j in c) for c in circuits_of_rays([self.rays[i] for i in order])]
        if len(longest := max(circuits, key=len)) > 3:
            raise LongCircuitFound(longest)
        return circuits

    def _refute(self, rows: set[int], claim: str) -> NoReturn:
        """The claim fails on these rays, so they hold a long circuit."""
        self._short_circuits(rows)
        raise failed(claim)


def _in_own_basis(vectors: Mapping[int, Vector]) -> dict[int, Ray]:
    columns = transpose(echelon(transpose(list(vectors.values())))[0])
    return dict(zip(vectors, map(ray, columns), strict=True))
