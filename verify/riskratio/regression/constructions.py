"""The families of datasets that the paper builds."""

from collections.abc import Sequence

from flint import fmpq

from riskratio.errors import InputError, LimitError
from riskratio.exact.linalg.matrices import Table, as_vector, combine, dot, identity, scale
from riskratio.exact.numbers.scalars import ONE, Scalar, total
from riskratio.exact.numbers.surds import sqrt
from riskratio.regression.dataset import ExactDataset, second_moment
from riskratio.regression.gamma import reciprocal_sum

MAX_DIMENSION = 100


def _check_dimension(d: int) -> None:
    if d < 1:
        raise InputError(f"the dimension is {d}, but it must be at least 1")
    if d > MAX_DIMENSION:
        raise LimitError(f"the dimension is {d}, past the limit of {MAX_DIMENSION}")


def cross_polytope(d: int, c: Scalar) -> ExactDataset:
    """D_{d,c} of `thm:endpoint-lb`. Row 2j is (e_j, c + 1), and row 2j + 1 is (-e_j, 1 - c)."""
    _check_dimension(d)
    return ExactDataset([scale(s, e) for e in identity(d) for s in (ONE, -ONE)], [c + 1, 1 - c] * d)


def _block_residuals(parts: Sequence[int]) -> list[Scalar]:
    if min(parts, default=0) < 1:
        raise InputError("the parts must be positive integers, at least one")
    _check_dimension(sum(parts))
    size = sum(parts) + len(parts)
    return [sqrt(size / reciprocal_sum(parts) / (r * (r + 1))) for r in parts]


def block_shift(parts: Sequence[int], k: int) -> Scalar:
    """The shift of `eq:Mshift`, which makes it too costly to drop two vertices of a block."""
    residuals = _block_residuals(parts)
    d, s = sum(parts), len(parts)
    if not 0 <= k <= s:
        raise InputError(f"k is {k}, but it must be from 0 to the number of parts, {s}")
    return sqrt(fmpq(2)) * (d * max(residuals) + sqrt((d + s) * ((s - k) / reciprocal_sum(parts) + 1)))


def simplex_blocks(parts: Sequence[int], shift: Scalar) -> ExactDataset:
    """The dataset of `prop:blocks`. Each block has its negative vertex first, then its unit vectors."""
    residuals = _block_residuals(parts)
    units = identity(sum(parts))
    fit = scale(shift, as_vector(m for r in parts for m in range(1, r + 1)))
    features, labels, start = [], [], 0
    for r, a in zip(parts, residuals, strict=True):
        axes = units[start : start + r]
        for vertex in (combine([-ONE] * r, axes), *axes):
            features.append(vertex)
            labels.append(dot(fit, vertex) + a)
        start += r
    return ExactDataset(features, labels)


def from_directions(directions: Table, masses: Sequence[Scalar]) -> ExactDataset:
    """The whitened system of `lem:realize`, in the coordinates of its directions, where it is rational.

    The tie rule measures by M = sum s_i d_i d_iᵀ, and the paper's weight alpha_i is alpha_i s_i here.
    """
    plain = ExactDataset([tuple(v) for v in directions], [ONE] * len(directions), masses)
    metric = second_moment(directions, scale(1 / total(masses), masses))
    return ExactDataset(plain.features, plain.labels, masses, metric)
