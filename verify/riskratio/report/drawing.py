"""What the pictures share: scales, marks and the frame."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from certrules.records import Part, Statement
from riskratio.errors import InputError
from riskratio.exact.numbers.scalars import Extended
from riskratio.exact.numbers.text import decimal
from riskratio.report.markup import tag

# A phone shows it at about its own size, so labels stay legible.
WIDTH = 380


@dataclass(frozen=True)
class Figure:
    kind: str
    title: str
    caption: str
    body: Markup


def statements(part: Part, *kinds: str) -> list[Statement]:
    return [statement for statement in part.statements if statement.kind in kinds]


def to_float(x: Extended) -> float:
    """A float near the value, which is finite unless the value is `inf`."""
    text = decimal(x, 9)
    if not text:
        raise InputError("not one number")
    return math.inf if text == "inf" else max(-1e150, min(1e150, float(text)))


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    start: float
    end: float
    log: bool = False

    @classmethod
    def around(cls, values: Iterable[float], start: float, end: float, *, log: bool = False) -> "Scale":
        """A scale that holds the values with a margin, and is never of zero width."""
        points = [math.log10(x) if log else x for x in values if x != math.inf and (x > 0 or not log)] or [
            0.0
        ]
        low, high = min(points), max(points)
        margin = (high - low) / 16 or max(abs(low) / 4, 0.5)
        low, high = low - margin, high + margin
        return cls(10**low, 10**high, start, end, True) if log else cls(low, high, start, end)

    def __call__(self, x: float) -> float:
        low, high, x = self.low, self.high, max(self.low, min(self.high, x))
        if self.log:
            low, high, x = math.log(low), math.log(high), math.log(x)
        return self.start + (self.end - self.start) * (x - low) / (high - low)

    def ticks(self) -> Sequence[float]:
        if self.log:
            first, last = math.floor(math.log10(self.low)), math.floor(math.log10(self.high))
            factors = (1, 2, 5) if last - first < 3 else (1,)
            found = [m * 10.0**e for e in range(first, last + 1, (last - first) // 6 + 1) for m in factors]
        else:
            unit = 10.0 ** math.floor(math.log10((self.high - self.low) / 6))
            step = next(m * unit for m in (1, 2, 5, 10, 20) if (self.high - self.low) / (m * unit) <= 6)
            found = [(math.floor(self.low / step) + i) * step for i in range(8)]
        return [x for x in found if self.low <= x <= self.high]


def text(x: float, y: float, words: str, style: str = "") -> Markup:
    return tag("text", words, x=float(x), y=float(y), class_=style)


def line(x1: float, y1: float, x2: float, y2: float, style: str) -> Markup:
    return tag("line", x1=float(x1), y1=float(y1), x2=float(x2), y2=float(y2), class_=style)


def dot(x: float, y: float, hint: str, style: str = "dot", radius: float = 4.0) -> Markup:
    return tag("circle", tag("title", hint), cx=float(x), cy=float(y), r=radius, class_=style)


def vertical_grid(scale: Scale, top: float, bottom: float) -> list[Markup]:
    return [
        line(scale(x), top, scale(x), bottom, "grid") + text(scale(x), bottom + 15, f"{x:g}", "tick middle")
        for x in scale.ticks()
    ]


def svg(height: float, description: str, marks: Iterable[Markup]) -> Markup:
    return tag("svg", *marks, viewBox=f"0 0 {WIDTH} {height:.0f}", role="img", aria_label=description)
