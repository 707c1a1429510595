"""Whole commands, as processes."""

import sys
import tempfile
from pathlib import Path

from harness import Row, duration, process

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(sys.executable).with_name("riskratio")


def best(*command):
    return min(process(*command) for _ in range(3))


def measure():
    seconds, _ = best(PROGRAM, "--help")
    yield Row("`riskratio --help`", duration(seconds), "", "0.2 s", seconds <= 0.2)

    with tempfile.TemporaryDirectory() as folder:
        seconds, megabytes = best(PROGRAM, "verify", "--out", folder)
    ours = f"{duration(seconds)}, {megabytes:.0f} MB"
    yield Row("`make verify`, warm", ours, "", "10 s, 500 MB", seconds <= 10 and megabytes <= 500)

    files = sorted((ROOT / "certificates").glob("*.json"))
    seconds, _ = best(sys.executable, "-I", "-S", ROOT / "verify" / "certcheck.py", *files)
    size = sum(file.stat().st_size for file in files) / 1e6
    ours = f"{duration(seconds)} for {size:.2f} MB"
    yield Row(
        "The checker on all committed certificates", ours, "", "10 s, 2 MB", seconds <= 10 and size <= 2
    )
