"""The records hold what the kernel computed, and the wording cannot change a verdict."""

import pickle

import pytest

import certcheck
from certrules.records import Interval, Limit, Point, Selection
from certwords.pieces import changing_selections
from certwords.values import shown
from checker import samples, samples_2
from checker.samples import PAIR, between, case, claim, encode, formula, statement, weights
from checker.samples_2 import UNIT, best, field, in_pieces, piece, witnesses, zero
from examples import ROOT


def record(item):
    (found,) = certcheck.check(encode(item, 2)).cases
    return found


def test_a_value_is_the_kernels_and_not_its_spelling():
    value = "2 + 100*(1 - cos(pi))/2"
    items = formula("0", "0", "pi"), best(value), claim("best", "<=", f"1 + {value}", value)
    (part,) = record(case(*items, data=PAIR, witnesses=witnesses(("cos(0)", "1")))).parts
    assert shown([part.statements[1].value, part.claims[0].computed, part.claims[0].expected]) == "[2, 2, 3]"


def test_a_case_gives_its_data_and_its_witnesses():
    found = record(samples.sample("data"))
    (part,) = found.parts
    assert (found.in_pieces, found.parameter, found.symbols, part.where) == (False, None, [], None)
    assert (part.data.dim, shown([a.value for a in part.data.row(2)])) == (2, "[-1, -1, -7]")
    assert (part.data.mass(0).source, shown(part.data.mass(0).value)) == ("2", "2")
    cross, anchored = (record(samples.sample(name)).parts[0] for name in ("cross", "anchored"))
    assert cross.data.mass(0).source == "1"
    assert [type(part.statements[0].upper) for part in (cross, anchored)] == [Selection, Limit]


def test_a_case_that_is_not_cut_lies_on_its_whole_interval():
    found = record(case(claim("1", "=", "1"), parameter=UNIT, data=samples.table("1 1")))
    (part,) = found.parts
    assert part.where == found.parameter.interval and shown([end.value for end in part.where]) == "[0, 1]"
    assert (found.symbols, part.data.dim) == ([], 1)
    assert record(case(claim("1", "=", "1"), parameter=between("-inf", "inf"))).parts[0].where == (None, None)


CUTS = [{}, {"at": "1"}, {}, {"at": "2"}, {}, {"at": "3"}, {}]


def test_each_piece_says_where_it_lies():
    found = record(in_pieces(between("0", "4"), *(piece(claim("1", "=", "1"), **at) for at in CUTS)))
    assert found.in_pieces and [type(part.where) for part in found.parts] == [Interval, Point] * 3 + [
        Interval
    ]
    ends = [[end.value for end in part.where] for part in found.parts[::2]]
    assert shown([part.where.value for part in found.parts[1::2]]) == "[1, 2, 3]"
    assert shown(ends) == "[[0, 1], [1, 2], [2, 3], [3, 4]]"
    assert shown([end.value for end in found.parameter.interval]) == "[0, 4]"


def test_a_failed_claim_has_no_value_and_the_rest_of_its_file_has():
    raw = encode(case(formula("1 + 1", "2"), claim("s", "=", "3", "anything", holds=False)))
    with pytest.raises(certcheck.ClaimsFailed) as refusal:
        certcheck.check(raw)
    (part,) = refusal.value.certificate.cases[0].parts
    assert (part.claims[0].computed, part.claims[0].alleged) == (None, "anything")
    assert shown(part.statements[0].value) == "2"
    with pytest.raises(certcheck.ClaimsFailed) as refusal:
        certcheck.check_bytes(raw)
    assert str(pickle.loads(pickle.dumps(refusal.value))) == str(refusal.value)


ROOT_3 = {"at": "sqrt(3)", "zero": zero("-3 0 1", "1", "7/4")}
CUBIC = {"field": samples_2.CUBE_ROOT}
AT_CUBE_ROOT = {"at": "theta", "zero": zero("-2 0 0 1", "1", "3/2")}
ONE, THREE = {"field": field("-1 1", "0", "2")}, {"field": field("-3 1", "0", "4")}


@pytest.mark.parametrize(
    ("spelt", "keys", "differ"),
    [
        (("theta", "theta", "theta"), (ONE, THREE | {"at": "1/2"}, ONE), True),
        (("theta", "theta/3", "1"), (ONE, THREE | {"at": "1/2"}, ONE), False),
        (("t", "1/2", "t"), ({}, {"at": "1/2"}, {}), False),
        (("min([t, 1])",) * 3, ({}, {"at": "1"}, {}), True),
        (("sqrt(8)*t", "2*sqrt(6)", "2*sqrt(2)*t"), ({}, ROOT_3, {}), False),
        (("theta*t", "theta^2", "theta*t"), (CUBIC, CUBIC | AT_CUBE_ROOT, CUBIC), False),
        (("sqrt(2)*t", "theta", "sqrt(2)*t"), ({}, CUBIC | AT_CUBE_ROOT, {}), True),
    ],
)
def test_weights_are_compared_across_pieces_by_value(spelt, keys, differ):
    moments = [statement("moment", [[a]], **weights([0], a)) for a in spelt]
    pieces = [piece(each, **more) for each, more in zip(moments, keys, strict=True)]
    assert changing_selections(record(in_pieces(between("0", "2"), *pieces, data=PAIR))) == ["s"] * differ


def test_a_number_that_cannot_be_shown_does_not_change_the_verdict():
    """theta is 1, which the reducible polynomial hides."""
    hidden = case(formula("theta - 1", "theta - 1"), field=field("-1 0 1", "0", "2"))
    assert "digits were not found" in samples.check(hidden, 2)[1]


def test_a_long_or_deep_value_is_described():
    deep = [formula(f"[[[[s{i}]]]]", f"[[[[s{i}]]]]", f"s{i + 1}") for i in range(16)]
    assert "(a list of 1)" in samples.check(case(formula("1", "1", "s0"), *deep))[-1]
    long = case(formula("t + 2^20000", "t + 2^20000"), parameter=UNIT)
    assert "(a long function of the parameter)" in samples.check(long)[1]


def test_confirm_gives_the_verdict_alone():
    raw = (ROOT / "certificates/d22.json").read_bytes()
    assert certcheck.confirm(raw) is None
    with pytest.raises(certcheck.Refused):
        certcheck.confirm(raw.replace(b'"3/2"', b'"4/3"'))
