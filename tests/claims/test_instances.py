"""Instance files: what they may say, and how a wrong or malformed one is reported."""

import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from examples import ROOT, dataset
from riskratio.certificates.verification import verify_instance
from riskratio.claims.instances import load_dataset, load_instance
from riskratio.claims.statements import KINDS
from riskratio.claims.write import write_instance
from riskratio.errors import InputError
from riskratio.exact.numbers.text import show

HEAD = 'format = 1\ntitle = "test"\n'
DATA = "data.rows = [[1, 1], [1, -1]]\n"
CLAIM = '[[claims]]\nid = "a"\n'
LOSS = CLAIM + 'kind = "loss"\nprinted = 1\n'
PROGRAM = CLAIM + 'kind = "linear-program"\ngoal = "max"\nprinted = 1\n'


@pytest.fixture(scope="module")
def verify(tmp_path_factory):
    path = tmp_path_factory.mktemp("instances") / "mine.toml"

    def run(text):
        path.write_bytes(text if isinstance(text, bytes) else text.encode(errors="replace"))
        return verify_instance(load_instance(path))

    return run


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "'format' is missing"),
        ("format = 2", "the format is 2, but this release reads format 1"),
        ('format = true\ntitle = ""', "format: expected 'int'"),
        (HEAD + "titel = 1", "unknown key 'titel'"),
        (HEAD + "[data", "not valid TOML.*end of document"),
        (HEAD + DATA, "no claims"),
        (HEAD + DATA + LOSS.replace("= 1", "= 17/14"), "line 7.*needs quotes"),
        (HEAD + DATA + CLAIM + 'quantity = "loss"\nprinted = 1', 'write kind = "loss"'),
        (HEAD + LOSS, r"claims\[0\] \(a\): it needs data"),
        (HEAD + DATA + LOSS + "budget = 1", r"claims\[0\] \(a\): unknown key 'budget'"),
        (HEAD + DATA + LOSS + "relaton = 1", "did you mean 'relation'"),
        (HEAD + DATA + LOSS + 'relation = "=="', "unknown relation '=='"),
        (HEAD + DATA + LOSS + 'quantity = "1"', "must use 'value'"),
        (HEAD + DATA + LOSS + LOSS, r"claims\[1\] \(a\): the id is used twice"),
        (HEAD + DATA + LOSS.replace("loss", "los"), "unknown kind 'los'; did you mean 'loss'"),
        (HEAD + DATA + LOSS.replace("loss", "optimum"), "missing key 'budget'"),
        (HEAD + DATA + LOSS.replace("loss", "optimum") + "budget = 0", "at least 1 row"),
        (HEAD + DATA + LOSS.replace("loss", "ratio") + "rows = [2]", "no row 2"),
        (HEAD + DATA + LOSS.replace("loss", "ratio") + "rows = [0]\nweights = [-1]", "cannot be negative"),
        (HEAD + DATA + LOSS.replace("= 1", '= "1/0"'), "printed: division by zero"),
        (HEAD + DATA + LOSS.replace("= 1", '= "1 +"'), "printed: cannot read"),
        (HEAD + DATA + LOSS.replace("= 1", '= "value"'), "printed: unknown name 'value'"),
        (HEAD + DATA + LOSS.replace("= 1", "= true"), "printed: expected a number"),
        (HEAD + DATA + LOSS.replace("= 1", '= "1/2"\nrelation = "rounds"'), "plain decimal"),
        (HEAD + DATA + CLAIM + "printed = 1", "needs a 'kind' or a 'quantity'"),
        (HEAD + DATA + "data.mases = [1, 1]\n" + LOSS, "data: unknown key 'mases'; did you mean 'masses'"),
        (HEAD + DATA + "data.masses = [1, 0]\n" + LOSS, "data: the mass of row 1 is 0"),
        (HEAD + 'data.rows = [[1, 1], [1, "one"]]\n' + LOSS, r"data: rows\[1\]: unknown name 'one'"),
        (HEAD + "data.rows = [[1, 1], [1, 2, 3]]\n" + LOSS, "row 1 has 2 features"),
        (HEAD + "data.rows = []\n" + LOSS, "at least one row"),
        (HEAD + 'data.rows = "x"\n' + LOSS, "defined by itself"),
        (HEAD + 'data.construction = "cube"\n' + LOSS, "unknown construction 'cube'"),
        (HEAD + 'symbols = ["a"]\ndata.rows = [["a", 1]]\n' + LOSS, "cannot hold symbols"),
        (
            HEAD + DATA + 'names.u = "loss"\n' + LOSS + '[[claims]]\nid = "b"\nquantity = "u"\nprinted = 1',
            "names.u: unknown name 'loss'",
        ),
        (HEAD + DATA + "names.x = 1\n" + LOSS, "names.x: the name 'x' is taken"),
        (HEAD + DATA + 'names.u = {kind = "loss", z = 1}\n' + LOSS, "names.u: unknown key 'z'"),
        (HEAD + 'names = {a = "b", b = "a"}\n' + CLAIM + 'quantity = "a"\nprinted = 1', "a -> b -> a"),
        (HEAD + DATA + LOSS + "[[cases]]\neach.d = []", "no values"),
        (HEAD + DATA + LOSS + '[[cases]]\neach.d = "range(1, 10001)"', "10,000 cases"),
        (HEAD + DATA + LOSS + '[[cases]]\neach = {d = "range(1, 10^5)", e = "range(1, 10^5)[[]]"}', "cases"),
        (HEAD + DATA + LOSS + "[[cases]]\nlable = 1", r"cases\[0\]: unknown key 'lable'"),
        (HEAD + 'parameter = {name = "t", above = 1, below = 0}\n' + DATA + LOSS, "is empty"),
        (HEAD + PROGRAM + 'variables = ["t"]\nobjective = "t"\nconstraints = ["t < 1"]', "one <= or >="),
        (HEAD + CLAIM + 'kind = "gamma"\nd = 10000\nk = 1\nprinted = 1', "limit"),
        (HEAD + "names.a = " + "[" * 2000 + "]" * 2000, "too deep"),
        (HEAD + "names.a = " + "[" * 300 + "]" * 300, "deep"),
        (HEAD + "names.a = " + "1" * 5000, "put it in quotes"),
        (HEAD.encode() + b"# caf\xe9", "line 3 .*save the file as UTF-8"),
    ],
    ids=lambda value: "" if len(value) > 70 else None,
)
def test_a_malformed_file_gets_its_name_the_place_and_the_cause(verify, text, message):
    with pytest.raises(InputError, match=f"mine.toml: .*{message}"):
        verify(text)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (DATA + LOSS.replace("= 1", "= [1]"), ""),
        (DATA + CLAIM + 'kind = "ratio"\nrows = [0, 1]\nbudget = 1\nprinted = 1', "over the budget"),
        (DATA + CLAIM + 'kind = "overlaps"\nrelation = "<"\nprinted = 1', ""),
        ("data.rows = [[1, 1]]\n" + CLAIM + 'kind = "anchor-costs"\nsize = 1\nprinted = 0', "L* = 0"),
        ('parameter.name = "t"\n' + CLAIM + 'quantity = "t^2"\nrelation = ">"\nprinted = 0', "t = 0"),
        ('parameter.name = "t"\n' + CLAIM + 'quantity = "t/t"\nprinted = 1', "t = 0"),
        ('parameter.name = "t"\n' + CLAIM + 'kind = "root"\nexpression = "t^2 - 1"\nprinted = 1', "t = -1"),
        ('symbols = ["a"]\n' + CLAIM + 'quantity = "a"\nrelation = "!="\nprinted = 0', "only equalities"),
        (PROGRAM + 'variables = ["t"]\nobjective = "t"\nconstraints = ["t >= 1"]', "unbounded"),
        (PROGRAM + 'variables = ["t"]\nobjective = "t"\nconstraints = ["t <= -1"]', "no feasible"),
        (PROGRAM + 'variables = ["t"]\nobjective = "t^2"\nconstraints = ["t <= 1"]', "not linear"),
    ],
)
def test_a_claim_without_a_value_or_a_sign_fails(verify, text, reason):
    result = verify(HEAD + text)
    [verdict] = result.verdicts
    assert not result.holds and not verdict.holds
    assert reason in verdict.reason
    [case] = json.loads(result.certificate)["cases"]
    assert not any(piece["claims"][0]["holds"] for piece in case.get("pieces", [case]))
    assert result.refusal is None


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32"])
def test_a_file_as_editors_save_it(verify, encoding):
    text = HEAD.replace("test", "ε") + DATA + LOSS
    assert verify(text.replace("\n", "\r\n").encode(encoding)).certificate == verify(text).certificate


