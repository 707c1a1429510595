"""Make a counterexample that Hypothesis did not draw simpler: fewer rows, and then shorter numbers."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from flint import fmpq

from riskratio.exact.linalg.matrices import as_vector, identity, scale
from riskratio.exact.numbers.scalars import ONE, ZERO, Vector, as_float
from riskratio.fuzzing.examples import Choice, Example
from riskratio.fuzzing.tallies import size_of
from riskratio.fuzzing.trials import Judge, Reading
from riskratio.generators.moves import centred, merged, rounded, without
from riskratio.generators.parametrization import Parametrization

# The largest integer of a rounding.
_HEIGHTS = (1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 20, 30, 50, 100, 300, 1000, 10**4)


def shrunk(found: Reading, judge: Judge, stop: Callable[[], bool]) -> Reading:
    """Each pass tries its simplest change first, and keeps the first on which the statement still fails."""
    while True:
        before = found
        for each_pass in _PASSES:
            for place in range(len(found.example.members)):
                found = _repeat(found, judge, stop, lambda example: _changes(example, place, each_pass))  # noqa: B023
        found = _repeat(found, judge, stop, _simpler_choices)
        if found is before:
            return found


def _repeat(
    found: Reading, judge: Judge, stop: Callable[[], bool], changes: Callable[[Example], Iterator[Example]]
) -> Reading:
    for example in changes(found.example):
        if stop():
            break
        if _size(example) < _size(found.example):
            reading = judge(example)
            if reading and reading.failure and _size(reading.example) < _size(found.example):
                return _repeat(reading, judge, stop, changes)
    return found


def _size(example: Example) -> tuple[object, ...]:
    numbers = [abs(choice.value) for choice in example.choices if isinstance(choice.value, int)]
    return [size_of(member.data) for member in example.members], len(example.choices), numbers


def _changes(
    example: Example, place: int, each_pass: Callable[[Parametrization], Iterator[Parametrization | None]]
) -> Iterator[Example]:
    params = dict(example.parametrizations()).get(place)
    for other in each_pass(params) if params else ():
        if changed := example.with_params(place, other):
            yield changed


def _simpler_choices(example: Example) -> Iterator[Example]:
    for place, choice in enumerate(example.choices):
        if isinstance(choice.value, bool):
            yield example.with_choice(place, Choice(False, None, None))
        elif isinstance(choice.value, int):
            step = choice.value - choice.near(0).value
            while step:
                yield example.with_choice(place, choice.near(choice.value - step))
                step = step // 2 if step > 0 else -(-step // 2)


def _fewer_rows(params: Parametrization) -> Iterator[Parametrization | None]:
    yield merged(params)
    yield from (without(params, row) for row in range(len(params.masses)))


def _undisguised(params: Parametrization) -> Iterator[Parametrization]:
    dim = len(params.fit)
    residuals = tuple(ONE if r else ZERO for r in params.residuals)
    yield replace(params, masses=params.energies, residuals=residuals)
    yield replace(params, frame=identity(dim)[: len(params.frame)])
    yield centred(params)
    for digits in range(7):
        for base in 2, 3:
            yield replace(params, fit=as_vector(10**digits * base**j for j in range(dim)))


def _roundings(values: Vector) -> Iterator[Vector]:
    """Small integers in nearly the same proportions, and then few digits for each."""
    top = max(map(abs, values), default=ZERO)
    for height in _HEIGHTS if top else ():
        scaled = scale(height / top, values)
        yield tuple(fmpq(round(as_float(x)) or (x > 0) - (x < 0)) for x in scaled)
    for digits in (1, 2, 3) if top else ():
        yield tuple(rounded(as_float(x), digits) for x in values)


def _round_masses(params: Parametrization) -> Iterator[Parametrization]:
    yield from (replace(params, masses=masses) for masses in _roundings(params.masses))
    yield from (replace(params, residuals=residuals) for residuals in _roundings(params.residuals))


def _round_flows(params: Parametrization) -> Iterator[Parametrization]:
    return (replace(params, flows=flows) for flows in _roundings(params.flows))


def _round_directions(params: Parametrization) -> Iterator[Parametrization]:
    for i, direction in enumerate(params.directions):
        for other in list(_roundings(direction))[:2] + list(_roundings(direction))[-3:]:
            yield params.with_directions((*params.directions[:i], other, *params.directions[i + 1 :]))


_PASSES = (_fewer_rows, _undisguised, _round_directions, _round_flows, _round_masses)
