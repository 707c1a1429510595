"""The optimum against a plain enumeration of supports in sympy's matrices, and against random weights."""

from itertools import combinations

import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import QQ
from sympy.polys.matrices import DomainMatrix

import certcheck
from examples import dataset, vector
from riskratio.certificates.document import dataset_certificate
from riskratio.claims.statements import optimum_statements
from riskratio.optima.optimum import optimum
from riskratio.regression.learner import Weighting, risk_ratio

pytestmark = pytest.mark.slow


def matrix(rows, width):
    return DomainMatrix([[QQ.convert(x) for x in row] for row in rows], (len(rows), width), QQ)


def subsets(items, most):
    return (subset for size in range(most + 1) for subset in combinations(items, size))


def dot(u, v):
    return sum(a * b for a, b in zip(u, v, strict=True))


def constrained_fit(rows, masses, basis, anchors):
    """Least squares on the span of `basis`, through the anchors, by Lagrange's equations."""
    coordinates = [[dot(row[:-1], b) for b in basis] for row in rows]
    weighted = [[p * z[j] for p, z in zip(masses, coordinates, strict=True)] for j in range(len(basis))]
    columns = list(zip(*coordinates, strict=True))
    left = [
        [*(dot(w, c) for c in columns), *(coordinates[i][j] for i in anchors)] for j, w in enumerate(weighted)
    ]
    left += [[*coordinates[i], *[0] * len(anchors)] for i in anchors]
    right = [[dot(w, [row[-1] for row in rows])] for w in weighted] + [[rows[i][-1]] for i in anchors]
    solution = matrix(left, len(left)).lu_solve(matrix(right, 1)).to_list_flat() if left else []
    return [row[-1] - dot(z, solution[: len(basis)]) for row, z in zip(rows, coordinates, strict=True)]


def cancel_positively(vectors):
    """Whether each vector is in a positive circuit."""
    covered = set()
    for subset in subsets(range(len(vectors)), len(vectors)):
        if subset:
            null = matrix([vectors[i] for i in subset], len(vectors[0])).transpose().nullspace().to_list()
            if len(null) == 1 and (min(null[0]) > 0 or max(null[0]) < 0):
                covered.update(subset)
    return covered == set(range(len(vectors)))


def enumerated(rows, masses, budget):
    """The least loss, the least over selections and their limits, and whether finite weights reach it."""
    d = len(rows[0]) - 1

    def span(support):
        reduced, pivots = matrix([rows[i][:-1] for i in support], d).rref()
        return reduced.to_list()[: len(pivots)]

    def loss(residuals):
        return dot(masses, [r * r for r in residuals])

    points = []
    for support in filter(None, subsets(range(len(rows)), budget)):
        basis = span(support)
        for anchors in subsets(support, len(basis)):
            if len(span(anchors)) == len(anchors):
                residuals = constrained_fit(rows, masses, basis, anchors)
                points.append((loss(residuals), support, anchors, residuals))
    best, attained = None, False
    for value, support, anchors, residuals in sorted(points, key=lambda point: point[0]):
        if best is not None and (value > best or attained):
            break
        gradients = [[residuals[i] * x for x in rows[i][:-1]] for i in support]
        free = [[s * x for x in rows[i][:-1]] for i in anchors for s in (1, -1)]
        if cancel_positively([g for g in gradients if any(g)] + free):
            best, attained = value, cancel_positively([g for g in gradients if any(g)])
    return loss(constrained_fit(rows, masses, span(range(len(rows))), ())), best, attained


@st.composite
def problems(draw):
    """Few distinct directions, so that the ratio is often above 1."""
    d = draw(st.integers(1, 3))
    size = draw(st.integers(d + 1, 6))
    random = draw(st.randoms(use_true_random=False))
    shift = [random.choice([0, 3, -7]) for _ in range(d)]
    features = [[random.choice([0, 0, 1, -1]) for _ in range(d)] for _ in range(size)]
    rows = [[*x, dot(x, shift) + random.randint(-2, 2)] for x in features]
    return rows, [random.randint(1, 3) for _ in rows], draw(st.integers(1, d + 1)), random


def test_the_optimum_agrees_with_enumeration_and_random_weights_never_beat_it():
    above_one = []

    @settings(derandomize=True, deadline=None, database=None, max_examples=150)
    @given(problems())
    def agrees(problem):
        rows, masses, budget, random = problem
        data = dataset(rows, masses)
        found = optimum(data, budget)
        least, best, attained = enumerated(rows, masses, budget)
        assert str(found.ratio) == (str(QQ.convert(best) / least) if least else "inf" if best else "1")
        assert found.attained == attained or not least
        assert certcheck.check_bytes(dataset_certificate("test", data, optimum_statements(data, found)))
        for _ in range(10):
            support = tuple(random.sample(range(data.size), random.randint(1, min(budget, data.size))))
            weights = vector(*(fmpq(random.randint(1, 9)) * 10 ** random.randint(0, 6) for _ in support))
            assert risk_ratio(data, Weighting(support, weights)) >= found.ratio
        above_one.append(found.ratio > 1)

    agrees()
    assert sum(above_one) >= 30
