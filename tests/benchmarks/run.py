"""Run every bench_*.py, or those named, and print one Markdown table. Exit 1 if a goal is missed."""

import subprocess
import sys
from importlib import import_module
from pathlib import Path

VERDICTS = {True: "met", False: "MISSED", None: "skipped"}


def measure(topic):
    missed = False
    for row in import_module(f"bench_{topic}").measure():
        print(f"| {row.work} | {row.ours} | {row.peer} | {row.goal} | {VERDICTS[row.met]} |", flush=True)
        missed |= row.met is False
    return missed


def main(topics):
    if len(topics) == 1:
        return measure(topics[0])
    print("| Work | riskratio | Beside | Goal | |\n|---|---|---|---|---|", flush=True)
    topics = topics or sorted(
        path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py")
    )
    # A child's peak memory counts its parent's at the fork, so each topic starts from a small process.
    return any([subprocess.run([sys.executable, __file__, topic]).returncode for topic in topics])  # noqa: C419


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
