"""The specification, the JSON Schema and the checker describe one format."""

import json
import random
import re

import jsonschema
import pytest

import certcheck
from certrules import cases, claims, file, pieces
from certrules.expressions import Names
from certrules.statements import kinds
from checker import samples, samples_2
from checker.samples import DROP, ROOT, changed, check, document, places

SPECIFICATION = (ROOT / "docs" / "certificate-format.md").read_text(encoding="utf-8")
VERSION_1, VERSION_2 = SPECIFICATION.split("\n## Version 2\n")
SCHEMA = json.loads((ROOT / "docs" / "certificate.schema.json").read_bytes())
SHAPES = SCHEMA["$defs"] | {"file": SCHEMA}
VALIDATOR = jsonschema.Draft202012Validator(SCHEMA)
RECORDS = {
    "file": file.FILE,
    "case": file.CASE,
    "case-in-pieces": file.CASE_IN_PIECES,
    "data": cases.DATA,
    "claim": claims.CLAIM,
    "piece": pieces.PIECE,
    "zero": cases.ZERO,
    "field": cases.FIELD,
    "witness": cases.WITNESS,
    "parameter": cases.PARAMETER,
    "selection": kinds.SELECTION,
    "limit": kinds.LIMIT,
    "refutation": kinds.REFUTATION,
} | {f"kind-{name}": shape for name, shape in kinds.LAYOUTS.items()}
SAMPLES = {name: document(samples.sample(name)) for name in samples.NAMES}
SAMPLES |= {name: document(samples_2.sample(name), version=2) for name in samples_2.NAMES}


def table_rows(heading):
    """The cells of each row of the tables whose first column has this heading."""
    tables = re.findall(rf"^\| {heading} \|.*\n.*\n((?:\|.*\n)+)", SPECIFICATION, re.MULTILINE)
    return [row[1:].split(" |") for table in tables for row in table.splitlines()]


def specified_keys(name, text):
    text = re.sub(r'\{"name": name, "above".*?\}', "", text)
    found = re.search(rf"^{name} +(\{{.*?\}})$", text, re.MULTILINE | re.DOTALL)
    return {key + mark for key, mark in re.findall(r'"(\w+)"(\??):', found[1] if found else "")}


def test_the_schema_is_a_schema():
    VALIDATOR.check_schema(SCHEMA)


@pytest.mark.parametrize("name", RECORDS)
def test_the_schema_and_the_checker_give_an_object_the_same_keys(name):
    shape = SHAPES[name]
    assert shape["additionalProperties"] is False
    assert {key + "?" * (key not in shape["required"]) for key in shape["properties"]} == set(
        RECORDS[name].keys[2]
    )


def test_the_specification_gives_each_kind_the_same_keys():
    specified = {row[0].strip(" `"): row[1] for row in table_rows("Kind")}
    assert set(specified) == set(kinds.KINDS) == set(SHAPES["statement"]["properties"]["kind"]["enum"])
    for kind, cell in specified.items():
        further = {key + mark for key, mark in re.findall(r"`(\w+)`(\??)", cell)}
        assert further == set(kinds.LAYOUTS[kind].keys[1]) - {"name", "kind", "value", "vectors?"}


@pytest.mark.parametrize("name", ["file", "case", "data", "claim", "piece", "zero", "witness"])
def test_the_specification_gives_an_object_the_same_keys(name):
    first, added = specified_keys(name, VERSION_1), specified_keys(name, VERSION_2)
    assert first | added == set(RECORDS[name].keys[2])
    assert not first or first == set(RECORDS[name].keys[1])


def test_the_relations_the_functions_and_the_answers_are_those_specified():
    relations = {r for row in table_rows("Relation") for r in re.findall("`(.*?)`", row[0])}
    assert relations == set(claims.RELATIONS) == set(SHAPES["claim"]["properties"]["relation"]["enum"])
    functions = {name for row in table_rows("Function") for name in re.findall(r"`(\w+)\(", row[0])}
    assert functions == set(Names(1).functions)
    roots = {name for row in table_rows("Root") for name in re.findall(r"`(\w+)\(", row[0])}
    assert functions | roots == set(Names(2).functions)
    (answers,) = (row[1] for row in table_rows("Rule") if "same questions" in row[0])
    assert set(re.findall(r"`(\w+)`", answers)) == pieces.ANSWERS


def test_each_example_of_the_specification_is_accepted():
    examples = [json.loads(text) for text in re.findall(r"```json\n(.*?)```", SPECIFICATION, re.DOTALL)]
    assert len(examples) >= 4
    (first,) = examples[0]["cases"]
    for example in examples:
        if "scope" in example:
            item = document(example, version=2)
        elif "format" in example:
            item = example
        else:
            part = "statements" if "kind" in example else "claims"
            item = document(first | {part: [*first[part], example]})
        VALIDATOR.validate(item)
        assert check(item)


def test_the_samples_and_the_small_committed_certificates_fit_the_schema():
    files = [path for path in (ROOT / "certificates").glob("*.json") if path.stat().st_size < 20_000]
    assert files
    for item in [*SAMPLES.values(), *(json.loads(path.read_bytes()) for path in files)]:
        VALIDATOR.validate(item)


@pytest.mark.parametrize("name", ["cube root", "own names", "a rational point", "quotients"])
def test_the_schema_keeps_version_2_out_of_version_1(name):
    assert not VALIDATOR.is_valid(SAMPLES[name] | {"version": 1})


@pytest.mark.parametrize("name", SAMPLES)
def test_a_wrong_shape_fails_both_the_schema_and_the_checker(name):
    rng, item = random.Random(name), SAMPLES[name]
    optional = {key[:-1] for record in RECORDS.values() for key in record.keys[2] if key.endswith("?")}
    for path, value in rng.sample(list(places(item)), 12):
        wrong = [changed(item, path, value | {"extra": 1} if type(value) is dict else {})]
        if type(path[-1]) is str and path[-1] not in optional:
            wrong.append(changed(item, path, DROP))
        for mutant in wrong:
            assert not VALIDATOR.is_valid(mutant), path
            with pytest.raises(certcheck.Refused):
                check(json.dumps(mutant).encode())
