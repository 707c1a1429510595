"""Section 6: five points whose gradients are a coupled basis."""

from dataclasses import dataclass

from hypothesis import assume
from hypothesis import strategies as st

from riskratio.exact.linalg.matrices import dot, scale, sub
from riskratio.exact.numbers.scalars import ONE, ZERO, Scalar, Vector, total
from riskratio.fuzzing.checks import LOWERED, at_most, equal
from riskratio.fuzzing.statement import statement
from riskratio.generators.choices import POSITIVE, drawers, pick, positive_vectors
from riskratio.generators.families import around, datasets
from riskratio.geometry.circuits import circuit_coefficients
from riskratio.lemmas.common import optimum_at_most, selects, whitened
from riskratio.lemmas.definitions import mean_loss
from riskratio.lemmas.three_four import coupled_bases
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.learner import normalized, output

_FIVE_POINTS = datasets(around((2, 1), (1,), (0,)), (3,), ())


@dataclass(frozen=True)
class Coupled:
    """`rows` and `c` are in the paper's order: the shared point, and then the rest of each triangle."""

    data: ExactDataset
    rows: tuple[int, ...]
    c: Vector

    def shift(self, point: int, draw: st.DrawFn) -> Vector:
        """The output less w*, for this point of one triangle together with the whole other one."""
        triangle = [self.rows[j] for j in ((0, 1, 2) if point > 2 else (0, 3, 4))]
        weights = circuit_coefficients([self.data.gradients[i] for i in triangle])
        chosen = dict(zip(triangle, weights, strict=True)) | {self.rows[point]: pick(draw, POSITIVE)}
        return sub(output(self.data, normalized(chosen)), self.data.minimizer)

    def check_excess(self, point: int, twin: int, draw: st.DrawFn) -> None:
        w = sub(self.data.minimizer, scale(-ONE, self.shift(point, draw)))
        a, b = self.c[point], self.c[twin]
        equal(f"Delta_{point + 1}", mean_loss(self.data, w) / self.data.loss - 1, (a + a * a / b) / 5)


def _coupled(data: ExactDataset) -> Coupled:
    assume(data.size == 5)
    first, second = map(set, coupled_bases(whitened(data))[0])
    rows = (*first & second, *sorted(first - second), *sorted(second - first))
    return Coupled(data, rows, tuple(5 * data.shares[i] * data.residuals[i] ** 2 / data.loss for i in rows))


@statement("prop:sharp5", _FIVE_POINTS, spoil=(LOWERED,))
def below_three_halves(data: ExactDataset) -> None:
    """Five coupled points have a ratio below 3/2 on four rows."""
    _coupled(data)
    optimum_at_most(data, 4, ONE / 2, full_rank=False, strict=True)


@statement("sharp5.bound", _FIVE_POINTS)
def sharper_bound(data: ExactDataset) -> None:
    """A strictly convex selection has an excess of at most (5 - c_1)/10."""
    selects(data, 4, (5 - _coupled(data).c[0]) / 10)


@statement("sharp5.s", _FIVE_POINTS, drawers())
def coordinates(data: ExactDataset, draw: st.DrawFn) -> None:
    """The output q of the first triangle with point 4 pairs with g_1, g_2, g_4 as (0, 0, c_4)."""
    points = _coupled(data)
    u, rows = points.shift(3, draw), [points.rows[j] for j in (0, 1, 3)]
    pairings = tuple(5 * data.shares[i] * dot(u, data.gradients[i]) / data.loss for i in rows)
    equal("s", pairings, (ZERO, ZERO, points.c[3]))


@statement("sharp5.delta4", _FIVE_POINTS, drawers())
def fourth_excess(data: ExactDataset, draw: st.DrawFn) -> None:
    """Its excess is (c_4 + c_4²/c_5)/5."""
    _coupled(data).check_excess(3, 4, draw)


@statement("sharp5.delta_sym", _FIVE_POINTS, drawers())
def other_excesses(data: ExactDataset, draw: st.DrawFn) -> None:
    """Likewise for the points 5, 2 and 3."""
    points = _coupled(data)
    for point, twin in (4, 3), (1, 2), (2, 1):
        points.check_excess(point, twin, draw)


@statement("sharp5.min", positive_vectors(4))
def smaller_of_two(factors: Vector) -> None:
    """min(a + a²/b, b + b²/a) <= a + b for positive a and b."""
    a, b = factors[0] * factors[1], factors[2] * factors[3]
    at_most("the smaller sum", min(a + a * a / b, b + b * b / a), a + b)


@statement("sharp5.chain", positive_vectors(5))
def chain(shares: Vector) -> None:
    """min(c_2 + c_3, c_4 + c_5)/5 <= (5 - c_1)/10 < 1/2 for positive c with the sum 5."""
    c: tuple[Scalar, ...] = scale(5 / total(shares), shares)
    at_most("the smaller pair", min(c[1] + c[2], c[3] + c[4]) / 5, (5 - c[0]) / 10)
    at_most("(5 - c_1)/10", (5 - c[0]) / 10, ONE / 2, strict=True)
