"""The numbers of an example that a climb can move. A move by 0 changes nothing, and 1 is a large one."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from riskratio.exact.numbers.scalars import Rows, Scalar, as_float
from riskratio.fuzzing.examples import Choice, Example
from riskratio.generators.moves import rounded
from riskratio.generators.parametrization import Parametrization, spanning_forest
from riskratio.generators.realization import supports
from riskratio.generators.symmetry import Ties

# A `scale` moves a row's residual against its mass, which most quantities do not notice.
Group = Literal["masses", "residuals", "scales", "flows", "directions", "frame", "fit", "choices"]

# An integer with fewer values is likelier a case than a quantity.
_FEWEST_VALUES = 8


class Coordinate(NamedTuple):
    """One way in which the climb can move an example.

    `place` is that of a dataset or a choice in the example. The `entries` of the group move together.
    """

    group: Group
    place: int
    entries: tuple[tuple[int, int], ...] = ()


def coordinates_of(params: Parametrization, place: int, ties: Ties) -> dict[Group, list[Coordinate]]:
    """List the coordinates of one dataset, with one for each class of tied rows or circuits.

    Only proportions of masses and of flows matter, so the first class of each stays as it is.
    """

    def coordinates(group: Group, classes: Iterable[Rows]) -> list[Coordinate]:
        return [Coordinate(group, place, tuple((i, 0) for i in members)) for members in classes]

    unfitted = [rows for rows in ties.rows if params.residuals[rows[0]]]
    frame = [(i, j) for i, v in enumerate(params.frame) for j, x in enumerate(v) if x]
    return {
        "masses": coordinates("masses", ties.rows[1:]),
        "residuals": coordinates("residuals", unfitted),
        "scales": coordinates("scales", unfitted),
        "flows": coordinates("flows", ties.circuits[1:]),
        "directions": [Coordinate("directions", place, (entry,)) for entry in _free_entries(params)],
        "frame": [Coordinate("frame", place, (entry,)) for entry in frame],
        "fit": coordinates("fit", [(j,) for j, x in enumerate(params.fit) if x]),
    }


def _free_entries(params: Parametrization) -> Iterator[tuple[int, int]]:
    """The coordinates that bend the rays, and keep their positive circuits."""
    forest, circuits = spanning_forest(params.directions)[2], supports(params.rays)
    for i, v in enumerate(params.directions):
        for j in (j for j, x in enumerate(v) if x and (i, j) not in forest):
            if (
                supports(_displaced(params, [(Coordinate("directions", 0, ((i, j),)), 0.01)]).rays)
                == circuits
            ):
                yield i, j


def choice_coordinates(example: Example) -> list[Coordinate]:
    return [
        Coordinate("choices", place) for place, choice in enumerate(example.choices) if is_quantity(choice)
    ]


def is_quantity(choice: Choice) -> bool:
    if isinstance(choice.value, float):
        return abs(choice.value) < 1e100
    if type(choice.value) is not int or abs(choice.value) > 1e100:
        return False
    return None in (choice.least, choice.most) or choice.most - choice.least >= _FEWEST_VALUES


def displaced(
    example: Example, coordinates: Sequence[Coordinate], amounts: Sequence[float]
) -> Example | None:
    """Move each coordinate by its amount. None if the example would leave a domain."""
    shifts = list(zip(coordinates, amounts, strict=True))
    for coordinate, amount in shifts:
        if coordinate.group == "choices":
            example = example.with_choice(
                coordinate.place, stepped(example.choices[coordinate.place], amount)
            )
    for place, params in example.parametrizations():
        if own := [
            (coordinate, amount)
            for coordinate, amount in shifts
            if coordinate.group != "choices" and coordinate.place == place
        ]:
            changed = example.with_params(place, _displaced(params, own))
            if changed is None:
                return None
            example = changed
    return example


def stepped(choice: Choice, amount: float) -> Choice:
    """Move a number: a positive one by a factor, and any other by a step that suits its size and range."""
    if choice.least is not None and choice.least > 0:
        return choice.near(choice.value * math.exp(amount))
    bounded = None not in (choice.least, choice.most) and choice.most - choice.least < 1e100
    least_step = (choice.most - choice.least) / 8 if bounded else 1
    return choice.near(choice.value + amount * max(abs(choice.value) / 2, least_step))


def _displaced(params: Parametrization, shifts: Sequence[tuple[Coordinate, float]]) -> Parametrization:
    amounts = {
        (coordinate.group, *entry): amount
        for coordinate, amount in shifts
        for entry in coordinate.entries
        if amount
    }

    def times(group: Group, x: Scalar, row: int, column: int = 0, power: float = 1) -> Scalar:
        """Rounded, since exact arithmetic slows down as numbers grow."""
        amount = amounts.get((group, row, column))
        return x if amount is None else rounded(as_float(x) * math.exp(power * amount))

    def each(group: Group, values: Sequence[Scalar]) -> tuple[Scalar, ...]:
        return tuple(times(group, x, i) for i, x in enumerate(values))

    def entries(group: Group, rows: Sequence[Sequence[Scalar]]) -> tuple[tuple[Scalar, ...], ...]:
        return tuple(tuple(times(group, x, i, j) for j, x in enumerate(v)) for i, v in enumerate(rows))

    masses = list(each("masses", params.masses))
    residuals = [times("residuals", r, i, power=1 / 2) for i, r in enumerate(params.residuals)]
    for i, r in enumerate(residuals):
        if ("scales", i, 0) in amounts:
            # Exactly, or a quantity that ignores the scale of the rows would seem to notice it.
            factor = rounded(math.exp(amounts["scales", i, 0] / 2), 4)
            masses[i], residuals[i] = masses[i] / factor**2, r * factor
    other = replace(
        params,
        masses=tuple(masses),
        residuals=tuple(residuals),
        flows=each("flows", params.flows),
        frame=entries("frame", params.frame),
        fit=each("fit", params.fit),
    )
    directions = entries("directions", params.directions)
    return other if directions == params.directions else other.with_directions(directions)
