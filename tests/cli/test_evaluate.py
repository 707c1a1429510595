import pytest

from examples import ROOT
from program import certified, refusal, run, save

CROSS = [(1, 0, 11), (1, 0, 9), (0, 1, 21), (0, 1, 19)]


@pytest.mark.parametrize(
    "flags, output, ratio",
    [
        (("--rows", "0,2", "--weights", "1/3,2/3"), ["11", "21"], "2"),
        (("--rows", "1, 0"), ["10", "0"], "201"),
        (("--rows", "2,1,0", "--weights", "0,.75,25e-2"), ["19/2", "0"], "1609/8"),
        (("--rows", "0,1,3", "--weights", "sqrt(2),1,1"), ["13 - 2*sqrt(2)", "19"], "10 - 6*sqrt(2)"),
    ],
)
def test_the_output_and_its_ratio_are_certified(tmp_path, flags, output, ratio):
    found = run(
        "evaluate", save(tmp_path, CROSS), *flags, "--json", "--certificate", tmp_path / "c.json"
    ).json
    proved = certified(tmp_path / "c.json")
    assert found["output"] == proved["output"]["value"] == output
    assert found["ratio"] == proved["ratio"]["value"] == ratio


def test_weights_may_use_the_parameter(tmp_path):
    flags = "--case", "0<rho<1", "--rows", "1,2", "--weights", "rho,1", "--certificate", tmp_path / "c.json"
    found = run("evaluate", ROOT / "instances" / "coupled-family.toml", *flags, "--json").json
    assert (found["weights"], found["output"]) == (["rho", "1"], ["99", "230", "0"])
    assert certified(tmp_path / "c.json")["ratio"]["value"] == found["ratio"]


def test_a_miss_on_exactly_fitted_data_is_infinite(tmp_path):
    result = run("evaluate", save(tmp_path, [(1, 0, 1), (0, 1, 1)]), "--rows", 0)
    assert "L* = 0" in result.out
    assert "ratio  inf\n" in result.out


def test_huge_values_are_shortened_for_people_only(tmp_path):
    path = save(tmp_path, [(3, "1e5000"), (1, 0), (1, 1)])
    assert run("evaluate", path, "--rows", 0, "--json").json["output"] == ["1" + "0" * 5000 + "/3"]
    text = run("evaluate", path, "--rows", 0).out
    assert "3.33333333e4999" in text
    assert max(map(len, text.splitlines())) < 100


def test_a_column_name_stays_text(tmp_path):
    text = run("evaluate", save(tmp_path, [("a\x1b[2Jb", "y"), (1, 1), (1, 2)]), "--rows", 0).out
    assert "a\\x1b[2Jb" in text


@pytest.mark.parametrize(
    "rows, weights, cause",
    [
        ("0,4", "1,1", "no row 4"),
        ("0,0", "1,1", "named twice"),
        ("-1", "1", "'-1' is no row"),
        ("", "1", "is no row"),
        ("0,1", "0,5,0,5", "2 rows but 4 weights"),
        ("0,1", "1,-1", "cannot be negative"),
        ("0,1", "0,0", "positive weight"),
        ("0,1", "1,inf", "weights: "),
        ("0,1", "1,1/0", "division by zero"),
    ],
)
def test_bad_selections(tmp_path, rows, weights, cause):
    assert cause in refusal("evaluate", save(tmp_path, CROSS), "--rows", rows, "--weights", weights)
