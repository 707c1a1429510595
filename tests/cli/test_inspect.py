from examples import ROOT
from program import certified, refusal, run, save

BLOCKS = ROOT / "instances" / "blocks-3-4.toml"
EVERYTHING = "--circuits", "--anchors", 1, "--planes"


def test_the_certificate_holds_what_was_printed(tmp_path):
    found = run("inspect", BLOCKS, *EVERYTHING, "--json", "--certificate", tmp_path / "c.json").json
    assert (found["rank"], found["minimizer"], found["loss"]) == (3, ["10", "20", "10"], "1")
    assert found["circuits"] == [[0, 1, 2], [3, 4]]
    assert [anchor["cost"] for anchor in found["anchors"]] == ["1/6"] * 3 + ["2/3"] * 2
    assert found["planes"] == [{"rows": [0, 1, 2], "energy": "1/3"}]
    proved = certified(tmp_path / "c.json")
    for name in "rank", "minimizer", "loss", "circuits":
        assert proved[name]["value"] == found[name]
    for name, key in ("anchors", "cost"), ("planes", "energy"):
        assert proved[name]["entries"] == [{"rows": e["rows"], "value": e[key]} for e in found[name]]


def test_the_tables():
    text = run("inspect", BLOCKS, "--anchors", 2, "--planes").out
    assert "10 anchor sets of size 2\n" in text
    assert "3,4   inf   inf\n" in text
    assert "0,1,2  1/3     0.333333333\n" in text
    assert "circuit" not in text


def test_table_options(tmp_path):
    path = save(tmp_path, [("height", "age"), (3, 1), (5, 2), (8, 3)])
    found = run("inspect", path, "--label", "height", "--intercept", "--json").json
    assert (found["minimizer"], found["loss"], found["circuits"]) == (["1/3", "5/2"], "1/18", None)


def test_an_exact_fit_has_no_costs_or_energies(tmp_path):
    path = save(tmp_path, [(1, 2), (2, 4)])
    result = run("inspect", path, *EVERYTHING, "--json", "--certificate", tmp_path / "c.json")
    assert result.code == 0
    assert [result.json[key] for key in ("loss", "circuits", "anchors", "planes")] == ["0", [], None, None]
    assert "undefined" in result.err
    assert list(certified(tmp_path / "c.json")) == ["rank", "minimizer", "loss", "circuits"]


def test_limits(tmp_path):
    assert "--anchors" in refusal("inspect", BLOCKS, "--anchors", 0)
    assert "10,000" in refusal("inspect", save(tmp_path, [(1, i) for i in range(10_001)]), "--circuits")
    path = save(tmp_path, [(1, i, i * i) for i in range(2_100)])
    assert "2,000 directions" in refusal("inspect", path, "--planes")
    assert "limit" in refusal("inspect", path, "--anchors", 3)
