"""The climb finds what draws miss, and never leaves the strategy or the hypothesis."""

from fractions import Fraction

import pytest
from hypothesis import assume
from hypothesis import strategies as st

from riskratio import Dataset, fuzz, lemma, optimum
from riskratio.api.data import unwrap
from riskratio.lemmas.definitions import Gradients, anchors, is_positive_basis, modulo
from riskratio.strategies import (
    block_systems,
    boundary_layers,
    datasets,
    disguises,
    extensions,
    positive_bases,
    rectangles,
)

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def fuzzed(function, *strategies, **options):
    [found] = fuzz(lemma(*strategies)(function), **{"examples": 40, **options}).statements
    return found


def energies(data):
    return [p * r * r / data.loss for p, r in zip(data.masses, data.residuals, strict=True)]


def lopsided(data):
    """In dimension 1, one row costs min(s, 1 - s)/max(s, 1 - s) for the energy s on one side: 3/7 at most."""
    assume(data.rank == 1 and data.loss and max(energies(data)) >= Fraction(7, 10))
    return optimum(data, 1).ratio - 1, Fraction(3, 7) * Fraction(99, 100)


def test_a_bound_at_the_edge_of_the_hypothesis_falls_only_to_the_climb():
    drawn = fuzzed(lopsided, datasets(1), climb=0)
    assert drawn.holds and drawn.nearness().endswith("%, no climb")
    climbed = fuzzed(lopsided, datasets(1), climb=1000)
    assert climbed.status == "refuted" and max(energies(climbed.data)) >= Fraction(7, 10)
    assert optimum(climbed.data, 1).ratio > 1 + Fraction(3, 7) * Fraction(99, 100)
    assert climbed.data.size == 2 and max(p.denominator for p in climbed.data.masses) <= 100
    assert climbed.certificate.is_file()


def test_a_seed_repeats_the_climb():
    def short(data):
        return lopsided(data)[0], 1

    first, again, other = (fuzzed(short, datasets(1), examples=20, seed=seed) for seed in (1, 1, 2))
    assert first == again != other and first.climbed


def test_numbers_are_climbed_and_shrunk_too():
    def peak(a, b):
        return 1000 - abs(a - 31_415) - abs(b + 2718), 990

    found = fuzzed(peak, st.integers(1, 10**5), st.integers(-(10**4), 10**4), climb=3000)
    a, b = map(int, found.arguments.values())
    assert peak(a, b)[0] == 991


@pytest.mark.parametrize(
    ("dim", "quantity", "bound"),
    [
        (5, lambda data: optimum(data, 6).ratio, "21/10"),
        (6, lambda data: optimum(data, 7).ratio, "9/4"),
        (3, lambda data: optimum(data, 3).ratio + 4 * optimum(data, 4).ratio - 5, "39/10"),
    ],
)
def test_the_known_extremes_need_no_climb(dim, quantity, bound):
    def too_low(data):
        assume(data.rank == dim and data.loss)
        return quantity(data) <= Fraction(bound)

    assert fuzzed(too_low, datasets(dim), climb=0).status == "refuted"


def is_basis(data, size):
    return data.size == size and is_positive_basis(data.gradients, data.dim)


def has_two_extras_at_most(data):
    return not anchors(data) and len(Gradients(data).bases[0]) == 5 >= data.size - 2


def is_two_planes(data):
    gradients = Gradients(data)
    images = [modulo(data.features, gradients[rows]) for rows in gradients.circuits_of_size(3)]
    return any(all(any(x) != any(y) for x, y in zip(a, b, strict=True)) for a in images for b in images)


def is_rectangle(data):
    return data.size == 8 and len(Gradients(data).bases[0]) == 6


def is_layered(data):
    energy = [p * r * r for p, r in zip(data.shares, data.residuals, strict=True)]
    return max(energy) <= 100 * min(energy)


@pytest.mark.parametrize(
    ("strategy", "inside"),
    [
        (positive_bases(shape=(2, 1)), lambda data: is_basis(data, 5)),
        (positive_bases(shape=(2, 1), max_extras=2), has_two_extras_at_most),
        (block_systems(shape=(2, 2)), is_two_planes),
        (rectangles(crosses=2), is_rectangle),
        (boundary_layers(2), is_layered),
        (datasets(2).filter(lambda data: data.size <= 4), lambda data: data.size <= 4),
        (datasets(2).map(lambda data: Dataset(data.features, data.labels)), lambda data: not data.masses),
        (disguises(positive_bases(shape=(1, 1))), lambda data: is_basis(data, 4)),
        (extensions(positive_bases(1)), lambda data: 3 <= data.size <= 5),
        (st.integers(1, 2).flatmap(datasets), lambda data: data.dim <= 2),
    ],
)
def test_the_climb_stays_inside_the_strategy(strategy, inside):
    def tempted(data):
        assert inside(unwrap(data))
        return data.size + max(data.masses) + (max(energies(data)) if data.loss else 0), 100

    found = fuzzed(tempted, strategy, examples=12, climb=120)
    assert found.holds and found.climbed >= 30, found.reason


def test_a_hypothesis_of_equal_masses_is_climbed_through_the_residuals():
    def equal(data):
        assume(len(set(data.masses)) == 1)
        return lopsided(data)[0], Fraction(3, 7) * Fraction(99, 100)

    assert fuzzed(equal, positive_bases(1), climb=1000).status == "refuted"


def test_a_climb_that_still_gains_says_so():
    found = fuzzed(lambda n: (min(n, 5), 10), st.integers(), climb=100)
    assert found.nearness() == "5 <= 10, short by 50%, no longer gaining" and not found.advice
    rising = iter(range(10**6))
    found = fuzzed(lambda n: (next(rising), 1000), st.integers(), climb=100)
    assert found.gaining and found.nearness().endswith("still gaining") and "climb=" in found.advice
