"""The positive circuits as a diagram."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations

from markupsafe import Markup

from certrules.records import Part
from certrules.scalars.rationals import rational
from certrules.values import listed
from riskratio.exact.numbers.scalars import Rows
from riskratio.report.drawing import WIDTH, Figure, dot, line, statements, svg, text
from riskratio.report.markup import tag

MAX_RING, MAX_POLYGONS, MAX_LINES, COLOURS = 16, 8, 30, 6


def circuit_figures(part: Part) -> Iterator[Figure]:
    for statement in statements(part, "circuits"):
        circuits = [tuple(rational(row).top for row in listed(each)) for each in listed(statement.value)]
        rows = sorted({row for circuit in circuits for row in circuit})
        if not circuits:
            continue
        title = "1 positive circuit" if len(circuits) == 1 else f"{len(circuits):,} positive circuits"
        if len(rows) <= MAX_RING and len(circuits) <= MAX_POLYGONS:
            caption = "Each shape joins vectors that balance with positive weights, and no fewer of them do."
            yield Figure("circuits", title, f"{caption} Vectors count from 0.", _ring(rows, circuits))
            continue
        shown = [circuit for circuit in circuits if circuit[-1] <= rows[:MAX_LINES][-1]][:MAX_LINES]
        caption = "Each column joins the vectors of one circuit."
        if len(shown) < len(circuits):
            caption += f" Only {len(shown)} are drawn."
        if shown:
            yield Figure("circuits", title, caption, _columns(rows[:MAX_LINES], shown))


def ring_order(rows: Sequence[int], circuits: Sequence[Rows]) -> list[int]:
    """Move one vector at a time, while that brings the members of circuits closer together."""

    def spread(order: list[int]) -> int:
        place = {row: i for i, row in enumerate(order)}
        gaps = (abs(place[a] - place[b]) for circuit in circuits for a, b in combinations(circuit, 2))
        return sum(min(gap, len(order) - gap) ** 2 for gap in gaps)

    def moved(order: list[int], i: int, j: int) -> list[int]:
        rest = order[:i] + order[i + 1 :]
        return [*rest[:j], order[i], *rest[j:]]

    order = list(rows)
    while True:
        best = min((moved(order, i, j) for i, j in permutations(range(len(order)), 2)), key=spread)
        if spread(best) >= spread(order):
            return order
        order = best


def _set(circuit: Rows) -> str:
    return "{" + ", ".join(map(str, circuit)) + "}"


def _ring(rows: Sequence[int], circuits: Sequence[Rows]) -> Markup:
    order = ring_order(rows, circuits)
    angles = {row: 2 * math.pi * i / len(order) for i, row in enumerate(order)}
    at = {row: (WIDTH / 2 + 104 * math.sin(a), 122 - 104 * math.cos(a)) for row, a in angles.items()}
    per_line = max(1, min(len(circuits), WIDTH // (26 + 7 * max(len(_set(c)) for c in circuits))))
    marks = []
    for i, circuit in enumerate(circuits):
        points = " ".join(f"{at[row][0]:.1f},{at[row][1]:.1f}" for row in order if row in circuit)
        marks.append(
            tag("polygon", tag("title", _set(circuit)), points=points, class_=f"shape c{i % COLOURS}")
        )
        x, y = (i % per_line + 0.5) * WIDTH / per_line, 264.0 + 20 * (i // per_line)
        marks.append(text(x, y, _set(circuit), f"key middle c{i % COLOURS}"))
    for row, (x, y) in at.items():
        marks.append(dot(x, y, f"vector {row}", "node", 13.0) + text(x, y + 4.5, str(row), "strong middle"))
    height = 254 + 20 * math.ceil(len(circuits) / per_line)
    return svg(height, "Positive circuits: " + ", ".join(map(_set, circuits)), marks)


def _columns(rows: Sequence[int], circuits: Sequence[Rows]) -> Markup:
    at = {row: 12 + 16 * i for i, row in enumerate(rows)}
    marks = [line(40, y, WIDTH, y, "grid") + text(32, y + 4, str(row), "tick end") for row, y in at.items()]
    for i, circuit in enumerate(circuits):
        x = 40 + (i + 0.5) * (WIDTH - 40) / len(circuits)
        marks.append(line(x, at[circuit[0]], x, at[circuit[-1]], f"curve c{i % COLOURS}"))
        marks += [dot(x, at[row], _set(circuit), f"key c{i % COLOURS}") for row in circuit]
    return svg(8 + 16 * len(rows), "Positive circuits: " + ", ".join(map(_set, circuits)), marks)
