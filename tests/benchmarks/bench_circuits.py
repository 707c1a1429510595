"""Positive circuits of random integer vectors, beside 4ti2's `rays`, whose list must be the same."""

import random
import shutil
import tempfile
from functools import partial
from pathlib import Path

from harness import Row, duration, process, timed

from riskratio.geometry.circuits import positive_circuits

# Dimension, vectors and largest entry. Each takes 4ti2 over ten seconds, so its start does not count.
SHAPES = [(4, 66, 9), (6, 42, 9), (8, 38, 9), (6, 50, 1)]


def draw(d, count, size):
    """Nonzero vectors only, since 4ti2 takes a zero vector for a circuit."""
    rng, vectors = random.Random(0), []
    while len(vectors) < count:
        v = tuple(rng.randint(-size, size) for _ in range(d))
        vectors += [v] * any(v)
    return vectors


def peer_circuits(program, vectors):
    """The time of the peer as a process, and the supports of its rays."""
    with tempfile.TemporaryDirectory() as folder:
        lines = [(len(vectors[0]), len(vectors)), *zip(*vectors, strict=True)]
        Path(folder, "cone.mat").write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))
        seconds, _ = process(program, "-q", "cone", cwd=folder)
        rays = Path(folder, "cone.ray").read_text().splitlines()[1:]
    return seconds, sorted(tuple(i for i, c in enumerate(ray.split()) if int(c)) for ray in rays)


def measure():
    program = shutil.which("4ti2-rays")
    for d, count, size in SHAPES:
        vectors = draw(d, count, size)
        seconds, circuits = timed(partial(positive_circuits, vectors))
        work = f"{d} x {count}, entries from -{size} to {size}"
        ours, goal = f"{duration(seconds)}, {len(circuits):,} circuits", "faster, same list"
        if program is None:
            yield Row(work, ours, "4ti2 is absent", goal, None)
            continue
        peer_seconds, expected = peer_circuits(program, vectors)
        verdict = "the same list" if circuits == expected else "A DIFFERENT LIST"
        peer = f"4ti2 `rays`: {duration(peer_seconds)} ({peer_seconds / seconds:.0f} times), {verdict}"
        yield Row(work, ours, peer, goal, circuits == expected and seconds <= peer_seconds)
