"""A user's file of lemmas. It is a Python program, and it runs with the user's rights."""

import ast
import importlib.util
import linecache
import sys
import traceback
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from types import ModuleType

from riskratio.errors import InputError, RiskRatioError, located
from riskratio.exact.numbers.text import shorten
from riskratio.files import decode_text, evident_encoding, read_limited
from riskratio.fuzzing.statement import Statement, statements_in

MAX_BYTES = 1_000_000


@contextmanager
def users_code(path: Path | str, line: int | None = None) -> Iterator[None]:
    """Any error becomes a message with the file's innermost line, or else `line`. Printing goes to stderr."""
    try:
        with redirect_stdout(sys.stderr):
            yield
    except (Exception, SystemExit) as error:
        lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == str(path)]
        cause = str(error) if isinstance(error, RiskRatioError) else f"{type(error).__name__}: {error}"
        if isinstance(error, SyntaxError) and error.filename == str(path):
            lines, cause = [error.lineno], f"{type(error).__name__}: {error.msg}"
        line = lines[-1] if lines else line
        raise InputError(f"{path}{f', line {line}' if line else ''}: {shorten(cause, 600)}") from error


def _text(path: Path) -> str:
    """The text of the file.

    With no byte-order mark, Python's own rule holds, so a first line may name the encoding.
    """
    with located(str(path)):
        raw = read_limited(path, MAX_BYTES)
        try:
            text = decode_text(raw) if evident_encoding(raw) else importlib.util.decode_source(raw)
            if "\0" not in text:
                return text
        except (UnicodeError, SyntaxError, LookupError):
            pass
        raise InputError("the file is not UTF-8 text; save it as UTF-8")


def load_lemmas(path: Path) -> list[Statement]:
    text, name = _text(path), str(path)
    module = ModuleType(f"_riskratio_lemmas_{len(sys.modules)}")
    module.__file__ = name
    sys.modules[module.__name__] = module
    linecache.cache[name] = (len(text), None, text.splitlines(keepends=True), name)
    # As for a script, its neighbours can be imported. They come last, so that none hides a library.
    if (folder := str(path.resolve().parent)) not in sys.path:
        sys.path.append(folder)
    with users_code(path):
        # Under python -O, asserts would vanish and every lemma that uses them would pass.
        exec(compile(text, name, "exec", dont_inherit=True, optimize=0), vars(module))  # noqa: S102
    found = statements_in(module)
    if not found:
        raise InputError(f"{path}: no function is marked with @riskratio.lemma(...), so nothing was checked")
    names = Counter(lemma.name for lemma in found)
    marked = Counter(node.name for node in ast.parse(text).body if isinstance(node, ast.FunctionDef))
    for twice in (name for name in names if max(names[name], marked[name]) > 1):
        raise InputError(f"{path}: two functions are named {twice}, so one would hide the other")
    return found
