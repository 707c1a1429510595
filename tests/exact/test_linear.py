from itertools import combinations

import sympy
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from riskratio.exact.linalg.matrices import apply, as_vector, det, dot, kernel, rank, scale, solve, transpose
from riskratio.exact.linalg.simplex import Separation, _Simplex, minimize
from riskratio.exact.numbers.surds import sqrt

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=150)


def matrices(height, width):
    row = st.lists(st.integers(-2, 2), min_size=width, max_size=width).map(as_vector)
    return st.lists(row, min_size=height, max_size=height)


@seeded
@given(matrices(3, 3))
def test_elimination_by_hand_agrees_with_flint_and_sympy(matrix):
    root = 1 + sqrt(fmpq(2))
    irrational = [scale(root, row) for row in matrix]
    peer = sympy.Matrix([[int(x) for x in row] for row in matrix])
    assert rank(irrational) == rank(matrix) == peer.rank()
    assert det(irrational) == root**3 * int(peer.det())
    assert kernel(irrational, 3) == kernel(matrix, 3)
    assert len(kernel(matrix, 3)) == 3 - peer.rank()
    assert not any(x for v in kernel(matrix, 3) for x in apply(matrix, v))


@seeded
@given(matrices(6, 3), matrices(1, 3), st.lists(st.integers(0, 3), min_size=6, max_size=6).map(as_vector))
def test_the_simplex_method_agrees_with_a_list_of_all_vertices(columns, targets, costs):
    [target] = targets
    values = [] if any(target) else [0]
    for basis in (subset for size in (1, 2, 3) for subset in combinations(range(6), size)):
        point = solve(transpose([columns[j] for j in basis]), target)
        if point is not None and min(point) >= 0:
            values.append(dot(point, [costs[j] for j in basis]))
    found = minimize(costs, columns, target)
    assert isinstance(found, Separation) == (not values)
    assert not values or found.value == min(values)


def test_the_simplex_method_leaves_a_cycle_of_degenerate_steps(monkeypatch):
    """Chvátal's example, on which the rule of the largest gain goes round for ever."""
    rows = [(1, -11, -5, 18, 2, 0, 0), (1, -3, -1, 2, 0, 2, 0), (2, 0, 0, 0, 0, 0, 2)]
    columns = transpose([scale(fmpq(1, 2), as_vector(row)) for row in rows])
    costs = as_vector([-10, 57, 9, 24, 0, 0, 0])
    simplex = _Simplex(columns, as_vector([0, 0, 1]))
    simplex.basis = [4, 5, 6]
    pivot, allowed = simplex._pivot, iter(range(30))

    def counted(*arguments, **named):
        assert next(allowed, None) is not None, "it cycles"
        return pivot(*arguments, **named)

    monkeypatch.setattr(simplex, "_pivot", counted)
    simplex.run(costs, artificial_cost=fmpq(0))
    assert dot([costs[j] for j in simplex.basis], simplex.values) == -1
