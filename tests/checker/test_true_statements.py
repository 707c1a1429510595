"""What is true is accepted. The values come from the oracle, on data with every sort of degeneracy."""

import random

import networkx as nx
import pytest
import sympy as sp

import certcheck
from certrules.circuits import signed_circuits
from certrules.claims import RELATIONS
from certrules.limits import metered
from certrules.statements import vectors
from certrules.statements.kinds import KINDS
from certrules.values import as_value, matrix_of
from checker import oracle
from checker.samples import (
    NAMES,
    ROOT,
    between,
    bound,
    case,
    check,
    claim,
    encode,
    formula,
    numbered,
    sample,
    solved,
    statement,
    weights,
)


@pytest.mark.parametrize("name", NAMES)
def test_a_sample_is_true_and_accepted(name):
    item = sample(name)
    assert oracle.is_true(item)
    assert len(check(item)) == 1 + len(item["statements"]) + len(item["claims"])


def test_the_samples_use_every_kind_and_relation():
    cases = sample()["cases"]
    assert {s["kind"] for c in cases for s in c["statements"]} == set(KINDS)
    assert {s["relation"] for c in cases for s in c["claims"]} == set(RELATIONS)


@pytest.mark.parametrize("name", ["blocks-3-4", "coupled-family", "r-counterexample", "identities"])
def test_a_committed_certificate_is_accepted(name):
    assert certcheck.check_bytes((ROOT / "certificates" / f"{name}.json").read_bytes())


def random_data(rng):
    dim, size = rng.choice([(1, 4), (2, 4), (2, 5), (3, 5)])
    rows = [[*(rng.choice([-1, 0, 0, 1]) for _ in range(dim)), rng.randint(-3, 3)] for _ in range(size)]
    metric = [[1 + (i == j) * (i + 1) for j in range(dim)] for i in range(dim)]
    masses = [rng.randint(1, 3) for _ in rows]
    return {"rows": oracle.written(rows), "masses": oracle.written(masses), "metric": oracle.written(metric)}


@pytest.mark.parametrize("seed", range(8))
def test_every_computed_kind_agrees_with_the_oracle(seed):
    data = random_data(random.Random(seed))
    plain = ["rank", "minimizer", "residuals", "loss", "moment", "held-out", "plane-energies"]
    wanted = [statement(kind) for kind in [*plain, *oracle.ON_VECTORS] if kind != "independent"]
    wanted += [statement(kind, size=size) for kind in ("independent", "anchor-costs") for size in (2, 9)]
    wanted += [statement("ratio", **weights([3, 0], "1/2", "2"), budget=2), statement("energy", rows=[1])]
    assert check(case(*numbered(*solved(data, *wanted)), data=data))


@pytest.mark.parametrize("seed", range(30))
def test_double_description_agrees_with_trying_every_subset(seed, monkeypatch):
    rng = random.Random(seed)
    dim = rng.randint(2, 5)
    rows = [[rng.choice([-1, 0, 0, 1]) for _ in range(dim)] for _ in range(dim + rng.randint(3, 7))]
    with metered(certcheck.limits_for(0)):
        tried, described = (vectors.VectorList(matrix_of(as_value(rows)), dim) for _ in range(2))
        signed = signed_circuits(tried.nonzero, dim, dim + 1)
        assert described.circuits == [circuit for circuit, signs in signed if -1 not in signs]
        by_subsets = tried.longest_combination
        monkeypatch.setattr(vectors, "FEW_SUBSETS", -1)
        assert described.longest_combination == by_subsets


def test_the_arcs_of_the_petersen_graph_have_a_circuit_for_each_edge_and_two_for_each_cycle():
    graph = nx.petersen_graph().to_directed()
    arcs = list(graph.edges)
    features = [[(k == u) - (k == v) for k in range(9)] for u, v in arcs]
    cycles = (zip(cycle, cycle[1:] + cycle[:1], strict=True) for cycle in nx.simple_cycles(graph))
    circuits = sorted(sorted(map(arcs.index, cycle)) for cycle in cycles)
    assert len(circuits) == 15 + 2 * 57
    on_arcs = [
        statement(kind, value, vectors=str(features))
        for kind, value in (("circuits", circuits), ("extreme", []))
    ]
    assert check(case(*numbered(*on_arcs)))


def test_vectors_may_hold_symbols_where_no_sign_is_needed():
    assert check(case(statement("independent", [[0, 1]], size=2, vectors="[[1, p], [0, 1]]"), symbols=["p"]))


@pytest.mark.parametrize(
    "form",
    ["{}", "{}.0", "{}/1", "{}.50", "{}/7", "{}e0", pytest.param("{}/{prime}", marks=pytest.mark.slow)],
)
def test_a_table_of_plain_numbers_gives_what_any_other_does(form):
    rng, primes = random.Random(form), (sp.nextprime(10**59, k) for k in range(1, 99))

    def cell(least):
        return rng.choice([form, "{}"]).format(
            rng.randint(least, 9), prime=next(primes) if "prime" in form else 0
        )

    data = {"rows": [[cell(-9), cell(-9)] for _ in range(20)], "masses": [cell(1) for _ in range(20)]}
    assert check(
        case(
            *numbered(*solved(data, statement("loss"), statement("energy", rows=[0]))),
            claim("sum(mass)", "=", "+".join(data["masses"])),
            data=data,
        )
    )


