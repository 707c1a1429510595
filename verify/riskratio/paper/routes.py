"""Whether Coq checks the paper's own argument for a statement, judged by what the proof term uses."""

from collections.abc import Mapping
from typing import Literal, TypeAlias

from riskratio.coq.record import ProofRecord
from riskratio.paper.statements import ListedStatement, listed_statements

Route: TypeAlias = Literal["paper", "other"]

ROUTES: Mapping[Route, str] = {
    "paper": "Coq's proof uses each statement that the printed one applies, and no general bound of ours.",
    "other": "Coq's proof is our own. It confirms the statement, and not a printed argument.",
}


def route_of(statement: ListedStatement, record: ProofRecord) -> Route | None:
    """Whose argument Coq checks for a statement.

    None if Coq does not prove it. Definitions have no proof, so citing one asks for nothing.
    """
    if statement.proof is None or statement.proof not in record.proved:
        return None
    if statement.number is None or statement.no_argument or record.proved[statement.proof].general:
        return "other"
    beneath = record.beneath(statement.proof) & record.proved.keys()
    cited = [
        each for each in listed_statements() if each.label in statement.uses and each.kind != "Definition"
    ]
    return "paper" if all(beneath.intersection(each.coq_names) for each in cited) else "other"
