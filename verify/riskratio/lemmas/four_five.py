"""Section 7: five rows in dimension 4, by the size of a smallest spanning set."""

from itertools import product

from hypothesis import assume
from hypothesis import strategies as st

from riskratio.exact.linalg.matrices import add, combine, rank, scale
from riskratio.exact.numbers.scalars import ONE, ZERO, Rows, Scalar, Vector
from riskratio.fuzzing.checks import LOWERED, require, suppose
from riskratio.fuzzing.statement import statement
from riskratio.generators.choices import POSITIVE, drawers, invertible, pick, positive_vector
from riskratio.generators.families import (
    anything,
    around,
    axes,
    blocks_of,
    datasets,
    glued,
    hard,
    loose,
    mixture,
    seven,
    shared_crosses,
    systems,
)
from riskratio.lemmas.common import (
    MINIMUM,
    anchor_free,
    optimum_at_most,
    require_of,
    selects,
    smallest_bases,
    whitened,
)
from riskratio.lemmas.definitions import (
    Gradients,
    count_lines,
    energy_within,
    is_positive_basis,
    is_positive_circuit,
    modulo,
)
from riskratio.regression.dataset import ExactDataset

_TWO_BLOCKS = blocks_of((2, 2))
_SEVEN = systems(mixture(seven, glued((2, 1, 1), (1, 2, 1), (1, 1, 2))), 4)


def _completion_bound(gradients: Gradients, circuit: Rows) -> Scalar:
    return (gradients.data.dim + 1 - len(circuit)) * (1 - energy_within(gradients.data, gradients[circuit]))


@statement("lem:completion", datasets(anything, (2, 3, 4, 5)), spoil=(LOWERED,))
def completion(data: ExactDataset) -> None:
    """A circuit of rank r, completed to d + 1 rows, has an excess of at most (d - r) E(P)."""
    gradients = whitened(data)
    assume(gradients.circuits)
    selects(data, data.dim + 1, min(_completion_bound(gradients, rows) for rows in gradients.circuits))


def _has_star(gradients: Gradients) -> bool:
    features = gradients.data.features
    return any(count_lines(modulo(features, gradients[rows])) <= 2 for rows in gradients.circuits_of_size(3))


@statement("lem:star", datasets(mixture(seven, shared_crosses, hard), (4,)))
def star(data: ExactDataset) -> None:
    """A triangle, modulo which the features lie on two lines, gives an excess of at most 1."""
    assume(_has_star(whitened(data)))
    selects(data, 5, ONE)


@statement("prop:B5", systems(mixture(around((4,)), loose), 4))
def size_five(data: ExactDataset) -> None:
    """If five gradients positively span, five rows have ratio 1."""
    smallest_bases(anchor_free(data), 5)
    selects(data, 5, ZERO)


def two_triangles(gradients: Gradients) -> list[tuple[Rows, Rows]]:
    """The choices of B that are two disjoint triangles."""
    inside = map(gradients.circuits_in, smallest_bases(gradients, 6))
    return [(found[0], found[1]) for found in inside if list(map(len, found)) == [3, 3]]


@statement("prop:B6", systems(glued((2, 2), (3, 1), (1, 3)), 4))
def size_six(data: ExactDataset) -> None:
    """A smallest spanning set of six has a circuit of rank 3, which finishes, or is two triangles."""
    gradients = anchor_free(data)
    flats, triangles = set(), two_triangles(gradients)
    for basis in smallest_bases(gradients, 6):
        large = [rows for rows in gradients.circuits_in(basis) if len(rows) == 4]
        split = any({*a, *c} == set(basis) and rank(gradients[(*a[1:], *c[1:])]) == 4 for a, c in triangles)
        require_of(gradients, large or split, f"the basis {list(basis)} has neither form")
        flats.update(large)
    if flats:
        selects(data, 5, min(_completion_bound(gradients, rows) for rows in flats))


@statement("prop:22", systems(_TWO_BLOCKS, 4), spoil=(LOWERED,))
def two_blocks(data: ExactDataset) -> None:
    """Gradients in the planes of two such triangles give an excess of at most 1."""
    gradients = anchor_free(data)
    assume(any(map(gradients.lie_in, two_triangles(gradients))))
    selects(data, 5, ONE)


@statement("prop:shared", systems(shared_crosses, 4))
def shared_endpoint(data: ExactDataset) -> None:
    """Crosses that all share an endpoint, with no circuit of rank 3, give an excess of at most 1."""
    gradients = anchor_free(data)
    suppose("no-rank-3-circuit", not gradients.circuits_of_size(4))
    crosses = [gradients.cross_types(*triangles) for triangles in two_triangles(gradients)]
    assume(any(len(set(ends)) == 1 for types in crosses for ends in zip(*types, strict=True)))
    require_of(gradients, _has_star(gradients), "modulo no triangle do the features lie on two lines")
    selects(data, 5, ONE)


