import os
import shutil
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

import certcheck
from examples import ROOT
from riskratio import workers
from riskratio.certificates.checkers import checker

pytestmark = pytest.mark.slow

TRUE = (ROOT / "certificates" / "d22.json").read_bytes()
FALSE = TRUE.replace(b'"3/2"', b'"4/3"')


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr(workers, "worker_count", lambda _: 2)


def assert_verdicts(true, false):
    assert true() is None
    with pytest.raises(certcheck.Refused, match="the file says 4/3"):
        false()


def test_workers_give_the_verdicts_of_the_checker():
    with checker(parallel=True) as submit:
        assert_verdicts(submit(TRUE), submit(FALSE))


def test_a_killed_worker_changes_no_verdict():
    before = set(psutil.Process().children())
    with checker(parallel=True) as submit:
        pending = submit(TRUE), submit(FALSE)
        started = [p for p in psutil.Process().children() if p not in before]
        victims = [p for p in started if "resource_tracker" not in " ".join(p.cmdline())]
        assert victims
        for victim in victims:
            victim.kill()
        assert_verdicts(*pending)
        assert_verdicts(submit(TRUE), submit(FALSE))


def test_a_system_that_cannot_start_workers(monkeypatch):
    def refuse(_):
        raise PermissionError

    monkeypatch.setattr(workers, "start_workers", refuse)
    with checker(parallel=True) as submit:
        assert_verdicts(submit(TRUE), submit(FALSE))


@pytest.mark.parametrize(
    "arguments",
    ["verify .", "fuzz lem:cert --examples 5 --workers 2", "search --dim 3 -n 4 --tasks 2 --workers 2"],
)
def test_workers_run_no_code_from_the_current_folder(tmp_path, arguments):
    for name in ("select", "random", "loky"):
        (tmp_path / f"{name}.py").write_text("open('ran', 'w')")
    for name in ("d22", "rectangle"):
        shutil.copy(ROOT / "instances" / f"{name}.toml", tmp_path)
    program = Path(sys.executable).with_name("riskratio")
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONSAFEPATH"}
    run = subprocess.run(
        [program, *arguments.split()], cwd=tmp_path, env=environment, capture_output=True, timeout=200
    )
    assert run.returncode == 0, run.stderr
    assert not (tmp_path / "ran").exists()
