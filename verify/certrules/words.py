"""Values as text. What is printed is what the checker computed, and no number or expression is ever cut."""

import decimal
from collections.abc import Iterable, Sized

from certrules.limits import spend
from certrules.refusals import Refused
from certrules.scalars.fields import ThetaField
from certrules.scalars.irrationals import Irrational
from certrules.scalars.rationals import FUNCTION, NUMBER, Real, rational
from certrules.values import Unbounded, Value

WIDTH = 200  # characters, of a scalar or of an expression as written
LIST_WIDTH = 2000
DIGITS = 12


def decimal_text(a: Real) -> str:
    """A number, rounded to DIGITS significant digits and labelled so."""
    if isinstance(a, Irrational):
        top, bottom = next((low, scale) for low, high, scale in a.enclosures() if abs(low) >> 64 > high - low)
    else:
        top, bottom = rational(a).top, rational(a).bottom
    spend(30)
    # The leading bits are enough, and spare the time that a long division would take.
    top_shift, bottom_shift = (max(0, n.bit_length() - 128) for n in (top, bottom))
    with decimal.localcontext(decimal.Context(prec=40, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)):
        value = decimal.Decimal(top >> top_shift) / (bottom >> bottom_shift)
        return f"about {value * decimal.Decimal(2) ** (top_shift - bottom_shift):.{DIGITS}g}"


def scalar_text(a: Real, width: int) -> str:
    text = a.text_within(width)
    if a.sort > NUMBER:
        return text or f"(a long function of the {'parameter' if a.sort == FUNCTION else 'symbols'})"
    if text and isinstance(a, Irrational) and isinstance(a.basis, ThetaField):
        return f"{text} ({decimal_text(a)})"
    return text or decimal_text(a)


def shown(a: Value, width: int = WIDTH) -> str:
    """Exact if it is short, and otherwise a labelled decimal or a description."""
    if isinstance(a, Unbounded):
        return "inf"
    if isinstance(a, Real):
        return scalar_text(a, width)
    return list_text((shown(b, width) for b in a), a)


def list_text(entries: Iterable[str], whole: Sized) -> str:
    """The first entries, whole, and the number of the others."""
    parts, length = list[str](), 0
    for text in entries:
        spend(2 + len(text) // 64)
        parts.append(text)
        length += len(text) + 2
        if length > LIST_WIDTH and len(parts) < len(whole):
            parts.append(f"and {len(whole) - len(parts)} more")
            break
    return f"[{', '.join(parts)}]"


def rows_text(rows: tuple[int, ...] | list[int]) -> str:
    return list_text(map(str, rows), rows)


def written(source: str) -> str:
    """An expression that has been evaluated, and so holds only the characters of the grammar."""
    return (
        " ".join(source.split()) if len(source) <= WIDTH else f"(an expression of {len(source)} characters)"
    )


def written_with_value(source: str, value: Value) -> str:
    """The expression if it is short, and its value unless that reads the same."""
    text = shown(value)
    if len(source) > WIDTH or source.replace(" ", "") == text.replace(" ", ""):
        return text
    return f"{written(source)} (that is, {text})"


def agree(computed: Value, stated: Value, at: str = "") -> None:
    """The file states what was computed, in shape and entry by entry."""
    spend(2)
    if isinstance(computed, list) and isinstance(stated, list) and len(computed) == len(stated):
        for i, pair in enumerate(zip(computed, stated, strict=True)):
            agree(*pair, f"{at}[{i}]")
    elif isinstance(computed, list) or computed != stated:
        found, said = (f"a list of {len(a)}" if isinstance(a, list) else shown(a) for a in (computed, stated))
        if found == said:
            said = "another value, which looks the same at this length"
        raise Refused(f"the value{at} is {found}, but the file says {said}")
