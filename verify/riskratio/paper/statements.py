"""The paper's statements and ours, as statements.toml lists them."""

import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from itertools import count
from typing import Any

ADDED = "Beyond the paper"

_HEADLINES = ("two-thirds", "up-to-six", "asymptotic")


@dataclass(frozen=True)
class Section:
    """A section of the paper. That of the theorems that we add has no number."""

    label: str
    title: str
    number: int | None = None


@dataclass(frozen=True)
class ListedStatement:
    """One entry of statements.toml.

    `number` is as the PDF prints it, and None for a theorem that we add. The file explains the rest.
    """

    label: str
    says: str
    section: Section
    number: str | None = None
    kind: str | None = None
    formulas: tuple[str, ...] = ()
    uses: tuple[str, ...] = ()
    mentions: tuple[str, ...] = ()
    no_argument: bool = False
    proof: str | None = None
    also: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    claims: tuple[str, ...] = ()
    part: str | None = None
    refuted_by: tuple[str, ...] = ()
    constants: tuple[str, ...] | None = None

    @property
    def is_main(self) -> bool:
        return self.constants is not None

    @property
    def is_headline(self) -> bool:
        return self.is_main or self.label in _HEADLINES

    @property
    def cites(self) -> tuple[str, ...]:
        return (*self.uses, *self.mentions)

    @property
    def coq_names(self) -> tuple[str, ...]:
        """The theorems that prove it. A main theorem has a short name and a numbered one."""
        numbered = self.number.lower().replace(" ", "_") if self.kind and self.number else None
        return tuple(dict.fromkeys(name for name in (self.proof, numbered) if name))


@cache
def checked_paper() -> dict[str, Any]:
    """The version that we checked: the digest of its whole `source`, and of its `statements` by label."""
    return tomllib.loads((files(__package__) / "digests.toml").read_text("utf-8"))


def citation() -> str:
    return (
        'G. Zhang, "Exact Risk Ratios for Weighted Data Selection in Linear Regression" (arXiv 2608.28007, '
        f"2026), in the version whose TeX source has the SHA-256 digest {checked_paper()['source'][:16]}…"
    )


@cache
def listed_statements() -> tuple[ListedStatement, ...]:
    listing = tomllib.loads((files(__package__) / "statements.toml").read_text("utf-8"))
    starts = {entry.pop("first"): Section(**entry) for entry in listing["sections"]}
    counter, found = count(1), []
    section = starts[listing["paper"][0]["label"]]
    for entry in listing["paper"]:
        section = starts.get(entry["label"], section)
        number = entry.pop("tag", None) or f"{entry['kind']} {next(counter)}"
        found.append(_statement(entry, section, number))
    return (*found, *(_statement(entry, Section("added", ADDED), None) for entry in listing["added"]))


def _statement(entry: dict[str, Any], section: Section, number: str | None) -> ListedStatement:
    fields: dict[str, Any] = {key: tuple(x) if isinstance(x, list) else x for key, x in entry.items()}
    return ListedStatement(section=section, number=number, **fields)
