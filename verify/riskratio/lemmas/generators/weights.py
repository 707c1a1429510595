"""From rays to a dataset that has them as its gradients.

A flow on each positive circuit gives a sum lambda that balances the rays a_i. With masses s_i, the rows
x_i = a_i lambda_i / s_i, y_i = 1 then have w* = 0, and every dataset with these rays and no fitted or
featureless row is one of them, up to a shift and the scale of its rows.
"""

from functools import lru_cache
from typing import Literal, TypeAlias

from flint import fmpq
from hypothesis import strategies as st

from riskratio.exact.linear import as_vector, scale
from riskratio.exact.rays import Ray, ray
from riskratio.exact.scalars import ONE, Rows
from riskratio.geometry.circuits import circuit_coefficients, positive_circuits
from riskratio.lemmas.generators.choices import pick
from riskratio.lemmas.generators.rays import Rays
from riskratio.regression.dataset import Dataset

# Bounds are met with equality where the rows of a circuit are alike, and hopes fail in boundary layers,
# where flows or masses differ by orders of magnitude. Log-uniform weights seldom come near either.
Regime: TypeAlias = Literal["even", "by circuit", "small", "flow layers", "mass layers", "both layers"]
LAYERS: tuple[Regime, ...] = ("flow layers", "flow layers", "mass layers", "both layers")
REGIMES: tuple[Regime, ...] = ("even", "by circuit", "by circuit", "small", *LAYERS)

_SMALL = (1, 2, 3, 4)
_LAYERS = (1, 10, 100)


@lru_cache(maxsize=1 << 12)
def _circuits(rays: Rays) -> list[tuple[Rows, Ray]]:
    return [(rows, ray(circuit_coefficients([rays[i] for i in rows]))) for rows in positive_circuits(rays)]


def weigh(draw: st.DrawFn, rays: Rays, regimes: tuple[Regime, ...] = REGIMES) -> Dataset:
    regime = pick(draw, regimes)
    flows = {"small": _SMALL, "flow layers": _LAYERS, "both layers": _LAYERS}.get(regime, (1,))
    balance, masses = [0] * len(rays), [0] * len(rays)
    for rows, coefficients in _circuits(rays):
        flow = pick(draw, flows)
        mass = pick(draw, _SMALL) if regime == "by circuit" else 0
        for i, c in zip(rows, coefficients, strict=True):
            balance[i] += flow * c
            masses[i] += mass
    if regime != "by circuit":
        options = {"even": (1,), "mass layers": _LAYERS, "both layers": _LAYERS}.get(regime, _SMALL)
        masses = [pick(draw, options) for _ in rays]
    features = [scale(fmpq(b, s), as_vector(a)) for a, b, s in zip(rays, balance, masses, strict=True)]
    return Dataset(features, [ONE] * len(rays), None if len(set(masses)) == 1 else as_vector(masses))
