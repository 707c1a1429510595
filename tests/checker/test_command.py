"""The checker as a reviewer meets it: a file and a folder, a bare Python, and what it prints."""

import ast
import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path
from types import FunctionType

import pytest

import certcheck
from certrules.statements.kinds import KINDS
from checker.samples import (
    CROSS,
    ROOT,
    between,
    bound,
    case,
    changed,
    check,
    claim,
    encode,
    formula,
    sample,
    weights,
)

SOURCE = Path(certcheck.__file__)
RULES, WORDS = SOURCE.with_name("certrules"), SOURCE.with_name("certwords")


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
    certcheck.main(["--verbose", "good"])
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


def test_a_copy_without_the_rules_says_so(folder, capsys):
    script = compile(SOURCE.read_bytes(), SOURCE, "exec")
    with pytest.raises(SystemExit, match="2"):
        FunctionType(script, {"__name__": "__main__", "__file__": "copy.py"})()
    assert capsys.readouterr().err == "certcheck.py needs the folder certrules beside it.\n"


def test_a_copy_runs_alone_and_the_same_without_assertions(folder):
    shutil.copy(SOURCE, "copy.py")
    command = ["-I", "-S", "copy.py", "good", "forged"]
    shutil.copytree(RULES, "certrules")
    shutil.copytree(WORDS, "certwords")
    plain, bare = (subprocess.run([sys.executable, *o, *command], capture_output=True) for o in ([], ["-OO"]))
    assert (plain.returncode, plain.stderr) == (1, b"")
    assert (bare.returncode, bare.stdout, bare.stderr) == (1, plain.stdout, b"")


@pytest.mark.parametrize(("files", "code"), [(["good"], 0), (["good", "forged"], 1)])
def test_a_closed_pipe_is_quiet_and_leaves_the_exit_code(folder, monkeypatch, capfd, files, code):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "w") as closed:
        monkeypatch.setattr(sys, "stdout", closed)
        assert certcheck.main(files) == code
    assert capfd.readouterr().err == ""


def test_an_interrupted_run_is_no_success(monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    with open(os.devnull, "w") as output:
        monkeypatch.setattr(sys, "stdout", output)
        monkeypatch.setattr(certcheck, "report", interrupted)
        assert certcheck.main(["good"]) == 2


KERNEL = sorted(RULES.rglob("*.py"))


@pytest.mark.parametrize("path", [SOURCE, *KERNEL, *sorted(WORDS.glob("*.py"))], ids=lambda path: path.name)
def test_a_source_file_is_short_with_no_float_no_assert_no_any_and_only_standard_imports(path):
    assert len(path.read_text().splitlines()) <= 300
    own = {"certrules"} if path in KERNEL else {"certrules", "certwords"}
    for node in ast.walk(ast.parse(path.read_bytes())):
        assert not isinstance(node, ast.Assert)
        assert not isinstance(getattr(node, "value", None), float)
        assert getattr(node, "id", None) != "Any"
        if isinstance(node, ast.Import | ast.ImportFrom):
            package = getattr(node, "module", node.names[0].name).split(".")[0]
            assert package in {*sys.stdlib_module_names, *own}


def test_the_reading_order_has_every_file_of_the_kernel():
    page = (ROOT / "docs" / "reviewers.md").read_text(encoding="utf-8")
    steps = "".join(re.findall(r"^\| [0-9] \|(.*?)\|", page, re.MULTILINE))
    files = [path.relative_to(RULES).as_posix() for path in KERNEL if path.name != "__init__.py"]
    assert sorted(re.findall("`(.*?)`", steps)) == sorted(files)


def test_each_rule_is_named_as_its_kind_says_what_it_establishes_and_meters_nothing():
    for name, kind in KINDS.items():
        assert kind.rule.__name__ == name.replace("-", "_") and kind.rule.__doc__
    chapters = [RULES / f"{name}.py" for name in ("cases", "circuits", "claims", "data", "pieces", "roots")]
    for path in [*RULES.glob("statements/*.py"), *chapters]:
        used = {node.id for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.Name)}
        assert not used & {"spend", "pay", "keep", "within", "METER"}


@pytest.mark.slow
def test_the_summary_of_the_committed_certificates_is_short_and_has_scopes_and_optima(capsys):
    paths = sorted((ROOT / "certificates").glob("*.json"))
    assert certcheck.main(list(map(str, paths))) == 0
    out = capsys.readouterr().out
    assert len(out.splitlines()) <= 200
    assert out.count("Scope: ") == len(paths)
    assert "  5 x 3, budget 4: optimum 5/3\n" in out
    assert "optimum (3*rho^2 + 12)/(3*rho^2 + 8) for every rho with 0 < rho < 1" in out


def printed(item, capsys, *flags):
    Path("file").write_bytes(encode(item))
    certcheck.main([*flags, "file"])
    return capsys.readouterr().out


@pytest.mark.parametrize("flags", [[], ["--verbose"]])
def test_a_long_expression_is_printed_by_its_value(folder, capsys, flags):
    one = "1." + "6" * 200 + "*0+1"
    best = bound(CROSS, 4, "1", name="best", upper=weights([0, 1, 2, 3])) | {"value": one}
    data = changed(CROSS, "rows 0 0", one)
    out = printed(case(best, formula(one, one), claim("best", "=", one, "1"), data=data), capsys, *flags)
    assert "ACCEPTED" in out and "666" not in out
    assert ("rows is 1, which is attained" if flags else "budget 4: optimum 1\n") in out

    five = "0." + "0" * 200 + "+5"
    out = printed(case(claim("t", ">", "5"), parameter=between(five, "inf")), capsys, *flags)
    assert "for every t with 5 < t < inf" in out


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("(10^300 + 1)/(3*10^300)", "about 0.333333333333."),
        ("-7^99999", "about -9.09710873366e+84508."),
        ("(1 + sqrt(2))^-1001", "about 6.94286909361e-384."),
        ("sqrt(10^5000 + 1)", "about 1.00000000000e+2500."),
        ("range(1, 1000)", " 421, 422, and 578 more]."),
        ("(t + 1)^40", "(a long function of the parameter)."),
    ],
)
def test_a_long_value_is_a_labelled_decimal_or_is_left_out_whole(source, words):
    assert check(case(formula(source, source), parameter=between("0", "1")))[1].endswith(words)


def test_two_long_values_that_differ_are_not_said_to_be_the_same():
    with pytest.raises(certcheck.Refused, match="is about 1, but the file says another value"):
        check(case(formula("1 + 1e-300", "1 + 2e-300")))
