"""Whether a TeX source states the main theorems with the constants that proofs/ has."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Literal, NamedTuple

from riskratio.coq.record import ProofRecord
from riskratio.exact.expressions.syntax import NAME
from riskratio.paper.formulas import scan
from riskratio.paper.lexer import tex_tokens
from riskratio.paper.samples import entries_of
from riskratio.paper.source import Source
from riskratio.paper.statements import ListedStatement, listed_statements

_CALL_OF_F = re.compile(r"\bF_(?:equals|at_most|at_least)" + r" (\w+|\([^()]*\))" * 3)


@dataclass(frozen=True)
class StatedTheorem:
    label: str
    number: str | None
    line: int | None
    status: Literal["same", "changed", "missing", "new"]
    reason: str


class _Constant(NamedTuple):
    start: int
    end: int
    expression: str


def compare_theorems(source: Source, record: ProofRecord) -> list[StatedTheorem]:
    """Each main theorem of the source against its listed constants, and those against Coq's statement."""
    found = []
    for statement in listed_statements():
        if statement.is_main:
            verdict = _compare(source, statement)
            if verdict.status == "same" and (reason := _untied(statement, record)):
                verdict = replace(verdict, status="changed", reason=reason)
            found.append(verdict)
    return found


def _untied(statement: ListedStatement, record: ProofRecord) -> str | None:
    """Why the listed constants are not those of a theorem that Coq proves, if they are not."""
    if statement.proof is None or statement.proof not in record.accepted:
        return f"no current record of `make proofs` has {statement.proof}"
    printed = " ".join(record.accepted[statement.proof].statement.split())
    listed = [_value(constant) for constant in statement.constants or ()]
    arguments_listed = all(_value(argument) in listed for argument in _arguments_of_f(printed))
    return None if statement.proof in record.proved and arguments_listed else f"Coq proves {printed}"


def _arguments_of_f(printed: str) -> list[str]:
    """The numbers and formulas that a Coq statement gives to F, in our syntax.

    >>> _arguments_of_f("forall d, F_equals d (2 * d - 1) (1 + d%:R^-1)")
    ['(2 * d - 1)', '(1 + d^-1)']
    """
    calls = _CALL_OF_F.finditer(printed.replace("%:R", ""))
    arguments = [argument for call in calls for argument in call.groups()]
    # The paper defines Gamma elsewhere, so it is no constant of a statement.
    return [each for each in arguments if not NAME.fullmatch(each) and "Gamma" not in each]


def _compare(source: Source, statement: ListedStatement) -> StatedTheorem:
    label, number = statement.label, statement.number
    span = source.statement(label)
    if span is None:
        return StatedTheorem(label, number, None, "missing", "the paper has no theorem with this label")
    for found, wanted in zip_longest(constants_in(source, span), statement.constants or ()):
        if found is None:
            return StatedTheorem(label, number, source.line(span.stop), "changed", f"{wanted} is gone")
        if wanted is None or _value(found.expression) != _value(wanted):
            written = " ".join(source.text[found.start : found.end].split())
            reason = f"it has {written}, where the proved statement has {wanted or 'nothing'}"
            return StatedTheorem(label, number, source.line(found.start), "changed", reason)
    return StatedTheorem(label, number, source.line(span.start), "same", "")


def _value(expression: str) -> Sequence[str]:
    return entries_of(expression) or expression


def constants_in(source: Source, span: range) -> list[_Constant]:
    """The whole formulas other than a lone letter, and each number that is in none, with its sign."""
    text = source.text[span.start : span.stop]
    found: list[_Constant] = []
    # The longest reading at each place comes first, and hides those inside it.
    for reading in sorted(scan(Source(text))[1], key=lambda reading: (reading.start, -reading.end)):
        if not NAME.fullmatch(reading.expression) and (not found or found[-1].end <= reading.start):
            found.append(_Constant(reading.start, reading.end, reading.expression))
    sign = ""
    for token in tex_tokens(text):
        if token.kind == "number" and not any(c.start <= token.start < c.end for c in found):
            found.append(_Constant(token.start, token.end, sign + token.text))
        sign = "-" if token.text == "-" else ""
    return [_Constant(c.start + span.start, c.end + span.start, c.expression) for c in sorted(found)]
