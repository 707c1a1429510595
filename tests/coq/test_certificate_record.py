"""A claim has Coq under it only while the record fits both the certificate and the checker's sources."""

import json
import shutil

import pytest

import riskratio
from examples import ROOT
from riskratio.coq import certificates
from riskratio.coq.certified import RECORD, read_certificate_record
from riskratio.coq.library import cached_checker
from riskratio.errors import ProofError

CERTIFICATE = (ROOT / "certificates/d22.json").read_bytes()


@pytest.fixture
def proofs(tmp_path):
    return shutil.copytree(ROOT / "proofs", tmp_path / "proofs")


def test_the_record_is_current_for_every_stored_certificate():
    record = read_certificate_record(ROOT / "proofs")
    assert record.state == "current", "run `make proofs`"
    assert all(record.of(path.read_bytes()) for path in (ROOT / "certificates").glob("*.json"))
    assert sum(len(each.claims) for each in record.certificates.values()) >= 1375


def test_verify_says_which_claims_coq_stands_under(tmp_path):
    assert all(claim.coq for claim in riskratio.verify(ROOT / "instances/d22.toml").claims)
    text = (ROOT / "instances/d22.toml").read_text()
    (tmp_path / "d22.toml").write_text(text.replace('title = "', 'title = "Another ', 1))
    result = riskratio.verify(tmp_path / "d22.toml")
    assert result.holds
    assert not any(claim.coq for claim in result.claims)


@pytest.mark.parametrize(
    ("name", "state"),
    [
        ("checker/Meaning.v", "stale"),
        ("Definitions.v", "stale"),
        ("Theorems.v", "current"),
        (RECORD, "absent"),
    ],
)
def test_only_a_file_that_the_checker_imports_makes_the_record_stale(proofs, name, state):
    with (proofs / name).open("a") as file:
        file.write("(* changed *)\n")
    record = read_certificate_record(proofs)
    assert record.state == state
    assert bool(record.claims_of(CERTIFICATE)) == (state == "current")


@pytest.mark.slow
def test_make_proofs_records_what_is_left_and_fails_on_a_false_statement(coq, proofs, tmp_path):
    build, folder = shutil.copytree(cached_checker(), tmp_path / "build"), tmp_path / "certificates"
    folder.mkdir()
    document = json.loads(CERTIFICATE)
    case = document["cases"][0]
    cube_root = {"name": "far", "kind": "formula", "expression": "2^(1/3)", "value": "2^(1/3)"}
    case["statements"] += [
        cube_root,
        {"name": "near", "kind": "formula", "expression": "far^3", "value": "2"},
    ]
    case["claims"].append(case["claims"][0] | {"id": "left", "quantity": "near"})
    (folder / "one.json").write_text(json.dumps(document))
    certificates.prove_folder(proofs, build, folder)
    entry = read_certificate_record(proofs).certificates["one.json"]
    assert entry.other_claims == ("left",)
    assert len(entry.claims) == len(read_certificate_record(ROOT / "proofs").claims_of(CERTIFICATE))
    case["statements"][0]["value"] += " + 1e-12"
    (folder / "one.json").write_text(json.dumps(document))
    with pytest.raises(ProofError, match="Coq's checker rejects"):
        certificates.prove_folder(proofs, build, folder)
