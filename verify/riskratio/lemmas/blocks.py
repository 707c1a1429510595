"""Section 5: orthogonal circuit blocks."""

from collections.abc import Sequence
from functools import cache
from itertools import combinations, pairwise

from flint import fmpq
from hypothesis import assume
from hypothesis import strategies as st

from riskratio.exact.linalg.matrices import add_multiple, combine, dot, identity, rank, scale
from riskratio.exact.numbers.scalars import ONE, ZERO, Matrix, Rows, Scalar, Vector, total
from riskratio.exact.numbers.surds import sqrt
from riskratio.fuzzing.checks import LOWERED, about, at_most, equal, require, suppose
from riskratio.fuzzing.statement import statement
from riskratio.generators.choices import POSITIVE, drawers, nonzero_vector, pick, shapes
from riskratio.generators.families import blocks, datasets, hard, mixture
from riskratio.lemmas.common import optimum_at_most, selects, whitened
from riskratio.lemmas.definitions import Gradients, energy_within, modulo
from riskratio.regression.dataset import ExactDataset, second_moment
from riskratio.regression.gamma import gamma, partitions, phi, reciprocal_sum

BLOCK_DATA = datasets(mixture(blocks, blocks, blocks, hard), (2, 3, 4, 5, 1, 6))


def block_circuits(gradients: Gradients) -> list[Rows]:
    """A spanning circuit for each block of `def:block`. A direct sum is orthogonal once whitened.

    This is an oracle for the selector's blocks, so it shares no code with `geometry.components`.
    """
    data = gradients.data
    found: list[Rows] = []
    for circuit in sorted(gradients.circuits, key=len, reverse=True):
        rows = [i for each in (*found, circuit) for i in each[1:]]
        if rank(gradients[rows]) == len(rows):
            found.append(circuit)
    assume(sum(len(circuit) - 1 for circuit in found) == data.dim)
    images = [modulo(data.features, gradients[circuit]) for circuit in found]
    suppose("in-blocks", not any(all(map(any, row)) for row in zip(*images, strict=True)))
    return found


def _subset_phi(parts: Sequence[int], k: int) -> Scalar:
    sets = {subset for size in range(k + 1, len(parts) + 1) for subset in combinations(sorted(parts), size)}
    return max(((len(subset) - k) / reciprocal_sum(subset) for subset in sets), default=fmpq(0))


def _leftover(x: Sequence[Scalar], k: int) -> Scalar:
    """The least sum outside a set of k positions."""
    return min(total(x) - total(completed) for completed in combinations(x, k))


@statement("thm:lp", BLOCK_DATA, drawers(), spoil=(LOWERED,))
def budget_and_energy(data: ExactDataset, draw: st.DrawFn) -> None:
    """On d + k rows the excess is at most the sum of r_j R_j outside the best k blocks, and Phi."""
    gradients = whitened(data)
    circuits = block_circuits(gradients)
    parts, k = [len(circuit) - 1 for circuit in circuits], pick(draw, range(len(circuits) + 1))
    featureless = energy_within(data, ())
    costs = [(len(rows) - 1) * (energy_within(data, gradients[rows]) - featureless) for rows in circuits]
    selects(data, data.dim + k, _leftover(costs, k))
    equal("Phi", phi(parts, k), _subset_phi(parts, k))
    require(_leftover(costs, k) <= phi(parts, k), "the bound from the energies is above Phi")


@cache
def _largest_phi(d: int, k: int) -> Scalar:
    return max(_subset_phi(parts, k) for parts in partitions(d))


@statement("cor:lp-gamma", BLOCK_DATA, drawers(), spoil=(LOWERED,))
def gamma_on_blocks(data: ExactDataset, draw: st.DrawFn) -> None:
    """The largest Phi is Gamma, and no block system has a larger excess."""
    count = len(block_circuits(whitened(data)))
    assume(count > 1)
    k = pick(draw, range(1, count))
    equal("the largest Phi", _largest_phi(data.dim, k), gamma(data.dim, k))
    optimum_at_most(data, data.dim + k, gamma(data.dim, k), full_rank=False)


