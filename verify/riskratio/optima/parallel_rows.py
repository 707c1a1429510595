"""Parallel rows, merged into lines."""

from dataclasses import dataclass

from riskratio.exact.linalg.matrices import as_vector, nonzero_position
from riskratio.exact.linalg.rays import Ray, line
from riskratio.exact.numbers.scalars import Rows, Scalar, Vector
from riskratio.regression.dataset import ExactDataset


@dataclass(frozen=True)
class Line:
    """The rows along one direction.

    A predictor w fits `rows[j]` when <w - w*, vector> is `offsets[j]`. The offsets increase, and of rows
    with the same offset only the first is kept, since they differ by a weight alone. A row's gradient
    points along `vector` while its offset is above that inner product.
    """

    direction: Ray
    vector: Vector
    offsets: Vector
    rows: Rows


def merge_rows(data: ExactDataset) -> tuple[list[Line], int | None]:
    """The lines, and the first row with a zero feature, if there is one."""
    groups: dict[Ray, dict[Scalar, int]] = {}
    featureless = None
    for i, (x, r) in enumerate(zip(data.features, data.residuals, strict=True)):
        direction = line(x)[1]
        k = nonzero_position(direction)
        if k is not None:
            groups.setdefault(direction, {}).setdefault(r * direction[k] / x[k], i)
        elif featureless is None:
            featureless = i
    lines = []
    for direction, rows in groups.items():
        offsets = tuple(sorted(rows))
        lines.append(Line(direction, as_vector(direction), offsets, tuple(rows[t] for t in offsets)))
    return lines, featureless
