"""The manual's examples run, and print what it shows."""

import doctest
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import certcheck
from examples import ROOT
from program import run


def shell(command, shown):
    """What the command prints. Showing a file with `cat` stands for saving it."""
    program, *arguments = shlex.split(command)
    if program == "cat":
        Path(*arguments).write_text(shown)
        return shown
    if program == "riskratio":
        result = run(*arguments)
        assert result.code == 0, result.err
        return result.out
    assert program == "python3"
    arguments = [str(ROOT / a) if a.startswith("verify/") else a for a in arguments]
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize("page", ["tutorial.md", "library.md", "selection.md"])
def test_the_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"^```(\w*)\n(.*?)^```", (ROOT / "docs" / page).read_text(), re.DOTALL | re.MULTILINE)
    assert blocks
    names = {}
    for language, text in blocks:
        if language == "console":
            assert text.startswith("$ ")
            for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
                command, _, shown = step.partition("\n")
                assert shell(command, shown) == shown, command
        else:
            assert language == "pycon", "a block of another language would not be run"
            snippet = doctest.DocTestParser().get_doctest(text, names, page, page, 0)
            outcome = doctest.DocTestRunner().run(snippet, clear_globs=False)
            assert outcome.attempted and not outcome.failed
            names = snippet.globs


def test_each_link_of_the_manual_leads_somewhere():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    broken = []
    for page in ROOT / "README.md", *(ROOT / "docs").glob("*.md"):
        for name, anchor in re.findall(r"\]\((?!https:)([\w./-]*)(?:#([\w-]+))?\)", page.read_text("utf-8")):
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {name}#{anchor}")
    assert broken == []


def test_the_page_of_limits_has_the_checkers():
    page = (ROOT / "docs" / "limits.md").read_text("utf-8")
    listed = dict(re.findall(r"^\| `(MAX_\w+)` \| ([0-9,]+) ", page, re.MULTILINE))
    assert listed == {name: f"{getattr(certcheck, name):,}" for name in certcheck.limits_for(0)}
