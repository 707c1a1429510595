"""The scan over sets of rows, against the walk over flats, against every subset, and when cut short."""

import random
from itertools import combinations, count

import numpy as np
import pytest
from flint import fmpq

import certcheck
from examples import dataset
from riskratio.certificates.document import dataset_certificate
from riskratio.claims.statements import optimum_statements
from riskratio.deadline import OutOfTime
from riskratio.exact.linalg.matrices import add, as_vector, identity
from riskratio.exact.numbers.scalars import INF, ONE
from riskratio.exact.numbers.surds import sqrt
from riskratio.optima import walk
from riskratio.optima.optimum import optimum
from riskratio.regression.dataset import ExactDataset, second_moment
from riskratio.regression.learner import Weighting, risk_ratio


def degenerate(seed):
    rng = random.Random(seed)
    d = rng.randint(2, 5)
    root = sqrt(fmpq(2)) if seed % 8 == 0 else ONE
    rows = [as_vector(rng.choices([-1, 0, 0, 1, 2], k=d)) for _ in range(rng.randint(d, d + 4))]
    labels = [3 * x[0] + rng.randint(-2, 2) * (seed % 11 > 0) * root for x in rows]
    masses = as_vector(rng.choices([1, 1, 5], k=len(rows)))
    tilt = second_moment([as_vector(rng.choices([-1, 0, 2], k=d))], [ONE / 3])
    return ExactDataset(rows, labels, masses, tuple(map(add, identity(d), tilt)) if seed % 3 == 0 else None)


@pytest.mark.slow
def test_the_scan_agrees_with_the_walk_over_flats(monkeypatch):
    for seed in range(30):
        data = degenerate(seed)
        for budget in range(1, data.rank):
            monkeypatch.setattr(walk, "_worth_scanning", lambda *_: False)
            expected = optimum(data, budget)
            monkeypatch.setattr(walk, "_worth_scanning", lambda *_: True)
            found = optimum(data, budget)
            assert (found.ratio, found.attained) == (expected.ratio, expected.attained)
            certcheck.check_bytes(dataset_certificate("test", data, optimum_statements(data, found)))


def general(size, dim):
    table = np.random.default_rng(0).integers(-999, 1000, size=(size, dim + 1))
    table[:, -1] += 3 * table[:, 0]
    return dataset(table.tolist())


@pytest.mark.parametrize(("size", "dim", "budget"), [(150, 2, 1), (40, 3, 2), (14, 5, 3), (11, 5, 4)])
def test_rows_in_general_position_against_every_subset(size, dim, budget):
    data = general(size, dim)
    subsets = (rows for k in range(1, budget + 1) for rows in combinations(range(size), k))
    assert optimum(data, budget).ratio == min(
        risk_ratio(data, Weighting(s, (ONE,) * len(s))) for s in subsets
    )


def test_wherever_it_is_cut_the_bounds_hold_and_the_lower_one_rises():
    data, floors = general(60, 5), []
    best = optimum(data, 3).ratio
    first = Weighting((0,), (ONE,))
    start, ticks = walk.Witness((risk_ratio(data, first) - 1) * data.loss, first), count()
    walk.Walk(data, 3, False, start, ticks.__next__).run()
    whole = next(ticks)
    for steps in range(0, whole, whole // 7):
        left = count(steps, -1)

        def tick(left=left):
            if not next(left):
                raise OutOfTime

        cut = walk.Walk(data, 3, False, start, tick)
        with pytest.raises(OutOfTime):
            cut.run()
        floors.append(data.ratio_of_excess(cut.floor))
        assert floors[-1] <= best <= data.ratio_of_excess(cut.best.cost) < INF
    assert floors == sorted(floors)
    assert floors[-1] - 1 > (best - 1) / 10
