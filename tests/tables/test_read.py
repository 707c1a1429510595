import csv
import io
import re
import sys

import pytest

from examples import ROOT, read_table, vector
from riskratio.errors import InputError
from riskratio.exact.numbers.text import show
from riskratio.tables.read import read_vectors

INPUTS = ROOT / "tests" / "data" / "inputs"
EXPECTED = list(csv.DictReader((INPUTS / "expected.tsv").read_text().splitlines(), delimiter="\t"))
REFUSALS = {
    "empty-cell.csv": "line 3, column y: the cell is empty",
    "mixed-number.csv": "line 2, column y: '1 2/3' is a mixed number",
    "huge-exponent.csv": "line 2, column y: .* limit of 10,000",
}
CLEAN = "a,b,y\n1,0.5,1200.25\n-2,1.25,3\n"
ROWS = [vector(1, "1/2", "4801/4"), vector(-2, "5/4", 3)]


def rows(table):
    return [(*x, y) for x, y in zip(table.data.features, table.data.labels, strict=True)]


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_saved_tables(row):
    if row["rank"] == "refuse":
        with pytest.raises(InputError, match=REFUSALS[row["file"]]):
            read_table(INPUTS / row["file"])
        return
    data = read_table(INPUTS / row["file"]).data
    assert data.rank == int(row["rank"])
    assert data.minimizer == vector(*row["minimizer"].split(","))
    assert show(data.loss) == row["loss"]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.rstrip(),
        CLEAN + "\x1a",
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", ",\n", "\n\n", "\n,,\n", "\n  \n")),
        *(CLEAN.replace(",", delimiter) for delimiter in (";", "\t", " ", "   ", ", ", " , ", "|", "\t\t")),
        *(CLEAN.replace(",", delimiter).replace(".", ",") for delimiter in ";\t "),
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        *(
            title + CLEAN
            for title in ("Run 3\n", "Run,,\n\n", "Date,2024\n", "2024\n", "# 1,2,3\n", "sep=,\n")
        ),
        "Doses, ages, results\n" + CLEAN,
        "in,,out\n" + CLEAN,
        "# " + CLEAN,
        "# " + CLEAN.replace(",", " "),
        "The three columns\n" + CLEAN.replace(",", " "),
        f"```csv\n{CLEAN}```\n",
        '"a","b","y"\n"1","0,5","1.200,25"\n"-2","1,25","3"\n',
        'a,b,y\n1,.5,"1,200.25"\n−2,1.25,３\n',
        "a;b;y\n1;0,5;1\xa0200,25\n-2;1,25;3\n",
        "a,b,y\n+1.,5E-1,4801/4\n-sqrt(4),1 + 1/4,0.003e3\n",
        ",,,\n,a,b,y\n,1,0.5,1200.25\n,-2,1.25,3\n",
        ",a,b,y\n0,1,0.5,1200.25\n1,-2,1.25,3\n",
        '"a" "b" "y"\n"1" 1 0.5 1200.25\n"2" -2 1.25 3\n',
    ],
    ids=repr,
)
def test_every_way_to_save_a_table_gives_the_same(read, content):
    table = read(content)
    assert (rows(table), table.feature_names, table.label_name) == (ROWS, ("a", "b"), "y")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "there are no rows"),
        ("Title\nx,y\n", "line 2 is taken for the header, and there are no rows"),
        ("y\n1\n2\n", "no column is left for a feature"),
        ("x,y\n1,2\n\n3,NaN\n", "line 4, column y: 'NaN' marks a missing"),
        ("x,y\n1,2\n#N/A,4\n", "line 3, column x: '#N/A' marks a missing"),
        ("x,y\n1,2\nTotal,2\n", "line 3, column x: 'Total' is not a number"),
        ("x,y\nfoo,bar\n1,2\n", "line 2, column x: 'foo' is not a number"),
        ("x,y\n1,abc\n\nfoo,bar\n3,4\n", "line 2, column y: 'abc'"),
        ("1,abc\n1,2\n", "line 1, column 2: 'abc'"),
        ("abc 1\n1 2\n", "line 1, column 1: 'abc'"),
        ("NA,NA\n1,2\n", "line 1, column 1: 'NA'"),
        ("1 2/3,5%\n1,2\n", "line 1, column 1: '1 2/3'"),
        ("1;2\n3,4\n5,6\n", "line 1, column 2: split at commas, the row has 1 cell"),
        ("1\t\t2\n\t3\t4\n", "line 1, column 2: the cell is empty"),
        (
            "x,y\n1,5,2,5\n",
            "line 2, column 3: split at commas, the row has 4 cells, but the header on line 1",
        ),
        ("x,y,z\n1,2,3\n1,2\n", "line 3, column z: split at commas, the row has 2 cells"),
        ("x,y\n1,a\n1,2,3\n", "line 2, column y"),
        ("x,y,\n" + "1,2,\n" * 300 + "1,2,3\n", "line 302, column 3"),
        (
            "x,,y\n" + "1,,2\n" * 300 + "1,2,3\n",
            "line 302, column 2: a value stands in a column that is empty",
        ),
        ("x,y\n2024-01-05,1\n", "looks like a date"),
        ("x,y\n1/2/2024,1\n", "looks like a date"),
        ("x,y\n(5),1\n", "brackets may mean a negative"),
        ("x,y\n--5,1\n", "two signs"),
        ("x,y\n1,1/0\n", "line 2, column y: division by zero"),
        ("x,y\n1,sqrt(-1)\n", "no real square root"),
        ("x,y\n1,2²\n", "is not a number"),
        ('x,y\n1,"2"3\n', "line 2: .* after its closing quote"),
        ('x,y\n1,"2\n3,4\n', "line 2: a quote is left open"),
        ("x\ty\n1,234\t2\n", "line 2, column x: '1,234' is ambiguous"),
        ("x;y\n1.234;2\n", "line 2, column x: '1.234' is ambiguous"),
        ("x;y\n1,5;1.234\n", "line 2, column y: '1.234' is ambiguous"),
        (
            "x;y\n1,5;2\n1;1.5\n",
            "line 3, column y: '1.5' is written for a decimal point, but line 2, column x",
        ),
        (b"PK\x03\x04", "workbook"),
        (b"x,y\n1,2\n1,\x002\n", "line 3 has a NUL"),
        ("x,y\n1,2\n".encode("utf-16")[:-1], "line 2 is not valid utf-16"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_fault_gets_its_place_and_cause(read, content, message):
    with pytest.raises(InputError, match=f"table.csv: .*{message}"):
        read(content)


@pytest.mark.parametrize(
    ("content", "options", "row"),
    [
        ("1,234\t2", {"decimal": "point"}, (1234, 2)),
        ("1,234\t2", {"decimal": ","}, ("1.234", 2)),
        ("1,234\t0,5", {}, ("1.234", "0.5")),
        ("1,234;2", {}, ("1.234", 2)),
        ("1.234;0.125", {}, ("1.234", "0.125")),
        ("1.234;−5.678", {"decimal": "comma"}, (1234, -5678)),
        ("1.234;1.000,5", {}, (1234, "1000.5")),
        ("1,5;0,5*sqrt(2)", {}, ("1.5", "sqrt(2)/2")),
        ("0,1\n5,6", {"header": True}, (5, 6)),
        ("Title\n2019,2020\n5,6", {"header": True}, (5, 6)),
        ("1,2\n5,6", {"skip": 1}, (5, 6)),
        ("5:6", {"delimiter": ":"}, (5, 6)),
        ("5 \t6", {"delimiter": "space"}, (5, 6)),
        ("я,y\n5,6".encode("cp1251"), {"encoding": "cp1251", "label": "я"}, (6, 5)),
    ],
)
def test_what_settles_an_ambiguity(read, content, options, row):
    assert rows(read(content, **options)) == [vector(*row)]


def test_columns_are_chosen_by_name_or_number(read):
    text = 'name,"dose, mg",Y,age,n\n"Lee,\nAnn",1,2,3,4\n7,5,6,7,1/2\n'
    for features in ["age", "dose, mg"], "4,2", [4, 2]:
        table = read(text, label="y", features=features, mass="n", intercept=True)
        assert rows(table) == [vector(1, 3, 1, 2), vector(1, 7, 5, 6)]
        assert (table.feature_names, table.label_name) == (("intercept", "age", "dose, mg"), "Y")
        assert tuple(table.data.masses) == vector(4, "1/2")
    assert rows(read("x,y,m\n1,2,3\n", mass="m")) == [vector(1, 2)]
    assert read("y\n1\n2\n", intercept=True).data.minimizer == vector("3/2")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"label": "z"}, "there is no column 'z'; the columns are 1, 2, m, y"),
        ({"label": "x"}, "the columns 1, 2 are all named 'x'"),
        ({"label": "y", "features": "m,y"}, "column y is chosen twice"),
        ({"mass": "y"}, "line 2, column y: the mass is -1/3"),
        ({"header": False}, "line 1, column 1: 'x' is not a number"),
        ({"decimal": "comma"}, "'0.5' is written for a decimal point, but decimal='comma'"),
        ({"decimal": "dot"}, "no decimal mark"),
        ({"delimiter": "ab"}, "no delimiter"),
        ({"encoding": "rot13"}, "not an encoding"),
        ({"skip": -1}, "lines to skip"),
    ],
)
def test_a_bad_option(read, options, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read("x,x,m,y\n1,0.5,1,-1/3\n1,2,0,4\n", **options)


def test_every_line_that_is_no_row_is_announced(read):
    assert read("Größe\n\n,x,y\n0,1,2\n# 1,3,4\n".encode("cp1252")).notices == (
        "it is not UTF-8, and is read as Windows-1252; encoding= names another encoding",
        "skipped above the table: line 1 ('Größe')",
        "line 3 is the header; the label is y",
        "column 1 is taken for row labels and left out; features= can bring it back",
        "skipped as comments: line 5",
    )
    assert read("1,2\n").notices == ("there is no header: line 1 is row 0",)
    assert "give header=True" in read("0,1,2\n3,4,5\n").notices[0]


def test_a_header_of_no_names(read):
    with pytest.raises(InputError):
        read("\n'# ", delimiter=" ")


def test_an_open_quote_in_an_unused_column_swallows_no_rows(read):
    with pytest.raises(InputError, match="line 302: a quote is left open"):
        read("x,y,note\n" + "1,2,a\n" * 300 + '1,2,"b\n3,4,c\n', features="x", label="y")


def test_standard_input_and_a_missing_file(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(CLEAN.encode("utf-16"))))
    assert rows(read_table("-")) == ROWS
    with pytest.raises(InputError, match="standard input: there are no rows"):
        read_table("-")
    with pytest.raises(InputError, match="absent: No such file"):
        read_table(tmp_path / "absent")


def test_vectors_have_no_label(read):
    assert list(read(CLEAN, read_vectors).rows) == ROWS
    assert read("1\n-1\n", read_vectors).rows == (vector(1), vector(-1))
    assert read(CLEAN, read_vectors, columns="b").rows == (vector("1/2"), vector("5/4"))
