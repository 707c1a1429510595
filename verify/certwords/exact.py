"""A scalar of the kernel as an expression with exactly its value, or as a fraction very close to it."""

from collections import Counter
from collections.abc import Sequence
from math import lcm

from certrules.limits import pay
from certrules.refusals import PastLimit
from certrules.scalars.fields import SquareRoots, ThetaField
from certrules.scalars.functions import Function
from certrules.scalars.irrationals import Irrational
from certrules.scalars.polynomials import Univariate, Zero
from certrules.scalars.rationals import Rational, Real, rational
from certrules.scalars.symbols import Monomial, Multivariate, SymbolQuotient

PRINTABLE = 13_000  # bits: Python refuses to print a longer integer
CLOSE = 64  # leading bits that an approximation gets right


def text_within(a: Real, width: int) -> str | None:
    """The expression for a scalar, if it is this short. A part of a number would be another number."""
    try:
        text = exact_text(a) if a.bits <= 256 * width else None
    except (OverflowError, PastLimit):
        return None
    return text if text and len(text) <= width else None


def exact_text(a: Real) -> str:
    """Raises OverflowError if a number in the expression is not PRINTABLE."""
    match a:
        case Irrational():
            return sum_text([(c, basis_text(a, k)) for k, c in a.terms()])
        case Function():
            return function_text(a)
        case SymbolQuotient():
            return quotient_text(a)
    a = rational(a)
    if a.bits > PRINTABLE:
        raise OverflowError
    pay(a.bits, a.bits)
    return str(a.top) if a.bottom == 1 else f"{a.top}/{a.bottom}"


def zero_text(zero: Zero) -> str:
    """The call of `root` that is this number in any case."""
    coefficients = ", ".join(map(exact_text, zero.polynomial.coefficients))
    return f"root([{coefficients}], {exact_text(zero.above)}, {exact_text(zero.below)})"


def field_of(a: Real) -> ThetaField | None:
    """The field whose name stands in the expression for this scalar."""
    match a:
        case Irrational():
            return a.basis if isinstance(a.basis, ThetaField) else None
        case Function():
            coefficients = a.top.coefficients + a.bottom.coefficients
        case SymbolQuotient():
            polynomials = (a.top, *(a.symbols.nonzero[i] for i in a.powers))
            coefficients = tuple(c for p in polynomials for c in p.terms.values())
        case _:
            return None
    return next(filter(None, map(field_of, coefficients)), None)


def basis_text(a: Irrational, k: int) -> str:
    if isinstance(a.basis, ThetaField):
        return power_text(a.basis.theta_name, k)
    return (
        f"sqrt({exact_text(Rational(a.basis.squares[k]))})" if k and isinstance(a.basis, SquareRoots) else ""
    )


def function_text(f: Function) -> str:
    name, coefficients = f.interval.name, f.top.coefficients + f.bottom.coefficients
    if not f.bottom.degree:
        return univariate_text(f.top, name)
    whole = Rational(lcm(*(c.bottom for c in coefficients if isinstance(c, Rational))))
    return f"({univariate_text(f.top * whole, name)})/({univariate_text(f.bottom * whole, name)})"


def univariate_text(p: Univariate, name: str) -> str:
    terms = [(c, power_text(name, k)) for k, c in enumerate(p.coefficients) if c]
    return sum_text(terms[::-1])


def quotient_text(q: SymbolQuotient) -> str:
    names, nonzero = q.symbols.names, q.symbols.nonzero
    top = multivariate_text(q.top, names)
    factors = [
        power_text(f"({multivariate_text(nonzero[i], names)})", k) for i, k in sorted(q.powers.items())
    ]
    return "/".join([f"({top})", *factors]) if factors else top


def multivariate_text(p: Multivariate, names: Sequence[str]) -> str:
    def factor(monomial: Monomial) -> str:
        return "*".join(power_text(names[i], exponent) for i, exponent in Counter(monomial).items())

    order = sorted(p.terms, key=lambda monomial: (-len(monomial), monomial))
    return sum_text([(p.terms[monomial], factor(monomial)) for monomial in order])


def sum_text(terms: Sequence[tuple[Real, str]]) -> str:
    """The sum of some coefficients, each times a factor that is given as text, or as "" for 1."""
    parts = []
    for coefficient, factor in terms:
        text = exact_text(coefficient)
        if type(coefficient) is Rational and factor:
            top, slash, bottom = text.partition("/")
            parts.append({"1": "", "-1": "-"}.get(top, f"{top}*") + factor + slash + bottom)
        else:
            parts.append(f"({text})*{factor}" if factor else text)
    return " + ".join(parts).replace("+ -", "- ")


def power_text(name: str, exponent: int) -> str:
    return {0: "", 1: name}.get(exponent, f"{name}^{exponent}")


def close_fraction(a: Real) -> tuple[int, int]:
    """The top and bottom of a number, or of a fraction that is CLOSE to it.

    Raises Refused if that is past the meter, or if a field with a reducible polynomial hides a zero.
    """
    if isinstance(a, Irrational):
        return next((low, scale) for low, high, scale in a.enclosures() if abs(low) >> CLOSE > high - low)
    return rational(a).top, rational(a).bottom
