"""One sheet of an .xlsx workbook as CSV text, in which line n is the sheet's row n.

    package   the archive: its tabs, shared texts, date formats and tables
    sheets    one sheet's cells, as they are stored
    totals    the rows that sum up others
    view      the sheet as its owner sees it, and the cells that are in doubt

The XML is read here, as a stream, in the Transitional and the Strict form alike. openpyxl's streaming reader
shows neither merged nor hidden cells, and builds a whole row before it can be counted.
"""

import zipfile
import zlib
from collections.abc import Callable
from xml.parsers.expat import ExpatError

from riskratio.errors import InputError
from riskratio.exact.numbers.text import shorten
from riskratio.keywords import option
from riskratio.tables.columns import listing
from riskratio.tables.workbooks.package import Package, Tab
from riskratio.tables.workbooks.sheets import Sheet, read_sheet
from riskratio.tables.workbooks.view import SheetView

MAGIC = b"PK\x03\x04"

# zipfile raises RuntimeError for a password or an unknown compression.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError),
    *(ExpatError, LookupError, ValueError, OverflowError),
)


def open_sheet(raw: bytes, wanted: str | None, announce: Callable[[str], None]) -> SheetView:
    """Read the sheet of this name or position, or else the first one that is visible and holds a number."""
    try:
        package = Package(raw)
        if wanted is None:
            return SheetView(_default_sheet(package, announce))
        return SheetView(read_sheet(package, _chosen_tab(package.tabs, wanted, announce)))
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"this workbook is damaged or cut short: {shorten(str(error), 80)}") from None


def _default_sheet(package: Package, announce: Callable[[str], None]) -> Sheet:
    tabs = [tab for tab in package.tabs if tab.has_cells]
    visible = [tab for tab in tabs if tab.visible]
    for tab in visible:
        sheet = read_sheet(package, tab)
        if len(visible) == 1 or sheet.holds_a_number():
            if others := [other for other in tabs if other is not tab]:
                announce(
                    f"the sheet {tab.name!r} is read; {option('sheet')} chooses another: {_names(others)}"
                )
            return sheet
    raise InputError(f"no visible sheet holds a number; the sheets are {_names(package.tabs)}")


def _chosen_tab(tabs: list[Tab], wanted: str, announce: Callable[[str], None]) -> Tab:
    """Find a tab by its name, or else by its position among all tabs, charts and hidden ones included."""
    tab = next((tab for tab in tabs if tab.name.casefold() == wanted.casefold()), None)
    if tab is None:
        tab = {str(position): tab for position, tab in enumerate(tabs, 1)}.get(wanted)
        if tab is None:
            raise InputError(f"there is no sheet {shorten(wanted)!r}; the sheets are {_names(tabs)}")
        counted = "" if all(each.visible for each in tabs[: int(wanted)]) else "; hidden tabs count too"
        announce(f"tab {wanted} is the sheet {tab.name!r}{counted}")
    if not tab.has_cells:
        sheets = _names([each for each in tabs if each.has_cells])
        raise InputError(f"the tab {tab.name!r} is a chart, and has no cells; the sheets are {sheets}")
    if not tab.visible:
        announce(f"the sheet {tab.name!r} is hidden")
    return tab


def _names(tabs: list[Tab]) -> str:
    return listing([repr(shorten(tab.name)) for tab in tabs])
