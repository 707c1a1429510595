"""`riskratio coverage` reads the statements of the main theorems."""

import re
from dataclasses import replace

import pytest

from examples import ROOT
from program import run
from riskratio.coq.record import shipped_record
from riskratio.paper import constants
from riskratio.paper.constants import compare_theorems
from riskratio.paper.source import Source
from riskratio.paper.statements import listed_statements

MAIN = [statement.label for statement in listed_statements() if statement.is_main]


def verdict(text, label):
    return next(
        theorem for theorem in compare_theorems(Source(text), shipped_record()) if theorem.label == label
    )


@pytest.mark.parametrize(
    ("written", "status", "reason"),
    [
        (r"$\Fw(3,4)=\frac53$.", "same", ""),
        (r"We have \[\Fw(3, 4) = 10/6\] % not 7/3", "same", ""),
        (r"$\Fw(3,4)=\frac35$.", "changed", r"it has \frac35, where the proved statement has 5/3"),
        (r"$\Fw(4,3)=\frac53$.", "changed", "it has 4, where the proved statement has 3"),
        (r"$\Fw(3,4)=1+\frac53$.", "changed", r"it has 1+\frac53, where the proved statement has 5/3"),
        (r"$\Fw(3,4)=c$.", "changed", "5/3 is gone"),
        (r"$\Fw(3,4)=\frac53=2$.", "changed", "it has 2, where the proved statement has nothing"),
    ],
)
def test_a_statement_is_compared_by_value(written, status, reason):
    proof = r"\begin{proof} The bound is $\frac53$, not 9. \end{proof}"
    found = verdict(
        f"\\begin{{theorem}}\\label{{thm:fw34}}\n{written}\n\\end{{theorem}}\n{proof}", "thm:fw34"
    )
    assert (found.status, found.reason) == (status, reason)


@pytest.mark.parametrize("text", ["No theorem.", r"\section{A}\label{thm:fw34} $\Fw(3,4)=\frac53$"])
def test_a_theorem_that_is_gone_is_reported(text):
    assert verdict(text, "thm:fw34").status == "missing"


def test_a_listed_constant_that_coq_does_not_have_is_reported(monkeypatch):
    [listed] = [statement for statement in listed_statements() if statement.label == "thm:fw34"]
    misprinted = replace(listed, constants=("3", "4", "7/3"))
    monkeypatch.setattr(constants, "listed_statements", lambda: [misprinted])
    found = verdict(r"\begin{theorem}\label{thm:fw34} $\Fw(3,4)=\frac73$ \end{theorem}", "thm:fw34")
    assert found.status == "changed" and found.reason.endswith("F_equals 3 4 (5 / 3)")


@pytest.mark.parametrize("label", MAIN)
def test_each_changed_digit_of_a_main_theorem_is_reported(shared, label):
    paper = (shared / "paper.tex").read_text("utf-8")
    span = Source(paper).statement(label)
    body = paper[span.start : span.stop]
    assert verdict(rf"\begin{{theorem}}{body}\end{{theorem}}", label).status == "same"
    digits = list(re.finditer("[0-9]", re.sub(r"\\(label|ref)\{.*?\}", lambda m: " " * len(m[0]), body)))
    assert digits
    for digit in digits:
        changed = body[: digit.start()] + str(int(digit[0]) + 1) + body[digit.end() :]
        assert verdict(rf"\begin{{theorem}}{changed}\end{{theorem}}", label).status == "changed", changed


@pytest.mark.parametrize("paths", [[], [ROOT / "instances"]])
def test_the_command_fails_on_a_changed_theorem(shared, tmp_path, paths):
    lines = (shared / "paper.tex").read_text("utf-8").split("\n")
    lines[1747] = lines[1747].replace("=2", "=3")
    (tmp_path / "paper.tex").write_text("\n".join(lines), "utf-8")
    result = run("coverage", tmp_path / "paper.tex", *paths)
    assert result.code == 1
    assert re.search(r"Theorem 47 +thm:fw45 +1748 +it has 3, where the proved statement has 2", result.out)
    assert "Main theorems: 7 with the constants that we prove, 1 changed." in result.out
