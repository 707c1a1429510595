"""Anchor costs and energies, and the limits."""

import random

import pytest
from flint import fmpq

from examples import EXPECTED, case, dataset, vector
from riskratio.errors import InputError, LimitError, SignError
from riskratio.exact.linalg.matrices import rank
from riskratio.exact.numbers.rational_functions import Parameter
from riskratio.exact.numbers.scalars import INF, ONE, identical
from riskratio.exact.numbers.zeros import Interval
from riskratio.geometry.anchors import anchor_cost, anchor_costs
from riskratio.geometry.circuits import positive_circuits
from riskratio.geometry.energies import energy, plane_energies
from riskratio.regression.constructions import cross_polytope
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.learner import Weighting, risk_ratio

T = Parameter("t", Interval(fmpq(0), fmpq(1))).variable()


def test_costs_on_the_cross_polytope():
    costs = anchor_costs(cross_polytope(2, fmpq(2)), 2)
    assert costs == {(0, 1): INF, (0, 2): 1, (0, 3): 1, (1, 2): 1, (1, 3): 1, (2, 3): INF}
    assert anchor_cost(cross_polytope(3, fmpq(2)), [4]) == fmpq(1, 3)


def test_a_basis_costs_the_excess_of_its_interpolant():
    data = case("3d-budget-d-1.csv")
    for rows, cost in anchor_costs(data, 3).items():
        if rank([data.features[i] for i in rows]) == 3:
            assert 1 + cost == risk_ratio(data, Weighting(rows, (ONE,) * 3))


def test_costs_of_repeated_and_featureless_rows_below_full_rank():
    data = dataset([(1, 1, 1), (2, 2, 2), (1, 1, -5), (0, 0, 0), (0, 0, 1)])
    assert anchor_cost(data, (0, 1, 3)) == anchor_cost(data, (0,)) == fmpq(6, 31)
    assert anchor_cost(data, (4,)) is INF


def test_planes_are_those_of_the_triangles():
    for name in [row["file"] for row in EXPECTED]:
        data = case(name)
        if data.loss:
            expected = {}
            for triangle in [c for c in positive_circuits(data.gradients) if len(c) == 3]:
                plane = [data.features[i] for i in triangle]
                rows = tuple(i for i, x in enumerate(data.features) if any(x) and rank([*plane, x]) == 2)
                expected[rows] = energy(data, triangle)
            assert list(plane_energies(data).items()) == sorted(expected.items()), name


def test_a_featureless_row_adds_to_every_energy():
    data = dataset([(1, 0, 1), (-1, 0, 1), (0, 1, 2), (0, -1, 2), (0, 0, 1)], masses=[1, 1, 1, 1, 2])
    assert [energy(data, rows) for rows in ((), (0,), (2,), (0, 2))] == [*vector("1/6", "1/3", "5/6", 1)]


def test_a_family():
    data = ExactDataset([vector(1, 0), vector(-1, 0), vector(0, 1), vector(0, -1)], [T, T, ONE, ONE])
    assert identical(anchor_cost(data, [0]), T * T / (1 + T * T))
    assert identical(energy(data, [2]), 1 / (1 + T * T))


def test_planes_of_a_family():
    def family(height):
        features = [vector(1, 0, 0), vector(0, 1, 0), (-ONE, -ONE, height), vector(0, 0, 1), vector(0, 0, -1)]
        return ExactDataset(features, [ONE, ONE, ONE, ONE, 1 + height])

    assert plane_energies(family(0 * T)) == {(0, 1, 2): fmpq(3, 5)}
    assert plane_energies(family(T)) == {}
    with pytest.raises(SignError):
        plane_energies(family(T - fmpq(1, 2)))


def test_circuits_that_change_inside_the_interval_are_refused():
    with pytest.raises(SignError):
        positive_circuits([vector(1, 0), vector(0, 1), (-ONE, 2 * T - 1)])


@pytest.mark.parametrize(
    "call",
    [lambda d: energy(d, [0]), plane_energies, lambda d: anchor_cost(d, [0]), lambda d: anchor_costs(d, 1)],
)
def test_undefined_without_loss(call):
    with pytest.raises(InputError, match=r"L\* = 0"):
        call(dataset([(1, 2), (2, 4)]))


def test_refusals():
    data = dataset([(i, i * i) for i in range(200)])
    with pytest.raises(InputError, match="no row 200"):
        anchor_cost(data, [200])
    with pytest.raises(InputError, match="at least 1"):
        anchor_costs(data, 0)
    with pytest.raises(LimitError):
        anchor_costs(data, 5)
    rng = random.Random(0)
    with pytest.raises(LimitError):
        positive_circuits([[rng.randint(-99, 99) for _ in range(6)] for _ in range(1500)])
    with pytest.raises(LimitError):
        positive_circuits([(1,), (-1,)] * 2000)
