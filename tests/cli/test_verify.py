import csv
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile

import pytest

import riskratio
from examples import ROOT
from riskratio.certificates.verification import differences
from riskratio.claims.instances import load_instance
from riskratio.claims.run import check_instance

INSTANCES = ROOT / "instances"


def edited(tmp_path, name, old, new):
    text = (INSTANCES / name).read_text()
    assert old in text
    (tmp_path / name).write_text(text.replace(old, new, 1))
    return tmp_path / name


@pytest.mark.slow
def test_a_built_wheel_verifies_everything_from_another_folder(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True
    )
    [wheel] = tmp_path.glob("*.whl")
    site = tmp_path / "site"
    zipfile.ZipFile(wheel).extractall(site)
    command = [sys.executable, "-m", "riskratio", "verify", "--json", "--out", tmp_path / "out"]
    run = subprocess.run(command, cwd=site, capture_output=True, text=True)
    result = json.loads(run.stdout)
    assert (run.returncode, result["holds"], result["differences"]) == (0, True, [])
    assert all(claim["holds"] for claim in result["claims"])
    assert {claim["scope"] for claim in result["claims"]} == {"instance", "finite-range", "every-parameter"}
    fresh = {path.name: path.read_bytes() for path in (tmp_path / "out").glob("*.json")}
    assert list(differences(fresh, ROOT / "certificates")) == []
    assert sum(map(len, fresh.values())) < 2_000_000
    assert f"{len(result['claims'])} claims hold" in (ROOT / "README.md").read_text()

    # Only the wheel's own copy is spoiled, so this also shows that the wheel is what ran.
    for path in (site / "riskratio" / "_bundled" / "instances").glob("*.toml"):
        if path.name != "d22.toml":
            path.unlink()
    stored = site / "riskratio" / "_bundled" / "certificates" / "d22.json"
    stored.write_bytes(stored.read_bytes() + b"\n")
    run = subprocess.run(command[:4], cwd=site, capture_output=True, text=True)
    assert run.returncode == 1
    assert "d22.json differs" in run.stdout and "gamma.json belongs to no instance" in run.stdout
    assert run.stdout.splitlines()[-1].startswith("NOT VERIFIED")


def test_every_listed_claim_of_the_paper_is_checked(shared):
    listed = csv.DictReader((shared / "claims.tsv").read_text().splitlines(), delimiter="\t")
    cases = [case for path in INSTANCES.glob("*.toml") for case in load_instance(path).cases]
    ids = {claim.id.partition("[")[0] for case in cases for claim in case.claims}
    assert {row["id"] for row in listed if row["by"] == "verify"} - ids == set()


def test_a_changed_printed_value_is_named_with_its_place_and_both_values(cli, tmp_path):
    path = edited(tmp_path, "r-counterexample.toml", "2452861/", "2452862/")
    run = cli("verify", path, "--out", tmp_path / "out")
    assert run.returncode == 1
    assert "FAILED rfail.five (prop:Rfail, line 1953)" in run.stdout
    assert "printed:  2452862/2000000" in run.stdout and "computed: 2452861/2000000" in run.stdout
    assert '"holds": false' in (tmp_path / "out" / "r-counterexample.json").read_text()


def test_changed_data_fails_too(cli, tmp_path):
    run = cli("verify", edited(tmp_path, "blocks-3-4.toml", "-30 + sqrt(5)", "-31 + sqrt(5)"), "--json")
    failed = {claim["id"]: claim for claim in json.loads(run.stdout)["claims"] if not claim["holds"]}
    assert run.returncode == 1
    assert failed["inst34.wstar"]["computed"] == "[31/3, 61/3, 10]"


@pytest.mark.parametrize("name", ["d22", "blocks-3-4", "rectangle-regression", "r-counterexample"])
def test_every_digit_of_the_data_and_of_each_exact_printed_value_matters(tmp_path, name):
    text = (INSTANCES / f"{name}.toml").read_text()
    data = re.search(r"\[data\]\n.*?\n\n", text, re.DOTALL)
    spans = [data.span(), *(m.span(1) for m in re.finditer(r'(?<![<>]"\n)printed = (.*)', text))]
    places = [
        start + m.start() for start, end in spans for m in re.finditer(r"(?<![l\d])\d", text[start:end])
    ]
    assert len(places) > 15
    for i in places[:: 1 + len(places) // 40]:
        (tmp_path / "changed.toml").write_text(f"{text[:i]}{int(text[i]) % 9 + 1}{text[i + 1 :]}")
        checked = check_instance(load_instance(tmp_path / "changed.toml"))
        assert not all(verdict.holds for case in checked for verdict in case.verdicts), text[i - 30 : i + 10]


def test_a_certificate_that_the_checker_refuses_proves_no_claim_and_is_not_written(monkeypatch, tmp_path):
    from riskratio.claims import on_data

    monkeypatch.setattr(on_data, "lower_proof", lambda _: {"directions": [], "nodes": [], "refutations": []})
    result = riskratio.verify(INSTANCES / "d22.toml", INSTANCES / "identities.toml", out=tmp_path)
    assert not result and list(result.refused) == ["d22.json"]
    statuses = {(claim.file, claim.status) for claim in result.claims}
    assert statuses == {("d22.toml", "undecided"), ("identities.toml", "holds")}
    assert [path.name for path in tmp_path.glob("*.json")] == ["identities.json"]


def test_two_runs_into_one_folder_keep_each_others_certificates(tmp_path):
    for name in ("d22", "rectangle"):
        assert riskratio.verify(INSTANCES / f"{name}.toml", out=tmp_path)
    assert [file.file for file in riskratio.audit(tmp_path).files] == ["d22.json", "rectangle.json"]


@pytest.mark.slow
def test_bad_input_exits_2(cli, tmp_path):
    (tmp_path / "twin").mkdir()
    twin = shutil.copy(INSTANCES / "d22.toml", tmp_path / "twin")
    (tmp_path / "empty").mkdir()
    for arguments, message in [
        ([edited(tmp_path, "d22.toml", "budget = 3", "budjet = 3")], r"d22.toml: .*d22.inf.*'budjet'"),
        ([tmp_path / "empty"], "nothing was checked"),
        ([tmp_path / "absent.toml"], "absent.toml: No such file"),
        ([ROOT / "certificates" / "d22.json"], "riskratio audit"),
        ([twin, INSTANCES / "d22.toml"], "would share the certificate d22.json"),
    ]:
        run = cli("verify", *arguments)
        assert (run.returncode, run.stdout) == (2, "")
        assert re.search(message, run.stderr) and "Traceback" not in run.stderr


def test_a_terminal_that_lacks_a_letter(cli, tmp_path):
    path = edited(tmp_path, "d22.toml", 'title = "', 'title = "\\u03b5')
    run = cli("verify", path, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert (run.returncode, "\\u03b5" in run.stdout) == (0, True)


def test_text_from_a_file_cannot_fake_a_line(cli, tmp_path):
    path = edited(tmp_path, "d22.toml", 'title = "', 'title = "\\u001b[2J\\n9 of 9 claims hold')
    lines = cli("verify", path, "--verbose").stdout.splitlines()
    assert lines[-1].startswith("4 of 4 claims hold")
    assert not any(line.startswith("9 of 9") or "\x1b" in line for line in lines)
