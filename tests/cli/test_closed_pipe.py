"""A reader that stops early changes nothing but what it reads."""

import os
import subprocess
import sys

import pytest

from examples import CASES
from program import certified

pytestmark = pytest.mark.slow

FALSE_CLAIM = """
format = 1
title = "A false claim"
[[claims]]
id = "sum"
quantity = "1 + 1"
printed = "3"
"""


def unread(*arguments, both=False):
    """Run the program into a pipe that is already closed."""
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        command = [sys.executable, "-m", "riskratio", *map(str, arguments)]
        return subprocess.run(command, stdout=pipe, stderr=pipe if both else subprocess.PIPE, timeout=200)


@pytest.mark.parametrize("arguments", [["gamma", 100], ["gamma", 2, "--json"], ["--help"], ["--version"]])
def test_it_is_quiet_and_succeeds(arguments):
    result = unread(*arguments)
    assert (result.returncode, result.stderr) == (0, b"")


def test_the_certificate_is_still_written(tmp_path):
    target = tmp_path / "c.json"
    assert unread("inspect", CASES / "2d-end-axis.csv", "--certificate", target, both=True).returncode == 0
    assert certified(target)["rank"]["value"] in (2, "2")


def test_a_failure_keeps_its_exit_code(tmp_path):
    (tmp_path / "false.toml").write_text(FALSE_CLAIM)
    assert unread("verify", tmp_path / "false.toml", both=True).returncode == 1
    assert unread("inspect", tmp_path / "absent.csv", both=True).returncode == 2


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no full device")
def test_a_full_disk_is_still_an_error():
    with open("/dev/full", "wb") as full:
        command = [sys.executable, "-m", "riskratio", "gamma", "3"]
        result = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, timeout=200)
    assert (result.returncode, result.stderr) == (2, "riskratio: No space left on device\n")
