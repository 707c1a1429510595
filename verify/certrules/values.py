"""The values of expressions: scalars, inf and lists, with the functions that work on them."""

from collections.abc import Callable, Iterable
from enum import Enum
from typing import TypeAlias

from certrules.limits import keep, pay, spend, within
from certrules.linear import Matrix, Span, Vector
from certrules.refusals import Refused, need
from certrules.scalars.rationals import NUMBER, ONE, ZERO, Rational, Real


class Unbounded(Enum):
    INF = "inf"


INF = Unbounded.INF
Extended: TypeAlias = Real | Unbounded
Value: TypeAlias = "Real | Unbounded | list[Value]"
Computed: TypeAlias = "Real | Unbounded | int | Iterable[Computed]"


def as_value(item: Computed) -> Value:
    """What a rule has computed, with its integers as scalars, and its vectors and tuples as lists."""
    if isinstance(item, (Real, Unbounded)):
        return item
    if isinstance(item, int):
        return Rational(item)
    return kept_list(map(as_value, item))


def kept_list(entries: Iterable[Value]) -> list[Value]:
    """A list that pays for each entry as it grows."""
    found = []
    for a in entries:
        keep(a.bits if isinstance(a, Real) else 0, 1 if isinstance(a, Rational) else 3)
        found.append(a)
    return found


def scalar(a: Value) -> Real:
    if not isinstance(a, Real):
        raise Refused("a list or inf stands in place of a scalar")
    return a


def scalar_or_inf(a: Value) -> Extended:
    if isinstance(a, list):
        raise Refused("a list stands in place of a scalar")
    return a


def number(a: Value) -> Real:
    need(scalar(a).sort <= NUMBER, "a number is needed, free of the parameter and the symbols")
    return scalar(a)


def integer(a: Value, cause: str) -> int:
    if not isinstance(a, Rational) or a.bottom != 1:
        raise Refused(cause)
    pay(a.bits, 0)  # for what the caller does with a plain integer
    return a.top


def listed(a: Value, least: int = 0) -> list[Value]:
    if not isinstance(a, list):
        raise Refused("a list is needed")
    need(len(a) >= least, "a list is empty")
    spend(1 + len(a))
    return a


def matrix_of(value: Value, width: int | None = None) -> Matrix:
    rows = listed(value, 1)
    width = width or len(listed(rows[0], 1))
    within("MAX_DIMENSION", width)
    keep(0, 2 * len(rows) * (width + 2))  # for the copies that an elimination holds
    matrix = [Vector(map(scalar, listed(row, 1))) for row in rows]
    need(all(len(row) == width for row in matrix), "a row has the wrong length")
    return matrix


def compare(a: Value, b: Value) -> int:
    """The sign of a - b, where inf equals itself and exceeds all else."""
    a, b = scalar_or_inf(a), scalar_or_inf(b)
    if a is INF or b is INF:
        return (a is INF) - (b is INF)
    return (scalar(a) - scalar(b)).sign()


def agree(computed: Value, stated: Value, at: str = "") -> None:
    """The file states what was computed, in shape and entry by entry."""
    spend(2)
    if isinstance(computed, list) and isinstance(stated, list) and len(computed) == len(stated):
        for i, pair in enumerate(zip(computed, stated, strict=True)):
            agree(*pair, f"{at}[{i}]")
    elif isinstance(computed, list) or computed != stated:
        found, said = (f"a list of {len(a)}" if isinstance(a, list) else a for a in (computed, stated))
        raise Refused("the value{} is {}, but the file says {}", at, found, said)


def entrywise(operation: Callable[..., Real], *operands: Value) -> Value:
    lengths = {len(a) for a in operands if isinstance(a, list)}
    if not lengths:
        spend(2)
        return operation(*map(scalar, operands))
    need(len(lengths) == 1, "two lists differ in length")
    paired = ([a[i] if isinstance(a, list) else a for a in operands] for i in range(*lengths))
    return kept_list(entrywise(operation, *pair) for pair in paired)


def entry(a: Value, i: Value) -> Value:
    """`a[i]`."""
    if not isinstance(a, list):
        raise Refused("no such entry")
    if isinstance(i, list):
        keep(0, len(i))
        return [entry(a, j) for j in i]
    position = integer(i, "no such entry")
    need(0 <= position < len(a), "no such entry")
    return a[position]


def floor(a: Real) -> Real:
    """The integer n with n <= a < n + 1. Unless a is rational, sign tests close in on it."""
    if isinstance(a, Rational):
        return a.floor()
    low, high = -1, 1
    while not low <= a < high:
        low, high = 2 * low, 2 * high
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if a >= middle else (low, middle)
    return Rational(low)


def integers(a: Value, b: Value) -> Value:
    """`range(a, b)`."""
    first, last = (integer(end, "the ends of a range are not integers") for end in (a, b))
    count = max(0, last - first + 1)
    keep(count * first.bit_length() + last.bit_length(), count)
    return [Rational(i) for i in range(first, last + 1)]


def count(a: Value) -> Value:
    return Rational(len(listed(a)))


def total(a: Value) -> Value:
    """`sum(a)`."""
    found: Value = ZERO
    for b in listed(a, 1):
        found = entrywise(Real.__add__, found, b)
    return found


def extreme_entry(a: Value, side: int) -> Value:
    """The least entry (side -1) or the greatest (side 1). It alone needs a sign against all the others."""
    entries = [scalar_or_inf(b) for b in listed(a, 1)]
    best = entries[0]
    for b in entries[1:]:
        finite = isinstance(b, Real) and isinstance(best, Real)
        if ((scalar(b) - scalar(best)).sign_if_any() if finite else compare(b, best)) == side:
            best = b
    need(all(compare(b, best) != side for b in entries), "no entry is extreme on the whole interval")
    return best


def least(a: Value) -> Value:
    return extreme_entry(a, -1)


def largest(a: Value) -> Value:
    return extreme_entry(a, 1)


def where(a: Value, b: Value) -> Value:
    return as_value(i for i, c in enumerate(listed(a)) if compare(c, b) == 0)


def det(a: Value) -> Real:
    rows = matrix_of(a, len(listed(a, 1)))
    if all(c.sort <= NUMBER for row in rows for c in row):
        return det_by_elimination(rows)
    return det_by_minors(rows)


def det_by_elimination(rows: Matrix) -> Real:
    """The product of the pivots, with the sign of their order."""
    span, found = Span(), scalar(ONE)
    for row in rows:
        rest = row % span
        if (j := rest.pivot()) is None:
            return ZERO
        found *= -rest[j] if sum(k > j for k in span.basis) % 2 else rest[j]
        span.add(rest)
    return found


def det_by_minors(rows: Matrix) -> Real:
    """Laplace's expansion has no pivot, so it needs no sign."""
    known: dict[tuple[int, ...], Real] = {(): ONE}

    def minor(left: tuple[int, ...]) -> Real:
        """Of these columns, and as many of the last rows."""
        spend(1 + len(left) // 8)
        if left not in known:
            found = scalar(ZERO)
            for k, j in enumerate(left):
                if c := rows[-len(left)][j]:
                    found += (-c if k % 2 else c) * minor(left[:k] + left[k + 1 :])
            keep(found.bits + 64 * len(left), 2)
            known[left] = found
        return known[left]

    return minor(tuple(range(len(rows))))


def solve(a: Value, b: Value) -> Value:
    """Cramer's rule."""
    vectors, unit = listed(a), det(a).inverse()
    return [unit * det([*vectors[:i], b, *vectors[i + 1 :]]) for i in range(len(vectors))]
