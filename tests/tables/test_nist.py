import re
from decimal import Decimal

import pytest

from examples import read_table, vector
from riskratio.exact.numbers.text import decimal
from riskratio.regression.dataset import ExactDataset

NAMES = ["Filip", "Longley", "NoInt1", "NoInt2", "Norris", "Pontius", *(f"Wampler{k}" for k in range(1, 6))]


@pytest.mark.parametrize("name", NAMES)
def test_the_exact_fit_rounds_to_all_15_certified_digits(shared, name):
    path = shared / "nist" / f"{name}.dat"
    certified = dict(re.findall(r"^ +B(\d+) +(\S+) +\S+ *$", path.read_text(), re.MULTILINE))
    data = read_table(path, label="y", intercept="0" in certified).data
    assert data.size == int(re.search(r"(\d+) Observations", path.read_text())[1])
    if len(certified) > data.dim:
        powers = [tuple(x**k for k in range(len(certified))) for _, x in data.features]
        data = ExactDataset(powers, data.labels)
    assert vector(*(decimal(w, 15) for w in data.minimizer)) == vector(*map(Decimal, certified.values()))
