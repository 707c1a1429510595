"""`riskratio.fuzz`, and a lemma as a test."""

import subprocess
import sys

import pytest
from hypothesis import assume
from hypothesis import strategies as st

import riskratio
from riskratio import InputError, lemma
from riskratio.strategies import positive_bases

TESTS = """from riskratio import lemma
from riskratio.strategies import positive_bases
from hypothesis import strategies as st

@lemma(st.integers(0, 9))
def test_true(n):
    assert n < 10

@lemma(positive_bases(2))
def test_false(data):
    return data.size, 3
"""


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@lemma(positive_bases(1))
def two_rows(data):
    return data.size == 2


@lemma(st.integers(0, 9))
def test_a_marked_function_is_a_test(n):
    return n, 9


def test_it_can_still_be_called():
    assert test_a_marked_function_is_a_test(4) == (4, 9) and two_rows(riskratio.Dataset([[1, 1], [1, 2]]))


def test_names_files_and_functions_run_together(tmp_path):
    (tmp_path / "mine.py").write_text(TESTS)
    result = riskratio.fuzz("lem:pb", [two_rows, tmp_path / "mine.py"], two_rows, examples=10)
    names = [(each.name, each.holds) for each in result.statements]
    assert names == [("lem:pb", True), ("two_rows", True), ("test_true", True), ("test_false", False)]
    assert not result and result.statements[-1].data.size == 4
    assert sorted(path.name for path in tmp_path.iterdir()) == ["build", "mine.py"]


def test_a_lemma_of_true_or_false_is_told_of_pairs():
    assert "WEAK two_rows: it returns only True or False" in str(riskratio.fuzz(two_rows, examples=10))
    assert "WEAK" not in str(riskratio.fuzz(lemma(st.integers(0, 9))(lambda n: n < 10)))


def test_one_example_tried_again_and_again_is_too_few():
    def single(n):
        assume(n == 0)
        return n, 1

    assert riskratio.fuzz(lemma(st.integers(0, 50))(single), climb=600).statements[0].status == "too few"


@pytest.mark.slow
def test_pytest_runs_lemmas(tmp_path):
    (tmp_path / "test_mine.py").write_text(TESTS)
    done = subprocess.run([sys.executable, "-m", "pytest", "-q"], capture_output=True, text=True, timeout=200)
    assert "1 failed, 1 passed" in done.stdout
    assert "REFUTED test_false: the value is 4, above 3" in done.stdout


@pytest.mark.slow
def test_a_function_whose_asserts_are_gone_is_refused(tmp_path):
    (tmp_path / "mine.py").write_text(TESTS + "import riskratio\nriskratio.fuzz(test_true)")
    done = subprocess.run([sys.executable, "-O", "mine.py"], capture_output=True, text=True, timeout=200)
    assert "python -O has removed the asserts of test_true" in done.stderr


@pytest.mark.parametrize(
    ("target", "options", "message"),
    [
        (len, {}, "len is not marked"),
        (3, {}, "each target must be"),
        ([], {}, "is empty"),
        ("absent.py", {}, "absent.py: No such file"),
        (two_rows, {"climb": -1}, "climb must be"),
        (two_rows, {"examples": 0}, "examples must be"),
        (two_rows, {"seed": "1"}, "seed must be"),
        *((two_rows, {"seconds": x}, "positive number of seconds") for x in (0, float("nan"), float("inf"))),
    ],
)
def test_bad_arguments_are_named(target, options, message):
    with pytest.raises(InputError, match=message):
        riskratio.fuzz(target, **options)
