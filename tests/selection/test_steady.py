"""The default selection as a data scientist meets it: budgets, noise gain, scales, solvers and libraries."""

import math
import random
import time
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import sympy
from flint import fmpq
from scipy import sparse
from sklearn.datasets import load_diabetes
from sklearn.linear_model import LinearRegression
from sklearn.preprocessing import StandardScaler
from statsmodels.datasets import longley

import riskratio
from examples import CASES, ROOT
from program import run, save
from riskratio import Dataset, InputError, evaluate, select
from riskratio.api.data import unwrap
from riskratio.selection import select as methods
from riskratio.selection import weights
from riskratio.selection.proposals.whitening import Whitening
from riskratio.selection.steadying.exchange import Exchanger

DATA = ROOT / "tests" / "data"


def gaussian(rows, dim, seed=0):
    return np.random.default_rng(seed).normal(size=(rows, dim + 1)).round(3)


def panel(shops, weeks, seed=0):
    draw = random.Random(seed)
    rows = [
        (f"s{s}", f"w{w}", draw.randint(1, 99), draw.randint(1, 999))
        for s in range(shops)
        for w in range(weeks)
    ]
    return Dataset(rows, categorical=[0, 1], intercept=True)


def gain_by_definition(data, chosen):
    features = sympy.Matrix(data.features)
    moment = features.T * sympy.diag(*data.masses) * features
    rows, diagonal = features[list(chosen.rows), :], sympy.diag(*map(sympy.Rational, chosen.sample_weight))
    responses = (rows.T * diagonal * rows).pinv() * rows.T * diagonal
    return float((responses.T * moment * responses).trace())


@pytest.mark.parametrize(
    ("data", "budget", "method"),
    [
        (Dataset(gaussian(80, 3)), 6, None),
        (Dataset(gaussian(12, 2), masses=range(1, 13)), 4, None),
        (Dataset([(x, 2 * x, 1, y) for x, y in gaussian(12, 1)]), 3, "endpoint"),
        (Dataset([(1, 0, 1), (1, 0, -1), (0, 1, 1), (0, 1, 2)], masses=[1, 10**14, 1, 1]), 4, "upper-half"),
        (Dataset([(1, 1, 1), (1, 1, -1), (1, 0, 10**12), (1, 0, -(10**12))]), 3, None),
    ],
)
def test_the_noise_gain_is_that_of_its_definition(data, budget, method):
    chosen = select(data, budget, method=method)
    assert chosen.noise_gain == pytest.approx(gain_by_definition(data, chosen), rel=1e-7)
    assert chosen.weight_spread == pytest.approx(max(chosen.weights) / min(chosen.weights), rel=1e-7)


@pytest.mark.parametrize(("budget", "plain_search"), [(12, 1.19), (22, 0.61)])
def test_the_default_is_steady_and_exact(budget, plain_search):
    data = Dataset(*load_diabetes(return_X_y=True), intercept=True)
    chosen = select(data, budget)
    assert len(chosen.rows) == budget and sum(chosen.weights) == 1
    assert evaluate(data, chosen.rows, chosen.weights).ratio == chosen.ratio == 1
    assert chosen.noise_gain < plain_search


def test_a_large_table_spends_a_large_budget():
    chosen = select(gaussian(3000, 4), 100)
    assert (len(chosen.rows), chosen.ratio) == (100, 1)
    # The whole table, cut to 100 typical rows, would have 4/100.
    assert chosen.noise_gain < 0.03


def test_a_budget_for_all_rows_takes_them_all():
    chosen = select(gaussian(30, 3), 1000)
    assert (chosen.weights, chosen.noise_gain) == ((Fraction(1, 30),) * 30, 0.1)


