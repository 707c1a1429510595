import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from examples import dataset, vector
from riskratio.errors import InputError
from riskratio.exact.numbers.scalars import INF
from riskratio.paper.cells import standing
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.gamma import balanced_partition, gamma, partitions, reciprocal_sum
from riskratio.regression.learner import Weighting, output, risk_ratio

rows_with_weights = st.lists(
    st.tuples(st.lists(st.integers(-2, 2), min_size=4, max_size=4), st.integers(1, 4)), min_size=1, max_size=4
)


@settings(derandomize=True, deadline=None, database=None, max_examples=40)
@given(rows_with_weights)
def test_the_output_is_that_of_the_pseudoinverse(drawn):
    rows, roots = zip(*drawn, strict=True)
    scaled = sympy.diag(*roots) * sympy.Matrix(rows)
    found = output(dataset(rows), Weighting(tuple(range(len(rows))), vector(*(a * a for a in roots))))
    assert found == vector(*(scaled[:, :3].pinv() * scaled[:, 3]))


def test_an_exact_fit_gives_one_or_infinity():
    data = dataset([(1, 0, 1), (0, 1, 1)])
    assert risk_ratio(data, Weighting((0, 1), vector(1, 1))) == 1
    assert risk_ratio(data, Weighting((0, 1), vector(1, 0))) is INF


def test_the_metric_breaks_ties():
    data = ExactDataset([vector(1, 1)], vector(3), metric=(vector(1, 0), vector(0, 2)))
    assert data.minimizer == vector(2, 1)


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Weighting((0, 1), vector(1, -1)), "weight of row 1 is -1"),
        (lambda: Weighting((0,), vector(0)), "positive weight"),
        (lambda: output(dataset([(1, 1)]), Weighting((1,), vector(1))), "no row 1"),
        (lambda: output(dataset([(1, 1)]), Weighting((0, 0), vector(1, 1))), "named twice"),
        (lambda: dataset([(1, 1)], [0]), "mass of row 0"),
        (lambda: dataset([(1, 1), (1, 2, 3)]), "row 1 has 2 features"),
        (
            lambda: ExactDataset([vector(1, 1)], vector(3), metric=(vector(1, 2), vector(2, 1))),
            "positive definite",
        ),
        (lambda: ExactDataset([vector(1, 1)], vector(3), metric=(vector(2, 1), vector(0, 2))), "symmetric"),
    ],
)
def test_bad_input(build, cause):
    with pytest.raises(InputError, match=cause):
        build()


def test_the_closed_form_of_gamma_is_the_best_over_all_partitions():
    for d in range(1, 13):
        for k in range(d):
            assert gamma(d, k) == max((len(p) - k) / reciprocal_sum(p) for p in partitions(d))
    assert balanced_partition(7, 3) == (3, 2, 2)


def test_a_cell_is_proved_or_open():
    cells = {
        "proved": [(3, 4), (4, 5), (5, 6), (6, 7), (6, 11), (4, 6), (5, 7), (6, 8), (9, 12)],
        "conjectured": [(7, 8), (7, 9), (8, 10)],
    }
    for status, listed in cells.items():
        assert {standing(*cell).status for cell in listed} == {status}
