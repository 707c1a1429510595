"""The chapter "File": from bytes to cases, and through each case's statements and claims."""

import json
import re
from collections import Counter
from collections.abc import Mapping

from certrules.cases import PARAMETER, WITNESS, CaseState
from certrules.claims import claim
from certrules.expressions import Names
from certrules.limits import metered, within
from certrules.pieces import PIECES, cut
from certrules.refusals import ClaimsFailed, ClaimsUndecided, Json, PastLimit, Refused, need, place, quoted
from certrules.shapes import Record, Surroundings, any_object, list_of, one_of, text
from certrules.statements.kinds import statement
from certrules.transcript import Transcript

FILE = Record(
    {
        "format": one_of("riskratio-certificate"),
        "version": one_of(1, 2),
        "title": text,
        "cases": list_of(any_object),
    }
)
SCOPE = one_of("instance", "finite-range", "every-parameter")
CASE = Record(
    {
        "label": text,
        "scope": SCOPE,
        "symbols?": list_of(text),
        "parameter?": PARAMETER,
        "data?": any_object,
        "statements": list_of(any_object),
        "claims": list_of(any_object),
    },
    since_version_2={"field?": any_object, "witnesses?": list_of(WITNESS), "nonzero?": list_of(text)},
)
CASE_IN_PIECES = Record(
    {"label": text, "scope": SCOPE, "parameter": PARAMETER, "data?": any_object, "pieces": PIECES}
)


def check_items(case: CaseState, item: Json, transcript: Transcript) -> None:
    """Every statement in order, and then every claim, of a case or a piece."""
    need(item["statements"] or item["claims"], "there is no statement and no claim")
    for n, each in enumerate(item["statements"]):
        with place(f"statement {quoted(each.get('name', n))}"):
            transcript.add_statement(case, each, *statement(case, each))
    for n, each in enumerate(item["claims"]):
        with place(f"claim {quoted(each.get('id', n))}"):
            transcript.add_claim(claim(each, case.around))


def check_whole_case(item: Json, version: int, transcript: Transcript) -> None:
    case = CaseState(version)
    case.read_numbers(item)
    if "parameter" in item:
        case.bind_parameter(item["parameter"]["name"], case.read_interval(item["parameter"]))
    if "data" in item:
        case.read_data(item["data"])
    if "symbols" in item:
        case.read_symbols(item["symbols"], item.get("nonzero", []))
    transcript.begin_case(case, item)
    check_items(case, item, transcript)


def check_case_in_pieces(item: Json, version: int, transcript: Transcript) -> None:
    states = cut(item, version)
    for n, (state, piece) in enumerate(zip(states, item["pieces"], strict=True)):
        with place(f"piece {n}", piece=n):
            if "data" in item:
                state.read_data(item["data"])
            transcript.begin_piece(states, n, item)
            check_items(state, piece, transcript)


def check_case(item: Json, version: int, transcript: Transcript) -> None:
    in_pieces = version > 1 and "pieces" in item
    item = (CASE_IN_PIECES if in_pieces else CASE)(item, Surroundings(Names(version)))
    general = ("parameter" in item) + ("symbols" in item)
    need(general == (item["scope"] == "every-parameter"), "the scope does not fit the parameter or symbols")
    need("symbols" in item or "nonzero" not in item, "nonzero polynomials need symbols")
    (check_case_in_pieces if in_pieces else check_whole_case)(item, version, transcript)


def unique_keys(pairs: list[tuple[str, Json]]) -> Json:
    item = dict(pairs)
    if len(item) < len(pairs):
        raise Refused(f"duplicate key {quoted(Counter(key for key, _ in pairs).most_common(1)[0][0])}")
    return item


def only_integer(numeral: str) -> int:
    need(re.fullmatch("-?[0-9]{1,100}", numeral), "a JSON number is not an integer of at most 100 digits")
    return int(numeral)


def parse(raw: bytes) -> Json:
    within("MAX_BYTES", len(raw))
    within("MAX_ITEMS", sum(map(raw.count, b",[{")))
    try:
        return json.loads(
            raw,
            object_pairs_hook=unique_keys,
            parse_int=only_integer,
            parse_float=only_integer,
            parse_constant=only_integer,
        )
    except (json.JSONDecodeError, UnicodeDecodeError) as error:
        raise Refused(f"the file is empty, cut off or not JSON: {error}") from None


def check_file(raw: bytes, limits: Mapping[str, int]) -> Transcript:
    """Returns what the file proves, or raises Refused."""
    transcript = Transcript()
    try:
        with metered(limits):
            item = FILE(parse(raw), Surroundings(Names(1)))
            need(item["cases"], "there is no case")
            for n, case in enumerate(item["cases"]):
                with place(f"case {quoted(case.get('label', n))}", case=n):
                    check_case(case, item["version"], transcript)
    except RecursionError:
        raise PastLimit("past the limit on nesting that Python's recursion sets") from None
    except MemoryError:
        raise PastLimit("past the limit on memory that this machine sets") from None
    if open_claims := transcript.open_claims():
        is_false = any(each.status == "false" for each in transcript.not_holding.values())
        raise (ClaimsFailed if is_false else ClaimsUndecided)(open_claims)
    return transcript
