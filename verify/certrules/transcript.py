"""What an accepted file proves, in words: in full, and as a summary. Nothing here decides a verdict."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from certrules.cases import CaseState
from certrules.claims import ClaimOutcome
from certrules.refusals import Json, quoted
from certrules.scalars.fields import ThetaField
from certrules.scalars.irrationals import Irrational
from certrules.scalars.rationals import NUMBER, Real
from certrules.statements.kinds import KINDS
from certrules.values import Value
from certrules.words import WIDTH, decimal_text, list_text, rows_text, shown, written

LINE = 150  # characters that a summary packs into a line
FEW = 3  # optima, which get a line each
BRIEF = 60  # characters of an exact number in a summary
ALONE = {"instance": "for this case alone", "finite-range": "for this case alone, as one sample of a family"}
IN_SUMMARY = {"instance": "of a single instance", "finite-range": "from a finite range of a family"}


def brief(a: Value) -> str:
    """Without the name of a field, which means nothing outside its own case or piece."""
    if isinstance(a, Irrational) and isinstance(a.basis, ThetaField):
        return decimal_text(a)
    return shown(a, BRIEF if isinstance(a, Real) and a.sort <= NUMBER else WIDTH)


def interval_text(name: str, low: object, high: object) -> str:
    above = brief(low) if isinstance(low, Real) else "-inf"
    below = brief(high) if isinstance(high, Real) else "inf"
    return f"every {name} with {above} < {name} < {below}"


def symbols_text(case: CaseState, item: Json) -> str:
    everything = f"all real {list_text(item['symbols'], item['symbols'])}"
    if case.names.version == 1:
        return f"{everything} that make no divisor zero"
    conditions = [f"{shown(case.names.evaluate(source))} != 0" for source in item.get("nonzero", [])]
    return f"{everything} with {' and '.join(conditions)}" if conditions else everything


def field_text(case: CaseState) -> str:
    field = case.names.roots.field
    if not isinstance(field, ThetaField):
        return ""
    coefficients = shown(list(field.zero.polynomial.coefficients))
    return f", where {field.theta_name} is {brief(field.theta)}, a zero of the polynomial {coefficients}"


def data_text(case: CaseState, item: Json) -> str:
    """Entries as written, to be compared with their source. A long one is given by its value."""
    if "data" not in item:
        return ""

    def part_text(part: Json) -> str:
        if type(part) is list:
            return list_text(map(part_text, part), part)
        return written(part) if len(part) <= WIDTH else shown(case.names.evaluate(part))

    parts = [
        f"{key} {part_text(item['data'][key])}" for key in ("rows", "masses", "metric") if key in item["data"]
    ]
    if case.row_numbers is not None:
        parts.append(f"which are said to be the rows {rows_text(case.row_numbers)} of a table")
    return f", on the data of {case.data.count} row(s) with {', '.join(parts)}"


def key_text(case: CaseState, key: str, item: Json, keys: dict[str, Any]) -> str:
    """A key of a statement, for the sentence of its kind."""
    match key:
        case "rows" if case.row_numbers is not None:
            in_table = [case.row_numbers[i] for i in keys[key]]
            return f"{rows_text(keys[key])} (in the table, {rows_text(in_table)})"
        case "rows" | "parts":
            return rows_text(keys[key])
        case "weights":
            return shown(keys[key])
        case "expression" | "objective" | "vectors":
            return written(item[key])
        case "variables":
            return list_text(item[key], item[key])
        case "constraints":
            return list_text((f"{written(a)} <= {written(b)}" for a, b in item[key]), item[key])
    return str(item[key]) if type(item[key]) in (int, str) else ""


def statement_text(case: CaseState, item: Json, keys: dict[str, Any], value: Value) -> str:
    words = {"vectors": "the gradients", "rows": "(all)", "weights": "by their masses scaled to sum to 1"}
    words |= {key: key_text(case, key, item, keys) for key in keys}
    words["selections"] = "all full-rank selections" if keys.get("full_rank") else "all selections"
    kind, found = KINDS[keys["kind"]], shown(value)
    if keys["kind"] == "formula" and words["expression"].replace(" ", "") == found.replace(" ", ""):
        return f"{keys['name']}: stands for {found}."
    opening = f"among {words['vectors']}, " if kind.on == "vectors" else ""
    ending = ""
    if "upper" in keys:
        ending = ", which is attained" if "weights" in (keys["upper"] or {}) else ", as an infimum"
    return f"{keys['name']}: {opening}{kind.sentence.format(**words)} {found}{ending}."


def finding_text(case: CaseState, keys: dict[str, Any], value: Value) -> str:
    """An optimum, a lower bound or the ratio of a selection, for the summary."""
    subject = {"optimum": "optimum", "lower-bound": "optimum at least", "ratio": "a selection with ratio"}
    which = "full-rank " if keys.get("full_rank") else ""
    setting = f"{case.data.count} x {case.data.dim}, budget {keys['budget']}"
    return f"{setting}: {which}{subject[keys['kind']]} {brief(value)}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def packed(items: Iterable[str]) -> list[str]:
    """As many whole items on each line as fit."""
    lines: list[str] = []
    for item in items:
        if lines and len(lines[-1]) + len(item) < LINE:
            lines[-1] += f"; {item}"
        else:
            lines.append(item)
    return lines


class Transcript:
    def __init__(self) -> None:
        self.sentences: list[str] = []
        self.scopes: Counter[str] = Counter()
        self.optima: dict[str, None] = {}  # in order, and once each
        self.ratios: dict[str, None] = {}
        self.notes: dict[str, None] = {}
        self.counts: Counter[str] = Counter()
        self.not_holding: dict[tuple[int, int], ClaimOutcome] = {}  # by the positions of case and claim
        self.condition = ""  # on the parameter, in the case or piece in hand
        self.claims_read = 0  # there
        self.first_piece = True

    def begin_case(self, case: CaseState, item: Json) -> None:
        if case.interval is not None:
            scope = f"for {interval_text(case.interval.name, case.interval.low, case.interval.high)}"
        else:
            scope = f"for {symbols_text(case, item)}" if "symbols" in item else ""
        self.scopes[scope or IN_SUMMARY[item["scope"]]] += 1
        self.first_piece = True
        heading = f"In the case {quoted(item['label'])}, {scope or ALONE[item['scope']]}"
        self.sentences.append(f"{heading}{'' if case.is_piece else field_text(case)}{data_text(case, item)}:")
        self.enter(case, scope if case.interval else "")

    def begin_piece(self, states: Sequence[CaseState], n: int, item: Json) -> None:
        case, name = states[n], item["parameter"]["name"]
        if n == 0:
            self.begin_case(case, item)
            self.note_selections(item["pieces"])
        self.first_piece = n == 0
        if isinstance(case.parameter_range, Real):
            scope = f"for {name} = {brief(case.parameter_range)}"
        else:
            low = states[n - 1].parameter_range if n > 0 else getattr(case.interval, "low", None)
            high = (
                states[n + 1].parameter_range if n + 1 < len(states) else getattr(case.interval, "high", None)
            )
            scope = f"for {interval_text(name, low, high)}"
        self.sentences.append(f" On the piece {scope}{field_text(case)}:")
        self.enter(case, scope)

    def enter(self, case: CaseState, scope: str) -> None:
        self.condition = f" {scope}" if scope else ""
        self.claims_read = 0
        if case.row_numbers is not None:
            self.notes["Rows of the source table were left out. The key row_numbers lists those kept."] = None

    def note_selections(self, pieces: Sequence[Json]) -> None:
        for same in zip(*(piece["statements"] for piece in pieces), strict=True):
            if any(each.get(key) != same[0].get(key) for each in same for key in ("rows", "weights")):
                name = quoted(same[0].get("name"))
                self.notes[f"The statement {name} has other rows or weights on some pieces."] = None

    def add_statement(self, case: CaseState, item: Json, keys: dict[str, Any], value: Value) -> None:
        self.counts["statement"] += self.first_piece
        self.sentences.append(f"  {statement_text(case, item, keys, value)}")
        if "budget" in keys:
            finding = finding_text(case, keys, value) + self.condition
            field = case.names.roots.field
            if isinstance(field, ThetaField) and field.theta_name in brief(value):
                finding += f", where {field.theta_name} is {brief(field.theta)}"
            (self.ratios if keys["kind"] == "ratio" else self.optima)[finding] = None

    def add_claim(self, outcome: ClaimOutcome) -> None:
        self.counts["claim"] += self.first_piece
        self.claims_read += 1
        position = (self.scopes.total(), self.claims_read)
        if outcome.status == "holds":
            self.sentences.append(f"  claim {quoted(outcome.id)}: {outcome.sentence}.")
        elif outcome.status == "false" or position not in self.not_holding:
            self.not_holding[position] = outcome

    def open_claims(self) -> str:
        """The claims that the file does not mark as holding. One that is false on some piece is false."""
        parts = []
        for status, word in (("false", "failed"), ("undecided", "undecided")):
            if ids := [quoted(each.id) for each in self.not_holding.values() if each.status == status]:
                parts.append(f"{len(ids)} claim(s) as {word}: {', '.join(ids)}")
        return f"the file marks {'; and '.join(parts)}" if parts else ""

    def summary(self) -> list[str]:
        checked = (
            f"{counted(self.counts['statement'], 'statement')} and {counted(self.counts['claim'], 'claim')}"
        )
        scopes = [f"{counted(count, 'case')} {scope}" for scope, count in self.scopes.items()]
        scopes[0] = f"{checked}. Scope: {scopes[0]}"
        findings = list(self.optima or self.ratios)
        return [*packed(scopes), *self.notes, *(findings if len(findings) <= FEW else packed(findings))]
