"""What a search finds, proves and refuses."""

import json
import math
import re
import tomllib
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import certcheck
from riskratio.api.searching import read_rays, search
from riskratio.certificates.verification import load_instances, verify_instance
from riskratio.errors import InputError

pytestmark = pytest.mark.slow

FIVE_POINTS = [(4, 0, 0), (-1, 1, 0), (-1, -1, 0), (-1, 0, 1), (-1, 0, -1)]


def test_a_bound_3_percent_too_low_gets_a_certified_counterexample(cli, tmp_path):
    run = cli("search", "--dim", 3, "-n", 4, "--tasks", 1, "--bound", "97/60", "--out", tmp_path, "--json")
    result = json.loads(run.stdout)
    assert (run.returncode, result["exceeds"], result["bound"]) == (1, True, "97/60")
    assert result["best"] == result["block"]["ratio"] == "5/3"
    assert 1.4 < Fraction(result["coupled"]["ratio"]) < Fraction(97, 60)
    assert f"tasks 1, configurations {result['configurations']}" in run.stderr
    assert "ratio > 97/60" in "".join(certcheck.check_bytes(Path(result["certificate"]).read_bytes()))
    for finding in result["block"], result["coupled"]:
        verified = verify_instance(*load_instances([Path(finding["instance"])]))
        assert verified.holds
        assert verified.certificate == Path(finding["certificate"]).read_bytes()
        assert Path(finding["certificate"] + ".sig").is_file()


def test_given_rays_come_from_a_table_an_array_or_an_instance(cli, tmp_path):
    """The supremum on these rays is 3/2, and no dataset reaches it."""
    result = search(3, 4, rays=np.array(FIVE_POINTS) / 2, tasks=1, out=tmp_path)
    assert Fraction(149, 100) < result.best < Fraction(3, 2)
    assert (result.bound, result.exceeds, result.configurations) == (Fraction(5, 3), False, 1)
    assert result.block is None

    table = tmp_path / "rays.csv"
    lines = [("a", "b", "c"), *FIVE_POINTS]
    table.write_text("".join(";".join(map(str, line)) + "\r\n" for line in lines), encoding="utf-8-sig")
    journal = result.journal.read_bytes()
    run = cli("search", "-n", 4, "--rays", table, "--tasks", 1, "--out", tmp_path)
    assert run.returncode == 0
    assert str(result.best) in run.stdout
    assert run.stdout.endswith("That is evidence, not proof.\n")
    assert read_rays(result.instance, None, 4, print) == read_rays(table, 3, 4, print)
    assert [path.read_bytes() for path in tmp_path.glob("*.jsonl")] == [journal]


def journal_with(folder, **changes):
    """A journal of the cell (1,1), in which a float claims more than the truth."""
    settings = {"dim": 1, "budget": 1, "seed": 0, "rays": None, "method": 1}
    peak = {"ratio": 9.0, "rays": [[1], [-1]], "masses": [1.0, 1.0], "flows": [1.0]} | changes
    lines = [
        {"format": "riskratio-search-journal", "version": 1, "settings": settings},
        {"seconds": 99, "outcome": {"task": 0, "configurations": 1, "peaks": {"block": peak}}},
    ]
    (folder / "search-1-1-seed0.jsonl").write_text("".join(json.dumps(line) + "\n" for line in lines))


@pytest.mark.parametrize(("bound", "exceeds"), [(None, False), ("2 - 1e-30", True), ("sqrt(5)", False)])
def test_only_the_exact_ratio_decides(tmp_path, bound, exceeds):
    journal_with(tmp_path)
    result = search(1, 1, bound=bound, out=tmp_path)
    assert (result.block.estimate, result.best, result.exceeds) == (9, 2, exceeds)


@pytest.mark.parametrize("changes", [{"flows": []}, {"rays": [[1], [1]]}, {"rays": [[1], [-1, 0]]}])
def test_a_peak_that_makes_no_sense_is_refused(tmp_path, changes):
    journal_with(tmp_path, **changes)
    with pytest.raises(InputError, match="jsonl, the best block configuration"):
        search(1, 1, out=tmp_path)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"budget": 2}, r"F\(3,2\) is infinite"),
        ({"budget": 6}, r"F\(3,6\) is 1"),
        ({"dim": 0}, "dim must be an integer from 1 on"),
        ({"dim": 2.5}, "must be an integer"),
        ({"dim": 10, "budget": 11}, "limit of 9"),
        ({"seconds": math.nan}, "positive number of seconds"),
        ({"seconds": 0}, "positive number of seconds"),
        ({"tasks": 0}, "tasks must be an integer from 1 on"),
        ({"seed": -1}, "seed must be an integer from 0 on"),
        ({"seed": 2**63}, "the seed is past the limit"),
        ({"workers": 0}, "workers must be an integer from 1 on"),
        ({"workers": 10**6}, "workers are past the limit"),
        ({"workers": 1, "scheduler": " "}, "not both"),
        ({"scheduler": " "}, "address is empty"),
        ({"bound": "5/0"}, "the bound: "),
        ({"rays": [[1, 0, 0], [1, "x", 0]]}, "the rays: row 1"),
        ({"rays": [[1], [-1]]}, "ray 0 has 1 entries"),
    ],
)
def test_bad_arguments_are_refused_before_anything_is_written(tmp_path, arguments, message):
    with pytest.raises(InputError, match=message):
        search(**{"dim": 3, "budget": 4, "out": tmp_path, **arguments})
    assert not list(tmp_path.iterdir())


def test_the_table_in_the_manual_gives_the_ratios_of_the_instances():
    docs = Path(__file__).parents[2] / "docs"
    cells = re.findall(r"\[([0-9.]+)\]\((\.\./instances/search-.*?)\)", (docs / "search.md").read_text())
    assert len(cells) == len(list(docs.parent.glob("instances/search-*.toml"))) > 0
    for shown, link in cells:
        printed = tomllib.loads((docs / link).read_text())["claims"][0]["printed"]
        assert round(Fraction(printed), 6) == Fraction(shown)