def test_signs_copied_from_a_typeset_paper(verify):
    assert verify(HEAD + CLAIM + 'quantity = "2 × 3\u00a0– 7"\nprinted = "−1"').holds


def test_a_toml_float_is_read_exactly_and_keeps_its_last_zero(verify):
    exact = CLAIM + "quantity = 0.1000000000000000000001\nprinted = '1/10 + 1/10^22'"
    assert verify(HEAD + exact).holds
    assert verify(HEAD + CLAIM + 'quantity = "2/3"\nrelation = "rounds"\nprinted = 0.7').holds
    assert not verify(HEAD + CLAIM + 'quantity = "2/3"\nrelation = "rounds"\nprinted = 0.70').holds


def test_a_statement_never_takes_a_name_of_the_file(verify):
    result = verify(HEAD + DATA + "names.loss = 5\n" + LOSS + 'quantity = "loss - 4*value"')
    assert result.holds
    assert result.verdicts[0].quantity == "loss - 4*loss_no2"


def test_a_written_instance_reads_back(tmp_path):
    data = load_dataset(ROOT / "instances" / "r-counterexample.toml")
    claim = {"id": "a", "kind": "ratio", "rows": (0, 1, 2), "weights": data.masses[:3], "printed": "best"}
    names = {"best": {"kind": "optimum", "budget": 3, "full_rank": False}}
    path = tmp_path / "saved.toml"
    write_instance(path, 'a "title"\nof two lines', data, [claim | {"relation": ">="}], names)
    back = load_dataset(path)
    assert show([back.features, back.masses, back.metric]) == show([data.features, data.masses, data.metric])
    assert verify_instance(load_instance(path)).holds


