"""The harmonic quantities of the paper, and what is known of F(d,n)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from flint import fmpq

from riskratio.errors import InputError
from riskratio.exact.scalars import INF, Extended


def partitions(d: int, largest: int | None = None) -> Iterator[tuple[int, ...]]:
    """All partitions of d, each with its parts in falling order."""
    if d == 0:
        yield ()
    for first in range(min(d, largest or d), 0, -1):
        for rest in partitions(d - first, first):
            yield (first, *rest)


def reciprocal_sum(parts: Sequence[int]) -> fmpq:
    return sum((fmpq(1, r) for r in parts), fmpq(0))


def balanced_partition(d: int, s: int) -> tuple[int, ...]:
    q, a = divmod(d, s)
    return (q + 1,) * a + (q,) * (s - a)


def gamma(d: int, k: int) -> fmpq:
    """Gamma_{d,k} of `eq:gamma`, and 0 from k = d on.

    >>> gamma(5, 1)
    6/5
    """
    if d < 1 or k < 0:
        raise InputError(f"Gamma needs d >= 1 and k >= 0, not d = {d} and k = {k}")
    values = []
    for s in range(k + 1, d + 1):
        q, a = divmod(d, s)
        values.append((s - k) / (fmpq(s - a, q) + fmpq(a, q + 1)))
    return max(values, default=fmpq(0))


def phi(parts: Sequence[int], k: int) -> fmpq:
    """Phi(r,k) of `eq:phi`, or 0 with at most k parts. The best J of each size takes the largest parts."""
    falling = sorted(parts, reverse=True)
    return max(((t - k) / reciprocal_sum(falling[:t]) for t in range(k + 1, len(parts) + 1)), default=fmpq(0))


@dataclass(frozen=True)
class Standing:
    """The value of F(d,n), and how well it is known. It is a proved lower bound in every case.

    "proved" is by the paper or the work it cites. "claimed" is by later, unrefereed work, which this
    toolkit has not checked.
    """

    value: Extended
    status: Literal["proved", "claimed", "conjectured"]
    source: str


def standing(d: int, n: int) -> Standing:
    earlier = "Hanneke, Moran, Shlimovich and Yehudayoff (2025)"
    if n < d:
        return Standing(INF, "proved", earlier)
    k = n - d
    value = 1 + gamma(d, k)
    if k == 0 or k >= d:
        return Standing(value, "proved", earlier)
    if k == d - 1 or (d, n) in ((3, 4), (4, 5)):
        return Standing(value, "proved", "Zhang (2026)")
    if 2 * k >= d or (d, n) == (5, 6):
        return Standing(value, "claimed", "Liu and Wang (2026), unrefereed")
    if d == 2 * k + 1:
        return Standing(value, "claimed", "a public note, unrefereed")
    return Standing(value, "conjectured", "lower bound by Zhang (2026)")
