"""`riskratio prove`: Coq's verdicts, the files that it keeps, and what it does with bad input."""

import json
import os
import re
import runpy
import subprocess
from pathlib import Path

import pytest
import sympy

import riskratio
from examples import ROOT
from riskratio.coq import proving
from riskratio.coq.export import cuts, theorems
from riskratio.coq.export.syntax import Coq

NO_TREE = {"directions": [], "nodes": [], "refutations": []}
TWO_ROWS = {"rows": [["1", "1"], ["1", "-1"]]}
BEST = {
    "name": "best",
    "kind": "optimum",
    "budget": 1,
    "full_rank": False,
    "value": "2",
    "upper": {"rows": [0], "weights": ["1"]},
    "lower": NO_TREE,
}


def case(statements, data=TWO_ROWS, **keys):
    scope = "every-parameter" if {"parameter", "symbols"} & keys.keys() else "instance"
    named = [{"name": f"s{n}"} | each for n, each in enumerate(statements)]
    return {"label": "", "scope": scope, "data": data, "statements": named, "claims": [], **keys}


def document(*cases, title=""):
    return {"format": "riskratio-certificate", "version": 2, "title": title, "cases": list(cases)}


def saved(folder, *cases, name="file.json", title=""):
    (folder / name).write_text(json.dumps(document(*cases, title=title)))
    return folder / name


def stored(name):
    return json.loads((ROOT / "certificates" / f"{name}.json").read_text())


def attempts(certificate):
    file = proving.load(json.dumps(certificate).encode())
    proving.find_witnesses(file, None)
    return file.attempts


def formula(expression, value):
    return {"kind": "formula", "expression": expression, "value": value}


# The data in the Coq text is the certificate's.


def read_coq(text, variable):
    """A reader of its own, by sympy, for Coq's lists and terms."""
    text = re.sub(r"\(Sqrt (\d+)\)", r"sqrt(\1)", text.replace("%nat", ""))
    text = text.replace("[::", "[").replace(";", ",").replace("Var", variable)
    return sympy.sympify(" ".join(text.split()))


def is_same(ours, theirs):
    if isinstance(theirs, list):
        return len(ours) == len(theirs) and all(map(is_same, ours, theirs))
    return sympy.expand(sympy.together(ours - sympy.sympify(theirs))) == 0


@pytest.mark.parametrize("name", ["blocks-3-4", "coupled-family", "threshold-family", "search-6-7"])
def test_the_data_and_the_value_are_the_certificates(name):
    certificate = stored(name)
    written = certificate["cases"][0]
    written["statements"] = [each for each in written["statements"] if each["kind"] == "optimum"]
    file = proving.load(json.dumps(document(written)).encode())
    proving.find_witnesses(file, None)
    file.attempts[0].status = "proved"
    text = proving.coq_text(file)
    variable = written.get("parameter", {}).get("name", "")
    table = re.search(
        r"Definition data :=\s+\(Table (.*?\]\]) (.*?\]) (None|\(Some (.*?\]\])\))\)\.", text, re.S
    )
    data, [statement] = written["data"], written["statements"]
    assert is_same(read_coq(table[1], variable), data["rows"])
    assert is_same(read_coq(table[2], variable), data.get("masses", ["1"] * len(data["rows"])))
    assert is_same(read_coq(table[4] or "[::]", variable), data.get("metric", []))
    said = re.search(r"is_optimum t data (\d+)%nat false \(Some (.*)\)\.\nProof", text)
    assert int(said[1]) == statement["budget"]
    assert is_same(read_coq(said[2], variable), statement["value"])
    assert not is_same(read_coq(said[2], variable), f"{statement['value']} + 1/10^12")


def test_a_decimal_is_read_exactly():
    [attempt] = attempts(document(case([{"kind": "loss", "value": "0.1"}], {"rows": [["1e-3", "-2.50"]]})))
    assert attempt.theorem.definitions["data"] == "(Table [:: [:: (1 / 1000); ((-5) / 2)]] [:: 1] None)"
    assert attempt.theorem.goal.arguments == ("data", "(1 / 10)")


