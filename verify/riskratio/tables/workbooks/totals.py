"""The rows of a sheet that sum up others. Their formulas show it, whatever the rows are called."""

import re

from riskratio.tables.workbooks.sheets import Formula, Sheet, Value, range_of

_LITERAL = re.compile(r'"[^"]*"')
_CELL = r"\$?[A-Z]{1,3}\$?[0-9]{1,7}"
# Not one on another sheet, nor a function such as LOG10.
_REFERENCE = re.compile(rf"(?<![\w!:$]){_CELL}(?::{_CELL})?(?![\w(!])", re.IGNORECASE)
# A whole column of a table, as in SUM(Sales[price]), and not its cell in this row.
_TABLE_COLUMN = re.compile(r"[(,]\s*[\w.]*\[[^][@#]+\]\)")
# So many rows in a run, each made from the row above it, are a sequence of data.
_RECURRENCE = 3


def find_totals(sheet: Sheet) -> tuple[list[int], list[int]]:
    """List the rows that are totals, and those that may be: they hold typed numbers beside a total."""
    sure: list[int] = []
    doubtful: list[int] = []
    for number, formulas in sorted(sheet.formulas.items()):
        row = sheet.rows.get(number, {})
        is_typed = any(_is_plain_number(value) for column, value in row.items() if column not in formulas)
        if any(_sums_its_column(sheet, number, column) for column in formulas if column in row):
            (doubtful if is_typed else sure).append(number)
        elif not is_typed and row and all(map(_sums_a_table, formulas.values())):
            doubtful.append(number)
    return sure, doubtful


def _is_plain_number(value: Value) -> bool:
    return isinstance(value, int | float)


def _sums_a_table(formula: Formula) -> bool:
    return bool(_TABLE_COLUMN.search(formula.text)) and "@" not in formula.text and "#" not in formula.text


def _sums_its_column(sheet: Sheet, row: int, column: int) -> bool:
    """Tell whether the cell is made from several others of its column, and is no step of a recurrence."""
    if sheet.formulas[row][column].filled_down or not _sources(sheet, row, column):
        return False
    runs = (range(first, first + _RECURRENCE) for first in range(row - _RECURRENCE + 1, row + 1))
    return not any(all(_follows_the_row_above(sheet, each, column) for each in run) for run in runs)


def _follows_the_row_above(sheet: Sheet, row: int, column: int) -> bool:
    return any(row - 1 in rows for rows in _sources(sheet, row, column))


def _sources(sheet: Sheet, row: int, column: int) -> list[range]:
    """List the rows of its own column that a formula reads, if they are several, and all on one side of it.

    A formula that reads a cell of its own row computes a value of that row, and has none.
    """
    formula = sheet.formulas.get(row, {}).get(column)
    if formula is None:
        return []
    text = _LITERAL.sub("", formula.text)
    if "!" in text:
        text = re.sub(rf"(?<![\w'])'?{re.escape(sheet.name)}'?!", "", text)
    ranges = [range_of(reference) for reference in _REFERENCE.findall(text)]
    if any(row in each.rows for each in ranges):
        return []
    own = {each.rows for each in ranges if column in each.columns}
    on_one_side = len({rows.start > row for rows in own}) == 1
    return list(own) if on_one_side and sum(map(len, own)) > 1 else []
