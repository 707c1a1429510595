"""Recomputing every claim of an instance."""

from dataclasses import dataclass
from typing import Any

from riskratio.claims.cases import Case, Evaluation, Verdict
from riskratio.claims.instances import Instance
from riskratio.errors import InputError, LimitError, located
from riskratio.regression.dataset import Dataset


@dataclass(frozen=True)
class CheckedCase:
    """`data` is None if no claim needed it."""

    case: Case
    data: Dataset | None
    statements: list[dict[str, Any]]
    verdicts: list[Verdict]


def check_instance(instance: Instance) -> list[CheckedCase]:
    with located(str(instance.path)):
        for case in instance.cases:
            if not case.claims:
                what = f"the case {case.label!r}" if len(instance.cases) > 1 else "the file"
                raise InputError(f"{what} has no claims, so there is nothing to verify")
        return list(map(_check_case, instance.cases))


def _check_case(case: Case) -> CheckedCase:
    evaluation = Evaluation(case)
    try:
        if case.data is not None and not case.symbols:
            evaluation.dataset()
        verdicts = list(map(evaluation.judge, case.claims))
    except RecursionError:
        raise LimitError("names and expressions are nested too deep") from None
    except InputError as error:
        raise type(error)(f"{error} (in the case {case.label})" if case.label else str(error)) from None
    return CheckedCase(case, evaluation.data, evaluation.statements, verdicts)
