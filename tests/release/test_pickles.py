"""Results that commit a9193d1 pickled. A pickle names modules, so moving one can break it."""

import subprocess
import sys

from examples import ROOT

# In a new process, which has imported nothing of ours when it meets the pickle.
LOAD = """
import pickle, sys
with open(sys.argv[1], "rb") as file:
    surd, unreachable, selection = pickle.load(file)
print(surd.ratio, unreachable.ratio, selection.ratio)
surd.save_certificate(sys.argv[2])
"""


def test_pickled_results_load_and_still_give_a_certificate(tmp_path):
    stored, certificate = ROOT / "tests/release/stored/2/results.pickle", tmp_path / "c.json"
    printed = subprocess.check_output([sys.executable, "-c", LOAD, stored, certificate], text=True)
    assert printed == "291/217 - 48*sqrt(2)/217 inf 1\n"
    assert certificate.is_file()
