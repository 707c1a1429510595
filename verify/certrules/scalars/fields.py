"""The two fields that the numbers of a case can lie in: sums of square roots, or polynomials in theta."""

from functools import cache
from math import isqrt, lcm

from certrules.limits import keep, pay, spend, within
from certrules.refusals import need
from certrules.scalars.irrationals import Basis, Coordinates, Irrational
from certrules.scalars.polynomials import Univariate, Zero
from certrules.scalars.rationals import ONE, ZERO, Rational, Real, rational


def whole_root(n: int) -> int:
    """The square root of n, rounded down."""
    pay(n.bit_length(), n.bit_length() // 2)
    return isqrt(n)


def rational_root(a: Rational) -> Rational | None:
    """The square root of a >= 0, if that is rational."""
    root = Rational(whole_root(a.top), whole_root(a.bottom))
    return root if root.top**2 == a.top and root.bottom**2 == a.bottom else None


class SquareRoots(Basis):
    """The products of the roots of g_0, g_1, ..., of which no non-empty subset multiplies to a square.

    The binary digits of k say which g_i are in e_k. These e_k are linearly independent over the rationals.
    """

    def __init__(self) -> None:
        self.squares = [1]  # of e_0, e_1, ...
        self.scaled_root = cache(lambda k, precision: whole_root(self.squares[k] << 2 * precision))

    def root(self, a: Rational) -> Real:
        """The square root of a >= 0. If n g is the square of r, then sqrt(n) is r sqrt(g)/g."""
        n = Rational(a.top) * Rational(a.bottom)
        for k, square in enumerate(self.squares):
            if (found := rational_root(rational(n * Rational(square)))) is not None:
                return self.number({k: found.top}, square * a.bottom)
        within("MAX_ROOTS", len(self.squares).bit_length())
        keep(0, len(self.squares))
        self.squares += [rational(n * Rational(square)).top for square in self.squares]
        return self.number({len(self.squares) // 2: 1}, a.bottom)

    def product(self, a: Irrational, b: Irrational) -> Real:
        pay(a.bits * len(b.coordinates) + b.bits * len(a.coordinates), self.squares[-1].bit_length())
        pay(len(a.coordinates) * len(b.coordinates) * self.squares[-1].bit_length(), 0)
        total: Coordinates = {}
        for j, c in a.coordinates.items():
            for k, d in b.coordinates.items():
                total[j ^ k] = total.get(j ^ k, 0) + c * d * self.squares[j & k]
        return self.number(total, a.bottom * b.bottom)

    def inverse(self, a: Irrational) -> Real:
        """Changing the sign of the last root in a gives a conjugate, whose product with a lacks that root."""
        last = 1 << (max(a.coordinates).bit_length() - 1)
        conjugate = self.number({k: -c if k & last else c for k, c in a.coordinates.items()}, a.bottom)
        return conjugate / (a * conjugate)

    def bounds(self, k: int, precision: int) -> tuple[int, int]:
        under = self.scaled_root(k, precision)
        return under, under + 1


class ThetaField(Basis):
    """The powers e_k of one number theta, modulo a polynomial p that vanishes there.

    Each operation modulo p is true of theta, whether or not p is irreducible. If it is not, a form other
    than 0 may be 0 at theta. Such a form gets no sign and no inverse, and the file is refused.
    """

    def __init__(self, name: str, zero: Zero) -> None:
        self.theta_name, self.zero = name, zero
        self.degree = zero.polynomial.degree
        self.modulus, _ = over_common_denominator(zero.polynomial.monic())
        self.modulus_bits = sum(c.bit_length() for c in self.modulus.values())
        self.above: Real = zero.above
        self.below: Real = zero.below
        self.power_bounds = cache(self.bound_powers)
        self.theta = self.reduced([0, 1], 1)

    def reduced(self, coefficients: list[int], bottom: int) -> Real:
        """The polynomial in theta with these coefficients, over a denominator."""
        lead = self.modulus[self.degree]
        while len(coefficients) > self.degree:
            excess, shift = coefficients[-1], len(coefficients) - 1 - self.degree
            spend(2 + len(self.modulus) // 4)
            pay(excess.bit_length(), self.modulus_bits + 32 * len(self.modulus))
            if lead > 1 and excess:
                pay(sum(c.bit_length() + 128 for c in (*coefficients, bottom)), lead.bit_length())
                coefficients, bottom = [c * lead for c in coefficients], bottom * lead
            for k, c in self.modulus.items():
                coefficients[shift + k] -= excess * c
            coefficients.pop()
        return self.number(dict(enumerate(coefficients)), bottom)

    def product(self, a: Irrational, b: Irrational) -> Real:
        total = [0] * (max(a.coordinates) + max(b.coordinates) + 1)
        spend(len(total) // 4)
        for j, c in a.coordinates.items():
            for k, d in b.coordinates.items():
                total[j + k] += c * d
        return self.reduced(total, a.bottom * b.bottom)

    def inverse(self, a: Irrational) -> Real:
        """Euclid's algorithm on p and a, which keeps each remainder equal to its factor times a, modulo p."""
        terms = dict(a.terms())
        last, rest = self.zero.polynomial, Univariate(terms.get(k, ZERO) for k in range(self.degree))
        last_factor, factor = Univariate([]), Univariate([ONE])
        while rest:
            unit = rest.lead.inverse()
            rest, factor = rest * unit, factor * unit
            quotient, remainder = divmod(last, rest)
            last, rest = rest, remainder
            last_factor, factor = factor, last_factor + -(quotient * factor)
        need(last.degree == 0, "the polynomial of the field has a factor: write the minimal polynomial")
        return self.number(*over_common_denominator(last_factor))

    def confirm_nonzero(self, a: Irrational) -> None:
        a.inverse()

    def bound_powers(self, precision: int) -> list[tuple[int, int]]:
        """Halve the interval of theta until it is narrow, and multiply its ends, rounding outwards."""
        scale = 1 << precision
        p = self.zero.polynomial
        first_sign = p(self.zero.above).sign()
        while (self.below - self.above) * scale > 1:
            middle = (self.above + self.below) / 2
            if p(middle).sign() == first_sign:
                self.above = middle
            else:
                self.below = middle
        ends = rational(self.above * scale).floor().top, rational(self.below * scale).floor().top + 1
        found = [(scale, scale)]
        for _ in range(1, self.degree):
            products = [rational(Rational(a) * Rational(b)).top for a in found[-1] for b in ends]
            found.append((min(products) >> precision, (max(products) >> precision) + 1))
        return found

    def bounds(self, k: int, precision: int) -> tuple[int, int]:
        return self.power_bounds(precision)[k]


def over_common_denominator(p: Univariate) -> tuple[Coordinates, int]:
    """The numerators of a polynomial with rational coefficients, and their denominator."""
    bottom = 1
    for c in p.coefficients:
        pay(2 * bottom.bit_length(), c.bits)
        bottom = lcm(bottom, rational(c).bottom)
    return {k: rational(c * Rational(bottom)).top for k, c in enumerate(p.coefficients) if c}, bottom
