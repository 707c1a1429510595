"""One sheet of an .xlsx workbook as CSV text, in which line n is the sheet's row n."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from itertools import repeat
from typing import Any

from riskratio.errors import InputError
from riskratio.exact.text import shorten
from riskratio.keywords import option
from riskratio.tables.cells import looks_numeric
from riskratio.tables.columns import listing
from riskratio.tables.limits import check_shape
from riskratio.tables.source import check_size

MAGIC = b"PK\x03\x04"

_FORMULA_TAG = re.compile(rb"<(\w+:)?f[ >/]")
_THREE_PLACES = re.compile(r"-?[0-9]+\.[0-9]{3}")
# A program that cannot calculate sets this, and may store 0 as the value of every formula.
_UNCALCULATED = re.compile(rb'fullCalcOnLoad="(1|true)"')


def sheet_text(raw: bytes, sheet: str | None, decimal: str | None, announce: Callable[[str], None]) -> bytes:
    """The default sheet is the first one that is visible and holds a number."""
    try:
        with warnings.catch_warnings():
            # They are about styles and extensions, which hold no data.
            warnings.simplefilter("ignore")
            rows = _rows(raw, sheet, decimal or ".", announce)
    except (InputError, MemoryError):
        raise
    except Exception as error:
        # openpyxl has no class of its own for a malformed file.
        raise InputError(f"this workbook is damaged or cut short: {shorten(str(error), 80)}") from None
    width = max(map(len, rows), default=0)
    lines = (",".join(row + [""] * (width - len(row))) if row else "" for row in rows)
    return "\n".join(lines).encode(errors="replace")


def _rows(raw: bytes, sheet: str | None, decimal: str, announce: Callable[[str], None]) -> list[list[str]]:
    import openpyxl

    has_formulas, uncalculated = _survey(raw)
    book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True, keep_links=False)
    formulas = None
    if has_formulas:
        formulas = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, keep_links=False)
    names = [page.title for page in book.worksheets]
    if sheet is None:
        candidates = [page.title for page in book.worksheets if page.sheet_state == "visible"]
    else:
        candidates = [_find_sheet(names, sheet)]
    for name in candidates:
        rows = list(_sheet_rows(book[name], formulas[name] if formulas else None, uncalculated, decimal))
        if len(candidates) == 1 or any(looks_numeric(cell.strip('"')) for row in rows for cell in row):
            if sheet is None and len(names) > 1:
                others = listing([repr(other) for other in names if other != name])
                announce(f"the sheet {name!r} is read; {option('sheet')} chooses another: {others}")
            return rows
    raise InputError(f"no visible sheet holds a number; the sheets are {listing(list(map(repr, names)))}")


def _survey(raw: bytes) -> tuple[bool, bool]:
    """Whether there are formulas, and whether the workbook says that they were never calculated."""
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        names = archive.namelist()
        if names and all(name.endswith(".npy") for name in names):
            raise InputError("this is an .npz archive of arrays: save one of them with numpy.save")
        if "xl/workbook.xml" not in names:
            raise InputError("this is a zip archive, but no .xlsx workbook: save the table as CSV or .xlsx")
        # zipfile never unpacks more than the size that a member states.
        check_size(sum(member.file_size for member in archive.infolist()), "unpacks to")
        sheets = (archive.read(name) for name in names if name.startswith("xl/worksheets/"))
        has_formulas = any(map(_FORMULA_TAG.search, sheets))
        return has_formulas, bool(_UNCALCULATED.search(archive.read("xl/workbook.xml")))


def _find_sheet(names: list[str], wanted: str) -> str:
    for name in names:
        if name.casefold() == wanted.casefold():
            return name
    if wanted in map(str, range(1, len(names) + 1)):
        return names[int(wanted) - 1]
    raise InputError(
        f"there is no sheet {shorten(wanted)!r}; the sheets are {listing(list(map(repr, names)))}"
    )


def _sheet_rows(values: Any, formulas: Any, uncalculated: bool, decimal: str) -> Iterator[list[str]]:
    # The size that a sheet states is often wrong, and would cut rows off.
    for page in filter(None, (values, formulas)):
        page.reset_dimensions()
    width = size = 0
    sources = repeat(()) if formulas is None else formulas.iter_rows()
    for count, (row, source) in enumerate(zip(values.iter_rows(), sources, strict=False), 1):
        cells = [cell.value for cell in row]
        for j, cell in enumerate(source):
            # A formula whose value is the empty text has that type.
            absent = cells[j] is None and row[j].data_type != "str"
            if cell.data_type == "f" and (absent or (uncalculated and cells[j] == 0)):
                cells[j] = cell.value if isinstance(cell.value, str) and len(cell.value) > 1 else "=…"
        while cells and cells[-1] is None:
            cells.pop()
        width = max(width, len(cells))
        check_shape(count, width)
        # A cell may stand for a long text that the workbook holds only once.
        texts = [_text(cell, decimal) for cell in cells]
        if len(texts) > 1 and texts[0].lstrip().startswith("#"):
            # In a sheet, a row of several cells is no comment.
            texts[0] = f'"{texts[0]}"'
        size += sum(map(len, texts))
        check_size(size, "unpacks to")
        yield texts


def _text(value: Any, decimal: str) -> str:
    """The value as a cell of CSV. A number is the shortest decimal that prints its double."""
    if value is None:
        return ""
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        # 1.234 could be taken for thousands, and 1.2340 cannot.
        text += "0" if _THREE_PLACES.fullmatch(text) else ""
        return text if decimal == "." else f'"{text.replace(".", decimal)}"'
    text = " ".join(str(value).replace("\0", " ").splitlines())
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text
