"""Section 8: the three hopes that the paper refutes, and the tools of its counterexamples."""

from hypothesis import assume

from riskratio.exact.linalg.matrices import apply, combine, identity, inverse, rank, scale
from riskratio.exact.numbers.scalars import ONE, Matrix, Scalar, Vector, total
from riskratio.fuzzing.checks import Claim, about, at_most, claim, equal, geometry_of, require
from riskratio.fuzzing.statement import statement
from riskratio.generators.choices import positive_vectors
from riskratio.generators.families import hard, rectangle, spanning, systems
from riskratio.geometry.circuits import positive_circuits
from riskratio.geometry.covers import cover
from riskratio.geometry.energies import plane_energies
from riskratio.geometry.generation import generated
from riskratio.lemmas.common import anchor_free, whitened
from riskratio.lemmas.definitions import in_cone, independent_costs, projective
from riskratio.lemmas.rectangle import side_rows
from riskratio.lemmas.whitening import inverse_root, root
from riskratio.regression.constructions import from_directions
from riskratio.regression.dataset import ExactDataset, second_moment

_RECTANGLES = systems(rectangle, 4)
_THRESHOLD_SIDES = (1, 2, 4, 5)


@statement("low-cover", systems(hard, 4), false=True)
def low_cover(data: ExactDataset) -> None:
    """If no five gradients positively span R⁴, circuit flats of total dimension below 8 hold them all."""
    assume(not anchor_free(data).circuits_of_size(5))
    at_most(
        "the least total dimension of a cover",
        cover(data.gradients)[1],
        ONE * 7,
        lambda bound: [claim("cover", ">", bound, quantity="value[1]"), *geometry_of(data)],
    )


def _hard_rectangle(data: ExactDataset) -> None:
    """The hopes are refuted only where they would matter: a circuit of rank 3 already finishes the proof."""
    gradients = anchor_free(data)
    assume(not gradients.circuits_of_size(4))
    side_rows(gradients)


@statement("R", _RECTANGLES, false=True)
def disjunction(data: ExactDataset) -> None:
    """A rectangle has a circuit plane of energy at least 1/2, or two anchors of cost at most 1/3 (`eq:R`)."""
    _hard_rectangle(data)
    energy, costs = max(plane_energies(data).values()), independent_costs(data, 2)
    cost = min(costs.values())

    def claims() -> list[Claim]:
        pairs = [(i, j) for i in range(data.size) for j in range(i + 1, data.size)]
        places = [k for k, pair in enumerate(pairs) if pair in costs]
        least = "min(value)" if len(places) == len(pairs) else f"min(value[{places}])"
        return [
            claim("plane-energies", "<", ONE / 2, quantity="max(value)"),
            claim("anchor-costs", ">", ONE / 3, size=2, quantity=least),
            *geometry_of(data),
        ]

    failure = f"the largest plane energy is {energy}, below 1/2, and each pair of anchors costs more than 1/3"
    require(energy >= ONE / 2 or cost <= ONE / 3, failure, claims)


@statement("cheap-generated", _RECTANGLES, false=True)
def cheap_generated(data: ExactDataset) -> None:
    """A rectangle has a strictly generated point of cost at most 1."""
    _hard_rectangle(data)
    rows, costs = generated(data.gradients, 4), independent_costs(data, 1)
    at_most(
        "the least cost of a generated point",
        min(costs[i,] for i in rows),
        ONE,
        lambda bound: [
            claim("generated", "=", rows),
            claim("anchor-costs", ">", bound, size=1, quantity=f"min(value[{list(rows)}])"),
            *geometry_of(data),
        ],
    )


def _realized(data: ExactDataset) -> tuple[list[Vector], Vector, Matrix]:
    """Directions and masses that balance, and the v_i that the lemma makes of them."""
    anchor_free(data)
    points = projective(data)
    energies = [data.shares[i] * data.residuals[i] ** 2 for i in points]
    directions, masses = list(points.values()), scale(1 / total(energies), energies)
    assume(not any(combine(masses, directions)) and rank(directions) == data.dim)
    factor = inverse_root(second_moment(directions, masses))
    return directions, masses, tuple(apply(factor, v) for v in directions)


@statement("realize.identities", systems(spanning, 1, 2, 3, 4))
def realized_identities(data: ExactDataset) -> None:
    """Directions with masses make a whitened system, whose Gram matrix is that of M⁻¹."""
    directions, masses, points = _realized(data)
    size = len(points)
    rows = [scale(root(size * s), (*v, ONE)) for s, v in zip(masses, points, strict=True)]
    equal("the second moment of (xi, eta)", second_moment(rows, [ONE / size] * size), identity(data.dim + 1))
    dual = inverse(second_moment(directions, masses))
    gram = [apply(directions, apply(dual, v)) for v in directions]
    equal("the Gram matrix", [apply(points, v) for v in points], gram)


@statement("lem:realize", systems(spanning, 1, 2, 3))
def realization(data: ExactDataset) -> None:
    """Its gradients also have the positive circuits of the directions."""
    realized_identities(data)
    directions, masses, points = _realized(data)
    gradients = [scale(len(points) * s, v) for s, v in zip(masses, points, strict=True)]
    equal("the circuits", positive_circuits(gradients), positive_circuits(directions))


def _threshold_family(eps: Scalar) -> ExactDataset:
    units = identity(4)
    corners = [combine((-eps, -eps), (units[i], units[j])) for i, j in ((0, 1), (2, 3), (0, 2), (1, 3))]
    directions = [corners[0], *units[:2], corners[1], *units[2:], *corners[2:]]
    masses = [(2 * eps if i in _THRESHOLD_SIDES else ONE) / (4 + 8 * eps) for i in range(8)]
    return from_directions(directions, masses)


@statement("prop:c2fail", positive_vectors(3))
def threshold(factors: Vector) -> None:
    """The threshold family has the printed norms, and a cheap generated point only from the threshold on."""
    eps = factors[0] * factors[1] / (3 + factors[2])
    data = about(_threshold_family(eps))
    gradients, costs = whitened(data), independent_costs(data, 1)
    below = eps < (root(ONE * 33) - 3) / 12
    for i, g in enumerate(data.gradients):
        if i in _THRESHOLD_SIDES:
            require(not in_cone(gradients[set(range(8)) - {i}], g), f"the side point {i} is generated")
            equal(f"|v_{i}|²", 1 / costs[i,], (eps**2 + 4 * eps + 2) / (eps * (eps + 1)))
            require(costs[i,] < 1, f"the side point {i} is not cheap")
        else:
            require(gradients.is_generated(i), f"the point {i} is not strictly generated")
            equal(f"|v_{i}|²", 1 / costs[i,], 2 * eps * (3 * eps + 2) / (eps + 1))
            equal(f"whether the point {i} is dear", costs[i,] > 1, below)
