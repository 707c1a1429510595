"""Coq proves the kinds on vectors and of arithmetic as Python does, and refuses each when it is moved."""

import copy
import json
import random

import pytest

import riskratio
from riskratio.coq.export.parts import parts_of
from riskratio.coq.export.reading import read_certificate
from riskratio.coq.export.syntax import NotCovered
from riskratio.coq.export.theorems import theorem_for
from riskratio.errors import InputError

ON_VECTORS = ["circuits", "spanning-sets", "generated", "extreme", "incidence", "overlaps", "cover"]
PROGRAM = (
    'kind = "linear-program", goal = "{}", variables = ["a", "b"], objective = "1 + 2*a - b/3", '
    'constraints = ["a + b <= sqrt(2)", "a - 1/5 <= b"]'
)


def case(keys, data=""):
    """A case of an instance file, with a claim that needs each statement and says nothing more."""
    text = f"[[cases]]\n{data}\n[cases.names]\n"
    text += "".join(f"s{k} = {{ {each} }}\n" for k, each in enumerate(keys))
    names = ", ".join(f"s{k}" for k in range(len(keys)))
    return f'{text}[[cases.claims]]\nid = "all"\nquantity = "count([{names}])"\nprinted = "{len(keys)}"\n'


def random_vectors(rng):
    """Short vectors, so that zeros, repeats and low ranks are common."""
    length = rng.randint(1, 4)
    entries = ["0", "0", "1", "-1", "1", "-1", "2", "-1/2"]
    return [[rng.choice(entries) for _ in range(length)] for _ in range(rng.randint(length, length + 4))]


def kinds_on(vectors, size):
    key = "" if vectors is None else f', vectors = "{json.dumps(vectors).replace(chr(34), "")}"'
    return [*(f'kind = "{kind}"{key}' for kind in ON_VECTORS), f'kind = "independent", size = {size}{key}']


def random_cases(seed):
    rng = random.Random(seed)
    features = random_vectors(rng)
    # The first feature comes again with another label, so that the least loss is positive.
    rows = [[*x, str(rng.randint(-1, 1))] for x in features] + [[*features[0], "2"]]
    masses = [f"{rng.randint(1, 3)}/{rng.randint(1, 2)}" for _ in rows]
    on_data = [
        'kind = "plane-energies"',
        f'kind = "energy", rows = {rng.sample(range(len(rows)), 2)}',
        f'kind = "anchor-costs", size = {rng.randint(1, 2)}',
    ]
    parts = [rng.randint(1, 6) for _ in range(rng.randint(1, 5))]
    d, k = sum(parts), rng.randrange(len(parts))
    arithmetic = [
        f'kind = "harmonic", d = {d}, s = {len(parts)}',
        *(f'kind = "{kind}", d = {d}, k = {k}' for kind in ("gamma", "phi-max")),
        *(f'kind = "{kind}", parts = {parts}, k = {k}' for kind in ("phi", "allocation")),
    ]
    data = f"[cases.data]\nrows = {json.dumps(rows)}\nmasses = {json.dumps(masses)}"
    return case(kinds_on(random_vectors(rng), 2) + arithmetic) + case(kinds_on(None, 2) + on_data, data)


def certified(folder, cases):
    """The certificate of these cases, which the Python checker has accepted."""
    numbered = cases.split('id = "all"')
    text = "".join(f'{each}id = "c{k}"' for k, each in enumerate(numbered[:-1])) + numbered[-1]
    (folder / "cases.toml").write_text(f'format = 1\ntitle = "cases"\n{text}')
    assert riskratio.verify(folder / "cases.toml", out=folder / "out")
    return folder / "out" / "cases.json"


def forged(statement):
    """The statement with a value that is a little wrong, in each of two ways."""
    for wrong in ("less", "more"):
        forgery = copy.deepcopy(statement)
        entries, value = forgery.get("entries"), forgery.get("value")
        step = {"less": " - 1e-12", "more": " + 1e-12"}[wrong]
        if isinstance(value, str):
            forgery["value"] += step
        elif statement["kind"] == "cover":
            k = wrong == "more"
            value[:] = ["1", "1"] if value[k] == "inf" else [*value[:k], f"{value[k]} + 1", *value[k + 1 :]]
        elif wrong == "less" and (entries or value):
            (entries or value).pop()
        elif entries:
            entries[0]["value"] = "1" if entries[0]["value"] == "inf" else entries[0]["value"] + step
        elif entries is not None:
            entries.append({"rows": [0, 1], "value": "1"})
        else:
            value.append([0] if statement["kind"] in ("circuits", "spanning-sets", "independent") else 0)
        yield forgery