def test_a_file_with_several_datasets_needs_a_case():
    path = ROOT / "instances" / "coupled-family.toml"
    with pytest.raises(InputError, match="case=: '0<rho<1', 'rho=1'"):
        load_dataset(path)
    assert load_dataset(path, "0<rho<1").varies


@settings(derandomize=True, deadline=None, database=None, max_examples=60)
@given(
    st.integers(1, 3).flatmap(
        lambda d: st.lists(
            st.lists(st.sampled_from([0, 0, 1, -1, 2, "sqrt(2)"]), min_size=d + 1, max_size=d + 1),
            min_size=2,
            max_size=6,
        )
    )
)
@pytest.mark.slow
def test_the_checker_agrees_on_every_kind_of_statement_on_any_data(tmp_path_factory, rows):
    plain = ["rank", "minimizer", "residuals", "loss", "moment", "held-out", "plane-energies", "circuits"]
    plain += ["spanning-sets", "generated", "extreme", "incidence", "overlaps", "cover"]
    kinds = [{"kind": kind} for kind in plain] + [{"kind": "optimum", "budget": 2}]
    kinds += [{"kind": kind, "size": 2} for kind in ("anchor-costs", "independent")]
    kinds += [{"kind": kind, "rows": [1, 0]} for kind in ("output", "ratio", "energy", "moment")]
    claims = [
        {"id": str(i), **kind, "quantity": "count([value])", "printed": 1} for i, kind in enumerate(kinds)
    ]
    path = tmp_path_factory.getbasetemp() / "kinds.toml"
    write_instance(path, "every kind", dataset(rows), claims)
    result = verify_instance(load_instance(path))
    assert result.refusal is None
    assert all(verdict.holds or "L* = 0" in verdict.reason for verdict in result.verdicts)


SAMPLES = [
    (ROOT / "instances" / f"{name}.toml").read_text() for name in ("d22", "energy-bounds", "identities")
]
PIECES = ["", "0", "-1", "[]", "[[]]", "{}", "true", '""', '"x"', "1.5", "inf", "nan", '"inf"', "2020-01-01"]


@settings(derandomize=True, deadline=None, database=None, max_examples=300)
@given(
    st.sampled_from(SAMPLES), st.randoms(use_true_random=False), st.sampled_from(PIECES) | st.text(max_size=5)
)
@pytest.mark.slow
def test_any_edit_gives_verdicts_or_a_clear_error(verify, text, random, piece):
    start, end = random.choice([match.span() for match in re.finditer(r'"[^"]*"|\[[^][]*\]|\w+', text)])
    try:
        result = verify(text[:start] + piece + text[end:])
    except InputError as error:
        assert "mine.toml: " in str(error)
    else:
        assert result.refusal is None


def test_the_manual_has_every_kind_and_its_examples_hold(verify):
    manual = (ROOT / "docs" / "instances.md").read_text()
    assert [kind for kind in KINDS if f"`{kind}`" not in manual] == []
    examples = re.findall(r"```toml\n(.*?)```", manual, re.DOTALL)
    assert examples and all(verify(example).holds for example in examples)
