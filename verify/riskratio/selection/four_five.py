"""Five rows in dimension 4 (`thm:fw45`)."""

from itertools import combinations

from riskratio.exact.linalg.rays import line
from riskratio.exact.numbers.scalars import Rows
from riskratio.geometry.flats import quotient
from riskratio.selection.completion import certify, complete, complete_heaviest
from riskratio.selection.core import Core, crosses, on_core
from riskratio.selection.rectangle import rectangle
from riskratio.selection.system import Plan, System, fitted, require
from riskratio.selection.three_four import heaviest_axis, three_four


def four_five(system: System) -> Plan:
    """At most 5 rows, with an excess of at most the energy."""
    if system.anchors:
        return three_four(system.anchored(system.anchors[0])).after("anchor", fitted(system.anchors[:1]))
    return on_core(system, _by_basis)


def _by_basis(core: Core) -> Plan:
    if len(core.basis) == 5:
        return certify(core.system, core.basis, "circuit")
    if len(core.basis) == 8:
        return heaviest_axis(core, "b8-axis")
    circuits = sorted(core.circuits_in(core.basis), key=len, reverse=True)
    sizes = [len(circuit) for circuit in circuits]
    if len(core.basis) == 7:
        require(sizes in ([3, 3, 3], [3, 3, 2], [3, 2, 2]), "seven rows are three small circuits (prop:B7)")
        return _seven(core, circuits[: sizes.count(3)])
    require(sizes in ([4, 2], [4, 3], [4, 4], [3, 3]), "six rows are two circuits (prop:B6)")
    if sizes[0] == 4:
        return _flat(core.system, circuits[0], f"b6-flat4{sizes[1]}")
    return _two_triangles(core, *circuits)


def _two_triangles(core: Core, left: Rows, right: Rows) -> Plan:
    system, supports = core.system, core.supports(core.basis, 3)
    for g, support in supports.items():
        if len(support) == 3:
            return _flat(system, (g, *support), "b6-extra-flat")
    types = crosses(supports, left, right)
    if not types:
        return complete_heaviest(system, [right, left], 1, "b6-blocks")
    core.include(types.values())
    disjoint = next(((s, t) for s, t in combinations(types, 2) if set(s).isdisjoint(t)), None)
    for circuit in core.circuits:
        if len(circuit) == 4:
            return _flat(system, circuit, "rect-flat" if disjoint else "shared-flat")
    if disjoint:
        return rectangle(core, supports, {support: types[support] for support in disjoint})
    support, g = next(iter(types.items()))
    return _star(core, (g, *support), "shared-star")


def _seven(core: Core, triangles: list[Rows]) -> Plan:
    require(set(triangles[0]).intersection(*triangles), "the triangles of seven rows share a row (prop:B7)")
    supports = core.supports(core.basis, 2)
    if len(triangles) != 2:
        return _star(core, triangles[0], "b7-book" if len(triangles) == 3 else "b7-detached")
    left, right = map(set, triangles)
    for support, g in crosses(supports, left - right, right - left).items():
        return _star(core, (g, *support), "b7-mixed-cross")
    return _star(core, triangles[0], "b7-mixed")


def _flat(system: System, circuit: Rows, branch: str) -> Plan:
    return complete(system, circuit, system.total_energy - system.flat_energy(circuit), branch)


def _star(core: Core, triangle: Rows, branch: str) -> Plan:
    """`lem:star`: modulo the triangle's plane, all features lie on two lines."""
    system, claim = core.system, "the gradients lie on two lines modulo a triangle (lem:star)"
    images, _ = quotient([system.gradients[i] for i in system.distinct], system.rays(triangle))
    lines = {i: key for i, (side, key) in zip(system.distinct, map(line, images), strict=True) if side}
    axes = {lines[i] for i in core.basis if i in lines}
    require(len(axes) == 2, claim)
    for i, key in lines.items():
        if key not in axes:
            core.rule_out([i, *triangle], claim)
    return _flat(system, triangle, branch)
