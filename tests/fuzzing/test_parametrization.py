"""Taking a dataset apart and changing it, and the known extremes."""

from random import Random

import pytest
from hypothesis import HealthCheck, assume, given, settings

from riskratio.api.data import unwrap
from riskratio.generators.extremes import extremes
from riskratio.generators.moves import jumped
from riskratio.generators.parametrization import parametrize
from riskratio.optima.optimum import optimum
from riskratio.regression.gamma import gamma
from riskratio.strategies import datasets

seeded = settings(
    max_examples=60, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)


@seeded
@given(datasets().map(unwrap))
def test_a_parametrization_gives_its_data_back(data):
    params = parametrize(data)
    assume(params)
    again = params.dataset()
    assert min(params.flows, default=1) > 0
    assert (again.minimizer, again.residuals, again.gradients) == (
        data.minimizer,
        data.residuals,
        data.gradients,
    )


@seeded
@given(datasets(3).map(unwrap))
def test_after_a_move_the_fit_is_still_a_best_fit(data):
    params = parametrize(data)
    assume(params)
    other = jumped(params, Random(str(data.labels)))
    assume(other)
    assert other.dataset().residuals == other.residuals


@pytest.mark.parametrize("dim", range(1, 6))
def test_the_extremes_reach_gamma_at_each_budget(dim):
    for k in range(dim):
        assert max(optimum(data, dim + k).ratio for data in extremes(dim)[:dim]) == 1 + gamma(dim, k)


def test_the_coupled_extremes_are_near_their_limits():
    hub, cross = (float(optimum(data, 4).ratio) for data in extremes(3)[3:])
    assert 1.499 < hub < 1.5 and cross > 1


def test_the_best_finds_of_the_search_are_among_the_extremes():
    assert 2.3 < float(optimum(extremes(6)[-2], 7).ratio) < 2.5
