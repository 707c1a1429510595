"""`riskratio.fuzz`."""

import ast
import os
import sys
import time
from collections.abc import Callable, Sequence
from difflib import get_close_matches
from functools import partial
from numbers import Integral
from pathlib import Path
from typing import Any, NamedTuple

from riskratio.api.arguments import PathName, integer, path_of, wrong
from riskratio.api.fuzz_results import FuzzedStatement, FuzzResult, branch_counts, fuzzed
from riskratio.api.searching import duration
from riskratio.certificates.keys import load_key
from riskratio.errors import InputError, RiskRatioError
from riskratio.exact.numbers.text import shorten
from riskratio.fuzzing.adapter import scratch_storage
from riskratio.fuzzing.campaign import Campaign, Entry, entries_of
from riskratio.fuzzing.counterexamples import certify, save
from riskratio.fuzzing.statement import statement_of, syntax_of
from riskratio.lemmas.registry import ALIASES, STATEMENTS, named

_FOLDER = Path("build/fuzz")


class FuzzCounts(NamedTuple):
    """The state of a run."""

    begun: int
    statements: int
    examples: int
    failed: int


def fuzz(
    *targets: Any,
    seed: int = 0,
    examples: int | None = None,
    climb: int | None = None,
    seconds: float | None = None,
    workers: int | None = None,
    out: PathName | None = None,
    key: PathName | None = None,
) -> FuzzResult:
    """Test statements on generated data, in exact arithmetic. A pass is evidence, not proof.

    Each target is the name of a statement of the paper, the path of a file of lemmas, a function marked with
    `lemma`, or a list of these. With none, all of the paper's statements run, the false ones as controls.
    `examples` draws must meet each hypothesis. A bound is then climbed for `climb` steps, or for none at 0.
    A counterexample is shrunk, and saved in `out` with a certificate that `key` signs.

    >>> from riskratio import lemma, strategies
    >>> @lemma(strategies.positive_bases(2))
    ... def few_rows(data):
    ...     return data.size, 4
    >>> print(fuzz(few_rows, examples=20))
    ok few_rows: 4 <= 4, reached
    1 of 1 statements passed, on 20 examples with seed 0. That is evidence, not proof.
    """
    run = FuzzRun(
        targets, seed=seed, examples=examples, climb=climb, seconds=seconds, workers=workers, out=out, key=key
    )
    run.perform()
    return run.result()


class FuzzRun:
    """`fuzz` in two steps, so that the command has a result after Ctrl-C too."""

    def __init__(
        self,
        targets: Sequence[Any],
        *,
        seed: Any,
        examples: Any,
        climb: Any,
        seconds: Any,
        workers: Any,
        out: Any,
        key: Any,
    ) -> None:
        if not isinstance(seed, Integral) or isinstance(seed, bool):
            raise wrong("seed", "an integer", seed)
        examples = None if examples is None else integer("examples", examples, 1)
        climb = None if climb is None else integer("climb", climb, 0)
        seconds = duration(seconds)
        self._workers = None if workers is None else integer("workers", workers, 1)
        self._out = None if out is None else path_of("out", out)
        entries = _entries_for(targets)
        # A bad key or folder must not cost a long run.
        self._signer = None if key is None else load_key(path_of("key", key))
        if self._out:
            self._out.mkdir(parents=True, exist_ok=True)
        self._campaign = Campaign(
            entries,
            seed=int(seed),
            examples=examples,
            climb=climb,
            seconds=seconds,
            shrink_controls=bool(out),
        )

    def perform(self, progress: Callable[[FuzzCounts], None] = lambda _: None) -> None:
        entries = self._campaign.entries

        def report() -> None:
            begun, met = sum(bool(e.tally.drawn) for e in entries), sum(e.tally.met for e in entries)
            failed = sum(bool(e.tally.failure) for e in entries if not e.control)
            progress(FuzzCounts(begun, len(entries), met, failed))

        with scratch_storage():
            self._campaign.run(self._workers, report)

    def result(self) -> FuzzResult:
        """The outcome so far. It saves the counterexamples."""
        entries, late = self._campaign.entries, time.time() >= self._campaign.deadline
        notices: list[str] = []
        return FuzzResult(
            seed=self._campaign.seed,
            holds=all(entry.passed for entry in entries),
            statements=tuple(self._saved(entry, notices) for entry in entries if not entry.control),
            controls=tuple(self._saved(entry, notices) for entry in entries if entry.control),
            branches=branch_counts(entries),
            out_of_time=late,
            notices=tuple(notices),
        )

    def _saved(self, entry: Entry, notices: list[str]) -> FuzzedStatement:
        """One statement's outcome, with its counterexample saved.

        The counts of a long run are kept even if a file cannot be written.
        """
        name, failure = entry.statement.name, entry.tally.failure
        instance = certificate = None
        if failure and failure.data and (self._out or not entry.control):
            try:
                instance = save(name, failure, failure.data, self._out or _FOLDER)
                self._signer = load_key(self._signer)
                certificate = certify(instance, self._signer)
            except (RiskRatioError, OSError) as error:
                notices.append(f"the counterexample to {name}: {error}")
        return fuzzed(entry, instance, certificate)


def summaries(targets: Sequence[Any]) -> list[tuple[str, str]]:
    """The name of each statement, and what it states."""
    statements = [entry.statement for entry in _entries_for(targets)]
    return [(each.name, f"False: {each.summary}" if each.false else each.summary) for each in statements]


def _entries_for(targets: Sequence[Any]) -> list[Entry]:
    """The statements that the targets name, each once.

    With no target, all of the toolkit's own, the false ones as controls.
    """
    if not targets:
        return [_named_entry(name, control=statement.false) for name, statement in STATEMENTS.items()]
    listed = [
        each for target in targets for each in (target if isinstance(target, list | tuple) else [target])
    ]
    if not listed:
        raise InputError("the list of statements is empty, so nothing would be checked")
    with scratch_storage():
        entries = [entry for target in listed for entry in _entries_of(target)]
    return list({_identity(entry): entry for entry in entries}.values())


def _identity(entry: Entry) -> object:
    return (entry.file.resolve(), entry.statement.name) if entry.file else id(entry.statement)


def _entries_of(target: Any) -> list[Entry]:
    if callable(target):
        return [_function_entry(target)]
    if not isinstance(target, str | os.PathLike):
        raise wrong("each target", "a name, a path or a function marked with @lemma", target)
    if isinstance(target, str) and (target in STATEMENTS or target in ALIASES):
        return [_named_entry(name) for name in ALIASES.get(target, [target])]
    text = os.fsdecode(target)
    if text.lower().endswith(".py") or (text and os.path.exists(text)):
        return entries_of(path_of("each target", target))
    near = get_close_matches(shorten(text), [*STATEMENTS, *ALIASES], 1)
    hint = f"did you mean {near[0]!r}?" if near else "`riskratio fuzz --list` shows the names"
    raise InputError(f"{shorten(text)!r} is neither a statement nor a file; {hint}")


def _named_entry(name: str, *, control: bool = False) -> Entry:
    return Entry(named(name), partial(named, name), control=control)


def _function_entry(function: Callable[..., object]) -> Entry:
    statement = statement_of(function)
    if statement is None:
        name = getattr(function, "__name__", "the function")
        raise InputError(f"{name} is not marked with @riskratio.lemma(...), so nothing draws its arguments")
    if sys.flags.optimize and ast.Assert in syntax_of(function):
        raise InputError(f"python -O has removed the asserts of {statement.name}, so give its file instead")
    return Entry(statement)
