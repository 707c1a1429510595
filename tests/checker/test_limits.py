"""A hostile file is refused, in a process that has little memory and little time."""

import subprocess
import sys

import pytest

import certcheck
from certrules import file as file_rules
from certrules import limits, memory
from checker.samples import PAIR, between, case, check, claim, encode, formula, statement, table

PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23]
LINES = {"rows": [["1", str(i), str(i * i % 7)] for i in range(300)]}
CURVE = str([[(-1) ** i * i**k for k in range(10)] for i in range(60)])
SUM = "+".join(f"p{i}" for i in range(300))


def of(source, **keys):
    return case(formula(source, "0"), **keys)


HOSTILE = {
    "many items": (b"[" + b"0," * certcheck.MAX_ITEMS + b"0]", "limit on size"),
    "deep JSON": (b"[" * 100_000, "limit on nesting"),
    "a long JSON integer": (b'{"version": ' + b"1" * 1_000_000 + b"}", "at most 100 digits"),
    "deep brackets": (of("(" * 10_000 + "1" + ")" * 10_000), "limit on nesting"),
    "many signs": (of("-" * 10_000 + "1"), "limit on nesting"),
    "a long expression": (of("1+" * certcheck.MAX_EXPRESSION + "1"), "limit on the length"),
    "a long number": (of("1" * (certcheck.MAX_DIGITS + 1)), "limit on digits"),
    "a huge exponent": (of("1e999999999999"), "size of an exponent"),
    "a tower": (of("9^9^9^9"), "size of an exponent"),
    "a power of a power": (of("(9^9999)^9999"), "limit on digits"),
    "a long range": (of("range(1, 10^12)"), "limit on work"),
    "a high degree": (of("t^100000", parameter=between("0", "1")), "limit on degree"),
    "many terms": (of(f"({SUM})^3", symbols=SUM.split("+")), "limit on terms"),
    "many roots": (of("+".join(f"sqrt({p})" for p in PRIMES)), "limit on independent square roots"),
    "many features": (case(statement("rank", 1), data=table("1 " * 5000)), "limit on dimension"),
    "many subsets": (case(statement("anchor-costs", size=150, entries=[]), data=LINES), "limit on work"),
    "many circuits": (case(statement("circuits", [], vectors=CURVE)), "limit on work"),
    "many partitions": (case(statement("gamma", "1", d=10**6, k=1)), "out of range"),
}


def refusal_of(path):
    """Each file has a process and a cap of its own. The cap is on CPU time, which load does not stretch."""
    resource = pytest.importorskip("resource")

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (300 * 2**20,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    command = [sys.executable, "-I", "-S", certcheck.__file__, "--quiet", path]
    run = subprocess.run(command, preexec_fn=cap, capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (1, "") and run.stdout.startswith("REFUSED")
    return run.stdout


@pytest.mark.slow
@pytest.mark.parametrize("name", HOSTILE)
def test_a_hostile_file_is_refused(tmp_path, name):
    item, reason = HOSTILE[name]
    (tmp_path / "file").write_bytes(encode(item))
    assert reason in refusal_of(tmp_path / "file")


def test_a_huge_file_is_not_read_to_its_end(tmp_path):
    with open(tmp_path / "huge", "wb") as file:
        file.truncate(2**32)
    assert "limit on size" in refusal_of(tmp_path / "huge")


def doubling(count):
    """Each list holds the last one twice, so a few bytes stand for 2^count entries."""
    steps = [formula(f"[s{i}, s{i}]", f"[s{i}, s{i}]", f"s{i + 1}") for i in range(count)]
    return case(formula("1", "1", "s0"), *steps)


SLOW = {
    "lists that double": doubling(60),
    "a dense determinant": of(
        f"det(p*{[[(i + 2) ** j for j in range(30)] for i in range(30)]})", symbols=["p"]
    ),
    "long numbers that cancel": of("count((7^9999/3^9999 + range(1, 999)) / (7^9999/3^9999))"),
    "many steps on a long number": case(claim("count(where(range(1, 9999), 2^99999))", "=", "0", "0")),
}


@pytest.mark.parametrize("name", SLOW)
def test_slow_work_stops_when_its_allowance_is_spent(name, monkeypatch):
    monkeypatch.setattr(certcheck, "BASE_WORK", 100_000)
    monkeypatch.setattr(certcheck, "WORK_PER_BYTE", 0)
    with pytest.raises(certcheck.Refused, match="limit on work"):
        check(SLOW[name])


def test_remembered_answers_are_few_and_right_when_hashes_collide():
    assert hash(2**61 - 1) == hash(0)
    double = memory.remembered(lambda n: 2 * n)
    with limits.metered(certcheck.limits_for(0)):
        assert [double(0), double(2**61 - 1), double(0)] == [0, 2**62 - 2, 0]
        assert sum(map(double, range(30_000))) == 29_999 * 30_000
        assert len(limits.METER.memory) <= memory.MOST_REMEMBERED


def test_a_long_result_is_refused(monkeypatch):
    monkeypatch.setattr(certcheck, "MAX_BITS", 50_000)
    with pytest.raises(certcheck.PastLimit, match="limit on digits, which is 50,000 bits"):
        check(of("2^30000 * 2^30000"))


def test_the_count_of_work_does_not_depend_on_earlier_files():
    raw, left = encode(case(claim("(1 + sqrt(2))^9", ">", "0"), statement("loss", "1"), data=PAIR)), []
    for _ in range(2):
        with limits.metered(certcheck.limits_for(0)):
            file_rules.check_cases(file_rules.parse(raw))
            left.append(limits.METER.left)
    assert left[0] == left[1] < certcheck.BASE_WORK


def test_running_out_of_memory_is_a_refusal(monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(file_rules, "check_case", exhausted)
    with pytest.raises(certcheck.PastLimit, match="limit on memory"):
        check(of("0"))


def test_deep_json_is_a_refusal():
    with pytest.raises(certcheck.PastLimit, match="limit on nesting"):
        check(HOSTILE["deep JSON"][0])


def test_a_limit_says_how_to_raise_it_and_both_ways_work(tmp_path, monkeypatch, capsys):
    path = tmp_path / "file"
    path.write_bytes(encode(case(formula("t^201", "t^201"), parameter=between("0", "1"))))
    assert certcheck.main([str(path)]) == 1
    assert "--max-degree N, or with CERTCHECK_MAX_DEGREE=N in the environment" in capsys.readouterr().out
    assert certcheck.main(["--max-degree", "201", str(path)]) == 0
    monkeypatch.setenv("CERTCHECK_MAX_DEGREE", "1,000")
    assert check(path.read_bytes())
    assert certcheck.main(["--max-work", "1e2", str(path)]) == 1
    assert "limit on work, which is 100 steps" in capsys.readouterr().out


def test_a_limit_that_is_no_number_is_named(monkeypatch, capsys):
    monkeypatch.setenv("CERTCHECK_MAX_WORK", "lots")
    with pytest.raises(certcheck.PastLimit, match='CERTCHECK_MAX_WORK sets no limit: "lots" is not'):
        check(of("0"))
    with pytest.raises(SystemExit, match="2"):
        certcheck.main(["file"])
    assert "CERTCHECK_MAX_WORK" in capsys.readouterr().err


def test_a_product_is_paid_for_before_it_is_computed():
    with limits.metered(certcheck.limits_for(0)), pytest.raises(certcheck.PastLimit):
        limits.pay(10**7, 10**7)
