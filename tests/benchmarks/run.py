"""Run every bench_*.py, or those named, and print a Markdown table for each. Exit 1 if a goal is missed."""

import os
import subprocess
import sys
import tempfile
from importlib import import_module
from pathlib import Path

VERDICTS = {True: "met", False: "MISSED", None: "skipped"}


def measure(topic):
    print(f"\n## {topic}\n\n| Work | riskratio | Beside | Goal | |\n|---|---|---|---|---|", flush=True)
    missed = False
    with tempfile.TemporaryDirectory() as home:
        # Certificates are signed with a key of this run's own.
        os.environ["XDG_DATA_HOME"] = home
        for row in import_module(f"bench_{topic}").measure():
            print(f"| {row.work} | {row.ours} | {row.peer} | {row.goal} | {VERDICTS[row.met]} |", flush=True)
            missed |= row.met is False
    return missed


def main(topics):
    known = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))
    if unknown := [topic for topic in topics if topic not in known]:
        return f"there is no benchmark {unknown[0]!r}: the topics are {', '.join(known)}"
    if len(topics) == 1:
        return measure(topics[0])
    topics = topics or known
    # A child's peak memory counts its parent's at the fork, so each topic starts from a small process.
    return any([subprocess.run([sys.executable, __file__, topic]).returncode for topic in topics])  # noqa: C419


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
