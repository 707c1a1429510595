"""Finding circuits: the positive ones by double description, and those of any signs by trying subsets."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from certrules.linear import Span, Vector, identity
from certrules.scalars.rationals import ONE, ZERO, Rational
from certrules.sets import Rows, Supports, bits_of, kept, singleton, subsets


class Dependence(NamedTuple):
    """Coefficients with which the vectors sum to 0."""

    positive: int  # a bit for each vector whose coefficient is known to be positive
    pending: Vector  # the coefficients that may still be negative. All the others are 0.


def fundamental_circuits(vectors: Mapping[int, Vector], length: int) -> tuple[list[int], list[Dependence]]:
    """A basis, and for each other vector the dependence that gives it 1 and uses the basis alone."""
    span, basis, found = Span(), list[int](), []
    units = identity(length)
    for i, v in vectors.items():
        # After its entries, a vector carries the multiples of the basis that have been added to it.
        rest = Vector([*v, *[ZERO] * length]) % span
        if rest.head(length).is_zero():
            found.append((i, rest.tail(length)))
        else:
            span.add(Vector([*v, *units[len(basis)]]))
            basis.append(i)
    return basis, [Dependence(singleton(i), multiples.head(len(basis))) for i, multiples in found]


def adjacent_pairs(
    above: list[Dependence], below: list[Dependence], rays: list[Dependence], most: int
) -> Iterator[tuple[Dependence, Dependence]]:
    """Two rays are adjacent if their joint support holds that of no third. It has at most `most` bits."""
    supports = Supports([ray.positive for ray in rays])
    for i, j in supports.close_pairs([p.positive for p in above], [q.positive for q in below], most):
        if supports.count_inside(above[i].positive | below[j].positive) == 2:
            yield above[i], below[j]


def positive_circuits(vectors: Mapping[int, Vector], length: int) -> list[Rows]:
    """The supports of the extreme rays of the cone of dependences with no negative coefficient.

    Start with the cone in which only the basis may be negative, whose rays are the fundamental circuits.
    Then forbid that for one vector of the basis after another. The rays that obey stay, and each adjacent
    pair of a positive and a negative one gives a new ray, with the coefficient 0 (Motzkin's lemma).
    """
    basis, rays = fundamental_circuits(vectors, length)
    for done, i in enumerate(basis):
        sides: dict[int, list[Dependence]] = {1: [], 0: [], -1: []}
        for ray in rays:
            sign, rest = ray.pending[0].sign(), ray.pending.tail(1)
            scaled = (Rational(sign) / ray.pending[0]) * rest if sign else rest
            sides[sign].append(Dependence(ray.positive, scaled))
        obeying = sides[0] + [Dependence(p.positive | 1 << i, p.pending) for p in sides[1]]
        for p, q in adjacent_pairs(sides[1], sides[-1], rays, most=done + 2):
            obeying.append(Dependence(p.positive | q.positive, (p.pending + q.pending).kept()))
        rays = obeying
    return sorted(bits_of(ray.positive) for ray in rays)


def signed_circuits(vectors: Mapping[int, Vector], length: int, largest: int) -> list[tuple[Rows, Rows]]:
    """Each circuit of at most `largest` vectors, with the signs of its dependence, of which the last is 1."""

    def extend(chosen: Rows, later: Mapping[int, Vector]) -> Iterator[tuple[Rows, Rows]]:
        # A later vector is kept modulo the chosen ones, followed by the multiples of them added to it.
        free = {}
        for i, v in later.items():
            if not v.head(length).is_zero():
                free[i] = v
            elif all(multiples := v.entries[length:]):
                yield (*chosen, i), (*(a.sign() for a in multiples), 1)
        for i in list(free)[:-1] if len(chosen) + 1 < largest else []:
            step = Span([Vector([*free.pop(i), ONE])])
            yield from extend((*chosen, i), {k: Vector([*u, ZERO]) % step for k, u in free.items()})

    subsets(vectors, min(largest - 1, Span(vectors.values()).dim))  # refuses a hopeless search at once
    return sorted(kept(extend((), vectors)))
