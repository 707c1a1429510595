import io
import random
import re
import signal
import sys
import time
from fractions import Fraction
from xml.etree import ElementTree

import pytest

import certcheck
import riskratio
from examples import CASES, ROOT
from program import certified, refusal, run, save
from riskratio.cli import progress
from riskratio.optima import optimum as search
from riskratio.optima.walk import Walk

CROSS = [(1, 0, 11), (1, 0, 9), (0, 1, 21), (0, 1, 19)]
UNATTAINED = CASES / "4d-unattained.csv"
FAMILY = ROOT / "instances" / "coupled-family.toml"
SVG = "{http://www.w3.org/2000/svg}"


def generic(size, dim):
    draw = random.Random(0)
    return [[draw.randint(-99, 99) for _ in range(dim + 1)] for _ in range(size)]


def own_ratio(path, result):
    return riskratio.evaluate(path, result["rows"], result["weights"]).ratio


def test_an_attained_optimum_and_its_certificate(tmp_path):
    path = save(tmp_path, CROSS)
    result = run("optimum", path, "-n", 3, "--json", "--certificate", tmp_path / "new" / "c.json")
    found = result.json
    assert (result.code, found["attained"]) == (0, True)
    assert found["ratio"] == found["lower"] == found["upper"] == found["weights_ratio"] == "3/2"
    assert own_ratio(path, found) == Fraction(3, 2)
    proved = certified(tmp_path / "new" / "c.json")["optimum_3"]
    assert (proved["value"], proved["upper"]) == ("3/2", {"rows": found["rows"], "weights": found["weights"]})


@pytest.mark.parametrize("flags, tolerance", [((), "1e-6"), (("--tolerance", "1e-40"), "1e-40")])
def test_a_limit_is_approached_within_the_tolerance(tmp_path, flags, tolerance):
    found = run("optimum", UNATTAINED, "-n", 5, "--json", "--certificate", tmp_path / "c.json", *flags).json
    assert (found["ratio"], found["attained"]) == ("7897/7872", False)
    assert own_ratio(UNATTAINED, found) == Fraction(found["weights_ratio"])
    assert 0 < Fraction(found["weights_ratio"]) - Fraction(7897, 7872) <= Fraction(tolerance)
    assert certified(tmp_path / "c.json")["ratio_5"]["value"] == found["weights_ratio"]


def test_no_selection_has_full_rank(tmp_path):
    arguments = "optimum", save(tmp_path, CROSS), "-n", 1, "--full-rank"
    found = run(*arguments, "--json", "--certificate", tmp_path / "c.json").json
    assert (found["ratio"], found["attained"], found["rows"]) == ("inf", False, [])
    assert certified(tmp_path / "c.json")["optimum_1"]["value"] == "inf"
    assert "no selection of so few rows has full rank" in run(*arguments).out


def test_a_family_has_a_rational_function_for_its_optimum(tmp_path):
    result = run("optimum", FAMILY, "-n", 4, "--case", "0<rho<1", "--certificate", tmp_path / "c.json")
    assert "for every 0 < rho < 1" in result.out
    assert certified(tmp_path / "c.json")["optimum_4"]["value"] == "(3*rho^2 + 12)/(3*rho^2 + 8)"
    assert "(3*rho^2 + 12)/(3*rho^2 + 8)" in result.out
    assert run("optimum", FAMILY, "-n", 4, "--case", "rho=1", "--json").json["ratio"] == "15/11"
    assert "--case" in refusal("optimum", FAMILY, "-n", 4)
    assert "parameter" in refusal("optimum", FAMILY, "--case", "0<rho<1", "--plot", tmp_path / "p.svg")


def family(tmp_path, rows, interval=""):
    path = tmp_path / "family.toml"
    path.write_text(f'format = 1\ntitle = ""\nparameter = {{name = "t"{interval}}}\ndata.rows = {rows}\n')
    return path


def pieces(found):
    return [(piece["where"], piece["ratio"]) for piece in found["pieces"]]


def test_a_point_has_an_optimum_of_its_own(tmp_path):
    path = family(tmp_path, [["t - 1/2", 1], ["t - 1/2", -1]], ", above = 0, below = 1")
    result = run("optimum", path, "-n", 1, "--json", "--certificate", tmp_path / "c.json")
    assert (result.code, result.json["ratio"]) == (0, None)
    assert pieces(result.json) == [("0 < t < 1/2", "2"), ("t = 1/2", "1"), ("1/2 < t < 1", "2")]
    certcheck.check_bytes((tmp_path / "c.json").read_bytes())
    assert re.search(r"t = 1/2 \(0.5\) +1 +yes", run("optimum", path, "-n", 1).out)


