"""The harmonic quantities of the paper, and what is known of F(d,n)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from flint import fmpq

from riskratio.errors import InputError
from riskratio.exact.scalars import INF, Extended
from riskratio.proof_record import shipped_record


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
    """What is known of F(d,n). `value` is the conjectured one, and a proved lower bound in every case.

    "proved" is by the theorem `proof` of proofs/Theorems.v, or else by the paper or the work it cites.
    "claimed" is by later, unrefereed work that we have not checked. `upper` is Coq's best bound.
    """

    value: Extended
    status: Literal["proved", "claimed", "conjectured"]
    source: str
    proof: str | None = None
    upper: Extended | None = None


def standing(d: int, n: int) -> Standing:
    value = INF if n < d else 1 + gamma(d, n - d)
    proved = shipped_record().theorems
    for proof, credit in _exact_values(d, n):
        if proof in proved:
            return Standing(value, "proved", credit + "machine-proved", proof, value)
    status, source = _literature(d, n)
    bounds = [bound for proof, bound in _upper_bounds(d, n - d) if proof in proved]
    return Standing(value, status, source, None, min(bounds, default=None))


def _exact_values(d: int, n: int) -> Iterator[tuple[str, str]]:
    """Each theorem of proofs/Theorems.v that gives F(d,n), with the credit for the cell."""
    covered = {
        "F_below_d": n < d,
        "F_at_d": n == d,
        "F_from_2d": n >= 2 * d,
        "F_4_5": (d, n) == (4, 5),
        "two_thirds": 4 * d <= 3 * n <= 6 * d,
    }
    status, source = _literature(d, n)
    credit = "" if status == "conjectured" else f"{source}; "
    return ((proof, credit) for proof, applies in covered.items() if applies)


def _upper_bounds(d: int, k: int) -> Iterator[tuple[str, fmpq]]:
    if 0 <= 3 * k <= d:
        yield "below_two_thirds", fmpq(5 * (d + 1), 9 * k + 3)
    if k == 1 and d >= 4:
        yield "one_extra_row", fmpq(2 * (d + 1), 5)


def _literature(d: int, n: int) -> tuple[Literal["proved", "claimed", "conjectured"], str]:
    k = n - d
    if k <= 0 or k >= d:
        return "proved", "Hanneke, Moran, Shlimovich and Yehudayoff (2025)"
    if k == d - 1 or (d, n) in ((3, 4), (4, 5)):
        return "proved", "Zhang (2026)"
    if 2 * k >= d or (d, n) == (5, 6):
        return "claimed", "Liu and Wang (2026), unrefereed"
    if d == 2 * k + 1:
        return "claimed", "a public note, unrefereed"
    return "conjectured", "lower bound by Zhang (2026)"
