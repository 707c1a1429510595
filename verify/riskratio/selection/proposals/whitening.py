"""Coordinates in which the excess of a shift from w* is its squared length."""

import math
from collections.abc import Sequence
from functools import cached_property
from weakref import WeakKeyDictionary, proxy

import numpy as np
from flint import fmpq

from riskratio.exact.linalg.matrices import Table, echelon, product, transpose
from riskratio.exact.numbers.doubles import Array, to_float
from riskratio.exact.numbers.scalars import ONE, ZERO, Scalar, Vector
from riskratio.regression.bulk import BulkDataset
from riskratio.regression.dataset import ExactDataset
from riskratio.selection.guesses import binary_exponent, floats, rows_of

# Doubles finish the whitening once the eigenvalues of the moment are within this factor of each other.
_WELL_CONDITIONED = 1e6
_MOST_ROUNDS = 8
_PLAIN_EXPONENT = 400
# A residual below this share of its terms has lost too many digits in doubles.
_CANCELLATION = 1e-4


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
        scaling = basis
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
        self._finish, self._data = finish, data
        self._basis_in_doubles = floats(self._basis) @ finish
        # On most data the exact map only scales the columns, and then doubles can do it all.
        squares = (row[j] for j, row in enumerate(data.joint_moment))
        self._is_plain = basis is scaling and all(abs(binary_exponent(x)) < _PLAIN_EXPONENT for x in squares)
        self._unit = 1 / math.sqrt(to_float(unit * unit * data.loss) or 1)

    def doubles(self, rows: Sequence[int] | slice) -> Array:
        """These rows as they are, in doubles. It makes no exact row of a large table."""
        chosen = rows if isinstance(rows, slice) else list(rows)
        if isinstance(self._data, BulkDataset):
            return self._data.cells[chosen].floats()
        return np.asarray(self._table[chosen])

    @cached_property
    def _table(self) -> Array:
        return floats(rows_of(self._data, range(self._data.size)))

    def features(self, rows: Sequence[int]) -> Array:
        """The whitened features of these rows."""
        if self._is_plain:
            return np.asarray(self.doubles(rows) @ self._basis_in_doubles)
        return np.asarray(floats(product(rows_of(self._data, rows), self._basis)) @ self._finish)

    def residuals(self, rows: Sequence[int], point: Vector) -> Array:
        """The residuals of these rows at a point. One is 0 where the row is fitted exactly."""
        form = self._residual_form(point)
        found, is_unsure = np.zeros(len(rows)), np.ones(len(rows), bool)
        if self._is_plain:
            terms = self.doubles(rows) * floats(form)[:, 0]
            found = terms.sum(axis=1)
            is_unsure = ~(abs(found) > _CANCELLATION * abs(terms).sum(axis=1))
        if unsure := np.array(rows)[is_unsure].tolist():
            found[is_unsure] = floats(product(rows_of(self._data, unsure), form))[:, 0]
        return found * self._unit

    def _residual_form(self, point: Vector) -> Table:
        return [*((-self._exact_unit * w,) for w in point), (self._exact_unit,)]

    def of_doubles(self, rows: Array) -> tuple[Array, Array]:
        """Features and residuals at w*. Far quicker, but good only for finding rows worth a closer look."""
        residuals = rows @ (floats(self._fit)[:, 0] * self._unit)
        return rows @ self._basis_in_doubles, residuals


_WHITENINGS: WeakKeyDictionary[ExactDataset, Whitening] = WeakKeyDictionary()


def whitening_of(data: ExactDataset) -> Whitening:
    """The whitening of a dataset, which is made once."""
    if data not in _WHITENINGS:
        # With a strong reference to it, the dataset would never be freed.
        _WHITENINGS[data] = Whitening(proxy(data))
    return _WHITENINGS[data]


def _near_inverse_root(square: Scalar) -> fmpq:
    """A power of 2 near 1/sqrt(square)."""
    return fmpq(2) ** (-binary_exponent(square) // 2)
