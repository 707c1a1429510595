"""Instance files with algebraic numbers, pieces and quotients, through `verify` and its checker."""

import json
from fractions import Fraction

import pytest
import sympy

import riskratio
from program import refusal, run

POSITIVE = 'parameter = { name = "c", above = 0 }\n'
CROSS = POSITIVE + 'data = { construction = "cross-polytope", d = 2, c = "c" }\n'
QUINTIC = """names = { r = "root([-1, -1, 0, 0, 0, 1], 1, 2)" }
data = { rows = [["r", 0, 1], [-1, 0, 1], [0, "r^2", 1], [0, -1, "r"], [-1, -1, 2]] }
"""
SYMBOLS = 'symbols = ["a", "b"]\n'


def instance(folder, head, claim):
    path = folder / "instance.toml"
    path.write_text(f'format = 1\ntitle = "A trial"\n{head}claims = [{{ id = "it", {claim} }}]\n')
    return path


@pytest.mark.parametrize(
    ("head", "claim"),
    [
        ("", 'quantity = "sin(pi/7)*sin(2*pi/7)*sin(3*pi/7)", printed = "sqrt(7)/8"'),
        ("", 'quantity = "(-8)^(1/3)", printed = -2'),
        ("", 'quantity = "floor(100*2^(1/5))", printed = 114'),
        ("names = { pi = 3, cos = 2 }\n", 'quantity = "pi*cos", printed = 6'),
        (POSITIVE, 'kind = "root", expression = "c^5 - c - 1", relation = "rounds", printed = "1.1673"'),
        (POSITIVE, 'quantity = "c^4 - 4*c + 3", relation = ">=", printed = 0'),
        (CROSS, 'kind = "optimum", budget = 2, printed = "min([1 + c^2/2, 2])"'),
        (QUINTIC, 'kind = "optimum", budget = 2, relation = "rounds", printed = "1.064444"'),
        (QUINTIC, 'kind = "rank", rows = [0, 1], printed = 1'),
        (SYMBOLS, 'quantity = "(a^2 - 2)/(a - sqrt(2))", printed = "a + sqrt(2)"'),
    ],
)
def test_a_true_claim_holds_and_the_checker_agrees(tmp_path, head, claim):
    result = run("verify", instance(tmp_path, head, claim), "--json")
    assert (result.code, result.json["refused"] or None) == (0, None)
    assert result.json["claims"][0]["status"] == "holds"


@pytest.mark.parametrize(
    ("head", "claim", "breaks_at"),
    [
        ("", 'quantity = "2*cos(pi/5)", printed = "(1 + sqrt(5))/2 + 1e-40"', None),
        (POSITIVE, 'quantity = "(c^2 - 2)^2", relation = ">", printed = 0', {"c": "sqrt(2)"}),
        (CROSS, 'kind = "optimum", budget = 3, printed = "3/2"', {"c": "1/10"}),
    ],
)
def test_a_false_claim_says_where_it_breaks(tmp_path, head, claim, breaks_at):
    result = run("verify", instance(tmp_path, head, claim), "--json")
    (found,) = result.json["claims"]
    assert (result.code, found["status"], found["breaks_at"]) == (1, "false", breaks_at)


@pytest.mark.parametrize(
    ("head", "claim", "reason"),
    [
        (SYMBOLS, 'quantity = "a^2 + b^2", relation = ">=", printed = "2*a*b"', "only equalities"),
        (POSITIVE, 'quantity = "sqrt(c^2)", printed = "c"', "under a root"),
        (POSITIVE, 'quantity = "1/(c - 1)^2", relation = ">", printed = 0', "c = 1: division by zero"),
    ],
)
def test_an_undecided_claim_is_not_called_false(tmp_path, head, claim, reason):
    path = instance(tmp_path, head, claim)
    (found,) = riskratio.verify(path).claims
    assert (found.holds, found.status) == (False, "undecided") and reason in found.reason
    result = run("verify", path)
    assert result.code == 1 and "UNDECIDED" in result.out and "FAILED" not in result.out


def test_a_certificate_lists_the_denominators(tmp_path):
    path = instance(tmp_path, SYMBOLS, 'quantity = "1/(a*(a + b)) + 1/(b*(a + b))", printed = "1/(a*b)"')
    assert riskratio.verify(path, out=tmp_path / "out")
    (case,) = json.loads((tmp_path / "out/instance.json").read_text())["cases"]
    assert sorted(case["nonzero"]) == ["a", "a + b", "b"]


def test_too_many_pieces_are_refused(tmp_path):
    head = 'parameter = { name = "t", above = 0, below = 1000 }\n'
    path = instance(tmp_path, head, 'quantity = "floor(t)", relation = "<=", printed = "t"')
    assert "over 201 pieces" in refusal("verify", path)


def test_a_symbol_of_sympy_is_the_parameter(tmp_path):
    c = sympy.Symbol("c", positive=True)
    found = riskratio.optimum([[1, 0, c + 1], [-1, 0, 1 - c], [0, 1, c + 1], [0, -1, 1 - c]], 3)
    assert found.ratio is None and [piece.at for piece in found.pieces] == [None, 1, None]
    assert sympy.sympify(found.pieces[0].ratio) == 1 + c**2 / 2
    assert [piece.ratio for piece in found.pieces[1:]] == [Fraction(3, 2)] * 2
    found.save_certificate(tmp_path / "c.json")
    assert riskratio.audit(tmp_path / "c.json")


def test_select_keeps_its_guarantee_on_a_pentagon(tmp_path):
    rows = [[f"cos(2*{k}*pi/5)", f"sin(2*{k}*pi/5)", 1] for k in range(5)]
    found = riskratio.select(rows, 2)
    assert riskratio.optimum(rows, 2).ratio <= found.ratio <= found.guarantee == 3
    found.save_certificate(tmp_path / "c.json")
    assert riskratio.audit(tmp_path / "c.json")
