"""The checker chooses its own pivots, so it may need a sign that we did not. We then cut there too."""

import json

import certcheck
from riskratio.certificates.drafts import Json
from riskratio.exact.expressions.interpreter import evaluate, no_names, parse_number
from riskratio.exact.expressions.values import as_scalar
from riskratio.exact.numbers.polynomials import univariate, zeros
from riskratio.exact.numbers.roots import root_text
from riskratio.exact.numbers.scalars import Scalar
from riskratio.exact.numbers.zeros import Interval


def cuts_wanted(raw: bytes) -> list[Scalar]:
    """The points at which the checker needs a cut.

    For a certificate of one case. Any other refusal is left to whoever writes the certificate.
    """
    try:
        certcheck.confirm(raw)
    except certcheck.Refused as refusal:
        return missing_cuts(raw, refusal)[1] if isinstance(refusal, certcheck.NoSign) else []
    return []


def missing_cuts(raw: bytes, refusal: certcheck.NoSign) -> tuple[Json, list[Scalar]]:
    """The refused case, and the points of the refused piece at which the checker's polynomial is 0."""
    case = json.loads(raw)["cases"][refusal.case]
    if refusal.polynomial is None or "parameter" not in case:
        return case, []
    pieces, i = case.get("pieces", [case]), refusal.piece or 0
    points = [
        case["parameter"]["above"],
        *(piece["at"] for piece in pieces[1::2]),
        case["parameter"]["below"],
    ]
    above, below = (None if text in ("-inf", "inf") else parse_number(text) for text in points[i // 2 :][:2])
    field = pieces[i].get("field")
    theta = parse_number(root_text(field["polynomial"], field["above"], field["below"])) if field else None
    coefficients = [
        as_scalar(evaluate(text, no_names if theta is None else lambda _: theta))
        for text in refusal.polynomial
    ]
    return case, [] if i % 2 else zeros(univariate(coefficients), Interval(above, below))
