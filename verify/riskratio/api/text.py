"""The numbers that callers get, as text. No number is ever cut, since a part of one reads as another."""

from fractions import Fraction

from riskratio.api.values import Value, internal
from riskratio.exact.numbers.text import decimal, shorten, show

__all__ = ["brief_text", "decimal_text", "exact_text", "readable", "shorten"]

_DIGITS = 9
_GUARD_BITS = 1024
# A function of a parameter has no decimal to stand in for it, so it gets more room.
_FUNCTION_WIDTH = 200


def exact_text(x: Value) -> str:
    """The whole value, as the expression grammar reads it back."""
    return show(internal(x))


def decimal_text(x: Value, digits: int = _DIGITS) -> str:
    """Rounded to significant digits. Empty for a function of a parameter."""
    return decimal(internal(_leading_part(x, digits) if isinstance(x, Fraction) else x), digits)


def _leading_part(x: Fraction, digits: int) -> Fraction:
    """The fraction without its last bits. Far more are kept than are printed."""
    shorter = min(x.numerator.bit_length(), x.denominator.bit_length())
    spare = shorter - (4 * digits + _GUARD_BITS)
    return x if spare <= 0 else Fraction(x.numerator >> spare, x.denominator >> spare)


def brief_text(x: Value, width: int = 48) -> str:
    """The exact value if it is short, and else a decimal that says that it is one.

    >>> brief_text(Fraction(5, 3)), brief_text(Fraction(5 * 10**60 + 1, 3 * 10**60))
    ('5/3', 'about 1.66666667')
    """
    if isinstance(x, Fraction) and max(x.numerator.bit_length(), x.denominator.bit_length()) > 4 * width:
        # Writing out a huge fraction only to find it too long would take most of a command's time.
        return f"about {decimal_text(x)}"
    exact = exact_text(x)
    if len(exact) <= width:
        return exact
    if rounded := decimal_text(x):
        return f"about {rounded}"
    return exact if len(exact) <= _FUNCTION_WIDTH else f"a function of {len(exact):,} characters"


def readable(x: Value, width: int = 48) -> str:
    """The exact value with its decimal beside it, or the decimal alone if the value is long.

    >>> readable(Fraction(5, 3)), readable(Fraction(2))
    ('5/3 (1.66666667)', '2')
    """
    brief, rounded = brief_text(x, width), decimal_text(x)
    return brief if rounded in ("", brief.removeprefix("about ")) else f"{brief} ({rounded})"
