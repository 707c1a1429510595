"""One statement on one example."""

from dataclasses import replace

from hypothesis.errors import StopTest, UnsatisfiedAssumption

from riskratio.fuzzing.ascents import Reading
from riskratio.fuzzing.checks import Trial, ViolationError, running
from riskratio.fuzzing.drawn import Drawn
from riskratio.fuzzing.examples import Example, replayed
from riskratio.fuzzing.statement import Statement
from riskratio.fuzzing.tallies import Failure


def attempt(statement: Statement, drawn: Drawn) -> tuple[Trial, Failure | None]:
    """An error in a user's lemma is raised. An example outside the hypothesis has no checks."""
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
    return trial, Failure(reason, drawn.others(), trial.data or drawn.dataset(), claims, trial.passed, fault)


def replay(statement: Statement, example: Example) -> tuple[Trial, Reading | None]:
    """There is no reading if the strategies or the hypothesis refuse the example, or nothing was measured."""
    try:
        with replayed(example, statement.arguments) as (arguments, tape):
            trial, failure = attempt(statement, Drawn(arguments, statement.unwrap))
            approach = trial.passed if failure else trial.closest
            return trial, Reading(tape.example(), approach, failure) if approach or failure else None
    except (StopTest, UnsatisfiedAssumption):
        return Trial(), None
