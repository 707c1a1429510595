"""Changes to a dataset that keep its fit, and so its gradients' rays, but hide or degenerate them."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Literal, TypeAlias

from flint import fmpq
from hypothesis import strategies as st

from riskratio.exact.linalg.matrices import apply, dot, product, scale
from riskratio.exact.numbers.scalars import ONE, ZERO, Scalar, Vector
from riskratio.generators.choices import (
    SPARSE,
    invertible,
    nonzero_vector,
    one_in,
    pick,
    sample,
    vector,
)
from riskratio.generators.realization import rescaled
from riskratio.regression.dataset import ExactDataset

Kind: TypeAlias = Literal["repeated", "parallel", "featureless", "fitted"]
UNFITTED: tuple[Kind, ...] = ("repeated", "parallel", "featureless")
KINDS: tuple[Kind, ...] = (*UNFITTED, "fitted")

# Features, label and mass.
Row: TypeAlias = tuple[Vector, Scalar, Scalar]
Change: TypeAlias = Callable[[st.DrawFn, ExactDataset], ExactDataset]

_ROW_SCALES = (fmpq(1), fmpq(-1), fmpq(2), fmpq(-1, 3))
_SPLITS = (fmpq(1, 2), fmpq(4, 5), fmpq(1, 50))


def rows_of(data: ExactDataset) -> list[Row]:
    return list(zip(data.features, data.labels, data.masses or [ONE] * data.size, strict=True))


def from_rows(rows: Sequence[Row]) -> ExactDataset:
    features, labels, masses = zip(*rows, strict=True)
    return ExactDataset(features, labels, None if len(set(masses)) == 1 else masses)


def extend(draw: st.DrawFn, data: ExactDataset, kinds: Sequence[Kind], count: int) -> ExactDataset:
    """Add `count` rows, of the kinds given. The fit stays a fit."""
    if not count:
        return data
    rows, fit = rows_of(data), data.minimizer
    for _ in range(count):
        kind, i = pick(draw, kinds), pick(draw, range(len(rows)))
        x, y, mass = rows[i]
        if kind == "featureless":
            rows.append(((ZERO,) * data.dim, fmpq(pick(draw, (1, 0, -2))), mass))
        elif kind == "fitted":
            x = nonzero_vector(draw, data.dim, SPARSE) if one_in(draw, 2) or not any(x) else x
            rows.append((x, dot(fit, x), mass))
        else:
            # Two rows share the mass and the residual, and their features have the old ones as their mean.
            t = pick(draw, _SPLITS) if kind == "parallel" else ONE
            rows[i], twin = ((scale(c, x), y + (c - 1) * dot(fit, x), mass / 2) for c in (t, 2 - t))
            rows.append(twin)
    return from_rows(rows)


def pad(draw: st.DrawFn, data: ExactDataset, kinds: Sequence[Kind]) -> ExactDataset:
    """One to three more rows, shuffled in."""
    rows = rows_of(extend(draw, data, kinds, pick(draw, (1, 2, 3))))
    return replace(from_rows(sample(draw, rows, len(rows))), metric=data.metric)


@st.composite
def changed(draw: st.DrawFn, base: st.SearchStrategy[ExactDataset], change: Change) -> ExactDataset:
    return change(draw, draw(base))


def disguise(draw: st.DrawFn, data: ExactDataset) -> ExactDataset:
    """Rescale rows against their masses, change the basis, shift the labels, and shuffle.

    No full-rank selection's ratio can tell the difference. The tie rule of the others can.
    """
    if one_in(draw, 2):
        data = rescaled(data, [pick(draw, _ROW_SCALES) for _ in data.features])
    rows = rows_of(data)
    features = product([x for x, _, _ in rows], invertible(draw, data.dim))
    reach = fmpq(pick(draw, (0, 1, 10, 1000)))
    shifts = apply(features, scale(reach, vector(draw, data.dim))) if reach else [ZERO] * len(rows)
    rows = [(x, y + shift, mass) for x, shift, (_, y, mass) in zip(features, shifts, rows, strict=True)]
    return from_rows(sample(draw, rows, len(rows)) if pick(draw, (False, True, True)) else rows)


def embed(data: ExactDataset) -> ExactDataset:
    """The same data in one more dimension, which its features miss."""
    return from_rows([((*x, ZERO), y, mass) for x, y, mass in rows_of(data)])


def anchor(draw: st.DrawFn, data: ExactDataset) -> ExactDataset:
    """One more dimension and a fitted row along it, modulo which the data is the old one."""
    rows = rows_of(data)
    tilts = list(vector(draw, data.size, SPARSE) if one_in(draw, 2) else [ZERO] * data.size)
    pulls = [mass * r for (_, _, mass), r in zip(rows, data.residuals, strict=True)]
    if (last := next((i for i, pull in enumerate(pulls) if pull), None)) is not None:
        tilts[last] -= dot(pulls, tilts) / pulls[last]
    tilted: list[Row] = [((*x, t), y, mass) for (x, y, mass), t in zip(rows, tilts, strict=True)]
    return from_rows([*tilted, ((*(ZERO,) * data.dim, ONE), ZERO, ONE)])


def fit_exactly(draw: st.DrawFn, data: ExactDataset) -> ExactDataset:
    """Make every residual 0. No gradient is left. A featureless row may keep the loss above 0."""
    rows: list[Row] = [(x, ZERO, mass) for x, _, mass in rows_of(data)]
    return from_rows([*rows, ((ZERO,) * data.dim, ONE, ONE)] if one_in(draw, 2) else rows)
