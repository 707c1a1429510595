"""The chapter "The optimum": the infimum of the ratio over all selections within a budget."""

from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from certrules.data import Data, WeightedRows
from certrules.linear import Span, Vector, apply, columns, same_length
from certrules.memory import remembered
from certrules.records import Limit, Lower, Node, Selection
from certrules.refusals import Refused, need, place
from certrules.scalars.rationals import ONE, Real
from certrules.sets import Members, Rows
from certrules.statements.candidates import CandidatePoint, Candidates, Ray, bases
from certrules.values import INF, Extended, Value, agree, compare, scalar_or_inf


class Infimum(NamedTuple):
    """What a statement speaks of, and the value v that it gives."""

    data: Data
    candidates: Candidates
    budget: int
    full_rank: bool
    value: Extended


def optimum(
    data: Data, budget: int, full_rank: bool, upper: Selection | Limit | None, lower: Lower, value: Value
) -> Extended:
    """The infimum of the ratio over all selections within the budget is `value`."""
    infimum = Infimum(data, Candidates(data), budget, full_rank, scalar_or_inf(value))
    with place("upper"):
        at_most(infimum, upper)
    with place("lower"):
        at_least(infimum, lower)
    return infimum.value


def lower_bound(data: Data, budget: int, full_rank: bool, lower: Lower, value: Value) -> Extended:
    """No selection within the budget has a ratio below `value`."""
    infimum = Infimum(data, Candidates(data), budget, full_rank, scalar_or_inf(value))
    with place("lower"):
        at_least(infimum, lower)
    return infimum.value


def at_most(infimum: Infimum, upper: Selection | Limit | None) -> None:
    """The key `upper`: a selection within the budget has the ratio v, or a limit of them has."""
    if upper is None:
        need(infimum.value is INF, "a finite value has no witness")
        return
    if isinstance(upper, Limit):
        span, ratio = limit(infimum, *upper)
        size = len(upper.anchors) + len(upper.rows)
    else:
        selection = WeightedRows(infimum.data, *upper)
        span, ratio, size = selection.span, selection.ratio(), len(upper.rows)
    need(size <= infimum.budget, "more rows than the budget")
    need(not infimum.full_rank or span.dim == infimum.data.rank, "the rows do not span the largest flat")
    agree(ratio, infimum.value)


def limit(infimum: Infimum, anchors: Rows, rows: Rows, coefficients: Sequence[Real]) -> tuple[Span, Extended]:
    """w(U,Z) is a limit of outputs, since positive coefficients balance its gradients modulo the anchors."""
    data, used = infimum.data, anchors + rows
    need(used and len(set(used)) == len(used), "the anchors and rows overlap, or both are empty")
    same_length(rows, coefficients)
    need(all(c > 0 for c in coefficients), "a coefficient is not positive")
    candidate = infimum.candidates.get(infimum.candidates.flat_of(used), anchors)
    flows = Vector(c * candidate.residuals[i] for c, i in zip(coefficients, rows, strict=True))
    balance = apply(columns([data.x[i] for i in rows], data.dim), flows)
    need(not balance % data.span_of(anchors), "the gradients do not balance")
    return data.span_of(used), data.ratio_of(candidate.loss)


def at_least(infimum: Infimum, lower: Lower) -> None:
    """The key `lower`: every candidate whose ratio is below v is infeasible."""
    data, candidates = infimum.data, infimum.candidates
    trees = Trees(data, lower.directions, lower.nodes)
    refuted = set()
    for n, (flat, anchors, tree) in enumerate(lower.refutations):
        with place("refutation", n):
            need(tree < len(lower.nodes), "the tree is unknown")
            need(len(anchors) <= min(infimum.budget, data.dim), "more anchors than the budget or d")
            candidate = candidates.get(candidates.flat_of(flat), anchors)
            trees.refute(candidate, tree, infimum.budget - len(anchors))
            refuted.add(candidate.situation())
    nothing_counts = infimum.full_rank and infimum.budget < data.rank
    if compare(infimum.value, ONE) > 0 and not nothing_counts:
        everything = tuple(range(data.count))
        CandidateWalk(infimum, refuted).flats_within(everything, data.rank, min(infimum.budget, data.rank))


