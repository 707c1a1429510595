"""The boundary between a caller's numbers and ours."""

import math
import numbers
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from flint import fmpq, fmpz

from riskratio.errors import InputError
from riskratio.exact.grammar import parse_number
from riskratio.exact.scalars import Element, Extended, Infinity, Scalar
from riskratio.exact.surds import Surd
from riskratio.exact.text import shorten

# What callers get back. The only float is math.inf.
Number: TypeAlias = Fraction | Surd | float

_BARE_POINT = re.compile(r"(?<![0-9])\.(?=[0-9])|(?<=[0-9])\.(?![0-9])")
_CAPITAL_EXPONENT = re.compile(r"(?<=[0-9])E(?=[+-]?[0-9])")


def to_scalar(x: Any) -> Scalar:
    """An exact scalar. A float means the shortest decimal that prints it, so 0.1 is 1/10.

    >>> to_scalar(0.1), to_scalar(".5"), to_scalar(Fraction(2, 6))
    (1/10, 1/2, 1/3)
    """
    if isinstance(x, fmpq | Element):
        return x
    if isinstance(x, fmpz | numbers.Rational):
        return fmpq(int(x.numerator), int(x.denominator))
    if isinstance(x, str):
        text = _BARE_POINT.sub(lambda point: "0." if x[point.end() :][:1].isdigit() else "", x).strip()
        return parse_number(_CAPITAL_EXPONENT.sub("e", text))
    library = type(x).__module__.partition(".")[0]
    if library == "numpy" and getattr(x, "shape", None) == () and x.dtype.kind == "b":
        return fmpq(int(x))
    if isinstance(x, numbers.Real | Decimal) or library == "sympy":
        text = str(x).replace("**", "^")
        if text.lower().lstrip("-") in ("nan", "inf", "infinity", "oo"):
            raise InputError(f"{text} is not a finite number")
        return to_scalar(text)
    raise InputError(f"{shorten(repr(x))} is not a number")


def to_public(x: Extended) -> Number:
    """A `Fraction` where the number is rational, since flint's rationals never equal Python's."""
    if isinstance(x, fmpq):
        return Fraction(int(x.p), int(x.q))
    if isinstance(x, Infinity):
        return math.inf
    if isinstance(x, Surd):
        return x
    raise InputError(f"{x} is not one number: it depends on a parameter")
