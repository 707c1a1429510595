"""Writing into a folder: nothing is lost, and nothing is left half written."""

import os
import shutil
import subprocess
import sys
from itertools import count

import pytest

from certificates.signing import certificate, new_key, snapshot
from riskratio.certificates.audit import audit
from riskratio.certificates.countersign import countersign
from riskratio.certificates.store import write_certificate, write_folder
from riskratio.errors import InputError, ProofError
from riskratio.files import write_atomic

A, B, C = certificate("1/2"), certificate("1/3"), certificate("1/4")
KEY = new_key()


def names(folder):
    result = audit(folder)
    assert result.holds
    return [c.name for c in result.certificates]


def test_the_same_run_again_changes_nothing(tmp_path):
    write_folder(tmp_path, {"a.json": A, "b.json": B}, KEY)
    countersign(audit(tmp_path), new_key(), "ref")
    before, notices = snapshot(tmp_path), []
    write_folder(tmp_path, {"a.json": A, "b.json": B}, KEY, notify=notices.append)
    write_certificate(tmp_path / "a.json", A, KEY, notify=notices.append)
    assert snapshot(tmp_path) == before and not notices


@pytest.mark.skipif(not shutil.which("sha256sum"), reason="sha256sum is not installed")
def test_sha256sum_reads_the_manifest(tmp_path):
    write_folder(tmp_path, {"a b.json": A, "é.json": B}, KEY)
    result = subprocess.run(["sha256sum", "--strict", "-c", "MANIFEST"], cwd=tmp_path, capture_output=True)
    assert result.returncode == 0 and result.stdout.count(b"OK") == 2


def test_a_second_run_with_other_certificates(tmp_path):
    write_folder(tmp_path, {"a.json": A}, KEY)
    write_folder(tmp_path, {"b.json": B}, KEY, keep_others=True)
    write_certificate(tmp_path / "c.json", C, KEY)
    write_certificate(tmp_path / "c.json", A, KEY)
    assert names(tmp_path) == ["a.json", "b.json", "c.json"]
    assert not (tmp_path / "superseded").exists()
    write_folder(tmp_path, {"b.json": B}, KEY)
    assert names(tmp_path) == ["b.json"]
    assert (tmp_path / "superseded/1/a.json").read_bytes() == A
    assert audit(tmp_path / "superseded/1/a.json").holds


def test_a_second_run_does_not_vouch_for_a_file_changed_in_between(tmp_path):
    write_folder(tmp_path, {"a.json": A}, KEY)
    (tmp_path / "a.json").write_bytes(C)
    write_folder(tmp_path, {"b.json": B}, KEY, keep_others=True)
    assert [c.listing for c in audit(tmp_path).certificates] == ["changed", "listed"]


def test_countersignatures_of_replaced_bytes_are_kept_with_those_bytes(tmp_path):
    write_folder(tmp_path, {"a.json": A, "b.json": B}, KEY)
    countersign(audit(tmp_path), new_key(), "ref")
    before, notices = snapshot(tmp_path), []
    write_folder(tmp_path, {"a.json": C, "b.json": B}, KEY, notify=notices.append)
    assert set(before.values()) <= set(snapshot(tmp_path).values())
    assert [len(file.signatures) for file in audit(tmp_path).signed_files] == [1, 2, 1]
    assert len(audit(tmp_path / "superseded/1/a.json").certificates[0].signatures) == 2
    assert names(tmp_path) and len(notices) == 1


def test_a_new_key_replaces_the_old_one_and_keeps_countersignatures(tmp_path):
    write_folder(tmp_path, {"a.json": A}, KEY)
    reviewer, successor = new_key(), new_key()
    countersign(audit(tmp_path), reviewer, "ref")
    before = snapshot(tmp_path)
    write_folder(tmp_path, {"a.json": A}, successor)
    assert set(before.values()) <= set(snapshot(tmp_path).values())
    signers = [(s.fingerprint, s.claimed_names) for s in audit(tmp_path).certificates[0].signatures]
    assert signers == [
        (successor.public.fingerprint, ("riskratio",)),
        (reviewer.public.fingerprint, ("ref",)),
    ]
    assert str(KEY.public) not in (tmp_path / "allowed_signers").read_text()


