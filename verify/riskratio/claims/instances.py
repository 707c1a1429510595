"""An instance file, with its cases spelt out and everything checked that needs no computation."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import Any

from riskratio.claims.arithmetic import all_partitions
from riskratio.claims.cases import Case, WrittenClaim
from riskratio.claims.data import check_data, layout_names
from riskratio.claims.definitions import Definition, read_definition
from riskratio.claims.evaluation import Evaluation
from riskratio.claims.evidence import as_value
from riskratio.claims.kinds import KINDS
from riskratio.claims.relations import RELATIONS, last_place
from riskratio.claims.schema import (
    CaseSpec,
    ClaimSpec,
    FileSpec,
    ParameterSpec,
    check_keys,
    convert,
    expression,
    read_spec,
    unknown,
)
from riskratio.errors import InputError, LimitError, located
from riskratio.exact.expressions.interpreter import evaluate, names_in, no_names, parse_number
from riskratio.exact.expressions.operations import FUNCTIONS, LATER_FUNCTIONS
from riskratio.exact.expressions.syntax import NAME
from riskratio.exact.expressions.values import Value, as_integer, as_list
from riskratio.exact.numbers.rational_functions import Parameter
from riskratio.exact.numbers.text import shorten, show
from riskratio.exact.numbers.work import shared_allowance
from riskratio.exact.numbers.zeros import Interval
from riskratio.keywords import option
from riskratio.regression.dataset import ExactDataset

MAX_CASES = 10_000

_TOO_MANY_CASES = f"more than {MAX_CASES:,} cases, the limit"
_PARTITIONS = re.compile(r"partitions ?\((.*)\)")
_RESERVED = ("inf", "value", *(name for name in FUNCTIONS if name not in LATER_FUNCTIONS))


@dataclass(frozen=True)
class Instance:
    path: Path
    title: str
    cases: tuple[Case, ...]


def load_instance(path: Path) -> Instance:
    with located(str(path)), shared_allowance():
        spec = read_spec(path)
        cases: list[Case] = []
        for i, written in enumerate(spec.cases or [CaseSpec()]):
            template = _template(spec, written, f"cases[{i}]." if spec.cases else "")
            with located(f"cases[{i}].each"):
                cases += _spell_out(template, written.each)
            if len(cases) > MAX_CASES:
                raise LimitError(_TOO_MANY_CASES)
        return Instance(path, spec.title, _with_distinct_ids(cases))


def load_dataset(path: Path, case: str | None = None) -> ExactDataset:
    """The dataset of an instance file. If its cases differ in their data, `case` is the label of one."""
    cases = [each for each in load_instance(path).cases if each.data is not None and not each.symbols]
    labels = [each.label for each in cases]
    with located(str(path)), shared_allowance():
        if not cases:
            raise InputError("the instance has no data")
        if case is not None and case not in labels:
            raise unknown("case", case, labels)
        datasets = (Evaluation(each).dataset() for each in cases if case in (None, each.label))
        first = next(datasets)
        if any(_content(other) != _content(first) for other in datasets):
            listed = ", ".join(map(repr, labels[:8])) + (", ..." if len(labels) > 8 else "")
            raise InputError(f"its cases differ in their data, so choose one with {option('case')}: {listed}")
        return first


def _content(data: ExactDataset) -> tuple[str, str]:
    return show([data.features, data.labels, data.masses, data.metric]), str(data.parameter)


def _template(spec: FileSpec, written: CaseSpec, prefix: str) -> Case:
    """A case with what the file shares, before `each` is spelt out."""
    data_place, data = (f"{prefix}data", written.data) if written.data is not None else ("data", spec.data)
    symbols = tuple(written.symbols if written.symbols is not None else spec.symbols or ())
    with located(f"{prefix}parameter" if written.parameter else "parameter"):
        parameter = _parameter(written.parameter or (None if written.symbols else spec.parameter))
    if parameter and symbols:
        raise InputError(f"{prefix}symbols: a case has a parameter or symbols, never both")
    known: set[str] = set()
    if data is not None:
        with located(data_place):
            check_data(data)
        known |= {"x", "y", "mass", *layout_names(data)}
    own = [*([parameter.name] if parameter else []), *symbols, *written.each]
    with located(prefix.rstrip(".") or "symbols"):
        _declare(own, known)

    names = _names(spec, written, prefix, own, known)
    claims = _claims(spec, written, prefix, names, known)
    scope = "every-parameter" if parameter or symbols else "finite-range" if written.each else "instance"
    return Case(written.label, scope, parameter, symbols, names, data, data_place, tuple(claims))


def _names(
    spec: FileSpec, written: CaseSpec, prefix: str, own: list[str], known: set[str]
) -> dict[str, tuple[str, Definition]]:
    """Read the names of a case, and add them to `known`. Its own symbols and names hide the file's."""
    tables = {name: ("", table) for name, table in spec.names.items() if name not in own or not prefix}
    tables |= {name: (prefix, table) for name, table in written.names.items()}
    names = {}
    for name, (origin, table) in tables.items():
        place = f"{origin}names.{shorten(name)}"
        with located(place):
            _declare([name], known)
            names[name] = place, read_definition(table)
    return names


