"""Jumps from one makeup to another: other rays, another shift, or quite other masses."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from random import Random

from flint import fmpq

from riskratio.exact.linear import as_vector, combine, rank, scale
from riskratio.exact.scalars import ONE, ZERO, Scalar, Vector, total
from riskratio.generators.makeups import Makeup
from riskratio.generators.realization import supports

# A shift this long, in a direction with no pattern, is far from every hyperplane of the features.
_FAR = 10**6
_DIRECTION = (1009, 2357, 3779, 5281, 6977, 8573, 10259, 12007, 13789)
_FAINT = fmpq(1, 30)
_COMBINATIONS = ((-1, -1), (-1, -1), (-1, -1), (1, 1), (1, -1), (-1,), (-1, -1, -1), (1, 1, 1), (1, -1, -1))


def rounded(x: float, digits: int = 6) -> fmpq:
    """The nearest decimal with this many significant digits."""
    mantissa, exponent = f"{x:.{digits - 1}e}".split("e")
    return fmpq(int(mantissa.replace(".", ""))) * fmpq(10) ** (int(exponent) - digits + 1)


def far(makeup: Makeup) -> Makeup:
    """Most likely, no rank-deficient selection helps after this."""
    return replace(makeup, fit=as_vector(_FAR * x for x in _DIRECTION[: len(makeup.fit)]))


def centred(makeup: Makeup) -> Makeup:
    return replace(makeup, fit=(ZERO,) * len(makeup.fit))


def keeping(makeup: Makeup, rows: Sequence[int]) -> Makeup | None:
    """Only these rows, if their features still have the rank."""
    directions, masses, residuals = (
        tuple(column[i] for i in rows) for column in (makeup.directions, makeup.masses, makeup.residuals)
    )
    if rank(directions) < len(makeup.frame):  # type: ignore[arg-type]
        return None
    fresh = min(makeup.flows, default=ONE)
    return makeup.rebuilt(rows, fresh, directions=directions, masses=masses, residuals=residuals)  # type: ignore[arg-type]


def without(makeup: Makeup, row: int) -> Makeup | None:
    return keeping(makeup, [i for i in range(len(makeup.masses)) if i != row])


def merged(makeup: Makeup) -> Makeup | None:
    """One row on each ray, with the energy of them all, and no featureless row."""
    groups: dict[object, list[int]] = {}
    for i, ray in enumerate(makeup.rays):
        if any(makeup.directions[i]):
            groups.setdefault(ray if any(ray) else i, []).append(i)
    fewer = keeping(makeup, [rows[0] for rows in groups.values()])
    energies = makeup.energies
    return fewer and fewer.with_energies([total(energies[i] for i in rows) for rows in groups.values()])


def _factor(rng: Random, centre: float = 0) -> Scalar:
    return rounded(math.exp(rng.gauss(centre, 1.2)), 2)


def _typical(values: Sequence[Scalar]) -> Scalar:
    return sorted(values)[len(values) // 2] if values else ONE


def _combination(makeup: Makeup, rng: Random) -> Vector:
    signs = rng.choice([signs for signs in _COMBINATIONS if len(signs) <= len(makeup.directions)])
    return combine(as_vector(signs), rng.sample(makeup.directions, len(signs)))


def _with_row(makeup: Makeup, direction: Vector, residual: Scalar, rng: Random) -> Makeup:
    """Half of the new rows are typical, and half are light."""
    light = rng.random() < 0.5
    return makeup.rebuilt(
        [*range(len(makeup.masses)), None],
        _typical(makeup.flows) * (_factor(rng, -2) if light else ONE),
        directions=(*makeup.directions, direction),
        masses=(*makeup.masses, _typical(makeup.masses) * (_factor(rng, -1) if light else ONE)),
        residuals=(*makeup.residuals, residual),
    )


def _add_ray(makeup: Makeup, rng: Random) -> Makeup:
    residual = _typical([abs(r) for r in makeup.residuals if r])
    return _with_row(makeup, _combination(makeup, rng), residual, rng)


def _add_fitted(makeup: Makeup, rng: Random) -> Makeup:
    return _with_row(makeup, _combination(makeup, rng), ZERO, rng)


def _drop(makeup: Makeup, rng: Random) -> Makeup | None:
    return without(makeup, rng.randrange(len(makeup.masses)))


def _exchange(makeup: Makeup, rng: Random) -> Makeup | None:
    return _drop(_add_ray(makeup, rng), rng)


def _turn(makeup: Makeup, rng: Random) -> Makeup:
    """Glue a ray to another, or loosen it from one, by changing one coordinate."""
    directions = list(makeup.directions)
    i, j = rng.randrange(len(directions)), rng.randrange(len(makeup.frame))
    entry = rng.choice([x for x in (ZERO, ONE, -ONE) if x != directions[i][j]])
    directions[i] = (*directions[i][:j], entry, *directions[i][j + 1 :])
    return makeup.with_directions(directions)


def _fit_row(makeup: Makeup, rng: Random) -> Makeup:
    i = rng.randrange(len(makeup.masses))
    residuals = (*makeup.residuals[:i], ZERO, *makeup.residuals[i + 1 :])
    return makeup.rebuilt(range(len(residuals)), ONE, residuals=residuals)


def _level(makeup: Makeup, _: Random) -> Makeup:
    """Extremes are often symmetric."""
    ones = (ONE,) * len(makeup.masses)
    residuals = tuple(ONE if r else ZERO for r in makeup.residuals)
    return replace(makeup, masses=ones, residuals=residuals, flows=(ONE,) * len(makeup.flows))


def _reweigh(makeup: Makeup, rng: Random) -> Makeup:
    """The masses of one circuit, or of one row, change together."""
    rows = rng.choice([*supports(makeup.rays), {rng.randrange(len(makeup.masses))}])
    factor = _factor(rng)
    return replace(makeup, masses=tuple(p * factor if i in rows else p for i, p in enumerate(makeup.masses)))


def _fade(makeup: Makeup, rng: Random) -> Makeup | None:
    """A supremum is often a limit, in which a circuit loses its flow, and the rows only on it their mass."""
    circuits = supports(makeup.rays)
    if len(circuits) < 2:
        return None
    faint = set(rng.sample(range(len(circuits)), rng.choice((1, 1, len(circuits) // 2))))
    kept = frozenset().union(*(circuit for k, circuit in enumerate(circuits) if k not in faint))
    lost = frozenset().union(*circuits) - kept
    mass_factor = _FAINT ** rng.randrange(3)
    return replace(
        makeup,
        flows=tuple(flow * _FAINT if k in faint else flow for k, flow in enumerate(makeup.flows)),
        masses=tuple(p * mass_factor if i in lost else p for i, p in enumerate(makeup.masses)),
    )


def _reshift(makeup: Makeup, rng: Random) -> Makeup:
    near = replace(makeup, fit=scale(_factor(rng), as_vector(rng.randint(-3, 3) for _ in makeup.fit)))
    return rng.choice((far(makeup), centred(makeup), near))


_MOVES: tuple[Callable[[Makeup, Random], Makeup | None], ...] = (
    *(_add_ray, _drop, _exchange, _turn) * 3,
    *(_level, _reweigh, _fade) * 2,
    _add_fitted,
    _fit_row,
    _reshift,
)


def moved(makeup: Makeup, rng: Random) -> Makeup | None:
    """After a few random moves, or None if one of them led nowhere."""
    for _ in range(rng.choice((1, 1, 1, 2, 2, 3))):
        other = rng.choice(_MOVES)(makeup, rng)
        if other is None:
            return None
        makeup = other
    return makeup
