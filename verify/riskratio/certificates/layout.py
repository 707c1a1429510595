"""JSON as bytes: the same for the same input, and laid out for a person to read."""

import json
from collections.abc import Iterator
from typing import Any

_WIDTH = 120
# Past this, each row of data has one line, however long.
_MANY_ROWS = 1000


def laid_out(document: dict[str, Any]) -> bytes:
    return "\n".join([*_lines("", document, "", ""), ""]).encode()


def _room_after(value: Any, room: int) -> int:
    """Negative if the value surely needs more room. It looks at no more of a huge value than that takes."""
    if not isinstance(value, dict | list):
        return room - (len(value) if isinstance(value, str) else 1)
    for part in value.values() if isinstance(value, dict) else value:
        room = _room_after(part, room - 1)
        if room < 0:
            break
    return room


def _lines(key: str, value: Any, indent: str, comma: str) -> Iterator[str]:
    """A value that is too long for one line is opened, and its short parts fill the lines inside."""
    if not isinstance(value, dict | list) or _room_after(value, _WIDTH) >= 0:
        line = f"{indent}{key}{json.dumps(value)}{comma}"
        if len(line) <= _WIDTH or not isinstance(value, dict | list):
            yield line
            return
    if key == '"rows": ' and len(value) > _MANY_ROWS and isinstance(value[0], list):
        rows = json.dumps(value)[1:-1].replace("], [", f"],\n{indent} [")
        yield f"{indent}{key}[\n{indent} {rows}\n{indent}]{comma}"
        return
    opening, closing = ("{", "}") if isinstance(value, dict) else ("[", "]")
    yield f"{indent}{key}{opening}"
    # Rows of data, statements and claims each keep a line of their own.
    yield from _inner_lines(value, indent + " ", fill=key != '"rows": ' or not isinstance(value[0], list))
    yield f"{indent}{closing}{comma}"


def _inner_lines(value: Any, inner: str, fill: bool) -> Iterator[str]:
    """The parts of an opened list or object. With `fill`, short ones share a line."""
    parts = (
        [(f'"{k}": ', v) for k, v in value.items()] if isinstance(value, dict) else [("", v) for v in value]
    )
    pending = ""
    for i, (name, part) in enumerate(parts):
        first, *rest = _lines(name, part, inner, "," if i + 1 < len(parts) else "")
        alone = bool(rest) or not fill or isinstance(part, dict)
        if pending and (alone or len(pending) + len(first) - len(inner) >= _WIDTH):
            yield pending
            pending = ""
        if alone:
            yield from (first, *rest)
        else:
            pending = f"{pending} {first.lstrip()}" if pending else first
    if pending:
        yield pending
