"""A kind with its arguments, as an instance file writes it for a name or a claim."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from riskratio.claims.evidence import Context
from riskratio.claims.kinds import KINDS
from riskratio.claims.schema import check_keys, convert, expression, unknown
from riskratio.errors import InputError, located
from riskratio.exact.expressions.interpreter import evaluate, names_in
from riskratio.exact.expressions.values import Value, as_integer, as_integers, as_scalars
from riskratio.exact.numbers.scalars import ONE
from riskratio.regression.learner import Weighting, check_budget

# These become numbers. Every other argument stays as written, so that the checker evaluates it too.
_NUMERIC: dict[str, Callable[[Value], Any]] = {
    "rows": as_integers,
    "parts": as_integers,
    "weights": as_scalars,
    **dict.fromkeys(("budget", "size", "d", "s", "k"), as_integer),
}
_EXPRESSIONS = ("expression", "vectors", "objective")


@dataclass(frozen=True)
class Definition:
    kind: str
    written: dict[str, Any]

    @property
    def variables(self) -> list[str]:
        return list(self.written.get("variables", ()))

    @property
    def needs_data(self) -> bool:
        return KINDS[self.kind].on_data and "vectors" not in self.written

    def names(self) -> Iterator[str]:
        """Each name that is looked up."""
        for key, written in self.written.items():
            texts = [written] if key in _NUMERIC or key in _EXPRESSIONS else []
            texts += [side for pair in written for side in pair] if key == "constraints" else []
            with located(key):
                names = [name for text in texts for name in names_in(text)]
            yield from (name for name in names if name not in self.variables)

    def arguments(self, context: Context) -> dict[str, Any]:
        arguments = dict(self.written)
        for key in arguments:
            if key in _NUMERIC:
                with located(key):
                    arguments[key] = _NUMERIC[key](evaluate(arguments[key], context.lookup))
        if "budget" in arguments:
            check_budget(arguments["budget"])
        if "rows" in arguments:
            rows = arguments["rows"]
            context.dataset().check_indices(rows)
            if "weights" in KINDS[self.kind].optional:
                Weighting(rows, arguments.get("weights", (ONE,) * len(rows)))
        return arguments


def read_definition(written: Any, other_keys: tuple[str, ...] = ()) -> Definition:
    """A table with a `kind`, or a bare expression, which is a formula."""
    if not isinstance(written, dict):
        return Definition("formula", {"expression": expression(written)})
    if "kind" not in written:
        raise InputError("missing key 'kind'")
    with located("kind"):
        kind = convert(written["kind"], str)
    if kind not in KINDS:
        raise unknown("kind", kind, KINDS)
    required, optional = KINDS[kind].required, KINDS[kind].optional
    check_keys(written, ("kind", *required), (*optional, *other_keys))
    if "weights" in written and "rows" not in written:
        raise InputError("missing key 'rows', which the weights belong to")
    arguments = {}
    for key in (*required, *optional):
        if key in written:
            with located(key):
                arguments[key] = _read_argument(key, written[key])
    return Definition(kind, arguments)


def _read_argument(key: str, written: Any) -> Any:
    match key:
        case "full_rank":
            return convert(written, bool)
        case "goal":
            if written not in ("max", "min"):
                raise unknown("goal", convert(written, str), ("max", "min"))
            return written
        case "variables":
            if not convert(written, list[str]):
                raise InputError("there must be at least one")
            return written
        case "constraints":
            if not convert(written, list[str]):
                raise InputError("there must be at least one")
            return list(map(_inequality, written))
    return expression(written)


def _inequality(text: str) -> list[str]:
    for mark, order in ("<=", 1), (">=", -1):
        sides = text.split(mark)
        if len(sides) == 2:
            return list(map(expression, sides[::order]))
    raise InputError(f"{text!r} must hold one <= or >=")
