"""A search in doubles for the rows of a good selection.

On d + k rows, a selection is k positive circuits, each in the quotient by those before it, and a basis of
anchors for what they leave. Circuits cost nothing. So they are grown where anchors are dearest.

The search takes one spare row after another, and what it does with the first k never depends on how many will
follow. So a larger budget gives no worse a result.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from riskratio.exact.numbers.doubles import Array
from riskratio.selection.proposals.anchoring import Anchoring, Frame, orthogonal_to
from riskratio.selection.proposals.circuit_walk import CircuitWalk

# The search counts its work in passes over a thousand rows, so that the clock has no say in its result.
# The k-th spare row brings each line of search 1/k² of this allowance.
_WORK = 2_500
_WORK_A_DIMENSION = 150
_WORK_A_STEP = 12
# In many dimensions the thorough search gains little, so its allowance grows only up to this one.
_THOROUGH_DIMENSIONS = 32
# Steps without progress after which a circuit is left as it is: the first circuit, any other, and one among
# anchors that were chosen beforehand. The last number also holds when no work is left.
_LONG_PATIENCE, _PATIENCE, _LEAST_PATIENCE = 24, 6, 2
_RESTARTS = 6
# Costs within this factor of each other count as equal.
_TIE = 1 + 1e-9


class Sketch(NamedTuple):
    """The output fits `anchors` as cheaply as it can, and then `later` without moving the other rows."""

    cost: float
    circuits: tuple[int, ...]
    anchors: tuple[int, ...]
    later: tuple[int, ...] = ()

    @property
    def size(self) -> int:
        return len(self.circuits) + len(self.anchors) + len(self.later)


@dataclass(frozen=True)
class _Circuits:
    """The rows of some circuits in a frame, and all its normals modulo their span."""

    frame: Frame
    rows: tuple[int, ...]
    outside: Array

    @classmethod
    def none(cls, frame: Frame) -> "_Circuits":
        return cls(frame, (), frame.normals)


class _Found(NamedTuple):
    sketch: Sketch
    circuits: _Circuits


class _Leftover(NamedTuple):
    """The anchors that a circuit leaves to pay for."""

    cost: float
    number: int

    @classmethod
    def of(cls, anchors: list[Anchoring], saved_later: int) -> "_Leftover":
        """What these anchors cost, without the dearest, which later circuits will save."""
        costs = sorted(step.cost for step in anchors if step.cost)
        return cls(sum(costs[: max(0, len(costs) - saved_later)]), len(costs))

    def beats(self, other: "_Leftover", *, by_number: bool) -> bool:
        if by_number and self.number != other.number:
            return self.number < other.number
        return self.cost * _TIE < other.cost or (self.cost <= other.cost and self.number < other.number)


class Sketcher:
    """The search for sketches.

    `found` holds the sketches so far, a plain basis first. It stays true if `tick` ends the search.
    """

    def __init__(self, frame: Frame, tick: Callable[[], None]) -> None:
        self.frame, self.tick = frame, tick
        self.found: list[Sketch] = []

    def run(self, spare: int) -> None:
        """Search with up to that many rows beyond a basis, and no further than to ratio 1."""
        greedy = self._greedy(spare)
        if greedy and greedy[-1].sketch.cost:
            self._thorough(greedy, spare)

    def run_to_ratio_one(self) -> None:
        """Search until it is clear which is the least budget at which `run` reaches ratio 1."""
        greedy = self._greedy(self.frame.dim)
        if not greedy:
            return
        # Only fewer spare rows than the greedy search needed are of interest.
        spare = self.frame.dim if greedy[-1].sketch.cost else len(greedy) - 2
        if spare > 0:
            self._thorough(greedy, spare)

    def keep_dearest(self, circuits: list[list[int]], count: int) -> None:
        """Of circuits that span orthogonal blocks, keep so many whose blocks are dearest to anchor."""
        frame = self.frame

        def price(rows: list[int]) -> float:
            return sum(step.cost for step in frame.cheapest(frame.normals @ frame.normals[rows[1:]].T))

        kept = sorted(circuits, key=price, reverse=True)[:count]
        if rows := [i for circuit in kept for i in circuit]:
            outside = frame.normals @ orthogonal_to(frame.normals[rows], len(rows) - len(kept))
            _Search(self, seed=0).finish(_Circuits(frame, tuple(rows), outside))

    def _greedy(self, spare: int) -> list[_Found]:
        """The best sketch for each number of spare rows, as one long circuit after another is added."""
        search, circuits = _Search(self, seed=0, prefers_length=True), _Circuits.none(self.frame)
        if not (best := search.first_basis()):
            return []
        levels = [best]
        while len(levels) <= spare and levels[-1].sketch.cost:
            search.allow(len(levels), self.frame.dim)
            patience = _PATIENCE if circuits.rows else _LONG_PATIENCE + self.frame.dim
            if not (more := search.grown(circuits, 0, patience)):
                break
            search.finish(circuits := more)
            levels.append(search.best or best)
        return levels

    def _thorough(self, greedy: list[_Found], spare: int) -> None:
        """Improve on the greedy sketches, one spare row at a time."""
        search = _Search(self, seed=1)
        search.best = greedy[0]
        search.vary_basis()
        for level in range(1, spare + 1):
            search.allow(level, min(self.frame.dim, _THOROUGH_DIMENSIONS))
            search.build_on(greedy[min(level, len(greedy) - 1)], greedy[min(level - 1, len(greedy) - 1)])
            search.vary(level)
            if not search.cost:
                return


class _Search:
    """One line of search, with its own random numbers and its own account of work.

    One that `prefers_length` heads for ratio 1: it judges a circuit first by the number of anchors it leaves.
    """

    def __init__(self, sketcher: Sketcher, seed: int, *, prefers_length: bool = False) -> None:
        self._prefers_length = prefers_length
        self._frame, self._tick, self._found = sketcher.frame, sketcher.tick, sketcher.found
        self._draw = np.random.default_rng(seed)
        self._work = self._allowance = 0.0
        self.best: _Found | None = None

    @property
    def cost(self) -> float:
        return self.best.sketch.cost if self.best else np.inf

    def allow(self, level: int, dimension: int) -> None:
        """Add the work that comes with that spare row."""
        self._allowance = (_WORK + _WORK_A_DIMENSION * dimension) / level**2
        self._work += self._allowance

    def first_basis(self) -> _Found | None:
        """The cheapest basis that it finds, if doubles see that the rows span."""
        frame, nothing = self._frame, _Circuits.none(self._frame)
        steps = self._cheapest(frame, frame.normals)
        if len(steps) < frame.dim:
            return None
        self._keep(Sketch(sum(step.cost for step in steps), (), tuple(step.row for step in steps)), nothing)
        self.finish(nothing)
        return self.best

    def vary_basis(self) -> None:
        """Look for a cheaper basis under random prices. No work is charged for that."""
        work = self._work
        for _ in range(_RESTARTS):
            self.finish(_Circuits.none(self._frame), self._draw.exponential(size=len(self._frame.offsets)))
        self._work = work

    def build_on(self, greedy: _Found, earlier_greedy: _Found) -> None:
        """Add a circuit to the best sketch, and take the greedy one instead if that is cheaper."""
        is_own = self.best is not earlier_greedy
        if self.best and is_own and (more := self.grown(self.best.circuits, 0, _PATIENCE)):
            self.finish(more)
        if greedy.sketch.cost <= self.cost:
            self.best = greedy

    def vary(self, spare: int) -> None:
        """Try other sketches with so many circuits, while work is left."""
        frame = self._frame
        if spare == 1:
            self._attempt(frame, 1, _LONG_PATIENCE + frame.dim)
        # Where few rows pull each way, anchors may make circuits that were not there.
        steps = self._cheapest(frame, frame.normals)[:-1] if self._work > 0 else []
        costs = list(accumulate(step.cost for step in steps))
        for count in range(len(steps), 0, -1):
            if costs[count - 1] < self.cost and self._work > self._allowance / 4:
                self._attempt(frame.anchored([step.row for step in steps[:count]]), spare, _LEAST_PATIENCE)
        for _ in range(_RESTARTS):
            if self._work > 0:
                self._attempt(frame, spare, _PATIENCE, self._draw.exponential(size=len(frame.offsets)))
        self._release_anchors(spare)

    def _release_anchors(self, spare: int) -> None:
        """Try to do without an anchor, the dearest first."""
        tried: set[int] = set()
        while self._work > 0 and self.best and self.cost:
            anchors = [*self.best.sketch.anchors, *self.best.sketch.later]
            if not (untried := set(anchors) - tried):
                return
            tried.add(dearest := max(sorted(untried), key=lambda i: abs(self._frame.offsets[i])))
            if rest := [i for i in anchors if i != dearest]:
                self._attempt(self._frame.anchored(rest), spare, _PATIENCE)

    def _attempt(self, frame: Frame, count: int, patience: int, prices: Array | float = 1.0) -> None:
        """Grow up to so many circuits from nothing, and anchor the rest."""
        if frame.cost >= self.cost:
            return
        circuits = _Circuits.none(frame)
        for later in reversed(range(count)):
            if not (more := self.grown(circuits, later, patience)):
                break
            circuits = more
        self.finish(circuits, prices)

    def grown(self, circuits: _Circuits, later: int, patience: int) -> _Circuits | None:
        """Add the further circuit that leaves the cheapest anchors, if one is found.

        Each of `later` circuits to come will save at least one anchor.
        """
        frame = circuits.frame
        # No shift that beats the best can change the sign of a residual that is further off than its length.
        favour = (abs(frame.offsets) / np.sqrt(self.cost)).clip(1e-3, 1)
        walk = CircuitWalk(circuits.outside, np.sign(frame.offsets), favour, self._draw)
        anchors = self._cheapest(frame, walk.outside)
        best, least, idle = None, _Leftover(np.inf, frame.dim + 1), 0
        while (aim := self._aim(anchors, idle)) and idle < self._patience(patience, best):
            self._work -= _WORK_A_STEP + frame.dim // 3
            idle += 1
            if not walk.step(aim.axis):
                continue
            anchors = self._cheapest(frame, walk.outside)
            if (left := _Leftover.of(anchors, later)).beats(least, by_number=self._prefers_length):
                best = _Circuits(frame, (*circuits.rows, *walk.rows.tolist()), walk.outside)
                least, idle = left, 0
            if later and not least.cost:
                break
        return best

    def _aim(self, anchors: list[Anchoring], idle: int) -> Anchoring | None:
        """The anchor that the next step tries to save: the last after progress, and else any that costs."""
        if not (dear := [step for step in anchors if step.cost]):
            return None
        return dear[self._draw.integers(len(dear))] if idle else dear[-1]

    def _patience(self, wanted: int, found: _Circuits | None) -> int:
        if found is None:
            return _PATIENCE
        return wanted if self._work > 0 else _LEAST_PATIENCE

    def _cheapest(self, frame: Frame, outside: Array, prices: Array | float = 1.0) -> list[Anchoring]:
        self._tick()
        self._work -= outside.shape[1]
        return list(frame.cheapest(outside, prices))

    def finish(self, circuits: _Circuits, prices: Array | float = 1.0) -> None:
        """Anchor what the circuits leave: freely if their residuals keep their signs, else orthogonally."""
        frame, rows, outside = circuits.frame, list(circuits.rows), circuits.outside
        for space in frame, Frame(outside, frame.offsets):
            basis = [step.row for step in self._cheapest(space, outside, prices)]
            if len(basis) < outside.shape[1]:
                return
            basis = space.exchanged(basis, outside)
            shift = space.shift(basis)
            cost = frame.cost + float(shift @ shift)
            if frame.anchors and rows:
                # These circuits may need infinitely heavy anchors, and finite weights fall a little short.
                cost = cost * (1 + 1e-5) + 1e-12
            if cost * _TIE >= self.cost:
                return
            moves = space.normals[rows] @ shift / frame.offsets[rows]
            if moves.max(initial=0) < 1 - 1e-6:
                free, later = (basis, []) if space is frame else ([], basis)
                self._keep(Sketch(cost, circuits.rows, (*frame.anchors, *free), tuple(later)), circuits)
                return

    def _keep(self, sketch: Sketch, circuits: _Circuits) -> None:
        self.best = _Found(sketch, circuits)
        self._found.append(sketch)
