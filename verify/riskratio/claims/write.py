"""Saving a dataset with claims about it as an instance file."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import tomli_w

from riskratio.claims.evidence import as_json
from riskratio.claims.schema import FORMAT
from riskratio.exact.linalg.matrices import Entries, Table
from riskratio.exact.numbers.text import show
from riskratio.files import write_atomic
from riskratio.regression.dataset import ExactDataset


def write_instance(
    path: Path,
    title: str,
    data: ExactDataset,
    claims: Iterable[Mapping[str, Any]],
    names: Mapping[str, Any] | None = None,
) -> None:
    """Write an instance file.

    Claims and names have the keys of docs/instances.md, and may hold exact numbers.
    """
    lines = _pairs({"format": FORMAT, "title": title})
    if parameter := data.parameter:
        above, below = parameter.ends()
        lines += _pairs({"parameter": {"name": parameter.name, "above": above, "below": below}})
    lines += ["", "[data]", "# Each row is its features, then its label."]
    lines += _matrix("rows", [(*x, y) for x, y in zip(data.features, data.labels, strict=True)])
    if data.masses is not None:
        lines.append(f"masses = {_vector(data.masses)}")
    if data.metric is not None:
        lines += _matrix("metric", data.metric)
    if names:
        lines += ["", "[names]", *_pairs(names)]
    for claim in claims:
        lines += ["", "[[claims]]", *_pairs(claim)]
    write_atomic(path, "\n".join([*lines, ""]).encode(errors="replace"))


def _vector(entries: Entries) -> str:
    return json.dumps(list(map(show, entries)))


def _matrix(key: str, rows: Table) -> list[str]:
    return [f"{key} = [", *(f"    {_vector(row)}," for row in rows), "]"]


def _pairs(table: Mapping[str, Any]) -> list[str]:
    return [f"{key} = {_inline(value)}" for key, value in table.items()]


def _inline(value: Any) -> str:
    """A value as TOML on one line, where tomli-w would give each entry of a list its own."""
    if isinstance(value, Mapping):
        return "{ " + ", ".join(_pairs(value)) + " }"
    if isinstance(value, tuple | list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    return tomli_w.dumps({"v": as_json(value)}).removeprefix("v = ").rstrip("\n")
