"""`riskratio coverage` notices a change to any numbered statement. These tests need the paper's source."""

import re

import pytest

from program import run
from riskratio.paper.digests import compare_statements
from riskratio.paper.source import Source
from riskratio.paper.statements import listed_statements

KINDS = "theorem|lemma|proposition|corollary|definition|remark|conjecture"


@pytest.fixture(scope="module")
def paper(shared):
    return (shared / "paper.tex").read_text("utf-8")


def changes(text):
    return {each.label: each.status for each in compare_statements(Source(text)) if each.status != "same"}


def test_one_more_word_in_any_statement_is_noticed(paper):
    ends = [match.start() for match in re.finditer(rf"\\end\{{({KINDS})\}}", paper)]
    labels = [statement.label for statement in listed_statements() if statement.kind]
    for end, label in zip(ends, labels, strict=True):
        assert changes(f"{paper[:end]} not {paper[end:]}") == {label: "changed"}


def test_spacing_comments_and_proofs_are_no_change(paper):
    text = paper.replace(r"\end{lemma}", "% a comment\n\n\\end{lemma}").replace(" the ", "\n  the~")
    assert changes(text.replace(r"\end{proof}", r"This is false. \end{proof}")) == {}


def test_a_changed_standing_hypothesis_changes_each_statement_that_cites_it(paper):
    text = paper.replace(r"\label{eq:nozero3}", r"\label{eq:nozero3} \neg")
    assert changes(text).keys() == {"lem:plane", "prop:coupled", "prop:split", "prop:sixaxis"}


def test_a_later_version_shows_what_we_have_not_checked(paper):
    text = re.sub(r"\\begin\{conjecture\}.*\\end\{conjecture\}", "", paper, flags=re.DOTALL)
    text = text.replace(r"\begin{lemma}", r"\begin{lemma}\label{lem:new} $1=2$. \end{lemma}\begin{lemma}", 1)
    assert changes(text) == {"conj:gamma": "missing", "lem:new": "new"}


def test_the_command_fails_on_a_changed_lemma(paper, tmp_path):
    (tmp_path / "paper.tex").write_text(paper.replace(r"\le|B|\le 2m", r"\le|B|< 2m"), "utf-8")
    result = run("coverage", tmp_path / "paper.tex")
    assert result.code == 1 and re.search(r"Lemma 4 +lem:pb +337 +its text", result.out)
