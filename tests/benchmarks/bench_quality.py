"""The ratios of `select` on the hard tables, beside the best of two usual ways to choose so many rows."""

import numpy as np
import table_kinds as kinds
from harness import Row

from riskratio import select

SAMPLES = 200


class Peers:
    """Ratios in floats."""

    def __init__(self, table):
        self.features, self.labels = table[:, :-1], table[:, -1]
        self.fit = np.linalg.lstsq(self.features, self.labels)[0]
        self.residuals = self.labels - self.features @ self.fit
        self.axes, self.triangle = np.linalg.qr(self.features)

    def excess(self, rows, scales):
        """The ratio less 1, for weights that are the squares of the scales."""
        fit = np.linalg.lstsq(self.features[rows] * scales[:, None], self.labels[rows] * scales)[0]
        return ((self.triangle @ (fit - self.fit)) ** 2).sum() / (self.residuals**2).sum()

    def sampled(self, budget):
        """The best of some samples by leverage, each row weighted by 1/chance."""
        chances = (self.axes**2).sum(axis=1) / self.axes.shape[1]
        samples = np.random.default_rng(0).choice(len(chances), (SAMPLES, budget), p=chances)
        return min(self.excess(rows, chances[rows] ** -0.5) for rows in samples)

    def best_fitted(self, budget):
        """Equal weights on rows of least residual: a basis first, and then any."""
        order, rows, rest = np.argsort(abs(self.residuals)), [], self.axes.copy()
        for _ in range(rest.shape[1]):
            rows.append(order[(np.linalg.norm(rest[order], axis=1) > 1e-9).argmax()])
            axis = rest[rows[-1]] / np.linalg.norm(rest[rows[-1]])
            rest -= np.outer(rest @ axis, axis)
        rows += [i for i in order[: 2 * budget] if i not in rows]
        return min(self.excess(rows[:n], np.ones(n)) for n in range(rest.shape[1], budget + 1))


def text(excess):
    return f"1 + {float(excess):.2g}" if excess else "1"


def measure():
    for rows in 2000, 100_000:
        for name, draw, budgets in kinds.HARD:
            table = draw(rows)
            peers = Peers(table)
            for budget in budgets:
                ours = select(table, budget).ratio - 1
                sampled, fitted = peers.sampled(budget), peers.best_fitted(budget)
                yield Row(
                    f"{name}, {rows:,} rows, n = {budget}",
                    text(ours),
                    f"best of {SAMPLES} leverage samples: {text(sampled)}; best fitted rows: {text(fitted)}",
                    "no worse",
                    ours <= min(sampled, fitted) * (1 + 1e-6),
                )
