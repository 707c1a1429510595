"""The toolkit's own statements, by name."""

from dataclasses import replace

from riskratio.fuzzing.checks import LOWERED, LOWERING
from riskratio.fuzzing.statement import Statement, statements_in
from riskratio.lemmas import (
    algorithms,
    beyond,
    blocks,
    endpoint,
    five_points,
    four_five,
    lower_bound,
    obstructions,
    penalty,
    rectangle,
    reductions,
    spanning,
    three_four,
    whitening,
)
from riskratio.lemmas.common import MINIMUM

_SECTIONS = (
    whitening,
    spanning,
    endpoint,
    lower_bound,
    blocks,
    penalty,
    three_four,
    five_points,
    four_five,
    rectangle,
    obstructions,
    reductions,
    beyond,
    algorithms,
)
_SPOILINGS = {
    LOWERED: (LOWERED, f"with its bound lowered by {100 * LOWERING}%"),
    MINIMUM: ("inclusion-minimal", "with a spanning set that is only inclusion-minimal"),
}


def _spoiled(statement: Statement, spoiling: str) -> Statement:
    suffix, words = _SPOILINGS.get(spoiling, (f"without-{spoiling}", f"without its premise {spoiling}"))
    name, summary = f"{statement.name}/{suffix}", f"{statement.name}, {words}."
    return replace(statement, name=name, summary=summary, false=True, spoilings=(), spoiling=spoiling)


_WRITTEN = {statement.name: statement for section in _SECTIONS for statement in statements_in(section)}
_SPOILED = [_spoiled(statement, way) for statement in _WRITTEN.values() for way in statement.spoilings]

STATEMENTS = _WRITTEN | {statement.name: statement for statement in _SPOILED}

# Labels that stand for statements of other names.
ALIASES = {"eq:R": ["R"], "sec:algo": [statement.name for statement in statements_in(algorithms)]}


def named(name: str) -> Statement:
    return STATEMENTS[name]
