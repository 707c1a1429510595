"""The proofs by name: where each applies, what it promises, and the weights that it gives."""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from flint import fmpq

from riskratio.errors import InputError
from riskratio.exact.numbers.scalars import ONE, Scalar
from riskratio.exact.numbers.text import shorten
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.learner import Weighting
from riskratio.selection.best_proofs import anchors, best_guarantee, best_method
from riskratio.selection.blocks import Blocks
from riskratio.selection.completion import certify
from riskratio.selection.endpoint import endpoint, gradient_basis
from riskratio.selection.four_five import four_five
from riskratio.selection.system import Plan, System
from riskratio.selection.three_four import three_four
from riskratio.selection.two_thirds import two_thirds
from riskratio.selection.upper_half import upper_half
from riskratio.selection.weights import NoSlackError, weigh

METHODS = ("endpoint", "three-four", "four-five", "blocks", "upper-half", "two-thirds", "anchors")
_FIXED_CELLS = {"three-four": (3, 4), "four-five": (4, 5)}


class Proved(NamedTuple):
    selection: Weighting
    guarantee: Scalar
    branch: str
    method: str


def check_method(method: str | None) -> None:
    if method is not None and method not in METHODS:
        cause = "only the default has the" if method in ("vertex", "proposed") else "there is no"
        raise InputError(f"{cause} method {shorten(repr(method))}: the methods are {', '.join(METHODS)}")


def promise(data: ExactDataset, budget: int, method: str | None) -> Scalar:
    """The guarantee, as far as the rank and the budget tell it. A method that cannot apply is refused."""
    d = _dimension(data, budget, method)
    if method == "endpoint":
        return 1 + fmpq(1, d)
    return best_guarantee(*_FIXED_CELLS.get(method or "", (d, budget)))


def prove(data: ExactDataset, budget: int, method: str | None, tick: Callable[[], None]) -> Proved:
    """Select by the proof of that method, or by the one with the best guarantee."""
    system = System.of(data, tick)
    # A limit that meets its bound exactly may be approached from above. That takes ties in every choice of
    # the proof, and the order of the rows breaks them, so the proof runs again from each later row.
    for _ in list(system.features)[1:]:
        with suppress(NoSlackError):
            return _weighed(system, budget, method)
        system = system.rotated()
    return _weighed(system, budget, method)


def _weighed(system: System, budget: int, method: str | None) -> Proved:
    data = system.data
    if method == "blocks":
        blocks = Blocks(system, budget)
        guarantee, plan = blocks.guarantee, _easy(system, system.dim, budget) or blocks.plan()
    elif method is None and (found := _better_by_blocks(system, budget)):
        method, (guarantee, plan) = "blocks", found
    else:
        guarantee, d = promise(data, budget, method), _dimension(data, budget, method)
        method = method or best_method(d, budget)
        plan = _plan(system, d, budget, method)
    # Without features, every selection has the output 0.
    selection = weigh(data, plan, guarantee) if data.rank else Weighting((0,), (ONE,))
    return Proved(selection, guarantee, plan.branch, method)


def _dimension(data: ExactDataset, budget: int, method: str | None) -> int:
    """The d at which the method's theorem is applied: from the rank to the number of features."""
    rank = d = data.rank
    needed = rank
    if method == "endpoint":
        d, needed = min(data.dim, (budget + 1) // 2), 2 * rank - 1
    elif method == "upper-half":
        needed = -(-3 * rank // 2)
    elif method == "two-thirds":
        needed = -(-4 * rank // 3)
    elif method in _FIXED_CELLS:
        d, needed = _FIXED_CELLS[method]
        if not rank <= d <= data.dim:
            found = f"rank {rank}" if rank > d else f"dimension {data.dim}"
            raise InputError(f"the method {method} is for dimension {d}, but the features have {found}")
    if budget < needed:
        raise InputError(
            f"the method {method} needs a budget of at least {needed} on this data, not {budget}"
        )
    return d


def _better_by_blocks(system: System, budget: int) -> tuple[Scalar, Plan] | None:
    general = best_guarantee(system.dim, budget)
    if system.data.loss and general > 1:
        blocks = Blocks(system, budget)
        if blocks.guarantee < general:
            with suppress(InputError):
                return blocks.guarantee, blocks.plan(quick=True)
    return None


def _plan(system: System, d: int, budget: int, method: str) -> Plan:
    if method == "endpoint":
        return _easy(system, d, 2 * d - 1, "end-") or endpoint(system)
    if method == "three-four":
        return _easy(system, 3, 4) or three_four(system)
    if method == "four-five":
        return _easy(system, 4, 5) or (
            endpoint(system).after("rank3") if system.dim == 3 else four_five(system)
        )
    proof = {"upper-half": upper_half, "two-thirds": two_thirds, "anchors": anchors}[method]
    return _easy(system, d, budget) or proof(system, budget)


def _easy(system: System, d: int, budget: int, prefix: str = "") -> Plan | None:
    """The cases that the theorems settle before they whiten (`thm:endpoint-ub`)."""
    if not system.dim or (system.dim < d and 2 * system.dim <= budget):
        return certify(system, gradient_basis(system), f"{prefix}rankdef")
    return None if system.data.loss else certify(system, (), f"{prefix}realizable")
