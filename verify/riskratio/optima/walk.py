"""The best-first walk over candidates. Its first feasible one is optimal (docs/mathematics.md)."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from heapq import heappop, heappush
from itertools import count
from math import comb

from riskratio.exact.linalg.matrices import independent_subset
from riskratio.exact.numbers.rational_functions import at_sample
from riskratio.exact.numbers.scalars import ONE, ZERO, Rows, Scalar, sign
from riskratio.optima.attainment import Limit, exact_selection, limit_of
from riskratio.optima.candidates import Candidate, Quotient
from riskratio.optima.feasibility import Tree, chosen_rows, spanning_rays
from riskratio.optima.flats import Flat
from riskratio.optima.parallel_rows import Line, merge_rows
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.learner import Weighting, normalized

# A flat costs about as much as this many sets of rows. A few flats are not worth a scan.
_SETS_A_FLAT, _FEW_FLATS = 100, 100
_ROWS_AT_ONCE = 8
_EARLY_SETS = 20_000


@dataclass(frozen=True)
class Refutation:
    """A candidate that is ruled out, with the tree that shows it.

    No candidate in the situation of this one is feasible. None of them costs less.
    """

    flat: Rows
    anchors: Rows
    cost: Scalar
    tree: Tree


@dataclass(frozen=True)
class Witness:
    """A way to reach a cost: a selection, or only a limit of selections."""

    cost: Scalar
    reach: Weighting | Limit


class Walk:
    """The search for the cheapest feasible candidate.

    Costs are excess losses. The state stays true if `tick` or Ctrl-C cuts `run` short: every candidate that
    costs less than `floor` is refuted, and `best` is reached.
    """

    def __init__(
        self, data: ExactDataset, budget: int, full_rank: bool, best: Witness, tick: Callable[[], None]
    ):
        self.data, self.budget, self.full_rank, self.best, self.tick = data, budget, full_rank, best, tick
        self.floor = ZERO
        self.examined = 0
        self.refutations: list[Refutation] = []
        self._heap: list[tuple[Scalar, int, Scalar, Callable[[], Candidate | None]]] = []
        # Among equal costs the newest goes first, which dives towards a feasible candidate.
        self._order = count(0, -1)
        self._varies = data.varies
        self._met_costs: set[Scalar] = set()
        self._met_flats: set[Rows] = set()
        self._situations: dict[tuple[Flat, int, int], int | None] = {}
        self._unattained: set[tuple[Flat, int, Rows]] = set()
        self._featureless: int | None = None

    def run(self) -> None:
        if self._worth(ZERO):
            self._start()
        while self._heap and self._worth(self._heap[0][2]):
            self.floor = self._heap[0][2]
            candidate = heappop(self._heap)[3]()
            self.tick()
            if candidate is None:
                continue
            self._examine(candidate)
            self.examined += 1
            if self._worth(candidate.cost):
                self._expand(candidate)
        # Under a parameter, the order was that at one sample. It holds throughout if these signs exist.
        for cost in self._met_costs:
            sign(cost - self.best.cost)
        self.floor = self.best.cost

    def _worth(self, cost: Scalar) -> bool:
        """Whether this cost could improve on the best, or attain what it only approaches."""
        best = self.best.cost
        if self._varies:
            self._met_costs.add(cost)
            cost, best = at_sample(cost), at_sample(best)
        if cost and not self.data.loss:
            return False
        return cost <= best if isinstance(self.best.reach, Limit) else cost < best

    def _push(self, cost: Scalar, make: Callable[[], Candidate | None]) -> None:
        heappush(self._heap, (at_sample(cost), next(self._order), cost, make))

    def _start(self) -> None:
        lines, self._featureless = merge_rows(self.data)
        basis = [lines[a] for a in independent_subset([line.vector for line in lines])]
        whole = Flat(self.data, lines, basis, self.tick)
        if self.budget >= whole.dim:
            self._push_flat(whole, ZERO)
            return
        if not self._varies and _worth_scanning(lines, self.budget):
            self._scan(whole)
            return
        for subflat in whole.subflats(self.budget):
            flat = whole.inside(*subflat)
            cost = self.data.excess_loss(flat.point)
            if self._worth(cost):
                self._push_flat(flat, cost)

    def _scan(self, whole: Flat) -> None:
        """Take the flats of dimension `budget` as sets of rows, since there all rows must be anchors.

        Such a set costs no less than its dearest row does alone. So the sets join the walk in the order of
        their dearest rows, and most never do.
        """
        from riskratio.optima.subsets import Subsets

        def bound() -> Scalar:
            return self.best.cost if self.data.loss else ZERO

        costs, rows = zip(*sorted(whole.anchor_costs()), strict=True)
        sets = Subsets(self.data, rows, bound, self.tick, fitting=True)

        def take(start: int) -> int:
            stop = min(len(rows), start + (_ROWS_AT_ONCE if self.budget <= 2 else 1))
            for chosen, cost in sets.cheap(self.budget, range(start, stop)):
                if self._worth(cost):
                    self.best = Witness(cost, normalized({rows[j]: ONE for j in chosen}))
            self.examined += comb(stop, self.budget) - comb(start, self.budget)
            return stop

        def push(start: int) -> None:
            if start < len(rows):
                self._push(costs[start], lambda: push(take(start)))

        # Some sets go ahead of their turn, so that a good bound rules out most of the smaller flats.
        taken, smaller = 0, self.budget - 1
        while taken < len(rows) and comb(taken, self.budget) <= min(
            comb(len(whole.lines), smaller), _EARLY_SETS
        ):
            taken = take(taken)
        push(taken)
        spans = Subsets(self.data, [line.rows[0] for line in whole.lines], bound, self.tick, fitting=False)
        for basis, cost in spans.cheap(smaller, range(len(whole.lines))):
            self._push(cost, partial(self._push_span, whole, basis, cost))

    def _push_span(self, whole: Flat, basis: Rows, cost: Scalar) -> None:
        self._push_flat(whole.spanned_by(basis), cost)

    def _push_flat(self, flat: Flat, cost: Scalar) -> None:
        name = tuple(line.rows[0] for line in flat.basis)
        if name in self._met_flats:
            return
        self._met_flats.add(name)
        if flat.dim:
            self._push(cost, lambda: Candidate(Quotient(flat), (), flat.shifts(), cost))
        elif self._featureless is not None:
            self.best = Witness(cost, Weighting((self._featureless,), (ONE,)))

    def _expand(self, candidate: Candidate) -> None:
        flat = candidate.flat
        if not candidate.anchors and not self.full_rank:
            for basis, functionals in flat.hyperplanes():
                cost = candidate.cost + flat.hyperplane_cost(functionals[0])
                if self._worth(cost):
                    self._push_flat(flat.inside(basis, functionals), cost)
        # Lines are anchored in increasing order, and on each the rows nearest to the point come first.
        for a in range(candidate.quotient.last + 1, len(flat.lines)):
            if candidate.quotient.leverages[a]:
                j = bisect_left(flat.lines[a].offsets, candidate.shifts[a])
                self._push_anchor(candidate, a, j, 1)
                self._push_anchor(candidate, a, j - 1, -1)

    def _push_anchor(self, parent: Candidate, a: int, j: int, step: int) -> None:
        line = parent.flat.lines[a]
        if not 0 <= j < len(line.rows):
            return
        cost = parent.cost_of_anchoring(a, j)
        if not self._worth(cost):
            return
        if len(parent.anchors) + 1 == parent.flat.dim:
            self.best = Witness(cost, normalized(dict.fromkeys((*parent.anchors, line.rows[j]), ONE)))
        else:
            self._push(cost, partial(self._take_anchor, parent, a, j, step, cost))

    def _take_anchor(self, parent: Candidate, a: int, j: int, step: int, cost: Scalar) -> Candidate:
        self._push_anchor(parent, a, j + step, step)
        return parent.anchoring(a, j, cost)

    def _examine(self, candidate: Candidate) -> None:
        flat = candidate.flat
        if flat.dim == self.budget:
            return
        rows = candidate.rays()
        situation = flat, candidate.quotient.span, sum(1 << bit for bit in rows)
        if situation not in self._situations:
            found = spanning_rays(candidate.quotient, rows, self.budget - len(candidate.anchors))
            if isinstance(found, Tree):
                basis = tuple(sorted(line.rows[0] for line in flat.basis))
                self.refutations.append(
                    Refutation(basis, tuple(sorted(candidate.anchors)), candidate.cost, found)
                )
            self._situations[situation] = None if isinstance(found, Tree) else found
        chosen = self._situations[situation]
        if chosen is not None:
            self._reach(candidate, chosen_rows(rows, chosen))

    def _reach(self, candidate: Candidate, rows: Rows) -> None:
        if not isinstance(self.best.reach, Limit):
            self.best = Witness(candidate.cost, limit_of(candidate, rows))
        rays, fitted = candidate.signs()
        pattern = candidate.flat, rays, tuple(fitted)
        if pattern not in self._unattained:
            selection = exact_selection(candidate, rays, fitted, self.budget)
            if selection:
                self.best = Witness(candidate.cost, selection)
            self._unattained.add(pattern)


def _worth_scanning(lines: Sequence[Line], budget: int) -> bool:
    flats = comb(len(lines), budget)
    return flats > _FEW_FLATS and comb(sum(len(line.rows) for line in lines), budget) <= _SETS_A_FLAT * flats
