"""The harmonic quantities of the paper."""

from collections.abc import Iterator, Sequence

from flint import fmpq

from riskratio.errors import InputError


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
