from fractions import Fraction

from program import refusal, run


def test_each_cell_says_what_is_proved():
    cells = {
        (c["dim"], c["budget"]): (c["value"], c["status"]) for c in run("gamma", 7, "--json").json["cells"]
    }
    assert sorted(cells) == [(d, n) for d in range(1, 8) for n in range(d, 2 * d + 1)]
    assert cells[3, 4] == ("5/3", "proved")
    assert cells[5, 6] == ("11/5", "proved")
    assert cells[6, 7] == ("5/2", "proved")
    assert cells[7, 8] == ("19/7", "conjectured")
    assert [cell for cell, (_, status) in cells.items() if status != "proved"] == [(7, 8), (7, 9)]
    assert cells[6, 12] == ("1", "proved")


def test_what_coq_proves_agrees_with_gamma():
    for cell in run("gamma", 40, "--json").json["cells"]:
        d, n, value, upper = cell["dim"], cell["budget"], Fraction(cell["value"]), Fraction(cell["upper"])
        assert (cell["proof"] is not None) == (n == d or 3 * n >= 4 * d or d <= 6)
        assert (cell["status"] == "proved") == (cell["proof"] is not None) == (upper == value)
        assert value <= upper
        if cell["proof"] == "two_thirds":
            assert value == 3 - Fraction(n, d)


def test_the_grid_marks_what_is_not_proved():
    lines = [line.split() for line in run("gamma", 7).out.splitlines()]
    assert ["d=3", "4", "5/3", "4/3", "1"] in lines
    assert ["d=6", "7", "5/2", "5/3", "3/2", "4/3", "7/6", "1"] in lines
    assert ["d=7", "8", "19/7?", "9/5?", "11/7", "10/7", "9/7", "8/7", "1"] in lines


def test_a_table_too_wide_for_a_grid_is_a_list():
    lines = [line.split()[:5] for line in run("gamma", 11).out.splitlines()]
    assert ["3", "4", "5/3", "(1.66666667)", "proved"] in lines
    assert ["11", "21", "12/11", "(1.09090909)", "proved"] in lines


def test_limits():
    assert "limit of 100" in refusal("gamma", 101)
    assert "Invalid value" in refusal("gamma", 0)
