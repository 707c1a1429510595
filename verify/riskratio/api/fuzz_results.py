"""What `riskratio.fuzz` returns."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from riskratio.api.data import Dataset, wrap
from riskratio.api.text import brief_text, decimal_text
from riskratio.api.values import Value, public
from riskratio.fuzzing.campaign import Entry
from riskratio.fuzzing.tallies import FEWEST, Approach
from riskratio.keywords import option


@dataclass(frozen=True)
class Closest:
    """The value that came nearest to its bound. `share` is value/bound, if the bound is positive."""

    value: Value
    bound: Value
    gap: Value
    share: Value | None

    def __str__(self) -> str:
        text = f"{brief_text(self.value, 9)} <= {brief_text(self.bound, 9)}"
        if not self.gap:
            return f"{text}, reached"
        if self.share is None:
            return text if isinstance(self.gap, float) else f"{text}, short by {decimal_text(self.gap, 3)}"
        return f"{text}, short by {decimal_text(100 * (1 - self.share), 2)}%"


@dataclass(frozen=True)
class FuzzedStatement:
    """One statement. `examples` of the `drawn` met its hypothesis, and the climb then tried `climbed` more.

    `gaining` says that the climb was still coming closer to the bound when it stopped. After a failure,
    `data` is the counterexample's dataset, and `counterexample` its instance file.
    """

    name: str
    holds: bool
    status: str
    examples: int
    drawn: int
    climbed: int
    closest: Closest | None
    gaining: bool
    advice: str | None
    unreached: tuple[str, ...]
    reason: str | None
    arguments: dict[str, str] | None
    data: Dataset | None
    counterexample: Path | None
    certificate: Path | None
    file: Path | None

    def __bool__(self) -> bool:
        return self.holds

    def nearness(self) -> str:
        """How near the bound a run without a failure came, in words."""
        if self.closest is None or self.reason:
            return ""
        if not self.closest.gap:
            return str(self.closest)
        climb = "still gaining" if self.gaining else "no longer gaining" if self.climbed else "no climb"
        return f"{self.closest}, {climb}"

    def explanation(self) -> Iterator[str]:
        """Why it did not pass."""
        causes = {
            "too few": f"only {self.examples} of {self.drawn} examples met its hypothesis",
            "unreached": f"no example reached {', '.join(self.unreached)}",
            "not refuted": "it is known to be false, but no counterexample was found",
        }
        yield f"{self.status.upper()} {self.name}: {self.reason or causes[self.status]}"
        for name, value in (self.arguments or {}).items():
            yield f"  {name} = {value}"
        for name, path in ("counterexample", self.counterexample), ("certified facts", self.certificate):
            if path:
                yield f"  {name}: {path}"


@dataclass(frozen=True)
class FuzzResult:
    """The outcome of a run.

    It `holds`, and is true, if each statement passed and each control was refuted. That is no proof.
    `out_of_time` says that the run reached its `seconds`.
    """

    seed: int
    holds: bool
    statements: tuple[FuzzedStatement, ...]
    controls: tuple[FuzzedStatement, ...]
    branches: dict[str, int]
    out_of_time: bool
    notices: tuple[str, ...]

    def __bool__(self) -> bool:
        return self.holds

    def remarks(self) -> Iterator[str]:
        """What did not pass, which passes are weak, and last the counts."""
        refuted = [each for each in self.controls if each.status == "refuted"]
        for each in self.statements:
            yield from () if each.holds else each.explanation()
            yield from [f"WEAK {each.name}: {each.advice}"] if each.advice else ()
        for each in self.controls:
            yield from () if each.status == "refuted" else each.explanation()
        counts = (
            f"{sum(each.holds for each in self.statements)} of {len(self.statements)} statements passed, "
            f"on {sum(each.examples for each in self.statements):,} examples with seed {self.seed}"
        )
        if self.controls:
            counts += f"; {len(refuted)} of {len(self.controls)} controls were refuted"
        yield f"{counts}. That is evidence, not proof." if self.holds else f"NOT PASSED: {counts}."

    def __str__(self) -> str:
        passes = [f"ok {each.name}: {each.nearness()}" for each in self.statements if each and each.closest]
        return "\n".join([*passes, *self.notices, *self.remarks()])


def fuzzed(entry: Entry, counterexample: Path | None, certificate: Path | None) -> FuzzedStatement:
    tally, failure = entry.tally, entry.tally.failure
    return FuzzedStatement(
        name=entry.statement.name,
        holds=entry.status == "ok",
        status=entry.status,
        examples=tally.met,
        drawn=tally.drawn,
        climbed=tally.climbed,
        closest=None if tally.closest is None else _closest(tally.closest),
        gaining=tally.gaining and not failure,
        advice=_advice(entry),
        unreached=tuple(tally.unreached(entry.statement.branches)),
        reason=None if failure is None else failure.reason,
        arguments=None if failure is None else failure.example,
        data=wrap(failure.data) if failure and failure.data else None,
        counterexample=counterexample,
        certificate=certificate,
        file=entry.file,
    )


def _closest(near: Approach) -> Closest:
    share = None if near.share is None else public(near.share)
    return Closest(public(near.value), public(near.bound), public(near.gap), share)


def _advice(entry: Entry) -> str | None:
    """Why the pass of a user's lemma means less than it might."""
    tally = entry.tally
    if entry.status != "ok" or not entry.statement.source or tally.exhaustive:
        return None
    if tally.closest is None:
        return (
            "it returns only True or False, so it was tried on draws alone, which seldom come near a bound. "
            "A pair (value, bound) would test it harder: the fuzzer then climbs towards the bound."
        )
    if not tally.climbed:
        return "nothing was climbed, and draws alone seldom come near a bound."
    if tally.gaining and tally.closest.gap:
        return f"the climb was still gaining when it stopped. Try {option('climb', 4 * tally.climbed)}."
    if tally.met < min(FEWEST, entry.wanted):
        return f"the climb had few starts, as only {tally.met} draws met its hypothesis. Narrow the strategy."
    return None


def branch_counts(entries: list[Entry]) -> dict[str, int]:
    counts = Counter({branch: 0 for entry in entries for branch in entry.statement.branches})
    for entry in entries:
        counts.update(entry.tally.branches)
    return dict(counts)
