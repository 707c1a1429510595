"""A selection with a proved guarantee, at every budget from the rank on."""

from contextlib import suppress
from dataclasses import dataclass

from flint import fmpq

from riskratio.errors import InputError, ProofError
from riskratio.exact.scalars import ONE, Infinity, Scalar
from riskratio.exact.text import shorten
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.learner import Weighting, check_budget, risk_ratio
from riskratio.selection.blocks import Blocks
from riskratio.selection.branches import TERMINAL_BRANCHES
from riskratio.selection.cells import anchors, best_guarantee, best_method
from riskratio.selection.completion import certify
from riskratio.selection.endpoint import endpoint, gradient_basis
from riskratio.selection.four_five import four_five
from riskratio.selection.system import Plan, System, require
from riskratio.selection.three_four import three_four
from riskratio.selection.upper_half import upper_half
from riskratio.selection.vertex import ratio_one
from riskratio.selection.weights import weigh

__all__ = ["METHODS", "TERMINAL_BRANCHES", "Selected", "select"]

METHODS = ("endpoint", "three-four", "four-five", "blocks", "upper-half", "anchors")
_FIXED_CELLS = {"three-four": (3, 4), "four-five": (4, 5)}


@dataclass(frozen=True)
class Selected:
    """`ratio` comes from re-solving the selection. `guarantee` is what the method promises beforehand."""

    selection: Weighting
    ratio: Scalar
    guarantee: Scalar
    branch: str
    method: str


def select(data: ExactDataset, budget: int, method: str | None = None) -> Selected:
    """At most `budget` rows, by one of METHODS.

    The default is ratio 1 where one linear program finds it, and else the best guarantee.
    """
    _check_request(data, budget, method)
    if method is None:
        if (found := ratio_one(data, budget)) is not None:
            return _checked(data, budget, found, best_guarantee(data.rank, budget), "vertex", "vertex")
        method, guarantee, plan = _best_plan(System.of(data), budget)
    else:
        d = _dimension(data, budget, method)
        guarantee, plan = _plan(System.of(data), d, budget, method)
    # Without features, every selection has the output 0.
    selection = weigh(data, plan, guarantee) if data.rank else Weighting((0,), (ONE,))
    return _checked(data, budget, selection, guarantee, plan.branch, method)


def _check_request(data: ExactDataset, budget: int, method: str | None) -> None:
    check_budget(budget)
    if method is not None and method not in METHODS:
        cause = "only the default tries" if method == "vertex" else "there is no"
        raise InputError(f"{cause} method {shorten(repr(method))}: the methods are {', '.join(METHODS)}")
    if data.varies:
        raise InputError("a selection method needs numbers, but this data depends on a parameter")
    if budget < data.rank:
        raise InputError(
            f"there is no guarantee at a budget of {budget}, below the rank of the features, {data.rank}: "
            "`riskratio optimum` finds the best selection at any budget"
        )


def _dimension(data: ExactDataset, budget: int, method: str) -> int:
    """The d at which the method's theorem is applied: from the rank to the number of features."""
    rank = d = data.rank
    needed = rank
    if method == "endpoint":
        d, needed = min(data.dim, (budget + 1) // 2), 2 * rank - 1
    elif method == "upper-half":
        needed = -(-3 * rank // 2)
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


def _best_plan(system: System, budget: int) -> tuple[str, Scalar, Plan]:
    general = best_guarantee(system.dim, budget)
    if system.data.loss and general > 1:
        blocks = Blocks(system, budget)
        if blocks.guarantee < general:
            with suppress(InputError):
                return "blocks", blocks.guarantee, blocks.plan(quick=True)
    method = best_method(system.dim, budget)
    return method, *_plan(system, system.dim, budget, method)


def _plan(system: System, d: int, budget: int, method: str) -> tuple[Scalar, Plan]:
    if method == "endpoint":
        return 1 + fmpq(1, d), _easy(system, d, 2 * d - 1, "end-") or endpoint(system)
    if method == "three-four":
        return best_guarantee(3, 4), _easy(system, 3, 4) or three_four(system)
    if method == "four-five":
        plan = _easy(system, 4, 5) or (
            endpoint(system).after("rank3") if system.dim == 3 else four_five(system)
        )
        return best_guarantee(4, 5), plan
    if method == "blocks":
        blocks = Blocks(system, budget)
        return blocks.guarantee, _easy(system, d, budget) or blocks.plan()
    proof = upper_half if method == "upper-half" else anchors
    return best_guarantee(d, budget), _easy(system, d, budget) or proof(system, budget)


def _easy(system: System, d: int, budget: int, prefix: str = "") -> Plan | None:
    """The cases that the theorems settle before they whiten (`thm:endpoint-ub`)."""
    if not system.dim or (system.dim < d and 2 * system.dim <= budget):
        return certify(system, gradient_basis(system), f"{prefix}rankdef")
    return None if system.data.loss else certify(system, (), f"{prefix}realizable")


def _checked(
    data: ExactDataset, budget: int, selection: Weighting, guarantee: Scalar, branch: str, method: str
) -> Selected:
    require(len(selection.rows) <= budget, f"branch {branch} keeps to the budget")
    ratio = risk_ratio(data, selection)
    if isinstance(ratio, Infinity) or ratio > guarantee:
        raise ProofError(f"branch {branch} gave a ratio above its guarantee of {guarantee}")
    return Selected(selection, ratio, guarantee, branch, method)
