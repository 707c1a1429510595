"""The paper's statements and ours, as statements.toml lists them."""

import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from itertools import count
from typing import Any


@dataclass(frozen=True)
class ListedStatement:
    """`number` is as the PDF prints it, and None for a theorem that we add. The file explains the rest."""

    label: str
    says: str
    number: str | None = None
    kind: str | None = None
    formulas: tuple[str, ...] = ()
    proof: str | None = None
    claims: tuple[str, ...] = ()
    part: str | None = None
    refuted_by: tuple[str, ...] = ()
    constants: tuple[str, ...] | None = None

    @property
    def is_main(self) -> bool:
        return self.constants is not None

    @property
    def is_headline(self) -> bool:
        return self.is_main or self.label == "two-thirds"


def _statement(entry: dict[str, Any], number: str | None) -> ListedStatement:
    fields: dict[str, Any] = {key: tuple(x) if isinstance(x, list) else x for key, x in entry.items()}
    return ListedStatement(number=number, **fields)


@cache
def listed_statements() -> tuple[ListedStatement, ...]:
    listing = tomllib.loads((files(__package__) / "statements.toml").read_text("utf-8"))
    counter, found = count(1), []
    for entry in listing["paper"]:
        found.append(_statement(entry, entry.pop("tag", None) or f"{entry['kind']} {next(counter)}"))
    return (*found, *(_statement(entry, None) for entry in listing["added"]))
