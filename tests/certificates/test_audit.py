"""`riskratio audit` and `riskratio sign`."""

import os
import sys

import pytest

from certificates.signing import (
    certificate,
    needs_openssh,
    new_key,
    openssh_accepts,
    snapshot,
    ssh_key,
    ssh_keygen,
)
from program import run
from riskratio.certificates.audit import audit
from riskratio.certificates.countersign import countersign
from riskratio.certificates.store import write_folder
from riskratio.errors import InputError, ProofError

KEY = new_key()


@pytest.fixture
def folder(tmp_path):
    write_folder(tmp_path / "out", {"a.json": certificate(), "b.json": certificate("1/3")}, KEY)
    (tmp_path / "trusted").write_text(f"author {KEY.public}\n")
    return tmp_path / "out"


def verdicts(folder, trusted=True):
    options = ["--allowed-signers", folder.parent / "trusted"] if trusted else []
    result = run("audit", folder, "--json", *options)
    found = result.json
    assert result.code == (0 if found["holds"] else 1)
    files = {f["file"]: (f["mathematics"], f["signatures"], f["manifest"]) for f in found["files"]}
    return found["holds"], files


def test_what_was_not_examined_is_named(folder):
    assert "Not examined" not in run("audit", folder).out
    (folder / "more").mkdir()
    for name in (".a.json", "gone.json.sig"):
        (folder / name).write_text("")
    result = run("audit", folder)
    assert result.code == 0 and "Not examined: '.a.json', 'gone.json.sig', 'more'." in result.out
    (folder / "c.JSON").write_bytes(certificate())
    assert verdicts(folder)[1]["c.JSON"] == ("accepted", "unsigned", "extra")


def test_only_the_reviewers_list_makes_a_key_good(folder):
    def both(trust):
        return dict.fromkeys(("a.json", "b.json"), ("accepted", trust, "listed"))

    assert verdicts(folder) == (True, both("good"))
    assert verdicts(folder, trusted=False) == (True, both("unknown"))
    assert "good" not in run("audit", folder).out
    for content in (f"author {new_key().public}\n", ""):
        (folder.parent / "trusted").write_text(content)
        assert verdicts(folder) == (False, both("unknown"))
    own = run("audit", folder, "--allowed-signers", folder / "allowed_signers")
    assert "lies beside the certificates" in own.err


@pytest.mark.parametrize(
    ("raw", "mathematics"),
    [
        (certificate("1/2", "1/3"), "refused"),
        (certificate("1/2", "1/3", holds=False), "failed"),
        (certificate()[:-1], "refused"),
        (b"", "refused"),
    ],
)
def test_a_good_signature_does_not_rescue_the_mathematics(folder, raw, mathematics):
    write_folder(folder, {"a.json": raw, "b.json": certificate()}, KEY)
    holds, files = verdicts(folder)
    assert not holds and files["a.json"] == (mathematics, "good", "listed")
    before = snapshot(folder)
    with pytest.raises(ProofError, match="nothing was signed"):
        countersign(audit(folder), new_key(), "ref")
    assert snapshot(folder) == before


@pytest.mark.parametrize(
    ("changes", "name", "expected"),
    [
        ({"a.json": certificate("1/5")}, "a.json", ("accepted", "bad", "changed")),
        ({"a.json": None, "a.json.sig": None}, "a.json", ("absent", "unsigned", "missing")),
        ({"a.json": None, "b.json": None}, "b.json", ("absent", "unsigned", "missing")),
        ({"c.json": "a.json", "c.json.sig": "a.json.sig"}, "c.json", ("accepted", "good", "extra")),
        ({"b.json": "a.json", "b.json.sig": "a.json.sig"}, "b.json", ("accepted", "good", "changed")),
        ({"a.json.sig": None}, "a.json", ("accepted", "unsigned", "listed")),
        ({"a.json.ref.sig": "b.json.sig"}, "a.json", ("accepted", "bad", "listed")),
        ({"MANIFEST": None}, "a.json", ("accepted", "good", "unchecked")),
        ({"MANIFEST": b"# riskratio-manifest 2\n"}, "a.json", ("accepted", "good", "unchecked")),
        ({"MANIFEST.sig": None}, "a.json", ("accepted", "good", "listed")),
        ({"MANIFEST.sig": "a.json.sig"}, "a.json", ("accepted", "good", "listed")),
    ],
)
def test_tampering_is_noticed(folder, changes, name, expected):
    for target, source in changes.items():
        (folder / target).unlink(missing_ok=True)
        if source is not None:
            (folder / target).write_bytes((folder / source).read_bytes() if type(source) is str else source)
    holds, files = verdicts(folder)
    assert not holds and files[name] == expected
    text = run("audit", folder)
    assert text.code == 1 and "FAILED" in text.out