def test_no_text_of_a_certificate_reaches_coq():
    word = "*) Axiom smuggled : False. (*"
    parameter = {"name": "smuggled", "above": "0", "below": "1"}
    one = case([formula("smuggled + 1", "1 + smuggled") | {"name": word}], parameter=parameter) | {
        "label": word
    }
    file = proving.load(json.dumps(document(one, title=word)).encode())
    proving.find_witnesses(file, None)
    file.attempts[0].status = "proved"
    assert "Var + 1" in proving.coq_text(file)
    assert "smuggled" not in proving.coq_text(file)


# Bad input, which needs no Coq.


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty, cut off or not JSON"),
        ("[]", "not a certificate"),
        ('{"format": 1, "format": 2}', "one key twice"),
        (json.dumps(document(case([BEST])) | {"version": 3}), "version"),
        (json.dumps(document(case([BEST | {"budget": "1"}]))), "budget"),
        (json.dumps(document(case([BEST | {"upper": {"rows": [-1]}}]))), "upper.rows"),
        (json.dumps(document(case([BEST, BEST]))), "bound twice"),
        (json.dumps(document(case([]))), "no statement to prove"),
    ],
)
def test_a_malformed_file_is_named_with_its_cause(tmp_path, text, cause):
    (tmp_path / "file.json").write_text(text)
    with pytest.raises(riskratio.InputError, match=cause):
        riskratio.prove(tmp_path / "file.json")


@pytest.mark.parametrize(
    "statement",
    [
        BEST | {"upper": {"rows": [2], "weights": ["1"]}},
        BEST | {"upper": {"rows": [0], "weights": ["-1"]}},
        BEST | {"upper": {"rows": [0, 1], "weights": ["1"]}},
        BEST | {"value": "2; Admitted"},
        BEST | {"value": ["2"]},
        BEST | {"value": "best"},
        {"kind": "optimum", "value": "2"},
        {"kind": "miracle", "value": "2"},
        {"kind": "held-out", "value": []},
        formula("[1, 2]", "1"),
        formula("1/0", "1"),
    ],
)
def test_a_malformed_statement_is_refused_without_coq(statement):
    [attempt] = attempts(document(case([statement])))
    assert (attempt.status, attempt.theorem) == ("refused", None)


def test_past_the_limit_of_the_search_a_true_optimum_is_not_covered(monkeypatch):
    monkeypatch.setattr(cuts, "MOST_STEPS", 5)
    [attempt] = attempts(stored("search-6-7"))
    assert attempt.status == "not covered"
    assert "more than 5 steps" in attempt.reason


def test_without_coq_the_exit_is_2(cli, tmp_path):
    result = cli("prove", saved(tmp_path, case([BEST])), env=os.environ | {"PATH": str(tmp_path)})
    assert result.returncode == 2
    assert "apt-get install" in result.stderr


# Coq's verdicts.

HALF_LINE = {"name": "c", "above": "0", "below": "inf"}
WHOLE_LINE = {"name": "c", "above": "-inf", "below": "inf"}
METRIC = {
    "rows": [["1", "1", "2"], ["2", "2", "0"]],
    "masses": ["2", "1"],
    "metric": [["2", "1"], ["1", "3"]],
}
SHIFTED = {"rows": [["1", "c + 1"], ["1", "c - 1"]]}
CUBE_ROOT = {"name": "theta", "polynomial": ["-2", "0", "0", "1"], "above": "1", "below": "2"}
# Each statement is true as it stands, and false with the last entry as its value.
PAIRS = [
    (case([{"kind": "rank", "value": 1}], METRIC), 2),
    (case([{"kind": "minimizer", "value": ["4/9", "2/9"]}], METRIC), ["1/3", "1/3"]),
    (case([{"kind": "residuals", "value": ["1", "-1"]}]), ["1", "-1", "0"]),
    (case([{"kind": "loss", "value": "16/9"}], METRIC), "16/3"),
    (case([{"kind": "moment", "value": [["2", "2"], ["2", "2"]]}], METRIC), [["6", "6"], ["6", "6"]]),
    (case([{"kind": "moment", "rows": [1], "weights": ["3"], "value": [["3"]]}]), [["1"]]),
    (case([{"kind": "output", "rows": [1, 0], "weights": ["1", "3"], "value": ["1/2"]}]), ["-1/2"]),
    (case([{"kind": "ratio", "rows": [0, 1], "weights": ["3", "1"], "budget": 2, "value": "5/4"}]), "inf"),
    (case([{"kind": "held-out", "value": [["2", "-2"], ["2", "2"]]}]), [["2", "-2"], ["2", "1"]]),
    (case([BEST], SHIFTED, parameter=WHOLE_LINE), "2 + c^2/10^12"),
    (case([BEST], {"rows": [["theta", "1"], ["theta", "-1"]]}, field=CUBE_ROOT), "theta^2"),
    (case([{"kind": "root", "expression": "c^2 - 2", "value": "sqrt(2)"}], parameter=HALF_LINE), "-sqrt(2)"),
    (case([formula("floor(7/2) + max([1, sqrt(2)])", "3 + sqrt(2)")]), "4"),
    (case([formula("solve([[1, 1], [0, 2]], [1, 2]) * det([[2, 1], [1, 2]])", ["3", "3/2"])]), ["3", "3"]),
    (case([formula("(a^2 - b^2)/(a + b)", "a - b")], symbols=["a", "b"], nonzero=["a + b"]), "a + b"),
]


