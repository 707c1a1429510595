"""A search in doubles for the rows of a good selection.

On d + k rows, a selection is k positive circuits, each in the quotient by those before it, and a basis of
anchors for what they leave. Circuits cost nothing. So they are grown where anchors are dearest.
"""

from collections.abc import Callable
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from riskratio.regression.bulk_cells import Array
from riskratio.selection.proposals.circuits import CircuitWalk
from riskratio.selection.proposals.frames import Anchoring, Frame, orthogonal_to

# The search counts its work in passes over a thousand rows, so that the clock has no say in its result.
_WORK = 2_500
_WORK_A_DIMENSION = 150
_WORK_A_STEP = 12
# Steps without progress after which a circuit is left as it is: in the search for ratio 1, and otherwise.
_LONG_PATIENCE, _PATIENCE = 24, 6
_RESTARTS = 6


class Sketch(NamedTuple):
    """The output fits `anchors` as cheaply as it can, and then `later` without moving the other rows."""

    cost: float
    circuits: tuple[int, ...]
    anchors: tuple[int, ...]
    later: tuple[int, ...] = ()


class Sketcher:
    """`found` holds ever cheaper sketches, and stays true if `tick` cuts the search short."""

    def __init__(self, frame: Frame, spare: int, tick: Callable[[], None]) -> None:
        self.frame, self.spare, self.tick = frame, spare, tick
        self.found: list[Sketch] = []
        self._draw = np.random.default_rng(0)
        self._work = _WORK + _WORK_A_DIMENSION * frame.dim

    @property
    def cost(self) -> float:
        return self.found[-1].cost if self.found else np.inf

    def run(self) -> None:
        frame = self.frame
        greedy = self._cheapest(frame, frame.normals)
        if len(greedy) < frame.dim:
            return
        self.found.append(Sketch(sum(step.cost for step in greedy), (), tuple(step.row for step in greedy)))
        if self.spare:
            self._attempt(frame, 1, _LONG_PATIENCE + frame.dim)
        self._attempt(frame, 0, 0)
        if self.spare > 1:
            self._attempt(frame, self.spare, _PATIENCE)
        # Where few rows pull each way, anchors may make circuits that were not there.
        prefixes = list(enumerate(accumulate(step.cost for step in greedy[:-1]), 1)) if self.spare else []
        for count, cost in reversed(prefixes):
            if cost < self.cost and self._work > _WORK / 2:
                self._attempt(frame.anchored([step.row for step in greedy[:count]]), self.spare, 2)
        for _ in range(_RESTARTS):
            if self._work > 0:
                self._attempt(frame, self.spare, _PATIENCE, self._draw.exponential(size=len(frame.offsets)))
        self._release_anchors()

    def keep_dearest(self, circuits: list[list[int]]) -> None:
        """Of circuits that span orthogonal blocks, keep those whose blocks are dearest to anchor."""
        frame = self.frame

        def price(rows: list[int]) -> float:
            return sum(step.cost for step in frame.cheapest(frame.normals @ frame.normals[rows[1:]].T))

        kept = sorted(circuits, key=price, reverse=True)[: self.spare]
        if rows := [i for circuit in kept for i in circuit]:
            self._finish(
                frame, rows, frame.normals @ orthogonal_to(frame.normals[rows], len(rows) - len(kept))
            )

    def _release_anchors(self) -> None:
        """Try to do without an anchor, the dearest first."""
        tried: set[int] = set()
        while self._work > 0 and self.spare and self.found and self.cost:
            anchors = [*self.found[-1].anchors, *self.found[-1].later]
            if not (untried := set(anchors) - tried):
                return
            tried.add(dearest := max(sorted(untried), key=lambda i: abs(self.frame.offsets[i])))
            if rest := [i for i in anchors if i != dearest]:
                self._attempt(self.frame.anchored(rest), self.spare, _PATIENCE)

    def _attempt(self, frame: Frame, count: int, patience: int, prices: Array | float = 1.0) -> None:
        if frame.cost >= self.cost:
            return
        # No shift that beats the best can change the sign of a residual that is further off than its length.
        favour = (abs(frame.offsets) / np.sqrt(self.cost)).clip(1e-3, 1)
        circuits: list[int] = []
        outside = frame.normals
        for later in reversed(range(count)):
            walk = CircuitWalk(outside, np.sign(frame.offsets), favour, self._draw)
            rows, outside = self._grow(frame, walk, later, patience)
            if not rows:
                break
            circuits += rows
        self._finish(frame, circuits, outside, prices)

    def _grow(self, frame: Frame, walk: CircuitWalk, later: int, patience: int) -> tuple[list[int], Array]:
        """The circuit that leaves the cheapest anchors, given that each later one will save at least one."""
        steps = self._cheapest(frame, walk.outside)
        best: tuple[list[int], Array] = [], walk.outside
        least, idle = (np.inf, 0), 0
        while (dear := [step for step in steps if step.cost]) and (idle < 2 or not best[0] or self._work > 0):
            if idle >= (patience if best[0] else _PATIENCE):
                break
            self._work -= _WORK_A_STEP + frame.dim // 3
            idle += 1
            aim = dear[-1] if idle == 1 else dear[self._draw.integers(len(dear))]
            if walk.step(aim.axis):
                steps = self._cheapest(frame, walk.outside)
                costs = sorted(step.cost for step in steps if step.cost)
                left = (sum(costs[: max(0, len(costs) - later)]) * (1 + 1e-9), len(costs))
                if left[0] * (1 + 1e-9) < least[0] or (left[0] <= least[0] and left[1] < least[1]):
                    best, least, idle = (walk.rows.tolist(), walk.outside), left, 0
                if not least[0] and later:
                    break
        return best

    def _cheapest(self, frame: Frame, outside: Array, prices: Array | float = 1.0) -> list[Anchoring]:
        self.tick()
        self._work -= outside.shape[1]
        return list(frame.cheapest(outside, prices))

    def _finish(self, frame: Frame, circuits: list[int], outside: Array, prices: Array | float = 1.0) -> None:
        """Anchor what the circuits leave: freely if their residuals keep their signs, else orthogonally."""
        for space in frame, Frame(outside, frame.offsets):
            basis = [step.row for step in self._cheapest(space, outside, prices)]
            if len(basis) < outside.shape[1]:
                return
            basis = space.exchanged(basis, outside)
            shift = space.shift(basis)
            cost = frame.cost + float(shift @ shift)
            if frame.anchors and circuits:
                # These circuits may need infinitely heavy anchors, and finite weights fall a little short.
                cost = cost * (1 + 1e-5) + 1e-12
            moves = space.normals[circuits] @ shift / frame.offsets[circuits]
            if cost >= self.cost * (1 - 1e-9):
                return
            if moves.max(initial=0) < 1 - 1e-6:
                free, later = (basis, []) if space is frame else ([], basis)
                self.found.append(Sketch(cost, tuple(circuits), (*frame.anchors, *free), tuple(later)))
                return
