"""Which rows and circuits of a parametrization are alike. Few numbers fix a symmetric extreme."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import geometric_mean
from typing import NamedTuple

from riskratio.exact.numbers.scalars import Rows, Scalar, Vector, as_float
from riskratio.generators.moves import rounded
from riskratio.generators.parametrization import Parametrization
from riskratio.generators.realization import supports

_REFINEMENTS = 3
# Energies within this factor of each other count as alike.
_ALIKE = 1.5


class Ties(NamedTuple):
    """The classes of the rows, and those of the circuits."""

    rows: tuple[Rows, ...]
    circuits: tuple[Rows, ...]


def untied(params: Parametrization) -> Ties:
    return Ties(_classes(range(len(params.masses))), _classes(range(len(params.flows))))


def ties_of(params: Parametrization) -> list[Ties]:
    """Ways to tie rows: by the circuits alone, with the heaviest circuit or row apart, and by energy."""
    energies = [as_float(s) for s in params.energies]
    rows, circuits = range(len(energies)), supports(params.rays)
    heaviest = max(circuits, key=lambda circuit: sum(energies[i] for i in circuit), default=frozenset())
    levels = sorted(energies)
    gaps = [high for low, high in pairwise(levels) if high > _ALIKE * low]
    markings: list[Sequence[Hashable]] = [
        [0 for _ in rows],
        [i in heaviest for i in rows],
        [i == energies.index(levels[-1]) for i in rows],
        [sum(s >= gap for gap in gaps) for s in energies],
    ]
    return list(dict.fromkeys(_refined(params, marks) for marks in markings))


def _refined(params: Parametrization, marks: Sequence[Hashable]) -> Ties:
    """Colour refinement: two rows stay alike while the circuits through them are, and conversely."""
    circuits = supports(params.rays)
    rows = _colours([(mark, bool(r)) for mark, r in zip(marks, params.residuals, strict=True)])
    for _ in range(_REFINEMENTS):
        colours = _colours([tuple(sorted(rows[i] for i in circuit)) for circuit in circuits])
        through = [
            sorted(c for c, each in zip(colours, circuits, strict=True) if i in each)
            for i in range(len(rows))
        ]
        rows = _colours([(own, *others) for own, others in zip(rows, through, strict=True)])
    return Ties(_classes(rows), _classes(colours))


def _colours(keys: Sequence[Hashable]) -> list[int]:
    return [keys.index(key) for key in keys]


def _classes(colours: Sequence[int]) -> tuple[Rows, ...]:
    return tuple(tuple(i for i, c in enumerate(colours) if c == colour) for colour in dict.fromkeys(colours))


def symmetrized(params: Parametrization, ties: Ties) -> Parametrization:
    return replace(
        params,
        masses=_evened(params.masses, ties.rows),
        residuals=_evened(params.residuals, ties.rows),
        flows=_evened(params.flows, ties.circuits),
    )


def _evened(values: Vector, classes: Sequence[Rows]) -> Vector:
    """Each class takes its geometric mean."""
    evened: list[Scalar] = list(values)
    for members in classes:
        if len({abs(values[i]) for i in members}) > 1:
            mean = rounded(geometric_mean(abs(as_float(values[i])) for i in members))
            for i in members:
                evened[i] = mean
    return tuple(evened)
