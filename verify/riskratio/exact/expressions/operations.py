"""The operators and the functions of expressions. Each pays for its work before it starts."""

from collections.abc import Callable, Iterator
from functools import partial, reduce

from flint import fmpq

from riskratio.errors import InputError, LimitError
from riskratio.exact.expressions.symbols import multiple_of_pi, symbols_in
from riskratio.exact.expressions.values import (
    MAX_ENTRIES,
    Value,
    as_extended,
    as_integer,
    as_list,
    as_matrix,
    as_scalar,
    as_scalars,
    limited,
    unexpected,
)
from riskratio.exact.linalg.matrices import apply, det, inverse, transpose
from riskratio.exact.numbers.polynomials import univariate, zeros
from riskratio.exact.numbers.rational_functions import RationalFunction, at_sample
from riskratio.exact.numbers.reals import floor_of
from riskratio.exact.numbers.roots import cos_pi, nth_root, sin_pi
from riskratio.exact.numbers.scalars import (
    ZERO,
    Element,
    Extended,
    Matrix,
    Scalar,
    all_rational,
    bits_of,
    identical,
    is_number,
    sign,
)
from riskratio.exact.numbers.work import spend, steps_for
from riskratio.exact.numbers.zeros import Interval

MAX_BITS = 1_000_000
MAX_ORDER = 30
MAX_COEFFICIENTS = 201


def _check_bits(x: Scalar, power: int = 1) -> Scalar:
    if (bits_of(x) - (not isinstance(x, Element))) * power > MAX_BITS:
        raise LimitError(f"a number would have more than {MAX_BITS:,} bits, the limit")
    return x


def pay_for_pair(a: Extended, b: Extended) -> None:
    """Pay for one operation or comparison. An `Element` pays for the rest of its work itself."""
    spend(3 + (steps_for(a.height_bits() + b.height_bits()) if type(a) is fmpq and type(b) is fmpq else 0))


def paired(a: Value, b: Value, operator: str) -> Iterator[tuple[Value, Value]]:
    """The pairs of entries that an operator combines from two values.

    One of them is a list. A scalar pairs with every entry of a list.
    """
    if isinstance(a, tuple) and isinstance(b, tuple) and len(a) != len(b):
        raise InputError(f"'{operator}' joins lists of {len(a)} and {len(b)} entries")
    left = a if isinstance(a, tuple) else (a,) * len(as_list(b))
    return zip(left, b if isinstance(b, tuple) else (b,) * len(left), strict=True)


def arithmetic(operator: str, a: Value, b: Value) -> Value:
    """Entry by entry."""
    if isinstance(a, tuple) or isinstance(b, tuple):
        return limited(tuple([arithmetic(operator, x, y) for x, y in paired(a, b, operator)]))
    x, y = as_scalar(a), as_scalar(b)
    pay_for_pair(x, y)
    try:
        if operator == "^":
            return power(x, y)
        return _check_bits(
            x + y if operator == "+" else x - y if operator == "-" else x * y if operator == "*" else x / y
        )
    except ZeroDivisionError:
        raise InputError("division by zero") from None


def power(x: Scalar, exponent: Scalar) -> Scalar:
    """x^(k/m) is the k-th power of the real m-th root."""
    if not isinstance(exponent, fmpq) or exponent.height_bits() > 60:
        raise unexpected("a rational exponent of at most 18 digits", exponent)
    k, m = int(exponent.p), int(exponent.q)
    base = _check_bits(x if m == 1 else nth_root(x, m), abs(k))
    if isinstance(base, fmpq):
        spend(steps_for((base.height_bits() - 1) * abs(k)))
    return base**k


def index(value: Value, position: Value) -> Value:
    entries = as_list(value)
    if isinstance(position, tuple):
        return tuple(index(entries, entry) for entry in position)
    i = as_integer(position)
    if not 0 <= i < len(entries):
        raise InputError(f"there is no entry {i} in a list of {len(entries)}, counted from 0")
    return entries[i]


def _entrywise(function: Callable[[Scalar], Scalar], value: Value) -> Value:
    if isinstance(value, tuple):
        return tuple(_entrywise(function, entry) for entry in value)
    spend(8 + steps_for(bits_of(value)))
    return function(as_scalar(value))


def _floor(x: Scalar) -> Scalar:
    if not is_number(x) and not isinstance(x, RationalFunction):
        raise unexpected("a number", x)
    whole = fmpq(floor_of(at_sample(x)))
    if isinstance(x, RationalFunction):
        # These signs exist if the floor is the same on the whole interval.
        sign(x - whole)
        sign(x - whole - 1)
    return whole


