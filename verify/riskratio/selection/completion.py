"""The two ways in which a branch ends: an exact certificate, or circuits completed by interpolation."""

from collections.abc import Sequence

from riskratio.exact.numbers.scalars import ZERO, Rows, Scalar, total
from riskratio.geometry.components import components
from riskratio.geometry.spanning import earliest_basis
from riskratio.selection.system import Plan, System, fitted, require

# Entries of features that may be touched in looking for a better basis than the greedy one.
_ALLOWANCE = 2_000


def certify(system: System, rows: Sequence[int], branch: str) -> Plan:
    """`lem:cert`: rows whose gradients cancel, and anchors until the rank is full. The excess is 0."""
    order = [*rows, *system.anchors]
    basis = [order[j] for j in earliest_basis([system.features[i] for i in order])]
    require(len(basis) == system.dim, "fitted rows complete the rank (lem:cert)")
    return Plan(branch, system.kept([*rows, *basis]))


def complete(system: System, circuits: Sequence[int], bound: Scalar, branch: str) -> Plan:
    """`lem:completion`: keep the rows of some circuits, and interpolate a basis of the quotient."""
    quotient = system.modulo(circuits)
    chosen = [i for block in summands(quotient) for i in _cheap_basis(block)]
    plan = Plan(branch, system.kept(circuits) | fitted(chosen))
    excess = system.excess(system.shift(plan.residuals))
    require(excess <= bound, f"the completion in branch {branch} is within its bound")
    return plan


def complete_heaviest(system: System, circuits: Sequence[Rows], broken: int, branch: str) -> Plan:
    """`thm:lp` for blocks of one rank, each given by its circuit: keep all but the `broken` lightest."""
    flats = {circuit: system.flat(circuit) for circuit in circuits}
    require(
        sum(map(len, flats.values())) == len(system.features), f"in branch {branch}, blocks hold all rows"
    )
    energies = {circuit: system.energy(rows) for circuit, rows in flats.items()}
    # Of equal energies, the block with the cheaper row is broken. That leaves slack for finite weights on
    # outer anchors, which could otherwise approach the guarantee from above.
    costs = system.costs()
    ranked = sorted(circuits, key=lambda c: (energies[c], min(costs[i] for i in flats[c])))
    bound = total((len(circuit) - 1) * energies[circuit] for circuit in ranked[:broken])
    return complete(system, [i for circuit in ranked[broken:] for i in circuit], bound, branch)


def summands(system: System) -> list[System]:
    """The finest split of the features into a direct sum, in the order of the first rows."""
    rows = list(system.features)
    return [system.block(tuple(rows[j] for j in part)) for part in components(list(system.features.values()))]


def _cheap_basis(block: System) -> Rows:
    """Independent rows whose interpolant has an excess of at most the dimension times the energy.

    The first basis tried takes the cheapest row at each step, which already meets the bound of `lem:L2`.
    A small block is searched to the end, so it gets its best basis.
    """
    best: Rows = ()
    least, work = ZERO, 0

    def descend(system: System, chosen: Rows, spent: Scalar, tried: set[int]) -> None:
        nonlocal best, least, work
        if not system.dim:
            best, least = chosen, spent
            return
        for row, cost in sorted(system.costs().items(), key=lambda item: item[1]):
            if best and (work > _ALLOWANCE or spent + cost >= least):
                return
            if row not in tried:
                work += len(system.features) * system.dim
                tried.add(row)
                descend(system.anchored(row), (*chosen, row), spent + cost, set(tried))

    descend(block, (), ZERO, set())
    return best
