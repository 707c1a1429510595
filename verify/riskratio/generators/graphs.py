"""Rays whose positive circuits are all pairs and triangles, or nearly so: graphs, and grids."""

from hypothesis import strategies as st

from riskratio.exact.linalg.rays import Ray
from riskratio.generators.choices import one_in, pick, sample
from riskratio.generators.rays import opposite
from riskratio.generators.weights import weigh
from riskratio.regression.dataset import ExactDataset


def grid(a1: Ray, a2: Ray, b1: Ray, b2: Ray) -> tuple[Ray, ...]:
    """Nine rays in a square, in which each row and each column is a triangle."""
    rows = [(a1, a2, opposite([a1, a2])), (b1, b2, opposite([b1, b2]))]
    return (*rows[0], *rows[1], *(opposite(column) for column in zip(*rows, strict=True)))


def graphs(draw: st.DrawFn, dim: int) -> ExactDataset:
    """A pair for each loop and a triangle for each edge, perhaps beside a grid, and at times a stray ray."""
    vertices = [tuple(int(i == j) for j in range(dim)) for i in range(dim)]
    rays: list[Ray] = []
    if dim >= 4 and one_in(draw, 3):
        rays, vertices = list(grid(*vertices[:4])), vertices[4:]
    for v in vertices:
        rays += [v, opposite(list({v: None, pick(draw, vertices): None}))]
    for _ in range(pick(draw, (0, 1, 2)) if vertices else 0):
        ends = sample(draw, vertices, 2)
        rays.append(opposite(ends, [pick(draw, (1, 2)) for _ in ends]))
    if one_in(draw, 4):
        rays.append(opposite(sample(draw, rays, pick(draw, (2, 1)))))
    return weigh(draw, tuple(dict.fromkeys(r for r in rays if any(r))))