def test_the_manifest_of_another_key_is_not_taken_over(tmp_path):
    write_folder(tmp_path, {"a.json": A, "b.json": B}, KEY)
    before, notices = snapshot(tmp_path), []
    write_certificate(tmp_path / "b.json", C, new_key(), notify=notices.append)
    assert (tmp_path / "MANIFEST").read_bytes() == before["MANIFEST"] and "not signed by this key" in notices[
        0
    ]
    assert str(KEY.public) in (tmp_path / "allowed_signers").read_text()
    assert (tmp_path / "superseded/1/b.json").read_bytes() == B


def test_a_file_of_the_user_is_kept(tmp_path):
    (tmp_path / "data.csv").write_bytes(b"1,2\n")
    write_certificate(tmp_path / "data.csv", A, KEY)
    assert (tmp_path / "superseded/1/data.csv").read_bytes() == b"1,2\n"
    (tmp_path / "MANIFEST").write_bytes(b"setup.py\n")
    with pytest.raises(InputError, match="MANIFEST: line 1"):
        write_folder(tmp_path, {"a.json": A}, KEY)


def test_a_link_does_not_lead_the_write_elsewhere(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "notes").write_bytes(b"mine")
    (tmp_path / "out/a.json.sig").symlink_to(tmp_path / "notes")
    write_folder(tmp_path / "out", {"a.json": A}, KEY)
    assert (tmp_path / "notes").read_bytes() == b"mine" and names(tmp_path / "out")


def test_what_is_refused_writes_nothing(tmp_path):
    with pytest.raises(ProofError, match="checker refuses"):
        write_certificate(tmp_path / "a.json", certificate("1/2", "1/3"), KEY)
    with pytest.raises(InputError, match="kept for the signatures"):
        write_certificate(tmp_path / "MANIFEST", A, KEY)
    with pytest.raises(InputError, match="plain NAME"):
        write_folder(tmp_path, {"../a.json": A}, KEY)
    assert not snapshot(tmp_path)


def test_a_run_cut_off_at_any_write_loses_nothing_and_can_be_repeated(tmp_path, monkeypatch):
    write_folder(tmp_path / "start", {"a.json": A, "b.json": B}, KEY)
    countersign(audit(tmp_path / "start"), new_key(), "ref")
    before, replace = snapshot(tmp_path / "start"), os.replace
    for step in count():
        folder, calls = shutil.copytree(tmp_path / "start", tmp_path / str(step)), count()

        def interrupted(*paths, calls=calls, step=step):
            if next(calls) == step:
                raise KeyboardInterrupt
            replace(*paths)

        with monkeypatch.context() as patch:
            patch.setattr(os, "replace", interrupted)
            try:
                write_folder(folder, {"a.json": C}, KEY)
                break
            except KeyboardInterrupt:
                pass
        after = snapshot(folder)
        assert after["a.json"] in (A, C) and not any(name.endswith(".tmp") for name in after)
        write_folder(folder, {"a.json": C}, KEY)
        assert names(folder) == ["a.json"] and set(before.values()) <= set(snapshot(folder).values())
    assert step > 8


def test_processes_at_once_share_one_key_and_one_manifest(tmp_path):
    script = f"""
import pathlib, sys
from riskratio.certificates.store import write_certificate
sys.stdin.read()
for i in range(8):
    write_certificate(pathlib.Path(f"out/{{sys.argv[1]}}{{i}}.json"), {A!r})
"""
    options = {"cwd": tmp_path, "stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    options["env"] = os.environ | {"XDG_DATA_HOME": str(tmp_path)}
    runs = [subprocess.Popen([sys.executable, "-c", script, name], **options) for name in "abc"]
    for run in runs:
        run.stdin.close()
        run.stdin = None
    assert sum(run.communicate(timeout=100)[1].count(b"Made a signing key") for run in runs) == 1
    assert len(names(tmp_path / "out")) == 24
    assert len((tmp_path / "out/allowed_signers").read_text().splitlines()) == 1


def test_a_link_that_leads_to_itself_is_an_error_and_stays(tmp_path):
    link = tmp_path / "loop"
    link.symlink_to(link)
    with pytest.raises(OSError, match="symbolic links"):
        write_atomic(link, b"")
    assert link.is_symlink()
