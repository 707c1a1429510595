"""Maximise a landscape over log masses and log flows, by the evolution strategy CMA-ES."""

import sys
import warnings
from typing import Any

import numpy as np

from riskratio.hunt.landscape import Floats, Landscape
from riskratio.hunt.records import Peak

POPULATION = 16
# Logarithms stay within this of 0, which keeps the pivots accurate and the rounded data short.
REACH = 4.0
_PENALTY = 0.01
# The first step, from a random start and from a given one.
_WIDE, _NARROW = 0.5, 0.05
# A run has stalled when this many generations gain less than this.
_WINDOW, _GAIN = 50, 1e-6
_POLISH_EFFORT = 20


class Ascent:
    """One run, from given logarithms or else random ones, which can be paused and taken further."""

    def __init__(self, landscape: Landscape, seed: int, start: Floats | None = None) -> None:
        self.landscape = landscape
        self.ratio = 1.0
        self._records: list[float] = []
        rng = np.random.default_rng(seed)
        unknowns = len(landscape.rays) + len(landscape.circuits)
        self._best: Floats = rng.normal(0, _WIDE, unknowns) if start is None else start
        self._strategy = _evolution_strategy(self._best, _WIDE if start is None else _NARROW, rng, POPULATION)

    @property
    def peak(self) -> Peak:
        """The best point so far, without the last digits, which are of no use."""
        rays = self.landscape.rays
        values = tuple(float(f"{value:.7g}") for value in np.exp(self._best))
        return Peak(round(self.ratio, 8), rays, values[: len(rays)], values[len(rays) :])

    def climb(self, effort: float) -> None:
        """Run `effort` more generations for each unknown, or until the run stalls."""
        for _ in range(round(effort * len(self._best))):
            if len(self._records) > _WINDOW and self.ratio - self._records[-_WINDOW] < _GAIN:
                return
            asked = self._strategy.ask()
            points = np.clip(asked, -REACH, REACH)
            ratios = self.landscape.ratios(*np.hsplit(np.exp(points), [len(self.landscape.rays)]))
            losses = _PENALTY * ((points - asked) ** 2).sum(axis=1) - ratios
            # cma warns of long steps, about which a user can do nothing.
            with warnings.catch_warnings(action="ignore"):
                self._strategy.tell(asked, losses.tolist())
            if ratios.max() > self.ratio:
                self.ratio, self._best = float(ratios.max()), points[ratios.argmax()]
            self._records.append(self.ratio)


def forgo_scipy() -> None:
    """Keep scipy.stats out of a process of our own. It takes seconds to import, and cma does without."""
    sys.modules.setdefault("scipy.stats", None)  # type: ignore[arg-type]


def _evolution_strategy(start: Floats, step: float, rng: np.random.Generator, population: int) -> Any:
    with warnings.catch_warnings(action="ignore"):  # it warns that it cannot plot without matplotlib
        import cma  # type: ignore[import-untyped]

    options = {
        "popsize": population,
        "verbose": -9,
        "signals_filename": "",
        # Its own generator is global, and tasks may share a process.
        "seed": np.nan,
        "randn": lambda *shape: rng.standard_normal(shape),
        "CMA_mirrors": 0,
        # Most runs are short, and these reach a given height in half the generations.
        "CMA_diagonal_decoding": 1,
        "CMA_rankmu": 2,
        "CMA_rankone": 2,
    }
    return cma.CMAEvolutionStrategy(start, step, options)


def polished(peak: Peak, landscape: Landscape) -> Peak:
    """Tasks cut their ascents short, so the best peak of a search is taken further."""
    ascent = Ascent(landscape, 0, np.log(peak.masses + peak.flows))
    ascent.climb(_POLISH_EFFORT)
    return ascent.peak if ascent.ratio > peak.ratio else peak
