"""Open intervals, and the real zeros of a rational polynomial in them, counted by Sturm's theorem."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from flint import fmpq, fmpq_poly, fmpz

from riskratio.exact.numbers.reals import Irrational, floor_of
from riskratio.exact.numbers.scalars import ZERO, Scalar, sign
from riskratio.exact.numbers.work import spend, steps_for

# An unlikely place in an interval, so that two functions which agree there are almost surely identical.
_ODD_FRACTION = fmpq(6173, 10007)


@dataclass(frozen=True)
class Interval:
    """An open interval. None stands for an infinite end."""

    above: Scalar | None
    below: Scalar | None

    def __contains__(self, x: Scalar) -> bool:
        return (self.above is None or self.above < x) and (self.below is None or x < self.below)

    @cached_property
    def short_decimal(self) -> fmpq:
        """A rational inside that is easy to read."""
        a, b = self.above, self.below
        if ZERO in self:
            return fmpq(0)
        if a is None or a < 0:
            return -Interval(None if b is None else -b, None if a is None else -a).short_decimal
        return next(x for scale in powers_of_ten() if (x := fmpq(floor_of(a, scale) + 1, scale)) in self)

    @cached_property
    def sample(self) -> fmpq:
        """A rational inside that is unlikely to be special."""
        a, b = self.above, self.below
        if isinstance(a, Irrational):
            return Interval(self.short_decimal, b).sample
        if isinstance(b, Irrational):
            return Interval(a, self.short_decimal).sample
        if a is not None and b is not None:
            point = a + (b - a) * _ODD_FRACTION
        elif a is not None:
            point = a + (1 + abs(a)) * _ODD_FRACTION
        else:
            point = _ODD_FRACTION if b is None else b - (1 + abs(b)) * _ODD_FRACTION
        return fmpq(str(point))


def powers_of_ten() -> Iterator[fmpz]:
    """1, 10, 100 and so on, later in growing strides."""
    places = 0
    while True:
        yield fmpz(10) ** places
        places += 1 + places // 4


def value_at(coefficients: Sequence[Scalar], x: Scalar) -> Scalar:
    """A polynomial's value at x. The constant term comes first."""
    value = ZERO
    for coefficient in reversed(coefficients):
        value = value * x + coefficient
    return value


def integer_coefficients(polynomial: fmpq_poly) -> tuple[int, ...]:
    """A nonzero polynomial's coefficients, scaled to coprime integers with the leading one positive."""
    whole = polynomial.numer()
    return tuple(map(int, (whole // (whole.content() * sign(polynomial.leading_coefficient()))).coeffs()))


def height_of(polynomial: fmpq_poly) -> int:
    return polynomial.numer().height_bits() + polynomial.denom().bit_length()


def count_zeros(polynomial: fmpq_poly, interval: Interval) -> int:
    """The number of distinct zeros of a nonzero polynomial."""
    if polynomial.degree() < 1:
        return 0
    simple = polynomial // polynomial.gcd(polynomial.derivative())
    chain = [simple, simple.derivative()]
    while chain[-1].degree() > 0:
        rounds = chain[-2].degree() - chain[-1].degree() + 1
        spend(2 * rounds * chain[-2].length() * steps_for(rounds * height_of(chain[-1])))
        remainder = (chain[-2] % chain[-1]).numer()
        chain.append(fmpq_poly(remainder // -remainder.content()))

    def sign_at(p: fmpq_poly, end: Scalar) -> int:
        if isinstance(end, fmpq):
            spend(p.length() * steps_for(p.length() * end.height_bits()) // 4)
            return sign(p(end))
        return sign(value_at(p.coeffs(), end))

    def changes(end: Scalar | None, side: int) -> int:
        signs = (
            sign(p.leading_coefficient()) * side ** p.degree() if end is None else sign_at(p, end)
            for p in chain
        )
        return sum(a != b for a, b in pairwise(filter(None, signs)))

    at_upper_end = interval.below is not None and not sign_at(simple, interval.below)
    return changes(interval.above, -1) - changes(interval.below, 1) - at_upper_end


def irreducible_factors(polynomial: fmpq_poly) -> list[fmpq_poly]:
    """Each once, in an order that does not depend on flint."""
    spend(20 + polynomial.length() ** 2 * steps_for(height_of(polynomial)) // 8)
    found = {integer_coefficients(factor) for factor, _ in polynomial.factor()[1]}
    return [fmpq_poly(list(coefficients)) for coefficients in sorted(found, key=lambda c: (len(c), c))]
