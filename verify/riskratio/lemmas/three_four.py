"""Section 6: four rows in dimension 3."""

from itertools import product

from hypothesis import assume
from hypothesis import strategies as st

from riskratio.exact.linalg.matrices import add, as_vector, combine, inverse, scale, solve, sub, transpose
from riskratio.exact.linalg.matrices import product as multiply
from riskratio.exact.numbers.scalars import ONE, Rows, Vector
from riskratio.fuzzing.checks import LOWERED, require, suppose
from riskratio.fuzzing.statement import statement
from riskratio.generators.choices import POSITIVE, drawers, invertible, pick, positive_vector, sample
from riskratio.generators.families import (
    anything,
    around,
    axes,
    blocks_of,
    datasets,
    hard,
    loose,
    mixture,
    systems,
)
from riskratio.geometry.circuits import circuit_coefficients
from riskratio.lemmas.common import (
    anchor_free,
    optimum_at_most,
    require_of,
    selects,
    smallest_bases,
    whitened,
)
from riskratio.lemmas.definitions import Gradients, energy_within, is_positive_circuit, modulo
from riskratio.regression.dataset import ExactDataset

TWO_THIRDS = ONE * 2 / 3
NO_SIMPLEX = "no-rank-3-circuit"

_FIVE = mixture(around((2, 1), (1,)), around((2, 1)))
_COUPLED = systems(around((2, 1), (1,), (1, 2, 3, 4, 0)), 3)
_SPLIT = systems(blocks_of((2, 1)), 3)
_ANY = datasets(anything, (3,))


@statement("lem:plane", systems(mixture(_FIVE, hard), 3), spoil=(LOWERED,))
def plane_energy(data: ExactDataset) -> None:
    """A triangle with plane P and one more row have an excess of at most 1 - R(P)."""
    gradients = anchor_free(data)
    triangles = gradients.circuits_of_size(3)
    assume(triangles)
    selects(data, 4, 1 - max(energy_within(data, gradients[rows]) for rows in triangles))


def _has_normal_form(triangle: list[Vector], rest: list[Vector]) -> bool:
    """Rescale and map the vectors as the theorem says, with each vertex of the triangle as b_1 in turn."""
    vertices = list(map(scale, circuit_coefficients(triangle), triangle))
    for turn in range(3):
        b1, b2, b3 = vertices[turn:] + vertices[:turn]
        found = solve(transpose([b1, rest[1]]), scale(-ONE, rest[0]))
        if found and found[0] >= 0 and found[1] > 0:
            b4, b5, half = rest[0], scale(found[1], rest[1]), found[0] / 2
            mapped = multiply([b1, b2, b3, b4, b5], inverse([b1, b2, scale(ONE / 2, sub(b4, b5))]))
            return mapped == tuple(
                map(as_vector, ((1, 0, 0), (0, 1, 0), (-1, -1, 0), (-half, 0, 1), (-half, 0, -1)))
            )
    return False


@statement("thm:class5", systems(mixture(hard, loose), 3))
def classification(data: ExactDataset) -> None:
    """A positive basis of five vectors in R³ has the normal form, for some kappa >= 0."""
    gradients = whitened(data)
    bases = [basis for basis in gradients.bases if len(basis) == 5]
    assume(bases)
    for basis in bases:
        triangles = [rows for rows in gradients.circuits_in(basis) if len(rows) == 3]
        holds = any(
            _has_normal_form(gradients[rows], gradients[set(basis) - set(rows)]) for rows in triangles
        )
        require_of(gradients, holds, f"the basis {list(basis)} has no normal form")


def _five_bases(gradients: Gradients, sizes: list[int]) -> list[tuple[Rows, Rows]]:
    """The two circuits, the larger first, of each positive basis of five whose circuits have these sizes."""
    inside = [
        sorted(gradients.circuits_in(basis), key=len, reverse=True)
        for basis in gradients.bases
        if len(basis) == 5
    ]
    found = [(circuits[0], circuits[1]) for circuits in inside if list(map(len, circuits)) == sizes]
    assume(found)
    return found


def coupled_bases(gradients: Gradients) -> list[tuple[Rows, Rows]]:
    suppose(NO_SIMPLEX, not gradients.circuits_of_size(4))
    return _five_bases(gradients, [3, 3])


@statement("lem:cone2", _COUPLED, spoil=(NO_SIMPLEX,))
def short_supports(data: ExactDataset) -> None:
    """Over a coupled basis, each gradient is opposite to a combination of at most two vectors."""
    gradients = whitened(data)
    for first, second in coupled_bases(gradients):
        basis = sorted({*first, *second})
        for i in gradients.rows:
            require_of(
                gradients, any(gradients.supports(i, basis, 2)), f"row {i} needs three rows of {basis}"
            )


