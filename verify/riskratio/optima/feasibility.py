"""Whether a few of a candidate's rays span positively: the rays, or a tree that refutes them all."""

from collections.abc import Sequence
from typing import NamedTuple

from riskratio.exact.linalg.matrices import Table, apply, combine, is_zero, kernel
from riskratio.exact.linalg.rays import Ray
from riskratio.exact.linalg.simplex import Separation, cone_coefficients
from riskratio.exact.numbers.scalars import ONE, Rows, Vector
from riskratio.optima.candidates import Quotient
from riskratio.optima.flats import Flat, bits


class Tree(NamedTuple):
    """An escape direction, and a subtree for each ray against it, labelled by a row."""

    direction: Ray
    children: tuple[tuple[int, "Tree"], ...]


def spanning_rays(quotient: Quotient, rows: dict[int, int], budget: int) -> int | Tree:
    """The mask of at most `budget` rays that span the quotient positively, or the proof that none do."""
    flat = quotient.flat
    present = sum(1 << bit for bit in rows)

    def branch(chosen: int, allowed: int, left: int, unmet: Sequence[tuple[int, Ray]]) -> int | Tree:
        flat.tick()
        unmet = unmet or _unlisted(quotient, chosen)
        if not unmet:
            return chosen
        if not left:
            return Tree(unmet[0][1], ())
        against, u = min(unmet, key=lambda escape: (escape[0] & allowed).bit_count())
        children = []
        for bit in bits(against & allowed):
            ray = 1 << bit
            allowed ^= ray
            found = branch(chosen | ray, allowed, left - 1, [e for e in unmet if not e[0] & ray])
            if isinstance(found, int):
                return found
            children.append((rows[bit], found))
        return Tree(u, tuple(children))

    return branch(0, present, budget, list(quotient.escapes))


def _unlisted(quotient: Quotient, chosen: int) -> list[tuple[int, Ray]]:
    """Escapes for the chosen rays, in a flat with too many hyperplanes to have listed them."""
    flat = quotient.flat
    if flat.listed_hyperplanes is not None:
        return []
    known = [escape for escape in quotient.escapes if not escape[0] & chosen]
    if known:
        return known
    vectors = flat.vectors(chosen | quotient.span)
    u = missed_direction(flat, vectors) or unbalanced_direction(vectors)
    if u is None:
        return []
    quotient.escapes.append(flat.escape(u))
    return quotient.escapes[-1:]


def missed_direction(flat: Flat, vectors: Table) -> Vector | None:
    """A direction that vanishes on the vectors but not on the flat."""
    basis = [line.vector for line in flat.basis]
    return next((u for u in kernel(vectors, flat.data.dim) if not is_zero(apply(basis, u))), None)


def unbalanced_direction(vectors: Table) -> Vector | None:
    """A direction at least 0 on all the vectors and positive on one, unless they cancel positively."""
    found = _beyond_ones(vectors) if vectors else ()
    return found.direction if isinstance(found, Separation) else None


def _beyond_ones(vectors: Table) -> Vector | Separation:
    return cone_coefficients(vectors, combine([-ONE] * len(vectors), vectors))


def chosen_rows(rows: dict[int, int], rays: int) -> Rows:
    return tuple(sorted(rows[bit] for bit in bits(rays)))
