"""The exact optimum, beside a numerical search and beside z3."""

import random
import sys
import tempfile
from fractions import Fraction
from itertools import combinations, count
from pathlib import Path

from flint import fmpq
from harness import Row, duration, process, timed

from riskratio.claims.statements import optimum_statements
from riskratio.claims.write import write_instance
from riskratio.exact.linalg.matrices import as_vector, dot, echelon
from riskratio.optima.optimum import optimum
from riskratio.regression.constructions import block_shift, cross_polytope, simplex_blocks
from riskratio.regression.dataset import ExactDataset

SHIFT = as_vector([100, 230, 370, 510])


def dataset(features, residuals):
    features = [as_vector(x) for x in features]
    return ExactDataset(features, [dot(x, SHIFT) + r for x, r in zip(features, residuals, strict=True)])


def proved(data, budget):
    """From the raw rows, with nothing cached, to the value with both directions of its proof."""
    fresh = ExactDataset(data.features, data.labels)
    return Fraction(optimum_statements(fresh, optimum(fresh, budget))[0]["value"])


def sparse():
    """The first seed whose optimum is above 1."""
    for seed in count():
        draw = random.Random(seed)
        features = [[draw.choice([-1, 0, 0, 0, 1]) for _ in range(4)] for _ in range(12)]
        data = dataset(features, [draw.randint(-9, 9) for _ in features])
        if data.rank == 4 and all(map(any, features)) and proved(data, 5) > 1:
            return data


def by_scipy(data, budget):
    import numpy as np
    from scipy.optimize import minimize

    x, y = np.array(data.features, dtype=float), np.array(data.labels, dtype=float)
    least, draw = float(data.loss), np.random.default_rng(0)

    def ratio(log_weights, rows):
        roots = np.exp(log_weights / 2)
        w = np.linalg.lstsq(x[rows] * roots[:, None], y[rows] * roots)[0]
        return np.mean((x @ w - y) ** 2) / least

    return min(
        minimize(ratio, draw.normal(size=budget), args=(list(rows),), bounds=[(-15, 15)] * budget).fun
        for rows in combinations(range(data.size), budget)
        for _ in range(3)
    )


def by_z3(data, budget, value):
    """Whether no support has positive weights whose output beats the value. z3 is given the value."""
    import z3

    def real(number):
        return z3.RealVal(str(number))

    x, y = [list(map(real, row)) for row in data.features], list(map(real, data.labels))
    bound = real(value) * real(data.loss * data.size)
    for rows in (rows for size in range(1, budget + 1) for rows in combinations(range(data.size), size)):
        span = echelon([data.features[i] for i in rows])[0]
        c, a = z3.RealVector("c", len(span)), z3.RealVector("a", len(rows))
        w = [z3.Sum([t * real(b[j]) for t, b in zip(c, span, strict=True)]) for j in range(data.dim)]
        r = [
            label - z3.Sum([u * v for u, v in zip(w, row, strict=True)])
            for row, label in zip(x, y, strict=True)
        ]
        solver = z3.SolverFor("QF_NRA")
        solver.set(timeout=60_000)
        solver.add(*(weight > 0 for weight in a), z3.Sum([e * e for e in r]) < bound)
        for j in range(data.dim):
            solver.add(z3.Sum([weight * r[i] * x[i][j] for weight, i in zip(a, rows, strict=True)]) == 0)
        if solver.check() != z3.unsat:
            return False
    return True


def coupled():
    features = [(fmpq(16, 3), 0, 0), (-1, 1, 0), (-1, -1, 0), (-1, 0, 1), (-1, 0, -1)]
    return dataset(features, [fmpq(3, 4), 1, 1, 1, 1])


def thick_rectangle():
    """25 distinct rows on each ray. Their residuals balance, so the gradients keep the rectangle's rays."""
    rays = [(2, 0, 0, 0), (0, 2, 0, 0), (-1, -1, 0, 0), (0, 0, 2, 0), (0, 0, 0, 2), (0, 0, -1, -1)]
    rays += [(-1, 0, -1, 0), (0, -1, 0, -1)]
    residuals = [fmpq(40 + j, 40) for j in range(25)]
    return dataset([ray for ray in rays for _ in residuals], residuals * len(rays))


def large_proofs():
    problems = [
        ("blocks (5,5) at n = 11", simplex_blocks((5, 5), block_shift((5, 5), 1)), 11),
        ("ten axes at n = 15", cross_polytope(10, fmpq(7)), 15),
        ("the rectangle with 25 rows on each ray at n = 5", thick_rectangle(), 5),
    ]
    for name, data, budget in problems:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "data.toml"
            write_instance(path, name, data, [])
            script = (
                "import sys, pathlib\n"
                "from riskratio.certificates.document import dataset_certificate as write\n"
                "from riskratio.claims import instances, statements\n"
                "from riskratio.optima.optimum import optimum\n"
                "data = instances.load_dataset(pathlib.Path(sys.argv[1]))\n"
                "proof = statements.optimum_statements(data, optimum(data, int(sys.argv[2])))\n"
                "pathlib.Path(sys.argv[3]).write_bytes(write('bench', data, proof))\n"
            )
            proof = Path(folder) / "proof.json"
            seconds, megabytes = process(sys.executable, "-c", script, path, budget, proof)
            checker = Path(__file__).resolve().parents[2] / "verify" / "certcheck.py"
            checking, _ = process(sys.executable, "-I", "-S", checker, proof)
        ours = f"{duration(seconds)}, {megabytes:.0f} MB, as a process"
        beside = f"the checker accepts it in {duration(checking)}"
        yield Row(
            f"Optimum with its proof: {name}", ours, beside, "3 s, 500 MB", seconds <= 3 and megabytes <= 500
        )


def measure():
    yield from large_proofs()

    data = sparse()
    ours, value = timed(lambda: proved(data, 5))
    theirs, guess = timed(lambda: by_scipy(data, 5), repeats=1)
    yield Row(
        "Optimum, sparse {-1,0,1}, d = 4, N = 12, n = 5",
        f"{duration(ours)}, ratio {float(value):.6f}",
        f"scipy: {duration(theirs)} ({theirs / ours:.0f} times), ratio {guess:.6f}",
        "200 times as fast",
        bool(theirs >= 200 * ours and guess >= value - 1e-6),
    )

    for name, data, budget in (
        ("(3,4) coupled, rho = 3/4", coupled(), 4),
        ("blocks (2,2)", simplex_blocks((2, 2), fmpq(17)), 5),
    ):
        yield beside_z3(name, data, budget)


def beside_z3(name, data, budget):
    ours, value = timed(lambda: proved(data, budget), repeats=5)
    theirs, agrees = timed(lambda: by_z3(data, budget, value))
    peer = f"z3: {duration(theirs)} ({theirs / ours:.0f} times)" + (
        "" if agrees else ", and does not confirm it"
    )
    return Row(
        f"Proved optimum: {name}", duration(ours), peer, "10 times as fast", agrees and theirs >= 10 * ours
    )
