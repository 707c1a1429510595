import random

import pytest

from examples import vector
from riskratio.exact.linalg.matrices import scale
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.learner import Weighting, output


@pytest.mark.parametrize("metric", [None, (vector(2, 1, 0), vector(1, 3, 1), vector(0, 1, 5))])
def test_few_rows_give_the_output_of_the_normal_equations(metric):
    """Seven copies of each row are too many for the short way, and must have the same output."""
    draw = random.Random(0)
    for _ in range(150):
        size = draw.randint(1, 6)
        features = [vector(*draw.choices([-1, 0, 0, 0, 1, 2], k=3)) for _ in range(size)]
        labels = vector(*draw.choices([-2, 0, 1, "1/3", "sqrt(2)"], k=size))
        weights = scale(*vector("1/7"), vector(1, *draw.choices(range(4), k=size - 1)))
        data = ExactDataset(features * 7, labels * 7, metric=metric)
        few, many = Weighting(tuple(range(size)), weights), Weighting(tuple(range(7 * size)), weights * 7)
        assert output(data, few) == output(data, many)
