"""Least squares with coefficients that are at least 0, by the method of Lawson and Hanson.

It knows its vectors by their inner products alone, so it runs on floats and on exact numbers alike.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

Key = TypeVar("Key", bound=Hashable)

# Exact arithmetic ends by itself. Floats can cycle.
_MOST_ROUNDS = 200


@dataclass(frozen=True)
class Cone(Generic[Key]):
    """The cone of some vectors, and a target.

    `inner` is the inner product of two vectors, and `pull` that of a vector with the target.
    """

    inner: Callable[[Key, Key], Any]
    pull: Callable[[Key], Any]
    tolerance: Any = 0

    def nearest(self, vectors: Sequence[Key], start: Mapping[Key, Any]) -> Mapping[Key, Any]:
        """The positive coefficients of the cone's nearest point to the target.

        `start` is the answer for some of the vectors.
        """
        found = start
        for _ in range(_MOST_ROUNDS):
            best, steepest = None, self.tolerance
            for v in vectors:
                if v not in found:
                    slope = self.pull(v) - sum([c * self.inner(v, other) for other, c in found.items()])
                    if slope > steepest:
                        best, steepest = v, slope
            better = None if best is None else self._with(found, best)
            if better is None or best not in better:
                break
            found = better
        return found

    def reach(self, coefficients: Mapping[Key, Any]) -> Any:
        """The squared length of a nearest point."""
        return sum([c * self.pull(v) for v, c in coefficients.items()])

    def _with(self, found: Mapping[Key, Any], new: Key) -> dict[Key, Any] | None:
        """Walk towards the free solution, and drop each vector whose coefficient reaches 0 on the way."""
        current = {**found, new: 0}
        while (free := self._free_solution(list(current))) is not None:
            blocking = [v for v, c in free.items() if c <= 0]
            if not blocking:
                return free
            if any(current[v] == free[v] for v in blocking):
                return None
            steps = {v: current[v] / (current[v] - free[v]) for v in blocking}
            first = min(blocking, key=steps.__getitem__)
            current = {v: c + steps[first] * (free[v] - c) for v, c in current.items() if v != first}
        return None

    def _free_solution(self, vectors: list[Key]) -> dict[Key, Any] | None:
        """Solve the normal equations. None if the vectors are dependent."""
        rows = [[*[self.inner(v, other) for other in vectors], self.pull(v)] for v in vectors]
        for j in range(len(rows)):
            if rows[j][j] <= self.tolerance / 1000:
                return None
            pivot = rows[j] = [x / rows[j][j] for x in rows[j]]
            for i, row in enumerate(rows):
                if i != j:
                    factor = row[j]
                    rows[i] = [x - factor * y for x, y in zip(row, pivot, strict=True)]
        return {v: row[-1] for v, row in zip(vectors, rows, strict=True)}
