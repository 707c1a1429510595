"""Which numbers of a paper the claims cover, by value and place (docs/coverage.md)."""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any, Literal, TypeAlias

from riskratio.claims.cases import Case, WrittenClaim
from riskratio.claims.instances import Instance
from riskratio.claims.schema import expression
from riskratio.exact.expressions.interpreter import names_in
from riskratio.exact.expressions.syntax import NAME, tokens
from riskratio.paper.formulas import Number, TexReading, scan
from riskratio.paper.samples import entries_of, spelling
from riskratio.paper.source import Source

Status: TypeAlias = Literal["found", "misplaced", "not compared", "no place"]

_RELATION = re.compile(r"([=<>]|\\[lg]eq?)[\s&]*$")
_CONSTANT = re.compile(r"(?<![\w.^/])(?:[0-9]+/[0-9]+|[0-9]+\.[0-9]+|sqrt\([0-9/]+\))(?![\w.^])")


@dataclass(frozen=True)
class PrintedNumber:
    """A number that the paper prints. With no `claims`, it is uncovered."""

    line: int
    text: str
    lettered: bool
    context: str
    claims: tuple[str, ...]


@dataclass(frozen=True)
class Placement:
    """One claim as its file writes it, however many cases it has."""

    file: str
    id: str
    where: str
    lines: tuple[int, ...]
    printed: str
    status: Status
    reason: str


@dataclass(frozen=True)
class Coverage:
    numbers: list[PrintedNumber]
    claims: list[Placement]


def _is_integer(entry: str) -> bool:
    return entry.lstrip("-").isdigit()


def _inputs(case: Case, claim: WrittenClaim) -> Counter[str]:
    """What the claim's value is computed from: its arguments, the data, and the names that they use."""
    pending = [
        claim.quantity,
        *_texts(claim.definition.written if claim.definition else {}),
        *_texts(case.data),
    ]
    seen, found = set[str](), Counter[str]()
    while pending:
        text = pending.pop()
        constants = Counter(entry for constant in _CONSTANT.findall(text) for entry in entries_of(constant))
        found += constants | Counter(entries_of(text))
        for name in sorted(set(tokens(text)) & case.names.keys() - seen):
            seen.add(name)
            pending += _texts(case.names[name][1].written)
    return found


def _texts(table: Mapping[str, Any] | None) -> list[str]:
    return [expression(value) for value in (table or {}).values() if not isinstance(value, bool)]


def _runs(lines: Iterable[int]) -> list[list[int]]:
    """Group lines into places. Consecutive lines are one place."""
    numbered = enumerate(sorted(set(lines)))
    return [[line for _, line in run] for _, run in groupby(numbered, lambda pair: pair[1] - pair[0])]


def _lines_text(lines: Sequence[int]) -> str:
    return f"line {lines[0]}" if len(lines) == 1 else f"lines {lines[0]} to {lines[-1]}"


def _hits(claim: WrittenClaim, wanted: Sequence[str], readings: Sequence[TexReading]) -> list[TexReading]:
    """The readings that show the claim's printed value, or some of its `wanted` entries."""
    if claim.relation in ("rounds", "truncates"):
        # The number of places is part of what is claimed.
        return [r for r in readings if re.sub("[()]", "", r.expression) == claim.printed]
    return [r for r in readings if set(entries_of(r.expression) or "?") <= set(wanted)]


