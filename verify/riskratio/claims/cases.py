"""One case of an instance file, as it is written."""

from dataclasses import dataclass
from typing import Any

from riskratio.claims.definitions import Definition
from riskratio.exact.numbers.rational_functions import Parameter


@dataclass(frozen=True)
class WrittenClaim:
    """A claim as its file writes it.

    `quantity` calls the result of `definition` "value". `place` is where the claim is in its file.
    """

    id: str
    where: str
    lines: tuple[int, ...]
    definition: Definition | None
    quantity: str
    relation: str
    printed: str
    place: str


@dataclass(frozen=True)
class Case:
    """A case as its file writes it. Each name has its place in the file, and its definition."""

    label: str
    scope: str
    parameter: Parameter | None
    symbols: tuple[str, ...]
    names: dict[str, tuple[str, Definition]]
    data: dict[str, Any] | None
    data_place: str
    claims: tuple[WrittenClaim, ...]

    @property
    def variables(self) -> set[str]:
        """Those of its linear programs, which no statement may be named after."""
        definitions = [*(d for _, d in self.names.values()), *(c.definition for c in self.claims)]
        return {name for definition in definitions if definition for name in definition.variables}
