"""The chapter "Algebraic numbers": each root that an expression holds, and the test of its witness."""

from collections.abc import Callable, Hashable
from functools import cached_property

from certrules.refusals import Refused, need
from certrules.scalars.fields import SquareRoots, ThetaField, rational_root
from certrules.scalars.polynomials import Univariate, count_zeros, sign_changes, written_polynomial
from certrules.scalars.rationals import ONE, ZERO, Rational, Real, fraction, rational
from certrules.scalars.symbols import SymbolQuotient, Symbols
from certrules.values import Value, integer, listed, number


def is_radical(v: Real, a: Real, m: int) -> None:
    """v is the real m-th root of a."""
    need(v**m == a, "the power of the witness is not the number under the root")
    need(m % 2 or v >= 0, "the witness of an even root is negative")


def is_cosine(v: Real, k: int, n: int) -> None:
    """v is cos(k pi/n): the zero of Chebyshev's U_(n-1) that has k - 1 others above it."""
    if n == 1:
        need(v == (-ONE if k else ONE), "the witness is not the cosine")
        return
    twice, signs = 2 * v, []
    before, current = number(ZERO), number(ONE)
    for _ in range(n - 1):
        signs.append(current.sign())
        before, current = current, twice * current - before
    need(not current, "the witness is not the cosine")
    need(sign_changes(signs) == k - 1, "the witness is the cosine of another angle")


def is_only_zero(v: Real, p: Univariate, above: Real, below: Real) -> None:
    """v is the only zero of p between the ends."""
    need(above < v < below, "the witness is not between the ends")
    need(not p(v), "the witness is not a zero")
    count = count_zeros(p, above, below)
    need(count == 1, f"the polynomial has {count} zeros between its ends")


class KnownRoots:
    """The field of a case, and the roots whose witnesses have passed."""

    def __init__(self, version: int) -> None:
        self.version = version
        self.field: SquareRoots | ThetaField = SquareRoots()
        self.known: dict[Hashable, Real] = {}
        self.offered: Real | None = None  # while a witness is being read, its value

    @cached_property
    def pi(self) -> SymbolQuotient:
        """A symbol that is not 0."""
        angles = Symbols(["pi"], mixes=False, bad_divisor="a divisor is a sum that holds pi")
        angles.assume_nonzero(angles.each)
        return angles.each[0]

    def look_up(self, root: Hashable, test: Callable[[Real], None], name: str, *subjects: object) -> Real:
        """The witness of a root. One that is on offer becomes that, if it passes the test."""
        if root not in self.known:
            if self.offered is None:
                raise Refused(f"{name} has no witness", *subjects)
            test(self.offered)
            self.known[root], self.offered = self.offered, None
        return self.known[root]

    def radical(self, a: Real, m: int) -> Real:
        """`a^(1/m)`."""
        a = rational(a) if self.version == 1 else number(a)
        need(m % 2 or a >= 0, "an even root of a negative number")
        if m == 2 and isinstance(a, Rational):
            if isinstance(self.field, SquareRoots):
                return self.field.root(a)
            if (root := rational_root(a)) is not None:
                return root
        return self.look_up((a, m), lambda v: is_radical(v, a, m), "({})^(1/{})", a, Rational(m))

    def sqrt(self, a: Real) -> Real:
        return self.radical(a, 2)

    def power(self, a: Real, exponent: Real) -> Real:
        if self.version == 1 or not isinstance(exponent, Rational) or exponent.bottom == 1:
            cause = "an exponent is not an integer" if self.version == 1 else "an exponent is not rational"
            return a ** integer(exponent, cause)
        return self.radical(a, exponent.bottom) ** exponent.top

    def turns(self, angle: Real) -> Real:
        """The r of an angle r pi."""
        holds_pi = isinstance(angle, SymbolQuotient) and angle.symbols is self.pi.symbols
        r = angle / self.pi if holds_pi else ZERO
        need(isinstance(r, Rational) and angle == r * self.pi, "an angle is no rational multiple of pi")
        return r

    def cosine(self, r: Real) -> Real:
        """cos(r pi). The cosine is even and has the period 2 pi, so r folds into [0, 1]."""
        r -= 2 * rational(r / 2).floor()
        folded = rational(2 - r if r > 1 else r)
        return self.look_up(folded, lambda v: is_cosine(v, folded.top, folded.bottom), "cos({}*pi)", folded)

    def cos(self, angle: Real) -> Real:
        return self.cosine(self.turns(angle))

    def sin(self, angle: Real) -> Real:
        return self.cosine(fraction(1, 2) - self.turns(angle))

    def root(self, coefficients: Value, above: Value, below: Value) -> Real:
        p = written_polynomial([number(c) for c in listed(coefficients)])
        ends = number(above), number(below)
        return self.look_up((p, *ends), lambda v: is_only_zero(v, p, *ends), "the root of {}", coefficients)