def _crosses(gradients: Gradients, first: Rows, second: Rows) -> list[Rows]:
    leaves = [rows for rows in product(first, second) if rows[0] not in second and rows[1] not in first]
    return [rows for rows in leaves if any(rows in gradients.supports(i, rows, 2) for i in gradients.rows)]


@statement("lem:onecross", _COUPLED, spoil=(NO_SIMPLEX,))
def one_cross(data: ExactDataset) -> None:
    """Over a coupled basis, at most one cross type occurs."""
    gradients = whitened(data)
    for first, second in coupled_bases(gradients):
        crosses = _crosses(gradients, first, second)
        require_of(gradients, len(crosses) <= 1, f"the cross types {crosses} all occur")


@statement("onecross.rank", drawers())
def two_crosses(draw: st.DrawFn) -> None:
    """Crosses of two types form a positive circuit of rank 3 with two vectors of the basis."""
    (a1, a2, a4), kappa = invertible(draw, 3), pick(draw, POSITIVE)
    left, right = (a2, scale(-ONE, add(a1, a2))), (a4, combine((-kappa, -ONE), (a1, a4)))
    types = sample(draw, list(product(range(2), repeat=2)), 2)
    crosses = [combine(scale(-ONE, positive_vector(draw, 2)), (left[u], right[v])) for u, v in types]
    partners = right if types[0][1] == types[1][1] else left
    require(is_positive_circuit([*crosses, *partners]), f"the crosses {crosses} form no such circuit")


@statement("lem:cover", _COUPLED, spoil=(NO_SIMPLEX,))
def three_planes(data: ExactDataset) -> None:
    """The two planes of the basis and at most one cross plane, each with a triangle, hold every gradient."""
    gradients = whitened(data)
    for first, second in coupled_bases(gradients):
        planes = [first, second, *_crosses(gradients, first, second)[:1]]
        require_of(gradients, gradients.lie_in(planes), f"the planes of {planes} miss a gradient")
        for plane in planes:
            images = (modulo(gradients[rows], gradients[plane]) for rows in gradients.circuits_of_size(3))
            require_of(gradients, any(not any(map(any, each)) for each in images), f"{plane} has no triangle")


@statement("prop:coupled", _COUPLED)
def coupled_branch(data: ExactDataset) -> None:
    """A coupled basis has a selection of excess at most 2/3."""
    coupled_bases(anchor_free(data))
    selects(data, 4, TWO_THIRDS)


def _split_bases(data: ExactDataset) -> tuple[Gradients, list[tuple[Rows, Rows]]]:
    gradients = anchor_free(data)
    bases = [circuits for circuits in _five_bases(gradients, [3, 2]) if gradients.lie_in(circuits)]
    assume(bases)
    return gradients, bases


@statement("prop:split", _SPLIT, spoil=(LOWERED,))
def split_branch(data: ExactDataset) -> None:
    """Gradients in a plane with a triangle and on a line with a pair give an excess of at most 2/3."""
    _split_bases(data)
    selects(data, 4, TWO_THIRDS)


@statement("split.volume", _SPLIT)
def split_pair(data: ExactDataset) -> None:
    """The pair on the line and two rows of the plane V have an excess of at most 2 R_V."""
    gradients, [(triangle, pair), *_] = _split_bases(data)
    # Modulo the line only V is left, and the line's rows keep their part of the loss.
    plane = ExactDataset(modulo(data.features, gradients[pair]), data.residuals, data.masses)
    selects(plane, 2, 2 * energy_within(data, gradients[triangle]))


@statement("prop:sixaxis", systems(axes, 3), spoil=(LOWERED,))
def six_axes(data: ExactDataset) -> None:
    """Gradients on three lines give an excess of at most 2/3."""
    gradients = anchor_free(data)
    assume(gradients.lie_in((i,) for i in smallest_bases(gradients, 6)[0]))
    selects(data, 4, TWO_THIRDS)


@statement("thm:fw34", _ANY, spoil=(LOWERED,))
def three_four(data: ExactDataset) -> None:
    """Every dataset in R³ has a ratio of at most 5/3 on four rows."""
    optimum_at_most(data, 4, TWO_THIRDS, full_rank=False)


@statement("thm:L13D", _ANY)
def whitened_three_four(data: ExactDataset) -> None:
    """Strictly convex selections of four rows in R³ come within any epsilon of the ratio 5/3."""
    whitened(data)
    selects(data, 4, TWO_THIRDS, limit=True)
