"""The numbers of an example that a climb can turn. A dial at 0 changes nothing, and 1 is a large step."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from riskratio.exact.scalars import Rows, Scalar, as_float
from riskratio.fuzzing.examples import Choice, Example
from riskratio.generators.makeups import Makeup, spanning_forest
from riskratio.generators.moves import rounded
from riskratio.generators.realization import supports
from riskratio.generators.symmetry import Ties

# A `scale` moves a row's residual against its mass, which most quantities do not notice.
Group = Literal["masses", "residuals", "scales", "flows", "directions", "frame", "fit", "choices"]

# An integer with fewer values is likelier a case than a quantity.
_FEWEST_VALUES = 8


class Dial(NamedTuple):
    """`place` is that of a dataset or a choice in the example. The `entries` of the group turn together."""

    group: Group
    place: int
    entries: tuple[tuple[int, int], ...] = ()


def dials_of(makeup: Makeup, place: int, ties: Ties) -> dict[Group, list[Dial]]:
    """Only proportions of masses and of flows matter, so the first class of each stays as it is."""

    def dials(group: Group, classes: Iterable[Rows]) -> list[Dial]:
        return [Dial(group, place, tuple((i, 0) for i in members)) for members in classes]

    unfitted = [rows for rows in ties.rows if makeup.residuals[rows[0]]]
    frame = [(i, j) for i, v in enumerate(makeup.frame) for j, x in enumerate(v) if x]
    return {
        "masses": dials("masses", ties.rows[1:]),
        "residuals": dials("residuals", unfitted),
        "scales": dials("scales", unfitted),
        "flows": dials("flows", ties.circuits[1:]),
        "directions": [Dial("directions", place, (entry,)) for entry in _free_entries(makeup)],
        "frame": [Dial("frame", place, (entry,)) for entry in frame],
        "fit": dials("fit", [(j,) for j, x in enumerate(makeup.fit) if x]),
    }


def _free_entries(makeup: Makeup) -> Iterator[tuple[int, int]]:
    """The coordinates that bend the rays, and keep their positive circuits."""
    forest, circuits = spanning_forest(makeup.directions)[2], supports(makeup.rays)
    for i, v in enumerate(makeup.directions):
        for j in (j for j, x in enumerate(v) if x and (i, j) not in forest):
            if supports(_turned(makeup, [(Dial("directions", 0, ((i, j),)), 0.01)]).rays) == circuits:
                yield i, j


def choice_dials(example: Example) -> list[Dial]:
    return [Dial("choices", place) for place, choice in enumerate(example.choices) if is_quantity(choice)]


def is_quantity(choice: Choice) -> bool:
    if isinstance(choice.value, float):
        return abs(choice.value) < 1e100
    if type(choice.value) is not int or abs(choice.value) > 1e100:
        return False
    return None in (choice.least, choice.most) or choice.most - choice.least >= _FEWEST_VALUES


def turned(example: Example, dials: Sequence[Dial], amounts: Sequence[float]) -> Example | None:
    """None if the example would leave a domain."""
    turns = list(zip(dials, amounts, strict=True))
    for dial, amount in turns:
        if dial.group == "choices":
            example = example.with_choice(dial.place, stepped(example.choices[dial.place], amount))
    for place, makeup in example.makeups():
        if own := [
            (dial, amount) for dial, amount in turns if dial.group != "choices" and dial.place == place
        ]:
            changed = example.with_makeup(place, _turned(makeup, own))
            if changed is None:
                return None
            example = changed
    return example


def stepped(choice: Choice, amount: float) -> Choice:
    """A positive number moves by factors, and any other by steps that suit its size and its range."""
    if choice.least is not None and choice.least > 0:
        return choice.near(choice.value * math.exp(amount))
    bounded = None not in (choice.least, choice.most) and choice.most - choice.least < 1e100
    least_step = (choice.most - choice.least) / 8 if bounded else 1
    return choice.near(choice.value + amount * max(abs(choice.value) / 2, least_step))


def _turned(makeup: Makeup, turns: Sequence[tuple[Dial, float]]) -> Makeup:
    amounts = {(dial.group, *entry): amount for dial, amount in turns for entry in dial.entries if amount}

    def times(group: Group, x: Scalar, row: int, column: int = 0, power: float = 1) -> Scalar:
        """Rounded, since exact arithmetic slows down as numbers grow."""
        amount = amounts.get((group, row, column))
        return x if amount is None else rounded(as_float(x) * math.exp(power * amount))

    def each(group: Group, values: Sequence[Scalar]) -> tuple[Scalar, ...]:
        return tuple(times(group, x, i) for i, x in enumerate(values))

    def entries(group: Group, rows: Sequence[Sequence[Scalar]]) -> tuple[tuple[Scalar, ...], ...]:
        return tuple(tuple(times(group, x, i, j) for j, x in enumerate(v)) for i, v in enumerate(rows))

    masses = list(each("masses", makeup.masses))
    residuals = [times("residuals", r, i, power=1 / 2) for i, r in enumerate(makeup.residuals)]
    for i, r in enumerate(residuals):
        if ("scales", i, 0) in amounts:
            # Exactly, or a quantity that ignores the scale of the rows would seem to notice it.
            factor = rounded(math.exp(amounts["scales", i, 0] / 2), 4)
            masses[i], residuals[i] = masses[i] / factor**2, r * factor
    other = replace(
        makeup,
        masses=tuple(masses),
        residuals=tuple(residuals),
        flows=each("flows", makeup.flows),
        frame=entries("frame", makeup.frame),
        fit=each("fit", makeup.fit),
    )
    directions = entries("directions", makeup.directions)
    return other if directions == makeup.directions else other.with_directions(directions)
