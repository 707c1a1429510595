import json
import os
import random
from fractions import Fraction

import pytest

import certcheck
import riskratio
from certrules import limits
from certrules.file import check_cases, parse
from examples import CASES, ROOT
from program import certified, refusal, run, save
from riskratio.api import selections
from riskratio.api.data import unwrap
from riskratio.certificates import preflight, store
from riskratio.errors import LimitError

CROSS = [(1, 0, 11), (1, 0, 9), (0, 1, 21), (0, 1, 19)]


def test_a_forced_method_with_its_files(tmp_path):
    path, out, certificate = CASES / "3d-sixaxis.csv", tmp_path / "chosen.csv", tmp_path / "c.json"
    result = run(
        "select",
        path,
        "-n",
        4,
        "--method",
        "three-four",
        "--json",
        "--out",
        out,
        "--certificate",
        certificate,
    )
    found = result.json
    assert (result.code, found["branch"], found["guarantee"]) == (0, "sixaxis", "5/3")
    assert "Warning" not in result.err
    again = riskratio.evaluate(path, found["rows"], found["weights"])
    assert (again.ratio, again.output) == (Fraction(found["ratio"]), riskratio.read_table(out).minimizer)
    proved = certified(certificate)["ratio"]
    assert [proved[key] for key in ("rows", "weights", "value")] == [
        found[key] for key in ("rows", "weights", "ratio")
    ]
    [claim] = json.loads(certificate.read_bytes())["cases"][0]["claims"]
    assert (claim["quantity"], claim["relation"], claim["printed"]) == ("ratio", "<=", "5/3")


def test_square_roots_in_an_instance():
    assert run("select", ROOT / "instances" / "blocks-3-4.toml", "-n", 4, "--json").json["ratio"] == "5/3"


def test_a_weight_that_no_double_holds_gets_a_warning(tmp_path):
    result = run("select", save(tmp_path, [("1e200", "1e200"), (1, "-1e400")]), "-n", 2)
    assert "Warning" not in result.err
    path = save(tmp_path, [("x", "y", "p"), ("1e200", "1e200", "1e-400"), (1, -1, 1)])
    result = run("select", path, "-n", 2, "--mass", "p", "--json")
    assert (result.code, result.json["ratio"], result.json["ratio_with_doubles"]) == (0, "1", "2")
    assert "moves the ratio from 1 to 2" in result.err


def test_refusals(tmp_path):
    path = save(tmp_path, CROSS)
    assert "optimum" in refusal("select", path, "-n", 1)
    assert "endpoint, three-four" in refusal("select", path, "-n", 3, "--method", "best")
    assert "missing.csv" in refusal("select", tmp_path / "missing.csv", "-n", 3)


@pytest.mark.parametrize(
    "flags, cause",
    [
        (("--out", "data.csv"), "it is an input"),
        (("--certificate", "data.csv"), "it is an input"),
        (("--certificate", "soft"), "it is an input"),
        (("--out", "hard"), "it is an input"),
        (("--certificate", "key", "--key", "key"), "it is an input"),
        (("--out", "c.json", "--certificate", "c.json"), "two outputs"),
        (("--out", "MANIFEST", "--certificate", "c.json"), "two outputs"),
        (("--out", "loop"), "in a circle"),
        (("--certificate", "c.sig"), "kept for the signatures"),
        (("--certificate", "."), "is a folder"),
        (("--out", "key/chosen.csv"), "is not a folder"),
        (("--certificate", "c.json", "--key", "key"), "not an SSH private key"),
        (("--certificate", "c.json", "--key", "absent"), "absent"),
    ],
)
def test_bad_files_are_refused_before_the_work(tmp_path, monkeypatch, flags, cause):
    monkeypatch.chdir(tmp_path)
    os.symlink(save(tmp_path, CROSS), "soft")
    os.symlink("loop", "loop")
    os.link("data.csv", "hard")
    (tmp_path / "key").write_text("no key")
    before = {path: path.exists() and path.read_bytes() for path in tmp_path.iterdir()}
    assert cause in refusal("select", "data.csv", "-n", 3, *flags)
    assert {path: path.exists() and path.read_bytes() for path in tmp_path.iterdir()} == before


def test_the_result_survives_a_certificate_that_fails(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise LimitError("past the limit")

    monkeypatch.setattr(store, "write_certificate", refuse)
    flags = "--json", "--out", tmp_path / "chosen.csv", "--certificate", tmp_path / "c.json"
    result = run("select", save(tmp_path, CROSS), "-n", 3, *flags)
    assert (result.code, result.json["ratio"]) == (2, "3/2")
    assert (tmp_path / "chosen.csv").is_file()


def test_a_closed_pipe_does_not_cancel_the_files(tmp_path, cli):
    reader, writer = os.pipe()
    os.close(reader)
    flags = "-n", 3, "--out", tmp_path / "chosen.csv"
    result = cli("select", save(tmp_path, CROSS), *flags, capture_output=False, stdout=writer)
    os.close(writer)
    assert result.returncode == 0
    assert riskratio.read_table(tmp_path / "chosen.csv").size == 3


def test_a_name_that_promises_another_format(tmp_path):
    data = save(tmp_path, [[1, 1], [1, -1]])
    assert "name it out.csv" in refusal("select", data, "-n", 2, "--out", tmp_path / "out.xlsx")
    for name in ("proof", "B.JSON"):
        assert "no manifest lists it" in run("select", data, "-n", 2, "--certificate", tmp_path / name).err
    refusal("report", tmp_path, "--out", tmp_path / "B.JSON")
    assert certified(tmp_path / "B.JSON")


def random_table(rows, dim):
    draw = random.Random(0)
    return [[draw.randint(-(10**6), 10**6) for _ in range(dim + 1)] for _ in range(rows)]


@pytest.mark.parametrize(
    ("limit", "value", "words"),
    [("MAX_DIMENSION", 20, "dimension"), ("MAX_ITEMS", 2000, "size"), ("MAX_WORK", 10_000, "work")],
)
def test_a_certificate_past_a_limit_is_refused_before_it_is_built(tmp_path, monkeypatch, limit, value, words):
    monkeypatch.setenv(f"CERTCHECK_{limit}", str(value))
    monkeypatch.setattr(selections, "_statements", lambda *_: pytest.fail("the certificate was built"))
    path, certificate = save(tmp_path, random_table(100, 20)), tmp_path / "c.json"
    result = run("select", path, "-n", 21, "--json", "--certificate", certificate)
    assert (result.code, result.json["ratio"], certificate.exists()) == (2, "1", False)
    assert "will have no certificate" in result.err and f"limit on {words}" in result.err


def test_the_foreseen_work_is_most_of_the_fits_and_never_more(tmp_path):
    result = riskratio.inspect(random_table(100, 30))
    result.save_certificate(tmp_path / "c.json")
    with limits.metered(certcheck.limits_for(0)):
        check_cases(parse((tmp_path / "c.json").read_bytes()))
        spent = limits.METER.limits["MAX_WORK"] - limits.METER.left
    assert spent / 3 < preflight._steps_of_the_fit(unwrap(riskratio.Dataset(random_table(100, 30)))) < spent


@pytest.mark.slow
def test_long_weights_are_certified_by_their_proportions(tmp_path):
    result = riskratio.select(random_table(100, 25), 26)
    result.save_certificate(tmp_path / "c.json")
    written = certified(tmp_path / "c.json")["ratio"]["weights"]
    assert list(map(Fraction, written)) == [a / result.weights[0] for a in result.weights]
