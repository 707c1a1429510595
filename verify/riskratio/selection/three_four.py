"""Four rows in dimension 3 (`thm:L13D`)."""

from collections.abc import Sequence

from riskratio.exact.numbers.scalars import Rows
from riskratio.selection.completion import certify, complete, complete_heaviest
from riskratio.selection.core import Core, crosses, on_core
from riskratio.selection.endpoint import axis_pairs, endpoint, off_axes
from riskratio.selection.system import Plan, System, fitted, require


def three_four(system: System) -> Plan:
    """At most 4 rows, with an excess of at most 2/3 of the energy."""
    if system.anchors:
        return endpoint(system.anchored(system.anchors[0])).after("anchor", fitted(system.anchors[:1]))
    return on_core(system, _by_basis)


def heaviest_axis(core: Core, branch: str) -> Plan:
    """`prop:sixaxis` and `prop:B8`, where B has 2d rows."""
    pairs = axis_pairs(core.system, core.basis)
    core.rule_out(off_axes(core.system, pairs)[:1], "all gradients lie on the lines of B (lem:rig)")
    return complete_heaviest(core.system, pairs, core.system.dim - 1, branch)


def _by_basis(core: Core) -> Plan:
    if len(core.basis) == 4:
        return certify(core.system, core.basis, "circuit")
    if len(core.basis) == 6:
        return heaviest_axis(core, "sixaxis")
    circuits = sorted(core.circuits_in(core.basis), key=len)
    if [len(circuit) for circuit in circuits] == [2, 3]:
        return _split(core, *circuits)
    return _coupled(core, core.basis)


def _split(core: Core, pair: Rows, triangle: Rows) -> Plan:
    system = core.system
    for (_, partner), g in crosses(core.supports(core.basis, 2), triangle, pair).items():
        return _coupled(core, tuple(sorted((*triangle, partner, g)))).after("split-cross")
    on_line, in_plane = system.flat_energy(pair), system.flat_energy(triangle)
    require(on_line + in_plane == system.total_energy, "a plane and a line hold all gradients (prop:split)")
    if on_line <= 2 * in_plane:
        return complete(system, triangle, on_line, "split-triangle")
    return complete(system, pair, 2 * in_plane, "split-pair")


def _coupled(core: Core, basis: Rows) -> Plan:
    # What the core lacks says nothing of a basis that reaches outside it.
    core.include(basis)
    triangles = core.circuits_in(basis)
    require([len(t) for t in triangles] == [3, 3], "five rows are split or coupled (thm:class5)")
    left, right = map(set, triangles)
    types = crosses(core.supports(basis, 2), left - right, right - left)
    if len(types) > 1:
        core.rule_out(list(types.values()), "at most one cross type occurs (lem:onecross)")
    planes = [*triangles, *((g, *support) for support, g in types.items())]
    return _heaviest_plane(core.system, planes)


def _heaviest_plane(system: System, triangles: Sequence[Rows]) -> Plan:
    energies = {triangle: system.flat_energy(triangle) for triangle in triangles}
    best = max(triangles, key=energies.__getitem__)
    require(
        len(triangles) * energies[best] >= system.total_energy, "the planes hold all gradients (lem:cover)"
    )
    return complete(system, best, system.total_energy - energies[best], f"coupled-{len(triangles)}plane")
