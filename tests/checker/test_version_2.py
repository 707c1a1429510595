"""All that version 2 adds: what is true is accepted, and is printed with its conditions."""

import pickle
import random

import pytest
import sympy as sp

import certcheck
from checker import oracle
from checker.samples import NAMES as FIRST_NAMES
from checker.samples import (
    between,
    case,
    check,
    claim,
    document,
    encode,
    formula,
    statement,
    table,
)
from checker.samples import sample as first_sample
from checker.samples_2 import (
    NAMES,
    ONE,
    UNIT,
    asserts,
    field,
    in_pieces,
    piece,
    positive,
    sample,
)


@pytest.mark.parametrize("name", NAMES)
def test_a_sample_is_true_and_accepted_but_not_as_version_1(name):
    assert oracle.is_true(sample(name))
    assert check(sample(name), 2)
    with pytest.raises(certcheck.Refused):
        check(sample(name), 1)


@pytest.mark.parametrize("name", [name for name in FIRST_NAMES if name != "symbols"])
def test_version_2_keeps_what_version_1_says(name):
    assert check(first_sample(name), 2) == check(first_sample(name), 1)


def test_version_1_keeps_its_own_names():
    assert check(case(formula("3", 3, "pi"), formula("pi", 3, "cos"), claim("cos*pi", "=", "9")))
    with pytest.raises(certcheck.Refused, match="unknown name pi"):
        check(case(claim("pi", "=", "pi")))


def test_a_constant_piece_holds_no_root():
    only = statement("root", "1", expression="min([t - 1, 1])", zero=ONE)
    assert check(in_pieces(between("0", "4"), piece(only), piece(only, at="2"), piece(only)), 2)


def test_undecided_claims_are_never_called_failed():
    undecided = claim("1", "=", "2", id="u", holds=False, status="undecided", reason="too hard")
    with pytest.raises(certcheck.ClaimsFailed, match=r'^the file marks 1 claim\(s\) as undecided: "u"$'):
        check(case(undecided), 2)
    false = undecided | {"status": "false"}
    on_pieces = in_pieces(
        UNIT, piece(undecided, undecided), piece(false, undecided, at="1/2"), piece(undecided, undecided)
    )
    with pytest.raises(
        certcheck.ClaimsFailed, match=r'1 claim\(s\) as failed: "u"; and 1 claim\(s\) as undec'
    ):
        check(on_pieces, 2)


def test_a_missing_sign_says_where_to_cut():
    hard = in_pieces(UNIT, *(positive("(t - sqrt(1/2))^2", **at) for at in ({}, {"at": "1/2"}, {})))
    with pytest.raises(certcheck.NoSign) as refusal:
        check(document(case(claim("1", "=", "1")), hard, version=2))
    sent = pickle.loads(pickle.dumps(refusal.value))
    assert (sent.case, sent.piece, sent.polynomial) == (1, 2, ["1/2", "-sqrt(2)", "1"])
    assert str(sent) == str(refusal.value)


def test_what_is_printed_keeps_each_condition(tmp_path, capsys):
    moving = [piece(statement("rank", 1, rows=[i]), **at) for i, at in enumerate(({}, {"at": "1/2"}, {}))]
    cases = [*map(sample, NAMES), in_pieces(UNIT, *moving, data=table("1 1; 2 1; 3 1"))]
    (tmp_path / "file").write_bytes(encode(document(*cases, version=2)))
    assert certcheck.main([str(tmp_path / "file")]) == 0
    summary = capsys.readouterr().out
    for words in (
        "optimum 2 for every t with 0 < t < 1/2",
        "optimum 1 for t = 1/2",
        "optimum (theta^2/2)*t + 1 for every t with 0 < t < 1, where theta is about 1.25992104989",
        "for all real [a, b] with a + b != 0 and a - b != 0 and a - sqrt(2) != 0",
        'The statement "s" has other rows or weights on some pieces.',
        "Rows of the source table were left out.",
    ):
        assert words in summary
    full = "\n".join(check(document(*cases, version=2)))
    for words in (
        "where theta is about 1.25992104989, a zero of the polynomial [-2, 0, 0, 1]",
        "rows [[2^(1/3), 2], [2^(1/3), 0]], which are said to be the rows [3, 7] of a table",
        "the rank of the features of rows [1] (in the table, [7]) is 1.",
        "On the piece for every t with -sqrt(2) < t < about 1.41421356237:",
    ):
        assert words in full


@pytest.mark.parametrize("seed", range(12))
def test_signs_and_quotients_in_a_field_agree_with_sympy(seed):
    rng, z = random.Random(seed), sp.Symbol("z")
    polynomial = sp.Poly(0, z)
    while not (polynomial.degree() > 1 and polynomial.is_irreducible and polynomial.intervals()):
        polynomial = sp.Poly([rng.randint(-9, 9) for _ in range(rng.randint(3, 8))], z)
    (low, high), _ = rng.choice(polynomial.intervals())
    named = field(" ".join(map(str, polynomial.all_coeffs()[::-1])), str(low), str(high))
    a, b = (" + ".join(f"{rng.randint(1, 9)}*(-theta)^{k}" for k in rng.sample(range(9), 4)) for _ in "ab")
    source = f"({a})/({b})"
    theta = sp.N(oracle.field_of({"field": named})["theta"], 250)
    near = sp.Rational(sp.N(sp.sympify(source, {"theta": theta}), 220))
    assert check(
        case(claim(source, ">", f"{near} - 1e-200"), claim(source, "<", f"{near} + 1e-200"), field=named), 2
    )


@pytest.mark.parametrize("n", [5, 7, 9, 12])
def test_of_all_conjugates_only_the_cosine_is_its_witness(n):
    """theta is 2 cos(pi/n), and Chebyshev's T_j turns it into each other cosine."""
    z = sp.Symbol("theta")
    minimal = sp.Poly(sp.minimal_polynomial(2 * sp.cos(sp.pi / n), z), z)
    (low, high), _ = minimal.intervals()[-1]
    named = field(" ".join(map(str, minimal.all_coeffs()[::-1])), str(low), str(high))
    for k in range(-n, 2 * n):
        for j in range(n + 1):
            item = asserts(f"cos({k}*pi/{n})", oracle.written(sp.chebyshevt(j, z / 2)), field=named)
            if j in (k % (2 * n), -k % (2 * n)):
                assert check(item, 2)
            else:
                with pytest.raises(certcheck.Refused, match="the witness is"):
                    check(item, 2)
