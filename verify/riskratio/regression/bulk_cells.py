"""A table of exact numbers in eleven bytes a cell, with its exact Gram matrix."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat
from numpy.typing import NDArray

from riskratio.exact.linear import add, from_flint
from riskratio.exact.scalars import ONE, Matrix, Scalar, Vector
from riskratio.regression.dataset import second_moment

Array: TypeAlias = NDArray[Any]

# The exponent that marks a cell which is no short decimal.
OTHER = 2**15 - 1
_CHUNK = 4096
# Fractions go in smaller chunks, since a chunk is brought to a common denominator.
_OTHER_CHUNK = 256


@lru_cache(maxsize=1024)
def _power(exponent: int) -> fmpq:
    return fmpq(10) ** exponent


@dataclass(frozen=True, eq=False)
class Cells:
    """Each cell is sign * digits * 10^exponent, or `others[digits]` where the exponent is OTHER.

    The arrays have one shape, rows by columns, and the types int8, uint64 and int16.
    """

    signs: Array
    digits: Array
    exponents: Array
    others: Sequence[Scalar] = ()

    def __len__(self) -> int:
        return len(self.digits)

    def __getitem__(self, index: Any) -> "Cells":
        return Cells(self.signs[index], self.digits[index], self.exponents[index], self.others)

    def rows(self) -> list[Vector]:
        def value(sign: int, digits: int, exponent: int) -> Scalar:
            return self.others[digits] if exponent == OTHER else _power(exponent) * (sign * digits)

        parts = zip(self.signs.tolist(), self.digits.tolist(), self.exponents.tolist(), strict=True)
        return [tuple(map(value, *row)) for row in parts]

    def floats(self) -> Array:
        """Doubles near the cells, good for a guess only. What a double cannot hold is 0."""
        with np.errstate(all="ignore"):
            values: Array = np.power(10.0, np.arange(-400, 401))[self.exponents.clip(-400, 400) + 400]
            values *= self.digits
            values *= self.signs
        if self.others:
            other = self.exponents == OTHER
            values[other] = np.array([to_float(x) for x in self.others])[self.digits[other]]
        return np.nan_to_num(values, copy=False, posinf=0, neginf=0)


def to_float(x: Any) -> float:
    try:
        return float(x)
    except OverflowError:
        return 0.0


def from_integers(values: Array) -> Cells:
    negative = values < 0
    # The wrap of an unsigned negation gives the right magnitude even for -2^63.
    digits = values.astype(np.uint64)
    np.negative(digits, out=digits, where=negative)
    return Cells(np.where(negative, -1, 1).astype(np.int8), digits, np.zeros(values.shape, np.int16))


def joined(parts: Sequence[Cells], others: Sequence[Scalar], *, axis: int) -> Cells:
    """Parts that all count into the same `others`, one under or beside another."""
    return Cells(
        np.concatenate([part.signs for part in parts], axis),
        np.concatenate([part.digits for part in parts], axis),
        np.concatenate([part.exponents for part in parts], axis),
        others,
    )


def gram(cells: Cells, masses: Cells | None) -> Matrix:
    """The sum of p_i z_i z_iᵀ over the rows z_i. The masses are one column, or None for all 1."""
    width = cells.digits.shape[1]
    other = (cells.exponents == OTHER).any(axis=1)
    if masses is not None:
        other |= masses.exponents[:, 0] == OTHER
    decimal_rows, other_rows = np.flatnonzero(~other), np.flatnonzero(other)

    sums = fmpq_mat(width, width)
    for start in range(0, len(decimal_rows), _CHUNK):
        rows = decimal_rows[start : start + _CHUNK]
        sums += _decimal_gram(cells[rows], None if masses is None else masses[rows])
    result = from_flint(sums)
    for start in range(0, len(other_rows), _OTHER_CHUNK):
        rows = other_rows[start : start + _OTHER_CHUNK]
        weights = [ONE] * len(rows) if masses is None else [p for (p,) in masses[rows].rows()]
        result = tuple(map(add, result, second_moment(cells[rows].rows(), weights)))
    return result


def _decimal_gram(cells: Cells, masses: Cells | None) -> fmpq_mat:
    right, exponents, bound = _scaled(cells)
    left, shift, reach = right, 0, bound
    if masses is not None:
        weights, (shift,), heaviest = _scaled(masses)
        reach *= heaviest
        left = right * (weights if reach < 2**63 else weights.astype(object))
    # int64 overflows silently, so it serves only where no sum can reach its end.
    if reach * bound * len(cells) < 2**63:
        sums = (left.T @ right).tolist()
    else:
        matrix = fmpz_mat(right.tolist())
        sums = ((matrix if left is right else fmpz_mat(left.tolist())).transpose() * matrix).tolist()
    return fmpq_mat(
        [
            [_power(e + f + shift) * s for f, s in zip(exponents, row, strict=True)]
            for e, row in zip(exponents, sums, strict=True)
        ]
    )


def _scaled(cells: Cells) -> tuple[Array, list[int], int]:
    """Integers, the power of ten that each column's stand for, and a positive bound on their size."""
    exponents = cells.exponents.min(axis=0)
    shifts = cells.exponents - exponents
    widest = int(shifts.max())
    if widest <= 18:
        powers = 10 ** np.arange(widest + 1, dtype=np.int64)
        if (cells.digits <= ((2**63 - 1) // powers).astype(np.uint64)[shifts]).all():
            sizes = cells.digits.astype(np.int64) * powers[shifts]
            return sizes * cells.signs, exponents.tolist(), max(int(sizes.max()), 1)
    signed = np.array([[10**k, -(10**k)] for k in range(widest + 1)], dtype=object)
    integers = cells.digits.astype(object) * signed[shifts, (cells.signs < 0).view(np.int8)]
    return integers, exponents.tolist(), 2**64 * 10**widest
