"""The producer and the checker give one verdict, and a limit of either is bad input."""

import json
import random
from itertools import product

import pytest

import certcheck
import riskratio
from checker import samples
from program import refusal, run
from riskratio.claims.relations import RELATIONS, holds
from riskratio.exact.expressions.interpreter import evaluate

UNIT = 'parameter = { name = "t", above = 0, below = 1 }\n'
PAIR = UNIT + "data.rows = [[1, 1], [1, -1]]\n"
SYMBOLS = 'symbols = ["a", "b"]\n'
ROOTS = "+".join(f"sqrt({p})" for p in (2, 3, 5, 7, 11, 13, 17, 19, 23))


def instance(folder, head, claim):
    path = folder / "instance.toml"
    path.write_text(f'format = 1\ntitle = "A trial"\n{head}claims = [{{ id = "it", {claim} }}]\n')
    return path


def outcome(folder, head, claim):
    result = riskratio.verify(instance(folder, head, claim))
    assert not result.refused
    return result.claims[0]


def is_accepted(quantity, relation, printed):
    try:
        return bool(samples.check(samples.case(samples.claim(quantity, relation, printed))))
    except certcheck.Refused:
        return False


@pytest.mark.parametrize("relation", RELATIONS)
def test_a_relation_holds_for_the_producer_exactly_when_it_does_for_the_checker(relation):
    values = [
        "0",
        "1",
        "0.5",
        "inf",
        "[]",
        "[[]]",
        "[0]",
        "[1]",
        "[1, 0]",
        "[[], 1]",
        "[[], [0]]",
        "[[], [1]]",
    ]
    for quantity, printed in product(values, repeat=2):
        try:
            ours = holds(evaluate(quantity), relation, evaluate(printed), printed)
        except riskratio.InputError:
            ours = False
        assert ours == is_accepted(quantity, relation, printed), (quantity, printed)


@pytest.mark.parametrize("relation", ["!=", "<"])
def test_no_circuit_is_not_some_circuit(tmp_path, relation):
    claim = f'kind = "circuits", vectors = "[[1, 0], [0, 1]]", relation = "{relation}", printed = []'
    assert outcome(tmp_path, "", claim).status == "false"


def test_divisors_that_share_an_irrational_factor(tmp_path):
    quantity = "1/((a-sqrt(2))*(a-sqrt(3))) + 1/((a-sqrt(2))*(a+1))"
    printed = "(2*a+1-sqrt(3))/((a-sqrt(2))*(a-sqrt(3))*(a+1))"
    claim = outcome(tmp_path, SYMBOLS, f'quantity = "{quantity}", printed = "{printed}"')
    assert claim.holds and sorted(claim.nonzero) == ["a + 1", "a - sqrt(2)", "a - sqrt(3)"]


@pytest.mark.parametrize("seed", range(12))
def test_the_checker_follows_any_quotients_in_the_symbols(tmp_path, seed):
    rng = random.Random(seed)
    factors = ["a", "a - sqrt(2)", "a + sqrt(2)", "a^2 - 2", "a + 1", "a - sqrt(2)*b", "a*b - 1"]
    factors += ["b - 2^(1/3)", "b^3 - 2"] if seed % 3 == 0 else ["a^2 - 2*b^2"]
    p, q, r = ("*".join(f"({f})" for f in rng.choices(factors, k=2)) for _ in "pqr")
    quantity, printed = rng.choice(
        [
            (f"1/({p}) + 1/({q})", f"({p} + {q})/({p}*{q})"),
            (f"1/(1/({p}) + 1/({q}))", f"{p}*{q}/({p} + {q})"),
            (f"({p}/({q}))^-1/({r})", f"{q}/({r}*{p})"),
        ]
    )
    assert outcome(tmp_path, SYMBOLS, f'quantity = "{quantity}", printed = "{printed}"').holds


@pytest.mark.parametrize(
    ("key", "claim"),
    [
        ("budget", 'kind = "optimum", budget = "1 + floor(2*t)"'),
        ("budget", 'kind = "ratio", rows = [0], budget = "1 + floor(2*t)"'),
        ("size", 'kind = "anchor-costs", size = "1 + floor(2*t)"'),
        ("d", 'kind = "gamma", d = "3 + floor(2*t)", k = 1'),
        ("parts", 'kind = "phi", parts = "[2, 1 + floor(2*t)]", k = 1'),
    ],
)
def test_a_question_that_changes_with_the_parameter_is_bad_input(tmp_path, key, claim):
    message = refusal("verify", instance(tmp_path, PAIR, f'{claim}, relation = ">=", printed = 0'))
    assert f"claims[0] (it): {key}: it must be the same" in message and "t = 1/2" in message


def test_the_rows_of_a_selection_may_change_in_number(tmp_path):
    claim = 'kind = "ratio", rows = "range(0, floor(2*t))", printed = "2 - floor(2*t)"'
    assert outcome(tmp_path, PAIR, claim).holds


@pytest.mark.parametrize(
    ("claim", "limit"),
    [
        (f'quantity = "{ROOTS}", printed = "{ROOTS}"', "independent square roots"),
        ('quantity = "count(range(1, 200001))", printed = 0', "more than 200,000 entries"),
    ],
)
def test_a_limit_of_either_side_is_bad_input_and_nothing_is_written(tmp_path, claim, limit):
    message = refusal("verify", instance(tmp_path, "", claim), "--out", tmp_path / "out")
    assert limit in message and "instance.toml" in message
    assert not list(tmp_path.glob("out/*"))


def test_a_list_may_be_as_long_as_the_limit(tmp_path):
    assert outcome(tmp_path, "", 'quantity = "count(range(1, 200000))", printed = 200000').holds


@pytest.mark.parametrize(
    ("head", "expression", "reason"),
    [
        ("", "(t - 1/2)^2/(t - 1/2)", "where t = 1/2: division by zero"),
        ('names.f = "1/(t - 1/2)"\n', "f - 4", "where t = 1/2: division by zero"),
        ("", "max([t, 1/2])", "max([t, 1/2]) has no zero on the parameter's interval"),
    ],
)
def test_a_root_without_a_value_is_blamed_on_the_right_place(tmp_path, head, expression, reason):
    claim = outcome(tmp_path, UNIT + head, f'kind = "root", expression = "{expression}", printed = "1/2"')
    assert (claim.status, claim.reason) == ("undecided", reason)


@pytest.mark.parametrize(
    ("head", "quantity", "version"),
    [("", "floor(3/2)", 1), ("", "floor(sqrt(2))", 2), (UNIT, "floor(t + 1)", 2)],
)
def test_only_the_floor_of_a_rational_is_in_version_1(tmp_path, head, quantity, version):
    path = instance(tmp_path, head, f'quantity = "{quantity}", printed = 1')
    assert run("verify", path, "--out", tmp_path).code == 0
    assert json.loads((tmp_path / "instance.json").read_bytes())["version"] == version