class Trees:
    """The table of directions and the table of nodes that the refutations share."""

    def __init__(self, data: Data, directions: Sequence[Sequence[Real]], nodes: Sequence[Node]) -> None:
        same_length(data.minimizer, *directions)
        for n, (u, children) in enumerate(nodes):
            known = u < len(directions) and all(i < data.count and child < n for i, child in children)
            need(known, f"node {n} names an unknown direction or row, or a child that is not earlier")
        self.data, self.nodes = data, nodes
        self.directions = [Vector(u) for u in directions]

    @remembered
    def side(self, u: int, row: int) -> int:
        """The sign of <u, x_i>."""
        return (self.directions[u] @ self.data.x[row]).sign()

    def refute(self, candidate: CandidatePoint, top: int, budget: int) -> None:
        """No `budget` rays of the candidate positively span its flat modulo its anchors."""
        ray_of = candidate.rays()
        rays = Members(ray_of.values())
        lines = sorted({first for first, _ in candidate.freedom.rays.values()})
        pending = [(top, Members[Ray](), Members[Ray]())]
        while pending:
            node, chosen, skipped = pending.pop()
            u, children = self.nodes[node]
            # 1. The direction is an escape.
            need(not any(self.side(u, i) for i in candidate.anchors), f"node {node} is not 0 on an anchor")
            need(any(self.side(u, i) for i in lines), f"node {node} is 0 on the whole flat")
            against = Members((line, side) for line, side in rays if self.side(u, line) == -side)
            need(not against & chosen, f"node {node} is against a chosen ray")
            # 2. The children are the rays against it that are not skipped, once each.
            due = against - skipped if len(chosen) < budget else Members[Ray]()
            labels = Members(ray_of.get(row) for row, _ in children)
            exact = len(children) == len(due) and labels == due
            need(exact, f"the children of node {node} are not the {len(due)} ray(s) due")
            # 3. Each child passes, with its ray chosen and those of its earlier siblings skipped.
            for row, child in children:
                pending.append((child, chosen | [ray_of[row]], skipped))
                skipped |= [ray_of[row]]


class CandidateWalk:
    """Looks at every candidate below v. It can turn back: the ratio never falls as Z grows or U shrinks."""

    def __init__(self, infimum: Infimum, refuted: set[Hashable]) -> None:
        self.infimum, self.refuted = infimum, refuted
        self.data, self.candidates = infimum.data, infimum.candidates
        self.seen: set[Rows] = set()

    def is_below(self, loss: Real) -> bool:
        return compare(self.data.ratio_of(loss), self.infimum.value) < 0

    def spanning_rows(self, rows: Rows, rank: int, dim: int) -> Iterable[Rows]:
        """For each flat of dimension `dim` that counts, inside the flat of these rows, rows that span it."""
        if dim == rank:
            return [rows]
        if dim == 0:
            return [()] if self.candidates.flat_of(()) else []
        return bases({i: self.data.x[i] for i in rows}, dim)

    def flats_within(self, rows: Rows, rank: int, dim: int) -> None:
        """Look at the flats of dimension `dim` in the flat of these rows, and at the flats inside those."""
        for spanning in self.spanning_rows(rows, rank, dim):
            _, _, loss = self.candidates.point_in(spanning)
            if self.is_below(loss) and (flat := self.candidates.flat_of(spanning)) not in self.seen:
                self.seen.add(flat)
                self.visit(self.candidates.get(flat, ()), dim)
                if not self.infimum.full_rank:
                    self.flats_within(flat, dim, dim - 1)

    def visit(self, c: CandidatePoint, dim: int) -> None:
        """A candidate below v is infeasible, and so are those below v that add later rows to its anchors."""
        if len(c.anchors) == dim:
            raise self.refusal(c, "is feasible")
        if dim < self.infimum.budget and c.situation() not in self.refuted:
            raise self.refusal(c, "is not refuted")
        last = max(c.anchors, default=-1)
        for row in c.freedom.rays:
            if row > last and self.is_below(c.loss_with(row)):
                self.visit(self.candidates.get(c.flat, (*c.anchors, row)), dim)

    def refusal(self, c: CandidatePoint, cause: str) -> Refused:
        words = "the flat of the rows {} with the anchors {} {}, and has the lower ratio {}"
        return Refused(words, c.flat, c.anchors, cause, self.data.ratio_of(c.loss))
