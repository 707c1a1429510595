"""The boundary between a caller's numbers and ours."""

import math
import numbers
import re
from decimal import Decimal
from fractions import Fraction
from importlib import import_module
from typing import Any, TypeAlias

from flint import fmpq, fmpz

from riskratio.errors import InputError
from riskratio.exact.binary_floats import from_binary_float
from riskratio.exact.expressions.interpreter import parse_number
from riskratio.exact.numbers.scalars import Element, Extended, Infinity, Scalar
from riskratio.exact.numbers.text import shorten
from riskratio.exact.numbers.zeros import Interval
from riskratio.exact.public import Algebraic, ParameterFunction, unwrapped, wrapped

# What callers get back. The only float is math.inf.
Number: TypeAlias = Fraction | Algebraic | float

_BARE_POINT = re.compile(r"(?<![0-9])\.(?=[0-9])|(?<=[0-9])\.(?![0-9])")
_CAPITAL_EXPONENT = re.compile(r"(?<=[0-9])E(?=[+-]?[0-9])")


def to_scalar(x: Any, interval: Interval | None = None) -> Scalar:
    """An exact scalar. A float means the shortest decimal that prints it, so 0.1 is 1/10.

    A symbol of sympy becomes the parameter, on `interval` if that is given.

    >>> to_scalar(0.1), to_scalar(".5"), to_scalar(Fraction(2, 6))
    (1/10, 1/2, 1/3)
    """
    if isinstance(x, fmpq | Element):
        return x
    if isinstance(x, fmpz):
        return fmpq(x)
    if (exact := unwrapped(x)) is not None:
        return exact
    if isinstance(x, str):
        text = _BARE_POINT.sub(lambda point: "0." if x[point.end() :][:1].isdigit() else "", x).strip()
        return parse_number(_CAPITAL_EXPONENT.sub("e", text))
    library = type(x).__module__.partition(".")[0]
    if library == "numpy" and getattr(x, "shape", None) == () and x.dtype.kind == "b":
        return fmpq(int(x))
    if library == "sympy":
        from riskratio.exact.symbolic import from_sympy

        return from_sympy(x, interval)
    if library == "mpmath" and hasattr(x, "_mpf_") and not isinstance(x, x.context.constant):
        return _from_mpmath(x)
    if isinstance(x, numbers.Real | Decimal):
        return _from_decimal_text(_shortest_text(x))
    raise InputError(f"{shorten(repr(x))} is not a number")


def _from_mpmath(x: Any) -> Scalar:
    if not x.context.isfinite(x):
        raise InputError(f"{x} is not a finite number")
    return from_binary_float(x._mpf_, x.context.prec)


def _from_decimal_text(text: str) -> Scalar:
    if text.lower().lstrip("-") in ("nan", "inf", "infinity"):
        raise InputError(f"{text} is not a finite number")
    return to_scalar(text)


def _shortest_text(x: Any) -> str:
    """The shortest decimal of a float. Not `str` for numpy's, which its print options can round."""
    if isinstance(x, float):
        return float.__repr__(x)
    if type(x).__module__ == "numpy":
        return str(import_module("numpy").format_float_scientific(x, unique=True))
    return str(x)


def to_public(x: Extended) -> Number:
    """A `Fraction` where the number is rational, since flint's rationals never equal Python's."""
    if isinstance(x, Infinity):
        return math.inf
    number = wrapped(x)
    if isinstance(number, ParameterFunction):
        raise InputError(f"{x} is not one number: it depends on a parameter")
    return number