def _of_angle(function: Callable[[fmpq], Scalar], angle: Scalar) -> Scalar:
    multiple = multiple_of_pi(angle)
    if multiple is None:
        raise unexpected("a rational multiple of pi inside cos or sin", angle)
    spend(500)
    return function(multiple)


def _root(coefficients: Value, above: Value, below: Value) -> Value:
    numbers, ends = as_scalars(coefficients), as_scalars((above, below))
    if len(numbers) > MAX_COEFFICIENTS:
        raise LimitError(f"the polynomial of a root has degree above {MAX_COEFFICIENTS - 1}, the limit")
    if not all(map(is_number, numbers + ends)) or not any(numbers) or not ends[0] < ends[1]:
        raise unexpected("root([c_0, ..., c_n], a, b), of numbers with a < b", (coefficients, above, below))
    spend(500)
    found = zeros(univariate(numbers), Interval(*ends))
    if len(found) != 1:
        raise InputError(f"the polynomial has {len(found)} zeros between {above} and {below}, and not one")
    return found[0]


def _range(first: Value, last: Value) -> Value:
    numbers = range(as_integer(first), as_integer(last) + 1)
    return limited(tuple(map(fmpq, numbers[: MAX_ENTRIES + 1])))


def _filled(value: Value) -> tuple[Value, ...]:
    if not as_list(value):
        raise unexpected("a list that is not empty", value)
    return as_list(value)


def _extreme(is_better: Callable[[Extended, Extended], bool], value: Value) -> Value:
    best, *others = map(as_extended, _filled(value))
    for x in others:
        pay_for_pair(x, best)
        if is_better(x, best):
            best = x
    return best


def _where(value: Value, wanted: Value) -> Value:
    found = []
    for i, x in enumerate(map(as_extended, as_list(value))):
        pay_for_pair(x, as_extended(wanted))
        if x == wanted:
            found.append(fmpq(i))
    return tuple(found)


def _square(value: Value, extra_bits: int = 0) -> Matrix:
    """The value as a square matrix.

    It pays for an elimination, whose numbers grow as long as a column and all the denominators.
    """
    matrix = as_matrix(value)
    if len(matrix) != len(matrix[0]):
        raise unexpected("a square matrix", value)
    if len(matrix) > MAX_ORDER:
        raise LimitError(f"a matrix has more than {MAX_ORDER} rows, the limit")
    bits = sum(max(map(bits_of, row)) for row in matrix) + extra_bits
    bits += sum(x.q.bit_length() for row in matrix for x in row if isinstance(x, fmpq))
    spend(len(matrix) ** (3 if all_rational(matrix) else 4) * steps_for(bits) // 4)
    return matrix


def _solve(vectors: Value, target: Value) -> Value:
    wanted = as_scalars(target)
    basis = _square(vectors, sum(map(bits_of, wanted)))
    if len(wanted) != len(basis):
        raise unexpected(f"a vector of length {len(basis)}", target)
    if not any(symbols_in(x) for row in basis for x in row):
        return limited(apply(inverse(transpose(basis)), wanted))
    # Symbols have no sign to choose a pivot by. Cramer's rule divides by the determinant alone.
    whole = det(basis)
    if identical(whole, ZERO):
        raise InputError("the matrix is singular")
    return tuple(det((*basis[:i], wanted, *basis[i + 1 :])) / whole for i in range(len(basis)))


FUNCTIONS: dict[str, tuple[int, Callable[..., Value]]] = {
    "sqrt": (1, partial(_entrywise, partial(nth_root, m=2))),
    "floor": (1, partial(_entrywise, _floor)),
    "range": (2, _range),
    "count": (1, lambda value: fmpq(len(as_list(value)))),
    "sum": (1, lambda value: reduce(partial(arithmetic, "+"), _filled(value))),
    "min": (1, partial(_extreme, lambda x, best: x < best)),
    "max": (1, partial(_extreme, lambda x, best: x > best)),
    "where": (2, _where),
    "det": (1, lambda value: det(_square(value))),
    "solve": (2, _solve),
    "cos": (1, partial(_entrywise, partial(_of_angle, cos_pi))),
    "sin": (1, partial(_entrywise, partial(_of_angle, sin_pi))),
    "root": (3, _root),
}
# These came with the second version of the formats, so a file may still use them as its own names.
LATER_FUNCTIONS = ("cos", "sin", "root")
