"""The rows and masses of a dataset, held so that a large table of plain numbers is quick to sum over."""

import re
from collections.abc import Callable, Sequence
from math import lcm
from operator import mul

from certrules.expressions import PLAIN, Names, plain_parts
from certrules.limits import pay, spend, within
from certrules.linear import Matrix, Vector, columns, same_length
from certrules.refusals import need
from certrules.scalars.rationals import Real, fraction
from certrules.values import scalar

MOST_BITS = 1024  # of a column's common denominator
PLAIN_COLUMN = re.compile(rf"{PLAIN.pattern}(?:,{PLAIN.pattern})*+")
TENS = [10**places for places in range(61)]


def symmetric(size: int, entry: Callable[[int, int], Real]) -> Matrix:
    half = [[entry(i, j) for j in range(i + 1)] for i in range(size)]
    return [Vector(half[max(i, j)][min(i, j)] for j in range(size)) for i in range(size)]


def moments_of(rows: Matrix, weights: Sequence[Real], width: int) -> Matrix:
    """The sum of a_i z_i z_i^T, over rows z_i with weights a_i."""
    plain = columns(rows, width)
    weighted = columns([a * row for a, row in zip(weights, rows, strict=True)], width)
    return symmetric(width, lambda i, j: plain[i] @ weighted[j])


class ScalarTable:
    """Any rows, each with its label last, and their masses as written."""

    def __init__(self, rows: Matrix, masses: Vector) -> None:
        need(all(p > 0 for p in masses), "a mass is not positive")
        self.rows, self.masses = rows, masses

    def row(self, i: int) -> Vector:
        return self.rows[i]

    def mass(self, i: int) -> Real:
        return self.masses[i]

    def moments(self) -> Matrix:
        """The sum of p_i z_i z_i^T, where the masses p_i are scaled to sum to 1."""
        unit = sum(self.masses.entries[1:], self.masses[0]).inverse()
        return [unit * row for row in moments_of(self.rows, self.masses.entries, len(self.rows[0]))]


class ScaledColumn:
    """Rationals, as integers of at most `bits` bits over one denominator."""

    def __init__(self, tops: list[int], bottom: int, bits: int) -> None:
        self.tops, self.bottom = tops, bottom
        self.bits = bits

    def __getitem__(self, i: int) -> Real:
        return fraction(self.tops[i], self.bottom)

    def weighted(self, masses: "ScaledColumn", total: int) -> "ScaledColumn":
        """Each entry times its share of the total of the masses' numerators."""
        tops = self.tops if total == len(self.tops) else list(map(mul, self.tops, masses.tops))
        return ScaledColumn(tops, total * self.bottom, self.bits + masses.bits)

    def __matmul__(self, other: "ScaledColumn") -> Real:
        spend(len(self.tops) // 8)
        pay(len(self.tops) * self.bits // 8, 4 * other.bits)
        return fraction(sum(map(mul, self.tops, other.tops)), self.bottom * other.bottom)


def scaled_column(sources: Sequence[str]) -> ScaledColumn | None:
    """None unless every entry is a plain number, and their common denominator is short."""
    spend(len(sources))
    text = ",".join(sources)  # one pass over all of it is far quicker than a call for each entry
    if text.count(",") != len(sources) - 1 or not PLAIN_COLUMN.fullmatch(text):
        return None
    if "/" in text:
        tops, bottoms = zip(*(plain_parts(cell) for cell in text.split(",")), strict=True)
    else:
        tops = tuple(map(int, text.replace(".", "").split(",")))
        bottoms = tuple([TENS[len(cell.partition(".")[2])] for cell in text.split(",")])
    common = 1
    for each in set(bottoms):
        common = lcm(common, each)
        if common.bit_length() > MOST_BITS:
            return None
    factors = {each: common // each for each in set(bottoms)}
    scaled = list(map(mul, tops, map(factors.__getitem__, bottoms)))
    return ScaledColumn(scaled, common, max(map(int.bit_length, scaled)))


class ScaledTable:
    """What ScalarTable is, for plain numbers. A row becomes scalars only when a rule asks for it."""

    def __init__(self, by_column: list[ScaledColumn], masses: ScaledColumn) -> None:
        need(min(masses.tops) > 0, "a mass is not positive")
        self.columns, self.masses = by_column, masses

    def row(self, i: int) -> Vector:
        return Vector(column[i] for column in self.columns)

    def mass(self, i: int) -> Real:
        return self.masses[i]

    def moments(self) -> Matrix:
        total = sum(self.masses.tops)
        weighted = [column.weighted(self.masses, total) for column in self.columns]
        return symmetric(len(weighted), lambda i, j: self.columns[i] @ weighted[j])


def read_table(rows: list[list[str]], masses: list[str], names: Names) -> ScalarTable | ScaledTable:
    need(rows and all(rows), "a list is empty")
    need(len(set(map(len, rows))) == 1, "a row has the wrong length")
    within("MAX_DIMENSION", len(rows[0]))
    same_length(rows, masses)
    scaled = []
    for sources in (*zip(*rows, strict=True), masses):
        if (column := scaled_column(sources)) is None:
            *evaluated, weights = (Vector(scalar(names.evaluate(a)) for a in row) for row in (*rows, masses))
            return ScalarTable(evaluated, weights)
        scaled.append(column)
    return ScaledTable(scaled[:-1], scaled[-1])
