"""Short decimal numerals, read many at a time by one automaton. Any other cell is left to `read_cell`."""

from collections.abc import Sequence

import numpy as np

from riskratio.exact.numbers.doubles import Array
from riskratio.regression.bulk_cells import OTHER, Cells
from riskratio.tables.cells import TRUTH_VALUES, Mark

_MAX_LENGTH = 48
_MAX_EXPONENT = 380

# A state names the last character read. The two that take a digit of the mantissa come first.
(
    _WHOLE, _PLACE, _START, _PLUS, _MINUS, _BARE_POINT, _POINT, _COMMA,
    _E, _E_PLUS, _E_MINUS, _PADDING, _DONE, _FAILED, _E1, _E2, _E3,
) = range(17)  # fmt: skip


def _transitions() -> Array:
    digit, blank = "0123456789", " \t"
    end = {blank: _PADDING, "\0": _DONE}
    unsigned = {digit: _WHOLE, ".": _BARE_POINT}
    rules = {
        _START: {blank: _START, "+": _PLUS, "-": _MINUS, **unsigned},
        _PLUS: unsigned,
        _MINUS: unsigned,
        _WHOLE: {digit: _WHOLE, ".": _POINT, ",": _COMMA, "eE": _E, **end},
        _BARE_POINT: {digit: _PLACE},
        _POINT: {digit: _PLACE, "eEdD": _E, **end},
        _COMMA: {digit: _PLACE},
        _PLACE: {digit: _PLACE, "eEdD": _E, **end},
        _E: {digit: _E1, "+": _E_PLUS, "-": _E_MINUS},
        _E_PLUS: {digit: _E1},
        _E_MINUS: {digit: _E1},
        _E1: {digit: _E2, **end},
        _E2: {digit: _E3, **end},
        _E3: end,
        _PADDING: end,
    }
    table = np.full((_E3 + 1, 256), _FAILED, np.uint8)
    table[_DONE] = _DONE
    for state, moves in rules.items():
        for characters, following in moves.items():
            table[state, list(characters.encode())] = following
    return table.ravel()


_NEXT = _transitions()


def scan(text: bytes, width: int, columns: Sequence[int] | None = None) -> tuple[Cells, Array]:
    """The cells of a text in which NULs part them, and their marks. Unread cells have the exponent OTHER.

    Each row has `width` cells, of which only `columns` are read if they are given.
    """
    buffer = np.frombuffer(text + b"\0" + b" " * _MAX_LENGTH, np.uint8)
    ends = np.flatnonzero(buffer == 0)
    starts = np.concatenate([[0], ends[:-1] + 1])
    if columns is not None:
        starts, ends = (places.reshape(-1, width)[:, columns].ravel() for places in (starts, ends))
    steps = min(int((ends - starts).max()), _MAX_LENGTH) + 1

    states = np.empty((steps, len(starts)), np.uint8)
    state = np.full(len(starts), _START, np.uint8)
    digits = np.zeros(len(starts), np.uint64)
    exponents = np.zeros(len(starts), np.int16)
    overflow = np.zeros(len(starts), bool)
    for step in range(steps):
        characters = buffer[step:].take(starts)
        states[step] = state = _NEXT.take(state.astype(np.uint16) << 8 | characters)
        value = characters - ord("0")
        taken = (state <= _PLACE).view(np.uint8)
        if step >= 19:
            overflow |= (digits >= 10**18) & (state <= _PLACE)
        digits *= 1 + 9 * taken
        digits += value * taken
        if (taken := (state >= _E1).view(np.uint8)).any():
            exponents *= 1 + 9 * taken
            exponents += value * taken

    def count(wanted: int) -> Array:
        return np.asarray((states == wanted).view(np.uint8).sum(axis=0, dtype=np.uint8)).view(np.int8)

    places = count(_PLACE)
    exponents = exponents * (1 - 2 * count(_E_MINUS)) - places
    marks = count(_POINT) + count(_BARE_POINT) + int(Mark.COMMA) * count(_COMMA)
    doubtful = (places == 3) & (count(_E) == 0) & (count(_WHOLE) <= 3) & (digits >= 1000)
    marks[doubtful] += Mark.DOUBTFUL_POINT - Mark.POINT
    exponents[(state != _DONE) | overflow | (abs(exponents) > _MAX_EXPONENT)] = OTHER
    signs = 1 - 2 * count(_MINUS)
    shape = (-1, width if columns is None else len(columns))
    return Cells(signs.reshape(shape), digits.reshape(shape), exponents.reshape(shape)), marks.reshape(shape)


def read_truths(cells: Cells, texts: Sequence[str]) -> None:
    """Make 1 and 0 of the unread cells that say True and False, so that they are summed in bulk too."""
    unread = np.flatnonzero(cells.exponents == OTHER)
    truths = np.array([TRUTH_VALUES.get(texts[k].strip().lower(), -1) for k in unread.tolist()], np.int8)
    found = unread[truths >= 0]
    cells.digits.flat[found] = truths[truths >= 0]
    cells.exponents.flat[found] = 0
