"""Missing values, masses of 0 and categories, in files and in frames alike."""

import io
import json

import pandas as pd
import pytest

import riskratio
from program import refusal, run
from riskratio import Dataset, InputError, LimitError
from riskratio.regression.bulk import BulkDataset

TEXT = (
    "x,group,note,m,y\n1,low,,1,2\n,high,a,1,5\n2,high,b,2,NA\n3,top,,0,5\n4,high,,1,1\n5,,,1,1\n6,low,,3,7\n"
)
OPTIONS = {"features": "group,x", "categorical": "group", "drop_missing": True}
FLAGS = "--features", "group,x", "--categorical", "group", "--mass", "m", "--drop-missing"


@pytest.fixture
def path(tmp_path):
    (tmp_path / "data.csv").write_text(TEXT)
    return tmp_path / "data.csv"


def test_files_and_frames_agree(path):
    for intercept, names, features in [
        (False, ("group=high", "group=low", "x"), ((0, 1, 1), (1, 0, 4), (0, 1, 6))),
        (True, ("intercept", "group=low", "x"), ((1, 1, 1), (1, 0, 4), (1, 1, 6))),
    ]:
        for data in (
            riskratio.read_table(path, mass="m", intercept=intercept, **OPTIONS),
            Dataset(pd.read_csv(path), masses="m", intercept=intercept, **OPTIONS),
        ):
            assert (data.feature_names, data.features, data.labels) == (names, features, (2, 1, 7))
            assert (data.row_numbers, data.left_out) == ((0, 4, 6), (1, 2, 3, 5))
            assert "dropped 3 rows of 7 for a missing value: rows 1, 2, 5" in data.notices
            assert "dropped 1 row of 7 for a mass of 0: row 3" in data.notices


def test_messages_name_flags_in_the_command_and_keywords_in_the_library(path):
    assert "give --categorical group" in refusal("inspect", path)
    assert "give --drop-missing" in refusal("inspect", path, "--features", "x")
    frame = pd.read_csv(path)
    for make in riskratio.read_table, lambda _, **options: Dataset(frame, **options):
        with pytest.raises(InputError, match="give categorical='group'") as refused:
            make(path, features="group")
        assert "--" not in str(refused.value).replace(str(path), "")
        with pytest.raises(InputError, match="give drop_missing=True"):
            make(path, features="x")


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("g,y\n10,1\n2,2\n2.0,3\n", ("g=2", "g=10")),
        ("g,y\nnone,1\n-,2\n+,3\n", ("g=+", "g=-", "g=none")),
        ("g,y\n18-24,1\n 25-34 ,2\n25-34,2\n", ("g=18-24", "g=25-34")),
        ('g,y\n"1,000",1\n1,2\n', ("g=1", "g=1,000")),
    ],
)
def test_levels_are_sorted(read, content, names):
    assert read(content, categorical="g").feature_names == names


def test_a_last_column_of_categories_is_not_the_label(read):
    table = read("1,2,a\n3,4,b\n", categorical=3)
    assert (table.feature_names, list(table.data.labels)) == (("x1", "x3=a", "x3=b"), [2, 4])


@pytest.mark.parametrize("first", [",5", "5,", "NA,NA", "low,NA", "low,", "?,1"])
@pytest.mark.parametrize("top", ["", "x,y\n"])
def test_a_first_row_with_a_missing_value_keeps_its_number(read, top, first):
    table = read(f"{top}{first}\nlow,2\n5,3\nlow,4\n", categorical=1, drop_missing=True)
    assert (table.left_out, list(table.data.labels)) == ((0,), [2, 3, 4])


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("x,y\n1,inf\n", {}, "'inf' is not a finite number"),
        ("x,y\n1,2\nabc,\n", {}, "line 3, column x: 'abc'"),
        ("x,y\n1,\n", {}, "every row has a missing value"),
        ("x,m,y\n1,0/3,1\n", {"mass": "m"}, "every row has a mass of 0"),
        ("x,g,y\n1,a,1\n", {"categorical": "g", "features": "x"}, "not among the features"),
    ],
)
def test_what_dropping_does_not_mend(read, content, options, message):
    with pytest.raises(InputError, match=message):
        read(content, drop_missing=True, **options)


def test_too_many_levels(read):
    with pytest.raises(LimitError, match="2,000 levels"):
        read("g,y\n" + "".join(f"k{i},1\n" for i in range(2000)), categorical="g")


def test_categories_and_truth_values_are_summed_in_bulk(read):
    content = "g,t,y\n" + "a,True,1\nb,FALSE,\nb,false,2\n" * 9000
    options = {"categorical": "g", "intercept": True, "drop_missing": True}
    frame = pd.read_csv(io.StringIO(content)).astype({"t": object})
    for table in read(content, **options), Dataset(frame, **options)._table:
        assert isinstance(table.data, BulkDataset) and not table.data.cells.others
        assert (table.data.loss, table.number_of(17_999), table.position_of(26_999)) == (0, 26_999, 17_999)


def test_a_number_points_to_the_same_row_everywhere(path, tmp_path):
    out, certificate = tmp_path / "out.csv", tmp_path / "c.json"
    selected = run("select", path, "-n", 3, *FLAGS, "--json", "--out", out, "--certificate", certificate)
    assert selected.json["rows"] == [0, 4, 6]
    assert [line.split(",")[0] for line in out.read_text().splitlines()] == ["row", "0", "4", "6"]
    assert json.loads(certificate.read_text())["cases"][0]["data"]["row_numbers"] == [0, 4, 6]
    assert run("audit", certificate).code == 0

    fit = run("inspect", path, *FLAGS, "--json").json["minimizer"]
    assert run("inspect", out, *FLAGS[:4], "--json").json["minimizer"] == fit
    evaluated = run("evaluate", path, *FLAGS, "--rows", "4", "--json").json
    assert (evaluated["rows"], evaluated["output"]) == ([4], ["1/17", "0", "4/17"])
    assert "row 5 was left out" in refusal("evaluate", path, *FLAGS, "--rows", "0,5")
    assert "from 0 to 6" in refusal("evaluate", path, *FLAGS, "--rows", "7")


def test_two_spellings_of_one_level_are_pointed_out(read):
    table = read("g,y\n1.1,1\n1.10,2\n2,3\n", categorical="g")
    assert table.feature_names == ("g=1.1", "g=2")
    assert "written in several ways" in table.notices[-1]
