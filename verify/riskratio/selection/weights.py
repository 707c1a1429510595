"""Finite exact weights for the rows that a proof selects."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from flint import fmpq

from riskratio.errors import ProofError
from riskratio.exact.linalg.matrices import (
    Entries,
    Table,
    add_multiple,
    apply,
    as_vector,
    combine,
    kernel,
    scale,
    solve,
    transpose,
)
from riskratio.exact.linalg.rays import ray
from riskratio.exact.numbers.scalars import ONE, ZERO, Scalar, Vector, sign
from riskratio.geometry.spanning import cone_combination
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.learner import Weighting, normalized, risk_ratio
from riskratio.selection.system import TOLERANCE, Plan, require

_MAX_EXPONENT = 1 << 20
# A limit that equals its guarantee shows from which side it is approached long before this power of 2.
_MAX_EXPONENT_WITHOUT_SLACK = 1 << 10
_MOST_BITS = 10_000


class NoSlackError(ProofError):
    """The plan meets its guarantee only in the limit of infinite weights."""


def weigh(
    data: ExactDataset,
    plan: Plan,
    guarantee: Scalar | None,
    tolerance: Scalar = TOLERANCE,
    *,
    short: bool = False,
) -> Weighting:
    """Weights whose output is the plan's point or, where that takes infinitely heavy anchors, near it.

    Gradients that cancel only modulo the anchors pull on some of them, and those get a large weight
    (`lem:penalty`).

    The weights sum to 1, and on simple data they are simple. `short` ones are neither, but they stay quick to
    work with however many circuits there are.
    """
    cancelling, unit_of, finished = _SHORT if short else _SIMPLE
    anchors, moving = _split(plan)
    weights = cancelling({i: data.features[i] for i in moving}, moving)
    if weights is not None:
        return finished(weights | dict.fromkeys(anchors, unit_of(weights)))
    normals = kernel([data.features[i] for i in anchors], data.dim)
    balanced = cancelling({i: apply(normals, data.features[i]) for i in moving}, moving) or {}
    require(balanced, "the selected gradients cancel modulo the fitted rows (lem:l345)")
    pulled, limit = _pulled(data, anchors, balanced, moving), _limit(data, plan)
    guarantee = limit + tolerance if guarantee is None else guarantee
    require(limit <= guarantee, f"branch {plan.branch} is within its guarantee")
    unit, target = unit_of(balanced), min(guarantee, limit + tolerance)

    def penalized(power: fmpq) -> Weighting:
        return finished(balanced | {i: unit * power if i in pulled else unit for i in anchors})

    def enough(power: fmpq) -> bool:
        if risk_ratio(data, penalized(power)) <= target:
            return True
        if limit == target and power > 2**_MAX_EXPONENT_WITHOUT_SLACK:
            raise NoSlackError(f"finite weights on the rows of branch {plan.branch} stay above its guarantee")
        return False

    return penalized(sufficient_power(enough))


def _split(plan: Plan) -> tuple[list[int], dict[int, Scalar]]:
    """The rows that the plan fits, and the others with their residuals."""
    return [i for i, e in plan.residuals.items() if not e], {i: e for i, e in plan.residuals.items() if e}


def _pulled(
    data: ExactDataset, anchors: list[int], balanced: Mapping[int, Scalar], moving: Mapping[int, Scalar]
) -> set[int]:
    """The anchors that must hold what is left of the weighted gradients."""
    pull = combine([a * moving[i] for i, a in balanced.items()], [data.features[i] for i in balanced])
    pulls = solve(transpose([data.features[i] for i in anchors]), pull) or ()
    return {i for i, c in zip(anchors, pulls, strict=True) if c}


def _limit(data: ExactDataset, plan: Plan) -> Scalar:
    """The ratio of the plan's point."""
    point = solve(
        [data.features[i] for i in plan.residuals], [data.labels[i] - e for i, e in plan.residuals.items()]
    )
    require(point, "the selected rows agree on one point")
    return 1 + data.excess_loss(point or ()) / data.loss


def sufficient_power(enough: Callable[[fmpq], bool]) -> fmpq:
    """A power of 2 that is enough while half of it is not, or 1. All large powers must be enough."""
    low, high = -1, 0
    while not enough(fmpq(2) ** high):
        require(high < _MAX_EXPONENT, "finite weights come near the limit (lem:penalty)")
        low, high = high, 2 * high + 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if enough(fmpq(2) ** middle) else (middle, high)
    return fmpq(2) ** high


def _cancelling(features: Mapping[int, Vector], residuals: Mapping[int, Scalar]) -> dict[int, Scalar] | None:
    """Positive weights under which the gradients sum to 0, or None.

    They are a sum of circuits in lowest terms, brought to one size so that rounding loses none of them.
    """
    if (flows := _flows(features, residuals, _made_positive)) is None:
        return None
    circuits = [
        dict(zip(flow, _reduced([c / abs(residuals[i]) for i, c in flow.items()]), strict=True))
        for flow in flows
    ]
    top = max(map(_unit, circuits), default=fmpq(1))
    weights = dict.fromkeys(features, ZERO)
    for circuit in circuits:
        for i, a in circuit.items():
            weights[i] += a * fmpq((top / _unit(circuit)).floor())
    return weights


