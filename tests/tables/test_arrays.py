from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy

from examples import vector
from riskratio import Dataset
from riskratio.errors import InputError
from riskratio.tables.arrays import from_arrays


@pytest.mark.parametrize(
    ("column", "exact"),
    [
        ([0.1, 2**70, "1/3", Fraction(2, 7), Decimal("1E-3")], ["1/10", 2**70, "1/3", "2/7", "1/1000"]),
        ([2**53 + 1, 0.5, True, np.int8(-3), np.float32(0.1)], [2**53 + 1, "1/2", 1, -3, "1/10"]),
        ([sympy.sqrt(5) / 3, sympy.Rational(1, 3), sympy.Integer(2)], ["sqrt(5)/3", "1/3", 2]),
        (sympy.Matrix([1, sympy.sqrt(2)]), [1, "sqrt(2)"]),
        (np.array([0.1, 1e22, -5e-324, -0.0]), ["1/10", 10**22, "-5e-324", 0]),
        (np.array([0.1, 3], np.float32), ["1/10", 3]),
        (np.array([-(2**63), 2**63 - 1]), [-(2**63), 2**63 - 1]),
        (np.array([-128, 5], np.int8), [-128, 5]),
        (np.array([2**64 - 1], np.uint64), [2**64 - 1]),
        (np.array([True, False]), [1, 0]),
        (np.array(["1.234", "sqrt(2)"]), ["1.234", "sqrt(2)"]),
        (pd.Series([2**53 + 1, 2], dtype="Int64"), [2**53 + 1, 2]),
        (pd.Series([0.1, 2], dtype="Float32"), ["1/10", 2]),
        (range(2), [0, 1]),
    ],
)
def test_each_sort_of_number_is_exact(column, exact):
    data = from_arrays(column, column).data
    assert tuple(data.labels) == tuple(x for (x,) in data.features) == vector(*exact)


def test_a_double_means_its_repr():
    doubles = np.random.default_rng(0).integers(2**64, size=3000, dtype=np.uint64).view(float)
    doubles = doubles[np.isfinite(doubles)]
    exact = [Fraction(repr(x)) for x in doubles.tolist()]
    assert tuple(from_arrays(doubles, doubles).data.labels) == vector(*exact)


def test_columns_keep_their_names_and_their_types():
    frame = pd.DataFrame({"id": ["a", "b"], "y": [2**53 + 1, 0], "x": [0.5, 1], "n": [1, 3]})
    for table in frame, frame.to_dict("list"), frame.to_records(index=False):
        found = from_arrays(table, "y", "n", features=["x"], intercept=True)
        assert (found.feature_names, found.label_name) == (("intercept", "x"), "y")
        assert found.data.features == [vector(1, "1/2"), vector(1, 1)]
        assert (tuple(found.data.labels), tuple(found.data.masses)) == (vector(2**53 + 1, 0), vector(1, 3))
    assert from_arrays(frame[["x"]], frame["n"]).label_name == "n"


def test_nameless_columns_count_from_0():
    found = from_arrays([(5, 6, 7)], 1)
    assert (found.data.features, found.data.labels, found.label_name) == ([vector(5, 7)], [6], "y")
    assert from_arrays([(5, 6, 7)]).data.labels == [7]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([np.array([[1, 2], [np.nan, 3]])], "row 1, column 0: nan is not a finite number"),
        ([[[1], [2]], [1, -np.inf]], "row 1 of the labels: -inf is not a finite"),
        ([[[1], [2]], [1, 2], [1, -1]], "row 1 of the masses: the mass is -1"),
        ([[[1, Decimal("NaN")]]], "row 0, column 1: NaN"),
        ([[[1, None]]], "row 0, column 1: the value is missing"),
        ([np.ma.array([[1, 2]], mask=[[0, 1]])], "row 0, column 1: the value is missing"),
        ([pd.DataFrame({"x": [1, pd.NA], "y": [1, 2]})], "row 1, column x: the value is missing"),
        ([pd.DataFrame({"x": pd.to_datetime(["2024-01-05"]), "y": [1]})], "column x: .* date"),
        ([[["2024-01-05", 1]]], "looks like a date"),
        ([[["1,234", 1]]], "ambiguous"),
        ([[[1j, 1]]], "is not a number"),
        ([[[sympy.pi, 1]]], "row 0, column 0: .*not a real algebraic number"),
        ([[[[1], 1]]], "is not a number"),
        ([[[1, 2], [3]]], "row 1 of the table has length 1"),
        ([{"x": [1, 2], "y": [1]}], "column y has 1 rows"),
        ([[[1], [2]], [1]], "2 rows but 1 labels"),
        ([[[1, 2]], 2], "there is no column '2'; the columns are 0, 1$"),
        ([[[1]], [[1, 2]]], "one column"),
        ([pd.DataFrame({"x": [1, 2]}), pd.Series([1, 2], index=[1, 0])], "different indexes"),
        ([np.zeros((2, 2, 2))], "shape"),
        ([[]], "empty"),
        (["data.csv"], "must be a list or an array"),
    ],
)
def test_a_fault_gets_its_place_and_cause(arguments, message):
    with pytest.raises(InputError, match=message):
        from_arrays(*arguments)


def test_cells_may_depend_on_one_symbol():
    t, s = sympy.symbols("t s")
    assert str(Dataset([[1, t], [1, 0]], masses=[t, 1], interval=(0, sympy.oo)).minimizer[0]).count("t") == 2
    for make, message in (
        (lambda: Dataset([[s, t]]), "row 0, column 1: .* one parameter at most"),
        (lambda: Dataset([[1, 2]], interval=(0, 1)), "this data has none"),
        (lambda: Dataset([[1, t]], interval=(1, 0)), "is empty"),
        (lambda: Dataset([[1, t]], interval=(0, s)), "a pair of numbers"),
    ):
        with pytest.raises(InputError, match=message):
            make()
