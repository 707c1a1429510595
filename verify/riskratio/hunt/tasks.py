"""One seeded task: draw configurations, and race them."""

import random

from riskratio.errors import InputError
from riskratio.generators.realization import Rays
from riskratio.geometry.circuits import positive_circuits
from riskratio.hunt.configurations import core, draw_rays
from riskratio.hunt.evolution import Ascent
from riskratio.hunt.landscape import Landscape
from riskratio.hunt.matroid import kind_of
from riskratio.hunt.records import KINDS, METHOD, Kind, Outcome, Peak, Settings

# Each round of a race: how many ascents take part, and their effort. Blocks are few and close to each other,
# so an early cut would drop the best of them.
_ROUNDS: dict[Kind, tuple[tuple[int, float], ...]] = {
    "block": ((5, 3), (2, 4), (1, 8)),
    "coupled": ((32, 0.5), (8, 1.5), (2, 4), (1, 12)),
}
# Some cells have few coupled configurations, or none.
_MOST_DRAWS = 100
_MOST_DRAWS_IF_SKIPPING = 300
_STARTS_ON_GIVEN_RAYS = 5


def run_task(settings: Settings, task: int) -> Outcome:
    """A pure function of its arguments, so it does not matter where or when it runs."""
    if settings.method != METHOD:
        raise InputError(f"this worker has search method {METHOD}, but the run uses {settings.method}")
    rng = random.Random(f"{settings.seed} {task}")
    entrants, skipped = _entrants(settings, rng)
    peaks = {
        kind: _race(kind, [Ascent(landscape, rng.getrandbits(64)) for landscape in landscapes])
        for kind, landscapes in entrants.items()
    }
    configurations = {landscape.rays for landscapes in entrants.values() for landscape in landscapes}
    return Outcome(task, len(configurations), peaks, skipped)


def _entrants(settings: Settings, rng: random.Random) -> tuple[dict[Kind, list[Landscape]], int]:
    """The configurations to race, and the number of those that were skipped."""
    if settings.rays is not None:
        landscape = Landscape(settings.rays, settings.budget)
        return {landscape.kind: [landscape] * _STARTS_ON_GIVEN_RAYS}, 0
    drawn: dict[Kind, dict[object, Landscape]] = {kind: {} for kind in KINDS}
    skipped = set()
    for _ in range(_MOST_DRAWS_IF_SKIPPING if settings.skip else _MOST_DRAWS):
        rays = draw_rays(settings.dim, settings.budget, rng)
        kind = kind_of(rays)
        shape: object = rays
        if kind == "block":
            # By the paper's theorem, the worst case depends on the sizes of the blocks alone.
            rays = core(rays)
            shape = _circuit_ranks(rays)
        elif settings.skip and _circuit_ranks(rays)[-1] in settings.skip:
            skipped.add(rays)
            continue
        if shape not in drawn[kind] and len(drawn[kind]) < _ROUNDS[kind][0][0]:
            drawn[kind][shape] = Landscape(rays, settings.budget)
        if drawn["block"] and len(drawn["coupled"]) == _ROUNDS["coupled"][0][0]:
            break
    return {kind: list(found.values()) for kind, found in drawn.items() if found}, len(skipped)


def _circuit_ranks(rays: Rays) -> tuple[int, ...]:
    return tuple(sorted(len(circuit) - 1 for circuit in positive_circuits(rays)))


def _race(kind: Kind, ascents: list[Ascent]) -> Peak:
    for places, effort in _ROUNDS[kind]:
        ascents = sorted(ascents, key=lambda ascent: -ascent.ratio)[:places]
        for ascent in ascents:
            ascent.climb(effort)
    (winner,) = ascents
    return winner.peak
