"""The method for 4d/3 rows and more: its parts against brute force, and the whole on graphs and grids."""

import random
from itertools import combinations

import pytest
from flint import fmpq

from examples import dataset, vector
from riskratio.exact.linalg.matrices import as_vector, combine, dot, identity, is_zero, product, rank
from riskratio.exact.linalg.rays import ray
from riskratio.exact.numbers.scalars import ONE, ZERO
from riskratio.exact.numbers.surds import sqrt
from riskratio.generators.graphs import grid
from riskratio.generators.rays import opposite
from riskratio.geometry.circuits import circuit_coefficients, positive_circuits
from riskratio.regression.constructions import block_shift, simplex_blocks
from riskratio.regression.dataset import ExactDataset
from riskratio.selection.decomposition import decompose
from riskratio.selection.edge_cover import heaviest_cover
from riskratio.selection.select import select
from riskratio.selection.thin import LongCircuitFound, graph_of


def units(d):
    return [ray(e) for e in identity(d)]


def nearly_thin(rng, d):
    """A graph, perhaps beside a grid, with triangles and pairs glued on wherever they fall."""
    free, rays = units(d), []
    if d >= 4 and rng.random() < 0.5:
        rays, free = list(grid(*free[:4])), free[4:]
    anywhere = rng.random() < 0.5
    for v in free:
        rays += [v, opposite(list({v, rng.choice(rays if anywhere and rays else free)}))]
    for _ in range(rng.choice([0, 0, 1, 2, 3])):
        ends = rng.sample(rays if anywhere or len(free) < 2 else free, rng.choice([1, 2, 2]))
        rays.append(opposite(ends, rng.choices([1, 1, 2], k=len(ends))))
    rays = list(dict.fromkeys(r for r in rays if any(r)))
    rng.shuffle(rays)
    return rays


def flow_on(rng, rays, circuits):
    """Positive on every ray. It is made of as few circuits as may be, the short ones first."""
    flow = {}
    for circuit in sorted(rng.sample(circuits, len(circuits)), key=lambda c: len(c) > 3):
        if not flow.keys() >= set(circuit) or (len(circuit) <= 3 and rng.random() < 0.5):
            size = rng.choice([1, 1, 3, 20])
            for i, c in zip(circuit, circuit_coefficients([rays[i] for i in circuit]), strict=True):
                flow[i] = flow.get(i, ZERO) + size * c
    return dict(sorted(flow.items()))


def data_on(rng, rays, flow, root=ONE):
    """Some rays get two rows, and some masses the factor `root`."""
    rows = []
    for i, a in enumerate(rays):
        for share in rng.choice([[ONE], [ONE], [ONE / 3, ONE * 2 / 3]]):
            mass, residual = rng.randint(1, 4) * rng.choice([ONE, root]), fmpq(rng.choice([1, 1, -2]))
            rows.append((tuple(flow[i] * share / mass / residual * c for c in a), residual, mass))
    return ExactDataset(*zip(*rows, strict=True))


def test_a_flow_is_the_sum_of_its_circuits():
    rng = random.Random(0)
    for _ in range(40):
        rays = nearly_thin(rng, rng.randint(2, 6))
        circuits = positive_circuits(rays)
        flow = flow_on(rng, rays, circuits)
        parts = list(decompose(dict(enumerate(map(as_vector, rays))), flow))
        assert len(parts) <= len(rays) - len(rays[0])
        assert {i: sum(part.get(i, 0) for part in parts) for i in flow} == flow
        for part in parts:
            assert tuple(sorted(part)) in circuits
            assert is_zero(combine(list(part.values()), [rays[i] for i in part]))


