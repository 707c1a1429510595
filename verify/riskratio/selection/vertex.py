"""Ratio 1 on at most rank + 1 rows, by linear programming.

The output of a selection is w* when its features span and its weighted gradients sum to 0. A vertex of that
linear program is a positive circuit, and on generic data it has full rank. Where it has not, fitted rows fill
up the span for nothing, and a circuit of the quotient is merged into it.
"""

import random
from collections.abc import Callable
from typing import TypeAlias

from riskratio.errors import ProofError
from riskratio.exact.linalg.matrices import (
    Table,
    apply,
    combine,
    identity,
    independent_subset,
    is_zero,
    kernel,
    product,
    rank,
    scale,
    solve,
    transpose,
)
from riskratio.exact.linalg.simplex import Separation, cone_coefficients
from riskratio.exact.numbers.scalars import ONE, Scalar, Vector
from riskratio.regression.dataset import ExactDataset
from riskratio.regression.learner import Weighting, check_budget, normalized
from riskratio.selection.vertex_pool import Pool

# Positive coefficients under which the pulls of these rows sum to 0.
Circuit: TypeAlias = dict[int, Scalar]

# To decide whether a full circuit exists is NP-hard, so the search gives up: later on many rows, where it has
# more to try and every other method is slow.
_FEWEST_SETBACKS, _MOST_SETBACKS, _ROWS_A_SETBACK = 8, 100, 20
# Below this many entries the exact simplex method is faster than a guess.
_SMALL_PROGRAM = 200
_GUESSES = 50


def ratio_one(data: ExactDataset, budget: int, tick: Callable[[], None] = lambda: None) -> Weighting | None:
    """A selection of ratio exactly 1 on at most rank + 1 rows. None does not prove that there is none."""
    check_budget(budget)
    if data.varies or budget < data.rank:
        return None
    if not data.rank:
        return Weighting((0,), (ONE,))
    pool, draw = Pool(data), random.Random(0)
    circuit: Circuit = {}
    setbacks = 0
    while setbacks <= min(_FEWEST_SETBACKS + data.size // _ROWS_A_SETBACK, _MOST_SETBACKS):
        tick()
        if not (normals := _normals(data, pool, circuit)):
            return _selection(data, pool, circuit)
        outside = [i for i, x in _project(pool.pulls, normals).items() if any(x)]
        if not outside:
            _insist(pool.recruit(normals[0], thorough=True, fitted=True))
            continue
        if budget == data.rank:
            return None
        start = draw.choice(outside) if setbacks else outside[0]
        circuit = _merge(pool, circuit, _quotient_circuit(data, pool, circuit, start))
        setbacks += len(_normals(data, pool, circuit)) >= len(normals)
    return None


def _insist(found: bool) -> None:
    if not found:
        raise ProofError("the gradients at the least-squares fit do not balance")


def _normals(data: ExactDataset, pool: Pool, circuit: Circuit) -> Table:
    """The directions that neither the circuit nor the fitted rows reach."""
    return kernel([*(pool.pulls[i] for i in circuit), *pool.fitted.values()], data.rank)


def _project(vectors: dict[int, Vector], normals: Table) -> dict[int, Vector]:
    return dict(zip(vectors, product(list(vectors.values()), transpose(normals)), strict=True))


def _quotient_circuit(data: ExactDataset, pool: Pool, circuit: Circuit, start: int) -> Circuit:
    """A positive circuit through the row `start`, modulo the span of `circuit`."""
    normals = kernel([pool.pulls[i] for i in circuit], data.rank) if circuit else identity(data.rank)
    guesses = 0
    while True:
        images = {i: x for i, x in _project(pool.pulls, normals).items() if any(x)}
        target = scale(-ONE, images.pop(start))
        rows, vectors = list(images), list(images.values())
        if len(rows) * len(target) > _SMALL_PROGRAM and guesses < _GUESSES:
            guesses += 1
            guessed, direction = _guessed_combination(images, target)
            if guessed is not None:
                return {start: ONE} | guessed
            if direction and pool.recruit(combine(direction, normals), thorough=False):
                continue
        found = cone_coefficients(vectors, target)
        if not isinstance(found, Separation):
            return {start: ONE} | {i: c for i, c in zip(rows, found, strict=True) if c}
        # All the gradients balance, so some row outside the pool pulls against the direction.
        _insist(pool.recruit(combine(found.direction, normals), thorough=True))


def _guessed_combination(images: dict[int, Vector], target: Vector) -> tuple[Circuit | None, Vector | None]:
    """A positive combination for the target that floats found, or else their guess at a separation."""
    from riskratio.selection.guesses import guess_cone

    rows, vectors = list(images), list(images.values())
    chosen, direction = guess_cone(vectors, target)
    exact = solve(transpose([vectors[k] for k in chosen]), target) if chosen else None
    if exact is None or any(c < 0 for c in exact):
        return None, direction
    return {rows[k]: c for k, c in zip(chosen, exact, strict=True) if c}, None


def _merge(pool: Pool, circuit: Circuit, other: Circuit) -> Circuit:
    """Join a circuit and other rows into one circuit.

    `other` balances up to a vector in the span of `circuit`, which all but one row of `circuit` cancel.
    """
    if not circuit:
        return other
    rest = combine(list(other.values()), [pool.pulls[i] for i in other])
    cancel = solve(transpose([pool.pulls[i] for i in circuit]), scale(-ONE, rest))
    if cancel is None:
        raise ProofError("a circuit of the quotient does not balance")
    step = max(-b / c for b, c in zip(cancel, circuit.values(), strict=True))
    merged = {i: b + step * c for b, (i, c) in zip(cancel, circuit.items(), strict=True)}
    return other | {i: c for i, c in merged.items() if c}


def _selection(data: ExactDataset, pool: Pool, circuit: Circuit) -> Weighting:
    """The weights, checked against the rows themselves."""
    fitted = list(pool.fitted)
    if len(independent_subset(list(pool.fitted.values()))) == data.rank:
        circuit = {}
    basis = independent_subset([*(pool.pulls[i] for i in circuit), *pool.fitted.values()])
    rows = [*circuit, *(fitted[k - len(circuit)] for k in basis if k >= len(circuit))]
    features = [data.features[i] for i in rows]
    residuals = [data.labels[i] - p for i, p in zip(rows, apply(features, data.minimizer), strict=True)]
    weights = [c / abs(r) for c, r in zip(circuit.values(), residuals, strict=False)]
    # Any weight serves a fitted row. One like the others keeps the problem well conditioned in doubles.
    weights += [max(weights, default=ONE)] * (len(rows) - len(circuit))
    balance = combine([a * r for a, r in zip(weights, residuals, strict=True)], features)
    if not is_zero(balance) or rank(features) != data.rank:
        raise ProofError("the selection that the linear program gave does not have ratio 1")
    return normalized(dict(zip(rows, weights, strict=True)))
