"""The candidates of "The optimum": a flat U, anchors Z in it, and the point w(U,Z) with its gradients."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from certrules.data import Data, residual_form
from certrules.linear import Span, Vector
from certrules.refusals import need
from certrules.scalars.rationals import ZERO, Real
from certrules.sets import Members, Rows

Ray: TypeAlias = tuple[int, int]  # the first row on a line, and 1 or -1 for its side or the opposite one
MOST_CACHED = 300_000  # scalars


def rays_of(vectors: Mapping[int, Vector]) -> dict[int, Ray]:
    """The ray of each vector that is not zero."""
    first_on_line: dict[Vector, int] = {}
    rays = {}
    for i, v in vectors.items():
        if (j := v.pivot()) is not None:
            first = first_on_line.setdefault(v[j].inverse() * v, i)
            rays[i] = (first, v[j].sign() * vectors[first][j].sign())
    return rays


def modulo_row(vectors: Mapping[int, Vector], row: int) -> dict[int, Vector]:
    line = Span([vectors[row]])
    return {i: v % line for i, v in vectors.items()}


def bases(vectors: Mapping[int, Vector], dim: int, after: int = -1) -> Iterator[Rows]:
    """The lexicographically first basis of each flat of this dimension, which is at least 1."""
    lines = {first: vectors[first] for first, _ in rays_of(vectors).values()}
    later = [i for i in lines if i > after]
    for i in later[: max(0, len(later) - dim + 1)]:
        rests = bases(modulo_row(lines, i), dim - 1, i) if dim > 1 else [()]
        yield from ((i, *rest) for rest in rests)


class Freedom:
    """How w can still move in a flat once some anchors hold it. It depends on their span alone.

    It knows the rows of the flat outside that span. A row's *feature* is taken modulo the span. Its *pull* is
    the direction in which w, held to the anchors, changes that row's residual at the least cost in loss.
    """

    def __init__(self, data: Data, features: Mapping[int, Vector], pulls: Mapping[int, Vector]) -> None:
        self.data = data
        self.rays = rays_of(features)
        self.features = {i: features[i] for i in self.rays}
        self.pulls = {i: pulls[i] for i in self.rays}
        self.prices: dict[int, Real] = {}

    def price(self, row: int) -> Real:
        """Changing this row's residual by r adds price * r^2 to the loss."""
        if row not in self.prices:
            self.prices[row] = (self.pulls[row] @ self.data.x[row]).inverse()
        return self.prices[row]

    def anchored(self, row: int) -> tuple[Vector, Freedom]:
        """How fast this row's pull changes each residual, and the freedom that is left once it is held."""
        pull, price = self.pulls[row], self.price(row)
        rates = Vector(pull @ x if i in self.rays else ZERO for i, x in enumerate(self.data.x))
        pulls = {i: own - (rates[i] * price) * pull if rates[i] else own for i, own in self.pulls.items()}
        return rates, Freedom(self.data, modulo_row(self.features, row), pulls)


class CandidatePoint(NamedTuple):
    flat: Rows
    anchors: Rows
    loss: Real
    residuals: Vector  # true on the rows of the flat, and 0 elsewhere
    freedom: Freedom

    def loss_with(self, row: int) -> Real:
        """The loss of the candidate that has this row as a further anchor."""
        return self.loss + self.residuals[row] * self.residuals[row] * self.freedom.price(row)

    def rays(self) -> dict[int, Ray]:
        """The ray of each gradient that is not zero modulo the anchors."""
        signs = {i: self.residuals[i].sign() for i in Members(self.freedom.rays)}
        return {i: (first, side * signs[i]) for i, (first, side) in self.freedom.rays.items() if signs[i]}

    def situation(self) -> Hashable:
        """The flat, the span of the anchors (by the rows that are outside it), and the rays."""
        return self.flat, tuple(self.freedom.rays), Members(self.rays().values())


class Candidates:
    """Computes the candidates of one dataset, each from the one with its last anchor left out."""

    def __init__(self, data: Data) -> None:
        self.data = data
        cached = lru_cache(16 + MOST_CACHED // (data.count * (data.dim + 2)))
        self.flat_of = cached(self.rows_in_span)
        self.point_in = cached(self.best_point)
        self.get = cached(self.compute)
        self.anchored = cached(Freedom.anchored)

    def rows_in_span(self, rows: Rows) -> Rows:
        return Span(self.data.x[i] for i in rows).members(self.data.x)

    def best_point(self, rows: Rows) -> tuple[Span, Vector, Real]:
        """The span U of these rows, the point w(U) with no anchors, and its loss."""
        span = Span(self.data.x[i] for i in rows)
        w = self.data.fit(self.data.moments, span)
        # At a minimiser over a subspace, the part of the loss that is quadratic in w cancels.
        return span, w, residual_form(w) @ self.data.moments[-1]

    def compute(self, flat: Rows, anchors: Rows) -> CandidatePoint:
        return self.with_anchor(self.get(flat, anchors[:-1]), anchors[-1]) if anchors else self.free(flat)

    def free(self, flat: Rows) -> CandidatePoint:
        data = self.data
        span, w, loss = self.point_in(flat)
        features = {i: data.x[i] for i in flat}
        pulls = dict(zip(flat, data.pulls(data.moments, span, list(features.values())), strict=True))
        form = residual_form(w)
        residuals = Vector(row @ form if i in features else ZERO for i, row in enumerate(data.rows))
        return CandidatePoint(flat, (), loss, residuals, Freedom(data, features, pulls))

    def with_anchor(self, c: CandidatePoint, row: int) -> CandidatePoint:
        """Move along the pull of this row's line until its residual is 0."""
        need(row in c.freedom.rays, "an anchor is outside the flat, or depends on the other anchors")
        first_on_line, _ = c.freedom.rays[row]
        rates, left = self.anchored(c.freedom, first_on_line)
        residuals = c.residuals - (c.residuals[row] / rates[row]) * rates
        return CandidatePoint(c.flat, (*c.anchors, row), c.loss_with(row), residuals, left)
