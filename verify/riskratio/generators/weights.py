"""From rays to a dataset that has them as its gradients.

A flow on each positive circuit gives a sum lambda that balances the rays a_i. With masses s_i, the rows
x_i = a_i lambda_i / s_i, y_i = 1 then have w* = 0, and every dataset with these rays and no fitted or
featureless row is one of them, up to a shift and the scale of its rows.
"""

from functools import lru_cache
from typing import Literal, NamedTuple

from flint import fmpq
from hypothesis import strategies as st

from riskratio.exact.linear import as_vector, scale
from riskratio.exact.rays import Ray, ray
from riskratio.exact.scalars import ONE, Rows
from riskratio.generators.choices import pick
from riskratio.generators.rays import Rays
from riskratio.geometry.circuits import circuit_coefficients, positive_circuits
from riskratio.regression.dataset import Dataset

_EVEN = (1,)
_SMALL = (1, 2, 3, 4)
_LAYERS = (1, 10, 100)


class Regime(NamedTuple):
    """The values of flows and masses. A mass is drawn for each ray, or for each circuit and added to its
    rays, or once for all the rays of the same degree: the number of circuits through them."""

    flows: tuple[int, ...]
    masses: tuple[int, ...]
    by: Literal["ray", "circuit", "degree"] = "ray"


# Bounds are met with equality where the rows of a circuit are alike, and hopes fail in boundary layers,
# where flows or masses differ by orders of magnitude. Log-uniform weights seldom come near either.
LAYERS = (
    Regime(_LAYERS, _SMALL),
    Regime(_EVEN, _LAYERS),
    Regime(_LAYERS, _LAYERS),
    Regime(_SMALL, _LAYERS, "degree"),
)
REGIMES = (
    Regime(_EVEN, _EVEN),
    Regime(_EVEN, _SMALL, "circuit"),
    Regime(_SMALL, _SMALL, "circuit"),
    Regime(_SMALL, _SMALL),
    *LAYERS,
)


@lru_cache(maxsize=1 << 12)
def _circuits(rays: Rays) -> list[tuple[Rows, Ray]]:
    return [(rows, ray(circuit_coefficients([rays[i] for i in rows]))) for rows in positive_circuits(rays)]


def weigh(draw: st.DrawFn, rays: Rays, regimes: tuple[Regime, ...] = REGIMES) -> Dataset:
    regime = pick(draw, regimes)
    circuits = _circuits(rays)
    through = [[k for k, (rows, _) in enumerate(circuits) if i in rows] for i in range(len(rays))]
    balance = [0] * len(rays)
    for rows, coefficients in circuits:
        flow = pick(draw, regime.flows)
        for i, c in zip(rows, coefficients, strict=True):
            balance[i] += flow * c
    sources = {
        "ray": [[i] for i in range(len(rays))],
        "circuit": through,
        "degree": [[len(own)] for own in through],
    }[regime.by]
    drawn = {key: pick(draw, regime.masses) for key in sorted(set().union(*sources))}
    masses = [sum(drawn[key] for key in keys) for keys in sources]
    features = [scale(fmpq(b, s), as_vector(a)) for a, b, s in zip(rays, balance, masses, strict=True)]
    return Dataset(features, [ONE] * len(rays), None if len(set(masses)) == 1 else as_vector(masses))
