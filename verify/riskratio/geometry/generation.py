"""Which vectors are positive combinations of the others."""

from collections.abc import Sequence

from riskratio.exact.linalg.matrices import Table, as_vector
from riskratio.exact.linalg.rays import Ray
from riskratio.exact.numbers.scalars import Rows
from riskratio.geometry.circuits import circuits_of_rays
from riskratio.geometry.flats import merge_rays
from riskratio.geometry.spanning import cone_combination, varies


def generated(vectors: Table, dim: int) -> Rows:
    """The vectors that are a strictly positive combination of `dim` independent others."""
    groups = merge_rays(vectors)
    found = []
    for target, rows in groups.items():
        others = [r for r, copies in groups.items() if copies is not rows or len(rows) > 1]
        if dim in _generating_sizes(others, target):
            found.extend(rows)
    return tuple(sorted(found))


def extreme(vectors: Table) -> Rows:
    """The nonzero vectors that are no nonnegative combination of the others."""
    groups = merge_rays(vectors)
    rays = [as_vector(r) for r in groups]
    in_cone = _generating_sizes if varies(rays) else cone_combination
    return tuple(
        rows[0]
        for i, rows in enumerate(groups.values())
        if len(rows) == 1 and not in_cone(rays[:i] + rays[i + 1 :], rays[i])
    )


def _generating_sizes(others: Sequence[Ray], target: Ray) -> set[int]:
    """The sizes of the independent sets of which the target is a strictly positive combination."""
    circuits = circuits_of_rays([tuple(-x for x in target), *others])
    return {len(circuit) - 1 for circuit in circuits if circuit[0] == 0}
