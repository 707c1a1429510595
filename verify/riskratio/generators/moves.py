"""Jumps from one sketch to another: other rays, another shift, or quite other masses."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from random import Random

from flint import fmpq

from riskratio.exact.linear import as_vector, combine, rank, scale
from riskratio.exact.scalars import ONE, ZERO, Scalar, Vector, total
from riskratio.generators.realization import supports
from riskratio.generators.sketches import Sketch

# A shift this long, in a direction with no pattern, is far from every hyperplane of the features.
_FAR = 10**6
_DIRECTION = (1009, 2357, 3779, 5281, 6977, 8573, 10259, 12007, 13789)
_FAINT = fmpq(1, 30)
_COMBINATIONS = ((-1, -1), (-1, -1), (-1, -1), (1, 1), (1, -1), (-1,), (-1, -1, -1), (1, 1, 1), (1, -1, -1))


def rounded(x: float, digits: int = 6) -> fmpq:
    """The nearest decimal with this many significant digits."""
    mantissa, exponent = f"{x:.{digits - 1}e}".split("e")
    return fmpq(int(mantissa.replace(".", ""))) * fmpq(10) ** (int(exponent) - digits + 1)


def far(sketch: Sketch) -> Sketch:
    """Most likely, no rank-deficient selection helps after this."""
    return replace(sketch, fit=as_vector(_FAR * x for x in _DIRECTION[: len(sketch.fit)]))


def centred(sketch: Sketch) -> Sketch:
    return replace(sketch, fit=(ZERO,) * len(sketch.fit))


def keeping(sketch: Sketch, rows: Sequence[int]) -> Sketch | None:
    """Only these rows, if their features still have the rank."""
    directions, masses, residuals = (
        tuple(column[i] for i in rows) for column in (sketch.directions, sketch.masses, sketch.residuals)
    )
    if rank(directions) < len(sketch.frame):  # type: ignore[arg-type]
        return None
    fresh = min(sketch.flows, default=ONE)
    return sketch.rebuilt(rows, fresh, directions=directions, masses=masses, residuals=residuals)  # type: ignore[arg-type]


def without(sketch: Sketch, row: int) -> Sketch | None:
    return keeping(sketch, [i for i in range(len(sketch.masses)) if i != row])


def merged(sketch: Sketch) -> Sketch | None:
    """One row on each ray, with the energy of them all, and no featureless row."""
    groups: dict[object, list[int]] = {}
    for i, ray in enumerate(sketch.rays):
        if any(sketch.directions[i]):
            groups.setdefault(ray if any(ray) else i, []).append(i)
    fewer = keeping(sketch, [rows[0] for rows in groups.values()])
    energies = sketch.energies
    return fewer and fewer.with_energies([total(energies[i] for i in rows) for rows in groups.values()])


def _factor(rng: Random, centre: float = 0) -> Scalar:
    return rounded(math.exp(rng.gauss(centre, 1.2)), 2)


def _typical(values: Sequence[Scalar]) -> Scalar:
    return sorted(values)[len(values) // 2] if values else ONE


def _combination(sketch: Sketch, rng: Random) -> Vector:
    signs = rng.choice([signs for signs in _COMBINATIONS if len(signs) <= len(sketch.directions)])
    return combine(as_vector(signs), rng.sample(sketch.directions, len(signs)))


def _with_row(sketch: Sketch, direction: Vector, residual: Scalar, rng: Random) -> Sketch:
    """Half of the new rows are typical, and half are light."""
    light = rng.random() < 0.5
    return sketch.rebuilt(
        [*range(len(sketch.masses)), None],
        _typical(sketch.flows) * (_factor(rng, -2) if light else ONE),
        directions=(*sketch.directions, direction),
        masses=(*sketch.masses, _typical(sketch.masses) * (_factor(rng, -1) if light else ONE)),
        residuals=(*sketch.residuals, residual),
    )


def _add_ray(sketch: Sketch, rng: Random) -> Sketch:
    residual = _typical([abs(r) for r in sketch.residuals if r])
    return _with_row(sketch, _combination(sketch, rng), residual, rng)


def _add_fitted(sketch: Sketch, rng: Random) -> Sketch:
    return _with_row(sketch, _combination(sketch, rng), ZERO, rng)


def _drop(sketch: Sketch, rng: Random) -> Sketch | None:
    return without(sketch, rng.randrange(len(sketch.masses)))


def _exchange(sketch: Sketch, rng: Random) -> Sketch | None:
    return _drop(_add_ray(sketch, rng), rng)


def _turn(sketch: Sketch, rng: Random) -> Sketch:
    """Glue a ray to another, or loosen it from one, by changing one coordinate."""
    directions = list(sketch.directions)
    i, j = rng.randrange(len(directions)), rng.randrange(len(sketch.frame))
    entry = rng.choice([x for x in (ZERO, ONE, -ONE) if x != directions[i][j]])
    directions[i] = (*directions[i][:j], entry, *directions[i][j + 1 :])
    return sketch.with_directions(directions)


def _fit_row(sketch: Sketch, rng: Random) -> Sketch:
    i = rng.randrange(len(sketch.masses))
    residuals = (*sketch.residuals[:i], ZERO, *sketch.residuals[i + 1 :])
    return sketch.rebuilt(range(len(residuals)), ONE, residuals=residuals)


def _level(sketch: Sketch, _: Random) -> Sketch:
    """Extremes are often symmetric."""
    ones = (ONE,) * len(sketch.masses)
    residuals = tuple(ONE if r else ZERO for r in sketch.residuals)
    return replace(sketch, masses=ones, residuals=residuals, flows=(ONE,) * len(sketch.flows))


def _reweigh(sketch: Sketch, rng: Random) -> Sketch:
    """The masses of one circuit, or of one row, change together."""
    rows = rng.choice([*supports(sketch.rays), {rng.randrange(len(sketch.masses))}])
    factor = _factor(rng)
    return replace(sketch, masses=tuple(p * factor if i in rows else p for i, p in enumerate(sketch.masses)))


def _fade(sketch: Sketch, rng: Random) -> Sketch | None:
    """A supremum is often a limit, in which a circuit loses its flow, and the rows only on it their mass."""
    circuits = supports(sketch.rays)
    if len(circuits) < 2:
        return None
    faint = set(rng.sample(range(len(circuits)), rng.choice((1, 1, len(circuits) // 2))))
    kept = frozenset().union(*(circuit for k, circuit in enumerate(circuits) if k not in faint))
    lost = frozenset().union(*circuits) - kept
    mass_factor = _FAINT ** rng.randrange(3)
    return replace(
        sketch,
        flows=tuple(flow * _FAINT if k in faint else flow for k, flow in enumerate(sketch.flows)),
        masses=tuple(p * mass_factor if i in lost else p for i, p in enumerate(sketch.masses)),
    )


def _reshift(sketch: Sketch, rng: Random) -> Sketch:
    near = replace(sketch, fit=scale(_factor(rng), as_vector(rng.randint(-3, 3) for _ in sketch.fit)))
    return rng.choice((far(sketch), centred(sketch), near))


_MOVES: tuple[Callable[[Sketch, Random], Sketch | None], ...] = (
    *(_add_ray, _drop, _exchange, _turn) * 3,
    *(_level, _reweigh, _fade) * 2,
    _add_fitted,
    _fit_row,
    _reshift,
)


def moved(sketch: Sketch, rng: Random) -> Sketch | None:
    """After a few random moves, or None if one of them led nowhere."""
    for _ in range(rng.choice((1, 1, 1, 2, 2, 3))):
        other = rng.choice(_MOVES)(sketch, rng)
        if other is None:
            return None
        sketch = other
    return sketch
