"""Recomputing every claim of an instance."""

from collections.abc import Iterable
from dataclasses import dataclass

from riskratio.claims.cases import Case
from riskratio.claims.evaluation import Comparison, Evaluation, ask_the_same
from riskratio.claims.instances import Instance
from riskratio.claims.needs import Needs
from riskratio.claims.verdicts import Verdict, verdict_on
from riskratio.errors import InputError, LimitError, located
from riskratio.exact.expressions.pieces import Piece, Piecewise, by_pieces
from riskratio.exact.expressions.values import Value
from riskratio.exact.numbers.scalars import Scalar
from riskratio.exact.numbers.work import shared_allowance


@dataclass(frozen=True)
class CheckedCase:
    """A case with its values and verdicts.

    There is an evaluation for each piece, or just one. Each stands with its comparison for every claim.
    """

    case: Case
    evaluations: list[tuple[Evaluation, list[Comparison]]]
    verdicts: list[Verdict]

    @property
    def nonzero(self) -> list[str]:
        """The polynomials in the symbols that must not vanish."""
        evaluation, comparisons = self.evaluations[0]
        held = [each.needs for each in comparisons if each.status == "holds"]
        return Needs.of_all([*evaluation.needs.values(), *held]).nonzero_texts()


def check_instance(instance: Instance) -> list[CheckedCase]:
    with located(str(instance.path)), shared_allowance():
        for case in instance.cases:
            if not case.claims:
                what = f"the case {case.label!r}" if len(instance.cases) > 1 else "the file"
                raise InputError(f"{what} has no claims, so there is nothing to verify")
        return list(map(check_case, instance.cases))


def check_case(case: Case, earlier: CheckedCase | None = None, cuts: Iterable[Scalar] = ()) -> CheckedCase:
    """Recompute the claims of a case.

    The parameter's interval is cut wherever a claim needs it. Further `cuts` refine an `earlier` check.
    """
    done = [(each[0].piece, each) for each in earlier.evaluations if each[0].piece] if earlier else []
    known: dict[str, Piecewise[Value]] = {}

    def work(piece: Piece | None) -> tuple[Evaluation, list[Comparison]]:
        evaluation = Evaluation(case, piece, known=known)
        if case.data is not None and not case.symbols:
            evaluation.dataset()
        return evaluation, list(map(evaluation.compare, case.claims))

    try:
        evaluations = (
            [each for _, each in by_pieces(case.parameter, work, done, cuts)]
            if case.parameter
            else [work(None)]
        )
        ask_the_same([evaluation for evaluation, _ in evaluations])
        verdicts = [
            verdict_on(
                case, claim, [(evaluation.piece, comparisons[i]) for evaluation, comparisons in evaluations]
            )
            for i, claim in enumerate(case.claims)
        ]
    except RecursionError:
        raise LimitError("names and expressions are nested too deep") from None
    except InputError as error:
        raise type(error)(f"{error} (in the case {case.label})" if case.label else str(error)) from None
    return CheckedCase(case, evaluations, verdicts)
