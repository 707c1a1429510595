"""Guarantees, tight instances, weights, refusals, and data with hundreds of rays."""

import random

import pytest
from flint import fmpq

from examples import case, dataset, vector
from riskratio.errors import InputError, ProofError
from riskratio.exact.linalg.matrices import combine, dot, scale
from riskratio.exact.numbers.rational_functions import Parameter
from riskratio.exact.numbers.scalars import ONE
from riskratio.exact.numbers.zeros import Interval
from riskratio.generators.rays import frame
from riskratio.geometry.anchors import anchor_costs
from riskratio.geometry.circuits import positive_circuits
from riskratio.regression.constructions import block_shift, cross_polytope, simplex_blocks
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.gamma import gamma
from riskratio.selection import core
from riskratio.selection.best_proofs import best_guarantee
from riskratio.selection.select import METHODS, select
from riskratio.selection.system import TOLERANCE, Plan
from riskratio.selection.weights import weigh


def test_the_guarantee_at_every_budget():
    for d in range(1, 15):
        assert best_guarantee(d, d) == d + 1
        for n in range(d, 2 * d + 2):
            assert best_guarantee(d, n) >= max(1 + gamma(d, n - d), best_guarantee(d, n + 1))
            if 3 * n >= 4 * d:
                assert best_guarantee(d, n) == 1 + fmpq(max(0, 2 * d - n), d)


@pytest.mark.parametrize(
    ("parts", "spare", "method", "ratio"),
    [
        ((2, 1), 1, "three-four", "5/3"),
        ((2, 2), 1, "four-five", "2"),
        ((3, 2), 1, "blocks", "11/5"),
        ((3, 2), 1, None, "11/5"),
        ((5,), 0, "anchors", "6"),
        ((1,) * 6, 3, "upper-half", "3/2"),
        ((1,) * 6, 5, "endpoint", "7/6"),
    ],
)
def test_the_extremal_datasets_meet_the_guarantee_exactly(parts, spare, method, ratio):
    found = select(simplex_blocks(parts, block_shift(parts, spare)), sum(parts) + spare, method)
    assert (found.ratio, found.guarantee) == vector(ratio, ratio)


@pytest.mark.parametrize(
    ("name", "budget", "method", "guarantee"),
    [
        ("3d-circuit.csv", 4, "vertex", "5/3"),
        ("3d-end-axis.csv", 5, "endpoint", "4/3"),
        ("3d-end-axis.csv", 9, "upper-half", "1"),
        ("3d-coupled-3plane.csv", 4, "three-four", "5/3"),
        ("3d-coupled-3plane.csv", 3, "anchors", "4"),
        ("4d-rect-interp.csv", 5, "four-five", "2"),
        ("4d-b8-axis.csv", 5, "blocks", "7/4"),
        ("4d-rank3+end-axis.csv", 5, "endpoint", "4/3"),
    ],
)
def test_the_default_takes_the_best_guarantee(name, budget, method, guarantee):
    found = select(case(name), budget)
    assert (found.method, found.guarantee) == (method, *vector(guarantee))


def test_weights_are_in_lowest_terms():
    found = select(cross_polytope(2, fmpq(2)), 3, "endpoint")
    assert found.selection.weights == vector("1/3", "1/3", "1/3")


def test_heavy_anchors_come_within_the_tolerance_of_the_limit():
    rows = [
        (1, 0, 1, 1),
        (-1, 0, 1, 1),
        (1, 0, -1, 1),
        (-1, 0, -1, 1),
        (0, 1, 0, 1),
        (0, -1, 0, 1),
        (0, 0, 1, 0),
    ]
    found = select(dataset(rows), 4, "three-four")
    assert found.branch == "anchor+end-axis"
    assert 0 < abs(found.ratio - fmpq(4, 3)) <= TOLERANCE
    assert max(found.selection.weights) < 2**13 * min(found.selection.weights)


def without_slack(parts):
    """Rows that all cost the most, the first of which leaves the extremal blocks of these ranks."""
    d = sum(parts)
    ranks = [r for r in parts for _ in range(r + 1)]
    # Each block gets the energy 1/rank, so it makes no difference which are broken.
    masses = [fmpq(1, r * (r + 1)) for r in ranks]
    cost = sum(masses) / (d + 2)
    tilts = [(cost * r * r - 1) / 2 for r in ranks]
    rows = [(*[0] * d, 1, 1), *((*g, h, 1 + h) for g, h in zip(frame(parts), tilts, strict=True))]
    return rows, [cost - sum(p * h * h for p, h in zip(masses, tilts, strict=True)), *masses]


