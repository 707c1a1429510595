"""The findings of docs/findings.md, and the slips that give a plausible wrong number."""

from itertools import combinations

import pytest
from flint import fmpq

from examples import ROOT, vector
from riskratio.claims.instances import load_dataset
from riskratio.claims.relations import holds
from riskratio.exact.expressions.interpreter import parse_number
from riskratio.exact.linalg.matrices import apply as times
from riskratio.exact.linalg.matrices import det, dot, inverse, kernel, rank, scale, transpose
from riskratio.exact.numbers.text import decimal
from riskratio.geometry.anchors import anchor_cost, anchor_costs
from riskratio.geometry.circuits import positive_circuits
from riskratio.geometry.spanning import smallest_spanning_sets
from riskratio.optima.optimum import optimum
from riskratio.regression.constructions import block_shift, cross_polytope, simplex_blocks
from riskratio.regression.dataset import ExactDataset, second_moment
from riskratio.regression.gamma import gamma, partitions, phi, reciprocal_sum
from riskratio.regression.learner import Weighting, output, risk_ratio

FIVE = (0, 4, 5, 6, 7)
ALPHA = scale(fmpq(1, 112278799), vector(15959800, 159999, 159600, 63999600, 31999800))


def instance(name, case=None):
    return load_dataset(ROOT / "instances" / f"{name}.toml", case)


@pytest.fixture(scope="module")
def system():
    return instance("r-counterexample")


@pytest.fixture(scope="module")
def witness(system):
    return Weighting(FIVE, tuple(a * system.masses[i] for a, i in zip(ALPHA, FIVE, strict=True)))


def test_the_unprinted_weights_and_their_output(system, witness):
    assert sum(ALPHA) == 1
    assert risk_ratio(system, witness) == fmpq(2452861, 2000000)
    assert output(system, witness) == scale(fmpq(1, 200), vector(-101, -101, 1, 1))


def test_that_support_only_approaches_its_best_and_the_dataset_reaches_one(system):
    limit = 1 + anchor_cost(system, [0])
    assert limit < fmpq(2452861, 2000000)
    # The least-squares point through row 0, and the one dependence of the five directions.
    pull = times(system.inverse_moment, system.features[0])
    best = scale(1 / dot(pull, system.features[0]), pull)
    [dependence] = kernel(transpose([system.features[i] for i in FIVE]), 5)
    gaps = []
    for step in (fmpq(1, 10**3), fmpq(1, 10**6), fmpq(1, 10**9)):
        w = scale(1 + step, best)
        weights = [c / (1 - dot(w, system.features[i])) for c, i in zip(dependence, FIVE, strict=True)]
        gaps.append(risk_ratio(system, Weighting(FIVE, tuple(weights))) - limit)
    assert gaps[0] > gaps[1] > gaps[2] > 0
    assert gaps[2] < fmpq(1, 10**9)
    # Reaching it needs the other four gradients to cancel by themselves, and they are independent.
    assert rank([system.features[i] for i in FIVE[1:]]) == 4
    assert optimum(system, 5).ratio == 1


def test_the_unprinted_hessian_determinant(system, witness):
    form = second_moment([system.features[i] for i in FIVE], witness.weights)
    expected = "19183707655281555153471406080000000000/5086073063894368393764193544796554407659459611"
    assert 8**4 * det(form) / det(system.metric) == parse_number(expected)


def test_slip_the_papers_weights_without_the_masses(system):
    assert decimal(risk_ratio(system, Weighting(FIVE, ALPHA)), 5) == "319.37"


def test_slip_the_euclidean_tie_rule(system):
    alone = Weighting((0,), vector(1))
    euclidean = risk_ratio(ExactDataset(system.features, system.labels, system.masses), alone)
    assert euclidean == fmpq(439901, 360000)
    assert risk_ratio(system, alone) == fmpq(176195366773211, 144192302726400)
    assert decimal(euclidean, 5) == decimal(risk_ratio(system, alone), 5) == "1.2219"


def test_slip_the_masses_ignored(system):
    assert ExactDataset(system.features, system.labels).loss == fmpq(60003, 60004)
    assert system.loss == 1


def test_slip_rounding_for_truncating(system):
    def says(value, relation, text):
        return holds(value, relation, parse_number(text), text)

    least = min(anchor_costs(system, 2).values())
    assert says(least, "rounds", "0.4439") and not says(least, "rounds", "0.4438")
    assert says(least, "truncates", "0.4438") and not says(least, "truncates", "0.4439")
    assert says(fmpq(2452861, 2000000), "truncates", "1.2264")


