"""Tables as people save them, read exactly. docs/tables.md has the rules."""

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, fields, replace
from pathlib import Path

import numpy as np

from riskratio.errors import InputError, LimitError, located
from riskratio.exact.numbers.doubles import Array
from riskratio.exact.numbers.scalars import Matrix
from riskratio.exact.numbers.text import shorten
from riskratio.keywords import option
from riskratio.tables import workbooks
from riskratio.tables.arrays import from_saved_array, vectors_of
from riskratio.tables.assembly import build, level_name
from riskratio.tables.columns import (
    INTERCEPT,
    Column,
    ColumnChoice,
    Columns,
    NamedDataset,
    Roles,
    assign_roles,
    find_columns,
    title,
)
from riskratio.tables.limits import MAX_CELL_LENGTH, MAX_COLUMNS
from riskratio.tables.source import read_bytes, to_utf8
from riskratio.tables.text import Format, TextTable
from riskratio.tables.write import DECIMAL_WEIGHT, ROW, WEIGHT, selection_columns

# It names the fields. numpy's default has room for some 500.
_LONGEST_ARRAY_HEADER = 200 * MAX_COLUMNS


@dataclass(frozen=True, kw_only=True)
class TableOptions(ColumnChoice, Format):
    """All that a user says about a table: which columns to take, and how its file is written."""


@dataclass(frozen=True)
class Vectors:
    """Rows with no label."""

    rows: Matrix
    notices: tuple[str, ...]


def read_table(source: str | Path, options: TableOptions) -> NamedDataset:
    """The dataset in a file, or on standard input for `-`. An option left at None is found from the file.

    A column is given by its name, or else by its position from 1. The intercept is the first feature.
    """
    choice: ColumnChoice = options
    with _reading(source) as explain:
        table = _open(source, options, explain)
        if not isinstance(table, TextTable):
            return from_saved_array(table, choice)
        names, usable = table.layout.names, table.usable_columns()
        if own := selection_columns(names):
            usable = [j for j in usable if j not in own.values()]
            choice = _for_selection(names, choice, names[own[WEIGHT]])
            table.notices.append(f"this is a saved selection: {ROW} and {DECIMAL_WEIGHT} are left out")
        roles = assign_roles(names, usable, choice)
        if table.layout.header is not None:
            masses = "" if roles.mass is None else f", and the mass is {title(names, roles.mass)}"
            table.notices.append(
                f"line {table.layout.header} is the header; the label is {title(names, roles.label)}{masses}"
            )
        reading = table.read(roles, choice)
        return build(reading, roles, names, table.notices, intercept=choice.intercept)


def read_vectors(source: str | Path, *, columns: Columns | None = None) -> Vectors:
    """A table in which each row is a vector, read as `read_table` reads."""
    with _reading(source) as explain:
        table = _open(source, Format(), explain)
        if not isinstance(table, TextTable):
            return Vectors(vectors_of(table), ())
        chosen = table.usable_columns() if columns is None else find_columns(table.layout.names, columns)
        if not chosen:
            raise InputError("there is no column to read")
        if table.layout.header is not None:
            table.notices.append(f"line {table.layout.header} is the header")
        cells = table.read(Roles(chosen[:-1], chosen[-1], None), None).cells
        return Vectors(tuple(cells.rows()), tuple(table.notices))


def source_name(source: str | Path) -> str:
    return "standard input" if str(source) == "-" else str(source)


@contextmanager
def _reading(source: str | Path) -> Iterator[Callable[[str], None]]:
    """Errors name the file, and end with what has been passed to the function that this yields."""
    context: list[str] = []
    # The limit belongs to the whole process, so the caller gets theirs back.
    theirs = csv.field_size_limit(MAX_CELL_LENGTH)
    try:
        with located(source_name(source)):
            yield context.append
    except InputError as error:
        raise type(error)(" ".join([str(error), *(f"({text})" for text in context)])) from None
    finally:
        csv.field_size_limit(theirs)


def _open(source: str | Path, form: Format, explain: Callable[[str], None]) -> TextTable | Array:
    """The kind of a file shows in its first bytes, whatever its name."""
    raw = read_bytes(source)
    notices: list[str] = []
    if raw.startswith(np.lib.format.MAGIC_PREFIX):
        _refuse_options(form, [field.name for field in fields(Format)], "a numpy file")
        return _load_array(raw)
    if raw.startswith(workbooks.MAGIC):
        _refuse_options(form, ["delimiter", "encoding"], "a workbook")
        sheet = workbooks.open_sheet(raw, form.sheet, notices.append)
        for notice in notices:
            explain(notice)
        return TextTable(sheet.text(form.decimal_sign), replace(form, delimiter=","), notices, sheet=sheet)
    _refuse_options(form, ["sheet"], "a file of text")
    sized = str(source).lower().endswith((".mat", ".mat.gz"))
    return TextTable(to_utf8(raw, form.encoding, notices.append), form, notices, sized=sized)


def _refuse_options(form: Format, keywords: Sequence[str], kind: str) -> None:
    for keyword in keywords:
        # An array has no header, so to say that is no mistake.
        if getattr(form, keyword):
            raise InputError(f"{option(keyword)} has no meaning for {kind}")


def _load_array(raw: bytes) -> Array:
    stream = io.BytesIO(raw)
    try:
        array: Array = np.lib.format.read_array(
            stream, allow_pickle=False, max_header_size=_LONGEST_ARRAY_HEADER
        )
    except Exception as error:
        # A malformed header gives errors of many classes, and a false shape gives a MemoryError.
        if "Object arrays" in str(error):
            raise InputError(
                "this numpy file holds a pickle, which could run code: save an array of numbers or strings"
            ) from None
        if str(error).startswith("Header info length"):
            raise LimitError(
                f"the names of its columns take more than {_LONGEST_ARRAY_HEADER:,} bytes, the limit"
            ) from None
        raise InputError(f"this numpy file is damaged or cut short: {shorten(str(error), 80)}") from None
    if stream.read(len(np.lib.format.MAGIC_PREFIX)) == np.lib.format.MAGIC_PREFIX:
        raise InputError("this numpy file holds several arrays: stack them, and save one")
    return array


def _for_selection(names: list[str], choice: ColumnChoice, weight: str) -> ColumnChoice:
    """The options that made a selection may be given again, though its file has their work done."""

    def levels(column: Column) -> list[Column]:
        prefix = level_name(str(column).strip(), "").casefold()
        return [] if column in names else [name for name in names if name.casefold().startswith(prefix)]

    def listed(columns: Columns) -> list[Column]:
        given = [columns] if isinstance(columns, str | int) else columns
        return [part for item in given for part in ([item] if item in names else str(item).split(","))]

    features: list[Column] | None = None
    if choice.features is not None:
        features = [name for column in listed(choice.features) for name in levels(column) or [column]]
    chosen = names if features is None else [names[j] for j in find_columns(names, features)]
    return replace(
        choice,
        features=features,
        mass=weight if choice.mass is None else choice.mass,
        intercept=choice.intercept and INTERCEPT not in chosen,
        categorical=[column for column in listed(choice.categorical or []) if not levels(column)],
    )
