"""From a selection to a steadier one with exactly the same output."""

from collections.abc import Callable, Sequence

import numpy as np
from flint import fmpq

from riskratio.exact.linalg.matrices import apply, scale, solve, sub, transpose
from riskratio.exact.numbers.doubles import Array, to_float
from riskratio.exact.numbers.scalars import ONE, Vector
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.learner import Weighting
from riskratio.selection.guesses import NEGLIGIBLE, guessing, lengths, rounded
from riskratio.selection.proposals.shortlist import Shortlist
from riskratio.selection.proposals.whitening import whitening_of
from riskratio.selection.steadying.exchange import Exchanger
from riskratio.selection.steadying.gain import noise_gain

# A selection is replaced only for a gain below this share of its own. Its weights may well be simpler.
_WORTHWHILE = 0.99
# The free weights get the first of these numbers of digits that does no harm.
_DIGITS = (3, 6, 12)
# Each weight is about as long as the output's coordinates together. Past twice the rank, rows are added only
# up to these limits on their number and on the bits of all their weights.
_MOST_ROWS, _MOST_BITS = 2_000, 10**8
# The effort is counted in multiplications, so that the clock has no say in the result.
_EFFORT_ON_FEW_ROWS, _EFFORT_ON_MANY_ROWS, _FEW_ENTRIES = 1.2e9, 7e7, 250_000
_OVERHEAD_OF_AN_EXCHANGE = 2e6
# Under heavy anchors the output is far longer than w*, and the weights have no freedom to speak of.
_LONGEST_OUTPUT = 8


class Steadier:
    """A search from a selection with this output. `result` also serves if `tick` has cut `search` short."""

    def __init__(self, shortlist: Shortlist, start: Weighting, output: Vector, budget: int) -> None:
        self._shortlist, self._data = shortlist, shortlist.data
        self._start, self._output = start, output
        affordable = min(_MOST_ROWS, _MOST_BITS // max(1, _bits(output)))
        self._budget = min(budget, max(2 * self._data.rank, affordable))
        self._is_least_squares = output == self._data.minimizer
        self._takes_all = self._is_least_squares and budget >= self._data.size <= _MOST_ROWS
        self._pool: list[int] = []
        self._exchanger: Exchanger | None = None

    def search(self, tick: Callable[[], None]) -> None:
        data, start = self._data, self._start
        if (self._takes_all and data.masses is None) or not self._has_freedom():
            return
        with guessing():
            self._pool = list(dict.fromkeys([*start.rows, *self._shortlist.influential(self._budget)]))
            rows, whitening = self._pool, whitening_of(data)
            features, residuals = whitening.features(rows), whitening.residuals(rows, self._output)
            weights = np.array([to_float(a) for a in scale(1 / max(start.weights), start.weights)])
            self._exchanger = Exchanger(features, residuals, np.arange(len(weights)), weights, tick)
            self._exchanger.run(self._budget, self._exchanges())

    def result(self) -> Weighting:
        """The steadiest selection found, which may be the first. Its weights need not sum to 1."""
        data, found = self._data, []
        if self._takes_all and data.rank:
            # Under equal masses nothing is steadier, by the theorem of Gauss and Markov.
            found.append(Weighting(tuple(range(data.size)), data.shares))
        with guessing():
            if self._exchanger and (exact := self._made_exact(self._exchanger)):
                found.append(exact)
        best, least = self._start, noise_gain(data, self._start) if found else 0
        for selection in found:
            if (gain := noise_gain(data, selection)) < _WORTHWHILE * least:
                best, least = selection, gain
        return best

    def _has_freedom(self) -> bool:
        data, rows = self._data, self._start.rows
        if not data.rank or data.rank_of(rows) < data.rank:
            return False
        if self._is_least_squares:
            return True
        return (
            len(rows) > data.rank and _bits(self._output) <= _LONGEST_OUTPUT * _bits(data.minimizer) + 10**4
        )

    def _exchanges(self) -> int:
        data = self._data
        effort = _EFFORT_ON_FEW_ROWS if data.size * data.rank**1.5 <= _FEW_ENTRIES else _EFFORT_ON_MANY_ROWS
        size = min(self._budget, len(self._pool))
        each = _OVERHEAD_OF_AN_EXCHANGE + size * (20_000 + 30 * data.rank**2)
        return int(effort / each) + data.rank // 2

    def _made_exact(self, exchanger: Exchanger) -> Weighting | None:
        best = exchanger.best
        order = _strongest_first(exchanger.weighted_gradients(best))
        rows, guesses = [self._pool[i] for i in best.rows[order]], best.weights[order]
        for digits in _DIGITS:
            weights = _balanced(self._data, rows, guesses.tolist(), self._output, digits)
            if weights is None:
                break
            # A weight that had to move far shows that the rounding was too coarse.
            if all(a > 0 and abs(to_float(a) / b - 1) < 0.2 for a, b in zip(weights, guesses, strict=True)):
                return Weighting(tuple(rows), weights)
        return None


def _balanced(
    data: ExactDataset, rows: Sequence[int], guesses: Sequence[float], point: Vector, digits: int
) -> Vector | None:
    """Weights near the guesses under which the gradients at the point cancel exactly.

    The rows must start with a basis of their gradients. Its weights are solved for, and the others rounded.
    """
    features = [data.features[i] for i in rows]
    residuals = sub([data.labels[i] for i in rows], apply(features, point))
    # At w* the ratio needs no solving, and short weights keep the common denominator short. Elsewhere the
    # solving is quick if each weight is a short number over its residual.
    units = [ONE if point == data.minimizer or not r else 1 / abs(r) for r in residuals]
    exact_guesses = [fmpq(*a.as_integer_ratio()) for a in guesses]
    weights = [rounded(a / unit, digits) * unit for a, unit in zip(exact_guesses, units, strict=True)]
    first = [k for k, r in enumerate(residuals) if r][: data.rank]
    imbalance = apply(transpose(features), [a * r for a, r in zip(weights, residuals, strict=True)])
    excesses = solve(transpose([features[k] for k in first]), imbalance) if first else ()
    if excesses is None:
        return None
    for k, excess in zip(first, excesses, strict=True):
        weights[k] -= excess / residuals[k]
    return tuple(weights)


def _strongest_first(vectors: Array) -> list[int]:
    """An order that starts with a basis of great volume, which small changes to the others move little."""
    rest = vectors.copy()
    first: list[int] = []
    threshold = NEGLIGIBLE * lengths(vectors).max()
    while (sizes := lengths(rest)).max() > threshold and len(first) < vectors.shape[1]:
        first.append(k := int(sizes.argmax()))
        rest -= np.outer(rest @ rest[k], rest[k] / sizes[k] ** 2)
    return [*first, *(k for k in range(len(vectors)) if k not in first)]


def _bits(vector: Vector) -> int:
    """The length of the rational coordinates together."""
    return sum(x.height_bits() for x in vector if isinstance(x, fmpq))
