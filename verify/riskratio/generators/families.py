"""Strategies for whole datasets. A recipe draws plain data of a dimension, and `disguised` hides it."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from flint import fmpq
from hypothesis import strategies as st

from riskratio.generators import changes, rays
from riskratio.generators.changes import KINDS, UNFITTED, Kind
from riskratio.generators.choices import SMALL, SPARSE, one_in, pick, shape, vector
from riskratio.generators.domains import Domain, standing_for
from riskratio.generators.extremes import extremes
from riskratio.generators.realization import Rays
from riskratio.generators.weights import LAYERS, weigh
from riskratio.regression.dataset import ExactDataset

Recipe: TypeAlias = Callable[[st.DrawFn, int], ExactDataset]

_EXTRAS = (0, 1, 1, 2, 3)


def datasets(
    recipe: Recipe, dims: Sequence[int], kinds: Sequence[Kind] = KINDS
) -> st.SearchStrategy[ExactDataset]:
    """As `disguised`, but the fuzzer may go on to change the masses and flows of a draw."""
    return standing_for(Domain(tuple(dims)), disguised(recipe, dims, kinds))


@st.composite
def disguised(draw: st.DrawFn, recipe: Recipe, dims: Sequence[int], kinds: Sequence[Kind]) -> ExactDataset:
    """The recipe's data, perhaps with more rows of the given kinds, in disguise."""
    data = recipe(draw, pick(draw, dims))
    count = pick(draw, (0, 0, 0, 1, 2)) if kinds else 0
    return changes.disguise(draw, changes.extend(draw, data, kinds, count))


def systems(recipe: Recipe, *dims: int) -> st.SearchStrategy[ExactDataset]:
    """As `datasets`, but no fitted row is added."""
    return datasets(recipe, dims, UNFITTED)


def mixture(*recipes: Recipe) -> Recipe:
    return lambda draw, dim: pick(draw, recipes)(draw, dim)


def _hard_rays(draw: st.DrawFn, dim: int) -> Rays:
    parts = shape(draw, dim)
    # One circuit of full rank has ratio 1 whatever is added, so it gets a smaller share.
    basis = rays.positive_basis(draw, parts if len(parts) > 1 else shape(draw, dim))
    return rays.with_extras(draw, basis, pick(draw, _EXTRAS))


def hard(draw: st.DrawFn, dim: int) -> ExactDataset:
    """A positive basis of any shape, which stays a smallest one among the extra rays."""
    return weigh(draw, _hard_rays(draw, dim))


def glued(*shapes: Sequence[int], extras: Sequence[int] = _EXTRAS, hard: bool = True) -> Recipe:
    """A positive basis of one of these shapes, or else of any, glued in any way, with extra rays."""

    def recipe(draw: st.DrawFn, dim: int) -> ExactDataset:
        basis = rays.positive_basis(draw, pick(draw, shapes) if shapes else shape(draw, dim))
        return weigh(draw, rays.with_extras(draw, basis, pick(draw, extras), hard=hard))

    return recipe


def layered(draw: st.DrawFn, dim: int) -> ExactDataset:
    crossed = dim == 4 and one_in(draw, 3)
    return weigh(
        draw, rays.rectangle(draw, pick(draw, (2, 3, 4))) if crossed else _hard_rays(draw, dim), LAYERS
    )


def around(parts: Sequence[int], hubs: Sequence[int] = (), extras: Sequence[int] = _EXTRAS) -> Recipe:
    """One fixed shape of positive basis, with extra rays that only now and then may make a smaller one."""

    def recipe(draw: st.DrawFn, _: int) -> ExactDataset:
        count = pick(draw, extras)
        return weigh(draw, rays.with_extras(draw, rays.frame(parts, hubs), count, hard=not one_in(draw, 5)))

    return recipe


def blocks(draw: st.DrawFn, dim: int) -> ExactDataset:
    return weigh(draw, rays.blocks(draw, shape(draw, dim)))


