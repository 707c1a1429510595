"""Values as text that fits a line. Each is what the kernel computed, and none is ever cut in the middle."""

import decimal
import json
from collections.abc import Iterable, Sequence, Sized

from certrules.records import Claim
from certrules.refusals import Json, Refused
from certrules.scalars.rationals import FUNCTION, NUMBER, Real
from certrules.values import Unbounded, Value
from certwords.exact import close_fraction, field_of, text_within

WIDTH = 200  # characters, of a scalar or of an expression as written
LIST_WIDTH = 2000
DEEPEST = 60  # levels of lists
DIGITS = 12
RELATIONS = {"rounds": "rounds to", "truncates": "truncates to", "sets": "is, up to order,"}


def quoted(item: Json, width: int = WIDTH) -> str:
    """A label, or other unchecked text of the file, as one line of printable ASCII."""
    try:
        line = " ".join(json.dumps(item).split())
    except RecursionError:
        return "(a deeply nested item)"
    return line if len(line) <= width else f"{line[:width]}... (cut)"


def decimal_text(a: Real) -> str:
    """A number, rounded to DIGITS significant digits and labelled so."""
    try:
        top, bottom = close_fraction(a)
    except Refused:
        return "a number whose digits were not found"
    # The leading bits are enough, and spare the time that a long division would take.
    top_shift, bottom_shift = (max(0, n.bit_length() - 128) for n in (top, bottom))
    with decimal.localcontext(decimal.Context(prec=40, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)):
        value = decimal.Decimal(top >> top_shift) / (bottom >> bottom_shift)
        return f"about {value * decimal.Decimal(2) ** (top_shift - bottom_shift):.{DIGITS}g}"


def scalar_text(a: Real, width: int) -> str:
    text = text_within(a, width)
    if a.sort > NUMBER:
        return text or f"(a long function of the {'parameter' if a.sort == FUNCTION else 'symbols'})"
    if text and field_of(a):
        return f"{text} ({decimal_text(a)})"
    return text or decimal_text(a)


def shown(a: Value, width: int = WIDTH, depth: int = 0) -> str:
    """A value: exact if it is short, and otherwise a labelled decimal or a description."""
    if isinstance(a, Unbounded):
        return "inf"
    if isinstance(a, Real):
        return scalar_text(a, width)
    if depth == DEEPEST:
        return f"(a list of {len(a)})"
    return list_text((shown(b, width, depth + 1) for b in a), a)


def list_text(entries: Iterable[str], whole: Sized) -> str:
    """The first entries, whole, and the number of the others."""
    parts, length = list[str](), 0
    for text in entries:
        parts.append(text)
        length += len(text) + 2
        if length > LIST_WIDTH and len(parts) < len(whole):
            parts.append(f"and {len(whole) - len(parts)} more")
            break
    return f"[{', '.join(parts)}]"


def rows_text(rows: Sequence[int]) -> str:
    return list_text(map(str, rows), rows)


def written(source: str) -> str:
    """An expression that has been evaluated, and so holds only the characters of the grammar."""
    if len(source) > WIDTH:
        return f"(an expression of {len(source)} characters)"
    return " ".join(source.split())


def reads_alike(a: str, b: str) -> bool:
    return a.replace(" ", "") == b.replace(" ", "")


def written_with_value(source: str, value: Value) -> str:
    """The expression if it is short, and its value unless that reads the same."""
    text = shown(value)
    if len(source) > WIDTH or reads_alike(source, text):
        return text
    return f"{written(source)} (that is, {text})"


def claim_text(claim: Claim) -> str:
    """What a claim says. One that was not evaluated is only quoted."""
    relation = RELATIONS.get(claim.relation, claim.relation)
    if claim.expected is None:
        return f"{quoted(claim.quantity)} {relation} {quoted(claim.printed)}"
    return f"{written(claim.quantity)} {relation} {written_with_value(claim.printed, claim.expected)}"