def test_a_breakpoint_may_be_irrational_and_a_needless_one_is_not_shown(tmp_path):
    rows = [[1, 0, "t^3/2 + 1"], [-1, 0, "1 - t^3/2"], [0, 1, "t^3/2 + 1"], [0, -1, "1 - t^3/2"]]
    path = family(tmp_path, rows, ", above = 0")
    found = run("optimum", path, "-n", 3, "--json", "--certificate", tmp_path / "c.json").json
    assert pieces(found) == [
        ("0 < t < 2^(1/3)", "t^6/8 + 1"),
        ("t = 2^(1/3)", "3/2"),
        ("2^(1/3) < t < inf", "3/2"),
    ]


@pytest.mark.slow
def test_every_budget_of_a_family_agrees_with_its_members(tmp_path):
    arguments = "optimum", FAMILY, "--case", "0<rho<1", "--all-budgets"
    result = run(*arguments, "--json", "--certificate", tmp_path / "c.json")
    assert (result.code, len(result.json["budgets"])) == (0, 6)
    data = riskratio.read_instance(FAMILY, case="0<rho<1")
    for rho in Fraction(1, 100), Fraction(1, 2), Fraction(99, 100):
        rows = [[at(x, rho) for x in (*row, y)] for row, y in zip(data.features, data.labels, strict=True)]
        for found in result.json["budgets"]:
            [ratio] = [
                piece["ratio"]
                for piece in found["pieces"]
                if piece["at"] is None and number(piece["above"]) < rho < number(piece["below"])
            ]
            assert number(ratio.replace("rho", f"({rho})")) == riskratio.optimum(rows, found["budget"]).ratio


def at(x, point):
    return x if isinstance(x, Fraction) else x.at(point)


def number(text):
    return riskratio.Dataset([[1, text]]).labels[0]


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"1,1\n1,-1\n")))
    assert run("optimum", "-", "-n", 1, "--json").json["ratio"] == "2"


def test_the_time_limit_gives_bounds_that_are_certified(tmp_path):
    path = save(tmp_path, generic(30, 8))
    result = run(
        "optimum", path, "-n", 4, "--time-limit", 0.05, "--json", "--certificate", tmp_path / "c.json"
    )
    found = result.json
    assert (result.code, found["ratio"], found["attained"]) == (3, None, None)
    assert 1 <= Fraction(found["lower"]) < Fraction(found["upper"]) == own_ratio(path, found)
    proved = certified(tmp_path / "c.json")
    assert (proved["lower_4"]["value"], proved["ratio_4"]["value"]) == (found["lower"], found["upper"])


def test_the_time_limit_stops_a_selector_that_never_looks_at_the_clock(tmp_path, monkeypatch):
    def stuck(*_):
        time.sleep(30)
        pytest.fail("the selector was not stopped")

    monkeypatch.setattr(search, "better_selections", stuck)
    result = run("optimum", save(tmp_path, CROSS), "-n", 3, "--time-limit", 0.01)
    assert result.code == 3
    assert "proved at least" in result.out
    assert signal.getsignal(signal.SIGALRM) == signal.SIG_DFL


@pytest.mark.parametrize("size", [30, 700])
def test_a_search_cut_short_still_has_a_good_selection(tmp_path, monkeypatch, size):
    """The first independent rows alone are far worse. One column is set in the last row only."""
    rows = [[int(i == size - 1), *row] for i, row in enumerate(generic(size, 4))]

    def interrupted(_):
        raise KeyboardInterrupt

    first = search.better_selections
    monkeypatch.setattr(search, "better_selections", lambda *given: [next(first(*given))])
    monkeypatch.setattr(Walk, "run", interrupted)
    found = run("optimum", save(tmp_path, rows), "-n", 5, "--full-rank", "--time-limit", 100, "--json").json
    assert size - 1 in found["rows"]
    assert Fraction(found["upper"]) < 2 < riskratio.evaluate(rows, [0, 1, 2, 3, size - 1]).ratio


