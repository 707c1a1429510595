"""`make proofs` fails on anything short of a proof. The tests that run Coq skip without it."""

import os
import shutil
import subprocess
import sys

import pytest
from filelock import FileLock

from examples import ROOT
from riskratio.errors import InputError, ProofError
from riskratio.paper.coq import PACKAGES, build_project, check_installed, prove
from riskratio.proof_record import read_record

TRUE = "Theorem two : 1 + 1 = 2.\nProof. reflexivity. Qed.\n"


@pytest.fixture(scope="module")
def coq(tmp_path_factory):
    try:
        check_installed(tmp_path_factory.mktemp("coq"))
    except InputError:
        pytest.skip("Coq is not installed")


@pytest.fixture
def project(tmp_path):
    return shutil.copytree(ROOT / "proofs", tmp_path / "proofs")


def small_project(folder, text):
    folder.mkdir(exist_ok=True)
    (folder / "_CoqProject").write_text("-Q . RiskRatio\nTheorems.v\n")
    (folder / "Theorems.v").write_text(text)
    return folder


@pytest.mark.parametrize(
    ("text", "word"),
    [("Lemma unused : False. Admitted.", "Admitted"), ("Axiom unused : False.", "Axiom")],
)
@pytest.mark.parametrize("name", ["Theorems.v", "learner/Dot.v"])
def test_an_unproved_statement_fails_even_if_unused(project, tmp_path, name, text, word):
    with (project / name).open("a") as file:
        file.write(text)
    with pytest.raises(ProofError, match=f"{os.path.basename(name)}, line [0-9]+: {word} leaves"):
        prove(project, tmp_path / "build")
    assert read_record(project).state == "stale"


def test_a_file_that_coq_would_not_read_fails(project, tmp_path):
    (project / "Unlisted.v").write_text("Lemma false : False. Qed.")
    with pytest.raises(ProofError, match="does not list it"):
        prove(project, tmp_path / "build")


def test_without_coq_the_packages_are_named(tmp_path):
    command = [sys.executable, "-S", "-m", "riskratio.paper.coq", ROOT / "proofs", tmp_path]
    environment = {"PATH": "", "PYTHONPATH": str(ROOT / "verify")}
    result = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=200)
    assert result.returncode == 1 and PACKAGES in result.stderr and "Traceback" not in result.stderr


def test_a_proof_gets_a_record_and_leaves_nothing_else(coq, tmp_path):
    folder = small_project(tmp_path / "small", TRUE)
    prove(folder, tmp_path / "build")
    assert read_record(folder).theorems == {"two": "Theorem two : 1 + 1 = 2."}
    assert sorted(os.listdir(folder)) == ["Theorems.v", "_CoqProject", "record.json"]
    with pytest.raises(ProofError, match="does not accept"):
        prove(small_project(folder, TRUE.replace("= 2", "= 3")), tmp_path / "build")
    assert read_record(folder).state == "stale"


@pytest.mark.parametrize(
    "text",
    [
        "Require Import Classical.\nTheorem middle P : P \\/ ~ P.\nProof. apply classic. Qed.\n",
        "Hypothesis wrong : False.\nTheorem false : False.\nProof. exact wrong. Qed.\n",
        "Unset Guard Checking.\nFixpoint loop (n : nat) : False := loop n.\n"
        "Theorem false : False.\nProof. exact (loop 0). Qed.\n",
    ],
)
def test_an_assumption_that_only_coq_sees_fails(coq, tmp_path, text):
    folder = small_project(tmp_path / "small", TRUE + text)
    with pytest.raises(ProofError, match="rests on an assumption"):
        prove(folder, tmp_path / "build")
    assert read_record(folder).state == "absent"


def test_a_changed_constant_fails(coq, project, tmp_path, capfd):
    # After `make proofs` this builds nothing, and the copy then builds Theorems.v alone.
    built = ROOT / "build/proofs"
    built.mkdir(parents=True, exist_ok=True)
    with FileLock(built.with_suffix(".lock")):
        build_project(ROOT / "proofs", built)
        build = shutil.copytree(built, tmp_path / "build")
    text = (project / "Theorems.v").read_text()
    assert text.count("F_equals 4 5 (2%:R : R)") == 1
    (project / "Theorems.v").write_text(text.replace("F_equals 4 5 (2%:R : R)", "F_equals 4 5 (3%:R : R)"))
    with pytest.raises(ProofError, match="does not accept"):
        prove(project, build)
    assert 'File "./Theorems.v"' in capfd.readouterr().err
