"""How soon the fuzzer refutes the three false hopes: the whole command, with shrinking and signing."""

import json
import os
import subprocess
import sys
import tempfile

from harness import Row, duration

SEEDS = range(10)
GOAL = 30


def refute(name, seed, folder):
    """CPU seconds, and the number of examples drawn before the first counterexample."""
    command = [
        sys.executable,
        "-m",
        "riskratio",
        "fuzz",
        name,
        "--seed",
        str(seed),
        "--out",
        folder,
        "--json",
    ]
    before = os.times()
    done = subprocess.run(command, capture_output=True, env=os.environ | {"XDG_DATA_HOME": folder})
    after = os.times()
    [found] = json.loads(done.stdout)["statements"]
    seconds = after.children_user + after.children_system - before.children_user - before.children_system
    return seconds if found["status"] == "refuted" and found["certificate"] else float("inf"), found["drawn"]


def measure():
    for name in ("R", "cheap-generated", "low-cover"):
        with tempfile.TemporaryDirectory() as folder:
            seconds, drawn = zip(*(refute(name, seed, folder) for seed in SEEDS), strict=True)
        within = sum(each <= GOAL for each in seconds)
        ours = f"{within} of 10 seeds; at most {duration(max(seconds))} of CPU and {max(drawn)} draws"
        yield Row(
            f"`fuzz {name}`, to a certified counterexample", ours, "", f"9 of 10 in {GOAL} s", within >= 9
        )
