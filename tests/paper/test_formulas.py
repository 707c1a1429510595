"""Reading the numbers of a TeX source."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from riskratio.errors import InputError, LimitError
from riskratio.exact.expressions.interpreter import parse_number
from riskratio.paper.formulas import scan
from riskratio.paper.source import Source, read_source


def numbers(text):
    return [text[n.start : n.end] for n in scan(Source(text))[0]]


@pytest.mark.parametrize(
    ("tex", "value"),
    [
        (r"$\frac53$", "5/3"),
        (r"$\tfrac{11}5$", "11/5"),
        (r"\[\dfrac 1 {100}\]", "1/100"),
        ("$\\frac{5}% a comment\n{3}$", "5/3"),
        (r"${5\over3}$", "5/3"),
        (r"a ratio of 5/3.", "5/3"),
        (r"about -0.25, or so", "-1/4"),
        (r"in 2-3.5 days", "3.5"),
        (r"$x = -\frac1{14}$", "-1/14"),
        (r"$\bigl(1, -30+\tfrac{\sqrt5}{3}\bigr)$", "-30 + sqrt(5)/3"),
        (r"$\left(\sqrt{33}-3\right)/12$", "(sqrt(33) - 3)/12"),
        (r"\begin{align*}y &\ge 1/\sqrt2\end{align*}", "sqrt(2)/2"),
        (r"$\frac{399+400+401}{2700}$", "4/9"),
        (r"$1.2264\ldots<x$", "1.2264"),
        (r"$1.5\times10^{-3}$", "0.0015"),
        (r"$0{,}125$", "1/8"),
        (r"$1{,}250/3$", "1250/3"),
        (r"$p<.05$", "1/20"),
        (r"$\frac32+\varepsilon$", "3/2"),
        (r"$\le\frac53\Ls$", "5/3"),
        (r"$x\in(0,\frac12]$", "1/2"),
        (r"50\% of ¾", "3/4"),
        (r"$a$$1+√12$", "1 + sqrt(12)"),
    ],
)
def test_a_number_is_read_whole_with_its_sign(tex, value):
    (number,), readings = scan(Source(tex))
    around = [r for r in readings if r.start <= number.start and number.end <= r.end]
    assert parse_number(min(around, key=lambda r: r.end - r.start).expression) == parse_number(value)


def test_what_counts_as_a_number():
    tex = r"$\frac1N + \frac xy + H^{-1/2} + \sqrt[3]{2} + \sqrt x + M/\sqrt2 + 17 + x^2/y$"
    assert numbers(tex) == [r"\frac1N", "1/2", r"\sqrt[3]{2}", r"M/\sqrt2", r"\sqrt2"]


def test_what_is_not_printed_is_not_read():
    tex = r"""% 1/2
    \includegraphics[width=0.5\textwidth]{plots/1/2.5.png} \vspace{1.5em} \cite[p. 3]{a/1.2} \ref{t:1.5}
    \url{https://example.org/10.1/2%203} \iffalse 1/3 \fi \begin{comment} 1/4 \end{comment}
    a\\% 1/5
    0.7 in all \end{document} 1/6"""
    assert numbers(tex) == ["0.7"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "latin-1"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_lines_count_the_same_however_the_file_was_saved(tmp_path, encoding, newline):
    (tmp_path / "p.tex").write_text("Café % 1/2\n\f\n$5/3$\n", encoding, newline=newline)
    source = read_source(tmp_path / "p.tex")
    assert [source.line(n.start) for n in scan(source)[0]] == [3]


@pytest.mark.parametrize(
    ("raw", "cause"), [(b"", "empty"), (b"%PDF-1.5", "not text"), (b"x" * 2_000_001, "limit")], ids=len
)
def test_files_that_are_refused(tmp_path, raw, cause):
    (tmp_path / "p.tex").write_bytes(raw)
    with pytest.raises(InputError, match=cause):
        read_source(tmp_path / "p.tex")


@pytest.mark.parametrize("part", ["{", "(", r"\frac", r"\sqrt", "x^", "1/"])
def test_deep_nesting_is_refused(part):
    with pytest.raises(LimitError, match="line 2"):
        scan(Source("\n$" + part * 2000))


WORDS = r"\frac \sqrt \over \text \alpha { } ( ) [ ] $ $$ ^ _ / - + , & 1 23 0.5 x ½ two"
PARTS = [*WORDS.split(), " ", "\n\n"]


@settings(max_examples=150, derandomize=True, database=None, deadline=None)
@given(st.lists(st.sampled_from(PARTS), max_size=12))
def test_no_mess_before_a_number_hides_it(parts):
    assert numbers("".join(parts) + "\n\nand $7/9$")[-1] == "7/9"
