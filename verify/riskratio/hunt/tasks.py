"""One seeded task: draw configurations, and race them."""

import random

from riskratio.errors import InputError
from riskratio.hunt.evolution import Ascent
from riskratio.hunt.landscape import Landscape
from riskratio.hunt.matroid import kind_of, matroid_of
from riskratio.hunt.rays import draw_rays
from riskratio.hunt.records import KINDS, METHOD, Kind, Outcome, Peak, Settings

# Each round: the effort of an ascent, and how many of each kind take part. The blocks get less,
# since their worst case is a theorem and they only calibrate the method.
_ROUNDS: tuple[tuple[float, dict[Kind, int]], ...] = (
    (0.75, {"block": 6, "coupled": 18}),
    (2, {"block": 2, "coupled": 6}),
    (4, {"block": 1, "coupled": 2}),
    (15, {"block": 1, "coupled": 1}),
)
# Some cells have few coupled configurations, or none.
_MOST_DRAWS = 60
_STARTS_ON_GIVEN_RAYS = 6


def run_task(settings: Settings, task: int) -> Outcome:
    """A pure function of its arguments, so it does not matter where or when it runs."""
    if settings.method != METHOD:
        raise InputError(f"this worker has search method {METHOD}, but the run uses {settings.method}")
    rng = random.Random(f"{settings.seed} {task}")
    entrants = _entrants(settings, rng)
    peaks = {}
    for kind, landscapes in entrants.items():
        if landscapes:
            peaks[kind] = _race(kind, [Ascent(landscape, rng.getrandbits(64)) for landscape in landscapes])
    configurations = {landscape.rays for landscapes in entrants.values() for landscape in landscapes}
    return Outcome(task, len(configurations), peaks)


def _entrants(settings: Settings, rng: random.Random) -> dict[Kind, list[Landscape]]:
    entrants: dict[Kind, list[Landscape]] = {kind: [] for kind in KINDS}
    if settings.rays is not None:
        landscape = Landscape(settings.rays, settings.budget)
        entrants[landscape.kind] = [landscape] * _STARTS_ON_GIVEN_RAYS
        return entrants
    places = _ROUNDS[0][1]
    seen = set()
    for _ in range(_MOST_DRAWS):
        rays = draw_rays(settings.dim, settings.budget, rng)
        if rays not in seen:
            seen.add(rays)
            kind = kind_of(matroid_of(rays))
            if len(entrants[kind]) < places[kind]:
                entrants[kind].append(Landscape(rays, settings.budget))
        if all(len(entrants[kind]) == places[kind] for kind in KINDS):
            break
    return entrants


def _race(kind: Kind, ascents: list[Ascent]) -> Peak:
    for effort, places in _ROUNDS:
        ascents = sorted(ascents, key=lambda ascent: -ascent.ratio)[: places[kind]]
        for ascent in ascents:
            ascent.climb(effort)
    (winner,) = ascents
    return winner.peak