def test_long_numbers_can_be_remembered():
    assert check(case(formula("(t + 1)*7^9999/7^9999", "t + 1"), parameter=between("0", "1")))


def test_weights_that_balance_the_minimiser_need_no_elimination(monkeypatch):
    """Solving these 13 rows with their long weights would go past the allowance."""
    rng, dim = random.Random(0), 12
    rows = [[rng.randint(-9, 9) for _ in range(dim)] for _ in range(dim + 1)]
    data = {"rows": oracle.written([[*x, sum(x)] for x in rows])}
    long = weights(list(range(dim + 1)), *(str(rng.getrandbits(3000)) for _ in rows))
    monkeypatch.setattr(certcheck, "BASE_WORK", 100_000)
    monkeypatch.setattr(certcheck, "WORK_PER_BYTE", 0)
    assert check(case(statement("output", [1] * dim, **long), data=data))


@pytest.mark.parametrize("seed", range(16))
def test_a_lower_bound_is_accepted_up_to_the_optimum_and_no_further(seed):
    rng = random.Random(seed)
    data, full_rank = random_data(rng), rng.random() < 0.3
    budget = len(data["metric"]) + rng.choice([0, 1] if full_rank else [-1, 0, 1, 1]) or 1
    best = oracle.written(oracle.Data(data, {}).optimum(budget, full_rank))
    too_high = bound(data, budget, f"{best} + 1e-30", full_rank)
    assert check(case(too_high | {"value": best}, data=data))
    with pytest.raises(certcheck.Refused, match=f"has the lower ratio {best}$"):
        check(case(too_high, data=data))


@pytest.mark.parametrize("seed", range(10))
def test_signs_and_quotients_of_square_roots_agree_with_sympy(seed):
    rng = random.Random(seed)
    a, b = ("+".join(f"{rng.randint(-9, 9)}*sqrt({g})" for g in rng.sample(range(1, 16), 4)) for _ in "ab")
    near = sp.Rational(sp.N(sp.sympify(f"({a})/({b})"), 60))
    quotient = f"({a})/({b})"
    assert check(case(claim(quotient, ">", f"{near} - 1e-50"), claim(quotient, "<", f"{near} + 1e-50")))


@pytest.mark.parametrize("seed", range(30))
def test_a_function_has_a_sign_exactly_when_no_zero_lies_inside(seed):
    rng = random.Random(seed)
    zeros, (low, high) = [rng.randint(-3, 3) for _ in range(3)], sorted(rng.sample(range(-4, 5), 2))
    source = "*".join(f"(t - {z})" for z in zeros) + "/(t^2 + 1)"
    positive = sp.prod(2 * low + 1 - 2 * z for z in zeros) > 0
    interval = between("-inf" if low == -4 else str(low), "inf" if high == 4 else str(high))
    item = case(claim(source, ">" if positive else "<", "0"), parameter=interval)
    if any(low < z < high for z in zeros):
        with pytest.raises(certcheck.Refused, match="has no sign"):
            check(item)
    else:
        assert check(item)


@pytest.mark.parametrize(
    ("source", "value"),
    [
        ("-2^2 + 2^3^2 - 2^-1", "1015/2"),
        ("1 - 2 - 3 + 8/4/2 + +1", -2),
        ("[0^0, 1.50e+1, 25e-2, 007, -0.5, sqrt(0), sqrt(9/4)]", [1, 15, "1/4", 7, "-1/2", 0, "3/2"]),
        ("[[1, 2], [3, 4]] * [10, 100]", [[10, 20], [300, 400]]),
        ("[[1, 2], [3, 4]][[1, 0]][0][[[1], 0]]", [[4], 3]),
        ("[range(3, 2), sum([[1, 2], [3, 4]]), floor([7/2, -7/2])]", [[], [4, 6], [3, -4]]),
        ("[min([inf, 2, 1]), max([1, inf]), where([inf, 1, inf], inf)]", [1, "inf", [0, 2]]),
        ("[det([[0, 1, 0], [2, 0, 0], [0, 0, 3]]), solve([[1, 1], [0, 2]], [1, 5])]", [-6, [1, 2]]),
        ("[det([[1, 2], [2, 4]]), det([[0, 0, 2], [0, 3, 0], [5, 0, 0]])]", [0, -30]),
        pytest.param("1" + "0" * 99_999 + " - 1", "9" * 99_999, id="100,000 digits"),
    ],
)
def test_an_expression_has_its_value(source, value):
    assert check(case(formula(source, value)))


@pytest.mark.parametrize(
    "source", ["", "1 +", "(1", "[1,]", "1 2", "2**2", ".5", "1E3", "٣", "1\n", "range(1)"]
)
def test_bad_syntax_is_refused(source):
    with pytest.raises(certcheck.Refused, match="bad syntax"):
        check(case(formula(source, "1")))


@pytest.mark.parametrize(
    ("quantity", "relation", "printed"),
    [("1/4", "rounds", "0.2"), ("1/4", "rounds", "0.3"), ("-1/99", "truncates", "-0.0"), ("[]", "=", "[]")],
)
def test_a_relation_holds_at_its_edge(quantity, relation, printed):
    assert check(case(claim(quantity, relation, printed)))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_by_an_editor_proves_the_same(encoding):
    raw = encode(sample("cross"))
    assert check(raw.decode().replace(", ", ",\r\n").encode(encoding)) == check(raw)
