"""The exporter of each kind of statement, with the keys that it cannot do without."""

from collections.abc import Callable, Mapping

from riskratio.coq.export import fits, optima
from riskratio.coq.export.parts import Cell, Goal
from riskratio.coq.export.reading import Statement

EXPORTERS: Mapping[str, tuple[Callable[[Statement, Cell], Goal], str]] = {
    "rank": (fits.export_rank, "value"),
    "minimizer": (fits.export_minimizer, "value"),
    "residuals": (fits.export_residuals, "value"),
    "loss": (fits.export_loss, "value"),
    "moment": (fits.export_moment, "value"),
    "output": (fits.export_output, "rows weights value"),
    "ratio": (fits.export_ratio, "rows weights budget value"),
    "held-out": (fits.export_held_out, "value"),
    "root": (fits.export_root, "expression value"),
    "optimum": (optima.export_optimum, "budget full_rank upper value"),
    "lower-bound": (optima.export_lower_bound, "budget full_rank value"),
}
