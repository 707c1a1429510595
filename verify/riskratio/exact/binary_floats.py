"""The binary floats of sympy and mpmath, which may have any precision."""

import math
import sys
from bisect import bisect_left

from flint import fmpq

from riskratio.errors import LimitError
from riskratio.exact.expressions.interpreter import parse_number
from riskratio.exact.expressions.syntax import MAX_DIGITS
from riskratio.exact.numbers.scalars import Scalar
from riskratio.exact.numbers.text import decimal

# Those of the powers of 2 between which the doubles lie.
_SMALLEST_EXPONENT, _LARGEST_EXPONENT = -1074, 1024


def from_binary_float(parts: tuple[int, int, int, int], precision: int) -> Scalar:
    """Give the shortest decimal that rounds to a float of sympy or mpmath, whose `str` would drop digits.

    `parts` are its sign, mantissa and exponent, and the bits of the mantissa.

    >>> from_binary_float((0, 13421773, -27, 24), 24)
    1/10
    """
    is_negative, mantissa, exponent, bits = map(int, parts)
    precision = max(precision, bits)
    if max(abs(exponent), precision) > 4 * MAX_DIGITS:
        raise LimitError(f"a float has more than {MAX_DIGITS:,} digits, the limit")
    value = (-mantissa if is_negative else mantissa) * fmpq(2) ** exponent
    if precision == sys.float_info.mant_dig and _SMALLEST_EXPONENT <= exponent <= _LARGEST_EXPONENT - bits:
        return parse_number(repr(math.ldexp(-mantissa if is_negative else mantissa, exponent)))
    # Half of the gap to the nearer float. Under a power of 2 the floats lie twice as close.
    reach = fmpq(2) ** (exponent + bits - precision - (2 if mantissa == 1 else 1))

    def rounded(digits: int) -> Scalar:
        return parse_number(decimal(value, digits))

    enough = precision // 3 + 3
    return rounded(bisect_left(range(enough), True, lo=1, key=lambda k: abs(rounded(k) - value) < reach))
