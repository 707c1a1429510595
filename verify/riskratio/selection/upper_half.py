"""Budgets 2d - m with m <= d/2, where the excess is at most m/d of the energy (Liu and Wang, 2026).

The excess is the ratio less 1. This is an induction on d:

1. If a positive basis of the gradients, completed by fitted rows, is within the budget, the excess is 0.
2. A fitted row with a nonzero feature is anchored at no cost, which leaves (m - 1)/(d - 1).
3. A positive circuit of rank r >= 2 is kept, and the quotient by its span leaves (m - r + 1)/(d - r).
4. Otherwise the gradients lie on d lines. One row on each of the m lightest lines, and a pair on the
   others, gives m/d.
"""

from riskratio.exact.linalg.matrices import rank
from riskratio.selection.completion import certify, complete_heaviest
from riskratio.selection.endpoint import axis_pairs, circuit_through, gradient_basis, off_axes
from riskratio.selection.system import Plan, System, fitted, require


def upper_half(system: System, budget: int) -> Plan:
    """Spend rows on a fitted row or a circuit of rank 2 or more. Either leaves a cell of the upper half."""
    d, basis = system.dim, gradient_basis(system)
    if len(basis) + d - rank(system.rays(basis)) <= budget:
        return certify(system, basis, "upper-span")
    require(0 < 2 * (2 * d - budget) <= d, "each reduction stays in the upper half")
    if system.anchors:
        inner = upper_half(system.anchored(system.anchors[0]), budget - 1)
        return inner.after("anchor", fitted(system.anchors[:1]))
    if len(basis) < 2 * d:
        circuit = max((circuit_through(system, i, basis) for i in basis), key=len)
    else:
        pairs = axis_pairs(system, basis)
        strays = off_axes(system, pairs)
        if not strays:
            return complete_heaviest(system, pairs, 2 * d - budget, "upper-axes")
        circuit = circuit_through(system, strays[0], basis)
    require(len(circuit) > 2, "gradients that are not on d lines hold a circuit of rank 2 or more (lem:rig)")
    inner = upper_half(system.modulo(circuit), budget - len(circuit))
    return inner.after("quotient", system.kept(circuit))
