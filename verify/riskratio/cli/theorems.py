"""`riskratio theorems`."""

from __future__ import annotations

from collections import Counter
from dataclasses import asdict, replace
from typing import TYPE_CHECKING, Annotated

import typer

from riskratio.cli.options import Json, print_json
from riskratio.errors import InputError

if TYPE_CHECKING:
    from riskratio.api.statements import Theorem, Theorems

_MOST_CLAIMS = 6


def theorems(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[NAME]...", help="Labels or numbers, such as thm:fw45 or 19. Default: all."),
    ] = None,
    as_json: Json = False,
) -> None:
    """Give each statement of the paper its standing and evidence.

    Coq does not run: `machine-proved` rests on the record that `make proofs` wrote for these very sources.
    """
    from riskratio.api import statements

    result = statements.theorems()
    if names:
        result = replace(result, theorems=tuple(_named(name, result) for name in names))
    if as_json:
        print_json(asdict(result))
        return
    for theorem in result:
        _print(theorem, whole=bool(names))
    counts = Counter(theorem.standing for theorem in result)
    for standing, meaning in statements.MEANINGS.items():
        if counts[standing]:
            print(f"{counts[standing]:3} {standing}: {meaning}")
    print(result.notice)


def print_main_theorems() -> None:
    from riskratio.api.statements import headlines
    from riskratio.cli.display import print_table

    result = headlines()
    print_table((t.number or "Beyond it", t.label, t.standing, t.statement) for t in result)
    print(result.notice)


def _named(name: str, result: Theorems) -> Theorem:
    for theorem in result:
        number = (theorem.number or theorem.label).lower()
        if name.lower() in (theorem.label.lower(), number, number.split()[-1]):
            return theorem
    raise InputError(f"no statement has the label or number {name!r}; `riskratio theorems` lists them")


def _print(theorem: Theorem, *, whole: bool) -> None:
    print(f"{theorem.number or 'Added'}  {theorem.label}  {theorem.standing}")
    print(f"    {theorem.statement}")
    if theorem.part:
        print(f"    Part: {theorem.part}.")
    if theorem.proof:
        print(f"    Coq: {theorem.proof}, in proofs/Theorems.v")
    if theorem.coq and whole:
        print(*(f"        {line}" for line in theorem.coq.splitlines()), sep="\n")
    if theorem.claims:
        many = len(theorem.claims) > _MOST_CLAIMS and not whole
        claims = len(theorem.claims) if many else ", ".join(theorem.claims)
        print(f"    Claims: {claims}, in {', '.join(theorem.certificates)}")
    if theorem.properties:
        print(f"    Properties: {', '.join(theorem.properties)}")
    print()
