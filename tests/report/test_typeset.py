"""Typesetting must not change what an expression says."""

import json
import re
from xml.etree import ElementTree

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from certrules.scalars.fields import SquareRoots
from certrules.scalars.rationals import fraction
from riskratio.errors import InputError
from riskratio.exact.expressions.interpreter import evaluate
from riskratio.report.circuits import ring_order
from riskratio.report.typeset import typeset
from riskratio.report.values import rounded


def read_aloud(element):
    """The expression that a reader sees."""
    parts = list(map(read_aloud, element))
    patterns = {"mfrac": "(({})/({}))", "msup": "{}^({})", "msqrt": "sqrt({})", "msub": "{}{}", "mspace": "*"}
    if element.tag in patterns:
        return patterns[element.tag].format(*parts)
    text = (element.text or "") + "".join(
        p + (child.tail or "") for p, child in zip(parts, element, strict=True)
    )
    return text.replace("−", "-").replace("⋅", "*")


def seen(value):
    return read_aloud(ElementTree.fromstring(f"<p>{str(typeset(value)).replace('<wbr>', '')}</p>"))


EXPRESSIONS = st.recursive(
    st.sampled_from(["2", "3", "1.5", "a", "b2", "sqrt(2)"]),
    lambda inner: (
        st.builds("{}{}{}".format, inner, st.sampled_from("+-*/^"), inner)
        | st.builds("-{}".format, inner)
        | st.builds("({})".format, inner)
    ),
    max_leaves=6,
)


@settings(max_examples=200, derandomize=True, database=None, deadline=None)
@given(EXPRESSIONS)
def test_what_is_seen_has_the_value_that_was_written(text):
    def value(expression):
        return evaluate(expression, {"a": evaluate("5"), "b2": evaluate("-2")}.__getitem__)

    try:
        expected = value(text)
    except InputError:
        assume(False)
    assert value(seen(text)) == expected


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ("2*eps^2", "2*ε^(2)"),
        ([["1", "inf"], []], "((1, ∞), ())"),
        ("<b>1", "<b>1"),
        (None, "no value"),
        ({"a": 1}, "no value"),
        ("1" * 40, "1" * 15 + "…" + "1" * 15),
    ],
)
def test_examples(value, text):
    assert seen(value) == text


def test_long_and_deep_lists_are_cut_visibly():
    assert seen(list(range(100))).endswith("59, … 40 more)")
    assert "… 1 more" in seen(json.loads("[" * 500 + "]" * 500))


def test_a_decimal_says_whether_it_is_exact():
    values = [fraction(3, 2), fraction(-5, 3), fraction(10**9 + 1, 10**9), SquareRoots().root(fraction(2, 1))]
    assert list(map(rounded, values)) == ["= 1.5", "≈ -1.66667", "≈ 1", "≈ 1.41421"]


def test_the_circuits_of_the_rectangle_do_not_cross():
    circuits = [(0, 1, 2), (1, 4, 6), (2, 5, 7), (3, 4, 5)]
    ring = "".join(map(str, ring_order(range(8), circuits))) * 2
    assert all(re.search(f"[{''.join(map(str, circuit))}]{{3}}", ring) for circuit in circuits)
