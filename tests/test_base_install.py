"""The commands with workers need no program, and no package beyond the dependencies that we declare."""

import os
import subprocess
import sys
import tomllib
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from examples import ROOT

pytestmark = pytest.mark.slow


def needed(requirements, found):
    """The installed distributions that these requirements bring, with no extra."""
    for requirement in map(Requirement, requirements):
        name = canonicalize_name(requirement.name)
        if name not in found and (not requirement.marker or requirement.marker.evaluate({"extra": ""})):
            found[name] = metadata.distribution(name)
            needed(found[name].requires or [], found)
    return found


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    """An environment with links to the dependencies alone: the test tools would hide a missing one."""
    home = tmp_path_factory.mktemp("base")
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", home], check=True)
    [packages] = home.glob("lib/python*/site-packages")
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    for distribution in needed(declared, {}).values():
        for top in {path.parts[0] for path in distribution.files} - {"..", "__pycache__"}:
            if not (packages / top).exists():
                (packages / top).symlink_to(distribution.locate_file(top))
    (packages / "riskratio.pth").write_text(f"{ROOT / 'verify'}\n")
    assert subprocess.run([home / "bin/python", "-c", "import psutil"], capture_output=True).returncode
    return home / "bin/python"


def bare(python, folder, *arguments):
    environment = {"PATH": "", "HOME": str(folder), "LOKY_MAX_CPU_COUNT": str(max(2, os.cpu_count()))}
    command = [python, "-m", "riskratio", *map(str, arguments)]
    result = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=300)
    assert "Traceback" not in result.stderr and "Warning" not in result.stderr
    return result


@pytest.mark.parametrize(
    "arguments",
    [
        ["verify", "--out", "out"],
        ["search", "--dim", 2, "-n", 3, "--tasks", 2, "--workers", 2],
        ["search", "--dim", 7, "-n", 8, "--seconds", 8, "--workers", 2],
        ["fuzz", "lem:cert", "lem:pb", "--examples", 20, "--workers", 2],
    ],
    ids=["verify", "search", "search that is cut short", "fuzz"],
)
def test_a_command_ends_with_an_empty_path(python, tmp_path, arguments):
    result = bare(python, tmp_path, *arguments)
    assert result.returncode == 0, result.stderr


def test_a_worker_that_dies_is_reported(python, tmp_path):
    (tmp_path / "mine.py").write_text(
        "import os\nfrom hypothesis import strategies\nfrom riskratio import lemma\n"
        "@lemma(strategies.integers())\ndef dies(x):\n    os._exit(1)\n"
    )
    result = bare(python, tmp_path, "fuzz", "mine.py", "--workers", 2, "--seconds", 100)
    assert result.returncode == 2 and "a worker died" in result.stderr
