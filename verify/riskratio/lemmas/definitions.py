"""The paper's notions, straight from their definitions. The selectors take short cuts that these do not."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import combinations

from riskratio.exact.linalg.matrices import (
    Entries,
    Table,
    apply,
    dot,
    kernel,
    rank,
    scale,
    solve,
    sub,
    transpose,
)
from riskratio.exact.linalg.rays import line
from riskratio.exact.linalg.simplex import Separation, cone_coefficients
from riskratio.exact.numbers.scalars import ONE, Infinity, Matrix, Rows, Scalar, Vector, total
from riskratio.geometry.anchors import anchor_costs
from riskratio.geometry.circuits import positive_circuits
from riskratio.geometry.flats import merge_rays
from riskratio.regression.dataset import ExactDataset


def dependences(vectors: Table) -> Matrix:
    return kernel(transpose(vectors), len(vectors))


def is_positive_circuit(vectors: Table) -> bool:
    found = dependences(vectors)
    return len(vectors) > 1 and len(found) == 1 and all(c > 0 for c in found[0])


def in_cone(vectors: Table, target: Entries) -> bool:
    return not isinstance(cone_coefficients(vectors, target), Separation)


def spans_positively(vectors: Table, dim: int) -> bool:
    """Whether the cone is all of R^dim: it holds each unit vector and their negated sum."""
    units = kernel((), dim)
    return all(in_cone(vectors, v) for v in ((-ONE,) * dim, *units))


def is_positive_basis(vectors: Table, dim: int) -> bool:
    return spans_positively(vectors, dim) and not any(
        in_cone([*vectors[:i], *vectors[i + 1 :]], v) for i, v in enumerate(vectors)
    )


def strict_coefficients(generators: Table, target: Entries) -> Vector | None:
    """Positive coefficients on independent generators that give the target, or None."""
    found = solve(transpose(generators), target)
    # A dependent generator is a free unknown, and gets 0.
    return found if found is not None and all(c > 0 for c in found) else None


def modulo(vectors: Table, flat: Table) -> Matrix:
    """Coordinates in the quotient by the span of `flat`."""
    normals = kernel(flat, len(vectors[0]))
    return tuple(apply(normals, v) for v in vectors)


def count_lines(vectors: Iterable[Entries]) -> int:
    return len({line(v)[1] for v in vectors if any(v)})


def mean_loss(data: ExactDataset, w: Vector) -> Scalar:
    return dot(data.shares, [r * r for r in sub(data.labels, apply(data.features, w))])


def anchors(data: ExactDataset) -> Rows:
    """The fitted rows with a nonzero feature."""
    return tuple(i for i, x in enumerate(data.features) if any(x) and not data.residuals[i])


def projective(data: ExactDataset) -> dict[int, Vector]:
    """v_i = x_i / r_i, for the rows with a nonzero gradient."""
    return {i: scale(1 / r, data.features[i]) for i, r in enumerate(data.residuals) if any(data.gradients[i])}


def energy_within(data: ExactDataset, flat: Table) -> Scalar:
    """R(P). Featureless rows lie in every flat."""
    inside = [i for i, x in enumerate(modulo(data.features, flat)) if not any(x)]
    return total(data.shares[i] * data.residuals[i] ** 2 for i in inside) / data.loss


def independent_costs(data: ExactDataset, size: int) -> dict[Rows, Scalar]:
    """The anchor cost t_S of each set S of `size` rows with independent features."""
    return {
        rows: cost
        for rows, cost in anchor_costs(data, size).items()
        if not isinstance(cost, Infinity) and rank([data.features[i] for i in rows]) == size
    }


class Gradients:
    """The nonzero gradients of a dataset, each ray by its first row."""

    def __init__(self, data: ExactDataset) -> None:
        self.data = data
        self.rows = tuple(rows[0] for rows in merge_rays(data.gradients).values())

    def __getitem__(self, rows: Iterable[int]) -> list[Vector]:
        return [self.data.gradients[i] for i in rows]

    @cached_property
    def circuits(self) -> list[Rows]:
        found = positive_circuits(self[self.rows]) if self.rows else []
        return [tuple(self.rows[i] for i in circuit) for circuit in found]

    def circuits_of_size(self, size: int) -> list[Rows]:
        return [circuit for circuit in self.circuits if len(circuit) == size]

    def circuits_in(self, rows: Iterable[int]) -> list[Rows]:
        inside = set(rows)
        return [circuit for circuit in self.circuits if inside.issuperset(circuit)]

    @cached_property
    def bases(self) -> list[Rows]:
        """Every positive basis, smallest first: the minimal unions of circuits that span the space."""
        ranks: dict[frozenset[int], int] = {frozenset(): 0}
        pending = list(ranks)
        while pending:
            union = pending.pop()
            for larger in {union.union(circuit) for circuit in self.circuits} - ranks.keys():
                found = rank(self[larger])
                if found > ranks[union]:
                    ranks[larger] = found
                    if found < self.data.dim:
                        pending.append(larger)
        full = [union for union, found in ranks.items() if found == self.data.dim]
        minimal = [tuple(sorted(union)) for union in full if not any(other < union for other in full)]
        return sorted(minimal, key=lambda rows: (len(rows), rows))

    def supports(self, row: int, basis: Sequence[int], most: int) -> Iterator[Rows]:
        """The sets of up to `most` rows of the basis that form a positive circuit with this row."""
        target = scale(-ONE, self.data.gradients[row])
        for size in range(1, most + 1):
            yield from (rows for rows in combinations(basis, size) if strict_coefficients(self[rows], target))

    def lie_in(self, flats: Iterable[Rows]) -> bool:
        """Whether each gradient is in the span of one of the sets of rows."""
        images = [modulo(self[self.rows], self[flat]) for flat in flats]
        return all(any(not any(image[k]) for image in images) for k in range(len(self.rows)))

    def cross_types(self, first: Rows, second: Rows) -> set[tuple[int, int]]:
        """The (a, c), one from each set, that form a positive triangle with a row outside both."""
        return {
            (a, c)
            for triangle in self.circuits_of_size(3)
            if len(set(triangle).difference(first, second)) == 1
            for a in set(triangle).intersection(first).difference(second)
            for c in set(triangle).intersection(second).difference(first)
        }

    def is_generated(self, row: int) -> bool:
        """Whether the gradient is a positive combination of independent gradients of `dim` other rows."""
        others = [g for i, g in enumerate(self.data.gradients) if i != row]
        circuits = positive_circuits([scale(-ONE, self.data.gradients[row]), *map(tuple, merge_rays(others))])
        return any(circuit[0] == 0 and len(circuit) == self.data.dim + 1 for circuit in circuits)
