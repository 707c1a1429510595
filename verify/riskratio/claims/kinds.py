"""One record for each kind of statement.

A new kind is a record here with its function, a rule in the checker, a paragraph in the format, and tests.
"""

from collections.abc import Callable
from dataclasses import dataclass

from riskratio.claims import arithmetic, on_data, on_vectors, programs
from riskratio.claims.evidence import Evidence


@dataclass(frozen=True)
class StatementKind:
    """How one kind of statement is written and computed.

    `compute` takes a context, and the kind's keys as keywords. A kind that is `on_data` needs the case's
    dataset, unless its key `vectors` stands in for the gradients.
    """

    compute: Callable[..., Evidence]
    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()
    on_data: bool = False


_VECTORS = ("vectors",)

KINDS = {
    "rank": StatementKind(on_data.rank, optional=("rows",), on_data=True),
    "minimizer": StatementKind(on_data.minimizer, on_data=True),
    "residuals": StatementKind(on_data.residuals, on_data=True),
    "loss": StatementKind(on_data.loss, on_data=True),
    "moment": StatementKind(on_data.moment, optional=("rows", "weights"), on_data=True),
    "output": StatementKind(on_data.output, ("rows",), ("weights",), on_data=True),
    "ratio": StatementKind(on_data.ratio, ("rows",), ("weights", "budget"), on_data=True),
    "held-out": StatementKind(on_data.held_out, on_data=True),
    "energy": StatementKind(on_data.energy, ("rows",), on_data=True),
    "plane-energies": StatementKind(on_data.plane_energies, on_data=True),
    "anchor-costs": StatementKind(on_data.anchor_costs, ("size",), on_data=True),
    "optimum": StatementKind(on_data.optimum, ("budget",), ("full_rank",), on_data=True),
    "circuits": StatementKind(on_vectors.circuits, optional=_VECTORS, on_data=True),
    "spanning-sets": StatementKind(on_vectors.spanning_sets, optional=_VECTORS, on_data=True),
    "generated": StatementKind(on_vectors.generated, optional=_VECTORS, on_data=True),
    "extreme": StatementKind(on_vectors.extreme, optional=_VECTORS, on_data=True),
    "independent": StatementKind(on_vectors.independent, ("size",), _VECTORS, on_data=True),
    "incidence": StatementKind(on_vectors.incidence, optional=_VECTORS, on_data=True),
    "overlaps": StatementKind(on_vectors.overlaps, optional=_VECTORS, on_data=True),
    "cover": StatementKind(on_vectors.cover, optional=_VECTORS, on_data=True),
    "formula": StatementKind(arithmetic.formula, ("expression",)),
    "root": StatementKind(arithmetic.root, ("expression",)),
    "harmonic": StatementKind(arithmetic.harmonic, ("d", "s")),
    "gamma": StatementKind(arithmetic.gamma, ("d", "k")),
    "phi": StatementKind(arithmetic.phi, ("parts", "k")),
    "phi-max": StatementKind(arithmetic.phi_max, ("d", "k")),
    "allocation": StatementKind(programs.allocation, ("parts", "k")),
    "linear-program": StatementKind(
        programs.linear_program, ("goal", "variables", "objective", "constraints")
    ),
}
