"""The search: how many configurations it screens, and how soon it finds the known worst cases."""

import itertools
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from fractions import Fraction

import numpy as np
from harness import Row, duration

from riskratio.api.searching import search
from riskratio.exact.convert import to_public
from riskratio.generators.realization import realized
from riskratio.hunt.configurations import draw_rays
from riskratio.hunt.evolution import POPULATION, forgo_scipy
from riskratio.hunt.landscape import Landscape
from riskratio.hunt.records import METHOD, Settings
from riskratio.hunt.tasks import run_task
from riskratio.optima.optimum import optimum
from riskratio.regression.gamma import gamma

SCREENED = [(6, 8), (6, 7)]
FEWEST_A_SECOND = 5
# A minute on two cores.
CALIBRATION_SECONDS = 120


def screening(dim, budget):
    """Whole tasks on one core, so drawing the configurations and the long ascents count too."""
    with tempfile.TemporaryDirectory() as out:
        flags = f"--dim {dim} -n {budget} --tasks 3 --workers 1 --json --out".split()
        command = [sys.executable, "-m", "riskratio", "search", *flags, out]
        found = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    rate = found["configurations"] / found["seconds"]
    work = f"Configurations a second at ({dim},{budget})"
    return Row(work, f"{rate:.3g}", "", f"at least {FEWEST_A_SECOND}", rate >= FEWEST_A_SECOND)


def evaluation(dim, budget):
    rng = random.Random(0)
    ours = theirs = error = 0
    for _ in range(10):
        landscape = Landscape(draw_rays(dim, budget, rng), budget)
        masses, flows = (
            [[rng.randint(1, 99) for _ in each] for _ in range(POPULATION)]
            for each in (landscape.rays, landscape.circuits)
        )
        datasets = [realized(landscape.rays, *point) for point in zip(masses, flows, strict=True)]
        start = time.process_time()
        ratios = landscape.ratios(np.array(masses, float), np.array(flows, float))
        middle = time.process_time()
        exact = [float(optimum(data, budget, full_rank=True).upper) for data in datasets]
        ours, theirs = ours + middle - start, theirs + time.process_time() - middle
        error = max(error, np.abs(ratios - exact).max())
    count = 10 * POPULATION
    return Row(
        f"One ratio in floats at ({dim},{budget}), cold cache",
        duration(ours / count),
        f"{duration(theirs / count)} (the exact optimum)",
        "10 times faster, within 1e-9",
        bool(10 * ours <= theirs and error < 1e-9),
    )


def calibrate(dim, budget, folder):
    """Add tasks until a certified ratio is within 1% of 1 + Gamma, or time is up. The bound is 3% below."""
    value = to_public(1 + gamma(dim, budget - dim))
    start = sum(os.times()[:4])
    for tasks in itertools.count(1):
        result = search(dim, budget, tasks=tasks, bound=value * Fraction(97, 100), out=folder, workers=1)
        seconds = sum(os.times()[:4]) - start
        close = result.exceeds and result.best >= value * Fraction(99, 100)
        if close or seconds > CALIBRATION_SECONDS:
            return seconds, result.best, value


def calibration(dim, folder):
    seconds, found, values = zip(*(calibrate(dim, n, folder) for n in range(dim, 2 * dim)), strict=True)
    ours, theirs = (", ".join(f"{float(ratio):.5g}" for ratio in ratios) for ratios in (found, values))
    return Row(
        f"Certified ratios at d = {dim}, n = {dim}..{2 * dim - 1}",
        f"{ours}; the slowest in {duration(max(seconds))} of CPU",
        f"{theirs} (1 + Gamma)",
        f"each within 1%, in {CALIBRATION_SECONDS} s of CPU",
        max(seconds) <= CALIBRATION_SECONDS,
    )


def measure():
    forgo_scipy()
    run_task(Settings(1, 1, 0, None, METHOD), 0)  # imports are not timed
    yield from (screening(dim, budget) for dim, budget in SCREENED)
    yield evaluation(6, 8)
    with tempfile.TemporaryDirectory() as folder:
        for dim in range(1, 6):
            yield calibration(dim, folder)
