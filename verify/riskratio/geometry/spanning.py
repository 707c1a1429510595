"""Positive spanning sets. `dim` is the dimension to be spanned, which may be below the vectors' length."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from math import prod

from riskratio.errors import LimitError, ProofError
from riskratio.exact.linalg.matrices import (
    Entries,
    Table,
    as_vector,
    combine,
    dot,
    echelon,
    independent_subset,
    rank,
    scale,
    transpose,
)
from riskratio.exact.linalg.rays import Ray, ray
from riskratio.exact.linalg.simplex import Separation, cone_coefficients
from riskratio.exact.numbers.rational_functions import RationalFunction
from riskratio.exact.numbers.scalars import ONE, Rows, Scalar, sign
from riskratio.geometry.circuits import circuits_of_rays
from riskratio.geometry.flats import Flats, mask_of, merge_rays, quotient, rows_of

MAX_SETS = 1_000_000
_BATCH = 64
_SMALL_DIMENSION = 8
_NOT_SPANNING = "vectors that should positively span their span do not"


def cone_combination(vectors: Table, target: Entries) -> dict[int, Scalar] | None:
    """Positive coefficients on independent vectors that combine to the target, or None if there are none.

    Of a long list, only vectors that violate the last separating direction enter the linear program.
    """
    active = list(range(min(len(vectors), _BATCH)))
    cursor = len(active)
    while True:
        found = cone_coefficients([as_vector(vectors[i]) for i in active], target)
        if not isinstance(found, Separation):
            return {i: c for i, c in zip(active, found, strict=True) if c}
        if len(active) == len(vectors):
            return None
        before = len(active)
        escape = as_vector(ray(found.direction))
        for _ in vectors:
            cursor = (cursor + 1) % len(vectors)
            if dot(escape, vectors[cursor]) < 0:
                active.append(cursor)
                if len(active) == before + _BATCH:
                    break
        if len(active) == before:
            return None


def earliest_basis(vectors: Table) -> Rows:
    """The basis of `independent_subset`, reading a long list only until the rank is full."""
    basis: list[int] = []
    for start in range(0, len(vectors), _BATCH):
        rows = [*basis, *range(start, min(start + _BATCH, len(vectors)))]
        basis = [rows[j] for j in independent_subset([as_vector(vectors[i]) for i in rows])]
        if len(basis) == len(vectors[0]):
            break
    return tuple(basis)


def spanning_dependence(vectors: Table) -> dict[int, Scalar] | None:
    """A positive dependence on at most twice the rank of vectors, which span all the others.

    It exists exactly when the vectors positively span their own span: Steinitz's theorem, by one program.
    """
    basis = earliest_basis(vectors)
    if not basis:
        return {}
    found = cone_combination(vectors, combine([-ONE] * len(basis), [vectors[i] for i in basis]))
    return None if found is None else found | {i: ONE + found.get(i, 0) for i in basis}


def positively_spans(vectors: Table, dim: int) -> bool:
    """Whether the nonnegative combinations of the vectors are a whole space of dimension `dim`."""
    rays = [as_vector(r) for r in merge_rays(vectors)]
    if rank(rays) != dim:
        return False
    if varies(rays):
        return len(set().union(*circuits_of_rays(rays))) == len(rays)
    return spanning_dependence(rays) is not None


def varies(vectors: Table) -> bool:
    """Whether an entry depends on a parameter.

    Circuits then serve better than a linear program, whose choice of pivot compares unrelated functions.
    """
    return any(isinstance(x, RationalFunction) for v in vectors for x in v)


def positive_basis(vectors: Table) -> Rows:
    """What is left of vectors that positively span their span, when each that can go is deleted in turn.

    Of more than 64 rays, or in more than 8 dimensions, those outside one chain of circuits go first.
    """
    last = {rows[-1]: r for r, rows in merge_rays(vectors).items()}
    dim = len(earliest_basis(list(last.values())))

    alive = sorted(last if len(last) <= _BATCH and dim <= _SMALL_DIMENSION else _circuit_chain(last, dim))
    kept = _witness(last, alive) if len(alive) == len(last) else alive
    if kept is None:
        raise ProofError(_NOT_SPANNING)
    return _delete_in_turn(last, alive, kept, dim)


def _delete_in_turn(rays: Mapping[int, Ray], alive: list[int], kept: Sequence[int], dim: int) -> Rows:
    """Delete each of the rows `alive` that the others can do without. Those of `kept` are known to span."""
    needed = _plainly_needed({i: rays[i] for i in alive})
    for i in [i for i in alive if i not in needed]:
        rest = [j for j in alive if j != i]
        if i in kept:
            other = _witness(rays, rest) if len(rest) > dim else None
            if other is None or rank([as_vector(rays[j]) for j in other]) < dim:
                continue
            kept = other
        alive = rest
    return tuple(alive)


def _witness(rays: Mapping[int, Ray], rows: Sequence[int]) -> list[int] | None:
    """Some of these rows that positively span the span of them all, if they do."""
    # Late rows are preferred, since a row outside the witness is deleted with no further test.
    order = sorted(rows, reverse=True)
    found = spanning_dependence([as_vector(rays[i]) for i in order])
    return None if found is None else [order[j] for j in found]


def _circuit_chain(rays: Mapping[int, Ray], dim: int) -> list[int]:
    """A positively spanning set: a positive circuit, then one of the quotient by its span, and so on."""
    chain: list[int] = []
    while dim:
        start, *rows = rays
        found = cone_combination([rays[i] for i in rows], scale(-ONE, as_vector(rays[start])))
        if found is None:
            raise ProofError(_NOT_SPANNING)
        circuit = [rows[j] for j in found]
        chain += [start, *circuit]
        dim -= len(circuit)
        if dim:
            images, _ = quotient(list(rays.values()), [rays[i] for i in circuit])
            rays = {i: image for i, image in zip(rays, images, strict=True) if any(image)}
    return chain


def _plainly_needed(rays: Mapping[int, Ray]) -> set[int]:
    """Rays that no others can replace: each is alone with its sign in a coordinate of the echelon form."""
    needed = set()
    for coordinate in echelon(transpose([as_vector(r) for r in rays.values()]))[0]:
        for wanted in 1, -1:
            rows = [i for i, x in zip(rays, coordinate, strict=True) if sign(x) == wanted]
            if len(rows) == 1:
                needed.add(rows[0])
    return needed


def smallest_spanning_sets(vectors: Table, dim: int) -> list[Rows]:
    """All the sets of the least size that positively span dimension `dim`, in lexicographic order."""
    groups = merge_rays(vectors)
    copies = list(groups.values())
    sets = smallest_unions(Flats(list(groups)), circuits_of_rays(list(groups)), dim, first_only=False)
    _check_count(sum(prod(len(copies[i]) for i in rays) for rays in sets))
    return sorted(tuple(sorted(rows)) for rays in sets for rows in product(*(copies[i] for i in rays)))


def smallest_spanning_set(vectors: Table, dim: int) -> Rows | None:
    """The first of `smallest_spanning_sets`, found without the rest, or None."""
    groups = merge_rays(vectors)
    copies = list(groups.values())
    sets = smallest_unions(Flats(list(groups)), circuits_of_rays(list(groups)), dim, first_only=True)
    return tuple(copies[i][0] for i in sets[0]) if sets else None


def smallest_unions(flats: Flats, circuits: Sequence[Rows], dim: int, *, first_only: bool) -> list[Rows]:
    """The smallest unions of rank `dim` of the positive circuits, which are in lexicographic order.

    A positive basis is built in steps, each of which adds a positive circuit of the quotient by the flat
    so far, and so one more vector than dimensions. The fewest steps are found breadth first, over flats.
    """
    if dim == 0:
        return [()]
    simplices = [circuit for circuit in circuits if len(circuit) == dim + 1]
    if simplices:
        return simplices[:1] if first_only else simplices
    return _unions_by_steps(flats, circuits, dim, first_only=first_only)


def _unions_by_steps(flats: Flats, circuits: Sequence[Rows], dim: int, *, first_only: bool) -> list[Rows]:
    """The breadth-first search. A level maps each flat that it has reached to the unions that reach it."""
    groups = flats.of_circuits(circuit for circuit in circuits if len(circuit) <= dim)
    level = {flats.closure(0): {0}}
    seen = set(level)
    while level:
        if first_only:
            level = {flat: {mask_of(min(map(rows_of, sets)))} for flat, sets in level.items()}
        reached = _one_step_on(flats, groups, level, seen, dim)
        full = sorted(rows_of(s) for flat, sets in reached.items() if flats.ranks[flat] == dim for s in sets)
        if full:
            return full[:1] if first_only else full
        level = reached
        seen.update(level)
        _check_count(len(level) * len(groups))
        _check_count(sum(map(len, level.values())))
    return []


def _one_step_on(
    flats: Flats, groups: Mapping[int, Iterable[int]], level: Mapping[int, set[int]], seen: set[int], dim: int
) -> dict[int, set[int]]:
    """The unseen flats that one more circuit reaches from those of a level, each with its positive bases."""
    reached: dict[int, set[int]] = {}
    for flat, sets in level.items():
        for other, masks in groups.items():
            joined = flats.closure(flat | other)
            if joined in seen or flats.ranks[joined] > dim:
                continue
            size = flats.ranks[joined] - flats.ranks[flat] + 1
            if steps := {mask & ~flat for mask in masks if (mask & ~flat).bit_count() == size}:
                _check_count(len(sets) * len(steps))
                reached.setdefault(joined, set()).update(a | b for a in sets for b in steps)
    return reached


def _check_count(count: int) -> None:
    if count > MAX_SETS:
        raise LimitError(f"finding the smallest spanning sets takes more than {MAX_SETS:,} sets, the limit")
