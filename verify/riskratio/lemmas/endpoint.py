"""Section 3: the budget 2d - 1."""

from hypothesis import assume
from hypothesis import strategies as st

from riskratio.exact.linalg.matrices import apply, dot, scale, sub
from riskratio.exact.linalg.rays import line
from riskratio.exact.numbers.scalars import ONE, ZERO, Scalar, total
from riskratio.fuzzing.checks import LOWERED, about, at_most, claim, equal, suppose
from riskratio.fuzzing.statement import statement
from riskratio.generators.choices import POSITIVE, drawers, pick, vector
from riskratio.generators.families import anything, axes, datasets, mixture
from riskratio.lemmas.common import optimum_at_most, selects, whitened
from riskratio.lemmas.definitions import count_lines, mean_loss
from riskratio.optima.optimum import optimum
from riskratio.regression.constructions import cross_polytope
from riskratio.regression.dataset import ExactDataset

_DATA = datasets(mixture(axes, anything), (2, 1, 3, 4, 5))
_SHIFTS = st.sampled_from(POSITIVE)


@statement("thm:wend", _DATA, spoil=(LOWERED,))
def whitened_endpoint(data: ExactDataset) -> None:
    """A strictly convex selection of 2d - 1 rows has an excess of at most 1/d."""
    whitened(data)
    selects(data, 2 * data.dim - 1, ONE / data.dim)


@statement("eq:orth", datasets(axes, (2, 1, 3, 4, 5)))
def orthogonal_lines(data: ExactDataset) -> None:
    """Features on d lines are orthogonal once whitened, and each line has feature energy 1."""
    whitened(data)
    assume(count_lines(data.features) == data.dim)
    lines = [line(x)[1] for x in data.features]
    duals = [apply(data.inverse_moment, x) for x in data.features]
    for i, x in enumerate(data.features):
        if any(x):
            own = [j for j in range(data.size) if lines[j] == lines[i]]
            across = [dot(x, dual) for j, dual in enumerate(duals) if j not in own]
            equal(f"the products of row {i} with other lines", across, [ZERO] * len(across))
            equal("Q", total(data.shares[j] * dot(data.features[j], duals[j]) for j in own), ONE)


@statement("thm:endpoint-ub", _DATA, spoil=(LOWERED,))
def upper_bound(data: ExactDataset) -> None:
    """Every dataset has a ratio of at most 1 + 1/d at the budget 2d - 1."""
    optimum_at_most(data, 2 * data.dim - 1, ONE / data.dim, full_rank=False)


@statement("thm:endpoint-lb", st.integers(1, 6), _SHIFTS, spoil=("far-shift",))
def lower_bound(d: int, c: Scalar) -> None:
    """The cross-polytope shifted by c >= 1 has a ratio of at least 1 + 1/d there."""
    suppose("far-shift", c >= 1)
    data, bound = about(cross_polytope(d, c)), 1 + ONE / d
    found = optimum(data, 2 * d - 1).lower
    at_most("1 + 1/d", bound, found, lambda _: [claim("optimum", "<", bound, budget=2 * d - 1)])


@statement("cross.risk", st.integers(1, 8), _SHIFTS, drawers())
def cross_risk(d: int, c: Scalar, draw: st.DrawFn) -> None:
    """The loss on the cross-polytope is 1 + |w - c1|²/d."""
    w = scale(pick(draw, POSITIVE), vector(draw, d))
    shift = sub(w, (c,) * d)
    equal("the loss", mean_loss(about(cross_polytope(d, c)), w), 1 + dot(shift, shift) / d)


@statement("cor:endpoint", _DATA)
def exact_value(data: ExactDataset) -> None:
    """No dataset is worse at the budget 2d - 1 than the cross-polytope, whose ratio is 1 + 1/d."""
    d = data.dim
    equal("the cross-polytope's optimum", optimum(cross_polytope(d, ONE), 2 * d - 1).upper, 1 + ONE / d)
    upper_bound(data)
