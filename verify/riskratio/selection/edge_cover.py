"""The few edges of a graph that cover the most weight of its vertices."""

from collections.abc import Mapping, Sequence

from riskratio.exact.numbers.scalars import Rows, Scalar, total
from riskratio.selection.system import require

_FIRST_BITS = 32
_MOST_BITS = 1 << 16


def heaviest_cover(edges: Sequence[Rows], weights: Mapping[int, Scalar], count: int, bound: Scalar) -> Rows:
    """The positions of at most `count` edges that leave a weight of at most `bound` uncovered.

    An edge has one end or two, and the best choice must meet the bound. A matching is exact on integers only,
    so the weights are rounded, ever more finely until the exact weights agree that it is good enough.
    """
    bits, whole = _FIRST_BITS, total(weights.values())
    while True:
        chosen = _best_edges(edges, {v: _rounded(w / whole, bits) for v, w in weights.items()}, count)
        covered = {v for j in chosen for v in edges[j]}
        if whole - total(weights[v] for v in covered) <= bound:
            return chosen
        require(bits < _MOST_BITS, "the best edges leave little weight uncovered")
        bits *= 2


def _rounded(share: Scalar, bits: int) -> int:
    """That many binary places of a number from 0 to 1, by signs alone."""
    digits = 0
    for _ in range(bits):
        digit = int(2 * share >= 1)
        digits, share = 2 * digits + digit, 2 * share - digit
    return digits


def _best_edges(edges: Sequence[Rows], weights: Mapping[int, int], count: int) -> Rows:
    """A matching of exactly `count` edges, once each vertex has a private neighbour of no weight."""
    edge_at = {v: j for j, ends in enumerate(edges) for v in ends}
    if count >= len(weights) or all(len(ends) == 1 for ends in edges):
        return tuple(sorted({edge_at[v] for v in sorted(weights, key=lambda v: -weights[v])[:count]}))
    import networkx

    graph: networkx.Graph[tuple[str, int]] = networkx.Graph()
    for v, j in edge_at.items():
        graph.add_edge(("vertex", v), ("private", v), weight=weights[v], edge=j)
    for j, ends in enumerate(edges):
        if len(ends) == 2:
            u, v = ends
            graph.add_edge(("vertex", u), ("vertex", v), weight=weights[u] + weights[v], edge=j)
    # In a perfect matching the pads take all nodes but 2 * count. They may as well take them in order.
    nodes = list(graph)
    for pad in range(len(nodes) - 2 * count):
        graph.add_edges_from(((("pad", pad), node) for node in nodes[pad : pad + 2 * count + 1]), weight=0)
    matched = (graph.edges[pair] for pair in networkx.max_weight_matching(graph, maxcardinality=True))
    return tuple(sorted({pair["edge"] for pair in matched if "edge" in pair}))
