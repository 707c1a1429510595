"""Beyond the proved cells: the reductions behind the selectors for every budget, and the conjecture."""

from hypothesis import assume
from hypothesis import strategies as st

from riskratio.errors import ProofError
from riskratio.exact.numbers.scalars import ONE, Infinity, Scalar
from riskratio.fuzzing.checks import LOWERED, require, suppose
from riskratio.fuzzing.statement import statement
from riskratio.generators.choices import drawers, pick
from riskratio.generators.families import anything, datasets
from riskratio.lemmas.common import optimum_at_most, selects, whitened
from riskratio.lemmas.definitions import independent_costs, modulo
from riskratio.lemmas.penalty import recentred
from riskratio.optima.optimum import optimum
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.gamma import gamma

_DATA = datasets(anything, (2, 3, 4, 5))


def _full_rank_ratio(data: ExactDataset, budget: int) -> Scalar:
    ratio = optimum(data, budget, full_rank=True).upper
    if isinstance(ratio, Infinity):
        raise ProofError("a budget of at least the rank has no finite optimum")
    return ratio


@statement("reduction.circuit", _DATA, drawers(), spoil=(LOWERED,))
def circuit_reduction(data: ExactDataset, draw: st.DrawFn) -> None:
    """With a circuit of rank r, n rows do as well as n - r - 1 rows do in the quotient by its span."""
    gradients = whitened(data)
    circuits = [rows for rows in gradients.circuits if len(rows) <= data.dim]
    assume(circuits)
    circuit, budget = pick(draw, circuits), data.dim + pick(draw, range(1, data.dim))
    quotient = ExactDataset(modulo(data.features, gradients[circuit]), data.residuals, data.masses)
    selects(data, budget, _full_rank_ratio(quotient, budget - len(circuit)) - 1, limit=True)


@statement("reduction.anchor", _DATA, drawers(), spoil=(LOWERED,))
def anchor_reduction(data: ExactDataset, draw: st.DrawFn) -> None:
    """The cheapest row costs t <= 1/d, and n rows reach 1 + t times the ratio of n - 1 rows modulo it."""
    whitened(data)
    costs, budget = independent_costs(data, 1), data.dim + pick(draw, range(data.dim))
    cheapest = min(costs, key=costs.__getitem__)
    require(costs[cheapest] <= ONE / data.dim, "each row costs more than 1/d")
    bound = (1 + costs[cheapest]) * _full_rank_ratio(recentred(data, cheapest), budget - 1)
    selects(data, budget, bound - 1, limit=True)


@statement("upper-half", datasets(anything, (2, 3, 4, 5, 6)), drawers(), spoil=(LOWERED, "upper-half"))
def upper_half(data: ExactDataset, draw: st.DrawFn) -> None:
    """On 2d - m rows the excess is at most m/d, for 0 <= m <= d/2."""
    whitened(data)
    d = data.dim
    m = pick(draw, (d // 2, d // 2, *range(d + 1)))
    suppose("upper-half", 2 * m <= d)
    selects(data, 2 * d - m, ONE * m / d)


@statement("conj:gamma", datasets(anything, (4, 5, 5, 6, 6, 3)), drawers(), spoil=(LOWERED,))
def conjecture(data: ExactDataset, draw: st.DrawFn) -> None:
    """On d + k rows the excess is at most Gamma. The paper conjectures this, and does not prove it."""
    k = pick(draw, (1, 2, *range(1, data.dim)))
    optimum_at_most(data, data.dim + k, gamma(data.dim, k), full_rank=False)