def _regular_simplex(frame: Matrix) -> list[Vector]:
    """r + 1 unit vectors at equal angles in the span of r orthonormal ones, by Helmert's coordinates."""
    r = len(frame)
    axes = [scale(sqrt(fmpq(r + 1, r * k * (k + 1))), e) for k, e in enumerate(frame, 1)]
    return [combine([ONE * ((m < k) - k * (m == k)) for k in range(1, r + 1)], axes) for m in range(r + 1)]


@st.composite
def frames(draw: st.DrawFn) -> Matrix:
    """Orthonormal rational vectors: some rows of a reflection."""
    r = pick(draw, range(1, 8))
    normal = nonzero_vector(draw, r + pick(draw, range(3)))
    units = identity(len(normal))[:r]
    return tuple(add_multiple(e, -2 * dot(e, normal) / dot(normal, normal), normal) for e in units)


@statement("lp.simplex_sum", frames())
def simplex_sum(frame: Matrix) -> None:
    """The unit directions of a regular simplex sum to zero."""
    vertices, r = _regular_simplex(frame), len(frame)
    equal("the squared lengths", {dot(u, u) for u in vertices}, {ONE})
    equal("the cosines", {dot(u, v) for u, v in combinations(vertices, 2)}, {-ONE / r})
    equal("the sum", combine([ONE] * (r + 1), vertices), (ZERO,) * len(frame[0]))


@statement("lp.simplex_cov", frames())
def simplex_moment(frame: Matrix) -> None:
    """The sum of u uᵀ over them is (r + 1)/r times the projector."""
    r = len(frame)
    moment = second_moment(_regular_simplex(frame), [ONE] * (r + 1))
    equal("the sum of u uᵀ", moment, second_moment(frame, [fmpq(r + 1, r)] * r))


@statement("lp.realise", shapes(1, 5), drawers())
def realised_energies(parts: tuple[int, ...], draw: st.DrawFn) -> None:
    """Any positive energies with a sum of at most 1 are those of a whitened block system."""
    d, size = sum(parts), sum(parts) + len(parts) + 1
    shares = [pick(draw, (1, 2, 3, 4)) for _ in parts]
    whole = sum(shares) + pick(draw, (0, 1, 2))
    energies = [fmpq(share, whole) for share in shares]
    spans = [identity(d)[sum(parts[:j]) :][:r] for j, r in enumerate(parts)]
    features: list[Vector] = [(ZERO,) * d]
    labels = [sqrt(size * (1 - total(energies)))]
    for r, span, energy in zip(parts, spans, energies, strict=True):
        features += [scale(sqrt(fmpq(size * r, r + 1)), u) for u in _regular_simplex(span)]
        labels += [sqrt(size * energy / (r + 1))] * (r + 1)
    data = about(ExactDataset(features, labels))
    equal("the second moment of (xi, eta)", data.joint_moment, identity(d + 1))
    equal("the energies", [energy_within(data, span) - energy_within(data, ()) for span in spans], energies)


@statement("lp.layercake", shapes(1, 8), drawers())
def layer_cake(parts: tuple[int, ...], draw: st.DrawFn) -> None:
    """Both sums of the allocation program are integrals over the level sets of x."""
    x, k = [pick(draw, (ZERO, *POSITIVE)) for _ in parts], pick(draw, range(len(parts)))
    layers = [
        (high - low, [r for r, entry in zip(parts, x, strict=True) if entry > low])
        for low, high in pairwise(sorted({ZERO, *x}))
    ]
    spent = dot(x, [ONE / r for r in parts])
    equal("the first integral", total(step * max(len(rs) - k, 0) for step, rs in layers), _leftover(x, k))
    equal("the second integral", total(step * reciprocal_sum(rs) for step, rs in layers), spent)
    at_most("the sum outside the k largest", _leftover(x, k), phi(parts, k) * spent)
