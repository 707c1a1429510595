"""What `riskratio fuzz` prints."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from riskratio.cli.display import print_table
from riskratio.cli.options import print_json, printable
from riskratio.exact.text import decimal, show
from riskratio.fuzzing.campaign import Entry


def print_names(entries: list[Entry], *, as_json: bool) -> None:
    rows = [(e.statement.name, "False: " * e.statement.false + e.statement.summary) for e in entries]
    if as_json:
        print_json({"statements": [{"name": name, "summary": summary} for name, summary in rows]})
    else:
        print_table(rows)


def as_json(entries: list[Entry], seed: int) -> dict[str, Any]:
    return {
        "seed": seed,
        "holds": all(entry.passed for entry in entries),
        "statements": [_fields(entry) for entry in entries if not entry.control],
        "controls": [_fields(entry) for entry in entries if entry.control],
        "branches": _branches(entries),
    }


def _fields(entry: Entry) -> dict[str, Any]:
    tally = entry.tally
    near, failure = tally.closest, tally.failure
    return {
        "name": entry.statement.name,
        "holds": entry.status == "ok",
        "status": entry.status,
        "examples": tally.met,
        "drawn": tally.drawn,
        "closest": near and {"value": show(near.value), "bound": show(near.bound), "gap": show(near.gap)},
        "unreached": tally.unreached(entry.statement),
        "reason": failure and failure.reason,
        "arguments": failure and failure.example,
        "counterexample": entry.counterexample and str(entry.counterexample),
        "certificate": entry.certificate and str(entry.certificate),
        "file": entry.file and str(entry.file),
    }


def _branches(entries: list[Entry]) -> dict[str, int]:
    counts = Counter({branch: 0 for entry in entries for branch in entry.statement.branches})
    for entry in entries:
        counts.update(entry.tally.branches)
    return dict(counts)


def print_text(entries: list[Entry], seed: int) -> None:
    statements = [entry for entry in entries if not entry.control]
    controls = [entry for entry in entries if entry.control]
    rows = [(*_row(entry), _closest(entry)) for entry in statements]
    print_table(rows, ("statement", "", "examples", "drawn", "closest to the bound"))
    if controls:
        print()
        rows = [(*_row(entry), str(entry.counterexample or "")) for entry in controls]
        print_table(rows, ("false, as a control", "", "examples", "drawn", ""))
    if branches := _branches(entries):
        print()
        print_table([(name, str(count)) for name, count in branches.items()], ("branch", "examples"))
    print()
    for entry in entries:
        for line in () if entry.passed else _explanation(entry):
            print(printable(line))
    counts = (
        f"{sum(entry.passed for entry in statements)} of {len(statements)} statements passed, "
        f"on {sum(entry.tally.met for entry in statements):,} examples with seed {seed}"
    )
    if controls:
        counts += f"; {sum(entry.passed for entry in controls)} of {len(controls)} controls were refuted"
    passed = all(entry.passed for entry in entries)
    print(f"{counts}. That is evidence, not proof." if passed else f"NOT PASSED: {counts}.")


def _row(entry: Entry) -> tuple[str, str, str, str]:
    status = entry.status if entry.passed else entry.status.upper()
    return entry.statement.name, status, str(entry.tally.met), str(entry.tally.drawn)


def _closest(entry: Entry) -> str:
    near = entry.tally.closest
    if near is None or entry.tally.failure:
        return ""
    value, bound = (show(x) if len(show(x)) <= 9 else f"about {decimal(x)}" for x in (near.value, near.bound))
    return f"{value} <= {bound}"


def _explanation(entry: Entry) -> Iterator[str]:
    tally, failure = entry.tally, entry.tally.failure
    causes = {
        "too few": f"only {tally.met} of {tally.drawn} examples met its hypothesis",
        "unreached": f"no example reached {', '.join(tally.unreached(entry.statement))}",
        "not refuted": "it is known to be false, but no counterexample was found",
    }
    cause = failure.reason if failure else causes[entry.status]
    yield f"{entry.status.upper()} {entry.statement.name}: {cause}"
    for name, value in failure.example.items() if failure else ():
        yield f"  {name} = {value}"
    for name, path in ("counterexample", entry.counterexample), ("certified facts", entry.certificate):
        if path:
            yield f"  {name}: {path}"
