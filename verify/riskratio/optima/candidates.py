"""Candidates (U, Z): a flat with anchors, its point, and the rays of its gradients."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property

from riskratio.exact.linalg.matrices import (
    add_multiple,
    apply,
    combine,
    inverse,
    nonzero_position,
    product,
    transpose,
)
from riskratio.exact.linalg.rays import Ray, line, modulo
from riskratio.exact.numbers.scalars import Rows, Scalar, Vector
from riskratio.optima.flats import Flat


class Quotient:
    """A flat modulo some anchored lines. Candidates that anchor other rows of the same lines share it."""

    def __init__(self, flat: Flat, parent: Quotient | None = None, last: int = -1) -> None:
        self.flat, self.parent, self.last = flat, parent, last
        self._children: dict[int, Quotient] = {}

    def anchoring(self, a: int) -> Quotient:
        if a not in self._children:
            self._children[a] = Quotient(self.flat, self, a)
        return self._children[a]

    @cached_property
    def column(self) -> Vector:
        """The inner products of the last anchored line with each line, modulo the earlier anchors."""
        column, earlier = self.flat.kernel_column(self.last), self.parent
        while earlier and earlier.parent:
            if earlier.column[self.last]:
                column = add_multiple(
                    column, -earlier.column[self.last] / earlier.column[earlier.last], earlier.column
                )
            earlier = earlier.parent
        return column

    @cached_property
    def leverages(self) -> Vector:
        """Moving a line's inner product by t costs t²/leverage. It is 0 in the span of the anchors."""
        if self.parent is None:
            return self.flat.leverages()
        pivot = self.column[self.last]
        return tuple(
            [h - k * k / pivot if k else h for h, k in zip(self.parent.leverages, self.column, strict=True)]
        )

    @cached_property
    def images(self) -> list[tuple[int, Ray]]:
        """Each line modulo the anchors, as a sign and a canonical direction."""
        if self.parent is None:
            return [(1, each.direction) for each in self.flat.lines]
        pivot = self.parent.images[self.last][1]
        k = nonzero_position(pivot) or 0
        images = []
        for before, v in self.parent.images:
            turn, image = line(modulo(v, pivot, k)) if v[k] else (1, v)
            images.append((before * turn, image))
        return images

    @cached_property
    def span(self) -> int:
        """The mask of both rays of every line in the span of the anchors."""
        mask = sum(1 << a for a, (side, _) in enumerate(self.images) if not side)
        return mask | self.flat.opposite(mask)

    @cached_property
    def merged(self) -> list[tuple[int, int, int]]:
        """For each line outside that span: itself, and the two rays that stand for its own two."""
        count = len(self.images)
        first: dict[Ray, int] = {}
        merged = []
        for a, (side, image) in enumerate(self.images):
            if side:
                b = first.setdefault(image, a)
                merged.append((a, b, b + count) if side == self.images[b][0] else (a, b + count, b))
        return merged

    @cached_property
    def escapes(self) -> list[tuple[int, Ray]]:
        """The flat's escape directions that vanish on the anchors."""
        if self.parent is None:
            return self.flat.escapes
        return [escape for escape in self.parent.escapes if not escape[0] & self.span]


@dataclass(frozen=True)
class Candidate:
    """A flat U with anchors Z.

    `shifts` has <w - w*, vector> for each line at the point w(U,Z), and `cost` is L(w) - L*.
    """

    quotient: Quotient
    anchors: Rows
    shifts: Vector
    cost: Scalar

    @property
    def flat(self) -> Flat:
        return self.quotient.flat

    def cost_of_anchoring(self, a: int, j: int) -> Scalar:
        gap = self.flat.lines[a].offsets[j] - self.shifts[a]
        return self.cost + gap * gap / self.quotient.leverages[a]

    def anchoring(self, a: int, j: int, cost: Scalar) -> Candidate:
        quotient, along = self.quotient.anchoring(a), self.flat.lines[a]
        step = (along.offsets[j] - self.shifts[a]) / self.quotient.leverages[a]
        shifts = tuple([p + step * k if k else p for p, k in zip(self.shifts, quotient.column, strict=True)])
        return Candidate(quotient, (*self.anchors, along.rows[j]), shifts, cost)

    def rays(self) -> dict[int, int]:
        """A row on each ray of the gradients modulo the anchors, by the ray's bit."""
        rows: dict[int, int] = {}
        for a, forward, backward in self.quotient.merged:
            along, shift = self.flat.lines[a], self.shifts[a]
            if along.offsets[-1] > shift:
                rows.setdefault(forward, along.rows[-1])
            if along.offsets[0] < shift:
                rows.setdefault(backward, along.rows[0])
        return rows

    def signs(self) -> tuple[int, dict[int, int]]:
        """The mask of the gradients' rays in U itself, and the fitted row of each line that has one."""
        rays, fitted = 0, {}
        for a, (along, shift) in enumerate(zip(self.flat.lines, self.shifts, strict=True)):
            rays |= (along.offsets[-1] > shift) << a | (along.offsets[0] < shift) << a + len(self.shifts)
            j = bisect_left(along.offsets, shift)
            if j < len(along.offsets) and along.offsets[j] == shift:
                fitted[a] = along.rows[j]
        return rays, fitted

    def point(self) -> Vector:
        data, start = self.flat.data, self.flat.point
        if not self.anchors:
            return start
        features = [data.features[i] for i in self.anchors]
        pulls = product(features, self.flat.inverse_moment)
        gaps = [data.labels[i] - fit for i, fit in zip(self.anchors, apply(features, start), strict=True)]
        steps = apply(inverse(product(pulls, transpose(features))), gaps)
        return tuple(a + b for a, b in zip(start, combine(steps, pulls), strict=True))
