"""What the elimination of proofs/checker/Elimination.v will meet on a list of directions.

That checker needs no witness but the directions. So all that is left to do here is to refuse a search that
is too long, and to ask the signs that it will ask, so that an interval is cut where one of them changes.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations
from math import comb

from riskratio.coq.export.syntax import NotCovered
from riskratio.exact.linalg import matrices
from riskratio.exact.numbers.scalars import Matrix, Vector, bits_of, is_number, rationals_in, sign

# A unit of work is about 10 nanoseconds of Coq's time.
MOST_WORK = 2_000_000_000
_WORK_OF_SMALL_PRODUCT = 100


class Directions:
    """Vectors with no denominators, as the checker gets them."""

    def __init__(self, vectors: Matrix) -> None:
        self.vectors = vectors
        self.entries = [x for v in vectors for x in v]
        self.varies = not all(map(is_number, self.entries))

    def limit(self, tests: Iterable[tuple[int, int]]) -> None:
        """Refuse if the tests take too long. Each pair says how many eliminations, of how many vectors."""
        work = sum(count * self._work(size) for count, size in tests)
        if work > MOST_WORK:
            raise NotCovered(
                f"going through the sets of {len(self.vectors)} vectors of length {len(self.vectors[0])} "
                "would take Coq too long"
            )

    def sets(self, sizes: Iterable[int]) -> list[tuple[int, int]]:
        """One test for each set of these sizes."""
        return [(comb(len(self.vectors), size), size) for size in sizes]

    def _work(self, size: int) -> int:
        """Entries double in length at each step, and a product takes the square of their length."""
        length, work = len(self.vectors[0]), _WORK_OF_SMALL_PRODUCT
        bits = sum(map(bits_of, self.entries)) / len(self.entries)
        terms = max(len(rationals_in(x)) for x in self.entries)
        for step in range(min(size, length)):
            product = _WORK_OF_SMALL_PRODUCT * terms**2 + int(bits * 2**step) ** 2
            work += 2 * length * (size - step) * product
            if work > MOST_WORK:
                break
        return work

    def ask_ranks(self, sizes: Iterable[int]) -> None:
        if self.varies:
            for size in sizes:
                for chosen in combinations(self.vectors, size):
                    _ask_rank(chosen)

    def ask_circuits(self, sizes: Iterable[int]) -> None:
        if self.varies:
            for size in sizes:
                for first, *others in combinations(self.vectors, size):
                    _generation(others, tuple(-x for x in first))

    def ask_generation(self, sizes: Sequence[int]) -> None:
        if self.varies:
            for i, target in enumerate(self.vectors):
                others = self.vectors[:i] + self.vectors[i + 1 :]
                any(
                    _generation(chosen, target) is not None
                    for k in sizes
                    for chosen in combinations(others, k)
                )


def _removed(pivot: int, first: Vector, v: Vector) -> Vector:
    return matrices.add_multiple(v, -v[pivot] / first[pivot], first)


def _ask_rank(vectors: Sequence[Vector]) -> None:
    while vectors:
        first, *vectors = vectors
        if (pivot := matrices.nonzero_position(first)) is not None:
            vectors = [_removed(pivot, first, v) for v in vectors]


def _generation(vectors: Sequence[Vector], target: Vector) -> Vector | None:
    """The positive coefficients of the target, if the vectors are independent and there are such."""
    if not vectors:
        return () if matrices.is_zero(target) else None
    first, *others = vectors
    pivot = matrices.nonzero_position(first)
    if pivot is None:
        return None
    rest = _generation([_removed(pivot, first, v) for v in others], _removed(pivot, first, target))
    if rest is None:
        return None
    coefficient = (target[pivot] - matrices.dot(rest, [v[pivot] for v in others])) / first[pivot]
    return (coefficient, *rest) if sign(coefficient) > 0 else None
