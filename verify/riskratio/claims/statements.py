"""Statements in the form that they have in a certificate."""

from typing import Any

from riskratio.claims import on_data
from riskratio.claims.evidence import Context, Evidence, as_json
from riskratio.claims.kinds import KINDS
from riskratio.optima.optimum import Bracket
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.learner import certified_weights


def statement_json(name: str, kind: str, arguments: dict[str, Any], evidence: Evidence) -> dict[str, Any]:
    given = {key: as_json(argument) for key, argument in arguments.items() if argument is not None}
    value = {} if "entries" in evidence.witness else {"value": as_json(evidence.result)}
    return {"name": name, "kind": kind} | given | value | evidence.witness


def statement(data: ExactDataset, kind: str, name: str, **arguments: Any) -> dict[str, Any]:
    """Compute a statement on a dataset, with its witness."""
    return statement_json(name, kind, arguments, KINDS[kind].compute(Context(lambda: data), **arguments))


def optimum_statements(data: ExactDataset, found: Bracket) -> list[dict[str, Any]]:
    """The optimum, or if the search was cut short its lower bound; and the ratio of the weights found."""
    budget = found.budget
    kind, name = ("lower-bound", "lower") if found.ratio is None else ("optimum", "optimum")
    statements = [statement_json(f"{name}_{budget}", kind, {}, on_data.optimum_evidence(found))]
    if found.selection and (found.ratio is None or found.limit):
        rows, weights = found.selection.rows, certified_weights(found.selection)
        statements.append(
            statement(data, "ratio", f"ratio_{budget}", rows=rows, weights=weights, budget=budget)
        )
    return statements
