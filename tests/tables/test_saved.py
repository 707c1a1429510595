"""Tables as other programs print and save them: the right rows, or a message with the cause."""

import csv
import re

import pandas as pd
import pytest

from examples import ROOT, read_table, vector
from program import refusal, run
from riskratio.errors import InputError

SAVED = ROOT / "tests" / "data" / "saved"
EXPECTED = list(csv.DictReader((SAVED / "expected.tsv").read_text().splitlines(), delimiter="\t"))
REFUSED = {"matrix-market.mtx", "first-row-as-header.csv", "matlab-scale.txt"}
ROWS = [vector(1, "1/2", 3), vector(20, -1, 5), vector(3, 5, "17/4")]
FRAME = pd.DataFrame({"a": [1, 20, 3], "b": [0.5, -1, 5], "y": [3, 5, 4.25]})


def rows(table):
    return [(*x, y) for x, y in zip(table.data.features, table.data.labels, strict=True)]


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_the_command_on_saved_tables(row):
    arguments = "inspect", SAVED / row["file"], *row["options"].split(), "--json"
    if row["file"] in REFUSED or not row["minimizer"]:
        assert row["or refused naming"] in refusal(*arguments)
    else:
        assert vector(*run(*arguments).json["minimizer"]) == vector(*row["minimizer"].split(","))


@pytest.mark.parametrize(
    "content",
    [
        *(
            text
            for frame in (
                FRAME,
                FRAME.set_axis([7, 2, 100]),
                FRAME.set_axis([0, 0, 1]),
                FRAME.set_axis([0.5, 1.5, 2.5]),
                FRAME.set_axis(["u", "v", "w"]),
                FRAME.set_axis(["Mazda RX4 Wag", "Valiant", "Fiat 128"]),
                FRAME.set_axis(pd.date_range("2024-01-01 10:00", periods=3)),
                FRAME.set_axis(pd.MultiIndex.from_tuples([(1, 5), (2, 6), (3, 7)])),
                FRAME.rename(columns={"a": "sepal length"}),
                FRAME.set_axis([0, 1, 2], axis=1),
            )
            for text in (frame.to_string(), frame.to_csv(), frame.to_csv(sep="\t"))
        ),
        FRAME.rename_axis("patient").to_string(),
        ">>> df\n" + FRAME.to_string(),
        "The four first rows\n" + FRAME.to_string(),
        FRAME.to_string().strip(),
        FRAME.rename_axis("id").to_string(justify="left"),
        FRAME.rename(columns={"a": "sepal length"}).to_string().strip(),
        FRAME.set_axis([0, 1, 2], axis=1).to_csv(index_label="Unnamed: 0"),
        "Unnamed: 0,Unnamed: 1,a,b,y\n0,0,1,0.5,3\n0,1,20,-1,5\n1,0,3,5,4.25\n",
        "a,Unnamed: 0_y,b,y\n1,0,0.5,3\n20,1,-1,5\n3,2,5,4.25\n",
        "..  a   b  y\n 0  1 0.5  3\n 1 20  -1  5\n 2  3   5  4.25\n",
        FRAME.to_string(index=False),
        FRAME.to_csv(index_label=False),
        *(FRAME.to_csv(index_label=name) for name in ("rownames", "Unnamed: 0", "...1", "row.names")),
        FRAME.reset_index(names="Unnamed: 0").to_csv(),
        FRAME.reset_index(names="Unnamed: 0").to_string(),
        FRAME.assign(__index_level_0__=[4, 5, 6]).to_csv(index=False),
        "a b y\n1 1 0.5 3\n2 20 -1 5\n3 3 5 4.25\n",
        "a;b;y\nu;1;0,5;3\nv;20;-1;5\nw;3;5;4,25\n",
        "     [,1] [,2] [,3]\n[1,]    1  0.5 3.00\n[2,]   20 -1.0 5.00\n[3,]    3  5.0 4.25\n",
        "# A tibble: 3 × 3\n      a     b     y\n  <dbl> <dbl> <dbl>\n"
        "1     1   0.5  3   \n2    20  -1    5   \n3     3   5    4.25\n",
        "       a     b     y\n   <num> <num> <num>\n1:     1   0.5  3.00\n2:    20  -1.0  5.00\n"
        "3:     3   5.0  4.25\n",
        *(
            f"| a | b | y |\n{rule}\n| 1 | 0.5 | 3 |\n| 20 | -1 | 5 |\n| 3 | 5 | 4.25 |\n"
            for rule in ("|---|---|---|", "| :-: | --: | :-- |", "|-|-|-|", "|---+---+---|")
        ),
        "a | b | y\n--- | --- | ---\n1 | 0.5 | 3\n20 | -1 | 5\n3 | 5 | 4.25\n",
        "|  | 0 | 1 | 2 |\n|--:|--:|--:|--:|\n|0|1|0.5|3|\n|1|20|-1|5|\n|2|3|5|4.25|\n",
        "+--+--+--+\n|a|b|y|\n+==+==+==+\n|1|0.5|3|\n+--+--+--+\n|20|-1|5|\n|3|5|4.25|\n+--+--+--+\n",
        "      a    b     y\n--  ---  ---  ----\n 0    1  0.5  3\n 1   20 -1    5\n 2    3  5    4.25\n",
        # What only resembles the forms above.
        "x[0],Weight[kg],y\n1,0.5,3\n20,-1,5\n3,5,4.25\n",
        "log(x),exp[0],pi\n1,0.5,3\n20,-1,5\n3,5,4.25\n",
        "True,x^2,Predicted\n1,0.5,3\n20,-1,5\n3,5,4.25\n",
        *(
            f"{banner}\na,b,y\n{banner}\n1,0.5,3\n20,-1,5\n{banner}\n3,5,4.25\n"
            for banner in ("########", "########,,", "## Run 3 ##", "# 1,2,3", '# a 5" disk, "open')
        ),
        "######,######,######\na,b,y\n1,0.5,3\n20,-1,5\n3,5,4.25\n",
        *(
            f"{title}\n1 0.5 3\n20 -1 5\n3 5 4.25\n"
            for title in ("Trial data", "A =", "my data:", "Source: me", "my data\n", "## run 3")
        ),
    ],
    ids=repr,
)
def test_only_the_data_is_read(read, content):
    assert rows(read(content)) == ROWS


