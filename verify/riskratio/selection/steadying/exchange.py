"""A local search in doubles for balanced weights of low noise gain.

It adds rows until the budget is spent, and then exchanges one row at a time. After each change, the other
weights move as little as they can, relative to their size, to cancel the gradients again. It takes the best
exchange even if that is uphill, and bars the way back for a while: Glover's tabu search.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from riskratio.exact.numbers.doubles import Array
from riskratio.selection.guesses import NEGLIGIBLE, least, lengths
from riskratio.selection.steadying.gain import whitened_gains

# The gain does not mind a huge weight on a row that is fitted anyway, but solvers do. So the score of a
# selection is its gain, raised by this share of the variance of the weights' logarithms.
_PRICE_OF_SPREAD = 0.004
# No move takes a weight below this share of what it was, so that rounding cannot make it negative.
_LEAST_SHARE = 1e-4
# An exchange looks at so many rows outside.
_ENTRANTS = 256
# It computes the scores of the likeliest moves: as many as have so many entries together, within bounds.
_FINALISTS_ENTRIES, _FEWEST_FINALISTS, _MOST_FINALISTS = 8_000, 3, 16
# For so many exchanges a row that left stays out, and one that came stays in.
_STAY_OUT, _STAY_IN = 12, 2
# The search ends after so many exchanges without a better score, or sooner among few rows.
_PATIENCE = 150
# A step of descent tries to change the weights by at most these shares.
_STEP_SIZES = np.array([0.8, 0.4, 0.15, 0.04])
_LAST_DESCENTS = 25


class Balanced(NamedTuple):
    """Rows with positive weights, of mean 1, under which their gradients cancel."""

    rows: Array
    weights: Array
    score: float


class _Corrections:
    """The least relative changes to the weights of a selection that cancel a further gradient."""

    def __init__(self, gradients: Array, weights: Array) -> None:
        left, values, right = np.linalg.svd(gradients * weights[:, None], full_matrices=False)
        rank = int((values > NEGLIGIBLE * values[0]).sum())
        self._left, self._values, self._right = left[:, :rank], values[:rank], right[:rank]

    def cancelling(self, gradients: Array) -> tuple[Array, Array]:
        """The changes that cancel each of these gradients, and whether they can."""
        inside = gradients @ self._right.T
        can = lengths(gradients - inside @ self._right) <= NEGLIGIBLE * lengths(gradients)
        return -(inside / self._values) @ self._left.T, can

    def harmless(self, changes: Array) -> Array:
        """The part of relative changes that keeps the balance."""
        return np.asarray(changes - changes @ self._left @ self._left.T)

    def freedoms(self) -> Array:
        """For each row, the share of a change to its weight alone that keeps the balance."""
        return np.asarray(1 - lengths(self._left) ** 2).clip(min=NEGLIGIBLE)


class _Floor:
    """The least gain of any linear fit to some rows that gives the same output: a floor for any weights.

    Such a fit must pass over the rows' residuals. So by Gauss and Markov the floor is the gain of the
    unweighted fit in which the residual is one more feature. On rank + 1 rows, it is the gain itself.
    """

    def __init__(self, chosen: Array) -> None:
        """The last column of the rows is the residual."""
        gram = chosen.T @ chosen
        gram[-1, -1] = gram[-1, -1] or 1
        self._chosen, self._inverse = chosen, np.linalg.inv(gram)

    def savings(self, entrants: Array) -> Array:
        """How far each row would lower the floor if it were added."""
        responses = entrants @ self._inverse
        return np.asarray(lengths(responses[:, :-1]) ** 2 / (1 + np.einsum("ij,ij->i", responses, entrants)))

    def add(self, row: Array) -> None:
        """Count that row in further `savings`, by the formula of Sherman and Morrison."""
        response = self._inverse @ row
        self._inverse -= np.outer(response, response) / (1 + response @ row)

    def after_exchanges(self, entrants: Array) -> Array:
        """The floor if entrant j replaces row i, by Fedorov's formula."""
        coming, going = entrants @ self._inverse, self._chosen @ self._inverse
        more = 1 + np.einsum("ij,ij->i", coming, entrants)[:, None]
        less = 1 - np.einsum("ij,ij->i", going, self._chosen)
        cross = coming @ self._chosen.T
        coming, going = coming[:, :-1], going[:, :-1]
        saved = (
            less * lengths(coming)[:, None] ** 2 + 2 * cross * (coming @ going.T) - more * lengths(going) ** 2
        )
        determinants = more * less + cross**2
        return np.where(
            determinants > NEGLIGIBLE, np.trace(self._inverse[:-1, :-1]) - saved / determinants, np.inf
        )


