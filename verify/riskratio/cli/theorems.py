"""`riskratio theorems`."""

from __future__ import annotations

from collections import Counter
from dataclasses import asdict, replace
from itertools import groupby
from typing import TYPE_CHECKING, Annotated

import typer

from riskratio.cli.display import print_json
from riskratio.cli.options import Json

if TYPE_CHECKING:
    from riskratio.api.statements import Theorem

_MOST_CLAIMS = 6


def theorems(
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[NAME]...",
            help="Labels or numbers, such as thm:fw45 or 19, or sections, such as sec:fw34 or 'Section 6'. "
            "Default: all.",
        ),
    ] = None,
    as_json: Json = False,
) -> None:
    """Give each statement of the paper its standing and evidence.

    Coq does not run: `machine-proved` rests on the record that `make proofs` wrote for these very sources.
    """
    from riskratio.api import statements

    result = statements.theorems()
    if names:
        chosen = [theorem for name in names for theorem in statements.named(name, result)]
        result = replace(result, theorems=tuple(chosen))
    if as_json:
        print_json(asdict(result))
        return
    print(f"On {statements.citation()}\n")
    for title, section in groupby(result, lambda theorem: theorem.section):
        heading = statements.heading(title)
        print(heading, "=" * len(heading), sep="\n")
        for theorem in section:
            _print(theorem, whole=bool(names))
    counts = Counter(theorem.standing for theorem in result)
    for standing, meaning in statements.MEANINGS.items():
        if counts[standing]:
            print(f"{counts[standing]:3} {standing}: {meaning}")
    routes = Counter(theorem.route for theorem in result)
    for route, meaning in statements.ROUTES.items():
        if routes[route]:
            print(f"{routes[route]:3} by the route {route}: {meaning}")
    print(statements.claims_notice())
    print(result.notice)


def print_main_theorems() -> None:
    from riskratio.api.statements import headlines
    from riskratio.cli.display import print_table

    result = headlines()
    print_table((t.number or "Beyond it", t.label, t.standing, t.statement) for t in result)
    print(result.notice)


def _print(theorem: Theorem, *, whole: bool) -> None:
    from riskratio.api.statements import number_of

    route = f"  route: {theorem.route}" if theorem.route else ""
    print(f"{theorem.number or 'Added'}  {theorem.label}  {theorem.standing}{route}")
    print(f"    {theorem.statement}")
    if theorem.part:
        print(f"    Part: {theorem.part}.")
    for word, labels in ("Uses", theorem.uses), ("Used by", theorem.used_by):
        if labels:
            print(f"    {word}: {', '.join(map(number_of, labels))}")
    for note in theorem.notes:
        print(f"    Note: {note}")
    _print_evidence(theorem, whole=whole)
    print()


def _print_claims(theorem: Theorem, *, whole: bool) -> None:
    many = len(theorem.claims) > _MOST_CLAIMS and not whole
    claims = len(theorem.claims) if many else ", ".join(theorem.claims)
    print(f"    Claims: {claims}, in {', '.join(theorem.certificates)}")
    others = [claim for claim in theorem.claims if claim not in theorem.claims_under_coq]
    if others and theorem.claims_under_coq:
        print(f"    Coq stands under these, but for {', '.join(others)}.")
    else:
        print(f"    Coq stands under {'none' if others else 'each'} of these.")


def _print_evidence(theorem: Theorem, *, whole: bool) -> None:
    if theorem.proof:
        print(f"    Coq: {theorem.proof}, in {theorem.file}")
    if theorem.coq and (whole or not theorem.proof):
        print(*(f"        {line}" for line in theorem.coq.splitlines()), sep="\n")
    if theorem.also:
        print(f"    Also in Coq: {', '.join(theorem.also)}")
    if theorem.claims:
        _print_claims(theorem, whole=whole)
    if theorem.properties:
        print(f"    Properties: {', '.join(theorem.properties)}")
