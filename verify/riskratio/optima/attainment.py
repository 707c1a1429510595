"""Whether finite weights output a candidate's point exactly, and weights that reach or approach it."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq

from riskratio.errors import ProofError
from riskratio.exact.linalg.matrices import (
    Table,
    as_vector,
    combine,
    dot,
    echelon,
    independent_subset,
    nonzero_position,
    rank,
    scale,
    transpose,
)
from riskratio.exact.linalg.rays import Ray, ray
from riskratio.exact.linalg.simplex import Separation, cone_coefficients
from riskratio.exact.numbers.rational_functions import at_sample
from riskratio.exact.numbers.scalars import ONE, ZERO, Rows, Scalar, Vector, identical
from riskratio.optima.candidates import Candidate
from riskratio.optima.feasibility import missed_direction, unbalanced_direction
from riskratio.optima.flats import Flat, bits
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.learner import Weighting, normalized, output


@dataclass(frozen=True)
class Limit:
    """Rows whose gradients cancel modulo the anchors. As the anchors grow heavy, they output w(U,Z)."""

    anchors: Rows
    rows: Rows
    coefficients: Vector


def limit_of(candidate: Candidate, rows: Rows) -> Limit:
    data = candidate.flat.data
    return Limit(
        tuple(sorted(candidate.anchors)), rows, _balance(data, candidate.point(), rows, candidate.anchors)
    )


def approach(data: ExactDataset, limit: Limit, excess_loss: Scalar) -> Weighting:
    """Finite weights whose output has at most that excess loss, which must be above the limit's."""
    heavy = ONE
    while True:
        selection = normalized(
            dict(zip(limit.rows, limit.coefficients, strict=True)) | dict.fromkeys(limit.anchors, heavy)
        )
        if at_sample(data.excess_loss(output(data, selection))) <= at_sample(excess_loss):
            return selection
        heavy *= 10 if heavy < 10**20 else heavy


def exact_selection(candidate: Candidate, rays: int, fitted: dict[int, int], budget: int) -> Weighting | None:
    """At most `budget` rows that span the candidate's flat, and whose gradients at its point cancel."""
    flat = candidate.flat
    chosen = _balanced_rays(flat, rays, sum(1 << a for a in fitted), budget - flat.dim)
    if chosen is None:
        return None
    rows = tuple(flat.row_on(bit) for bit in bits(chosen))
    weights = dict(zip(rows, _balance(flat.data, candidate.point(), rows, ()), strict=True))
    pool = (*rows, *fitted.values())
    for j in independent_subset([flat.data.features[i] for i in pool]):
        weights.setdefault(pool[j], ONE)
    return normalized(weights)


def _balanced_rays(flat: Flat, rays: int, fitted: int, spare: int) -> int | None:
    """Rays that cancel with positive weights and, with the fitted lines, span the flat.

    Fitted rows then fill up the rank, so the budget allows the rays a nullity of `spare`.
    """
    fitted_rays = fitted | flat.opposite(fitted)

    def violated(chosen: int, unmet: Sequence[tuple[int, Ray]]) -> list[int]:
        if flat.listed_hyperplanes is not None:
            reversed_rays = flat.opposite(chosen)
            return [mask for mask, _ in unmet if mask & reversed_rays or not mask & fitted_rays]
        u = unbalanced_direction(flat.vectors(chosen)) or missed_direction(
            flat, flat.vectors(chosen | fitted)
        )
        return [] if u is None else [flat.escape(u)[0]]

    def branch(chosen: int, allowed: int, unmet: Sequence[tuple[int, Ray]]) -> int | None:
        flat.tick()
        if chosen.bit_count() - rank(flat.vectors(chosen)) > spare:
            return None
        masks = violated(chosen, unmet)
        if not masks:
            return chosen
        for bit in bits(min((mask & allowed for mask in masks), key=int.bit_count)):
            allowed ^= 1 << bit
            found = branch(chosen | 1 << bit, allowed, [e for e in unmet if not e[0] >> bit & 1])
            if found is not None:
                return found
        return None

    return branch(0, rays, flat.escapes)


def _balance(data: ExactDataset, w: Vector, rows: Rows, anchors: Rows) -> Vector:
    """Positive weights under which the gradients of the rows at w cancel modulo the anchors."""
    if not rows:
        return ()
    gradients = [scale(data.labels[i] - dot(w, data.features[i]), data.features[i]) for i in rows]
    # The program runs on directions, which are often rational even when the gradients are not.
    directions = [as_vector(ray(g)) for g in gradients]
    free = [scale(fmpq(s), as_vector(ray(data.features[i]))) for i in anchors for s in (1, -1)]
    extra = cone_coefficients(directions + free, combine([-ONE] * len(rows), directions))
    if isinstance(extra, Separation):
        raise ProofError(f"the gradients of rows {rows} were found to span positively, but do not cancel")
    weights = []
    for g, direction, c in zip(gradients, directions, extra, strict=False):
        k = nonzero_position(direction) or 0
        weights.append((1 + c) * direction[k] / g[k])
    # Each independent group cancels alone, so it can shed a common factor, such as a square root.
    leaders = _group_leaders(directions + free)
    return tuple(a / weights[leaders[i]] for i, a in enumerate(weights))


def _group_leaders(vectors: Table) -> list[int]:
    """For each vector, the first one that a chain of circuits joins it to."""
    leaders = list(range(len(vectors)))
    for row in echelon(transpose(vectors))[0]:
        joined = {leaders[j] for j, x in enumerate(row) if not identical(x, ZERO)}
        leaders = [min(joined) if leader in joined else leader for leader in leaders]
    return leaders
