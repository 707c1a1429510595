import random
from itertools import combinations

import numpy as np
import pytest

from examples import EXPECTED, case, dataset, vector
from riskratio.exact.linalg.matrices import kernel, rank, transpose
from riskratio.regression.constructions import cross_polytope
from riskratio.regression.learner import risk_ratio
from riskratio.selection import guesses
from riskratio.selection.proposals.shortlist import Shortlist
from riskratio.selection.vertex import ratio_one
from riskratio.tables.arrays import from_arrays

SIZE = 3000


def check(data, rows):
    found = ratio_one(data, rows)
    assert len(found.rows) == rows
    assert (risk_ratio(data, found), sum(found.weights)) == (1, 1)


def normal(dim=6):
    return np.random.default_rng(0).normal(size=(SIZE, dim + 1)).round(6)


def with_dummies(count, rows):
    table = normal()
    table[:, :count] = 0
    for j in range(count):
        table[1000 + j * rows : 1000 + (j + 1) * rows, j] = 1
    return table


@pytest.mark.parametrize(("count", "rows"), [(0, 0), (1, 1), (1, 2), (1, 40), (2, 3), (3, 40)])
def test_rare_dummy_columns(count, rows):
    table = with_dummies(count, rows)
    check(from_arrays(table).data, 7)
    check(from_arrays(table[900:1300]).data, 7)


def test_a_large_table_is_not_made_row_by_row():
    data = from_arrays(with_dummies(1, 40)).data
    check(data, 7)
    assert len(data.features._made) < SIZE / 10


def test_one_row_alone_pulls_back():
    table = with_dummies(1, 1500)
    table[1700, -1] = 1e9
    data = from_arrays(table).data
    assert 1700 in ratio_one(data, 7).rows


def test_masses_a_lower_rank_and_an_exact_fit():
    table = normal()
    check(from_arrays(table, masses=np.arange(1, SIZE + 1)).data, 7)
    table[:, 0] = table[:, 1]
    check(from_arrays(table).data, 6)
    table = with_dummies(1, 1)
    table[:, -1] = table[:, 2]
    check(from_arrays(table).data, 6)
    check(dataset([(0, 0, 1), (0, 0, 2)]), 1)


def test_surds_and_numbers_past_doubles():
    draw = random.Random(0)
    check(dataset([[f"{draw.randint(-9, 9)} + sqrt(2)" for _ in range(4)] for _ in range(120)]), 4)
    check(from_arrays([[f"{a}e400", f"{b}e-400", y] for a, b, y in normal(2)[:1100]]).data, 3)


def test_wrong_guesses_cost_only_time(monkeypatch):
    monkeypatch.setattr(guesses, "guess_cone", lambda vectors, target: ([0, 1], None))
    monkeypatch.setattr(Shortlist, "high_leverage", lambda self, count: [0])
    monkeypatch.setattr(Shortlist, "opposed", lambda self, direction, count: [0])
    check(from_arrays(with_dummies(1, 2)).data, 7)


def test_none_where_there_is_none():
    assert ratio_one(cross_polytope(3, *vector(5)), 5) is None
    assert ratio_one(from_arrays(normal()).data, 6) is None
    assert ratio_one(from_arrays(normal()).data, 5) is None
    for row in EXPECTED:
        if row["optimum"] != "1":
            assert ratio_one(case(row["file"]), int(row["budget"])) is None


def exists(data):
    """By trying every set of rows that spans."""
    for size in data.rank, data.rank + 1:
        for rows in combinations(range(data.size), size):
            if rank([data.features[i] for i in rows]) == data.rank:
                gradients = [data.gradients[i] for i in rows if any(data.gradients[i])]
                dependences = kernel(transpose(gradients), len(gradients))
                if not gradients or (len(dependences) == 1 and min(dependences[0]) > 0):
                    return True
    return False


def test_small_degenerate_data_against_all_subsets():
    draw, verdicts = random.Random(0), set()
    for _ in range(200):
        data = dataset([draw.choices([-1, 0, 0, 1], k=4) for _ in range(draw.randint(2, 8))])
        found = ratio_one(data, 8)
        assert (found is not None) == exists(data)
        assert found is None or (risk_ratio(data, found) == 1 and len(found.rows) <= data.rank + 1)
        verdicts.add(found is None)
    assert verdicts == {True, False}
