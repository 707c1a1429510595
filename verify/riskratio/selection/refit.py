"""What solvers in doubles make of a selection. Nothing here decides a verdict: it informs a warning."""

import math
from dataclasses import dataclass

import numpy as np
from flint import fmpq

from riskratio.exact.numbers.doubles import Array, to_float
from riskratio.exact.numbers.scalars import Extended
from riskratio.regression.bulk import BulkDataset
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.learner import Weighting
from riskratio.selection.guesses import floats, guessing, rows_of

# scikit-learn's LinearRegression drops the singular values below this share of the largest.
COMMON_CUTOFF = 1e-6
# Below this share, a singular value may be no more than rounding.
_LEAST_CUTOFF = 1e-14


@dataclass(frozen=True)
class Refit:
    """A fit in doubles: its exact ratio, and how many of the rows' directions the solver dropped.

    `safe_cutoff` is a cutoff that would drop none, if there is one.
    """

    ratio: Extended
    dropped: int = 0
    safe_cutoff: float | None = None


def refit(
    data: ExactDataset,
    selection: Weighting,
    *,
    cutoff: float | None = None,
    centred: bool = False,
    standardized: bool = False,
) -> Refit | None:
    """Fit the weighted rows by LAPACK's least squares. It is None if doubles cannot hold the problem.

    The default `cutoff` is numpy's. `centred` is for a first feature of 1, which is taken out first as in
    scikit-learn. `standardized` divides each feature by its spread.
    """
    with guessing():
        exact = rows_of(data, selection.rows)
        table, weights = floats(exact), np.array([to_float(a) for a in selection.weights])
        if np.count_nonzero(table) < sum(bool(x) for row in exact for x in row):
            return None
        means = np.average(table, axis=0, weights=weights) if centred else np.zeros(table.shape[1])
        scales = _spreads(data, centred=centred) if standardized else np.ones(data.dim)
        table = (table - means) * np.sqrt(weights)[:, None]
        if centred:
            table[:, 0] = 0
        fit, _, kept, values = np.linalg.lstsq(table[:, :-1] / scales, table[:, -1], rcond=cutoff)
        fit /= scales
        if centred:
            fit[0] = means[-1] - means[:-1] @ fit
        needed = data.rank_of(selection.rows) - centred
        ratio = data.ratio(tuple(fmpq(*x.as_integer_ratio()) for x in fit.tolist()))
        return Refit(ratio, max(0, needed - int(kept)), _safe_cutoff(values[:needed]))
    return None


def has_constant(data: ExactDataset) -> bool:
    """Whether some feature is the same number, not 0, in every row."""
    first = data.features[0]
    suspects = [j for j, c in enumerate(first) if c and data.moment[j][j] == c * c]
    if isinstance(data, BulkDataset):
        return any(np.ptp(data.cells[:, j : j + 1].floats()) == 0 for j in suspects)
    return any(all(x[j] == first[j] for x in data.features) for j in suspects)


def _spreads(data: ExactDataset, *, centred: bool) -> Array:
    """Each feature's root mean square over all rows, about its mean if the first feature is 1."""
    moment = data.moment
    squares = [moment[j][j] - (moment[0][j] * moment[0][j] if centred else 0) for j in range(data.dim)]
    return np.sqrt([to_float(square) or 1 for square in squares])


def _safe_cutoff(values: Array) -> float | None:
    """A power of 10 well below the least of these singular values, relative to the largest."""
    if not (len(values) and values[-1] >= 10 * _LEAST_CUTOFF * values[0] > 0):
        return None
    return float(f"1e{math.floor(math.log10(values[-1] / values[0])) - 1}")
