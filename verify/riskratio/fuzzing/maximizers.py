"""Three ways to maximise a function of a few floats, from the origin.

Each is a generator: it yields a point, is sent the value there, and returns when it has stalled. So a race
can pause it after any step, which the usual libraries do not allow. A forbidden point has the value -inf.
"""

import warnings
from collections.abc import Generator
from typing import TypeAlias

import numpy as np

from riskratio.hunt.evolution import evolution_strategy
from riskratio.hunt.landscape import Floats

Maximizer: TypeAlias = Generator[Floats, float, None]

# Values within this share of each other count as the same height.
TOLERANCE = 3e-4
_DIFFERENCE = 2e-3
_LONGEST_STEP = 3.0
_MOST_IDLE = 4


def nelder_mead(size: int, rng: np.random.Generator, step: float) -> Maximizer:
    """The quickest over the first few steps, and it slides along the edge of the forbidden points."""
    points = [np.zeros(size), *(step * np.diag(rng.choice((-1.0, 1.0), size)))]
    values = []
    for point in points:
        values.append((yield point))
    while True:
        order = np.argsort(values, kind="stable")[::-1]
        points, values = [points[i] for i in order], [values[i] for i in order]
        if values[0] - values[-1] <= TOLERANCE * abs(values[0]) or np.ptp(points, axis=0).max() < _DIFFERENCE:
            return
        centre = np.mean(points[:-1], axis=0)
        point = 2 * centre - points[-1]
        value = yield point
        if value > values[0]:
            further = 2 * point - centre
            if (higher := (yield further)) > value:
                point, value = further, higher
        elif value <= values[-2]:
            floor = max(value, values[-1])
            point = (centre + (point if value > values[-1] else points[-1])) / 2
            if (value := (yield point)) <= floor:
                for i in range(1, size + 1):
                    points[i] = (points[0] + points[i]) / 2
                    values[i] = yield points[i]
                continue
        points[-1], values[-1] = point, value


def bfgs(size: int, rng: np.random.Generator) -> Maximizer:
    """The best on the ridges of a minimum of smooth functions. Exact values make differences reliable."""
    # Just off the origin, since a symmetric point lies on a ridge and has no gradient.
    point = rng.normal(0, 0.01, size)
    value = yield point
    if not np.isfinite(value):
        return
    gradient = yield from _gradient(point, value)
    if not gradient.any():
        return
    inverse_hessian = np.eye(size) / np.linalg.norm(gradient)
    record, idle = value, 0
    while idle < _MOST_IDLE:
        step, value = yield from _line_search(point, value, inverse_hessian @ gradient)
        if not np.isfinite(value):
            return
        point, before = point + step, gradient
        gradient = yield from _gradient(point, value)
        if (curvature := step @ (before - gradient)) > 1e-12 * abs(value):
            turn = np.eye(size) - np.outer(step, before - gradient) / curvature
            inverse_hessian = turn @ inverse_hessian @ turn.T + np.outer(step, step) / curvature
        record, idle = (value, 0) if value > record + TOLERANCE * abs(record) else (record, idle + 1)


def _gradient(point: Floats, value: float) -> Generator[Floats, float, Floats]:
    slopes = []
    for step in _DIFFERENCE * np.eye(len(point)):
        other = yield point + step
        slopes.append((other - value) / _DIFFERENCE if np.isfinite(other) else 0.0)
    return np.array(slopes)


def _line_search(point: Floats, value: float, step: Floats) -> Generator[Floats, float, tuple[Floats, float]]:
    """A step that gains, or else a short one across the ridge, whose gradient then teaches the method."""
    step = step * _LONGEST_STEP / max(_LONGEST_STEP, float(np.linalg.norm(step)))
    found = yield point + step
    for _ in range(2 if found > value else 0):
        if (further := (yield point + 2 * step)) <= found:
            break
        step, found = 2 * step, further
    for _ in range(6):
        if found <= value:
            step = step / 2.5
            found = yield point + step
    return step, found


def evolution(size: int, rng: np.random.Generator, step: float) -> Maximizer:
    """CMA-ES. The slowest, but neither steps in the function nor many dimensions stop it."""
    # The library needs two dimensions.
    strategy = evolution_strategy(np.zeros(max(2, size)), step, rng, 6 + size // 3)
    record, idle = -np.inf, 0
    while idle < 3 * _MOST_IDLE:
        asked, keys = strategy.ask(), []
        for point in asked:
            # Of two forbidden points, the one nearer to the allowed origin is the better.
            keys.append((-(yield point[:size]), float(np.linalg.norm(point))))
        order = sorted(keys)
        with warnings.catch_warnings(action="ignore"):
            strategy.tell(asked, [float(order.index(key)) for key in keys])
        best = -order[0][0]
        record, idle = (best, 0) if best - record > TOLERANCE * abs(best) else (record, idle + 1)
