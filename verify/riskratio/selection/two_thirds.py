"""Budgets d + k with k >= d/3, where the excess is at most 1 - k/d of the energy.

This runs the proof of the upper bound (docs/proofs.md), in polynomial time:

1. Anchor the fitted rows.
2. Split the sum of the gradients into positive circuits. Keep any of rank 3 or more, and start again in the
   quotient by it.
3. Otherwise the pairs and triangles form a graph on d vertices, in which a grid of nine rays is two edges.
   Circuits are never all listed: if building the graph fails, it fails on a dozen rays, and these hold a
   long circuit for step 2.
4. Keep the circuits of the k edges that cover the most weight, which a matching of greatest weight finds.
5. In the quotient by them, walk from the best fit until the rows that are fitted form a basis.
"""

from collections.abc import Iterable, Iterator, Sequence

from riskratio.exact.linalg.matrices import (
    Table,
    apply,
    as_vector,
    combine,
    dot,
    identity,
    is_zero,
    kernel,
    nonzero_position,
    product,
    scale,
    transpose,
)
from riskratio.exact.numbers.scalars import ONE, ZERO, Rows, Scalar, Vector, total
from riskratio.geometry.circuits import circuit_coefficients
from riskratio.geometry.spanning import earliest_basis
from riskratio.selection.completion import certify
from riskratio.selection.decomposition import Combination, decompose
from riskratio.selection.edge_cover import heaviest_cover
from riskratio.selection.system import Plan, System, fitted, require
from riskratio.selection.thin import Graph, LongCircuitFound, graph_of

# From this many entries on, it pays to let floats guess a long circuit.
_WORTH_A_GUESS = 500


def two_thirds(system: System, budget: int) -> Plan:
    """Spend rows on fitted rows and on circuits of rank 3 or more. What is left without them is a graph."""
    spare = budget - system.dim
    require(3 * spare >= system.dim, "the budget is at least 4/3 of the dimension")
    if not system.anchors:
        return _unfitted(system, spare)
    if spare >= system.dim:
        # Ratio 1 leaves no slack for heavy anchors, so here the fitted rows come last.
        inner = _unfitted(system.block(tuple(system.gradients)), spare) if system.gradients else None
        return certify(system, list(inner.residuals) if inner else [], "thirds-fitted")
    anchors = [system.anchors[j] for j in earliest_basis([system.features[i] for i in system.anchors])]
    return _unfitted(system.modulo(anchors), spare).after("anchor", fitted(anchors))


def _unfitted(system: System, spare: int) -> Plan:
    kept: dict[int, Scalar] = {}
    while system.dim:
        require(3 * spare >= system.dim, "each reduction keeps a third of the dimension spare")
        try:
            _guess_long_circuit(system)
            plan = _on_graph(system, spare)
            break
        except LongCircuitFound as found:
            kept |= system.kept(found.rows)
            system, spare = system.modulo(found.rows), spare - 1
    else:
        plan = Plan("thirds-span", {})
    return plan.after("long-circuit", kept) if kept else plan


def _guess_long_circuit(system: System) -> None:
    """Raise `LongCircuitFound` if a guess finds one.

    On many rays in general position this saves the elimination, whose numbers grow long.
    """
    if len(system.distinct) * system.dim < _WORTH_A_GUESS:
        return
    from riskratio.selection.guesses import guess_cone

    start, *others = system.distinct
    chosen, _ = guess_cone(system.rays(others), scale(-ONE, system.rays([start])[0]))
    rows = [start, *(others[j] for j in chosen)]
    dependences = kernel(transpose(system.rays(rows)), len(rows))
    if len(rows) > 3 and len(dependences) == 1 and min(dependences[0]) > 0:
        raise LongCircuitFound(rows)


