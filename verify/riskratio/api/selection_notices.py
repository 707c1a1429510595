"""What a user should know before taking a selection into floats."""

from collections.abc import Sequence

from riskratio.api.data import Dataset, positions_of, unwrap
from riskratio.api.text import decimal_text
from riskratio.api.values import public
from riskratio.exact.numbers.scalars import Extended, Infinity
from riskratio.regression.learner import Weighting
from riskratio.selection.refit import COMMON_CUTOFF, Refit, refit

# A change of one part in this many shows in the digits that are printed.
_NOTICEABLE = 10**8
# A solver has errors of its own, so it is held only to one part in this many.
_SOLVED_WELL = 10**6

_STANDARDIZE = "standardize the columns"
_SCALE = "scale the columns to one size without centring them"
_STAY_EXACT = "take its exact coefficients from `evaluate`"


def intercept_notice(data: Dataset, rows: Sequence[int]) -> str | None:
    """What to tell a user if the rows of positive weight leave a tie among fits with an intercept."""
    exact = unwrap(data)
    if not (data.has_intercept and rows) or exact.varies:
        return None
    if exact.rank_of(positions_of(data, rows)) == exact.dim:
        return None
    return (
        "These rows do not determine the fit, so the learner takes the one of least norm. The intercept "
        "counts in that norm, which is not scikit-learn's rule: there the data is centred first."
    )


def rounding_notice(exact: Extended, rounded: Extended) -> str | None:
    """What to tell a user whose selection does not survive rounding its weights to doubles."""
    if _is_near(rounded, exact, _NOTICEABLE):
        return None
    moved = f"rounding the weights to doubles moves the ratio from {_text(exact)} to {_text(rounded)}"
    return f"Warning: {moved}. Use the exact weights."


def solver_notice(data: Dataset, chosen: Weighting, ratio: Extended, plain: Refit | None) -> str | None:
    """What to tell a user if a common solver spoils the fit, and how to prevent it.

    `plain` is numpy's fit, and scikit-learn's is imitated here. A remedy is tried before it is named.
    """
    exact = unwrap(data)
    if plain is None:
        return "These rows hold numbers past the range of doubles. Rescale the columns before a refit."
    common = refit(exact, chosen, cutoff=COMMON_CUTOFF, centred=data.has_intercept) or plain
    # Where L* is 0, any rounding makes the ratio infinite. No solver knows our metric for ties.
    is_judged = bool(exact.loss) and (exact.metric is None or exact.rank_of(chosen.rows) == exact.rank)

    def is_sound(fit: Refit | None) -> bool:
        return bool(fit and not fit.dropped and (not is_judged or _is_near(fit.ratio, ratio, _SOLVED_WELL)))

    faults, remedies = [], []
    if common.dropped:
        faults.append(_outcome(data, "scikit-learn's LinearRegression", common))
    if not is_sound(plain):
        faults.append(_outcome(data, "numpy's lstsq", plain))
    if not faults:
        return None
    if is_sound(refit(exact, chosen, cutoff=COMMON_CUTOFF, centred=data.has_intercept, standardized=True)):
        remedies.append(_STANDARDIZE if data.has_intercept else _SCALE)
    if (tol := common.safe_cutoff) and is_sound(refit(exact, chosen, cutoff=tol, centred=data.has_intercept)):
        remedies.append(f"use LinearRegression(tol={min(tol, COMMON_CUTOFF):g})")
    return f"Warning: {', and '.join(faults)}. To keep the fit, {', or '.join(remedies) or _STAY_EXACT}."


def _outcome(data: Dataset, solver: str, fit: Refit) -> str:
    count = "1 direction" if fit.dropped == 1 else f"{fit.dropped} directions"
    event = f"drop {count} of these rows" if fit.dropped else "lose digits"
    result = f" and give the ratio {_text(fit.ratio)}" if unwrap(data).loss else ""
    return f"{solver} would {event}{result}"


def _is_near(found: Extended, exact: Extended, parts: int) -> bool:
    if isinstance(exact, Infinity) or isinstance(found, Infinity):
        return isinstance(exact, Infinity)
    return abs(found - exact) * parts <= exact


def _text(ratio: Extended) -> str:
    return decimal_text(public(ratio))
