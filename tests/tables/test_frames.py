"""Each library's frames give their exact values."""

import array
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.compute
import pytest
import scipy.sparse

import riskratio
from riskratio import Dataset, InputError

BIG = 2**53 + 1
LONG = Decimal("0.12345678901234567890123")
TENTH = Fraction(1, 10)
COLUMNS = {
    "n": pa.array([BIG, None, 1]),
    "d": pa.array([LONG, None, Decimal(1)]),
    "f": pa.array([0.1, None, 1], pa.float32()),
    "t": pa.array([True, None, False]),
    "y": pa.array([0.5, 1, 2]),
}
TABLE = pa.table(COLUMNS)


@pytest.mark.parametrize(
    "table",
    [
        TABLE,
        TABLE.to_batches()[0],
        COLUMNS,
        pa.table({**COLUMNS, "f": COLUMNS["f"].dictionary_encode()}),
        pl.from_arrow(TABLE),
        pl.from_arrow(TABLE).cast({"n": pl.Int128}),
        pl.from_arrow(TABLE).to_dict(),
        TABLE.to_pandas(types_mapper=pd.ArrowDtype),
        TABLE.to_pandas(types_mapper={pa.int64(): pd.Int64Dtype(), pa.float32(): pd.Float32Dtype()}.get),
    ],
    ids=lambda table: type(table).__module__,
)
def test_no_value_is_rounded(table):
    data = Dataset(table, drop_missing=True)
    assert (data.feature_names, data.row_numbers) == (("n", "d", "f", "t"), (0, 2))
    assert data.features == ((BIG, Fraction(LONG), TENTH, 1), (1, 1, 1, 0))
    with pytest.raises(InputError, match="row 1, column n: the value is missing"):
        Dataset(table)


SINGLES = np.array([0.1, 1.2345678], np.float32)
EXACT = (TENTH, Fraction("1.2345678"))


@pytest.mark.parametrize("legacy", [False, "1.13"])
@pytest.mark.parametrize(
    "column",
    [
        SINGLES,
        np.ma.array(SINGLES),
        pd.Series(SINGLES),
        pd.Series(SINGLES, dtype="category"),
        pd.Series(pd.arrays.SparseArray(SINGLES)),
        pd.Index(SINGLES),
        pl.Series(SINGLES),
        pa.array(SINGLES),
        list(SINGLES),
    ],
    ids=lambda column: type(column).__name__,
)
def test_float32_is_never_widened(column, legacy):
    with np.printoptions(legacy=legacy):
        data = Dataset({"x": column}, column, masses=column)
        assert data.labels == tuple(x for (x,) in data.features) == EXACT
        assert data.masses[0] / data.masses[1] == EXACT[0] / EXACT[1]
        assert Dataset([column]).labels == EXACT[1:]
        assert riskratio.evaluate(data, [0, 1], column).weights == EXACT


@pytest.mark.parametrize("kind", [np.array, pd.DataFrame, pl.DataFrame, scipy.sparse.csr_matrix])
def test_a_metric_of_float32(kind):
    with np.printoptions(legacy="1.13"):
        data = Dataset([[1, 1, 1]], metric=kind(np.diag(SINGLES)))
    assert data.minimizer == (EXACT[1] / sum(EXACT), EXACT[0] / sum(EXACT))


def test_a_masked_array_keeps_its_type():
    table = np.ma.array([[0.1, 1], [5, 5]], mask=[[0, 0], [1, 0]], dtype=np.float32)
    assert Dataset(table, drop_missing=True).features == ((TENTH,),)


@pytest.mark.parametrize("kind", [scipy.sparse.csr_matrix, scipy.sparse.coo_array, scipy.sparse.dok_array])
def test_a_sparse_matrix(kind):
    assert Dataset(kind(np.array([[BIG, 0], [0, 3]])), [1, 2]).features == ((BIG, 0), (0, 3))
    with pytest.raises(riskratio.LimitError):
        Dataset(scipy.sparse.coo_array((10**6, 10**6)))