def blocks_of(parts: Sequence[int]) -> Recipe:
    return lambda draw, _: weigh(draw, rays.blocks(draw, parts))


def axes(draw: st.DrawFn, dim: int) -> ExactDataset:
    return around((1,) * dim, extras=(0, 0, 0, 1))(draw, dim)


def swappable(draw: st.DrawFn, dim: int) -> ExactDataset:
    """A ray off the axes, and then the axes."""
    return weigh(draw, rays.with_extras(draw, rays.frame((1,) * dim), 1, hard=False)[::-1])


def rectangle(draw: st.DrawFn, _: int) -> ExactDataset:
    crossed = rays.rectangle(draw, pick(draw, (2, 2, 2, 2, 3, 4)))
    return weigh(draw, rays.with_extras(draw, crossed, pick(draw, (0, 0, 0, 1, 2))))


def crowded_rectangle(draw: st.DrawFn, _: int) -> ExactDataset:
    """More rays in the plane of one triangle, which may close a circuit of rank 3 with a cross."""
    crossed = rays.rectangle(draw, 2)
    return weigh(draw, (*rays.with_extras(draw, crossed[:3], pick(draw, (1, 2)), hard=False), *crossed[3:]))


def rectangle_of(crosses: int) -> Recipe:
    return lambda draw, _: weigh(draw, rays.rectangle(draw, crosses))


def shared_crosses(draw: st.DrawFn, _: int) -> ExactDataset:
    return weigh(draw, rays.with_extras(draw, rays.crossed_triangles(draw), pick(draw, (0, 0, 1, 2))))


def table(draw: st.DrawFn, dim: int) -> ExactDataset:
    """Small integers with no structure."""
    entries = pick(draw, (SPARSE, SMALL))
    rows = [vector(draw, dim + 1, entries) for _ in range(dim + pick(draw, (2, 1, 3, 4)))]
    return ExactDataset([row[:-1] for row in rows], [row[-1] for row in rows])


def spanning(draw: st.DrawFn, dim: int) -> ExactDataset:
    """Any data whose gradients positively span."""
    recipes: list[Recipe] = [hard, hard, hard, hard, blocks, axes, loose, swappable]
    if dim == 4:
        recipes += [rectangle, rectangle, rectangle, shared_crosses, seven]
    return pick(draw, recipes)(draw, dim)


def anchored(draw: st.DrawFn, dim: int) -> ExactDataset:
    if dim == 1:
        return changes.extend(draw, spanning(draw, dim), ["fitted"], 1)
    return changes.anchor(draw, (anything if one_in(draw, 4) else spanning)(draw, dim - 1))


def nearly_anchored(draw: st.DrawFn, dim: int) -> ExactDataset:
    """The anchor becomes two rows, one to each side of the fit."""
    *rows, (x, _, mass) = changes.rows_of(changes.anchor(draw, spanning(draw, dim - 1)))
    miss = fmpq(1, pick(draw, (1, 3, 100)))
    return changes.from_rows([*rows, (x, miss, mass), (x, -miss, mass)])


def degenerate(draw: st.DrawFn, dim: int) -> ExactDataset:
    """Features that do not span, or no gradients."""
    if dim == 1 or one_in(draw, 2):
        return changes.fit_exactly(draw, axes(draw, dim))
    return changes.embed(pick(draw, (spanning, degenerate, anything))(draw, dim - 1))


def extreme(draw: st.DrawFn, dim: int) -> ExactDataset:
    return pick(draw, extremes(dim))


def anything(draw: st.DrawFn, dim: int) -> ExactDataset:
    return pick(draw, (*(spanning,) * 7, anchored, degenerate, table))(draw, dim)


seven = mixture(*(around((2, 1, 1), hubs) for hubs in ((), (1,), (1,), (1, 2))))
# A positive basis with any extra rays, so that it may be inclusion-minimal and yet not smallest.
loose = glued(extras=(1, 2, 3), hard=False)
