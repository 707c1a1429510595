"""The kinds of statement on a dataset."""

from riskratio.claims.evidence import Context, Evidence, as_json, entries_json
from riskratio.errors import InputError
from riskratio.exact.linalg import matrices
from riskratio.exact.numbers.scalars import ONE, Rows, Vector
from riskratio.geometry import anchors, energies
from riskratio.optima import optimum as search
from riskratio.optima.evidence import lower_proof, upper_proof
from riskratio.regression import learner
from riskratio.regression.dataset import second_moment
from riskratio.regression.learner import Weighting


def rank(context: Context, *, rows: Rows | None = None) -> Evidence:
    data = context.dataset()
    if rows is None:
        return Evidence(data.rank)
    return Evidence(data.rank_of(rows), version=2)


def minimizer(context: Context) -> Evidence:
    return Evidence(context.dataset().minimizer)


def residuals(context: Context) -> Evidence:
    return Evidence(context.dataset().residuals)


def loss(context: Context) -> Evidence:
    return Evidence(context.dataset().loss)


def _selection(rows: Rows, weights: Vector | None) -> tuple[Weighting, dict[str, object]]:
    selection = Weighting(tuple(rows), (ONE,) * len(rows) if weights is None else tuple(weights))
    return selection, {"rows": list(rows), "weights": as_json(selection.weights)}


def moment(context: Context, *, rows: Rows | None = None, weights: Vector | None = None) -> Evidence:
    data = context.dataset()
    if rows is None:
        return Evidence(data.moment)
    selection, keys = _selection(rows, weights)
    return Evidence(second_moment([data.features[i] for i in rows], selection.weights), keys)


def output(context: Context, *, rows: Rows, weights: Vector | None = None) -> Evidence:
    selection, keys = _selection(rows, weights)
    return Evidence(learner.output(context.dataset(), selection), keys)


def ratio(
    context: Context, *, rows: Rows, weights: Vector | None = None, budget: int | None = None
) -> Evidence:
    selection, keys = _selection(rows, weights)
    if budget is not None and len(rows) > budget:
        raise InputError(f"the selection has {len(rows)} rows, over the budget of {budget}")
    return Evidence(learner.risk_ratio(context.dataset(), selection), keys | {"budget": budget or len(rows)})


def held_out(context: Context) -> Evidence:
    data = context.dataset()
    missed, ratios = [], []
    for i in range(data.size):
        rest = tuple(j for j in range(data.size) if j != i)
        w = learner.output(data, Weighting(rest, tuple(data.shares[j] for j in rest)))
        missed.append(data.labels[i] - matrices.dot(w, data.features[i]))
        ratios.append(data.ratio(w))
    return Evidence((missed, ratios))


def energy(context: Context, *, rows: Rows) -> Evidence:
    return Evidence(energies.energy(context.dataset(), rows), {"rows": sorted(rows)})


def plane_energies(context: Context) -> Evidence:
    found = energies.plane_energies(context.dataset())
    return Evidence(list(found.values()), {"entries": entries_json(found)})


def anchor_costs(context: Context, *, size: int) -> Evidence:
    found = anchors.anchor_costs(context.dataset(), size)
    return Evidence(list(found.values()), {"entries": entries_json(found)})


def optimum(context: Context, *, budget: int, full_rank: bool = False) -> Evidence:
    return optimum_evidence(search.optimum(context.dataset(), budget, full_rank=full_rank))


def optimum_evidence(found: search.Bracket) -> Evidence:
    """The evidence for an optimum, or for its lower bound if the search was cut short."""
    upper = {} if found.ratio is None else {"upper": upper_proof(found)}
    keys = {"budget": found.budget, "full_rank": found.full_rank}
    return Evidence(found.lower, keys | upper | {"lower": lower_proof(found.refutations)})