class _Paper:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.numbers, readings = scan(source)
        self.readings: defaultdict[int, list[TexReading]] = defaultdict(list)
        for reading in readings:
            for line in range(source.line(reading.start), source.line(reading.end - 1) + 1):
                self.readings[line].append(reading)
        self.covered: defaultdict[Number, list[str]] = defaultdict(list)

    def on(self, lines: Iterable[int], subscripts: bool = False) -> list[TexReading]:
        found = {reading for line in lines for reading in self.readings.get(line, ())}
        return sorted(reading for reading in found if subscripts or not reading.subscript)

    def inside(self, reading: TexReading) -> list[Number]:
        first, last = (bisect_left(self.numbers, (at,)) for at in (reading.start, reading.end))
        return [number for number in self.numbers[first:last] if number.end <= reading.end]

    def cover(self, readings: Iterable[TexReading], name: str) -> None:
        for number in (number for reading in readings for number in self.inside(reading)):
            if name not in self.covered[number]:
                self.covered[number].append(name)

    def place(self, case: Case, claim: WrittenClaim, name: str) -> tuple[Status, str]:
        label = self.source.label(claim.where)
        if label is None and re.fullmatch(r"\S+:\S+", claim.where):
            return "misplaced", f"the paper has no label {claim.where}"
        if max(claim.lines, default=0) > self.source.length:
            return "misplaced", f"the paper has only {self.source.length} lines"
        places: Sequence[Sequence[int]] = _runs(claim.lines) or ([label.lines] if label else [])
        if not places:
            return "no place", "it names no line and no label"
        status, reason = self.compare(case, claim, name, places)
        if status != "misplaced" and label and not any(line in label.section for p in places for line in p):
            return "misplaced", f"none of its lines is in the section of {claim.where}"
        return status, reason

    def compare(
        self, case: Case, claim: WrittenClaim, name: str, places: Sequence[Sequence[int]]
    ) -> tuple[Status, str]:
        """Look for the claim's value in each of its places, and cover the numbers that it accounts for."""
        wanted, inputs = entries_of(claim.printed), _inputs(case, claim)
        indices = len(wanted) > 1 and all(map(_is_integer, wanted))
        found, empty = Counter[str](), []
        for lines in places:
            readings = self.on(lines, subscripts=indices or claim.relation == "sets")
            hits = _hits(claim, wanted, readings)
            used = self.inputs_among(readings, inputs)
            self.cover([*hits, *used], name)
            found.update(entry for reading in hits for entry in entries_of(reading.expression))
            if not hits and not used:
                empty.append(lines)
        missing = set(wanted) - found.keys()
        if wanted and not missing and not empty:
            return "found", ""
        if excuse := self.excuse(claim, wanted, set(found), places):
            return "not compared", excuse
        part = "part of " if found and not empty else ""
        return "misplaced", f"{part}its value is not on {_lines_text((empty or places)[0])}"

    def excuse(
        self, claim: WrittenClaim, wanted: Sequence[str], found: set[str], places: Sequence[Sequence[int]]
    ) -> str | None:
        """Why a value that was not found in its places may be right all the same."""
        missing = set(wanted) - found
        everywhere = self.on(line for lines in places for line in lines)
        letters = {spelling(token) for reading in everywhere for token in tokens(reading.expression)}
        strange = NAME.fullmatch(claim.printed) or {*map(spelling, names_in(claim.printed))} - letters
        if not wanted or (strange and missing and claim.printed != "inf"):
            return "the paper writes this formula with other letters"
        if missing in ({"0"}, {"1"}) and not found and not any(map(self.stated, everywhere)):
            return f"the paper leaves this {missing.pop()} unwritten"
        return None

    def stated(self, reading: TexReading) -> bool:
        """A plain number that follows a relation."""
        before = self.source.text[max(0, reading.start - 12) : reading.start]
        return reading.expression.isdigit() and _RELATION.search(before) is not None

    def inputs_among(self, readings: Sequence[TexReading], inputs: Counter[str]) -> list[TexReading]:
        """The readings that show inputs of a claim.

        Weights count as often as they occur, so one weight cannot stand in for another.
        """
        left, used = inputs.copy(), []
        for reading in filter(self.inside, readings):
            entries = Counter(entries_of(reading.expression))
            # Whole numbers are all over the data, and would excuse a misprint such as 3/3.
            if not all(map(_is_integer, entries)) and all(
                left[entry] >= count for entry, count in entries.items()
            ):
                left.subtract(entries)
                used.append(reading)
        return used


def coverage(source: Source, instances: Iterable[Instance]) -> Coverage:
    paper, claims = _Paper(source), []
    for instance in instances:
        seen = set()
        for case in instance.cases:
            for claim in case.claims:
                if claim.place not in seen:
                    seen.add(claim.place)
                    name = claim.id.removesuffix(f"[{case.label}]")
                    status, reason = paper.place(case, claim, name)
                    claims.append(
                        Placement(
                            instance.path.name, name, claim.where, claim.lines, claim.printed, status, reason
                        )
                    )
    numbers = [
        PrintedNumber(
            source.line(number.start),
            " ".join(source.text[number.start : number.end].split()),
            number.lettered,
            source.context(number.start, number.end),
            tuple(paper.covered.get(number, ())),
        )
        for number in paper.numbers
    ]
    return Coverage(numbers, claims)
