"""The levels of a categorical column."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence

from riskratio.errors import InputError
from riskratio.exact.numbers.scalars import Scalar
from riskratio.tables.cells import Mark, read_cell

# Fewer than in a column of numbers, since "none", "-" and "Na" are the names of real levels.
MISSING_LEVELS = frozenset(
    ["", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NaT", "NULL", "null", "\\N", "?", "."]
) | {"#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"}
_DECIMAL = re.compile(r"[-+−]?[0-9.,]+([eE][-+]?[0-9]{1,3})?")


class Levels:
    """Gives each different cell a code, in the order in which they come."""

    def __init__(self) -> None:
        self._codes: dict[str, int] = {}

    def codes(self, cells: Iterable[str]) -> list[int]:
        known = self._codes
        return [known.setdefault(cell, len(known)) for cell in cells]

    def in_order(self, codes: Sequence[int]) -> tuple[list[str], list[int]]:
        """The levels that these codes stand for, sorted, and the place of each code's level among them.

        Levels that are all numbers are sorted as numbers, and 1.0 is then the level 1.

        >>> levels = Levels()
        >>> levels.in_order(levels.codes(["10", "2", "2.0"]))
        (['2', '10'], [1, 0, 0])
        """
        cells = list(self._codes)
        texts = [unicodedata.normalize("NFC", " ".join(cells[code].split())) for code in codes]
        keys = _numeric_keys(texts) or [(0, text) for text in texts]
        names = dict(zip(reversed(keys), reversed(texts), strict=True))
        places = {key: place for place, key in enumerate(sorted(names))}
        return [names[key] for key in places], [places[key] for key in keys]


def lookalikes(levels: Sequence[str]) -> list[str]:
    """Some levels that may be one, typed in different ways.

    >>> lookalikes(["High", "Low", "low."])
    ['Low', 'low.']
    """
    groups = defaultdict(list)
    for level in levels:
        groups[unicodedata.normalize("NFKC", level).casefold().rstrip(".")].append(level)
    return next((group for group in groups.values() if len(group) > 1), [])


def _numeric_keys(texts: Sequence[str]) -> list[tuple[Scalar | int, str]] | None:
    if not all(map(_DECIMAL.fullmatch, texts)):
        return None
    try:
        values = list(map(read_cell, texts))
    except InputError:
        return None
    # 1,000 may not be 1, so it stays a level of its own.
    doubtful = Mark.DOUBTFUL_COMMA, Mark.DOUBTFUL_POINT
    return [(x, text if mark in doubtful else "") for text, (x, mark) in zip(texts, values, strict=True)]
