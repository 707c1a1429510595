"""The witness of a lower bound: cuts that close the search of proofs/checker/Clauses.v.

This runs the same search over the states of the rows. Wherever no earlier cut closes a branch, it looks for
a new one, and goes deeper if there is none.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import combinations
from math import comb
from typing import NamedTuple

from riskratio.coq.export.bounds import Bound, Bounds, Multipliers, State
from riskratio.coq.export.numbers import cleared
from riskratio.coq.export.syntax import NotCovered
from riskratio.errors import SignError
from riskratio.exact.linalg import matrices
from riskratio.exact.numbers.scalars import ONE, Vector, sign
from riskratio.regression.dataset import ExactDataset

MOST_ROWS = 100
MOST_HYPERPLANES = 20_000
MOST_STEPS = 200_000
MOST_CLAUSES = 8_000


class Direction(NamedTuple):
    """A normal of a hyperplane of features. The rows on its two sides are sets of bits."""

    vector: Vector
    positive: int
    negative: int

    @property
    def rows(self) -> int:
        return self.positive | self.negative


class Cuts(NamedTuple):
    """The witness of a lower bound. `balances` has the rows that each direction is used with."""

    balances: list[tuple[Vector, list[int]]]
    spans: list[Vector]
    bounds: list[Bound]


class _Beaten(Exception):
    """Some selection beats the bound."""


def find_cuts(data: ExactDataset, budget: int, full_rank: bool, bounds: Bounds | None) -> Cuts:
    """Search for cuts that prove the bound.

    If the bound is false, the cuts do not close the search, and Coq refuses them.
    """
    if data.size > MOST_ROWS:
        raise NotCovered(f"a lower bound on more than {MOST_ROWS} rows is past the limit")
    search = _Search(data, full_rank, bounds)
    with suppress(_Beaten):
        search.visit({}, 0, budget, {})
    balances = [(search.directions[n].vector, sorted(rows)) for n, rows in search.balanced.items()]
    return Cuts(balances, search.spans, search.far)


def _directions(data: ExactDataset) -> Iterator[Direction]:
    if not data.rank:
        return
    distinct = list(dict.fromkeys(data.features))
    if comb(len(distinct), data.rank - 1) > MOST_HYPERPLANES:
        raise NotCovered(f"the features may span more than {MOST_HYPERPLANES:,} hyperplanes, the limit")
    unseen = matrices.kernel(data.span, data.dim)
    seen: set[int] = set()
    for basis in combinations(distinct, data.rank - 1):
        normals = matrices.kernel([*basis, *unseen], data.dim)
        if len(normals) == 1:
            signs = list(map(sign, matrices.apply(data.features, normals[0])))
            positive, negative = (sum(1 << i for i, s in enumerate(signs) if s == side) for side in (1, -1))
            if positive | negative not in seen:
                seen.add(positive | negative)
                vector = cleared(normals[0])
                yield Direction(vector, positive, negative)
                yield Direction(matrices.scale(-ONE, vector), negative, positive)


class _Search:
    """The search for cuts. A set of clauses is an integer, with a bit for each."""

    def __init__(self, data: ExactDataset, full_rank: bool, bounds: Bounds | None) -> None:
        self.size, self.full_rank, self.bounds = data.size, full_rank, bounds
        # A direction with few rows gives a strong clause.
        self.directions = sorted(_directions(data), key=lambda each: each.rows.bit_count())
        self.ending_at: list[list[int]] = [[] for _ in range(self.size + 1)]
        for n, direction in enumerate(self.directions):
            self.ending_at[direction.rows.bit_length()].append(n)
        self.balanced: dict[int, list[int]] = {}
        self.spans: list[Vector] = []
        self.far: list[Bound] = []
        # The clauses that each state of each row satisfies, and those that speak of the first rows only.
        self.satisfied = [[0] * len(State) for _ in range(self.size)]
        self.within = [0] * (self.size + 1)
        self.clauses = self.steps = 0
        self._learn(lambda _, state: state != State.OUT)

    def _learn(self, allows: Callable[[int, State], bool]) -> None:
        if self.clauses == MOST_CLAUSES:
            raise NotCovered(f"the lower bound needs more than {MOST_CLAUSES:,} clauses, the limit")
        bit, end = 1 << self.clauses, 0
        self.clauses += 1
        for row in range(self.size):
            for state in State:
                if allows(row, state):
                    self.satisfied[row][state] |= bit
                    end = row + 1
        for count in range(end, self.size + 1):
            self.within[count] |= bit

    def visit(self, states: dict[int, State], known: int, budget: int, guess: Multipliers) -> None:
        """Close the branch of these states of the first rows. The first `known` closed nothing alone."""
        self.steps += 1
        if self.steps > MOST_STEPS:
            raise NotCovered(f"the search for a lower bound takes more than {MOST_STEPS:,} steps, the limit")
        if not budget:
            states = states | dict.fromkeys(range(len(states), self.size), State.OUT)
        if self._is_closed(states) or self._closed_by_direction(states, known):
            return
        if self.bounds:
            guess = self.bounds.guess(states, guess)
            if self._closed_by_bound(self.bounds, states, guess):
                return
        row = len(states)
        if row == self.size:
            self._close_exactly(states)
            return
        for state in State:
            self.visit(states | {row: state}, row, budget - (state != State.OUT), guess)
            # A cut that was found below may close this whole branch.
            if self._is_closed(states):
                return

    def _is_closed(self, states: dict[int, State]) -> bool:
        satisfied = 0
        for row, state in states.items():
            satisfied |= self.satisfied[row][state]
        return bool(self.within[len(states)] & ~satisfied)

    def _closed_by_direction(self, states: dict[int, State], known: int) -> bool:
        rows = [0] * len(State)
        for row, state in states.items():
            rows[state] |= 1 << row
        out, over, under, _ = rows
        for ending in self.ending_at[known + 1 : len(states) + 1]:
            for n in ending:
                _, positive, negative = self.directions[n]
                if not (positive & under or negative & over):
                    if along := positive & over | negative & under:
                        self._learn_balance(n, along.bit_length() - 1)
                        return True
                    if self.full_rank and not (positive | negative) & ~out:
                        self._learn_span(self.directions[n])
                        return True
        return False

    def _learn_balance(self, n: int, pulling: int) -> None:
        _, positive, negative = self.directions[n]
        along = {State.OVER: positive, State.UNDER: negative}
        against = {State.OVER: negative, State.UNDER: positive}

        def allows(row: int, state: State) -> bool:
            if row == pulling:
                return not along.get(state, 0) >> row & 1
            return bool(against.get(state, 0) >> row & 1)

        self._learn(allows)
        self.balanced.setdefault(n, []).append(pulling)

    def _learn_span(self, direction: Direction) -> None:
        self._learn(lambda row, state: state != State.OUT and bool(direction.rows >> row & 1))
        self.spans.append(direction.vector)

    def _closed_by_bound(self, bounds: Bounds, states: dict[int, State], guess: Multipliers) -> bool:
        if not bounds.looks_far(guess):
            return False
        for wider in reversed(bounds.widen(states, guess)):
            # A cut that fails somewhere on the interval of the parameter is passed over.
            with suppress(SignError):
                if self._closes(bounds.rounded(wider) or bounds.tight(wider), states):
                    return True
        return False

    def _close_exactly(self, states: dict[int, State]) -> None:
        if not (self.bounds and self._closes(self.bounds.exactly(states), states)):
            raise _Beaten

    def _closes(self, cut: Bound | None, states: dict[int, State]) -> bool:
        """Learn the cut, if it covers every way to go on from these states."""
        if cut is None:
            return False
        for row in range(self.size):
            if not all(cut.covers(row, state) for state in ([states[row]] if row in states else State)):
                return False
        self._learn(lambda row, state: not cut.covers(row, state))
        self.far.append(cut)
        return True
