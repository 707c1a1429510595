"""What `riskratio fuzz` prints."""

from typing import Any

from riskratio.api.fuzz_results import Closest, FuzzedStatement, FuzzResult
from riskratio.api.text import exact_text
from riskratio.cli.display import print_json, print_table, printable


def print_names(rows: list[tuple[str, str]], *, as_json: bool) -> None:
    if as_json:
        print_json({"statements": [{"name": name, "summary": summary} for name, summary in rows]})
    else:
        print_table(rows)


def as_json(result: FuzzResult) -> dict[str, Any]:
    return {
        "seed": result.seed,
        "holds": result.holds,
        "statements": [_fields(each) for each in result.statements],
        "controls": [_fields(each) for each in result.controls],
        "branches": result.branches,
    }


def _fields(found: FuzzedStatement) -> dict[str, Any]:
    return {
        "name": found.name,
        "holds": found.holds,
        "status": found.status,
        "examples": found.examples,
        "drawn": found.drawn,
        "climbed": found.climbed,
        "closest": found.closest and _closest(found.closest),
        "gaining": found.gaining,
        "advice": found.advice,
        "unreached": found.unreached,
        "reason": found.reason,
        "arguments": found.arguments,
        "counterexample": found.counterexample and str(found.counterexample),
        "certificate": found.certificate and str(found.certificate),
        "file": found.file and str(found.file),
    }


def _closest(near: Closest) -> dict[str, str | None]:
    return {
        "value": exact_text(near.value),
        "bound": exact_text(near.bound),
        "gap": exact_text(near.gap),
        "share": None if near.share is None else exact_text(near.share),
    }


def print_text(result: FuzzResult) -> None:
    rows = [(*_row(each, "ok"), str(each.climbed), each.nearness()) for each in result.statements]
    print_table(rows, ("statement", "", "examples", "drawn", "climbed", "closest to the bound"))
    if result.controls:
        print()
        rows = [
            (*_row(each, "refuted"), str(each.climbed), str(each.counterexample or ""))
            for each in result.controls
        ]
        print_table(rows, ("false, as a control", "", "examples", "drawn", "climbed", ""))
    if result.branches:
        print()
        print_table([(name, str(count)) for name, count in result.branches.items()], ("branch", "examples"))
    print()
    for line in result.remarks():
        print(printable(line))


def _row(found: FuzzedStatement, expected: str) -> tuple[str, str, str, str]:
    status = found.status if found.status == expected else found.status.upper()
    return found.name, status, str(found.examples), str(found.drawn)
