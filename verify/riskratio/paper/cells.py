"""What is known of F(d,n), and on whose word."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from flint import fmpq

from riskratio.coq.record import ProofRecord, shipped_record
from riskratio.exact.numbers.scalars import INF, ONE, Extended, Scalar
from riskratio.regression.gamma import gamma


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
    proved = shipped_record().proved
    status, source = _literature(d, n)
    for proof in _exact_values(d, n):
        if proof in proved:
            credit = "" if status == "conjectured" else f"{source}; "
            return Standing(value, "proved", credit + "machine-proved", proof, value)
    bounds = [bound for proof, bound in _upper_bounds(d, n - d) if proof in proved]
    return Standing(value, status, source, None, min(bounds, default=None))


def upper_bound(d: int, n: int) -> Scalar:
    """The least upper bound on F(d,n) that is proved, for 1 <= d <= n."""
    known = standing(d, n)
    if known.status == "proved":
        return ONE + gamma(d, n - d)
    # Anchoring the cheapest row costs a factor of 1 + 1/d.
    anchored = (1 + ONE / d) * upper_bound(d - 1, n - 1)
    return known.upper if isinstance(known.upper, fmpq) and known.upper < anchored else anchored


def proved_cells(record: ProofRecord) -> str:
    """A sentence on the cells in which Coq proves the paper's conjecture."""
    ranges = {"two_thirds": "every k >= d/3", "conjecture_up_to_six": "every d <= 6"}
    proved = [f"{cells} ({name})" for name, cells in ranges.items() if name in record.proved]
    if not proved:
        return "No current record shows Coq proving it for any cell."
    return f"Coq proves it for {' and for '.join(proved)}. In the other cells it is open."


def _exact_values(d: int, n: int) -> list[str]:
    """Each theorem of proofs/Theorems.v that gives F(d,n)."""
    covered = {
        "F_below_d": n < d,
        "F_at_d": n == d,
        "F_from_2d": n >= 2 * d,
        "F_4_5": (d, n) == (4, 5),
        "two_thirds": 4 * d <= 3 * n <= 6 * d,
        "F_5_6": (d, n) == (5, 6),
        "F_6_7": (d, n) == (6, 7),
    }
    return [proof for proof, applies in covered.items() if applies]


def _upper_bounds(d: int, k: int) -> Iterator[tuple[str, fmpq]]:
    if 0 <= 3 * k <= d:
        yield "below_two_thirds", fmpq(5 * (d + 1), 9 * k + 3)
    if k == 1 and d >= 4:
        yield "one_extra_row", fmpq(2 * (d + 1), 5)
    if k == 1 and d >= 6:
        yield "one_extra_row_from_six", fmpq(5 * (d + 1), 14)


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
