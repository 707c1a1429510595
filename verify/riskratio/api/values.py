"""The numbers that callers get."""

from collections.abc import Iterable
from typing import TypeAlias

from riskratio.exact.convert import Number, to_public, to_scalar
from riskratio.exact.numbers.rational_functions import RationalFunction
from riskratio.exact.numbers.scalars import INF, Extended
from riskratio.exact.public import ParameterFunction

Value: TypeAlias = Number | ParameterFunction
Values: TypeAlias = tuple[Value, ...]


def public(x: Extended) -> Value:
    return ParameterFunction(x) if isinstance(x, RationalFunction) else to_public(x)


def publics(vector: Iterable[Extended]) -> Values:
    return tuple(map(public, vector))


def internal(x: Value) -> Extended:
    """The inverse of `public`."""
    return INF if isinstance(x, float) else to_scalar(x)
