"""The kinds of statement by name, and their form in a certificate."""

from collections.abc import Callable
from typing import Any

from riskratio.claims import arithmetic, on_data, on_vectors, programs
from riskratio.claims.evidence import Context, Evidence, as_json
from riskratio.optima.optimum import Optimum
from riskratio.regression.dataset import Dataset

_KINDS: tuple[Callable[..., Evidence], ...] = (
    on_data.rank,
    on_data.minimizer,
    on_data.residuals,
    on_data.loss,
    on_data.moment,
    on_data.output,
    on_data.ratio,
    on_data.held_out,
    on_data.energy,
    on_data.plane_energies,
    on_data.anchor_costs,
    on_data.optimum,
    on_vectors.circuits,
    on_vectors.spanning_sets,
    on_vectors.generated,
    on_vectors.extreme,
    on_vectors.independent,
    on_vectors.incidence,
    on_vectors.overlaps,
    on_vectors.cover,
    arithmetic.formula,
    arithmetic.root,
    arithmetic.harmonic,
    arithmetic.gamma,
    arithmetic.phi,
    arithmetic.phi_max,
    programs.allocation,
    programs.linear_program,
)
KINDS = {kind.__name__.replace("_", "-"): kind for kind in _KINDS}


def statement_json(name: str, kind: str, arguments: dict[str, Any], evidence: Evidence) -> dict[str, Any]:
    given = {key: as_json(argument) for key, argument in arguments.items() if argument is not None}
    value = {} if "entries" in evidence.witness else {"value": as_json(evidence.result)}
    return {"name": name, "kind": kind} | given | value | evidence.witness


def statement(data: Dataset, kind: str, name: str, **arguments: Any) -> dict[str, Any]:
    """Compute a statement on a dataset, with its witness."""
    return statement_json(name, kind, arguments, KINDS[kind](Context(lambda: data), **arguments))


def optimum_statements(data: Dataset, found: Optimum) -> list[dict[str, Any]]:
    """The optimum, or if the search was cut short its lower bound; and the ratio of the weights found."""
    budget = found.budget
    kind, name = ("lower-bound", "lower") if found.ratio is None else ("optimum", "optimum")
    statements = [statement_json(f"{name}_{budget}", kind, {}, on_data.optimum_evidence(found))]
    if found.selection and (found.ratio is None or found.limit):
        rows, weights = found.selection.rows, found.selection.weights
        statements.append(
            statement(data, "ratio", f"ratio_{budget}", rows=rows, weights=weights, budget=budget)
        )
    return statements
