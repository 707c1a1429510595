"""Section 4: simplex blocks, and the lower bound at every budget."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq
from hypothesis import assume
from hypothesis import strategies as st

from riskratio.exact.linalg.matrices import apply, as_vector, dot, identity, solve, sub
from riskratio.exact.numbers.scalars import ONE, ZERO, Matrix, Scalar, Vector
from riskratio.fuzzing.checks import about, at_most, claim, equal, require
from riskratio.fuzzing.statement import statement
from riskratio.generators.choices import POSITIVE, drawers, pick, sample, shapes
from riskratio.lemmas.definitions import mean_loss, projective
from riskratio.optima.optimum import optimum
from riskratio.regression.constructions import block_shift, simplex_blocks
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.gamma import balanced_partition, gamma, partitions, reciprocal_sum
from riskratio.regression.learner import normalized, output


@dataclass(frozen=True)
class Broken:
    """A simplex in R^r with residual a, and weights on at most r - 1 vertices. Vertex 0 is negative."""

    r: int
    a: Scalar
    weights: dict[int, Scalar]

    @property
    def vertices(self) -> Matrix:
        return ((-ONE,) * self.r, *identity(self.r))

    def fit(self, labels: Vector) -> Vector:
        return output(about(ExactDataset(self.vertices, labels)), normalized(self.weights))

    def offset(self) -> Vector:
        """b_S, from the learner."""
        return self.fit((self.a,) * (self.r + 1))

    def squared_offset(self) -> Scalar:
        return dot(self.offset(), self.offset()) / self.a**2


@st.composite
def broken_blocks(draw: st.DrawFn) -> Broken:
    r = pick(draw, range(2, 10))
    kept = sample(draw, range(r + 1), pick(draw, range(1, r)))
    return Broken(r, pick(draw, POSITIVE), {i: pick(draw, POSITIVE) for i in kept})


def _vertex_rows(parts: Sequence[int]) -> list[range]:
    return [range(sum(parts[:j]) + j, sum(parts[: j + 1]) + j + 1) for j in range(len(parts))]


@statement("gamma.balanced", shapes(1, 40))
def balance(parts: tuple[int, ...]) -> None:
    """Evening out two parts lowers the sum of reciprocals, so only the balanced partition is least."""
    small, *middle, large = sorted(parts) if len(parts) > 1 else parts * 2
    (q, a), s = divmod(sum(parts), len(parts)), len(parts)
    least = fmpq(s - a, q) + fmpq(a, q + 1)
    if large < small + 2:
        equal("the sum of a balanced partition", reciprocal_sum(parts), least)
    else:
        evened = reciprocal_sum((small + 1, *middle, large - 1))
        at_most("the sum after evening out", evened, reciprocal_sum(parts), strict=True)
        require(least <= evened, "the closed form is not the least sum")


@statement("prop:blocks", shapes(2, 5), drawers())
def block_instances(parts: tuple[int, ...], draw: st.DrawFn) -> None:
    """Simplex blocks, shifted by `eq:Mshift` or more, have L* = 1 and the optimum 1 + (s - k) C."""
    assume(len(parts) > 1)
    k = pick(draw, range(1, len(parts)))
    data = about(simplex_blocks(parts, block_shift(parts, k) + pick(draw, (0, 1, 1000))))
    equal("L*", mean_loss(data, data.minimizer), ONE)
    equal("the optimum", optimum(data, data.dim + k).ratio, 1 + (len(parts) - k) / reciprocal_sum(parts))


@statement("blocks.dist", broken_blocks())
def distance(block: Broken) -> None:
    """The span of at most r - 1 vertices is at least 1/sqrt(2) from (1, ..., r)."""
    h = as_vector(range(1, block.r + 1))
    miss = sub(h, block.fit(apply(block.vertices, h)))
    at_most("1/2", ONE / 2, dot(miss, miss))


@statement("blocks.b_le", broken_blocks())
def offset_bound(block: Broken) -> None:
    """|b_S| is at most r a."""
    at_most("|b_S|²/a²", block.squared_offset(), ONE * block.r**2)


@statement("blocks.b_nov0", broken_blocks())
def offset_without_negative_vertex(block: Broken) -> None:
    """Without v_0, b_S is a on the p coordinates kept, and 0 elsewhere."""
    assume(0 not in block.weights)
    equal("b_S", block.offset(), tuple(block.a if m + 1 in block.weights else ZERO for m in range(block.r)))
    equal("|b_S|²/a²", block.squared_offset(), len(block.weights))


@statement("blocks.b_coord", broken_blocks())
def offset_coordinates(block: Broken) -> None:
    """With v_0, b_S is a on the coordinates kept, and -p a/(r - p + 1) elsewhere."""
    assume(0 in block.weights)
    p = len(block.weights)
    rest = -p * block.a / (block.r - p + 1)
    equal("b_S", block.offset(), tuple(block.a if m + 1 in block.weights else rest for m in range(block.r)))


@statement("blocks.b_norm", broken_blocks())
def offset_norm(block: Broken) -> None:
    """With v_0, |b_S|²/a² is p - 1 + p²/(r - p + 1)."""
    assume(0 in block.weights)
    p = len(block.weights)
    equal("|b_S|²/a²", block.squared_offset(), p - 1 + fmpq(p * p, block.r - p + 1))


@statement("blocks.b_max", broken_blocks())
def largest_offset(block: Broken) -> None:
    """With v_0, |b_S|²/a² is at most (r² - 3)/2, with equality just when p = r - 1."""
    assume(0 in block.weights)
    bound = fmpq(block.r**2 - 3, 2)
    at_most("|b_S|²/a²", block.squared_offset(), bound)
    equal("whether it is tight", block.squared_offset() == bound, len(block.weights) == block.r - 1)


@statement("blocks.lose_two", shapes(2, 6), drawers())
def losing_two(parts: tuple[int, ...], draw: st.DrawFn) -> None:
    """Any selection without two vertices of a block has an excess of at least (s - k) C + 1."""
    assume(len(parts) > 1)
    k = pick(draw, range(1, len(parts)))
    data = about(simplex_blocks(parts, block_shift(parts, k)))
    lost = [
        *sample(draw, pick(draw, _vertex_rows(parts)), 2),
        *sample(draw, range(data.size), pick(draw, (0, 1))),
    ]
    chosen = normalized({i: pick(draw, POSITIVE) for i in range(data.size) if i not in lost})
    excess = mean_loss(data, output(data, chosen)) - 1
    at_most("(s - k) C + 1", (len(parts) - k) / reciprocal_sum(parts) + 1, excess)


@statement("thm:gammalb", st.integers(2, 6), drawers())
def gamma_bound(d: int, draw: st.DrawFn) -> None:
    """In each cell, some dataset has a ratio of at least 1 + Gamma."""
    k = pick(draw, range(1, d))
    s = len(max(partitions(d), key=lambda parts: (len(parts) - k) / reciprocal_sum(parts)))
    parts, bound = balanced_partition(d, s), 1 + gamma(d, k)
    found = optimum(about(simplex_blocks(parts, block_shift(parts, k))), d + k).lower
    at_most("1 + Gamma", bound, found, lambda _: [claim("optimum", "<", bound, budget=d + k)])


@statement("disc.missed", shapes(1, 6), drawers())
def missed_vertex(parts: tuple[int, ...], draw: st.DrawFn) -> None:
    """A basis calibrated inside simplex blocks gives each missed vertex its block's dimension, negated."""
    points = projective(about(simplex_blocks(parts, pick(draw, POSITIVE))))
    missed = [pick(draw, rows) for rows in _vertex_rows(parts)]
    q = solve([v for i, v in points.items() if i not in missed], (ONE,) * sum(parts)) or ()
    equal("the evaluations", [dot(q, points[i]) for i in missed], [-r for r in parts])
