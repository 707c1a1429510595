"""What every kind of statement takes and gives."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from flint import fmpq

from riskratio.exact.grammar import Lookup, no_names
from riskratio.exact.text import show
from riskratio.exact.values import Value
from riskratio.regression.dataset import Dataset


@dataclass(frozen=True)
class Context:
    """The dataset, built only when a kind asks for it, and the names that expressions may use."""

    dataset: Callable[[], Dataset]
    lookup: Lookup = no_names


@dataclass(frozen=True)
class Evidence:
    """A result, in which a Python integer is a row or a count, and the certificate's keys that back it."""

    result: Any
    witness: dict[str, Any] = field(default_factory=dict)


def as_value(result: Any) -> Value:
    if isinstance(result, tuple | list):
        return tuple(map(as_value, result))
    return fmpq(result) if isinstance(result, int) else result


def as_json(result: Any) -> Any:
    """Rows and counts stay integers, and every other number becomes a string."""
    if isinstance(result, tuple | list):
        return list(map(as_json, result))
    return result if isinstance(result, int | str) else show(result)


def entries_json(values: dict[tuple[int, ...], Any]) -> list[dict[str, Any]]:
    return [{"rows": list(rows), "value": show(value)} for rows, value in values.items()]
