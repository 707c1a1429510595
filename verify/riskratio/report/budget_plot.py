"""The optimum of a dataset at each budget, beside 1 + Gamma, as an SVG file that needs nothing else."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from markupsafe import Markup

from riskratio.exact.numbers.scalars import Extended, identical
from riskratio.exact.numbers.text import show
from riskratio.paper.cells import standing
from riskratio.report.drawing import Scale, to_float
from riskratio.report.markup import tag

_WIDTH, _HEIGHT = 680, 440
_LEFT, _RIGHT, _TOP, _BOTTOM = 70.0, 660.0, 56.0, 320.0
_OURS, _THEIRS, _INK, _GRID = "#0b5fa5", "#b45309", "#222", "#ddd"
# Past this ratio a linear axis would flatten the budgets that matter.
_LINEAR_UP_TO = 20


class BudgetMark(NamedTuple):
    """What is known of the optimum at one budget. `words` gives its value, or its bounds."""

    lower: Extended
    upper: Extended
    attained: bool | None
    words: str

    @property
    def is_exact(self) -> bool:
        return identical(self.lower, self.upper)


def draw(results: Sequence[BudgetMark], rank: int, *, full_rank: bool) -> bytes:
    """Draw the plot as SVG. The results are those of the budgets from 1 on."""
    d = max(1, rank)
    lows = [to_float(result.lower) for result in results]
    highs = [to_float(result.upper) for result in results]
    bounds = [to_float(standing(d, n).value) for n in range(1, len(results) + 1)]
    finite = [1.0, 2.0, *filter(math.isfinite, (*lows, *highs, *bounds))]
    room = 26 if math.inf in highs else 0
    scale = Scale.around(finite, _BOTTOM, _TOP + room, log=max(finite) > _LINEAR_UP_TO)
    xs = [_LEFT + (_RIGHT - _LEFT) * (i + 0.5) / len(results) for i in range(len(results))]

    def y(ratio: float) -> float:
        return _TOP if ratio == math.inf else scale(ratio)

    name = "full-rank optimum" if full_rank else "optimum"
    ticks = [(y(t), f"{t:g}") for t in sorted({1.0, *scale.ticks()})]
    if room:
        ticks.append((_TOP, "∞"))
    marks = [*_axes(xs, ticks, scale.log), *_bound_marks(xs, y, d), *_optimum_marks(xs, y, results)]
    title = f"The {name} of this dataset at each budget, rank {rank}"
    image = tag(
        "svg",
        tag("title", title),
        tag("rect", width=_WIDTH, height=_HEIGHT, fill="white"),
        tag("text", title, x=_LEFT, y=28, font_size=16, font_weight="bold"),
        *marks,
        *_legend(name, d, cut_short=not all(result.is_exact for result in results)),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {_WIDTH} {_HEIGHT}",
        width=_WIDTH,
        height=_HEIGHT,
        role="img",
        fill=_INK,
        font_family="sans-serif",
        font_size=12,
    )
    return f"{image}\n".encode()


def _bound_marks(xs: Sequence[float], y: Callable[[float], float], d: int) -> Iterator[Markup]:
    """The curve of 1 + Gamma where it is finite, with a square for each cell."""
    cells = [(x, standing(d, n)) for n, x in enumerate(xs, 1)]
    points = [(x, y(to_float(cell.value)), cell) for x, cell in cells if to_float(cell.value) < math.inf]
    yield _curve([(x, height) for x, height, _ in points], _THEIRS)
    for x, height, cell in points:
        hint = f"1 + Gamma = {show(cell.value)}, {cell.status}: {cell.source}"
        yield _square(x, height, cell.status == "proved", hint)


def _optimum_marks(
    xs: Sequence[float], y: Callable[[float], float], results: Sequence[BudgetMark]
) -> Iterator[Markup]:
    """The curve of the optimum, with a dot where it is exact and a bar where it is only bracketed."""
    highs = [to_float(result.upper) for result in results]
    # No line passes over a budget whose optimum is unknown.
    exact = [h < math.inf and r.is_exact for h, r in zip(highs, results, strict=True)]
    for i in range(1, len(xs)):
        if exact[i - 1] and exact[i]:
            yield _curve([(xs[j], y(highs[j])) for j in (i - 1, i)], _OURS)
    for n, (x, high, result) in enumerate(zip(xs, highs, results, strict=True), 1):
        hint = f"n = {n}: {result.words}"
        if result.is_exact:
            yield _dot(x, y(high), bool(result.attained), hint)
        else:
            yield _bar(x, y(to_float(result.lower)), y(high), hint)


def _axes(xs: Sequence[float], ticks: Sequence[tuple[float, str]], log: bool) -> Iterator[Markup]:
    for y, words in ticks:
        yield tag("path", d=f"M{_LEFT} {y:.1f}H{_RIGHT}", stroke=_GRID)
        yield tag("text", words, x=_LEFT - 8, y=y + 4, text_anchor="end")
    step = -(-len(xs) // 24)
    for n in range(step, len(xs) + 1, step):
        yield tag("text", n, x=xs[n - 1], y=_BOTTOM + 18, text_anchor="middle")
    yield tag("path", d=f"M{_LEFT} {_BOTTOM}H{_RIGHT}", stroke=_INK)
    yield tag("text", "budget n", x=(_LEFT + _RIGHT) / 2, y=_BOTTOM + 38, text_anchor="middle")
    turn = f"translate(16 {(_TOP + _BOTTOM) / 2}) rotate(-90)"
    yield tag("text", "risk ratio, log scale" if log else "risk ratio", transform=turn, text_anchor="middle")


def _legend(name: str, d: int, *, cut_short: bool) -> Iterator[Markup]:
    left, right, top = _LEFT, 350.0, _BOTTOM + 62
    entries = [
        (left, top, _dot(left, top, True), f"{name}, attained"),
        (left, top + 20, _dot(left, top + 20, False), f"{name}, not shown to be attained"),
        (right, top, _square(right, top, True), f"1 + Γ, proved equal to the worst case F({d},n)"),
        (
            right,
            top + 20,
            _square(right, top + 20, False),
            f"1 + Γ, a lower bound on F({d},n); equality unsettled",
        ),
    ]
    if cut_short:
        entries.append(
            (left, top + 40, _bar(left, top + 34, top + 46), "proved bounds: the search was cut short")
        )
    for x, y, mark, words in entries:
        yield mark + tag("text", words, x=x + 14, y=y + 4)


def _curve(points: Sequence[tuple[float, float]], colour: str) -> Markup:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return tag("polyline", points=path, fill="none", stroke=colour, stroke_width=1.5, stroke_opacity=0.6)


def _paint(colour: str, filled: bool) -> dict[str, object]:
    return {"fill": colour if filled else "white", "stroke": colour, "stroke_width": 1.5}


def _dot(x: float, y: float, filled: bool, hint: str = "") -> Markup:
    return tag("circle", tag("title", hint), cx=x, cy=y, r=4, **_paint(_OURS, filled))


def _square(x: float, y: float, filled: bool, hint: str = "") -> Markup:
    return tag("rect", tag("title", hint), x=x - 6, y=y - 6, width=12, height=12, **_paint(_THEIRS, filled))


def _bar(x: float, low: float, high: float, hint: str = "") -> Markup:
    path = f"M{x - 5:.1f} {low:.1f}h10m-5 0V{high:.1f}m-5 0h10"
    return tag("path", tag("title", hint), d=path, fill="none", stroke=_OURS, stroke_width=2)
