"""Each forgery is refused, and for its own reason. Unless it is one of form, what it states is false."""

import re

import pytest

import certcheck
from checker import oracle
from checker.samples import (
    ALLOCATION,
    AXES,
    CROSS,
    DROP,
    FITTED,
    GAP,
    KITE,
    NO_TREES,
    PAIR,
    PROGRAM,
    ROOTS,
    THREE,
    TILTED,
    between,
    bound,
    case,
    changed,
    check,
    claim,
    document,
    encode,
    formula,
    sample,
    statement,
    table,
    weights,
)

SKEW = table("0 -1 1; -1 1 -1; 0 -1 -1; -1 0 1")
VANISHING = table("t-1/2 1; t-1/2 -1")
UNIT = between("0", "1")
TRUE = case(formula("1 + 1", "2"))


def edit(name, path, value):
    return changed(sample(name), path, value)


def on(data, kind, value=None, **keys):
    return case(statement(kind, value, **keys), data=data)


def at_least(data, budget, value, directions=(), nodes=(), trees=(), full_rank=False):
    refutations = [{"flat": flat, "anchors": anchors, "tree": tree} for flat, anchors, tree in trees]
    lower = {"directions": [u.split() for u in directions], "nodes": list(nodes), "refutations": refutations}
    return on(data, "lower-bound", value, budget=budget, full_rank=full_rank, lower=lower)


def at_most(data, budget, value, upper, full_rank=False):
    return on(data, "optimum", value, budget=budget, full_rank=full_rank, lower=NO_TREES, upper=upper)


def limit(anchors, rows, *coefficients):
    return {"anchors": anchors, "rows": rows, "coefficients": list(coefficients)}


def program(value, **keys):
    return case(statement("linear-program", value, **PROGRAM | keys))


def allocation(value, *mixture, **keys):
    keys |= {"mixture": [{"rows": rows, "value": y} for rows, y in mixture]} if mixture else {}
    return case(statement("allocation", value, **ALLOCATION | keys))


def root(expression, value, above="0", below="inf"):
    return case(statement("root", value, expression=expression), parameter=between(above, below))


def skips_too_much():
    """Row 2 is used under the first branch, so node 3 leaves it out, and with it the spanning {1, 2, 3}."""
    nodes = [[3, []], [2, [[3, 0]]], [1, [[2, 1]]], [1, []], [0, [[0, 2], [1, 3]]]]
    return at_least(SKEW, 3, "55/54", ["0 1", "0 -1", "1 0", "-1 0"], nodes, [([0, 1], [], 4)])


