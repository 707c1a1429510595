"""The limits on a table, and the store of its cells that are no short decimals."""

from collections import defaultdict
from typing import cast

from flint import fmpq, fmpz

from riskratio.errors import LimitError
from riskratio.exact.grammar import MAX_DIGITS
from riskratio.exact.scalars import Scalar
from riskratio.exact.surds import Surd, check_roots

MAX_BYTES = 1_000_000_000
MAX_ROWS = 5_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 50_000_000
MAX_CELL_LENGTH = 1_000_000
MAX_OPERATORS = 2_000
# A short cell such as 1e9999 stands for a long number. Every double is shorter than LONG_DIGITS.
LONG_DIGITS = 400
MAX_LONG_DIGITS = 10_000_000


def check_shape(rows: int, columns: int) -> None:
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise LimitError(f"there are {count:,} {what}, past the limit of {limit:,}")


def _digits(bits: int) -> int:
    return bits * 30103 // 100_000


class Others:
    """Fractions, roots and long numbers. The one that passes a limit is refused as it comes."""

    def __init__(self) -> None:
        self.values: list[Scalar] = []
        self._long_digits = 0
        self._denominators: dict[int, fmpz] = defaultdict(lambda: fmpz(1))
        self._roots: dict[int, Scalar] = {}

    def add(self, x: Scalar, column: int) -> int:
        """The position of x in `values`."""
        terms = x.terms if isinstance(x, Surd) else {1: cast(fmpq, x)}
        for radicand, c in terms.items():
            if radicand not in self._roots:
                self._roots[radicand] = Surd({radicand: fmpq(1)})
                check_roots(self._roots.values())
            if (digits := _digits(c.height_bits())) > LONG_DIGITS:
                if digits > MAX_DIGITS:
                    raise LimitError(f"a number has more than {MAX_DIGITS:,} digits, the limit")
                self._long_digits += digits
                if self._long_digits > MAX_LONG_DIGITS:
                    raise LimitError(
                        f"the numbers of over {LONG_DIGITS} digits have more than {MAX_LONG_DIGITS:,} digits "
                        "in all, the limit"
                    )
            common = self._denominators[column] = self._denominators[column].lcm(c.q)
            if _digits(common.bit_length()) > MAX_DIGITS:
                raise LimitError(
                    f"the common denominator of the column has more than {MAX_DIGITS:,} digits, the limit"
                )
        self.values.append(x)
        return len(self.values) - 1