def forgeries_of(path):
    certificate = json.loads(path.read_text())
    certificate["cases"] = [
        each | {"statements": [forgery], "claims": []}
        for each in certificate["cases"]
        for statement in each["statements"]
        for forgery in forged(statement)
    ]
    target = path.with_name("forged.json")
    target.write_text(json.dumps(certificate))
    return target


def statuses(path):
    return [(each.kind, each.status) for each in riskratio.prove(path).statements]


@pytest.fixture(scope="module")
def random_certificate(tmp_path_factory):
    programs = case([PROGRAM.format("max"), PROGRAM.format("min")])
    return certified(tmp_path_factory.mktemp("random"), "".join(map(random_cases, range(8))) + programs)


@pytest.mark.slow
def test_coq_proves_random_statements_of_every_kind(coq, random_certificate):
    found = statuses(random_certificate)
    assert len({kind for kind, _ in found}) == 17
    assert {status for _, status in found} == {"proved"}


@pytest.mark.slow
def test_coq_refuses_each_with_its_value_moved(coq, random_certificate):
    assert {status for _, status in statuses(forgeries_of(random_certificate))} == {"refused"}


@pytest.mark.slow
def test_a_family_is_proved_across_a_change_of_pivot_sign(coq, tmp_path):
    """No entry of the third vector keeps its sign, but the list is the same on the whole interval."""
    statement = {"name": "s", "kind": "independent", "size": 1, "value": [[0], [1], [2]]}
    family = {
        "label": "",
        "scope": "every-parameter",
        "parameter": {"name": "t", "above": "0", "below": "3"},
        "statements": [statement | {"vectors": "[[1, 0], [0, 1/t], [t - 1, t - 2]]"}],
        "claims": [],
    }
    (tmp_path / "family.json").write_text(json.dumps(file_of(family)))
    assert statuses(tmp_path / "family.json") == [("independent", "proved")]


def file_of(one_case):
    return {"format": "riskratio-certificate", "version": 2, "title": "", "cases": [one_case]}


def exported(statement):
    written = {"label": "", "scope": "instance", "statements": [{"name": "s", **statement}], "claims": []}
    (part,) = parts_of(read_certificate(json.dumps(file_of(written)).encode()).cases[0])
    return theorem_for(part.body.statements[0], part)


def test_the_theorem_holds_the_vectors_and_the_value_of_the_certificate():
    goal = exported({"kind": "circuits", "vectors": "[[1/2, 0], [-3, 0]]", "value": [[0, 1]]}).goal
    assert goal.arguments == ("[:: [:: (1 / 2); 0]; [:: (-3); 0]]", "(Circuits [:: [:: 0; 1]%nat])")


def test_the_theorem_holds_the_forms_of_a_linear_program():
    program = {"kind": "linear-program", "goal": "min", "variables": ["a", "b"], "objective": "2 + 3*b"}
    goal = exported(
        program | {"constraints": [["1", "a"]], "point": [], "multipliers": [], "value": "2"}
    ).goal
    assert goal.arguments == ("Minimise", "2%nat", "[:: 2; 0; 3]", "[:: ([:: 1], [:: 0; 1])]", "2")


def test_a_program_that_is_not_linear_is_refused():
    program = {"kind": "linear-program", "goal": "max", "variables": ["a"], "objective": "a^2"}
    with pytest.raises(InputError, match="not linear"):
        exported(program | {"constraints": [], "point": [], "multipliers": [], "value": "0"})


def test_a_long_search_is_not_begun():
    vectors = str([[(i + 2) ** k for k in range(6)] for i in range(40)])
    with pytest.raises(NotCovered, match="40 vectors of length 6"):
        exported({"kind": "circuits", "vectors": vectors, "value": []})