# fmt: off
FALSE = {
    # Lists and minima
    "a dropped circuit": (lambda: edit("vectors", "statements 0 value 3", DROP),
                          "a list of 4, but the file says a list of 3"),
    "a circuit that is not positive": (lambda: edit("vectors", "statements 0 value 1", [0, 4]),
                                       "value[1][1] is 3, but the file says 4"),
    "no circuits at all": (lambda: case(statement("circuits", [], vectors=KITE)), "says a list of 0"),
    "a spanning set that is not smallest": (
        lambda: case(statement("spanning-sets", [[0, 1, 2, 3]], vectors=KITE)), "a list of 2, but"),
    "a cover by too few flats": (lambda: case(statement("cover", [1, 2], vectors="[[1,0],[-1,0],[0,1]]")),
                                 "value[0] is inf"),
    "the cheapest anchor set dropped": (lambda: edit("data", "statements 11 entries 0", DROP),
                                        "a list of 6, but the file says a list of 5"),
    "an infinite anchor cost made finite": (lambda: edit("data", "statements 11 entries 2 value", "9"),
                                            "is inf, but the file says 9"),
    "a dropped plane": (lambda: on(TILTED, "plane-energies", entries=[]), "a list of 1, but"),
    "an energy without the featureless row": (lambda: on(TILTED, "energy", "2/7", rows=[1]), "is 3/7"),
    "an output of least norm in the wrong metric": (
        lambda: on(TILTED, "output", ["4", "0"], **weights([0])), "value[1] is -4/3"),
    "Gamma from an unbalanced partition": (lambda: case(statement("gamma", "4/5", d=5, k=1)), "is 6/5"),
    # At most
    "a negative weight": (lambda: at_most(table("1 0; 1 1; 1 -4"), 1, "1", weights([0, 1], "2", "-1")),
                          "a weight is negative"),
    "all weights zero": (lambda: at_most(PAIR, 1, "1", weights([0], "0")), "no weight is positive"),
    "one row over budget": (lambda: at_most(PAIR, 1, "1", weights([0, 1])), "upper: more rows than the"),
    "a ratio one row over budget": (lambda: on(PAIR, "ratio", "1", **weights([0, 1]), budget=1),
                                    '"s": more rows than the budget'),
    "anchors left out of the budget": (lambda: at_most(CROSS, 2, "3/2", limit([0], [2, 3], "1", "1")),
                                       "upper: more rows than the budget"),
    "a bound 10^-30 too low": (lambda: at_most(PAIR, 1, "2 - 1e-30", weights([0])), "upper: the value is 2,"),
    "a balanced pair that does not span": (lambda: at_most(CROSS, 3, "1", limit([], [0, 1], "1", "1")),
                                           "upper: the value is 3, but the file says 1"),
    "a pair balanced at w* that does not span": (lambda: at_most(CROSS, 3, "1", weights([0, 1])),
                                                 "upper: the value is 3, but the file says 1"),
    "a rank-deficient selection as full-rank": (lambda: at_most(AXES, 2, "1", weights([0, 1]), True),
                                                "do not span the largest flat"),
    "rank from a row of weight zero": (
        lambda: at_most(AXES, 3, "1", weights([0, 1, 2], "1", "1", "0"), True), "do not span the largest"),
    "a limit that does not balance": (lambda: at_most(THREE, 1, "1", limit([], [0], "1")), "do not balance"),
    "a limit balanced by a zero": (lambda: at_most(THREE, 1, "1", limit([], [0], "0")),
                                   "a coefficient is not positive"),
    "a limit on no rows": (lambda: at_most(PAIR, 1, "1", limit([], [])), "both are empty"),
    "a finite optimum with no witness": (lambda: at_most(PAIR, 1, "1", None), "has no witness"),
    # At least
    "a bound 10^-30 too high": (lambda: case(bound(CROSS, 3, "3/2 + 1e-30"), data=CROSS),
                                "is not refuted, and has the lower ratio 3/2"),
    "a conclusion with no cases": (lambda: at_least(PAIR, 2, "2"), "anchors [] is not refuted"),
    "an interpolating candidate ignored": (lambda: at_least(PAIR, 1, "3"), "anchors [0] is feasible"),
    "a dropped flat": (lambda: case(bound(AXES, 3, "3/2", True) | {"full_rank": False}, data=AXES),
                       "the flat of the rows [0, 1] with the anchors [] is not refuted"),
    "the flat of featureless rows ignored": (lambda: at_least(table("1 1; 1 -1; 0 0"), 1, "2"),
                                             "the flat of the rows [2] with the anchors [] is feasible"),
    "a dropped branch": (lambda: at_least(PAIR, 2, "2", ["1"], [[0, []]], [([0], [], 0)]),
                         "the children of node 0 are not the 1 ray(s) due"),
    "a leaf without an escape": (
        lambda: at_least(PAIR, 2, "2", ["1", "-1"], [[0, []], [1, [[0, 0]]], [0, [[1, 1]]]], [([0], [], 2)]),
        "node 0 is against a chosen ray"),
    "the zero direction": (lambda: at_least(PAIR, 2, "2", ["0"], [[0, []]], [([0], [], 0)]),
                           "node 0 is 0 on the whole flat"),
    "a direction outside the flat": (lambda: at_least(AXES, 2, "3/2", ["0 1"], [[0, []]], [([0], [], 0)]),
                                     "refutation 0: node 0 is 0 on the whole flat"),
    "a direction that moves an anchor": (
        lambda: at_least(CROSS, 3, "2", ["1 0"], [[0, []]], [([0, 2], [0], 0)]), "is not 0 on an anchor"),
    "a tree that is its own child": (
        lambda: at_least(PAIR, 2, "2", ["1"], [[0, [[1, 0]]]], [([0], [], 0)]), "child that is not earlier"),
    "rows skipped that lie under an earlier sibling": (skips_too_much, "node 3 are not the 1 ray(s) due"),
    "a refutation for a smaller budget": (
        lambda: case(bound(CROSS, 3, "3/2") | {"budget": 4}, data=CROSS), "ray(s) due"),
    "below v tested on losses, with L* = 0": (lambda: at_least(FITTED, 2, "100"), "has the lower ratio 1"),
    "an infinite optimum, with L* = 0": (lambda: at_most(FITTED, 2, "inf", None), "[0, 1] is feasible"),
    # Square roots, the parameter and symbols
    "a wrong sign on a surd": (lambda: on(ROOTS, "residuals", ["sqrt(2)", "-sqrt(2)"]),
                               "value[1] is sqrt(2), but the file says -sqrt(2)"),
    "a surd that doubles cannot tell": (lambda: case(claim("sqrt(10^40 + 1)", "<=", "10^20")), "is false"),
    "dependent roots taken as independent": (lambda: case(claim("sqrt(6)*sqrt(10)", "!=", "2*sqrt(15)")),
                                             "it is false that sqrt(6)*sqrt(10) != 2*sqrt(15)"),
    "an interval widened past the threshold": (
        lambda: edit("threshold", "parameter below", "(sqrt(33) - 3)/12 + 1e-30"), "has no sign"),
    "a feature that vanishes at one value": (
        lambda: case(bound(PAIR, 1, "2", upper=weights([0])), data=VANISHING, parameter=UNIT),
        "no entry of a vector has a sign"),
    "a double zero that keeps its sign": (lambda: case(claim("(t - 1/2)^2", ">", "0"), parameter=UNIT),
                                          "has a zero in the interval"),
    "the wrong root": (lambda: root(GAP, "(-sqrt(33) - 3)/12"), "below the interval"),
    "a root past the end": (lambda: root("(t - 1)*(t - 3)", "3", below="2"), "above the interval"),
    "one of two roots": (lambda: root("(t - 1)*(t - 3)", "1"), "has 2 zeros"),
    "a rounded root": (lambda: root(GAP, "0.2287"), "is not a zero"),
    "a root that moves": (lambda: root("t - 1", "t"), "the value depends on the parameter"),
    "a root of the zero function": (lambda: root("t - t", "1"), "does not depend on the parameter"),
    "an identity that holds at one point": (lambda: case(formula("p*q", "p"), symbols=["p", "q"]),
                                            "the value is p*q, but the file says p"),
    # Programs
    "only the first constraint met": (lambda: program("5", point=["0", "4"], multipliers=["1", "0"]),
                                      "the point is not feasible"),
    "a negative variable": (
        lambda: program("5", objective="b", point=["-8", "5"]), "the point is not feasible"),
    "a feasible point passed off as best": (lambda: program("3", point=["2", "0"]), "give no such bound"),
    "a negative multiplier": (lambda: program("4", goal="min", multipliers=["-2/5", "-1/5"]),
                              "a multiplier is negative"),
    "a value that is not the point's": (lambda: program("5"), "the value is 4, but the file says 5"),
    "an allocation over its budget": (lambda: allocation("2", point=["2", "2"]), "the point is not feasible"),
    "an allocation that is not best": (lambda: allocation("1", point=["1", "1"]), "does not bound part 0"),
    "a mixture of too little weight": (lambda: allocation("1", ([0], "0"), point=["1", "1"]), "not convex"),
    "a mixture of too large sets": (lambda: allocation("1", ([0, 1], "1"), point=["1", "1"]), "of k parts"),
    # Claims
    "printed never compared with computed": (lambda: case(claim("5/3", "=", "7/3")), "false that 5/3 = 7/3"),
    "computed copied from printed": (lambda: case(claim("5/3", "=", "7/3", "7/3")), "is 5/3, but the file"),
    "only the first entry compared": (lambda: case(claim("[1, 2]", "<", "2")), "false that [1, 2] < 2"),
    "a printed list cut short": (lambda: case(claim("[1, 2]", "=", "[1]")), "false that [1, 2] = [1]"),
    "a truncation passed off as rounding": (lambda: case(claim("2/3", "rounds", "0.66")), "rounds to 0.66"),
    "a rounding passed off as truncation": (lambda: case(claim("2/3", "truncates", "0.67")), "truncates to"),
    "sets with a member moved": (lambda: case(claim("[[0, 1], [2]]", "sets", "[[0], [1, 2]]")), "to order"),
}

