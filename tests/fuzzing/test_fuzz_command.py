"""`riskratio fuzz`, as a user runs it."""

import json
import os
import re

import pytest

from examples import ROOT

pytestmark = pytest.mark.slow

EXAMPLE = re.search(r"```python\n(.*?)```", (ROOT / "docs" / "fuzzing.md").read_text(encoding="utf-8"), re.S)[
    1
]
NUMBERS = (
    "from hypothesis import assume, strategies as st\nfrom riskratio import lemma\n@lemma(st.integers())\n"
)


@pytest.fixture
def fuzz(cli, tmp_path, tmp_path_factory):
    def run(*arguments, source=None, **variables):
        if source:
            (tmp_path / "my_lemma.py").write_text(source)
        # The runs share Hypothesis's cache, which takes a second to fill.
        storage = str(tmp_path_factory.getbasetemp() / "hypothesis")
        env = os.environ | {"HYPOTHESIS_STORAGE_DIRECTORY": storage} | variables
        return cli("fuzz", *arguments, cwd=tmp_path, env=env)

    return run


def test_the_example_of_the_docs_passes(fuzz, tmp_path):
    done = fuzz("my_lemma.py", "--examples", 20, source=EXAMPLE)
    assert done.returncode == 0, done.stderr
    assert re.search(r"five_thirds +ok +20 +\d+ +\d+ +5/3 <= 5/3, reached", done.stdout)
    assert [path.name for path in tmp_path.iterdir()] == ["my_lemma.py"]


def test_with_a_lower_bound_it_is_refuted_and_certified(fuzz, cli, tmp_path):
    done = fuzz("my_lemma.py", "--json", source=EXAMPLE.replace("Fraction(5, 3)", "Fraction(3, 2)"))
    [found] = json.loads(done.stdout)["statements"]
    assert (done.returncode, found["name"], found["holds"]) == (1, "five_thirds", False)
    verified = cli("verify", found["counterexample"], "--json", cwd=tmp_path)
    claim = json.loads(verified.stdout)["claims"][0]
    assert (verified.returncode, claim["relation"], claim["printed"]) == (0, ">", "3/2")
    assert (tmp_path / f"{found['certificate']}.sig").is_file()


def test_a_false_statement_exits_1_when_named(fuzz, tmp_path):
    done = fuzz("prop:B8/lowered", "lem:pb", "--examples", 10, "--workers", 1, "--out", "found")
    [saved] = (tmp_path / "found").glob("*.toml")
    assert done.returncode == 1
    assert "REFUTED prop:B8/lowered" in done.stdout and saved.name in done.stdout
    assert done.stdout.splitlines()[-1].startswith("NOT PASSED: 1 of 2")


def test_the_result_is_the_same_on_any_number_of_workers(fuzz):
    arguments = ("select.blocks", "thm:wend", "--examples", 12, "--seed", 5, "--json")
    one, two = (json.loads(fuzz(*arguments, "--workers", count).stdout) for count in (1, 2))
    assert one == two and one["holds"]
    assert min(one["branches"].values()) > 0


def test_asserts_survive_optimisation(fuzz):
    done = fuzz("my_lemma.py", source=NUMBERS + "def small(n): assert n < 5", PYTHONOPTIMIZE="1")
    assert done.returncode == 1 and "n = 5" in done.stdout


def test_a_vacuous_lemma_fails(fuzz):
    done = fuzz("my_lemma.py", source=NUMBERS + "def never(n): return assume(False)")
    assert done.returncode == 1 and "TOO FEW never: only 0 of" in done.stdout


def test_an_error_in_a_worker_is_a_message(fuzz):
    done = fuzz("my_lemma.py", "--seconds", 100, "--workers", 1, source=NUMBERS + "def odd(n): return m")
    assert done.returncode == 2
    assert done.stderr.endswith("riskratio: my_lemma.py, line 4: NameError: name 'm' is not defined\n")


def test_time_that_runs_out_is_no_pass(fuzz):
    done = fuzz("--seconds", 0.001, "--json")
    report = json.loads(done.stdout)
    assert (done.returncode, report["holds"]) == (3, False)
    assert {"R", "cheap-generated", "low-cover"} < {control["name"] for control in report["controls"]}
