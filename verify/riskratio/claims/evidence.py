"""What every kind of statement takes and gives."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from flint import fmpq

from riskratio.exact.expressions.interpreter import Lookup, Observer, evaluate, no_names
from riskratio.exact.expressions.pieces import Piece, Piecewise
from riskratio.exact.expressions.values import Value
from riskratio.exact.numbers.isolation import RealZero
from riskratio.exact.numbers.text import show
from riskratio.exact.numbers.zeros import Interval
from riskratio.regression.dataset import ExactDataset


@dataclass(frozen=True)
class Context:
    """The dataset, built only when a kind asks for it, and the names that expressions may use.

    Under a parameter, all this holds on one `piece`, and `everywhere` evaluates on the whole interval.
    """

    dataset: Callable[[], ExactDataset]
    lookup: Lookup = no_names
    observer: Observer | None = None
    piece: Piece | None = None
    everywhere: Callable[[str], Piecewise[Value]] = lambda _: []

    def evaluate(self, text: str) -> Value:
        """Evaluate an expression that the checker will evaluate too."""
        value = evaluate(text, self.lookup, self.observer)
        if self.observer:
            self.observer("value", (value,), value)
        return value


@dataclass(frozen=True)
class Evidence:
    """A result, in which a Python integer is a row or a count, and the certificate's keys that back it.

    `version` is the first of the certificate format that has these keys.
    """

    result: Any
    witness: dict[str, Any] = field(default_factory=dict)
    version: int = 1


def as_value(result: Any) -> Value:
    if isinstance(result, tuple | list):
        return tuple(map(as_value, result))
    return fmpq(result) if isinstance(result, int) else result


def as_json(result: Any) -> Any:
    """A result in the types of JSON.

    Rows and counts stay integers, and every other number becomes a string.
    """
    if isinstance(result, tuple | list):
        return list(map(as_json, result))
    return result if isinstance(result, int | str) else show(result)


def zero_json(zero: RealZero, within: Interval | None = None) -> dict[str, Any]:
    above, below = zero.bracket(within)
    return {"polynomial": list(map(show, zero.coefficients)), "above": str(above), "below": str(below)}


def entries_json(values: dict[tuple[int, ...], Any]) -> list[dict[str, Any]]:
    return [{"rows": list(rows), "value": show(value)} for rows, value in values.items()]
