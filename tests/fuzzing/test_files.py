"""A user's file of lemmas: what it may return, and its errors."""

import pytest

import riskratio
from riskratio import InputError
from riskratio.api.fuzzing import summaries

HEAD = """from fractions import Fraction
from hypothesis import given, strategies as st
from riskratio import lemma, optimum, strategies
"""


@pytest.fixture
def fuzz(tmp_path):
    def run(body, encoding="utf-8", newline="\n"):
        path = tmp_path / "mine.py"
        path.write_text(HEAD + body, encoding=encoding, newline=newline)
        return riskratio.fuzz(path, examples=20, workers=1, out=tmp_path).statements

    return run


def on_digits(*lines):
    return "@lemma(st.integers(0, 9))\ndef mine(n):\n" + "".join(f"    {line}\n" for line in lines)


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("return n < 10", None),
        ("return n < 9", "the lemma returned False"),
        ("return n, 9", None),
        ("return Fraction(n, 3), '8/3'", "the value is 3, above 8/3"),
        ("return n, float('inf')", None),
        ("return float('inf'), n", "the value is inf, above 0"),
        ("assert n < 10", None),
        ("assert n < 9, 'too large'", "the assertion at line 6 failed: too large"),
    ],
)
def test_conclusions(fuzz, line, reason):
    [entry] = fuzz(on_digits(line))
    assert entry.status == ("refuted" if reason else "ok")
    assert not reason or entry.reason == reason


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (on_digits("n = n +"), "line 6: SyntaxError"),
        (on_digits("m = n", "return 1 // (n - 5) < 9"), "line 7: ZeroDivisionError"),
        (on_digits("return optimum([[1, 1]], 0)"), "line 6: .*budget"),
        (on_digits("raise SystemExit(0)"), "line 6: SystemExit"),
        (on_digits("n < 5"), "line 4: the lemma returned None"),
        (on_digits("if n: return", "assert n == 0"), "line 4: the lemma returned None"),
        (on_digits("return n"), "line 4: the lemma returned 0"),
        (on_digits("return n, 5/3"), "line 4: .*float"),
        (on_digits("return False, 1"), "line 4: .*takes numbers"),
        (on_digits("yield True"), "line 4: the lemma returned <generator"),
        (on_digits("return False") + on_digits("return True"), "two functions are named mine"),
        ("import no_such_module", "line 4: ModuleNotFoundError"),
        ("raise SystemExit", "line 4: SystemExit"),
        ("", "no function is marked"),
        ("@lemma\ndef mine(data): return True", "line 4: lemma takes strategies"),
        ("@lemma(strategies.datasets)\ndef mine(data): return True", "line 4: lemma takes strategies"),
        ("@lemma()\ndef mine(): return True", "line 4: lemma needs a strategy"),
        ("@lemma(st.none())\ndef mine(a, b): return True", "line 4: the strategies do not fit"),
        ("@lemma(st.none())\n@given(st.none())\ndef mine(a): pass", "line 4: .*place of @given"),
        ("@lemma(strategies.datasets(0))\ndef mine(data): return True", "line 4: dim"),
        ("@lemma(st.integers(2, 1))\ndef mine(n): return True", "line 4: InvalidArgument"),
        ("odd = st.none().map(lambda x: x + 1)\n@lemma(odd)\ndef mine(n): return True", "line 4: TypeError"),
    ],
)
def test_an_error_names_its_line_and_cause(fuzz, body, message):
    with pytest.raises(InputError, match=rf"mine\.py(, |: ){message}"):
        fuzz(body)


@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-le", "\n"), ("utf-8", "\r")]
)
def test_a_file_as_editors_save_it(fuzz, encoding, newline):
    [entry] = fuzz(on_digits("assert n < 9, 'Γ'"), encoding, newline)
    assert entry.reason == "the assertion at line 6 failed: Γ"


def test_a_file_that_is_not_text_is_refused(fuzz):
    with pytest.raises(InputError, match="save it as UTF-8"):
        fuzz(on_digits("return 'é' > ''"), "cp1252")


def test_printing_stays_off_standard_output(fuzz, capsys):
    fuzz("print('loading')\n" + on_digits("print('running')", "return True"))
    out, err = capsys.readouterr()
    assert out == "" and "loading" in err and "running" in err


@pytest.mark.parametrize(
    ("conclusion", "first"),
    [
        ("optimum(data, 1).ratio, Fraction(3, 2)", ("above-bound", ">", "3/2")),
        ("optimum(data, 1).ratio - 1, Fraction(1, 2)", ("above-bound", ">", "3/2")),
        ("optimum(data, 1).ratio < 2", ("optimum.1", "=", "2")),
    ],
)
def test_the_saved_instance_states_the_violation(fuzz, conclusion, first):
    [entry] = fuzz(f"@lemma(strategies.positive_bases(1))\ndef mine(data): return {conclusion}")
    verified = riskratio.verify(entry.counterexample)
    claim = verified.claims[0]
    assert verified.holds and (claim.id, claim.relation, claim.printed) == first


def test_an_unknown_name_gets_a_hint():
    with pytest.raises(InputError, match="did you mean 'lem:plane'"):
        riskratio.fuzz("lem:plan")


def test_names_may_repeat_or_be_labels():
    assert [name for name, _ in summaries(["eq:R", "R", "lem:pb"])] == ["R", "lem:pb"]


def test_a_file_is_read_afresh_by_each_call(fuzz):
    assert [fuzz(on_digits(f"return n < {most}"))[0].holds for most in (10, 9)] == [True, False]
