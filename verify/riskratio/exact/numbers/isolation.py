"""One real zero of an irreducible polynomial: isolated by Descartes' rule of signs, and then narrowed.

flint's `complex_roots` would do this too, but it cannot be charged, and runs for minutes on close zeros.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from math import isqrt

from flint import arb, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly

from riskratio.exact.numbers.reals import FIRST_PRECISION, refine
from riskratio.exact.numbers.scalars import sign
from riskratio.exact.numbers.work import spend, steps_for
from riskratio.exact.numbers.zeros import Interval, count_zeros, height_of, powers_of_ten


@dataclass(frozen=True)
class RealZero:
    """A real algebraic number in its one form: its minimal polynomial, and its place among the real zeros."""

    coefficients: tuple[int, ...]
    position: int

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    @property
    def polynomial(self) -> fmpq_poly:
        """Monic."""
        return fmpq_poly(list(self.coefficients), self.coefficients[-1])

    def ball(self) -> arb:
        if self.degree == 1:
            return arb(-self.polynomial[0])
        low, high = _narrowed(self, ctx.prec)
        return arb(low).union(arb(high))

    def bracket(self, within: Interval | None = None) -> tuple[fmpq, fmpq]:
        """Short decimals in `within`, with this zero between them and no other."""

        def around(scale: fmpz) -> tuple[fmpq, fmpq]:
            if self.degree == 1:
                return -self.polynomial[0] - fmpq(1, scale), -self.polynomial[0] + fmpq(1, scale)
            whole = refine(lambda: (self.ball() * scale).floor().unique_fmpz())
            return fmpq(whole, scale), fmpq(whole + 1, scale)

        return next(
            (low, high)
            for low, high in map(around, powers_of_ten())
            if (within is None or (low in within and high in within))
            and count_zeros(self.polynomial, Interval(low, high)) == 1
        )


@lru_cache(maxsize=4096)
def isolating_intervals(irreducible: tuple[int, ...]) -> list[tuple[fmpq, fmpq]]:
    """An open interval around each real zero, in increasing order. No end is a zero."""
    polynomial, degree = fmpq_poly(list(irreducible)), len(irreducible) - 1
    # Fujiwara's bound, from the lengths of the coefficients.
    lead = irreducible[-1].bit_length()
    bound = fmpq(2) ** max(
        2 + (c.bit_length() - lead) // (degree - i) for i, c in enumerate(irreducible[:-1])
    )
    found, pending = [], [(-2 * bound, 2 * bound)]
    while pending:
        low, high = pending.pop()
        spend(
            20
            + degree * steps_for(height_of(polynomial) + degree * max(low.height_bits(), high.height_bits()))
        )
        on_unit = polynomial(fmpq_poly([low, high - low])).numer()
        on_half_line = fmpz_poly(on_unit.coeffs()[::-1])(fmpz_poly([1, 1]))
        changes = sum(a != b for a, b in pairwise(c > 0 for c in on_half_line.coeffs() if c))
        if changes == 1:
            found.append((low, high))
        elif changes:
            pending += [((low + high) / 2, high), (low, (low + high) / 2)]
    return found


@lru_cache(maxsize=4096)
def _narrowed(zero: RealZero, bits: int) -> tuple[fmpq, fmpq]:
    """Abbott's method: the secant points to one of many parts. If it is right, their number is squared."""
    polynomial, width = zero.polynomial, fmpq(1, 1 << bits)
    if bits > FIRST_PRECISION:
        low, high = _narrowed(zero, bits // 2)
    else:
        low, high = isolating_intervals(zero.coefficients)[zero.position]
    parts = 4 if bits <= FIRST_PRECISION else 1 << bits // 4
    while high - low > width:
        spend(
            20
            + 2 * steps_for(height_of(polynomial) + zero.degree * (high.height_bits() + parts.bit_length()))
        )
        left, step = polynomial(low), (high - low) / parts
        guess = (left / (left - polynomial(high)) * parts + fmpq(1, 2)).floor()
        middle = low + step * max(1, min(parts - 1, int(guess)))
        a, b = (middle, middle + step) if sign(polynomial(middle)) == sign(left) else (middle - step, middle)
        if sign(polynomial(a)) != sign(polynomial(b)):
            low, high, parts = a, b, min(parts * parts, 1 << bits // 2)
        else:
            # With two parts this is bisection, which cannot miss.
            parts = 1 << max(1, isqrt(parts).bit_length() - 1)
    return low, high
