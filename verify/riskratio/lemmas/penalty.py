"""Sections 6 to 8: heavy weights on anchors, and what they reduce a system to."""

from math import comb

from hypothesis import assume
from hypothesis import strategies as st

from riskratio.exact.linalg.matrices import add, apply, combine, det, rank, scale, solve, sub, transpose
from riskratio.exact.numbers.scalars import ONE, ZERO, Matrix, Rows, Scalar, Vector, total
from riskratio.fuzzing.checks import LOWERED, equal, require, suppose
from riskratio.fuzzing.statement import statement
from riskratio.generators.choices import POSITIVE, drawers, one_in, pick, sample
from riskratio.generators.families import (
    anchored,
    anything,
    datasets,
    mixture,
    nearly_anchored,
    spanning,
)
from riskratio.geometry.anchors import anchor_cost
from riskratio.lemmas.common import selects, whitened
from riskratio.lemmas.definitions import anchors, independent_costs, mean_loss, modulo
from riskratio.regression.dataset import ExactDataset, second_moment

_ANCHORED = mixture(anchored, anchored, anchored, spanning)
_CHEAP = datasets(mixture(nearly_anchored, anchored, spanning), (4,))


def constrained_minimizer(data: ExactDataset, weights: Vector, fitted: Rows) -> Vector:
    """The least of the weighted loss among the w that fit independent rows, by Lagrange's equations."""
    normals = [data.features[i] for i in fitted]
    top = [
        (*row, *side)
        for row, side in zip(second_moment(data.features, weights), transpose(normals), strict=True)
    ]
    pull = combine(weights, list(map(scale, data.labels, data.features)))
    found = solve(
        [*top, *((*x, *(ZERO,) * len(fitted)) for x in normals)], (*pull, *(data.labels[i] for i in fitted))
    )
    return (found or ())[: data.dim]


@statement("lem:penalty", datasets(anything, (2, 1, 3, 4)), drawers())
def penalty_limit(data: ExactDataset, draw: st.DrawFn) -> None:
    """The penalised objective is strictly convex, and its minimiser tends to the constrained one."""
    fitted = tuple(sample(draw, range(data.size), pick(draw, range(1, data.dim + 1))))
    weights = tuple(ZERO if one_in(draw, 3) else pick(draw, POSITIVE) for _ in data.features)
    k, d = len(fitted), data.dim
    assume(rank([data.features[i] for i in fitted]) == k)
    assume(rank([x for i, x in enumerate(data.features) if weights[i] or i in fitted]) == d)

    def equations(penalty: Scalar) -> Matrix:
        heavy = add(weights, [penalty if i in fitted else ZERO for i in range(data.size)])
        return second_moment([(*x, y) for x, y in zip(data.features, data.labels, strict=True)], heavy)[:d]

    hessian = equations(pick(draw, POSITIVE))
    require(
        all(det([row[:j] for row in hessian[:j]]) > 0 for j in range(1, d + 1)), "it is not strictly convex"
    )
    # By Cramer's rule each coordinate is a quotient of polynomials in lambda of degree at most k. Its
    # limit is the quotient of their leading coefficients, which are their k-th differences.
    samples = [equations(ONE * step) for step in range(k + 1)]

    def leading(column: int) -> Scalar:
        columns = [d if j == column else j for j in range(d)]
        values = [det([[row[j] for j in columns] for row in sample]) for sample in samples]
        return total((-1) ** step * comb(k, step) * value for step, value in enumerate(values))

    require(leading(d), "the determinant has a lower degree than the number of anchors")
    equal(
        "the limit",
        tuple(leading(j) / leading(d) for j in range(d)),
        constrained_minimizer(data, weights, fitted),
    )


@statement("lem:anchor3", datasets(_ANCHORED, (3,)), spoil=(LOWERED, "anchor"))
def anchor_in_three(data: ExactDataset) -> None:
    """With a fitted row in R³, four rows come within any epsilon of the ratio 3/2."""
    whitened(data)
    suppose("anchor", anchors(data))
    selects(data, 4, ONE / 2, limit=True)


@statement("cor:anchor4", datasets(_ANCHORED, (4,)), spoil=(LOWERED, "anchor"))
def anchor_in_four(data: ExactDataset) -> None:
    """With a fitted row in R⁴, five rows come within any epsilon of the ratio 5/3."""
    whitened(data)
    suppose("anchor", anchors(data))
    selects(data, 5, ONE * 2 / 3, limit=True)


def _least_cost(data: ExactDataset, size: int) -> Scalar:
    whitened(data)
    return min(independent_costs(data, size).values())


@statement("prop:anchor1", _CHEAP, spoil=(LOWERED,))
def single_anchor(data: ExactDataset) -> None:
    """A row of cost t <= 1/5 gives the ratio 5/3 (1 + t), in the limit."""
    t = _least_cost(data, 1)
    assume(t <= ONE / 5)
    selects(data, 5, (1 + t) * 5 / 3 - 1, limit=True)


@statement("prop:anchor2", _CHEAP)
def double_anchor(data: ExactDataset) -> None:
    """Two independent rows of cost t <= 1/3 give the ratio 3/2 (1 + t), in the limit."""
    t = _least_cost(data, 2)
    assume(t <= ONE / 3)
    selects(data, 5, (1 + t) * 3 / 2 - 1, limit=True)


def recentred(data: ExactDataset, fitted: Rows) -> ExactDataset:
    """The data modulo independent rows, with the residuals of the cheapest w that fits them as its labels.

    This is an oracle for `geometry.anchors`, so it goes by Lagrange's equations and shares no code with it.
    """
    w = constrained_minimizer(data, data.shares, fitted)
    features = modulo(data.features, [data.features[i] for i in fitted])
    return ExactDataset(features, sub(data.labels, apply(data.features, w)), data.masses)


@statement("anchor.identities", datasets(anything, (3, 4, 5)), drawers())
def recentring(data: ExactDataset, draw: st.DrawFn) -> None:
    """Modulo one or two anchors of cost t, the normal equations hold again and the energy is 1 + t."""
    whitened(data)
    fitted = tuple(sample(draw, range(data.size), pick(draw, (1, 2))))
    assume(rank([data.features[i] for i in fitted]) == len(fitted))
    rest = recentred(data, fitted)
    origin = (ZERO,) * rest.dim
    equal("the rank", rest.rank, data.dim - len(fitted))
    equal("the mean gradient", combine(rest.shares, list(map(scale, rest.labels, rest.features))), origin)
    equal("the energy less 1", mean_loss(rest, origin) / data.loss - 1, anchor_cost(data, fitted))
