"""The simplex search of Nelder and Mead (1965), to maximise a function of a few floats from the origin.

It needs no gradient, so the kinks of a minimum do not stop it, and it slides along the edge of the forbidden
points. It is a generator, so that the climb can pause it after any step, which scipy's does not allow.
"""

from collections.abc import Generator
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Point: TypeAlias = NDArray[np.float64]

# Values within this share of each other count as the same height.
TOLERANCE = 3e-4
_SMALLEST_SIMPLEX = 2e-3


def nelder_mead(size: int, rng: np.random.Generator, step: float) -> Generator[Point, float, None]:
    """Yield a point, be sent the value there, and return when stalled. A forbidden point has -inf."""
    points = [np.zeros(size), *(step * np.diag(rng.choice((-1.0, 1.0), size)))]
    values = []
    for point in points:
        values.append((yield point))
    while True:
        best_first = np.argsort(values, kind="stable")[::-1]
        points, values = [points[i] for i in best_first], [values[i] for i in best_first]
        is_level = values[0] - values[-1] <= TOLERANCE * abs(values[0])
        if is_level or np.ptp(points, axis=0).max() < _SMALLEST_SIMPLEX:
            return
        if replacement := (yield from _replacement_of_worst(points, values)):
            points[-1], values[-1] = replacement
            continue
        for i in range(1, size + 1):
            points[i] = (points[0] + points[i]) / 2
            values[i] = yield points[i]


def _replacement_of_worst(
    points: list[Point], values: list[float]
) -> Generator[Point, float, tuple[Point, float] | None]:
    """Reflect the worst point through the others, then go further or come back. None if nothing gains."""
    centre = np.mean(points[:-1], axis=0)
    reflected = 2 * centre - points[-1]
    value = yield reflected
    if value > values[0]:
        expanded = 2 * reflected - centre
        further = yield expanded
        return (expanded, further) if further > value else (reflected, value)
    if value > values[-2]:
        return reflected, value
    contracted = (centre + (reflected if value > values[-1] else points[-1])) / 2
    nearer = yield contracted
    return (contracted, nearer) if nearer > max(value, values[-1]) else None
