"""Jumps from one parametrization to another: other rays, another shift, or quite other masses."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from random import Random

from flint import fmpq

from riskratio.exact.linalg.matrices import as_vector, combine, rank, scale
from riskratio.exact.numbers.scalars import ONE, ZERO, Scalar, Vector, total
from riskratio.generators.parametrization import Parametrization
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


def far(params: Parametrization) -> Parametrization:
    """Most likely, no rank-deficient selection helps after this."""
    return replace(params, fit=as_vector(_FAR * x for x in _DIRECTION[: len(params.fit)]))


def centred(params: Parametrization) -> Parametrization:
    return replace(params, fit=(ZERO,) * len(params.fit))


def keeping(params: Parametrization, rows: Sequence[int]) -> Parametrization | None:
    """Keep only these rows, if their features still have the rank."""
    directions, masses, residuals = (
        tuple(column[i] for i in rows) for column in (params.directions, params.masses, params.residuals)
    )
    if rank(directions) < len(params.frame):  # type: ignore[arg-type]
        return None
    fresh = min(params.flows, default=ONE)
    return params.rebuilt(rows, fresh, directions=directions, masses=masses, residuals=residuals)  # type: ignore[arg-type]


def without(params: Parametrization, row: int) -> Parametrization | None:
    return keeping(params, [i for i in range(len(params.masses)) if i != row])


def merged(params: Parametrization) -> Parametrization | None:
    """One row on each ray, with the energy of them all, and no featureless row."""
    groups: dict[object, list[int]] = {}
    for i, ray in enumerate(params.rays):
        if any(params.directions[i]):
            groups.setdefault(ray if any(ray) else i, []).append(i)
    fewer = keeping(params, [rows[0] for rows in groups.values()])
    energies = params.energies
    return fewer and fewer.with_energies([total(energies[i] for i in rows) for rows in groups.values()])


def _factor(rng: Random, centre: float = 0) -> Scalar:
    return rounded(math.exp(rng.gauss(centre, 1.2)), 2)


def _typical(values: Sequence[Scalar]) -> Scalar:
    return sorted(values)[len(values) // 2] if values else ONE


def _combination(params: Parametrization, rng: Random) -> Vector:
    signs = rng.choice([signs for signs in _COMBINATIONS if len(signs) <= len(params.directions)])
    return combine(as_vector(signs), rng.sample(params.directions, len(signs)))


def _with_row(params: Parametrization, direction: Vector, residual: Scalar, rng: Random) -> Parametrization:
    """Add a row. Half of the new rows are typical, and half are light."""
    light = rng.random() < 0.5
    return params.rebuilt(
        [*range(len(params.masses)), None],
        _typical(params.flows) * (_factor(rng, -2) if light else ONE),
        directions=(*params.directions, direction),
        masses=(*params.masses, _typical(params.masses) * (_factor(rng, -1) if light else ONE)),
        residuals=(*params.residuals, residual),
    )


def _add_ray(params: Parametrization, rng: Random) -> Parametrization:
    residual = _typical([abs(r) for r in params.residuals if r])
    return _with_row(params, _combination(params, rng), residual, rng)


def _add_fitted(params: Parametrization, rng: Random) -> Parametrization:
    return _with_row(params, _combination(params, rng), ZERO, rng)


def _drop(params: Parametrization, rng: Random) -> Parametrization | None:
    return without(params, rng.randrange(len(params.masses)))


def _exchange(params: Parametrization, rng: Random) -> Parametrization | None:
    return _drop(_add_ray(params, rng), rng)


def _turn(params: Parametrization, rng: Random) -> Parametrization:
    """Glue a ray to another, or loosen it from one, by changing one coordinate."""
    directions = list(params.directions)
    i, j = rng.randrange(len(directions)), rng.randrange(len(params.frame))
    entry = rng.choice([x for x in (ZERO, ONE, -ONE) if x != directions[i][j]])
    directions[i] = (*directions[i][:j], entry, *directions[i][j + 1 :])
    return params.with_directions(directions)


def _fit_row(params: Parametrization, rng: Random) -> Parametrization:
    i = rng.randrange(len(params.masses))
    residuals = (*params.residuals[:i], ZERO, *params.residuals[i + 1 :])
    return params.rebuilt(range(len(residuals)), ONE, residuals=residuals)


def _level(params: Parametrization, _: Random) -> Parametrization:
    """Make the masses, the flows and the sizes of the residuals equal. Extremes are often symmetric."""
    ones = (ONE,) * len(params.masses)
    residuals = tuple(ONE if r else ZERO for r in params.residuals)
    return replace(params, masses=ones, residuals=residuals, flows=(ONE,) * len(params.flows))


def _reweigh(params: Parametrization, rng: Random) -> Parametrization:
    """The masses of one circuit, or of one row, change together."""
    rows = rng.choice([*supports(params.rays), {rng.randrange(len(params.masses))}])
    factor = _factor(rng)
    return replace(params, masses=tuple(p * factor if i in rows else p for i, p in enumerate(params.masses)))


def _fade(params: Parametrization, rng: Random) -> Parametrization | None:
    """Shrink the flow of one circuit.

    A supremum is often a limit, in which a circuit loses its flow, and the rows only on it their mass.
    """
    circuits = supports(params.rays)
    if len(circuits) < 2:
        return None
    faint = set(rng.sample(range(len(circuits)), rng.choice((1, 1, len(circuits) // 2))))
    kept = frozenset().union(*(circuit for k, circuit in enumerate(circuits) if k not in faint))
    lost = frozenset().union(*circuits) - kept
    mass_factor = _FAINT ** rng.randrange(3)
    return replace(
        params,
        flows=tuple(flow * _FAINT if k in faint else flow for k, flow in enumerate(params.flows)),
        masses=tuple(p * mass_factor if i in lost else p for i, p in enumerate(params.masses)),
    )


def _reshift(params: Parametrization, rng: Random) -> Parametrization:
    near = replace(params, fit=scale(_factor(rng), as_vector(rng.randint(-3, 3) for _ in params.fit)))
    return rng.choice((far(params), centred(params), near))


_MOVES: tuple[Callable[[Parametrization, Random], Parametrization | None], ...] = (
    *(_add_ray, _drop, _exchange, _turn) * 3,
    *(_level, _reweigh, _fade) * 2,
    _add_fitted,
    _fit_row,
    _reshift,
)


def jumped(params: Parametrization, rng: Random) -> Parametrization | None:
    """After a few random moves, or None if one of them led nowhere."""
    for _ in range(rng.choice((1, 1, 1, 2, 2, 3))):
        other = rng.choice(_MOVES)(params, rng)
        if other is None:
            return None
        params = other
    return params
