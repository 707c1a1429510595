"""The archive of a workbook, and the parts that all its sheets share (ECMA-376, parts 1 and 2)."""

import io
import posixpath
import re
import zipfile
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple, TypeAlias
from urllib.parse import unquote
from xml.parsers import expat

from riskratio.errors import InputError, LimitError
from riskratio.tables.limits import MAX_CELL_LENGTH, MAX_INFLATION
from riskratio.tables.source import check_size

Attributes: TypeAlias = dict[str, str]

_BLOCK = 1 << 16
# A smaller part is quickly read, however well it packs.
_SMALL_PART = 8_000_000
# So much is read of a part that packs too well, since a more telling fault may come first.
_SAMPLE = 1_000_000
_DEEPEST = 100
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
# The numbers of the built-in formats of dates and times, those of East Asia and Thailand included.
_BUILT_IN_DATES = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59), *range(71, 82)}


class Tab(NamedTuple):
    name: str
    part: str
    visible: bool
    has_cells: bool


def is_true(value: str | None) -> bool:
    return value in ("1", "true")


class Package:
    """The archive of a workbook.

    `uncalculated` says that the program which saved it cannot calculate, and may store 0 for a formula.
    """

    def __init__(self, raw: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(raw))
        self._members = {
            unquote(member.filename).replace("\\", "/").lstrip("/").lower(): member
            for member in self._archive.infolist()
        }
        self._main = self._main_part()
        # zipfile never unpacks more than the size that a member states.
        check_size(sum(member.file_size for member in self._members.values()), "unpacks to")
        links = self._links(self._main)
        self.tabs: list[Tab] = []
        self.uncalculated = self.counts_from_1904 = False
        for tag, attributes in self.elements(self._main, "sheet", "calcPr", "workbookPr"):
            self.uncalculated |= is_true(attributes.get("fullCalcOnLoad"))
            self.counts_from_1904 |= is_true(attributes.get("date1904"))
            key = next((value for name, value in attributes.items() if name.endswith(":id")), "")
            if tag == "sheet" and key:
                kind, part = links[key]
                visible = attributes.get("state", "visible") == "visible"
                self.tabs.append(Tab(attributes["name"], part, visible, kind == "worksheet"))

    def _main_part(self) -> str:
        if self._members and all(name.endswith(".npy") for name in self._members):
            raise InputError("this is an .npz archive of arrays: save one of them with numpy.save")
        [main, *_] = [*self.linked("", "officeDocument"), "xl/workbook.xml"]
        if main.endswith(".bin"):
            raise InputError("this is a binary workbook (.xlsb): save the table as CSV or .xlsx")
        if main not in self._members or not self.elements(main, "workbook"):
            raise InputError("this is a zip archive, but no .xlsx workbook: save the table as CSV or .xlsx")
        return main

    def _links(self, source: str) -> dict[str, tuple[str, str]]:
        """Give the kind and the part of each relationship of a part, by its id."""
        folder, name = posixpath.split(source)
        part = posixpath.join(folder, "_rels", f"{name}.rels")
        links = {}
        for _, link in self.elements(part, "Relationship") if part in self._members else ():
            target = posixpath.join(folder, unquote(link["Target"]).replace("\\", "/"))
            links[link["Id"]] = (
                link["Type"].rpartition("/")[2],
                posixpath.normpath(target).lstrip("/").lower(),
            )
        return links

    def linked(self, source: str, kind: str) -> list[str]:
        return [part for its, part in self._links(source).values() if its == kind and part in self._members]

    def _shared_part(self, kind: str) -> str | None:
        usual = posixpath.join(posixpath.dirname(self._main), f"{kind.lower()}.xml")
        return next((part for part in (*self.linked(self._main, kind), usual) if part in self._members), None)

    @cached_property
    def texts(self) -> list[str]:
        """The texts that cells refer to by position."""
        found: list[str] = []
        text = Text()

        def end(tag: str) -> None:
            text.end(tag)
            if tag == "si":
                found.append(unescaped(text.take()))

        if part := self._shared_part("sharedStrings"):
            self.parse(part, lambda tag, _: text.start(tag), end, text.add)
        return found

    @cached_property
    def date_styles(self) -> frozenset[int]:
        """The positions of the styles that show a number as a date or a time."""
        part = self._shared_part("styles")
        codes: dict[int, str] = {}
        formats: list[int] = []
        section = ""
        for tag, attributes in self.elements(part, *_SECTIONS, "numFmt", "xf") if part else ():
            if tag in _SECTIONS:
                section = tag
            elif (section, tag) == ("numFmts", "numFmt"):
                codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
            elif (section, tag) == ("cellXfs", "xf"):
                formats.append(int(attributes.get("numFmtId", 0)))
        dates = (_BUILT_IN_DATES - set(codes)) | {number for number in codes if _is_date_code(codes[number])}
        return frozenset(style for style, number in enumerate(formats) if number in dates)

    def elements(self, part: str, *tags: str) -> list[tuple[str, Attributes]]:
        """List the elements of a part that have one of these tags."""
        found = []

        def start(tag: str, attributes: Attributes) -> None:
            if tag in tags:
                found.append((tag, attributes))

        self.parse(part, start, lambda _: None, lambda _: None)
        return found

    def parse(
        self,
        part: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None],
        text: Callable[[str], None],
    ) -> None:
        """Stream a part to these handlers. A tag loses its prefix, so no namespace matters."""
        depth = 0

        def on_start(tag: str, attributes: Attributes) -> None:
            nonlocal depth
            depth += 1
            if depth > _DEEPEST:
                raise ValueError(f"{part} is nested too deeply")
            start(tag.rpartition(":")[2], attributes)

        def on_end(tag: str) -> None:
            nonlocal depth
            depth -= 1
            end(tag.rpartition(":")[2])

        def on_doctype(*_: object) -> None:
            raise ValueError(f"{part} declares a document type")

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = on_start, on_end
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = text, on_doctype
        member = self._members[part]
        inflates = member.file_size > max(_SMALL_PART, MAX_INFLATION * member.compress_size)
        with self._archive.open(member) as stream:
            while block := stream.read(_BLOCK):
                parser.Parse(block)
                if inflates and stream.tell() > _SAMPLE:
                    raise LimitError(
                        f"its rows and cells unpack to {member.file_size:,} bytes, more than "
                        f"{MAX_INFLATION} times their size, the limit: save the table as CSV"
                    )
        parser.Parse(b"", True)


