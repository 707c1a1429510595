"""Whole commands, as processes. Nothing else does their work, so each goal is a time."""

import sys
import tempfile
from pathlib import Path

from harness import ROOT, Row, best_process, duration

PROGRAM = Path(sys.executable).with_name("riskratio")
MOST_MEGABYTES = 500


def within(most_seconds, work, *command):
    seconds, megabytes = best_process(*command)
    return Row(
        work,
        f"{duration(seconds)}, {megabytes:.0f} MB",
        "",
        f"{most_seconds} s, {MOST_MEGABYTES} MB",
        seconds <= most_seconds and megabytes <= MOST_MEGABYTES,
    )


def measure():
    yield within(0.2, "`riskratio --help`", PROGRAM, "--help")
    with tempfile.TemporaryDirectory() as out:
        yield within(8.3, "`make verify`, warm", PROGRAM, "verify", "--out", out)
    checker = [sys.executable, "-I", "-S", ROOT / "verify" / "certcheck.py"]
    files = sorted((ROOT / "certificates").glob("*.json"))
    yield within(5.9, "The checker on all committed certificates", *checker, *files)