def _cancelling_shortly(
    features: Mapping[int, Vector], residuals: Mapping[int, Scalar]
) -> dict[int, Scalar] | None:
    """As `_cancelling`, but each weight is a short number over its residual, and the largest are near 1."""
    # Only proposals come here, and they have loaded numpy already.
    from riskratio.selection.guesses import binary_exponent

    if (flows := _flows(features, residuals, _made_positive_shortly)) is None:
        return None
    amounts = dict.fromkeys(features, ZERO)
    for flow in flows:
        unit = fmpq(2) ** max(binary_exponent(c) - binary_exponent(residuals[i]) for i, c in flow.items())
        for i, c in flow.items():
            amounts[i] += c / unit
    return {i: amount / abs(residuals[i]) for i, amount in amounts.items()}


def _as_they_are(weights: Mapping[int, Scalar]) -> Weighting:
    return Weighting(tuple(weights), tuple(weights.values()))


def _flows(
    features: Mapping[int, Vector],
    residuals: Mapping[int, Scalar],
    made_positive: Callable[[Table], list[Vector]],
) -> list[dict[int, Scalar]] | None:
    """Positive dependences of the gradients' directions that together hold every row, or None."""
    signed = {i: x if sign(residuals[i]) > 0 else scale(-ONE, x) for i, x in features.items()}
    # The kernel's basis is made of circuits. Where the positive ones hold every row, no program is needed.
    dependences = kernel(transpose(list(signed.values())), len(signed))
    if signed and not (dependences and all(map(any, transpose(dependences)))):
        return None
    flows = [{i: c for i, c in zip(signed, v, strict=True) if c} for v in made_positive(dependences)]
    return _through_every_row(signed, flows)


def _through_every_row(
    signed: Mapping[int, Vector], flows: list[dict[int, Scalar]]
) -> list[dict[int, Scalar]] | None:
    """Add to the flows one for each row that they miss, by a linear program. None if a row lies on none."""
    for i in signed:
        if not any(i in flow for flow in flows):
            others = [j for j in signed if j != i]
            found = cone_combination([signed[j] for j in others], scale(-ONE, signed[i]))
            if found is None:
                return None
            flows.append({i: ONE} | {others[j]: c for j, c in found.items()})
    return flows


def _reduced(weights: Entries) -> Vector:
    """The same proportions, in lowest terms unless the common denominator would be very long."""
    if sum(a.height_bits() for a in weights if isinstance(a, fmpq)) > _MOST_BITS:
        return scale(1 / max(weights), weights)
    return as_vector(ray(weights))


def _made_positive(dependences: Table) -> list[Vector]:
    """Those that are at least 0, or become so on adding a multiple of the earlier ones.

    If the rows come circuit by circuit, each in the quotient by those before it, that is all of them.
    """
    found: list[Vector] = []
    for v in dependences:
        if min(v) >= 0:
            found.append(tuple(v))
        elif found:
            earlier = combine([ONE] * len(found), found)
            if all(e for c, e in zip(v, earlier, strict=True) if c < 0):
                found.append(
                    add_multiple(v, max(-c / e for c, e in zip(v, earlier, strict=True) if e), earlier)
                )
    return found


def _made_positive_shortly(dependences: Table) -> list[Vector]:
    """Short positive dependences. Those of `_made_positive` can double in length with each circuit.

    Here each negative entry is mended by one earlier dependence, times a power of 2.
    """
    from riskratio.selection.guesses import binary_exponent

    found: list[Vector] = []
    for dependence in dependences:
        v = tuple(dependence)
        for j in range(len(v)):
            if v[j] < 0 and (earlier := next((u for u in found if u[j]), None)):
                v = add_multiple(v, fmpq(2) ** (binary_exponent(v[j] / earlier[j]) + 1), earlier)
        if min(v) >= 0:
            found.append(v)
    return found


def _unit(weights: Mapping[int, Scalar]) -> fmpq:
    """The largest rational weight, and at least 1."""
    return max([fmpq(1), *(a for a in weights.values() if isinstance(a, fmpq))])


class _Style(NamedTuple):
    """A way to weigh: how gradients are cancelled, the weight of a fitted row, and the last step."""

    cancelling: Callable[[Mapping[int, Vector], Mapping[int, Scalar]], dict[int, Scalar] | None]
    unit_of: Callable[[Mapping[int, Scalar]], Scalar]
    finished: Callable[[Mapping[int, Scalar]], Weighting]


_SIMPLE = _Style(_cancelling, _unit, normalized)
_SHORT = _Style(_cancelling_shortly, lambda _: ONE, _as_they_are)
