"""A selection with a proved guarantee, at every budget from the rank on."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from typing import TYPE_CHECKING

from riskratio.deadline import OutOfTime, hard_stop
from riskratio.errors import InputError, ProofError
from riskratio.exact.numbers.scalars import INF, ONE, Extended, Infinity, Scalar
from riskratio.keywords import option
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.gamma import phi
from riskratio.regression.learner import Weighting, check_budget, normalized, output, risk_ratio
from riskratio.selection.best_proofs import best_guarantee
from riskratio.selection.branches import TERMINAL_BRANCHES
from riskratio.selection.methods import METHODS, Proved, check_method, promise, prove
from riskratio.selection.system import require
from riskratio.selection.vertex import ratio_one
from riskratio.selection.vertex_pool import first_selection

if TYPE_CHECKING:
    from riskratio.selection.proposals.proposer import Proposer
    from riskratio.selection.steadying.steady import Steadier

__all__ = ["METHODS", "TERMINAL_BRANCHES", "Selected", "select"]

# Up to this many entries of features, the proofs take less time than floats take to load.
SMALL = 200
# The seconds past a time limit that making the best selection exact may take.
_GRACE = 0.6

# Called with the stage of the work, and an estimate of the best ratio so far if there is one.
Stage = Callable[[str, float | None], None]


@dataclass(frozen=True)
class Selected:
    """A selection with its ratio and its guarantee.

    `ratio` comes from re-solving the selection, and `guarantee` is what a theorem promises beforehand. It is
    None if time ran out before any selection met it.
    """

    selection: Weighting
    ratio: Extended
    guarantee: Scalar | None
    branch: str
    method: str
    budget: int


def select(
    data: ExactDataset,
    budget: int | None,
    method: str | None = None,
    *,
    steady: bool = False,
    time_limit: float | None = None,
    progress: Stage | None = None,
) -> Selected:
    """At most `budget` rows, by one of METHODS. Without a budget, the fewest that it finds with ratio 1.

    The default takes what floats propose if its exact ratio meets the best guarantee, and else runs a proof.
    With `steady` it goes on to lower the noise gain, and tries harder for a low ratio on small data.
    """
    job = _Selector(data, budget, time_limit, progress)
    _check_request(data, budget, method)
    job.guarantee = promise(data, job.budget, method)
    try:
        with hard_stop(job.time_left()):
            if method:
                return job.forced(method)
            found = job.fewest() if budget is None else job.default(thorough=steady)
            return _summing_to_one(job.steadied(found) if steady else found)
    except OutOfTime:
        return job.best_so_far()


def _check_request(data: ExactDataset, budget: int | None, method: str | None) -> None:
    if budget is not None:
        check_budget(budget)
    check_method(method)
    if data.varies:
        raise InputError("a selection method needs numbers, but this data depends on a parameter")
    if budget is None and method:
        raise InputError(f"the method {method} needs a budget: give {option('budget', flag='-n')}")
    if budget is not None and budget < data.rank:
        raise InputError(
            f"there is no guarantee at a budget of {budget}, below the rank of the features, {data.rank}: "
            "`riskratio optimum` finds the best selection at any budget"
        )


def _summing_to_one(found: Selected) -> Selected:
    """Sort the rows, and scale the weights to sum to 1. That makes them long, so it comes last."""
    chosen = found.selection
    return replace(found, selection=normalized(dict(zip(chosen.rows, chosen.weights, strict=True))))


class _Selector:
    """One run of `select`. It keeps what it has found, for the case that time runs out."""

    def __init__(
        self, data: ExactDataset, budget: int | None, time_limit: float | None, progress: Stage | None
    ) -> None:
        self.data, self._budget = data, budget
        self.guarantee: Scalar = ONE
        self._end = None if time_limit is None else time.monotonic() + time_limit
        self._progress, self._stage = progress, ""
        self._proposer: Proposer | None = None
        self._found: Selected | None = None
        self._steadier: Steadier | None = None

    @property
    def budget(self) -> int:
        """The budget. While the fewest rows are still sought, it is the one that guarantees ratio 1."""
        return self._budget or max(1, 2 * self.data.rank)

    def time_left(self) -> float | None:
        return None if self._end is None else max(0, self._end - time.monotonic())

    def tick(self) -> None:
        if self.time_left() == 0:
            raise OutOfTime
        if self._progress:
            self._progress(self._stage, self._proposer.estimate if self._proposer else None)

    def _begin(self, stage: str) -> None:
        self._stage = stage
        self.tick()

    @property
    def _is_small(self) -> bool:
        return self.data.size * self.data.rank <= SMALL

    def default(self, *, thorough: bool) -> Selected:
        if not self._is_small:
            return self._qualified(self._search(self.budget)) or self._exactly(self.budget)
        self._found = found = self._exactly(self.budget)
        if thorough and found.ratio != 1:
            return self._bettered(found)
        return found

    def _bettered(self, found: Selected) -> Selected:
        """On small data, improve to ratio 1 if floats find it, or to the best of a smaller budget."""
        proposer = self._search(self.budget)
        if proposer.fewest and (proposed := self._qualified(proposer)) and proposed.ratio == 1:
            return proposed
        for budget in range(self.budget - 1, self.data.rank - 1, -1):
            if (smaller := self._exactly(budget)).ratio < found.ratio:
                found = replace(smaller, guarantee=found.guarantee, budget=self.budget)
        return found

    def fewest(self) -> Selected:
        """Ratio 1 on as few rows as it finds. The budget becomes their number, and at least the rank."""
        found = min(self._with_ratio_one(), key=lambda each: len(each.selection.rows))
        self._budget = max(len(found.selection.rows), self.data.rank)
        self.guarantee = best_guarantee(self.data.rank, self.budget) if self.data.rank else ONE
        return replace(found, guarantee=self.guarantee, budget=self.budget)

    def _with_ratio_one(self) -> Iterator[Selected]:
        """At least one selection with ratio 1: by floats, and by the proofs if these are quick or needed."""
        rank, most = self.data.rank, self.budget
        proposed = self._qualified(self._search(None)) if rank else None
        if proposed:
            self._found = proposed
            yield proposed
        if self._is_small:
            budgets = range(max(1, rank), len(proposed.selection.rows) if proposed else most + 1)
            yield from islice((found for found in map(self._exactly, budgets) if found.ratio == 1), 1)
        elif not proposed:
            yield self._exactly(most)

    def forced(self, method: str) -> Selected:
        if self._end is not None and not self._is_small:
            # Something worth having, should the proof not end in time.
            self._search(self.budget)
        return self._proved(self.budget, method)

    def steadied(self, found: Selected) -> Selected:
        """A selection with the same output, and so the same ratio, and a noise gain that is no higher."""
        from riskratio.selection.proposals.shortlist import Shortlist
        from riskratio.selection.steadying.steady import Steadier

        self._found = found
        self._begin("a search for steady weights")
        shortlist = self._proposer.shortlist if self._proposer else Shortlist(self.data)
        point = self.data.minimizer if found.ratio == 1 else output(self.data, found.selection)
        self._steadier = Steadier(shortlist, found.selection, point, self.budget)
        self._steadier.search(self.tick)
        return self._with_weights(found, self._steadier.result())

    def _with_weights(self, found: Selected, selection: Weighting) -> Selected:
        if selection is not found.selection:
            require(len(selection.rows) <= self.budget, "the steady selection keeps to the budget")
            require(risk_ratio(self.data, selection) == found.ratio, "the steady selection keeps the ratio")
        return replace(found, selection=selection)

    def best_so_far(self) -> Selected:
        """The best selection that gets its exact weights within the grace, or else a plain basis."""
        end = time.monotonic() + _GRACE
        for candidate in self._steady_so_far, self._found_so_far:
            with suppress(OutOfTime), hard_stop(max(0, end - time.monotonic())):
                if found := candidate():
                    return _summing_to_one(self._cut_short(*found))
        basis = self._proposer.basis() if self._proposer else None
        selection = basis or first_selection(self.data, self.budget)
        return self._cut_short(selection, risk_ratio(self.data, selection))

    def _steady_so_far(self) -> tuple[Weighting, Extended] | None:
        if not (self._found and self._steadier):
            return None
        return self._with_weights(self._found, self._steadier.result()).selection, self._found.ratio

    def _found_so_far(self) -> tuple[Weighting, Extended] | None:
        if self._found:
            return self._found.selection, self._found.ratio
        return self._proposer.best(self.budget) if self._proposer else None

    def _cut_short(self, selection: Weighting, ratio: Extended) -> Selected:
        guarantee = self.guarantee if ratio <= self.guarantee else None
        return Selected(selection, ratio, guarantee, "cut-short", "proposed", self.budget)

    def _search(self, budget: int | None) -> Proposer:
        from riskratio.selection.proposals.proposer import Proposer

        self._begin("a search in floats")
        self._proposer = Proposer(self.data, self.tick)
        self._proposer.search(budget)
        return self._proposer

    def _qualified(self, proposer: Proposer) -> Selected | None:
        """The best proposal, if its exact ratio meets the guarantee."""
        general, most_on_a_vertex = self.guarantee, self.data.rank + 1
        seems_a_vertex = proposer.fewest and proposer.fewest <= most_on_a_vertex
        if proposer.estimate and not seems_a_vertex and general > 1:
            self._sharpen(proposer)
        self._begin("exact weights")
        selection, ratio = proposer.best(self.budget) or (None, INF)
        if selection is None or ratio > self.guarantee:
            return None
        if ratio == 1 and len(selection.rows) <= most_on_a_vertex:
            return Selected(selection, ratio, general, "vertex", "vertex", self.budget)
        return Selected(selection, ratio, self.guarantee, "proposed", "proposed", self.budget)

    def _sharpen(self, proposer: Proposer) -> None:
        """Lower the guarantee if the data is a block system, which has one of its own (`thm:lp`)."""
        from riskratio.selection.guesses import guessing
        from riskratio.selection.proposals.blocks import full_circuits, guess_blocks

        self._begin("a search for blocks")
        with guessing():
            blocks = guess_blocks(proposer)
            guarantee = 1 + phi([axes.shape[1] for axes in blocks], self.budget - self.data.rank)
            # One block with a full circuit has ratio 1, which the search has looked for already.
            if (
                len(blocks) > 1
                and guarantee < self.guarantee
                and (circuits := full_circuits(proposer, blocks))
            ):
                self.guarantee = guarantee
                proposer.sketcher.keep_dearest(circuits, self.budget - self.data.rank)

    def _exactly(self, budget: int) -> Selected:
        """A selection by the linear program, or else by the proof with the best guarantee."""
        self._begin("a linear program")
        if (found := ratio_one(self.data, budget, self.tick)) is None:
            return self._proved(budget, None)
        guarantee = best_guarantee(self.data.rank, budget)
        return self._checked(Proved(found, guarantee, "vertex", "vertex"), budget)

    def _proved(self, budget: int, method: str | None) -> Selected:
        self._begin("the proof")
        return self._checked(prove(self.data, budget, method, self.tick), budget)

    def _checked(self, proof: Proved, budget: int) -> Selected:
        selection, guarantee, branch, method = proof
        require(len(selection.rows) <= budget, f"branch {branch} keeps to the budget")
        ratio = risk_ratio(self.data, selection)
        if isinstance(ratio, Infinity) or ratio > guarantee:
            raise ProofError(f"branch {branch} gave a ratio above its guarantee of {guarantee}")
        return Selected(selection, ratio, guarantee, branch, method, budget)
