import itertools
import random

import pytest
from flint import fmpq

from riskratio.errors import InputError, LimitError
from riskratio.exact.numbers.surds import sqrt
from riskratio.generators.realization import dependences
from riskratio.geometry.spanning import positively_spans
from riskratio.hunt.configurations import checked_rays, core, draw_rays
from riskratio.hunt.matroid import as_vectors

AXES = [(1, 0), (-1, 0), (0, 1), (0, -1)]


@pytest.mark.parametrize(("dim", "budget"), [(1, 1), (2, 3), (3, 4), (4, 5), (4, 6)])
def test_drawn_rays_span_though_no_budget_of_them_does(dim, budget):
    rng = random.Random(0)
    for _ in range(4):
        rays = draw_rays(dim, budget, rng)
        vectors = as_vectors(rays)
        assert positively_spans(vectors, dim)
        assert not any(positively_spans(subset, dim) for subset in itertools.combinations(vectors, budget))
        assert checked_rays(vectors, dim, budget) == rays


def test_dependences_are_the_least_integer_weights():
    assert dependences(((1, 0), (0, 1), (-2, -3), (-1, 0))) == [(2, 3, 1, 0), (1, 0, 0, 1)]


def test_given_rays_are_scaled_to_integers():
    vectors = as_vectors([(fmpq(1, 2), fmpq(1, 3)), (-6, -4), (0, sqrt(fmpq(2))), (0, -5)])
    assert checked_rays(vectors, 2, 3) == ((3, 2), (-3, -2), (0, 1), (0, -1))


@pytest.mark.parametrize(
    ("rays", "error", "message"),
    [
        ([], InputError, "do not positively span"),
        (AXES[:3], InputError, "do not positively span"),
        (AXES[:2], InputError, "do not positively span"),
        ([*AXES, (-1, -1)], InputError, "the 3 rays 0, 2, 4 positively span"),
        ([*AXES, (0, 0)], InputError, "ray 4 is zero"),
        ([*AXES, (1, 0, 0)], InputError, "ray 4 has 3 entries"),
        ([*AXES, (1, sqrt(fmpq(2)))], InputError, "ray 4 is no multiple of a rational"),
        ([*AXES, (1, 10**7)], LimitError, "ray 4, scaled to integers"),
        (AXES * 5, LimitError, "20 rays"),
    ],
)
def test_rays_with_nothing_to_search_are_refused(rays, error, message):
    with pytest.raises(error, match=message):
        checked_rays(as_vectors(rays), 2, 3)


def test_the_core_has_no_spare_ray():
    assert core(((1, 0), (2, 1), (0, 1), (-1, 0), (-1, -1))) == ((1, 0), (0, 1), (-1, -1))
