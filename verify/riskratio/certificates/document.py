"""Certificates as bytes, in the first version of the format that can hold them."""

from collections.abc import Iterable, Sequence
from typing import Any

from riskratio.certificates.drafts import Draft, Item, Json, Page, on_all_pages
from riskratio.certificates.layout import laid_out
from riskratio.claims.data import as_written
from riskratio.claims.evaluation import Comparison
from riskratio.claims.evidence import as_json
from riskratio.claims.needs import Needs, needs_of_answers, texts_in
from riskratio.claims.run import CheckedCase
from riskratio.claims.verdicts import Verdict
from riskratio.errors import located
from riskratio.exact.expressions.interpreter import evaluate, one_name
from riskratio.exact.expressions.pieces import Piecewise
from riskratio.exact.expressions.syntax import rename
from riskratio.exact.numbers.rational_functions import Parameter
from riskratio.exact.numbers.text import shorten
from riskratio.regression.dataset import ExactDataset


def dataset_certificate(
    title: str,
    data: ExactDataset,
    statements: Iterable[Json],
    claims: Iterable[Json] = (),
    row_numbers: Sequence[int] | None = None,
) -> bytes:
    """Statements on one dataset, and any claims about them. What `in_pieces` gives is a case apart."""
    parameter = data.parameter
    head = _head("", "every-parameter" if parameter else "instance", parameter, ())
    head["data"], needs = _data_json(data)
    if row_numbers is not None:
        head["data"]["row_numbers"] = list(row_numbers)
    statements = list(statements)
    whole = Page(None, [Item(s) for s in statements if "pages" not in s], list(map(Item, claims)))
    drafts = [Draft(head, [whole], needs)] if whole.statements or whole.claims else []
    document = _document(title, drafts + [Draft(head, s["pages"], needs) for s in statements if "pages" in s])
    # A caller's symbol may have a name that a certificate keeps for the data.
    if parameter and parameter.name in ("x", "y", "mass"):
        document["cases"] = _renamed(document["cases"], parameter.name, "t")
    return laid_out(document)


def _renamed(item: Any, old: str, new: str) -> Any:
    if isinstance(item, dict):
        return {key: _renamed(part, old, new) for key, part in item.items()}
    if isinstance(item, list):
        return [_renamed(part, old, new) for part in item]
    return rename(item, old, new) if isinstance(item, str) else item


def in_pieces(found: Piecewise[list[Json]]) -> list[Json]:
    """The statements on each piece of a dataset's interval, as `dataset_certificate` takes them."""
    if len(found) == 1:
        return found[0][1]
    return [
        {"pages": on_all_pages([Page(piece, list(map(Item, statements)), []) for piece, statements in found])}
    ]


def instance_certificate(title: str, checked: Iterable[CheckedCase]) -> bytes:
    return laid_out(_document(title, [part for each in checked for part in _draft(each).split()]))


def _draft(checked: CheckedCase) -> Draft:
    case = checked.case
    head, needs = _head(case.label, case.scope, case.parameter, case.symbols), Needs()
    on_open_pieces = [
        _data_json(evaluation.data) for evaluation, _ in checked.evaluations[::2] if evaluation.data
    ]
    if on_open_pieces:
        head["data"], needs = on_open_pieces[0]
    if any(data != head["data"] for data, _ in on_open_pieces):
        head["data"], needs = _changing_data_json(checked)
    pages = [
        Page(
            evaluation.piece,
            [Item(statement, evaluation.needs[name]) for name, statement in evaluation.statements.items()],
            [
                Item(_claim(v, each), each.needs)
                for v, each in zip(checked.verdicts, comparisons, strict=True)
            ],
        )
        for evaluation, comparisons in checked.evaluations
    ]
    return Draft(head, on_all_pages(pages), needs)


def _head(label: str, scope: str, parameter: Parameter | None, symbols: tuple[str, ...]) -> Json:
    head: Json = {"label": label, "scope": scope}
    if parameter:
        above, below = parameter.ends()
        head["parameter"] = {"name": parameter.name, "above": above, "below": below}
    if symbols:
        head["symbols"] = list(symbols)
    return head


def _data_json(data: ExactDataset) -> tuple[Json, Needs]:
    parts: dict[str, Any] = {
        "masses": None if data.masses is None else list(data.masses),
        "metric": data.metric,
    }
    rest = {key: as_json(part) for key, part in parts.items() if part is not None}
    if decimals := data.decimal_rows():
        return {"rows": decimals} | rest, needs_of_answers(rest)
    rows = [[*map(str, x), str(y)] for x, y in zip(data.features, data.labels, strict=True)]
    return {"rows": rows} | rest, needs_of_answers([rows, rest])


def _changing_data_json(checked: CheckedCase) -> tuple[Json, Needs]:
    """Data such as max(t, 0) is given as it was written, so the checker meets the roots that we met."""
    piece, needs = checked.evaluations[0][0].piece, Needs()
    name, variable = (piece.parameter.name, piece.variable()) if piece else ("", ())
    with located(checked.case.data_place):
        data = as_written(checked.case.data or {}, name)
    for text in texts_in(data):
        evaluate(text, one_name(name, variable), needs.observe)
    return data, needs


def _claim(verdict: Verdict, here: Comparison) -> Json:
    """A claim that does not hold on every piece is marked so on each."""
    claim = verdict.claim
    return {
        "id": claim.id,
        "where": claim.where,
        "lines": list(claim.lines),
        "quantity": here.quantity,
        "relation": claim.relation,
        "printed": claim.printed,
        "computed": None if here.computed is None else as_json(here.computed),
        "holds": verdict.holds,
    } | ({"status": verdict.status, "reason": verdict.reason} if verdict.reason else {})


def _document(title: str, drafts: Sequence[Draft]) -> Json:
    version = max(draft.version for draft in drafts)
    cases = []
    for draft in drafts:
        ids = ", ".join(item.json["id"] for item in draft.pages[0].claims)
        with located(f"the certificate of {shorten(ids) or 'the data'}"):
            cases.append(draft.as_json(version))
    return {"format": "riskratio-certificate", "version": version, "title": title, "cases": cases}
