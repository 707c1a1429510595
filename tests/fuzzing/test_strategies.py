"""The public strategies draw what they promise."""

import pytest
from hypothesis import HealthCheck, Phase, find, given, settings
from hypothesis import strategies as st

import riskratio
from riskratio import strategies
from riskratio.api.data import unwrap
from riskratio.exact.linalg.matrices import rank
from riskratio.exact.linalg.rays import ray
from riskratio.generators.choices import pick
from riskratio.lemmas.definitions import Gradients, anchors, is_positive_basis

pytestmark = pytest.mark.slow

seeded = settings(
    max_examples=12, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
BASE = riskratio.Dataset([[1, 0, 3], [0, 1, 5], [-2, -1, -7]], masses=[2, 1, 1])


def example(strategy, condition):
    return find(strategy, condition, settings=settings(seeded, max_examples=1000, phases=[Phase.generate]))


def test_each_of_many_options_can_be_picked():
    picks = st.composite(lambda draw: pick(draw, range(250)))()
    assert [example(picks, lambda n, wanted=wanted: n == wanted) for wanted in (0, 100, 249)] == [0, 100, 249]


def test_the_public_names():
    assert sorted(name for name in vars(strategies) if not name.startswith("_")) == strategies.__all__


@pytest.mark.parametrize(
    "shape", [(1,), (3,), (2, 1), (1, 1, 1), (2, 2), (3, 1), (2, 1, 1), (1, 2, 2), (3, 3, 2)]
)
@seeded
@given(source=st.data())
def test_positive_bases(shape, source):
    data = unwrap(source.draw(strategies.positive_bases(shape=shape)))
    assert (data.dim, data.size) == (sum(shape), sum(shape) + len(shape))
    assert is_positive_basis(data.gradients, data.dim)


@seeded
@given(strategies.positive_bases(shape=(2, 1, 1), max_extras=3))
def test_extra_rays_let_no_fewer_span(data):
    assert 7 <= data.size <= 10
    assert len(Gradients(unwrap(data)).bases[0]) == 7


@pytest.mark.parametrize("sizes", [[2, 4], [3, 4], [4, 4]])
def test_circuits_are_glued_in_each_way(sizes):
    bases = strategies.positive_bases(shape=(3, 1)).map(unwrap)
    assert example(bases, lambda data: sorted(map(len, Gradients(data).circuits)) == sizes).size == 6


@seeded
@given(strategies.block_systems(shape=(3, 2, 1)))
def test_block_systems(data):
    assert riskratio.select(data, 7, method="blocks").branch == "block-partial"


@pytest.mark.parametrize("crosses", [2, 3, 4])
@seeded
@given(source=st.data())
def test_rectangles(crosses, source):
    gradients = Gradients(unwrap(source.draw(strategies.rectangles(crosses=crosses))))
    splits = [gradients.circuits_in(basis) for basis in gradients.bases if len(basis) == 6]
    types = [gradients.cross_types(*split) for split in splits if list(map(len, split)) == [3, 3]]
    assert len(gradients.bases[0]) == 6 and len(gradients.rows) == 6 + crosses
    assert any(
        len(found) == crosses and any(not set(a) & set(b) for a in found for b in found) for found in types
    )


def test_boundary_layers_span_orders_of_magnitude():
    def layered(data):
        energies = [p * r * r for p, r in zip(data.masses, data.residuals, strict=True)]
        return max(energies) == 100 * min(energies)

    assert example(strategies.boundary_layers(4), layered).rank == 4


@pytest.mark.parametrize(
    "condition",
    [
        lambda data: data.rank < 3,
        lambda data: not data.loss,
        lambda data: data.loss and anchors(unwrap(data)),
        lambda data: not all(map(any, data.features)),
        lambda data: len(set(data.features)) < data.size,
        lambda data: max(data.minimizer) >= 1000,
        lambda data: data.loss and riskratio.optimum(data, 4).ratio > 1,
    ],
)
def test_datasets_are_of_every_sort(condition):
    assert isinstance(example(strategies.datasets(3), condition), riskratio.Dataset)


@pytest.mark.parametrize("kind", ["repeated", "parallel", "fitted", "featureless"])
@seeded
@given(source=st.data())
def test_extensions_add_their_kind_and_keep_the_fit(kind, source):
    flags = {name: name == kind for name in ("repeated", "parallel", "fitted", "featureless")}
    data = source.draw(strategies.extensions(st.just(BASE), **flags))
    inner, added = unwrap(data), data.size - BASE.size
    assert 1 <= added <= 3 and data.minimizer == BASE.minimizer
    assert {ray(g) for g in inner.gradients if any(g)} == set(map(ray, unwrap(BASE).gradients))
    assert len(anchors(inner)) == added * (kind == "fitted")
    assert sum(not any(x) for x in data.features) == added * (kind == "featureless")
    if kind in ("repeated", "parallel"):
        assert (set(data.features) == set(BASE.features)) == (kind == "repeated")


@seeded
@given(strategies.disguises(st.just(BASE)))
def test_disguises_keep_the_full_rank_optimum(data):
    assert rank(unwrap(data).features) == 2 and data.size == BASE.size
    assert (
        riskratio.optimum(data, 2, full_rank=True).ratio
        == riskratio.optimum(BASE, 2, full_rank=True).ratio
        > 1
    )


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: strategies.datasets(0), "dim"),
        (lambda: strategies.datasets("3"), "dim"),
        (lambda: strategies.boundary_layers(9), "limit of 8"),
        (lambda: strategies.positive_bases(4, shape=(2, 1)), "sum to 3"),
        (lambda: strategies.positive_bases(shape=()), "at least one part"),
        (lambda: strategies.positive_bases(max_extras=9), "limit of 8"),
        (lambda: strategies.block_systems(shape=(2, 0)), "each part of shape"),
        (lambda: strategies.rectangles(crosses=5), "2, 3 or 4"),
        (lambda: strategies.disguises(BASE), "a strategy"),
        (
            lambda: strategies.extensions(
                st.just(BASE), repeated=False, parallel=False, fitted=False, featureless=False
            ),
            "at least one kind",
        ),
    ],
)
def test_bad_arguments_are_named(build, message):
    with pytest.raises(riskratio.InputError, match=message):
        build()
