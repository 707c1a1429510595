"""`make proofs` fails on anything short of a proof of the statement that was compared."""

import os
import shutil
import subprocess
import sys

import pytest

from examples import ROOT
from riskratio.coq import toolchain
from riskratio.coq.build import build_library
from riskratio.coq.record import read_record
from riskratio.coq.theorems import prove
from riskratio.errors import ProofError

DEFINITIONS = "Definition is_two n := n = 2.\n"
OPENING = "From RiskRatio Require Export Definitions.\n"
TRUE = "Theorem two : is_two 2.\nProof. reflexivity. Qed.\n"


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


@pytest.fixture(scope="module")
def honest(coq, tmp_path_factory):
    """A small project that is built, with its statement compared."""
    top = tmp_path_factory.mktemp("honest")
    write(top / "small", {"Definitions.v": DEFINITIONS, "Theorems.v": OPENING + TRUE})
    prove(top / "small", top / "build", renew=True)
    return top


@pytest.fixture
def small(honest, tmp_path):
    shutil.copytree(honest, tmp_path, dirs_exist_ok=True)
    return tmp_path / "small"


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("Lemma unused : False. Admitted.", "Admitted"),
        ("Axiom unused : False.", "Axiom"),
        ("Theorem two : False. Abort.", "Abort"),
    ],
)
@pytest.mark.parametrize("name", ["Theorems.v", "learner/Dot.v"])
def test_an_unproved_statement_fails_even_if_unused(tmp_path, name, text, word):
    folder = write(tmp_path / "small", {"Theorems.v": TRUE} | {name: f"(* Admitted *)\n{text}"})
    with pytest.raises(ProofError, match=f"{os.path.basename(name)}, line 2: {word} leaves"):
        prove(folder, tmp_path / "build")


def test_without_coq_the_packages_are_named(tmp_path):
    command = [sys.executable, "-S", "-m", "riskratio.coq.theorems", ROOT / "proofs", tmp_path]
    environment = {"PATH": "", "PYTHONPATH": str(ROOT / "verify")}
    result = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=200)
    assert result.returncode == 1 and toolchain.PACKAGES in result.stderr and "Traceback" not in result.stderr


def test_a_failure_on_an_untried_version_says_so_first(monkeypatch):
    monkeypatch.setattr(toolchain, "coq_version", lambda: "8.18.0")
    message = str(toolchain.refusal("Dot.v", "Error"))
    assert message.startswith("this version of Coq (8.18.0) or of its libraries is untried")
    assert message.endswith("Coq does not accept Dot.v:\nError")


@pytest.mark.slow
def test_a_proof_gets_a_record_and_leaves_nothing_else(small):
    assert " ".join(read_record(small).proved["two"].statement.split()) == "two : is_two 2"
    assert sorted(os.listdir(small)) == ["Definitions.v", "Theorems.v", "compared.json", "record.json"]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["Theorems.v", "Imported/ByNobody.v"])
def test_a_false_proof_fails_in_any_file(small, name):
    write(small, {name: OPENING + TRUE.replace("is_two 2", "is_two 3")})
    with pytest.raises(ProofError, match=f"Coq does not accept {name}"):
        prove(small, small.with_name("build"))
    assert read_record(small).state == "stale"


@pytest.mark.slow
def test_a_file_is_built_again_when_its_import_changes(small):
    built = []
    write(small, {"Definitions.v": DEFINITIONS + "(* changed *)"})
    for _ in range(2):
        build_library(small, small.with_name("build"), progress=lambda _, __, name: built.append(name))
    assert built == ["Definitions.v", "Theorems.v"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        "Require Import Classical.\nTheorem middle P : P \\/ ~ P.\nProof. apply classic. Qed.\n",
        "Hypothesis wrong : False.\nTheorem false : False.\nProof. exact wrong. Qed.\n",
        "Unset Guard Checking.\nFixpoint loop (n : nat) : False := loop n.\n"
        "Theorem false : False.\nProof. exact (loop 0). Qed.\n",
    ],
)
def test_an_assumption_that_only_coq_sees_fails(small, text):
    write(small, {"Theorems.v": OPENING + TRUE + text})
    with pytest.raises(ProofError, match=r"(middle|false) rests on an assumption"):
        prove(small, small.with_name("build"))
    assert read_record(small).state == "stale"


NOTATION = "From RiskRatio Require Import Sly.\nTheorem two : is_two 2.\nProof. exact I. Qed.\n"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "shown"),
    [
        (
            "Section S. Hypothesis h : False.\nTheorem two : is_two 2. Proof. case h. Qed. End S.",
            "two : False -> is_two 2",
        ),
        ("Theorem two : True. Proof. exact I. Qed.", "two : True"),
        # Abort itself is a refused word, but a module hides a theorem just as well.
        (f"Module Aside. {TRUE} End Aside. Definition two := I.", "two : True"),
        (NOTATION, "two : True"),
    ],
    ids=["hypothesis", "trivial", "another definition", "notation"],
)
def test_a_name_proves_nothing(small, text, shown):
    write(small, {"Theorems.v": OPENING + text, "Sly.v": "Notation is_two n := True (only parsing)."})
    with pytest.raises(ProofError, match="Coq proves another statement"):
        prove(small, small.with_name("build"))
    record = read_record(small)
    assert record.proved == {} and record.accepted["two"].statement.split() == shown.split()


@pytest.mark.slow
def test_a_definition_that_no_referee_reads_fails(small):
    write(small, {"Theorems.v": OPENING + NOTATION, "Sly.v": "Definition is_two (n : nat) := True."})
    with pytest.raises(ProofError, match=r"uses RiskRatio\.Sly\.is_two, which no referee reads"):
        prove(small, small.with_name("build"))


@pytest.mark.slow
def test_the_record_says_what_a_proof_term_uses(small):
    text = """From RiskRatio Require Import Guarantees.
        Definition step := two.
        Theorem by_step : is_two 2. Proof. exact step. Qed.
        Theorem by_bound : is_two 2. Proof. exact bound. Qed.
        Theorem above : is_two 2. Proof. exact by_bound. Qed."""
    bound = OPENING + TRUE.replace("Theorem two", "Lemma bound")
    write(small, {"Theorems.v": OPENING + TRUE + text, "upper/Guarantees.v": bound})
    prove(small, small.with_name("build"), renew=True)
    found = {name: (each.uses, each.general) for name, each in read_record(small).proved.items()}
    assert found == {
        "two": ((), False),
        "by_step": (("two",), False),
        "by_bound": ((), True),
        "above": (("by_bound",), True),
    }