@pytest.mark.parametrize("owner, name", [(Walk, "run"), (search, "_conclude")])
def test_ctrl_c_keeps_finished_budgets_and_bounds_the_rest(tmp_path, monkeypatch, owner, name):
    original, fired = getattr(owner, name), []

    def interrupted_once(walk, *rest, **options):
        if walk.budget == 3 and not fired:
            fired.append(True)
            signal.raise_signal(signal.SIGINT)
        return original(walk, *rest, **options)

    monkeypatch.setattr(owner, name, interrupted_once)
    result = run("optimum", save(tmp_path, CROSS), "--all-budgets", "--json", "--plot", tmp_path / "p.svg")
    assert result.code == 3
    assert [found["ratio"] for found in result.json["budgets"]] == [None, None, None, "1"]
    assert "cut short" in (tmp_path / "p.svg").read_text()


def test_an_upper_bound_carries_over_to_larger_budgets(tmp_path):
    path, certificate = save(tmp_path, generic(12, 5)), tmp_path / "c.json"
    budgets = run("optimum", path, "--all-budgets", "--time-limit", 0, "--json", "--certificate", certificate)
    uppers = [Fraction(found["upper"]) for found in budgets.json["budgets"]]
    assert uppers == sorted(uppers, reverse=True) == [own_ratio(path, f) for f in budgets.json["budgets"]]
    assert Fraction(certified(certificate)["ratio_10"]["value"]) == uppers[-1]


def test_all_budgets_with_a_plot_and_one_certificate(tmp_path):
    path, plot = save(tmp_path, CROSS), tmp_path / "p.svg"
    result = run(
        "optimum", path, "--full-rank", "--plot", plot, "--json", "--certificate", tmp_path / "c.json"
    )
    ratios = ["inf", "2", "3/2", "1"]
    assert [(f["budget"], f["ratio"]) for f in result.json["budgets"]] == list(enumerate(ratios, 1))
    assert [statement["value"] for statement in certified(tmp_path / "c.json").values()] == ratios
    image = ElementTree.parse(plot)
    dots = [dot for dot in image.iter(f"{SVG}circle") if dot[0].text]
    squares = [square for square in image.iter(f"{SVG}rect") if len(square) and square[0].text]
    assert [dot[0].text for dot in dots] == ["n = 1: inf", "n = 2: 2", "n = 3: 3/2 (1.5)", "n = 4: 1"]
    heights = [float(dot.get("cy")) for dot in dots]
    assert heights == sorted(set(heights))
    # 1 + Gamma is 3, 3/2 and 1, so only at n = 2 does it lie above the dot.
    above, *level = [float(square.get("y")) + 6 for square in squares]
    assert above < heights[1]
    assert level == pytest.approx(heights[2:], abs=0.11)
    assert len(run("optimum", path, "--all-budgets", "-n", 2, "--json").json["budgets"]) == 2
    assert len(run("optimum", path, "--all-budgets", "-n", 10**9, "--json").json["budgets"]) == 4


@pytest.mark.parametrize(
    "flags, cause",
    [
        ((), "give a budget"),
        (("-n", 0), "--budget"),
        (("-n", 10**30), "limit"),
        (("-n", 2, "--time-limit", "nan"), "--time-limit must be"),
        (("-n", 2, "--time-limit", -1), "--time-limit must be"),
        (("-n", 2, "--tolerance", 0), "--tolerance must be positive"),
        (("-n", 2, "--tolerance", "tiny"), "--tolerance: "),
        (("-n", 2, "--case", "a"), "--case is for instance files"),
        (("--plot", "p.png"), "name it p.svg"),
    ],
)
def test_bad_usage(tmp_path, flags, cause):
    assert cause in refusal("optimum", save(tmp_path, CROSS), *flags)


@pytest.mark.parametrize("terminal", [False, True])
def test_long_work_shows_progress(monkeypatch, terminal):
    class Screen(io.StringIO):
        def isatty(self):
            return terminal

    monkeypatch.setattr(sys, "stderr", screen := Screen())
    with progress.working("Quick"):
        pass
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0.01)
    monkeypatch.setattr(progress, "_SECONDS_A_LINE", 0.01)
    with progress.working("Searching") as detail:
        detail("n = 3")
        for _ in range(2000):
            if "n = 3" not in screen.getvalue():
                time.sleep(0.01)
    assert screen.getvalue().startswith("Searching, ")
    assert screen.getvalue().endswith(" \r" if terminal else " s: n = 3\n")
