"""The limits on a table, and the store of its cells that are no short decimals."""

from collections import defaultdict

from flint import fmpz

from riskratio.errors import InputError, LimitError
from riskratio.exact.expressions.syntax import MAX_DIGITS
from riskratio.exact.numbers.algebraic import CommonField
from riskratio.exact.numbers.rational_functions import Parameter, RationalFunction
from riskratio.exact.numbers.scalars import Scalar, rationals_in

MAX_BYTES = 1_000_000_000
MAX_ROWS = 5_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 50_000_000
MAX_CELL_LENGTH = 1_000_000
# How many times larger a part of a workbook may be when it is unpacked. A spreadsheet's are about 10 times.
MAX_INFLATION = 100
MAX_OPERATORS = 2_000
# A short cell such as 1e9999 stands for a long number. Every double is shorter than LONG_DIGITS.
LONG_DIGITS = 400
MAX_LONG_DIGITS = 10_000_000


def check_shape(rows: int, columns: int, *, at_least: bool = False) -> None:
    """Refuse too large a table. With `at_least`, the counting has not come to its end."""
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > limit:
            counted = f"at least {count:,}" if at_least else f"{count:,}"
            raise LimitError(f"there are {counted} {what}, past the limit of {limit:,}")


def _digits(bits: int) -> int:
    return bits * 30103 // 100_000


class Others:
    """Fractions, roots, long numbers and functions. The one that passes a limit is refused as it comes."""

    def __init__(self) -> None:
        self.values: list[Scalar] = []
        self._long_digits = 0
        self._denominators: dict[int, fmpz] = defaultdict(lambda: fmpz(1))
        self._field = CommonField()
        self._parameter: Parameter | None = None

    def add(self, x: Scalar, column: int) -> int:
        """The position of x in `values`."""
        if isinstance(x, RationalFunction):
            self._parameter = self._parameter or x.parameter
            if x.parameter != self._parameter:
                raise InputError(
                    f"the cells have {self._parameter.beside(x.parameter)}, "
                    "but a dataset has one parameter at most"
                )
        self._field.add(x)
        for c in rationals_in(x):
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
