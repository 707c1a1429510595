"""Anchor costs against their thresholds, and plane energies."""

import math
from collections.abc import Iterator, Sequence
from functools import cmp_to_key

from flint import fmpq
from markupsafe import Markup

from certrules.records import Part
from certrules.values import compare
from riskratio.exact.numbers.scalars import INF
from riskratio.regression.gamma import gamma
from riskratio.report.drawing import (
    WIDTH,
    Figure,
    Scale,
    dot,
    line,
    statements,
    svg,
    text,
    to_float,
    vertical_grid,
)
from riskratio.report.markup import tag
from riskratio.report.values import Number, number_of

MAX_DOTS, MAX_BARS = 200, 12
_BAND = 84  # the height that each size of set takes


def anchor_threshold(d: int, size: int) -> fmpq | None:
    """The cost t at which (1 + t)(1 + Gamma) in the d - size dimensions left equals 1 + Gamma, at n = d + 1.

    >>> [anchor_threshold(4, size) for size in (1, 2, 3, 4)]
    [1/5, 1/3, 1, None]
    """
    return (1 + gamma(d, 1)) / (1 + gamma(d - size, 1)) - 1 if size < d else None


def anchor_figures(part: Part) -> Iterator[Figure]:
    costs = _costs_by_size(part)
    if not costs or part.data is None:
        return
    d = part.data.dim
    thresholds = {size: t for size in costs if (t := anchor_threshold(d, size))}
    least = [row[0].near for row in costs.values()]
    drawn, scale = _in_view(costs, [to_float(t) for t in (*thresholds.values(), *least) if t is not INF])
    marks, facts = vertical_grid(scale, 0, _BAND * len(costs)), []
    for i, (size, row) in enumerate(costs.items()):
        anchors = "1 anchor" if size == 1 else f"{size} anchors"
        facts.append(f"{anchors}: {len(row):,} sets, least cost {row[0].label}")
        marks.append(text(8, _BAND * i + 16, facts[-1], "strong halo"))
        marks += _band(scale, _BAND * i, row, drawn[size], thresholds.get(size))
        if size in thresholds:
            facts[-1] += f", threshold {thresholds[size]}"
    caption = _anchor_caption(d if thresholds else None, max(map(len, drawn.values())), 0 in least)
    yield Figure("anchors", "Anchor costs", caption, svg(_BAND * len(costs) + 22, "; ".join(facts), marks))


def _costs_by_size(part: Part) -> dict[int, list[Number]]:
    """The sizes in order, each with its costs from the least up."""
    entries = {s.size: s.entries for s in statements(part, "anchor-costs") if s.size and s.entries}
    values = {size: [entry.value for entry in entries[size]] for size in sorted(entries)}
    return {size: list(map(number_of, sorted(row, key=cmp_to_key(compare)))) for size, row in values.items()}


def _band(
    scale: Scale, top: float, costs: Sequence[Number], drawn: Sequence[Number], threshold: fmpq | None
) -> Iterator[Markup]:
    """The costs of the sets of one size."""
    if threshold is not None:
        x = scale(to_float(threshold))
        yield tag("rect", x=8, y=top + 26, width=x - 8, height=36, class_="zone")
        yield line(x, top + 26, x, top + 62, "limit")
        yield text(x, top + 76, str(threshold), "warm middle halo")
    for j, cost in enumerate(drawn[:: len(drawn) // MAX_DOTS + 1]):
        # The golden ratio spreads equal costs evenly over the band.
        y = top + 31 + 26 * ((0.5 + j * 0.618) % 1)
        yield dot(scale(to_float(cost.near)), y, cost.label, radius=3.5)
    infinite = sum(cost.near is INF for cost in costs)
    if dear := len(costs) - len(drawn) - infinite:
        yield text(WIDTH - 2, top + 41, f"{dear:,} far dearer", "tick end")
    if infinite:
        yield text(WIDTH - 2, top + 56, f"{infinite:,} infinite", "tick end")


def _in_view(costs: dict[int, list[Number]], near: list[float]) -> tuple[dict[int, list[Number]], Scale]:
    """The costs to draw and their scale, given the thresholds and least costs, which must be in view."""
    # The margin at the thresholds is what matters, so far dearer sets are counted and not drawn.
    reach = 10 * max(near, default=0) or math.inf
    drawn = {size: [c for c in row if to_float(c.near) < reach] for size, row in costs.items()}
    everything = [*near, *(to_float(cost.near) for row in drawn.values() for cost in row)]
    return drawn, Scale.around(everything, 8, WIDTH - 92, log=True)


def _anchor_caption(d: int | None, most_drawn: int, has_zero: bool) -> str:
    """The caption of the anchor costs. `d` is the dimension, if a threshold is drawn."""
    caption = "One dot for each set of rows that is fitted exactly, on a logarithmic scale."
    if d is not None:
        caption += f" Left of the line, an anchor is cheap enough to reach 1 + Γ at n = {d + 1}"
        caption += ", if the conjecture holds in the dimensions left." if d > 5 else "."
    if most_drawn >= MAX_DOTS:
        caption += " Long lists are thinned."
    if has_zero:
        caption += " A cost of 0 stands at the left edge."
    return caption


def energy_figures(part: Part) -> Iterator[Figure]:
    for statement in statements(part, "plane-energies"):
        energies = [(number_of(entry.value), entry.rows) for entry in statement.entries or ()]
        shown = sorted(energies, key=lambda pair: -to_float(pair[0].near))[:MAX_BARS]
        if not shown:
            continue
        scale = Scale(0, 1, 8, WIDTH - 12)
        marks, facts = vertical_grid(scale, 0, 40 * len(shown)), []
        for i, (energy, rows) in enumerate(shown):
            names = ", ".join(map(str, rows[:8])) + (", …" if len(rows) > 8 else "")
            facts.append(f"rows {names}: {energy.label}")
            width = scale(to_float(energy.near)) - 8
            marks.append(text(8, 40 * i + 14, facts[-1], "halo"))
            marks.append(tag("rect", x=8, y=40 * i + 20, width=width, height=12, rx=2, class_="bar"))
        marks.append(line(scale(0.5), 0, scale(0.5), 40 * len(shown), "limit"))
        caption = "The share of the least loss that lies in each circuit plane. The line marks one half."
        if len(shown) < len(energies):
            caption += f" These are the largest of {len(energies):,}."
        yield Figure(
            "energies", "Plane energies", caption, svg(40 * len(shown) + 22, "; ".join(facts), marks)
        )
