"""The rectangle: two triangles and two crosses with no row in common (`prop:rect`)."""

from collections.abc import Mapping, Sequence

from flint import fmpq

from riskratio.exact.linalg.matrices import add_multiple, dot, rank, scale, solve, sub, transpose
from riskratio.exact.linalg.rays import line
from riskratio.exact.numbers.scalars import Rows, Scalar, Vector, total
from riskratio.selection.core import Core
from riskratio.selection.system import TOLERANCE, Plan, System, fitted, require
from riskratio.selection.weights import sufficient_power


def rectangle(core: Core, supports: Mapping[int, Rows], witnesses: Mapping[Rows, int]) -> Plan:
    """The plan for a rectangle. `witnesses` holds the two crosses, each under its type (a, c)."""
    system = core.system
    points = {i: scale(1 / system.residuals[i], x) for i, x in system.features.items()}
    sides = [_longest_on_line(system, points, i) for support in witnesses for i in support]
    corner = system.shift(fitted(sides))
    if system.excess(corner) <= system.loss:
        return Plan("rect-interp", fitted(sides))
    peak = max(points, key=lambda i: abs(dot(corner, points[i])))
    branch, generators = _cone_around(core, supports, witnesses, peak)
    frame = [points[i] for i in generators]
    kappa = solve(transpose(frame), points[peak]) or ()
    if rank(frame) < 4 or not all(k > 0 for k in kappa):
        core.rule_out([peak], "a gradient off the side lines is strictly generated (lem:offside)")
    require(total(kappa) > 1, "the coefficients of the peak sum to more than 1 (lem:extremal)")
    limit = scale(1 / dot(corner, points[peak]), corner)
    u = _inside_cone(system, limit, generators, (1 + 1 / total(kappa)) / 2)
    residuals = {i: system.residuals[i] - dot(u, system.features[i]) for i in (peak, *generators)}
    return Plan(branch, residuals)


def _cone_around(
    core: Core, supports: Mapping[int, Rows], witnesses: Mapping[Rows, int], peak: int
) -> tuple[str, list[int]]:
    """The branch, and four rows that should generate the peak, which is a cross or lies in a plane of B."""
    (support,) = (supports[i] for i in core.system.firsts([peak]))
    planes = [triangle for triangle in core.circuits_in(core.basis) if set(support) <= set(triangle)]
    if not planes:
        return "rect-cone-cross", [i for i in core.basis if i not in support]
    far_sides = [i for rows in witnesses for i in rows if i not in planes[-1]]
    return "rect-cone-plane", [*witnesses.values(), *far_sides]


def _longest_on_line(system: System, points: Mapping[int, Vector], row: int) -> int:
    _, key = line(system.gradients[row])
    rays = key, tuple([-x for x in key])
    return max((i for i, g in system.gradients.items() if g in rays), key=lambda i: dot(points[i], points[i]))


def _inside_cone(system: System, limit: Vector, generators: Sequence[int], level: Scalar) -> Vector:
    """`lem:signcone`: a point near the limit, towards the one that gives each generator this value."""
    inner = system.shift({i: (1 - level) * system.residuals[i] for i in generators})
    least = system.excess(limit)
    require(least < system.total_energy, "the scaled corner costs less than the energy (lem:extremal)")
    # Half of the slack is left for the anchors of an outer reduction.
    target = min(least + TOLERANCE * system.data.loss, (least + system.total_energy) / 2)

    def point(power: fmpq) -> Vector:
        return add_multiple(limit, 1 / power, sub(inner, limit))

    return point(sufficient_power(lambda power: system.excess(point(power)) <= target))
