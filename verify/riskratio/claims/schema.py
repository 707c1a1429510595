"""The shape of an instance file (docs/instances.md), and the reading of its text."""

import re
import tomllib
from collections.abc import Collection, Iterable
from difflib import get_close_matches
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from riskratio.errors import InputError, LimitError
from riskratio.exact.expressions.syntax import SPACES
from riskratio.exact.expressions.values import MAX_DEPTH
from riskratio.exact.numbers.text import shorten, show
from riskratio.files import decode_text, read_limited

FORMAT = 1
MAX_FILE_BYTES = 20_000_000

_T = TypeVar("_T")
# Signs as they come when a formula is copied from a typeset paper.
_TYPESET = str.maketrans("−–×·", "--**")
# A string or a comment, which is kept as it is, or else a space that TOML does not know.
_ODD_SPACE = re.compile(
    r'''("""(?:\\.|[^\\])*?"{3,5}|"(?:\\.|[^"\\\n])*"|'{3}.*?'{3,5}|'[^'\n]*'|#[^\n]*)'''
    + f"|[{SPACES[1:]}]",
    re.DOTALL,
)


class ParameterSpec(msgspec.Struct, forbid_unknown_fields=True):
    name: str
    above: str | int = "-inf"
    below: str | int = "inf"


class Shared(msgspec.Struct, forbid_unknown_fields=True, kw_only=True):
    """What may stand at the top of a file, for all its cases, and in one case."""

    parameter: ParameterSpec | None = None
    symbols: list[str] | None = None
    names: dict[str, Any] = {}
    data: dict[str, Any] | None = None
    claims: list[dict[str, Any]] = []


class CaseSpec(Shared, kw_only=True):
    label: str = ""
    each: dict[str, Any] = {}


class FileSpec(Shared, kw_only=True):
    format: int
    title: str
    cases: list[CaseSpec] = []


class ClaimSpec(msgspec.Struct):
    """The keys that every claim has. The others are its kind's."""

    id: str
    printed: Any
    where: str = ""
    lines: list[int] = []
    relation: str = "="
    quantity: Any = None


def read_spec(path: Path) -> FileSpec:
    table = _read_toml(path)
    version = table.get("format")
    if version is None:
        raise InputError(f"the key 'format' is missing: an instance file begins with format = {FORMAT}")
    if type(version) is int and version != FORMAT:
        raise InputError(f"the format is {shorten(show(version))}, but this release reads format {FORMAT}")
    return convert(table, FileSpec)


def _read_toml(path: Path) -> dict[str, Any]:
    text = decode_text(read_limited(path, MAX_FILE_BYTES))
    if "\0" in text:
        raise InputError("the file holds NUL bytes, so it is not UTF-8 text; save it as UTF-8")
    if not text.isascii():
        text = _ODD_SPACE.sub(lambda match: match[1] or " ", text)
    try:
        # A TOML float keeps its digits, and so its exact value.
        return tomllib.loads(text, parse_float=lambda digits: digits.replace("_", "").lower())
    except tomllib.TOMLDecodeError as error:
        unquoted = str(error).startswith(("Expected newline", "Invalid value", "Unclosed"))
        hint = '; a fraction or an expression needs quotes, as in "5/3"' if unquoted else ""
        raise InputError(f"not valid TOML: {error}{hint}") from None
    except RecursionError:
        raise LimitError("lists or tables are nested too deep") from None
    except ValueError:
        raise LimitError("an integer has too many digits for TOML: put it in quotes") from None


def convert(value: Any, shape: type[_T]) -> _T:
    try:
        return msgspec.convert(value, shape)
    except msgspec.ValidationError as error:
        cause, _, place = str(error).partition(" - at `$")
        cause = cause.replace("Object contains unknown field", "unknown key")
        cause = cause.replace("Object missing required field", "missing key").replace("`object", "`table")
        cause = cause.replace(" | null", "").replace("`", "'").replace("Expected", "expected")
        raise InputError(f"{place.strip('.`')}: {cause}" if place else cause) from None


def unknown(what: str, word: str, known: Iterable[str]) -> InputError:
    known = list(known)
    listed = ", ".join(word if word.replace("-", "_").isidentifier() else repr(word) for word in known)
    near = get_close_matches(shorten(word), known, 1)
    hint = f"; did you mean {near[0]!r}?" if near else f"; expected one of {listed}" if known else ""
    return InputError(f"unknown {what} {shorten(word)!r}{shorten(hint, 400)}")


def check_keys(table: Collection[str], required: Collection[str], optional: Collection[str] = ()) -> None:
    for key in table:
        if key not in required and key not in optional:
            raise unknown("key", key, [*required, *optional])
    for key in required:
        if key not in table:
            raise InputError(f"missing key {key!r}")


def expression(value: Any, depth: int = 0) -> str:
    """A string, a number, or nested lists of them, as one expression."""
    if isinstance(value, list):
        if depth > MAX_DEPTH:
            raise LimitError(f"lists are nested more than {MAX_DEPTH} deep, the limit")
        return "[" + ", ".join(expression(entry, depth + 1) for entry in value) + "]"
    if isinstance(value, str):
        # A long expression may be spread over lines.
        return " ".join(value.replace("**", "^").translate(_TYPESET).split())
    if type(value) is int:
        return show(value)
    raise InputError(f"expected a number, an expression in quotes or a list, found {shorten(str(value))}")