def test_the_row_names_of_one_column(read):
    for content in '"y"\n"1" 2\n"2" 4\n', '"y"\n"5"\t2\n"3"\t4\n', "  y\n1 2\n2 4\n":
        assert rows(read(content, intercept=True)) == [vector(1, 2), vector(1, 4)]


def test_row_labels_are_announced_and_can_come_back(read):
    for content, name in (FRAME.to_string(), "1"), (FRAME.to_csv(index_label="rownames"), "rownames"):
        assert f"column {name} is taken for row labels and left out" in read(content).notices[-1]
        table = read(content, features=[name, "b"])
        assert table.data.features == [vector(0, "1/2"), vector(1, -1), vector(2, 5)]
        assert "labels" not in table.notices[-1]


@pytest.mark.parametrize(
    ("content", "as_header", "as_other"),
    [
        ("Height Weight\n17 5 6\n3 7 8\n", [(5, 6), (7, 8)], [(17, 5, 6), (3, 7, 8)]),
        ("Dose response\nid\n17 5 6\n3 7 8\n", [(5, 6), (7, 8)], [(17, 5, 6), (3, 7, 8)]),
        ("x y\n4 5 6\n4.1 7 8\n", [(5, 6), (7, 8)], [(4, 5, 6), ("4.1", 7, 8)]),
        ("sepal length cm  y\n0 5 6\n0 7 8\n", [(5, 6), (7, 8)], [(0, 5, 6), (0, 7, 8)]),
        ('"2019","2020"\n5,6\n', [(5, 6)], [(2019, 2020), (5, 6)]),
        ("0,1,2\n" + "1.0,2.0,3.0\n" * 3, [(1, 2, 3)] * 3, [(0, 1, 2), *[(1, 2, 3)] * 3]),
        ("dose age\n1 5 6\n2 7 8\n", [(5, 6), (7, 8)], [(1, 5, 6), (2, 7, 8)]),
        ("x\ty\n4\t5\t6\n2\t7\t8\n", [(5, 6), (7, 8)], [(4, 5, 6), (2, 7, 8)]),
        (",2019,2020\n0,5,6\n1,7,8\n", [(5, 6), (7, 8)], [(0, 5, 6), (1, 7, 8)]),
        ("|1|2|\n|---|---|\n|3|4|\n", [(3, 4)], [(1, 2), (3, 4)]),
    ],
)
def test_an_ambiguous_first_line_is_settled_by_the_user(read, content, as_header, as_other):
    with pytest.raises(InputError, match=r"line 1 .*header=True"):
        read(content, drop_missing=True)
    assert rows(read(content, header=True)) == [vector(*row) for row in as_header]
    assert rows(read(content, header=False, drop_missing=True)) == [vector(*row) for row in as_other]


