"""Doubles and numpy's arrays, for the code that guesses or works in bulk."""

import math
from typing import Any, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]


def to_float(x: Any) -> float:
    """A double near x, or 0 if there is none."""
    try:
        near = float(x)
    except OverflowError:
        return 0.0
    return near if math.isfinite(near) else 0.0
