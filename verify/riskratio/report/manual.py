"""docs/statements.md, which `make statements` writes from the same source as `riskratio theorems`."""

import sys
from collections.abc import Iterable
from itertools import groupby

from riskratio.coq.record import shipped_record
from riskratio.paper.routes import ROUTES
from riskratio.paper.standing import Theorem, judge, shipped_claims
from riskratio.paper.statements import listed_statements

_OPENING = """\
# The paper's statements

Where each numbered statement of Zhang (2026) stands, and then the theorems that we add.
`riskratio theorems 41` gives one in our words and in Coq's, with our findings and its other evidence.
`make statements` writes this page.

A machine-proved statement has a route, which is [derived from its proof](proofs.md#routes):

"""


def _line(cells: Iterable[str]) -> str:
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |\n"


def _name(theorem: Theorem) -> str:
    return theorem.number or f"`{theorem.label}`"


def _outcome(theorem: Theorem) -> str:
    return f"{theorem.standing}, route `{theorem.route}`" if theorem.route else theorem.standing


def statements_page() -> str:
    claims = shipped_claims()
    page = _OPENING + "".join(f"- `{route}`: {meaning}\n" for route, meaning in ROUTES.items())
    page += "\n| Section | Standing | Statements |\n|---|---|---|\n"
    for section, statements in groupby(listed_statements(), lambda statement: statement.section):
        theorems = [judge(statement, shipped_record(), claims) for statement in statements]
        title = f"{section.number}. {section.title}" if section.number else section.title
        for outcome in dict.fromkeys(map(_outcome, theorems)):
            page += _line([title, outcome, ", ".join(_name(t) for t in theorems if _outcome(t) == outcome)])
            title = ""
    return page


if __name__ == "__main__":
    sys.stdout.buffer.write(statements_page().encode())