def test_an_empty_folder_is_no_success(tmp_path, cli):
    write_folder(tmp_path, {}, KEY)
    result = cli("audit", tmp_path)
    assert result.returncode == 2 and "nothing was checked" in result.stderr
    with pytest.raises(InputError, match="no such folder"):
        audit(tmp_path / "nowhere")


@pytest.mark.skipif(sys.platform != "linux", reason="needs pipes and odd file names")
def test_odd_files_neither_hang_the_audit_nor_reach_the_terminal(folder):
    os.mkfifo(folder / "pipe.json")
    (folder / "x\x1b[2J\nMathematics: fine\udcff.json").write_bytes(b"{}")
    result = run("audit", folder)
    assert "pipe.json: it is not a plain file" in result.out
    assert "\x1b" not in result.out and "\nMathematics: fine" not in result.out


def test_signing_refuses_a_folder_that_has_changed(folder):
    checked = audit(folder)
    (folder / "b.json").write_bytes(certificate("1/7"))
    before = snapshot(folder)
    with pytest.raises(InputError, match="changed while"):
        countersign(checked, new_key(), "ref")
    with pytest.raises(ProofError, match="differs from the file that the manifest lists"):
        countersign(audit(folder), new_key(), "ref")
    assert snapshot(folder) == before


@needs_openssh
def test_a_reviewer_signs_with_a_passphrase_and_earlier_signatures_stay(folder, cli):
    key = ssh_key(folder.parent / "key", "-t", "ed25519", passphrase="open sesame")
    before = snapshot(folder)
    wrong = cli("sign", folder, "--key", key, input="wrong\n", start_new_session=True)
    assert (wrong.returncode, snapshot(folder)) == (2, before) and "wrong passphrase" in wrong.stderr
    result = cli("sign", folder, "--key", key, input="open sesame\n", start_new_session=True)
    assert result.returncode == 0 and "New signatures: 3" in result.stdout
    for name in ("a.json", "b.json", "MANIFEST"):
        (signature,) = folder.glob(f"{name}.*.sig")
        assert openssh_accepts(folder / name) and openssh_accepts(folder / name, signature, "ref@example.org")
    (folder.parent / "trusted").write_text(f"me {key.with_suffix('.pub').read_text()}")
    assert verdicts(folder)[0]


@needs_openssh
def test_signing_twice_and_signing_by_hand(folder):
    key = ssh_key(folder.parent / "key", "-t", "ecdsa")
    assert "New signatures: 1" in run("sign", folder / "a.json", "--key", key, "--name", "ref").out
    assert "New signatures: 2" in run("sign", folder, "--key", key, "--name", "ref").out
    before = snapshot(folder)
    assert "New signatures: 0" in run("sign", folder, "--key", key, "--name", "ref").out
    assert snapshot(folder) == before
    for name in ("*", "a b", "riskratio", "x\ny"):
        assert "riskratio: --name" in run("sign", folder, "--key", key, "--name", name).err
    other = ssh_key(folder.parent / "other", "-t", "ed25519")
    by_hand = ssh_keygen("-Y", "sign", "-n", "riskratio", "-f", other, message=before["a.json"]).stdout
    (folder / "a.json.by-hand.sig").write_bytes(by_hand)
    assert [s.status for s in audit(folder).certificates[0].signatures] == ["unknown"] * 3
