"""Quantities with a known supremum, each written as a user would write a lemma on it."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from hypothesis import assume

from riskratio import Dataset, gamma, inspect, lemma, optimum
from riskratio.strategies import datasets


class Quantity(NamedTuple):
    name: str
    dim: int
    value: Callable
    supremum: object
    source: str

    def lemma(self, share):
        """That the value is at most this share of the supremum."""

        @lemma(datasets(self.dim))
        def bounded(data):
            assume(data.rank == self.dim and data.loss)
            return self.value(data), share * self.supremum

        return bounded


def cell(dim, budget):
    def ratio(data):
        return optimum(data, budget).ratio

    return Quantity(f"({dim},{budget})", dim, ratio, 1 + gamma(dim, budget - dim), "blocks")


def exact(text):
    return Dataset([[1, text]]).labels[0]


def excess(data, budget):
    return optimum(data, budget).ratio - 1


def energies(data):
    return [p * r * r / data.loss for p, r in zip(data.masses, data.residuals, strict=True)]


def cheapest_anchor(data):
    return min(
        anchor.cost for anchor in inspect(data, anchors=1).anchors if any(data.features[anchor.rows[0]])
    )


def heaviest_plane(data):
    planes = inspect(data, planes=True).planes
    assume(planes)
    return max(plane.energy for plane in planes)


def assume_coupled(data):
    """Five rows, whose gradients form two triangles through one ray."""
    assume(data.size == 5)
    circuits = inspect(data, circuits=True).circuits
    assume([len(circuit) for circuit in circuits] == [3, 3] and len({*circuits[0], *circuits[1]}) == 5)


def anchor_beside_a_heavy_row(least):
    def value(data):
        assume(max(energies(data)) >= least)
        return cheapest_anchor(data)

    return value


def on_a_heavy_plane(least, weights):
    def value(data):
        assume(heaviest_plane(data) >= least)
        return sum(weight * excess(data, budget) for budget, weight in weights.items())

    return value


def coupled(data):
    assume_coupled(data)
    return excess(data, 4)


def coupled_with_no_light_row(data):
    assume(min(energies(data)) >= Fraction(1, 10))
    return coupled(data)


def coupled_with_a_heavy_plane(data):
    value = coupled(data)
    assume(heaviest_plane(data) >= Fraction(17, 20))
    return value


# e(n) is the optimum on n rows less 1, t the least anchor cost, s the largest energy of a row, and R that of
# a circuit plane. Keeping that plane's triangle leaves a problem of two dimensions fewer, with energy 1 - R.
LEVERAGES = "the leverages sum to d, so t <= (1 - s)/(d - 1 + s), which a simplex reaches"
QUANTITIES = [
    Quantity(
        "d = 4: (e(5) + 4 e(6)) R^9",
        4,
        lambda data: heaviest_plane(data) ** 9 * (excess(data, 5) + 4 * excess(data, 6)),
        Fraction(3 * 9**9, 10**10),
        "keep the plane, and two lines are the worst rest: 3 (1 - R)",
    ),
    Quantity(
        "d = 4: e(5) + 3 e(6) if R >= 7/10",
        4,
        on_a_heavy_plane(Fraction(7, 10), {5: 1, 6: 3}),
        Fraction(3, 4),
        "keep the plane, and two lines are the worst rest: 5/2 (1 - R)",
    ),
    Quantity(
        "d = 4: t if s >= 2/5", 4, anchor_beside_a_heavy_row(Fraction(2, 5)), Fraction(3, 17), LEVERAGES
    ),
    Quantity(
        "d = 3: t s",
        3,
        lambda data: cheapest_anchor(data) * max(energies(data)),
        exact("5 - 2*sqrt(6)"),
        LEVERAGES,
    ),
    Quantity(
        "d = 4: t s^2",
        4,
        lambda data: cheapest_anchor(data) * max(energies(data)) ** 2,
        exact("(11 - 4*sqrt(7))*(3 - sqrt(7))/(1 + sqrt(7))"),
        LEVERAGES,
    ),
    Quantity(
        "d = 4: e(5) R^6",
        4,
        lambda data: heaviest_plane(data) ** 6 * excess(data, 5),
        Fraction(2 * 6**6, 7**7),
        "keep the plane: e(5) <= 2 (1 - R), which two triangles reach",
    ),
    Quantity(
        "d = 5: t if s >= 9/20", 5, anchor_beside_a_heavy_row(Fraction(9, 20)), Fraction(11, 89), LEVERAGES
    ),
    Quantity("coupled five points: e(4)", 3, coupled, Fraction(1, 2), "`prop:sharp5` and the coupled family"),
    Quantity(
        "coupled five points, each with energy >= 1/10: e(4)",
        3,
        coupled_with_no_light_row,
        Fraction(3, 7),
        "the coupled family at rho = 2/3 reaches it; no proof that it is the largest",
    ),
    Quantity(
        "coupled five points with R >= 17/20: e(4)",
        3,
        coupled_with_a_heavy_plane,
        Fraction(3, 20),
        "`lem:plane` gives 1 - R, which a faint second triangle approaches",
    ),
]
