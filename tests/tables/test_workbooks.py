"""A workbook is read as its owner sees it, or the message names the cause."""

import datetime
import io
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
from openpyxl.chart import BarChart

from examples import read_table, vector
from riskratio.errors import InputError, LimitError

SAVED = Path(__file__).parents[1] / "data" / "workbooks"
FOUR_ROWS = ("971/401", "-203/401")


@pytest.mark.parametrize(
    ("name", "options", "fit", "size", "notice"),
    [
        ("table-total-row", {"features": "a,b"}, FOUR_ROWS, 4, "line 6: left out as a total"),
        ("autosum-row", {}, FOUR_ROWS, 4, "line 6: left out as a total"),
        ("hidden-row", {}, ("5182/97", "34237/776"), 5, "line 6: hidden"),
        (
            "merged-groups",
            {"categorical": "g", "drop_missing": True},
            ("1/3", "19/4", "-21/4", "11/6"),
            7,
            "",
        ),
        ("merged-header", {}, ("241/141", "-199/141"), 4, "line 2 is the header"),
        ("chart-tab", {"sheet": "2"}, (2,), 2, "tab 2 is the sheet 'Spring'"),
        ("strict", {}, FOUR_ROWS, 4, ""),
        ("workbook-at-root", {}, FOUR_ROWS, 4, ""),
        ("text-and-number-level", {"categorical": "g"}, (2, 5), 3, "'1.125', '2'"),
        ("two-far-rows", {}, ("5/2",), 2, ""),
    ],
)
def test_saved_workbooks_are_read(name, options, fit, size, notice):
    table = read_table(SAVED / f"{name}.xlsx", **options)
    assert (table.data.minimizer, table.data.size) == (vector(*fit), size)
    assert notice in "\n".join(table.notices)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("formula-categories", {"categorical": "g"}, "line 2, column g: .* formula with no stored value"),
        ("number-in-a-date-format", {"drop_missing": True}, "line 3, column y: '5000000' has a date format"),
        ("one-long-row", {}, "columns, past the limit"),
        ("chart-tab", {"sheet": "1"}, "is a chart"),
    ],
)
def test_saved_workbooks_are_refused(name, options, message):
    with pytest.raises(InputError, match=message):
        read_table(SAVED / f"{name}.xlsx", **options)


def book(rows, change=lambda sheet: None, value=7):
    """Every formula stores `value`, as if a spreadsheet had calculated it."""
    workbook = openpyxl.Workbook()
    for row in rows:
        workbook.active.append(row)
    change(workbook.active)
    workbook.save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    if value is not None:
        parts = {name: re.sub(rb"<v ?/>|<v></v>", b"<v>%d</v>" % value, part) for name, part in parts.items()}
    return packed(parts)


def packed(parts):
    with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return saved.getvalue()


def bare(rows, after="", before=""):
    """The least workbook around this XML."""
    return packed(
        {
            "xl/workbook.xml": '<workbook xmlns:r="r"><sheets><sheet name="s" r:id="a"/></sheets></workbook>',
            "xl/_rels/workbook.xml.rels": '<R><Relationship Id="a" Type="t/worksheet" Target="/s.xml"/></R>',
            "s.xml": f"{before}<worksheet><sheetData>{rows}</sheetData>{after}</worksheet>",
        }
    )


def merging(*ranges):
    return lambda sheet: [sheet.merge_cells(each) for each in ranges]


TABLE = [["x", "y"], [1, 2], [2, 3], [4, 9]]


@pytest.mark.parametrize(
    ("rows", "lines"),
    [
        ([*TABLE, ["Gesamt", "=SUM(B2:B4)"]], "5"),
        ([*TABLE, ["=SUM(Sheet!A2:A4)", "=SUM('Sheet'!B2:B4)"]], "5"),
        ([*TABLE, [], ["=A2+A3+A4", "=B2+B3+B4"]], "6"),
        ([*TABLE, *([f"={f}($A$2:$A$4)", f"={f}(B2:B4)"] for f in ("SUM", "AVERAGE", "MAX"))], "5, 6, 7"),
        ([*TABLE[:3], [None, "=SUBTOTAL(9,B2:B3)"], [4, 9], [None, "=SUBTOTAL(9,B2:B5)"]], "4, 6"),
        ([["=SUM(A3:A5)", "=SUM(B3:B5)"], *TABLE], "1"),
    ],
)
def test_a_total_is_known_by_its_formula(read, rows, lines):
    table = read(book(rows))
    assert table.data.labels == [2, 3, 9]
    assert f"line {lines}: left out as a total of other rows" in table.notices