@pytest.mark.parametrize(
    "data", [panel(4, 9), Dataset([(x, y, x - y) for x, y in gaussian(150, 1)[:, :2] * 1000 // 1])]
)
def test_steadying_keeps_the_output(data):
    budget = data.rank + 1
    plain = methods.select(unwrap(data), budget).selection
    before = evaluate(data, plain.rows, [Fraction(int(a.p), int(a.q)) for a in plain.weights])
    chosen = select(data, budget)
    assert evaluate(data, chosen.rows, chosen.weights).output == before.output
    assert chosen.noise_gain < gain_by_floats(data, before)


def gain_by_floats(data, chosen):
    features, roots = np.array(data.features, float), np.sqrt(np.array(chosen.weights, float))
    responses = features @ np.linalg.pinv(features[list(chosen.rows)] * roots[:, None]) * roots
    return (responses**2).sum() / len(features)


def test_the_same_call_gives_the_same_selection():
    assert select(gaussian(100, 3), 5) == select(gaussian(100, 3), 5, time_limit=1000)


@pytest.mark.slow
@pytest.mark.parametrize("shape", [(2, 5), (3, 5), (4, 9)])
def test_a_larger_budget_is_no_worse_and_no_budget_gives_the_fewest_rows(shape):
    data = panel(*shape)
    ratios = [select(data, budget).ratio for budget in range(data.rank, 2 * data.rank + 1)]
    assert all(later <= earlier for earlier, later in pairwise(ratios))
    fewest = select(data)
    assert (fewest.ratio, len(fewest.rows)) == (1, data.rank + ratios.index(1))
    assert fewest.budget == len(fewest.rows)


@pytest.mark.slow
def test_twice_the_rank_on_a_panel(tmp_path):
    flags = (
        "--categorical",
        "shop",
        "--categorical",
        "week",
        "--intercept",
        "--certificate",
        tmp_path / "c.json",
    )
    result = run("select", DATA / "panel.csv", *flags, "-n", 64, "--json")
    assert (result.code, result.json["ratio"], len(result.json["rows"])) == (0, "1", 64)


def test_without_a_budget():
    assert len(select(gaussian(300, 4)).rows) == 5
    found = run("select", CASES / "3d-end-axis.csv", "--json").json
    assert (found["ratio"], found["budget"], found["guarantee"]) == ("1", 6, "1")
    assert select([(0, 1), (0, 2)]).rows == (0,)
    with pytest.raises(InputError, match="needs a budget"):
        select(gaussian(9, 2), method="anchors")


def test_a_time_limit_keeps_what_the_steadying_has_reached(monkeypatch):
    data = Dataset(gaussian(300, 4))
    monkeypatch.setattr(Exchanger, "_wander", lambda *_: time.sleep(60))
    chosen = select(data, 8, time_limit=1)
    assert (chosen.branch, chosen.ratio, chosen.guarantee, len(chosen.rows)) == ("cut-short", 1, 1, 8)


def test_a_time_limit_covers_the_exact_weights(monkeypatch):
    monkeypatch.setattr("riskratio.selection.proposals.proposer.weigh", lambda *_, **__: time.sleep(600))
    data = Dataset(gaussian(300, 4))
    chosen = select(data, 8, time_limit=0.3)
    assert (chosen.branch, chosen.guarantee, len(chosen.rows)) == ("cut-short", None, 4)
    assert chosen.ratio == evaluate(data, chosen.rows, chosen.weights).ratio


def test_tiny_square_roots():
    path = DATA / "tiny-surds.csv"
    assert 1 < riskratio.optimum(path, 2).ratio <= select(path, 2).ratio < Fraction(1001, 1000)


@pytest.mark.parametrize("root", ["", "*(1+sqrt(2))"])
@pytest.mark.parametrize("powers", [(-170,) * 3, (170,) * 3, (-400, 400, 0), (0, 0, -400), (330, 0, 330)])
def test_the_scale_of_the_columns_does_not_matter(powers, root):
    table = (gaussian(105, 2) * 1000).astype(int)
    data = Dataset([[f"({x})*1e{p}{root}" for x, p in zip(row, powers, strict=True)] for row in table])
    assert select(data, 2).ratio == select(table, 2).ratio
    chosen = select(data, 4)
    assert chosen.ratio == 1 and chosen.noise_gain < 0.5


@pytest.mark.parametrize("error", [OverflowError, ZeroDivisionError, np.linalg.LinAlgError, ValueError])
@pytest.mark.parametrize("size", [150, 1100])
def test_where_doubles_fail_the_exact_methods_answer(monkeypatch, error, size):
    def fail(*_):
        raise error

    monkeypatch.setattr(Whitening, "__init__", fail)
    data = Dataset(gaussian(size, 2))
    chosen = select(data, 3)
    assert chosen.ratio == riskratio.optimum(data, 3).ratio == 1
    assert chosen.noise_gain == pytest.approx(gain_by_floats(data, chosen), rel=1e-6)


def test_the_warning_foretells_scikit_learn_and_its_remedies_work():
    table = longley.load_pandas()
    features, labels = table.exog.to_numpy(), table.endog.to_numpy()
    data = Dataset(features, labels, intercept=True)
    chosen = select(data, 8)

    def ratio(columns, **options):
        model = LinearRegression(**{"tol": 1e-6} | options)
        model.fit(chosen.take(columns), chosen.take(labels), sample_weight=chosen.sample_weight)
        return np.mean((model.predict(columns) - labels) ** 2) / float(data.loss)

    (warning,) = chosen.notices
    assert "drop 1 direction" in warning and f"ratio {ratio(features):.3f}"[:-1] in warning
    assert "standardize" in warning and ratio(StandardScaler().fit_transform(features)) == pytest.approx(1)
    assert "tol=1e-08" in warning and ratio(features, tol=1e-8) == pytest.approx(1)
    assert chosen.ratio_refitted == pytest.approx(1)
    assert select(data, 14).notices == ()


def test_a_column_that_numpy_loses():
    table = gaussian(20, 2) * [1e-18, 1, 1]
    chosen = select(table, 3)
    assert chosen.ratio == 1 < chosen.ratio_refitted
    assert "numpy's lstsq would drop 1 direction" in chosen.notices[0]
    assert "without centring" in chosen.notices[0]


def test_the_output_says_what_to_expect(tmp_path):
    table = gaussian(20, 2)
    path = save(tmp_path, table.tolist())
    assert "intercept         no" in run("select", path, "-n", 4).out
    text = run("select", path, "-n", 4, "--intercept").out
    found = run("select", path, "-n", 4, "--intercept", "--json").json
    assert "intercept         yes" in text and f"noise gain        {float(found['noise_gain']):.3g}" in text
    assert select(np.column_stack([np.full(20, 5), table]), 4).intercept


@pytest.mark.parametrize(
    ("convert", "back"),
    [
        (np.array, np.array),
        (lambda table: pd.DataFrame(table, index=range(99, 79, -1)), pd.DataFrame.to_numpy),
        (pl.DataFrame, pl.DataFrame.to_numpy),
        (
            lambda table: pa.table({str(j): c for j, c in enumerate(table.T)}),
            lambda t: t.to_pandas().to_numpy(),
        ),
        (lambda table: dict(enumerate(table.T)), lambda columns: np.column_stack(list(columns.values()))),
        (sparse.coo_array, sparse.coo_array.toarray),
        (np.ndarray.tolist, np.array),
    ],
)
def test_take_counts_the_rows_that_were_left_out(convert, back):
    table = gaussian(20, 2)
    table[:3, 0] = math.nan
    chosen = select(Dataset(table, drop_missing=True), 3, method="endpoint")
    taken = chosen.take(convert(table))
    assert type(taken) is type(convert(table))
    rows, roots = back(taken), np.sqrt(chosen.sample_weight)
    fit = np.linalg.lstsq(rows[:, :2] * roots[:, None], rows[:, 2] * roots)[0]
    assert fit == pytest.approx(
        np.array(evaluate(table[3:], np.array(chosen.rows) - 3, chosen.weights).output, float)
    )


def test_take_of_a_column_and_its_refusals():
    table = gaussian(20, 2)
    chosen = select(table, 3, method="endpoint")
    for series in pd.Series(table[:, 2], index=range(20, 0, -1)), pl.Series(table[:, 2]):
        assert type(chosen.take(series)) is type(series)
        assert chosen.take(series).to_list() == table[list(chosen.rows), 2].tolist()
    with pytest.raises(InputError, match=r"has 19 rows.*from 20"):
        chosen.take(table[1:])
    for wrong in "table.csv", pl.DataFrame(table).lazy(), 3, np.float64(3):
        with pytest.raises(InputError, match="table must be"):
            chosen.take(wrong)


def test_a_chain_of_circuits_keeps_its_numbers_short():
    """Each dependence is positive only with the help of those before it."""
    draw, size = random.Random(0), 40
    chain = [
        [fmpq(-draw.randint(1, 99) if j < k else int(j == k), draw.randint(1, 99)) for j in range(size)]
        for k in range(size)
    ]
    found = weights._made_positive_shortly(chain)
    assert len(found) == size and all(min(v) >= 0 and v[k] for k, v in enumerate(found))
    assert max(x.height_bits() for v in found for x in v) < 2000