@pytest.mark.slow
def test_coq_proves_each_kind_and_refuses_a_false_value(coq, tmp_path):
    false = [true | {"statements": [true["statements"][0] | {"value": value}]} for true, value in PAIRS]
    result = riskratio.prove(saved(tmp_path, *(true for true, _ in PAIRS), *false))
    assert [each.status for each in result.statements] == ["proved"] * len(PAIRS) + ["refused"] * len(PAIRS)
    assert all("Coq's checker rejects" in each.reason for each in result.statements[len(PAIRS) :])
    assert not result


@pytest.mark.slow
def test_coq_refuses_a_selection_that_is_not_the_best(coq, tmp_path):
    data = {"rows": [["1", "0"], ["1", "1"], ["1", "5"]]}
    too_many = BEST | {"name": "many", "value": "1", "upper": {"rows": [0, 2], "weights": ["3", "2"]}}
    statements = [BEST | {"value": "13/7"}, too_many, BEST | {"name": "b", "value": "17/14"}]
    statements[2]["upper"] = {"rows": [1], "weights": ["1"]}
    result = riskratio.prove(saved(tmp_path, case(statements, data)))
    assert [each.status for each in result.statements] == ["refused", "refused", "proved"]


@pytest.mark.slow
def test_a_true_statement_with_a_useless_witness_is_not_covered(coq, tmp_path, monkeypatch):
    export, keys = theorems.EXPORTERS["loss"]

    def careless(statement, site):
        return export(statement, site)._replace(witness=Coq("(Fit (Point [:: 1] [:: 1]) [::])"))

    monkeypatch.setitem(theorems.EXPORTERS, "loss", (careless, keys))
    [verdict] = riskratio.prove(saved(tmp_path, case([{"kind": "loss", "value": "1"}]))).statements
    assert verdict.status == "not covered"


@pytest.mark.slow
def test_the_command_keeps_a_file_that_compiles(coq, cli, tmp_path):
    path = saved(tmp_path, case([BEST, {"kind": "loss", "value": "2"}]), name="2 rows*).json")
    result = cli("prove", path, "--json", "--out", tmp_path / "kept", timeout=900)
    answer = json.loads(result.stdout)
    assert (result.returncode, answer["holds"]) == (1, False)
    assert [(each["name"], each["status"]) for each in answer["statements"]] == [
        ("best", "proved"),
        ("s1", "refused"),
    ]
    [kept] = (tmp_path / "kept").glob("*.v")
    assert "is_loss" not in kept.read_text()
    # The kept theorem gives the paper's own statement, and rests on no axiom.
    with kept.open("a") as file:
        file.write(
            "From RiskRatio Require Import PaperRatio.\n"
            "Definition ratio R t := @optimum_is_ratio R t Case_0.data eq_refl eq_refl _ _\n"
            "  (Case_0.statement_0 R t).\n"
            "Print Assumptions ratio.\n"
        )
    command = ["coqc", "-Q", answer["library"], "RiskRatio", kept]
    assert "Closed under the global context" in subprocess.run(command, capture_output=True, text=True).stdout


@pytest.mark.slow
def test_the_two_checkers_agree_on_random_optima(coq):
    counts, wrong = runpy.run_path(Path(__file__).with_name("agreement.py"))["run"](30, seed=0)
    assert not wrong
    assert counts["proved"] == 30
    assert min(counts["limits"], counts["value inf"], counts["value above 1"], counts["full rank"]) > 0
