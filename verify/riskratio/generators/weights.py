"""Drawing the masses and the flows that make rays a dataset."""

from typing import Literal, NamedTuple

from hypothesis import strategies as st

from riskratio.generators.choices import pick
from riskratio.generators.realization import Rays, dependences, realized
from riskratio.regression.dataset import ExactDataset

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


def weigh(draw: st.DrawFn, rays: Rays, regimes: tuple[Regime, ...] = REGIMES) -> ExactDataset:
    regime = pick(draw, regimes)
    circuits = dependences(rays)
    through = [[k for k, weights in enumerate(circuits) if weights[i]] for i in range(len(rays))]
    flows = [pick(draw, regime.flows) for _ in circuits]
    sources = {
        "ray": [[i] for i in range(len(rays))],
        "circuit": through,
        "degree": [[len(own)] for own in through],
    }[regime.by]
    drawn = {key: pick(draw, regime.masses) for key in sorted(set().union(*sources))}
    masses = [sum(drawn[key] for key in keys) for keys in sources]
    return realized(rays, masses, flows)