class _Walls:
    """One row for each ray of gradients: the first that a point fits, as it moves along the ray from 0.

    That row is fitted where <u, ray> = 1/steepness. If it takes over the flow of its ray, the energy does not
    grow and no excess falls, so the bounds may be proved on these rows alone.
    """

    def __init__(self, system: System) -> None:
        groups: dict[object, dict[int, Scalar]] = {}
        for i, ray in system.gradients.items():
            j = nonzero_position(ray) or 0
            groups.setdefault(ray, {})[i] = system.features[i][j] / (system.residuals[i] * ray[j])
        self.flow: Combination = {}
        self.steepness: dict[int, Scalar] = {}
        for slopes in groups.values():
            row = max(slopes, key=slopes.__getitem__)
            self.steepness[row] = slopes[row]
            self.flow[row] = total(system.energy([i]) * slope for i, slope in slopes.items())
        self.rays = {i: system.gradients[i] for i in self.flow}

    def mass(self, part: Combination) -> Scalar:
        return total(c / self.steepness[i] for i, c in part.items())

    def modulo(self, rows: Iterable[int], normals: Table) -> dict[int, Vector]:
        """The nonzero images of the rays of these rows, in the quotient whose coordinates are the normals."""
        rows = list(rows)
        images = product([as_vector(self.rays[i]) for i in rows], transpose(normals)) if normals else ()
        return {i: image for i, image in zip(rows, images, strict=False) if not is_zero(image)}


def _on_graph(system: System, spare: int) -> Plan:
    walls = _Walls(system)
    graph = graph_of(walls.rays, walls.flow, system.dim)
    bound = max(0, system.dim - spare) * system.total_energy / system.dim
    kept: list[int] = []
    normals: Table = identity(system.dim)
    for circuit in _heaviest_circuits(graph, walls, spare, bound):
        # Modulo the earlier ones, a circuit stays a triangle, holds a pair, or vanishes.
        system.tick()
        kept += next(_split(circuit, walls.modulo(circuit, normals)), ())
        normals = kernel([as_vector(walls.rays[i]) for i in kept], system.dim)
    basis = _interpolate(system, walls, graph.parts, normals)
    plan = Plan("thirds-grid" if graph.has_grid else "thirds-graph", system.kept(kept) | fitted(basis))
    require(system.excess(system.shift(plan.residuals)) <= bound, "the uncovered vertices bound the excess")
    return plan


def _heaviest_circuits(graph: Graph, walls: _Walls, count: int, bound: Scalar) -> Iterator[Combination]:
    weights: dict[int, Scalar] = {}
    for edge in graph.edges:
        mass = total(share * walls.mass(part) for share, part in edge.load)
        for vertex in edge.ends:
            weights[vertex] = weights.get(vertex, ZERO) + mass
    for j in heaviest_cover([edge.ends for edge in graph.edges], weights, count, bound):
        rows = graph.edges[j].circuit
        yield dict(zip(rows, circuit_coefficients([walls.rays[i] for i in rows]), strict=True))


def _split(part: Combination, images: dict[int, Vector]) -> Iterator[Combination]:
    """A flow as circuits of a quotient."""
    return decompose(images, {i: c for i, c in part.items() if i in images})


def _interpolate(system: System, walls: _Walls, parts: Sequence[Combination], normals: Table) -> Rows:
    """A basis of the quotient, whose excess is at most the sum over its circuits of mass times rank.

    Between the walls, the excess is at most that sum less <pull, u>. So walk from 0, never against the pull
    and never off a wall once met, until the walls met are a basis.
    """
    images = walls.modulo(walls.rays, normals)
    loads = dict.fromkeys(images, ZERO)
    for circuit in (circuit for part in parts for circuit in _split(part, images)):
        for i in circuit:
            loads[i] += walls.mass(circuit) * walls.steepness[i]
    rows, vectors = list(images), list(images.values())
    pull = combine(list(loads.values()), vectors)
    gaps = [1 / walls.steepness[i] for i in rows]
    met: list[int] = []
    while len(met) < len(normals):
        system.tick()
        direction = kernel([images[i] for i in met], len(normals))[0]
        speeds = apply(vectors, scale(-ONE, direction) if dot(pull, direction) < 0 else direction)
        time, j = min((gap / v, j) for j, (gap, v) in enumerate(zip(gaps, speeds, strict=True)) if v > 0)
        gaps = [gap - time * v for gap, v in zip(gaps, speeds, strict=True)]
        met.append(rows[j])
    return tuple(met)
