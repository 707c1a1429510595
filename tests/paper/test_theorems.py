"""`riskratio theorems`: each standing follows from its evidence, and falls with it."""

import csv
import json
import re
import shutil
from contextlib import contextmanager

import pytest

import riskratio
from examples import ROOT
from program import refusal, run
from riskratio.coq import record as proof_record
from riskratio.coq.record import read_record, shipped_record
from riskratio.coq.sources import without_comments
from riskratio.lemmas.registry import STATEMENTS
from riskratio.paper import standing
from riskratio.paper.constants import compare_theorems
from riskratio.paper.source import Source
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


@contextmanager
def recorded(proofs):
    """The theorems of the record, to change as if Coq had said otherwise."""
    record = json.loads((proofs / "record.json").read_text())
    yield record["theorems"]
    (proofs / "record.json").write_text(json.dumps(record))


def by_label():
    return {theorem.label: theorem for theorem in riskratio.theorems()}


def test_the_standings(theorems):
    unproved = {label: t.standing for label, t in theorems.items() if t.standing != "machine-proved"}
    assert unproved == {
        "def:block": "unchecked",
        "def:cross": "unchecked",
        "eq:R": "refuted",
        "sec:algo": "fuzzed",
        "conj:gamma": "open",
    }
    assert len([t for t in theorems.values() if t.number and t.standing == "machine-proved"]) == 51
    assert [label for label, theorem in theorems.items() if theorem.main] == MAIN
    assert theorems["thm:fw45"].coq == "F_4_5\n     : forall R : rcfType, F_equals 4 5 2"
    assert "k >= d/3" in theorems["conj:gamma"].notes[0] and "d <= 6" in theorems["conj:gamma"].notes[0]


def test_the_evidence_exists(theorems):
    assert {name for theorem in theorems.values() for name in theorem.properties} <= STATEMENTS.keys()
    assert {label for theorem in theorems.values() for label in theorem.uses} <= theorems.keys()
    listed = {name for each in listed_statements() for name in (each.proof, *each.also) if name}
    numbered = {name for each in listed_statements() for name in each.coq_names}
    assert listed <= shipped_record().proved.keys() <= listed | numbered


def test_the_case_analyses_follow_the_paper(theorems):
    split_into_cases = ["thm:wend", "thm:fw34", "thm:fw45", "prop:B7", "prop:rect"]
    assert {theorems[label].route for label in split_into_cases} == {"paper"}
    assert "prop:B7" in theorems["thm:fw45"].uses and "thm:fw45" in theorems["prop:B7"].used_by
    assert theorems["lem:pb"].route == theorems["two-thirds"].route == "other"
    assert theorems["conj:gamma"].route is None


@pytest.mark.parametrize("change", [{"general": True}, {"uses": ["lemma_34"]}])
def test_a_route_follows_what_the_proof_uses(proofs, change):
    with recorded(proofs) as entries:
        entries["proposition_41"] |= change
    theorem = by_label()["prop:B7"]
    assert (theorem.standing, theorem.route) == ("machine-proved", "other")


@pytest.mark.parametrize(
    "statement", ["True", "forall R : rcfType, False -> F_equals 4 5 2", "forall R : rcfType, F_equals 4 5 3"]
)
def test_another_statement_under_the_same_name_is_shown_and_does_not_count(proofs, statement):
    with recorded(proofs) as entries:
        entries["F_4_5"]["statement"] = ["F_4_5", f"     : {statement}"]
    theorem = by_label()["thm:fw45"]
    assert (theorem.standing, theorem.proof, theorem.route) == ("fuzzed", None, None)
    assert statement in run("theorems").out
    source = Source(r"\begin{theorem}\label{thm:fw45} $\Fw(4,5)=2$. \end{theorem}")
    verdict = compare_theorems(source, shipped_record())[-1]
    assert (verdict.status, verdict.reason) == ("changed", f"Coq proves F_4_5 : {statement}")


@pytest.mark.parametrize("name", ["sec:endpoint", "Section 3", "§3"])
def test_a_section_names_its_statements(name):
    found = run("theorems", name, "--json").json["theorems"]
    assert [each["number"] for each in found] == ["Theorem 8", "Theorem 9", "Theorem 10", "Corollary 11"]
    assert {each["section"] for each in found} == {"The budget 2d-1"}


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


def test_each_citation_in_a_printed_proof_is_listed(shared, theorems):
    source = Source((shared / "paper.tex").read_text("utf-8"))
    proof_after = re.compile(r"\\end\{\w+\}\s*\\begin\{proof\}(?!\[)(.*?)\\end\{proof\}", re.DOTALL)
    spans = {label: span for label in theorems if (span := source.statement(label))}
    found = {label: proof_after.match(source.text, span.stop) for label, span in spans.items()}
    proofs = {label: match[1] for label, match in found.items() if match}
    assert len(proofs) > 30
    for label, text in proofs.items():
        cited = set(re.findall(r"\\ref\{(.*?)\}", text)) & theorems.keys()
        assert cited <= {label, *theorems[label].uses}, label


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
    with recorded(proofs) as entries:
        entries["F_4_5"]["assumptions"] = ["classic"]
    assert "F_4_5" not in read_record(proofs).accepted


@pytest.mark.parametrize("damage", ["forged", "cut", "absent"])
def test_without_coq_a_standing_falls_with_its_certificate(proofs, monkeypatch, damage):
    (proofs / "record.json").unlink()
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
