"""Section 9: each selection method lies between the optimum and its guarantee, on every branch."""

from hypothesis import assume
from hypothesis import strategies as st

from riskratio.errors import ProofError
from riskratio.exact.numbers.scalars import ONE, Infinity, Scalar
from riskratio.fuzzing.checks import at_most, equal, reached, require
from riskratio.fuzzing.statement import statement
from riskratio.generators.choices import drawers, pick
from riskratio.generators.families import (
    anchored,
    anything,
    around,
    axes,
    blocks_of,
    crowded_rectangle,
    datasets,
    degenerate,
    glued,
    mixture,
    rectangle,
    seven,
    shared_crosses,
    swappable,
)
from riskratio.generators.graphs import graphs
from riskratio.lemmas.blocks import BLOCK_DATA, block_circuits
from riskratio.lemmas.common import whitened
from riskratio.lemmas.definitions import mean_loss
from riskratio.optima.optimum import optimum
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.gamma import phi
from riskratio.regression.learner import output
from riskratio.selection.branches import TERMINAL_BRANCHES
from riskratio.selection.select import SMALL, select

_ANY = datasets(anything, (2, 3, 4, 5, 1, 6))
_ENDPOINT = datasets(mixture(anything, axes, swappable, anchored, degenerate), (2, 3, 1, 4, 5))
_THREE = datasets(mixture(anything, anything, blocks_of((2, 1)), around((2, 1)), around((2, 1), (1,))), (3,))
_SIX = mixture(glued((3, 1)), glued((2, 2)), around((2, 2)))
_SEVEN = mixture(seven, around((2, 1, 1), (1,), (2, 3)))
_CROSSED = mixture(shared_crosses, rectangle, crowded_rectangle)
_FOUR = datasets(mixture(anything, degenerate, _SIX, _SIX, _SEVEN, _CROSSED, _CROSSED, _CROSSED), (4,))

_THIN = datasets(mixture(graphs, graphs, graphs, anything), (4, 5, 3, 6, 4, 2))


def _branches(*prefixes: str) -> tuple[str, ...]:
    return tuple(branch for branch in TERMINAL_BRANCHES if branch.startswith(prefixes))


def _between(data: ExactDataset, budget: int, method: str | None, promised: Scalar) -> None:
    """`promised` is the bound as the theorem states it, which the method's guarantee must not pass."""
    chosen = select(data, budget, method)
    if chosen.guarantee is None or isinstance(chosen.ratio, Infinity):
        raise ProofError("a run with no time limit ended without a guarantee")
    require(len(chosen.selection.rows) <= budget, f"branch {chosen.branch} is over the budget of {budget}")
    equal(
        "the loss of the weights", mean_loss(data, output(data, chosen.selection)), chosen.ratio * data.loss
    )
    require(
        optimum(data, budget).lower <= chosen.ratio, f"branch {chosen.branch} beats the optimum at {budget}"
    )
    require(chosen.guarantee <= promised, f"the guarantee at the budget {budget} is above {promised}")
    at_most(f"the excess of branch {chosen.branch} on {budget} rows", chosen.ratio - 1, chosen.guarantee - 1)
    reached(*dict.fromkeys(chosen.branch.split("+")))


@statement("select.endpoint", _ENDPOINT, branches=_branches("end-"))
def endpoint(data: ExactDataset) -> None:
    """The method for 2d - 1 rows is between the optimum and 1 + 1/d."""
    _between(data, 2 * data.dim - 1, "endpoint", 1 + ONE / data.dim)


@statement(
    "select.three-four",
    _THREE,
    branches=(
        *_branches("rankdef", "realizable", "circuit", "coupled-", "split-", "sixaxis"),
        "split-cross",
        "anchor",
    ),
)
def three_four(data: ExactDataset) -> None:
    """The method for the cell (3,4) is between the optimum and 5/3."""
    _between(data, 4, "three-four", ONE * 5 / 3)


@statement(
    "select.four-five",
    _FOUR,
    branches=(*_branches("circuit", "b6-", "shared-", "rect-", "b7-", "b8-"), "rank3", "anchor"),
)
def four_five(data: ExactDataset) -> None:
    """The method for the cell (4,5) is between the optimum and 2."""
    _between(data, 5, "four-five", ONE * 2)


@statement("select.blocks", BLOCK_DATA, drawers(), branches=_branches("block-"))
def blocks(data: ExactDataset, draw: st.DrawFn) -> None:
    """The method for block systems finds the blocks, and is between the optimum and 1 + Phi."""
    parts = [len(circuit) - 1 for circuit in block_circuits(whitened(data))]
    k = pick(draw, (1, *range(len(parts) + 1)))
    _between(data, data.dim + k, "blocks", 1 + phi(parts, k))


@statement("select.upper-half", _ANY, drawers(), branches=(*_branches("upper-"), "quotient"))
def upper_half(data: ExactDataset, draw: st.DrawFn) -> None:
    """The method for 2d - m rows, m <= d/2, is between the optimum and 1 + m/d."""
    m = pick(draw, range(data.dim // 2, -1, -1))
    _between(data, 2 * data.dim - m, "upper-half", 1 + ONE * m / data.dim)


@statement("select.two-thirds", _THIN, drawers(), branches=(*_branches("thirds-"), "long-circuit", "anchor"))
def two_thirds(data: ExactDataset, draw: st.DrawFn) -> None:
    """The method for d + k rows, d/3 <= k <= d, is between the optimum and 2 - k/d."""
    least = -(-data.dim // 3)
    k = pick(draw, (least, least, data.dim, *range(least, data.dim)))
    _between(data, data.dim + k, "two-thirds", 2 - ONE * k / data.dim)


@statement("select.anchors", _ANY, drawers(), branches=(*_branches("cheapest-"), "cheapest"))
def cheapest_anchors(data: ExactDataset, draw: st.DrawFn) -> None:
    """Anchoring the cheapest rows is between the optimum and its guarantee, which is at most d + 1."""
    _between(data, data.dim + pick(draw, (0, 1, 1, 2)), "anchors", ONE + data.dim)


@statement("select.default", _ANY, drawers(), branches=_branches("vertex"))
def default(data: ExactDataset, draw: st.DrawFn) -> None:
    """The default method is between the optimum and its guarantee, which is 1 from twice the rank on."""
    assume(data.rank)
    budget = data.rank + pick(draw, (1, *range(data.rank + 1)))
    _between(data, budget, None, ONE if budget >= 2 * data.rank else ONE + data.rank)


@statement("select.proposed", _ANY, drawers(), branches=("proposed",))
def proposed(data: ExactDataset, draw: st.DrawFn) -> None:
    """With its rows repeated until floats take part, data keeps its optimum and the default its guarantee."""
    assume(data.rank)
    budget, copies = data.rank + pick(draw, (1, *range(data.rank + 1))), SMALL // data.size + 1
    masses = data.masses and list(data.masses) * copies
    large = ExactDataset(list(data.features) * copies, list(data.labels) * copies, masses, data.metric)
    _between(large, budget, None, ONE if budget >= 2 * data.rank else ONE + data.rank)
