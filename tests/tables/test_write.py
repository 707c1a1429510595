import csv
import re

import pytest

from examples import dataset, read_table, vector
from riskratio.regression.learner import Weighting, output
from riskratio.tables.columns import NamedDataset, with_default_names
from riskratio.tables.write import write_selection


def test_the_format(tmp_path):
    table = with_default_names(dataset([(1, "-0.25"), (7, 7), ("-1/3", 2**53 + 1)]))
    write_selection(tmp_path / "out.csv", table, Weighting((0, 1, 2), vector("1/3", 0, "2/3")))
    assert (tmp_path / "out.csv").read_text().splitlines() == [
        "row,x1,y,weight,weight_decimal",
        "0,1,-0.25,'1/3,0.33333333333333333",
        "2,'-1/3,'9007199254740993,'2/3,0.66666666666666667",
    ]


@pytest.mark.parametrize(
    "names",
    [("=1+1", "+a", "@b"), ("\t=x", "a;=1", 'a,"-1'), ("weight", "weight", "row"), ("1", "'", "größe\n=2")],
)
def test_no_formula_and_an_exact_way_back(tmp_path, names):
    rows = [("-30 + sqrt(5)/3", "1e-2200", "1.234"), ("-1.000000000000000056e-01", "1e400", 0), (1, "1/2", 5)]
    data, selection = dataset(rows), Weighting((0, 1, 2), vector("sqrt(5) - 2", "1/7^6000", "0.125"))
    path = tmp_path / "out.csv"
    write_selection(path, NamedDataset(data, names[:2], names[2]), selection)
    for delimiter in ",;\t":
        header, *lines = csv.reader(path.read_text("utf-8-sig").splitlines(), delimiter=delimiter)
        assert not any(cell.lstrip(' "')[:1] in tuple("=+-@") for cell in header)
        assert all(re.fullmatch(r"[0-9'].*|-[0-9.]+(e[-+][0-9]+)?", cell) for line in lines for cell in line)
    back = read_table(path).data
    assert (back.features, back.labels, tuple(back.masses)) == (data.features, data.labels, selection.weights)


def test_the_saved_rows_fit_to_the_output(tmp_path):
    data = dataset([(1, 0), (2, 1), (3, 5)])
    selection = Weighting((0, 2), vector("1/3", "2/3"))
    write_selection(tmp_path / "out.csv", NamedDataset(data, ("-x",), "größe"), selection)
    back = read_table(tmp_path / "out.csv")
    assert (back.data.minimizer, back.feature_names, back.label_name) == (
        output(data, selection),
        ("-x",),
        "größe",
    )


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"intercept": True},
        {"label": "y", "features": "dose", "intercept": True},
        {"features": "intercept,dose"},
        {"features": "intercept,dose", "intercept": True},
    ],
)
def test_column_options_keep_the_weights_and_one_intercept(tmp_path, options):
    data = dataset([(1, 1, 0), (1, 2, 1), (1, 3, 5)])
    selection = Weighting((0, 1, 2), vector("1/7", "2/7", "4/7"))
    write_selection(tmp_path / "out.csv", NamedDataset(data, ("intercept", "dose"), "y"), selection)
    assert read_table(tmp_path / "out.csv", **options).data.minimizer == output(data, selection)


def test_algebraic_numbers_come_back(tmp_path):
    for cell in "2^(1/3)", "cos(pi/7)", "root([-1, -1, 0, 0, 0, 1], 1, 2)":
        data = dataset([(cell, "0.5")])
        write_selection(tmp_path / "out.csv", with_default_names(data), Weighting((0,), vector(1)))
        assert read_table(tmp_path / "out.csv").data.features[0] == data.features[0]


@pytest.mark.parametrize(
    "content",
    [
        "row,x,y,weight,weight_decimal,\n0,1,0,'1/3,0.33,\n5,1,3,'2/3,0.67,\n",
        "Row,X,Y,Weight,Weight Decimal\n0,1,0,1/3,0.33\n5,1,3,2/3,0.67\n",
        "weight_decimal,weight,x,y\n0.33,1/3,1,0\n0.67,2/3,1,3\n",
        "row,Weight,Sqrt[2],weight,weight_decimal\n0,1,0,1/3,0.33\n5,1,3,2/3,0.67\n",
        "row,__index_level_0__,y,weight,weight_decimal\n0,1,0,1/3,0.33\n5,1,3,2/3,0.67\n",
    ],
)
def test_a_selection_is_known_after_a_spreadsheet_and_by_any_names(read, content):
    assert read(content).data.minimizer == vector(2)
