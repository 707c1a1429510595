"""A script written against commit 414475c, using each flag and JSON key. Add to it, and never weaken it."""

import shutil

import pytest

from examples import ROOT
from program import run

TABLE = (
    "--skip 1 --header --delimiter semicolon --decimal comma --encoding utf-8 "
    "--label y --mass m --features a,b"
)
SIGNED = "--certificate out/c.json --key signing_key"
LEMMAS = """
from fractions import Fraction
from riskratio import lemma, optimum
from riskratio.strategies import block_systems

@lemma(block_systems(2))
def bounded(data):
    return optimum(data, 3).ratio, Fraction(3, 2)

@lemma(block_systems(2))
def free(data):
    return optimum(data, 3).ratio == 1
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    folder = shutil.copytree(ROOT / "tests/release/stored/1", tmp_path / "work")
    (folder / "signing_key").chmod(0o600)
    (folder / "t.txt").write_text("title\ny;a;b;m\n11,0;1;0;1\n9;1;0;1\n21;0;1;1\n19;0;1;1\n")
    monkeypatch.chdir(folder)
    return folder


def answer(command, keys, code=0):
    result = run(*command.split(), "--json")
    assert result.code == code, result.err
    assert set(keys.split()) <= result.json.keys()
    return result.json


def test_help_and_version():
    assert run("--version").out.startswith("riskratio ")
    assert run("-h").code == run("verify", "--help").code == 0


def test_optimum(folder):
    keys = "budget full_rank ratio lower upper attained rows weights weights_ratio"
    options = "--full-rank --time-limit 600 --tolerance 1e-3"
    assert answer(f"optimum t.txt --budget 3 {options} {TABLE} {SIGNED}", keys)["ratio"] == "3/2"
    every = answer(f"optimum t.txt --all-budgets --plot p.svg {TABLE}", "rank budgets")
    assert [best["ratio"] for best in every["budgets"]][1:] == ["2", "3/2", "1"]
    assert "<svg" in (folder / "p.svg").read_text() and (folder / "out/c.json.sig").is_file()
    assert answer("optimum instance.toml --case roots -n 3", keys)["ratio"] == "3/2"


def test_select(folder):
    keys = "budget rows weights ratio guarantee method branch ratio_with_doubles"
    chosen = answer(f"select t.txt -n 3 --method endpoint --out s.csv {TABLE} {SIGNED}", keys)
    assert (chosen["ratio"], chosen["guarantee"], chosen["method"]) == ("3/2", "3/2", "endpoint")
    assert (folder / "s.csv").read_text().startswith("row,a,b,y,weight,weight_decimal")


def test_evaluate():
    own = answer(f"evaluate t.txt --rows 0,2 --weights 1/3,2/3 {TABLE} {SIGNED}", "rows weights output ratio")
    assert (own["output"], own["ratio"]) == (["11", "21"], "2")


def test_inspect(folder):
    keys = "size dim rank minimizer loss circuits anchors planes"
    fit = answer(f"inspect t.txt --circuits --anchors 1 --planes {TABLE} {SIGNED}", keys)
    assert fit["circuits"] == [[0, 1], [2, 3]] and fit["anchors"][0] == {"rows": [0], "cost": "1/2"}
    (folder / "line.csv").write_text("1,3\n2,5\n")
    assert answer("inspect line.csv --no-header --intercept", keys)["minimizer"] == ["1", "2"]


def test_gamma():
    cell = answer("gamma 3", "dim cells")["cells"][-3]
    assert cell.items() >= {"dim": 3, "budget": 4, "k": 1, "value": "5/3", "status": "proved"}.items()
    assert cell["source"]


def test_verify(folder):
    result = answer("verify instance.toml --out out --key signing_key", "holds claims refused differences")
    keys = {"id", "holds", "printed", "computed", "scope", "relation", "where", "lines", "file", "reason"}
    assert result["holds"] and keys <= result["claims"][0].keys()
    assert "own-pi" in run("verify", "instance.toml", "-v").out
    text = (folder / "instance.toml").read_text()
    (folder / "false.toml").write_text(text.replace("printed = 9", "printed = 10"))
    assert run("verify", "false.toml", "--verbose").code == 1 and run("verify", "absent.toml").code == 2


def test_audit_sign_and_report(folder):
    assert run("sign", "search", "--key", "signing_key", "--name", "me").code == 0
    trusted = "--allowed-signers signed/allowed_signers"
    result = answer(f"audit signed {trusted}", "holds faults manifest unexamined files")
    assert {"file", "mathematics", "reason", "signatures", "manifest", "signers"} <= result["files"][0].keys()
    assert run(*f"report signed --out page.html {trusted}".split()).code == 0
    assert "own-pi" in (folder / "page.html").read_text("utf-8")


def test_coverage(folder):
    (folder / "paper.tex").write_text(r"The ratio is $\frac32$.")
    result = answer("coverage paper.tex instance.toml", "holds covered uncovered misplaced claims not_read")
    assert result["holds"] and [number["text"] for number in result["uncovered"]] == [r"\frac32"]


def test_fuzz(folder):
    (folder / "mine.py").write_text(LEMMAS)
    options = "--seed 1 --examples 30 --seconds 600 --workers 1 --out found --key signing_key"
    result = answer(f"fuzz mine.py {options}", "statements controls branches seed holds", code=1)
    keys = (
        "name holds status examples drawn closest unreached reason arguments counterexample certificate file"
    )
    assert set(keys.split()) <= result["statements"][0].keys()
    assert {s["name"]: s["status"] for s in result["statements"]} == {"bounded": "ok", "free": "refuted"}
    assert "lem:plane" in run("fuzz", "--list").out


def test_search(folder):
    (folder / "rays.csv").write_text("1,0\n-1,0\n0,1\n0,-1\n")
    options = "--seconds 600 --tasks 1 --seed 1 --bound 3/2 --rays rays.csv --out found --workers 1"
    keys = "best instance certificate bound exceeds block coupled configurations tasks seconds journal dim"
    result = answer(f"search --dim 2 --budget 3 {options} --key signing_key", f"{keys} budget seed")
    assert (result["best"], result["exceeds"]) == ("3/2", False)
    assert "--scheduler" in run("search", "--help").out
