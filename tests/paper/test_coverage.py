"""`riskratio coverage`."""

import json
import re

import pytest

from examples import ROOT
from riskratio.claims.instances import load_instance
from riskratio.paper.coverage import coverage
from riskratio.paper.source import Source, read_source

PAPER = r"""\section{First}\label{sec:one}
\begin{theorem}\label{thm:a}
The ratio is $\frac53\approx1.667$, with the weights $(\frac14,\frac14,\frac12)$.
\end{theorem}
\begin{proof}
The label is $-30+\frac{\sqrt5}3$, and the bound $1+\frac1d$ at all four rows.
Here $d_0=d_4-100\,d_6$ and $L=1$. Again $\frac53$.
\end{proof}
\section{Second}\label{sec:two}
Unclaimed: $\frac27$ and $\frac1N$.
"""
INSTANCE = """format = 1
title = "T"
symbols = ["d"]
names = { w = ["1/4", "1/4", "1/2"] }
claims = [
    { id = "ratio", where = "thm:a", lines = [3, 7], quantity = "sum(w)", printed = "5/3" },
    { id = "rounded", lines = [3], quantity = "5/3", relation = "rounds", printed = "1.667" },
    { id = "label", where = "thm:a", quantity = "0", printed = "sqrt(5)/3 - 30" },
    { id = "bound", lines = [6], quantity = "0", printed = "(d + 1)/d" },
    { id = "rows", lines = [6], quantity = "0", printed = "4" },
    { id = "relation", lines = [7], quantity = "0", printed = [1, -100] },
    { id = "loss", lines = [7], quantity = "0", printed = "1" },
    { id = "weights", lines = [3], quantity = "0", printed = "2*w" },
    { id = "ours", where = "beyond the paper", quantity = "0", printed = "2/7" },
]
"""


def compare(tmp_path, paper=PAPER, instance=INSTANCE):
    (tmp_path / "i.toml").write_text(instance)
    result = coverage(Source(paper), [load_instance(tmp_path / "i.toml")])
    uncovered = [(n.line, n.text) for n in result.numbers if not n.claims and n.line < 10]
    return uncovered, [c.id for c in result.claims if c.status == "misplaced"]


def test_the_command(tmp_path, cli):
    (tmp_path / "p.tex").write_text(PAPER + r"\input{more}")
    (tmp_path / "i.toml").write_text(INSTANCE)
    result = cli("coverage", tmp_path / "p.tex", tmp_path / "i.toml", "--json")
    found = json.loads(result.stdout)
    assert result.returncode == 0 and "more, which was not read" in result.stderr
    assert [(n["line"], n["text"]) for n in found["uncovered"]] == [(10, r"\frac27"), (10, r"\frac1N")]
    others = {c["id"]: c["status"] for c in found["claims"] if c["status"] != "found"}
    assert others == {"weights": "not compared", "ours": "no place"}
    (tmp_path / "p.tex").write_text(PAPER.replace("1.667", "1.668\x1b[2J"))
    result = cli("coverage", tmp_path / "p.tex", tmp_path / "i.toml")
    assert result.returncode == 1 and "1.668" in result.stdout and "\x1b" not in result.stdout
    assert re.search(r"MISPLACED claims:\n.*\nrounded .* 1.667 +its value is not on line 3", result.stdout)


@pytest.mark.parametrize(
    ("old", "new", "uncovered", "misplaced"),
    [
        (r"Again $\frac53", r"Again $\frac54", [(7, r"\frac54")], ["ratio"]),
        (r"Again $\frac53", r"Again $-\frac53", [(7, r"\frac53")], ["ratio"]),
        (r"Again $\frac53", r"Again $1+\frac53", [(7, r"\frac53")], ["ratio"]),
        (r"Again $\frac53", r"Again $\frac{10}6", [], []),
        ("Again", "% Again", [], ["ratio"]),
        ("1.667", "1.6670", [(3, "1.6670")], ["rounded"]),
        (r"\frac14,\frac12", r"\frac12,\frac12", [(3, r"\frac12")], []),
        (r"\frac12)", r"\frac11)", [(3, r"\frac11")], []),
        ("-30", "-31", [(6, r"\frac{\sqrt5}3")], ["label"]),
        (r"1+\frac1d", r"2+\frac1d", [(6, r"\frac1d")], ["bound"]),
        ("four", "five", [], ["rows"]),
        ("-100", "+100", [], ["relation"]),
        ("L=1", "L=2", [], ["loss"]),
    ],
)
def test_a_change_to_the_paper(tmp_path, old, new, uncovered, misplaced):
    assert compare(tmp_path, PAPER.replace(old, new)) == (uncovered, misplaced)


@pytest.mark.parametrize(
    ("old", "new", "claim"),
    [
        ("[3, 7]", "[3, 5]", "ratio"),
        ("[3, 7]", "[3, 7, 99]", "ratio"),
        ('"thm:a", lines', '"thm:b", lines', "ratio"),
        ('"thm:a", lines', '"sec:two", lines', "ratio"),
        ('"thm:a", quantity', '"sec:two", quantity', "label"),
    ],
)
def test_a_claim_that_names_the_wrong_place(tmp_path, old, new, claim):
    assert compare(tmp_path, instance=INSTANCE.replace(old, new))[1] == [claim]


def test_the_paper_itself_and_the_counts_in_the_docs(shared):
    instances = map(load_instance, sorted((ROOT / "instances").glob("*.toml")))
    result = coverage(read_source(shared / "paper.tex"), instances)
    assert [c for c in result.claims if c.status == "misplaced"] == []
    docs = (ROOT / "docs" / "coverage.md").read_text()
    for lettered in (False, True):
        covered = [bool(n.claims) for n in result.numbers if n.lettered == lettered]
        assert f": {sum(covered)} covered, {covered.count(False)} uncovered." in docs
    for number in (n for n in result.numbers if not n.claims and not n.lettered):
        assert number.text == "0/0" or re.search(r"\^\{-?1/2\}|=\\frac15s", number.context)