@pytest.mark.parametrize(
    "first",
    [
        "Sqrt[2],Sqrt[3]",
        "Sqrt[2]/2,GoldenRatio",
        r"\sqrt{2},\frac{1}{2}",
        "√2,√3",
        "½,¼",
        "Pi,E",
        "GoldenRatio,EulerGamma",
        "Pi/2,2*Pi",
        "exp(1),log(2)",
        "np.float64(1.5),np.float64(2.5)",
        "1+2i,3i",
        "0x10,1.5f0",
        "Gamma[1/3],Zeta[3]",
        "Sqrt[2],1",
        "########,3",
        "########,########",
        "NA,NA",
    ],
)
@pytest.mark.parametrize("top", ["", "x,y\n", "A title\n\n"])
@pytest.mark.parametrize("delimiter", ",\t ")
def test_an_unreadable_first_row_is_refused_with_no_advice_to_lose_it(read, first, top, delimiter):
    if (top, delimiter) == ("A title\n\n", " "):
        top = "A longer title\n\n"
    with pytest.raises(InputError, match=f"line {top.count(chr(10)) + 1}, column") as refused:
        read(f"{top}{first}\n2,1\n3,2\n".replace(",", delimiter))
    assert not re.search("skip=|header=", str(refused.value))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\n4\n", "line 1 starts a Matrix Market"),
        ("A =\n\n   1.0e-03 *\n\n 1.0 2.5\n 2.0 0.7\n", "line 3 is MATLAB's scale line"),
        (" Columns 1 through 2\n\n 1 2\n 3 4\n\n Column 3\n\n 5\n 6\n", "line 1 .* in pieces"),
        ("  a y\n1 1 2\n2 3 4\n# ℹ 140 more rows\n", "line 4 shows that only a part"),
        ("x,y\n" + "1,2\n" * 300 + "####,3\n", "line 302, column x: '####' is how a spreadsheet"),
        ("x y\n1 2\n#### 3\n", "line 3, column x: '####' is how a spreadsheet"),
        (",x,y\na,1,2\nb,3,4\nTotal,4,6\n", "line 4 is the total"),
        *(
            (f"x,y\n1,{cell}\n", "line 2, column y: .*(Fortran's exponent|ran together|range)")
            for cell in ("0.75-101", "-0.75-101", "0.75+101", "1.5-3", "1.5+3")
        ),
        *((f"1 {cell}\n", "line 1, column 2: .* ran together") for cell in ("-1-2", "0.1E+01-0.2E+00")),
        *((f"{scale}\n\n1.0 2.5\n3 4\n", "scale line") for scale in ("A = 1.0e+03 *", "10^3 ×", "1.0D+03*")),
        ('"%%MatrixMarket matrix coordinate real general"\n2 2 1\n1 1 5\n', "starts a Matrix Market"),
        (",x,y\n0,1,2\n1,3,5\n2,1,3\nmean,1.667,3.333\n", "line 5 is the mean"),
        (str(FRAME.to_numpy()), "line 1 is a list as a program prints it"),
        (FRAME.to_string(line_width=12), "line 1 shows that the frame is printed in pieces"),
        ("┌───┬───┐\n│ x ┆ y │\n╞═══╪═══╡\n│ 1 ┆ 2 │\n└───┴───┘\n", "line 4 is part of a table drawn"),
    ],
    ids=lambda value: repr(value)[:30],
)
@pytest.mark.parametrize("drop_missing", [False, True])
def test_what_is_no_table_is_refused(read, content, message, drop_missing):
    with pytest.raises(InputError, match=message):
        read(content, drop_missing=drop_missing)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("1.0D+00", 1),
        ("-2.5d-1", "-1/4"),
        ("1D+02", 100),
        ("0.12345678901234567890123D+01", "1.2345678901234567890123"),
        ("-0.7500-101", "-0.75e-101"),
        ("0.7500+101", "0.75e101"),
        ("0.75 - 101", "-100.25"),
        ("1.5+2.5", 4),
        ("-1-2", -3),
        ("1-1e-3", "0.999"),
        ("2**-1", "1/2"),
        ("True", 1),
        ("FALSE", 0),
    ],
)
def test_spellings(read, cell, value):
    assert rows(read(f"{cell},{cell}\n1,2\n")) == [vector(value, value), vector(1, 2)]


