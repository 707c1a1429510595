"""`select` from a file to the exact ratio: on large tables beside numpy, and on diabetes beside sampling."""

import io
import math
import statistics
import subprocess
import sys
import tempfile
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from harness import Row, duration, timed

from riskratio.selection.select import select
from riskratio.tables.read import read_table

ROWS, DIM, BUDGET = 100_000, 10, 11
HEADER = [*(f"x{j + 1}" for j in range(DIM)), "y"]
# A child's peak memory counts its parent's at the fork, so a small process starts it.
PEAK = "import sys, harness; print(*harness.process(*sys.argv[1:]))"


def draw(rows, dummy=False):
    rng = np.random.default_rng(0)
    features = rng.normal(size=(rows, DIM))
    if dummy:
        features[:, -1] = 0
        features[rng.choice(rows, 40, replace=False), -1] = 1
    return np.column_stack([features, features @ rng.normal(size=DIM) + rng.normal(size=rows)])


def save(path, table, cell="%.6f", delimiter=",", end="\n"):
    with open(path, "w", newline="") as file:
        file.write(delimiter.join(HEADER) + end)
        for row in table:
            line = delimiter.join([cell] * len(row)) % tuple(row.tolist())
            file.write((line.replace(".", ",") if delimiter == ";" else line) + end)


def ours(path):
    return select(read_table(path).data, BUDGET)


def theirs(path, delimiter):
    source = io.StringIO(path.read_text().replace(",", ".")) if delimiter == ";" else path
    table = np.loadtxt(source, delimiter=delimiter, skiprows=1)
    return np.linalg.lstsq(table[:, :-1], table[:, -1])


def command(path):
    """Seconds and peak megabytes of the whole command."""
    words = [sys.executable, "-c", PEAK, sys.executable, "-m", "riskratio", "select", path, "-n", str(BUDGET)]
    report = subprocess.run(words, cwd=Path(__file__).parent, capture_output=True, text=True, check=True)
    return tuple(map(float, report.stdout.split()))


def outcome(found):
    return f"ratio {found.ratio} on {len(found.selection.rows)} rows"


def is_perfect(found):
    return found.ratio == 1 and len(found.selection.rows) == BUDGET


def large(path, name, table, **form):
    save(path, table, **form)
    seconds, found = timed(partial(ours, path))
    peer, _ = timed(partial(theirs, path, form.get("delimiter", ",")))
    whole, peak = command(path)
    return Row(
        f"`select`, {ROWS:,} x {DIM}, {name}",
        f"{duration(seconds)}, {outcome(found)}; as a command {duration(whole)} and {peak:.0f} MB",
        f"`loadtxt` and `lstsq`: {duration(peer)} ({seconds / peer:.1f} times)",
        "within 10 times, 500 MB",
        is_perfect(found) and seconds <= 10 * peer and peak <= 500,
    )


def growth(path):
    """Ten small runs are timed as one, so that both sizes meet the same noise."""
    tenth = path.with_name("tenth.csv")
    save(tenth, draw(ROWS))
    save(path, draw(10 * ROWS))
    small = seconds = math.inf
    for _ in range(3):
        small = min(small, timed(lambda: [ours(tenth) for _ in range(10)], 1)[0] / 10)
        once, found = timed(partial(ours, path), 1)
        seconds = min(seconds, once)
    return Row(
        f"`select`, {10 * ROWS:,} x {DIM}, six decimals",
        f"{duration(seconds)}, {outcome(found)}",
        f"a tenth of the rows: {duration(small)} ({seconds / small:.1f} times)",
        "within 12 times",
        is_perfect(found) and seconds <= 12 * small,
    )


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
    work = "`select`, diabetes, 442 x 10"
    if find_spec("sklearn") is None:
        return Row(work, "", "scikit-learn is absent", "1 s", None)
    from sklearn.datasets import load_diabetes

    features, labels = load_diabetes(return_X_y=True)
    # The features are centred, so the labels must be, or no selection would matter.
    labels = labels - labels.mean()
    save(path, np.column_stack([features, labels]), "%r")
    seconds, found = timed(partial(ours, path))
    whole, _ = min(command(path) for _ in range(3))
    leverage = (np.linalg.qr(features)[0] ** 2).sum(axis=1)
    peers = [
        f"{name}: "
        + ", ".join(
            f"{sampled_ratio(features, labels, scores / scores.sum(), n):.3g} on {n} rows"
            for n in (BUDGET, 200)
        )
        for name, scores in (("uniform", np.ones(len(labels))), ("leverage scores", leverage))
    ]
    return Row(
        work,
        f"{duration(seconds)}, {outcome(found)}; as a command {duration(whole)}",
        "median ratio by " + "; by ".join(peers),
        "1 s",
        is_perfect(found) and whole <= 1,
    )


def measure():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        yield large(path, "six decimals", draw(ROWS))
        yield large(path, "a dummy set in 40 rows", draw(ROWS, dummy=True))
        yield large(path, "semicolons, decimal commas, CRLF", draw(ROWS), delimiter=";", end="\r\n")
        yield large(path, "17-digit reprs", draw(ROWS), cell="%r")
        yield large(path, "`savetxt`'s 19 digits and spaces", draw(ROWS), cell="%.18e", delimiter=" ")
        yield growth(path)
        yield diabetes(path)
