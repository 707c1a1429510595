"""`select` from a file to the exact ratio: on large tables beside numpy, and on diabetes beside sampling."""

import io
import math
import statistics
import sys
import tempfile
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import table_kinds as kinds
from harness import Row, duration, lone_process, timed

from riskratio import read_table, select

ROWS = 100_000
MOST_TIMES, MOST_GROWTH, MOST_MEGABYTES = 10, 12, 500
SPELLINGS = {
    "six decimals": {},
    "semicolons, decimal commas, CRLF": {"delimiter": ";", "end": "\r\n"},
    "17-digit reprs": {"cell": "%r"},
    "`savetxt`'s 19 digits and spaces": {"cell": "%.18e", "delimiter": " "},
}


def ours(path, budget, **options):
    return select(read_table(path), budget, **options)


def theirs(path, delimiter):
    source = io.StringIO(path.read_text().replace(",", ".")) if delimiter == ";" else path
    table = np.loadtxt(source, delimiter=delimiter, skiprows=1)
    return np.linalg.lstsq(table[:, :-1], table[:, -1])


def command(path, budget, *flags):
    """Seconds and peak megabytes of the whole command."""
    return lone_process(sys.executable, "-m", "riskratio", "select", path, "-n", budget, *flags)


def outcome(found):
    ratio = "1" if found.ratio == 1 else f"1 + {float(found.ratio - 1):.2g}"
    return f"ratio {ratio}"


def beside_numpy(path, name, budget, delimiter=","):
    seconds, found = timed(partial(ours, path, budget))
    peer, _ = timed(partial(theirs, path, delimiter))
    whole, peak = command(path, budget)
    return Row(
        f"{name}, n = {budget}",
        f"{duration(seconds)}, {outcome(found)}; as a command {duration(whole)}, {peak:.0f} MB",
        f"numpy: {duration(peer)} ({seconds / peer:.1f} times)",
        f"within {MOST_TIMES} times, {MOST_MEGABYTES} MB",
        found.ratio <= found.guarantee and seconds <= MOST_TIMES * peer and peak <= MOST_MEGABYTES,
    )


def easy_tables(path):
    for name, form in SPELLINGS.items():
        kinds.save(path, kinds.gaussian(ROWS, places=17 if "cell" in form else 6), **form)
        yield beside_numpy(path, f"Gaussian, {name}", 11, form.get("delimiter", ","))


def hard_tables(path):
    for name, draw, budgets in kinds.HARD:
        kinds.save(path, draw(ROWS))
        yield from (beside_numpy(path, name, budget) for budget in budgets)


def growth(path, name, draw, budget):
    """Ten small runs are timed as one, so that both sizes meet the same noise."""
    tenth = path.with_name("tenth.csv")
    kinds.save(tenth, draw(ROWS))
    kinds.save(path, draw(10 * ROWS))
    small = seconds = math.inf
    for _ in range(2):
        small = min(small, timed(lambda: [ours(tenth, budget) for _ in range(10)], 1)[0] / 10)
        once, found = timed(partial(ours, path, budget), 1)
        seconds = min(seconds, once)
    return Row(
        f"{name}, n = {budget}, on {10 * ROWS:,} rows",
        f"{duration(seconds)}, {outcome(found)}",
        f"a tenth of the rows: {duration(small)} ({seconds / small:.1f} times)",
        f"within {MOST_GROWTH} times",
        found.ratio <= found.guarantee and seconds <= MOST_GROWTH * small,
    )


def within(seconds, work, path, table, budget, *flags):
    kinds.save(path, table)
    whole, peak = min(command(path, budget, *flags) for _ in range(3))
    return Row(work, f"as a command {duration(whole)}, {peak:.0f} MB", "", f"{seconds} s", whole <= seconds)


def timed_commands(path):
    yield within(5, "Gaussian, 1,000 x 100, n = 101", path, kinds.gaussian(1000, 100), 101)
    yield within(5, "One factor, 1,000 x 100, n = 101", path, kinds.factor(1000, 100), 101)
    mixed = kinds.factor(1000, 100, levels=50)
    yield within(5, "One factor and 50 Gaussian columns, 1,000 x 100, n = 101", path, mixed, 101)
    thin = kinds.pairs_and_triangles(200, 60)
    work = "`--method two-thirds`, pairs and triangles, 200 x 60, n = 80"
    yield within(10, work, path, thin, 80, "--method", "two-thirds")
    work = "Gaussian, n = 11, with a checked certificate"
    yield within(5, work, path, kinds.gaussian(ROWS), 11, "--certificate", path.with_suffix(".json"))


def sampled_ratio(features, labels, chances, count):
    """The median ratio, in floats, of 200 samples with replacement, each row weighted by 1/chance."""
    rng = np.random.default_rng(0)

    def loss(rows, scale):
        w = np.linalg.lstsq(features[rows] * scale[:, None], labels[rows] * scale)[0]
        return np.mean((features @ w - labels) ** 2)

    best = loss(slice(None), np.ones(len(labels)))
    samples = rng.choice(len(labels), (200, count), p=chances)
    return statistics.median(loss(rows, chances[rows] ** -0.5) / best for rows in samples)


def diabetes(path):
    work, budget = "Diabetes, 442 x 10, n = 11", 11
    if find_spec("sklearn") is None:
        return Row(work, "", "scikit-learn is absent", "1 s", None)
    from sklearn.datasets import load_diabetes

    features, labels = load_diabetes(return_X_y=True)
    # The features are centred, so the labels must be, or no selection would matter.
    labels = labels - labels.mean()
    kinds.save(path, np.column_stack([features, labels]), "%r")
    seconds, found = timed(partial(ours, path, budget))
    whole, _ = min(command(path, budget) for _ in range(3))
    leverage = (np.linalg.qr(features)[0] ** 2).sum(axis=1)
    peers = [
        f"{name}: "
        + ", ".join(
            f"{sampled_ratio(features, labels, scores / scores.sum(), n):.3g} on {n} rows"
            for n in (budget, 200)
        )
        for name, scores in (("uniform", np.ones(len(labels))), ("leverage scores", leverage))
    ]
    return Row(
        work,
        f"{duration(seconds)}, {outcome(found)}; as a command {duration(whole)}",
        "median ratio by " + "; by ".join(peers),
        "1 s",
        found.ratio == 1 and whole <= 1,
    )


def measure():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        yield from easy_tables(path)
        yield from hard_tables(path)
        yield from timed_commands(path)
        yield diabetes(path)
        yield from (growth(path, name, draw, budgets[0]) for name, draw, budgets in kinds.HARD)