@pytest.mark.parametrize(
    "more",
    [
        [[f"=A{n - 2}+A{n - 1}", f"=B{n - 2}+B{n - 1}"] for n in (5, 6, 7)],
        [[5, "=SUM(A$2:A5)"]],
        [["=A4+1", "=B4*2"]],
        [["=SUM(Other!A2:A4)", "=LOG10(5)"]],
        [[5, "=(B4+B6)/2"], [6, 1]],
    ],
)
def test_other_formulas_make_rows(read, more):
    table = read(book([*TABLE, *more]))
    assert table.data.size == 3 + len(more) and not any("total" in notice for notice in table.notices)


def test_a_total_beside_a_typed_number_is_pointed_out(read):
    table = read(book([*TABLE, [2024, "=SUM(B2:B4)"]]))
    assert (
        table.data.size == 4 and "line 5: may be a total of other rows, and is read as a row" in table.notices
    )


def test_a_merged_number_counts_in_each_of_its_rows(read):
    table = read(book([["x", "y"], [1, 2], [None, 3], [4, 9]], merging("A2:A3")), drop_missing=True)
    assert table.data.features == [(1,), (1,), (4,)]


def test_a_row_of_double_height_counts_once(read):
    rows = [["x", "y"], [None, None], [1, 2], [None, None], [4, 9]]
    table = read(book(rows, merging("A1:A2", "B1:B2", "A3:A4", "B3:B4")))
    assert (table.feature_names, table.data.labels) == (("x",), [2, 9])


def test_a_merged_title_and_columns_of_double_width(read):
    rows = [["Trial"], ["x", None, "y"], [1, None, 2], [4, None, 9]]
    merges = ["A1:D1", *(f"{a}{n}:{b}{n}" for n in (2, 3, 4) for a, b in ("AB", "CD"))]
    assert read(book(rows, merging(*merges))).data.labels == [2, 9]


def test_a_name_merged_over_two_columns_of_values(read):
    assert read(book([["x", "both"], [1, 2, 3], [4, 5, 6]], merging("B1:C1"))).data.labels == [3, 6]


@pytest.mark.parametrize("line", [["Source: our own"], ["x", "y"]])
def test_a_line_of_words_among_the_rows_is_not_called_a_category(read, line):
    with pytest.raises(InputError, match=r"line 5, column x: .* If this line is no row, remove it$"):
        read(book([*TABLE, line]))


def test_a_merged_header_over_years_is_no_row(read):
    raw = book([["x", "Sales"], [None, 2023, 2024], [1, 2, 3], [2, 5, 1]], merging("A1:A2", "B1:C1"))
    with pytest.raises(InputError, match=r"merged cells A1:A2 .* give skip=1 and header=True"):
        read(raw, categorical=1)
    assert read(raw, skip=1, header=True).feature_names == ("x", "2023")


def test_a_value_merged_across_columns_is_not_dropped(read):
    with pytest.raises(InputError, match="line 3, column y: the merged cells A3:B3"):
        read(book(TABLE, merging("A3:B3")), drop_missing=True)


def test_a_value_under_a_merged_cell_is_not_seen(read):
    rows = "".join(f"<row><c><v>{x}</v></c><c><v>{x}</v></c></row>" for x in (1, 2))
    raw = bare(rows, '<mergeCells><mergeCell ref="A1:A1048576"/></mergeCells>')
    assert read(raw).data.features == [(1,), (1,)]


def test_hidden_columns_and_flat_rows_are_announced(read):
    def hide(sheet):
        sheet.column_dimensions["B"].hidden = True

    assert "column y is hidden" in read(book(TABLE, hide)).notices[-1]
    assert "line 1: hidden" in read(bare('<row ht="0"><c><v>1</v></c><c><v>2</v></c></row>')).notices[-1]


def test_a_chart_counts_as_a_tab(read):
    def add_chart(sheet):
        sheet.parent.create_chartsheet("Plot", 0).add_chart(BarChart())

    raw = book(TABLE, add_chart)
    assert read(raw).data.size == read(raw, sheet="2").data.size == 3


