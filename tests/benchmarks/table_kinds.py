"""Seeded tables of the kinds that people have. The last column is the label."""

import numpy as np


def _labelled(rng, features, places=6):
    noise = rng.normal(size=len(features))
    return np.column_stack([features, features @ rng.normal(size=features.shape[1]) + noise]).round(places)


def _dummies(rng, rows, levels):
    """One column for each level, each of which occurs."""
    return np.eye(levels)[
        rng.permutation(np.append(np.arange(levels), rng.integers(levels, size=rows - levels)))
    ]


def gaussian(rows, dim=10, seed=0, places=6):
    rng = np.random.default_rng(seed)
    return _labelled(rng, rng.normal(size=(rows, dim)), places)


def long_tails(rows, law, dim=10, seed=0):
    """Log-normal features or Student's with 2 degrees of freedom, and noise of the latter kind."""
    rng = np.random.default_rng(seed)
    features = rng.lognormal(0, 1.5, (rows, dim)) if law == "lognormal" else rng.standard_t(2, (rows, dim))
    return np.column_stack([features, features @ rng.normal(size=dim) + rng.standard_t(2, rows)]).round(4)


def rare_dummies(rows, dim=10, seed=0, count=6, each=9):
    """Gaussian columns, and `count` dummies that are set in `each` rows apiece."""
    rng = np.random.default_rng(seed)
    features = rng.normal(size=(rows, dim))
    features[:, dim - count :] = 0
    features[rng.choice(rows, count * each, replace=False), np.repeat(np.arange(dim - count, dim), each)] = 1
    return _labelled(rng, features)


def factor(rows, dim=10, seed=0, levels=None):
    """One factor. Any columns that it leaves are Gaussian."""
    rng, levels = np.random.default_rng(seed), levels or dim
    return _labelled(
        rng, np.column_stack([rng.normal(size=(rows, dim - levels)), _dummies(rng, rows, levels)])
    )


def crossed(rows, dim=10, seed=0):
    """An intercept and two factors, whose first levels have no column."""
    rng = np.random.default_rng(seed)
    first, second = _dummies(rng, rows, dim // 2 + 1), _dummies(rng, rows, dim - dim // 2)
    return _labelled(rng, np.column_stack([np.ones(rows), first[:, 1:], second[:, 1:]]))


def scores(rows, dim=10, seed=0):
    """Answers from 1 to 5, and a label that is a whole number too."""
    rng = np.random.default_rng(seed)
    return _labelled(rng, rng.integers(1, 6, size=(rows, dim))).round()


# Tables of 10 features, with the budgets at which no single linear program is sure to give the ratio 1.
HARD = [
    ("Gaussian", gaussian, [10]),
    ("Four Gaussian columns and six dummies of 9 rows", rare_dummies, [11, 12, 13]),
    ("One factor of ten levels", factor, [15]),
    ("Two crossed factors and an intercept", crossed, [11, 13]),
    ("Integer scores", scores, [10, 11]),
]


def save(path, table, cell="%.6f", delimiter=",", end="\n"):
    """A column of whole numbers is written as such, as a spreadsheet does."""
    cells = ["%d" if (column == column.round()).all() else cell for column in table.T]
    with open(path, "w", newline="") as file:
        file.write(delimiter.join([*(f"x{j}" for j in range(1, len(cells))), "y"]) + end)
        for row in table:
            line = delimiter.join(cells) % tuple(row.tolist())
            file.write((line.replace(".", ",") if delimiter == ";" else line) + end)


def pairs_and_triangles(rows, dim, seed=0):
    """Gradients on a random graph: a ray for each vertex, and the opposite of the sum of each edge's ends.

    They are shuffled, and written in a dense basis. All residuals are 1, since a vertex's row is as long as
    its edges' rows are together.
    """
    rng = np.random.default_rng(seed)
    edges = {frozenset((v, int(rng.integers(v + 1)))) for v in range(dim)}
    while len(edges) < rows - dim:
        edges.add(frozenset(rng.integers(dim, size=2).tolist()))
    closing = np.array(
        [-rng.integers(1, 9) * np.isin(np.arange(dim), list(edge)) for edge in sorted(edges, key=sorted)]
    )
    rays = rng.permutation(np.vstack([np.diag(-closing.sum(axis=0)), closing]))
    features = rays @ rng.integers(-3, 4, size=(dim, dim))
    return np.column_stack([features, features @ rng.integers(-3, 4, size=dim) + 1]).astype(float)
