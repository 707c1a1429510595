"""The checker as a reviewer meets it: one file, a bare Python, and what it prints."""

import ast
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import certcheck
from checker.samples import case, changed, check, claim, encode, formula, sample

SOURCE = Path(certcheck.__file__)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("good").write_bytes(encode(sample("cross")))
    Path("forged").write_bytes(encode(changed(sample("cross"), "statements 0 budget", 4)))
    Path("failed").write_bytes(encode(case(claim("1", "=", "2", holds=False))))


@pytest.mark.parametrize(
    ("files", "code", "verdicts"),
    [
        (["good"], 0, ["ACCEPTED"]),
        (["forged", "good"], 1, ["REFUSED", "ACCEPTED"]),
        (["failed"], 1, ["REFUSED"]),
        (["absent", ".", "forged"], 2, ["UNREAD", "UNREAD", "REFUSED"]),
    ],
)
def test_each_file_gets_a_verdict_and_the_worst_is_the_exit_code(folder, capsys, files, code, verdicts):
    assert certcheck.main(["--quiet", *files]) == code
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == verdicts


@pytest.mark.parametrize(
    ("arguments", "code"),
    [([], 2), (["--trust", "good"], 2), (["--help"], 0), (["-h.json"], 2), (["-h", "forged"], 2)],
)
def test_usage(arguments, code, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["certcheck.py", *arguments])
    with pytest.raises(SystemExit) as stop:
        runpy.run_path(str(SOURCE), run_name="__main__")
    assert stop.value.code == code


def test_it_says_what_is_proved_and_what_is_not(folder, capsys):
    certcheck.main(["good"])
    out = capsys.readouterr().out
    assert "on the data of 4 row(s) with rows [[1, 0, 3], [-1, 0, -1], [0, 1, 3], [0, -1, -1]]:" in out
    assert "the least ratio over all selections of <= 3 rows is 3/2, which is attained." in out
    assert "Nothing here bounds F(d,n) from above." in out
    certcheck.main(["forged", "good"])
    assert capsys.readouterr().out.endswith("\n1 of 2 file(s) accepted.\n")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("limit", "<= 2 rows is 1, as an infimum."),
        ("axes", "all full-rank selections of <= 3 rows have a ratio of at least 3/2."),
        ("family", "for every t with 0 < t < inf"),
        ("symbols", "for all real [p, q] that make no divisor zero"),
        ("arithmetic", "max a + b + 1 on [a, b] >= 0, [2*a + b <= 4, a + 3*b <= 7] is 4."),
    ],
)
def test_the_words_keep_each_condition(name, words):
    assert words in "\n".join(check(sample(name)))


def test_many_rows_do_not_hide_the_masses_or_the_metric():
    data = {"rows": [["1", "1"]] * 300, "masses": ["7"] * 300, "metric": [["5"]]}
    setting = check(case(claim("1", "=", "1"), data=data))[0]
    assert "masses [7, 7," in setting and "metric [[5]]" in setting


@pytest.mark.parametrize("holds", [True, False])
def test_text_from_a_file_cannot_fake_a_line_or_move_the_cursor(folder, capsys, holds):
    text = '\x1b[2J\r\nACCEPTED "x"\x7f\x9b\u202e\u2028\ud800{value}' + " " * 300 + "ACCEPTED" + "x" * 9999
    item = case(claim("1", "=", "1", id=text, holds=holds)) | {"label": text}
    Path("a\n\x1b").write_bytes(encode(item))
    Path("key").write_bytes(encode(item | {text: 1}))
    Path("source").write_bytes(encode(case(formula(text, "1", name=text))))
    certcheck.main(["a\n\x1b", "key", "source"])
    lines = capsys.readouterr().out.split("\n")
    assert all(line.isascii() and line.isprintable() and "   " not in line.strip() for line in lines)
    assert max(map(len, lines)) < 700
    assert sum(line.lstrip().startswith("ACCEPTED") for line in lines) == holds


def test_a_copy_runs_alone_and_the_same_without_assertions(folder):
    shutil.copy(SOURCE, "copy.py")
    command = ["-I", "-S", "copy.py", "good", "forged"]
    plain, bare = (subprocess.run([sys.executable, *o, *command], capture_output=True) for o in ([], ["-OO"]))
    assert (plain.returncode, plain.stderr) == (1, b"")
    assert (bare.returncode, bare.stdout, bare.stderr) == (1, plain.stdout, b"")


def test_a_closed_pipe_gives_no_traceback(folder):
    reader, writer = os.pipe()
    os.close(reader)
    run = subprocess.run([sys.executable, "-I", "-S", SOURCE, "good"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (run.returncode, run.stderr) == (2, b"")


def test_an_interrupted_run_is_no_success(monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(certcheck, "report", interrupted)
        patch.setattr(os, "dup2", lambda null, _: os.close(null))
        assert certcheck.main(["good"]) == 2


def test_the_source_has_no_float_no_assert_and_only_standard_imports():
    for node in ast.walk(ast.parse(SOURCE.read_bytes())):
        assert not isinstance(node, ast.Assert | ast.Div)
        assert not isinstance(getattr(node, "value", None), float)
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert getattr(node, "module", node.names[0].name).split(".")[0] in sys.stdlib_module_names