def test_an_uncalculated_formula_matters_only_where_it_is_used(read):
    rows = [['="Trial "&1'], ["x", "z", "y"], [1, "=A3", 2], [2, "=A4", 5]]
    assert read(book(rows, value=None), features="x").data.labels == [2, 5]
    with pytest.raises(InputError, match="line 3, column z: '=A3' is a formula"):
        read(book(rows, value=None), drop_missing=True)
    with pytest.raises(InputError, match="line 1, column 1: '=1' is a formula"):
        read(book([["=1", "=2"], [3, 4]], value=None))


@pytest.mark.parametrize("code", ["yyyy-mm-dd", "h:mm", "[h]:mm:ss.00", "mm-dd-yy", "[$-409]d\\-mmm;@"])
def test_a_date_format_is_named(read, code):
    with pytest.raises(InputError, match=r"line 3, column x: .* has a date format") as caught:
        read(book(TABLE, lambda sheet: setattr(sheet["A3"], "number_format", code)), drop_missing=True)
    assert "categorical" not in str(caught.value)


@pytest.mark.parametrize("code", ["0.0 mm", '0 "days"', "0%", "#,##0.00 USD", "[Red]0.00E+00", 'General" m"'])
def test_another_format_changes_nothing(read, code):
    raw = book(TABLE, lambda sheet: setattr(sheet["A3"], "number_format", code))
    assert read(raw).data.features == [(1,), (2,), (4,)]


def test_dates_may_be_categories_and_an_error_is_none(read):
    rows = [["day", "y"], *([datetime.date(2024, 1, k), k] for k in (5, 6, 5)), ["#REF!", 1]]
    table = read(book(rows), categorical="day", drop_missing=True)
    assert table.feature_names == ("day=2024-01-05 00:00:00", "day=2024-01-06 00:00:00")


def test_rows_and_cells_may_come_in_any_order(read):
    rows = "".join(
        f'<x:row xmlns:x="x" r="{n}"><x:c r="B{n}"><x:v>{n}0</x:v></x:c><c r="A{n}"><v>{n}</v></c></x:row>'
        for n in (3, 1, 2)
    )
    assert read(bare(rows)).data.labels == [10, 20, 30]


def test_a_rich_text_is_its_runs_without_the_phonetic_hints(read):
    name = "<is><r><t>do</t></r><r><t>se_x000D_</t></r><rPh><t>hint</t></rPh></is>"
    rows = f'<row><c t="inlineStr">{name}</c><c t="str"><v>y</v></c></row>'
    rows += "<row><c><v>1</v></c><c><v>2</v></c></row>"
    assert read(bare(rows)).feature_names == ("dose",)


def test_a_number_is_not_taken_for_thousands_beside_text_that_has_them(read):
    with pytest.raises(InputError, match="is written for a decimal"):
        read(book([[1.234, "1.000,5"]]))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ('<row r="5000001"><c><v>1</v></c></row>', "rows, past the limit"),
        ('<row><c r="ALM1"><v>1</v></c></row>', "1,001 columns"),
        ("<row>" + "<c/>" * 20_000 + "</row>", "columns, past the limit"),
        ("<row><c><v>1</v></c></row>" * 400_000, "100 times their size"),
        (f'<row><c t="str"><v>{"a" * 1_000_001}</v></c></row>', "1,000,000 characters"),
    ],
    ids=["row", "column", "empty cells", "inflation", "cell"],
)
def test_limits(read, rows, message):
    with pytest.raises(LimitError, match=message):
        read(bare(rows))


@pytest.mark.parametrize(
    "raw",
    [
        bare('<row><c r="A1"><v>1</v></c><c r="A1"><v>2</v></c></row>'),
        bare('<row><c t="s"><v>3</v></c></row>'),
        bare("<row><c><v>one</v></c></row>"),
        bare("<row>"),
        bare("<a>" * 200),
        bare("", before='<!DOCTYPE a [<!ENTITY b "1">]>'),
    ],
    ids=["two values", "no such text", "no number", "not closed", "deep", "entity"],
)
def test_a_malformed_sheet_is_called_damaged(read, raw):
    with pytest.raises(InputError, match="damaged or cut short"):
        read(raw)
