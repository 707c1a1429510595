"""The optimum below the rank, beside trying every subset in scaled integers."""

from fractions import Fraction
from functools import partial
from itertools import combinations
from operator import mul

import table_kinds as kinds
from flint import fmpq_mat, fmpz_mat
from harness import Row, duration, timed

from riskratio import optimum

SHAPES = [(400, 3, 2), (50, 5, 3)]


def dot(u, v):
    return sum(map(mul, u, v))


def cofactors(matrix):
    """Of a symmetric matrix of order 2 or 3."""
    if len(matrix) == 2:
        (a, b), (_, c) = matrix
        return (c, -b), (-b, a)
    (a, b, c), (_, d, e), (_, _, f) = matrix
    p, q, r = c * e - b * f, b * e - c * d, b * c - a * e
    return (d * f - e * e, p, q), (p, a * f - c * c, r), (q, r, a * d - b * b)


def by_enumeration(table, budget):
    """On generic data a best selection fits its rows, so its output is the least-norm w that does.

    With the Gram matrices computed once, a subset takes one small solve by Cramer's rule.
    """
    x = fmpz_mat([[round(cell * 10**6) for cell in row[:-1]] for row in table.tolist()])
    y = fmpz_mat([[round(row[-1] * 10**6)] for row in table.tolist()])
    moment, pull = x.transpose() * x, x.transpose() * y
    gram, squares = (
        [list(map(int, row)) for row in m.tolist()] for m in (x * x.transpose(), x * moment * x.transpose())
    )
    labels, pulls = (list(map(int, m.entries())) for m in (y, x * pull))
    top, bottom = 0, 1  # the least loss so far, less that of w = 0
    for rows in combinations(range(len(labels)), budget):
        small = [[gram[i][j] for j in rows] for i in rows]
        adjugate, targets = cofactors(small), [labels[i] for i in rows]
        det, c = dot(small[0], adjugate[0]), [dot(row, targets) for row in adjugate]
        loss = sum(
            a * (dot(c, [squares[i][j] for j in rows]) - 2 * det * pulls[i])
            for a, i in zip(c, rows, strict=True)
        )
        if loss * bottom < top * det * det:
            top, bottom = loss, det * det
    total = dot(labels, labels)
    least = total - Fraction(str((pull.transpose() * fmpq_mat(moment).solve(fmpq_mat(pull)))[0, 0]))
    return (total + Fraction(top, bottom)) / least


def measure():
    for rows, dim, budget in SHAPES:
        table = kinds.gaussian(rows, dim)
        seconds, found = timed(partial(optimum, table, budget))
        peer, ratio = timed(partial(by_enumeration, table, budget))
        yield Row(
            f"Gaussian, {rows} x {dim}, n = {budget}",
            f"{duration(seconds)}, ratio {float(found.ratio):.6f}",
            f"every subset: {duration(peer)} ({peer / seconds:.1f} times), "
            + ("the same ratio" if ratio == found.ratio else "ANOTHER RATIO"),
            "faster, same ratio",
            seconds < peer and ratio == found.ratio,
        )
