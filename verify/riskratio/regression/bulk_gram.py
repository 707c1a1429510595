"""The exact Gram matrix of many rows.

In each chunk of rows, a column of decimals is scaled to integers, and these are cut into limbs so short that
no sum of their products can overflow int64, which it would do silently.
"""

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat

from riskratio.exact.linalg.matrices import add, from_flint
from riskratio.exact.numbers.doubles import Array
from riskratio.exact.numbers.scalars import ONE, Matrix
from riskratio.regression.bulk_cells import OTHER, Cells
from riskratio.regression.dataset import second_moment

_LIMB_BITS = 25
_CHUNK = 2 ** (62 - 2 * _LIMB_BITS)
_MASK = 2**_LIMB_BITS - 1
# Past this mean spread of exponents in a column, big integers are faster than limbs.
_MAX_SPREAD = 100
# Rationals go in smaller chunks, since each chunk is brought to a common denominator.
_RATIONAL_CHUNK = 256


def gram(cells: Cells, masses: Cells | None) -> Matrix:
    """The sum of p_i z_i z_iᵀ over the rows z_i. The masses are one column, or None for all 1."""
    width = cells.digits.shape[1]
    slow = (cells.exponents == OTHER).any(axis=1)
    if masses is not None:
        slow |= masses.exponents[:, 0] == OTHER

    sums = fmpq_mat(width, width)
    for rows in _chunks(~slow, _CHUNK):
        if np.ptp(cells.exponents[rows], axis=0).mean() > _MAX_SPREAD:
            slow[rows] = True
        else:
            sums += _decimal_gram(cells[rows], None if masses is None else masses[rows, 0])
    result = from_flint(sums)
    for rows in _chunks(slow, _RATIONAL_CHUNK):
        weights = [ONE] * len(rows) if masses is None else [p for (p,) in masses[rows].rows()]
        result = tuple(map(add, result, second_moment(cells[rows].rows(), weights)))
    return result


def _chunks(chosen: Array, size: int) -> list[Array]:
    rows = np.flatnonzero(chosen)
    return [rows[start : start + size] for start in range(0, len(rows), size)]


def _decimal_gram(cells: Cells, masses: Cells | None) -> fmpq_mat:
    columns = [_scaled(cells[:, j]) for j in range(cells.digits.shape[1])]
    left, left_units = right, right_units = _stacked(columns, cells.signs)
    if masses is not None:
        weights, shift = _scaled(masses)
        left, left_units = _stacked([(_times(x, weights), e + shift) for x, e in columns], cells.signs)
    sums = fmpq_mat(fmpz_mat(np.einsum("ik,jk->ij", left, right).tolist()))
    return left_units * sums * right_units.transpose()


def _scaled(column: Cells) -> tuple[Array, int]:
    """The limbs of the column's magnitudes, one row for each place, in units of this power of ten."""
    exponent = int(column.exponents.min())
    shifts = column.exponents - exponent
    limbs = _limbs(column.digits)
    if shifts.any():
        powers = _limbs(np.array([10**k for k in range(int(shifts.max()) + 1)], dtype=object))
        limbs = _times(limbs, powers.take(shifts, axis=1))
    return limbs, exponent


def _limbs(values: Array) -> Array:
    places = range(0, int(values.max()).bit_length() or 1, _LIMB_BITS)
    return np.array([values >> place & _MASK for place in places], dtype=np.int64)


def _times(a: Array, b: Array) -> Array:
    """Long multiplication. A place sums at most len(a) products, and no number here has _CHUNK limbs."""
    result = np.zeros((len(a) + len(b), a.shape[1]), np.int64)
    for place, limb in enumerate(a):
        result[place : place + len(b)] += limb * b
    for place in range(len(result) - 1):
        result[place + 1] += result[place] >> _LIMB_BITS
    result &= _MASK
    return result[: np.flatnonzero(result.any(axis=1)).max(initial=0) + 1]


def _stacked(columns: list[tuple[Array, int]], signs: Array) -> tuple[Array, fmpq_mat]:
    """All the signed limbs, and the matrix that takes them back to the columns."""
    limbs = np.concatenate([x * signs[:, j] for j, (x, _) in enumerate(columns)])
    units, start = fmpq_mat(len(columns), len(limbs)), 0
    for j, (x, exponent) in enumerate(columns):
        for place in range(len(x)):
            units[j, start + place] = fmpq(10) ** exponent * 2 ** (_LIMB_BITS * place)
        start += len(x)
    return limbs, units
