"""Exact numbers as text."""

from flint import fmpq, fmpz

from riskratio.exact.numbers.reals import Irrational
from riskratio.exact.numbers.scalars import Extended, Infinity


def show(value: object) -> str:
    """An exact value, or nested lists of them, as the expression grammar reads it back."""
    if isinstance(value, tuple | list):
        return "[" + ", ".join(map(show, value)) + "]"
    # Python's own integers refuse to print more than 4,300 digits.
    return str(fmpz(value) if isinstance(value, int) else value)


def decimal(x: Extended, digits: int = 6) -> str:
    """Rounded to significant digits, at any magnitude. Empty for a value that is not one number.

    >>> decimal(fmpq(5, 3)), decimal(fmpq(1, 10**400)), decimal(fmpq(3, 2))
    ('1.66667', '1e-400', '1.5')
    """
    if isinstance(x, Irrational):
        x = x.approximation(4 * digits + 32)
    if not isinstance(x, fmpq):
        return "inf" if isinstance(x, Infinity) else ""
    if not x:
        return "0"
    exponent = len(str(abs(x.p))) - len(str(x.q))
    if abs(x) < fmpq(10) ** exponent:
        exponent -= 1
    mantissa = str((abs(x) * fmpq(10) ** (digits - 1 - exponent) + fmpq(1, 2)).floor())
    exponent += len(mantissa) - digits
    scientific = not -5 <= exponent < digits
    point = 1 if scientific else exponent + 1
    padded = "0" * (1 - point) + mantissa
    point = max(point, 1)
    text = f"{padded[:point]}.{padded[point:]}".rstrip("0").rstrip(".")
    return ("-" if x < 0 else "") + text + (f"e{exponent}" if scientific else "")


def shorten(text: str, width: int = 48) -> str:
    """The two ends of a text that is too long to read."""
    if len(text) <= width:
        return text
    keep = (width - 1) // 2
    return f"{text[:keep]}…{text[-keep:]}"
