"""A program written against commit a9193d1, and the files that it stored. Add to it, and never weaken it."""

import json
import shutil
import subprocess
import sys
from fractions import Fraction

import pytest
import sympy
from hypothesis import strategies as st

import riskratio
from examples import ROOT
from program import run
from release.surface import surface
from riskratio.coq.record import read_record

STORED = ROOT / "tests/release/stored/2"
RELEASED = json.loads((STORED / "surface.json").read_text())


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(STORED, tmp_path / "stored")


def test_each_attribute_and_flag_is_still_there():
    now = surface()
    for part in "attributes", "flags":
        for name, released in RELEASED[part].items():
            assert set(released) <= set(now[part][name]), name


def test_each_call_takes_what_it_took():
    now = surface()["calls"]
    for name, released in RELEASED["calls"].items():
        kinds = {parameter: (kind, optional) for parameter, kind, optional in now[name]}
        for place, (parameter, kind, optional) in enumerate(released):
            now_kind, now_optional = kinds.pop(parameter)
            assert now_kind == kind and now_optional >= optional, (name, parameter)
            assert kind != "POSITIONAL_OR_KEYWORD" or now[name][place][0] == parameter, (name, parameter)
        assert all(optional for _, optional in kinds.values()), name


def test_an_algebraic_number():
    root = riskratio.Dataset([[1, "2^(1/3)"]]).labels[0]
    assert isinstance(root, riskratio.Algebraic) and issubclass(riskratio.Surd, riskratio.Algebraic)
    assert root * root * root == 2 and root.sign() == 1 and 1.25 < float(root) < 1.26


def test_an_optimum_in_pieces():
    c = sympy.Symbol("c")
    rows = [[1, 0, 1 + c], [-1, 0, 1 - c], [0, 1, 1 + c], [0, -1, 1 - c]]
    best = riskratio.optimum(riskratio.Dataset(rows, interval=(0, 2)), 3)
    found = [(piece.where, str(piece.ratio)) for piece in best.pieces]
    assert best.is_complete and found == [("0 < c < 1", "c^2/2 + 1"), ("c = 1", "3/2"), ("1 < c < 2", "3/2")]


def test_categories_and_missing_cells():
    data = riskratio.read_table(STORED / "table.csv", categorical=["shop"], drop_missing=True, sheet=None)
    assert (tuple(data.row_numbers), tuple(data.left_out)) == ((0, 1, 3, 4, 5), (2,))
    assert (data.dim, data.has_intercept) == (3, False)
    assert riskratio.select(data, 4, time_limit=600).ratio == 1
    options = ["--categorical", "shop", "--drop-missing", "--time-limit", 600, "--json"]
    assert run("select", STORED / "table.csv", "-n", 4, *options).json["ratio"] == "1"


def test_theorems():
    keys = {"label", "number", "statement", "standing", "part", "main", "proof", "coq"}
    keys |= {"claims", "certificates", "properties"}
    printed = run("theorems", "19", "--json").json
    assert {"theorems", "record", "digest", "notice"} <= printed.keys()
    [entry] = printed["theorems"]
    assert keys <= entry.keys() and (entry["label"], entry["number"]) == ("lem:plane", "Lemma 19")
    [main] = [theorem for theorem in riskratio.theorems() if theorem.label == "thm:fw45"]
    assert (main.standing, main.main, main.proof) == ("machine-proved", True, "F_4_5")


def test_fuzz_as_a_call(tmp_path):
    @riskratio.lemma(st.integers(0, 100))
    def small(x):
        return x < 10

    options = {"seed": 1, "examples": 100, "climb": 0, "seconds": 600, "workers": 1, "key": None}
    result = riskratio.fuzz(small, out=tmp_path, **options)
    assert not result.holds and [each.status for each in result.statements] == ["refuted"]


def test_an_instance_file_keeps_its_meaning(stored):
    result = run("verify", stored / "cubic-root.toml", stored / "rational-identity.toml", "--json").json
    keys = {"status", "expected", "rounded", "breaks_at", "pieces", "nonzero"}
    assert result["holds"] and keys <= result["claims"][0].keys()
    root = "root([-1, -2, 1, 1], 1, 2)"
    assert result["claims"][0]["computed"] == f"-36 + 71*{root} + 33*{root}^2"


@pytest.mark.slow
def test_the_certificates_of_version_2_and_their_signatures_hold(stored):
    files = list(stored.glob("signed/*.json"))
    assert [json.loads(file.read_bytes())["version"] for file in files] == [2] * 4
    command = [sys.executable, "-I", "-S", ROOT / "verify/certcheck.py", *files]
    assert subprocess.run(command, capture_output=True, timeout=200).returncode == 0
    assert riskratio.audit(stored / "signed", allowed_signers=stored / "signed/allowed_signers").holds
    assert run("report", stored / "signed", "--out", stored / "page.html").code == 0
    assert riskratio.verify(stored / "piecewise-bound.toml", *stored.glob("search/*.toml")).holds


def test_a_saved_selection_keeps_its_rows_and_weights(stored):
    data = riskratio.read_table(stored / "selection.csv")
    assert data.features == ((1, 0, 2), (0, 1, 3), (0, 1, 4), (1, 0, 5)) and data.labels == (1, 5, 4, 7)
    assert data.masses == tuple(Fraction(weight, 307) for weight in (28, 108, 108, 63))


@pytest.mark.slow
def test_a_search_takes_up_its_journal_of_version_2(stored):
    journal = stored / "search/search-6-7-seed0.jsonl"
    before = journal.read_bytes()
    result = riskratio.search(6, 7, tasks=1, workers=1, out=stored / "search")
    assert (result.journal, result.tasks, result.skipped, result.best) == (journal, 1, 30, Fraction(7, 3))
    assert journal.read_bytes().startswith(before)


def test_a_record_of_version_1_opens():
    record = read_record(STORED / "proofs")
    assert record.state == "current" and list(record.accepted) == ["two"]
    # It holds a name and no statement, and a standing may not rest on a name.
    assert record.proved == {}
