"""How the least loss is shared among flats: the R(P) of the paper."""

from collections.abc import Iterable, Sequence

from riskratio.errors import InputError
from riskratio.exact.linalg.matrices import is_zero
from riskratio.exact.linalg.rays import Ray, line, ray
from riskratio.exact.numbers.scalars import Rows, Scalar, total
from riskratio.geometry.circuits import circuits_of_rays
from riskratio.geometry.flats import merge_rays, quotient, rows_in_span
from riskratio.geometry.spanning import positively_spans, varies
from riskratio.regression.dataset import ExactDataset


def energy(data: ExactDataset, rows: Sequence[int]) -> Scalar:
    """The share of L* in the rows of the flat that `rows` span, those with a zero feature included."""
    _check_loss(data)
    data.check_indices(rows)
    rays = [ray(x) for x in data.features]
    return _share(data, rows_in_span(rays, [rays[i] for i in rows]))


def plane_energies(data: ExactDataset) -> dict[Rows, Scalar]:
    """The energy of each plane of a positive circuit of three gradients, by its rows of nonzero feature."""
    _check_loss(data)
    features = [ray(x) for x in data.features]
    featureless = [i for i, x in enumerate(features) if is_zero(x)]
    gradients = list(merge_rays(data.gradients))
    planes = [rows_in_span(features, pair) for pair in _triangle_planes(gradients)]
    energies = {tuple(sorted(set(rows).difference(featureless))): _share(data, rows) for rows in planes}
    return {rows: energies[rows] for rows in sorted(energies)}


def _triangle_planes(rays: Sequence[Ray]) -> Iterable[tuple[Ray, Ray]]:
    """Two rays for each plane that holds a positive triangle. Planes through a ray are lines modulo it."""
    if varies(rays):
        # Unlike a lookup by line, circuits notice a triangle that exists at one parameter value only.
        yield from ((rays[c[0]], rays[c[1]]) for c in circuits_of_rays(rays) if len(c) == 3)
        return
    for i, first in enumerate(rays):
        planes: dict[Ray, list[int]] = {}
        on_line: list[int] = []
        for j, image in enumerate(quotient(rays, [first])[0]):
            side, key = line(image)
            (planes.setdefault(key, []) if side else on_line).append(j)
        for rest in planes.values():
            if len(rest) > 1 and i == min(*rest, *on_line):
                members = [rays[j] for j in (*on_line, *rest)]
                if _holds_triangle(members):
                    yield first, rays[rest[0]]


def _holds_triangle(plane: Sequence[Ray]) -> bool:
    """A plane that is positively spanned has a triangle, unless its rays are just two opposite pairs."""
    return len({line(r)[1] for r in plane}) > 2 and positively_spans(plane, 2)


def _share(data: ExactDataset, rows: Iterable[int]) -> Scalar:
    return total(data.shares[i] * data.residuals[i] ** 2 for i in rows) / data.loss


def _check_loss(data: ExactDataset) -> None:
    if not data.loss:
        raise InputError("energies are undefined, because the data is fitted exactly (L* = 0)")
