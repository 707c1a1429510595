"""The exporter of each kind of statement, with the keys that it cannot do without."""

from collections.abc import Callable, Mapping

from riskratio.coq.export import arithmetic, fits, formulas, optima, vectors
from riskratio.coq.export.parts import Goal, Site
from riskratio.coq.export.reading import Statement

EXPORTERS: Mapping[str, tuple[Callable[[Statement, Site], Goal], str]] = {
    "rank": (fits.export_rank, "value"),
    "minimizer": (fits.export_minimizer, "value"),
    "residuals": (fits.export_residuals, "value"),
    "loss": (fits.export_loss, "value"),
    "moment": (fits.export_moment, "value"),
    "output": (fits.export_output, "rows weights value"),
    "ratio": (fits.export_ratio, "rows weights budget value"),
    "held-out": (fits.export_held_out, "value"),
    "root": (fits.export_root, "expression value"),
    "formula": (formulas.export_formula, "expression value"),
    "optimum": (optima.export_optimum, "budget full_rank upper value"),
    "lower-bound": (optima.export_lower_bound, "budget full_rank value"),
    "energy": (vectors.export_energy, "rows value"),
    "plane-energies": (vectors.export_plane_energies, "entries"),
    "anchor-costs": (vectors.export_anchor_costs, "size entries"),
    "circuits": (vectors.export_on_vectors, "value"),
    "spanning-sets": (vectors.export_on_vectors, "value"),
    "generated": (vectors.export_on_vectors, "value"),
    "extreme": (vectors.export_on_vectors, "value"),
    "independent": (vectors.export_on_vectors, "size value"),
    "incidence": (vectors.export_on_vectors, "value"),
    "overlaps": (vectors.export_on_vectors, "value"),
    "cover": (vectors.export_on_vectors, "value"),
    "harmonic": (arithmetic.export_harmonic, "d s value"),
    "gamma": (arithmetic.export_gamma, "d k value"),
    "phi": (arithmetic.export_phi, "parts k value"),
    "phi-max": (arithmetic.export_phi_max, "d k value"),
    "allocation": (arithmetic.export_allocation, "parts k value"),
    "linear-program": (
        arithmetic.export_linear_program,
        "goal variables objective constraints point multipliers value",
    ),
}
