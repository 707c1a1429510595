"""A dataset taken apart into numbers that can each be changed, while its fit stays a best fit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from riskratio.exact.linalg.matrices import (
    add_multiple,
    as_vector,
    dot,
    independent_subset,
    nonzero_position,
    product,
    scale,
    solve,
    transpose,
)
from riskratio.exact.linalg.rays import ray
from riskratio.exact.numbers.scalars import ONE, ZERO, Matrix, Scalar, Vector
from riskratio.generators.changes import from_rows, rows_of
from riskratio.generators.realization import Rays, dependences, realized, rescaled, supports
from riskratio.regression.dataset import ExactDataset


@dataclass(frozen=True)
class Parametrization:
    """A dataset as numbers that can be changed freely.

    Each row has a direction, a mass and a residual, and each positive circuit has a flow. A direction is in
    coordinates on the rows of `frame`. It is that of the row's gradient. For a fitted row, whose residual is
    0, it is the feature itself. A flow is the largest weight of its circuit's dependence.
    """

    directions: Matrix
    masses: Vector
    residuals: Vector
    flows: Vector
    frame: Matrix
    fit: Vector

    @cached_property
    def rays(self) -> Rays:
        """Those of the gradients, or zero."""
        pairs = zip(self.directions, self.residuals, strict=True)
        return tuple(ray(v) if r else (0,) * len(v) for v, r in pairs)

    @property
    def energies(self) -> Vector:
        """The energy of each row. A fitted row has none, and its mass stands in."""
        return tuple(p * (r or ONE) ** 2 for p, r in zip(self.masses, self.residuals, strict=True))

    def with_energies(self, energies: Sequence[Scalar]) -> "Parametrization":
        masses = tuple(s / (r or ONE) ** 2 for s, r in zip(energies, self.residuals, strict=True))
        return replace(self, masses=masses)

    def circuits(self) -> list[Vector]:
        """The dependence of each positive circuit on the directions, with a largest weight of 1."""
        weights = self._weights()
        return [scale(1 / max(each), each) for each in weights]

    def _weights(self) -> list[Vector]:
        lengths = [_quotient(v, a) for v, a in zip(self.directions, self.rays, strict=True)]
        return [tuple(w / c for w, c in zip(each, lengths, strict=True)) for each in dependences(self.rays)]

    def dataset(self) -> ExactDataset:
        flows = [flow / max(each) for flow, each in zip(self.flows, self._weights(), strict=True)]
        plain = rescaled(realized(self.rays, self.energies, flows), [r or ONE for r in self.residuals])
        rows = zip(plain.features, self.directions, self.residuals, strict=True)
        features = product([x if r else v for x, v, r in rows], self.frame)
        labels = [r + dot(self.fit, x) for x, r in zip(features, self.residuals, strict=True)]
        return from_rows(list(zip(features, labels, self.masses, strict=True)))

    def rebuilt(
        self, rows: Sequence[int | None], fresh_flow: Scalar, **fields: Matrix | Vector
    ) -> "Parametrization":
        """A copy with other rows, where `rows` has the old position of each, or None.

        A circuit keeps its flow, and a new one gets `fresh_flow`. A row left on no circuit becomes fitted.
        """
        other = replace(self, **fields)  # type: ignore[arg-type]
        circuits = supports(other.rays)
        balanced = frozenset().union(*circuits)
        residuals = tuple(
            r if i in balanced or not any(other.directions[i]) else ZERO
            for i, r in enumerate(other.residuals)
        )
        known: dict[object, Scalar] = dict(zip(supports(self.rays), self.flows, strict=True))
        flows = tuple(known.get(frozenset(rows[i] for i in circuit), fresh_flow) for circuit in circuits)
        return replace(other, residuals=residuals, flows=flows)

    def with_directions(self, directions: Sequence[Vector]) -> "Parametrization":
        return self.rebuilt(
            range(len(directions)), min(self.flows, default=ONE), directions=tuple(directions)
        )


def _quotient(v: Sequence[Scalar], unit: Sequence[Scalar | int]) -> Scalar:
    """The c with v = c unit, or 1 if the unit is zero."""
    k = nonzero_position(unit)
    return ONE if k is None else v[k] / unit[k]


def parametrize(data: ExactDataset) -> Parametrization | None:
    """The parametrization of a dataset.

    It gives the data back, but for the scale of fitted rows. Data with no feature has none.
    """
    rows = rows_of(data)
    vectors = [g if r else x for g, x, r in zip(data.gradients, data.features, data.residuals, strict=True)]
    # Gradients come first in the basis, so that a fitted row brings no needless coordinates to them.
    ordered = [*data.gradients, *vectors]
    basis = [ordered[i] for i in independent_subset(ordered)]
    if not basis:
        return None
    columns = transpose(basis)
    coordinates = [solve(columns, v) or () for v in vectors]
    row_scales, column_scales, _ = spanning_forest(coordinates)
    directions = tuple(
        tuple(a * x * b for x, b in zip(v, column_scales, strict=True))
        for a, v in zip(row_scales, coordinates, strict=True)
    )
    frame = tuple(scale(1 / b, v) for b, v in zip(column_scales, basis, strict=True))
    triples = list(zip(rows, data.residuals, row_scales, strict=True))
    masses = tuple(p if r else p / a**2 for (_, _, p), r, a in triples)
    balance = tuple(p / a if r and any(x) else ZERO for (x, _, p), r, a in triples)
    params = Parametrization(directions, masses, data.residuals, (), frame, data.minimizer)
    return replace(params, flows=_decomposed(balance, params.circuits()))


def spanning_forest(matrix: Sequence[Vector]) -> tuple[Vector, Vector, set[tuple[int, int]]]:
    """Scales for the rows and the columns that make as many entries 1 or -1 as can be, and those entries.

    The other nonzero entries are all that a change of basis and a scaling of the rays leave to choose.
    """
    rows: dict[int, Scalar] = {}
    columns: dict[int, Scalar] = {}
    forest = set()
    for root in range(len(matrix[0])):
        pending = [] if root in columns else [root]
        columns.setdefault(root, ONE)
        while pending:
            j = pending.pop(0)
            for i in (i for i, v in enumerate(matrix) if v[j] and i not in rows):
                rows[i] = 1 / abs(matrix[i][j] * columns[j])
                fresh = [k for k, x in enumerate(matrix[i]) if x and k not in columns]
                columns |= {k: 1 / abs(matrix[i][k] * rows[i]) for k in fresh}
                forest |= {(i, k) for k in (j, *fresh)}
                pending += fresh
    row_scales = tuple(rows.get(i, ONE) for i in range(len(matrix)))
    return row_scales, tuple(columns[j] for j in sorted(columns)), forest


def _decomposed(balance: Vector, circuits: Sequence[Vector]) -> Vector:
    """Positive flows that sum to a positive dependence. Each takes a fair share, and then all that it can."""
    degrees = [sum(bool(circuit[i]) for circuit in circuits) for i in range(len(balance))]
    shares = as_vector(b / degree if degree else ZERO for b, degree in zip(balance, degrees, strict=True))
    flows = [_most(shares, circuit) for circuit in circuits]
    for flow, circuit in zip(flows, circuits, strict=True):
        balance = add_multiple(balance, -flow, circuit)
    for k, circuit in enumerate(circuits):
        more = _most(balance, circuit)
        flows[k] += more
        balance = add_multiple(balance, -more, circuit)
    return tuple(flows)


def _most(room: Vector, circuit: Vector) -> Scalar:
    return min(left / weight for left, weight in zip(room, circuit, strict=True) if weight)