def _claims(
    spec: FileSpec, written: CaseSpec, prefix: str, names: dict[str, tuple[str, Definition]], known: set[str]
) -> list[WrittenClaim]:
    """Read the claims of a case, and check the names that they and the definitions use."""
    claims = [
        _claim(table, f"{origin}claims[{i}]")
        for origin, tables in (("", spec.claims), (prefix, written.claims))
        for i, table in enumerate(tables)
    ]
    for place, definition in (*names.values(), *((c.place, c.definition) for c in claims if c.definition)):
        with located(place):
            _declare(definition.variables, set(known))
            list(definition.names())
    for claim in claims:
        _check_names(claim, known | {"pi"})
    return claims


def _parameter(spec: ParameterSpec | None) -> Parameter | None:
    if spec is None:
        return None
    above, below = expression(spec.above), expression(spec.below)
    ends = None if above == "-inf" else parse_number(above), None if below == "inf" else parse_number(below)
    return Parameter(spec.name, Interval(*ends))


def _declare(names: Iterable[str], known: set[str]) -> None:
    for name in names:
        if not NAME.fullmatch(name):
            raise InputError(f"{shorten(name)!r} cannot be a name: use ASCII letters, digits and _")
        if name in known or name in _RESERVED:
            raise InputError(f"the name {name!r} is taken")
        known.add(name)


def _claim(table: dict[str, Any], place: str) -> WrittenClaim:
    keys = ClaimSpec.__struct_fields__
    if isinstance(table.get("id"), str):
        place += f" ({shorten(table['id'])})"
    with located(place):
        if "kind" not in table:
            check_keys(table, (), (*keys, "kind"))
            if "quantity" not in table:
                raise InputError("a claim needs a 'kind' or a 'quantity'")
        definition = read_definition(table, keys) if "kind" in table else None
        spec = convert(table, ClaimSpec)
        if not spec.id.strip():
            raise InputError("the id is empty")
        if not all(0 < line < 10**9 for line in spec.lines):
            raise InputError("lines: a line number counts from 1")
        if spec.relation not in RELATIONS:
            raise unknown("relation", spec.relation, RELATIONS)
        with located("quantity"):
            quantity = "value" if spec.quantity is None else expression(spec.quantity)
            if definition and "value" not in names_in(quantity):
                raise InputError("it must use 'value', the result of the claim's kind")
        with located("printed"):
            printed = expression(spec.printed)
            if spec.relation in ("rounds", "truncates"):
                last_place(printed)
    return WrittenClaim(
        spec.id, spec.where, tuple(spec.lines), definition, quantity, spec.relation, printed, place
    )


def _check_names(claim: WrittenClaim, known: Collection[str]) -> None:
    for key, text in ("quantity", claim.quantity), ("printed", claim.printed):
        with located(f"{claim.place}: {key}"):
            for name in names_in(text):
                if name not in known and not (name == "value" and key == "quantity" and claim.definition):
                    if name in KINDS:
                        raise InputError(f'unknown name {name!r}; that is a kind, so write kind = "{name}"')
                    raise unknown("name", name, sorted(known))


def _spell_out(template: Case, each: dict[str, Any]) -> Iterator[Case]:
    assignments: list[dict[str, Value]] = [{}]
    for name, written in each.items():
        with located(name):
            extended = (old | {name: value} for old in assignments for value in _options(written, old))
            assignments = list(islice(extended, MAX_CASES + 1))
            if len(assignments) > MAX_CASES:
                raise LimitError(_TOO_MANY_CASES)
            if not assignments:
                raise InputError("it has no values, so its claims would check nothing")
    for values in assignments:
        label = ", ".join(filter(None, [template.label, *(f"{k}={show(v)}" for k, v in values.items())]))
        bound = {k: (f"each.{k}", Definition("formula", {"expression": show(v)})) for k, v in values.items()}
        yield replace(template, label=label, names=bound | template.names)


def _options(written: Any, earlier: dict[str, Value]) -> tuple[Value, ...]:
    def value(text: str) -> Value:
        return evaluate(text, lambda name: earlier[name] if name in earlier else no_names(name))

    text = expression(written)
    match = _PARTITIONS.fullmatch(text)
    return as_list(as_value(list(all_partitions(as_integer(value(match[1]))))) if match else value(text))


def _with_distinct_ids(cases: list[Case]) -> tuple[Case, ...]:
    """An id that several cases share becomes id[label]."""
    uses = Counter(claim.id for case in cases for claim in case.claims)
    seen: set[str] = set()
    renamed = []
    for case in cases:
        claims = tuple(replace(c, id=f"{c.id}[{case.label}]") if uses[c.id] > 1 else c for c in case.claims)
        for claim in claims:
            if claim.id in seen:
                raise InputError(f"{claim.place}: the id is used twice; change it, or label its cases apart")
            seen.add(claim.id)
        renamed.append(replace(case, claims=claims))
    return tuple(renamed)
