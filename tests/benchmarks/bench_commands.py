"""Whole commands, as processes, beside those of the first release."""

import sys
import tempfile
from pathlib import Path

from harness import ROOT, Row, best_process, duration, first_release, running

PROGRAM = Path(sys.executable).with_name("riskratio")
MOST_TIMES = 1.5


def verifying(tree):
    with tempfile.TemporaryDirectory() as out:
        return best_process(sys.executable, "-m", "riskratio", "verify", "--out", out, env=running(tree))


def checking(tree):
    files = sorted((tree / "certificates").glob("*.json"))
    return best_process(sys.executable, "-I", "-S", tree / "verify" / "certcheck.py", *files)


def beside_release(work, run, release):
    seconds, megabytes = run(ROOT)
    ours, goal = f"{duration(seconds)}, {megabytes:.0f} MB", f"within {MOST_TIMES} times, 500 MB"
    if release is None:
        return Row(work, ours, "", goal, None)
    before, _ = run(release)
    peer = f"the first release, on its own files: {duration(before)} ({seconds / before:.2f} times)"
    return Row(work, ours, peer, goal, seconds <= MOST_TIMES * before and megabytes <= 500)


def measure():
    seconds, _ = best_process(PROGRAM, "--help")
    yield Row("`riskratio --help`", duration(seconds), "", "0.2 s", seconds <= 0.2)

    with first_release() as release:
        yield beside_release("`make verify`, warm", verifying, release)
        yield beside_release("The checker on all committed certificates", checking, release)