@statement("prop:B7", _SEVEN)
def size_seven(data: ExactDataset) -> None:
    """A smallest spanning set of seven gives an excess of at most 1."""
    smallest_bases(anchor_free(data), 7)
    selects(data, 5, ONE)


@statement(
    "b7.star", st.one_of(_SEVEN, systems(glued((2, 1, 1), (1, 1, 2), hard=False), 4)), spoil=(MINIMUM,)
)
def star_of_seven(data: ExactDataset) -> None:
    """With such a set there is a circuit of rank 3, or a triangle as in `lem:star`."""
    gradients = anchor_free(data)
    basis = smallest_bases(gradients, 7)[0]
    holds = gradients.circuits_of_size(4) or _has_star(gradients)
    require_of(
        gradients, holds, f"the basis {list(basis)} has seven rows, but each triangle leaves three lines"
    )


def _common_anchor(draw: st.DrawFn, *, tau: bool, sigma: bool) -> tuple[Vector, list[list[Vector]]]:
    """q, and the groups (p, u), (r, v) and (s, w). The flags say which shifts are positive."""
    q, *leaves = invertible(draw, 4)
    shifts = [ONE, *(pick(draw, POSITIVE) if positive else ZERO for positive in (tau, sigma))]
    return q, [
        [leaf, combine((-pick(draw, POSITIVE), -shift), (leaf, q))]
        for leaf, shift in zip(leaves, shifts, strict=True)
    ]


def _require_complementary(
    draw: st.DrawFn, left: list[Vector], right: list[Vector], triangle: list[Vector]
) -> None:
    """Each cross between the groups forms a second triangle, and the six vectors positively span."""
    require(is_positive_circuit(triangle), f"{triangle} is no positive triangle")
    for x, z in product(left, right):
        cross = [x, z, combine(scale(-ONE, positive_vector(draw, 2)), (x, z))]
        holds = is_positive_circuit(cross) and rank([*cross, *triangle]) == 4
        require(holds, f"the planes of {cross} and {triangle} are not complementary")


@statement("b7.form", st.booleans(), st.booleans(), drawers())
def normal_form(tau: bool, sigma: bool, draw: st.DrawFn) -> None:
    """The common-anchor form is a positive basis of seven, whichever shifts are zero."""
    q, groups = _common_anchor(draw, tau=tau, sigma=sigma)
    vectors = [q, *(v for group in groups for v in group)]
    require(is_positive_basis(vectors, 4), f"{vectors} is no positive basis")


@statement("b7.compl_pos", drawers())
def both_shifts(draw: st.DrawFn) -> None:
    """With both shifts positive, a cross of two groups is complementary to the triangle of the third."""
    q, groups = _common_anchor(draw, tau=True, sigma=True)
    for j in range(3):
        _require_complementary(draw, groups[j - 1], groups[j - 2], [q, *groups[j]])


@statement("b7.compl_zero", drawers())
def no_shift(draw: st.DrawFn) -> None:
    """With both zero, a cross of the two pairs is complementary to the central triangle."""
    q, (centre, first, second) = _common_anchor(draw, tau=False, sigma=False)
    _require_complementary(draw, first, second, [q, *centre])


@statement("b7.compl_one", drawers())
def one_shift(draw: st.DrawFn) -> None:
    """With one zero, each of the three excluded supports is complementary to a triangle that is present."""
    q, (centre, leaf, pair) = _common_anchor(draw, tau=True, sigma=False)
    _require_complementary(draw, pair, leaf, [q, *centre])
    _require_complementary(draw, centre, pair, [q, *leaf])
    for x, z in product(centre, leaf):
        _require_complementary(draw, [q], pair, [x, z, scale(-ONE, add(x, z))])


@statement("prop:B8", systems(axes, 4), spoil=(LOWERED,))
def size_eight(data: ExactDataset) -> None:
    """A smallest spanning set of eight gives an excess of at most 3/4."""
    smallest_bases(anchor_free(data), 8)
    selects(data, 5, ONE * 3 / 4)


@statement("thm:fw45", datasets(mixture(anything, anything, anything, _TWO_BLOCKS), (4,)), spoil=(LOWERED,))
def four_five(data: ExactDataset) -> None:
    """Every dataset in R⁴ has a ratio of at most 2 on five rows."""
    optimum_at_most(data, 5, ONE, full_rank=False)
