"""Values that depend on a parameter, as curves, with the roots and breakpoints that the case proves."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from flint import fmpq
from markupsafe import Markup

from riskratio.exact.grammar import names_in, one_name, parse_number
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
from riskratio.report.pieces import CasePiece, pieces_of
from riskratio.report.typeset import symbol, typeset

MAX_CURVES, POINTS, BOTTOM = 4, 100, 216
_INSET = 1e-4
_LABELLED_BREAKPOINTS = 3


def curve_figures(case: Item) -> Iterator[Figure]:
    if "parameter" not in case:
        return
    name = case["parameter"]["name"]
    title, curves = _curves(case, name)
    if not curves:
        return

    roots = [number_of(statement["value"]) for statement in statements(case, "root")][:3]
    low, high = _window(case["parameter"], [to_float(root) for root in roots])
    xs = [low + (high - low) * (i + 0.5) / POINTS for i in range(POINTS)]
    ys = [[_height(curve, name, x) for x in xs] for curve in curves]
    across, up, marks = _axes(name, low, high, [y for row in ys for y in row])
    legend = []
    for i, (curve, row) in enumerate(zip(curves, ys, strict=True)):
        marks.append(_polyline(i, [(across(x), up(y)) for x, y in zip(xs, row, strict=True)]))
        legend.append(_legend(i, curves[curve], ": ", typeset(curve)))
    facts = []
    for root in roots:
        x = across(to_float(root))
        facts.append(_place(name, root))
        marks += [line(x, 20, x, BOTTOM, "limit"), text(x, 13, facts[-1], "warm middle")]
        values = [number_of(curve, one_name(name, root)) for curve in curves]
        # A rational height at an irrational place, or one that two curves share, is what is crossed there.
        for value in {v for v in values if isinstance(v, fmpq) or values.count(v) > 1}:
            y = up(to_float(value))
            marks += [
                line(46, y, WIDTH - 14, y, "limit"),
                dot(x, y, f"height {label(value)}", "crossing", 5.0),
            ]
    caption = f"As {symbol(name)} varies{', on a logarithmic scale' * up.log}."
    caption += " The dashed upright line is a root that the certificate proves." * bool(roots)
    picture = svg(BOTTOM + 38, "; ".join([f"{title} against {symbol(name)}", *facts]), marks)
    yield Figure("curves", title, caption, picture + tag("ul", Markup().join(legend), class_="legend"))


def piecewise_figures(case: Item) -> Iterator[Figure]:
    """Each curve is drawn piece by piece, with a dot for its own value at each breakpoint."""
    pieces = pieces_of(case)
    title, curves = _piecewise_curves(pieces)
    if not curves:
        return
    name, breakpoints = pieces[0].name, [number_of(piece.above) for piece in pieces[1::2]]
    low, high = _window(case["parameter"], [to_float(point) for point in breakpoints])
    ends = [low, *map(to_float, breakpoints), high]
    count = max(4, POINTS // (len(ends) - 1))
    # The samples come close to the ends of a piece, where the formula may have a pole.
    shares = [min(max(i / count, _INSET), 1 - _INSET) for i in range(count + 1)]
    samples = [[a + (b - a) * share for share in shares] for a, b in pairwise(ends)]
    arcs = [
        [
            [(x, _height(formula, name, x)) for x in xs]
            for formula, xs in zip(formulas[::2], samples, strict=True)
        ]
        for formulas in curves.values()
    ]
    dots = [[number_of(formula) for formula in formulas[1::2]] for formulas in curves.values()]
    heights = [y for curve in arcs for arc in curve for _, y in arc[1:-1]]
    across, up, marks = _axes(name, low, high, heights + [to_float(y) for row in dots for y in row])
    facts = [_place(name, point) for point in breakpoints]
    for x, fact in zip(ends[1:-1], facts, strict=True):
        marks.append(line(across(x), 20, across(x), BOTTOM, "limit"))
        marks += [text(across(x), 13, fact, "warm middle")] * (len(facts) <= _LABELLED_BREAKPOINTS)
    for i, (curve, values) in enumerate(zip(arcs, dots, strict=True)):
        for arc in curve:
            marks.append(_polyline(i, [(across(x), up(y)) for x, y in arc if y != math.inf]))
        for x, value, fact in zip(ends[1:-1], values, facts, strict=True):
            marks.append(dot(across(x), up(to_float(value)), f"{fact}: {label(value)}", "crossing"))
    caption = f"As {symbol(name)} varies{', on a logarithmic scale' * up.log}."
    caption += " The interval is cut at each dashed line, where a ring marks the value at that very point."
    caption += " An infinite value is left out, or stands at the top." * any(
        "inf" in f for f in curves.values()
    )
    legend = Markup().join(_legend(i, words) for i, words in enumerate(curves))
    picture = svg(BOTTOM + 38, "; ".join([f"{title} against {symbol(name)}", *facts]), marks)
    yield Figure("curves", title, caption, picture + tag("ul", legend, class_="legend"))


def _piecewise_curves(pieces: Sequence[CasePiece]) -> tuple[str, dict[str, list[str]]]:
    """The most telling values that change: for each legend, its formula on every piece."""
    found: dict[str, dict[str, list[str]]] = {"Risk ratio": {}, "Anchor costs": {}, "Values": {}}
    for piece in pieces:
        for s in piece.statements:
            for entry in s["entries"] if s["kind"] == "anchor-costs" else ():
                rows = "rows " + "+".join(map(str, entry["rows"]))
                found["Anchor costs"].setdefault(rows, []).append(entry["value"])
            if isinstance(s.get("value"), str | int):
                title = "Risk ratio" if s["kind"] in ("optimum", "lower-bound", "ratio") else "Values"
                found[title].setdefault(s["name"], []).append(str(s["value"]))
    for title, curves in found.items():
        # Of equal curves, the first stands for all.
        changing = {tuple(f): words for words, f in reversed(curves.items()) if len(set(f)) > 1}
        if changing:
            shown = list(reversed(changing.items()))[:MAX_CURVES]
            return title, {words: list(formulas) for formulas, words in shown}
    return "", {}


def _height(expression: str, name: str, x: float) -> float:
    return to_float(number_of(expression, one_name(name, fmpq(*x.as_integer_ratio()))))


def _place(name: str, point: Extended) -> str:
    rounded = decimal(point, 4)
    return f"{symbol(name)} {'=' if parse_number(rounded) == point else '≈'} {rounded}"


def _axes(name: str, low: float, high: float, heights: Sequence[float]) -> tuple[Scale, Scale, list[Markup]]:
    finite = [y for y in heights if y != math.inf] or [1.0]
    log = min(finite) > 0 and max(finite) > 30 * min(finite)
    across, up = Scale(low, high, 46, WIDTH - 14), Scale.around(finite, BOTTOM, 20, log=log)
    marks = [*vertical_grid(across, 20, BOTTOM), text(WIDTH / 2 + 16, BOTTOM + 32, symbol(name), "middle")]
    for y in up.ticks():
        marks.append(line(46, up(y), WIDTH - 14, up(y), "grid") + text(41, up(y) + 4, f"{y:g}", "tick end"))
    return across, up, marks


def _polyline(number: int, points: Sequence[tuple[float, float]]) -> Markup:
    places = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return tag("polyline", points=places, class_=f"curve c{number} dash{number}")


def _legend(number: int, *words: object) -> Markup:
    return tag("li", tag("span", class_=f"swatch c{number} dash{number}"), *words)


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
    return not expression.startswith("[") and set(names_in(expression)) in ({name}, {name, "pi"})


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
