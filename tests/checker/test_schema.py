"""The specification, the JSON Schema and the checker describe one format."""

import json
import random
import re

import jsonschema
import pytest

import certcheck
from checker.samples import DROP, NAMES, ROOT, changed, check, document, places, sample

SPECIFICATION = (ROOT / "docs" / "certificate-format.md").read_text(encoding="utf-8")
SCHEMA = json.loads((ROOT / "docs" / "certificate.schema.json").read_bytes())
SHAPES = SCHEMA["$defs"]
VALIDATOR = jsonschema.Draft202012Validator(SCHEMA)


def keys(shape):
    assert shape["additionalProperties"] is False
    return {key + "?" * (key not in shape["required"]) for key in shape["properties"]}


def table_rows(heading):
    """The cells of each row of the tables whose first column has this heading."""
    tables = re.findall(rf"^\| {heading} \|.*\n.*\n((?:\|.*\n)+)", SPECIFICATION, re.MULTILINE)
    return [row[1:].split(" |") for table in tables for row in table.splitlines()]


def test_the_schema_is_a_schema():
    VALIDATOR.check_schema(SCHEMA)


def test_all_three_give_each_kind_the_same_keys():
    specified = {row[0].strip(" `"): row[1] for row in table_rows("Kind")}
    assert set(specified) == set(certcheck.KINDS) == set(SHAPES["statement"]["properties"]["kind"]["enum"])
    for kind, cell in specified.items():
        further = {key + mark for key, mark in re.findall(r"`(\w+)`(\??)", cell)}
        assert further == set(certcheck.KINDS[kind][1].split())
        further |= {"vectors?"} if kind in certcheck.ON_VECTORS else set()
        further |= set() if "entries" in further else {"value"}
        assert keys(SHAPES[f"kind-{kind}"]) == further | {"name", "kind"}


def test_all_three_give_each_object_the_same_keys():
    grammar = re.sub(r'\{"name": name, "above".*?\}', "", SPECIFICATION)
    for name in ("file", "case", "data", "claim"):
        text = re.search(rf"^{name} +(\{{.*?\}})$", grammar, re.MULTILINE | re.DOTALL)[1]
        specified = {key + mark for key, mark in re.findall(r'"(\w+)"(\??):', text)}
        assert specified == keys(SHAPES.get(name, SCHEMA)) == set(getattr(certcheck, name.upper()))
    for name in ("selection", "limit", "refutation"):
        assert keys(SHAPES[name]) == set(getattr(certcheck, name.upper()))
        assert re.search(r"\{" + r"[^{}]*".join(f'"{k}"' for k in SHAPES[name]["required"]), SPECIFICATION)


def test_the_relations_and_the_functions_are_those_specified():
    relations = {r for row in table_rows("Relation") for r in re.findall("`(.*?)`", row[0])}
    assert relations == certcheck.CLAIM["relation"] == set(SHAPES["claim"]["properties"]["relation"]["enum"])
    functions = {name for row in table_rows("Function") for name in re.findall(r"`(\w+)\(", row[0])}
    assert functions == set(certcheck.FUNCTIONS)


def test_the_limits_are_those_specified():
    specified = {name.strip(" `"): int(value.replace(",", "")) for name, value, *_ in table_rows("Limit")}
    assert specified == {
        name: value for name, value in vars(certcheck).items() if re.search("MAX_|WORK", name)
    }


def test_the_samples_and_the_small_committed_certificates_fit_the_schema():
    files = [path for path in (ROOT / "certificates").glob("*.json") if path.stat().st_size < 20_000]
    assert files
    for item in [sample(), *(json.loads(path.read_bytes()) for path in files)]:
        VALIDATOR.validate(item)


@pytest.mark.parametrize("name", NAMES)
def test_a_wrong_shape_fails_both_the_schema_and_the_checker(name):
    rng, item = random.Random(name), document(sample(name))
    for path, value in rng.sample(list(places(item)), 12):
        wrong = [changed(item, path, value | {"extra": 1} if type(value) is dict else {})]
        optional = type(path[-1]) is int or path[-1] in ("data", "masses", "metric", "vectors")
        for mutant in wrong + ([] if optional else [changed(item, path, DROP)]):
            assert not VALIDATOR.is_valid(mutant), path
            with pytest.raises(certcheck.Refused):
                check(json.dumps(mutant).encode())
