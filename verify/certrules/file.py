"""The chapter "File": from bytes to cases, through each case's statements and claims, to the verdict."""

import json
import re
from collections import Counter
from collections.abc import Mapping

from certrules.cases import Body, CaseState, body, parameter
from certrules.claims import claim
from certrules.expressions import Names
from certrules.limits import metered, within
from certrules.pieces import cut, piece
from certrules.records import Case, Certificate, Interval, Parameter, Part, Point, Scope
from certrules.refusals import (
    ClaimsFailed,
    ClaimsUndecided,
    Json,
    JsonObject,
    PastLimit,
    Quoted,
    Refused,
    need,
    place,
)
from certrules.shapes import (
    Keys,
    Layout,
    Shape,
    Surroundings,
    any_object,
    list_of,
    objects,
    one_of,
    text,
    texts,
)
from certrules.statements.kinds import statement

FILE = Layout("format version title cases")
CASE = Layout("label scope symbols? parameter? data? statements claims", "field? witnesses? nonzero?")
CASE_IN_PIECES = Layout("label scope parameter data? pieces")
FORMAT, VERSION = one_of("riskratio-certificate"), one_of(1, 2)
SCOPE: Shape[Scope] = one_of("instance", "finite-range", "every-parameter")


def check_file(raw: bytes, limits: Mapping[str, int]) -> Certificate:
    """Return what the file proves, or raise Refused. A file is accepted exactly when this returns."""
    try:
        with metered(limits):
            certificate = check_cases(parse(raw))
    except RecursionError:
        raise PastLimit("past the limit on nesting that Python's recursion sets") from None
    except MemoryError:
        raise PastLimit("past the limit on memory that this machine sets") from None
    statuses = {claim.status for case in certificate.cases for part in case.parts for claim in part.claims}
    if statuses <= {"holds"}:
        return certificate
    refusal = (ClaimsFailed if "false" in statuses else ClaimsUndecided)("the file marks {}", certificate)
    refusal.certificate = certificate
    raise refusal


def parse(raw: bytes) -> Json:
    within("MAX_BYTES", len(raw))
    within("MAX_ITEMS", sum(map(raw.count, b",[{")))
    try:
        item: Json = json.loads(
            raw,
            object_pairs_hook=unique_keys,
            parse_int=only_integer,
            parse_float=only_integer,
            parse_constant=only_integer,
        )
    except (json.JSONDecodeError, UnicodeDecodeError) as error:
        raise Refused(f"the file is empty, cut off or not JSON: {error}") from None
    return item


def unique_keys(pairs: list[tuple[str, Json]]) -> JsonObject:
    item = dict(pairs)
    if len(item) < len(pairs):
        counts = Counter(key for key, _ in pairs)
        raise Refused("duplicate key {}", Quoted(max(counts, key=counts.__getitem__)))
    return item


def only_integer(numeral: str) -> int:
    need(re.fullmatch("-?[0-9]{1,100}", numeral), "a JSON number is not an integer of at most 100 digits")
    return int(numeral)


def check_cases(item: Json) -> Certificate:
    around = Surroundings(Names(1))
    # A later version may have other keys, so its number is the fault to name.
    head = Keys(any_object(item, around), around)
    head.optional("format", FORMAT)
    head.optional("version", VERSION)
    keys = FILE(item, around)
    version, title = keys.read("version", VERSION), keys.read("title", text)
    cases = []
    for n, each in enumerate(keys.read("cases", objects)):
        with place("case", Quoted(each.get("label", n)), case=n):
            cases.append(check_case(each, version))
    need(cases, "there is no case")
    return Certificate(version, title, cases)


def check_case(item: JsonObject, version: int) -> Case:
    in_pieces = version > 1 and "pieces" in item
    keys = (CASE_IN_PIECES if in_pieces else CASE)(item, Surroundings(Names(version)))
    label, scope = keys.read("label", text), keys.read("scope", SCOPE)
    general = ("parameter" in item) + ("symbols" in item)
    need(general == (scope == "every-parameter"), "the scope does not fit the parameter or symbols")
    need("symbols" in item or "nonzero" not in item, "nonzero polynomials need symbols")
    return (check_case_in_pieces if in_pieces else check_whole_case)(keys, label, scope, version)


def check_whole_case(keys: Keys, label: str, scope: Scope, version: int) -> Case:
    state, written = CaseState(version), body(keys)
    state.read_numbers(written)
    ranging, nonzero = None, None
    if (ends := keys.optional("parameter", parameter)) is not None:
        interval = state.read_interval(ends)
        state.bind_parameter(ends.name, interval)
        ranging = Parameter(ends.name, state.ends)
    if (data := keys.optional("data", any_object)) is not None:
        state.read_data(data)
    if (symbols := keys.optional("symbols", texts)) is not None:
        nonzero = state.read_symbols(symbols, keys.optional("nonzero", texts) or [])
    part = check_part(state, written, None if ranging is None else ranging.interval)
    return Case(label, scope, ranging, symbols or [], nonzero, in_pieces=False, parts=[part])


def check_case_in_pieces(keys: Keys, label: str, scope: Scope, version: int) -> Case:
    ends, data = keys.read("parameter", parameter), keys.optional("data", any_object)
    pieces = keys.read("pieces", list_of(piece))
    states = cut(pieces, ends, data, version)
    parts = []
    for n, (each, (state, where)) in enumerate(zip(pieces, states, strict=True)):
        with place("piece", n, piece=n):
            if data is not None:
                state.read_data(data)
            parts.append(check_part(state, each.body, where))
    first, _ = states[0]
    return Case(label, scope, Parameter(ends.name, first.ends), [], None, in_pieces=True, parts=parts)


def check_part(state: CaseState, written: Body, where: Interval | Point | None) -> Part:
    """Check every statement in order, and then every claim, of a case or a piece."""
    need(written.statements or written.claims, "there is no statement and no claim")
    statements, claims = [], []
    for n, each in enumerate(written.statements):
        with place("statement", Quoted(each.get("name", n))):
            statements.append(statement(state, each))
    for n, each in enumerate(written.claims):
        with place("claim", Quoted(each.get("id", n))):
            claims.append(claim(each, state.around))
    return Part(where, written.field, state.dataset, statements, claims)
