"""sympy's expressions, in and out. Each is walked as a tree: no text goes to `sympify`.

sympy decides no sign here. Its signs in algebraic fields are wrong on small cases.
"""

import operator
from functools import reduce
from importlib import import_module
from math import prod
from typing import Any

from flint import fmpq, fmpq_poly

from riskratio.errors import InputError
from riskratio.exact.binary_floats import from_binary_float
from riskratio.exact.expressions import syntax
from riskratio.exact.expressions.interpreter import NAME, parse_number
from riskratio.exact.expressions.operations import arithmetic
from riskratio.exact.expressions.values import as_scalar
from riskratio.exact.numbers.algebraic import as_zero
from riskratio.exact.numbers.polynomials import zeros
from riskratio.exact.numbers.rational_functions import Parameter, RationalFunction
from riskratio.exact.numbers.roots import cos_pi, root_text, sin_pi
from riskratio.exact.numbers.scalars import ONE, ZERO, Scalar, total
from riskratio.exact.numbers.text import shorten
from riskratio.exact.numbers.work import metered
from riskratio.exact.numbers.zeros import Interval

sympy = import_module("sympy")

_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
# Each as a power of the sine times a power of the cosine.
_TRIGONOMETRIC = {
    "sin": (1, 0),
    "cos": (0, 1),
    "tan": (1, -1),
    "cot": (-1, 1),
    "sec": (0, -1),
    "csc": (-1, 0),
}


def from_sympy(expression: Any, interval: Interval | None = None) -> Scalar:
    """A real algebraic number, or a rational function of one symbol, which becomes the parameter.

    Without an `interval`, a symbol with a sign has that open half-line, and any other the whole line.
    """
    with metered():
        return _scalar(expression, interval)


def _scalar(x: Any, interval: Interval | None) -> Scalar:
    if not isinstance(x, sympy.Expr):
        raise InputError(f"{shorten(str(x))} is not a number")
    if x.is_Number or x is sympy.zoo:
        return _number(x)
    if x.is_Symbol:
        return _parameter(x, interval).variable()
    if x.is_Add:
        return total(_scalar(term, interval) for term in x.args)
    if x.is_Mul:
        return prod((_scalar(factor, interval) for factor in x.args), start=ONE)
    value = _power(x, interval) if x.is_Pow else _function(x, interval)
    if value is None:
        raise InputError(
            f"{shorten(str(x))} is not a real algebraic number made of real roots, CRootOf, "
            "and cosines and sines of rational multiples of pi"
        )
    return value


def _number(x: Any) -> Scalar:
    if x.is_Rational:
        return fmpq(x.p, x.q)
    if not x.is_finite:
        raise InputError(f"{x} is not a finite number")
    return from_binary_float(x._mpf_, x._prec)


def _power(x: Any, interval: Interval | None) -> Scalar | None:
    if not x.exp.is_Rational:
        return None
    base = _scalar(x.base, interval)
    # To sympy, a root of a negative number is complex.
    is_real = x.exp.q == 1 or isinstance(base, RationalFunction) or base >= 0
    return as_scalar(arithmetic("^", base, fmpq(x.exp.p, x.exp.q))) if is_real else None


def _function(x: Any, interval: Interval | None) -> Scalar | None:
    if isinstance(x, sympy.Abs):
        return abs(_scalar(x.args[0], interval))
    if type(x).__name__ in _TRIGONOMETRIC and (angle := x.args[0] / sympy.pi).is_Rational:
        r, (sines, cosines) = fmpq(angle.p, angle.q), _TRIGONOMETRIC[type(x).__name__]
        return (sin_pi(r) ** sines if sines else ONE) * (cos_pi(r) ** cosines if cosines else ONE)
    if isinstance(x, sympy.CRootOf):
        # Its polynomial is irreducible, and its real zeros are counted first.
        real = zeros(fmpq_poly([int(c) for c in reversed(x.poly.all_coeffs())]), Interval(None, None))
        return real[int(x.index)] if x.index < len(real) else None
    if isinstance(x, sympy.AlgebraicNumber):
        return _scalar(x.as_expr(), interval)
    if x in (sympy.GoldenRatio, sympy.TribonacciConstant):
        return _scalar(x.expand(func=True), interval)
    return None


def _parameter(symbol: Any, interval: Interval | None) -> Parameter:
    """Let the symbol range over an open interval. What holds there holds for its integers too, say."""
    if not isinstance(symbol, sympy.Symbol) or symbol.is_real is False or symbol.is_zero:
        raise InputError(
            f"{shorten(str(symbol))} is no symbol that may range over an interval of real numbers"
        )
    interval = interval or Interval(
        ZERO if symbol.is_extended_nonnegative else None, ZERO if symbol.is_extended_nonpositive else None
    )
    return Parameter(symbol.name if NAME.fullmatch(symbol.name) else "t", interval, symbol)


def to_sympy(x: Scalar) -> Any:
    if not isinstance(x, RationalFunction):
        return _expression(syntax.parse(str(x)))
    given = x.parameter.symbol
    t = sympy.Symbol(x.parameter.name) if given is None else given
    top, bottom = (
        sympy.Add(*(_coefficient(c) * t**k for k, c in enumerate(polynomial.coeffs())))
        for polynomial in (x.numerator, x.denominator)
    )
    is_rational = all(isinstance(c, fmpq) for c in x.coefficients())
    return sympy.cancel(top / bottom) if is_rational else top / bottom


def _coefficient(c: Scalar) -> Any:
    return sympy.Rational(int(c.p), int(c.q)) if isinstance(c, fmpq) else to_sympy(c)


def _expression(tree: syntax.Syntax) -> Any:
    """sympy's expression for the syntax tree of our own text of a number."""
    match tree:
        case syntax.Numeral(_, value):
            return _coefficient(value)
        case syntax.Name("pi"):
            return sympy.pi
        case syntax.Bracketed(inner):
            return _expression(inner)
        case syntax.Signed("-", operand):
            return -_expression(operand)
        case syntax.Power(base, exponent):
            return _expression(base) ** _expression(exponent)
        case syntax.Chain(first, rest):
            return reduce(
                lambda x, step: _OPERATORS[step[0]](x, _expression(step[1])), rest, _expression(first)
            )
        case syntax.Call("root", (syntax.Listed(entries), above, below)):
            coefficients = list(map(_expression, entries))
            zero = as_zero(parse_number(root_text(coefficients, _expression(above), _expression(below))))
            return sympy.CRootOf(sympy.Poly(zero.coefficients[::-1], sympy.Symbol("x")), zero.position)
        case syntax.Call("sqrt" | "cos" | "sin" as function, (argument,)):
            return getattr(sympy, function)(_expression(argument))
    raise TypeError(f"{tree} is no part of a number")