@pytest.mark.parametrize(
    "header", ["e,pi", "E,PI", "NA,True", "False,True", "π1,π2", "Power[1],Power[2]", "Abs(280),A[1.5]"]
)
def test_names_that_resemble_values(read, header):
    table = read(f"{header}\n1,0\n3,4\n")
    assert (rows(table), table.label_name) == ([vector(1, 0), vector(3, 4)], header.split(",")[1])


def test_a_first_row_of_truth_values_stays_a_row(read):
    assert rows(read("True,False\nFalse,False\n")) == [vector(1, 0), vector(0, 0)]
    assert rows(read("x,y\nTrue,False\n2,3\n")) == [vector(1, 0), vector(2, 3)]


@pytest.mark.parametrize("top", ["Trial data\n", "id x y\n"])
def test_a_feature_that_counts_the_rows_is_pointed_out(read, top):
    content = top + "1 5 6\n2 7 8\n3 1 1\n"
    assert rows(read(content))[0] == vector(1, 5, 6)
    assert "counts the rows" in read(content).notices[-1]
    assert "counts the rows" not in read(content, features="1,2").notices[-1]


def test_a_category_that_starts_as_a_comment_does(read):
    with pytest.raises(InputError, match="line 2 may be a comment, or a row"):
        read("g,y\n# a,1\nb,2\n", categorical="g")
    assert read('g,y\n"# a",1\n# a note\nb,2\n', categorical="g").feature_names == ("g=# a", "g=b")


def test_a_size_line(tmp_path):
    def count(name, content, **options):
        (tmp_path / name).write_text(content)
        return read_table(tmp_path / name, **options).data.size

    assert count("a.mat", "2 2\n1 0\n1 5\n\n") == count("a.MAT", "2 3\n1 0 1\n1 5 2\n") == 2
    assert count("a.txt", "2 2\n1 0\n1 5\n") == count("a.mat", "3 2\n1 0\n1 5\n") == 3
    assert count("a.mat", "2 2\n1 0\n1 5\n", header=False) == 3


def test_a_quoted_cell_keeps_its_lines(read):
    content = 'note,x,y\n"one\n# two\n```\nthree",2,3\n"four\n#",5,7\n'
    assert rows(read(content, features="x")) == [vector(2, 3), vector(5, 7)]


def test_a_label_is_one_column(read):
    for label in "a,y", "2,3":
        with pytest.raises(InputError, match="label= takes one column, since a label is a scalar"):
            read(FRAME.to_csv(index=False), label=label)
    assert "--mass takes one" in refusal("inspect", SAVED / "two-labels.csv", "--mass", "x", "--mass", "y1")