@pytest.mark.parametrize(("parts", "spare"), [((2, 2), 1), ((1,) * 6, 2), ((2, 2, 1, 1), 2), ((1,) * 9, 3)])
def test_finite_weights_keep_the_guarantee_when_every_anchor_costs_the_most(parts, spare):
    rows, masses = without_slack(parts)
    d, rng = sum(parts) + 1, random.Random(0)
    assert set(anchor_costs(dataset(rows, masses), 1).values()) == {fmpq(1, d)}
    for _ in range(6):
        order = [0, *rng.sample(range(1, len(rows)), len(rows) - 1)]
        found = select(dataset([rows[i] for i in order], [masses[i] for i in order]), d + spare, "anchors")
        assert found.branch.startswith("cheapest+")
        assert (
            found.ratio <= found.guarantee == (fmpq(12, 5) if spare == 1 else fmpq(5 * d + 5, 9 * spare + 3))
        )


@pytest.mark.parametrize("method", [None, *METHODS])
@pytest.mark.parametrize(
    "rows", [[(0, 0, 0, 0, 1), (0, 0, 0, 0, 2)], [(0,) * 5], [(1, 2, 0, 0, 3), (2, 4, 0, 0, 6)]]
)
def test_without_features_or_without_loss(rows, method):
    found = select(dataset(rows), 5, method)
    assert (found.ratio, len(found.selection.rows)) == (1, 1)


@pytest.mark.parametrize(
    ("name", "budget", "method", "message"),
    [
        ("3d-circuit.csv", 2, None, "no guarantee.*riskratio optimum"),
        ("3d-circuit.csv", 2, "anchors", "no guarantee.*riskratio optimum"),
        ("3d-circuit.csv", 0, None, "at least 1 row"),
        ("3d-circuit.csv", 4, "best", "no method 'best'.*upper-half"),
        ("3d-circuit.csv", 4, "endpoint", "at least 5"),
        ("3d-circuit.csv", 4, "upper-half", "at least 5"),
        ("3d-circuit.csv", 3, "three-four", "at least 4"),
        ("3d-circuit.csv", 5, "four-five", "for dimension 4.*have dimension 3"),
        ("4d-circuit.csv", 5, "three-four", "for dimension 3.*have rank 4"),
        ("3d-coupled-2plane.csv", 4, "blocks", "no positive circuit of 4"),
    ],
)
def test_refusals(name, budget, method, message):
    with pytest.raises(InputError, match=message):
        select(case(name), budget, method)


@pytest.mark.parametrize("method", [None, "endpoint"])
def test_a_family_is_refused(method):
    t = Parameter("t", Interval(fmpq(0), fmpq(1))).variable()
    with pytest.raises(InputError, match="depends on a parameter"):
        select(ExactDataset([(ONE,), (-ONE,)], [t, ONE]), 2, method)


def test_a_basis_that_is_only_inclusion_minimal_fails_the_proof(monkeypatch):
    rays = [
        (1, 0, 0, 0),
        (0, 1, 0, 0),
        (-1, -1, 0, 0),
        (0, 0, 1, 0),
        (0, 0, -1, 0),
        (0, 0, 0, 1),
        (0, 0, 0, -1),
    ]
    data = dataset([(*a, 1) for a in [*rays, (0, 0, -1, -1)]], [1, 1, 1, 2, 1, 2, 1, 1])
    assert select(data, 5, "four-five").branch == "b6-blocks"
    monkeypatch.setattr(core.Core, "basis", tuple(range(7)))
    with pytest.raises(ProofError, match="two lines"):
        select(data, 5, "four-five")


def test_rows_that_cannot_balance_fail_the_proof():
    with pytest.raises(ProofError, match="cancel"):
        weigh(cross_polytope(2, fmpq(2)), Plan("end-span", {0: ONE, 1: ONE, 2: ONE}), fmpq(2))


@pytest.mark.parametrize(
    ("name", "method", "branch"),
    [
        ("3d-coupled-3plane.csv", "three-four", "coupled-3plane"),
        ("4d-b6-blocks.csv", "four-five", "b6-blocks"),
    ],
)
def test_hundreds_of_rays_inside_the_planes_of_a_small_dataset(name, method, branch):
    small, rng = case(name), random.Random(0)
    rays = list(small.gradients)
    triangles = [c for c in positive_circuits(rays) if len(c) == 3]
    rows = [(*x, y) for x, y in zip(small.features, small.labels, strict=True)]
    for _ in range(300):
        # A new ray beside a row that is in one triangle only, and copies of the other two rows to cancel it.
        triangle = rng.choice(triangles)
        lone = next(i for i in triangle if sum(i in t for t in triangles) == 1)
        copies = [scale(rng.randint(1, 99), rays[i]) for i in triangle if i != lone]
        rows += [(*g, dot(g, small.minimizer) + 1) for g in (combine([-1, -1], copies), *copies)]
    found = select(dataset(rows), small.dim + 1, method)
    assert found.branch == branch
    assert 1 < found.ratio <= found.guarantee
