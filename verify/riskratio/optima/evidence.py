"""The two directions of an optimum, in the form of docs/certificate-format.md."""

from collections.abc import Iterable
from typing import Any

from riskratio.exact.linalg.rays import Ray
from riskratio.exact.numbers.text import show
from riskratio.optima.feasibility import Tree
from riskratio.optima.optimum import Bracket
from riskratio.optima.walk import Refutation
from riskratio.regression.learner import certified_weights


def upper_proof(found: Bracket) -> dict[str, Any] | None:
    if found.limit:
        limit = found.limit
        coefficients = list(map(show, limit.coefficients))
        return {"anchors": list(limit.anchors), "rows": list(limit.rows), "coefficients": coefficients}
    if found.selection:
        return {
            "rows": list(found.selection.rows),
            "weights": list(map(show, certified_weights(found.selection))),
        }
    return None


def lower_proof(refutations: Iterable[Refutation]) -> dict[str, Any]:
    """The refutations, as a certificate holds them. Equal directions and equal subtrees are stored once."""
    directions: dict[str, int] = {}
    vectors: list[list[str]] = []
    nodes: dict[tuple[int, tuple[tuple[int, int], ...]], int] = {}
    known: dict[int, int] = {}

    def direction(u: Ray) -> int:
        # Trees share their direction objects, so most are found without printing them.
        if id(u) not in known:
            known[id(u)] = directions.setdefault(show(u), len(directions))
            if len(vectors) < len(directions):
                vectors.append(list(map(show, u)))
        return known[id(u)]

    def node(tree: Tree) -> int:
        children = tuple([(row, node(child)) for row, child in tree.children])
        return nodes.setdefault((direction(tree.direction), children), len(nodes))

    roots = [{"flat": list(r.flat), "anchors": list(r.anchors), "tree": node(r.tree)} for r in refutations]
    return {
        "directions": vectors,
        "nodes": [[u, list(map(list, children))] for u, children in nodes],
        "refutations": roots,
    }
