"""Two oracles for the optimum that know nothing of candidates, flats, anchors or positive spanning.

`some_selection_is_below` hands the definition to z3. `SmallData.optimum` is quick enough for a million
mutants, and rests on Cramer's rule alone. Neither shares code with the checker or with riskratio.
"""

from fractions import Fraction
from functools import cache
from itertools import combinations
from math import inf

from flint import fmpq, fmpq_mat

LARGEST_BUDGET = 3


def number(text):
    return inf if text == "inf" else Fraction(text)


def matrix(rows):
    return fmpq_mat([[fmpq(a) for a in row] for row in rows])


def diagonal(entries):
    return matrix([[a if i == j else 0 for j in range(len(entries))] for i, a in enumerate(entries)])


def supports(count, budget):
    return [rows for size in range(1, budget + 1) for rows in combinations(range(count), size)]


def any_solution(a, b):
    """Of a consistent system."""
    reduced, rank = fmpq_mat([[*row, *end] for row, end in zip(a.tolist(), b.tolist(), strict=True)]).rref()
    found = fmpq_mat(a.ncols(), 1)
    for row in reduced.tolist()[:rank]:
        found[next(j for j, c in enumerate(row) if c), 0] = row[-1]
    return found


class SmallData:
    """A certificate's `data`, if its entries are plain rationals."""

    def __init__(self, item):
        self.item, self.count, self.dim = item, len(item["rows"]), len(item["rows"][0]) - 1
        self.masses = item.get("masses", ["1"] * self.count)
        self.metric = matrix(item["metric"]) if "metric" in item else diagonal([1] * self.dim)
        self.rows, self.weights = matrix(item["rows"]).tolist(), diagonal(self.masses)
        self.x, self.y = self.features(range(self.count)), self.labels(range(self.count))
        self.rank = cache(lambda rows: self.features(rows).rank())
        self.fit = cache(lambda rows: self.residuals(self.output(rows, [1] * len(rows))))
        self.least = self.loss(self.residuals(self.output(range(self.count), self.masses)))

    def features(self, rows):
        return fmpq_mat([self.rows[i][:-1] for i in rows])

    def labels(self, rows):
        return fmpq_mat([self.rows[i][-1:] for i in rows])

    def output(self, rows, weights):
        """The solution of the normal equations Aw = b that has the form M^-1 A z, and so the least norm."""
        weighted = self.features(rows).transpose() * diagonal(weights)
        a = weighted * self.features(rows)
        onto = self.metric.inv() * a
        return onto * any_solution(a * onto, weighted * self.labels(rows))

    def residuals(self, w):
        return self.y - self.x * w

    def loss(self, r, other=None):
        return (r.transpose() * self.weights * (r if other is None else other))[0, 0]

    def ratio_of(self, loss):
        if self.least:
            return Fraction(int((loss / self.least).p), int((loss / self.least).q))
        return inf if loss else Fraction(1)

    def ratio(self, rows, weights):
        return self.ratio_of(self.loss(self.residuals(self.output(rows, weights))))

    def counts(self, rows, full_rank):
        return not full_rank or self.rank(rows) == self.rank(tuple(range(self.count)))

    def least_between(self, corners):
        """The losses at those points between some corners where the loss is stationary. One is the least."""
        for size in range(2, len(corners) + 1):
            for face in combinations(corners, size):
                system = fmpq_mat([*([*(self.loss(r, s) for s in face), 1] for r in face), [1] * size + [0]])
                if system.det():
                    *shares, multiplier = system.solve(fmpq_mat([[0]] * size + [[1]])).entries()
                    if min(shares) > 0:
                        yield -multiplier
        yield from map(self.loss, corners)

    def optimum(self, budget, full_rank):
        """By Cramer's rule an output is the mean of the exact fits of the bases B among its rows, weighted by
        det(B)^2 times the product of their weights. On at most 3 rows, a basis is all of them, one of them
        or all but one, so these products are free, and the outputs fill the space between the fits.
        """
        assert budget <= LARGEST_BUDGET
        losses = []
        for rows in supports(self.count, budget):
            if self.counts(rows, full_rank):
                rank = self.rank(rows)
                bases = [b for b in combinations(rows, rank) if self.rank(b) == rank] if rank else [rows]
                losses += self.least_between([self.fit(b) for b in bases])
        return self.ratio_of(min(losses)) if losses else inf


def some_selection_is_below(item, budget, full_rank, value):
    """Whether positive weights on at most `budget` rows have an output with a ratio below a finite value."""
    import z3

    data = SmallData(item)

    def real(a):
        return z3.RealVal(str(a))

    def inner(u, v):
        return z3.Sum([a * b for a, b in zip(u, v, strict=True)])

    x = [[real(a) for a in row[:-1]] for row in data.rows]
    w = z3.RealVector("w", data.dim)
    r = [real(row[-1]) - inner(features, w) for row, features in zip(data.rows, x, strict=True)]
    loss = inner(map(real, data.masses), [each * each for each in r])
    below = loss < real(value) * real(data.least) if data.least else z3.And(loss == 0, real(value) > 1)
    for rows in supports(data.count, budget):
        if not data.counts(rows, full_rank):
            continue
        a, c = z3.RealVector("a", len(rows)), z3.RealVector("c", len(rows))
        solver = z3.SolverFor("QF_NRA")
        solver.add(below, a[0] == 1, *(weight > 0 for weight in a))
        for j, metric_row in enumerate(data.metric.tolist()):
            solver.add(inner(a, [r[i] * x[i][j] for i in rows]) == 0)  # w is a minimiser
            solver.add(inner(map(real, metric_row), w) == inner(c, [x[i][j] for i in rows]))  # of least norm
        answer = solver.check()
        assert answer != z3.unknown
        if answer == z3.sat:
            return True
    return False
