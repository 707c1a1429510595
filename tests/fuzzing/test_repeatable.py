"""A seed fixes a run, `@example` is run, and a counterexample is shown as it was drawn."""

import cProfile
import importlib
import random
import subprocess
import sys
import tomllib
from fractions import Fraction
from pathlib import Path

import hypothesis
import numpy as np
import pytest
from hypothesis import assume, example
from hypothesis import strategies as st

from riskratio import Dataset, InputError, fuzz, lemma, optimum
from riskratio.fuzzing.nelder_mead import nelder_mead
from riskratio.strategies import datasets

LARGE = st.integers(0, 10**9)


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def fuzzed(function, **options):
    [found] = fuzz(function, **{"examples": 30, **options}).statements
    return found


def inputs_seen():
    seen = []

    @lemma(LARGE, st.floats(0, 1), st.text(max_size=8))
    def anything(n, x, text):
        seen.append((n, x, text, random.random(), np.random.random()))
        return n % 7, 7

    fuzzed(anything, examples=150, climb=50)
    return seen


@pytest.mark.slow
def test_the_modules_that_are_loaded_do_not_change_the_draws(tmp_path, monkeypatch):
    before = inputs_seen()
    (tmp_path / "many_constants.py").write_text(f"X = {[*range(1001, 9000, 7), 0.123, 'abc']}")
    monkeypatch.syspath_prepend(tmp_path)
    importlib.import_module("many_constants")
    assert inputs_seen() == before


def test_a_profiler_does_not_change_the_default_climb(monkeypatch):
    monkeypatch.setattr("riskratio.fuzzing.campaign._NEW", (10, 12))

    @lemma(datasets(2))
    def costly(data):
        return optimum(data, 2).ratio, 10

    plain = fuzzed(costly, examples=None)
    with cProfile.Profile():
        assert fuzzed(costly, examples=None) == plain
    # Each step has an optimum in dimension 2, and so counts as one and a half.
    assert 60 <= plain.climbed <= 100


@pytest.mark.slow
def test_the_number_of_workers_does_not_change_the_run(tmp_path):
    lemmas = "".join(
        f"@lemma(st.integers(0, 10**9))\ndef {name}(n):\n    return n % 99991, 10**6\n" for name in "ab"
    )
    path = tmp_path / "two.py"
    path.write_text(f"from hypothesis import strategies as st\nfrom riskratio import lemma\n{lemmas}")
    one, two = (fuzz(path, examples=300, climb=0, workers=workers) for workers in (1, 2))
    assert one == two


LIMIT = 738_201_457


def test_a_number_that_the_lemma_names_is_drawn():
    found = fuzzed(lemma(LARGE)(lambda n: n != LIMIT), examples=500)
    assert found.arguments == {"n": str(LIMIT)}


def never():
    def never_this(n):
        assert 3 * n != 2214604371

    return never_this


@pytest.mark.parametrize("name", ["never_this", "test_never_this"])
@pytest.mark.parametrize("explicit", [example(LIMIT), example(n=LIMIT)])
def test_an_example_is_run_above_or_below_the_mark(name, explicit):
    above, below = never(), never()
    above.__name__ = below.__name__ = name
    for function in explicit(lemma(LARGE)(above)), lemma(LARGE)(example(5)(example(n=LIMIT)(below))):
        found = fuzzed(function)
        assert (found.status, found.arguments) == ("refuted", {"n": str(LIMIT)})


def test_an_example_with_a_dataset_is_saved():
    @lemma(datasets(1))
    @example(Dataset([[1, 12345], [1, 0]]))
    def other_fit(data):
        return 2 * data.minimizer[0] != 12345

    found = fuzzed(other_fit)
    assert found.data.labels == (12345, 0) and found.certificate.is_file()


def test_an_example_outside_the_hypothesis_or_expected_to_fail_refutes_nothing():
    @lemma(st.integers(1, 9))
    @example(-2)
    @example(-1).xfail()
    @example(0).xfail(raises=ZeroDivisionError)
    def positive(n):
        assume(n != -2)
        return Fraction(1, n) > 0

    assert fuzzed(positive).holds


@pytest.mark.parametrize(
    ("explicit", "message"),
    [(example(1, 2), "just these: n"), (example(m=1), "just these: n"), (example(1).xfail(), "marked xfail")],
)
def test_an_example_that_does_not_fit_is_an_error(explicit, message):
    with pytest.raises(InputError, match=message):
        fuzzed(explicit(lemma(LARGE)(never())))


@pytest.mark.slow
def test_pytest_runs_the_examples(tmp_path):
    (tmp_path / "test_it.py").write_text(
        "from hypothesis import example, strategies as st\nfrom riskratio import lemma\n"
        "@example(-5)\n@lemma(st.integers(0, 3))\ndef test_false(n):\n    return n >= 0\n"
        "@lemma(st.integers(0, 3))\n@example(5)\ndef test_true(n):\n    return n >= 0\n"
    )
    done = subprocess.run([sys.executable, "-m", "pytest", "-q"], capture_output=True, text=True, timeout=300)
    assert "n = -5" in done.stdout and "1 failed, 1 passed" in done.stdout


def test_a_list_is_shown_as_it_was_before_the_lemma_emptied_it():
    def drain(xs):
        return sum(xs.pop() for _ in list(xs)), 40

    drawn = lemma(st.lists(st.integers(0, 50), min_size=1))(lambda xs: drain(xs))
    interactive = lemma(st.data())(lambda data: drain(data.draw(st.lists(st.integers(0, 50)))))
    explicit = example([20, 30])(lemma(st.just([]))(lambda xs: drain(xs)))
    assert fuzzed(drawn).arguments == {"xs": "[41]"}
    assert fuzzed(interactive).arguments == {"draw 1": "[41]"}
    assert fuzzed(explicit).arguments == fuzzed(explicit).arguments == {"xs": "[20, 30]"}


def test_a_dataset_is_saved_though_the_lemma_took_it_from_its_list():
    found = fuzzed(lemma(st.lists(datasets(1), min_size=1))(lambda many: many.pop().size < 2))
    assert found.data is not None


@pytest.mark.parametrize(
    ("value", "shown"),
    [(True, "True"), ("", "''"), ("a", "a"), (["a, b"], "['a, b']"), ({"b", "a"}, "{'a', 'b'}")],
)
def test_other_values_are_shown_for_what_they_are(value, shown):
    assert fuzzed(lemma(st.just(value))(lambda x: False)).arguments == {"x": shown}


def test_nelder_mead_goes_uphill_to_a_kink_beside_forbidden_points():
    def height(point):
        return -np.inf if point[0] > 2 else 10 + point[0] - abs(point[1] + 1)

    search, best = nelder_mead(2, np.random.default_rng(0), 0.5), -np.inf
    point = next(search)
    with pytest.raises(StopIteration):
        for _ in range(300):
            best = max(best, height(point))
            point = search.send(height(point))
    assert 11.98 < best <= 12


def test_the_hypothesis_under_test_is_within_the_ceiling():
    root = Path(__file__).parents[2]
    dependencies = tomllib.loads((root / "pyproject.toml").read_text())["project"]["dependencies"]
    [ceiling] = [each.partition(",<")[2] for each in dependencies if each.startswith("hypothesis")]
    major, minor = map(int, ceiling.split("."))
    assert hypothesis.__version_info__ < (major, minor)
    # The ceiling admits no minor version after the one that CI pins.
    assert f"hypothesis=={major}.{minor - 1}." in (root / "constraints.txt").read_text()
