"""Values that depend on a parameter, as curves, with the roots and breakpoints that the case proves."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

from flint import fmpq
from markupsafe import Markup

from certrules.records import Case, Interval, Part, Point
from certrules.scalars.functions import Function
from certrules.scalars.rationals import FUNCTION, Rational, Real, fraction
from certrules.values import INF, Value, scalar
from certwords.exact import close_fraction
from certwords.pieces import changing_selections, portable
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
from riskratio.report.typeset import symbol
from riskratio.report.values import explained, number_of, rounded

MAX_CURVES, POINTS, BOTTOM = 4, 100, 216
_INSET = 1e-4
_LABELLED_BREAKPOINTS = 3
_MOST_ROOTS, _MOST_NAMED = 3, 8
# The most telling come first.
_TITLES = _ANCHORS, _RATIOS, _VALUES = "Anchor costs", "Risk ratio", "Values"


class _Scalar(NamedTuple):
    """One scalar that a statement gives, with the title of the picture that it belongs in."""

    title: str
    name: str
    value: Value


def _scalars(part: Part) -> Iterator[_Scalar]:
    for s in part.statements:
        if s.kind == "anchor-costs":
            yield from (_Scalar(_ANCHORS, "+".join(map(str, rows)), value) for rows, value in s.entries or ())
        elif s.value is INF or (isinstance(s.value, Real) and s.value.sort <= FUNCTION):
            yield _Scalar(_VALUES if s.budget is None else _RATIOS, s.name, s.value)


def curve_figures(case: Case) -> Iterator[Figure]:
    """The curves of a case that is not cut."""
    title, curves = _curves(case.parts[0])
    if case.parameter is None or not curves:
        return
    name = case.parameter.name
    roots = [scalar(statement.value) for statement in statements(case.parts[0], "root")][:_MOST_ROOTS]
    low, high = _window(case.parameter.interval, list(map(_float, roots)))
    xs = [low + (high - low) * (i + 0.5) / POINTS for i in range(POINTS)]
    ys = [[_height(curve, x) for x in xs] for curve in curves]
    across, up, marks = _axes(name, low, high, [y for row in ys for y in row])
    legend = []
    for i, (curve, row) in enumerate(zip(curves, ys, strict=True)):
        marks.append(_polyline(i, [(across(x), up(y)) for x, y in zip(xs, row, strict=True)]))
        legend.append(_legend(i, curves[curve], ": ", explained(curve)))
    facts = [_place(name, root) for root in roots]
    for root, fact in zip(roots, facts, strict=True):
        x = across(_float(root))
        marks += [line(x, 20, x, BOTTOM, "limit"), text(x, 13, fact, "warm middle")]
        for value in _crossed(list(curves), root):
            y, hint = up(_float(value)), f"height {number_of(value).label}"
            marks += [line(46, y, WIDTH - 14, y, "limit"), dot(x, y, hint, "crossing", 5.0)]
    caption = _caption(name, up)
    if roots:
        caption += " The dashed upright line is a root that the certificate proves."
    yield _figure(title, name, caption, facts, marks, legend)


def _curves(part: Part) -> tuple[str, dict[Function, str]]:
    """The most telling functions of the parameter, each with its legend."""
    for title in _TITLES:
        names: dict[Function, list[str]] = {}
        for each in _scalars(part):
            if each.title == title and isinstance(each.value, Function):
                names.setdefault(each.value, []).append(each.name)
        if names:
            more = f", the first {MAX_CURVES} of {len(names)}" if len(names) > MAX_CURVES else ""
            return title + more, {curve: _named(title, names[curve]) for curve in list(names)[:MAX_CURVES]}
    return "", {}


def _named(title: str, names: Sequence[str]) -> str:
    words = ", ".join(names[:_MOST_NAMED]) + (", …" if len(names) > _MOST_NAMED else "")
    return f"rows {words}" if title == _ANCHORS else words


def _crossed(curves: Sequence[Function], root: Real) -> list[Real]:
    """The heights at a root that are worth a line: a rational one, or one that two curves share."""
    values = [curve.top(root) / curve.bottom(root) for curve in curves]
    return list(dict.fromkeys(v for v in values if isinstance(v, Rational) or values.count(v) > 1))


def piecewise_figures(case: Case) -> Iterator[Figure]:
    """The curves of a case in pieces, with a dot for the value at each breakpoint."""
    title, curves = _piecewise_curves(case)
    if case.parameter is None or not curves:
        return
    name = case.parameter.name
    breakpoints = [part.where.value for part in case.parts if isinstance(part.where, Point)]
    places = list(map(_float, breakpoints))
    low, high = _window(case.parameter.interval, places)
    arcs = [_arcs(values[::2], [low, *places, high]) for values in curves.values()]
    dots = [values[1::2] for values in curves.values()]
    heights = [y for arc in chain(*arcs) for _, y in arc[1:-1]]
    across, up, marks = _axes(name, low, high, [*heights, *map(_float, chain(*dots))])
    facts = [_place(name, point) for point in breakpoints]
    marks += _cuts(list(map(across, places)), facts)
    for i, (curve, values) in enumerate(zip(arcs, dots, strict=True)):
        marks += [_polyline(i, _finite(arc, across, up)) for arc in curve]
        for x, value, fact in zip(places, values, facts, strict=True):
            marks.append(dot(across(x), up(_float(value)), f"{fact}: {number_of(value).label}", "crossing"))
    caption = _caption(name, up) + _remarks_on_pieces(curves)
    yield _figure(title, name, caption, facts, marks, list(map(_legend, range(len(curves)), curves)))


def _cuts(xs: Sequence[float], facts: Sequence[str]) -> Iterator[Markup]:
    for x, fact in zip(xs, facts, strict=True):
        yield line(x, 20, x, BOTTOM, "limit")
        if len(facts) <= _LABELLED_BREAKPOINTS:
            yield text(x, 13, fact, "warm middle")


def _remarks_on_pieces(curves: dict[str, list[Value]]) -> str:
    """What the caption adds for a case in pieces."""
    remarks = " The interval is cut at each dashed line, where a ring marks the value at that very point."
    if any(value is INF for values in curves.values() for value in values):
        remarks += " An infinite value is left out, or stands at the top."
    return remarks


def _piecewise_curves(case: Case) -> tuple[str, dict[str, list[Value]]]:
    """The most telling values that change: for each legend, its value on every piece."""
    on_pieces: dict[tuple[str, str], list[Value]] = {}
    for part in case.parts:
        for title, name, value in _scalars(part):
            on_pieces.setdefault((title, name), []).append(value)
    changing = changing_selections(case)
    for wanted in (_RATIOS, _ANCHORS, _VALUES):
        curves: dict[tuple[object, ...], tuple[str, list[Value]]] = {}
        for (title, name), values in on_pieces.items():
            forms = tuple(portable(a) if isinstance(a, Real) else INF for a in values)
            if title == wanted and len(values) == len(case.parts) and len(set(forms)) > 1:
                note = ", with other rows or weights on some pieces" if name in changing else ""
                # Of equal curves, the first stands for all.
                curves.setdefault(forms, (_named(title, [name]) + note, values))
        if curves:
            return wanted, dict(list(curves.values())[:MAX_CURVES])
    return "", {}


def _arcs(formulas: Sequence[Value], ends: Sequence[float]) -> list[list[tuple[float, float]]]:
    """Points on each open piece. They come close to its ends, where the formula may have a pole."""
    count = max(4, POINTS // len(formulas))
    shares = [min(max(i / count, _INSET), 1 - _INSET) for i in range(count + 1)]
    samples = [[a + (b - a) * share for share in shares] for a, b in pairwise(ends)]
    return [[(x, _height(formula, x)) for x in xs] for formula, xs in zip(formulas, samples, strict=True)]


def _finite(arc: Sequence[tuple[float, float]], across: Scale, up: Scale) -> list[tuple[float, float]]:
    return [(across(x), up(y)) for x, y in arc if y != math.inf]


def _float(value: Value) -> float:
    return to_float(number_of(value).near)


def _height(formula: Value, x: float) -> float:
    if not isinstance(formula, Function):
        return _float(formula)
    point = fraction(*x.as_integer_ratio())
    return to_float(fmpq(*close_fraction(formula.top(point))) / fmpq(*close_fraction(formula.bottom(point))))


def _place(name: str, point: Real) -> str:
    return f"{symbol(name)} {rounded(point, 4)}"


def _caption(name: str, up: Scale) -> str:
    return f"As {symbol(name)} varies, on a logarithmic scale." if up.log else f"As {symbol(name)} varies."


def _figure(
    title: str, name: str, caption: str, facts: list[str], marks: list[Markup], legend: list[Markup]
) -> Figure:
    picture = svg(BOTTOM + 38, "; ".join([f"{title} against {symbol(name)}", *facts]), marks)
    return Figure("curves", title, caption, picture + tag("ul", *legend, class_="legend"))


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


def _window(interval: Interval, roots: Sequence[float]) -> tuple[float, float]:
    """The interval, or of an endless one a part that shows the roots."""
    low = -math.inf if interval.above is None else _float(interval.above.value)
    high = math.inf if interval.below is None else _float(interval.below.value)
    known = [x for x in (low, high, *roots) if math.isfinite(x)] or [0.0]
    reach = 3 * (max(known) - min(known)) or 2 + abs(known[0])
    return (
        low if math.isfinite(low) else min(known) - reach,
        high if math.isfinite(high) else max(known) + reach,
    )