MALFORMED = {
    "an empty file": (lambda: b"", "empty, cut off or not JSON"),
    "a truncated proof": (lambda: encode(sample("cross"))[:-40], "empty, cut off or not JSON"),
    "two files in one": (lambda: encode(TRUE) * 2, "Extra data"),
    "bytes that are no text": (lambda: b'{"title": "\xff"}', "can't decode"),
    "not an object": (lambda: b"[]", "an object is needed"),
    "a duplicate key": (lambda: encode(TRUE).replace(b'"value"', b'"value": "3", "value"'), 'key "value"'),
    "a float": (lambda: case(formula("1", 1.0)), "not an integer"),
    "NaN": (lambda: case(formula("1", float("nan"))), "not an integer"),
    "true as a number": (lambda: case(formula("1", True)), "value: a string is needed"),
    "true as the version": (lambda: document(TRUE) | {"version": True}, "version: true is unknown"),
    "an unknown version": (lambda: document(TRUE) | {"version": 3, "new": 1}, "version: 3 is unknown"),
    "an unknown kind": (lambda: case(statement("trust-me", "1")), 'kind: "trust-me" is unknown'),
    "an unknown key": (lambda: TRUE | {"skip": True}, 'unknown key "skip"'),
    "an unknown relation": (lambda: case(claim("1", "~", "1")), '"~" is unknown'),
    "a missing half of a proof": (lambda: edit("cross", "statements 0 lower", DROP), 'missing key "lower"'),
    "a leaf with no direction": (lambda: at_least(PAIR, 2, "2", ["1"], [[None, []]]), "null is unknown"),
    "a node that is no pair": (lambda: at_least(PAIR, 2, "2", ["1"], [[[]]]), "a pair is needed"),
    "an unknown tree": (lambda: at_least(PAIR, 2, "2", trees=[([0], [], 0)]), "the tree is unknown"),
    "more anchors than the budget": (
        lambda: at_least(CROSS, 1, "2", ["1 0"], [[0, []]], [([0, 2], [0, 2], 0)]), "more anchors than"),
    "dependent anchors": (lambda: at_most(CROSS, 2, "1", limit([0, 1], [])), "depends on the other anchors"),
    "a file with no cases": (document, "there is no case"),
    "a case that says nothing": (case, "no statement and no claim"),
    "a row counted from the end": (lambda: on(PAIR, "output", ["-1"], **weights([-1])), "-1 is unknown"),
    "an entry counted from the end": (lambda: case(formula("[1, 2][-1]", "2")), "no such entry"),
    "no entries of a scalar": (lambda: case(formula("1[[]]", [])), "no such entry"),
    "a repeated row": (lambda: on(PAIR, "output", ["1"], **weights([0, 0])), "a row is repeated"),
    "a weight too few": (lambda: on(PAIR, "output", ["1"], **weights([0, 1], "1")), "differ in length"),
    "rows without weights": (lambda: on(PAIR, "moment", [["1"]], rows=[0]), "come together"),
    "two numbers in one cell": (lambda: on(table("1,2 1; 1 1"), "rank", 1), "bad syntax"),
    "a number as a cell": (lambda: on({"rows": [[1, 1]]}, "rank", 1), "a string is needed"),
    "a ragged table": (lambda: on(table("1 1; 1 1 1"), "rank", 1), "a row has the wrong length"),
    "a negative mass": (lambda: on(PAIR | {"masses": ["2", "-1"]}, "rank", 1), "a mass is not positive"),
    "a metric that is not symmetric": (
        lambda: on(FITTED | {"metric": [["1", "0"], ["1", "1"]]}, "rank", 2), "not symmetric"),
    "a metric that is not definite": (
        lambda: on(FITTED | {"metric": [["1", "2"], ["2", "1"]]}, "rank", 2), "not positive definite"),
    "an energy with L* = 0": (lambda: on(FITTED, "energy", "1", rows=[0]), "the least loss is 0"),
    "gradients without data": (lambda: case(statement("circuits", [])), "has no data"),
    "a name bound twice": (lambda: case(formula("1", "1"), formula("2", "2")), "the name s is taken"),
    "a name used before it is bound": (lambda: case(formula("s", "1")), "unknown name s"),
    "a variable used after its program": (
        lambda: case(*program("4")["statements"], claim("a + b + 1", "=", "a + b + 1")), "unknown name a"),
    "a program that divides by a variable": (
        lambda: program("4", objective="a + b + a/a"), "a divisor holds a variable"),
    "a lower bound passed off as the optimum": (
        lambda: case(statement("lower-bound", "1", name="best", budget=1, full_rank=False, lower=NO_TREES),
                     claim("best", "<", "2"), data=PAIR), "best names a lower bound"),
    "a program that is not linear": (lambda: program("4", objective="a*b + 2"), "not linear"),
    "an instance passed off as a family": (lambda: TRUE | {"scope": "every-parameter"}, "scope does not fit"),
    "an empty interval": (lambda: case(claim("t", "<", "0"), parameter=between("1", "1")), "is empty"),
    "a pole that cancels": (lambda: case(formula("(t - 1/2)/(t - 1/2)", "1"), parameter=UNIT),
                            "a divisor has a zero in the interval"),
    "a minimum that changes": (lambda: case(formula("min([t, 1/2])", "t"), parameter=UNIT), "has no sign"),
    "a function taken for a number": (lambda: case(formula("1/t", "1"), parameter=UNIT), "is (1)/(t)"),
    "a sign for symbols": (lambda: case(claim("p^2", ">", "0"), symbols=["p"]), "varies with the symbols"),
    "a sum of symbols as divisor": (lambda: case(formula("1/(p + 1)", "1"), symbols=["p"]), "single term"),
    "mixed sorts": (lambda: case(formula("t*sqrt(2)", "1"), parameter=UNIT), "an operation mixes"),
    "arithmetic on inf": (lambda: case(formula("inf - inf", "0")), "in place of a scalar"),
    "a division by zero": (lambda: case(formula("0/0", "1")), "a division by zero"),
    "a root of a negative number": (lambda: case(formula("sqrt(-4)", "2")), "of a negative number"),
    "a bound on every entry of nothing": (lambda: case(claim("[]", ">", "1")), "false that [] > 1"),
    "a fraction as a decimal": (lambda: case(claim("0.7", "rounds", "1/3")), "not a plain decimal"),
    "a root as a power": (lambda: case(formula("4^(1/2)", "2")), "an exponent is not an integer"),
    "a root of a root": (lambda: case(formula("sqrt(sqrt(2))", "1")), "a rational number is needed"),
    "lists of two lengths": (lambda: case(formula("[1, 2] + [1]", [2])), "two lists differ in length"),
    "the least of nothing": (lambda: case(formula("min([])", "inf")), "a list is empty"),
    "the count of a scalar": (lambda: case(formula("count(1)", 1)), "a list is needed"),
    "a list sought in a list": (lambda: case(formula("where([1], [1])", [0])), "a list stands in place"),
    "a range of halves": (lambda: case(formula("range(1/2, 2)", [1, 2])), "are not integers"),
    "sets of fractions": (lambda: case(claim("[1/2]", "sets", "[1/2]")), "sets hold integers"),
    "an expression as a name": (lambda: case(formula("1", "1", "1 + 1")), "is not a name"),
    "labels without features": (lambda: on(table("1; 2"), "rank", 0), "there is no feature"),
    "a rank without data": (lambda: case(statement("rank", 0)), "has no data"),
    "the only row held out": (lambda: on(table("1 1"), "held-out", [[1], ["inf"]]), "no row is left"),
    "planes with L* = 0": (lambda: on(FITTED, "plane-energies", entries=[]), "the least loss is 0"),
    "costs with L* = 0": (lambda: on(FITTED, "anchor-costs", size=3, entries=[]), "the least loss is 0"),
    "more parts than d": (lambda: case(statement("harmonic", "1", d=2, s=3)), "more parts than d"),
    "Gamma past its range": (lambda: case(statement("gamma", "0", d=2, k=2)), "k is not below d"),
    "the largest Phi past its range": (lambda: case(statement("phi-max", "0", d=2, k=2)), "not below d"),
    "Phi past its range": (lambda: case(statement("phi", "0", parts=[2], k=1)), "the number of parts"),
    "an allocation past its range": (lambda: allocation("0", k=2), "k is not below the number of parts"),
    "code as an expression": (lambda: case(formula("__import__('os')", "1")), "unknown name __import__"),
}
# fmt: on


@pytest.mark.parametrize("name", [*FALSE, *MALFORMED])
def test_a_forgery_is_refused_for_its_reason(name):
    forge, reason = (FALSE | MALFORMED)[name]
    with pytest.raises(certcheck.Refused, match=re.escape(reason)) as refusal:
        check(forge())
    assert refusal.type in (certcheck.Refused, certcheck.NoSign)


@pytest.mark.parametrize("name", FALSE)
def test_a_forgery_states_something_false(name):
    assert not oracle.is_true(FALSE[name][0]())


def test_failed_claims_are_named_once_the_rest_is_checked():
    failed = [claim("1", "=", "2", id="first", holds=False), claim("1", "=", "2", id="second", holds=False)]
    failed[1]["computed"] = None
    with pytest.raises(certcheck.ClaimsFailed, match=r'2 claim.*"first", "second"'):
        check(case(*failed, claim("1", "=", "1")))
    with pytest.raises(certcheck.Refused, match="it is false") as refusal:
        check(case(*failed, claim("1", "=", "3")))
    assert refusal.type is certcheck.Refused
