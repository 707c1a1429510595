"""Linear algebra over any of the exact fields. A matrix is a sequence of rows.

Rational matrices go to flint. The rest take Gaussian elimination, in which every pivot is a sign test.
"""

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import mul
from typing import TypeAlias

from flint import fmpq, fmpq_mat, fmpz

from riskratio.errors import InputError, SignError
from riskratio.exact.numbers.scalars import ONE, ZERO, Matrix, Rows, Scalar, Vector, all_rational, total

Entries: TypeAlias = Sequence[Scalar]
Table: TypeAlias = Sequence[Entries]


def dot(u: Entries, v: Entries) -> Scalar:
    return sum(map(mul, u, v), ZERO)


def add(u: Entries, v: Entries) -> Vector:
    return tuple([a + b for a, b in zip(u, v, strict=True)])


def sub(u: Entries, v: Entries) -> Vector:
    return tuple([a - b for a, b in zip(u, v, strict=True)])


def scale(c: Scalar, v: Entries) -> Vector:
    return tuple([c * a for a in v])


def add_multiple(u: Entries, c: Scalar, v: Entries) -> Vector:
    """u + c v."""
    return tuple([a + c * b for a, b in zip(u, v, strict=True)])


def combine(coefficients: Entries, vectors: Table) -> Vector:
    """The linear combination of at least one vector."""
    return tuple([dot(coefficients, column) for column in zip(*vectors, strict=True)])


def apply(matrix: Table, v: Entries) -> Vector:
    # On a large matrix flint saves a gcd for each term.
    if len(matrix) * len(v) > 400 and all_rational([v]) and all_rational(matrix):
        return tuple((to_flint(matrix) * to_flint([(x,) for x in v])).entries())
    return tuple([dot(row, v) for row in matrix])


def transpose(matrix: Table) -> Matrix:
    return tuple(zip(*matrix, strict=True))


def identity(size: int) -> Matrix:
    return tuple(tuple(ONE if i == j else ZERO for j in range(size)) for i in range(size))


def as_vector(entries: Iterable[int | Scalar]) -> Vector:
    """The entries as a vector. Integers become rationals, so that no division can make a float."""
    return tuple([fmpq(x) if isinstance(x, int) else x for x in entries])


def to_flint(matrix: Table) -> fmpq_mat:
    return fmpq_mat([list(row) for row in matrix])  # type: ignore[arg-type]


def from_flint(matrix: fmpq_mat) -> Matrix:
    return tuple(map(tuple, matrix.tolist()))


def product(a: Table, b: Table) -> Matrix:
    if a and b and all_rational(a) and all_rational(b):
        return from_flint(to_flint(a) * to_flint(b))
    columns = transpose(b)
    return tuple(apply(columns, row) for row in a)


def echelon(matrix: Table) -> tuple[Matrix, Rows]:
    """The nonzero rows of the reduced row echelon form, and their pivot columns."""
    if not matrix or not matrix[0]:
        return (), ()
    if all_rational(matrix):
        reduced, count = to_flint(matrix).rref()
        top = from_flint(reduced)[:count]
        return top, tuple(next(j for j, x in enumerate(row) if x) for row in top)
    rest = [tuple(row) for row in matrix]
    done: list[Vector] = []
    pivots: list[int] = []
    for j in range(len(matrix[0])):
        i = nonzero_position([row[j] for row in rest])
        if i is not None:
            pivot = scale(1 / rest[i][j], rest.pop(i))
            rest = [add_multiple(row, -row[j], pivot) for row in rest]
            done = [*(add_multiple(row, -row[j], pivot) for row in done), pivot]
            pivots.append(j)
    return tuple(done), tuple(pivots)


def nonzero_position(entries: Entries) -> int | None:
    """The first entry that is nonzero for every parameter value, or None if all are always zero."""
    unsure = None
    for i, x in enumerate(entries):
        try:
            if x:
                return i
        except SignError as error:
            unsure = unsure or error
    if unsure:
        raise unsure
    return None


def is_zero(v: Entries) -> bool:
    return nonzero_position(v) is None


def rank(vectors: Table) -> int:
    if vectors and all_rational(vectors):
        return to_flint(vectors).rank()
    return len(echelon(vectors)[1])


def independent_subset(vectors: Table) -> Rows:
    """The positions of the earliest basis of the vectors' span."""
    return echelon(transpose(vectors))[1]


def kernel(matrix: Table, width: int) -> Matrix:
    """A basis of the vectors of length `width` that are orthogonal to every row."""
    reduced, pivots = echelon(matrix)
    basis = []
    for free in range(width):
        if free not in pivots:
            v = [ZERO] * width
            v[free] = ONE
            for row, j in zip(reduced, pivots, strict=True):
                v[j] = -row[free]
            basis.append(tuple(v))
    return tuple(basis)


def solve(matrix: Table, target: Entries) -> Vector | None:
    """Some v with matrix v = target (free unknowns are 0), or None. There is at least one equation."""
    width, common = len(matrix[0]), fmpz(1)
    if len(matrix) > 20:
        # Otherwise flint would scale every row by the target's denominator, which can be huge.
        common = reduce(fmpz.lcm, (b.q for b in target if isinstance(b, fmpq)), common)
    reduced, pivots = echelon([(*row, b * common) for row, b in zip(matrix, target, strict=True)])
    if width in pivots:
        return None
    values = {j: row[width] / common for row, j in zip(reduced, pivots, strict=True)}
    return tuple(values.get(j, ZERO) for j in range(width))


def inverse(matrix: Table) -> Matrix:
    size = len(matrix)
    reduced, pivots = echelon([(*row, *unit) for row, unit in zip(matrix, identity(size), strict=True)])
    if pivots != tuple(range(size)):
        raise InputError("the matrix is singular")
    return tuple(row[size:] for row in reduced)


def det(matrix: Table) -> Scalar:
    if all_rational(matrix):
        return to_flint(matrix).det() if matrix else ONE
    # Faddeev and LeVerrier's recurrence divides by integers only, so it needs no sign.
    size = len(matrix)
    adjugate, coefficient = identity(size), ONE
    for k in range(1, size + 1):
        step = product(matrix, adjugate)
        coefficient = -total(step[i][i] for i in range(size)) / k
        adjugate = tuple(
            add_multiple(row, coefficient, e) for row, e in zip(step, identity(size), strict=True)
        )
    return -coefficient if size % 2 else coefficient


def inverse_on(form: Table, basis: Table) -> Matrix:
    """B (Bᵀ form B)⁻¹ Bᵀ: the inverse of a quadratic form on the span of `basis`, where it is definite."""
    if not basis:
        return ((ZERO,) * len(form),) * len(form)
    if len(basis) == len(form):
        return inverse(form)
    columns = transpose(basis)
    return product(columns, product(inverse(product(basis, product(form, columns))), basis))
