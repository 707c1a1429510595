"""Polynomials over a number field, brought down to the rationals by the sums of powers of their zeros.

The field is Q(theta). Its `modulus` is the monic minimal polynomial of theta, and each of its numbers is a
rational polynomial in theta of lower degree. A polynomial over it is a list of such, constant term first.
"""

from collections.abc import Sequence
from math import comb
from operator import mul

from flint import fmpq, fmpq_poly

from riskratio.exact.numbers.work import spend, steps_for
from riskratio.exact.numbers.zeros import height_of

THETA = fmpq_poly([0, 1])


def times(a: fmpq_poly, b: fmpq_poly, modulus: fmpq_poly) -> fmpq_poly:
    spend(2 + modulus.length() * steps_for(height_of(a) + height_of(b)))
    return a * b % modulus


def inverse(a: fmpq_poly, modulus: fmpq_poly) -> fmpq_poly:
    size = modulus.degree()
    spend(4 + size * size * steps_for(size * (height_of(a) + height_of(modulus))) // 32)
    return a.xgcd(modulus)[1]


def powers(a: fmpq_poly, count: int, modulus: fmpq_poly) -> list[fmpq_poly]:
    """The powers 1, a, ..., a^(count - 1), reduced by the modulus."""
    found = [fmpq_poly([1])]
    while len(found) < count:
        found.append(times(found[-1], a, modulus))
    return found


def shifted(polynomial: Sequence[fmpq_poly], shift: fmpq_poly, modulus: fmpq_poly) -> list[fmpq_poly]:
    """The polynomial whose zeros are greater by `shift`."""
    steps = powers(-shift, len(polynomial), modulus)
    return [
        sum((comb(k, j) * polynomial[k] * steps[k - j] for k in range(j, len(polynomial))), fmpq_poly())
        % modulus
        for j in range(len(polynomial))
    ]


def power_sums(monic: Sequence[fmpq_poly], modulus: fmpq_poly) -> list[fmpq_poly]:
    """The sums of the 0th, 1st, ... powers of the zeros, by Newton's identities: as many as a norm needs."""
    degree = len(monic) - 1
    sums = [fmpq_poly([degree])]
    for j in range(1, degree * modulus.degree() + 1):
        spend(degree * (1 + modulus.degree() * steps_for(height_of(sums[-1])) // 8))
        term = j * monic[degree - j] if j <= degree else fmpq_poly()
        for i in range(1, min(j - 1, degree) + 1):
            term += monic[degree - i] * sums[j - i]
        sums.append(-term % modulus)
    return sums


def traces(numbers: Sequence[fmpq_poly], modulus: fmpq_poly) -> list[fmpq]:
    """Each number's sum over all conjugates of theta, by Euler's formula."""
    slope = modulus.derivative()
    return [times(a, slope, modulus)[modulus.degree() - 1] for a in numbers]


def with_power_sums(sums: Sequence[fmpq]) -> fmpq_poly:
    """The monic polynomial whose zeros have these sums of 0th, 1st, ... powers."""
    spend(len(sums) ** 2 * steps_for(2 * sums[-1].height_bits()) // 4)
    highest_first = [fmpq(1)]
    for j in range(1, len(sums)):
        highest_first.append(-sum(map(mul, reversed(highest_first), sums[1:]), fmpq(0)) / j)
    return fmpq_poly(highest_first[::-1])


def norm(monic: Sequence[fmpq_poly], modulus: fmpq_poly) -> fmpq_poly:
    """The product of the polynomial's conjugates. It is rational, and has all the polynomial's zeros."""
    return with_power_sums(traces(power_sums(monic, modulus), modulus))
