"""Coordinates in which the excess of a shift from w* is its squared length."""

import math

import numpy as np
from flint import fmpq

from riskratio.exact.linear import Table, echelon, product, transpose
from riskratio.exact.scalars import ONE, ZERO, Scalar
from riskratio.regression.bulk_cells import Array, to_float
from riskratio.regression.dataset import ExactDataset
from riskratio.selection.guesses import floats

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
        self._fit = [*((-unit * w,) for w in data.minimizer), (unit,)]
        self._finish = finish
        self._unit = 1 / math.sqrt(to_float(unit * unit * data.loss) or 1)

    def of_rows(self, rows: Table) -> tuple[Array, Array]:
        """Features and residuals. A residual is 0 where the row is fitted exactly."""
        residuals = floats(product(rows, self._fit))[:, 0]
        return floats(product(rows, self._basis)) @ self._finish, residuals * self._unit

    def of_doubles(self, rows: Array) -> tuple[Array, Array]:
        """Far quicker, but good only for finding rows that deserve a closer look."""
        residuals = rows @ (floats(self._fit)[:, 0] * self._unit)
        return rows @ (floats(self._basis) @ self._finish), residuals


def _near_inverse_root(square: Scalar) -> fmpq:
    """A power of 2 near 1/sqrt(square)."""
    if isinstance(square, fmpq):
        return fmpq(2) ** ((square.q.bit_length() - square.p.bit_length()) // 2)
    return fmpq(2) ** -(math.frexp(to_float(square))[1] // 2)
