"""The best proof for each dimension and budget, and the reduction by cheapest anchors to one of them."""

from flint import fmpq

from riskratio.exact.numbers.scalars import Scalar
from riskratio.selection.endpoint import endpoint
from riskratio.selection.four_five import four_five
from riskratio.selection.system import Plan, System, fitted
from riskratio.selection.three_four import three_four
from riskratio.selection.two_thirds import two_thirds
from riskratio.selection.upper_half import upper_half


def best_method(d: int, budget: int) -> str:
    """A method with the best guarantee on all data of rank d <= budget. Of equal ones, the simplest."""
    if budget == 2 * d - 1:
        return "endpoint"
    if 2 * budget >= 3 * d:
        return "upper-half"
    general = "two-thirds" if 3 * budget >= 4 * d else "anchors"
    return {(3, 4): "three-four", (4, 5): "four-five"}.get((d, budget), general)


def best_guarantee(d: int, budget: int) -> Scalar:
    """The guarantee of `best_method`.

    >>> [best_guarantee(7, n) for n in range(7, 15)]
    [8, 16/5, 40/21, 11/7, 10/7, 9/7, 8/7, 1]
    """
    if budget >= 2 * d:
        return fmpq(1)
    solved, spare = _solved_dimension(d, budget), budget - d
    inner = {(0, 0): fmpq(1), (4, 1): fmpq(2)}.get((solved, spare)) or 2 - fmpq(spare, solved)
    # An anchor in dimension j costs a factor of at most 1 + 1/j, and the product telescopes.
    return inner * (d + 1) / (solved + 1)


def _solved_dimension(d: int, budget: int) -> int:
    """Where anchoring stops: each anchor takes one dimension and one row."""
    spare = budget - d
    return min(d, 4 if spare == 1 else 3 * spare)


def anchors(system: System, budget: int) -> Plan:
    """Fit the cheapest row (`prop:anchor1`) until the quotient is in a cell with a proof of its own."""
    chosen = []
    for _ in range(system.dim - _solved_dimension(system.dim, budget)):
        costs = system.costs()
        chosen.append(min(costs, key=costs.__getitem__))
        system = system.anchored(chosen[-1])
    if not system.dim:
        return Plan("cheapest-basis", fitted(chosen))
    budget -= len(chosen)
    method = best_method(system.dim, budget)
    if method in ("upper-half", "two-thirds"):
        plan = (upper_half if method == "upper-half" else two_thirds)(system, budget)
    else:
        plan = {"endpoint": endpoint, "three-four": three_four, "four-five": four_five}[method](system)
    return plan.after("cheapest", fitted(chosen)) if chosen else plan
