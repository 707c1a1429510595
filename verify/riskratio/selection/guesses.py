"""Floating-point guesses at positive combinations. All are checked, so a wrong one costs only time."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from flint import fmpq

from riskratio.errors import InputError
from riskratio.exact.linalg.matrices import Entries, Table
from riskratio.exact.numbers.doubles import Array, to_float
from riskratio.exact.numbers.scalars import Scalar, Vector
from riskratio.regression.bulk import BulkDataset
from riskratio.regression.dataset import ExactDataset

# Of unit vectors, a part as small as this is taken for 0.
NEGLIGIBLE = 1e-9
_TINY = 1e-290
# Doubles hold 2 to this power, and its inverse.
_RANGE = 1000
# What goes wrong in doubles. numpy's LinAlgError is a ValueError, and so is the ratio of a NaN.
_FAILURES = (ArithmeticError, ValueError)


@contextmanager
def guessing() -> Iterator[None]:
    """Run a guess in doubles. Where they fail, there is only one guess fewer."""
    try:
        with np.errstate(all="ignore"):
            yield
    except InputError:
        raise
    except _FAILURES:
        return


def rows_of(data: ExactDataset, positions: Sequence[int]) -> Table:
    """Those rows, each with its features and then its label."""
    if isinstance(data, BulkDataset):
        return data.cells[list(positions)].rows()
    return [(*data.features[i], data.labels[i]) for i in positions]


def binary_exponent(x: Scalar) -> int:
    """An e for which |x|/2^e is near 1, also past the range of doubles. It is 0 for 0."""
    if isinstance(x, fmpq):
        return int(x.p.bit_length() - x.q.bit_length()) if x else 0
    exponent = 0
    while x and not to_float(x):
        step = _RANGE if abs(x) > 1 else -_RANGE
        x, exponent = x / fmpq(2) ** step, exponent + step
    return exponent + math.frexp(to_float(x))[1]


def rounded(x: Scalar, digits: int) -> fmpq:
    """A decimal near x with about so many significant digits."""
    unit = fmpq(10) ** (math.floor(binary_exponent(x) * math.log10(2)) + 1 - digits)
    return round(to_float(x / unit)) * unit


def floats(rows: Table) -> Array:
    return np.array([list(map(to_float, row)) for row in rows])


def lengths(rows: Array) -> Array:
    return np.asarray(np.sqrt(np.einsum("ij,ij->i", rows, rows)))


def least(values: Array, count: int) -> Array:
    """The positions of the least values, in rising order. Infinite ones are left out."""
    some = np.argpartition(values, count)[:count] if count < len(values) else np.arange(len(values))
    some = some[np.isfinite(values[some])]
    return np.asarray(some[np.argsort(values[some], kind="stable")])


def nearest_in_cone(rows: Array, goal: Array, favour: Array | float = 1.0) -> tuple[Array, Array, Array]:
    """Unit rows and positive weights whose combination is nearest to a unit goal, and what it leaves.

    This is the method of Lawson and Hanson. Rows of high `favour` enter first, and those of none never.
    """
    chosen, weights, gap = np.zeros(0, int), np.zeros(0), goal
    for _ in range(10 * len(goal)):
        gains = rows @ gap
        gains = np.where(gains > NEGLIGIBLE / 1000, gains * favour, 0)
        if not gains.any():
            break
        chosen, weights = np.append(chosen, gains.argmax()), np.append(weights, 0.0)
        while (best := np.linalg.lstsq(rows[chosen].T, goal)[0]).min(initial=1) <= 0:
            steps = np.where(best <= 0, weights / (weights - best).clip(min=_TINY), np.inf)
            weights = np.delete(weights + steps.min() * (best - weights), steps.argmin())
            chosen = np.delete(chosen, steps.argmin())
        weights = best
        gap = goal - weights @ rows[chosen]
    needed = weights > NEGLIGIBLE
    return chosen[needed], weights[needed], gap


def guess_cone(vectors: Table, target: Entries) -> tuple[Sequence[int], Vector | None]:
    """Vectors that may combine positively to the target and, if they fall short, a separating direction."""
    with guessing():
        return _guess_cone(vectors, target)
    return [], None


def _guess_cone(vectors: Table, target: Entries) -> tuple[Sequence[int], Vector | None]:
    rows = floats([*vectors, target])
    sizes = abs(rows).max(axis=0).clip(min=_TINY)
    values, axes = np.linalg.eigh((rows / sizes).T @ (rows / sizes))
    kept = values > 1e-14 * values[-1]
    whitening = axes[:, kept] / np.sqrt(values[kept]) / sizes[:, None]
    rows = rows @ whitening
    rows /= lengths(rows).clip(min=_TINY)[:, None]
    chosen, _, gap = nearest_in_cone(rows[:-1], rows[-1])
    if np.linalg.norm(gap) <= 1000 * NEGLIGIBLE:
        return chosen.tolist(), None
    direction = tuple(fmpq(*x.as_integer_ratio()) for x in (-whitening @ gap).tolist())
    return chosen.tolist(), direction if any(direction) else None