def test_series_are_never_paired_against_their_indexes():
    one, other = pd.Series([1, 2]), pd.Series([3, 4], index=[1, 0])
    for make in (
        lambda: Dataset({"x": one, "y": other}),
        lambda: Dataset({"w": [1, 1], "x": one}, other),
        lambda: Dataset([[1], [2]], one, masses=other),
        lambda: Dataset([one, other]),
    ):
        with pytest.raises(InputError, match="different indexes"):
            make()


def test_a_lazy_frame_and_a_saved_index():
    with pytest.raises(InputError, match="collect it first"):
        Dataset(pl.from_arrow(TABLE).lazy())
    frame = pd.DataFrame({"x": [1, 2], "y": [3, 4]}, index=[7, 5])
    for table in frame.reset_index(names="Unnamed: 0"), pa.Table.from_pandas(frame):
        data = Dataset(table)
        assert (data.features, data.labels) == (((1,), (2,)), (3, 4))
        assert "row labels" in data.notices[0]


@pytest.mark.parametrize(
    "column",
    [
        pd.arrays.SparseArray(np.float32([0.1, 0]), fill_value=0),
        pd.Series(pd.arrays.SparseArray(np.float32([0.1, 0]), fill_value=0.0)),
        pyarrow.compute.run_end_encode(pa.array([0.1, 0], pa.float32())),
        array.array("f", [0.1, 0]),
    ],
    ids=lambda column: type(column).__name__,
)
def test_packed_columns_of_float32_are_not_widened(column):
    assert Dataset({"x": column, "y": [1, 2]}).features == ((TENTH,), (0,))


def test_an_index_that_pyarrow_made_a_column_is_not_the_label():
    table = pa.Table.from_pandas(pd.DataFrame({"x": [1, 2], "y": [3, 5]}, pd.Index([7, 4], name="patient")))
    data = Dataset(table)
    assert (data.features, data.labels) == (((1,), (2,)), (3, 5))
    assert "column patient is taken for row labels" in data.notices[0]
    assert Dataset(table, features="patient").features == ((7,), (4,))


def test_records_are_paired_by_name():
    data = Dataset([{"x": 1, "y": 2}, {"y": 3}, {"y": 3, "x": 4}], drop_missing=True)
    assert (data.features, data.labels, data.left_out) == (((1,), (4,)), (2, 3), (1,))


def test_a_metric_whose_names_are_in_another_order():
    table, matrix = {"a": [1], "b": [1], "y": [4]}, [[1, 0], [0, 3]]
    assert Dataset(table, metric=pd.DataFrame(matrix, ["a", "b"], ["a", "b"])).minimizer == (3, 1)
    with pytest.raises(InputError, match="metric: it names the features in another order"):
        Dataset(table, metric=pd.DataFrame(matrix, ["b", "a"], ["b", "a"]))


def test_a_list_of_names_is_not_taken_for_labels():
    with pytest.raises(InputError, match="labels= takes one column, since a label is a scalar"):
        Dataset({"x": [1, 2], "u": [1, 2], "v": [1, 3]}, ["u", "v"])


def test_an_unused_column_of_pyarrow_may_hold_views_with_nulls():
    texts = pl.Series(["a", None, "b"])
    kinds = {"text": texts, "level": texts.cast(pl.Categorical), "bytes": texts.cast(pl.Binary)}
    frame = pl.DataFrame(
        {**kinds, "list": [["a"], None, []], "none": [None] * 3, "x": [1, 2, 3], "y": [2, 4, 6]}
    )
    table = pa.table(frame)
    assert Dataset(table, "y", features="x").minimizer == (2,)
    for column in "text", "level":
        data = Dataset(table, "y", features=column, categorical=column, drop_missing=True)
        assert data.minimizer == (2, 6)
