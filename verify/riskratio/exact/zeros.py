"""The real zeros of a rational polynomial in an open interval, by Sturm's theorem."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from flint import fmpq, fmpq_poly

from riskratio.exact.scalars import ZERO, Scalar, sign
from riskratio.exact.surds import Surd, sqrt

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
    def sample(self) -> fmpq:
        """A rational inside."""
        a, b = self.above, self.below
        if a is not None and b is not None:
            point = a + (b - a) * _ODD_FRACTION
        elif a is not None:
            point = a + (1 + abs(a)) * _ODD_FRACTION
        else:
            point = _ODD_FRACTION if b is None else b - (1 + abs(b)) * _ODD_FRACTION
        bits = 16
        while isinstance(point, Surd) and point.approximation(bits) not in self:
            bits *= 2
        return point.approximation(bits) if isinstance(point, Surd) else fmpq(str(point))


@dataclass(frozen=True)
class IsolatedZero:
    """The only zero in an interval of an irreducible polynomial of degree 3 or more."""

    polynomial: fmpq_poly
    interval: Interval


def value_at(polynomial: fmpq_poly, x: Scalar) -> Scalar:
    value = ZERO
    for coefficient in reversed(polynomial.coeffs()):
        value = value * x + coefficient
    return value


def count_zeros(polynomial: fmpq_poly, interval: Interval) -> int:
    """The number of distinct zeros of a nonzero polynomial."""
    if polynomial.degree() < 1:
        return 0
    simple = polynomial // polynomial.gcd(polynomial.derivative())
    chain = [simple, simple.derivative()]
    while chain[-1].degree() > 0:
        chain.append(-(chain[-2] % chain[-1]))

    def changes(end: Scalar | None, side: int) -> int:
        values = (
            p.leading_coefficient() * side ** p.degree() if end is None else value_at(p, end) for p in chain
        )
        return sum(a != b for a, b in pairwise(filter(None, map(sign, values))))

    at_upper_end = interval.below is not None and not value_at(simple, interval.below)
    return changes(interval.above, -1) - changes(interval.below, 1) - at_upper_end


def zeros(polynomial: fmpq_poly, interval: Interval) -> list[Scalar | IsolatedZero]:
    """Each distinct zero of a nonzero polynomial: as a rational or a surd where it is one."""
    found: list[Scalar | IsolatedZero] = []
    for factor, _ in polynomial.factor()[1]:
        if not count_zeros(factor, interval):
            continue
        if factor.degree() == 1:
            found.append(-factor[0] / factor[1])
        elif factor.degree() == 2:
            c, b, a = factor.coeffs()
            root = sqrt(b * b - 4 * a * c)
            found += [x for x in ((-b - root) / (2 * a), (-b + root) / (2 * a)) if x in interval]
        else:
            found += _isolate(factor, interval)
    return found


def _isolate(irreducible: fmpq_poly, interval: Interval) -> list[IsolatedZero]:
    found, pending = [], [interval]
    while pending:
        part = pending.pop()
        count = count_zeros(irreducible, part)
        if count == 1 and part.above is not None and part.below is not None:
            found.append(IsolatedZero(irreducible, part))
        elif count:
            pending += [Interval(part.sample, part.below), Interval(part.above, part.sample)]
    return found