def test_a_graph_bounds_each_rank_or_a_long_circuit_is_found():
    rng, outcomes = random.Random(0), set()
    for _ in range(300):
        d = rng.randint(3, 7)
        rays = nearly_thin(rng, d)
        circuits = positive_circuits(rays)
        flow = flow_on(rng, rays, circuits)
        try:
            graph = graph_of(dict(enumerate(rays)), flow, d)
        except LongCircuitFound as found:
            assert len(found.rows) > 3
            assert tuple(sorted(found.rows)) in circuits
            outcomes.add("long")
            continue
        outcomes.add("grid" if graph.has_grid else "graph")
        assert {i: sum(part.get(i, 0) for part in graph.parts) for i in flow} == flow
        kept = rng.sample(graph.edges, rng.randint(0, len(graph.edges)))
        span = [as_vector(rays[i]) for edge in kept for i in edge.circuit]
        covered = {v for edge in kept for v in edge.ends}
        for part in graph.parts:
            shares = [(e, share) for e in graph.edges for share, load in e.load if load is part]
            assert sum(share for _, share in shares) == 1
            left = rank([*span, *(as_vector(rays[i]) for i in part)]) - rank(span)
            assert left <= sum(share * len(set(e.ends) - covered) for e, share in shares)
    assert outcomes == {"long", "grid", "graph"}


@pytest.mark.parametrize("root", [ONE, sqrt(fmpq(2))], ids=["rational", "irrational"])
def test_the_cover_is_the_best(root):
    rng = random.Random(0)
    for _ in range(25):
        d = rng.randint(2, 7)
        edges = sorted({tuple(sorted({v, rng.randrange(d)})) for v in [*range(d), *range(d // 2)]})
        # Differences far below the first rounding decide the best cover.
        weights = {v: rng.randint(1, 3) + root * rng.randint(0, 9) / 10**15 for v in range(d)}
        count = rng.randint(1, d)

        def uncovered(chosen, weights=weights):
            return sum((w for v, w in weights.items() if not any(v in ends for ends in chosen)), ZERO)

        least = min(map(uncovered, combinations(edges, min(count, len(edges)))))
        chosen = heaviest_cover(edges, weights, count, least)
        assert len(chosen) <= count
        assert uncovered([edges[j] for j in chosen]) == least


def test_the_guarantee_on_graphs_and_grids():
    rng, steps = random.Random(1), set()
    for draw in range(60):
        d = rng.randint(3, 8)
        rays = nearly_thin(rng, d)
        data = data_on(
            rng, rays, flow_on(rng, rays, positive_circuits(rays)), ONE if draw % 6 else sqrt(fmpq(3))
        )
        for k in -(-d // 3), rng.randint(-(-d // 3), d):
            found = select(data, d + k, "two-thirds")
            assert found.ratio <= found.guarantee == 2 - fmpq(k, d)
            assert len(found.selection.rows) <= d + k
            steps.update(found.branch.split("+"))
    assert steps == {"long-circuit", "thirds-span", "thirds-graph", "thirds-grid"}


@pytest.mark.parametrize(
    ("parts", "spare", "ratio"),
    [((1,) * 5, 2, "8/5"), ((1,) * 6, 2, "5/3"), ((2, 2, 1, 1), 2, "5/3"), ((1,) * 9, 3, "5/3")],
)
def test_the_extremal_datasets_meet_the_guarantee(parts, spare, ratio):
    found = select(simplex_blocks(parts, block_shift(parts, spare)), sum(parts) + spare, "two-thirds")
    assert (found.ratio, found.guarantee) == vector(ratio, ratio)


def test_fitted_rows():
    rows = [(1, 0, 1, 1), (-1, 0, 0, 1), (0, 0, -1, 1), (0, 1, 0, 1), (0, -1, 0, 1), (1, 1, 1, 0)]
    assert select(dataset(rows), 4, "two-thirds").branch.startswith("anchor+")
    found = select(dataset(rows), 6, "two-thirds")
    assert (found.branch, found.ratio) == ("thirds-fitted", 1)


def test_a_large_graph_in_disguise():
    rng, d = random.Random(0), 24
    edges = {(v, rng.randrange(v)) for v in [*range(1, d)] * 3}
    rays = [*units(d), *(opposite([units(d)[v] for v in edge]) for edge in edges)]
    masses = [sum(v in edge for edge in edges) for v in range(d)] + [1] * len(edges)
    change = [[fmpq(rng.randint(-3, 3) + 30 * (i == j)) for j in range(d)] for i in range(d)]
    features = product([as_vector(r) for r in rays], change)
    data = ExactDataset(features, [1 + dot(x, change[0]) for x in features], as_vector(masses))
    found = select(data, 32, "two-thirds")
    assert found.branch == "thirds-graph"
    assert 1 < found.ratio <= found.guarantee == fmpq(5, 3)
