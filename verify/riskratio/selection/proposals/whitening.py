"""Coordinates in which the excess of a shift from w* is its squared length."""

import math
from weakref import WeakKeyDictionary

import numpy as np
from flint import fmpq

from riskratio.exact.linear import Table, echelon, product, transpose
from riskratio.exact.scalars import ONE, ZERO, Scalar, Vector
from riskratio.regression.bulk_cells import Array, to_float
from riskratio.regression.dataset import ExactDataset
from riskratio.selection.guesses import binary_exponent, floats

# Doubles finish the whitening once the eigenvalues of the moment are within this factor of each other.
_WELL_CONDITIONED = 1e6
_MOST_ROUNDS = 8


class Whitening:
    """A linear map of rows (x, y) to whitened features and a residual in units of sqrt(L*).

    It is an exact map and then a harmless one in doubles. So nearly collinear columns, nearly exact fits and
    numbers past the range of doubles lose no digits.
    """

    def __init__(self, data: ExactDataset) -> None:
        columns = echelon(data.span)[1]
        basis: Table = [
            [_near_inverse_root(data.moment[j][j]) if j == k else ZERO for k in columns]
            for j in range(data.dim)
        ]
        for _ in range(_MOST_ROUNDS):
            values, axes = np.linalg.eigh(floats(product(transpose(basis), product(data.moment, basis))))
            finish = axes / np.sqrt(values.clip(min=1e-15 * values[-1]))
            if values[0] * _WELL_CONDITIONED > values[-1]:
                break
            basis = product(basis, [[fmpq(*x.as_integer_ratio()) for x in row] for row in finish.tolist()])
        unit = _near_inverse_root(data.loss) if data.loss else ONE
        self._basis = [*basis, [ZERO] * data.rank]
        self._exact_unit = unit
        self._fit = self._residual_form(data.minimizer)
        self._finish = finish
        self._unit = 1 / math.sqrt(to_float(unit * unit * data.loss) or 1)

    def features(self, rows: Table) -> Array:
        """The whitened features of exact rows."""
        return np.asarray(floats(product(rows, self._basis)) @ self._finish)

    def residuals(self, rows: Table, point: Vector) -> Array:
        """The residuals of exact rows at a point. One is 0 where the row is fitted exactly."""
        return np.asarray(floats(product(rows, self._residual_form(point)))[:, 0] * self._unit)

    def _residual_form(self, point: Vector) -> Table:
        return [*((-self._exact_unit * w,) for w in point), (self._exact_unit,)]

    def of_doubles(self, rows: Array) -> tuple[Array, Array]:
        """Features and residuals at w*. Far quicker, but good only for finding rows worth a closer look."""
        residuals = rows @ (floats(self._fit)[:, 0] * self._unit)
        return rows @ (floats(self._basis) @ self._finish), residuals


_WHITENINGS: WeakKeyDictionary[ExactDataset, Whitening] = WeakKeyDictionary()


def whitening_of(data: ExactDataset) -> Whitening:
    """The whitening of a dataset, which is made once."""
    if data not in _WHITENINGS:
        _WHITENINGS[data] = Whitening(data)
    return _WHITENINGS[data]


def _near_inverse_root(square: Scalar) -> fmpq:
    """A power of 2 near 1/sqrt(square)."""
    return fmpq(2) ** (-binary_exponent(square) // 2)
