import signal
import subprocess
import sys
from pathlib import Path

import pytest

from riskratio.coq.toolchain import check_installed
from riskratio.errors import InputError


@pytest.fixture(autouse=True, scope="session")
def private_home(tmp_path_factory):
    """Keys made on first use must not land in the real data folder."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_DATA_HOME", str(tmp_path_factory.mktemp("data-home")))
        yield


@pytest.fixture(autouse=True, scope="session")
def heeding_ctrl_c():
    """A shell's background job ignores SIGINT, and so would each program that a test interrupts."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def shared():
    """The folder of outside files that may not be redistributed: the paper's source and NIST's datasets."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "paper.tex").is_file():
        pytest.skip("the outside test files are absent")
    return folder


@pytest.fixture(scope="session")
def cli():
    """Run the program as a user would."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "riskratio", *map(str, arguments)]
        return subprocess.run(command, **{"capture_output": True, "text": True, "timeout": 200, **options})

    return run


@pytest.fixture(scope="session")
def coq():
    try:
        check_installed()
    except InputError:
        pytest.skip("Coq is not installed")
