"""Every method on degenerate data, between the exact optimum and its guarantee."""

import random
from contextlib import suppress

import pytest
from flint import fmpq

from examples import EXPECTED, case
from riskratio.errors import InputError
from riskratio.exact.linalg.matrices import add, as_vector, combine, dot, identity, product, scale
from riskratio.exact.numbers.scalars import ONE, ZERO
from riskratio.exact.numbers.surds import sqrt
from riskratio.geometry.circuits import circuit_coefficients, positive_circuits
from riskratio.geometry.flats import merge_rays
from riskratio.geometry.spanning import smallest_spanning_set
from riskratio.optima.optimum import optimum
from riskratio.regression.dataset import ExactDataset, second_moment
from riskratio.selection import core
from riskratio.selection.branches import REDUCTIONS, TERMINAL_BRANCHES
from riskratio.selection.select import METHODS, select

pytestmark = pytest.mark.slow

RARE = {
    3: ["3d-sixaxis.csv", "3d-coupled-3plane.csv"],
    4: [row["file"] for row in EXPECTED if row["branch"].startswith(("rect", "shared", "b7", "b8"))],
}


def hard_rays(rng, d):
    """Glued circuits or the rays of a rare branch, then further rays that keep d + 1 rows from spanning."""
    units, rays = list(identity(d)), []
    if d in RARE and rng.random() < 0.5:
        units, rays = [], [as_vector(r) for r in merge_rays(case(rng.choice(RARE[d])).gradients)]
    while units:
        new = [units.pop() for _ in range(min(len(units), rng.choice([1, 1, 2, 2, 2, 3])))]
        closing = new + rng.sample(rays, min(len(rays), rng.choice([0, 0, 1, 1, 2])))
        rays += [*new, combine([-ONE] * len(closing), closing)]
    for _ in range(rng.choice([0, 2, 6, 12])):
        parts = rng.sample(rays, rng.choice([1, 2, 2, 2]))
        extra = combine(as_vector(rng.choices([-1, -1, -1, -2, 1], k=len(parts))), parts)
        if any(extra) and len(rays) < 2 * d + 3 and len(smallest_spanning_set([*rays, extra], d)) > d + 1:
            rays.append(extra)
    return rays


def hard_rows(rng, d):
    rays = hard_rays(rng, d)
    flows = [ZERO] * len(rays)
    for circuit in positive_circuits(rays):
        flow = rng.choice([1, 1, 10, 100])
        for i, c in zip(circuit, circuit_coefficients([rays[i] for i in circuit]), strict=True):
            flows[i] += flow * c
    rows = []
    for a, flow in zip(rays, flows, strict=True):
        mass, residual = fmpq(rng.randint(1, 4)), fmpq(rng.choice([1, 1, -1, 2]))
        rows.append((scale(flow / mass / residual, a), residual, mass))
    return rows


def draw(seed, d):
    rng = random.Random(f"{seed} {d}")

    def sparse(size):
        return as_vector(rng.choices([-1, 0, 0, 1], k=size))

    if rng.random() < 0.2:
        rows = [(sparse(d), *sparse(1), ONE) for _ in range(rng.randint(1, 2 * d + 2))]
    else:
        free = min(d - 1, rng.choice([0, 0, 0, 0, 1, 2]))
        rows = [((*x, *[ZERO] * free), r, p) for x, r, p in hard_rows(rng, d - free)]
        rows += [((*sparse(d - free), *e), ZERO, ONE) for e in identity(free)]
    if rng.random() < 0.15:
        rows.append((sparse(d), ZERO, ONE))
    if rng.random() < 0.2:
        rows.append(((ZERO,) * d, ONE, ONE))
    rng.shuffle(rows)
    width = d + (rng.random() < 0.2)
    root = sqrt(fmpq(2)) if rng.random() < 0.1 else ONE
    change = [(*[ZERO] * j, root + j, *sparse(width - j - 1)) for j in range(d)]
    features, fit = product([x for x, _, _ in rows], change), scale(fmpq(rng.choice([0, 50])), sparse(width))
    labels = [dot(fit, x) + root * r for x, (_, r, _) in zip(features, rows, strict=True)]
    metric = None
    if rng.random() < 0.3:
        metric = tuple(map(add, identity(width), second_moment([sparse(width)], [ONE])))
    return ExactDataset(features, labels, [p for _, _, p in rows], metric)


def check(data, budget, *, exact=True):
    """The selections of all the methods that apply."""
    found = [select(data, budget), select(data, budget, "anchors")]
    for method in METHODS[:-1]:
        with suppress(InputError):
            found.append(select(data, budget, method))
    least = optimum(data, budget, full_rank=data.rank > 0).ratio if exact else 1
    for selected in found:
        *steps, end = selected.branch.split("+")
        assert end in TERMINAL_BRANCHES
        assert set(steps) <= set(REDUCTIONS)
        assert least <= selected.ratio <= selected.guarantee
        assert len(selected.selection.rows) <= budget
    assert found[0].ratio <= min(selected.guarantee for selected in found)
    return found


@pytest.mark.parametrize(("d", "seeds"), [(1, 5), (2, 10), (3, 12), (4, 12), (5, 2)])
def test_between_the_optimum_and_the_guarantee(d, seeds):
    for seed in range(seeds):
        data = draw(seed, d)
        for budget in range(max(1, data.rank), 2 * d + 1):
            check(data, budget, exact=d < 5)


@pytest.mark.parametrize(("d", "method"), [(3, "three-four"), (4, "four-five")])
def test_the_proofs_on_a_core_that_has_to_grow(monkeypatch, d, method):
    monkeypatch.setattr(core, "CORE_RAYS", 0)
    for seed in range(60):
        selected = select(draw(seed, d), d + 1, method)
        assert selected.ratio <= selected.guarantee
