"""Forgeries at scale:  python tests/checker/campaign.py --mutants 20000 --seed 1

In each family, riskratio certifies something small and random, and a forger changes the certificate. Each
mutant that the checker accepts goes to that family's oracle, which reads no proof. The run fails if one of
them is false, or if fewer than a tenth of a family reach the oracle.
"""

import argparse
import json
import random
import sys
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

if __name__ == "__main__":
    sys.path[0] = str(Path(__file__).resolve().parents[1])

import certcheck
from checker import by_points, forging, forging_optima, honest, oracle
from checker.samples import encode


class Family(NamedTuple):
    """`honest` may give None, for another try. `mutant` gives a case, and the parts of it that changed."""

    honest: Callable
    mutant: Callable
    is_true: Callable
    mutants_of_each: int = 40


def changed_by(changes):
    return partial(forging.forged, changes)


FAMILIES = {
    "optimum": Family(forging_optima.honest_case, forging_optima.mutant_of, forging_optima.is_true, 200),
    "other kinds": Family(honest.of_a_kind, changed_by(forging.OF_KINDS), oracle.is_true, 10),
    "fields": Family(honest.in_a_field, changed_by(forging.OF_FIELDS), by_points.is_true_in_its_field),
    "pieces": Family(honest.on_an_interval, changed_by(forging.OF_PIECES), by_points.is_true_on_its_interval),
    "quotients": Family(
        honest.in_symbols, changed_by(forging.OF_QUOTIENTS), by_points.is_true_for_its_symbols
    ),
}


def mutants(name, seed):
    """Without end: the number of its honest case, a mutant, what changed, and its records if accepted."""
    family, rng, number = FAMILIES[name], random.Random(f"{name} {seed}"), 0
    while True:
        if (original := family.honest(rng)) is None:
            continue
        number += 1
        for _ in range(family.mutants_of_each):
            case, changed = family.mutant(json.dumps(original), rng)
            try:
                yield number, case, changed, certcheck.check(encode(case, 2))
            except certcheck.Refused:
                yield number, case, changed, None


def traits(case):
    """What an accepted mutant puts to the test."""
    parts = case.get("pieces", [case])
    statements = [s for part in parts for s in part["statements"]]
    yield from {f"the kind {s['kind']}" for s in statements}
    yield from (f"a key {key}" for key in ("field", "zero", "nonzero") if any(key in part for part in parts))
    if len(parts) > 1:
        yield "several pieces"
    if any(s["lower"]["refutations"] for s in statements if "lower" in s):
        yield "a refutation"


def is_confirmed(name, case):
    """A mutant that its oracle cannot even compute with counts as false."""
    try:
        return FAMILIES[name].is_true(case)
    except (ArithmeticError, LookupError, TypeError, ValueError):
        return False


def run(name, count, seed, stop_at_first=False):
    """The counts, and the false mutants that were accepted."""
    counts, false = Counter(), []
    for number, case, changed, accepted in mutants(name, seed):
        counts["honest certificates"] = number
        counts.update(["mutants", "accepted" if accepted else "refused"])
        if accepted:
            counts.update(f"accepted with changed {part}" for part in changed)
            counts.update(f"accepted with {trait}" for trait in traits(case))
            if not is_confirmed(name, case):
                false.append(case)
        if counts["mutants"] == count or (stop_at_first and false):
            return counts, false


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mutants", type=int, default=2000, help="in each family")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--family", choices=FAMILIES, action="append", help="by default, all")
    options, failed = parser.parse_args(), False
    for name in options.family or FAMILIES:
        counts, false = run(name, options.mutants, options.seed)
        print(name, *(f"{count:>10,} {what}" for what, count in sorted(counts.items())), sep="\n")
        print(f"{len(false):>10,} accepted and false", *map(json.dumps, false[:3]), sep="\n", flush=True)
        failed |= bool(false) or 10 * counts["accepted"] < counts["mutants"]
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
