"""Each routine beside its definition, worked out over all subsets."""

import random
from itertools import combinations

import pytest
from flint import fmpq

from examples import vector
from riskratio.errors import ProofError
from riskratio.exact.linalg.matrices import as_vector, kernel, rank, scale, solve, transpose
from riskratio.exact.numbers.rational_functions import Parameter
from riskratio.exact.numbers.scalars import INF
from riskratio.exact.numbers.surds import sqrt
from riskratio.exact.numbers.zeros import Interval
from riskratio.geometry.circuits import positive_circuits
from riskratio.geometry.covers import cover, incidence, overlaps
from riskratio.geometry.generation import extreme, generated
from riskratio.geometry.spanning import (
    positive_basis,
    positively_spans,
    smallest_spanning_set,
    smallest_spanning_sets,
)


def draw(seed):
    rng = random.Random(seed)
    d = rng.randint(1, 4)
    entries = rng.choice([(-1, 0, 0, 0, 1), (-1, 0, 1), (-2, -1, 0, 1, 3)])
    vectors = [as_vector(rng.choices(entries, k=d)) for _ in range(rng.randint(1, 6))]
    vectors += [scale(fmpq(-2), v) for v in rng.sample(vectors, min(len(vectors), rng.randint(0, 3)))]
    return vectors, d


def subsets(items, most=99):
    return [s for k in range(min(most, len(items)) + 1) for s in combinations(items, k)]


def circuits_by_subsets(vectors):
    found = []
    for rows in subsets([i for i, v in enumerate(vectors) if any(v)], len(vectors[0]) + 1)[1:]:
        null = kernel(transpose([vectors[i] for i in rows]), len(rows))
        if len(null) == 1 and all(c > 0 for c in null[0]):
            found.append(rows)
    return sorted(found)


def spans(vectors, circuits, rows, dim):
    covered = {i for c in circuits if set(c) <= set(rows) for i in c}
    return covered == set(rows) and rank([vectors[i] for i in rows]) == dim


def generating_sizes(vectors, i):
    for rows in subsets([j for j in range(len(vectors)) if j != i], len(vectors[0]))[1:]:
        others = [vectors[j] for j in rows]
        c = solve(transpose(others), vectors[i])
        if c is not None and all(x > 0 for x in c):
            yield len(rows)


@pytest.mark.parametrize("seed", range(80))
def test_against_all_subsets(seed):
    vectors, d = draw(seed)
    everything = range(len(vectors))
    nonzero = [i for i in everything if any(vectors[i])]
    circuits = circuits_by_subsets(vectors)
    assert positive_circuits(vectors) == circuits

    for dim in {d, rank(vectors)}:
        spanning = [rows for rows in subsets(nonzero) if spans(vectors, circuits, rows, dim)]
        smallest = [rows for rows in spanning if len(rows) == len(spanning[0])]
        assert smallest_spanning_sets(vectors, dim) == smallest
        assert smallest_spanning_set(vectors, dim) == (smallest[0] if smallest else None)
        assert positively_spans(vectors, dim) == bool(spanning)
        if spanning:
            alive = nonzero
            for i in nonzero:
                rest = [j for j in alive if j != i]
                alive = rest if spans(vectors, circuits, rest, dim) else alive
            assert positive_basis(vectors) == tuple(alive)

    sizes = [set(generating_sizes(vectors, i)) for i in everything]
    assert generated(vectors, d) == tuple(i for i in everything if d in sizes[i])
    assert extreme(vectors) == tuple(i for i in nonzero if not sizes[i])

    def rank_of(rows):
        return rank([vectors[i] for i in rows])

    flats = {frozenset(i for i in everything if rank_of([*c, i]) < len(c)): len(c) - 1 for c in circuits}
    assert incidence(vectors) == tuple(sum(i in flat for flat in flats) for i in everything)
    assert overlaps(vectors) == tuple(rank_of(a + b) for a, b in combinations(circuits, 2) if set(a) & set(b))
    covers = [c for c in subsets(list(flats), 5) if set(nonzero) <= set().union(*c)]
    least = min(map(len, covers), default=INF), min((sum(map(flats.get, c)) for c in covers), default=INF)
    assert cover(vectors) == least


T = Parameter("t", Interval(fmpq(0), fmpq(1))).variable()


@pytest.mark.parametrize("factor", [sqrt(fmpq(2)) + sqrt(fmpq(3)), 1 + T * T, fmpq(10**40 + 1, 3)])
@pytest.mark.parametrize("seed", range(12))
def test_a_change_of_basis_in_any_field_changes_nothing(factor, seed):
    vectors, d = draw(seed)
    moved = [scale(factor + i, (v[0] * factor, *v[1:])) for i, v in enumerate(vectors)]
    assert positive_circuits(moved) == positive_circuits(vectors)
    assert smallest_spanning_sets(moved, d) == smallest_spanning_sets(vectors, d)
    assert generated(moved, d) == generated(vectors, d)
    assert extreme(moved) == extreme(vectors)
    assert cover(moved) == cover(vectors)
    assert positively_spans(moved, d) == positively_spans(vectors, d)


def test_circuits_with_irrational_coefficients():
    vectors = [vector(1, 0), vector(0, 1), vector(-1, "-sqrt(2)"), vector("sqrt(2)", 2), vector(2, 3)]
    assert positive_circuits(vectors) == [(0, 1, 2), (0, 2, 4), (2, 3)]


@pytest.mark.parametrize("size", [2**15, 2**31, 2**62, 10**30])
def test_circuits_where_machine_integers_would_overflow(size):
    rng = random.Random(size)
    vectors = [as_vector(rng.randint(-size, size) for _ in range(3)) for _ in range(9)]
    assert positive_circuits(vectors) == circuits_by_subsets(vectors)


def test_circuits_of_more_rays_than_a_machine_word_has_bits():
    fan = [vector(1, k, 0) for k in range(-33, 34)] + [vector(-1, 0, 0), vector(0, 0, 1), vector(0, 0, -1)]
    triangles = [(i, j, 67) for i in range(33) for j in range(34, 67)]
    assert positive_circuits(fan) == sorted([*triangles, (33, 67), (68, 69)])
    assert smallest_spanning_set(fan, 3) == (0, 34, 67, 68, 69)
    assert len(positive_basis(fan)) == 5


@pytest.mark.parametrize("seed", range(6))
def test_a_positive_basis_in_many_dimensions(seed):
    rng = random.Random(seed)
    vectors = [as_vector(rng.choices([-1, 1, *[0] * 12], k=9)) for _ in range(12)]
    vectors += [scale(fmpq(-1), v) for v in vectors]
    basis, dim = [vectors[i] for i in positive_basis(vectors)], rank(vectors)
    assert positively_spans(basis, dim)
    assert not any(positively_spans(basis[:i] + basis[i + 1 :], dim) for i in range(len(basis)))
    with pytest.raises(ProofError):
        positive_basis([(*v, fmpq(i == 0)) for i, v in enumerate(vectors)])
