"""The noise gain of `select` beside that of a plain search in floats, and every budget on two panels."""

from functools import partial
from itertools import pairwise

import numpy as np
import table_kinds as kinds
from harness import ROOT, Row, duration, timed
from scipy.optimize import linprog
from sklearn import datasets
from statsmodels.datasets import grunfeld, longley

from riskratio import Dataset, read_table, select

STEPS = 15_000
MOST_TIMES, MOST_SECONDS = 1.25, 5


def tables():
    """Each name, with features and labels."""
    yield "Diabetes", datasets.load_diabetes(return_X_y=True)
    yield "Wine, the class as label", datasets.load_wine(return_X_y=True)
    yield "Breast cancer, the class as label", datasets.load_breast_cancer(return_X_y=True)
    years = longley.load_pandas()
    yield "Longley", (years.exog.to_numpy(), years.endog.to_numpy())
    for name, table in (
        ("Log-normal", kinds.long_tails(1000, "lognormal")),
        ("Student's t", kinds.long_tails(1000, "student")),
        ("Log-normal", kinds.long_tails(100_000, "lognormal")),
    ):
        yield name, (table[:, :-1], table[:, -1])


def gain(whitened, weights):
    weighted = whitened * weights[:, None]
    return (np.linalg.solve(whitened.T @ weighted, weighted.T) ** 2).sum()


def plain_search(features, labels, budget):
    """The gain that a local search reaches from a vertex of the linear program, with an intercept.

    A step adds a random row and moves along a random dependence that this makes: part of the way while the
    budget lasts, and then until a row drops out. It is kept if the gain falls.
    """
    rng, size = np.random.default_rng(0), len(labels)
    whitened = np.linalg.qr(np.column_stack([np.ones(size), features]))[0] * size**0.5
    residuals = labels - whitened @ (whitened.T @ labels) / size
    gradients = whitened * (residuals / residuals.std())[:, None]
    equations = np.vstack([gradients.T, np.ones(size)])
    vertex = linprog(rng.random(size), A_eq=equations, b_eq=np.eye(len(equations))[-1], method="highs-ds").x
    rows = np.flatnonzero(vertex > 0)
    weights, best = vertex[rows], gain(whitened[rows], vertex[rows])
    for row in rng.integers(size, size=STEPS):
        tried = rows if row in rows else np.append(rows, row)
        start = np.append(weights, np.zeros(len(tried) - len(rows)))
        direction = rng.normal(size=len(tried)) * np.where(start > 0, start, 4 * weights.mean())
        direction -= np.linalg.lstsq(equations[:, tried], equations[:, tried] @ direction)[0]
        if abs(direction).max() < 1e-9:
            continue
        direction *= np.sign(direction[-1])
        room = np.where(direction < 0, start, np.inf) / abs(direction)
        moved = start + direction * room.min() * (1 if len(tried) > budget else rng.random())
        kept = np.arange(len(tried)) != (room.argmin() if len(tried) > budget else -1)
        if (value := gain(whitened[tried[kept]], moved[kept])) < best:
            rows, weights, best = tried[kept], moved[kept], value
    return best


def beside_plain_search(name, features, labels):
    data = Dataset(features, labels, intercept=True)
    for budget in data.rank + 1, 2 * data.rank:
        seconds, found = timed(partial(select, data, budget), 1)
        peer_seconds, peer = timed(partial(plain_search, features, labels, budget), 1)
        yield Row(
            f"{name}, {data.size:,} x {data.rank}, n = {budget}",
            f"noise gain {found.noise_gain:.3g} in {duration(seconds)}",
            f"a plain search: {peer:.3g} in {duration(peer_seconds)}",
            f"ratio 1, within {MOST_TIMES} times",
            found.ratio == 1 and found.noise_gain <= MOST_TIMES * peer,
        )


def every_budget(name, data):
    budgets = range(data.rank, 2 * data.rank + 1)
    times, results = zip(*(timed(partial(select, data, budget), 1) for budget in budgets), strict=True)
    ratios = [found.ratio for found in results]
    return Row(
        f"{name}, n = {budgets[0]} to {budgets[-1]}",
        f"at most {duration(max(times))}; ratio 1 from n = {budgets[ratios.index(1)]}",
        "",
        f"{MOST_SECONDS} s each, and no ratio rises",
        max(times) <= MOST_SECONDS and all(later <= earlier for earlier, later in pairwise(ratios)),
    )


def measure():
    for name, (features, labels) in tables():
        yield from beside_plain_search(name, features, labels)
    shops = read_table(ROOT / "tests/data/panel.csv", categorical=["shop", "week"], intercept=True)
    yield every_budget("A panel of 11 shops and 20 weeks", shops)
    firms = Dataset(grunfeld.load_pandas().data, "invest", categorical=["firm", "year"], intercept=True)
    yield every_budget("Grunfeld's 11 firms and 20 years", firms)
