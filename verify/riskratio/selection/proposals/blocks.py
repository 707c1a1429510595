"""The ranks of a large block system (`def:block`): guessed in doubles, and then confirmed exactly."""

from contextlib import suppress

import numpy as np

from riskratio.errors import ProofError
from riskratio.exact.linalg.matrices import dot, scale
from riskratio.exact.numbers.doubles import Array
from riskratio.exact.numbers.scalars import ONE, sign
from riskratio.geometry.circuits import circuit_coefficients
from riskratio.selection.guesses import NEGLIGIBLE, lengths
from riskratio.selection.proposals.circuit_walk import CircuitWalk
from riskratio.selection.proposals.proposer import Proposer

_STEPS_A_DIMENSION, _MOST_STEPS = 12, 200


def guess_blocks(proposer: Proposer) -> list[Array]:
    """Orthonormal columns for each block. Once whitened, a row is orthogonal to those of other blocks."""
    normals, blocks = proposer.frame.normals, []
    left = lengths(normals) > 0
    while left.any():
        axes, rank = normals[left.argmax(), :, None], 0
        while axes.shape[1] > rank:
            rank = axes.shape[1]
            members = lengths(normals @ axes) > 1000 * NEGLIGIBLE
            _, values, directions = np.linalg.svd(normals[members], full_matrices=False)
            axes = directions[values > 1000 * NEGLIGIBLE].T
        blocks.append(axes)
        left &= ~members
    return blocks


def full_circuits(proposer: Proposer, blocks: list[Array]) -> list[list[int]] | None:
    """For each block a positive circuit that spans it, by positions in the pool, if each row lies in a block.

    What it returns is confirmed exactly. None proves nothing.
    """
    data, ranks = proposer.data, [axes.shape[1] for axes in blocks]
    if sum(ranks) != data.rank:
        return None
    circuits = []
    for axes in blocks:
        if not (rows := _full_circuit(proposer, axes)):
            return None
        circuits.append(rows)
    shares = np.square(proposer.shortlist.frame.normals @ np.hstack(blocks))
    owners = np.add.reduceat(shares, np.cumsum([0, *ranks[:-1]]), axis=1).argmax(axis=1)
    # Parts whose ranks sum to the rank of the whole are a direct sum.
    for j, rows in enumerate(circuits):
        is_inside = all(owners[proposer.pool[i]] == j for i in rows)
        if not is_inside or data.rank_of(np.flatnonzero(owners == j).tolist()) != ranks[j]:
            return None
    return circuits


def _full_circuit(proposer: Proposer, axes: Array) -> list[int] | None:
    data, frame, draw = proposer.data, proposer.frame, np.random.default_rng(0)
    images = frame.normals @ axes
    members = np.flatnonzero(lengths(images) > 0.5)
    walk = CircuitWalk(images[members], np.sign(frame.offsets[members]), np.ones(len(members)), draw)
    for _ in range(min(_STEPS_A_DIMENSION * axes.shape[1], _MOST_STEPS)):
        proposer.tick()
        walk.step(draw.normal(size=walk.outside.shape[1:]))
        if not walk.outside.shape[1]:
            rows = [proposer.pool[j] for j in members[walk.rows]]
            signs = [sign(data.labels[i] - dot(data.minimizer, data.features[i])) for i in rows]
            with suppress(ProofError):
                circuit_coefficients(
                    [scale(ONE * s, data.features[i]) for i, s in zip(rows, signs, strict=True)]
                )
                return [int(j) for j in members[walk.rows]]
            break
    return None
