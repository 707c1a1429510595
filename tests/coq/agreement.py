"""The two checkers against each other, on the optima of seeded random datasets.

    python tests/coq/agreement.py --datasets 300 --seed 1

The Python checker and Coq must both accept each optimum. Coq must refuse it with its value moved by 10^-12
either way. A wrong value already fails the upper half, so the lower half is also put to Coq alone, as a
`lower-bound` that is 10^-12 too large.
"""

import argparse
import csv
import json
import random
import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from flint import fmpq

import certcheck
import riskratio
from riskratio.certificates.document import dataset_certificate
from riskratio.claims.statements import statement
from riskratio.exact.linalg import matrices
from riskratio.exact.numbers.surds import sqrt
from riskratio.regression.dataset import ExactDataset

UNATTAINED = Path(__file__).parents[1] / "data/cases/4d-unattained.csv"
SORTS = [
    "plain",
    "repeats",
    "zeros",
    "low rank",
    "exact fit",
    "masses",
    "metric",
    "roots",
    "decimals",
    "limit",
]


def vector(rng, length, reach=2):
    return tuple(fmpq(rng.randint(-reach, reach)) for _ in range(length))


def random_dataset(sort, rng):
    """A dataset of this sort, and a budget."""
    if sort == "limit":
        return unattained(rng), 5
    d = rng.randint(1, 4)
    size = rng.randint(d + 1, d + 4)
    features, labels = [vector(rng, d) for _ in range(size)], list(vector(rng, size, 3))
    masses = metric = None
    if sort == "repeats":
        features = [
            matrices.scale(fmpq(rng.choice([1, 1, -1, 2])), rng.choice(features[: d + 1])) for _ in labels
        ]
    elif sort == "zeros":
        features[0], labels[-1] = (fmpq(0),) * d, fmpq(0)
    elif sort == "low rank":
        features = [(*x, x[0] - x[-1]) for x in features]
    elif sort == "exact fit":
        labels = matrices.apply(features, vector(rng, d))
    elif sort == "masses":
        masses = [fmpq(rng.randint(1, 9), rng.randint(1, 4)) for _ in labels]
    elif sort == "roots":
        labels = [y + rng.randint(0, 1) * sqrt(fmpq(rng.choice([2, 3]))) for y in labels]
        features[0] = matrices.scale(sqrt(fmpq(2)), features[0])
    elif sort == "decimals":
        features = [matrices.scale(fmpq(1, 1000), vector(rng, d, 2000)) for _ in labels]
    if sort == "metric" or (sort == "low rank" and rng.random() < 0.5):
        width = len(features[0])
        factor = [*matrices.identity(width), *(vector(rng, width) for _ in range(2))]
        metric = matrices.product(matrices.transpose(factor), factor)
    return ExactDataset(features, labels, masses, metric), rng.randint(1, min(size - 1, 2 * d - 1))


def unattained(rng):
    """Random data seldom has an optimum that is only a limit. This changes the basis of one that has."""
    rows = [tuple(fmpq(int(x)) for x in row) for row in list(csv.reader(UNATTAINED.open()))[1:]]
    rng.shuffle(rows)
    shear = [(*vector(rng, j, 1), fmpq(1), *[fmpq(0)] * (3 - j)) for j in range(4)]
    return ExactDataset(matrices.product([row[:-1] for row in rows], shear), [row[-1] for row in rows])


def honest_case(sort, rng):
    data, budget = random_dataset(sort, rng)
    best = statement(data, "optimum", "best", budget=budget, full_rank=rng.random() < 0.25)
    raw = dataset_certificate("", data, [best])
    certcheck.check(raw)
    return json.loads(raw)["cases"][0]


def false_statements(best):
    if best["value"] == "inf":
        return [best | {"name": "below", "value": "10^12"}]
    above, below = (f"{best['value']} {sign} 1e-12" for sign in "+-")
    bound = {key: item for key, item in best.items() if key != "upper"}
    return [
        best | {"name": "above", "value": above},
        best | {"name": "below", "value": below},
        bound | {"name": "bound", "kind": "lower-bound", "value": above},
    ]


def run(datasets, seed):
    """Return the counts of what was tried, and the statements with a wrong verdict."""
    rng, cases, counts = random.Random(seed), [], Counter()
    for n in range(datasets):
        sort = SORTS[n % len(SORTS)]
        case = honest_case(sort, rng) | {"label": f"{n}: {sort}"}
        [best] = case["statements"]
        counts[{"1": "value 1", "inf": "value inf"}.get(best["value"], "value above 1")] += 1
        counts["limits"] += "anchors" in (best["upper"] or {})
        counts["full rank"] += best["full_rank"]
        cases.append(case | {"statements": [best, *false_statements(best)]})
    with TemporaryDirectory() as folder:
        path = Path(folder) / "random.json"
        path.write_text(
            json.dumps({"format": "riskratio-certificate", "version": 2, "title": "", "cases": cases})
        )
        statements = riskratio.prove(path).statements
    counts.update(each.status for each in statements)
    wrong = [each for each in statements if each.status != ("proved" if each.name == "best" else "refused")]
    # A refusal that never reached Coq would test Python against itself.
    wrong += [each for each in statements if each.status == "refused" and "Coq's checker" not in each.reason]
    return counts, wrong


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--datasets", type=int, default=300)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    counts, wrong = run(options.datasets, options.seed)
    print(dict(counts), *wrong, sep="\n")
    sys.exit(bool(wrong))
