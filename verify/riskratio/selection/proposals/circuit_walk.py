"""A random walk on the positive circuits of some gradients, in doubles, towards long ones.

A step takes a circuit of the quotient by the span of the present one, an *ear*. Together they have two
dependences, and one end of the segment of positive ones is the next circuit. If only one row of the present
circuit drops out there, the span has grown by all of the ear's.
"""

import numpy as np

from riskratio.exact.numbers.doubles import Array
from riskratio.selection.guesses import NEGLIGIBLE, lengths, nearest_in_cone

# Each row of an ear may be replaced by any with the same ray in the quotient. So many mixtures are compared.
_MIXTURES = 128
_CHANCE_OF_SHRINKING = 0.15


class CircuitWalk:
    """A walk from one positive circuit to the next.

    `images` are the rows' features, and `signs` those of their residuals. Rows of high `favour` go first.
    `rows` is the present circuit, and `outside` holds all the images modulo its span.
    """

    def __init__(self, images: Array, signs: Array, favour: Array, draw: np.random.Generator) -> None:
        self._images, self._signs, self._favour, self._draw = images, signs, favour * abs(signs), draw
        self.rows = np.zeros(0, int)
        self.outside = images
        self._dependence = np.zeros(0)
        self._inverse = np.zeros((images.shape[1], 0))

    def step(self, direction: Array) -> bool:
        """Try an ear through a row not orthogonal to the direction, and say whether the circuit changed."""
        sizes = lengths(self.outside)
        factors = np.where(sizes > NEGLIGIBLE, self._signs / sizes.clip(min=NEGLIGIBLE), 0)
        rays = self.outside * factors[:, None]
        chances = self._favour * self._draw.random(len(rays))
        starts = chances * (abs(rays @ direction) > 1000 * NEGLIGIBLE)
        if not starts.any() or (ear := self._ear(rays, int(starts.argmax()), chances)) is None:
            return False
        rows, weights = ear
        mixtures = np.column_stack([self._on_ray(rays, i) for i in rows]) if len(self.rows) else rows[None]
        sums = np.einsum("mej,me->mj", self._images[mixtures], weights * factors[mixtures])
        survivors = self._survivors(sums)
        merits = survivors.sum(axis=1) + 0.9 * self._favour[mixtures].min(axis=1)
        best = int((merits + 0.05 * self._draw.random(len(merits))).argmax())
        merged = np.append(self.rows[survivors[best]], mixtures[best])
        if len(merged) < len(self.rows) and self._draw.random() > _CHANCE_OF_SHRINKING:
            return False
        return self._move_to(merged)

    def _ear(self, rays: Array, start: int, chances: Array) -> tuple[Array, Array] | None:
        """Rays that cancel the ray `start`, with their weights, or None.

        The opposite ray would close a pair at once, so most steps first try to do without it.
        """
        others = chances * (abs(rays @ rays[start]) < 1 - NEGLIGIBLE)
        for favour in (others, chances) if others.any() and self._draw.random() < 0.75 else (chances,):
            chosen, weights, gap = nearest_in_cone(rays, -rays[start], favour)
            if np.linalg.norm(gap) < NEGLIGIBLE:
                return np.append(chosen, start), np.append(weights, 1.0)
        return None

    def _on_ray(self, rays: Array, row: int) -> Array:
        near = np.flatnonzero(rays @ rays[row] > 1 - NEGLIGIBLE)
        same = near[lengths(rays[near] - rays[row]) < NEGLIGIBLE]
        first, second = same[self._draw.integers(len(same), size=(2, _MIXTURES))]
        return np.asarray(np.where(self._favour[first] > self._favour[second], first, second))

    def _survivors(self, sums: Array) -> Array:
        """For each sum of an ear, the rows of the circuit that cancel it with positive coefficients."""
        times = sums @ self._inverse / self._dependence
        slack = times.max(axis=1, keepdims=True, initial=-np.inf) - times
        return np.asarray(slack * self._dependence > NEGLIGIBLE * (1 + lengths(sums))[:, None])

    def _move_to(self, rows: Array) -> bool:
        rank = len(rows) - 1
        left, values, right = np.linalg.svd(self._images[rows] * self._signs[rows, None])
        dependence = left[:, -1] * np.sign(left[:, -1].sum())
        if (values > NEGLIGIBLE).sum() != rank or dependence.min() < NEGLIGIBLE / 1000:
            return False
        self.rows, self._dependence = rows, dependence
        self._inverse = right[:rank].T / values[:rank] @ left[:, :rank].T
        self.outside = self._images @ right[rank:].T
        return True
