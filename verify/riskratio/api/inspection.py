"""`riskratio.inspect` and `riskratio.gamma`."""

from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from riskratio.api.arguments import flag, integer
from riskratio.api.data import Dataset, as_dataset, numbers_of, unwrap
from riskratio.api.results import Proof, Result
from riskratio.api.values import Value, Values, public
from riskratio.errors import LimitError
from riskratio.geometry.anchors import anchor_costs
from riskratio.geometry.circuits import positive_circuits
from riskratio.geometry.energies import plane_energies
from riskratio.geometry.flats import merge_rays
from riskratio.regression import gamma as harmonic

MAX_GAMMA_DIM = 100_000
MAX_LISTED_ROWS = 10_000
# Planes are found from all pairs.
MAX_PLANE_RAYS = 2_000


class Anchor(NamedTuple):
    rows: tuple[int, ...]
    cost: Value


class Plane(NamedTuple):
    rows: tuple[int, ...]
    energy: Value


@dataclass(frozen=True, repr=False)
class Inspection(Result):
    """The fit of a dataset, and the geometry of its gradients.

    `loss` is the mean squared residual of `minimizer`. A list that was not asked for is None.
    """

    size: int
    dim: int
    rank: int
    minimizer: Values
    loss: Value
    circuits: tuple[tuple[int, ...], ...] | None
    anchors: tuple[Anchor, ...] | None
    planes: tuple[Plane, ...] | None


def inspect(
    data: Any, *, circuits: bool = False, anchors: int | None = None, planes: bool = False
) -> Inspection:
    """The least-squares fit, and on request the geometry of its gradients.

    `circuits` lists the positive circuits, `anchors=K` the cost t_S of each set of K rows, and `planes` the
    energy of each plane of a positive triangle. Costs and energies are undefined, and refused, if L* = 0.

    >>> inspect([[1, 1], [1, -1]], circuits=True).circuits
    ((0, 1),)
    """
    circuits, planes = flag("circuits", circuits), flag("planes", planes)
    size = None if anchors is None else integer("anchors", anchors, 1)
    data = as_dataset(data)
    exact = unwrap(data)
    if (circuits or planes) and data.size > MAX_LISTED_ROWS:
        raise LimitError(
            f"there are {data.size:,} rows, past the limit of {MAX_LISTED_ROWS:,} for circuits and planes"
        )
    if planes and len(merge_rays(exact.gradients)) > MAX_PLANE_RAYS:
        raise LimitError(f"the gradients have more than {MAX_PLANE_RAYS:,} directions, the limit for planes")
    costs = None if size is None else anchor_costs(exact, size).items()
    numbered = partial(numbers_of, data)
    listed = tuple(map(numbered, positive_circuits(exact.gradients))) if circuits else None
    energies = plane_energies(exact).items() if planes else None
    return Inspection(
        size=data.size,
        dim=data.dim,
        rank=data.rank,
        minimizer=data.minimizer,
        loss=data.loss,
        circuits=listed,
        anchors=None if costs is None else tuple(Anchor(numbered(rows), public(t)) for rows, t in costs),
        planes=None if energies is None else tuple(Plane(numbered(rows), public(e)) for rows, e in energies),
    )._with_proof(Proof("The fit of a dataset", data, partial(_statements, data, circuits, size, planes)))


def _statements(data: Dataset, circuits: bool, size: int | None, planes: bool) -> list[dict[str, Any]]:
    from riskratio.claims.statements import statement

    exact = unwrap(data)
    found = [statement(exact, kind, kind) for kind in ("rank", "minimizer", "loss")]
    if circuits:
        found.append(statement(exact, "circuits", "circuits"))
    if size is not None:
        found.append(statement(exact, "anchor-costs", "anchors", size=size))
    if planes:
        found.append(statement(exact, "plane-energies", "planes"))
    return found


def parameter_of(data: Dataset) -> str | None:
    """The parameter of a dataset with its interval, in words."""
    parameter = unwrap(data).parameter
    return None if parameter is None else str(parameter)


def gamma(d: int, k: int) -> Fraction:
    """The paper's Gamma_{d,k}, which is 0 from k = d on. It proves F(d, d + k) >= 1 + Gamma_{d,k}.

    >>> 1 + gamma(3, 1)
    Fraction(5, 3)
    """
    d, k = integer("d", d, 1), integer("k", k, 0)
    if d > MAX_GAMMA_DIM:
        raise LimitError(f"d is {d:,}, past the limit of {MAX_GAMMA_DIM:,}")
    value = harmonic.gamma(d, k)
    return Fraction(int(value.p), int(value.q))
