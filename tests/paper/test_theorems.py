"""`riskratio theorems`: each standing follows from its evidence, and falls with it."""

import csv
import json
import re
import shutil

import pytest

import riskratio
from examples import ROOT
from program import refusal, run
from riskratio.coq import record as proof_record
from riskratio.coq.record import read_record, shipped_record
from riskratio.coq.sources import without_comments
from riskratio.lemmas.registry import STATEMENTS
from riskratio.paper import standing
from riskratio.paper.statements import listed_statements
from riskratio.report.manual import statements_page

MAIN = [
    "thm:endpoint-ub",
    "thm:endpoint-lb",
    "cor:endpoint",
    "thm:gammalb",
    "thm:lp",
    "cor:lp-gamma",
    "thm:fw34",
    "thm:fw45",
]


@pytest.fixture(scope="module")
def theorems():
    return {theorem.label: theorem for theorem in riskratio.theorems()}


@pytest.fixture
def proofs(tmp_path, monkeypatch):
    """A copy of the Coq project, which riskratio then takes for its own."""
    folder = shutil.copytree(ROOT / "proofs", tmp_path / "proofs")
    monkeypatch.setattr(proof_record, "proofs_dir", lambda: folder)
    shipped_record.cache_clear()
    yield folder
    shipped_record.cache_clear()


def test_the_standings(theorems):
    def labels(name):
        return [label for label, theorem in theorems.items() if theorem.standing == name]

    added = [label for label, theorem in theorems.items() if theorem.number is None]
    assert labels("machine-proved") == [*MAIN[:3], "prop:blocks", *MAIN[3:], *added]
    assert "two-thirds" in added and [label for label, theorem in theorems.items() if theorem.main] == MAIN
    assert labels("certified") == ["prop:rectobs", "prop:Rfail", "prop:c2fail"]
    assert labels("partly") == ["rem:refute", "remark-30"]
    assert (labels("refuted"), labels("open")) == (["eq:R"], ["conj:gamma"])
    assert labels("unchecked") == ["def:block", "def:cross"]
    assert (theorems["lem:plane"].number, theorems["lem:plane"].standing) == ("Lemma 19", "fuzzed")
    assert theorems["thm:fw45"].number == "Theorem 47" and "F_equals" in theorems["thm:fw45"].coq


def test_the_evidence_exists(theorems):
    assert {name for theorem in theorems.values() for name in theorem.properties} <= STATEMENTS.keys()
    assert all(
        (theorem.proof is not None) == (theorem.standing == "machine-proved") for theorem in theorems.values()
    )
    assert {theorem.proof for theorem in theorems.values()} - {None} == shipped_record().theorems.keys()


def test_a_property_of_a_theorem_and_of_its_formula_is_listed_once(theorems):
    assert theorems["thm:class5"].properties == ("thm:class5",)


def test_the_numbers_are_those_of_the_paper(shared):
    kinds = "theorem|lemma|proposition|corollary|definition|remark|conjecture"
    found = re.findall(
        rf"\\begin\{{({kinds})\}}(?:\[.*?\])?(?:\\label\{{(.*?)\}})?",
        (shared / "paper.tex").read_text("utf-8"),
    )
    printed = [(f"{kind.title()} {n}", label or f"{kind}-{n}") for n, (kind, label) in enumerate(found, 1)]
    assert printed == [(s.number, s.label) for s in listed_statements() if s.kind]


def test_each_listed_claim_for_the_fuzzer_is_a_property(shared):
    rows = csv.DictReader((shared / "claims.tsv").read_text("utf-8").splitlines(), delimiter="\t")
    wanted = {row["id"] for row in rows if row["by"] == "fuzz"}
    assert wanted and wanted <= STATEMENTS.keys()


def test_the_page_of_the_manual_is_current():
    assert (ROOT / "docs/statements.md").read_text("utf-8") == statements_page(), "run `make statements`"


def test_the_command_finds_a_statement_by_number_or_label():
    result = run("theorems", "19", "Theorem 47", "two-thirds", "--json").json
    assert [theorem["label"] for theorem in result["theorems"]] == ["lem:plane", "thm:fw45", "two-thirds"]
    assert result["record"] == "current" and "Coq did not run just now" in result["notice"]
    assert "no statement has the label or number '99'" in refusal("theorems", "99")


@pytest.mark.parametrize(
    ("name", "text", "state"),
    [
        ("Definitions.v", "(* A comment is a change too. *)", "stale"),
        ("learner/New.v", "", "stale"),
        ("_CoqProject", "-arg -type-in-type", "stale"),
        ("record.json", "damaged", "absent"),
    ],
)
def test_a_record_that_does_not_fit_counts_for_nothing(proofs, name, text, state):
    assert read_record(proofs).state == "current"
    with (proofs / name).open("a") as file:
        file.write(text)
    result = riskratio.theorems()
    assert result.record == state and "nothing counts as machine-proved" in result.notice
    assert not [theorem for theorem in result if theorem.proof or theorem.standing == "machine-proved"]
    cells = {(c["dim"], c["budget"]): c["status"] for c in run("gamma", 6, "--json").json["cells"]}
    assert (cells[6, 8], cells[6, 9], cells[4, 5]) == ("conjectured", "claimed", "proved")


def test_a_recorded_assumption_counts_for_nothing(proofs):
    record = json.loads((proofs / "record.json").read_text())
    record["assumptions"]["F_4_5"] = ["classic"]
    (proofs / "record.json").write_text(json.dumps(record))
    assert read_record(proofs).theorems == {}


@pytest.mark.parametrize("damage", ["forged", "cut", "absent"])
def test_a_standing_falls_with_its_certificate(monkeypatch, damage):
    certificates = standing.shipped_certificates()
    honest = certificates.pop("r-counterexample.json")
    if damage != "absent":
        forged = honest.replace(b"2452861/2000000", b"2452862/2000000")
        certificates["r-counterexample.json"] = forged if damage == "forged" else honest[:100]
    monkeypatch.setattr(standing, "shipped_certificates", lambda: certificates)
    found = {theorem.label: theorem.standing for theorem in riskratio.theorems()}
    assert (found["prop:Rfail"], found["prop:rectobs"]) == ("unchecked", "certified")
    assert found["eq:R"] != "refuted"


def test_comments_hide_nothing_and_show_nothing():
    text = b'A (* one (* nested *) "*)"\n*) B "(*" C (* two *) D'
    assert without_comments(text) == 'A  \n B "(*" C   D'
