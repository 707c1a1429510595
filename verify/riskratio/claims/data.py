"""The `data` table of an instance: rows, directions with masses, or a construction."""

from typing import Any

from riskratio.claims.evidence import as_value
from riskratio.claims.schema import check_keys, convert, expression, unknown
from riskratio.errors import InputError, located
from riskratio.exact.expressions.interpreter import Lookup, evaluate, names_in
from riskratio.exact.expressions.symbols import symbols_in
from riskratio.exact.expressions.values import Value, as_integer, as_integers, as_list, as_scalars
from riskratio.exact.linalg.matrices import identity
from riskratio.exact.numbers.scalars import Matrix, Vector
from riskratio.regression.constructions import cross_polytope, from_directions, simplex_blocks
from riskratio.regression.dataset import ExactDataset

_CONSTRUCTIONS = {"cross-polytope": ("d", "c"), "simplex-blocks": ("parts", "shift")}
_BLOCK_NAMES = ("block", "position", "I", "J")


def check_data(table: dict[str, Any]) -> None:
    if "construction" in table:
        with located("construction"):
            name = convert(table["construction"], str)
        if name not in _CONSTRUCTIONS:
            raise unknown("construction", name, _CONSTRUCTIONS)
        check_keys(table, ("construction", *_CONSTRUCTIONS[name]))
    elif "directions" in table:
        check_keys(table, ("directions", "masses"))
    else:
        check_keys(table, ("rows",), ("masses", "metric", "directions", "construction"))


def layout_names(table: dict[str, Any]) -> tuple[str, ...]:
    """The names by which a construction tells where its rows and columns are."""
    return _BLOCK_NAMES if table.get("construction") == "simplex-blocks" else ()


def layout(table: dict[str, Any], name: str, lookup: Lookup) -> Value:
    parts = as_integers(evaluate(expression(table["parts"]), lookup))
    columns = [j for j, r in enumerate(parts) for _ in range(r)]
    layouts = {
        "block": [j for j, r in enumerate(parts) for _ in range(r + 1)],
        "position": [m for r in parts for m in range(1, r + 1)],
        "I": identity(len(columns)),
        "J": [[int(i == j) for j in columns] for i in columns],
    }
    return as_value(layouts[name])


def _numbers(value: Value) -> Vector:
    entries = as_scalars(value)
    if any(map(symbols_in, entries)):
        raise InputError(
            "data cannot hold symbols, nor pi outside cos and sin; it may depend on one parameter"
        )
    return entries


def build_dataset(table: dict[str, Any], lookup: Lookup) -> ExactDataset:
    def value(written: Any) -> Value:
        return evaluate(expression(written), lookup)

    def vector(written: Any) -> Vector:
        return _numbers(tuple(map(value, written)) if isinstance(written, list) else value(written))

    def matrix(key: str) -> Matrix:
        with located(key):
            if not isinstance(table[key], list):
                return tuple(map(_numbers, as_list(value(table[key]))))
        rows = []
        for i, row in enumerate(table[key]):
            with located(f"{key}[{i}]"):
                rows.append(vector(row))
        return tuple(rows)

    def masses() -> Vector:
        with located("masses"):
            return vector(table["masses"])

    match table.get("construction"):
        case "cross-polytope":
            return cross_polytope(as_integer(value(table["d"])), vector([table["c"]])[0])
        case "simplex-blocks":
            return simplex_blocks(as_integers(value(table["parts"])), vector([table["shift"]])[0])
    if "directions" in table:
        return from_directions(matrix("directions"), masses())
    rows = matrix("rows")
    if not all(rows):
        raise InputError(f"rows[{rows.index(())}] is empty")
    return ExactDataset(
        [row[:-1] for row in rows],
        [row[-1] for row in rows],
        masses() if "masses" in table else None,
        matrix("metric") if "metric" in table else None,
    )


def as_written(table: dict[str, Any], parameter: str) -> dict[str, Any]:
    """The data's own cells, for a certificate in which no one rational function gives each of them."""

    def cells(written: Any, depth: int) -> Any:
        if depth and isinstance(written, list):
            return [cells(entry, depth - 1) for entry in written]
        if depth or "rows" not in table or not {*names_in(expression(written))} <= {parameter, "pi"}:
            raise InputError(
                f"the data changes its formula as {parameter} varies, so write out its rows cell by cell, "
                f"with no name but {parameter}"
            )
        return expression(written)

    return {key: cells(written, 1 if key == "masses" else 2) for key, written in table.items()}
