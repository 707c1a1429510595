"""Small choices. The first option is the simplest, and shrinking moves towards it."""

from collections.abc import Sequence
from functools import cache
from typing import Any, TypeVar

from flint import fmpq
from hypothesis import strategies as st

from riskratio.exact.numbers.scalars import Matrix, Vector

T = TypeVar("T")

# From 100 on, Hypothesis favours the integers that it finds in source code, which mean nothing as positions.
_MOST_OPTIONS = 100

SMALL = (0, 1, -1, 2, -2, 3, -3)
SPARSE = (0, 1, -1, 0)
POSITIVE = tuple(map(fmpq, (1, 2, 3, 1, 1, 3, 7, 1, 100), (1, 1, 1, 2, 3, 2, 5, 100, 1)))


@cache
def _positions(count: int) -> st.SearchStrategy[int]:
    return st.integers(0, count - 1)


def pick(draw: st.DrawFn, options: Sequence[T]) -> T:
    if len(options) > _MOST_OPTIONS:
        step = -(-len(options) // _MOST_OPTIONS)
        start = pick(draw, range(0, len(options), step))
        return pick(draw, options[start : start + step])
    return options[draw(_positions(len(options)))] if len(options) > 1 else options[0]


def one_in(draw: st.DrawFn, count: int) -> bool:
    return pick(draw, range(count)) == count - 1


def sample(draw: st.DrawFn, options: Sequence[T], count: int) -> list[T]:
    """Up to `count` of the options, none twice, in a drawn order."""
    left = list(options)
    return [left.pop(pick(draw, range(len(left)))) for _ in range(min(count, len(left)))]


def vector(draw: st.DrawFn, length: int, entries: Sequence[int] = SMALL) -> Vector:
    return tuple(fmpq(pick(draw, entries)) for _ in range(length))


def nonzero_vector(draw: st.DrawFn, length: int, entries: Sequence[int] = SMALL) -> Vector:
    v = vector(draw, length, entries)
    return v if any(v) else (fmpq(1), *v[1:])


def positive_vector(draw: st.DrawFn, length: int) -> Vector:
    return tuple(pick(draw, POSITIVE) for _ in range(length))


def invertible(draw: st.DrawFn, dim: int) -> Matrix:
    """A product of shears and scalings."""
    rows = [[fmpq(i == j) for j in range(dim)] for i in range(dim)]
    for _ in range(pick(draw, (0, 1, dim, dim + 2))):
        i, j = divmod(pick(draw, range(dim * dim)), dim)
        c = pick(draw, (1, -2, 2, -3))
        rows[i] = [a + c * b for a, b in zip(rows[i], rows[j], strict=True)]
    return tuple(map(tuple, rows))


def shape(draw: st.DrawFn, dim: int) -> tuple[int, ...]:
    """Positive parts with the sum `dim`, in any order. Each number of parts is as likely."""
    cuts = sorted(sample(draw, range(1, dim), pick(draw, range(dim))))
    return tuple(b - a for a, b in zip([0, *cuts], [*cuts, dim], strict=True))


@st.composite
def shapes(draw: st.DrawFn, least: int, most: int) -> tuple[int, ...]:
    return shape(draw, pick(draw, range(least, most + 1)))


@st.composite
def positive_vectors(draw: st.DrawFn, length: int) -> Vector:
    return positive_vector(draw, length)


@st.composite
def drawers(draw: st.DrawFn) -> Any:
    """A `draw` function, for a property whose choices depend on its data."""
    return draw(st.data()).draw
