import pickle
import random

import pytest

from examples import dataset
from riskratio.regression.bulk import BulkDataset

SIZE = 1100
CELLS = {
    "short": lambda draw: f"{draw.gauss():.6f}",
    "repr": lambda draw: repr(draw.gauss()),
    "savetxt": lambda draw: f"{draw.gauss() * 10 ** draw.randint(-9, 9):.18e}",
    "far apart": lambda draw: f"{draw.randint(-9, 9)}e{draw.randint(-150, 150)}",
    "around 2^64": lambda draw: str(draw.choice([10**19 - 1, 10**19, 2**63, -(2**63), 2**64, 2**64 + 1])),
    "mixed": lambda draw: draw.choices(["0.5", "-2/3", "sqrt(2)", "0", "1e-500"], [90, 2, 1, 9, 1])[0],
}


@pytest.mark.parametrize("masses", [None, ["1", "0.25", "1e12", "0.12345678901234567", "1/3"]])
@pytest.mark.parametrize("sort", CELLS)
def test_the_gram_matrix_is_that_of_the_rows(read, sort, masses):
    draw = random.Random(0)
    rows = [[CELLS[sort](draw) for _ in range(2)] for _ in range(SIZE)]
    masses = masses and draw.choices(masses, k=SIZE)
    lines = [[*row, p] for row, p in zip(rows, masses, strict=True)] if masses else rows
    data = read("\n".join(map(",".join, lines)), mass=masses and 3).data
    plain = dataset(rows, masses)
    assert isinstance(data, BulkDataset)
    assert data.joint_moment == plain.joint_moment
    assert (list(data.features), list(data.labels), data.shares) == (
        plain.features,
        plain.labels,
        plain.shares,
    )


def test_full_limbs_in_full_chunks_do_not_overflow(read):
    big = 2**50 - 1
    data = read(f"{big},-{big},{big}\n" * 20_000, mass=3).data
    assert data.joint_moment == ((big**2, -(big**2)), (-(big**2), big**2))


def test_rows_are_made_on_demand_and_act_as_a_list(read):
    data = read("".join(f"{i},{2 * i}\n" for i in range(SIZE))).data
    assert (data.minimizer, data.varies) == ((2,), False)
    assert len(data.features._made) == 1
    assert (data.features[-1], data.labels[3:9:3]) == ((SIZE - 1,), [6, 12])
    with pytest.raises(IndexError):
        data.labels[SIZE]
    assert pickle.loads(pickle.dumps(data)).labels[5] == 10
