import contextlib
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from examples import vector
from riskratio.errors import InputError
from riskratio.regression.bulk_cells import OTHER
from riskratio.tables.cells import read_cell
from riskratio.tables.numerals import scan

pytestmark = pytest.mark.slow

SEEDED = settings(max_examples=100, derandomize=True, database=None, deadline=None)
PIECES = [
    *"0123456789,,;;\t \n\n\r\"'.-+e/#|()^xy\xa0\ufeff",
    "1,2\n",
    "1.234",
    "sqrt(2)",
    "sep=",
    "NaN",
    "# ",
    *("###", "|---|", "|-|-|\n", "True", "Sqrt[2]", "<dbl>", "  a  b\n", "0  1  2\n", "x,y\n", "rownames"),
]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=30).map("".join)
INTEGERS = st.integers(-(10**21), 10**21)
NUMBERS = (
    st.floats(allow_nan=False, allow_infinity=False).map(repr)
    | st.builds("{}.{:03}".format, INTEGERS, st.integers(0, 999))
    | st.builds("{}/{}".format, INTEGERS, st.integers(1, 99))
)
OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "header": st.booleans(),
        "intercept": st.booleans(),
        "drop_missing": st.booleans(),
        "categorical": st.just("1"),
        "label": st.sampled_from(["1", "x"]),
        "mass": st.just("2"),
        "delimiter": st.sampled_from(",; #"),
        "decimal": st.sampled_from(".,"),
    },
)


@SEEDED
@given(TEXTS | st.text() | st.binary(), OPTIONS)
def test_any_file_gives_a_dataset_or_an_input_error(read, content, options):
    with contextlib.suppress(InputError):
        assert read(content, **options).data.loss >= 0


@SEEDED
@given(
    st.lists(
        st.from_regex(r" ?[-+]?[0-9]{0,21}[.,]?[0-9]{0,4}([eE][-+]?[0-9]{0,4})? ?", fullmatch=True)
        | st.text("019.,-+e ", max_size=7),
        min_size=1,
        max_size=8,
    )
)
def test_the_automaton_agrees_with_the_reader_of_one_cell(texts):
    cells, marks = scan("\0".join(texts).encode(), 1)
    for i, text in enumerate(texts):
        if cells.exponents[i, 0] != OTHER:
            assert (cells[i : i + 1].rows()[0][0], marks[i, 0]) == read_cell(text)


@SEEDED
@given(
    st.lists(st.tuples(NUMBERS, NUMBERS), min_size=1, max_size=4),
    st.sampled_from([",", ";", "\t", " "]),
    st.sampled_from(["", "x{}y\n", "A title\n\nx{}y\n"]),
)
def test_every_row_arrives(read, rows, delimiter, top):
    text = top.format(delimiter) + "\n".join(map(delimiter.join, rows))
    data = read(text, decimal="point").data
    found = [(*x, y) for x, y in zip(data.features, data.labels, strict=True)]
    assert found == [vector(*map(Fraction, row)) for row in rows]


@SEEDED
@given(
    st.lists(st.lists(st.sampled_from(["1", "-2.5", "", " ", "NA", "1/3", " 4"]), max_size=4), max_size=5),
    st.sampled_from(",\t "),
)
def test_cutting_plain_text_agrees_with_the_csv_module(read, rows, delimiter):
    text = "\n".join(map(delimiter.join, [["a", "b", "y"], ["1", "2", "3"], *rows]))

    def outcome(content):
        try:
            table = read(content, delimiter=delimiter, features="b", drop_missing=True)
        except InputError as error:
            return str(error)
        return table.data.features, table.data.labels, table.left_out

    # A comment sends the whole block through the csv module.
    assert outcome(text) == outcome(text + "\n# end")
