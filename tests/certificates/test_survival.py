"""A folder of certificates outlives a killed writer, Git's line ends and another locale."""

import os
import shutil
import signal
import subprocess
import sys
from itertools import count

import pytest

import riskratio
from certificates.signing import certificate, new_key, snapshot
from riskratio.certificates import folder as folders
from riskratio.certificates.audit import audit
from riskratio.certificates.countersign import countersign
from riskratio.certificates.store import write_certificate, write_folder
from riskratio.files import write_atomic

pytestmark = pytest.mark.slow

A, B, C = certificate("1/2"), certificate("1/3"), certificate("1/4")
KEY, REVIEWER, SUCCESSOR = new_key(), new_key(), new_key()
WRITERS = {
    "add one": lambda folder: write_certificate(folder / "c.json", C, KEY),
    "replace one": lambda folder: write_certificate(folder / "a.json", C, KEY),
    "add to a run": lambda folder: write_folder(folder, {"c.json": C}, KEY, keep_others=True),
    "replace a run": lambda folder: write_folder(folder, {"a.json": C}, KEY),
    "another key": lambda folder: write_folder(folder, {"a.json": C, "b.json": B}, SUCCESSOR),
    "a new folder": lambda folder: write_certificate(folder / "new" / "c.json", C, KEY),
    "countersign": lambda folder: countersign(audit(folder), SUCCESSOR, "next"),
    "any file": lambda folder: write_atomic(folder / "out.csv", b"1,2\n"),
}


def killed_at(step, action):
    """Run it in a child that dies just before its step-th change to the disk. False if there are fewer."""
    if child := os.fork():
        status = os.waitpid(child, 0)[1]
        assert os.WIFSIGNALED(status) or status == 0
        return os.WIFSIGNALED(status)
    steps, code = count(), 1

    def watch(event, arguments):
        changes = event in ("os.rename", "os.remove", "os.mkdir", "os.rmdir")
        if (changes or (event == "open" and arguments[2] & os.O_CREAT)) and next(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)

    try:
        sys.addaudithook(watch)
        action()
        code = 0
    finally:
        os._exit(code)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="it needs fork")
@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.parametrize(
    ("writer", "countersigned"), [*((name, False) for name in WRITERS), ("replace one", True)]
)
def test_after_a_kill_at_any_step_a_second_run_gives_the_folder_of_a_whole_one(
    tmp_path, monkeypatch, writer, countersigned
):
    # A killed process loses nothing that it has written, so there is no need to wait for the disk.
    monkeypatch.setattr(os, "fsync", lambda _: None)
    write_folder(start := tmp_path / "start", {"a.json": A, "b.json": B}, KEY)
    if countersigned:
        countersign(audit(start), REVIEWER, "ref")
    write = WRITERS[writer]
    write(whole := shutil.copytree(start, tmp_path / "whole"))
    assert audit(whole).holds
    for step in count():
        folder = shutil.copytree(start, tmp_path / str(step))
        if not killed_at(step, lambda folder=folder: write(folder)):
            break
        write(folder)
        assert snapshot(folder) == snapshot(whole), step
    assert step >= 3


def test_an_unsigned_manifest_gets_no_stranger_signed(tmp_path):
    write_certificate(tmp_path / "a.json", A, new_key())
    (tmp_path / "MANIFEST.sig").unlink()
    write_certificate(tmp_path / "b.json", B, KEY)
    assert not (tmp_path / "MANIFEST.sig").exists()


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_a_checkout_as_on_windows(tmp_path):
    def git(*arguments):
        settings = "-c", "user.name=A", "-c", "user.email=a@example.org", "-c", "core.autocrlf=true"
        environment = os.environ | {"GIT_CONFIG_GLOBAL": os.devnull}
        subprocess.run(
            ["git", *settings, *arguments], cwd=tmp_path, env=environment, check=True, capture_output=True
        )

    for name in "kept", "bare":
        write_folder(tmp_path / name, {"a.json": A + b"\n"}, KEY)
    (tmp_path / "bare/.gitattributes").unlink()
    for arguments in ("init",), ("add", "."), ("commit", "-m", "Add"), ("clone", ".", "copy"):
        git(*arguments)
    kept, bare = (riskratio.audit(tmp_path / "copy" / name) for name in ("kept", "bare"))
    assert kept and not kept.unexamined and not bare
    faults = bare.faults["signatures"] + bare.faults["manifest"]
    assert len(faults) == 3 and all("line ends" in fault for fault in faults)


def test_line_ends_are_not_blamed_for_another_change(tmp_path):
    write_certificate(tmp_path / "a.json", A + b"\n", KEY)
    (tmp_path / "a.json").write_bytes(B + b"\r\n")
    assert "line ends" not in audit(tmp_path).signature_faults[0]


def test_the_attributes_of_the_user_stay(tmp_path):
    (tmp_path / ".gitattributes").write_bytes(b"* text=auto\n")
    notices = []
    write_certificate(tmp_path / "a.json", A, KEY, notify=notices.append)
    assert (tmp_path / ".gitattributes").read_bytes() == b"* text=auto\n" and "-text" in notices[0]


def test_a_locale_that_is_not_utf8(tmp_path):
    write_folder(tmp_path, {"größe.json": A.replace(b'"T"', '"γ"'.encode())}, KEY)
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-m", "riskratio", "audit", tmp_path]
    result = subprocess.run(command, env=ascii_only, capture_output=True, timeout=60)
    assert (result.returncode, result.stderr) == (0, b"")


def test_the_lock_of_windows_leaves_nothing_in_the_folder(tmp_path):
    import filelock

    with folders._lock_elsewhere(tmp_path), pytest.raises(filelock.Timeout):
        folders._lock_elsewhere(tmp_path / ".").acquire(timeout=0)
    assert not snapshot(tmp_path)
