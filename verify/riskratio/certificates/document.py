"""Certificates as bytes: the same for the same input, and laid out for a person to read."""

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from riskratio.claims.cases import Verdict
from riskratio.claims.evidence import as_json
from riskratio.claims.run import CheckedCase
from riskratio.exact.functions import Parameter
from riskratio.regression.dataset import Dataset

_WIDTH = 120
# Past this, each row of data has one line, however long.
_MANY_ROWS = 1000


def dataset_certificate(
    title: str,
    data: Dataset,
    statements: Iterable[dict[str, Any]],
    claims: Iterable[dict[str, Any]] = (),
    row_numbers: Sequence[int] | None = None,
) -> bytes:
    """Statements on one dataset, and any claims about them."""
    parameter = data.parameter
    head = _head("", "every-parameter" if parameter else "instance", parameter, (), data)
    if row_numbers is not None:
        head["data"]["row_numbers"] = list(row_numbers)
    case = head | {"statements": list(statements), "claims": list(claims)}
    return _document(title, [case], 1 if row_numbers is None else 2)


def instance_certificate(title: str, checked: Iterable[CheckedCase]) -> bytes:
    cases = [
        _head(each.case.label, each.case.scope, each.case.parameter, each.case.symbols, each.data)
        | {"statements": each.statements, "claims": list(map(_claim, each.verdicts))}
        for each in checked
    ]
    return _document(title, cases)


def _head(
    label: str, scope: str, parameter: Parameter | None, symbols: tuple[str, ...], data: Dataset | None
) -> dict[str, Any]:
    head: dict[str, Any] = {"label": label, "scope": scope}
    if parameter:
        above, below = parameter.ends()
        head["parameter"] = {"name": parameter.name, "above": above, "below": below}
    if symbols:
        head["symbols"] = list(symbols)
    if data:
        rows = [(*x, y) for x, y in zip(data.features, data.labels, strict=True)]
        masses = None if data.masses is None else list(data.masses)
        parts = {"rows": rows, "masses": masses, "metric": data.metric}
        head["data"] = {key: as_json(part) for key, part in parts.items() if part is not None}
    return head


def _claim(verdict: Verdict) -> dict[str, Any]:
    claim = verdict.claim
    return {
        "id": claim.id,
        "where": claim.where,
        "lines": list(claim.lines),
        "quantity": verdict.quantity,
        "relation": claim.relation,
        "printed": claim.printed,
        "computed": None if verdict.computed is None else as_json(verdict.computed),
        "holds": verdict.holds,
    }


def _document(title: str, cases: list[dict[str, Any]], version: int = 1) -> bytes:
    document = {"format": "riskratio-certificate", "version": version, "title": title, "cases": cases}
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
    is_table = isinstance(value, dict)
    parts = (
        [(f'"{k}": ', v) for k, v in value.items()] if isinstance(value, dict) else [("", v) for v in value]
    )
    # Rows of data, statements and claims each keep a line of their own.
    fill = key != '"rows": ' or not isinstance(value[0], list)
    inner, pending = indent + " ", ""
    yield f"{indent}{key}{'{' if is_table else '['}"
    for i, (name, part) in enumerate(parts):
        first, *rest = _lines(name, part, inner, "," * (i + 1 < len(parts)))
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
    yield f"{indent}{'}' if is_table else ']'}{comma}"
