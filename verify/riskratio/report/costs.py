"""Anchor costs against their thresholds, and plane energies."""

import math
from collections.abc import Iterator

from flint import fmpq

from riskratio.exact.scalars import INF
from riskratio.regression.gamma import gamma
from riskratio.report.drawing import (
    WIDTH,
    Figure,
    Item,
    Scale,
    dimension,
    dot,
    label,
    line,
    number_of,
    statements,
    svg,
    text,
    to_float,
    vertical_grid,
)
from riskratio.report.markup import tag

MAX_DOTS, MAX_BARS = 200, 12


def anchor_threshold(d: int, size: int) -> fmpq | None:
    """The cost t at which (1 + t)(1 + Gamma) in the d - size dimensions left equals 1 + Gamma, at n = d + 1.

    >>> [anchor_threshold(4, size) for size in (1, 2, 3, 4)]
    [1/5, 1/3, 1, None]
    """
    return (1 + gamma(d, 1)) / (1 + gamma(d - size, 1)) - 1 if size < d else None


def anchor_figures(case: Item) -> Iterator[Figure]:
    by_size = {s["size"]: s["entries"] for s in statements(case, "anchor-costs") if s["entries"]}
    if not by_size:
        return
    d = dimension(case)
    costs = {size: sorted(number_of(entry["value"]) for entry in by_size[size]) for size in sorted(by_size)}
    thresholds = {size: t for size in costs if (t := anchor_threshold(d, size))}
    # The margin at the thresholds is what matters, so far dearer sets are counted and not drawn.
    near = [to_float(t) for t in (*thresholds.values(), *(row[0] for row in costs.values())) if t is not INF]
    reach = 10 * max(near, default=0) or math.inf
    drawn = {size: [c for c in row if to_float(c) < reach] for size, row in costs.items()}
    everything = [*near, *(to_float(cost) for row in drawn.values() for cost in row)]
    scale = Scale.around(everything, 8, WIDTH - 92, log=True)
    marks, facts = vertical_grid(scale, 0, 84 * len(costs)), []
    for i, (size, row) in enumerate(costs.items()):
        top, infinite = 84 * i, sum(cost is INF for cost in row)
        facts.append(f"{size} anchor{'s' * (size > 1)}: {len(row):,} sets, least cost {label(row[0])}")
        marks.append(text(8, top + 16, facts[-1], "strong halo"))
        if threshold := thresholds.get(size):
            x = scale(to_float(threshold))
            marks.append(tag("rect", x=8, y=top + 26, width=x - 8, height=36, class_="zone"))
            marks.append(line(x, top + 26, x, top + 62, "limit"))
            marks.append(text(x, top + 76, label(threshold), "warm middle halo"))
            facts[-1] += f", threshold {label(threshold)}"
        for j, cost in enumerate(drawn[size][:: len(drawn[size]) // MAX_DOTS + 1]):
            # The golden ratio spreads equal costs evenly over the band.
            y = top + 31 + 26 * ((0.5 + j * 0.618) % 1)
            marks.append(dot(scale(to_float(cost)), y, label(cost), radius=3.5))
        if dear := len(row) - len(drawn[size]) - infinite:
            marks.append(text(WIDTH - 2, top + 41, f"{dear:,} far dearer", "tick end"))
        if infinite:
            marks.append(text(WIDTH - 2, top + 56, f"{infinite:,} infinite", "tick end"))
    caption = "One dot for each set of rows that is fitted exactly, on a logarithmic scale."
    if thresholds:
        caption += f" Left of the line, an anchor is cheap enough to reach 1 + Γ at n = {d + 1}"
        caption += ", if the conjecture holds in the dimensions left." if d > 5 else "."
    if any(len(row) >= MAX_DOTS for row in drawn.values()):
        caption += " Long lists are thinned."
    if any(row[0] == 0 for row in costs.values()):
        caption += " A cost of 0 stands at the left edge."
    yield Figure("anchors", "Anchor costs", caption, svg(84 * len(costs) + 22, "; ".join(facts), marks))


def energy_figures(case: Item) -> Iterator[Figure]:
    for statement in statements(case, "plane-energies"):
        energies = [(number_of(entry["value"]), entry["rows"]) for entry in statement["entries"]]
        shown = sorted(energies, key=lambda pair: -to_float(pair[0]))[:MAX_BARS]
        if not shown:
            continue
        scale = Scale(0, 1, 8, WIDTH - 12)
        marks, facts = vertical_grid(scale, 0, 40 * len(shown)), []
        for i, (energy, rows) in enumerate(shown):
            names = ", ".join(map(str, rows[:8])) + ", …" * (len(rows) > 8)
            facts.append(f"rows {names}: {label(energy)}")
            width = scale(to_float(energy)) - 8
            marks.append(text(8, 40 * i + 14, facts[-1], "halo"))
            marks.append(tag("rect", x=8, y=40 * i + 20, width=width, height=12, rx=2, class_="bar"))
        marks.append(line(scale(0.5), 0, scale(0.5), 40 * len(shown), "limit"))
        caption = "The share of the least loss that lies in each circuit plane. The line marks one half."
        if len(shown) < len(energies):
            caption += f" These are the largest of {len(energies):,}."
        yield Figure(
            "energies", "Plane energies", caption, svg(40 * len(shown) + 22, "; ".join(facts), marks)
        )
