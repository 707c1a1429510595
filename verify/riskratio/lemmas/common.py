"""Premises and conclusions that many statements share.

That a good selection exists is decided by the exact optimum, which searches all selections and assumes no
lemma's bound. Its weights are then solved again, and their loss is summed row by row.
"""

from hypothesis import assume

from riskratio.exact.linalg.matrices import rank
from riskratio.exact.numbers.scalars import Extended, Infinity, Rows, Scalar
from riskratio.fuzzing.checks import Claim, at_most, claim, geometry_of, premise, require, suppose
from riskratio.lemmas.definitions import Gradients, anchors, mean_loss
from riskratio.optima.optimum import Bracket, optimum
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.learner import output
from riskratio.selection.system import TOLERANCE

MINIMUM = "minimum-size"


def whitened(data: ExactDataset) -> Gradients:
    """Whitening changes no dependence among gradients, and |q|² is the ratio less 1, so it is left undone."""
    assume(data.rank == data.dim and data.loss)
    return Gradients(data)


def anchor_free(data: ExactDataset) -> Gradients:
    """`eq:nozero`, `eq:nozero3` and `eq:nozero4`."""
    gradients = whitened(data)
    suppose("no-anchor", not anchors(data))
    return gradients


def smallest_bases(gradients: Gradients, size: int) -> list[Rows]:
    """Each choice of the paper's B, if it has this size. Spoiled, B is only inclusion-minimal."""
    bases = gradients.bases
    found = [basis for basis in bases if len(basis) == size and premise(MINIMUM, size == len(bases[0]))]
    assume(found)
    return found


def excess(ratio: Extended) -> Extended:
    return ratio if isinstance(ratio, Infinity) else ratio - 1


def optimum_at_most(
    data: ExactDataset, budget: int, bound: Scalar, *, full_rank: bool, strict: bool = False
) -> Bracket:
    found = optimum(data, budget, full_rank=full_rank)

    def claims(lowered: Extended) -> list[Claim]:
        ratio = lowered if isinstance(lowered, Infinity) else 1 + lowered
        return [claim("optimum", ">=" if strict else ">", ratio, budget=budget, full_rank=full_rank)]

    at_most(f"the least excess on {budget} rows", excess(found.upper), bound, claims, strict=strict)
    return found


def selects(data: ExactDataset, budget: int, bound: Scalar, *, limit: bool = False) -> None:
    """A strictly convex selection has an excess of at most `bound`; with `limit`, bound + epsilon."""
    found = optimum_at_most(data, budget, bound, full_rank=True)
    require(
        limit or found.attained or excess(found.upper) < bound, "the bound is approached, but not reached"
    )
    selection = found.selection
    require(
        selection is not None
        and len(selection.rows) <= budget
        and rank([data.features[i] for i in selection.rows]) == data.dim
        and mean_loss(data, output(data, selection)) / data.loss - TOLERANCE <= found.upper,
        "the weights of the optimum do not have its ratio",
    )


def require_of(gradients: Gradients, holds: object, failure: str) -> None:
    """A conclusion on the geometry of the gradients, whose circuits then show the failure."""
    require(holds, failure, lambda: geometry_of(gradients.data))
