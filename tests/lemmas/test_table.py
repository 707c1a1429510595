"""docs/statements.md agrees with the registry, the instances and the paper."""

import csv
import re
from collections import defaultdict

from examples import ROOT
from riskratio.claims.instances import load_instance
from riskratio.lemmas.registry import STATEMENTS

LABELS, _, BEYOND = (ROOT / "docs" / "statements.md").read_text(encoding="utf-8").partition("## Beyond")
CELLS = [line.split("|")[1:-1] for line in LABELS.splitlines() if line.startswith("| `")]
ROWS = {
    label.strip(" `"): (
        set(re.findall(r"instances/(.*?)\.toml", claims)),
        re.findall("`(.*?)`", properties),
        note.strip(),
    )
    for label, claims, properties, note in CELLS
}


def test_the_properties_are_those_of_the_registry():
    listed = {name for _, names, _ in ROWS.values() for name in names} | set(
        re.findall(r"^\| `(.*?)`", BEYOND, re.M)
    )
    assert listed == {name for name, statement in STATEMENTS.items() if not statement.spoiling}


def test_the_claims_are_those_of_the_instances():
    files = defaultdict(set)
    for path in (ROOT / "instances").glob("*.toml"):
        for claim in (claim for case in load_instance(path).cases for claim in case.claims):
            if re.fullmatch(r"\w+:\S+", claim.where):
                files[claim.where].add(path.stem)
    assert {label: claims for label, (claims, _, _) in ROWS.items() if claims} == files


def test_each_label_is_checked_or_says_why_not():
    assert [label for label, row in ROWS.items() if not any(row)] == []


def test_each_result_that_quantifies_has_a_property_of_its_name():
    results = [label for label in ROWS if label.startswith(("lem:", "prop:", "thm:", "cor:", "conj:"))]
    assert [label for label in results if label not in ROWS[label][1]] == ["prop:rectobs", "prop:Rfail"]


def test_the_labels_are_those_of_the_paper(shared):
    assert list(ROWS) == re.findall(r"\\label\{(.*?)\}", (shared / "paper.tex").read_text(encoding="utf-8"))


def test_each_listed_claim_for_the_fuzzer_is_a_statement(shared):
    rows = csv.DictReader((shared / "claims.tsv").read_text(encoding="utf-8").splitlines(), delimiter="\t")
    wanted = {row["id"] for row in rows if row["by"] == "fuzz"}
    assert wanted and wanted <= STATEMENTS.keys()