_SECTIONS = ("numFmts", "cellStyleXfs", "cellXfs", "dxfs")


def _is_date_code(code: str) -> bool:
    from openpyxl.styles.numbers import is_date_format

    # A unit, as in 0.0 mm, has the letters of a date. A date has digits only in a fraction of a second.
    bare = re.sub(r'"[^"]*"|\[[^]]*\]|\\.|[sS]\.0+', "", code.partition(";")[0])
    return is_date_format(code) and not re.search("[0#?]|General", bare)


class Text:
    """Collects a value, or the runs of a text without their phonetic hints."""

    def __init__(self) -> None:
        self._pieces: list[str] = []
        self._length = 0
        self._is_open = self._is_hint = False

    def start(self, tag: str) -> None:
        self._is_hint |= tag == "rPh"
        self._is_open = tag in ("t", "v", "f") and not self._is_hint

    def end(self, tag: str) -> None:
        self._is_hint &= tag != "rPh"
        self._is_open = False

    def add(self, piece: str) -> None:
        if self._is_open:
            self._pieces.append(piece)
            self._length += len(piece)
            if self._length > MAX_CELL_LENGTH:
                raise LimitError(f"a cell has more than {MAX_CELL_LENGTH:,} characters, the limit")

    def take(self) -> str:
        text = "".join(self._pieces)
        self._pieces, self._length = [], 0
        return text


def unescaped(text: str) -> str:
    """Restore the characters that XML cannot hold, which are written as in _x000D_."""
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text
