"""From a sketch in doubles to exact weights, whose exact ratio is the only thing that counts."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property

import numpy as np
from flint import fmpq

from riskratio.errors import ProofError
from riskratio.exact.linear import apply, solve, transpose
from riskratio.exact.scalars import ONE, ZERO, Extended, Rows, Scalar, Vector
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.learner import Weighting, normalized, risk_ratio
from riskratio.selection.proposals.frames import Frame
from riskratio.selection.proposals.scout import Scout, rows_of
from riskratio.selection.proposals.sketches import Sketch, Sketcher
from riskratio.selection.system import TOLERANCE, Plan, fitted, require
from riskratio.selection.weights import weigh

_MOST_TRIES = 4


@contextmanager
def guessing() -> Iterator[None]:
    """Where doubles fail, there is only one guess fewer."""
    with np.errstate(all="ignore"), suppress(np.linalg.LinAlgError):
        yield


class Proposer:
    def __init__(self, data: ExactDataset, budget: int, tick: Callable[[], None]) -> None:
        self.data, self.budget, self.tick = data, budget, tick
        self._sketches: list[Sketch] = []

    @cached_property
    def scout(self) -> Scout:
        return Scout(self.data)

    @cached_property
    def pool(self) -> list[int]:
        """The rows that the search looks at."""
        return self.scout.promising()

    @cached_property
    def frame(self) -> Frame:
        return Frame.of(*self.scout.whitening.of_rows(rows_of(self.data, self.pool)))

    @cached_property
    def sketcher(self) -> Sketcher:
        sketcher = Sketcher(self.frame, self.budget - self.data.rank, self.tick)
        self._sketches = sketcher.found
        return sketcher

    def search(self) -> None:
        with guessing():
            self.sketcher.run()

    @property
    def estimate(self) -> float | None:
        """The best ratio so far, as far as doubles can tell."""
        return 1 + self._sketches[-1].cost if self._sketches else None

    @property
    def is_vertex(self) -> bool:
        """Whether the best so far seems to have ratio 1 on at most rank + 1 rows."""
        best = self._sketches[-1] if self._sketches else None
        return best is not None and not best.cost and sum(map(len, best[1:])) <= self.data.rank + 1

    def best(self) -> tuple[Weighting, Extended] | None:
        """With its exact ratio. A dearer sketch is tried only where doubles misjudged the cheaper ones."""
        found: list[tuple[Weighting, Extended]] = []
        # The first sketch is a plain basis, which needs no signs to be right.
        for sketch in [*self._sketches[:0:-1][:_MOST_TRIES], *self._sketches[:1]]:
            estimate = fmpq(*sketch.cost.as_integer_ratio())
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
        return weigh(data, Plan("proposed", residuals | fitted((*anchors, *later))), None, tolerance)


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
