"""A selection with a proved guarantee, at every budget from the rank on."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from riskratio.deadline import OutOfTime, hard_stop
from riskratio.errors import InputError, ProofError
from riskratio.exact.scalars import INF, Extended, Infinity, Scalar
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.gamma import phi
from riskratio.regression.learner import Weighting, check_budget, risk_ratio
from riskratio.selection.branches import TERMINAL_BRANCHES
from riskratio.selection.cells import best_guarantee
from riskratio.selection.methods import METHODS, check_method, promise, prove
from riskratio.selection.system import require
from riskratio.selection.vertex import ratio_one
from riskratio.selection.vertex_pool import first_selection

if TYPE_CHECKING:
    from riskratio.selection.proposals.proposer import Proposer

__all__ = ["METHODS", "TERMINAL_BRANCHES", "Selected", "select"]

# Up to this many entries of features, the proofs take less time than floats take to load.
SMALL = 200

# Called with the stage of the work, and an estimate of the best ratio so far if there is one.
Stage = Callable[[str, float | None], None]


@dataclass(frozen=True)
class Selected:
    """`ratio` comes from re-solving the selection, and `guarantee` is what a theorem promises beforehand.

    It is None if time ran out before any selection met it.
    """

    selection: Weighting
    ratio: Extended
    guarantee: Scalar | None
    branch: str
    method: str


def select(
    data: ExactDataset,
    budget: int,
    method: str | None = None,
    *,
    time_limit: float | None = None,
    progress: Stage | None = None,
) -> Selected:
    """At most `budget` rows, by one of METHODS.

    The default takes what floats propose if its exact ratio meets the best guarantee, and else runs a proof.
    """
    _check_request(data, budget, method)
    job = _Selector(data, budget, promise(data, budget, method), time_limit, progress)
    try:
        with hard_stop(time_limit):
            return job.forced(method) if method else job.default()
    except OutOfTime:
        return job.best_so_far()


def _check_request(data: ExactDataset, budget: int, method: str | None) -> None:
    check_budget(budget)
    check_method(method)
    if data.varies:
        raise InputError("a selection method needs numbers, but this data depends on a parameter")
    if budget < data.rank:
        raise InputError(
            f"there is no guarantee at a budget of {budget}, below the rank of the features, {data.rank}: "
            "`riskratio optimum` finds the best selection at any budget"
        )


class _Selector:
    def __init__(
        self,
        data: ExactDataset,
        budget: int,
        guarantee: Scalar,
        time_limit: float | None,
        progress: Stage | None,
    ) -> None:
        self.data, self.budget, self.guarantee = data, budget, guarantee
        self._end = None if time_limit is None else time.monotonic() + time_limit
        self._progress, self._stage = progress, ""
        self._proposer: Proposer | None = None

    def tick(self) -> None:
        if self._end is not None and time.monotonic() >= self._end:
            raise OutOfTime
        if self._progress:
            self._progress(self._stage, self._proposer.estimate if self._proposer else None)

    def _begin(self, stage: str) -> None:
        self._stage = stage
        self.tick()

    def default(self) -> Selected:
        if (proposer := self._search()) is not None and (proposed := self._qualified(proposer)):
            return proposed
        self._begin("a linear program")
        if (found := ratio_one(self.data, self.budget, self.tick)) is not None:
            return self._checked(found, best_guarantee(self.data.rank, self.budget), "vertex", "vertex")
        return self._proved(None)

    def forced(self, method: str) -> Selected:
        if self._end is not None:
            # Something worth having, should the proof not end in time.
            self._search()
        return self._proved(method)

    def best_so_far(self) -> Selected:
        found = self._proposer.best() if self._proposer else None
        selection = found[0] if found else first_selection(self.data, self.budget)
        ratio = found[1] if found else risk_ratio(self.data, selection)
        return Selected(
            selection, ratio, self.guarantee if ratio <= self.guarantee else None, "cut-short", "proposed"
        )

    def _search(self) -> Proposer | None:
        if self.data.size * self.data.rank <= SMALL:
            return None
        from riskratio.selection.proposals.proposer import Proposer

        self._begin("a search in floats")
        self._proposer = Proposer(self.data, self.budget, self.tick)
        self._proposer.search()
        return self._proposer

    def _qualified(self, proposer: Proposer) -> Selected | None:
        general = self.guarantee
        if proposer.estimate and not proposer.is_vertex:
            self._sharpen(proposer)
        self._begin("exact weights")
        selection, ratio = proposer.best() or (None, INF)
        if selection is None or len(selection.rows) > self.budget or ratio > self.guarantee:
            return None
        if ratio == 1 and len(selection.rows) <= self.data.rank + 1:
            return Selected(selection, ratio, general, "vertex", "vertex")
        return Selected(selection, ratio, self.guarantee, "proposed", "proposed")

    def _sharpen(self, proposer: Proposer) -> None:
        """A block system has a guarantee of its own (`thm:lp`)."""
        from riskratio.selection.proposals.blocks import full_circuits, guess_blocks
        from riskratio.selection.proposals.proposer import guessing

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
                proposer.sketcher.keep_dearest(circuits)

    def _proved(self, method: str | None) -> Selected:
        self._begin("the proof")
        proof = prove(self.data, self.budget, method, self.tick)
        return self._checked(proof.selection, proof.guarantee, proof.branch, proof.method)

    def _checked(self, selection: Weighting, guarantee: Scalar, branch: str, method: str) -> Selected:
        require(len(selection.rows) <= self.budget, f"branch {branch} keeps to the budget")
        ratio = risk_ratio(self.data, selection)
        if isinstance(ratio, Infinity) or ratio > guarantee:
            raise ProofError(f"branch {branch} gave a ratio above its guarantee of {guarantee}")
        return Selected(selection, ratio, guarantee, branch, method)
