"""One decimal mark for a whole table. It settles 1,234 and 1.234, or says why it cannot."""

from collections.abc import Callable

from riskratio.errors import InputError
from riskratio.keywords import option
from riskratio.tables.cells import Mark

_NAMES = {".": "point", ",": "comma"}
_SURE = {".": (Mark.POINT, Mark.GROUPED_POINT), ",": (Mark.COMMA, Mark.GROUPED_COMMA)}
_DOUBTFUL = {".": Mark.DOUBTFUL_POINT, ",": Mark.DOUBTFUL_COMMA}


def thousands_mark(
    seen: dict[Mark, str], decimal: str | None, delimiter: str, announce: Callable[[str], None]
) -> Mark:
    """The doubtful mark that separates thousands in this table.

    `seen` has the place and the text of the first cell with each mark, in the order of the file.
    """
    shown = [sign for mark in seen for sign, sure in _SURE.items() if mark in sure]
    sign = decimal or (shown[0] if shown else _usual_sign(delimiter))
    other = "," if sign == "." else "."
    if other in shown:
        raise _conflict(seen, sign, other, is_chosen=bool(decimal))
    if _DOUBTFUL[other] in seen:
        cell = seen[_DOUBTFUL[other]]
        if not decimal and _SURE[sign][1] not in seen:
            choice = "" if shown else f", or {_choice(other)} if it marks decimals"
            raise InputError(
                f"{cell} is ambiguous: give {_choice(sign)} if its {_NAMES[other]} "
                f"separates thousands{choice}"
            )
        announce(f"{cell} and its like are read with a {_NAMES[other]} between thousands")
    elif Mark.DOUBTFUL_COMMA in seen and not decimal and not shown:
        announce(f"{seen[Mark.DOUBTFUL_COMMA]} is read with a decimal comma; {_choice('.')} says otherwise")
    return _DOUBTFUL[other]


def _conflict(seen: dict[Mark, str], sign: str, other: str, *, is_chosen: bool) -> InputError:
    """The error for a cell whose decimal mark is surely `other`, in a table whose mark is `sign`."""

    def example(of: str) -> str:
        return next(cell for mark, cell in seen.items() if mark in _SURE[of])

    reason = f"{_choice(sign)} says otherwise" if is_chosen else f"{example(sign)} has a {_NAMES[sign]}"
    return InputError(f"{example(other)} is written for a decimal {_NAMES[other]}, but {reason}")


def _usual_sign(delimiter: str) -> str:
    """Semicolons part the cells in those countries where the comma is taken."""
    return "," if delimiter == ";" else "."


def _choice(sign: str) -> str:
    return option("decimal", _NAMES[sign])
