"""The quick ways through many sets, against comparing them all."""

import random

import numpy as np
import pytest

from riskratio.geometry import supports
from riskratio.geometry.circuits import positive_circuits


@pytest.mark.parametrize(("dim", "count", "size"), [(4, 22, 9), (5, 26, 1), (2, 70, 30), (3, 30, 1)])
def test_lookups_list_the_same_circuits_as_comparisons(monkeypatch, dim, count, size):
    rng = random.Random(0)
    vectors = [tuple(rng.randint(-size, size) for _ in range(dim)) for _ in range(count)]
    monkeypatch.setattr(supports, "_BLOCK", 10**9)
    expected = positive_circuits(vectors)
    monkeypatch.setattr(supports, "_BLOCK", 2000)
    monkeypatch.setattr(supports, "_COMPARISONS_A_KEY", 1)
    assert positive_circuits(vectors) == expected
    assert len(expected) > 500


def test_copies_of_members():
    masks = np.array([[0b101], [0b010]], np.uint64)
    assert supports.unpacked(masks, [[0, 4], [1], [2, 3]]) == [(0, 2), (0, 3), (1,), (2, 4), (3, 4)]
