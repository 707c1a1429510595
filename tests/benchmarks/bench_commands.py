"""Whole commands, as processes, beside those of the first release."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import Row, duration, process

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(sys.executable).with_name("riskratio")
FIRST_RELEASE = "414475c"
MOST_TIMES = 1.5


def best(*command, **options):
    return min(process(*command, **options) for _ in range(3))


def unpacked_release(folder):
    """The tree of the first release, or None in a checkout without its history."""
    archive = subprocess.run(["git", "archive", FIRST_RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode:
        return None
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    return Path(folder)


def verifying(tree):
    with tempfile.TemporaryDirectory() as out:
        environment = {**os.environ, "PYTHONPATH": str(tree / "verify")}
        return best(sys.executable, "-m", "riskratio", "verify", "--out", out, env=environment)


def checking(tree):
    files = sorted((tree / "certificates").glob("*.json"))
    return best(sys.executable, "-I", "-S", tree / "verify" / "certcheck.py", *files)


def beside_release(work, run, release):
    seconds, megabytes = run(ROOT)
    ours, goal = f"{duration(seconds)}, {megabytes:.0f} MB", f"within {MOST_TIMES} times, 500 MB"
    if release is None:
        return Row(work, ours, "", goal, None)
    before, _ = run(release)
    peer = f"the first release, on its own files: {duration(before)} ({seconds / before:.2f} times)"
    return Row(work, ours, peer, goal, seconds <= MOST_TIMES * before and megabytes <= 500)


def measure():
    seconds, _ = best(PROGRAM, "--help")
    yield Row("`riskratio --help`", duration(seconds), "", "0.2 s", seconds <= 0.2)

    with tempfile.TemporaryDirectory() as folder:
        release = unpacked_release(folder)
        yield beside_release("`make verify`, warm", verifying, release)
        yield beside_release("The checker on all committed certificates", checking, release)
