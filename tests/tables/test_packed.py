"""Tables in gzip archives, workbooks and numpy files."""

import datetime
import gzip
import io
import zipfile

import numpy as np
import openpyxl
import pytest

from examples import vector
from riskratio.errors import InputError, LimitError
from riskratio.tables import source

ROWS = [[1, 0.1, 1.234], [2, 1e-20, 5]]


def workbook(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in zip("ABC", sheets, strict=False):
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def edited(raw, *changes):
    with zipfile.ZipFile(io.BytesIO(raw)) as old, zipfile.ZipFile(saved := io.BytesIO(), "w") as new:
        for name in old.namelist():
            content = old.read(name)
            for before, after in changes:
                content = content.replace(before, after)
            new.writestr(name, content)
    return saved.getvalue()


def npy(array):
    np.save(saved := io.BytesIO(), array)
    return saved.getvalue()


TEXT = b"1,0.1,1.234\n2,1e-20,5\n"
FILES = {
    "gz": gzip.compress(TEXT),
    "gz in two parts": gzip.compress(TEXT[:5]) + gzip.compress(TEXT[5:]),
    "xlsx": workbook([["A title"], [], ["a", 'b, "c"\nd', "y"], *ROWS]),
    "xlsx after an empty sheet": workbook([], [[None, *row] for row in ROWS]),
    "xlsx with a false size": edited(workbook(ROWS), (b'ref="A1:C2"', b'ref="A1:A1"')),
    "npy": npy(np.array(ROWS)),
    "npy of float32": npy(np.array(ROWS, ">f4", order="F")),
    "npy.gz": gzip.compress(npy(np.array(ROWS))),
}


@pytest.mark.parametrize("kind", FILES)
def test_each_kind_gives_the_same(read, kind):
    data = read(FILES[kind]).data
    assert (data.features, data.labels) == ([vector(1, "0.1"), vector(2, "1e-20")], list(vector("1.234", 5)))


@pytest.mark.parametrize("kind", ["gz", "xlsx", "npy"])
def test_a_damaged_file_and_the_limit(read, kind, monkeypatch):
    with pytest.raises(InputError, match="damaged or cut short"):
        read(FILES[kind][:-9])
    assert read(FILES[kind], label=1).data.labels == [1, 2]
    many = [[0, 0]] * 5000
    raw = (
        workbook(many) if kind == "xlsx" else gzip.compress(b"0,0\n" * 20_000 if kind == "gz" else npy(many))
    )
    monkeypatch.setattr(source, "MAX_BYTES", 70_000)
    with pytest.raises(LimitError, match="unpacks to more than"):
        read(raw)


def test_a_pickle_is_not_opened(read):
    with pytest.raises(InputError, match="holds a pickle"):
        read(npy(np.array(ROWS, object)))


def test_sheets(read):
    raw = workbook(ROWS, [[7, 8]])
    assert "the sheet 'A' is read; sheet= chooses another: 'B'" in read(raw).notices
    assert read(raw, sheet="b").data.labels == read(raw, sheet="2").data.labels == [8]
    with pytest.raises(InputError, match="the sheets are 'A', 'B'"):
        read(raw, sheet="C")
    assert read(workbook([["A cover"]], [[7, 8]])).data.labels == [8]
    with pytest.raises(InputError, match="the sheet 'A' is read"):
        read(workbook([["Year", 2024]], [[7, 8]]))


def test_a_number_of_a_workbook_has_no_thousands(read):
    assert read(workbook([[1.234, "0,5"]]), decimal="comma").data.features == [vector("1.234")]


def test_a_formula_counts_only_if_it_was_calculated(read):
    raw = workbook([["x", "y"], [1, 2], [3, "=A3+1"]])
    empty = b"<v />" if b"<v />" in edited(raw) else b"<v></v>" if b"<v></v>" in edited(raw) else b"<v/>"
    for uncalculated in raw, edited(raw, (empty, b"<v>0</v>")):
        with pytest.raises(InputError, match=r"line 3, column y: '=A3\+1' is a formula with no stored value"):
            read(uncalculated, drop_missing=True)
    assert read(edited(raw, (empty, b"<v>4</v>"))).data.labels == [2, 4]


def test_a_date_is_no_number(read):
    with pytest.raises(InputError, match="line 2, column x: '2024-01-05"):
        read(workbook([["x", "y"], [datetime.date(2024, 1, 5), 2]]))


def test_several_arrays_are_not_cut_to_the_first(read):
    with pytest.raises(InputError, match="holds several arrays"):
        read(npy(np.eye(2)) * 2)
    np.savez(saved := io.BytesIO(), np.eye(2))
    with pytest.raises(InputError, match="npz archive"):
        read(saved.getvalue())


def test_a_row_of_a_sheet_is_never_a_comment(read):
    assert read(workbook([["run", "x", "y"], ["# 1", 2, 3], ["# 2", 4, 5]]), features="x").data.labels == [
        3,
        5,
    ]
