"""The kinds of statement on a list of vectors, which is by default the gradients."""

from itertools import combinations
from math import comb

from riskratio.claims.evidence import Context, Evidence
from riskratio.errors import InputError, LimitError
from riskratio.exact.expressions.values import as_matrix
from riskratio.exact.linalg.matrices import rank
from riskratio.exact.numbers.scalars import Matrix
from riskratio.geometry import covers, generation
from riskratio.geometry.circuits import positive_circuits
from riskratio.geometry.spanning import smallest_spanning_sets

MAX_SUBSETS = 100_000


def _with_dimension(context: Context, vectors: str | None) -> tuple[Matrix, int]:
    if vectors is None:
        data = context.dataset()
        return data.gradients, data.rank
    matrix = as_matrix(context.evaluate(vectors))
    return matrix, len(matrix[0])


def _vectors(context: Context, vectors: str | None) -> Matrix:
    return _with_dimension(context, vectors)[0]


def circuits(context: Context, *, vectors: str | None = None) -> Evidence:
    return Evidence(positive_circuits(_vectors(context, vectors)))


def spanning_sets(context: Context, *, vectors: str | None = None) -> Evidence:
    return Evidence(smallest_spanning_sets(*_with_dimension(context, vectors)))


def generated(context: Context, *, vectors: str | None = None) -> Evidence:
    return Evidence(generation.generated(*_with_dimension(context, vectors)))


def extreme(context: Context, *, vectors: str | None = None) -> Evidence:
    return Evidence(generation.extreme(_vectors(context, vectors)))


def independent(context: Context, *, size: int, vectors: str | None = None) -> Evidence:
    matrix = _vectors(context, vectors)
    if size < 1:
        raise InputError(f"the size is {size}, but it must be at least 1")
    if comb(len(matrix), size) > MAX_SUBSETS:
        raise LimitError(f"{len(matrix)} vectors have more than {MAX_SUBSETS:,} sets of {size}, the limit")
    subsets = combinations(range(len(matrix)), size) if size <= len(matrix) else ()
    return Evidence([rows for rows in subsets if rank([matrix[i] for i in rows]) == size])


def incidence(context: Context, *, vectors: str | None = None) -> Evidence:
    return Evidence(covers.incidence(_vectors(context, vectors)))


def overlaps(context: Context, *, vectors: str | None = None) -> Evidence:
    return Evidence(covers.overlaps(_vectors(context, vectors)))


def cover(context: Context, *, vectors: str | None = None) -> Evidence:
    return Evidence(covers.cover(_vectors(context, vectors)))