class Exchanger:
    """The search among rows with these whitened features and residuals.

    `best` is balanced at all times, also if `tick` cuts the search short.
    """

    def __init__(
        self, features: Array, residuals: Array, rows: Array, weights: Array, tick: Callable[[], None]
    ) -> None:
        self._features, self._gradients = features, features * residuals[:, None]
        self._rows = np.column_stack([features, residuals])
        self._tick, self._draw = tick, np.random.default_rng(0)
        self.best = self._best_of(rows[None], weights[None])

    def run(self, budget: int, exchanges: int) -> None:
        """Spend the budget, make at most that many exchanges, and settle the weights."""
        while len(self.best.rows) < budget and (larger := self._grown(self.best, budget)):
            self.best = self._descended(larger, 3)
        self._wander(exchanges)
        self.best = self._descended(self.best, _LAST_DESCENTS)

    def weighted_gradients(self, selection: Balanced) -> Array:
        return np.asarray(self._gradients[selection.rows] * selection.weights[:, None])

    def _wander(self, exchanges: int) -> None:
        current, last_success = self.best, 0
        patience = min(_PATIENCE, 2 * len(self._rows))
        barred_until = np.zeros(len(self._features), int)
        for step in range(exchanges):
            following = self._exchanged(current, barred_until > step)
            if step > last_success + patience or (following is None and barred_until.max() <= step):
                return
            if following is None:
                barred_until[:] = 0
                continue
            changed = current.rows != following.rows
            barred_until[current.rows[changed]] = step + 1 + _STAY_OUT
            barred_until[following.rows[changed]] = step + 1 + _STAY_IN
            current = self._descended(following, 1)
            if current.score < self.best.score:
                self.best, last_success = current, step

    def _best_of(self, rows: Array, weights: Array) -> Balanced:
        """The best of several selections of one size."""
        self._tick()
        weights = weights / weights.mean(axis=1, keepdims=True)
        spreads = np.log(weights).var(axis=1)
        scores = whitened_gains(self._features[rows], weights) * (1 + _PRICE_OF_SPREAD * spreads)
        scores = np.where(scores > 0, scores, np.inf)
        best = int(scores.argmin())
        return Balanced(rows[best], weights[best], float(scores[best]))

    def _descended(self, start: Balanced, steps: int) -> Balanced:
        """The same rows, after steps of projected gradient descent on the logarithms of the weights."""
        rows, current = start.rows, start
        for _ in range(steps):
            slopes = self._slopes(current)
            direction = -_Corrections(self._gradients[rows], current.weights).harmless(slopes)
            if not (longest := abs(direction).max()) > 1e-6 * current.score:
                break
            tried = current.weights * (1 + _STEP_SIZES[:, None] * direction / longest)
            lower = self._best_of(np.tile(rows, (len(tried), 1)), tried)
            if not lower.score < current.score:
                break
            current = lower
        return current

    def _slopes(self, at: Balanced) -> Array:
        """The derivatives of the score by the logarithms of the weights."""
        features = self._features[at.rows]
        weighted = features * at.weights[:, None]
        # Row i of `responses` is the change in the fit for a unit change in label i.
        responses = weighted @ np.linalg.inv(features.T @ weighted)
        covariance = responses.T @ responses
        of_gain = 2 * np.einsum("ij,ij->i", responses, responses - features @ covariance)
        logarithms = np.log(at.weights)
        of_spread = 2 * (logarithms - logarithms.mean()) / len(logarithms)
        return np.asarray(of_gain + _PRICE_OF_SPREAD * at.score * of_spread)

    def _entrants(self, current: Balanced, barred: Array | bool, floor: _Floor, count: int) -> Array:
        """Rows outside, drawn by how much each would lower the floor."""
        merits = floor.savings(self._rows)
        merits[current.rows] = 0
        keys = self._draw.exponential(size=len(merits)) / merits**2
        return least(np.where(barred, np.inf, keys), count)

    def _grown(self, current: Balanced, budget: int) -> Balanced | None:
        """Add up to an eighth more rows. None if no row can be balanced."""
        rows, weights = current.rows, current.weights
        floor = _Floor(self._rows[rows])
        entrants = self._entrants(current, False, floor, _ENTRANTS + len(rows))
        corrections = _Corrections(self._gradients[rows], weights)
        changes, can = corrections.cancelling(self._gradients[entrants])
        candidates, shares = self._rows[entrants], np.ones(len(rows))
        # A row that takes much correcting will get little weight, and so be of little use.
        usefulness = can / (1 + lengths(changes) ** 2)
        added: dict[int, float] = {}
        for _ in range(min(budget - len(rows), 1 + len(rows) // 8, int(can.sum()))):
            j = int((usefulness * floor.savings(candidates)).argmax())
            # The new weight is the mean, or less if that would more than halve another.
            weight = 1 / max(1.0, 2 * float((-changes[j] / shares).max()))
            added[int(entrants[j])], usefulness[j] = weight, -1
            shares += weight * changes[j]
            floor.add(candidates[j])
        if not added:
            return None
        return self._best_of(
            np.append(rows, list(added))[None], np.append(weights * shares, list(added.values()))[None]
        )

    def _exchanged(self, current: Balanced, barred: Array) -> Balanced | None:
        """The best selection that it sees with one row replaced. Barred rows neither come nor go."""
        rows, size = current.rows, len(current.rows)
        floor = _Floor(self._rows[rows])
        corrections = _Corrections(self._gradients[rows], current.weights)
        entrants = self._entrants(current, barred, floor, _ENTRANTS)
        changes, can = corrections.cancelling(self._gradients[entrants])
        entrants, changes = entrants[can], changes[can]

        # Entrant j takes the place of row i. Its weight t is as near to 1, and the relative changes to the
        # others as near to 0, as the balance allows. `disturbances` is the sum of those squared distances.
        freedoms, stiffness = corrections.freedoms(), 1 + lengths(changes)[:, None] ** 2
        t = (freedoms - changes) / (freedoms * stiffness + changes**2)
        # These are 1, but for the errors of rounding, which would otherwise grow from step to step.
        ones = corrections.harmless(np.ones(size))
        remainders = ones + t * changes
        disturbances = stiffness * t**2 - 2 * t + 1 + remainders**2 / freedoms
        floors = floor.after_exchanges(self._rows[entrants])
        floors[:, barred[rows]] = np.inf
        # Weights matter only as far as the balance leaves them free.
        slack = max(0, size - self._rows.shape[1]) / size

        # Each entrant tries the row that looks best, and the row whose weight it would bring to 0 first.
        looks = np.where(t > 0, floors * (1 + slack * disturbances / size), np.inf)
        best, first = looks.argmin(axis=1), changes.argmin(axis=1)
        j = np.append(np.arange(len(entrants)), np.flatnonzero(best != first))
        i = np.append(best, first[best != first])
        moves, leaving = np.arange(len(j)), np.arange(size) == i[:, None]
        releases = corrections.harmless(leaving * (remainders[j, i] / freedoms[i])[:, None])
        shares = ones + t[j, i][:, None] * changes[j] - releases
        shares[moves, i] = t[j, i] / current.weights[i]
        weights = current.weights * shares

        unevenness = weights.var(axis=1) / weights.mean(axis=1) ** 2
        estimates = floors[j, i] * (1 + slack * unevenness)
        count = max(
            _FEWEST_FINALISTS,
            min(_MOST_FINALISTS, _FINALISTS_ENTRIES // current.rows.size // self._rows.shape[1]),
        )
        finalists = least(np.where(shares.min(axis=1) > _LEAST_SHARE, estimates, np.inf), count)
        if not len(finalists):
            return None
        new_rows = np.where(leaving[finalists], entrants[j[finalists], None], rows)
        return self._best_of(new_rows, weights[finalists])
