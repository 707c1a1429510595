"""The numbers that callers get, as text. No number is ever cut, since a part of one reads as another."""

from riskratio.api.values import Value, internal
from riskratio.exact.text import decimal, shorten, show

__all__ = ["brief_text", "decimal_text", "exact_text", "readable", "shorten"]

_DIGITS = 9
# A function of a parameter has no decimal to stand in for it, so it gets more room.
_FUNCTION_WIDTH = 200


def exact_text(x: Value) -> str:
    """The whole value, as the expression grammar reads it back."""
    return show(internal(x))


def decimal_text(x: Value, digits: int = _DIGITS) -> str:
    """Rounded to significant digits. Empty for a function of a parameter."""
    return decimal(internal(x), digits)


def brief_text(x: Value, width: int = 48) -> str:
    """The exact value if it is short, and else a decimal that says that it is one.

    >>> from fractions import Fraction
    >>> brief_text(Fraction(5, 3)), brief_text(Fraction(5 * 10**60 + 1, 3 * 10**60))
    ('5/3', 'about 1.66666667')
    """
    exact = exact_text(x)
    if len(exact) <= width:
        return exact
    if rounded := decimal_text(x):
        return f"about {rounded}"
    return exact if len(exact) <= _FUNCTION_WIDTH else f"a function of {len(exact):,} characters"


def readable(x: Value, width: int = 48) -> str:
    """The exact value with its decimal beside it, or the decimal alone if the value is long.

    >>> from fractions import Fraction
    >>> readable(Fraction(5, 3)), readable(Fraction(2))
    ('5/3 (1.66666667)', '2')
    """
    brief, rounded = brief_text(x, width), decimal_text(x)
    return brief if rounded in ("", brief.removeprefix("about ")) else f"{brief} ({rounded})"