def test_slip_one_extremiser_expected(system):
    def maximisers(d, k):
        return [p for p in partitions(d) if (len(p) - k) / reciprocal_sum(p) == gamma(d, k)]

    assert maximisers(3, 1) == [(2, 1), (1, 1, 1)]
    assert maximisers(6, 2) == [(2, 2, 2), (2, 2, 1, 1), (2, 1, 1, 1, 1), (1,) * 6]
    costs = anchor_costs(system, 1)
    assert [rows for rows, t in costs.items() if t == min(costs.values())] == [(0,), (3,)]


@pytest.mark.parametrize(
    ("shift", "ratio"), [(fmpq(3), "68/35"), (fmpq(4), "11/5"), (block_shift((2, 3), 1), "11/5")]
)
def test_the_unprinted_shift_of_the_5_6_instance(shift, ratio):
    assert str(optimum(simplex_blocks((2, 3), shift), 6).ratio) == ratio


def test_the_printed_shifts_exceed_the_formulas():
    assert [decimal(block_shift(parts, 1), digits) for parts, digits in (((2, 1), 3), ((2, 2), 4))] == [
        "9.56",
        "10.56",
    ]


@pytest.mark.parametrize(("parts", "ratio"), [((2, 1), "5/3"), ((2, 2), "2"), ((2, 3), "11/5")])
def test_slip_blocks_without_their_shift(parts, ratio):
    budget = sum(parts) + 1
    assert optimum(simplex_blocks(parts, fmpq(0)), budget).ratio == 1
    assert str(optimum(simplex_blocks(parts, block_shift(parts, 1)), budget).ratio) == ratio


def test_slip_the_cross_polytope_with_a_small_shift():
    assert optimum(cross_polytope(2, fmpq(1, 2)), 3).ratio == fmpq(9, 8)
    assert optimum(cross_polytope(2, fmpq(1)), 3).ratio == fmpq(3, 2)


def test_slip_the_full_rank_optimum_for_the_optimum():
    data = instance("rectangle-regression")
    assert (optimum(data, 5).ratio, optimum(data, 5, full_rank=True).ratio) == (1, fmpq(10, 7))


def test_slip_all_circuits_for_the_positive_ones():
    vectors = instance("rectangle-regression").features
    subsets = [subset for size in range(1, 6) for subset in combinations(vectors, size)]
    dependences = [kernel(transpose(subset), len(subset)) for subset in subsets]
    assert sum(len(found) == 1 and all(found[0]) for found in dependences) == 13
    assert len(positive_circuits(vectors)) == 4


def test_slip_volume_sampling_as_an_equality():
    data = instance("d22")
    pairs = [(det([data.features[i] for i in rows]) ** 2, rows) for rows in combinations(range(4), 2)]
    mean = sum(volume * risk_ratio(data, Weighting(rows, vector(1, 1))) for volume, rows in pairs if volume)
    assert mean / sum(volume for volume, _ in pairs) == 2


def test_ratio_one_on_the_threshold_family_needs_its_fit_at_zero():
    data = instance("threshold-family", "eps=1/100")
    labels = [1 + dot(vector(100, 230, 370, 510), x) for x in data.features]
    assert optimum(data, 5).ratio == 1
    assert optimum(ExactDataset(data.features, labels, data.masses, data.metric), 5).ratio == fmpq(
        10251, 10150
    )


def test_the_coupled_family_has_theta_one_half():
    g = instance("coupled-family", "rho=1").gradients
    assert not any(a / 2 + b + c for a, b, c in zip(g[0], g[1], g[2], strict=True))
    assert not any(a / 2 + b + c for a, b, c in zip(g[0], g[3], g[4], strict=True))


def test_a_balanced_partition_may_shut_a_block_off():
    assert (3 / reciprocal_sum((2, 2, 2, 1)), phi((2, 2, 2, 1), 1)) == (fmpq(6, 5), fmpq(4, 3))


def test_an_unbalanced_partition_need_not():
    assert phi((3, 1, 1), 1) == 2 / reciprocal_sum((3, 1, 1)) > 1 / reciprocal_sum((3, 1))


def test_the_guess_misses_a_known_value():
    d, n = 1, 3
    assert 1 + fmpq((2 * d - n) ** 2, d) == 2 != optimum(cross_polytope(d, fmpq(2)), n).ratio


def test_the_steinitz_step_can_take_five_rows_in_three_dimensions():
    data = instance("blocks-3-4")
    assert [len(rows) for rows in smallest_spanning_sets(data.gradients, 3)] == [5]


def test_the_anchor_costs_are_the_papers_formula_in_the_gram_matrix(system):
    for rows, cost in anchor_costs(system, 2).items():
        directions = [system.features[i] for i in rows]
        gram = [[dot(u, times(inverse(system.metric), v)) for v in directions] for u in directions]
        assert cost == sum(map(sum, inverse(gram)))
