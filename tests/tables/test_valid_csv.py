"""Whatever Python's own writer of CSV writes is read."""

import csv
import io
import random

import numpy as np
import pytest

from examples import vector
from riskratio.errors import InputError, LimitError

PIECES = [
    *("Depot", "yard", "é", "7", "1.5", "Mill Lane", "# note", "```", "---", "|---|---|", "sep=;", "3 *"),
    *('"', '"2"3', '""', "'", "\\", ",", ", ", ";", "\t", "|", " ", "1,2,3", "4;5;6", "7 8 9", "1\t2\t3"),
    *("\n", "\n", "\n\n", "\r\n", "\r", "\n1,2,3,4,5\n", "\n1;2;3;4;5\n", "\n6 7 8\n9 1 2\n", "\n[1,] 2\n"),
]


def random_table(rng):
    """The text of a table with notes in any of its columns, and its columns x and y."""
    names = [
        "x",
        "y",
        *(rng.choice(("note", "a\nnote", 'the "note", ')) + str(k) for k in range(rng.randint(1, 3))),
    ]
    rng.shuffle(names)
    size = rng.choice((1, 2, 3, 5, 8, 8, 120))
    columns = {
        name: [rng.choice((rng.randint(-9, 99), rng.randint(1, 99) / 4)) for _ in range(size)]
        for name in "xy"
    }

    def note():
        text = "".join(rng.choices(PIECES, k=rng.randint(0, 5)))
        # A line that starts like a comment is one, as the manual says.
        return f"a{text}" if text.lstrip().startswith(("#", "`")) else text

    writer = csv.writer(
        text := io.StringIO(),
        delimiter=rng.choice(",,;\t"),
        quoting=rng.choice((csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC)),
    )
    writer.writerow(names)
    writer.writerows([columns[name][i] if name in columns else note() for name in names] for i in range(size))
    return text.getvalue(), columns["x"], columns["y"]


@pytest.mark.parametrize("seed", range(8))
def test_random_tables(read, seed):
    rng = random.Random(seed)
    for _ in range(25):
        text, xs, ys = random_table(rng)
        data = read(text, features="x", label="y").data
        assert [row[0] for row in data.features] == list(vector(*map(str, xs))), text
        assert list(data.labels) == list(vector(*map(str, ys))), text


def test_lines_that_look_like_rows_may_stand_in_a_cell(read):
    table = read('note,x,y\n"Depot\n7, Mill Lane, Leeds",2,3\nyard,1,4\nshed,3,1\n', features="x")
    assert table.data.minimizer == vector("13/14")
    assert "line 2: a quoted cell takes in lines that look like rows, and are none" in table.notices


def test_a_cell_may_be_longer_than_the_lines_that_show_the_layout(read):
    note = "1,2,3\n" * 500
    assert read(f'x,y,note\n1,2,"{note}"\n3,4,b\n', features="x", label="y").data.labels == [2, 4]


def test_a_stray_quote_is_not_closed_by_the_next_quoted_cell(read):
    with pytest.raises(InputError, match="line 2: a quote is left open"):
        read('x,y,note\n1,2,"a\n3,4,b\n5,6,"c"\n', features="x", label="y")


@pytest.mark.parametrize("cell", ["CRootOf(x**3 - 2, 0)", "RootOf(_Z^3-2)", "Root[#^3 - 2 &, 1]", "S(1)/3"])
def test_a_first_row_in_another_notation_is_no_header(read, cell):
    with pytest.raises(InputError, match=r"line 1, column 1: .* is not a number"):
        read(f"{cell}\t{cell}\n2\t1\n3\t2\n")


def saved(array):
    np.save(file := io.BytesIO(), array)
    return file.getvalue()


def test_an_array_may_have_many_named_fields(read):
    def fields(count):
        return saved(np.ones(1, [(f"a rather long name {j}", "<i8") for j in range(count)]))

    assert read(fields(600)).data.dim == 599
    with pytest.raises(LimitError, match="1,001 columns"):
        read(fields(1001))


def test_an_index_among_the_fields_of_an_array_is_pointed_out(read):
    array = np.array([(0, 1, 3), (1, 2, 5), (2, 3, 4)], [("index", int), ("a", int), ("y", int)])
    assert "column index counts the rows" in read(saved(array)).notices[0]


def test_one_note_does_not_decide_the_delimiter(read):
    assert read("x\tnote\ty\n1\ta\t2\n74\t|\t84\n3\tb\t4\n", features="x").data.labels == [2, 84, 4]


def test_a_row_of_units_is_not_said_to_lack_a_value(read):
    with pytest.raises(InputError, match=r"line 2, column g: .* If this line is no row, remove it$"):
        read("g,x,y\n,mg,kg\na,1,2\nb,3,4\n", categorical="g")
