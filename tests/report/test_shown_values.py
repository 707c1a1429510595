"""A page shows what the kernel computed, whatever the spelling of the file."""

import re
from itertools import islice
from xml.etree import ElementTree

import pytest
from flint import fmpq

import certcheck
from certificates.signing import certificate
from certrules.records import Point
from certrules.scalars.functions import Function
from certrules.scalars.symbols import SymbolQuotient
from certrules.values import INF
from certwords.exact import close_fraction
from checker import by_points, campaign, samples_2
from checker.samples import PAIR, case, claim, encode, formula, statement, table, weights
from checker.samples_2 import UNIT, best, field, in_pieces, piece, witnesses
from riskratio.certificates.audit import audit
from riskratio.report.page import render

VARIABLES = {"t": fmpq(1009, 733), "a": fmpq(37, 11), "b": fmpq(-53, 17)}
PATTERNS = {"mfrac": "(({})/({}))", "msup": "{}^({})", "msqrt": "sqrt({})", "msub": "{}_{}", "mspace": "*"}
SPELLED = {"−": "-", "⋅": "*", "θ": "theta", "∞": "inf", "π": "pi"}


def section_of(raw, folder):
    (folder / "c.json").write_bytes(raw)
    page = render(audit(folder / "c.json")).decode()
    section = page[page.index('<section class="instance') : page.index('<div class="signers">')]
    section = (
        section.replace("<wbr>", "").replace("<details open>", "<details>").replace('"case" open', '"case"')
    )
    return ElementTree.fromstring(f"{section}</section>")


def words(element):
    return " ".join("".join(element.itertext()).split())


def read_aloud(element):
    parts = list(map(read_aloud, element))
    if element.tag in PATTERNS:
        return PATTERNS[element.tag].format(*parts)
    text = (element.text or "") + "".join(p + (c.tail or "") for p, c in zip(parts, element, strict=True))
    if element.get("class") == "list":
        return f"[{text[1:-1]}]"
    return text.translate(str.maketrans(SPELLED))


def kernels(value):
    """At the VARIABLES, from the coefficients themselves, and not from any text."""
    if isinstance(value, list):
        return list(map(kernels, value))
    if isinstance(value, Function):
        top, bottom = (
            sum(kernels(c) * VARIABLES["t"] ** k for k, c in enumerate(p.coefficients))
            for p in (value.top, value.bottom)
        )
        return top / bottom
    if isinstance(value, SymbolQuotient):
        found = polynomial(value.top, value.symbols.names)
        for i in value.powers.elements():
            found /= polynomial(value.symbols.nonzero[i], value.symbols.names)
        return found
    return by_points.HUGE if value is INF else fmpq(*close_fraction(value))


def polynomial(p, names):
    found = 0
    for monomial, c in p.terms.items():
        term = kernels(c)
        for i in monomial:
            term *= VARIABLES[names[i]]
        found += term
    return found


def is_close(a, b, share=fmpq(1, 10**12)):  # noqa: B008
    if isinstance(b, list):
        return len(a) == len(b) and all(map(is_close, a, b))
    return abs(a - b) <= share * abs(b) + by_points.TINY


def shows(element, value, part):
    """A number of more than 32 digits is shortened, so only its decimal can be compared."""
    text = read_aloud(element)
    names = VARIABLES | ({part.field.theta_name: kernels(part.field.theta)} if part.field else {})
    return "…" in text or is_close(by_points.evaluate(text, names), kernels(value))


def compare_values(holder, values):
    """`values` has a part for each value. A decimal follows the value that it belongs to."""
    values, value = list(values), None
    for element in holder.iter("span"):
        if element.get("class") == "value":
            part, value = values.pop(0)
            assert shows(element, value, part), read_aloud(element)
        elif decimal := re.fullmatch(
            "[=≈] (.*)", read_aloud(element) if element.get("class") == "note nowrap" else ""
        ):
            assert is_close(by_points.evaluate(decimal[1], {}), kernels(value), fmpq(1, 10**5))
    return values


def compare_place(element, part):
    ends = [child for child in element if child.get("class") != "note nowrap"]
    points = [part.where] if isinstance(part.where, Point) else part.where
    texts = re.split(" < t < ", read_aloud(element).removeprefix("t = "))
    assert ends and len(texts) == len(points)
    for text, point in zip(texts, points, strict=True):
        if point is None:
            assert text.endswith("inf")
        elif "theta" not in text:
            assert is_close(by_points.evaluate(text, {}), kernels(point.value))


def compare_statements(section, record):
    for listing, part in zip(section.iter("dl"), record.parts, strict=False):
        for shown, s in zip(listing.iter("dd"), part.statements, strict=True):
            assert not compare_values(
                shown, ((part, a) for a in ([s.value] if s.entries is None else s.value))
            )
            given = {
                each.text.strip(): each[0]
                for each in shown.findall(".//span[@class='argument']")
                if len(each)
            }
            assert s.rows is None or read_aloud(given["rows"]) == str(list(s.rows))
            assert s.weights is None or shows(given["weights"], s.weights, part)
    if record.in_pieces and record.parts[0].statements:
        for element, part in zip(section.findall(".//details/p/b/span"), record.parts, strict=True):
            compare_place(element, part)


