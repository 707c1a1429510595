"""The fuzzer's power: which bounds that are 1% too low it refutes, with its default options."""

import multiprocessing
import sys
import tempfile
import time
from fractions import Fraction
from typing import NamedTuple

from fuzzed_quantities import QUANTITIES, cell
from harness import Row, duration

from riskratio import fuzz
from riskratio.certificates.keys import load_key

SEEDS = range(10)
TOO_LOW = Fraction(99, 100)
REFUTING_SECONDS, PASSING_SECONDS = 60, 30
CELLS = {dim: [cell(dim, budget) for budget in range(dim, 2 * dim)] for dim in range(1, 8)}
ALL = {quantity.name: quantity for group in (QUANTITIES, *CELLS.values()) for quantity in group}
# The true bounds of the larger cells get a shorter run, or they alone would take half an hour.
SHORT_RUN = {"examples": 40, "climb": 60}


class Outcome(NamedTuple):
    refuted: bool
    holds: bool
    seconds: float


def trial(name, share, seed, options):
    """In a fresh fork, so that no run fills the caches of another. It ends with the signed certificate."""
    with tempfile.TemporaryDirectory() as folder:
        [found] = fuzz(ALL[name].lemma(share), seed=seed, out=folder, **options).statements
    return Outcome(found.status == "refuted" and bool(found.certificate), found.holds, time.process_time())


def trials(pool, tasks, start_up):
    outcomes = pool.starmap(trial, tasks, chunksize=1)
    return [outcome._replace(seconds=outcome.seconds + start_up) for outcome in outcomes]


def in_time(outcomes):
    return sum(outcome.refuted and outcome.seconds <= REFUTING_SECONDS for outcome in outcomes)


def slowest(outcomes):
    return duration(max(outcome.seconds for outcome in outcomes))


def cells_row(dim, run):
    by_cell = [run([(each.name, TOO_LOW, seed, {}) for seed in SEEDS]) for each in CELLS[dim]]
    true = run([(each.name, 1, 0, {} if dim <= 4 else SHORT_RUN) for each in CELLS[dim]])
    fewest, passed = min(map(in_time, by_cell)), sum(outcome.holds for outcome in true)
    quick = dim > 4 or all(outcome.seconds < PASSING_SECONDS for outcome in true)
    everything = [outcome for outcomes in by_cell for outcome in outcomes]
    return Row(
        f"1 + Gamma less 1%, each cell with d = {dim}",
        f"{fewest} of 10 seeds in the worst cell; at most {slowest(everything)} of CPU",
        f"{passed} of {dim} true bounds pass{'' if dim <= 4 else ' a short run'}, in at most {slowest(true)}",
        f"9 of 10 in {REFUTING_SECONDS} s; true ones pass" + f" in {PASSING_SECONDS} s" * (dim <= 4),
        fewest >= 9 and passed == dim and quick,
    )


def quantity_row(quantity, run):
    """With the row, whether the false bound passes when nothing is climbed."""
    name = quantity.name
    true, unclimbed, *false = run(
        [(name, 1, 0, {}), (name, TOO_LOW, 0, {"climb": 0}), *((name, TOO_LOW, seed, {}) for seed in SEEDS)]
    )
    quick = quantity.dim > 4 or true.seconds < PASSING_SECONDS
    alone = "is refuted" if unclimbed.refuted else "passes" if unclimbed.holds else "gets too few examples"
    row = Row(
        f"{name}, 1% below {quantity.supremum} ({quantity.source})",
        f"{in_time(false)} of 10 seeds; at most {slowest(false)} of CPU",
        f"with no climb it {alone}; "
        f"the true bound {'passes' if true.holds else 'FAILS'} in {duration(true.seconds)}",
        f"9 of 10 in {REFUTING_SECONDS} s; the true one passes"
        + f" in {PASSING_SECONDS} s" * (quantity.dim <= 4),
        in_time(false) >= 9 and true.holds and quick,
    )
    return row, unclimbed.holds


def measure():
    load_key(notify=lambda _: None)
    # Each run is charged for the imports, and for Hypothesis's first look at the modules.
    trial("(1,1)", 1, 0, {"examples": 20, "climb": 0})
    start_up = time.process_time()
    sys.stdout.flush()
    with multiprocessing.get_context("fork").Pool(maxtasksperchild=1) as pool:

        def run(tasks):
            return trials(pool, tasks, start_up)

        yield from (cells_row(dim, run) for dim in CELLS)
        survivors = 0
        for quantity in QUANTITIES:
            row, survives = quantity_row(quantity, run)
            survivors += survives
            yield row
    yield Row(
        "Those ten false bounds with `climb=0`",
        f"{survivors} pass",
        "",
        "at least 7",
        survivors >= 7,
    )
