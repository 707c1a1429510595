"""Pictures of a whole certificate: its ratios against 1 + Gamma, and its claims."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import TypeAlias

from markupsafe import Markup

from certrules.records import Claim, Part
from certrules.values import scalar
from riskratio.errors import InputError
from riskratio.exact.numbers.scalars import Infinity
from riskratio.paper.cells import standing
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
from riskratio.report.values import Number, number_of

MAX_CELLS, MAX_TILES = 40, 400

Cell: TypeAlias = tuple[int, int]

# Each with its style, and its name in the caption.
_MARKS = {
    "optimum": ("dot", "A full dot is a dataset's optimum."),
    "allocation": ("dot", "A full dot is 1 plus the value of an allocation program."),
    "other": ("ring", "A ring is one selection's ratio, a lower bound, or an optimum at full rank."),
}
_TILES = {"holds": ("held", "✓"), "undecided": ("open", "?"), "false": ("broken", "✗")}


def _ratios(part: Part) -> Iterator[tuple[Cell, str, Number]]:
    for s in statements(part, "optimum", "lower-bound", "ratio", "allocation"):
        if s.parts is not None and s.k is not None:
            yield (sum(s.parts), sum(s.parts) + s.k), "allocation", number_of(scalar(s.value) + 1)
        elif part.data is not None and s.budget is not None:
            mark = "optimum" if s.kind == "optimum" and not s.full_rank else "other"
            yield (part.data.dim, s.budget), mark, number_of(s.value)


def ratio_figures(parts: Sequence[Part]) -> Iterator[Figure]:
    cells: defaultdict[Cell, set[tuple[str, Number]]] = defaultdict(set)
    for part in parts:
        # A ratio that varies with a parameter has a curve instead.
        with suppress(InputError):
            for cell, mark, value in _ratios(part):
                cells[cell].add((mark, value))
    shown = sorted(cells)[:MAX_CELLS]
    halves = [shown] if len(shown) <= 16 else [shown[: len(shown) // 2], shown[len(shown) // 2 :]]
    for half in filter(None, halves):
        used = {mark for cell in half for mark, _ in cells[cell]}
        caption = " ".join(words for mark, (_, words) in _MARKS.items() if mark in used)
        caption += " The upright stroke is 1 + Γ, the conjectured worst optimum."
        if len(shown) < len(cells):
            caption += f" Only the first {len(shown)} of {len(cells)} budgets are drawn."
        title = "Risk ratios" if half is halves[0] else "Risk ratios, continued"
        yield Figure("ratios", title, caption, _dots({cell: sorted(cells[cell]) for cell in half}))


def _dots(cells: Mapping[Cell, Sequence[tuple[str, Number]]]) -> Markup:
    bounds = {cell: standing(*cell).value for cell in cells}
    values = [*bounds.values(), *(value.near for found in cells.values() for _, value in found)]
    scale = Scale.around([1, *map(to_float, values)], 92, WIDTH - 72)
    step = 20 if len(cells) > 5 else 40
    marks, facts = vertical_grid(scale, 0, step * len(cells)), []
    for i, ((d, n), found) in enumerate(cells.items()):
        y = step * (i + 0.5)
        marks += [text(84, y + 4, f"d = {d}, n = {n}", "tick end"), line(92, y, WIDTH - 72, y, "grid")]
        if not isinstance(bounds[d, n], Infinity):
            x = scale(to_float(bounds[d, n]))
            marks.append(line(x, y - 0.42 * step, x, y + 0.42 * step, "limit solid"))
        for mark, value in found:
            # Infinity stands past the end of the axis.
            x = WIDTH - 69 if isinstance(value.near, Infinity) else scale(to_float(value.near))
            marks.append(dot(x, y, value.label, _MARKS[mark][0], 4.0 + (mark == "other")))
        _, largest = max(found, key=lambda pair: (pair[0] == "optimum", pair[1]))
        marks.append(text(WIDTH - 62, y + 4, largest.label))
        facts.append(f"d = {d}, n = {n}: " + ", ".join(value.label for _, value in found))
    return svg(step * len(cells) + 22, "; ".join(facts), marks)


def claim_figures(all_claims: Sequence[Claim]) -> Iterator[Figure]:
    """The claims as tiles, for a certificate that holds nothing else to draw."""
    claims = all_claims[:MAX_TILES]
    marks = []
    for i, claim in enumerate(claims):
        x, y = 10 + 19 * (i % 20), 10 + 19 * (i // 20)
        style, mark = _TILES[claim.status]
        marks += [dot(x, y, f"labelled {claim.id}", style, 8.5), text(x, y + 4, mark, "tile middle")]
    if claims:
        facts = f"{sum(claim.status == 'holds' for claim in claims)} of {len(claims)} claims hold"
        caption = "One mark for each claim"
        if len(claims) < len(all_claims):
            caption += f", up to the first {MAX_TILES}"
        yield Figure("tiles", facts, f"{caption}.", svg(20 + 19 * ((len(claims) - 1) // 20), facts, marks))
