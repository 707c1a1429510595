"""Section 2: positive spanning sets. Here spanning is decided by linear programs, not by circuits."""

from itertools import combinations

from hypothesis import assume
from hypothesis import strategies as st

from riskratio.exact.linalg.matrices import Table, combine, rank, scale
from riskratio.exact.linalg.simplex import Separation, minimize
from riskratio.exact.numbers.scalars import ONE, ZERO, sign
from riskratio.fuzzing.checks import equal, require, suppose
from riskratio.fuzzing.statement import statement
from riskratio.generators.choices import (
    drawers,
    invertible,
    nonzero_vector,
    one_in,
    pick,
    sample,
    vector,
)
from riskratio.generators.families import axes, mixture, spanning, swappable, systems
from riskratio.lemmas.common import MINIMUM, require_of, smallest_bases, whitened
from riskratio.lemmas.definitions import (
    Gradients,
    count_lines,
    dependences,
    in_cone,
    is_positive_basis,
    is_positive_circuit,
    modulo,
    spans_positively,
    strict_coefficients,
)
from riskratio.regression.dataset import ExactDataset

_SPANNING = systems(spanning, 1, 2, 3, 4, 5)


def _thinned(draw: st.DrawFn, gradients: Gradients) -> list[int]:
    """The rows that are left when, in a drawn order, nearly each one in the cone of the rest is deleted."""
    rows = list(gradients.rows)
    assume(spans_positively(gradients[rows], gradients.data.dim))
    for i in sample(draw, gradients.rows, len(rows)):
        rest = [j for j in rows if j != i]
        if in_cone(gradients[rest], gradients.data.gradients[i]) and not one_in(draw, 6):
            rows = rest
    return rows


def _are_pairs(vectors: Table) -> bool:
    return all(sum(is_positive_circuit([u, v]) for v in vectors) == 1 for u in vectors)


@statement("lem:pb", _SPANNING, drawers(), spoil=("minimal",))
def size_of_bases(data: ExactDataset, draw: st.DrawFn) -> None:
    """A positive basis has m + 1 to 2m vectors, and 2m only as opposite pairs on m lines."""
    gradients, m = whitened(data), data.dim
    rows = _thinned(draw, gradients)
    basis = gradients[rows]
    suppose("minimal", is_positive_basis(basis, m))
    require_of(gradients, m < len(rows) <= 2 * m, f"the basis {rows} has {len(rows)} rows in dimension {m}")
    paired = len(rows) < 2 * m or (_are_pairs(basis) and count_lines(basis) == m)
    require_of(gradients, paired, f"the basis {rows} has 2m rows, but is not m opposite pairs")


@statement("lem:l345", _SPANNING, drawers())
def positive_dependences(data: ExactDataset, draw: st.DrawFn) -> None:
    """A spanning set has a positive dependence, is a circuit at size m + 1, and extreme rays are circuits."""
    gradients = whitened(data)
    vectors = gradients[gradients.rows if one_in(draw, 2) else _thinned(draw, gradients)]
    assume(spans_positively(vectors, data.dim))
    # Any positive dependence can be scaled until each coefficient is at least 1.
    require(in_cone(vectors, combine([-ONE] * len(vectors), vectors)), "there is no positive dependence")
    if len(vectors) == data.dim + 1:
        require(rank(vectors) == data.dim and is_positive_circuit(vectors), "m + 1 vectors are no circuit")
    # Ties among drawn costs are broken by tiny ones, so that the optimum is a single point, hence extreme.
    costs = [c + (ONE / 1000) ** (i + 1) for i, c in enumerate(vector(draw, len(vectors)))]
    found = minimize(costs, [(*v, ONE) for v in vectors], (*(ZERO,) * data.dim, ONE))
    support = (
        [] if isinstance(found, Separation) else [v for v, c in zip(vectors, found.point, strict=True) if c]
    )
    require(support and len(dependences(support)) == 1, "an extreme dependence has a dependent proper part")
    require(is_positive_circuit(support), "an extreme dependence is not on a positive circuit")
    # The double description method finds all the extreme rays, by their adjacency alone.
    for rows in gradients.circuits:
        require(is_positive_circuit(gradients[rows]), f"the extreme dependence on {list(rows)} is no circuit")


@statement("lem:rig", systems(mixture(axes, axes, swappable, spanning), 1, 2, 3, 4, 5), spoil=(MINIMUM,))
def rigidity(data: ExactDataset) -> None:
    """If no 2m - 1 vectors positively span, all lie on m lines."""
    gradients = whitened(data)
    basis = smallest_bases(gradients, 2 * data.dim)[0]
    lines = count_lines(data.gradients)
    require_of(
        gradients,
        lines == data.dim,
        f"the rows {list(basis)} are a positive basis of size 2m, but the gradients lie on {lines} lines",
    )


@statement("rigid.count", st.integers(2, 6), drawers())
def swap(m: int, draw: st.DrawFn) -> None:
    """A vector off the lines, with the opposite rays of its support and the other pairs, positively spans."""
    basis, c = invertible(draw, m), vector(draw, m)
    support = sum(map(bool, c))
    assume(support >= 2)
    chosen = [combine(c, basis)]
    for a, coefficient in zip(basis, c, strict=True):
        chosen += [scale(-ONE * s, a) for s in ((sign(coefficient),) if coefficient else (1, -1))]
    equal("the size of T", len(chosen), 2 * m - support + 1)
    require(len(chosen) < 2 * m and spans_positively(chosen, m), "T does not positively span")


@statement("lem:quot", systems(spanning, 2, 3, 4, 5), drawers())
def quotient(data: ExactDataset, draw: st.DrawFn) -> None:
    """The rest of a smallest spanning set is a positive basis modulo any of its circuits."""
    gradients = whitened(data)
    assume(gradients.bases and len(gradients.bases[0]) > data.dim + 1)
    basis = pick(draw, smallest_bases(gradients, len(gradients.bases[0])))
    for circuit in gradients.circuits_in(basis):
        images = modulo(gradients[(i for i in basis if i not in circuit)], gradients[circuit])
        holds = all(map(any, images)) and is_positive_basis(images, data.dim + 1 - len(circuit))
        require_of(gradients, holds, f"{list(basis)} is no positive basis modulo {list(circuit)}")


@statement("lem:mincone", _SPANNING, drawers())
def cone_representation(data: ExactDataset, draw: st.DrawFn) -> None:
    """Each nonzero vector forms a positive circuit with independent vectors of a spanning set."""
    gradients = whitened(data)
    vectors, g = gradients[_thinned(draw, gradients)], nonzero_vector(draw, data.dim)
    subsets = (subset for size in range(1, data.dim + 1) for subset in combinations(vectors, size))
    found = next((subset for subset in subsets if strict_coefficients(subset, scale(-ONE, g))), ())
    require(
        found and rank(found) == len(found) and is_positive_circuit([*found, g]),
        f"the vector {g} is in no positive circuit",
    )
