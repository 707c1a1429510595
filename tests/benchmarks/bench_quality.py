"""The ratios of `select` beside those of the first release, on the hard tables."""

import json
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import table_kinds as kinds
from harness import ROOT, Row, first_release, running

# The first release never ends on some of these.
PATIENCE = 90


def ratio(tree, path, budget):
    """None if the command has not ended in time."""
    command = [sys.executable, "-m", "riskratio", "select", path, "-n", str(budget), "--json"]
    try:
        done = subprocess.run(command, env=running(tree), capture_output=True, check=True, timeout=PATIENCE)
    except subprocess.TimeoutExpired:
        return None
    return Fraction(json.loads(done.stdout)["ratio"])


def text(value):
    return (
        f"no end in {PATIENCE} s" if value is None else "1" if value == 1 else f"1 + {float(value - 1):.2g}"
    )


def compared(name, path, rows, budget, release):
    ours, goal = ratio(ROOT, path, budget), "no worse"
    work = f"{name}, {rows:,} rows, n = {budget}"
    if release is None:
        return Row(work, text(ours), "", goal, None)
    theirs = ratio(release, path, budget)
    met = ours is not None and (theirs is None or ours <= theirs)
    return Row(work, text(ours), f"the first release: {text(theirs)}", goal, met)


def measure():
    sys.set_int_max_str_digits(0)
    # Nothing is timed here, so two run at once.
    with tempfile.TemporaryDirectory() as folder, first_release() as release, ThreadPoolExecutor(2) as pool:
        jobs = []
        for rows in 2000, 100_000:
            for name, draw, budgets in kinds.HARD:
                path = Path(folder, f"{draw.__name__}-{rows}.csv")
                kinds.save(path, draw(rows))
                jobs += [pool.submit(compared, name, path, rows, budget, release) for budget in budgets]
        yield from (job.result() for job in jobs)
