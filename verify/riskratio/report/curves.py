"""Values that depend on a parameter, as curves, with the roots that the case proves."""

import math
from collections.abc import Iterator, Sequence

from flint import fmpq
from markupsafe import Markup

from riskratio.exact.grammar import names_in
from riskratio.exact.scalars import Extended
from riskratio.exact.text import decimal
from riskratio.report.drawing import (
    WIDTH,
    Figure,
    Item,
    Scale,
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
from riskratio.report.typeset import symbol, typeset

MAX_CURVES, POINTS, BOTTOM = 4, 100, 216


def curve_figures(case: Item) -> Iterator[Figure]:
    if "parameter" not in case:
        return
    name = case["parameter"]["name"]
    title, curves = _curves(case, name)
    if not curves:
        return

    def at(expression: str, point: Extended) -> Extended:
        return number_of(expression, lambda _: point)

    roots = [number_of(statement["value"]) for statement in statements(case, "root")][:3]
    low, high = _window(case["parameter"], [to_float(root) for root in roots])
    xs = [low + (high - low) * (i + 0.5) / POINTS for i in range(POINTS)]
    ys = [[to_float(at(curve, fmpq(*x.as_integer_ratio()))) for x in xs] for curve in curves]
    heights = [y for row in ys for y in row]
    log = min(heights) > 0 and max(heights) > 30 * min(heights)
    across, up = Scale(low, high, 46, WIDTH - 14), Scale.around(heights, BOTTOM, 20, log=log)
    marks = [*vertical_grid(across, 20, BOTTOM), text(WIDTH / 2 + 16, BOTTOM + 32, symbol(name), "middle")]
    for y in up.ticks():
        marks.append(line(46, up(y), WIDTH - 14, up(y), "grid") + text(41, up(y) + 4, f"{y:g}", "tick end"))
    legend = []
    for i, (curve, row) in enumerate(zip(curves, ys, strict=True)):
        points = " ".join(f"{across(x):.1f},{up(y):.1f}" for x, y in zip(xs, row, strict=True))
        marks.append(tag("polyline", points=points, class_=f"curve c{i} dash{i}"))
        legend.append(
            tag("li", tag("span", class_=f"swatch c{i} dash{i}"), curves[curve], ": ", typeset(curve))
        )
    facts = []
    for root in roots:
        x = across(to_float(root))
        facts.append(f"{symbol(name)} {'=' if isinstance(root, fmpq) else '≈'} {decimal(root, 4)}")
        marks += [line(x, 20, x, BOTTOM, "limit"), text(x, 13, facts[-1], "warm middle")]
        values = [at(curve, root) for curve in curves]
        # A rational height at an irrational place, or one that two curves share, is what is crossed there.
        for value in {v for v in values if isinstance(v, fmpq) or values.count(v) > 1}:
            y = up(to_float(value))
            marks += [
                line(46, y, WIDTH - 14, y, "limit"),
                dot(x, y, f"height {label(value)}", "crossing", 5.0),
            ]
    caption = f"As {symbol(name)} varies{', on a logarithmic scale' * log}."
    caption += " The dashed upright line is a root that the certificate proves." * bool(roots)
    picture = svg(BOTTOM + 38, "; ".join([f"{title} against {symbol(name)}", *facts]), marks)
    yield Figure("curves", title, caption, picture + tag("ul", Markup().join(legend), class_="legend"))


def _curves(case: Item, name: str) -> tuple[str, dict[str, str]]:
    """The most telling functions of the case: each expression, with its legend."""
    costs: dict[str, list[str]] = {}
    for statement in statements(case, "anchor-costs"):
        for entry in statement["entries"]:
            costs.setdefault(entry["value"], []).append("+".join(map(str, entry["rows"])))
    choices = {
        "Anchor costs": {
            value: f"rows {', '.join(rows[:8])}" + ", …" * (len(rows) > 8) for value, rows in costs.items()
        },
        "Risk ratio": _values(statements(case, "optimum", "lower-bound", "ratio")),
        "Values": _values(case["statements"]),
    }
    for title, found in choices.items():
        if varying := [(value, words) for value, words in found.items() if _varies(value, name)]:
            more = f", the first {MAX_CURVES} of {len(varying)}" * (len(varying) > MAX_CURVES)
            return title + more, dict(varying[:MAX_CURVES])
    return "", {}


def _values(items: Sequence[Item]) -> dict[str, str]:
    return {s["value"]: s["name"] for s in items if isinstance(s.get("value"), str)}


def _varies(expression: str, name: str) -> bool:
    return "[" not in expression and set(names_in(expression)) == {name}


def _window(parameter: Item, roots: Sequence[float]) -> tuple[float, float]:
    """The interval, or of an endless one a part that shows the roots."""
    low = -math.inf if parameter["above"] == "-inf" else to_float(number_of(parameter["above"]))
    high = to_float(number_of(parameter["below"]))
    known = [x for x in (low, high, *roots) if math.isfinite(x)] or [0.0]
    reach = 3 * (max(known) - min(known)) or 2 + abs(known[0])
    return (
        low if math.isfinite(low) else min(known) - reach,
        high if math.isfinite(high) else max(known) + reach,
    )
