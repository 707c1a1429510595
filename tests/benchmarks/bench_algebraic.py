"""Instances over algebraic numbers and in pieces: `riskratio verify`, with the checker, as a process."""

import sys
import tempfile
from pathlib import Path

from harness import ROOT, Row, best_process, duration

SHIPPED = ["polygons", "icosahedron", "cross-polytope-shifts", "blocks-shifts", "threshold-family"]
NONAGON = """format = 1
title = "The regular 9-gon"
[data]
rows = [{rows}]
[[cases]]
each = {{ n = [1, 2, 3] }}
claims = [{{ id = "best", kind = "optimum", budget = "n", relation = "<=", printed = 3 }}]
"""


def verified(work, path, most):
    seconds, megabytes = best_process(sys.executable, "-m", "riskratio", "verify", path)
    return Row(work, f"{duration(seconds)}, {megabytes:.0f} MB", "", f"{most} s", seconds <= most)


def measure():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "nonagon.toml")
        rows = ", ".join(f'["cos(2*{k}*pi/9)", "sin(2*{k}*pi/9)", 1]' for k in range(9))
        path.write_text(NONAGON.format(rows=rows))
        yield verified("The regular 9-gon, optima at n = 1, 2, 3", path, 5)
    yield from (verified(f"`{name}.toml`", ROOT / "instances" / f"{name}.toml", 10) for name in SHIPPED)
