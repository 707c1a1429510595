"""Small datasets for the tests, with their optima found by brute force."""

import csv
from pathlib import Path

from riskratio.exact.convert import to_scalar
from riskratio.regression.dataset import ExactDataset
from riskratio.tables import read

ROOT = Path(__file__).resolve().parents[1]
CASES = ROOT / "tests" / "data" / "cases"
EXPECTED = list(csv.DictReader((CASES / "expected.tsv").read_text().splitlines(), delimiter="\t"))


def vector(*entries):
    return tuple(map(to_scalar, entries))


def dataset(rows, masses=None):
    """Each row is its features and then its label."""
    rows = [vector(*row) for row in rows]
    return ExactDataset([row[:-1] for row in rows], [row[-1] for row in rows], masses and vector(*masses))


def case(name):
    return dataset(line.split(",") for line in (CASES / name).read_text().splitlines()[1:])


def read_table(source, **options):
    return read.read_table(source, read.TableOptions(**options))
