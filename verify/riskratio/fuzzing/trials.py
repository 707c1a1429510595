"""One statement on one example."""

from collections.abc import Callable, Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from hypothesis import strategies as st
from hypothesis.errors import UnsatisfiedAssumption

from riskratio.errors import InputError
from riskratio.exact.numbers.text import shorten, show
from riskratio.fuzzing.adapter import Explicit, replaying
from riskratio.fuzzing.checks import Trial, ViolationError, running
from riskratio.fuzzing.examples import Example, Tape
from riskratio.fuzzing.statement import Statement
from riskratio.fuzzing.tallies import Approach, Failure
from riskratio.regression.dataset import ExactDataset

_LONGEST_SHOWN = 4000


@dataclass(frozen=True)
class Reading:
    """An example that met the hypothesis. Its `score` is a float that guides, and only `failure` decides."""

    example: Example
    approach: Approach | None
    failure: Failure | None = None

    @property
    def score(self) -> float:
        return float("inf") if self.approach is None else self.approach.score


# Runs the statement on an example. None stands for one that is outside the strategy or the hypothesis.
Judge: TypeAlias = Callable[[Example | None], Reading | None]


class Drawn:
    """What a statement is given: the first `dataset` in it, and the `others` in words.

    Each value is noted before the statement sees it, since the statement may change it.
    """

    def __init__(
        self, arguments: Mapping[str, object], unwrap: Callable[[object], ExactDataset | None]
    ) -> None:
        self._unwrap = unwrap
        self.dataset: ExactDataset | None = None
        self.others: dict[str, str] = {}
        self.arguments = {
            name: _NotingData(x, self) if isinstance(x, st.DataObject) else self.note(name, x)
            for name, x in arguments.items()
        }

    def note(self, name: str, value: object) -> object:
        self.dataset = self.dataset or self._first_dataset_in(value)
        is_the_dataset = self.dataset is not None and self._unwrap(value) is self.dataset
        if not is_the_dataset and not callable(value):
            is_plain = isinstance(value, str) and value.isprintable() and value.strip() == value != ""
            self.others[name] = shorten(str(value) if is_plain else _shown(value), _LONGEST_SHOWN)
        return value

    def _first_dataset_in(self, x: object) -> ExactDataset | None:
        if isinstance(x, tuple | list):
            return next(filter(None, map(self._first_dataset_in, x)), None)
        return self._unwrap(x)


class _NotingData:
    """Stands in for `st.data()`, and notes whatever the statement goes on to draw."""

    def __init__(self, source: Any, drawn: Drawn) -> None:
        self._source, self._drawn, self._count = source, drawn, 0

    def draw(self, strategy: st.SearchStrategy[Any], label: object = None) -> Any:
        self._count += 1
        name = f"draw {self._count} ({label})" if label else f"draw {self._count}"
        return self._drawn.note(name, self._source.draw(strategy))


def _shown(value: object) -> str:
    if isinstance(value, bool | str):
        return repr(value)
    if isinstance(value, tuple | list):
        return "[" + ", ".join(map(_shown, value)) + "]"
    if isinstance(value, set | frozenset) and value:
        # The order of a set of strings differs from process to process.
        return "{" + ", ".join(sorted(map(_shown, value), key=lambda text: (len(text), text))) + "}"
    try:
        return show(value)
    except Exception:
        return f"<{type(value).__name__} that cannot be printed>"


def attempt(statement: Statement, drawn: Drawn) -> tuple[Trial, Failure | None]:
    """Run the statement. An error in a user's lemma is raised. Outside the hypothesis there are no checks."""
    trial = Trial(statement.spoiling)
    try:
        with running(trial):
            statement.check(**drawn.arguments)
    except UnsatisfiedAssumption:
        return replace(trial, checks=0, closest=None), None
    except ViolationError as error:
        reason, claims, fault = str(error), error.claims, False
    except (Exception, SystemExit) as error:
        if statement.source:
            raise
        # In a property of our own, an error is a fault of the toolkit, and its data is worth keeping.
        reason, claims, fault = f"the toolkit failed: {type(error).__name__}: {error}", (), True
    else:
        return trial, None
    return trial, Failure(reason, drawn.others, trial.data or drawn.dataset, claims, trial.passed, fault)


def replay(statement: Statement, example: Example) -> tuple[Trial, Reading | None]:
    """Run the statement on what its strategies make of an example.

    There is no reading if the strategies or the hypothesis refuse the example, or nothing was measured.
    """
    tape = Tape(example.members)
    with replaying(choice.value for choice in example.choices) as draw, tape.running():
        arguments = {name: draw(strategy) for name, strategy in statement.arguments.items()}
        trial, failure = attempt(statement, Drawn(arguments, statement.unwrap))
        approach = trial.passed if failure else trial.closest
        return trial, Reading(tape.example(), approach, failure) if approach or failure else None
    return Trial(), None


def attempt_explicit(statement: Statement, example: Explicit) -> tuple[Trial, Failure | None]:
    """Run the statement on an `@example`. One that is marked `.xfail()` must fail, and refutes nothing."""
    drawn = Drawn(_explicit_arguments(statement, example), statement.unwrap)
    with replaying(()):
        if example.raises is None:
            return attempt(statement, drawn)
        try:
            trial, failure = attempt(statement, drawn)
        except example.raises:
            return Trial(), None
        if failure and not issubclass(AssertionError, example.raises):
            return trial, failure
        if trial.checks and not failure:
            raise InputError(f"an @example of {statement.name} is marked xfail, but the lemma holds on it")
    return Trial(), None


def _explicit_arguments(statement: Statement, example: Explicit) -> dict[str, object]:
    names = list(statement.arguments)
    given = example.named or dict(zip(names, example.positional, strict=False))
    if set(given) != set(names) or len(example.positional) > len(names):
        raise InputError(f"an @example of {statement.name} must give just these: {', '.join(names)}")
    return {name: _own_copy(given[name], statement) for name in names}


def _own_copy(value: object, statement: Statement) -> object:
    """Copy a value, so that a lemma which changes it leaves the example whole for the next run."""
    try:
        return value if statement.unwrap(value) else deepcopy(value)
    except TypeError:
        return value
