"""Section 7: the rectangle, sign cones and the extremal basis."""

from dataclasses import dataclass
from functools import cache
from itertools import combinations

from hypothesis import assume
from hypothesis import strategies as st

from riskratio.exact.linalg.matrices import add, combine, det, dot, rank, scale, solve
from riskratio.exact.numbers.scalars import ONE, ZERO, Rows, Scalar, Vector
from riskratio.fuzzing.checks import about, claim, equal, geometry_of, require, suppose
from riskratio.fuzzing.statement import statement
from riskratio.generators.choices import POSITIVE, drawers, invertible, pick, positive_vector
from riskratio.generators.families import (
    blocks_of,
    crowded_rectangle,
    mixture,
    rectangle,
    spanning,
    systems,
)
from riskratio.geometry.circuits import circuit_coefficients
from riskratio.geometry.generation import generated
from riskratio.lemmas.common import anchor_free, require_of, selects
from riskratio.lemmas.definitions import Gradients, is_positive_circuit, projective
from riskratio.lemmas.four_five import two_triangles
from riskratio.lemmas.three_four import NO_SIMPLEX
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.learner import Weighting, output

_RECTANGLES = systems(mixture(rectangle, rectangle, crowded_rectangle), 4)
_EXTREMAL = st.one_of(
    systems(spanning, 2, 3, 4, 5), _RECTANGLES, systems(mixture(blocks_of((3, 2)), spanning), 5)
)


def side_rows(gradients: Gradients) -> list[Rows]:
    """The rows a_1, c_1, a_2, c_2 of each way in which the system is a rectangle. There must be one."""
    found: list[Rows] = [
        (*first, *second)
        for triangles in two_triangles(gradients)
        for first, second in combinations(sorted(gradients.cross_types(*triangles)), 2)
        if not set(first) & set(second)
    ]
    assume(found)
    return found


@statement("lem:offside", _RECTANGLES, spoil=(NO_SIMPLEX,))
def off_side(data: ExactDataset) -> None:
    """In a rectangle with no circuit of rank 3 or 4, each gradient off the side lines is generated."""
    gradients = anchor_free(data)
    suppose(NO_SIMPLEX, not gradients.circuits_of_size(4))
    choices = side_rows(gradients)
    off = [
        i for i in gradients.rows if any(all(rank(gradients[i, j]) == 2 for j in sides) for sides in choices)
    ]
    missed = [i for i in off if not gradients.is_generated(i)]
    require(
        not missed,
        f"the rows {missed} are off the side lines, and not generated",
        lambda: [claim("generated", "=", generated(data.gradients, 4)), *geometry_of(data)],
    )


@statement("offside.ranks", drawers())
def excluded_rays(draw: st.DrawFn) -> None:
    """-x a_0 - y a_1 is in a positive circuit of rank 3 if x < y, and of rank 4 if x > y >= 0."""
    a1, a2, c1, c2 = invertible(draw, 4)
    h, k = (combine(scale(-ONE, positive_vector(draw, 2)), ends) for ends in ((a1, c1), (a2, c2)))
    x, y = pick(draw, POSITIVE), pick(draw, (ZERO, *POSITIVE))
    assume(x != y)
    g = combine((-x, -y), (scale(-ONE, add(a1, a2)), a1))
    vectors = [g, k, a1, c2] if x < y else [g, h, k, c1, c2]
    require(is_positive_circuit(vectors), f"{vectors} is no positive circuit")


@dataclass(frozen=True)
class SignCone:
    """Row 0 has v_0 = sum kappa_j v_j over the next d rows. A last row balances them, so that w* = 0."""

    data: ExactDataset
    kappa: Vector
    q: Vector

    def errors(self) -> Vector:
        """e_i(q), on the d + 1 rows. The example is passed over unless q is in the cone."""
        errors = tuple(dot(self.q, v) - 1 for v in list(projective(about(self.data)).values())[:-1])
        assume(errors[0] > 0 and all(e < 0 for e in errors[1:]))
        return errors

    def require_output(self, weights: Vector) -> None:
        require(all(a > 0 for a in weights), "a weight is not positive")
        equal("the rank of the rows", rank(self.data.features[:-1]), self.data.dim)
        equal("the output", output(self.data, Weighting(tuple(range(len(weights))), weights)), self.q)


@st.composite
def sign_cones(draw: st.DrawFn) -> SignCone:
    d = pick(draw, (2, 1, 3, 4, 5))
    generators, kappa = invertible(draw, d), scale(ONE * pick(draw, (2, 1)), positive_vector(draw, d))
    points = [combine(kappa, generators), *generators]
    residuals = [pick(draw, POSITIVE) * pick(draw, (1, -1)) for _ in points]
    features = [*map(scale, residuals, points), combine([-r * r for r in residuals], points)]
    values = [ONE * pick(draw, (9, 5, 7, 9, 0, -3)) / 10 for _ in generators]
    return SignCone(ExactDataset(features, [*residuals, ONE]), kappa, solve(generators, values) or ())


@statement("lem:signcone", sign_cones())
def sign_cone(cone: SignCone) -> None:
    """Each point of the strict sign cone is the output of positive weights on its d + 1 rows."""
    data, rows = cone.data, range(len(cone.errors()))
    pulls = [scale(data.labels[i] - dot(cone.q, data.features[i]), data.features[i]) for i in rows]
    require(is_positive_circuit(pulls), "no positive weights cancel the gradients at q")
    cone.require_output(circuit_coefficients(pulls))


@statement("signcone.weights", sign_cones(), st.sampled_from(POSITIVE))
def sign_cone_weights(cone: SignCone, t: Scalar) -> None:
    """The weights t/(eta_0² e_0) and t kappa_j/(-eta_j² e_j) do it."""
    signed = (ONE, *scale(-ONE, cone.kappa))
    terms = zip(signed, cone.data.labels[:-1], cone.errors(), strict=True)
    cone.require_output(tuple(t * c / (eta * eta * e) for c, eta, e in terms))


def _has_extremal_basis(gradients: Gradients) -> bool:
    """Whether some d projective points calibrate a q at which each point beyond 1 is strictly generated."""
    points, d = projective(gradients.data), gradients.data.dim
    is_generated = cache(gradients.is_generated)
    for basis in combinations(dict.fromkeys(points.values()), d):
        q = solve(basis, (ONE,) * d) if det(basis) else None
        if q and all(abs(dot(q, v)) <= 1 or is_generated(i) for i, v in points.items()):
            return True
    return False


@statement("lem:extremal", _EXTREMAL, spoil=("extremal-basis",))
def extremal_basis(data: ExactDataset) -> None:
    """With such a basis, d + 1 rows have an excess of at most 1 in the limit."""
    suppose("extremal-basis", _has_extremal_basis(anchor_free(data)))
    selects(data, data.dim + 1, ONE, limit=True)


@statement("prop:rect", _RECTANGLES)
def closure(data: ExactDataset) -> None:
    """A rectangle has an excess of at most 1: by a circuit of rank 3, or else by an extremal basis."""
    gradients = anchor_free(data)
    side_rows(gradients)
    outright = bool(gradients.circuits_of_size(4))
    require_of(gradients, outright or _has_extremal_basis(gradients), "there is no extremal basis")
    selects(data, 5, ONE, limit=not outright)
