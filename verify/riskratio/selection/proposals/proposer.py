"""From a sketch in doubles to exact weights, whose exact ratio is the only thing that counts."""

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property

from flint import fmpq

from riskratio.errors import ProofError
from riskratio.exact.linalg.matrices import apply, solve, transpose
from riskratio.exact.numbers.scalars import ONE, ZERO, Extended, Rows, Scalar, Vector
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.learner import Weighting, normalized, risk_ratio
from riskratio.selection.guesses import guessing
from riskratio.selection.proposals.anchoring import Frame
from riskratio.selection.proposals.shortlist import Shortlist
from riskratio.selection.proposals.sketches import Sketch, Sketcher
from riskratio.selection.proposals.whitening import whitening_of
from riskratio.selection.system import TOLERANCE, Plan, fitted, require
from riskratio.selection.weights import weigh

_MOST_TRIES = 4


class Proposer:
    """The search in doubles on one dataset, and the exact weights of what it finds."""

    def __init__(self, data: ExactDataset, tick: Callable[[], None]) -> None:
        self.data, self.tick = data, tick
        self.shortlist = Shortlist(data)
        self._sketches: list[Sketch] = []

    @cached_property
    def pool(self) -> list[int]:
        """The rows that the search looks at."""
        return self.shortlist.promising()

    @cached_property
    def frame(self) -> Frame:
        whitening, rows = whitening_of(self.data), self.pool
        return Frame.of(whitening.features(rows), whitening.residuals(rows, self.data.minimizer))

    @cached_property
    def sketcher(self) -> Sketcher:
        sketcher = Sketcher(self.frame, self.tick)
        self._sketches = sketcher.found
        return sketcher

    def search(self, budget: int | None) -> None:
        """Search up to a budget or, without one, for the fewest rows with ratio 1."""
        with guessing():
            if budget is None:
                self.sketcher.run_to_ratio_one()
            else:
                self.sketcher.run(budget - self.data.rank)

    @property
    def estimate(self) -> float | None:
        """The best ratio so far, as far as doubles can tell."""
        return 1 + min(sketch.cost for sketch in self._sketches) if self._sketches else None

    @property
    def fewest(self) -> int | None:
        """The fewest rows so far that seem to have ratio 1."""
        return min((sketch.size for sketch in self._sketches if not sketch.cost), default=None)

    def basis(self) -> Weighting | None:
        """The cheapest plain basis so far, whose ratio is quick to find."""
        plain = [sketch for sketch in self._sketches if not sketch.circuits]
        return self._weighted(min(plain), TOLERANCE) if plain else None

    def best(self, budget: int) -> tuple[Weighting, Extended] | None:
        """The best selection within the budget, and its exact ratio. Its weights need not sum to 1.

        A dearer sketch is tried only where doubles misjudged the cheaper ones.
        """
        found: list[tuple[Weighting, Extended]] = []
        within = [sketch for sketch in self._sketches[1:] if sketch.size <= budget]
        within.sort(key=lambda sketch: (sketch.cost, sketch.size))
        # The first sketch is a plain basis, which needs no signs to be right.
        for sketch in [*within[:_MOST_TRIES], *self._sketches[:1]]:
            estimate = fmpq(*min(sketch.cost, sys.float_info.max).as_integer_ratio())
            if any(ratio <= 1 + estimate * (1 + TOLERANCE) for _, ratio in found):
                break
            with suppress(ProofError):
                selection = self._weighted(sketch, min(TOLERANCE, TOLERANCE * max(estimate, TOLERANCE)))
                found.append((selection, risk_ratio(self.data, selection)))
        return min(found, key=lambda each: each[1], default=None)

    def _weighted(self, sketch: Sketch, tolerance: Scalar) -> Weighting:
        data = self.data
        circuits, anchors, later = (tuple(self.pool[j] for j in rows) for rows in sketch[1:])
        if not circuits:
            return normalized(dict.fromkeys((*anchors, *later), ONE))
        point = _best_fit(data, anchors)
        fits = apply([data.features[i] for i in circuits], point)
        residuals = {i: data.labels[i] - fit for i, fit in zip(circuits, fits, strict=True)}
        plan = Plan("proposed", residuals | fitted((*anchors, *later)))
        return weigh(data, plan, None, tolerance, short=True)


def _best_fit(data: ExactDataset, anchors: Rows) -> Vector:
    """A predictor of least loss among those that fit the anchors, by Lagrange's multipliers."""
    features, labels = [data.features[i] for i in anchors], tuple(data.labels[i] for i in anchors)
    if apply(features, data.minimizer) == labels:
        return data.minimizer
    equations = [
        *((*row, *column) for row, column in zip(data.moment, transpose(features), strict=True)),
        *((*x, *[ZERO] * len(anchors)) for x in features),
    ]
    found = solve(equations, (*data.joint_moment[-1][:-1], *labels))
    require(found, "the anchors can be fitted together")
    return (found or ())[: data.dim]
