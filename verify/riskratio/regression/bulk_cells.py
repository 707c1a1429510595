"""A table of exact numbers in eleven bytes a cell."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from flint import fmpq

from riskratio.exact.numbers.doubles import Array, to_float
from riskratio.exact.numbers.scalars import Scalar, Vector

# The exponent that marks a cell which is no short decimal.
OTHER = 2**15 - 1


@lru_cache(maxsize=1024)
def _power(exponent: int) -> fmpq:
    return fmpq(10) ** exponent


@dataclass(frozen=True, eq=False)
class Cells:
    """A table of exact numbers, in three arrays.

    Each cell is sign * digits * 10^exponent, or `others[digits]` where the exponent is OTHER. The arrays have
    one shape, rows by columns, and the types int8, uint64 and int16.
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
        other = self.exponents == OTHER
        values[other] = [to_float(self.others[k]) for k in self.digits[other].tolist()]
        return np.nan_to_num(values, copy=False, posinf=0, neginf=0)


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
