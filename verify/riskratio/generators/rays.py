"""Integer rays that positively span, and do so with no few of them."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations, product

from hypothesis import strategies as st

from riskratio.exact.linalg.rays import Ray, ray
from riskratio.generators.choices import pick, sample
from riskratio.generators.realization import Rays
from riskratio.geometry.spanning import smallest_spanning_set

_COEFFICIENTS = (1, 1, 1, 2, 3)
_ATTEMPTS = 3


@lru_cache(maxsize=1 << 14)
def least_size(rays: Rays, dim: int) -> int:
    return len(smallest_spanning_set(rays, dim) or ())


def opposite(rays: Sequence[Ray], coefficients: Sequence[int] | None = None) -> Ray:
    """The ray that closes these to a positive dependence."""
    factors = coefficients or [1] * len(rays)
    return ray([-sum(c * x for c, x in zip(factors, xs, strict=True)) for xs in zip(*rays, strict=True)])


def _units(dim: int, start: int, count: int) -> Rays:
    return tuple(tuple(int(i == j) for j in range(dim)) for i in range(start, start + count))


def frame(shape: Sequence[int], hubs: Sequence[int] = ()) -> Rays:
    """A circuit for each part. Those whose position is in `hubs` also pass through the first ray."""
    rays: Rays = ()
    for j, rank in enumerate(shape):
        units = _units(sum(shape), sum(shape[:j]), rank)
        rays += (*units, opposite((*units, *rays[: j in hubs])))
    return rays


def positive_basis(draw: st.DrawFn, shape: Sequence[int]) -> Rays:
    """Circuits glued on in turn: each adds `rank` dimensions and rank + 1 rays, and may use earlier rays."""
    rays: Rays = ()
    for j, rank in enumerate(shape):
        start = sum(shape[:j])
        units = _units(sum(shape), start, rank)
        shared = sample(draw, rays, pick(draw, (0, 1, 1, 2, start - 1))) if rays else []
        coefficients = [pick(draw, _COEFFICIENTS) for _ in shared]
        while True:
            glued = (*rays, *units, opposite([*units, *shared], [1] * rank + coefficients))
            if not shared or least_size(glued, start + rank) == len(glued):
                break
            del shared[-1], coefficients[-1]
        rays = glued
    return rays


def with_extras(draw: st.DrawFn, rays: Rays, count: int, *, hard: bool = True) -> Rays:
    """Add up to `count` rays such as -a - b. If `hard`, none may let fewer rays positively span."""
    dim = len(rays[0])
    for _ in range(count):
        size = min(pick(draw, (2, 2, 2, 1, 3)), len(rays))
        supports = list(combinations(rays, size))
        first = pick(draw, range(len(supports)))
        coefficients = [pick(draw, _COEFFICIENTS) for _ in range(size)]
        for step in range(_ATTEMPTS):
            extra = opposite(supports[(first + 7 * step) % len(supports)], coefficients)
            more = (*rays, extra)
            if (
                any(extra)
                and extra not in rays
                and (not hard or least_size(more, dim) == least_size(rays, dim))
            ):
                rays = more
                break
    return rays


def blocks(draw: st.DrawFn, shape: Sequence[int]) -> Rays:
    """Disjoint circuits, each perhaps with more rays in its own span."""
    rays: list[Ray] = []
    whole = frame(shape)
    for j, rank in enumerate(shape):
        start = sum(shape[:j]) + j
        rays += with_extras(draw, whole[start : start + rank + 1], pick(draw, (0, 0, 0, 1, 2)), hard=False)
    return tuple(rays)


def _cross(kind: tuple[int, ...], coefficients: Sequence[int] | None = None) -> Ray:
    triangles = frame((2, 2))
    return opposite((triangles[kind[0]], triangles[3 + kind[1]]), coefficients)


@lru_cache
def _rectangle_types(count: int) -> list[tuple[tuple[int, ...], ...]]:
    """The sets of cross types, two of them disjoint, with which no five rays positively span."""
    disjoint = ((0, 0), (1, 1))
    others = [kind for kind in product(range(3), repeat=2) if kind not in disjoint]
    sets = [(*disjoint, *more) for more in combinations(others, count - 2)]
    return [kinds for kinds in sets if least_size((*frame((2, 2)), *map(_cross, kinds)), 4) == 6]


def rectangle(draw: st.DrawFn, crosses: int) -> Rays:
    """Two triangles in complementary planes, and a cross of each of `crosses` types."""
    kinds = pick(draw, _rectangle_types(crosses))
    rays = (*frame((2, 2)), *(_cross(kind, pick(draw, ((1, 1), (1, 2), (3, 1)))) for kind in kinds))
    # Some sets of types keep their size only on special coefficients.
    return rays if least_size(rays, 4) == 6 else (*frame((2, 2)), *map(_cross, kinds))


def crossed_triangles(draw: st.DrawFn) -> Rays:
    """Two triangles in complementary planes, and one to three crosses through the same ray."""
    return (
        *frame((2, 2)),
        *(_cross((0, j), (1, pick(draw, _COEFFICIENTS))) for j in range(pick(draw, (1, 2, 3)))),
    )
