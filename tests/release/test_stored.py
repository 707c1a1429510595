"""What users stored with a release opens, whole, in this one."""

import json
import shutil
import subprocess
import sys
from fractions import Fraction

import pytest

import riskratio
from examples import ROOT
from program import run


@pytest.fixture
def stored(tmp_path):
    folder = shutil.copytree(ROOT / "tests/release/stored/1", tmp_path / "stored")
    (folder / "signing_key").chmod(0o600)
    return folder


def test_an_instance_file_keeps_its_meaning(stored):
    result = riskratio.verify(stored / "instance.toml")
    assert result.holds
    assert {claim.id: claim.computed for claim in result.claims} == {
        "best": "3/2",
        "circuits": "[[0, 1], [2, 3]]",
        "own-pi": "9",
        "cheaper": "c^2/2 + 1",
        "square": "a^-1*b^2 + a + 2*b",
        "basis[d=1]": "1",
        "basis[d=2]": "2",
    }


def test_the_checker_accepts_the_certificates(stored):
    files = [*stored.glob("signed/*.json"), *stored.glob("search/*.json")]
    command = [sys.executable, "-I", "-S", ROOT / "verify/certcheck.py", *files]
    assert len(files) == 5 and subprocess.run(command, capture_output=True, timeout=200).returncode == 0


def test_the_signatures_countersignatures_and_manifest_hold(stored):
    result = run("audit", stored / "signed", "--allowed-signers", stored / "signed/allowed_signers", "--json")
    assert result.code == 0
    for file in result.json["files"]:
        assert (file["mathematics"], file["signatures"], file["manifest"]) == ("accepted", "good", "listed")
        assert len(file["signers"]) == 2
    assert run("report", stored / "signed", "--out", stored / "page.html").code == 0


def test_the_key_still_signs_and_extends_its_folder(stored):
    trusted = shutil.copy(stored / "signed/allowed_signers", stored / "trusted")
    riskratio.inspect([[1, 1], [1, 2]]).save_certificate(
        stored / "signed/new.json", key=stored / "signing_key"
    )
    result = riskratio.audit(stored / "signed", allowed_signers=trusted)
    assert result.holds
    assert {f.file for f in result.files} == {"instance.json", "new.json", "optimum.json", "selection.json"}


def test_a_saved_selection_keeps_its_rows_and_weights(stored):
    data = riskratio.read_table(stored / "selection.csv")
    assert data.features == ((1, 0), (0, 1), (0, -1)) and data.labels == (3, 4, -2)
    assert data.masses == (Fraction(1, 3),) * 3 and data.minimizer == (3, 3)


def test_the_results_of_a_search_verify(stored):
    result = riskratio.verify(*sorted(stored.glob("search/*.toml")))
    assert result.holds and {"5/3", "33615/22411"} <= {claim.computed for claim in result.claims}


def test_a_search_resumes_from_its_journal(stored):
    journal = stored / "search/search-3-4-seed0.jsonl"
    before = [json.loads(line) for line in journal.read_text().splitlines()]
    result = riskratio.search(3, 4, tasks=2, workers=1, out=stored / "search", key=stored / "signing_key")
    after = [json.loads(line) for line in journal.read_text().splitlines()]
    assert after[1 : len(before)] == before[1:]
    assert [line["outcome"]["task"] for line in after[1:] if line.get("outcome")] == [0, 1]
    assert (result.tasks, result.best) == (2, Fraction(5, 3))