def compare_claims(section, record):
    cells = section.findall(".//td[@class='computed']")
    assert len(cells) == len(record.claims)
    for i, cell in enumerate(cells):
        values = [(part, part.claims[i].computed) for part in record.parts]
        places = cell.findall(".//span[@class='where']")
        if places:
            assert not compare_values(cell, values)
            for element, part in zip(places, record.parts, strict=True):
                compare_place(element, part)
        else:
            assert not any(compare_values(cell, [each]) for each in values)


def compare_dots(section, record):
    values = [s for part in record.parts for s in part.statements if s.budget or s.kind == "allocation"]
    ratios = [kernels(s.value) + (s.kind == "allocation") for s in values]
    for hint in section.findall(".//figure[@class='ratios']//title"):
        drawn = by_points.evaluate(read_aloud(hint).removeprefix("≈"), {})
        assert any(is_close(drawn, ratio, fmpq(1, 1000)) for ratio in ratios)


@pytest.mark.slow
@pytest.mark.parametrize("family", ["other kinds", "fields", "pieces", "quotients"])
def test_each_value_on_the_page_of_an_accepted_mutant_is_the_kernels(family, tmp_path):
    accepted = ((case, found) for _, case, _, found in campaign.mutants(family, seed=0) if found)
    for mutant, found in islice(accepted, 0, 120, 3):
        section = section_of(encode(mutant, 2), tmp_path)
        for compare in (compare_statements, compare_claims, compare_dots):
            compare(section, found.cases[0])


def with_answers(item, respell):
    """The case with the name pi bound to 0, and with each answer that is one scalar spelt anew."""
    for part in item.get("pieces", [item]):
        for each in part["statements"] + part["claims"]:
            key = "value" if "kind" in each else "computed"
            if isinstance(each[key], str) and not each[key].startswith("["):
                each[key] = respell(each[key])
        part["statements"].insert(0, formula("0", "0", "pi"))
    return encode(item, 2)


@pytest.mark.parametrize(
    "name", ["cube root", "cubic root", "a rational point", "irrational points", "quotients"]
)
def test_the_spelling_of_an_answer_does_not_reach_the_page(name, tmp_path):
    plain = with_answers(samples_2.sample(name), str)
    odd = with_answers(samples_2.sample(name), "({})*(1 + pi) + 100*pi".format)
    assert odd != plain and certcheck.check(odd)
    assert ElementTree.tostring(section_of(odd, tmp_path)) == ElementTree.tostring(
        section_of(plain, tmp_path)
    )


def test_a_bound_name_pi_does_not_move_the_dot(tmp_path):
    value = "2 + 100*(1 - cos(pi))/2"
    items = formula("0", "0", "pi"), best(value), claim("best", "<=", value, value)
    section = section_of(encode(case(*items, data=PAIR, witnesses=witnesses(("cos(0)", "1"))), 2), tmp_path)
    assert section.find(".//svg").get("aria-label") == "d = 1, n = 1: 2" and "102" not in words(section)
    assert "π stands for 0" in words(section.find(".//td[@class='quantity']"))
    assert words(section.find(".//td[@class='printed']")).endswith("that is,2")


def test_a_claim_says_which_rows_each_piece_speaks_of_even_through_a_formula(tmp_path):
    pieces = [
        piece(statement("rank", 1, "r", rows=[i]), formula("r", 1, "f"), claim("f", "=", "1", "1"), **at)
        for i, at in ((0, {}), (1, {"at": "1/2"}), (0, {}))
    ]
    section = section_of(encode(in_pieces(UNIT, *pieces, data=table("t-1/2 1; 1 1")), 2), tmp_path)
    beside = section.find(".//td[@class='quantity']")
    assert "r speaks of other rows or weights on some pieces" in words(beside)
    assert [read_aloud(each) for each in beside.findall(".//span[@class='argument']")] == [
        "rows [0]",
        "rows [1]",
        "rows [0]",
    ]


def test_weights_that_are_spelt_alike_and_differ_are_noted(tmp_path, capsys):
    one, three = {"field": field("-1 1", "0", "2")}, {"field": field("-3 1", "0", "4"), "at": "1/2"}
    pieces = [
        piece(statement("ratio", value, budget=2, **weights([0, 1], "theta", "1")), **keys)
        for value, keys in (("1", one), ("5/4", three), ("1", one))
    ]
    shown = words(section_of(encode(in_pieces(UNIT, *pieces, data=PAIR), 2), tmp_path))
    assert "s speaks of other rows or weights" in shown and "weights (3, 1)" in shown
    assert certcheck.main([str(tmp_path / "c.json")]) == 0
    assert 'The statement "s" has other rows or weights on some pieces.' in capsys.readouterr().out


def test_text_that_was_not_checked_is_set_apart(tmp_path):
    section = section_of(certificate("1/3", "7/9", holds=False), tmp_path)
    apart = [read_aloud(each) for each in section.iter() if each.get("class") == "unchecked"]
    assert apart == ["T", "half", "eq:half, line 3", "1/3", "((1)/(3))", "((7)/(9))"]
    assert "title not checked" in words(section) and "0.333" not in words(section)
